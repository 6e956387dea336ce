//! The operands of an instruction, and what to say when they do not fit it.

use super::expression::{Cursor, Expression};
use super::lexer::{Kind, Token};
use super::pseudo::PSEUDO_FORMS;
use super::reader::Reader;
use super::{Outcome, Place, nearest, refuse};
use crate::mips::instructions::Operand as Slot;
use crate::mips::{Instruction, REGISTER_NAMES, register_number};

pub const ZERO: u32 = 0;
pub const AT: u32 = 1;
pub const GP: u32 = 28;
pub const SP: u32 = 29;
pub const RA: u32 = 31;

/// Instructions of later processors that compilers write unless told otherwise.
const LATER: [&str; 16] = [
    "beql", "bnel", "blezl", "bgtzl", "bltzl", "bgezl", "beqzl", "bnezl", "madd", "maddu", "msub", "msubu",
    "ext", "ins", "wsbh", "rotr",
];

#[derive(Clone, Debug)]
pub enum Operand {
    Register(u32),
    Number(Expression),
    /// `offset($base)`
    Address(Expression, u32),
}

fn register(token: &Token) -> Option<u32> {
    token.word().filter(|word| word.starts_with('$')).and_then(register_number)
}

/// Compilers start labels with `$` too. Any other such word was meant as a register.
fn is_meant_as_register(token: &Token) -> bool {
    const LABELS: [&str; 7] = ["L", ".", "BB", "JTI", "CPI", "tmp", "func"];
    let name = token.word().and_then(|word| word.strip_prefix('$'));
    name.is_some_and(|name| !LABELS.iter().any(|start| name.starts_with(start)))
}

fn take_register(cursor: &mut Cursor) -> Outcome<Option<u32>> {
    let Some(token) = cursor.take_if(is_meant_as_register) else { return Ok(None) };
    if let Some(number) = register(token) {
        return Ok(Some(number));
    }
    let hint = match nearest(&token.text[1..], REGISTER_NAMES) {
        _ if token.text[1..].strip_prefix('f').is_some_and(|number| number.parse::<u8>().is_ok()) => {
            "the processors have no floating point".to_owned()
        }
        _ if matches!(&*token.text, "$hi" | "$lo") => "reach it with `mfhi` and `mflo`".to_owned(),
        Some(name) => format!("did you mean `${name}`?"),
        None => "the registers are `$0` to `$31`, or by name `$zero`, `$t0` and so on".to_owned(),
    };
    refuse(token.place, format!("there is no register `{}`", token.text), hint)
}

impl Reader<'_> {
    pub fn mnemonics<'a>() -> impl Iterator<Item = &'a str> {
        let pseudo = PSEUDO_FORMS.iter().flat_map(|(names, _)| names.iter().copied());
        Instruction::all().iter().map(|instruction| instruction.mnemonic).chain(pseudo)
    }

    pub fn is_mnemonic(keyword: &str) -> bool {
        Instruction::named(keyword).is_some()
            || PSEUDO_FORMS.iter().any(|(names, _)| names.contains(&keyword))
    }

    pub fn instruction(&mut self, mnemonic: &str, token: &Token, cursor: &mut Cursor) -> Outcome {
        if token.name().is_none() {
            let hint = match &*token.text {
                _ if token.kind == Kind::Word => {
                    "a list of values follows `.word`, and lines have no numbers"
                }
                "\u{1B}" => "it is a terminal's colour code; save the source as plain text",
                "`" => "leave out the fence that a chat or a web page puts round code",
                _ => "a comment starts with `#`",
            };
            return refuse(token.place, format!("a line cannot start with `{}`", token.text), hint);
        }
        if !Self::is_mnemonic(mnemonic) {
            return refuse(
                token.place,
                format!("there is no instruction `{}`", token.text),
                self.advice(mnemonic, cursor),
            );
        }
        if !self.is_in_code() {
            return refuse(token.place, "this instruction is among the data", "put `.text` before the code");
        }
        let mut operands = Vec::new();
        while cursor.has_more() {
            operands.push(self.operand(cursor)?);
        }
        self.last_data = None;
        if self.expand_instruction(mnemonic, &operands)? {
            return Ok(());
        }
        wrong_operands(mnemonic, &operands, token.place.through(cursor.place))
    }

    fn operand(&self, cursor: &mut Cursor) -> Outcome<Operand> {
        if let Some(number) = take_register(cursor)? {
            return Ok(Operand::Register(number));
        }
        let is_at_base = |cursor: &Cursor| matches!(cursor.rest, [open, base, ..] if open.is("(") && is_meant_as_register(base));
        let offset = if is_at_base(cursor) {
            Expression::number(0, cursor.rest[0].place)
        } else {
            cursor.expression(self)?
        };
        if !cursor.skip("(") {
            return Ok(Operand::Number(offset));
        }
        let Some(base) = take_register(cursor)? else {
            return cursor.expected("a register", "write an address as `offset($register)`");
        };
        cursor.close().map(|()| Operand::Address(offset, base))
    }

    fn advice(&self, mnemonic: &str, cursor: &Cursor) -> String {
        let mut known: Vec<&str> = self.macros.names().take(1000).collect();
        known.sort_unstable();
        known.extend(Self::mnemonics());
        let is_floating =
            [".s", ".d", ".w", "c1", "c1t", "c1f"].iter().any(|ending| mnemonic.ends_with(ending));
        let is_label = cursor
            .rest
            .first()
            .and_then(Token::word)
            .is_some_and(|next| next.starts_with('.') || Self::is_mnemonic(next));
        match nearest(mnemonic, known) {
            _ if is_floating => "the processors have no floating point".to_owned(),
            _ if mnemonic == "eret" => "return with `jr $k0`, and `rfe` in its delay slot".to_owned(),
            _ if LATER.contains(&mnemonic) => {
                "it is not in MIPS I; compile with `-march=mips1 -mfp32`".to_owned()
            }
            Some(name) if !is_label => format!("did you mean `{name}`?"),
            _ => "a label ends in `:`, and a comment starts with `#`".to_owned(),
        }
    }
}

fn wrong_operands(mnemonic: &str, operands: &[Operand], place: Place) -> Outcome {
    let spelled = |slot: &Slot| match slot {
        Slot::Rd => "$rd",
        Slot::Rs => "$rs",
        Slot::Rt => "$rt",
        Slot::Shamt | Slot::Signed | Slot::Unsigned => "NUMBER",
        Slot::Address => "OFFSET($rs)",
        Slot::BranchTarget | Slot::JumpTarget => "LABEL",
        Slot::Coprocessor => "$NUMBER",
    };
    let real = Instruction::named(mnemonic)
        .map(|real| real.operands.iter().map(spelled).collect::<Vec<_>>().join(", "));
    let pseudo = || {
        PSEUDO_FORMS.iter().find(|(names, _)| names.contains(&mnemonic)).map(|(_, form)| (*form).to_owned())
    };
    let form = format!("{mnemonic} {}", real.or_else(pseudo).unwrap_or_default());
    let bare = operands.iter().find_map(|operand| match operand {
        Operand::Number(number) => number.first_name().filter(|name| REGISTER_NAMES.contains(name)),
        _ => None,
    });
    let hint = match bare {
        Some(name) => format!("a register starts with a dollar sign: `${name}`"),
        None if matches!((mnemonic, operands), ("move", [_, Operand::Number(_)])) => {
            "`li` puts a number in a register".to_owned()
        }
        None if matches!((mnemonic, operands), ("li", [_, Operand::Register(_)])) => {
            "`move` copies a register".to_owned()
        }
        None => format!("write `{}`", form.trim_end()),
    };
    refuse(place, format!("these operands do not fit `{mnemonic}`"), hint)
}
