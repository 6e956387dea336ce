//! Puts out machine instructions, and looks after their delay slots.

use super::expression::{Expression, Form, Piece};
use super::object::Field;
use super::operands::ZERO;
use super::reader::Reader;
use super::{Outcome, Place, refuse};
use crate::mips::{Effects, Instruction, REGISTER_NAMES};

/// The last instruction, which may have a delay slot.
#[derive(Clone, Copy)]
pub struct Previous {
    effects: Effects,
    place: Place,
}

/// The fields of a word.
#[derive(Clone, Copy, Default)]
pub struct Registers {
    pub rd: u32,
    pub rs: u32,
    pub rt: u32,
}

pub fn word(mnemonic: &str, Registers { rd, rs, rt }: Registers) -> u32 {
    Instruction::named(mnemonic).map_or(0, |instruction| instruction.pattern.bits)
        | rs << 21
        | rt << 16
        | rd << 11
}

impl Reader<'_> {
    pub fn emit(&mut self, word: u32, gap: Option<(Field, Expression)>) -> Outcome {
        self.align(4, 0)?;
        let (effects, target) = (Effects::of(word), self.options.target);
        if let Some(previous) = self.previous.take() {
            if previous.effects.jumps {
                self.check_branch_slot(previous, word, effects);
            }
            if let Some(register) =
                effects.too_early_after(previous.effects, target).filter(|_| target.has_load_slot)
            {
                if self.switches.reorders {
                    self.put_word(0, None)?;
                } else {
                    let message = format!(
                        "this reads `${}` in the load delay slot, and gets its old value",
                        REGISTER_NAMES[register as usize]
                    );
                    self.problems.push(
                        self.statement.warning(message).hint("put a `nop` or another instruction before it"),
                    );
                }
            }
        }
        self.put_word(word, gap)?;
        if !(effects.jumps && self.switches.reorders) {
            self.previous = Some(Previous { effects, place: self.statement });
        } else if target.has_branch_slot {
            self.put_word(0, None)?;
        }
        Ok(())
    }

    fn put_word(&mut self, word: u32, gap: Option<(Field, Expression)>) -> Outcome {
        if let Some((
            _,
            Expression { form: Form::Piece(piece @ (Piece::Relative | Piece::InTable), _), .. },
        )) = &gap
        {
            self.object.uses_gp = true;
            self.object.table_words += usize::from(*piece == Piece::InTable);
        }
        let origin = (self.current().size, self.statement);
        self.current().origins.push(origin);
        self.put_number(word.into(), 4, gap)
    }

    fn check_branch_slot(&mut self, branch: Previous, word: u32, effects: Effects) {
        const NOP: &str = "put a `nop` after the branch, or leave out `.set noreorder`";
        let has_slot = self.options.target.has_branch_slot;
        let (message, hint) = match () {
            () if word == 0 => return,
            () if !has_slot && self.switches.expects_macros => return,
            () if !has_slot => (
                "this is written for a delay slot, but the design has none",
                "run it on `mips-pipe`, or compile with `-fno-delayed-branch`",
            ),
            () if effects.jumps => ("this jump is in the delay slot of another", NOP),
            () if self
                .fresh_labels
                .iter()
                .any(|label| !label.contains(' ') && !label.starts_with(['$', '.'])) =>
            {
                (
                    "this is in the delay slot of the branch before its label, and runs even if that is taken",
                    NOP,
                )
            }
            () => return self.split_slot = Some((branch.place, self.statement)),
        };
        self.problems.push(self.statement.warning(message).hint(hint));
    }

    /// Warns if the statement that is just done began in a delay slot and went on beyond it.
    pub fn check_length(&mut self, words: u32) {
        if self.split_slot.take().is_some_and(|(branch, slot)| branch != slot && words > 1) {
            let message =
                format!("this becomes {words} instructions, and only the first is in the delay slot");
            self.problems.push(self.statement.warning(message).hint("put a `nop` after the branch"));
        }
    }

    /// No instruction follows the last one.
    pub fn end_code(&mut self) {
        let last =
            self.previous.take().filter(|last| last.effects.jumps && self.options.target.has_branch_slot);
        let warn = |last: Previous| {
            last.place.warning("nothing follows in this jump's delay slot").hint("add a `nop`")
        };
        self.problems.extend(last.map(warn));
    }

    pub fn three(&mut self, mnemonic: &str, rd: u32, rs: u32, rt: u32) -> Outcome {
        self.emit(word(mnemonic, Registers { rd, rs, rt }), None)
    }

    /// Also for loads and stores.
    pub fn immediate(&mut self, mnemonic: &str, rt: u32, rs: u32, value: &Expression) -> Outcome {
        let field = match mnemonic {
            _ if value.is_piece() => Field::Half,
            "andi" | "ori" | "xori" => Field::Unsigned,
            _ => Field::Signed,
        };
        self.emit(word(mnemonic, Registers { rd: 0, rs, rt }), Some((field, value.clone())))
    }

    pub fn with_number(&mut self, mnemonic: &str, rt: u32, rs: u32, number: i64) -> Outcome {
        self.immediate(mnemonic, rt, rs, &Expression::number(number, self.statement))
    }

    pub fn upper(&mut self, rt: u32, value: &Expression) -> Outcome {
        self.emit(word("lui", Registers { rt, ..Registers::default() }), Some((Field::Half, value.clone())))
    }

    pub fn shift(&mut self, mnemonic: &str, rd: u32, rt: u32, places: &Expression) -> Outcome {
        self.emit(word(mnemonic, Registers { rd, rs: ZERO, rt }), Some((Field::Shift, places.clone())))
    }

    pub fn shift_by(&mut self, mnemonic: &str, rd: u32, rt: u32, places: i64) -> Outcome {
        self.shift(mnemonic, rd, rt, &Expression::number(places, self.statement))
    }

    pub fn branch(&mut self, mnemonic: &str, rs: u32, rt: u32, target: &Expression) -> Outcome {
        self.emit(word(mnemonic, Registers { rd: 0, rs, rt }), Some((Field::Branch, target.clone())))
    }

    /// Puts out `skipped`, behind a branch that goes past it.
    pub fn unless(&mut self, mnemonic: &str, rs: u32, rt: u32, skipped: u32) -> Outcome {
        let has_slot = self.options.target.has_branch_slot;
        self.emit(word(mnemonic, Registers { rd: 0, rs, rt }) | (1 + u32::from(has_slot)), None)?;
        if has_slot && !self.switches.reorders {
            self.emit(0, None)?;
        }
        self.emit(skipped, None)
    }

    /// The register that pseudo-instructions work in.
    pub fn scratch(&self) -> Outcome<u32> {
        if self.switches.may_use_at {
            return Ok(super::operands::AT);
        }
        refuse(
            self.statement,
            "this needs `$at`, which `.set noat` keeps for you",
            "write it out, or use `.set at`",
        )
    }
}
