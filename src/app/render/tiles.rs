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
use super::values::Probes;
use super::{mesh, overview};
use crate::app::appearance::Appearance;
use crate::app::edit::Edited;
use crate::app::entities::{Drawn, ValueLabel};
use crate::app::index::{CELL_SIZE, Footprint, Index, each_square, square, squares_under};
use crate::app::pace::Pace;
use crate::app::view::View;

/// Meshes are drawn from this zoom upwards. It is where a level 1 image has one texel to a pixel.
const LEAST_DETAILED_ZOOM: f32 = overview::SIDE as f32 / (2.0 * CELL_SIZE);
/// A design up to this size is so little work that it is drawn in full at any zoom.
const SMALL_DESIGN: f32 = 4.0 * CELL_SIZE;
/// For gathering the shapes of tiles that come into sight. Their meshes are made in the background.
const GATHERING_TIME_PER_FRAME: Duration = Duration::from_micros(400);
/// For tiles that an edit has touched. Those are made at once, or a dragged part would tear at their seams.
const MENDING_TIME_PER_FRAME: Duration = Duration::from_millis(6);
/// Meshes are made this far beyond what is in sight, as a share of its size, so that a pan finds them ready.
const FORESIGHT: f32 = 0.15;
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
    is_edited: bool,
    job: Option<Task<Made>>,
    last_wanted: u64,
}

enum Made {
    Mesh(Mesh, Probes),
    Image(Image),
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

pub fn outdate(
    mut commands: Commands,
    edited: Res<Edited>,
    mut index: ResMut<Index>,
    mut tiles: ResMut<Tiles>,
) {
    let changes = index.take_changes();
    if !changes.everywhere && changes.cells.is_empty() && changes.areas.is_empty() {
        return;
    }
    for (key, tile) in &mut tiles.tiles {
        let has_cell = || changes.cells.iter().any(|&cell| cell >> key.level == key.place);
        let has_area = || changes.areas.iter().any(|area| !area.intersect(key.area()).is_empty());
        if changes.everywhere || has_cell() || has_area() {
            tile.is_edited = !changes.everywhere && (tile.is_current || tile.is_edited);
            tile.is_current = false;
            tile.job = None;
        }
        // A mesh names its signals by number, so it cannot stand in while the next is made.
        if key.level == 0 && edited.of_logic().is_some() {
            tile.entity.take().into_iter().for_each(|entity| commands.entity(entity).despawn());
            tile.is_edited = true;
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
    atlas: Res<'w, Atlas>,
    meshes: ResMut<'w, Assets<Mesh>>,
    images: ResMut<'w, Assets<Image>>,
}

impl Workshop<'_, '_> {
    fn start_mesh(&mut self, area: Rect, tile: &mut Tile) {
        let shapes = self.drawn.shapes(&self.index.within(area), self.appearance.shows_control);
        if shapes.is_empty() {
            return self.finish(tile, None);
        }
        let (theme, atlas) = (self.appearance.theme.clone(), self.atlas.clone());
        let make = move || {
            let (mesh, probes) = mesh::build(&shapes, &theme, &atlas);
            Made::Mesh(mesh, probes)
        };
        if tile.is_edited {
            self.put_up(area, tile, make());
        } else {
            tile.job = Some(AsyncComputeTaskPool::get().spawn(async move { make() }));
        }
    }

    fn start_image(&mut self, area: Rect, tile: &mut Tile) {
        let (lists, look) = (self.index.lists_within(area), self.appearance.clone());
        if lists.is_empty() {
            return self.finish(tile, None);
        }
        let job = async move { Made::Image(overview::paint(area, &lists, &look.theme, look.shows_control)) };
        tile.job = Some(AsyncComputeTaskPool::get().spawn(job));
    }

    /// Takes the tile a step further. `spent` is what the frame has given to tiles so far.
    fn work_on(&mut self, key: Key, tile: &mut Tile, spent: Duration) {
        let allowed = if tile.is_edited { MENDING_TIME_PER_FRAME } else { GATHERING_TIME_PER_FRAME };
        match &mut tile.job {
            Some(job) => check_ready(job).into_iter().for_each(|made| self.put_up(key.area(), tile, made)),
            None if key.level > 0 => self.start_image(key.area(), tile),
            None if spent < allowed || (tile.is_edited && tile.entity.is_none()) => {
                self.start_mesh(key.area(), tile)
            }
            None => {}
        }
    }

    fn put_up(&mut self, area: Rect, tile: &mut Tile, made: Made) {
        let entity = match made {
            Made::Mesh(mesh, probes) => {
                let mesh =
                    (Mesh2d(self.meshes.add(mesh)), MeshMaterial2d(MATERIAL), MeshTag(0), NoFrustumCulling);
                let corner = Transform::from_xyz(area.min.x, -area.min.y, 0.0);
                self.commands.spawn((mesh, probes, corner, Visibility::Hidden)).id()
            }
            Made::Image(image) => {
                let sprite =
                    Sprite { image: self.images.add(image), custom_size: Some(area.size()), ..default() };
                // A coarser level lies on top, so only images ever need to fade.
                let middle = area.center().with_y(-area.center().y).extend((area.width() / CELL_SIZE).log2());
                self.commands.spawn((sprite, Transform::from_translation(middle), Visibility::Hidden)).id()
            }
        };
        self.finish(tile, Some(entity));
    }

    fn finish(&mut self, tile: &mut Tile, entity: Option<Entity>) {
        if let Some(old) = std::mem::replace(&mut tile.entity, entity) {
            self.commands.entity(old).despawn();
        }
        (tile.job, tile.is_current, tile.is_edited) = (None, true, false);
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
    let places = |area: Rect| {
        let area = area.intersect(drawn);
        each_square(squares_under(area, Key::size(level))).filter(move |_| !area.is_empty())
    };
    let foresight = if level == 0 { FORESIGHT * view.visible().size().max_element() } else { 0.0 };
    let in_sight = places(view.visible()).map(|place| (place, true));
    let nearby = places(view.visible().inflate(foresight)).map(|place| (place, false));
    for (place, is_in_sight) in in_sight.chain(nearby) {
        let key = Key { level, place };
        let tile = tiles.entry(key).or_default();
        if std::mem::replace(&mut tile.last_wanted, *frame) != *frame && !tile.is_current {
            tile.is_edited &= is_in_sight;
            workshop.work_on(key, tile, started.elapsed());
            if tile.job.is_some() && level > 0 {
                pace.poll()
            } else {
                pace.animate()
            }
            is_complete &= tile.is_current || !is_in_sight;
        }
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
    // A tile that is no longer waited for would only hold up those that are.
    tiles.values_mut().filter(|tile| tile.last_wanted != *frame).for_each(|tile| tile.job = None);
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
