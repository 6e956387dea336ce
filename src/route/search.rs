//! A* from a tree to one terminal. Each step sweeps a line across a tile and queues the turns off it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::board::Terminal;
use super::cost::{Cost, SHEET_MARGIN, Toll, UNLIMITED};
use super::estimate::Estimate;
use super::graph::{Graph, Lane, Scope};
use super::index::{Item, Kind};
use super::shapes::{Heading, Run, Span};
use crate::geometry::{Point, Segment};

/// The most steps to spend on beating a path that is already known.
const PERSISTENCE: usize = 1200;
/// Setting up a search takes as long as this many steps.
const SETUP_WORK: usize = 20;
/// How much a line's promise may worsen before it goes back into the queue.
const STRAYING: Cost = 40;
/// The search gives up before it has more nodes than their ids can tell apart.
const NODE_BITS: u32 = 23;
const MOST_NODES: usize = 1 << (NODE_BITS - 1);
const MOST_COSTS: usize = 1 << 24;
/// The weight of the distance to the goal is in sixteenths.
const EXACT: Cost = 16;
/// Up to this weight, haste does not make a broken clearance look any cheaper.
const CAREFUL: Cost = 4 * EXACT;
const GREEDIEST: Cost = 256 * EXACT;

/// A place from which a path may start.
#[derive(Clone, Copy, Debug)]
pub struct Seed {
    pub point: Point,
    pub heading: Heading,
    pub cost: Cost,
    pub is_pin: bool,
}

#[derive(Clone, Debug)]
pub struct Path {
    pub runs: Vec<Run>,
    pub cost: Cost,
    /// Whether it breaks a clearance that its pins do not already break.
    pub is_strained: bool,
}

/// What a search ran into.
#[derive(Clone, Debug, Default)]
pub struct Outcome {
    pub path: Option<Path>,
    pub work: usize,
    /// It reached an edge of the window that a larger window would move.
    pub has_escaped: bool,
    pub has_met_own_wire: bool,
    pub is_exhausted: bool,
    pub first_obstacle: Option<Item>,
    pub first_wire: Option<Item>,
}

#[derive(Clone, Copy, Debug)]
struct Node {
    point: Point,
    heading: Heading,
    cost: Cost,
    parent: Option<u32>,
    /// The progress at which the current straight stretch began.
    origin: i32,
    is_from_pin: bool,
    is_strained: bool,
}

/// The buffers of a search, kept for the next one.
#[derive(Default)]
pub struct Workspace {
    graph: Graph,
    nodes: Vec<Node>,
    queue: BinaryHeap<Reverse<u64>>,
    tolls: Vec<Toll>,
    metered: Vec<Toll>,
}

pub struct Search<'a> {
    scope: Scope<'a>,
    space: &'a mut Workspace,
    /// With no goal, the search only looks for a way out of the window.
    estimate: Option<Estimate>,
    /// Only cheaper paths are of interest.
    bound: Cost,
    weight: Cost,
    arrival: Option<Node>,
    outcome: Outcome,
}

impl<'a> Search<'a> {
    pub fn new(scope: Scope<'a>, space: &'a mut Workspace, goal: Option<Terminal>, bound: Cost) -> Self {
        space.graph.reset(&scope);
        space.nodes.clear();
        space.queue.clear();
        let estimate = goal.map(|goal| Estimate::new(&scope, goal));
        Self { scope, space, estimate, bound, weight: EXACT, arrival: None, outcome: Outcome::default() }
    }

    pub fn seed(&mut self, Seed { point, heading, cost, is_pin }: Seed) {
        let origin = heading.progress(point);
        self.push(Node {
            point,
            heading,
            cost,
            parent: None,
            origin,
            is_from_pin: is_pin,
            is_strained: false,
        });
    }

    /// Seeds a branch at every useful point inside a run of the tree.
    pub fn seed_branches(&mut self, run: Run) {
        let window = self.scope.window;
        if !window.touches(run.bounds()) {
            return;
        }
        for heading in Heading::both(run.axis) {
            let extent = heading.orient(run.span);
            let mut progress = extent.low.max(heading.orient(window[run.axis]).low);
            let point_at = |progress: i32| run.point(heading.sign * progress);
            while progress < extent.high
                && let Some(lane) = self.space.graph.lane_ahead(&self.scope, point_at(progress), heading)
            {
                for stop in lane.stops {
                    let stop = self.space.graph.stops[stop];
                    progress = stop.progress;
                    for turn in turns(heading, run.at, stop.beside).filter(|_| extent.surrounds(progress)) {
                        self.seed(Seed { point: point_at(progress), heading: turn, cost: 0, is_pin: false });
                    }
                }
            }
        }
    }

    /// After `patience` steps, the search starts to favour progress over cost, and more so as it goes on.
    /// The points that it visits are added to `front`, if there is one.
    pub fn run(mut self, mut patience: usize, mut front: Option<&mut Vec<Point>>) -> Outcome {
        let mut steps = 0;
        while let Some(Reverse(key)) = self.space.queue.pop()
            && !self.is_over(key, steps)
        {
            if self.sweep(node_of(key)) {
                front.iter_mut().for_each(|front| front.push(self.space.nodes[node_of(key) as usize].point));
                steps += 1;
            }
            if steps == patience {
                patience += patience / 2;
                self.hurry();
            }
        }
        let path = self.arrival.map(|arrival| self.path_to(arrival));
        Outcome { path, work: SETUP_WORK + steps, is_exhausted: self.is_exhausted(), ..self.outcome }
    }

    fn is_over(&self, next_key: u64, steps: usize) -> bool {
        let is_out = self.estimate.is_none() && (self.outcome.has_escaped || self.outcome.has_met_own_wire);
        let is_settled = self.arrival.is_some() && next_key >= key_of(self.bound, u32::MAX);
        let is_good_enough = self.bound < UNLIMITED && steps >= PERSISTENCE;
        is_out || is_settled || is_good_enough || self.is_exhausted()
    }

    fn is_exhausted(&self) -> bool {
        self.space.nodes.len() > MOST_NODES || self.space.graph.costs.len() > MOST_COSTS
    }

    fn hurry(&mut self) {
        let gain = if self.weight < CAREFUL { self.weight / 2 } else { self.weight };
        self.weight = (self.weight + gain).min(GREEDIEST);
        let mut keys = std::mem::take(&mut self.space.queue).into_vec();
        for Reverse(key) in &mut keys {
            let node = &self.space.nodes[node_of(*key) as usize];
            *key = key_of(self.priority(node, self.remaining(node)), node_of(*key));
        }
        self.space.queue = keys.into();
    }

    #[inline]
    fn priority(&self, node: &Node, remaining: Cost) -> Cost {
        let strain = if node.is_strained { self.scope.view.board.prices.hugging } else { 0 };
        let distance = self.estimate.as_ref().map_or(0, |estimate| estimate.goal.at.manhattan(node.point));
        let haste =
            Cost::from(distance) * (self.weight - EXACT) + strain * (self.weight.min(CAREFUL) - EXACT);
        node.cost + remaining + haste / EXACT
    }

    #[inline]
    fn remaining(&self, node: &Node) -> Cost {
        self.estimate.as_ref().map_or(0, |estimate| estimate.remaining(node.point, node.heading))
    }

    #[inline]
    fn push(&mut self, node: Node) {
        let remaining = self.remaining(&node);
        if node.cost + remaining < self.bound {
            let id = self.space.nodes.len() as u32;
            self.space.queue.push(Reverse(key_of(self.priority(&node, remaining), id)));
            self.space.nodes.push(node);
        }
    }

    /// Returns false if a cheaper wire has been this way already.
    fn sweep(&mut self, id: u32) -> bool {
        let node = self.space.nodes[id as usize];
        let Node { point, heading, .. } = node;
        let Some(lane) = self.space.graph.lane_ahead(&self.scope, point, heading) else {
            self.outcome.has_escaped |= heading.axis.of(point) > 0;
            return false;
        };
        let (start, at) = (heading.progress(point), heading.axis.other().of(point));
        let graph = &mut self.space.graph;
        let line = graph.line(&lane, at);
        let first = graph.stops[lane.stops.clone()].partition_point(|stop| stop.progress <= start);
        // Once in a hurry, small gains are not worth sweeping a line again.
        let worthwhile = (self.weight - EXACT) * EXACT;
        let to_first = Cost::from(graph.stops[lane.stops.start + first].progress - start);
        if node.cost + to_first + worthwhile >= graph.costs[line + first] {
            return false;
        }
        let promise = node.cost + self.remaining(&node);
        let goal = self.goal_ahead(&node);
        let limit = self.survey(&node, &lane, goal);
        let mut meter = Meter { next: 0, entries: 0, is_strained: node.is_strained };
        for offset in first..lane.stops.len() {
            let stop = self.space.graph.stops[lane.stops.start + offset];
            if stop.progress > limit {
                break;
            }
            let cost = node.cost + meter.read(self.space, Span { low: start, high: stop.progress });
            let best = &mut self.space.graph.costs[line + offset];
            if cost + worthwhile >= *best || cost >= self.bound {
                break;
            }
            *best = cost;
            let point = heading.advance(point, stop.progress - start);
            let here = Node { point, cost, parent: Some(id), is_strained: meter.is_strained, ..node };
            if goal == Some(stop.progress) {
                (self.bound, self.arrival) = (cost, Some(here));
                break;
            }
            for heading in turns(heading, at, stop.beside) {
                let (cost, origin) = (cost + self.scope.view.board.prices.bend, heading.progress(point));
                self.push(Node { heading, cost, origin, is_from_pin: false, ..here });
            }
            // A line that leads away from the goal waits until it is the best hope again.
            let is_straying = cost + self.remaining(&here) > promise + STRAYING + worthwhile;
            if is_straying || offset + 1 == lane.stops.len() {
                self.push(here);
                break;
            }
        }
        true
    }

    /// The goal's progress, if the node is heading straight into it.
    fn goal_ahead(&self, node: &Node) -> Option<i32> {
        let goal = self.estimate.as_ref()?.goal;
        let is_aimed = node.heading == goal.outward.reversed()
            && node.heading.axis.other().of(goal.at - node.point) == 0
            && node.heading.progress(goal.at - node.point) > 0;
        is_aimed.then(|| node.heading.progress(goal.at))
    }

    /// Gathers the tolls ahead of the node in its lane, and returns the progress at which it is blocked.
    fn survey(&mut self, node: &Node, lane: &Lane, goal: Option<i32>) -> i32 {
        let Node { point, heading, origin, .. } = *node;
        let (start, at) = (heading.progress(point), heading.axis.other().of(point));
        let prices = self.scope.view.board.prices;
        let Workspace { graph, tolls, metered, .. } = &mut *self.space;
        tolls.clear();
        metered.clear();
        // A branch from a box of no thickness could join a wire on its other side, and so pass through it.
        let is_branch = node.parent.is_none() && !node.is_from_pin;
        let mut blocker: Option<(i32, Item)> = None;
        let is_ahead = |item: &&Item| {
            let zone = item.zone();
            zone[heading.axis.other()].surrounds(at) & (heading.orient(zone[heading.axis]).high >= start)
        };
        for item in graph.items[lane.items.clone()].iter().filter(is_ahead) {
            let effect = prices.effect(item, heading.axis, at);
            if let Some(wall) = effect.wall.map(|wall| heading.orient(wall))
                && (wall.high > origin || (is_branch && item.is_obstacle() && wall == Span::only(origin)))
                && blocker.is_none_or(|nearest| (wall.low, *item) < nearest)
            {
                blocker = Some((wall.low, *item));
            }
            let Some(toll) = effect.toll else { continue };
            let toll = Toll { span: heading.orient(toll.span), ..toll };
            let is_paid = toll.span.low < start && origin < start;
            // A wire cannot avoid a zone that its pin is in.
            let is_forced = (node.is_from_pin && toll.span.contains(origin))
                || goal.is_some_and(|goal| toll.span.contains(goal));
            if toll.span.high > origin && !is_paid && !is_forced {
                tolls.push(toll);
            }
            if toll.span.high > start && toll.rate > 0 {
                metered.push(toll);
            }
        }
        if at < SHEET_MARGIN && origin == start && !node.is_from_pin && goal.is_none() {
            tolls.push(Toll { span: Span::EVERYTHING, entry: prices.crowding, rate: 0, is_fault: true });
        }
        tolls.sort_unstable_by_key(|toll| toll.span.low);
        let Some((limit, item)) = blocker else { return i32::MAX };
        match item.kind {
            Kind::OwnWire => self.outcome.has_met_own_wire = true,
            Kind::Obstacle => self.outcome.first_obstacle = self.outcome.first_obstacle.or(Some(item)),
            _ => self.outcome.first_wire = self.outcome.first_wire.or(Some(item)),
        }
        limit
    }

    fn path_to(&self, arrival: Node) -> Path {
        let mut runs = Vec::new();
        let mut node = arrival;
        while let Some(parent) = node.parent.map(|id| self.space.nodes[id as usize]) {
            runs.extend(Run::of(Segment::new(parent.point, node.point)));
            node = parent;
        }
        Path { runs, cost: arrival.cost, is_strained: arrival.is_strained }
    }
}

/// Adds up the cost of a sweep as it goes.
struct Meter {
    next: usize,
    entries: Cost,
    is_strained: bool,
}

impl Meter {
    #[inline]
    fn read(&mut self, space: &Workspace, travelled: Span) -> Cost {
        while let Some(toll) = space.tolls.get(self.next).filter(|toll| toll.span.low < travelled.high) {
            self.entries += toll.entry;
            self.is_strained |= toll.is_fault;
            self.next += 1;
        }
        let rates =
            space.metered.iter().map(|toll| toll.rate * Cost::from(toll.span.shared(travelled).max(0)));
        Cost::from(travelled.length()) + self.entries + rates.sum::<Cost>()
    }
}

/// The turns, off a line at the coordinate `at`, that lead past the items `beside` it.
#[inline]
fn turns(heading: Heading, at: i32, beside: Span) -> impl Iterator<Item = Heading> {
    let is_useful = move |turn: &Heading| if turn.sign > 0 { beside.high > at } else { beside.low < at };
    Heading::both(heading.axis.other()).into_iter().filter(is_useful)
}

/// Packs a priority and a node into one word. Among equals the newest node, which is the deepest, wins.
fn key_of(priority: Cost, node: u32) -> u64 {
    // Seeds can have a negative cost.
    const OFFSET: Cost = 1 << 32;
    let priority = priority.saturating_add(OFFSET).clamp(0, (1 << (64 - NODE_BITS)) - 1) as u64;
    priority << NODE_BITS | u64::from(!node & ((1 << NODE_BITS) - 1))
}

fn node_of(key: u64) -> u32 {
    !(key as u32) & ((1 << NODE_BITS) - 1)
}
