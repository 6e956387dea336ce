//! The things on the sheet that can be selected, moved and resized.

use std::collections::BTreeSet;

use crate::design::{ComponentId, Design, Graphic};
use crate::geometry::Rect;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Item {
    Part(ComponentId),
    /// An index into the design's captions.
    Caption(usize),
}

pub type Items = BTreeSet<Item>;

impl Item {
    pub const fn part(self) -> Option<ComponentId> {
        match self {
            Self::Part(id) => Some(id),
            Self::Caption(_) => None,
        }
    }

    /// None if it is gone or not drawn.
    pub fn graphics(self, design: &Design) -> &[Graphic] {
        match self {
            Self::Part(id) => design.component(id).map_or(&[], |component| &component.graphics),
            Self::Caption(index) => design.captions().get(index..=index).unwrap_or_default(),
        }
    }

    pub fn bounds(self, design: &Design) -> Option<Rect> {
        self.graphics(design).iter().map(|graphic| graphic.rect).reduce(Rect::union)
    }
}

pub fn bounds(design: &Design, items: &Items) -> Option<Rect> {
    items.iter().filter_map(|item| item.bounds(design)).reduce(Rect::union)
}
