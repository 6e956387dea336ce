//! Fills delay slots, and warns of code that seems to ignore them.

use super::reader::Reader;
use super::{Outcome, Place};
use crate::mips::{Effects, REGISTER_NAMES};

/// It has no other place than a delay slot.
const RFE: u32 = 0x4200_0010;
const ADD_NOP: &str = "put a `nop` after the branch, or leave out `.set noreorder`";

/// A chunk's last instruction, which may have a delay slot.
#[derive(Clone, Copy)]
pub struct Previous {
    pub effects: Effects,
    pub place: Place,
    pub reorders: bool,
}

/// What has been seen of the branch slots that one file fills by itself.
#[derive(Default)]
pub struct OwnSlots {
    /// The statements of a branch and of what has just begun in its slot.
    latest: Option<(Place, Place)>,
    first_filled: Option<Place>,
    /// Something shows that the writer knows of slots, or the writer has been told.
    pub are_known: bool,
}

impl Reader<'_> {
    /// Looks after the slot that `word` is about to go into.
    pub fn prepare_slot(&mut self, word: u32) -> Outcome {
        let Some(previous) = self.current().previous.take() else { return Ok(()) };
        let (effects, target) = (Effects::of(word), self.options.target);
        match previous.effects.jumps {
            true if word == 0 || word == RFE => self.own_slots.are_known |= target.has_branch_slot,
            true if target.has_branch_slot => self.check_filled_slot(previous, effects),
            true => self.check_missing_slot(previous),
            false => {}
        }
        match effects.too_early_after(previous.effects, target).filter(|_| target.has_load_slot) {
            Some(_) if self.switches.reorders || previous.reorders => self.put_word(0, None)?,
            Some(register) => {
                let name = REGISTER_NAMES[register as usize];
                let message = format!("this reads `${name}` in the load delay slot, and gets its old value");
                self.warn(self.statement, message, "put a `nop` or another instruction before it");
            }
            None => {}
        }
        Ok(())
    }

    fn has_named_label(&self) -> bool {
        self.fresh_labels.iter().any(|label| !label.contains(' ') && !label.starts_with(['$', '.']))
    }

    fn check_filled_slot(&mut self, branch: Previous, effects: Effects) {
        let message = match () {
            () if effects.jumps => "this jump is in the delay slot of another",
            () if self.has_named_label() => {
                "this is in the delay slot of the branch before its label, and runs even if that is taken"
            }
            () => {
                self.own_slots.latest = Some((branch.place, self.statement));
                self.own_slots.first_filled.get_or_insert(self.statement);
                self.own_slots.are_known |= !self.switches.expects_macros;
                return;
            }
        };
        self.own_slots.are_known = true;
        self.warn(self.statement, message, ADD_NOP);
    }

    /// With no slot, nothing reaches what follows a jump. A compiler marks the slots that it fills.
    fn check_missing_slot(&mut self, branch: Previous) {
        let is_unreachable = branch.effects.never_falls_through && self.fresh_labels.is_empty();
        if (is_unreachable || !self.switches.expects_macros)
            && !std::mem::replace(&mut self.own_slots.are_known, true)
        {
            let hint = match self.switches.expects_macros {
                true => "run it on `mips-pipe`, or put this before the jump",
                false => "run it on `mips-pipe`, or compile with `-fno-delayed-branch`",
            };
            self.warn(self.statement, "this is written for a delay slot, but the design has none", hint);
        }
    }

    /// Warns if the statement that is just done began in a delay slot and went on beyond it.
    pub fn check_length(&mut self, words: u32) {
        if self.own_slots.latest.take().is_some_and(|(branch, slot)| branch != slot && words > 1) {
            let message =
                format!("this becomes {words} instructions, and only the first is in the delay slot");
            self.warn(self.statement, message, ADD_NOP);
        }
    }

    /// No instruction follows the chunk's last one.
    pub fn end_code(&mut self, chunk: usize) {
        let last = self.object.chunks[chunk].previous.take();
        if let Some(last) = last.filter(|last| last.effects.jumps && self.options.target.has_branch_slot) {
            self.warn(last.place, "nothing follows in this jump's delay slot", ADD_NOP);
        }
    }

    pub fn end_file(&mut self) {
        (0..self.object.chunks.len()).for_each(|chunk| self.end_code(chunk));
        if let Some(first) = self.own_slots.first_filled.filter(|_| !self.own_slots.are_known) {
            let message = "this is in a delay slot, and runs even if the branch is taken; no branch in this file has a `nop`";
            self.warn(first, message, ADD_NOP);
        }
    }
}
