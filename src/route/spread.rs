//! Slides runs sideways until parallel wires are evenly spaced and clear of obstacles.
//!
//! A run never passes anything, so order, bends and crossings stay as the search left them.

use rayon::prelude::*;

use super::board::{Signal, View, Wiring};
use super::cost::SHEET_MARGIN;
use super::index::{Item, Kind};
use super::problem::{COORDINATE_LIMIT, NetId, Settings};
use super::shapes::{Axis, Bounds, Run, Span};
use super::tree;

/// Positions are solved in fractions of a unit, or rounding would leave a channel lopsided.
type Fine = i64;
const UNIT: Fine = 64;
/// How far a run looks to each side. It moves under half as far, so it cannot meet a run that it did not see.
const SIGHT: Span = Span { low: 200, high: 2000 };
/// Room beyond the clearance that is worth a longer wire. It leaves space for an arrowhead.
const LEAST_COMFORT: i32 = 5;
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
    /// Keeps the distance between nets, but only a part of the halos.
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
    /// The position in the caller's nets.
    slot: usize,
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
    /// How many wires still to come will want to pass below it, and above it.
    expected: [Fine; 2],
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
        for &run in wiring.runs.iter().filter(|run| run.axis == axis) {
            // The old runs of a large net are in place already, and too many to look at for one new branch.
            let is_old = || view.board.wiring(signal.id).runs.binary_search(&run).is_ok();
            let is_placed = spacing == Spacing::OnTracks && signal.is_large() && is_old();
            if !is_placed && is_free_to_slide(signal, run) {
                sliders.push(Slider { slot, net: signal.id, run });
            }
        }
    }
    sliders.sort_by_key(|slider| slider.run);
    let sight = match spacing {
        Spacing::Even => SIGHT.low,
        Spacing::OnTracks if nets.iter().any(|(signal, _)| signal.is_large()) => SIGHT.low,
        Spacing::OnTracks => {
            let branches = nets.iter().flat_map(|(_, wiring)| &wiring.runs).filter(|run| run.axis != axis);
            SIGHT.nearest(branches.map(|run| run.span.length()).max().unwrap_or(0) * 2)
        }
    };
    let survey = |slider: &Slider| {
        let (signal, wiring) = nets[slider.slot];
        let mut found = Surroundings::new(slider.run, signal, &wiring.runs, sight);
        found.look_around(view, &sliders, slider, sight);
        if spacing == Spacing::OnTracks && found.pull == 0 {
            found.expected = expected_wires(view, slider.run, &wiring.runs);
        }
        found
    };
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
    let apply = |moves: &[(&Slider, i32)]| {
        let (signal, wiring) = nets[moves[0].0.slot];
        (signal.id, moved(wiring, moves.iter().map(|(slider, at)| (slider.run, *at))))
    };
    by_net.map(apply).collect()
}

pub fn is_free_to_slide(signal: &Signal, run: Run) -> bool {
    tree::pins_on(signal, run).next().is_none() && !signal.pinned.iter().any(|pinned| pinned.touches(run))
}

fn fine(units: i32) -> Fine {
    Fine::from(units) * UNIT
}

/// Counts the unwired pins next to the far end of each branch. In a bus, their wires run inside this one.
fn expected_wires(view: &View, run: Run, own: &[Run]) -> [Fine; 2] {
    let mut expected = [0; 2];
    for branch in tree::branches(own, run).map(|branch| own[branch]) {
        let side = usize::from(branch.span.high > run.at);
        let far_end = [branch.span.low, branch.span.high][side];
        let row = Bounds::oriented(run.axis, run.span, Span::only(far_end));
        let (mut pins, mut nearest_wire) = (Vec::new(), i32::MAX);
        view.visit(row, |item| {
            let distance = (item.bounds[run.axis].low - branch.at).abs();
            match item.kind {
                _ if distance == 0 || !item.bounds.touches(row) => {}
                Kind::Pin => pins.push(distance),
                Kind::Wire => nearest_wire = nearest_wire.min(distance),
                _ => {}
            }
        });
        expected[side] += pins.into_iter().filter(|&distance| distance < nearest_wire).count() as Fine;
    }
    expected
}

impl Surroundings {
    fn new(run: Run, signal: &Signal, own: &[Run], sight: i32) -> Self {
        let longest_move = (sight - Settings::DISTANCES.end()) / 2;
        let limit = |at: i32, edge: i32| {
            let clear = fine((at - sight).max(edge + SHEET_MARGIN));
            Limit { legal: fine((at - longest_move).max(edge.min(at))), squeezed: clear.min(fine(at)), clear }
        };
        let arms = tree::branches(own, run).map(|branch| own[branch].span);
        let pull = arms.map(|arm| i32::from(arm.high > run.at) - i32::from(arm.low < run.at)).sum();
        let limits = [limit(run.at, SHEET_MARGIN), limit(-run.at, -COORDINATE_LIMIT)];
        let mut found = Self { limits, neighbours: Vec::new(), pull, expected: [0; 2] };
        for pinned in
            signal.pinned.iter().filter(|pinned| pinned.axis != run.axis && run.span.contains(pinned.at))
        {
            found.avoid(run.at, pinned.span, 1, 1);
        }
        found
    }

    fn look_around(&mut self, view: &View, sliders: &[Slider], slider: &Slider, sight: i32) {
        let run = slider.run;
        let seen = Span::only(run.at).grown(sight);
        let mut items = Vec::new();
        view.visit(Bounds::oriented(run.axis, run.span, seen), |item| {
            if item.zone()[run.axis].overlaps(run.span) {
                items.push(*item);
            }
        });
        // The end of a wire is no wall of its own if a run beside this one carries it.
        let beside = items.iter().filter(|item| item.kind == Kind::Wire && item.run().axis == run.axis);
        let mut carriers: Vec<_> = beside.map(|item| (item.owner(), item.run())).collect();
        carriers.sort_unstable();
        let is_carried = |item: &Item, end: i32| {
            let (net, wire) = (item.owner(), item.run());
            let first = carriers
                .partition_point(|(owner, run)| (*owner, run.at, run.span.high) < (net, end, wire.at));
            carriers.get(first).is_some_and(|(owner, run)| *owner == net && run.contains(wire.point(end)))
        };
        for item in &items {
            let (across, clearance) = (item.bounds[run.axis.other()], i32::from(item.clearance));
            if item.is_obstacle() {
                self.avoid(run.at, across, (clearance + 1) / 2, clearance);
            } else if across.length() > 0 {
                for end in [across.low, across.high]
                    .into_iter()
                    .filter(|&end| seen.contains(end) && !is_carried(item, end))
                {
                    self.avoid(run.at, Span::only(end), clearance, clearance);
                }
            } else if (item.kind, item.owner(), item.run()) != (Kind::Wire, slider.net, run) {
                let other = sliders.binary_search_by_key(&item.run(), |slider| slider.run).ok();
                match other.filter(|&other| sliders[other].net == item.owner() && across.low != run.at) {
                    Some(other) if seen.contains(across.low) => self.neighbours.push(other),
                    Some(_) => {}
                    None if item.owner() == slider.net => self.avoid(run.at, across, 1, clearance),
                    None => self.avoid(run.at, across, clearance, clearance),
                }
            }
        }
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
                let squeezed = if sliders[other].net == sliders[id].net { 1 } else { distance };
                limits[side].tighten(edge, 1, squeezed, distance);
            }
            let place = best_place(limits, around, distance, spacing);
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

fn best_place([below, above]: [Limit; 2], around: &Surroundings, distance: i32, spacing: Spacing) -> Fine {
    let Surroundings { pull, expected, .. } = *around;
    let room = -above.clear - below.clear;
    let wanted = if room >= 0 {
        let share = room * (2 * expected[0] + 1) / (2 * (expected[0] + expected[1] + 1));
        let mut slack = if pull == 0 { share } else { share.min(fine(distance.max(LEAST_COMFORT))) };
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
pub fn moved(wiring: &Wiring, moves: impl IntoIterator<Item = (Run, i32)>) -> Wiring {
    let mut runs = wiring.runs.clone();
    for (run, at) in moves {
        let Ok(position) = wiring.runs.binary_search(&run) else { continue };
        runs[position].at = at;
        for branch in tree::branches(&wiring.runs, run) {
            let old = wiring.runs[branch].span;
            if old.low == run.at {
                runs[branch].span.low = at;
            } else if old.high == run.at {
                runs[branch].span.high = at;
            }
        }
    }
    Wiring { runs: tree::merged(runs), missing: wiring.missing.clone() }
}
