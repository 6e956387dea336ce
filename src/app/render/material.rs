//! The one material that draws every shape.

use bevy::asset::{load_internal_asset, uuid_handle};
use bevy::mesh::MeshVertexBufferLayoutRef;
use bevy::prelude::*;
use bevy::render::render_resource::{AsBindGroup, RenderPipelineDescriptor, SpecializedMeshPipelineError};
use bevy::render::storage::ShaderBuffer;
use bevy::shader::ShaderRef;
use bevy::sprite_render::{AlphaMode2d, Material2d, Material2dKey, Material2dPlugin};

use super::{atlas, mesh};
use crate::app::index::CELL_SIZE;
use crate::scene::{PULSE_SWELL, size};

const SHADER: Handle<Shader> = uuid_handle!("6c0f5a0e-3f0b-4d55-9a57-1f1f0c7be2a4");
pub const MATERIAL: Handle<ShapeMaterial> = uuid_handle!("b7a1d2c4-58e9-4b0c-8d36-92c4e7a05f13");

pub fn plugin(app: &mut App) {
    load_internal_asset!(app, SHADER, "shapes.wgsl", Shader::from_wgsl);
    app.add_plugins(Material2dPlugin::<ShapeMaterial>::default());
}

#[derive(Asset, AsBindGroup, Clone, TypePath)]
pub struct ShapeMaterial {
    #[uniform(0)]
    tile_size: f32,
    #[uniform(0)]
    texels_per_em: f32,
    #[uniform(0)]
    spread: f32,
    #[uniform(0)]
    dash: f32,
    #[uniform(0)]
    dash_period: f32,
    #[uniform(0)]
    pulse_swell: f32,
    #[storage(1, read_only, visibility(vertex))]
    values: Handle<ShaderBuffer>,
    #[texture(2)]
    #[sampler(3)]
    atlas: Handle<Image>,
}

impl ShapeMaterial {
    pub const fn new(values: Handle<ShaderBuffer>, atlas: Handle<Image>) -> Self {
        Self {
            tile_size: CELL_SIZE,
            texels_per_em: atlas::TEXELS_PER_EM,
            spread: atlas::SPREAD,
            dash: size::DASH,
            dash_period: size::DASH_PERIOD,
            pulse_swell: PULSE_SWELL,
            values,
            atlas,
        }
    }
}

impl Material2d for ShapeMaterial {
    fn vertex_shader() -> ShaderRef {
        SHADER.into()
    }

    fn fragment_shader() -> ShaderRef {
        SHADER.into()
    }

    fn alpha_mode(&self) -> AlphaMode2d {
        AlphaMode2d::Blend
    }

    fn specialize(
        descriptor: &mut RenderPipelineDescriptor,
        layout: &MeshVertexBufferLayoutRef,
        _: Material2dKey<Self>,
    ) -> Result<(), SpecializedMeshPipelineError> {
        descriptor.vertex.buffers = vec![layout.0.get_layout(&[
            Mesh::ATTRIBUTE_POSITION.at_shader_location(0),
            mesh::EXTENT.at_shader_location(1),
            mesh::STYLE.at_shader_location(2),
        ])?];
        Ok(())
    }
}
