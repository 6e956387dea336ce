//! From an instruction as it is written to the machine instructions that it stands for.

use super::emit::{Registers, word};
use super::expression::{Expression, Piece};
use super::object::Field;
use super::operands::Operand::{self, Address, Number, Register};
use super::operands::{RA, ZERO};
use super::reader::Reader;
use super::{Dialect, Outcome, refuse};

/// Those that the machine lacks, with their operands.
pub const PSEUDO_FORMS: [(&[&str], &str); 10] = [
    (&["nop"], ""),
    (&["move", "neg", "negu", "not", "abs"], "$rd, $rs"),
    (&["li"], "$rd, NUMBER"),
    (&["la"], "$rd, LABEL"),
    (&["b", "bal"], "LABEL"),
    (&["beqz", "bnez"], "$rs, LABEL"),
    (&["blt", "ble", "bgt", "bge", "bltu", "bleu", "bgtu", "bgeu"], "$rs, $rt, LABEL"),
    (
        &[
            "seq", "sne", "sgt", "sge", "sle", "sgtu", "sgeu", "sleu", "rem", "remu", "mulu", "mulo",
            "mulou", "rol", "ror", "movn", "movz",
        ],
        "$rd, $rs, $rt",
    ),
    (&["subi", "subiu"], "$rt, $rs, NUMBER"),
    (&["ulw", "usw", "ulh", "ulhu", "ush", "ld", "sd"], "$rt, OFFSET($rs)"),
];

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
const DIVISION_BY_ZERO: u32 = 7;
const OVERFLOW: u32 = 6;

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
            || self.other(mnemonic, operands)?;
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
            Number(value) | Address(value, _) if matches!(self.known(value), Ok(Some(0))) => Ok(ZERO),
            Number(value) | Address(value, _) => {
                let at = self.scratch()?;
                self.load_number(at, value).map(|()| at)
            }
        }
    }

    /// One of [`TWINS`], with a register or a number of any size.
    fn operate(&mut self, mnemonic: &str, rd: u32, rs: u32, right: &Operand) -> Outcome {
        let twin = TWINS.iter().find(|(plain, _)| *plain == mnemonic).map(|(_, twin)| *twin);
        if let (Some(twin), Number(value)) = (twin, right) {
            let is_logic = matches!(mnemonic, "and" | "or" | "xor");
            let adding = twin.replace("sub", "add");
            let negated = Expression::number(0, value.place).combined("-", value.clone());
            let value = if adding == twin { value } else { &negated };
            match self.known(value)? {
                Some(number)
                    if if is_logic { (0..=0xFFFF).contains(&number) } else { fits_signed(number) } =>
                {
                    return self.with_number(&adding, rd, rs, number);
                }

                _ if value.is_piece() => return self.immediate(&adding, rd, rs, value),
                None if self.dialect.is_gnu() => return self.immediate(&adding, rd, rs, value),
                _ => {}
            }
        }
        let rt = self.in_register(right)?;
        self.three(mnemonic, rd, rs, rt)
    }

    fn jump(&mut self, mnemonic: &str, operands: &[Operand]) -> Outcome<bool> {
        match (mnemonic, operands) {
            ("j" | "jal", [Number(target)]) => {
                self.emit(word(mnemonic, Registers::default()), Some((Field::Jump, target.clone())))
            }
            ("j" | "jr", &[Register(rs)]) => self.three("jr", 0, rs, 0),
            ("jal" | "jalr", &[Register(rs)]) => self.three("jalr", RA, rs, 0),
            ("jal" | "jalr", &[Register(rd), Register(rs)]) => self.three("jalr", rd, rs, 0),
            ("b", [Number(target)]) => self.branch("beq", ZERO, ZERO, target),
            ("bal", [Number(target)]) => self.branch("bgezal", ZERO, 0, target),
            ("beqz" | "bnez", [Register(rs), Number(target)]) => {
                self.branch(&mnemonic[..3], *rs, ZERO, target)
            }
            ("blez" | "bgtz" | "bltz" | "bgez" | "bltzal" | "bgezal", [Register(rs), Number(target)]) => {
                self.branch(mnemonic, *rs, 0, target)
            }
            ("beq" | "bne", [Register(rs), right @ (Register(_) | Number(_)), Number(target)]) => {
                let rt = self.in_register(right)?;
                self.branch(mnemonic, *rs, rt, target)
            }
            (
                "blt" | "ble" | "bgt" | "bge" | "bltu" | "bleu" | "bgtu" | "bgeu",
                [Register(rs), right @ (Register(_) | Number(_)), Number(target)],
            ) => self.compare_and_branch(mnemonic, *rs, right, target),
            _ => return Ok(false),
        }
        .map(|()| true)
    }

    fn compare_and_branch(
        &mut self,
        mnemonic: &str,
        rs: u32,
        right: &Operand,
        target: &Expression,
    ) -> Outcome {
        let is_zero = match right {
            Number(value) => self.known(value)? == Some(0),
            other => matches!(other, Register(ZERO)),
        };
        if is_zero && mnemonic.len() == 3 {
            return self.branch(&format!("{mnemonic}z"), rs, 0, target);
        }
        let at = self.scratch()?;
        let is_negated = self.compare(&mnemonic[1..], at, rs, right)?;
        self.branch(if is_negated { "beq" } else { "bne" }, at, ZERO, target)
    }

    /// Sets `rd` by a relation such as `ge` or `ltu`. Returns whether it holds the opposite.
    fn compare(&mut self, relation: &str, rd: u32, rs: u32, right: &Operand) -> Outcome<bool> {
        let less = if relation.len() == 3 { "sltu" } else { "slt" };
        if matches!(&relation[..2], "lt" | "ge") {
            self.operate(less, rd, rs, right)?;
        } else {
            let rt = self.in_register(right)?;
            self.three(less, rd, rt, rs)?;
        }
        Ok(relation[1..].starts_with('e'))
    }

    /// Loads, stores and `la`.
    fn access(&mut self, mnemonic: &str, operands: &[Operand]) -> Outcome<bool> {
        let (rt, offset, base) = match operands {
            [Register(rt), Address(offset, base)] => (*rt, offset, *base),
            [Register(rt), Number(offset)] => (*rt, offset, ZERO),
            _ => return Ok(false),
        };
        let is_near = offset.is_piece() || self.known(offset)?.is_some_and(fits_signed);
        // The most significant byte's place among `count`, and the least's.
        let ends = |count: i64| if self.dialect.is_little_endian() { (count - 1, 0) } else { (0, count - 1) };
        let ((word_high, word_low), (high, low)) = (ends(4), ends(2));
        match mnemonic {
            "la" if base == ZERO => self.load_number(rt, offset)?,
            "la" if is_near => self.immediate("addiu", rt, base, offset)?,
            "la" => {
                let spare = if rt == base { self.scratch()? } else { rt };
                self.load_number(spare, offset)?;
                self.three("addu", rt, spare, base)?;
            }
            "lb" | "lbu" | "lh" | "lhu" | "lw" | "lwl" | "lwr" | "sb" | "sh" | "sw" | "swl" | "swr" => {
                let may_use_own =
                    matches!(mnemonic, "lb" | "lbu" | "lh" | "lhu" | "lw") && rt != base && rt != ZERO;
                self.reach(mnemonic, rt, offset, base, may_use_own)?;
            }
            "ulw" | "usw" => {
                // The first half would overwrite the base.
                let base =
                    if rt == base && mnemonic == "ulw" { self.copy_to_scratch(base, is_near)? } else { base };
                self.reach(&format!("{}l", &mnemonic[1..]), rt, &offset.plus(word_high), base, false)?;
                self.reach(&format!("{}r", &mnemonic[1..]), rt, &offset.plus(word_low), base, false)?;
            }
            "ulh" | "ulhu" if rt != base => {
                let at = self.scratch()?;
                self.reach(if mnemonic == "ulh" { "lb" } else { "lbu" }, rt, &offset.plus(high), base, true)?;
                self.reach("lbu", at, &offset.plus(low), base, true)?;
                self.shift_by("sll", rt, rt, 8)?;
                self.three("or", rt, rt, at)?;
            }
            "ush" if rt != base => {
                self.reach("sb", rt, &offset.plus(low), base, false)?;
                self.rotate("ror", rt, rt, &Number(Expression::number(8, offset.place)))?;
                self.reach("sb", rt, &offset.plus(high), base, false)?;
                self.rotate("rol", rt, rt, &Number(Expression::number(8, offset.place)))?;
            }
            "ld" | "sd" if rt < RA => {
                let single = if mnemonic == "ld" { "lw" } else { "sw" };
                for half in if rt == base { [1, 0] } else { [0, 1] } {
                    self.reach(single, rt + half, &offset.plus(4 * i64::from(half)), base, false)?;
                }
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn copy_to_scratch(&mut self, register: u32, is_free: bool) -> Outcome<u32> {
        if !is_free {
            return refuse(self.statement, "this would overwrite its own base", "load into another register");
        }
        let at = self.scratch()?;
        self.three("or", at, register, ZERO).map(|()| at)
    }

    /// A load or a store at any distance from its base.
    fn reach(
        &mut self,
        mnemonic: &str,
        rt: u32,
        offset: &Expression,
        base: u32,
        may_use_own: bool,
    ) -> Outcome {
        match self.known(offset)? {
            _ if offset.is_piece() => return self.immediate(mnemonic, rt, base, offset),
            Some(number) if fits_signed(number) => return self.with_number(mnemonic, rt, base, number),
            _ => {}
        }
        let spare = if may_use_own { rt } else { self.scratch()? };
        self.upper(spare, &offset.piece(Piece::High))?;
        if base != ZERO {
            self.three("addu", spare, spare, base)?;
        }
        self.immediate(mnemonic, rt, spare, &offset.piece(Piece::Low))
    }

    fn other(&mut self, mnemonic: &str, operands: &[Operand]) -> Outcome<bool> {
        let is_mars = self.dialect == Dialect::Mars;
        match (mnemonic, operands) {
            ("nop" | "syscall" | "break" | "rfe" | "wait", []) => self.three(mnemonic, 0, 0, 0),
            ("break" | "syscall", [Number(code)]) => {
                let (code, shift) =
                    (self.constant(code)? as u32 & 0x3FF, if mnemonic == "break" { 16 } else { 6 });
                self.emit(word(mnemonic, Registers::default()) | code << shift, None)
            }
            ("mfhi" | "mflo", &[Register(rd)]) => self.three(mnemonic, rd, 0, 0),
            ("mthi" | "mtlo", &[Register(rs)]) => self.three(mnemonic, 0, rs, 0),
            ("mfc0" | "mtc0", &[Register(rt), Register(rd)]) => self.three(mnemonic, rd, 0, rt),
            ("mult" | "multu", &[Register(rs), Register(rt)])
            | ("div" | "divu", &[Register(ZERO), Register(rs), Register(rt)]) => {
                self.three(mnemonic, 0, rs, rt)
            }
            ("div" | "divu", &[Register(rs), Register(rt)]) if is_mars => self.three(mnemonic, 0, rs, rt),
            ("lui", [Register(rt), Number(value)]) => self.upper(*rt, value),
            ("li", [Register(rd), Number(value)]) => self.load_number(*rd, value),
            ("move", &[Register(rd), Register(rs)]) => self.three("or", rd, rs, ZERO),
            ("neg" | "negu" | "not" | "abs", &[Register(rd)]) => {
                return self.other(mnemonic, &[Register(rd), Register(rd)]);
            }
            ("neg" | "negu", &[Register(rd), Register(rs)]) => {
                self.three(&mnemonic.replace("neg", "sub"), rd, ZERO, rs)
            }
            ("not", &[Register(rd), Register(rs)]) => self.three("nor", rd, rs, ZERO),
            ("abs", &[Register(rd), Register(rs)]) => {
                let at = self.scratch()?;
                self.shift_by("sra", at, rs, 31)?;
                self.three("xor", rd, at, rs)?;
                self.three("subu", rd, rd, at)
            }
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

    fn binary(&mut self, mnemonic: &str, rd: u32, rs: u32, right: &Operand) -> Outcome<bool> {
        let twins = TWINS
            .iter()
            .find(|&&(plain, twin)| mnemonic == plain || (mnemonic == twin && matches!(right, Number(_))));
        match (mnemonic, right) {
            _ if twins.is_some() => {
                let plain = twins.map_or(mnemonic, |twins| twins.0);
                match right {
                    // GNU takes the 16 bits of `addiu $t0, $t0, 0xFFFF` as they are.
                    Number(value)
                        if self.dialect.is_gnu()
                            && plain != mnemonic
                            && !plain.starts_with("sub")
                            && matches!(self.known(value)?, Some(0x8000..=0xFFFF)) =>
                    {
                        self.emit(
                            word(mnemonic, Registers { rd: 0, rs, rt: rd }),
                            Some((Field::Half, value.clone())),
                        )
                    }
                    _ => self.operate(plain, rd, rs, right),
                }
            }
            ("nor" | "mul", _) => self.operate(mnemonic, rd, rs, right),
            ("sll" | "srl" | "sra", Number(places)) => self.shift(mnemonic, rd, rs, places),
            ("sll" | "srl" | "sra" | "sllv" | "srlv" | "srav", Register(places)) => {
                self.three(&format!("{}v", &mnemonic[..3]), rd, *places, rs)
            }
            ("rol" | "ror", _) => self.rotate(mnemonic, rd, rs, right),
            ("seq" | "sne", _) => {
                self.operate("xor", rd, rs, right)?;
                if mnemonic == "seq" {
                    self.with_number("sltiu", rd, rd, 1)
                } else {
                    self.three("sltu", rd, ZERO, rd)
                }
            }
            ("sgt" | "sge" | "sle" | "sgtu" | "sgeu" | "sleu", _) => {
                match self.compare(&mnemonic[1..], rd, rs, right)? {
                    true => self.with_number("xori", rd, rd, 1),
                    false => Ok(()),
                }
            }
            ("movn" | "movz", Register(rt)) => {
                let copy = word("or", Registers { rd, rs, rt: ZERO });
                self.unless(if mnemonic == "movn" { "beq" } else { "bne" }, *rt, ZERO, copy)
            }
            ("div" | "divu" | "rem" | "remu", _) => {
                let rt = self.in_register(right)?;
                if matches!(right, Register(_)) || rt == ZERO {
                    self.unless("bne", rt, ZERO, break_word(DIVISION_BY_ZERO))?;
                }
                self.three(&mnemonic.replace("rem", "div"), 0, rs, rt)?;
                self.three(if mnemonic.starts_with("div") { "mflo" } else { "mfhi" }, rd, 0, 0)
            }
            ("mulu" | "mulo" | "mulou", _) => self.multiply(mnemonic, rd, rs, right),
            _ => return Ok(false),
        }
        .map(|()| true)
    }

    fn multiply(&mut self, mnemonic: &str, rd: u32, rs: u32, right: &Operand) -> Outcome {
        let rt = self.in_register(right)?;
        self.three(if mnemonic == "mulo" { "mult" } else { "multu" }, 0, rs, rt)?;
        if mnemonic != "mulu" {
            let at = self.scratch()?;
            self.three("mfhi", at, 0, 0)?;
            if mnemonic == "mulo" {
                self.three("mflo", rd, 0, 0)?;
                self.shift_by("sra", rd, rd, 31)?;
            }
            self.unless("beq", at, if mnemonic == "mulo" { rd } else { ZERO }, break_word(OVERFLOW))?;
        }
        self.three("mflo", rd, 0, 0)
    }

    fn rotate(&mut self, mnemonic: &str, rd: u32, rs: u32, places: &Operand) -> Outcome {
        let (at, (onward, back)) =
            (self.scratch()?, if mnemonic == "rol" { ("sll", "srl") } else { ("srl", "sll") });
        match places {
            Register(rt) => {
                self.three("subu", at, ZERO, *rt)?;
                self.three(&format!("{back}v"), at, at, rs)?;
                self.three(&format!("{onward}v"), rd, *rt, rs)?;
            }
            Number(places) | Address(places, _) => {
                let places = self.constant(places)?;
                self.shift_by(back, at, rs, places.wrapping_neg() & 31)?;
                self.shift_by(onward, rd, rs, places & 31)?;
            }
        }
        self.three("or", rd, rd, at)
    }
}
