//! The elements of a design file.

use std::fmt;

use rustc_hash::FxHashMap;

use crate::diagnostic::Span;
use crate::geometry::Rect;

/// Where something stood in the file, if it came from there. It takes no part in comparisons.
#[derive(Clone, Copy, Debug, Default)]
pub struct Origin(pub Option<Span>);

impl PartialEq for Origin {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Origin {}

/// A port, written `Component:port`.
pub type PortName = String;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Property {
    pub name: String,
    pub value: String,
    pub name_origin: Origin,
    pub value_origin: Origin,
}

impl Property {
    pub(super) fn new(name: String, value: String) -> Self {
        Self { name, value, name_origin: Origin(None), value_origin: Origin(None) }
    }
}

/// Named values in the order of the file. Each name occurs once.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Properties(Vec<Property>);

impl Properties {
    /// A repeated name replaces the earlier one, in the earlier one's place.
    pub(super) fn from_file(mut all: Vec<Property>) -> Self {
        if all.len() > 1 {
            let mut first_place: FxHashMap<&str, usize> = FxHashMap::default();
            let places: Vec<usize> =
                all.iter().enumerate().map(|(i, p)| *first_place.entry(&p.name).or_insert(i)).collect();
            places.iter().enumerate().for_each(|(i, &place)| all.swap(i, place));
            let mut keep = places.iter().enumerate().map(|(i, &place)| i == place);
            all.retain(|_| keep.next() == Some(true));
        }
        all.shrink_to_fit();
        Self(all)
    }

    pub fn iter(&self) -> std::slice::Iter<'_, Property> {
        self.0.iter()
    }

    pub fn find(&self, name: &str) -> Option<&Property> {
        self.0.iter().find(|property| property.name == name)
    }

    pub fn get(&self, name: &str) -> Option<&str> {
        self.find(name).map(|property| property.value.as_str())
    }

    pub fn set(&mut self, name: &str, value: impl ToString) {
        let value = value.to_string();
        match self.0.iter_mut().find(|property| property.name == name) {
            Some(property) => property.value = value,
            None => self.0.push(Property::new(name.to_owned(), value)),
        }
    }

    pub fn remove(&mut self, name: &str) {
        self.0.retain(|property| property.name != name);
    }

    pub fn retain_mut(&mut self, keep: impl FnMut(&mut Property) -> bool) {
        self.0.retain_mut(keep);
    }

    pub fn forget_origins(&mut self) {
        for property in &mut self.0 {
            (property.name_origin, property.value_origin) = Default::default();
        }
    }
}

/// A `<gfx>`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Graphic {
    pub class: String,
    pub rect: Rect,
    pub properties: Properties,
    /// Its class in the file.
    pub origin: Origin,
}

impl Graphic {
    pub fn forget_origins(&mut self) {
        self.origin = Origin(None);
        self.properties.forget_origins();
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Direction {
    In,
    Out,
}

impl Direction {
    pub fn keyword(self) -> &'static str {
        match self {
            Self::In => "in",
            Self::Out => "out",
        }
    }

    pub fn noun(self) -> &'static str {
        match self {
            Self::In => "input",
            Self::Out => "output",
        }
    }
}

/// A port's position along one axis of its component.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Coordinate {
    Unplaced,
    /// West or north.
    Start,
    /// East or south.
    End,
    Offset(i32),
}

impl Coordinate {
    /// The offset within a box of this size.
    pub fn within(self, size: i32) -> Option<i32> {
        match self {
            Self::Unplaced => None,
            Self::Start => Some(0),
            Self::End => Some(size),
            Self::Offset(offset) => Some(offset),
        }
    }

    /// As written in a file, on an axis whose two ends have these names.
    pub(super) fn spelled(self, ends: [&'static str; 2]) -> impl fmt::Display {
        fmt::from_fn(move |f| match self {
            Self::Unplaced => f.write_str("-1"),
            Self::Start => f.write_str(ends[0]),
            Self::End => f.write_str(ends[1]),
            Self::Offset(offset) => write!(f, "{offset}"),
        })
    }
}

pub(super) const X_ENDS: [&str; 2] = ["west", "east"];
pub(super) const Y_ENDS: [&str; 2] = ["north", "south"];

/// A `<port>`: how one of the part's ports is drawn.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PortTag {
    pub name: String,
    pub direction: Direction,
    pub x: Coordinate,
    pub y: Coordinate,
    pub visible: bool,
    pub route: bool,
    /// Its name in the file.
    pub origin: Origin,
}

impl PortTag {
    pub fn is_placed(&self) -> bool {
        self.x != Coordinate::Unplaced && self.y != Coordinate::Unplaced
    }

    /// What a port with no tag is like.
    pub fn unplaced(name: &str, direction: Direction) -> Self {
        let (x, y) = (Coordinate::Unplaced, Coordinate::Unplaced);
        Self { name: name.to_owned(), direction, x, y, visible: true, route: true, origin: Origin(None) }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Component {
    pub name: String,
    pub class: String,
    pub graphics: Vec<Graphic>,
    pub properties: Properties,
    pub ports: Vec<PortTag>,
    /// Its name in the file.
    pub origin: Origin,
    pub class_origin: Origin,
}

impl Component {
    /// For a component that moves to another text, where its places would mean something else.
    pub fn forget_origins(&mut self) {
        (self.origin, self.class_origin) = Default::default();
        self.graphics.iter_mut().for_each(Graphic::forget_origins);
        self.ports.iter_mut().for_each(|tag| tag.origin = Origin(None));
        self.properties.forget_origins();
    }
}

/// A `<net>`: the stretch of one signal's drawing that feeds `targets`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Net {
    pub targets: Vec<PortName>,
    pub pieces: Vec<Graphic>,
    /// Its source in the file.
    pub origin: Origin,
}
