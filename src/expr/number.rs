//! The numbers that an expression can hold.

use super::Term;
use crate::diagnostic::Diagnostic;
use crate::logic::{Builder, MAX_WIDTH, mask, parse_integer};

/// A decimal number is signed if it can be. One in hex or binary, or with a width, is a pattern of bits, and is not.
pub fn number(word: &str, logic: &mut Builder) -> Result<Term, Diagnostic> {
    let refusal = || Diagnostic::error(format!("`{word}` is not a number"));
    let Some((width, digits)) = word.split_once('\'') else {
        let number = parse_integer(word).ok_or_else(|| refusal().hint("write 10, 0xFF or 0b101"))?;
        let bits = MAX_WIDTH - number.leading_zeros();
        let width = bits.max(32).next_power_of_two();
        let decimal = !word.contains(['x', 'X', 'b', 'B']);
        return Ok(Term { wire: logic.number(number, width), signed: decimal && bits < width });
    };
    let width = width.parse().ok().filter(|width| (1..=MAX_WIDTH).contains(width));
    let width = width.ok_or_else(|| refusal().hint(format!("give a width from 1 to {MAX_WIDTH}")))?;
    let malformed = || refusal().hint("write 4'd9, 8'hFF, 3'b101 or 4'bx");
    let digits = digits.replace('_', "").to_ascii_lowercase();
    let (radix, digits) = match digits.split_at_checked(1) {
        Some(("b", digits)) => (2, digits),
        Some(("o", digits)) => (8, digits),
        Some(("d", digits)) => (10, digits),
        Some(("h", digits)) => (16, digits),
        _ => return Err(malformed()),
    };
    if !digits.is_empty() && digits.bytes().all(|digit| digit == b'x') {
        return Ok(Term::unsigned(logic.unknown(width)));
    }
    let number = u128::from_str_radix(digits, radix).map_err(|_| malformed())?;
    if number > mask(width) {
        let problem = Diagnostic::error(format!("`{word}` does not fit in {width} bits"));
        return Err(problem.hint(format!("it needs {}", MAX_WIDTH - number.leading_zeros())));
    }
    Ok(Term::unsigned(logic.number(number, width)))
}
