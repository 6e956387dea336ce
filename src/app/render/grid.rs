//! The grid's dots and the edge of the sheet, drawn under the picture while editing.

use bevy::asset::{load_internal_asset, uuid_handle};
use bevy::prelude::*;
use bevy::render::render_resource::AsBindGroup;
use bevy::shader::ShaderRef;
use bevy::sprite_render::{Material2d, Material2dPlugin};

use crate::app::AppSystems;
use crate::app::appearance::Appearance;
use crate::app::edit::{Aids, Mode};
use crate::app::presenting::Presentation;
use crate::app::view::View;
use crate::scene::Ink;

const SHADER: Handle<Shader> = uuid_handle!("0d8e6c51-7a34-4f0e-b2c9-5e61a4d3f872");
/// In logical pixels. Closer dots are hidden.
const LEAST_DISTANCE: f32 = 8.0;

pub fn plugin(app: &mut App) {
    load_internal_asset!(app, SHADER, "grid.wgsl", Shader::from_wgsl);
    app.add_plugins(Material2dPlugin::<Grid>::default()).add_systems(Update, show.in_set(AppSystems::Draw));
}

#[derive(Asset, AsBindGroup, Clone, PartialEq, TypePath)]
struct Grid {
    #[uniform(0)]
    paper: LinearRgba,
    #[uniform(0)]
    dots: LinearRgba,
    #[uniform(0)]
    beyond: LinearRgba,
    #[uniform(0)]
    spacing: f32,
    /// In pixels.
    #[uniform(0)]
    dot_size: f32,
}

impl Material2d for Grid {
    fn fragment_shader() -> ShaderRef {
        SHADER.into()
    }
}

fn show(
    mut commands: Commands,
    (mode, aids, view): (Res<Mode>, Res<Aids>, Res<View>),
    (appearance, presentation, window): (Res<Appearance>, Res<Presentation>, Single<&Window>),
    (mut meshes, mut grids): (ResMut<Assets<Mesh>>, ResMut<Assets<Grid>>),
    mut sheets: Query<(Entity, &MeshMaterial2d<Grid>, &mut Transform)>,
) -> Result {
    if !mode.is_editing {
        sheets.iter().for_each(|(sheet, ..)| commands.entity(sheet).despawn());
        return Ok(());
    }
    let tint = |strength: f32| {
        let [red, green, blue] = appearance.theme.tint(Ink::Outline, strength);
        Color::srgb_u8(red, green, blue).to_linear()
    };
    let spacing = aids.grid() as f32;
    let distance = spacing * view.zoom() * presentation.text_scale;
    let size: f32 = if distance < 2.0 * LEAST_DISTANCE { 1.0 } else { 2.0 };
    let dot_size = if aids.shows_grid && distance >= LEAST_DISTANCE {
        (size * window.scale_factor()).round()
    } else {
        0.0
    };
    let grid = Grid { paper: tint(0.0), dots: tint(0.3), beyond: tint(0.07), spacing, dot_size };
    let sight = view.visible();
    let place =
        Transform::from_xyz(sight.center().x, -sight.center().y, -1.0).with_scale(sight.size().extend(1.0));
    match sheets.single_mut() {
        Ok((_, material, mut transform)) => {
            transform.set_if_neq(place);
            if grids.get(material) != Some(&grid) {
                grids.insert(material, grid)?;
            }
        }
        Err(_) => {
            commands.spawn((
                Mesh2d(meshes.add(Rectangle::new(1.0, 1.0))),
                MeshMaterial2d(grids.add(grid)),
                place,
            ));
        }
    }
    Ok(())
}
