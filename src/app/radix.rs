//! How the Registers and Memory panels write numbers.

use std::collections::BTreeMap;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::layout::Tab;
use crate::logic::Value;

/// Those that the user has chosen.
#[derive(Resource, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Radixes(pub BTreeMap<Tab, Radix>);

impl Radixes {
    pub fn of(&self, tab: Tab) -> Radix {
        self.0.get(&tab).copied().unwrap_or_default()
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Radix {
    #[default]
    Hex,
    Signed,
    Unsigned,
    Binary,
}

impl Radix {
    pub const ALL: [(Self, &str); 4] = [
        (Self::Hex, "Hex"),
        (Self::Signed, "Decimal"),
        (Self::Unsigned, "Unsigned"),
        (Self::Binary, "Binary"),
    ];

    pub fn spell(self, value: Value) -> String {
        let Some((bits, signed)) = value.bits.zip(value.signed()) else { return "x".to_owned() };
        match self {
            Self::Hex => format!("{bits:0digits$x}", digits = value.width.div_ceil(4) as usize),
            Self::Signed => signed.to_string(),
            Self::Unsigned => bits.to_string(),
            Self::Binary => format!("{bits:0digits$b}", digits = value.width as usize),
        }
    }

    /// A value and the one that is about to replace it, in as few letters more than [`Self::columns`] as can be.
    pub fn spell_change(self, old: Value, new: Value) -> String {
        let [old, new_digits] = [old, new].map(|value| {
            let digits = self.spell(value);
            digits[digits.find(|digit| digit != '0').unwrap_or(digits.len() - 1)..].to_owned()
        });
        let both = format!("{old} → {new_digits}");
        if both.chars().count() as f32 <= self.columns(new.width) { both } else { format!("→{new_digits}") }
    }

    /// The letters that the longest value takes.
    pub fn columns(self, width: u32) -> f32 {
        self.spell(Value::new(1 << width.saturating_sub(1), width)).len() as f32
    }

    /// As an expression, so that it reads back as the same value.
    pub fn to_edit(self, value: Value) -> String {
        match self {
            _ if value.bits.is_none() => String::new(),
            Self::Hex => format!("0x{}", self.spell(value)),
            Self::Binary => format!("0b{}", self.spell(value)),
            _ => self.spell(value),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_format_has_room_for_its_longest_value() {
        let spelled = Radix::ALL.map(|(radix, _)| radix.to_edit(Value::new(0xFE, 8)));
        assert_eq!(spelled, ["0xfe", "-2", "254", "0b11111110"]);
        assert_eq!(Radix::ALL.map(|(radix, _)| radix.columns(32)), [8.0, 11.0, 10.0, 32.0]);
    }

    #[test]
    fn a_change_gives_up_the_old_value_where_both_would_not_fit() {
        let change = |radix: Radix, old, new| radix.spell_change(Value::new(old, 32), Value::new(new, 32));
        assert_eq!([change(Radix::Signed, 4, 42), change(Radix::Hex, 0, 42)], ["4 → 42", "0 → 2a"]);
        assert_eq!(change(Radix::Hex, 4, 0x1001_0000), "→10010000");
    }
}
