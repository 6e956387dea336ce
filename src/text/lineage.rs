//! Which line of a changed text each old line has become.

use std::collections::VecDeque;

use ropey::{Rope, RopeSlice};
use rustc_hash::FxHashMap;

pub struct Lineage {
    /// The number of lines at the start that are as they were.
    head: usize,
    /// For each old line from there to the lines at the end that are as they were.
    middle: Vec<Option<usize>>,
    /// The new number of the first of those.
    tail: usize,
}

impl Lineage {
    pub fn between(old: &Rope, new: &Rope) -> Self {
        let [old, new] = [old, new].map(|text| text.lines().collect::<Vec<_>>());
        let head = old.iter().zip(&new).take_while(|(old, new)| old == new).count();
        let (old, new) = (&old[head..], &new[head..]);
        let same = old.iter().rev().zip(new.iter().rev()).take_while(|(old, new)| old == new).count();
        let (old, new) = (&old[..old.len() - same], &new[..new.len() - same]);

        let words = |line: &RopeSlice<'_>| line.chars().filter(|letter| !letter.is_whitespace()).collect();
        let mut places: FxHashMap<String, VecDeque<usize>> = FxHashMap::default();
        (0..).zip(new).for_each(|(index, line)| places.entry(words(line)).or_default().push_back(index));
        let mut middle: Vec<_> = old.iter().map(|line| places.get_mut(&words(line))?.pop_front()).collect();
        // A line that was typed in follows the same line as before. Many that differ are another text.
        let mut is_taken = vec![false; new.len()];
        middle.iter().flatten().for_each(|&index| is_taken[index] = true);
        let is_akin = old.len() <= 2 || 2 * middle.iter().flatten().count() >= old.len();
        let mut next = 0;
        for place in middle.iter_mut().filter(|_| is_akin) {
            if place.is_none() && is_taken.get(next) == Some(&false) {
                (*place, is_taken[next]) = (Some(next), true);
            }
            next = place.map_or(next, |place| place + 1);
        }
        Self { head, middle, tail: head + new.len() }
    }

    /// `None` for a line that is gone.
    pub fn line_now(&self, line: usize) -> Option<usize> {
        let Some(index) = line.checked_sub(self.head) else { return Some(line) };
        match self.middle.get(index) {
            Some(place) => place.map(|place| self.head + place),
            None => Some(self.tail + index - self.middle.len()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_are_followed_through_typing_moving_and_deleting() {
        let old = Rope::from("a\nb\nc\nd\n");
        for (new, expected) in [
            ("a\nbee\nc\nd\n", [Some(0), Some(1), Some(2), Some(3)]),
            ("new\n\na\nb\nc\nd\n", [Some(2), Some(3), Some(4), Some(5)]),
            ("a\nc\nd\n", [Some(0), None, Some(1), Some(2)]),
            ("a\n\tb\n\tc\n\td\n", [Some(0), Some(1), Some(2), Some(3)]),
            ("new\na\nbee\nd\nc\n", [Some(1), Some(2), Some(4), Some(3)]),
            ("w\nx\ny\nz\n", [None; 4]),
        ] {
            let lineage = Lineage::between(&old, &new.into());
            assert_eq!([0, 1, 2, 3].map(|line| lineage.line_now(line)), expected, "{new:?}");
        }
    }
}
