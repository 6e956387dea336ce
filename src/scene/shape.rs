//! The few plain shapes that every picture is made of.

use std::ops::{Add, Mul, Sub};

use super::font::{CAP_HEIGHT, Face};
use super::live::Live;
use super::theme::Ink;
use crate::design::ComponentId;
use crate::geometry::{Point, Rect};

/// A position or offset in design units, not bound to whole numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Spot {
    pub x: f32,
    pub y: f32,
}

impl Spot {
    pub const fn new(x: f32, y: f32) -> Self {
        Self { x, y }
    }

    /// The spot that is `part` of the way to `other`.
    pub fn towards(self, other: Self, part: f32) -> Self {
        self + (other - self) * part
    }

    pub fn distance(self, other: Self) -> f32 {
        let offset = other - self;
        (offset.x * offset.x + offset.y * offset.y).sqrt()
    }

    /// The distance to the nearest spot of a straight line.
    #[cfg(feature = "gui")]
    pub fn distance_to_line(self, from: Self, to: Self) -> f32 {
        self.distance(self.nearest_on_line(from, to))
    }

    pub fn nearest_on_line(self, from: Self, to: Self) -> Self {
        let (along, offset) = (to - from, self - from);
        let squared_length = (along.x * along.x + along.y * along.y).max(f32::MIN_POSITIVE);
        let part = (offset.x * along.x + offset.y * along.y) / squared_length;
        from.towards(to, part.clamp(0.0, 1.0))
    }
}

impl From<Point> for Spot {
    fn from(point: Point) -> Self {
        Self::new(point.x as f32, point.y as f32)
    }
}

impl Add for Spot {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Spot {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f32> for Spot {
    type Output = Self;

    fn mul(self, factor: f32) -> Self {
        Self::new(self.x * factor, self.y * factor)
    }
}

/// A box in design units, not bound to whole numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Area {
    pub left: f32,
    pub top: f32,
    pub right: f32,
    pub bottom: f32,
}

impl Area {
    /// The smallest box that holds all the spots.
    pub fn around(spots: impl IntoIterator<Item = Spot>) -> Self {
        let dot = |spot: Spot| Self { left: spot.x, top: spot.y, right: spot.x, bottom: spot.y };
        spots.into_iter().map(dot).reduce(Self::union).unwrap_or_default()
    }

    pub fn union(self, other: Self) -> Self {
        Self {
            left: self.left.min(other.left),
            top: self.top.min(other.top),
            right: self.right.max(other.right),
            bottom: self.bottom.max(other.bottom),
        }
    }

    pub fn width(self) -> f32 {
        self.right - self.left
    }

    pub fn height(self) -> f32 {
        self.bottom - self.top
    }

    /// The spot at the given parts of the width and the height.
    pub fn at(self, across: f32, down: f32) -> Spot {
        Spot::new(self.left + self.width() * across, self.top + self.height() * down)
    }

    pub fn centre(self) -> Spot {
        self.at(0.5, 0.5)
    }

    /// The box between the given parts of the width and of the height.
    pub fn part(self, across: [f32; 2], down: [f32; 2]) -> Self {
        Self::around([self.at(across[0], down[0]), self.at(across[1], down[1])])
    }

    /// The box with a margin added, or taken away as far as there is room.
    pub fn grown(self, across: f32, down: f32) -> Self {
        let (across, down) = (across.max(-self.width() / 2.0), down.max(-self.height() / 2.0));
        Self {
            left: self.left - across,
            top: self.top - down,
            right: self.right + across,
            bottom: self.bottom + down,
        }
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.left < other.right
            && other.left < self.right
            && self.top < other.bottom
            && other.top < self.bottom
    }

    pub fn corners(self) -> Vec<Spot> {
        vec![self.at(0.0, 0.0), self.at(1.0, 0.0), self.at(1.0, 1.0), self.at(0.0, 1.0)]
    }
}

impl From<Rect> for Area {
    fn from(rect: Rect) -> Self {
        Self::around([rect.origin().into(), Point::new(rect.right(), rect.bottom()).into()])
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Form {
    /// A straight line with round ends. With no length it is a dot.
    Line { from: Spot, to: Spot, width: f32 },
    /// A closed line through the points.
    Outline { points: Vec<Spot>, width: f32 },
    /// A filled polygon. All of it must be in sight from the mean of its points.
    Fill { points: Vec<Spot> },
    /// A filled triangle that is `width` wide at its base.
    Arrow { base: Spot, tip: Spot, width: f32 },
    /// One line of text. `start` is the left end of its baseline; upright text reads from there upwards.
    Text { start: Spot, size: f32, face: Face, upright: bool, text: String },
}

impl Form {
    pub fn bounds(&self) -> Area {
        let stroked = |area: Area, width: f32| area.grown(width / 2.0, width / 2.0);
        match self {
            Self::Line { from, to, width } => stroked(Area::around([*from, *to]), *width),
            Self::Outline { points, width } => stroked(Area::around(points.iter().copied()), *width),
            Self::Fill { points } => Area::around(points.iter().copied()),
            Self::Arrow { base, tip, width } => Area::around(arrow_corners(*base, *tip, *width)),
            Self::Text { start, size, face, upright, text } => {
                let corners = [Spot::new(0.0, -CAP_HEIGHT - 0.05), Spot::new(face.width(text), 0.2)];
                Area::around(corners.map(|corner| *start + turned(corner * *size, *upright)))
            }
        }
    }
}

/// An offset within a line of text, as an offset in the design.
pub fn turned(offset: Spot, upright: bool) -> Spot {
    if upright { Spot::new(offset.y, -offset.x) } else { offset }
}

pub fn arrow_corners(base: Spot, tip: Spot, width: f32) -> [Spot; 3] {
    let side = turned(tip - base, true) * (width / 2.0 / base.distance(tip).max(f32::EPSILON));
    [tip, base + side, base - side]
}

/// A form, its ink, and how it follows the simulation. Later shapes cover earlier ones.
#[derive(Clone, Debug, PartialEq)]
pub struct Shape {
    pub form: Form,
    pub ink: Ink,
    pub live: Live,
    /// The part that it belongs to, with which it fades and lights up.
    pub owner: Option<ComponentId>,
}

impl Shape {
    pub const fn new(form: Form, ink: Ink, live: Live) -> Self {
        Self { form, ink, live, owner: None }
    }

    pub const fn fixed(form: Form, ink: Ink) -> Self {
        Self::new(form, ink, Live::Fixed)
    }
}
