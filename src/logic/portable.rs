//! Stands in for the machine code on processors that have no back end, where the interpreter runs.

use super::execute::Phase;
use super::{Program, Word, World};

pub trait Routine: Fn(&mut [Word], &mut World) + Send + Sync {}

impl<F: Fn(&mut [Word], &mut World) + Send + Sync> Routine for F {}

pub enum Native {}

impl Native {
    pub fn translate(_: &Program, _: usize) -> Option<Self> {
        None
    }

    pub fn run(&self, _: Phase, _: &mut [Word], _: &mut World) {
        match *self {}
    }
}
