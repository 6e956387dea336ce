//! Letters as distance fields, made when first needed and packed into one texture.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use bevy::asset::RenderAssetUsages;
use bevy::prelude::*;
use bevy::render::render_resource::{Extent3d, TextureDimension, TextureFormat};
use rustc_hash::FxHashMap;

use crate::scene::{Area, Face, MONO_ADVANCE, Spot};

pub const TEXELS_PER_EM: f32 = 96.0;
/// How far a field reaches on each side of the outline, in texels.
pub const SPREAD: f32 = 12.0;
const WIDTH: usize = 2048;
const FIRST_HEIGHT: usize = 1024;
/// Holds every letter of the built-in fonts, and every graphics driver allows it.
const GREATEST_HEIGHT: usize = 8192;

/// Where a letter is.
#[derive(Clone, Copy)]
pub struct Glyph {
    /// The top left corner in the texture.
    pub texel: UVec2,
    /// The field's box round the pen, at text size 1.
    pub frame: Area,
}

/// Its clones share one texture, so that background jobs can add letters.
#[derive(Resource, Clone, Default)]
pub struct Atlas(Arc<Mutex<Sheet>>);

struct Sheet {
    /// The second key is `None` for a letter that no font has, so that those share one box.
    glyphs: FxHashMap<(Face, Option<char>), Option<Glyph>>,
    texels: Vec<u8>,
    /// Where the next letter goes, and the bottom of its row.
    cursor: (usize, usize),
    row_bottom: usize,
    has_new_letters: bool,
}

impl Default for Sheet {
    fn default() -> Self {
        let texels = vec![0; WIDTH * FIRST_HEIGHT];
        Self { glyphs: FxHashMap::default(), texels, cursor: (0, 0), row_bottom: 0, has_new_letters: true }
    }
}

/// The box that all letters of [`Face::Mono`] share, so that one quad can show any of them.
pub fn mono_frame() -> Area {
    frame_round(Area { left: 0.0, top: -0.95, right: MONO_ADVANCE, bottom: 0.25 })
}

fn frame_round(outline: Area) -> Area {
    let down = |edge: f32| ((edge * TEXELS_PER_EM).floor() - SPREAD) / TEXELS_PER_EM;
    let up = |edge: f32| -down(-edge);
    Area {
        left: down(outline.left),
        top: down(outline.top),
        right: up(outline.right),
        bottom: up(outline.bottom),
    }
}

impl Atlas {
    fn sheet(&self) -> MutexGuard<'_, Sheet> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The letter's place, or `None` if it is blank.
    pub fn glyph(&self, face: Face, letter: char) -> Option<Glyph> {
        if let Some(&known) = self.sheet().glyphs.get(&(face, Some(letter))) {
            return known;
        }
        let key = (face, Face::any_has(letter).then_some(letter));
        if let Some(&known) = self.sheet().glyphs.get(&key) {
            return known;
        }
        // This is the slow part, and no frame should wait for the lock meanwhile.
        let field = Field::of(face, letter);
        let mut sheet = self.sheet();
        let glyph = sheet.glyphs.get(&key).copied().unwrap_or_else(|| sheet.add(&field?));
        sheet.glyphs.insert(key, glyph);
        glyph
    }

    /// The texture, if letters were added since it was last taken.
    pub fn take_new_image(&self) -> Option<Image> {
        let mut sheet = self.sheet();
        std::mem::take(&mut sheet.has_new_letters).then(|| {
            let size =
                Extent3d { width: WIDTH as u32, height: (sheet.texels.len() / WIDTH) as u32, ..default() };
            let usage = RenderAssetUsages::RENDER_WORLD;
            Image::new(size, TextureDimension::D2, sheet.texels.clone(), TextureFormat::R8Unorm, usage)
        })
    }
}

/// One letter's texels.
struct Field {
    frame: Area,
    width: usize,
    texels: Vec<u8>,
}

impl Field {
    fn of(face: Face, letter: char) -> Option<Self> {
        let contours = face.contours(letter);
        if contours.is_empty() {
            return None;
        }
        let frame =
            if face == Face::Mono { mono_frame() } else { frame_round(Area::around(contours.concat())) };
        let [width, height] =
            [frame.width(), frame.height()].map(|side| (side * TEXELS_PER_EM).round() as usize);
        let in_texels = |spot: &Spot| (*spot - frame.at(0.0, 0.0)) * TEXELS_PER_EM;
        let edges: Vec<(Spot, Spot)> = contours
            .iter()
            .flat_map(|contour| {
                contour.iter().map(in_texels).zip(contour.iter().cycle().skip(1).map(in_texels))
            })
            .collect();
        Some(Self { frame, width, texels: distance_field(&edges, width, height) })
    }
}

impl Sheet {
    fn add(&mut self, field: &Field) -> Option<Glyph> {
        let (left, top) = self.reserve(field.width, field.texels.len() / field.width)?;
        for (row, values) in field.texels.chunks(field.width).enumerate() {
            self.texels[(top + row) * WIDTH + left..][..field.width].copy_from_slice(values);
        }
        self.has_new_letters = true;
        Some(Glyph { texel: UVec2::new(left as u32, top as u32), frame: field.frame })
    }

    fn reserve(&mut self, width: usize, height: usize) -> Option<(usize, usize)> {
        let (left, top) = if self.cursor.0 + width > WIDTH { (0, self.row_bottom) } else { self.cursor };
        if top + height > GREATEST_HEIGHT {
            return None;
        }
        self.cursor = (left + width, top);
        self.row_bottom = self.row_bottom.max(top + height);
        self.texels.resize(WIDTH * self.row_bottom.next_power_of_two().max(FIRST_HEIGHT), 0);
        Some((left, top))
    }
}

/// Each texel's distance to the outline: 0 far outside, 128 on it, 255 deep inside.
fn distance_field(edges: &[(Spot, Spot)], width: usize, height: usize) -> Vec<u8> {
    let mut distances = vec![SPREAD; width * height];
    // Each edge that crosses a row turns the winding number of the texels to its right.
    let mut turns = vec![0_i8; width * height];
    for &(from, to) in edges {
        let reach = Area::around([from, to]).grown(SPREAD, SPREAD);
        for row in reach.top as usize..(reach.bottom.ceil() as usize).min(height) {
            let y = row as f32 + 0.5;
            for column in reach.left as usize..(reach.right.ceil() as usize).min(width) {
                let distance = &mut distances[row * width + column];
                *distance = distance.min(Spot::new(column as f32 + 0.5, y).distance_to_line(from, to));
            }
            if (from.y <= y) != (to.y <= y) {
                let column = from.towards(to, (y - from.y) / (to.y - from.y)).x.round() as usize;
                turns[row * width + column.min(width - 1)] += if from.y < to.y { 1 } else { -1 };
            }
        }
    }
    let mut winding = 0;
    let shade = |(distance, turn): (&f32, &i8)| {
        winding += turn;
        let inwards = if winding == 0 { -distance } else { *distance };
        (127.5 + 127.5 * inwards / SPREAD).round() as u8
    };
    distances.iter().zip(&turns).map(shade).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_field_of_an_o_is_inside_on_the_ring_only() {
        let atlas = Atlas::default();
        let glyph = atlas.glyph(Face::Sans, 'O').unwrap();
        let row = glyph.texel.y as usize + (glyph.frame.height() * TEXELS_PER_EM / 2.0) as usize;
        let mut inside: Vec<bool> =
            atlas.sheet().texels[row * WIDTH..][..WIDTH].iter().map(|&texel| texel > 127).collect();
        inside.dedup();
        assert_eq!(inside, [false, true, false, true, false]);
    }

    #[test]
    fn letters_keep_their_place_when_the_texture_grows() {
        let atlas = Atlas::default();
        let first = atlas.glyph(Face::Mono, 'A').unwrap().texel;
        assert!(
            ('!'..='~')
                .chain('À'..='ÿ')
                .chain('А'..='я')
                .all(|letter| atlas.glyph(Face::Mono, letter).is_some())
        );
        assert!(atlas.take_new_image().unwrap().height() > FIRST_HEIGHT as u32);
        assert_eq!(atlas.glyph(Face::Mono, 'A').unwrap().texel, first);
        assert!(atlas.take_new_image().is_none());
    }
}
