//! The one buffer through which the simulation reaches the picture.
//!
//! It holds the look of every live shape in sight, and the letters of live text. A clock tick rewrites
//! it and touches no mesh. Each tile's part starts at the offset in its `MeshTag`.

use bevy::ecs::system::SystemParam;
use bevy::mesh::MeshTag;
use bevy::prelude::*;
use rustc_hash::FxHashMap;

use super::atlas::Atlas;
use super::tiles::Tiles;
use crate::app::appearance::Appearance;
use crate::app::clock::Machine;
use crate::app::document::Document;
use crate::app::hover::Hovered;
use crate::scene::{Face, Ink, Live, Rgb, Shape};

/// A letter's look, then its place in the atlas.
pub const WORDS_PER_LETTER: u32 = 2;

const HIDDEN: u32 = 1 << 24;
const DASHED: u32 = 1 << 25;
const BOLD: u32 = 1 << 26;

pub const fn colour_word([red, green, blue]: Rgb) -> u32 {
    u32::from_le_bytes([red, green, blue, 0])
}

/// What one tile reads from the simulation, in the order of its part of the buffer.
#[derive(Component, Default)]
pub struct Probes {
    list: Vec<(Live, Ink)>,
    slots: FxHashMap<(Live, Ink), u32>,
    words: u32,
}

impl Probes {
    /// Where the shape's words are, if it is live. Shapes that always look alike share theirs.
    pub fn slot(&mut self, shape: &Shape) -> Option<u32> {
        let words = match shape.live {
            Live::Fixed => return None,
            Live::Readout(readout) => WORDS_PER_LETTER * readout.columns() as u32,
            Live::Wire { .. } | Live::While(_) => 1,
        };
        let probe = (shape.live.at_source(), shape.ink);
        Some(*self.slots.entry(probe).or_insert_with(|| {
            self.list.push(probe);
            self.words += words;
            self.words - words
        }))
    }
}

/// The buffer's contents, and the tiles that they are for.
#[derive(Resource, Default)]
pub struct Values {
    pub words: Vec<u32>,
    tiles: Vec<Entity>,
}

#[derive(SystemParam)]
pub struct Sources<'w> {
    document: Res<'w, Document>,
    machine: Res<'w, Machine>,
    hovered: Res<'w, Hovered>,
    appearance: Res<'w, Appearance>,
}

impl Sources<'_> {
    fn write(&self, (live, ink): (Live, Ink), atlas: &mut Atlas, words: &mut Vec<u32>) {
        let (simulator, theme) = (&self.machine.0, &self.appearance.theme);
        let look = match live.look(ink, simulator, theme) {
            None => HIDDEN,
            Some(look) => {
                let origin = |signal| self.document.project.circuit.behind_buses(signal);
                let is_hovered = matches!((live, self.hovered.signal), (Live::Wire { signal, .. }, Some(hovered)) if origin(signal) == origin(hovered));
                let colour = if is_hovered {
                    colour_word(theme.colour(Ink::Highlight)) | BOLD
                } else {
                    colour_word(look.colour)
                };
                colour | if look.is_dashed { DASHED } else { 0 }
            }
        };
        let Live::Readout(readout) = live else { return words.push(look) };
        for letter in readout.text(simulator).chars() {
            words.extend(match atlas.glyph(Face::Mono, letter) {
                Some(glyph) => [look, glyph.texel.x | glyph.texel.y << 16],
                None => [HIDDEN, 0],
            });
        }
    }
}

pub fn sample(
    tiles: Res<Tiles>,
    sources: Sources,
    mut meshes: Query<(&Probes, &mut MeshTag)>,
    mut atlas: ResMut<Atlas>,
    mut values: ResMut<Values>,
) {
    let has_news =
        sources.machine.is_changed() || sources.hovered.is_changed() || sources.appearance.is_changed();
    if !has_news && values.tiles == tiles.shown() {
        return;
    }
    let Values { words, tiles: sampled } = &mut *values;
    tiles.shown().clone_into(sampled);
    words.clear();
    for &tile in tiles.shown() {
        if let Ok((probes, mut tag)) = meshes.get_mut(tile) {
            tag.set_if_neq(MeshTag(words.len() as u32));
            probes.list.iter().for_each(|&probe| sources.write(probe, &mut atlas, words));
        }
    }
}
