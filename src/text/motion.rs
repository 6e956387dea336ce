//! The ways in which keys move a cursor.

use std::ops::Range;

use super::Buffer;

#[derive(Clone, Copy, Debug)]
pub enum Motion {
    Left,
    Right,
    WordLeft,
    WordRight,
    /// Down by so many, or up if negative.
    Lines(isize),
    /// To the first word, and from there to the very start.
    LineStart,
    LineEnd,
    Start,
    End,
}

fn is_in_word(letter: &char) -> bool {
    letter.is_alphanumeric() || *letter == '_'
}

/// How many characters a jump passes: any blanks, and then a word or a run of signs.
fn stride(letters: impl Iterator<Item = char> + Clone) -> usize {
    let blanks = letters.clone().take_while(|letter| letter.is_whitespace()).count();
    let mut rest = letters.skip(blanks).peekable();
    let kind = rest.peek().map(is_in_word);
    blanks + rest.take_while(|letter| !letter.is_whitespace() && Some(is_in_word(letter)) == kind).count()
}

impl Motion {
    /// Where it leads from the cursor. Moving up or down aims for `column`.
    pub(super) fn from(self, buffer: &Buffer, column: usize) -> usize {
        let (text, cursor) = (buffer.text(), buffer.cursor());
        let number = buffer.line_of(cursor);
        let line = buffer.line(number);
        match self {
            // A line end may be two characters.
            Self::Left if cursor == line.places.start && number > 0 => buffer.line(number - 1).places.end,
            Self::Left => cursor.saturating_sub(1),
            Self::Right if cursor >= line.places.end => text.line_to_char(number + 1),
            Self::Right => cursor + 1,
            Self::WordLeft => cursor - stride(text.chars_at(cursor).reversed()),
            Self::WordRight => cursor + stride(text.chars_at(cursor)),
            Self::Lines(count) => match number.checked_add_signed(count) {
                None => 0,
                Some(number) if number >= buffer.line_count() => text.len_chars(),
                Some(number) => buffer.line(number).place_at(column),
            },
            Self::LineStart if cursor == line.first_word() => line.places.start,
            Self::LineStart => line.first_word(),
            Self::LineEnd => line.places.end,
            Self::Start => 0,
            Self::End => text.len_chars(),
        }
    }
}

impl Buffer {
    pub fn word_at(&self, place: usize) -> Range<usize> {
        let after = self.text().chars_at(place);
        place - after.clone().reversed().take_while(is_in_word).count()
            ..place + after.take_while(is_in_word).count()
    }
}
