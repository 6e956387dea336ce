//! Pinning stretches of wire where the user has dragged them.

use std::collections::BTreeMap;

use super::item::Item;
use crate::circuit::Circuit;
use crate::design::{Design, Direction, Edit, MAX_COORDINATE, PortName};
use crate::geometry::{Point, Segment};
use crate::parts::{Drawing, Symbol};
use crate::wiring::{Scope, Wire, pinned};

/// How far a pinned stretch ends from a port that the dragged wire ended at, beyond the halo.
const ROOM_TO_TURN: i32 = 5;
/// Between a pinned stretch and a box.
const LEAST_CLEARANCE: i32 = 3;

/// The edit that gives each pinned wire the output and the corners that `change` returns for it, or drops it.
pub fn edit_pins(
    design: &Design,
    mut change: impl FnMut(&str, Vec<Point>) -> Option<(PortName, Vec<Point>)>,
) -> Edit {
    design.edit_each_extra(pinned::KIND, |extra| {
        let (source, corners) = (pinned::source(extra), pinned::corners(extra));
        let changed = change(source, corners.clone())?;
        Some(if (&*changed.0, &changed.1) == (source, &corners) {
            extra.clone()
        } else {
            pinned::with(extra.clone(), &changed.0, &changed.1)
        })
    })
}

/// The pinned stretches of one signal, or of all.
pub fn pinned_segments(design: &Design, source: Option<&str>) -> Vec<Segment> {
    let pins = design
        .extras(pinned::KIND)
        .filter(|extra| source.is_none_or(|source| pinned::source(extra) == source));
    pins.flat_map(|extra| pinned::segments(&pinned::corners(extra))).collect()
}

/// Frees the stretch that `at` lies on. If it lies on none, the whole signal is freed.
pub fn unpin(design: &Design, source: &str, at: Option<Point>) -> Edit {
    let is_hit = |segment: &Segment| at.is_some_and(|at| segment.bounds().contains(at));
    let pinned = pinned_segments(design, Some(source));
    let kept: Vec<Segment> = match pinned.iter().any(is_hit) {
        true => pinned.into_iter().filter(|segment| !is_hit(segment)).collect(),
        false => Vec::new(),
    };
    with_segments(design, source, &kept)
}

fn with_segments(design: &Design, source: &str, segments: &[Segment]) -> Edit {
    let others = design.extras(pinned::KIND).filter(|extra| pinned::source(extra) != source).cloned();
    let mut old = design.extras(pinned::KIND).filter(|extra| pinned::source(extra) == source).cloned();
    let own = segments
        .iter()
        .map(|segment| pinned::with(old.next().unwrap_or_default(), source, &[segment.from, segment.to]));
    design.edit_extras(pinned::KIND, others.chain(own))
}

/// The edit for the pinned wires whose ports all move by one offset, if there are any.
pub(super) fn carried(design: &Design, circuit: &Circuit, offsets: &BTreeMap<Item, Point>) -> Option<Edit> {
    design.extras(pinned::KIND).next()?;
    let offset_of = |source: &str| {
        let port = circuit.find_port(Direction::Out, source)?;
        let offset = offsets.get(&Item::Part(port.component))?;
        let mut readers = circuit[circuit[port.component].signal(port.index)].readers.iter();
        readers.all(|reader| offsets.get(&Item::Part(reader.component)) == Some(offset)).then_some(*offset)
    };
    Some(edit_pins(design, |source, corners| {
        let offset = offset_of(source).unwrap_or_default();
        let corners: Vec<Point> = corners.into_iter().map(|corner| corner + offset).collect();
        corners.iter().all(|&corner| on_sheet(corner) == corner).then(|| (source.to_owned(), corners))
    }))
}

pub(super) fn on_sheet(point: Point) -> Point {
    Point::new(point.x.clamp(0, MAX_COORDINATE), point.y.clamp(0, MAX_COORDINATE))
}

/// A straight stretch of wire that is being dragged sideways.
pub struct PinDrag {
    source: PortName,
    pub segment: Segment,
    /// The signal's other pinned stretches.
    others: Vec<Segment>,
}

impl PinDrag {
    /// Takes hold of the wire at `at`.
    pub fn new(design: &Design, circuit: &Circuit, wire: &Wire, at: Point) -> Option<Self> {
        let source = circuit.signal_name(wire.signal);
        let piece = &wire.pieces[wire.piece_near(at)?];
        let (held, mut others): (Vec<_>, Vec<_>) = pinned_segments(design, Some(&source))
            .into_iter()
            .partition(|&pinned| shares_track(pinned, piece.segment));
        others.extend(held.iter().skip(1));
        let is_at_port = |end: Point| {
            let signal = &circuit[wire.signal];
            let ports = signal
                .readers
                .iter()
                .map(|&reader| (Direction::In, reader))
                .chain([(Direction::Out, signal.source)]);
            ports
                .filter_map(|(direction, port)| circuit[port.component].place(direction, port.index))
                .any(|place| place.at == end)
        };
        let Segment { from, to } = piece.segment;
        let room = (design.router_settings().halo + ROOM_TO_TURN).min((piece.segment.length() - 1) / 2);
        let step = Point::new((to.x - from.x).signum() * room, (to.y - from.y).signum() * room);
        let trimmed = Segment::new(
            if is_at_port(from) { from + step } else { from },
            if is_at_port(to) { to - step } else { to },
        );
        Some(Self { source, segment: held.first().copied().unwrap_or(trimmed), others })
    }

    /// The part of `offset` that is across the stretch.
    fn sideways(&self, offset: Point) -> Point {
        if self.segment.is_horizontal() { Point::new(0, offset.y) } else { Point::new(offset.x, 0) }
    }

    /// Whether it would keep clear of all boxes and of other signals' pinned wires, that far from where it was.
    pub fn fits(&self, design: &Design, circuit: &Circuit, offset: Point) -> bool {
        let moved = self.stretches(offset);
        let drawings = circuit.nodes().flat_map(|(_, node)| &node.drawings).chain(&circuit.captions);
        let foreign = design.extras(pinned::KIND).filter(|extra| pinned::source(extra) != self.source);
        let mut foreign = foreign.flat_map(|extra| pinned::segments(&pinned::corners(extra)));
        !drawings.into_iter().any(|drawing| moved.iter().any(|&segment| runs_into(segment, drawing)))
            && !foreign.any(|other| moved.iter().any(|&segment| touches(segment, other)))
    }

    /// Pins it that far from where it was.
    pub fn pinned(&self, design: &Design, offset: Point) -> Edit {
        with_segments(design, &self.source, &self.stretches(offset))
    }

    /// All of the signal's pinned stretches. Those that meet the dragged one at a corner stretch with it.
    fn stretches(&self, offset: Point) -> Vec<Segment> {
        let ends = [self.segment.from, self.segment.to];
        let shifted = |point: Point| on_sheet(point + self.sideways(offset));
        let follow = |point: Point| if ends.contains(&point) { shifted(point) } else { point };
        let others =
            self.others.iter().map(|other| match other.is_horizontal() == self.segment.is_horizontal() {
                true => *other,
                false => Segment::new(follow(other.from), follow(other.to)),
            });
        let all = others.chain([Segment::new(shifted(ends[0]), shifted(ends[1]))]);
        all.filter(|segment| segment.length() > 0).collect()
    }
}

/// Whether the two lie on one line and have more than a point in common.
pub(super) fn shares_track(one: Segment, other: Segment) -> bool {
    let (one, other) = (one.bounds(), other.bounds());
    let across = (one.height, other.height, one.y) == (0, 0, other.y)
        && one.x < other.right()
        && other.x < one.right();
    let down = (one.width, other.width, one.x) == (0, 0, other.x)
        && one.y < other.bottom()
        && other.y < one.bottom();
    across || down
}

/// Whether two wires would be joined, as against crossing.
fn touches(one: Segment, other: Segment) -> bool {
    let ends_on =
        |one: Segment, other: Segment| [one.from, one.to].iter().any(|&end| other.bounds().contains(end));
    ends_on(one, other) || ends_on(other, one)
}

/// A wire beside a box would shut in its ports, so that counts too.
fn runs_into(segment: Segment, drawing: &Drawing) -> bool {
    !matches!(drawing.symbol, Symbol::Bus { .. })
        && drawing.rect.grown(LEAST_CLEARANCE).overlaps(segment.bounds())
}

/// The edit that frees the pinned wires which the changed boxes have come to lie on, if there are any.
pub(super) fn run_over(design: &Design, circuit: &Circuit, scope: &Scope) -> Option<Edit> {
    design.extras(pinned::KIND).next()?;
    let parts = scope.components.iter().filter_map(|&id| circuit.node(id)).flat_map(|node| &node.drawings);
    let drawings: Vec<&Drawing> =
        parts.chain(circuit.captions.iter().filter(|_| scope.has_captions)).collect();
    let edit = edit_pins(design, |source, corners| {
        let is_hit = |&segment: &Segment| drawings.iter().any(|drawing| runs_into(segment, drawing));
        (!pinned::segments(&corners).iter().any(is_hit)).then(|| (source.to_owned(), corners))
    });
    (!design.already_has(&edit)).then_some(edit)
}
