//! One expression language. An expression compiles to the same operations as a part.
//!
//! `docs/expressions.md` defines it.

mod lexer;
mod number;
mod parser;

use crate::diagnostic::Diagnostic;
use crate::logic::{Builder, Wire};

pub use lexer::names;
pub use parser::compile;

/// The result of an expression, or of a piece of one.
#[derive(Clone, Copy, Debug)]
pub struct Term {
    pub wire: Wire,
    pub signed: bool,
}

impl Term {
    pub fn unsigned(wire: Wire) -> Self {
        Self { wire, signed: false }
    }

    pub fn signed(wire: Wire) -> Self {
        Self { wire, signed: true }
    }
}

/// What the names in an expression stand for.
pub trait Scope {
    /// A word such as `cycle`, `$t0` or `Component:port`.
    fn name(&mut self, logic: &mut Builder, name: &str) -> Result<Term, Diagnostic>;

    /// `mem[address]`
    fn memory(&mut self, logic: &mut Builder, address: Wire) -> Result<Term, Diagnostic> {
        let _ = (logic, address);
        Err(Diagnostic::error("memory cannot be read here").hint("bring the word in through an input"))
    }

    /// Whether `a:b` is one word. Only a watch reaches the ports of a design.
    fn has_ports(&self) -> bool {
        false
    }

    /// The width of what the result goes into. No arithmetic wraps below it.
    fn target_width(&self) -> u32 {
        0
    }
}

#[cfg(test)]
mod tests;
