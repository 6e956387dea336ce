//! A priority queue of cells, for keys that mostly lie close together. Of equal keys, the latest comes first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::grid::Cell;

const BUCKETS: usize = 2048;
const END: u32 = u32::MAX;

pub struct Queue {
    /// For each key from `base` on, the latest of its entries.
    buckets: Box<[u32; BUCKETS]>,
    base: u32,
    /// No bucket before it has an entry.
    cursor: usize,
    /// Each with its cost, and the entry before it in its bucket.
    entries: Vec<(Cell, u32, u32)>,
    /// Those whose keys are beyond the buckets.
    later: BinaryHeap<Reverse<(u32, Cell, u32)>>,
}

impl Queue {
    pub fn new() -> Self {
        Self {
            buckets: Box::new([END; BUCKETS]),
            base: 0,
            cursor: BUCKETS,
            entries: Vec::new(),
            later: BinaryHeap::new(),
        }
    }

    pub fn clear(&mut self) {
        self.buckets[self.cursor..].fill(END);
        (self.base, self.cursor) = (0, BUCKETS);
        self.entries.clear();
        self.later.clear();
    }

    #[inline]
    pub fn push(&mut self, key: u32, cell: Cell, cost: u32) {
        if key < self.base {
            self.lower_base(key);
        }
        let bucket = (key - self.base) as usize;
        if bucket >= BUCKETS {
            return self.later.push(Reverse((key, cell, cost)));
        }
        let before = std::mem::replace(&mut self.buckets[bucket], self.entries.len() as u32);
        self.entries.push((cell, cost, before));
        self.cursor = self.cursor.min(bucket);
    }

    /// The cell with the lowest key, that key, and the cost that it was pushed with.
    #[inline]
    pub fn pop(&mut self) -> Option<(u32, Cell, u32)> {
        self.pop_from_buckets().or_else(|| {
            self.refill(self.later.peek()?.0.0);
            self.pop_from_buckets()
        })
    }

    #[inline]
    fn pop_from_buckets(&mut self) -> Option<(u32, Cell, u32)> {
        while *self.buckets.get(self.cursor)? == END {
            self.cursor += 1;
        }
        let (cell, cost, before) = self.entries[self.buckets[self.cursor] as usize];
        self.buckets[self.cursor] = before;
        Some((self.base + self.cursor as u32, cell, cost))
    }

    #[cold]
    fn lower_base(&mut self, key: u32) {
        while let Some(entry) = self.pop_from_buckets() {
            self.later.push(Reverse(entry));
        }
        self.refill(key.saturating_sub(BUCKETS as u32 / 2));
    }

    /// The buckets are empty.
    fn refill(&mut self, base: u32) {
        self.base = base;
        self.entries.clear();
        while let Some(&Reverse((key, cell, cost))) =
            self.later.peek().filter(|next| next.0.0 - base < BUCKETS as u32)
        {
            self.later.pop();
            self.push(key, cell, cost);
        }
    }
}
