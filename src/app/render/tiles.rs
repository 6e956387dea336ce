//! Square tiles hold the picture. Each is built when it first comes into sight, and again only when
//! something in it changes. Level 0 tiles are meshes; each further level is an image twice as coarse.

use std::time::{Duration, Instant};

use bevy::camera::visibility::NoFrustumCulling;
use bevy::ecs::system::SystemParam;
use bevy::mesh::MeshTag;
use bevy::prelude::*;
use bevy::tasks::futures::check_ready;
use bevy::tasks::{AsyncComputeTaskPool, Task};
use rustc_hash::FxHashMap;

use super::atlas::Atlas;
use super::material::MATERIAL;
use super::{mesh, overview};
use crate::app::appearance::Appearance;
use crate::app::entities::{Drawn, ValueLabel};
use crate::app::index::{CELL_SIZE, Footprint, Index, each_square, square, squares_under};
use crate::app::pace::Pace;
use crate::app::view::View;

/// Meshes are drawn from this zoom upwards. It is where a level 1 image has one texel to a pixel.
const LEAST_DETAILED_ZOOM: f32 = overview::SIDE as f32 / (2.0 * CELL_SIZE);
/// A design up to this size is so little work that it is drawn in full at any zoom.
const SMALL_DESIGN: f32 = 4.0 * CELL_SIZE;
const BUILD_TIME_PER_FRAME: Duration = Duration::from_millis(1);
const FADE_TIME: Duration = Duration::from_millis(250);
/// Beyond this many tiles, those that have been out of sight longest are dropped.
const MOST_KEPT: usize = 400;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Key {
    level: u32,
    place: IVec2,
}

impl Key {
    fn size(level: u32) -> f32 {
        CELL_SIZE * 2_f32.powi(level as i32)
    }

    fn area(self) -> Rect {
        square(self.place, Self::size(self.level))
    }
}

#[derive(Default)]
struct Tile {
    /// `None` until it is built, and if nothing is drawn there.
    entity: Option<Entity>,
    is_current: bool,
    painting: Option<Task<Image>>,
    last_wanted: u64,
}

#[derive(Resource, Default)]
pub struct Tiles {
    tiles: FxHashMap<Key, Tile>,
    /// The level in sight. It gives way to another when all of that one's tiles are ready.
    level: u32,
    /// The level that it took over from, and when, while the two still fade into each other.
    leaving: Option<(u32, Instant)>,
    shown: Vec<Entity>,
    frame: u64,
}

impl Tiles {
    pub fn shown(&self) -> &[Entity] {
        &self.shown
    }
}

pub fn outdate(mut index: ResMut<Index>, mut tiles: ResMut<Tiles>) {
    let changes = index.take_changes();
    if !changes.everywhere && changes.cells.is_empty() {
        return;
    }
    for (key, tile) in &mut tiles.tiles {
        if changes.everywhere || changes.cells.iter().any(|&cell| cell >> key.level == key.place) {
            tile.is_current = false;
            tile.painting = None;
        }
    }
}

/// Drops the tiles of a design that is no longer open.
pub fn discard(mut commands: Commands, mut tiles: ResMut<Tiles>) {
    for entity in std::mem::take(&mut *tiles).tiles.into_values().filter_map(|tile| tile.entity) {
        commands.entity(entity).despawn();
    }
}

#[derive(SystemParam)]
pub struct Workshop<'w, 's> {
    commands: Commands<'w, 's>,
    drawn: Drawn<'w, 's>,
    index: Res<'w, Index>,
    appearance: Res<'w, Appearance>,
    atlas: ResMut<'w, Atlas>,
    meshes: ResMut<'w, Assets<Mesh>>,
    images: ResMut<'w, Assets<Image>>,
}

impl Workshop<'_, '_> {
    fn build_mesh(&mut self, area: Rect, tile: &mut Tile) {
        let shapes = self.drawn.shapes(&self.index.within(area), self.appearance.shows_control);
        let entity = (!shapes.is_empty()).then(|| {
            let (mesh, probes) = mesh::build(&shapes, &self.appearance.theme, &mut self.atlas);
            let mesh =
                (Mesh2d(self.meshes.add(mesh)), MeshMaterial2d(MATERIAL), MeshTag(0), NoFrustumCulling);
            let corner = Transform::from_xyz(area.min.x, -area.min.y, 0.0);
            self.commands.spawn((mesh, probes, corner, Visibility::Hidden)).id()
        });
        self.finish(tile, entity);
    }

    fn paint_image(&mut self, area: Rect, tile: &mut Tile) {
        let Some(painting) = &mut tile.painting else {
            let (lists, appearance) = (self.index.lists_within(area), self.appearance.clone());
            if lists.is_empty() {
                return self.finish(tile, None);
            }
            let job =
                async move { overview::paint(area, &lists, &appearance.theme, appearance.shows_control) };
            tile.painting = Some(AsyncComputeTaskPool::get().spawn(job));
            return;
        };
        if let Some(image) = check_ready(painting) {
            let sprite =
                Sprite { image: self.images.add(image), custom_size: Some(area.size()), ..default() };
            // A coarser level lies on top, so only images ever need to fade.
            let middle = area.center().with_y(-area.center().y).extend((area.width() / CELL_SIZE).log2());
            let middle = Transform::from_translation(middle);
            let entity = self.commands.spawn((sprite, middle, Visibility::Hidden)).id();
            self.finish(tile, Some(entity));
        }
    }

    fn finish(&mut self, tile: &mut Tile, entity: Option<Entity>) {
        if let Some(old) = std::mem::replace(&mut tile.entity, entity) {
            self.commands.entity(old).despawn();
        }
        tile.painting = None;
        tile.is_current = true;
    }
}

fn level_for(view: &View) -> u32 {
    if view.design().size().max_element() <= SMALL_DESIGN {
        return 0;
    }
    (LEAST_DETAILED_ZOOM / view.zoom()).log2().ceil().max(0.0) as u32
}

/// Whether the design is drawn as shapes, and not as images.
pub fn is_detailed(view: &View) -> bool {
    level_for(view) == 0
}

pub fn build(
    view: Res<View>,
    labels: Query<&Footprint, With<ValueLabel>>,
    mut tiles: ResMut<Tiles>,
    mut workshop: Workshop,
    mut pace: ResMut<Pace>,
) {
    let (started, level) = (Instant::now(), level_for(&view));
    let Tiles { tiles, frame, level: shown_level, leaving, .. } = &mut *tiles;
    *frame += 1;
    let mut is_complete = true;
    // Value labels may stand outside the design.
    let drawn = labels.iter().fold(view.design(), |drawn, label| drawn.union(label.reach()));
    for place in each_square(squares_under(view.visible().intersect(drawn), Key::size(level))) {
        let key = Key { level, place };
        let tile = tiles.entry(key).or_default();
        tile.last_wanted = *frame;
        if !tile.is_current {
            if level > 0 {
                workshop.paint_image(key.area(), tile);
            } else if started.elapsed() < BUILD_TIME_PER_FRAME {
                workshop.build_mesh(key.area(), tile);
            }
            if tile.painting.is_some() { pace.poll() } else { pace.animate() }
        }
        is_complete &= tile.is_current;
    }
    let shows_something =
        || tiles.iter().any(|(key, tile)| key.level == *shown_level && tile.entity.is_some());
    if level != *shown_level && (is_complete || !shows_something()) {
        *leaving = shows_something().then_some((*shown_level, started));
        *shown_level = level;
    }
    leaving.take_if(|(_, since)| since.elapsed() >= FADE_TIME);
    if leaving.is_some() {
        pace.animate();
    }
    // An image that is no longer waited for would only hold up those that are.
    tiles.values_mut().filter(|tile| tile.last_wanted != *frame).for_each(|tile| tile.painting = None);
}

/// How strongly a level is drawn while `shown` is in sight. `leaving` has the share of the fade that is done.
fn opacity(level: u32, shown: u32, leaving: Option<(u32, f32)>) -> f32 {
    match leaving {
        Some((old, done)) if level == old => {
            if old > shown {
                1.0 - done
            } else {
                1.0
            }
        }
        Some((old, done)) if level == shown && shown > old => done,
        _ => f32::from(level == shown),
    }
}

pub fn show(
    mut commands: Commands,
    view: Res<View>,
    mut tiles: ResMut<Tiles>,
    mut looks: Query<(&mut Visibility, Option<&mut Sprite>)>,
) {
    let Tiles { tiles, frame, level, leaving, shown } = &mut *tiles;
    let leaving = leaving.map(|(old, since)| (old, since.elapsed().div_duration_f32(FADE_TIME).min(1.0)));
    shown.clear();
    for (key, tile) in tiles.iter_mut() {
        let opacity = opacity(key.level, *level, leaving);
        let is_shown = opacity > 0.0 && !key.area().intersect(view.visible()).is_empty();
        if is_shown {
            tile.last_wanted = *frame;
            shown.extend(tile.entity);
        }
        if let Some((mut visibility, sprite)) = tile.entity.and_then(|entity| looks.get_mut(entity).ok()) {
            if let Some(mut sprite) = sprite.filter(|sprite| is_shown && sprite.color.alpha() != opacity) {
                sprite.color.set_alpha(opacity);
            }
            visibility.set_if_neq(if is_shown { Visibility::Visible } else { Visibility::Hidden });
        }
    }
    if tiles.len() > MOST_KEPT {
        let mut ages: Vec<u64> = tiles.values().map(|tile| tile.last_wanted).collect();
        let oldest_kept = *ages.select_nth_unstable(tiles.len() - MOST_KEPT / 2).1;
        for entity in
            tiles.extract_if(|_, tile| tile.last_wanted < oldest_kept).filter_map(|(_, tile)| tile.entity)
        {
            commands.entity(entity).despawn();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::opacity;

    #[test]
    fn the_coarser_level_fades_over_the_finer() {
        let levels = |shown, leaving| [0, 1, 2].map(|level| opacity(level, shown, leaving));
        assert_eq!(levels(1, Some((0, 0.25))), [1.0, 0.25, 0.0]);
        assert_eq!(levels(0, Some((1, 0.25))), [1.0, 0.75, 0.0]);
        assert_eq!(levels(2, None), [0.0, 0.0, 1.0]);
    }
}
