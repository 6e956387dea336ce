//! The one buffer through which the simulation reaches the picture.
//!
//! It starts with the time within the cycle, which is all that changes while values travel. Then come the look
//! of every live shape in sight and the letters of live text, which a clock tick rewrites without touching a
//! mesh. Each tile's part starts at the offset in its `MeshTag`.

use bevy::mesh::MeshTag;
use bevy::prelude::*;
use rustc_hash::FxHashMap;

use super::atlas::Atlas;
use super::tiles::Tiles;
use crate::app::flow::Present;
use crate::scene::{Face, Ink, Live, Look, Moment, Motion, Probe, Rgb, Shape, pulse_tail};

/// The look, the look before it, when it starts, and a detail: a letter's place in the atlas, the colour of a
/// glow, or how far a pulse's head goes. A wire's look before has the length of the pulse's tail in its top byte.
pub const WORDS_PER_SLOT: u32 = 4;

const HIDDEN: u32 = 1 << 24;
const DASHED: u32 = 1 << 25;
const BOLD: u32 = 1 << 26;
const GLOWS: u32 = 1 << 27;
const TRAVELS: u32 = 1 << 28;
const PULSES: u32 = 1 << 29;
const NOTHING: [u32; 4] = [HIDDEN, HIDDEN, 0, 0];

pub const fn colour_word([red, green, blue]: Rgb) -> u32 {
    u32::from_le_bytes([red, green, blue, 0])
}

/// What one tile reads from the simulation, in the order of its part of the buffer.
#[derive(Component, Default)]
pub struct Probes {
    list: Vec<Probe>,
    slots: FxHashMap<Probe, u32>,
    words: u32,
}

impl Probes {
    /// Where the shape's words are, if it is live. Shapes that always look alike share theirs.
    pub fn slot(&mut self, shape: &Shape) -> Option<u32> {
        let words = match shape.live {
            Live::Fixed if shape.owner.is_none() => return None,
            Live::Readout(readout) => WORDS_PER_SLOT * readout.columns() as u32,
            _ => WORDS_PER_SLOT,
        };
        Some(*self.slots.entry(shape.probe()).or_insert_with(|| {
            self.list.push(shape.probe());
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

fn encode(look: Look) -> [u32; 4] {
    let flag = |is_set: bool, flag: u32| if is_set { flag } else { 0 };
    let (motion, tail, detail) = match look.motion {
        Motion::Still => (0, 0, 0),
        Motion::Glows(glow) => (GLOWS, 0, colour_word(glow)),
        Motion::Travels { length, has_pulse } => {
            let tail = pulse_tail(length);
            (TRAVELS | flag(has_pulse, PULSES), tail as u32, (length + tail).to_bits())
        }
    };
    let flags = motion | flag(look.is_dashed, DASHED) | flag(look.is_bold, BOLD);
    [
        colour_word(look.colour) | flags,
        look.before.map_or(HIDDEN, colour_word) | tail << 24,
        look.start.to_bits(),
        detail,
    ]
}

fn write(probe: Probe, moment: &Moment, atlas: &Atlas, words: &mut Vec<u32>) {
    let slot @ [look, before, start, _] = moment.look(probe).map_or(NOTHING, encode);
    let Live::Readout(readout) = probe.live else { return words.extend(slot) };
    for letter in readout.text(moment.simulator).chars() {
        let glyph = atlas.glyph(Face::Mono, letter);
        words.extend(
            glyph.map_or(NOTHING, |glyph| [look, before, start, glyph.texel.x | glyph.texel.y << 16]),
        );
    }
}

pub fn sample(
    tiles: Res<Tiles>,
    present: Present,
    mut meshes: Query<(&Probes, &mut MeshTag)>,
    atlas: Res<Atlas>,
    mut values: ResMut<Values>,
) {
    let time = present.time().to_bits();
    if !present.has_news() && values.tiles == tiles.shown() && !values.words.is_empty() {
        if values.words[0] != time {
            values.words[0] = time;
        }
        return;
    }
    let (Values { words, tiles: sampled }, moment) = (&mut *values, present.moment());
    tiles.shown().clone_into(sampled);
    words.clear();
    words.extend([time, colour_word(moment.theme.colour(Ink::Active))]);
    for &tile in tiles.shown() {
        if let Ok((probes, mut tag)) = meshes.get_mut(tile) {
            tag.set_if_neq(MeshTag(words.len() as u32));
            probes.list.iter().for_each(|&probe| write(probe, &moment, &atlas, words));
        }
    }
}
