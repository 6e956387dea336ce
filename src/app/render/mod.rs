//! Puts the scene on the screen: tiles of meshes, one buffer of values and one atlas of letters.

mod atlas;
mod grid;
mod material;
mod mesh;
pub mod overview;
mod tiles;
mod values;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use bevy::asset::RenderAssetUsages;
use bevy::core_pipeline::tonemapping::{DebandDither, Tonemapping};
use bevy::prelude::*;
use bevy::render::render_resource::{CachedPipelineState, PipelineCache};
use bevy::render::storage::ShaderBuffer;
use bevy::render::{Render, RenderApp, RenderSystems};

use self::atlas::Atlas;
use self::material::{MATERIAL, ShapeMaterial};
pub use self::tiles::is_detailed;
pub use self::values::Values;
use super::AppSystems;
use super::appearance::Appearance;
use super::document::Opened;
use super::pace::Pace;
use crate::scene::Ink;

const SMALLEST_BUFFER_BYTES: usize = 1 << 14;

/// Keeps the meshes, the images and the values up to date. It needs no graphics driver.
pub fn plugin(app: &mut App) {
    app.init_resource::<Atlas>().init_resource::<tiles::Tiles>().init_resource::<Values>().add_systems(
        Update,
        (
            tiles::discard.run_if(on_message::<Opened>),
            tiles::outdate,
            tiles::build,
            tiles::show,
            values::sample,
        )
            .chain()
            .in_set(AppSystems::Draw),
    );
}

/// Hands them to the graphics driver.
pub fn driver_plugin(app: &mut App) {
    let is_compiling = Arc::new(AtomicBool::new(true));
    let report = is_compiling.clone();
    // Shaders load in the background, and nothing else would wake the window when they are done.
    let await_shaders = move |mut pace: ResMut<Pace>| {
        if is_compiling.load(Ordering::Relaxed) {
            pace.animate();
        }
    };
    let watch_shaders = move |cache: Res<PipelineCache>| {
        let is_pending =
            |state: &_| matches!(state, CachedPipelineState::Queued | CachedPipelineState::Creating(_));
        let is_waiting = cache.waiting_pipelines().next().is_some();
        report.store(
            is_waiting || cache.pipelines().any(|pipeline| is_pending(&pipeline.state)),
            Ordering::Relaxed,
        );
    };
    app.add_plugins((material::plugin, grid::plugin))
        // The shader smooths edges itself, and the theme's colours are meant as they are.
        .add_systems(PostStartup, |mut commands: Commands, camera: Single<Entity, With<Camera>>| {
            commands.entity(*camera).insert((Msaa::Off, Tonemapping::None, DebandDither::Disabled));
        })
        .add_systems(
            Update,
            (upload, clear_to_paper, await_shaders).after(values::sample).in_set(AppSystems::Draw),
        );
    if let Some(render_app) = app.get_sub_app_mut(RenderApp) {
        render_app.add_systems(Render, watch_shaders.in_set(RenderSystems::Cleanup));
    }
}

fn clear_to_paper(appearance: Res<Appearance>, mut clear: ResMut<ClearColor>) {
    if appearance.is_changed() {
        clear.0 = Color::srgb_from_array(
            appearance.theme.colour(Ink::Paper).map(|channel| f32::from(channel) / 255.0),
        );
    }
}

#[derive(Default)]
struct Bound {
    buffer: Handle<ShaderBuffer>,
    buffer_bytes: usize,
    atlas: Handle<Image>,
}

/// A buffer of the same size is rewritten in place. A larger one, or a new atlas, needs the material made anew.
fn upload(
    values: Res<Values>,
    atlas: Res<Atlas>,
    mut buffers: ResMut<Assets<ShaderBuffer>>,
    mut images: ResMut<Assets<Image>>,
    mut materials: ResMut<Assets<ShapeMaterial>>,
    mut bound: Local<Bound>,
    mut pace: ResMut<Pace>,
) -> Result {
    let mut must_rebind = false;
    if let Some(image) = atlas.take_new_image() {
        bound.atlas = images.add(image);
        must_rebind = true;
    }
    if values.is_changed() {
        let mut bytes: Vec<u8> = values.words.iter().flat_map(|word| word.to_le_bytes()).collect();
        let size = bytes.len().next_power_of_two().max(SMALLEST_BUFFER_BYTES).max(bound.buffer_bytes);
        bytes.resize(size, 0);
        let buffer = ShaderBuffer::new(&bytes, RenderAssetUsages::default());
        if size == bound.buffer_bytes {
            buffers.insert(&bound.buffer, buffer)?;
        } else {
            (bound.buffer, bound.buffer_bytes) = (buffers.add(buffer), size);
            must_rebind = true;
        }
    }
    if must_rebind {
        materials.insert(&MATERIAL, ShapeMaterial::new(bound.buffer.clone(), bound.atlas.clone()))?;
        pace.animate();
    }
    Ok(())
}
