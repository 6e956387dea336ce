//! Finds entities by place. It follows every [`Footprint`] that comes or goes, and notes which cells changed.

use std::sync::Arc;

use bevy::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::scene::{Ink, OVERHANG};

/// In design units. The finest tiles are this large too.
pub const CELL_SIZE: f32 = 1024.0;
/// What touches more cells than this is kept in one list instead.
const MOST_CELLS: i64 = 64;
/// More changes of such things than this outdate the whole picture.
const MOST_AREAS: usize = 256;

pub fn plugin(app: &mut App) {
    app.init_resource::<Index>().add_observer(enter).add_observer(leave);
}

/// Where an entity is, in design units. To move the entity, insert a new one.
#[derive(Component, Clone, Copy, Debug, PartialEq)]
#[component(immutable)]
pub struct Footprint {
    pub from: Vec2,
    pub to: Vec2,
    pub from_afar: FromAfar,
}

/// What is left of an entity when it is too small to draw in full.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FromAfar {
    Block,
    Line(Ink),
    Nothing,
}

impl Footprint {
    /// The box that all of the entity's shapes lie in.
    pub fn reach(&self) -> Rect {
        Rect::from_corners(self.from, self.to).inflate(OVERHANG)
    }
}

/// Shared, so that a background job can hold on to it while edits go on.
pub type Entries = Arc<Vec<(Entity, Footprint)>>;

#[derive(Resource, Default)]
pub struct Index {
    cells: FxHashMap<IVec2, Entries>,
    oversized: Entries,
    changes: Changes,
}

/// Where the picture is out of date.
#[derive(Default)]
pub struct Changes {
    pub cells: FxHashSet<IVec2>,
    /// Of what touches too many cells to list them.
    pub areas: Vec<Rect>,
    pub everywhere: bool,
}

/// The first and last square, of this size, that the box touches.
pub fn squares_under(area: Rect, size: f32) -> IRect {
    IRect { min: (area.min / size).floor().as_ivec2(), max: (area.max / size).floor().as_ivec2() }
}

pub fn each_square(squares: IRect) -> impl Iterator<Item = IVec2> {
    (squares.min.y..=squares.max.y)
        .flat_map(move |y| (squares.min.x..=squares.max.x).map(move |x| IVec2::new(x, y)))
}

pub fn square(place: IVec2, size: f32) -> Rect {
    Rect { min: place.as_vec2() * size, max: (place + 1).as_vec2() * size }
}

impl Index {
    /// The entities that may draw within a box, each once.
    pub fn within(&self, area: Rect) -> Vec<Entity> {
        self.those_within(area, |_| true)
    }

    /// The same without the wires.
    pub fn boxes_within(&self, area: Rect) -> Vec<Entity> {
        self.those_within(area, |footprint| !matches!(footprint.from_afar, FromAfar::Line(_)))
    }

    fn those_within(&self, area: Rect, is_wanted: impl Fn(&Footprint) -> bool) -> Vec<Entity> {
        let squares = squares_under(area, CELL_SIZE);
        let cells: Vec<&Entries> =
            if (squares.size() + 1).as_i64vec2().element_product() > self.cells.len() as i64 {
                self.cells
                    .iter()
                    .filter(|(cell, _)| squares.contains(**cell))
                    .map(|(_, entries)| entries)
                    .collect()
            } else {
                each_square(squares).filter_map(|cell| self.cells.get(&cell)).collect()
            };
        let touches = |reach: Rect| reach.min.cmple(area.max).all() && area.min.cmple(reach.max).all();
        let entries = cells.into_iter().chain([&self.oversized]).flat_map(|entries| entries.iter());
        let mut found: Vec<Entity> = entries
            .filter(|(_, footprint)| is_wanted(footprint) && touches(footprint.reach()))
            .map(|(entity, _)| *entity)
            .collect();
        found.sort_unstable();
        found.dedup();
        found
    }

    /// The lists that cover a box of whole cells, each with the part of the box that it speaks for.
    pub fn lists_within(&self, area: Rect) -> Vec<(Rect, Entries)> {
        let cells = self.cells.iter().map(|(&cell, entries)| (square(cell, CELL_SIZE), entries));
        let inside = cells.filter(|(cell, _)| area.contains(cell.center())).chain([(area, &self.oversized)]);
        inside
            .filter(|(_, entries)| !entries.is_empty())
            .map(|(part, entries)| (part, entries.clone()))
            .collect()
    }

    /// Forgets every entity at once, which is far quicker than one by one.
    pub fn clear(&mut self) {
        *self = Self::default();
        self.change_everywhere();
    }

    pub const fn change_everywhere(&mut self) {
        self.changes.everywhere = true;
    }

    pub fn take_changes(&mut self) -> Changes {
        std::mem::take(&mut self.changes)
    }

    fn edit(&mut self, footprint: &Footprint, change: impl Fn(&mut Vec<(Entity, Footprint)>)) {
        let cells = squares_under(footprint.reach(), CELL_SIZE);
        if (cells.size() + 1).as_i64vec2().element_product() > MOST_CELLS {
            change(Arc::make_mut(&mut self.oversized));
            self.changes.everywhere |= self.changes.areas.len() >= MOST_AREAS;
            self.changes.areas.extend((!self.changes.everywhere).then(|| footprint.reach()));
            return;
        }
        for cell in each_square(cells) {
            change(Arc::make_mut(self.cells.entry(cell).or_default()));
            if !self.changes.everywhere {
                self.changes.cells.insert(cell);
            }
        }
    }
}

fn enter(event: On<Insert, Footprint>, footprints: Query<&Footprint>, mut index: ResMut<Index>) {
    if let Ok(footprint) = footprints.get(event.entity) {
        index.edit(footprint, |entries| entries.push((event.entity, *footprint)));
    }
}

fn leave(event: On<Discard, Footprint>, footprints: Query<&Footprint>, mut index: ResMut<Index>) {
    if let Ok(footprint) = footprints.get(event.entity) {
        index.edit(footprint, |entries| entries.retain(|(entity, _)| *entity != event.entity));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn block(x: f32, size: f32) -> Footprint {
        Footprint {
            from: Vec2::new(x, 100.0),
            to: Vec2::new(x + size, 100.0 + size),
            from_afar: FromAfar::Block,
        }
    }

    fn at(app: &App, x: f32, y: f32) -> Vec<Entity> {
        app.world().resource::<Index>().within(Rect::new(x, y, x, y))
    }

    #[test]
    fn a_move_changes_only_the_cells_that_it_touches() {
        let mut app = App::new();
        app.add_plugins(plugin);
        let moved = app.world_mut().spawn(block(100.0, 50.0)).id();
        app.world_mut().spawn(block(9000.0, 50.0));
        app.world_mut().resource_mut::<Index>().take_changes();

        app.world_mut().entity_mut(moved).insert(block(2200.0, 50.0));
        assert_eq!((at(&app, 120.0, 120.0), at(&app, 2220.0, 120.0)), (vec![], vec![moved]));
        let changes = app.world_mut().resource_mut::<Index>().take_changes();
        assert_eq!(changes.cells, [IVec2::new(0, 0), IVec2::new(2, 0)].into_iter().collect());
        assert!(!changes.everywhere);
    }

    #[test]
    fn the_largest_box_that_a_file_allows_is_found_without_filling_cells() {
        let mut app = App::new();
        app.add_plugins(plugin);
        let huge = app.world_mut().spawn(block(0.0, 1e7)).id();
        assert_eq!(at(&app, 5e6, 5e6), [huge]);
        assert!(app.world().resource::<Index>().cells.is_empty());
    }
}
