//! Joins one terminal to a tree, in a window that grows on failure, or says why it cannot be done.

use std::cell::RefCell;

use super::board::{Signal, Terminal, View};
use super::cost::{Cost, SHEET_MARGIN, UNLIMITED};
use super::graph::{Detail, Scope};
use super::index::Kind;
use super::monitor::{Log, Step};
use super::problem::{COORDINATE_LIMIT, Reason, Settings};
use super::search::{Outcome, Path, Search, Seed, Workspace};
use super::shapes::{Axis, Bounds, Heading, Run, Span};
use super::tree::{self, End};
use crate::geometry::Point;

const WINDOW_GROWTH: i32 = 4;

thread_local! {
    static WORKSPACE: RefCell<Workspace> = RefCell::default();
}

#[derive(Clone, Copy, Debug)]
pub enum Failure {
    /// No path is cheap enough to be of interest.
    OverBudget,
    /// The terminal cannot be reached.
    AtGoal(Reason),
    /// The tree cannot be left, so no other terminal can be reached either.
    AtTree(Reason),
}

/// One terminal to be joined to a tree.
pub struct Connection<'a> {
    pub view: &'a View<'a>,
    pub signal: &'a Signal,
    /// The wires so far. While there are none, the tree is just `root`.
    pub tree: &'a [Run],
    pub root: Terminal,
    /// Pinned runs that are not joined to the tree yet.
    pub islands: &'a [Run],
    pub goal: Terminal,
    /// How far the first window reaches beyond the two ends.
    pub margin: i32,
    pub log: &'a Log<'a>,
}

impl Connection<'_> {
    /// The best path that costs less than `budget`.
    pub fn find(&self, budget: Cost) -> Result<Path, Failure> {
        if let Some(reason) = self.occupant(self.goal.at) {
            return Err(Failure::AtGoal(reason));
        }
        if let Some(reason) = self.occupant(self.root.at).filter(|_| self.tree.is_empty()) {
            return Err(Failure::AtTree(reason));
        }
        let mut best = self.search(self.margin, Detail::Roomy, budget).path;
        if best.is_none() {
            if budget < UNLIMITED {
                return Err(Failure::OverBudget);
            }
            self.check_open(self.margin)?;
        }
        for (margin, detail) in [(self.margin, Detail::Tight), (self.margin * WINDOW_GROWTH, Detail::Roomy)] {
            if best.as_ref().is_none_or(|path| path.is_strained && !self.log.is_spent()) {
                let bound = best.as_ref().map_or(budget, |path| path.cost);
                best = self.search(margin, detail, bound).path.or(best);
            }
        }
        best.map_or_else(|| self.find_anywhere(), Ok)
    }

    fn find_anywhere(&self) -> Result<Path, Failure> {
        let mut margin = self.margin;
        loop {
            margin = margin.saturating_mul(WINDOW_GROWTH).min(COORDINATE_LIMIT);
            self.check_open(margin)?;
            let outcome = self.search(margin, Detail::Tight, UNLIMITED);
            if let Some(path) = outcome.path {
                return Ok(path);
            }
            if !outcome.has_escaped || outcome.is_exhausted || margin == COORDINATE_LIMIT {
                return Err(Failure::AtGoal(self.blame(self.root, margin, &outcome)));
            }
        }
    }

    /// Fails if either end is shut in. That is quick to see from the inside, and slow from the outside.
    fn check_open(&self, margin: i32) -> Result<(), Failure> {
        let shut_in = |terminal: Terminal, other: Point| {
            let window = self.window(self.surroundings(terminal), margin, Detail::Tight);
            let outcome = self.flood(terminal, other, window, Detail::Tight);
            is_shut_in(&outcome).then(|| self.blame(terminal, margin, &outcome))
        };
        if let Some(reason) = shut_in(self.goal, self.root.at) {
            return Err(Failure::AtGoal(reason));
        }
        let root_fault = self.tree.is_empty().then(|| shut_in(self.root, self.goal.at)).flatten();
        root_fault.map_or(Ok(()), |reason| Err(Failure::AtGoal(reason)))
    }

    /// Names an obstacle if obstacles alone shut the terminal in, and otherwise a net.
    fn blame(&self, terminal: Terminal, margin: i32, outcome: &Outcome) -> Reason {
        let window = self.window(self.surroundings(terminal), margin, Detail::Tight);
        let other = if terminal == self.goal { self.root.at } else { self.goal.at };
        let unwired = self.flood(terminal, other, window, Detail::ObstaclesOnly);
        match (outcome.first_wire, unwired.first_obstacle.or(outcome.first_obstacle)) {
            (Some(wire), _) if !is_shut_in(&unwired) => Reason::BlockedBy(wire.owner()),
            (_, Some(obstacle)) => Reason::WalledIn(obstacle.owner()),
            _ => Reason::OutOfBounds,
        }
    }

    /// Why another net's wire is on this point, if one is.
    fn occupant(&self, point: Point) -> Option<Reason> {
        let mut owners = Vec::new();
        self.view.visit(Bounds::only(point), |item| {
            if item.kind == Kind::Wire && item.run().contains(point) {
                owners.push(item.owner());
            }
        });
        let owner = owners.into_iter().min()?;
        let is_shared = self.view.board.signal(owner).is_some_and(|signal| signal.has_pin_at(point));
        Some(if is_shared { Reason::SharedPin(owner) } else { Reason::BlockedBy(owner) })
    }

    /// A terminal with its obstacle, which a wire may have to go round.
    fn surroundings(&self, terminal: Terminal) -> Bounds {
        let point = Bounds::only(terminal.at);
        let obstacle = terminal.obstacle.and_then(|id| self.view.board.obstacle(id));
        obstacle.map_or(point, |obstacle| obstacle.zone().union(point))
    }

    fn window(&self, core: Bounds, margin: i32, detail: Detail) -> Bounds {
        let wanted = core.grown(margin);
        Bounds::from_fn(|axis| {
            let nearest_pin = axis.of(self.goal.at).min(axis.of(self.root.at));
            let edge = if detail == Detail::Roomy { nearest_pin.clamp(0, SHEET_MARGIN) } else { 0 };
            let sheet = Span { low: edge, high: COORDINATE_LIMIT };
            Span { low: sheet.nearest(wanted[axis].low), high: sheet.nearest(wanted[axis].high) }
        })
    }

    fn landmarks(&self) -> [Point; 4] {
        let halo = self.view.board.settings.halo;
        let stub_end = |terminal: Terminal| terminal.outward.advance(terminal.at, halo);
        [self.goal.at, stub_end(self.goal), self.root.at, stub_end(self.root)]
    }

    /// The area round a terminal, if there is no room to turn in front of it.
    fn cramped_area(&self, terminal: Terminal) -> Option<Bounds> {
        let Settings { halo, min_distance, .. } = self.view.board.settings;
        let stub = Bounds::between(terminal.at, terminal.outward.advance(terminal.at, halo));
        let mut is_cramped = false;
        self.view.visit(stub, |item| {
            let is_own = item.is_obstacle() && Some(item.owner()) == terminal.obstacle;
            is_cramped |= !is_own && item.zone().overlaps(stub);
        });
        is_cramped.then(|| stub.grown(2 * (halo + min_distance)))
    }

    fn search(&self, margin: i32, detail: Detail, bound: Cost) -> Outcome {
        let nearest = tree::nearest(self.tree.iter().map(|run| run.bounds()), self.goal.at);
        let start = nearest.map_or_else(|| self.surroundings(self.root), Bounds::only);
        let window = self.window(start.union(self.surroundings(self.goal)), margin, detail);
        let (own, landmarks) = (self.own_runs(window), self.landmarks());
        let landmarks = &landmarks[..if self.tree.is_empty() { 4 } else { 2 }];
        let ends = [Some(self.goal), self.tree.is_empty().then_some(self.root)];
        let cramped =
            &ends.into_iter().flatten().filter_map(|end| self.cramped_area(end)).collect::<Vec<_>>();
        let scope =
            Scope { view: self.view, signal: self.signal, own: &own, window, landmarks, cramped, detail };
        WORKSPACE.with_borrow_mut(|space| {
            let mut search = Search::new(scope, space, Some(self.goal), bound);
            if self.tree.is_empty() {
                search.seed(pin_seed(self.root));
            }
            for &run in self.tree.iter().filter(|run| run.bounds().touches(window)) {
                search.seed_branches(run);
                let seeds = self.end_seeds(run).filter(|seed| window.touches(Bounds::only(seed.point)));
                seeds.for_each(|seed| search.seed(seed));
            }
            let is_recording = self.log.monitor.is_recording();
            let mut front = Vec::new();
            let outcome = search.run(self.log.patience(), is_recording.then_some(&mut front));
            self.log.spend(outcome.work);
            if is_recording {
                let step = Step::Searched { net: self.signal.id, window: window.rect(), front };
                self.log.steps.borrow_mut().push(step);
            }
            outcome
        })
    }

    /// Looks for a way from `terminal` out of the window, to the tree, or to the point `other`.
    fn flood(&self, terminal: Terminal, other: Point, window: Bounds, detail: Detail) -> Outcome {
        let mut own = self.own_runs(window);
        own.push(Run { axis: Axis::X, at: other.y, span: Span::only(other.x) });
        let landmarks = &self.landmarks();
        let scope = Scope {
            view: self.view,
            signal: self.signal,
            own: &own,
            window,
            landmarks,
            cramped: &[],
            detail,
        };
        WORKSPACE.with_borrow_mut(|space| {
            let mut search = Search::new(scope, space, None, UNLIMITED);
            search.seed(pin_seed(terminal));
            let outcome = search.run(self.log.patience(), None);
            self.log.spend(outcome.work);
            outcome
        })
    }

    fn own_runs(&self, window: Bounds) -> Vec<Run> {
        let area = window.grown(self.view.board.settings.min_distance);
        self.tree.iter().chain(self.islands).copied().filter(|run| run.bounds().touches(area)).collect()
    }

    /// The ways to carry on from the ends of a run.
    fn end_seeds(&self, run: Run) -> impl Iterator<Item = Seed> {
        let prices = self.view.board.prices;
        run.ends().into_iter().zip(Heading::both(run.axis)).flat_map(move |(point, onward)| {
            let seed = |heading, cost| Some(Seed { point, heading, cost, is_pin: false });
            let [left, right] = Heading::both(run.axis.other());
            let seeds = match tree::end_at(self.tree, self.signal, run, point) {
                End::Pin => [None; 3],
                // Running on past a bend makes it a junction.
                End::Bend => [seed(onward, -prices.bend), None, None],
                End::Junction => [seed(onward, 0), None, None],
                End::Loose => {
                    let turning = prices.bend - prices.hugging;
                    [seed(onward, -prices.hugging), seed(left, turning), seed(right, turning)]
                }
            };
            seeds.into_iter().flatten()
        })
    }
}

fn pin_seed(terminal: Terminal) -> Seed {
    Seed { point: terminal.at, heading: terminal.outward, cost: 0, is_pin: true }
}

fn is_shut_in(outcome: &Outcome) -> bool {
    !outcome.has_escaped && !outcome.has_met_own_wire && !outcome.is_exhausted
}
