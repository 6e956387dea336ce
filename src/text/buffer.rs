//! A text with its cursor, its selection and its undo history. It is a rope, so its length hardly matters.

use std::ops::Range;

use ropey::Rope;

use super::{Line, Mark, Motion};

/// A moment in a buffer's life, from which [`Buffer::place_now`] can follow a place.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Stamp(usize);

/// A state to return to. Ropes share what they have in common.
#[derive(Clone, Default)]
struct State {
    text: Rope,
    anchor: usize,
    cursor: usize,
    /// The same for two states only if they have the same text.
    edition: usize,
}

/// `removed` characters at `start` became `inserted` ones.
#[derive(Clone, Copy)]
struct Splice {
    start: usize,
    removed: usize,
    inserted: usize,
}

#[derive(Default)]
pub struct Buffer {
    now: State,
    /// Each with the splice that leads from the present text to it.
    to_undo: Vec<(State, Splice)>,
    to_redo: Vec<(State, Splice)>,
    splices: Vec<Splice>,
    unmodified: usize,
    /// More of the same word joins the last step.
    is_in_word: bool,
    /// The column that moving up and down aims for.
    aim: Option<usize>,
    /// Edits do nothing.
    pub is_read_only: bool,
}

impl Buffer {
    /// Starts afresh with another text. The cursor keeps its line and column.
    pub fn load(&mut self, text: Rope) {
        let (number, column) = self.line_and_column();
        *self = Self { now: State { text, ..State::default() }, ..Self::default() };
        self.move_to(self.line(number).place_at(column), false);
    }

    /// Takes another text as one step to undo. The cursor keeps its line and column.
    pub fn replace(&mut self, text: &str) {
        let (number, column) = self.line_and_column();
        self.splice(0..self.text().len_chars(), text, false);
        self.move_to(self.line(number).place_at(column), false);
    }

    pub const fn text(&self) -> &Rope {
        &self.now.text
    }

    pub fn line_count(&self) -> usize {
        self.text().len_lines()
    }

    /// From 0. Past the end it is the last line.
    pub fn line(&self, number: usize) -> Line<'_> {
        Line::new(self.text(), number.min(self.line_count() - 1))
    }

    pub fn line_of(&self, place: usize) -> usize {
        self.text().char_to_line(place.min(self.text().len_chars()))
    }

    pub const fn cursor(&self) -> usize {
        self.now.cursor
    }

    pub fn line_and_column(&self) -> (usize, usize) {
        let number = self.line_of(self.cursor());
        (number, self.line(number).column_of(self.cursor()))
    }

    pub fn selection(&self) -> Range<usize> {
        self.now.anchor.min(self.now.cursor)..self.now.anchor.max(self.now.cursor)
    }

    pub fn selected_text(&self) -> String {
        self.text().slice(self.selection()).to_string()
    }

    pub const fn is_modified(&self) -> bool {
        self.now.edition != self.unmodified
    }

    /// No state that undo leads back to counts as unmodified either.
    pub const fn mark_as_modified(&mut self) {
        self.unmodified = usize::MAX;
    }

    pub const fn accept_as_unmodified(&mut self) {
        (self.unmodified, self.is_in_word) = (self.now.edition, false);
    }

    pub const fn stamp(&self) -> Stamp {
        Stamp(self.splices.len())
    }

    /// Where the edits since `stamp` have taken a place. Places keep their order.
    pub fn place_now(&self, place: usize, stamp: Stamp) -> usize {
        let since = self.splices.get(stamp.0..).unwrap_or_default();
        since.iter().fold(place, |place, &Splice { start, removed, inserted }| {
            if place >= start + removed { place - removed + inserted } else { place.min(start) }
        })
    }

    /// Those of `marks`, made at `stamp` and in order, that now start within `places` or at their end.
    pub fn marks_within<'a>(
        &'a self,
        marks: &'a [Mark],
        stamp: Stamp,
        places: Range<usize>,
    ) -> impl Iterator<Item = (Range<usize>, &'a Mark)> {
        let now = move |place| self.place_now(place, stamp);
        let first = marks.partition_point(|mark| now(mark.places.start) < places.start);
        let followed =
            marks[first..].iter().map(move |mark| (now(mark.places.start)..now(mark.places.end), mark));
        followed.take_while(move |(marked, _)| marked.start <= places.end)
    }

    pub fn select(&mut self, range: Range<usize>) {
        self.move_to(range.start, false);
        self.move_to(range.end, true);
    }

    pub fn move_to(&mut self, place: usize, extends: bool) {
        self.now.cursor = place.min(self.text().len_chars());
        if !extends {
            self.now.anchor = self.now.cursor;
        }
        (self.is_in_word, self.aim) = (false, None);
    }

    pub fn go(&mut self, motion: Motion, extends: bool) {
        let (selection, column) = (self.selection(), self.aim.unwrap_or_else(|| self.line_and_column().1));
        let place = match motion {
            Motion::Left if !extends && !selection.is_empty() => selection.start,
            Motion::Right if !extends && !selection.is_empty() => selection.end,
            _ => motion.from(self, column),
        };
        self.move_to(place, extends);
        self.aim = matches!(motion, Motion::Lines(_)).then_some(column);
    }

    /// Replaces the selection. Line ends become those of the text.
    pub fn insert(&mut self, text: &str) {
        let is_letter = text.chars().count() == 1 && text.chars().all(char::is_alphanumeric);
        let joins = is_letter && self.is_in_word;
        let text = text.replace("\r\n", "\n").replace('\r', "\n").replace('\n', self.line(0).ending());
        self.splice(self.selection(), &text, joins);
        self.is_in_word = is_letter;
    }

    /// Removes the selection, or else all from the cursor to where `motion` leads.
    pub fn delete(&mut self, motion: Motion) {
        let (cursor, other) = (self.cursor(), motion.from(self, 0));
        let range = Some(self.selection()).filter(|selection| !selection.is_empty());
        self.splice(range.unwrap_or(cursor.min(other)..cursor.max(other)), "", false);
    }

    /// The new line is indented like this one.
    pub fn break_line(&mut self) {
        let start = self.selection().start;
        let line = self.line(self.line_of(start));
        let indentation = self.text().slice(line.places.start..line.first_word().min(start));
        self.insert(&format!("\n{indentation}"));
    }

    /// Moves the selected lines one tab in or out. With nothing selected, moving in types a tab.
    pub fn indent(&mut self, inwards: bool) {
        let selection = self.selection();
        if inwards && selection.is_empty() {
            return self.insert("\t");
        }
        let last = self.line_of(selection.end.saturating_sub(1).max(selection.start));
        let numbers = self.line_of(selection.start)..last + 1;
        let range = self.line(numbers.start).places.start..self.text().line_to_char(numbers.end);
        let shift = |number| {
            let line = self.text().line(number).to_string();
            let spaces = line.bytes().take(Line::TAB).take_while(|&byte| byte == b' ').count();
            if inwards {
                format!("\t{line}")
            } else {
                line.strip_prefix('\t').unwrap_or(&line[spaces..]).to_owned()
            }
        };
        let shifted: String = numbers.map(shift).collect();
        let removed = range.len().saturating_sub(shifted.chars().count());
        if inwards || removed > 0 {
            self.splice(range.clone(), &shifted, false);
            let caret = selection.start.saturating_sub(removed).max(range.start);
            self.select(if selection.is_empty() { caret..caret } else { range.start..self.cursor() });
        }
    }

    /// Returns whether there was anything to undo.
    pub fn undo(&mut self) -> bool {
        self.to_undo.pop().map(|step| self.return_to(step)).map(|step| self.to_redo.push(step)).is_some()
    }

    pub fn redo(&mut self) -> bool {
        self.to_redo.pop().map(|step| self.return_to(step)).map(|step| self.to_undo.push(step)).is_some()
    }

    fn return_to(&mut self, (state, splice): (State, Splice)) -> (State, Splice) {
        self.splices.push(splice);
        (self.is_in_word, self.aim) = (false, None);
        (std::mem::replace(&mut self.now, state), splice.reversed())
    }

    fn splice(&mut self, range: Range<usize>, text: &str, joins_last: bool) {
        let splice = Splice { start: range.start, removed: range.len(), inserted: text.chars().count() };
        if splice.removed + splice.inserted == 0 || self.is_read_only {
            return;
        }
        match self.to_undo.last_mut() {
            Some((_, back)) if joins_last => back.removed += splice.inserted,
            _ => self.to_undo.push((self.now.clone(), splice.reversed())),
        }
        self.to_redo.clear();
        self.splices.push(splice);
        self.now.text.remove(range);
        self.now.text.insert(splice.start, text);
        self.now.edition = self.splices.len();
        self.move_to(splice.start + splice.inserted, false);
    }
}

impl Splice {
    const fn reversed(self) -> Self {
        Self { start: self.start, removed: self.inserted, inserted: self.removed }
    }
}
