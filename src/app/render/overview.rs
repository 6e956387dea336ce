//! The picture for far zoom. Where parts are a few pixels wide, an image of how much ink falls on each
//! pixel looks calmer than their shapes would, and costs the same however many there are.

use bevy::asset::RenderAssetUsages;
use bevy::prelude::*;
use bevy::render::render_resource::{Extent3d, TextureDimension, TextureFormat};

use crate::app::index::{Entries, FromAfar};
use crate::scene::{Ink, Rgb, Theme, size};

/// Texels along a tile's side.
pub const SIDE: usize = 512;
/// Parts are lighter than their outline, which is most of what is seen of them just before they become blocks.
const BLOCK_STRENGTH: f32 = 0.6;
/// In texels. Thinner lines would vanish.
const THINNEST_LINE: f32 = 0.08;

pub fn paint(tile: Rect, lists: &[(Rect, Entries)], theme: &Theme, shows_control: bool) -> Image {
    let scale = SIDE as f32 / tile.width();
    let in_texels = |position: Vec2| (position - tile.min) * scale;
    let line_width = (size::BUS_WIRE * scale).max(THINNEST_LINE);
    let block_colour = theme.tint(Ink::Outline, BLOCK_STRENGTH);
    let mut sheet = Sheet(vec![Vec4::ZERO; SIDE * SIDE]);
    for (part, entries) in lists {
        let clip = Rect::from_corners(in_texels(part.min), in_texels(part.max));
        for (_, footprint) in entries.iter() {
            let (from, to) = (in_texels(footprint.from), in_texels(footprint.to));
            match footprint.from_afar {
                FromAfar::Block => sheet.cover(Rect::from_corners(from, to).intersect(clip), block_colour),
                FromAfar::Line(Ink::Control) if !shows_control => {}
                FromAfar::Line(ink) => sheet.line(from, to, line_width, clip, theme.colour(ink)),
                FromAfar::Nothing => {}
            }
        }
    }
    sheet.into_image(theme.colour(Ink::Paper))
}

fn channels(colour: Rgb) -> Vec3 {
    Vec3::from_array(colour.map(f32::from))
}

/// For each texel, the sum of the colours on it weighted by their cover, and the sum of that cover.
struct Sheet(Vec<Vec4>);

impl Sheet {
    fn cover(&mut self, area: Rect, colour: Rgb) {
        let ink = channels(colour).extend(1.0);
        let overlaps = |low: f32, high: f32| {
            let texels = low as usize..(high.ceil() as usize).min(SIDE);
            texels.map(move |texel| (texel, high.min(texel as f32 + 1.0) - low.max(texel as f32)))
        };
        for (row, down) in overlaps(area.min.y, area.max.y) {
            for (column, across) in overlaps(area.min.x, area.max.x) {
                self.0[row * SIDE + column] += ink * (down * across);
            }
        }
    }

    /// A slanted line is drawn as a staircase of short straight ones.
    fn line(&mut self, from: Vec2, to: Vec2, width: f32, clip: Rect, colour: Rgb) {
        let extent = (to - from).abs();
        let across = if extent.x > extent.y { Vec2::Y } else { Vec2::X };
        let steps = extent.min_element().ceil().clamp(1.0, 2.0 * SIDE as f32);
        let size = extent * (1.0 - across) / steps + across * width;
        for step in 0..steps as u32 {
            let middle = from.lerp(to, (step as f32 + 0.5) / steps);
            self.cover(Rect::from_center_size(middle, size).intersect(clip), colour);
        }
    }

    fn into_image(self, paper: Rgb) -> Image {
        let texel = |sum: &Vec4| {
            let colour = (sum.truncate() + channels(paper) * (1.0 - sum.w).max(0.0)) / sum.w.max(1.0);
            colour.extend(255.0).to_array().map(|channel| channel.round() as u8)
        };
        let size = Extent3d { width: SIDE as u32, height: SIDE as u32, ..default() };
        let bytes = self.0.iter().flat_map(texel).collect();
        Image::new(
            size,
            TextureDimension::D2,
            bytes,
            TextureFormat::Rgba8UnormSrgb,
            RenderAssetUsages::default(),
        )
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::app::index::Footprint;

    #[test]
    fn a_block_in_two_cells_leaves_its_area_of_ink_once() {
        let block = Footprint {
            from: Vec2::new(1002.0, 8.0),
            to: Vec2::new(1042.0, 48.0),
            from_afar: FromAfar::Block,
        };
        let entries = Arc::new(vec![(Entity::PLACEHOLDER, block)]);
        let lists = [0.0, 1024.0].map(|left| (Rect::new(left, 0.0, left + 1024.0, 1024.0), entries.clone()));
        let image = paint(Rect::new(0.0, 0.0, 2048.0, 2048.0), &lists, &Theme::LIGHT, true);
        let darkness: f32 = image.data.unwrap().chunks(4).map(|texel| f32::from(255 - texel[0])).sum();
        let texels = darkness / f32::from(255 - Theme::LIGHT.tint(Ink::Outline, BLOCK_STRENGTH)[0]);
        assert!((texels - 100.0).abs() < 1.0, "{texels}");
    }
}
