//! A signal's value, and where in the value array it lives.

use std::fmt;

use super::{Slot, Word, X};

/// The widest signal, in bits.
pub const MAX_WIDTH: u32 = 128;
pub(super) const MAX_LIMBS: usize = (MAX_WIDTH / 32) as usize;

/// `width` ones.
pub fn mask(width: u32) -> u128 {
    u128::MAX.checked_shr(MAX_WIDTH - width.min(MAX_WIDTH)).unwrap_or(0)
}

/// A decimal, `0x` or `0b` number with an optional sign, in two's complement.
pub fn parse_integer(text: &str) -> Option<u128> {
    let text = text.trim().replace('_', "").to_ascii_lowercase();
    let digits = text.strip_prefix(['-', '+']).unwrap_or(&text);
    let (digits, radix) = match digits.split_at_checked(2) {
        Some(("0x", digits)) => (digits, 16),
        Some(("0b", digits)) => (digits, 2),
        _ => (digits, 10),
    };
    let magnitude = u128::from_str_radix(digits, radix).ok().filter(|_| !digits.starts_with('+'))?;
    Some(if text.starts_with('-') { magnitude.wrapping_neg() } else { magnitude })
}

/// A value of some width, or the invalid value `x`. It displays as in a trace: unpadded hex.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Value {
    pub bits: Option<u128>,
    pub width: u32,
}

impl Value {
    pub fn new(bits: u128, width: u32) -> Self {
        Self { bits: Some(bits & mask(width)), width }
    }

    pub fn of_word(word: Word, width: u32) -> Self {
        Self { bits: super::known(word).map(u128::from), width }
    }

    /// The low 32 bits.
    pub fn low(self) -> Option<u32> {
        self.bits.map(|bits| bits as u32)
    }

    /// Known, and not zero.
    pub fn is_true(self) -> bool {
        self.bits.is_some_and(|bits| bits != 0)
    }

    /// Read as two's complement.
    pub fn signed(self) -> Option<i128> {
        let spare = MAX_WIDTH - self.width.clamp(1, MAX_WIDTH);
        self.bits.map(|bits| (bits << spare) as i128 >> spare)
    }

    pub(super) fn limb(self, index: usize) -> Word {
        self.bits.map_or(X, |bits| Word::from((bits >> (32 * index)) as u32))
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.bits {
            Some(bits) => write!(f, "{bits:x}"),
            None => f.write_str("x"),
        }
    }
}

/// A signal's place in the value array: one slot for each 32 bits, lowest first. Bits past its width
/// are zero, and either all of its slots are `x` or none is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Wire {
    pub(super) slots: [Slot; MAX_LIMBS],
    pub(super) width: u32,
}

impl Wire {
    pub(super) fn from_limbs(width: u32, mut slot_of: impl FnMut(usize) -> Slot) -> Self {
        let limbs = width.div_ceil(32) as usize;
        Self { slots: std::array::from_fn(|limb| if limb < limbs { slot_of(limb) } else { 0 }), width }
    }

    pub fn width(self) -> u32 {
        self.width
    }

    pub(super) fn slot(self) -> Slot {
        self.slots[0]
    }

    pub(super) fn limbs(&self) -> &[Slot] {
        &self.slots[..self.width.div_ceil(32) as usize]
    }

    /// Its low 32 bits.
    #[inline]
    pub fn word(self, values: &[Word]) -> Word {
        values[self.slot() as usize]
    }

    /// Of a wire of 128 bits, lowest first.
    pub fn words(self) -> [Self; MAX_LIMBS] {
        self.slots.map(|slot| Self::from_limbs(32, |_| slot))
    }

    pub fn read(self, values: &[Word]) -> Value {
        let bits = self.limbs().iter().rev().try_fold(0, |high: u128, &slot| {
            super::known(values[slot as usize]).map(|limb| high << 32 | u128::from(limb))
        });
        Value { bits, width: self.width }
    }

    pub fn write(self, values: &mut [Word], bits: Option<u128>) {
        let value = Value { bits: bits.map(|bits| bits & mask(self.width)), width: self.width };
        for (limb, &slot) in self.limbs().iter().enumerate() {
            values[slot as usize] = value.limb(limb);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_decimal_hex_or_binary_with_a_sign() {
        let parsed = ["10", " 0X1f ", "0b1_01", "-1", "010"].map(parse_integer);
        assert_eq!(parsed, [10, 31, 5, u128::MAX, 10].map(Some));
        assert_eq!(["", "0x", "1.5", "--1", "-+1", "ö"].map(parse_integer), [None; 6]);
    }
}
