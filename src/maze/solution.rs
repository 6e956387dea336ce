//! The wires that were found, and how good they are.

use std::cmp::Reverse;
use std::fmt;
use std::iter::Sum;

use rustc_hash::FxHashSet;

use super::grid::{Cell, Grid};

/// A cell of a wire, and the neighbour that leads towards the root of its tree. The root leads to itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Link {
    pub cell: Cell,
    pub parent: Cell,
}

impl Link {
    pub const fn root(cell: Cell) -> Self {
        Self { cell, parent: cell }
    }
}

/// It holds the net's source, or is empty.
pub type Tree = Vec<Link>;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Solution {
    /// One for each net.
    pub trees: Vec<Tree>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Score {
    pub complete_nets: usize,
    pub total_nets: usize,
    pub connected_sinks: usize,
    pub total_sinks: usize,
    pub wire_cells: usize,
}

/// The pins that a tree does not hold.
pub fn missing(pins: &[Cell], tree: &[Link]) -> Vec<Cell> {
    let mut left: FxHashSet<Cell> = pins.iter().copied().collect();
    tree.iter().for_each(|link| _ = left.remove(&link.cell));
    pins.iter().copied().filter(|pin| left.contains(pin)).collect()
}

/// A source that reaches none of its sinks is no wire.
pub fn without_stub(tree: Tree, pins: &[Cell]) -> Tree {
    if tree.len() == 1 && pins.len() > 1 { Tree::new() } else { tree }
}

impl Score {
    pub fn of(pins: &[Cell], tree: &[Link]) -> Self {
        let (total_sinks, loose) = (pins.len() - 1, missing(&pins[1..], tree).len());
        Self {
            complete_nets: usize::from(loose == 0),
            total_nets: 1,
            connected_sinks: total_sinks - loose,
            total_sinks,
            wire_cells: tree.len(),
        }
    }

    pub const fn is_complete(self) -> bool {
        self.complete_nets == self.total_nets
    }

    /// Greater is better.
    pub const fn rank(self) -> (usize, usize, Reverse<usize>) {
        (self.complete_nets, self.connected_sinks, Reverse(self.wire_cells))
    }
}

impl Sum for Score {
    fn sum<I: Iterator<Item = Self>>(scores: I) -> Self {
        scores.fold(Self::default(), |sum, score| Self {
            complete_nets: sum.complete_nets + score.complete_nets,
            total_nets: sum.total_nets + score.total_nets,
            connected_sinks: sum.connected_sinks + score.connected_sinks,
            total_sinks: sum.total_sinks + score.total_sinks,
            wire_cells: sum.wire_cells + score.wire_cells,
        })
    }
}

impl fmt::Display for Score {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(
            formatter,
            "{} of {} nets complete, {} of {} sinks connected, {} wire cells",
            self.complete_nets, self.total_nets, self.connected_sinks, self.total_sinks, self.wire_cells
        )
    }
}

impl Solution {
    pub fn score(&self, grid: &Grid) -> Score {
        grid.nets.iter().zip(&self.trees).map(|(pins, tree)| Score::of(pins, tree)).sum()
    }

    /// A net to a line, with its source first.
    pub fn to_json(&self, grid: &Grid) -> String {
        let net = |(index, tree): (usize, &Tree)| {
            let mut cells: Vec<Cell> = tree.iter().map(|link| link.cell).collect();
            cells.sort_by_key(|&cell| cell != grid.nets[index][0]);
            let cells: Vec<String> = cells.iter().map(|Cell { x, y }| format!("[{x}, {y}]")).collect();
            format!("\n  {{\"index\": {index}, \"cells\": [{}]}}", cells.join(", "))
        };
        let nets: Vec<String> = self.trees.iter().enumerate().map(net).collect();
        format!("{{\"nets\": [{}\n]}}\n", nets.join(","))
    }
}
