//! A record of what a router did, which can be shown at any step.

use rustc_hash::FxHashMap;

use super::grid::{Cell, Frame};
use super::solution::{Link, Solution, Tree};

/// Beyond this, searches are left out. Beyond twice this, all but the result is.
const MOST_EVENTS: usize = 2_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Detail {
    Nothing,
    /// A step is a whole wire.
    Wires,
    /// A step is a wavefront, or a cell of a trace back.
    Searches,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Visit {
    pub cell: Cell,
    pub number: u32,
    /// It belongs to the wave from the target.
    pub is_second: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Event {
    /// Wipes the last search's numbers.
    Search {
        net: u32,
        frame: Option<Frame>,
    },
    Wipe,
    Visit(Visit),
    Lay(u32, Link),
    Lift(u32),
    Contest(Cell),
    Caption(u32),
}

pub struct Film {
    events: Vec<Event>,
    /// For each step, the number of events and of visited cells by its end.
    steps: Vec<(usize, u64)>,
    captions: Vec<String>,
    is_on: bool,
    pub(super) detail: Detail,
}

impl Film {
    pub const fn off() -> Self {
        Self {
            events: Vec::new(),
            steps: Vec::new(),
            captions: Vec::new(),
            is_on: false,
            detail: Detail::Searches,
        }
    }

    pub fn on() -> Self {
        Self { is_on: true, ..Self::off() }
    }

    pub const fn steps(&self) -> usize {
        self.steps.len()
    }

    pub(super) fn shows(&self, detail: Detail) -> bool {
        let room = if detail == Detail::Searches { MOST_EVENTS } else { 2 * MOST_EVENTS };
        self.is_on && self.detail >= detail && self.events.len() < room
    }

    pub(super) fn note(&mut self, detail: Detail, event: Event) {
        if self.shows(detail) {
            self.events.push(event);
        }
    }

    pub(super) fn say(&mut self, words: impl FnOnce() -> String) {
        if self.shows(Detail::Wires) {
            self.events.push(Event::Caption(self.captions.len() as u32));
            self.captions.push(words());
        }
    }

    /// Ends a step, if anything has happened in it.
    pub(super) fn cut(&mut self, detail: Detail, visited: u64) {
        if self.shows(detail) && self.events.len() > self.steps.last().map_or(0, |step| step.0) {
            self.steps.push((self.events.len(), visited));
        }
    }

    pub(super) fn lift(&mut self, net: usize) {
        self.note(Detail::Wires, Event::Lift(net as u32));
    }

    /// Shows this as the net's whole wire.
    pub(super) fn replace(&mut self, net: usize, tree: &[Link]) {
        if self.shows(Detail::Wires) {
            self.put(net, tree);
        }
    }

    fn put(&mut self, net: usize, tree: &[Link]) {
        self.events.extend([Event::Wipe, Event::Lift(net as u32)]);
        self.events.extend(tree.iter().map(|&link| Event::Lay(net as u32, link)));
    }

    /// However much was left out, the last step shows the solution.
    pub(super) fn end(&mut self, solution: &Solution, caption: String, visited: u64) {
        if self.is_on {
            solution.trees.iter().enumerate().for_each(|(net, tree)| self.put(net, tree));
            self.events.push(Event::Caption(self.captions.len() as u32));
            self.captions.push(caption);
            self.steps.push((self.events.len(), visited));
        }
    }

    /// Takes a shot of this film to another step. At step 0, nothing has happened.
    pub fn seek(&self, shot: &mut Shot, step: usize) {
        let step = step.min(self.steps());
        if step < shot.step {
            *shot = Shot::default();
        }
        let after = |step: usize| step.checked_sub(1).map_or((0, 0), |last| self.steps[last]);
        for next in shot.step..step {
            shot.front = shot.visits.len();
            self.events[after(next).0..after(next + 1).0].iter().for_each(|&event| shot.apply(event, self));
        }
        (shot.step, shot.visited) = (step, after(step).1);
    }
}

/// What there is to see at one step.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Shot {
    pub step: usize,
    /// By net. It may be shorter than the list of nets, and a tree that is being traced is not yet joined.
    pub trees: Vec<Tree>,
    /// The net that is being searched for.
    pub net: usize,
    /// Of this search. A cell may come again, with a lower number.
    pub visits: Vec<Visit>,
    /// Where this step's visits start.
    pub front: usize,
    pub frame: Option<Frame>,
    /// How often nets have fought over each cell.
    pub contests: FxHashMap<Cell, u32>,
    pub caption: String,
    pub visited: u64,
}

impl Shot {
    fn apply(&mut self, event: Event, film: &Film) {
        match event {
            Event::Search { net, frame } => {
                self.apply(Event::Wipe, film);
                (self.net, self.frame) = (net as usize, frame);
            }
            Event::Wipe => {
                self.visits.clear();
                (self.front, self.frame) = (0, None);
            }
            Event::Visit(visit) => self.visits.push(visit),
            Event::Lay(net, link) => self.tree(net).push(link),
            Event::Lift(net) => self.tree(net).clear(),
            Event::Contest(cell) => *self.contests.entry(cell).or_default() += 1,
            Event::Caption(index) => self.caption.clone_from(&film.captions[index as usize]),
        }
    }

    fn tree(&mut self, net: u32) -> &mut Tree {
        self.trees.resize(self.trees.len().max(net as usize + 1), Tree::new());
        &mut self.trees[net as usize]
    }
}
