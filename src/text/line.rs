//! One line of a text, laid out in columns.

use std::ops::Range;

use ropey::Rope;

/// Further into a line than this a tab is one column wide, so that a file on one line is no slower.
const HEAD: usize = 1024;

pub struct Line<'a> {
    text: &'a Rope,
    /// Without the line end.
    pub places: Range<usize>,
}

impl<'a> Line<'a> {
    pub const TAB: usize = 4;

    pub(super) fn new(text: &'a Rope, number: usize) -> Self {
        let (start, next) = (text.line_to_char(number), text.line_to_char(number + 1));
        let is_break = |&place: &usize| matches!(text.char(place), '\r' | '\n');
        Self { text, places: start..next - (start..next).rev().take_while(is_break).count() }
    }

    /// The last line has none, and gives the usual one.
    pub fn ending(&self) -> &'static str {
        match [0, 1].map(|offset| self.text.get_char(self.places.end + offset)) {
            [Some('\r'), Some('\n')] => "\r\n",
            [Some('\r'), _] => "\r",
            _ => "\n",
        }
    }

    /// Where the indentation ends.
    pub fn first_word(&self) -> usize {
        let letters = self.text.slice(self.places.clone()).chars();
        self.places.start + letters.take_while(|letter| matches!(letter, ' ' | '\t')).count()
    }

    /// The column at which each character of the head ends.
    fn ends(&self) -> impl Iterator<Item = usize> {
        self.text.slice(self.places.clone()).chars().take(HEAD).scan(0, |column, letter| {
            *column += if letter == '\t' { Self::TAB - *column % Self::TAB } else { 1 };
            Some(*column)
        })
    }

    pub fn column_of(&self, place: usize) -> usize {
        let count = place.clamp(self.places.start, self.places.end) - self.places.start;
        self.ends().take(count).last().unwrap_or(0) + count.saturating_sub(HEAD)
    }

    /// The last place that is not to the right of `column`.
    pub fn place_at(&self, column: usize) -> usize {
        let passed =
            self.ends().take_while(|&end| end <= column).fold((0, 0), |(count, _), end| (count + 1, end));
        let beyond = if passed.0 == HEAD { column - passed.1 } else { 0 };
        (self.places.start + passed.0 + beyond).min(self.places.end)
    }

    /// What to highlight in order to show `columns`: the whole line, or of a long one a stretch round them.
    pub fn around(&self, columns: Range<usize>) -> Range<usize> {
        if self.places.len() <= HEAD {
            return self.places.clone();
        }
        self.place_at(columns.start.saturating_sub(HEAD))..self.place_at(columns.end + 1)
    }

    /// The characters of `places`, each with its column.
    pub fn cells(&self, places: Range<usize>) -> impl Iterator<Item = (char, usize)> {
        let (first, head_end) = (self.column_of(places.start), self.places.start + HEAD);
        self.text.slice(places.clone()).chars().zip(places).scan(first, move |next, (letter, place)| {
            let column = *next;
            *next += if letter == '\t' && place < head_end { Self::TAB - column % Self::TAB } else { 1 };
            Some((letter, column))
        })
    }
}
