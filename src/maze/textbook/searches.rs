//! The ways to join a net's pins, with every other net's wire as a wall.

use rustc_hash::FxHashSet;

use crate::maze::film::Detail;
use crate::maze::grid::{Cell, Frame, Layer, Owner};
use crate::maze::method::Algorithm;
use crate::maze::solution::{Link, Tree};
use crate::maze::wave::{Terrain, Wave};

/// The grid as one net sees it.
pub struct Field<'a> {
    pub owners: &'a Layer<Owner>,
    pub net: usize,
}

impl Terrain for Field<'_> {
    const UNIT: u32 = 1;

    fn price(&self, _: Cell, to: Cell) -> Option<u32> {
        self.is_free(to).then_some(1)
    }
}

/// A cell weighs one less than it has free neighbours, so a wire keeps to walls and leaves open space whole.
struct Weights<'a>(&'a Field<'a>, Frame);

impl Terrain for Weights<'_> {
    const UNIT: u32 = 1;

    fn price(&self, _: Cell, to: Cell) -> Option<u32> {
        let Self(field, whole) = self;
        let free = || whole.neighbours(to).filter(|&next| field.is_free(next)).count() as u32;
        field.is_free(to).then(|| free().saturating_sub(1))
    }

    fn hope(&self) -> u32 {
        0
    }
}

impl Field<'_> {
    fn is_free(&self, cell: Cell) -> bool {
        self.owners[cell].admits(self.net)
    }

    fn is_new(&self, cell: Cell, wave: &Wave) -> bool {
        self.is_free(cell) && wave.label(cell).is_none()
    }

    /// A Steiner tree from `pins[0]`: each search starts from all the wire that there is so far.
    pub fn grow(&self, algorithm: Algorithm, pins: &[Cell], frame: Frame, wave: &mut Wave) -> Tree {
        match algorithm {
            Algorithm::AStar => return wave.grow(self.net, pins, frame, self),
            Algorithm::Weighted => return wave.grow(self.net, pins, frame, &Weights(self, wave.whole)),
            _ => {}
        }
        let (mut tree, mut measured) = (vec![Link::root(pins[0])], 0);
        // Each with its distance from the tree.
        let mut targets: Vec<(u32, Cell)> = pins[1..].iter().map(|&pin| (u32::MAX, pin)).collect();
        while (wave.is_wanted)() {
            for (distance, pin) in &mut targets {
                *distance =
                    tree[measured..].iter().map(|link| link.cell.distance(*pin)).fold(*distance, u32::min);
            }
            measured = tree.len();
            targets.retain(|target| target.0 > 0);
            let Some(&(_, nearest)) = targets.iter().min() else { break };
            wave.begin(self.net, frame, &tree);
            match algorithm {
                Algorithm::DoubleFanOut => self.double_fan_out(nearest, &mut tree, wave),
                Algorithm::Soukup => self.soukup(nearest, &mut tree, wave),
                _ => self.lee(&targets.iter().map(|target| target.1).collect(), &mut tree, wave),
            }
            if tree.len() == measured {
                // Lee's wave has looked for them all.
                targets.retain(|target| target.1 != nearest && algorithm != Algorithm::Lee);
            }
        }
        tree
    }

    /// The next wavefront.
    fn spread(&self, front: &[Cell], wave: &mut Wave) -> Vec<Cell> {
        let mut next_front = Vec::with_capacity(front.len() + 4);
        for &cell in front {
            for next in wave.frame.neighbours(cell) {
                if self.is_new(next, wave) {
                    wave.advance(cell, next);
                    next_front.push(next);
                }
            }
        }
        wave.cut(Detail::Searches);
        next_front
    }

    fn lee(&self, targets: &FxHashSet<Cell>, tree: &mut Tree, wave: &mut Wave) {
        let mut front = cells(tree);
        while !front.is_empty() {
            front = self.spread(&front, wave);
            if let Some(&found) = front.iter().find(|&&cell| self.is_pin(cell) && targets.contains(&cell)) {
                return wave.trace(found, tree);
            }
        }
    }

    fn is_pin(&self, cell: Cell) -> bool {
        self.owners[cell] != Owner::NOBODY
    }

    /// Every sink gets its shortest way, at the price of more wire than a tree needs.
    pub fn each_sink_to_source(&self, pins: &[Cell], wave: &mut Wave) -> Tree {
        let (mut tree, mut front, mut left) = (vec![Link::root(pins[0])], vec![pins[0]], pins.len() - 1);
        wave.begin(self.net, wave.whole, &tree);
        while left > 0 && !front.is_empty() {
            front = self.spread(&front, wave);
            left -= front.iter().filter(|&&cell| self.is_pin(cell)).count();
        }
        for &sink in &pins[1..] {
            if wave.label(sink).is_some() {
                let start = tree.len();
                wave.trace(sink, &mut tree);
                // A later trace that meets this one has nothing to add.
                tree[start..].iter().for_each(|link| wave.seed(link.cell, false));
            }
        }
        tree
    }

    fn double_fan_out(&self, target: Cell, tree: &mut Tree, wave: &mut Wave) {
        wave.seed(target, true);
        let mut fronts = [cells(tree), vec![target]];
        for side in [0, 1].into_iter().cycle() {
            let is_theirs = |cell: &Cell| wave.label(*cell).is_some_and(|it| it.is_second == (side == 0));
            let meeting = |&cell: &Cell| Some((cell, wave.frame.neighbours(cell).find(is_theirs)?));
            if let Some((ours, theirs)) = fronts[side].iter().find_map(meeting) {
                let (mut parent, mut cell) = if side == 0 { (ours, theirs) } else { (theirs, ours) };
                wave.trace(parent, tree);
                while cell != parent {
                    wave.lay(Link { cell, parent }, tree);
                    (parent, cell) = (cell, wave.label(cell).map_or(cell, |label| label.from));
                }
                return;
            }
            fronts[side] = self.spread(&fronts[side], wave);
            if fronts[side].is_empty() {
                return;
            }
        }
    }

    fn soukup(&self, target: Cell, tree: &mut Tree, wave: &mut Wave) {
        let (mut front, mut bubble, frame) = (cells(tree), Vec::new(), wave.frame);
        while !front.is_empty() {
            front.sort_by_key(|cell| std::cmp::Reverse(cell.distance(target)));
            while let Some(mut cell) = front.pop() {
                let leads_on = |from: Cell, to: Cell, wave: &Wave| {
                    frame.holds(to) && to.distance(target) < from.distance(target) && self.is_new(to, wave)
                };
                let Some(mut next) = frame.neighbours(cell).find(|&next| leads_on(cell, next, wave)) else {
                    bubble.push(cell);
                    continue;
                };
                front.push(cell);
                while leads_on(cell, next, wave) {
                    wave.advance(cell, next);
                    wave.cut(Detail::Searches);
                    front.push(next);
                    (cell, next) = (next, next.beyond(cell));
                }
                if cell == target {
                    return wave.trace(target, tree);
                }
                // Only the tip goes on depth first. The rest of the line waits for the wave.
                let tip = front.pop();
                bubble.append(&mut front);
                front.extend(tip);
            }
            front = self.spread(&std::mem::take(&mut bubble), wave);
            if wave.label(target).is_some() {
                return wave.trace(target, tree);
            }
        }
    }
}

fn cells(tree: &[Link]) -> Vec<Cell> {
    tree.iter().map(|link| link.cell).collect()
}
