//! Turns shapes into one mesh, in the vertex format of `shapes.wgsl`.

use bevy::asset::RenderAssetUsages;
use bevy::mesh::{Indices, MeshVertexAttribute, PrimitiveTopology, VertexAttributeValues, VertexFormat};
use bevy::prelude::*;

use super::atlas::{Atlas, TEXELS_PER_EM, mono_frame};
use super::values::{Probes, WORDS_PER_SLOT, colour_word};
use crate::scene::{Area, Face, Form, Live, Shape, Spot, Theme, turned};

pub const EXTENT: MeshVertexAttribute =
    MeshVertexAttribute::new("Extent", 0x4C57_0001, VertexFormat::Float32x3);
pub const STYLE: MeshVertexAttribute = MeshVertexAttribute::new("Style", 0x4C57_0002, VertexFormat::Uint32x2);

const FILL: u32 = 0;
const LINE: u32 = 1;
const ARROW: u32 = 2;
const LETTER: u32 = 3;
const AT_END: u32 = 4;
const ON_LEFT: u32 = 8;
const SNAPPED: u32 = 16;
const LIVE: u32 = 32;
const FINE: u32 = 64;

/// A polygon with more points than this is a curve, which snapping would make uneven.
const MOST_SNAPPED_POINTS: usize = 8;
const LETTERS_OF_NUMBERS: &str = "0123456789ABCDEFabcdefx-";

/// The mesh, and what it expects to find in the buffer of values.
pub fn build(shapes: &[Shape], theme: &Theme, atlas: &Atlas) -> (Mesh, Probes) {
    let mut builder = Builder::default();
    let mut probes = Probes::default();
    for shape in shapes {
        let style = match probes.slot(shape) {
            Some(slot) => Style { flags: LIVE, look: slot },
            None => Style { flags: 0, look: colour_word(theme.colour(shape.ink)) },
        };
        let fineness = if matches!(shape.live, Live::Width(_)) { FINE } else { 0 };
        builder.shape(shape, style.with(fineness), atlas);
    }
    // Live text gets its letters within a frame, which has no time to make them.
    if shapes.iter().any(|shape| matches!(shape.live, Live::Readout(_))) {
        for letter in LETTERS_OF_NUMBERS.chars() {
            atlas.glyph(Face::Mono, letter);
        }
    }
    let mesh = Mesh::new(PrimitiveTopology::TriangleList, RenderAssetUsages::RENDER_WORLD)
        .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, builder.positions)
        .with_inserted_attribute(EXTENT, builder.extents)
        .with_inserted_attribute(STYLE, VertexAttributeValues::Uint32x2(builder.styles))
        .with_inserted_indices(Indices::U32(builder.indices));
    (mesh, probes)
}

#[derive(Clone, Copy)]
struct Style {
    flags: u32,
    /// A colour or, with [`LIVE`], a place in the buffer.
    look: u32,
}

impl Style {
    const fn with(self, flags: u32) -> Self {
        Self { flags: self.flags | flags, look: self.look }
    }

    const fn for_polygon(self, points: &[Spot]) -> Self {
        self.with(if points.len() <= MOST_SNAPPED_POINTS { SNAPPED } else { 0 })
    }
}

#[derive(Default)]
struct Builder {
    positions: Vec<[f32; 3]>,
    extents: Vec<[f32; 3]>,
    styles: Vec<[u32; 2]>,
    indices: Vec<u32>,
}

impl Builder {
    fn shape(&mut self, shape: &Shape, style: Style, atlas: &Atlas) {
        let distance = shape.live.distance_from_source();
        match &shape.form {
            Form::Line { from, to, width } => {
                // A plate must stay centred on its letters, and a short slash keep its slant.
                let is_free = matches!(shape.live, Live::Plate(_) | Live::Width(_));
                self.stroke(
                    *from,
                    *to,
                    *width,
                    distance,
                    style.with(if is_free { LINE } else { LINE | SNAPPED }),
                )
            }
            Form::Arrow { base, tip, width } => {
                self.stroke(*base, *tip, *width, distance, style.with(ARROW | SNAPPED))
            }
            Form::Outline { points, width } => {
                for (from, to) in points.iter().zip(points.iter().cycle().skip(1)) {
                    self.stroke(*from, *to, *width, distance, style.for_polygon(points).with(LINE));
                }
            }
            Form::Fill { points } => self.fill(points, style.for_polygon(points).with(FILL)),
            Form::Text { start, size, face, upright, text } => {
                for (column, (letter, offset)) in (0..).zip(face.letters(text)) {
                    let place =
                        |corner: Spot| *start + turned((corner + Spot::new(offset, 0.0)) * *size, *upright);
                    if matches!(shape.live, Live::Readout(_)) {
                        let style = Style { look: style.look + column * WORDS_PER_SLOT, ..style };
                        self.letter(mono_frame(), UVec2::ZERO, *size, place, style);
                    } else if let Some(glyph) = atlas.glyph(*face, letter) {
                        self.letter(glyph.frame, glyph.texel, *size, place, style);
                    }
                }
            }
        }
    }

    fn stroke(&mut self, from: Spot, to: Spot, width: f32, distance: f32, style: Style) {
        self.fan(4);
        for corner in [0, AT_END, AT_END | ON_LEFT, ON_LEFT] {
            self.vertex([from.x, from.y, distance], [to.x, to.y, width], style.with(corner));
        }
    }

    fn fill(&mut self, points: &[Spot], style: Style) {
        let mean =
            points.iter().fold(Spot::default(), |sum, point| sum + *point * (1.0 / points.len() as f32));
        self.fan(points.len() as u32 + 2);
        for point in [&mean].into_iter().chain(points).chain([points.first().unwrap_or(&mean)]) {
            self.vertex([point.x, point.y, 0.0], [0.0; 3], style);
        }
    }

    fn letter(&mut self, frame: Area, texel: UVec2, size: f32, place: impl Fn(Spot) -> Spot, style: Style) {
        // The quad stops short of the field's edge, so that no sample reaches a neighbouring letter.
        let inset = -3.0 / TEXELS_PER_EM;
        self.fan(4);
        for corner in frame.grown(inset, inset).corners() {
            let (position, within) = (place(corner), (corner - frame.at(0.0, 0.0)) * TEXELS_PER_EM);
            let extent = [texel.x as f32 + within.x, texel.y as f32 + within.y, size];
            self.vertex([position.x, position.y, 0.0], extent, style.with(LETTER));
        }
    }

    /// Joins the next `count` vertices into triangles round the first of them.
    fn fan(&mut self, count: u32) {
        let first = self.positions.len() as u32;
        self.indices.extend((first + 1..first + count - 1).flat_map(|second| [first, second, second + 1]));
    }

    fn vertex(&mut self, position: [f32; 3], extent: [f32; 3], style: Style) {
        self.positions.push(position);
        self.extents.push(extent);
        self.styles.push([style.flags, style.look]);
    }
}
