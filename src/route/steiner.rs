//! Grows the Steiner tree of one net, a terminal at a time, each joining wherever it is cheapest.

use std::hash::{BuildHasher, Hash};

use rustc_hash::FxBuildHasher;

use super::board::{Signal, Terminal, View, Wiring};
use super::connect::{Connection, Failure};
use super::cost::{Cost, UNLIMITED};
use super::monitor::Log;
use super::problem::Reason;
use super::search::Path;
use super::shapes::{Bounds, Heading, Run};
use super::tree::{self, End};
use crate::geometry::Point;

const WINDOW_MARGIN: i32 = 120;

/// A number that looks random, and is the same for the same input on every machine.
pub fn scramble(value: impl Hash) -> u64 {
    let hash = FxBuildHasher.hash_one(value);
    let mixed = (hash ^ (hash >> 31)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    mixed ^ (mixed >> 29)
}

/// One try at a net's tree.
#[derive(Clone, Copy)]
pub struct Growth<'a> {
    pub view: &'a View<'a>,
    pub signal: &'a Signal,
    /// 0 starts at the source and takes the nearest terminal next. Others vary the order and the window.
    pub variant: u64,
    pub log: &'a Log<'a>,
}

struct Sapling {
    root: Terminal,
    runs: Vec<Run>,
    islands: Vec<Run>,
    /// Each with its distance from the tree.
    waiting: Vec<(Terminal, i32)>,
    missing: Vec<(Terminal, Reason)>,
}

impl Growth<'_> {
    /// Completes `kept`, which is one piece or empty. `None` if the new wires would cost `budget` or more.
    pub fn grow(&self, kept: Vec<Run>, mut budget: Cost) -> Option<Wiring> {
        let source = self.signal.source();
        if self.signal.terminals.is_empty() {
            return Some(Wiring::partial(self.signal, Vec::new()));
        }
        let mut sapling = self.plant(kept);
        self.join_islands(&mut sapling);
        while let Some(goal) = self.next_terminal(&mut sapling) {
            let is_limited = budget < UNLIMITED;
            if is_limited && self.log.is_spent() {
                return None;
            }
            // A later branch can win back a bend each.
            let allowance = budget + self.view.board.prices.bend * Cost::from(!sapling.waiting.is_empty());
            let found = match self.log.monitor.check() {
                Ok(()) => self.connect(&sapling, goal, allowance),
                Err(_) => Err(Failure::AtTree(Reason::NotWired)),
            };
            match found {
                Ok(path) => {
                    budget -= if is_limited { path.cost } else { 0 };
                    sapling.extend(path.runs);
                }
                Err(Failure::OverBudget) => return None,
                Err(_) if is_limited => return None,
                Err(_) if goal.at == source.at || sapling.is_stranded(source) => {
                    return Self { variant: 0, ..*self }.grow(Vec::new(), budget);
                }
                Err(Failure::AtGoal(reason)) => sapling.missing.push((goal, reason)),
                Err(Failure::AtTree(reason)) => {
                    sapling.missing.push((goal, reason));
                    sapling.missing.extend(sapling.waiting.drain(..).map(|(terminal, _)| (terminal, reason)));
                }
            }
        }
        if self.signal.pinned.is_empty() {
            sapling.runs = tree::without_loops(sapling.runs, self.signal);
        }
        Some(sapling.into_wiring())
    }

    fn plant(&self, kept: Vec<Run>) -> Sapling {
        let Signal { terminals, pinned, .. } = self.signal;
        let is_on_kept = |terminal: &&Terminal| tree::runs_at(&kept, terminal.at).next().is_some();
        let root = match terminals.iter().find(is_on_kept) {
            Some(terminal) => *terminal,
            None if self.variant == 0 || !pinned.is_empty() => self.signal.source(),
            None => terminals[usize::from(self.variant as u8) % terminals.len()],
        };
        let others = terminals.iter().filter(|terminal| terminal.at != root.at && !is_on_kept(terminal));
        let waiting = others.map(|terminal| (*terminal, terminal.at.manhattan(root.at))).collect();
        let mut sapling =
            Sapling { root, runs: Vec::new(), islands: pinned.clone(), waiting, missing: Vec::new() };
        sapling.extend(kept);
        sapling
    }

    fn next_terminal(&self, sapling: &mut Sapling) -> Option<Terminal> {
        // The next branch will start at a pinned run's loose end, so it is for the terminal nearest to that.
        let ends = self.signal.pinned.iter().flat_map(|pinned| pinned.ends());
        let is_loose = |&end: &Point| {
            let mut runs = tree::runs_at(&sapling.runs, end).map(|run| sapling.runs[run]);
            runs.any(|run| {
                run.ends().contains(&end) && tree::end_at(&sapling.runs, self.signal, run, end) == End::Loose
            })
        };
        let loose: Vec<Point> = ends.filter(is_loose).collect();
        let urgency = |&position: &usize| {
            let (terminal, distance) = sapling.waiting[position];
            let distance = loose.iter().map(|end| end.manhattan(terminal.at)).min().unwrap_or(distance);
            let weight = if self.variant == 0 { 1 } else { 1 + scramble((self.variant, terminal.at)) % 8 };
            (distance as u64 * weight, terminal.at)
        };
        let next = (0..sapling.waiting.len()).min_by_key(urgency)?;
        Some(sapling.waiting.swap_remove(next).0)
    }

    /// Leads the tree to an end of each pinned run, nearest first.
    fn join_islands(&self, sapling: &mut Sapling) {
        let mut untried = sapling.islands.clone();
        while let Some(island) = untried.iter().copied().min_by_key(|island| sapling.distance_to(*island)) {
            let ends = island.ends().into_iter().zip(Heading::both(island.axis));
            let approaches = ends.filter(|(at, _)| at.x >= 0 && at.y >= 0).flat_map(|(at, onward)| {
                let [left, right] = Heading::both(island.axis.other());
                [onward, left, right].map(|outward| Terminal { at, outward, obstacle: None })
            });
            let mut approaches: Vec<Terminal> = approaches.collect();
            approaches.sort_by_key(|goal| sapling.distance_to_point(goal.outward.advance(goal.at, 1)));
            // Some approaches are shut, and a search with no limit would look far and wide for those.
            let best = [UNLIMITED - 1, UNLIMITED].into_iter().find_map(|limit| {
                approaches.iter().fold(None, |best: Option<(Cost, Vec<Run>)>, &goal| {
                    let bend = self.view.board.prices.bend * Cost::from(goal.outward.axis != island.axis);
                    let budget = best.as_ref().map_or(limit, |(cost, _)| cost - bend);
                    let path = self.connect(sapling, goal, budget).ok();
                    path.map(|path| (path.cost + bend, path.runs)).into_iter().chain(best).min()
                })
            });
            if let Some((_, runs)) = best {
                sapling.extend(runs);
            }
            untried.retain(|other| *other != island && sapling.islands.contains(other));
        }
    }

    fn connect(&self, sapling: &Sapling, goal: Terminal, budget: Cost) -> Result<Path, Failure> {
        let Self { view, signal, log, .. } = *self;
        let Sapling { root, runs, islands, .. } = sapling;
        let widening = 1 + (self.variant >> 63) as i32;
        let margin = WINDOW_MARGIN * widening + 4 * view.board.settings.halo;
        Connection { view, signal, tree: runs, root: *root, islands, goal, margin, log }.find(budget)
    }
}

impl Sapling {
    /// Adds runs, and with them the islands and terminals that they touch.
    fn extend(&mut self, mut runs: Vec<Run>) {
        let root = self.root.at;
        while let Some(position) = (self.islands.iter())
            .position(|island| island.contains(root) || runs.iter().any(|run| run.touches(*island)))
        {
            runs.push(self.islands.remove(position));
        }
        self.waiting.retain_mut(|(terminal, distance)| {
            let nearest = tree::nearest(runs.iter().map(|run| run.bounds()), terminal.at);
            *distance = nearest.map_or(*distance, |nearest| nearest.manhattan(terminal.at).min(*distance));
            *distance > 0
        });
        runs.append(&mut self.runs);
        self.runs = tree::merged(runs);
    }

    /// Whether a failure may be the fault of a root that is not the source.
    fn is_stranded(&self, source: Terminal) -> bool {
        self.runs.is_empty() && self.root.at != source.at
    }

    fn distance_to(&self, island: Run) -> i32 {
        let [first, second] = island.ends().map(|end| self.distance_to_point(end));
        first.min(second)
    }

    fn distance_to_point(&self, point: Point) -> i32 {
        let shapes = self.runs.iter().map(|run| run.bounds()).chain([Bounds::only(self.root.at)]);
        tree::nearest(shapes, point).map_or(0, |at| at.manhattan(point))
    }

    fn into_wiring(mut self) -> Wiring {
        if let Some(&(_, reason)) = self.missing.first().filter(|_| self.runs.is_empty()) {
            self.missing.push((self.root, reason));
        }
        self.missing.sort_unstable_by_key(|(terminal, _)| terminal.at);
        self.runs.append(&mut self.islands);
        Wiring { runs: tree::merged(self.runs), missing: self.missing }
    }
}
