//! A net's wires as a set of runs: merging, pruning, and directing them from the source.

use rustc_hash::FxHashSet;

use super::board::{Signal, Terminal, Wiring};
use super::cost::Cost;
use super::problem::{Reason, Route, Unrouted};
use super::shapes::{Axis, Bounds, Run, Span};
use crate::geometry::{Point, Segment};

/// Sorts runs and joins those that touch on one line. The rest of this module expects that form.
pub fn merged(mut runs: Vec<Run>) -> Vec<Run> {
    runs.sort();
    runs.dedup_by(|next, kept| {
        let joins = next.axis == kept.axis && next.at == kept.at && next.span.touches(kept.span);
        if joins {
            kept.span = kept.span.union(next.span);
        }
        joins
    });
    runs
}

/// The positions of the runs through a point: at most one on each axis.
pub fn runs_at(runs: &[Run], point: Point) -> impl Iterator<Item = usize> {
    Axis::BOTH.into_iter().filter_map(move |axis| {
        let key = (axis, axis.other().of(point), axis.of(point));
        let position = runs.partition_point(|run| (run.axis, run.at, run.span.high) < key);
        runs.get(position).is_some_and(|run| run.axis == axis && run.contains(point)).then_some(position)
    })
}

/// The positions of the runs that meet `run` at a right angle.
pub fn branches(runs: &[Run], run: Run) -> impl Iterator<Item = usize> {
    let axis = run.axis.other();
    let first = runs.partition_point(|other| (other.axis, other.at) < (axis, run.span.low));
    (first..runs.len())
        .take_while(move |&other| runs[other].axis == axis && runs[other].at <= run.span.high)
        .filter(move |&other| runs[other].span.contains(run.at))
}

pub fn pins_on(signal: &Signal, run: Run) -> impl Iterator<Item = &Terminal> {
    signal.terminals_near(run.bounds()).iter().filter(move |terminal| run.contains(terminal.at))
}

/// How a run ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    Pin,
    Bend,
    Junction,
    Loose,
}

pub fn end_at(runs: &[Run], signal: &Signal, run: Run, point: Point) -> End {
    match runs_at(runs, point).map(|other| runs[other]).find(|other| other.axis != run.axis) {
        Some(other) if other.ends().contains(&point) => End::Bend,
        Some(_) => End::Junction,
        None if signal.has_pin_at(point) => End::Pin,
        None => End::Loose,
    }
}

/// The numbers of bends and of loose ends.
pub fn count_ends(runs: &[Run], signal: &Signal) -> (Cost, Cost) {
    let ends = runs.iter().flat_map(|&run| run.ends().map(|point| end_at(runs, signal, run, point)));
    let (bent, loose) = ends.fold((0, 0), |(bent, loose), end| {
        (bent + Cost::from(end == End::Bend), loose + Cost::from(end == End::Loose))
    });
    (bent / 2, loose)
}

/// The largest piece of `runs`, cut back to what joins the pins that `keeps_pin` accepts.
pub fn salvage(runs: &[Run], signal: &Signal, keeps_pin: impl Fn(&Terminal) -> bool) -> Vec<Run> {
    let kept_pins = |run: Run| pins_on(signal, run).filter(|terminal| keeps_pin(terminal));
    let pin_count = |piece: &Vec<Run>| piece.iter().map(|&run| kept_pins(run).count()).sum::<usize>();
    let mut piece = pieces(runs).into_iter().max_by_key(pin_count).unwrap_or_default();
    loop {
        let trim = |&run: &Run| {
            let pins = kept_pins(run).map(|terminal| run.axis.of(terminal.at));
            let anchors = branches(&piece, run).map(|other| piece[other].at).chain(pins);
            let span = anchors.map(Span::only).reduce(Span::union)?;
            (span.length() > 0).then_some(Run { span, ..run })
        };
        let trimmed: Vec<Run> = piece.iter().filter_map(trim).collect();
        if trimmed == piece {
            return piece;
        }
        piece = trimmed;
    }
}

/// Whether runs that are in one piece have no loop and no loose end.
pub fn is_plain(runs: &[Run], signal: &Signal) -> bool {
    let meetings = runs.iter().map(|&run| branches(runs, run).count()).sum::<usize>() / 2;
    meetings < runs.len() && count_ends(runs, signal).1 == 0
}

/// In a gap too narrow to turn in, a path can pass its goal and come back. This cuts such loops out.
pub fn without_loops(runs: Vec<Run>, signal: &Signal) -> Vec<Run> {
    if runs.is_empty() || is_plain(&runs, signal) {
        return runs;
    }
    let (segments, _) = directed(&stretches(signal, &runs), signal.net.source.at);
    let mut reached = FxHashSet::default();
    let spanning = segments.into_iter().filter(|segment| reached.insert(segment.to));
    salvage(&merged(spanning.filter_map(Run::of).collect()), signal, |_| true)
}

fn pieces(runs: &[Run]) -> Vec<Vec<Run>> {
    let mut is_seen = vec![false; runs.len()];
    let mut found = Vec::new();
    for first in 0..runs.len() {
        let (mut piece, mut waiting) = (Vec::new(), vec![first]);
        while let Some(next) = waiting.pop() {
            if !std::mem::replace(&mut is_seen[next], true) {
                piece.push(runs[next]);
                waiting.extend(branches(runs, runs[next]));
            }
        }
        if !piece.is_empty() {
            found.push(merged(piece));
        }
    }
    found
}

/// The wires as the caller sees them.
pub fn route_of(signal: &Signal, wiring: &Wiring) -> Route {
    let source = signal.net.source.at;
    let (segments, reached) = directed(&stretches(signal, &wiring.runs), source);
    let reason = |sink: Point| {
        let recorded = |point| wiring.missing.iter().find(|(terminal, _)| terminal.at == point);
        let unexplained = if signal.has_pin_at(sink) { Reason::NotWired } else { Reason::OutOfBounds };
        recorded(sink).map_or(unexplained, |(_, reason)| *reason)
    };
    let unrouted = (signal.net.sinks.iter().enumerate())
        .filter(|(_, pin)| reached.binary_search(&pin.at).is_err())
        .map(|(sink, pin)| Unrouted { sink, reason: reason(pin.at) });
    Route { segments, unrouted: unrouted.collect() }
}

/// The runs, split at every branch and pin.
fn stretches(signal: &Signal, runs: &[Run]) -> Vec<Segment> {
    let mut found = Vec::new();
    for &run in runs {
        let mut cuts = vec![run.span.low, run.span.high];
        cuts.extend(branches(runs, run).map(|other| runs[other].at));
        cuts.extend(pins_on(signal, run).map(|terminal| run.axis.of(terminal.at)));
        cuts.sort_unstable();
        cuts.dedup();
        found.extend(cuts.windows(2).map(|pair| Segment::new(run.point(pair[0]), run.point(pair[1]))));
    }
    found
}

/// The stretches in the order of a walk from the source, and the sorted points that the walk reaches.
fn directed(stretches: &[Segment], source: Point) -> (Vec<Segment>, Vec<Point>) {
    let mut exits: Vec<(Point, Point, usize)> = (stretches.iter().enumerate())
        .flat_map(|(id, stretch)| [(stretch.from, stretch.to, id), (stretch.to, stretch.from, id)])
        .collect();
    exits.sort_unstable();
    let mut is_walked = vec![false; stretches.len()];
    let (mut segments, mut reached, mut waiting) = (Vec::new(), Vec::new(), vec![source]);
    while let Some(point) = waiting.pop() {
        reached.push(point);
        let first = exits.partition_point(|exit| exit.0 < point);
        for &(from, to, id) in exits[first..].iter().take_while(|exit| exit.0 == point) {
            if !std::mem::replace(&mut is_walked[id], true) {
                segments.push(Segment::new(from, to));
                waiting.push(to);
            }
        }
    }
    segments
        .extend(stretches.iter().zip(is_walked).filter(|(_, is_walked)| !is_walked).map(|(rest, _)| rest));
    reached.sort_unstable();
    (segments, reached)
}

/// The point of the shapes that is nearest to `point`.
pub fn nearest(shapes: impl Iterator<Item = Bounds>, point: Point) -> Option<Point> {
    shapes.map(|shape| shape.nearest(point)).min_by_key(|nearest| nearest.manhattan(point))
}
