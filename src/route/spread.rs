//! Slides runs sideways until parallel wires are evenly spaced and clear of obstacles.
//!
//! A run never passes anything, so order, bends and crossings stay as the search left them.

use rayon::prelude::*;

use super::board::{Signal, View, Wiring};
use super::cost::SHEET_MARGIN;
use super::index::{Item, Kind};
use super::problem::{COORDINATE_LIMIT, NetId};
use super::shapes::{Axis, Bounds, Run, Span};
use super::tree;

/// Positions are solved in fractions of a unit, or rounding would leave a channel lopsided.
type Fine = i64;
const UNIT: Fine = 64;
/// How far a run looks to each side. It moves under half as far, so it cannot meet a run that it did not see.
const SIGHT: i32 = 200;
const LONGEST_MOVE: i32 = 88;
/// Room beyond the clearance that is worth a longer wire. It leaves space for an arrowhead.
const LEAST_COMFORT: i32 = 6;
const MOST_SWEEPS: usize = 400;
/// With fewer runs than this, one thread is quicker.
const RUNS_PER_TASK: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spacing {
    Even,
    /// In whole tracks, so that no room is wasted for the wires still to come.
    OnTracks,
}

/// The nearest position to one side that a run may take, by three standards.
#[derive(Clone, Copy, Debug)]
struct Limit {
    legal: Fine,
    /// Keeps the distance between wires, but only a part of the halos.
    squeezed: Fine,
    clear: Fine,
}

impl Limit {
    /// Limits are measured towards the run, so that the greater one is always the tighter.
    fn tighten(&mut self, edge: Fine, legal: i32, squeezed: i32, clear: i32) {
        self.legal = self.legal.max(edge + fine(legal));
        self.squeezed = self.squeezed.max(edge + fine(squeezed));
        self.clear = self.clear.max(edge + fine(clear));
    }
}

/// A run that is free to move.
struct Slider {
    /// Positions in the caller's nets and in that net's runs.
    slot: usize,
    position: usize,
    net: NetId,
    run: Run,
}

/// What holds a slider in place.
struct Surroundings {
    /// From the fixed things below it, and negated from those above it.
    limits: [Limit; 2],
    neighbours: Vec<usize>,
    /// Positive if moving up shortens the net.
    pull: i32,
}

/// Spreads the runs along `axis` of some nets, which the view must show. Returns the nets that moved.
pub fn spread(
    view: &View,
    nets: &[(&Signal, &Wiring)],
    axis: Axis,
    spacing: Spacing,
) -> Vec<(NetId, Wiring)> {
    let mut sliders = Vec::new();
    for (slot, (signal, wiring)) in nets.iter().enumerate() {
        for (position, &run) in wiring.runs.iter().enumerate().filter(|(_, run)| run.axis == axis) {
            let is_pinned = signal.pinned.iter().any(|pinned| pinned.touches(run));
            if !is_pinned && tree::pins_on(signal, run).next().is_none() {
                sliders.push(Slider { slot, position, net: signal.id, run });
            }
        }
    }
    sliders.sort_by_key(|slider| slider.run);
    let survey = |slider: &Slider| survey(view, &sliders, slider, &nets[slider.slot].1.runs);
    let surroundings: Vec<Surroundings> = if sliders.len() > RUNS_PER_TASK {
        sliders.par_iter().with_min_len(RUNS_PER_TASK).map(survey).collect()
    } else {
        sliders.iter().map(survey).collect()
    };
    let places = solve(&sliders, &surroundings, view.board.settings.min_distance, spacing);
    let mut moves: Vec<(&Slider, i32)> =
        sliders.iter().zip(places).filter(|(s, at)| s.run.at != *at).collect();
    moves.sort_unstable_by_key(|(slider, _)| slider.slot);
    let by_net = moves.chunk_by(|a, b| a.0.slot == b.0.slot);
    by_net.map(|moves| (moves[0].0.net, moved(nets[moves[0].0.slot].1, moves))).collect()
}

fn fine(units: i32) -> Fine {
    Fine::from(units) * UNIT
}

fn survey(view: &View, sliders: &[Slider], slider: &Slider, own: &[Run]) -> Surroundings {
    let Slider { run, .. } = *slider;
    let mut items = Vec::new();
    view.visit(Bounds::oriented(run.axis, run.span, Span::only(run.at).grown(SIGHT)), |item| {
        if item.zone()[run.axis].overlaps(run.span) {
            items.push(*item);
        }
    });
    let mut found = Surroundings::new(run, own);
    for item in &items {
        let across = item.bounds[run.axis.other()];
        if item.is_obstacle() {
            let halo = i32::from(item.clearance);
            found.avoid(run.at, across, (halo + 1) / 2, halo);
        } else if across.length() > 0 {
            let is_carried = |end: i32| items.iter().any(|other| carries(other, item, run.axis, end));
            let ends = [across.low, across.high].into_iter().filter(|end| (end - run.at).abs() <= SIGHT);
            for end in ends.filter(|&end| !is_carried(end)) {
                found.avoid(run.at, Span::only(end), item.clearance.into(), item.clearance.into());
            }
        } else if item.run() != run || item.owner() != slider.net || item.kind != Kind::Wire {
            let other = sliders.binary_search_by_key(&item.run(), |slider| slider.run).ok();
            match other.filter(|&other| sliders[other].net == item.owner() && across.low != run.at) {
                Some(other) if (across.low - run.at).abs() <= SIGHT => found.neighbours.push(other),
                Some(_) => {}
                None => found.avoid(run.at, across, item.clearance.into(), item.clearance.into()),
            }
        }
    }
    found
}

/// Whether the end of `item` is on `other`, a run along `axis` that stands for it.
fn carries(other: &Item, item: &Item, axis: Axis, end: i32) -> bool {
    other.bounds[axis.other()] == Span::only(end)
        && (other.kind, other.owner()) == (Kind::Wire, item.owner())
        && other.bounds[axis].touches(item.bounds[axis])
}

impl Surroundings {
    fn new(run: Run, own: &[Run]) -> Self {
        let limit = |at: i32, edge: i32| {
            let clear = fine((at - SIGHT).max(edge + SHEET_MARGIN));
            Limit { legal: fine((at - LONGEST_MOVE).max(edge.min(at))), squeezed: clear.min(fine(at)), clear }
        };
        let arms = tree::branches(own, run).map(|branch| own[branch].span);
        let pull = arms.map(|arm| i32::from(arm.high > run.at) - i32::from(arm.low < run.at)).sum();
        let limits = [limit(run.at, SHEET_MARGIN), limit(-run.at, -COORDINATE_LIMIT)];
        Self { limits, neighbours: Vec::new(), pull }
    }

    /// Keeps a run at `at` on its own side of something fixed. If the two are level, the run stays.
    fn avoid(&mut self, at: i32, across: Span, squeezed: i32, clear: i32) {
        for (limit, gap, edge) in [(0, at - across.high, across.high), (1, across.low - at, -across.low)] {
            if gap >= 0 {
                self.limits[limit].tighten(fine(edge), gap.min(1), squeezed, clear);
            }
        }
    }
}

/// Moves each slider in turn to its best place between its neighbours, until all are at rest.
fn solve(sliders: &[Slider], surroundings: &[Surroundings], distance: i32, spacing: Spacing) -> Vec<i32> {
    let mut places: Vec<Fine> = sliders.iter().map(|slider| fine(slider.run.at)).collect();
    let mut is_restless = vec![true; sliders.len()];
    for _ in 0..if spacing == Spacing::Even { MOST_SWEEPS } else { 2 } {
        let mut has_moved = false;
        for (id, around) in surroundings.iter().enumerate() {
            if !std::mem::take(&mut is_restless[id]) {
                continue;
            }
            let mut limits = around.limits;
            for &other in &around.neighbours {
                let (side, edge) = if other < id { (0, places[other]) } else { (1, -places[other]) };
                limits[side].tighten(edge, 1, distance, distance);
            }
            let place = best_place(limits, around.pull, distance, spacing);
            if std::mem::replace(&mut places[id], place) != place {
                has_moved = true;
                around.neighbours.iter().for_each(|&other| is_restless[other] = true);
            }
        }
        if !has_moved {
            break;
        }
    }
    places.into_iter().map(|place| (place + UNIT / 2).div_euclid(UNIT) as i32).collect()
}

fn best_place([below, above]: [Limit; 2], pull: i32, distance: i32, spacing: Spacing) -> Fine {
    let room = -above.clear - below.clear;
    let wanted = if room >= 0 {
        let comfort = if pull == 0 { room } else { fine(distance.max(LEAST_COMFORT)) };
        let mut slack = comfort.min(room / 2);
        if spacing == Spacing::OnTracks {
            slack -= slack % fine(distance);
        }
        if pull > 0 { -above.clear - slack } else { below.clear + slack }
    } else if below.squeezed <= -above.squeezed {
        (below.clear + room / 2).clamp(below.squeezed, -above.squeezed)
    } else {
        (below.squeezed - above.squeezed) / 2
    };
    wanted.max(below.legal).min(-above.legal)
}

/// The wiring with some runs moved, and their branches stretched to follow.
fn moved(wiring: &Wiring, moves: &[(&Slider, i32)]) -> Wiring {
    let mut runs = wiring.runs.clone();
    for &(slider, at) in moves {
        runs[slider.position].at = at;
        for branch in tree::branches(&wiring.runs, slider.run) {
            let old = wiring.runs[branch].span;
            if old.low == slider.run.at {
                runs[branch].span.low = at;
            } else if old.high == slider.run.at {
                runs[branch].span.high = at;
            }
        }
    }
    Wiring { runs: tree::merged(runs), missing: wiring.missing.clone() }
}
