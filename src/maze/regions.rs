//! Which pins can reach each other at all. It spares a search the flood that would find that out.

use rustc_hash::{FxHashMap, FxHashSet};

use super::grid::{Cell, Frame, Layer, Owner};

/// The free cells, numbered by the connected region that they lie in. Taken cells have 0.
pub struct Regions {
    whole: Frame,
    numbers: Layer<u32>,
}

impl Regions {
    pub fn of(owners: &Layer<Owner>, whole: Frame) -> Self {
        let (mut numbers, mut count, mut stack) = (Layer::new(whole, 0), 0, Vec::new());
        for start in whole.cells() {
            if owners[start] != Owner::NOBODY || numbers[start] != 0 {
                continue;
            }
            count += 1;
            numbers[start] = count;
            stack.push(start);
            while let Some(cell) = stack.pop() {
                for next in whole.neighbours(cell) {
                    if owners[next] == Owner::NOBODY && numbers[next] == 0 {
                        numbers[next] = count;
                        stack.push(next);
                    }
                }
            }
        }
        Self { whole, numbers }
    }

    /// The source, and the sinks that it can reach over free cells and the net's own pins.
    pub fn reachable(&self, pins: &[Cell]) -> Vec<Cell> {
        let mut shores: FxHashMap<u32, Vec<Cell>> = FxHashMap::default();
        for &pin in pins {
            for region in self.whole.neighbours(pin).map(|next| self.numbers[next]).filter(|&it| it != 0) {
                shores.entry(region).or_default().push(pin);
            }
        }
        let (mut left, mut stack): (FxHashSet<Cell>, _) =
            (pins[1..].iter().copied().collect(), vec![pins[0]]);
        while let Some(pin) = stack.pop() {
            for next in self.whole.neighbours(pin) {
                let across = shores.remove(&self.numbers[next]).unwrap_or_default();
                stack.extend(across.into_iter().chain([next]).filter(|other| left.remove(other)));
            }
        }
        pins.iter().copied().filter(|pin| !left.contains(pin)).collect()
    }
}
