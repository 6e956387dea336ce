//! What a case expects of a run that has ended, and how to say what differs.

use super::fields::{Checked, Field, Table};
use super::marks::{Failure, Verdict, shortened};
use super::state::{Block, State, check_expression, evaluate};
use crate::logic::{Size, known};
use crate::sim::Rig;

/// How much of a text is quoted, and how much of that comes before a difference.
const QUOTED: usize = 40;
const QUOTED_BEFORE: usize = 20;

/// Which white space in the output matters.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Spaces {
    Exact,
    /// Not that at the end of a line or of the output.
    Trimmed,
    /// Only that there is some between two words.
    Words,
}

impl Spaces {
    pub const CHOICES: [(&str, Self); 3] =
        [("exact", Self::Exact), ("trimmed", Self::Trimmed), ("words", Self::Words)];

    fn normalise(self, text: &str) -> String {
        match self {
            Self::Exact => text.to_owned(),
            Self::Trimmed => text.trim_end().lines().map(str::trim_end).collect::<Vec<_>>().join("\n"),
            Self::Words => text.split_whitespace().collect::<Vec<_>>().join(" "),
        }
    }
}

pub struct Expected {
    state: State,
    pub output: Option<String>,
    pieces: Vec<String>,
    spaces: Spaces,
    exit_code: Option<i32>,
    conditions: Vec<String>,
}

fn wrong(reason: String) -> Result<(), Failure> {
    Err(Verdict::Wrong.because(reason))
}

/// Small numbers are counts, and large ones are addresses or patterns.
fn spelled(value: Option<u32>) -> String {
    match value.map(|bits| bits as i32) {
        None => "unknown".to_owned(),
        Some(number @ -0xFFFF..=0xFFFF) => number.to_string(),
        Some(number) => format!("{number} ({number:#010x})"),
    }
}

/// Both texts from shortly before their first difference.
fn contrast(found: &str, wanted: &str) -> String {
    let same = found.chars().zip(wanted.chars()).take_while(|(one, other)| one == other).count();
    let skipped = same.saturating_sub(QUOTED_BEFORE);
    let [found, wanted] = [found, wanted].map(|text| {
        let rest = text.char_indices().nth(skipped).map_or("", |(start, _)| &text[start..]);
        format!("{}{:?}", if skipped > 0 { "…" } else { "" }, shortened(rest, QUOTED))
    });
    format!("{found}, not {wanted}")
}

impl Expected {
    pub const KEYS: [&str; 6] = ["registers", "memory", "output", "output_has", "exit_code", "holds"];

    pub fn read(table: &Table, spaces: Spaces, rig: &mut Rig) -> Checked<Self> {
        let items = |key| table.get(key).into_iter().flat_map(|field| field.items());
        let state = State::read(table, true, rig)?;
        let conditions = items("holds").map(|field| {
            check_expression(field.text()?, rig).map_err(|problem| field.locate(problem, false))?;
            field.text().map(str::to_owned)
        });
        let exit_code = table.get("exit_code").map(|field| field.integer(i32::MIN.into()..=i32::MAX.into()));
        let text = |field: Field| field.text().map(|text| spaces.normalise(text));
        Ok(Self {
            state,
            output: table.get("output").map(text).transpose()?,
            pieces: items("output_has").map(text).collect::<Checked<_>>()?,
            spaces,
            exit_code: exit_code.transpose()?.map(|code| code as i32),
            conditions: conditions.collect::<Checked<_>>()?,
        })
    }

    /// The first difference is the reason.
    pub fn check(&self, exit_code: i32, rig: &mut Rig) -> Result<(), Failure> {
        for (name, number) in &self.state.registers {
            let (found, wanted) = (evaluate(name, rig)?, Some(number.value(rig)?));
            if found != wanted {
                return wrong(format!("{name} is {}, not {}", spelled(found), spelled(wanted)));
            }
        }
        self.state.memory.iter().try_for_each(|block| check_block(block, rig))?;
        self.check_output(&String::from_utf8_lossy(rig.simulator().console().output()))?;
        if let Some(wanted) = self.exit_code.filter(|&wanted| wanted != exit_code) {
            return wrong(format!("the exit code is {exit_code}, not {wanted}"));
        }
        for condition in &self.conditions {
            if evaluate(condition, rig)?.unwrap_or(0) == 0 {
                return wrong(format!("`{condition}` does not hold"));
            }
        }
        Ok(())
    }

    fn check_output(&self, output: &str) -> Result<(), Failure> {
        let output = self.spaces.normalise(output);
        if let Some(wanted) = self.output.as_ref().filter(|&wanted| *wanted != output) {
            return wrong(format!("the output is {}", contrast(&output, wanted)));
        }
        let mut rest = &output[..];
        for piece in &self.pieces {
            let Some(start) = find_whole(rest, piece) else {
                let order = if find_whole(&output, piece).is_some() { " in its place" } else { "" };
                return wrong(format!("the output lacks {:?}{order}", shortened(piece, QUOTED)));
            };
            rest = &rest[start + piece.len()..];
        }
        Ok(())
    }
}

/// A number is not found inside another: `5` is in neither `15` nor `-5`.
fn find_whole(text: &str, piece: &str) -> Option<usize> {
    let is_digit = |letter: char| letter.is_ascii_digit();
    text.match_indices(piece).map(|(start, _)| start).find(|&start| {
        let (before, after) = (&text[..start], &text[start + piece.len()..]);
        let is_continued =
            piece.starts_with(is_digit) && (before.ends_with(is_digit) || before.ends_with('-'));
        !(is_continued || (piece.ends_with(is_digit) && after.starts_with(is_digit)))
    })
}

fn check_block(block: &Block, rig: &mut Rig) -> Result<(), Failure> {
    let load = |rig: &Rig, address, is_signed| {
        rig.simulator().memory().load(address, block.size, is_signed).ok().and_then(known)
    };
    let addresses: Vec<u32> = block.addresses(rig)?.collect();
    let wanted = block.values.iter().map(|number| number.value(rig)).collect::<Result<Vec<_>, _>>()?;
    let mask = u32::MAX >> (32 - 8 * block.size as u32);
    let differs = |&index: &usize| load(rig, addresses[index], false) != Some(wanted[index] & mask);
    let Some(index) = (0..wanted.len()).find(differs) else { return Ok(()) };
    let found = load(rig, addresses[index], (wanted[index] as i32) < 0);
    let place = match index * block.size as usize {
        0 => block.address.clone(),
        offset => format!("{} + {offset}", block.address),
    };
    if found.is_none() && !(block.is_text && index > 0) {
        return wrong(format!("there is no value at {place} ({:#010x})", addresses[index]));
    }
    if block.is_text {
        let text = |bytes: &mut dyn Iterator<Item = u32>| {
            let bytes: Vec<u8> = bytes.take_while(|&byte| byte != 0).map(|byte| byte as u8).collect();
            String::from_utf8_lossy(&bytes).into_owned()
        };
        let mut bytes =
            (addresses[0]..=u32::MAX).take(index + QUOTED + 1).map_while(|at| load(rig, at, false));
        let texts = contrast(&text(&mut bytes), &text(&mut wanted.into_iter()));
        return wrong(format!("the text at {} is {texts}", block.address));
    }
    let unit = match block.size {
        Size::Byte => "byte",
        Size::Half => "half",
        Size::Word => "word",
    };
    wrong(format!("the {unit} at {place} is {}, not {}", spelled(found), spelled(Some(wanted[index]))))
}
