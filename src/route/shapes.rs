//! Geometry by axis, so that one piece of code serves horizontal and vertical wires.

use std::ops::Index;

use super::problem::COORDINATE_LIMIT;
use crate::geometry::{Point, Rect, Segment, Side};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Axis {
    X,
    Y,
}

impl Axis {
    pub const BOTH: [Self; 2] = [Self::X, Self::Y];

    pub fn other(self) -> Self {
        match self {
            Self::X => Self::Y,
            Self::Y => Self::X,
        }
    }

    pub fn of(self, point: Point) -> i32 {
        match self {
            Self::X => point.x,
            Self::Y => point.y,
        }
    }

    pub fn point(self, along: i32, across: i32) -> Point {
        match self {
            Self::X => Point::new(along, across),
            Self::Y => Point::new(across, along),
        }
    }
}

/// A direction of travel. `sign` is 1 or -1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Heading {
    pub axis: Axis,
    pub sign: i32,
}

impl Heading {
    pub fn both(axis: Axis) -> [Self; 2] {
        [Self { axis, sign: -1 }, Self { axis, sign: 1 }]
    }

    pub fn reversed(self) -> Self {
        Self { sign: -self.sign, ..self }
    }

    /// The coordinate that grows in this direction.
    pub fn progress(self, point: Point) -> i32 {
        self.sign * self.axis.of(point)
    }

    pub fn advance(self, point: Point, distance: i32) -> Point {
        point + self.axis.point(self.sign * distance, 0)
    }

    /// A span of coordinates as a span of [`Self::progress`].
    pub fn orient(self, span: Span) -> Span {
        if self.sign > 0 { span } else { Span { low: -span.high, high: -span.low } }
    }
}

impl From<Side> for Heading {
    fn from(side: Side) -> Self {
        let step = side.outward();
        Self { axis: if step.x == 0 { Axis::Y } else { Axis::X }, sign: step.x + step.y }
    }
}

/// A range of one coordinate, ends included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Span {
    pub low: i32,
    pub high: i32,
}

impl Span {
    pub const EVERYTHING: Self = Self { low: i32::MIN, high: i32::MAX };

    pub fn between(a: i32, b: i32) -> Self {
        Self { low: a.min(b), high: a.max(b) }
    }

    pub fn only(value: i32) -> Self {
        Self { low: value, high: value }
    }

    pub fn length(self) -> i32 {
        self.high - self.low
    }

    pub fn grown(self, margin: i32) -> Self {
        Self { low: self.low - margin, high: self.high + margin }
    }

    pub fn union(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    pub fn contains(self, value: i32) -> bool {
        self.low <= value && value <= self.high
    }

    pub fn surrounds(self, value: i32) -> bool {
        self.low < value && value < self.high
    }

    pub fn touches(self, other: Self) -> bool {
        self.low <= other.high && other.low <= self.high
    }

    /// Whether the spans share more than an end.
    pub fn overlaps(self, other: Self) -> bool {
        self.low < other.high && other.low < self.high
    }

    /// The length in common; negative for a gap.
    pub fn shared(self, other: Self) -> i32 {
        self.high.min(other.high) - self.low.max(other.low)
    }

    pub fn nearest(self, value: i32) -> i32 {
        value.max(self.low).min(self.high)
    }
}

/// A box, a line or a point, as a span on each axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Bounds([Span; 2]);

impl Bounds {
    pub fn oriented(axis: Axis, along: Span, across: Span) -> Self {
        Self(if axis == Axis::X { [along, across] } else { [across, along] })
    }

    pub fn from_fn(span: impl FnMut(Axis) -> Span) -> Self {
        Self(Axis::BOTH.map(span))
    }

    pub fn between(a: Point, b: Point) -> Self {
        Self::from_fn(|axis| Span::between(axis.of(a), axis.of(b)))
    }

    pub fn only(point: Point) -> Self {
        Self::between(point, point)
    }

    /// The part of a box that lies within the coordinate limit.
    pub fn clipped(rect: Rect) -> Self {
        let clip = |value: i32| value.clamp(-COORDINATE_LIMIT, COORDINATE_LIMIT);
        let span = |start: i32, size: i32| Span::between(clip(start), clip(start.saturating_add(size)));
        Self([span(rect.x, rect.width), span(rect.y, rect.height)])
    }

    pub fn corner(self) -> Point {
        Point::new(self.0[0].low, self.0[1].low)
    }

    pub fn far_corner(self) -> Point {
        Point::new(self.0[0].high, self.0[1].high)
    }

    pub fn rect(self) -> Rect {
        Rect::new(self.0[0].low, self.0[1].low, self.0[0].length(), self.0[1].length())
    }

    pub fn half_perimeter(self) -> i32 {
        self.0[0].length() + self.0[1].length()
    }

    pub fn grown(self, margin: i32) -> Self {
        Self::from_fn(|axis| self[axis].grown(margin))
    }

    pub fn union(self, other: Self) -> Self {
        Self::from_fn(|axis| self[axis].union(other[axis]))
    }

    pub fn touches(self, other: Self) -> bool {
        self.0[0].touches(other.0[0]) && self.0[1].touches(other.0[1])
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.0[0].overlaps(other.0[0]) && self.0[1].overlaps(other.0[1])
    }

    pub fn nearest(self, point: Point) -> Point {
        Point::new(self.0[0].nearest(point.x), self.0[1].nearest(point.y))
    }
}

impl Index<Axis> for Bounds {
    type Output = Span;

    fn index(&self, axis: Axis) -> &Span {
        &self.0[axis as usize]
    }
}

/// A straight wire with no direction. It covers `span` along `axis`, and lies `at` on the other axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Run {
    pub axis: Axis,
    pub at: i32,
    pub span: Span,
}

impl Run {
    /// `None` for a diagonal, a point, or a segment beyond the coordinate limit.
    pub fn of(segment: Segment) -> Option<Self> {
        let Segment { from, to } = segment;
        let axis = if from.y == to.y { Axis::X } else { Axis::Y };
        let at = axis.other().of(from);
        let is_usable = from != to && at == axis.other().of(to) && is_in_range(from) && is_in_range(to);
        is_usable.then(|| Self { axis, at, span: Span::between(axis.of(from), axis.of(to)) })
    }

    pub fn point(self, along: i32) -> Point {
        self.axis.point(along, self.at)
    }

    pub fn shifted(self, offset: Point) -> Option<Self> {
        let [from, to] = self.ends();
        Self::of(Segment::new(from + offset, to + offset))
    }

    pub fn ends(self) -> [Point; 2] {
        [self.point(self.span.low), self.point(self.span.high)]
    }

    pub fn bounds(self) -> Bounds {
        Bounds::oriented(self.axis, self.span, Span::only(self.at))
    }

    pub fn contains(self, point: Point) -> bool {
        self.axis.other().of(point) == self.at && self.span.contains(self.axis.of(point))
    }

    pub fn touches(self, other: Self) -> bool {
        self.bounds().touches(other.bounds())
    }
}

fn is_in_range(point: Point) -> bool {
    let range = -COORDINATE_LIMIT..=COORDINATE_LIMIT;
    range.contains(&point.x) && range.contains(&point.y)
}
