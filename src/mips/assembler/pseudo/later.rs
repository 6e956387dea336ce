//! Instructions of MIPS32 that MARS and SPIM have, spelled out in MIPS I.

use super::{Number, Operand, Outcome, Reader, Register, Registers, ZERO, break_word, word};
use crate::mips::assembler::emit::Slot;

impl Reader<'_> {
    pub(super) fn later(&mut self, mnemonic: &str, operands: &[Operand]) -> Outcome<bool> {
        match (mnemonic, operands) {
            ("movn" | "movz", &[Register(rd), Register(rs), Register(rt)]) => {
                let copy = word("or", Registers { rd, rs, rt: ZERO });
                self.unless(if mnemonic == "movn" { "beq" } else { "bne" }, rt, ZERO, Slot::Empty, copy)
            }
            ("seb" | "seh", &[Register(rd), Register(rs)]) => {
                let places = if mnemonic == "seb" { 24 } else { 16 };
                self.shift_by("sll", rd, rs, places)?;
                self.shift_by("sra", rd, rd, places)
            }
            ("clz" | "clo", &[Register(rd), Register(rs)]) => self.count_leading(mnemonic == "clo", rd, rs),
            (
                "teq" | "tne" | "tlt" | "tge" | "tltu" | "tgeu",
                [Register(rs), right @ Register(_), Number(code)],
            ) => self.trap(mnemonic, *rs, right, self.constant(code)? as u32 & 0x3FF),
            (_, [Register(rs), right @ (Register(_) | Number(_))]) if mnemonic.starts_with('t') => {
                self.trap(mnemonic, *rs, right, 0)
            }
            _ => return Ok(false),
        }
        .map(|()| true)
    }

    fn count_leading(&mut self, ones: bool, rd: u32, rs: u32) -> Outcome {
        let (at, again, end) = (self.scratch()?, self.new_label(), self.new_label());
        self.three(if ones { "nor" } else { "or" }, at, rs, ZERO)?;
        self.with_number("addiu", rd, ZERO, 32)?;
        self.place_label(&again);
        self.branch_within("beq", at, ZERO, &end, Slot::Empty)?;
        self.shift_by("srl", at, at, 1)?;
        self.with_number("addiu", rd, rd, -1)?;
        self.branch_within("beq", ZERO, ZERO, &again, Slot::Empty)?;
        self.place_label(&end);
        Ok(())
    }

    fn trap(&mut self, mnemonic: &str, rs: u32, right: &Operand, code: u32) -> Outcome {
        let (is_equal, rs, rt) = match &mnemonic[1..3] {
            relation @ ("eq" | "ne") => (relation == "eq", rs, self.in_register(right)?),
            relation => {
                let at = self.scratch()?;
                (self.compare(relation, mnemonic.ends_with('u'), at, rs, right)?, at, ZERO)
            }
        };
        self.unless(if is_equal { "bne" } else { "beq" }, rs, rt, Slot::Empty, break_word(code))
    }
}
