//! What every search shares: the numbers in the cells, the best-first search, and the trace back.

use rustc_hash::FxHashSet;

use super::film::{Detail, Event, Film, Visit};
use super::grid::{Cell, Frame, Grid, Layer};
use super::queue::Queue;
use super::solution::{Link, Tree};

/// With more targets than this, aiming at the nearest costs more than it saves.
const MOST_AIMED_AT: usize = 12;

#[derive(Clone, Copy, Default)]
pub struct Label {
    /// The search that wrote it.
    search: u32,
    pub number: u32,
    /// A seed comes from itself.
    pub from: Cell,
    pub is_second: bool,
}

/// What a best-first search pays.
pub trait Terrain {
    /// The price of the cheapest step. Cells show their cost in this unit.
    const UNIT: u32;

    /// `None` if the step is barred.
    fn price(&self, from: Cell, to: Cell) -> Option<u32>;

    /// What each step that is left is taken to cost. Above the cheapest price, a search is quick but not exact.
    fn hope(&self) -> u32 {
        Self::UNIT
    }
}

pub struct Wave<'a> {
    labels: Layer<Label>,
    search: u32,
    /// By cost plus hope.
    queue: Queue,
    pub whole: Frame,
    /// The search keeps within it.
    pub frame: Frame,
    net: usize,
    pub visited: u64,
    pub film: Film,
    pub is_wanted: &'a dyn Fn() -> bool,
}

impl<'a> Wave<'a> {
    pub fn new(grid: &Grid, film: Film, is_wanted: &'a dyn Fn() -> bool) -> Self {
        let (whole, queue) = (grid.frame(), Queue::new());
        let labels = Layer::new(whole, Label::default());
        Self { labels, search: 0, queue, whole, frame: whole, net: 0, visited: 0, film, is_wanted }
    }

    /// Wipes the labels, and gives the seeds the number 0.
    pub fn begin(&mut self, net: usize, frame: Frame, seeds: &[Link]) {
        (self.search, self.net, self.frame) = (self.search + 1, net, frame);
        let frame = (frame != self.whole).then_some(frame);
        self.film.note(Detail::Searches, Event::Search { net: net as u32, frame });
        seeds.iter().for_each(|seed| self.seed(seed.cell, false));
    }

    pub fn seed(&mut self, cell: Cell, is_second: bool) {
        self.labels[cell] = Label { search: self.search, number: 0, from: cell, is_second };
    }

    pub fn label(&self, cell: Cell) -> Option<Label> {
        Some(self.labels[cell]).filter(|label| label.search == self.search)
    }

    /// Labels a cell one higher than its neighbour `from`.
    pub fn advance(&mut self, from: Cell, cell: Cell) {
        self.write(from, cell, self.labels[from].number + 1, 1);
    }

    #[inline]
    fn write(&mut self, from: Cell, cell: Cell, number: u32, unit: u32) {
        let is_second = self.labels[from].is_second;
        self.labels[cell] = Label { search: self.search, number, from, is_second };
        self.visited += 1;
        if self.film.shows(Detail::Searches) {
            self.film.note(Detail::Searches, Event::Visit(Visit { cell, number: number / unit, is_second }));
        }
    }

    pub fn cut(&mut self, detail: Detail) {
        self.film.cut(detail, self.visited);
    }

    pub fn lay(&mut self, link: Link, tree: &mut Tree) {
        tree.push(link);
        self.film.note(Detail::Searches, Event::Lay(self.net as u32, link));
        self.cut(Detail::Searches);
    }

    /// Adds the way by which the search came to a cell.
    pub fn trace(&mut self, mut cell: Cell, tree: &mut Tree) {
        self.cut(Detail::Searches);
        while self.labels[cell].from != cell {
            let parent = self.labels[cell].from;
            self.lay(Link { cell, parent }, tree);
            cell = parent;
        }
    }

    /// Grows a tree from `pins[0]`, always to the pin that is cheapest to reach, until none is left in reach.
    pub fn grow(&mut self, net: usize, pins: &[Cell], frame: Frame, terrain: &impl Terrain) -> Tree {
        let mut tree = vec![Link::root(pins[0])];
        let mut targets: FxHashSet<Cell> = pins[1..].iter().copied().collect();
        let mut seeded = 0;
        while !targets.is_empty() {
            let is_aimed = targets.len() <= MOST_AIMED_AT && terrain.hope() > 0;
            let aims: Vec<Cell> = if is_aimed { targets.iter().copied().collect() } else { Vec::new() };
            // With no aim the labels stay good, so that a net of many pins costs about one search.
            if is_aimed || seeded == 0 || pins.len() <= MOST_AIMED_AT {
                self.begin(net, frame, &[]);
                self.queue.clear();
                seeded = 0;
            }
            let Some(found) = self.best_first(&tree[seeded..], &targets, &aims, terrain) else { break };
            seeded = tree.len();
            self.trace(found, &mut tree);
            tree[seeded..].iter().for_each(|link| _ = targets.remove(&link.cell));
        }
        tree
    }

    fn best_first<T: Terrain>(
        &mut self,
        seeds: &[Link],
        targets: &FxHashSet<Cell>,
        aims: &[Cell],
        terrain: &T,
    ) -> Option<Cell> {
        let hope = |cell: Cell| aims.iter().map(|aim| aim.distance(cell)).min().unwrap_or(0) * terrain.hope();
        for seed in seeds {
            self.seed(seed.cell, false);
            self.queue.push(hope(seed.cell), seed.cell, 0);
        }
        let (mut last_total, mut step_start, start) = (0, self.visited, self.visited);
        let is_filmed = self.film.shows(Detail::Searches);
        while let Some((total, cell, cost)) = self.queue.pop() {
            if cost > self.labels[cell].number {
                continue;
            }
            if total == cost && targets.contains(&cell) {
                return Some(cell);
            }
            // A step of the film grows with the search, as a wavefront does.
            let is_due = if aims.is_empty() {
                total != last_total
            } else {
                (self.visited - step_start).pow(2) > self.visited - start
            };
            if is_filmed && is_due {
                (last_total, step_start) = (total, self.visited);
                self.cut(Detail::Searches);
            }
            for next in self.frame.neighbours(cell) {
                let known = self.label(next).map(|label| label.number);
                if known.is_some_and(|known| known <= cost) {
                    continue;
                }
                let Some(price) = terrain.price(cell, next) else { continue };
                let cost = cost.saturating_add(price);
                if known.is_none_or(|known| cost < known) {
                    self.write(cell, next, cost, T::UNIT);
                    self.queue.push(cost.saturating_add(hope(next)), next, cost);
                }
            }
        }
        self.cut(Detail::Searches);
        None
    }
}
