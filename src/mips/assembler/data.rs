//! The directives that list values.

use super::expression::{Cursor, Expression, Form};
use super::object::Field;
use super::reader::Reader;
use super::{Outcome, refuse};

/// The bytes in each value, if the directive is one of these.
pub fn data_size(keyword: &str) -> Option<usize> {
    match keyword {
        ".ascii" | ".asciiz" | ".asciz" | ".string" | ".byte" => Some(1),
        ".half" | ".short" | ".hword" | ".2byte" => Some(2),
        ".word" | ".long" | ".int" | ".4byte" | ".gpword" | ".float" | ".single" => Some(4),
        ".dword" | ".quad" | ".8byte" | ".double" => Some(8),
        _ => None,
    }
}

impl Reader<'_> {
    pub fn data(&mut self, keyword: &str, size: usize, cursor: &mut Cursor) -> Outcome {
        if self.aligns_data && !keyword.ends_with("byte") {
            self.align(size as u32, 0)?;
        }
        while cursor.has_more() {
            let (bits, gap) = match keyword {
                ".ascii" | ".asciiz" | ".asciz" | ".string" => {
                    self.put(&cursor.text()?)?;
                    // To GNU, texts with no comma between them are one.
                    let goes_on =
                        self.dialect.is_gnu() && cursor.rest.first().is_some_and(|next| !next.is(","));
                    self.put(if keyword == ".ascii" || goes_on { &[] } else { &[0] })?;
                    continue;
                }
                ".float" | ".single" => ((real(cursor)? as f32).to_bits().into(), None),
                ".double" => (real(cursor)?.to_bits(), None),
                ".gpword" => {
                    let gp = Expression { form: Form::Name("_gp".into()), place: cursor.place };
                    (0, Some(cursor.expression(self)?.combined("-", gp)))
                }
                _ => self.integer(size, cursor)?,
            };
            let count = if cursor.skip(":") { self.number(cursor, 1..=1 << 24)? } else { 1 };
            for _ in 0..count {
                self.spend(usize::from(gap.is_some()))?;
                self.put_number(bits, size, gap.clone().map(|value| (Field::Whole(size), value)))?;
            }
        }
        Ok(())
    }

    /// Its bits, or else what the linker is to fill in.
    fn integer(&mut self, size: usize, cursor: &mut Cursor) -> Outcome<(u64, Option<Expression>)> {
        let value = cursor.expression(self)?;
        let Ok(number) = self.constant(&value) else { return Ok((0, Some(value))) };
        let bits = 8 * size;
        if !(-1 << (bits - 1)..1 << bits).contains(&i128::from(number)) {
            let message = format!("{number} does not fit in {bits} bits, so only its low bits are kept");
            self.warn(value.place, message, "use a directive for larger values");
        }
        Ok((number as u64, None))
    }
}

/// The lexer has cut a number such as `-1.5e-3` into several tokens.
fn real(cursor: &mut Cursor) -> Outcome<f64> {
    let mut text = String::new();
    while let Some(token) =
        cursor.take_if(|token| text.is_empty() || !(token.is_spaced || token.is(",") || token.is(":")))
    {
        text += &token.text;
    }
    text.parse()
        .or_else(|_| refuse(cursor.place, format!("`{text}` is not a number"), "write one such as 1.5"))
}
