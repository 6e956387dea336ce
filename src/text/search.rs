//! Finds a string, a stretch of the text at a time so that no frame waits. The case of A to Z does not count.

use std::ops::Range;

use ropey::Rope;

/// In characters.
const STRETCH: usize = 1 << 20;

pub struct Search {
    query: String,
    /// A match that is still to be found starts here or later, or before here when going backwards.
    place: usize,
    is_backwards: bool,
    passed: usize,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Searched {
    Found(Range<usize>),
    Nowhere,
    Unfinished,
}

impl Search {
    /// It goes on round the end of the text.
    pub fn new(query: &str, place: usize, is_backwards: bool) -> Self {
        Self { query: query.to_ascii_lowercase(), place, is_backwards, passed: 0 }
    }

    pub fn advance(&mut self, text: &Rope) -> Searched {
        let (end, length) = (text.len_chars(), self.query.chars().count());
        if length == 0 || self.passed >= end {
            return Searched::Nowhere;
        }
        let starts = if self.is_backwards {
            let last = if self.place == 0 { end } else { self.place.min(end) };
            last.saturating_sub(STRETCH)..last
        } else {
            let first = if self.place >= end { 0 } else { self.place };
            first..end.min(first + STRETCH)
        };
        let mut stretch = String::from(text.slice(starts.start..end.min(starts.end + length - 1)));
        stretch.make_ascii_lowercase();
        let found = if self.is_backwards { stretch.rfind(&self.query) } else { stretch.find(&self.query) };
        self.place = if self.is_backwards { starts.start } else { starts.end };
        self.passed += starts.len();
        let start = found.map(|offset| starts.start + stretch[..offset].chars().count());
        start.map_or(Searched::Unfinished, |start| Searched::Found(start..start + length))
    }
}

/// All matches within a short stretch.
pub fn matches_in(text: &Rope, places: Range<usize>, query: &str) -> Vec<Range<usize>> {
    if query.is_empty() {
        return Vec::new();
    }
    let stretch = String::from(text.slice(places.clone())).to_ascii_lowercase();
    let query = query.to_ascii_lowercase();
    let starts = stretch.match_indices(&query).map(|(at, _)| places.start + stretch[..at].chars().count());
    starts.map(|start| start..start + query.chars().count()).collect()
}
