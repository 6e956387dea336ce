//! Puts out machine instructions.

use super::expression::{Expression, Form, Piece};
use super::object::{Field, Symbol};
use super::operands::ZERO;
use super::reader::Reader;
use super::slots::Previous;
use super::{Outcome, refuse};
use crate::mips::{Effects, Instruction};

/// What goes with a branch inside a pseudo-instruction.
#[derive(Clone, Copy)]
pub enum Slot {
    Empty,
    /// It must run either way, and leaves the branch's registers alone.
    Always(u32),
    /// It does no harm if the branch is taken.
    IfNotTaken(u32),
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
        self.prepare_slot(word)?;
        self.put_word(word, gap)?;
        let (effects, reorders) = (Effects::of(word), self.switches.reorders);
        if !(effects.jumps && reorders) {
            self.current().previous = Some(Previous { effects, place: self.statement, reorders });
        } else if self.options.target.has_branch_slot {
            self.own_slots.are_known = true;
            self.put_word(0, None)?;
        }
        Ok(())
    }

    pub fn put_word(&mut self, word: u32, gap: Option<(Field, Expression)>) -> Outcome {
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

    /// A label that no source can spell.
    pub fn new_label(&mut self) -> Expression {
        self.inner_labels += 1;
        Expression { form: Form::Name(format!("inner {}", self.inner_labels).into()), place: self.statement }
    }

    pub fn place_label(&mut self, label: &Expression) {
        let value = Expression { form: Form::Known(self.here()), place: label.place };
        let symbol = Symbol { value, is_label: true, place: label.place };
        self.unit_mut().symbols.insert(label.first_name().unwrap_or_default().into(), symbol);
    }

    /// A branch inside a pseudo-instruction. It sees to its own slot, whatever `.set` says.
    pub fn branch_within(
        &mut self,
        mnemonic: &str,
        rs: u32,
        rt: u32,
        target: &Expression,
        slot: Slot,
    ) -> Outcome {
        let (before, after) = match (slot, self.options.target.has_branch_slot) {
            (Slot::Empty, has_slot) => (None, has_slot.then_some(0)),
            (Slot::Always(word), false) => (Some(word), None),
            (Slot::Always(word) | Slot::IfNotTaken(word), _) => (None, Some(word)),
        };
        before.map_or(Ok(()), |word| self.emit(word, None))?;
        let branch = word(mnemonic, Registers { rd: 0, rs, rt });
        self.prepare_slot(branch)?;
        self.put_word(branch, Some((Field::Branch, target.clone())))?;
        after.map_or(Ok(()), |word| self.put_word(word, None))
    }

    /// Puts out `skipped`, behind a branch that goes past it.
    pub fn unless(&mut self, mnemonic: &str, rs: u32, rt: u32, slot: Slot, skipped: u32) -> Outcome {
        let end = self.new_label();
        self.branch_within(mnemonic, rs, rt, &end, slot)?;
        self.emit(skipped, None)?;
        self.place_label(&end);
        Ok(())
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
