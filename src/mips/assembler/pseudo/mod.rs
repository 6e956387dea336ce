//! From an instruction as it is written to the machine instructions that it stands for.
//!
//! On a design with delay slots, each becomes what GNU's assembler makes of it.

mod access;
mod arithmetic;
mod jumps;
mod later;

use super::emit::{Registers, word};
use super::expression::{Expression, Piece};
use super::operands::Operand::{self, Address, Number, Register};
use super::operands::ZERO;
use super::reader::Reader;
use super::{Outcome, refuse};

/// Those that the machine lacks, with their operands.
pub const PSEUDO_FORMS: [(&[&str], &str); 13] = [
    (&["nop"], ""),
    (&["move", "neg", "negu", "not", "abs", "clz", "clo", "seb", "seh"], "$rd, $rs"),
    (&["li"], "$rd, NUMBER"),
    (&["la"], "$rd, LABEL"),
    (&["b", "bal"], "LABEL"),
    (&["beqz", "bnez"], "$rs, LABEL"),
    (&["blt", "ble", "bgt", "bge", "bltu", "bleu", "bgtu", "bgeu"], "$rs, $rt, LABEL"),
    (&["seq", "sne", "sgt", "sge", "sle", "sgtu", "sgeu", "sleu", "movn", "movz"], "$rd, $rs, $rt"),
    (&["rem", "remu", "mulu", "mulo", "mulou", "rol", "ror"], "$rd, $rs, $rt"),
    (&["subi", "subiu"], "$rt, $rs, NUMBER"),
    (&["ulw", "usw", "ulh", "ulhu", "ush", "ld", "sd", "ll", "sc"], "$rt, OFFSET($rs)"),
    (&["teq", "tne", "tlt", "tge", "tltu", "tgeu"], "$rs, $rt"),
    (&["teqi", "tnei", "tlti", "tgei", "tltiu", "tgeiu"], "$rs, NUMBER"),
];

fn break_word(code: u32) -> u32 {
    word("break", Registers::default()) | code << 16
}

const fn fits_signed(number: i64) -> bool {
    -0x8000 <= number && number < 0x8000
}

impl Reader<'_> {
    /// Returns whether the operands fit.
    pub fn expand_instruction(&mut self, mnemonic: &str, operands: &[Operand]) -> Outcome<bool> {
        self.align(4, 0)?;
        let start = self.current().size;
        let fits = self.jump(mnemonic, operands)?
            || self.access(mnemonic, operands)?
            || self.later(mnemonic, operands)?
            || self.plain(mnemonic, operands)?;
        let words = (self.current().size - start) / 4;
        self.check_length(words);
        Ok(fits)
    }

    /// As a signed word, if it is known by now.
    fn known(&self, value: &Expression) -> Outcome<Option<i64>> {
        match self.constant(value) {
            Ok(number) if (-1 << 32..1 << 32).contains(&number) => Ok(Some((number as i32).into())),
            Ok(number) => {
                refuse(value.place, format!("{number} does not fit in 32 bits"), "a register holds no more")
            }
            Err(_) => Ok(None),
        }
    }

    fn known_operand(&self, operand: &Operand) -> Outcome<Option<i64>> {
        if let Number(value) = operand { self.known(value) } else { Ok(None) }
    }

    fn load_number(&mut self, rd: u32, value: &Expression) -> Outcome {
        match self.known(value)? {
            _ if value.is_piece() => self.immediate("addiu", rd, ZERO, value),
            Some(number) if fits_signed(number) => self.with_number("addiu", rd, ZERO, number),
            Some(number @ 0..=0xFFFF) => self.with_number("ori", rd, ZERO, number),
            Some(number) => {
                self.upper(rd, &Expression::number(number >> 16, value.place))?;
                if number & 0xFFFF == 0 { Ok(()) } else { self.with_number("ori", rd, rd, number & 0xFFFF) }
            }
            None => {
                self.upper(rd, &value.piece(Piece::High))?;
                self.immediate("addiu", rd, rd, &value.piece(Piece::Low))
            }
        }
    }

    /// The register that holds the operand, once a number has been put in one.
    fn in_register(&mut self, operand: &Operand) -> Outcome<u32> {
        match operand {
            Register(register) => Ok(*register),
            Number(value) | Address(value, _) => {
                let at = self.scratch()?;
                self.load_number(at, value).map(|()| at)
            }
        }
    }

    fn copy(&mut self, rd: u32, rs: u32) -> Outcome {
        self.three("or", rd, rs, ZERO)
    }

    fn plain(&mut self, mnemonic: &str, operands: &[Operand]) -> Outcome<bool> {
        let code = |value: &Expression| self.constant(value).map(|code| code as u32);
        match (mnemonic, operands) {
            ("nop" | "syscall" | "break" | "rfe" | "wait", []) => self.three(mnemonic, 0, 0, 0),
            ("syscall", [Number(value)]) => {
                self.emit(word(mnemonic, Registers::default()) | (code(value)? & 0xF_FFFF) << 6, None)
            }
            ("break", [Number(high)]) => self.emit(break_word(code(high)? & 0x3FF), None),
            ("break", [Number(high), Number(low)]) => {
                self.emit(break_word(code(high)? & 0x3FF) | (code(low)? & 0x3FF) << 6, None)
            }
            ("mfhi" | "mflo", &[Register(rd)]) => self.three(mnemonic, rd, 0, 0),
            ("mthi" | "mtlo", &[Register(rs)]) => self.three(mnemonic, 0, rs, 0),
            ("mfc0" | "mtc0", &[Register(rt), Register(rd)]) => self.three(mnemonic, rd, 0, rt),
            ("mult" | "multu", &[Register(rs), Register(rt)])
            | ("div" | "divu" | "rem" | "remu", &[Register(ZERO), Register(rs), Register(rt)]) => {
                self.three(&mnemonic.replace("rem", "div"), 0, rs, rt)
            }
            ("div" | "divu", &[Register(rs), Register(rt)]) if !self.dialect.is_gnu() => {
                self.three(mnemonic, 0, rs, rt)
            }
            ("lui", [Register(rt), Number(value)]) => self.upper(*rt, value),
            ("li", [Register(rd), Number(value)]) => self.load_number(*rd, value),
            ("move", &[Register(rd), Register(rs)]) => self.copy(rd, rs),
            ("neg" | "negu" | "not" | "abs", &[Register(rd)]) => {
                return self.plain(mnemonic, &[Register(rd), Register(rd)]);
            }
            ("neg" | "negu", &[Register(rd), Register(rs)]) => {
                self.three(&mnemonic.replace("neg", "sub"), rd, ZERO, rs)
            }
            ("not", &[Register(rd), Register(rs)]) => self.three("nor", rd, rs, ZERO),
            ("abs", &[Register(rd), Register(rs)]) => self.absolute(rd, rs),
            (_, [Register(rd), Register(rs), right @ (Register(_) | Number(_))]) => {
                return self.binary(mnemonic, *rd, *rs, right);
            }
            (_, [Register(rd), right @ (Register(_) | Number(_))]) => {
                return self.binary(mnemonic, *rd, *rd, right);
            }
            _ => return Ok(false),
        }
        .map(|()| true)
    }
}
