//! What a wire may not do, and what it pays for the rest. Search and scoring share these rules.

use std::ops::Add;

use super::board::{Signal, View, Wiring};
use super::index::{Item, Kind};
use super::problem::Settings;
use super::shapes::{Axis, Run, Span};
use super::tree;

/// A length of wire, or something worth that much.
pub type Cost = i64;

/// A budget that any path fits.
pub const UNLIMITED: Cost = Cost::MAX / 4;

/// A stored segment's box starts this far before its centre line, and may not be negative.
pub const SHEET_MARGIN: i32 = 2;

/// Bends and crossings always cost a little, so that penalties of zero still give tidy wires.
const LEAST_BEND: Cost = 8;
const LEAST_CROSSING: Cost = 4;
/// Per unit of wire inside an obstacle that covers a pin.
const COVER_RATE: Cost = 8;

#[derive(Clone, Copy, Debug)]
pub struct Prices {
    pub bend: Cost,
    pub crossing: Cost,
    /// For entering a halo: more than any ordinary detour.
    pub hugging: Cost,
    /// For coming too close to another wire: more again, so that halos give way first.
    pub crowding: Cost,
}

impl Prices {
    pub fn new(settings: Settings) -> Self {
        let bend = Cost::from(settings.turn_penalty).max(LEAST_BEND);
        let crossing = Cost::from(settings.crossover_penalty).max(LEAST_CROSSING);
        let hugging = 3 * bend + 2 * crossing + 500;
        Self { bend, crossing, hugging, crowding: 2 * hugging }
    }

    /// What `item` does to a wire along `axis` at the coordinate `at`.
    pub fn effect(&self, item: &Item, axis: Axis, at: i32) -> Effect {
        let (along, across) = (item.bounds[axis], item.bounds[axis.other()]);
        let clearance = i32::from(item.clearance);
        let gap = (across.low - at).max(at - across.high);
        if gap >= clearance {
            return Effect::default();
        }
        let shortfall = Cost::from(clearance - gap);
        let squeeze = |span: Span, price: Cost| {
            let entry = price + price * shortfall / (2 * Cost::from(clearance));
            // A mild squeeze is not metered, or wires from close pins would swerve to get apart.
            let rate = 2 * shortfall / Cost::from(clearance);
            Some(Toll { span, entry, rate, is_fault: true })
        };
        let fee = |entry: Cost, rate: Cost| Some(Toll { span: along, entry, rate, is_fault: false });
        let is_parallel = along.length() > 0;
        let (wall, toll) = match item.kind {
            Kind::Obstacle if gap < 0 => (Some(along), None),
            Kind::Obstacle => (None, squeeze(along.grown(clearance), self.hugging)),
            Kind::Cover if gap <= 0 => (None, fee(0, COVER_RATE)),
            Kind::Cover => (None, fee(0, 1)),
            Kind::Wire | Kind::Stub if is_parallel => {
                let is_short = gap == 0 && item.kind == Kind::Wire;
                (is_short.then(|| along.grown(1)), squeeze(along.grown(clearance), self.crowding))
            }
            Kind::Wire | Kind::Stub if gap < 0 => (None, fee(self.crossing, 0)),
            Kind::Wire | Kind::Pin => ((gap == 0).then(|| along.grown(1)), None),
            Kind::Stub => (None, None),
            Kind::OwnWire if gap <= 0 => (Some(along), None),
            Kind::OwnWire => (None, if is_parallel { squeeze(along, self.hugging) } else { None }),
        };
        Effect { wall, toll }
    }
}

/// A wire may reach the ends of a wall, but not overlap it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Effect {
    pub wall: Option<Span>,
    pub toll: Option<Toll>,
}

/// A wire that overlaps the span pays `entry` once, and `rate` for each unit inside.
#[derive(Clone, Copy, Debug)]
pub struct Toll {
    pub span: Span,
    pub entry: Cost,
    pub rate: Cost,
    /// Whether a halo or the minimum distance is broken.
    pub is_fault: bool,
}

impl Effect {
    pub fn blocks(&self, span: Span) -> bool {
        self.wall.is_some_and(|wall| wall.overlaps(span))
    }

    pub fn toll_on(&self, span: Span) -> Option<Toll> {
        self.toll.filter(|toll| toll.span.overlaps(span))
    }

    pub fn spoils(&self, span: Span) -> bool {
        self.blocks(span) || self.toll_on(span).is_some_and(|toll| toll.is_fault)
    }
}

/// How good some wires are. Less is better, field by field.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Score {
    pub illegal: usize,
    pub missing: usize,
    pub cost: Cost,
    /// Broken clearances. They are paid for in `cost`.
    pub faults: usize,
}

impl Score {
    /// Scores a net against the view, which must not show the net itself.
    pub fn of(view: &View, signal: &Signal, wiring: &Wiring) -> Self {
        let prices = view.board.prices;
        let (bends, loose_ends) = tree::count_ends(&wiring.runs, signal);
        let cost = prices.bend * bends + prices.hugging * loose_ends;
        let mut score = Self { missing: wiring.missing.len(), cost, ..Self::default() };
        for run in &wiring.runs {
            score.cost += Cost::from(run.span.length());
            score.cost += if run.at < SHEET_MARGIN { prices.crowding } else { 0 };
            view.visit_as(signal, run.bounds(), |item| {
                let is_end_on = || run.ends().into_iter().any(|end| item.run().contains(end));
                score.illegal += usize::from(item.kind == Kind::Wire && is_end_on());
                if item.kind != Kind::Stub {
                    score.charge(prices.effect(item, run.axis, run.at), *run);
                }
            });
        }
        score
    }

    fn charge(&mut self, effect: Effect, run: Run) {
        self.illegal += usize::from(effect.blocks(run.span));
        if let Some(toll) = effect.toll_on(run.span) {
            self.cost += toll.entry + toll.rate * Cost::from(toll.span.shared(run.span));
            self.faults += usize::from(toll.is_fault);
        }
    }

    pub fn is_clean(self) -> bool {
        self.illegal + self.missing + self.faults == 0
    }

    /// Whether this is better than `other`, by more than `margin` if only the cost differs.
    pub fn beats(self, other: Self, margin: Cost) -> bool {
        (self.illegal, self.missing, self.cost + margin) < (other.illegal, other.missing, other.cost)
    }
}

impl Add for Score {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            illegal: self.illegal + other.illegal,
            missing: self.missing + other.missing,
            cost: self.cost + other.cost,
            faults: self.faults + other.faults,
        }
    }
}
