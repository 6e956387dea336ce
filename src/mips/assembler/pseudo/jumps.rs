//! Jumps, and branches on any comparison.

use super::{Number, Operand, Outcome, Reader, Register, ZERO};
use crate::mips::assembler::emit::{Registers, word};
use crate::mips::assembler::expression::Expression;
use crate::mips::assembler::object::Field;
use crate::mips::assembler::operands::RA;

impl Reader<'_> {
    pub(super) fn jump(&mut self, mnemonic: &str, operands: &[Operand]) -> Outcome<bool> {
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
                let rt = if self.known_operand(right)? == Some(0) { ZERO } else { self.in_register(right)? };
                self.branch(mnemonic, *rs, rt, target)
            }
            (
                "blt" | "ble" | "bgt" | "bge" | "bltu" | "bleu" | "bgtu" | "bgeu",
                [Register(rs), right @ (Register(_) | Number(_)), Number(target)],
            ) => self.branch_on(&mnemonic[1..3], mnemonic.len() == 4, *rs, right, target),
            _ => return Ok(false),
        }
        .map(|()| true)
    }

    /// `relation` is `lt`, `le`, `gt` or `ge`.
    fn branch_on(
        &mut self,
        relation: &str,
        is_unsigned: bool,
        rs: u32,
        right: &Operand,
        target: &Expression,
    ) -> Outcome {
        let (least, most) = if is_unsigned { (0, -1) } else { (i32::MIN.into(), i32::MAX.into()) };
        let with_zero = match (relation, right, self.known_operand(right)?) {
            ("gt" | "le", _, Some(number)) if number == most || (is_unsigned && rs == ZERO) => {
                return self.branch_if(relation == "le", target);
            }
            ("gt" | "le", _, Some(number)) => {
                let next = Number(Expression::number(number + 1, self.statement));
                return self.branch_on(
                    if relation == "gt" { "ge" } else { "lt" },
                    is_unsigned,
                    rs,
                    &next,
                    target,
                );
            }
            ("ge", _, Some(number)) if number == least => return self.branch_if(true, target),
            (_, Register(ZERO), _) | (_, _, Some(0)) => Some((relation, rs)),
            (_, _, Some(1)) => Some((if relation == "lt" { "le" } else { "gt" }, rs)),
            (_, &Register(rt), _) if rs == ZERO => Some((mirrored(relation), rt)),
            _ => None,
        };
        match with_zero {
            Some((relation, register)) if !is_unsigned => {
                self.branch(&format!("b{relation}z"), register, 0, target)
            }
            Some((relation @ ("lt" | "ge"), _)) => self.branch_if(relation == "ge", target),
            Some((relation, _)) => {
                let rt = if let Register(rt) = right { *rt } else { ZERO };
                self.branch(if relation == "le" { "beq" } else { "bne" }, rs, rt, target)
            }
            None => {
                let at = self.scratch()?;
                let is_negated = self.compare(relation, is_unsigned, at, rs, right)?;
                self.branch(if is_negated { "beq" } else { "bne" }, at, ZERO, target)
            }
        }
    }

    /// For a comparison that always comes out the same.
    fn branch_if(&mut self, holds: bool, target: &Expression) -> Outcome {
        if holds { self.branch("beq", ZERO, ZERO, target) } else { self.emit(0, None) }
    }
}

/// The same relation with its sides swapped.
fn mirrored(relation: &str) -> &'static str {
    match relation {
        "lt" => "gt",
        "le" => "ge",
        "gt" => "lt",
        _ => "le",
    }
}
