//! Arithmetic, logic and comparisons, with a register or a number of any size on the right.

use super::{
    Address, Expression, Number, Operand, Outcome, Reader, Register, Registers, ZERO, break_word,
    fits_signed, word,
};
use crate::mips::assembler::emit::Slot;
use crate::mips::assembler::object::Field;

/// Each operation on two registers, and its twin for a number.
const TWINS: [(&str, &str); 9] = [
    ("add", "addi"),
    ("addu", "addiu"),
    ("sub", "subi"),
    ("subu", "subiu"),
    ("and", "andi"),
    ("or", "ori"),
    ("xor", "xori"),
    ("slt", "slti"),
    ("sltu", "sltiu"),
];
/// The codes of `break`.
const DIVISION_BY_ZERO: u32 = 7;
const OVERFLOW: u32 = 6;

impl Reader<'_> {
    pub(super) fn binary(&mut self, mnemonic: &str, rd: u32, rs: u32, right: &Operand) -> Outcome<bool> {
        let number = self.known_operand(right)?;
        let twins = TWINS
            .iter()
            .find(|&&(plain, twin)| mnemonic == plain || (mnemonic == twin && matches!(right, Number(_))));
        match (mnemonic, right, twins) {
            // GNU takes the 16 bits of `addiu $t0, $t0, 0xFFFF` as they are.
            ("addi" | "addiu" | "slti" | "sltiu", Number(value), _)
                if self.dialect.is_gnu() && matches!(number, Some(0x8000..=0xFFFF)) =>
            {
                self.emit(word(mnemonic, Registers { rd: 0, rs, rt: rd }), Some((Field::Half, value.clone())))
            }
            (_, _, Some((plain, _))) => self.operate(plain, rd, rs, right),
            ("nor", ..) if matches!(number, Some(0..=0xFFFF)) => {
                self.operate("or", rd, rs, right).and_then(|()| self.three("nor", rd, rd, ZERO))
            }
            ("mul", Number(_), _) if self.dialect.is_gnu() => self.multiply("mult", false, rd, rs, right),
            ("nor" | "mul", ..) => self.operate(mnemonic, rd, rs, right),
            ("mulu", ..) => self.multiply("multu", false, rd, rs, right),
            ("mulo", ..) => self.multiply("mult", true, rd, rs, right),
            ("mulou", ..) => self.multiply("multu", true, rd, rs, right),
            ("div" | "divu" | "rem" | "remu", ..) => self.divide(mnemonic, rd, rs, right),
            ("sll" | "srl" | "sra", Number(places), _) => self.shift(mnemonic, rd, rs, places),
            ("sll" | "srl" | "sra" | "sllv" | "srlv" | "srav", Register(places), _) => {
                self.three(&format!("{}v", &mnemonic[..3]), rd, *places, rs)
            }
            ("rol" | "ror", ..) => self.rotate(mnemonic == "rol", rd, rs, right),
            ("seq" | "sne", ..) => self.set_if_equal(mnemonic == "seq", rd, rs, right),
            ("sgt" | "sge" | "sle" | "sgtu" | "sgeu" | "sleu", ..) => {
                match self.compare(&mnemonic[1..3], mnemonic.len() == 4, rd, rs, right)? {
                    true => self.with_number("xori", rd, rd, 1),
                    false => Ok(()),
                }
            }
            _ => return Ok(false),
        }
        .map(|()| true)
    }

    /// One instruction, unless a number is too large for it or it has no twin.
    fn operate(&mut self, mnemonic: &str, rd: u32, rs: u32, right: &Operand) -> Outcome {
        let twin = TWINS.iter().find(|(plain, _)| *plain == mnemonic).map(|(_, twin)| *twin);
        if let (Some(twin), Number(value)) = (twin, right) {
            let adding = twin.replace("sub", "add");
            let sign = if adding == twin { 1 } else { -1 };
            let fits = |number: i64| match mnemonic {
                "and" | "or" | "xor" => (0..=0xFFFF).contains(&number),
                _ => fits_signed(sign * number),
            };
            match self.known(value)? {
                Some(number) if fits(number) => return self.with_number(&adding, rd, rs, sign * number),
                // GNU trusts a name that comes later to fit.
                number if value.is_piece() || (number.is_none() && self.dialect.is_gnu()) => {
                    let negated = Expression::number(0, value.place).combined("-", value.clone());
                    return self.immediate(&adding, rd, rs, if sign < 0 { &negated } else { value });
                }
                _ => {}
            }
        }
        let rt = self.in_register(right)?;
        self.three(mnemonic, rd, rs, rt)
    }

    /// Sets `rd` by `lt`, `le`, `gt` or `ge`. Returns whether it holds the opposite.
    pub(super) fn compare(
        &mut self,
        relation: &str,
        is_unsigned: bool,
        rd: u32,
        rs: u32,
        right: &Operand,
    ) -> Outcome<bool> {
        let less = if is_unsigned { "sltu" } else { "slt" };
        if matches!(relation, "lt" | "ge") {
            self.operate(less, rd, rs, right)?;
        } else {
            let rt = self.in_register(right)?;
            self.three(less, rd, rt, rs)?;
        }
        Ok(relation.ends_with('e'))
    }

    fn set_if_equal(&mut self, is_equal: bool, rd: u32, rs: u32, right: &Operand) -> Outcome {
        let difference = match (right, self.known_operand(right)?) {
            (&Register(rt), _) if rs == ZERO => rt,
            (Register(ZERO), _) | (_, Some(0)) => rs,
            (_, Some(_)) if rs == ZERO && is_equal => return self.copy(rd, ZERO),
            (_, Some(_)) if rs == ZERO => return self.with_number("addiu", rd, ZERO, 1),
            (_, Some(number @ -0x7FFF..0)) => self.with_number("addiu", rd, rs, -number).map(|()| rd)?,
            _ => self.operate("xor", rd, rs, right).map(|()| rd)?,
        };
        if is_equal {
            self.with_number("sltiu", rd, difference, 1)
        } else {
            self.three("sltu", rd, ZERO, difference)
        }
    }

    pub(super) fn absolute(&mut self, rd: u32, rs: u32) -> Outcome {
        let end = self.new_label();
        let copy =
            if rd == rs { Slot::Empty } else { Slot::Always(word("or", Registers { rd, rs, rt: ZERO })) };
        self.branch_within("bgez", rs, 0, &end, copy)?;
        // MARS does not stop at the most negative number.
        self.three(if self.dialect.is_gnu() { "sub" } else { "subu" }, rd, ZERO, rs)?;
        self.place_label(&end);
        Ok(())
    }

    fn divide(&mut self, mnemonic: &str, rd: u32, rs: u32, right: &Operand) -> Outcome {
        let (operation, wants_quotient) = (mnemonic.replace("rem", "div"), mnemonic.starts_with("div"));
        let is_signed = operation == "div";
        match (right, self.known_operand(right)?) {
            (_, Some(0)) => return self.emit(break_word(DIVISION_BY_ZERO), None),
            (Register(ZERO), _) if is_signed => return self.emit(break_word(DIVISION_BY_ZERO), None),
            (_, Some(1)) => return self.copy(rd, if wants_quotient { rs } else { ZERO }),
            (_, Some(-1)) if is_signed && wants_quotient => return self.three("sub", rd, ZERO, rs),
            (_, Some(-1)) if is_signed => return self.copy(rd, ZERO),
            (&Register(rt), _) => {
                let division = Slot::Always(word(&operation, Registers { rd: 0, rs, rt }));
                self.unless("bne", rt, ZERO, division, break_word(DIVISION_BY_ZERO))?;
                if is_signed && self.dialect.is_gnu() {
                    self.check_quotient(rs, rt)?;
                }
            }
            _ => {
                let rt = self.in_register(right)?;
                self.three(&operation, 0, rs, rt)?;
            }
        }
        self.three(if wants_quotient { "mflo" } else { "mfhi" }, rd, 0, 0)
    }

    /// The most negative number divided by -1 does not fit.
    fn check_quotient(&mut self, rs: u32, rt: u32) -> Outcome {
        let (at, end) = (self.scratch()?, self.new_label());
        self.with_number("addiu", at, ZERO, -1)?;
        let most_negative = word("lui", Registers { rt: at, ..Registers::default() }) | 0x8000;
        self.branch_within("bne", rt, at, &end, Slot::IfNotTaken(most_negative))?;
        self.unless("bne", rs, at, Slot::Empty, break_word(OVERFLOW))?;
        self.place_label(&end);
        Ok(())
    }

    fn multiply(&mut self, operation: &str, is_checked: bool, rd: u32, rs: u32, right: &Operand) -> Outcome {
        let rt = self.in_register(right)?;
        self.three(operation, 0, rs, rt)?;
        if !is_checked {
            return self.three("mflo", rd, 0, 0);
        }
        let at = self.scratch()?;
        if operation == "multu" {
            self.three("mfhi", at, 0, 0)?;
            self.three("mflo", rd, 0, 0)?;
            return self.unless("beq", at, ZERO, Slot::Empty, break_word(OVERFLOW));
        }
        self.three("mflo", rd, 0, 0)?;
        self.shift_by("sra", rd, rd, 31)?;
        self.three("mfhi", at, 0, 0)?;
        self.unless("beq", rd, at, Slot::Empty, break_word(OVERFLOW))?;
        self.three("mflo", rd, 0, 0)
    }

    fn rotate(&mut self, is_left: bool, rd: u32, rs: u32, places: &Operand) -> Outcome {
        let (at, (onward, back)) = (self.scratch()?, if is_left { ("sll", "srl") } else { ("srl", "sll") });
        match places {
            Register(rt) => {
                self.three("subu", at, ZERO, *rt)?;
                self.three(&format!("{back}v"), at, at, rs)?;
                self.three(&format!("{onward}v"), rd, *rt, rs)?;
            }
            Number(places) | Address(places, _) => match self.constant(places)? & 31 {
                0 => return self.shift_by("srl", rd, rs, 0),
                places => {
                    self.shift_by(onward, at, rs, places)?;
                    self.shift_by(back, rd, rs, 32 - places)?;
                }
            },
        }
        self.three("or", rd, rd, at)
    }
}
