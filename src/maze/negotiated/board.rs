//! Wires that share no cell, and the ways to better one of them among the rest.

use super::exact::shortest_tree;
use crate::maze::film::Detail;
use crate::maze::grid::{Cell, Frame, Grid, Layer, Owner};
use crate::maze::regions::Regions;
use crate::maze::solution::{Score, Tree, without_stub};
use crate::maze::wave::{Terrain, Wave};

pub struct Board<'a> {
    pub grid: &'a Grid,
    /// Obstacles and pins.
    pub fixed: Layer<Owner>,
    /// Those, and the wires.
    pub owners: Layer<Owner>,
    pub trees: Vec<Tree>,
    pub scores: Vec<Score>,
    /// The pins that each net could join if it were alone, with the source first.
    pub goals: Vec<Vec<Cell>>,
    /// The fewest cells that each net is known to need if it is alone.
    pub shortest: Vec<usize>,
    pub short_first: Vec<usize>,
    pub random: fastrand::Rng,
}

/// Every other wire is a wall.
struct Walls<'a>(&'a Layer<Owner>, usize);

impl Terrain for Walls<'_> {
    const UNIT: u32 = 1;

    fn price(&self, _: Cell, to: Cell) -> Option<u32> {
        self.0[to].admits(self.1).then_some(1)
    }
}

impl<'a> Board<'a> {
    pub fn new(grid: &'a Grid) -> Self {
        let (fixed, count) = (grid.owners(), grid.nets.len());
        let regions = Regions::of(&fixed, grid.frame());
        let goals: Vec<Vec<Cell>> = grid.nets.iter().map(|pins| regions.reachable(pins)).collect();
        let mut short_first: Vec<usize> = (0..count).collect();
        short_first.sort_by_cached_key(|&net| Frame::around(goals[net].iter().copied()).span());
        Self {
            grid,
            owners: fixed.clone(),
            fixed,
            trees: vec![Tree::new(); count],
            scores: grid.nets.iter().map(|pins| Score::of(pins, &[])).collect(),
            goals,
            shortest: vec![usize::MAX; count],
            short_first,
            random: fastrand::Rng::with_seed(1),
        }
    }

    /// Whether the net has all the pins that it could have.
    pub fn is_content(&self, net: usize) -> bool {
        self.scores[net].connected_sinks + 1 == self.goals[net].len()
    }

    /// Whether obstacles and pins alone keep it from being complete.
    pub fn is_hopeless(&self, net: usize) -> bool {
        self.goals[net].len() < self.grid.nets[net].len()
    }

    pub fn lift(&mut self, net: usize) -> Tree {
        let tree = std::mem::take(&mut self.trees[net]);
        tree.iter().for_each(|link| self.owners[link.cell] = self.fixed[link.cell]);
        self.scores[net] = Score::of(&self.grid.nets[net], &[]);
        tree
    }

    /// The net has no wire, and the tree's cells are free.
    pub fn lay(&mut self, net: usize, tree: Tree) {
        let tree = without_stub(tree, &self.grid.nets[net]);
        tree.iter().for_each(|link| self.owners[link.cell] = Owner::net(net));
        self.scores[net] = Score::of(&self.grid.nets[net], &tree);
        self.trees[net] = tree;
    }

    pub fn show(
        &self,
        nets: impl IntoIterator<Item = usize>,
        words: impl FnOnce() -> String,
        wave: &mut Wave,
    ) {
        let detail = std::mem::replace(&mut wave.film.detail, Detail::Wires);
        nets.into_iter().for_each(|net| wave.film.replace(net, &self.trees[net]));
        wave.film.say(words);
        wave.cut(Detail::Wires);
        wave.film.detail = detail;
    }

    /// Keeps those of the trees that share no cell, with the least entangled first.
    pub fn settle(&mut self, mut trees: Vec<Tree>, wave: &mut Wave) {
        let mut users = Layer::new(wave.whole, 0_u8);
        trees.iter().flatten().for_each(|link| users[link.cell] = users[link.cell].saturating_add(1));
        let mut order = self.short_first.clone();
        order.sort_by_cached_key(|&net| {
            (self.is_hopeless(net), trees[net].iter().filter(|link| users[link.cell] > 1).count())
        });
        for net in order {
            if trees[net].iter().all(|link| self.owners[link.cell].admits(net)) {
                self.lay(net, std::mem::take(&mut trees[net]));
            }
        }
        if trees.iter().any(|tree| !tree.is_empty()) {
            self.show(0..trees.len(), || "Nets that still share cells give way".to_owned(), wave);
        }
    }

    /// Where a net looks for a better way. Keeping to it makes a vain search cheap.
    fn surroundings(&self, net: usize, whole: Frame) -> Frame {
        let wire = self.trees[net].iter().map(|link| link.cell);
        let frame = Frame::around(wire.chain(self.goals[net].iter().copied()));
        frame.grown(12 + frame.span() / 8, whole)
    }

    /// Routes a net again among the others as they lie, and keeps the better wire. Returns whether that is the new one.
    pub fn improve(&mut self, net: usize, wave: &mut Wave) -> bool {
        let (frame, pins) = (self.surroundings(net, wave.whole), &self.grid.nets[net]);
        let is_content = self.is_content(net);
        let mut goal = self.goals[net].clone();
        if is_content {
            let start = self.random.usize(..goal.len());
            goal.swap(0, start);
        }
        // The net's own wire is no wall to it.
        let tree = wave.grow(net, &goal, frame, &Walls(&self.owners, net));
        self.offer(net, without_stub(tree, pins))
    }

    /// Like [`Self::improve`], with the shortest tree there is, if the net is small enough to find that.
    pub fn perfect(&mut self, net: usize, wave: &mut Wave) -> bool {
        let wire = self.trees[net].iter().map(|link| link.cell);
        let pins: Vec<Cell> = wire.filter(|&cell| self.fixed[cell] != Owner::NOBODY).collect();
        let frame = Frame::around(self.trees[net].iter().map(|link| link.cell)).grown(4, wave.whole);
        let tree = shortest_tree(&pins, frame, |cell| self.owners[cell].admits(net), &mut wave.visited);
        match tree {
            Some(tree) => self.offer(net, tree),
            None => self.improve(net, wave),
        }
    }

    fn offer(&mut self, net: usize, tree: Tree) -> bool {
        let is_better = Score::of(&self.grid.nets[net], &tree).rank() > self.scores[net].rank();
        if is_better {
            self.lift(net);
            self.lay(net, tree);
        }
        is_better
    }

    /// Connects every sink that still has a free way, however long, to its net.
    pub fn use_what_is_left(&mut self, wave: &mut Wave) {
        let mut nets: Vec<usize> = self
            .short_first
            .iter()
            .copied()
            .filter(|&net| !self.is_content(net) || self.trees[net].is_empty())
            .collect();
        if nets.is_empty() {
            return;
        }
        let regions = Regions::of(&self.owners, wave.whole);
        let in_reach = |board: &Self, net: usize| {
            let (pins, wire) = (&board.grid.nets[net], board.trees[net].iter().map(|link| link.cell));
            let own: Vec<Cell> =
                pins.iter().copied().chain(wire.filter(|&it| board.fixed[it] == Owner::NOBODY)).collect();
            let reached = regions.reachable(&own).into_iter();
            reached.filter(|&cell| board.fixed[cell] != Owner::NOBODY).collect::<Vec<Cell>>()
        };
        nets.sort_by_cached_key(|&net| in_reach(self, net).len() < self.grid.nets[net].len());
        for net in nets {
            let pins = in_reach(self, net);
            if pins.len() > self.scores[net].connected_sinks + 1 && (wave.is_wanted)() {
                let tree = wave.grow(net, &pins, wave.whole, &Walls(&self.owners, net));
                self.offer(net, tree);
            } else if self.grid.nets[net].len() == 1 {
                self.lay(net, wave.grow(net, &pins, wave.whole, &Walls(&self.owners, net)));
            }
        }
    }
}
