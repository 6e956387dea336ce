//! Notices that a design has come to a standstill, as a program does in a jump to itself, or has left its program.

use super::{Simulator, Watch};
use crate::logic::{Word, World};

/// The longest loop, in cycles, that counts as standing still. A pipeline's jump to itself takes two or three.
const LONGEST_LOOP: u64 = 4;

/// A pipeline may fetch a few words past the end of the code before a jump takes effect, but not this many.
const MOST_UNMAPPED_FETCHES: u32 = 16;

/// The state of a recent cycle. Once a design is back in it, nothing new can happen without typing.
#[derive(Default)]
pub struct HaltDetector {
    values: Vec<Word>,
    effects: (Option<u64>, [usize; 3]),
    unmapped_fetches: u32,
}

impl HaltDetector {
    #[inline]
    pub(super) fn has_left_program(&mut self, fetched: Option<u32>, world: &World) -> bool {
        let is_unmapped = fetched.is_some_and(|address| world.memory.word(address).is_none());
        self.unmapped_fetches = if is_unmapped { self.unmapped_fetches + 1 } else { 0 };
        self.unmapped_fetches >= MOST_UNMAPPED_FETCHES
    }

    #[inline]
    pub(super) fn repeats(&mut self, values: &[Word], world: &World) -> bool {
        let effects = (world.memory.last_store.map(|(cycle, _)| cycle), world.console.cursors());
        if self.values == values && self.effects == effects {
            return true;
        }
        if world.cycle.is_multiple_of(LONGEST_LOOP) {
            values.clone_into(&mut self.values);
            self.effects = effects;
        }
        false
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reached {
    Condition,
    Halt,
    UnmappedCode,
}

impl Simulator {
    /// Like [`Self::run_until`], but it also stops at a standstill. One `detector` serves a whole run.
    pub fn run_to_halt(
        &mut self,
        detector: &mut HaltDetector,
        condition: Option<&Watch>,
        cycles: u64,
    ) -> Option<Reached> {
        condition.inspect(|condition| self.arm(condition));
        let mut reached = None;
        self.advance(self.cycle().saturating_add(cycles), |compiled, values, world| {
            match condition {
                Some(condition) if condition.holds(compiled, values, world) => {
                    reached = Some(Reached::Condition)
                }
                Some(_) => {}
                None => compiled.logic.observe(values, world),
            }
            if reached.is_none() && detector.repeats(&values[..compiled.logic.initial.len()], world) {
                reached = Some(Reached::Halt);
            }
            let fetched = compiled.program_counter.and_then(|address| address.read(values).low());
            if reached.is_none() && detector.has_left_program(fetched, world) {
                reached = Some(Reached::UnmappedCode);
            }
            reached.is_some()
        });
        self.come_to_rest();
        reached
    }
}
