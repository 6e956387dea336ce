//! Keys that order the terminals on one side of a channel. Questions about a net of thousands of sinks take a binary
//! search, not a look at each.

use std::ops::Range;

use super::layers::{Layers, Order};

/// A side with more terminals is kept sorted.
const FEW: usize = 12;
const RANK_BITS: u32 = 20;

/// The first key and the last. With no terminal, the first is greater.
pub type Span = (u64, u64);

#[inline]
pub fn span_of(keys: impl Iterator<Item = u64>) -> Span {
    keys.fold((u64::MAX, 0), |(first, last), key| (first.min(key), last.max(key)))
}

pub fn key_of(height: u64, rank: u32) -> u64 {
    (height + 1) << RANK_BITS | u64::from(rank).min((1 << RANK_BITS) - 1)
}

/// For each terminal.
pub fn keys(layers: &Layers, order: &Order) -> Vec<u64> {
    let positions = layers.positions(order);
    layers.terminals.iter().map(|each| key_of(positions[each.item].into(), each.rank)).collect()
}

/// A move that is being tried: the `length` keys from `from` on start at `to` instead.
#[derive(Clone, Copy, Default)]
pub struct Move {
    pub from: u64,
    pub length: u64,
    pub to: u64,
}

impl Move {
    /// Of all the terminals of an item.
    pub fn of_item(from: u64, to: u64) -> Self {
        Self { from: key_of(from, 0), length: 1 << RANK_BITS, to: key_of(to, 0) }
    }

    #[inline]
    pub fn apply(self, key: u64) -> u64 {
        let offset = key.wrapping_sub(self.from);
        if offset < self.length { self.to + offset } else { key }
    }
}

/// The terminals of each long side of a link, sorted by key. They have the side's own range.
pub struct Sorted(Vec<u32>);

impl Sorted {
    pub fn new(layers: &Layers, key: impl Fn(usize) -> u64) -> Self {
        let mut terminals: Vec<u32> = (0..layers.terminals.len() as u32).collect();
        for side in layers.links.iter().flat_map(|link| &link.sides).filter(|side| side.len() > FEW) {
            terminals[side.clone()].sort_by_key(|&terminal| key(terminal as usize));
        }
        Self(terminals)
    }

    /// Keeps a side sorted when the terminals of the item at `height` have new ranks.
    pub fn sort_item(&mut self, side: Range<usize>, key: impl Fn(usize) -> u64, height: u64) {
        if side.len() > FEW {
            let terminals = &mut self.0[side];
            let [start, end] = [height, height + 1].map(|height| {
                terminals.partition_point(|&terminal| key(terminal as usize) < key_of(height, 0))
            });
            terminals[start..end].sort_by_key(|&terminal| key(terminal as usize));
        }
    }

    /// Keeps a side sorted. `key` is still as it was before the move.
    pub fn follow(&mut self, side: Range<usize>, key: impl Fn(usize) -> u64, moved: Move) {
        if side.len() > FEW {
            let terminals = &mut self.0[side];
            let [start, end, to] = [moved.from, moved.from + moved.length, moved.to]
                .map(|limit| terminals.partition_point(|&terminal| key(terminal as usize) < limit));
            if to < start {
                terminals[to..end].rotate_right(end - start);
            } else if to > end {
                terminals[start..to].rotate_left(end - start);
            }
        }
    }
}

/// The keys as they would be after a move.
#[derive(Clone, Copy)]
pub struct Keys<'a, F> {
    pub sorted: &'a Sorted,
    /// Before the move.
    pub key: F,
    pub moved: Move,
}

impl<F: Fn(usize) -> u64> Keys<'_, F> {
    #[inline]
    pub fn of(&self, terminal: usize) -> u64 {
        self.moved.apply((self.key)(terminal))
    }

    /// A long side's terminals before those that move, those themselves, and the rest. Each run is sorted.
    fn runs(&self, side: Range<usize>) -> [&[u32]; 3] {
        let terminals = &self.sorted.0[side];
        let key = |terminal: &u32| (self.key)(*terminal as usize);
        let (before, rest) =
            terminals.split_at(terminals.partition_point(|each| key(each) < self.moved.from));
        let moving = rest.iter().take_while(|each| key(each) < self.moved.from + self.moved.length).count();
        [before, &rest[..moving], &rest[moving..]]
    }

    #[inline]
    pub fn span(&self, side: Range<usize>) -> Span {
        if side.len() > FEW { self.long_span(side) } else { span_of(side.map(|terminal| self.of(terminal))) }
    }

    #[inline(never)]
    fn long_span(&self, side: Range<usize>) -> Span {
        let ends = self.runs(side).into_iter().flat_map(|run| [run.first(), run.last()]).flatten();
        span_of(ends.map(|&terminal| self.of(terminal as usize)))
    }

    /// How many of a side's terminals are at the first key of a span, between, and at its last key.
    #[inline]
    pub fn within(&self, side: Range<usize>, (first, last): Span) -> [i32; 3] {
        if first >= last {
            return [0; 3];
        }
        if side.len() > FEW {
            return self.long_within(side, (first, last));
        }
        let mut counts = [0; 3];
        for key in side.map(|terminal| self.of(terminal)) {
            counts[0] += i32::from(key == first);
            counts[1] += i32::from(first < key && key < last);
            counts[2] += i32::from(key == last);
        }
        counts
    }

    #[inline(never)]
    fn long_within(&self, side: Range<usize>, (first, last): Span) -> [i32; 3] {
        let runs = self.runs(side);
        let before = [first, first + 1, last, last + 1].map(|limit| {
            runs.iter()
                .map(|run| run.partition_point(|&each| self.of(each as usize) < limit) as i32)
                .sum::<i32>()
        });
        std::array::from_fn(|place| before[place + 1] - before[place])
    }

    /// Whether a long side has terminals beyond both ends of a span, whatever moves.
    pub fn surrounds(&self, side: Range<usize>, (first, last): Span) -> bool {
        let staying = |&terminal: &u32| {
            Some((self.key)(terminal as usize))
                .filter(|key| key.wrapping_sub(self.moved.from) >= self.moved.length)
        };
        let terminals = &self.sorted.0[side];
        terminals.len() > FEW
            && terminals.iter().find_map(staying).is_some_and(|key| key < first)
            && terminals.iter().rev().find_map(staying).is_some_and(|key| key > last)
    }
}
