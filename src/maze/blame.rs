//! Says what keeps a net from being complete.

use std::fmt;

use super::grid::{Cell, Grid, Layer, Owner};
use super::regions::Regions;
use super::solution::{Solution, missing};
use super::wave::{Terrain, Wave};

/// Once the searches have visited this many cells, they take the straightest way and not the clearest.
const MOST_CAREFUL_WORK: u64 = 3_000_000;
/// In steps.
const CROSSING_PRICE: u32 = 1000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Blame {
    pub net: usize,
    /// The sinks that are not connected.
    pub loose: Vec<Cell>,
    /// Those of them that obstacles and pins cut off, whatever the wires do.
    pub walled_in: Vec<Cell>,
    /// Without these nets' wires, the others could be reached.
    pub blockers: Vec<usize>,
}

struct Crossings<'a> {
    net: usize,
    fixed: &'a Layer<Owner>,
    wired: &'a Layer<Owner>,
    is_hasty: bool,
}

impl Terrain for Crossings<'_> {
    const UNIT: u32 = 1;

    fn price(&self, from: Cell, to: Cell) -> Option<u32> {
        let crosses = !self.wired[to].admits(self.net) && self.wired[to] != self.wired[from];
        let toll = if self.is_hasty { 2 } else { CROSSING_PRICE };
        self.fixed[to].admits(self.net).then_some(1 + toll * u32::from(crosses))
    }

    fn hope(&self) -> u32 {
        if self.is_hasty { 4 } else { 1 }
    }
}

pub fn find(grid: &Grid, solution: &Solution, wave: &mut Wave) -> Vec<Blame> {
    if solution.score(grid).is_complete() {
        return Vec::new();
    }
    let fixed = grid.owners();
    let (regions, mut wired, start) = (Regions::of(&fixed, wave.whole), fixed.clone(), wave.visited);
    for (net, tree) in solution.trees.iter().enumerate() {
        tree.iter().for_each(|link| wired[link.cell] = Owner::net(net));
    }
    let blame = |(net, pins): (usize, &Vec<Cell>)| {
        let loose = missing(&pins[1..], &solution.trees[net]);
        if loose.is_empty() || !(wave.is_wanted)() {
            return None;
        }
        let is_hasty = wave.visited - start > MOST_CAREFUL_WORK;
        let terrain = Crossings { net, fixed: &fixed, wired: &wired, is_hasty };

        let tree = wave.grow(net, &regions.reachable(pins), wave.whole, &terrain);
        let mut blockers: Vec<usize> =
            tree.iter().filter_map(|link| wired[link.cell].as_net()).filter(|&other| other != net).collect();
        blockers.sort_unstable();
        blockers.dedup();
        Some(Blame { net, walled_in: missing(&loose, &tree), loose, blockers })
    };
    grid.nets.iter().enumerate().filter_map(blame).collect()
}

/// As in `1, 2 and 3`, and cut short if there are many.
fn listed<T: fmt::Display>(items: &[T]) -> String {
    const MOST: usize = 8;
    let mut words: Vec<String> = items.iter().take(MOST).map(T::to_string).collect();
    if items.len() > MOST {
        words.push(format!("{} more", items.len() - MOST));
    }
    let last = words.pop().unwrap_or_default();
    if words.is_empty() { last } else { format!("{} and {last}", words.join(", ")) }
}

impl fmt::Display for Blame {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let plural = if self.blockers.len() == 1 { "" } else { "s" };
        let blocked =
            (!self.blockers.is_empty()).then(|| format!("blocked by net{plural} {}", listed(&self.blockers)));
        let walled = (!self.walled_in.is_empty())
            .then(|| format!("cut off from {} by obstacles and pins", listed(&self.walled_in)));
        let causes: Vec<String> = blocked.into_iter().chain(walled).collect();
        write!(formatter, "Net {} is {}", self.net, causes.join(", and "))
    }
}
