//! Integer points, boxes and straight segments in design units. The y axis points down.

use std::ops::{Add, Sub};

/// A position, or the offset between two positions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Point {
    pub x: i32,
    pub y: i32,
}

impl Point {
    pub const fn new(x: i32, y: i32) -> Self {
        Self { x, y }
    }

    /// Mirrored in the diagonal, so that right becomes down.
    pub const fn turned(self) -> Self {
        Self::new(self.y, self.x)
    }

    /// The length of the shortest orthogonal path to `other`.
    pub fn manhattan(self, other: Self) -> i32 {
        (self.x - other.x).abs() + (self.y - other.y).abs()
    }
}

impl Add for Point {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y)
    }
}

/// A side of a box, and the direction that points away from it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Side {
    West,
    East,
    North,
    South,
}

impl Side {
    pub const ALL: [Self; 4] = [Self::West, Self::East, Self::North, Self::South];

    /// Mirrored in the diagonal.
    pub const fn turned(self) -> Self {
        match self {
            Self::West => Self::North,
            Self::East => Self::South,
            Self::North => Self::West,
            Self::South => Self::East,
        }
    }

    /// One unit away from the box.
    pub const fn outward(self) -> Point {
        match self {
            Self::West => Point::new(-1, 0),
            Self::East => Point::new(1, 0),
            Self::North => Point::new(0, -1),
            Self::South => Point::new(0, 1),
        }
    }
}

/// A box. Its edges are at `x`, `x + width`, `y` and `y + height`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Rect {
    pub x: i32,
    pub y: i32,
    pub width: i32,
    pub height: i32,
}

impl Rect {
    pub const fn new(x: i32, y: i32, width: i32, height: i32) -> Self {
        Self { x, y, width, height }
    }

    /// The smallest box that holds both points.
    pub fn spanning(a: Point, b: Point) -> Self {
        Self::new(a.x.min(b.x), a.y.min(b.y), (a.x - b.x).abs(), (a.y - b.y).abs())
    }

    pub const fn origin(self) -> Point {
        Point::new(self.x, self.y)
    }

    pub const fn right(self) -> i32 {
        self.x + self.width
    }

    pub const fn bottom(self) -> i32 {
        self.y + self.height
    }

    pub const fn centre(self) -> Point {
        Point::new(self.x + self.width / 2, self.y + self.height / 2)
    }

    pub const fn shifted(self, offset: Point) -> Self {
        Self::new(self.x + offset.x, self.y + offset.y, self.width, self.height)
    }

    /// The box with `margin` added on every side.
    pub const fn grown(self, margin: i32) -> Self {
        Self::new(self.x - margin, self.y - margin, self.width + 2 * margin, self.height + 2 * margin)
    }

    pub fn union(self, other: Self) -> Self {
        Self::spanning(
            Point::new(self.x.min(other.x), self.y.min(other.y)),
            Point::new(self.right().max(other.right()), self.bottom().max(other.bottom())),
        )
    }

    /// Whether the point is inside or on an edge.
    pub const fn contains(self, point: Point) -> bool {
        self.x <= point.x && point.x <= self.right() && self.y <= point.y && point.y <= self.bottom()
    }

    /// Whether the boxes share more than an edge.
    pub const fn overlaps(self, other: Self) -> bool {
        self.x < other.right() && other.x < self.right() && self.y < other.bottom() && other.y < self.bottom()
    }

    /// The point on a side that is nearest to `point`.
    pub fn point_on(self, side: Side, point: Point) -> Point {
        let (x, y) = (point.x.clamp(self.x, self.right()), point.y.clamp(self.y, self.bottom()));
        match side {
            Side::West => Point::new(self.x, y),
            Side::East => Point::new(self.right(), y),
            Side::North => Point::new(x, self.y),
            Side::South => Point::new(x, self.bottom()),
        }
    }

    /// The side that is closest to the point. West and east win a tie.
    pub fn nearest_side(self, point: Point) -> Side {
        let distance = |side: &Side| match side {
            Side::West => (point.x - self.x).abs(),
            Side::East => (point.x - self.right()).abs(),
            Side::North => (point.y - self.y).abs(),
            Side::South => (point.y - self.bottom()).abs(),
        };
        Side::ALL.into_iter().min_by_key(distance).unwrap_or(Side::West)
    }
}

/// A straight stretch of wire. The signal travels from `from` to `to`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Segment {
    pub from: Point,
    pub to: Point,
}

impl Segment {
    pub const fn new(from: Point, to: Point) -> Self {
        Self { from, to }
    }

    /// Mirrored in the diagonal.
    pub const fn turned(self) -> Self {
        Self::new(self.from.turned(), self.to.turned())
    }

    pub const fn is_horizontal(self) -> bool {
        self.from.y == self.to.y
    }

    /// For a horizontal or a vertical one.
    pub fn nearest_to(self, point: Point) -> Point {
        let line = self.bounds();
        Point::new(point.x.clamp(line.x, line.right()), point.y.clamp(line.y, line.bottom()))
    }

    pub fn length(self) -> i32 {
        self.from.manhattan(self.to)
    }

    pub fn bounds(self) -> Rect {
        Rect::spanning(self.from, self.to)
    }
}
