//! Registers and memory as a case gives them, to be set before a run or expected after it.

use std::sync::Arc;

use toml::de::DeValue;

use super::fields::{Checked, Field, Table};
use super::marks::{Failure, Verdict};
use crate::diagnostic::{Diagnostic, nearest, suggest};
use crate::logic::{AccessError, Size, parse_integer};
use crate::mips::{Program, REGISTER_NAMES, register_number};
use crate::sim::Rig;

const SIZES: [(&str, Size); 3] = [("bytes", Size::Byte), ("halves", Size::Half), ("words", Size::Word)];

pub enum Number {
    Known(u32),
    /// A label, or any other expression.
    Expression(String),
}

/// Values that lie side by side in memory.
pub struct Block {
    pub address: String,
    pub size: Size,
    pub values: Vec<Number>,
    /// The values are the bytes of a text, and its closing zero.
    pub is_text: bool,
}

#[derive(Default)]
pub struct State {
    /// By names such as `$t0`.
    pub registers: Vec<(String, Number)>,
    pub memory: Vec<Block>,
}

fn is_label(text: &str) -> bool {
    text.starts_with(|first: char| first.is_alphabetic() || first == '_')
        && text.chars().all(|letter| letter.is_alphanumeric() || "_.$".contains(letter))
}

/// Finds what is wrong with an expression whichever labels a program has.
pub fn check_expression(text: &str, rig: &mut Rig) -> Checked {
    if is_label(text) {
        return Ok(());
    }
    let words = text.split(|letter: char| !letter.is_alphanumeric() && !"_.".contains(letter));
    let labels = [(0, words.map(str::to_owned).collect())].into();
    rig.load(Arc::new(Program { labels, ..Program::default() }), &[]);
    rig.evaluate(text).map(drop)
}

pub fn missing_label(name: &str, program: &Program) -> Failure {
    let near = nearest(name, program.labels.values().flatten().map(String::as_str));
    let near = near.map(|near| format!(", only `{near}`")).unwrap_or_default();
    Verdict::BadLabel.because(format!("has no label `{name}`{near}"))
}

/// `None` if the value is `x`.
pub fn evaluate(text: &str, rig: &mut Rig) -> Result<Option<u32>, Failure> {
    let program = rig.simulator().program().cloned().unwrap_or_default();
    if is_label(text) {
        return program.address_of(text).map(Some).ok_or_else(|| missing_label(text, &program));
    }
    rig.evaluate(text).map_err(|Diagnostic { span, message, .. }| {
        match span.and_then(|span| text.get(span.start()..span.end())) {
            Some(name) if is_label(name) && program.address_of(name).is_none() => {
                missing_label(name, &program)
            }
            _ => Verdict::BadLabel.because(format!("in `{text}`, {message}")),
        }
    })
}

fn known_value(text: &str, rig: &mut Rig) -> Result<u32, Failure> {
    evaluate(text, rig)?.ok_or_else(|| Verdict::Wrong.because(format!("`{text}` has no value")))
}

impl Number {
    fn read(field: Field, size: Size, rig: &mut Rig) -> Checked<Self> {
        let bits = 8 * size as u32;
        match field.value {
            DeValue::String(text) => match check_expression(text.trim(), rig) {
                Ok(()) => Ok(Self::Expression(text.trim().to_owned())),
                Err(problem) => Err(field.locate(problem, false)),
            },
            DeValue::Integer(_) => Ok(Self::Known(field.integer(-1 << (bits - 1)..=(1 << bits) - 1)? as u32)),
            _ => Err(field.mismatch("a whole number or a label", "42` or `\"array + 4\"")),
        }
    }

    pub fn value(&self, rig: &mut Rig) -> Result<u32, Failure> {
        match self {
            Self::Known(number) => Ok(*number),
            Self::Expression(text) => known_value(text, rig),
        }
    }
}

impl Block {
    fn read(field: Field, rig: &mut Rig) -> Checked<Self> {
        let address = field.key.trim().to_owned();
        check_expression(&address, rig).map_err(|problem| field.locate(problem, true))?;
        let (size, values) = match field.value {
            DeValue::String(text) => {
                let values = text.bytes().chain([0]).map(|byte| Number::Known(byte.into())).collect();
                return Ok(Self { address, size: Size::Byte, values, is_text: true });
            }
            DeValue::Table(table) => {
                let table = Table::new(table).with_keys(&SIZES.map(|(key, _)| key), &[])?;
                let sized = SIZES.iter().find_map(|&(key, size)| Some((size, table.get(key)?)));
                sized.filter(|_| table.0.len() == 1).ok_or_else(|| {
                    field.error("an address takes values of one size", "write it like `{ bytes = [1, 2] }`")
                })?
            }
            _ => (Size::Word, field),
        };
        match parse_integer(&address) {
            Some(number) if number > u32::MAX.into() => {
                return Err(field.key_error("this is no address", "give one from 0 to 0xFFFFFFFF"));
            }
            Some(number) if number % size as u128 != 0 => {
                let message = format!("this address is not a multiple of {}", size as u32);
                return Err(field.key_error(message, "give bytes, as in `{ bytes = [1, 2] }`"));
            }
            _ => {}
        }
        let values = values.items().into_iter().map(|item| Number::read(item, size, rig));
        Ok(Self { address, size, values: values.collect::<Checked<_>>()?, is_text: false })
    }

    /// The address of each value.
    pub fn addresses(&self, rig: &mut Rig) -> Result<impl Iterator<Item = u32> + use<>, Failure> {
        let (start, step) = (known_value(&self.address, rig)?, self.size as u32);
        if start % step != 0 {
            let reason = format!("`{}` is {start:#x}, which is not a multiple of {step}", self.address);
            return Err(Verdict::BadLabel.because(reason));
        }
        Ok((0..self.values.len() as u32).map(move |index| start.wrapping_add(index * step)))
    }
}

impl State {
    /// Takes `registers` and `memory` from the table. `rig` has the case's design.
    pub fn read(table: &Table, is_expected: bool, rig: &mut Rig) -> Checked<Self> {
        let fields = |key, example| table.get(key).map(|field| field.table(example)).transpose();
        let mut state = Self::default();
        for field in fields("registers", "{ a0 = 5 }")?.unwrap_or_default().0 {
            let name = register_name(field, is_expected, rig)?;
            if state.registers.iter().any(|(earlier, _)| *earlier == name) {
                return Err(field.key_error(format!("`{name}` is given twice"), "remove one of them"));
            }
            state.registers.push((name, Number::read(field, Size::Word, rig)?));
        }
        for field in fields("memory", "{ array = [1, 2, 3] }")?.unwrap_or_default().0 {
            state.memory.push(Block::read(field, rig)?);
        }
        Ok(state)
    }

    pub fn set(&self, rig: &mut Rig) -> Result<(), Failure> {
        for (name, number) in &self.registers {
            let value = number.value(rig)?;
            rig.set_register(register_number(name).unwrap_or(0), value);
        }
        for block in &self.memory {
            for (address, number) in block.addresses(rig)?.zip(&block.values) {
                let value = number.value(rig)?;
                let is_full = rig.set_memory(address, block.size, value) == Err(AccessError::Full);
                if is_full {
                    return Err(Verdict::Fault.because(format!("leaves no room for `{}`", block.address)));
                }
            }
        }
        Ok(())
    }
}

fn register_name(field: Field, is_expected: bool, rig: &mut Rig) -> Checked<String> {
    let given = field.key.trim().trim_start_matches('$').to_ascii_lowercase();
    let is_special = rig.simulator().special_registers().any(|(name, _)| name == given);
    let name = match register_number(&given) {
        Some(number) if number > 0 || is_expected => format!("${}", REGISTER_NAMES[number as usize]),
        None if is_special && is_expected => format!("${given}"),
        None if !is_special => {
            let message = format!("there is no register `{}`", field.key);
            return Err(field.key_error(message, suggest(&given, REGISTER_NAMES)));
        }
        _ => return Err(field.key_error(format!("`${given}` cannot be set"), "set those from `$1` to `$31`")),
    };
    rig.evaluate(&name).map(|_| name).map_err(|problem| field.locate(problem, true))
}
