//! One picture on its way to becoming another. Paired parts glide, and all else fades.

use rustc_hash::{FxHashMap, FxHashSet};

use super::shape::Spot;
use super::still::{Figure, Motif, Still};
use crate::circuit::SignalId;
use crate::design::ComponentId;

/// A wire whose part goes further than this gives way to straight bands.
const LONGEST_SLIP: f32 = 12.0;
/// The share of the way that this takes, at each end.
const LOOSENING: f32 = 0.15;

pub struct Morph {
    pub stills: [Still; 2],
    /// For each side, from a part to its partner.
    shifts: [FxHashMap<ComponentId, Spot>; 2],
    stretched: [FxHashSet<SignalId>; 2],
}

pub struct Layer<'a> {
    pub figure: &'a Figure,
    pub offset: Spot,
    pub opacity: f32,
}

/// What both sides have is never seen through, as one of them is always solid.
fn presence(gone: f32) -> f32 {
    (2.0 * (1.0 - gone)).min(1.0)
}

impl Morph {
    pub fn new(stills: [Still; 2], pairs: impl IntoIterator<Item = (ComponentId, ComponentId)>) -> Self {
        let mut shifts: [FxHashMap<ComponentId, Spot>; 2] = Default::default();
        for (old, new) in pairs {
            if let Some((from, to)) = stills[0].boxes.get(&old).zip(stills[1].boxes.get(&new)) {
                shifts[0].insert(old, to.centre() - from.centre());
                shifts[1].insert(new, from.centre() - to.centre());
            }
        }
        let stretched = [0, 1].map(|side| {
            let goes_far = |(part, _): &(ComponentId, Spot)| {
                shifts[side].get(part).is_some_and(|shift| shift.distance(Spot::default()) > LONGEST_SLIP)
            };
            let links = stills[side].links.iter().filter(|link| link.ends.iter().any(goes_far));
            links.map(|link| link.signal).collect()
        });
        Self { stills, shifts, stretched }
    }

    /// How far a part is from its own place. `share` goes from 0 for the first picture to 1 for the second.
    pub fn offset(&self, side: usize, part: ComponentId, share: f32) -> Spot {
        self.shifts[side].get(&part).copied().unwrap_or_default() * (share - side as f32).abs()
    }

    /// From the bottom up.
    pub fn layers(&self, share: f32) -> impl Iterator<Item = Layer<'_>> {
        let layers = Self::sides(share).flat_map(move |(side, gone)| {
            self.stills[side].figures.iter().map(move |figure| {
                let layer = Layer { figure, offset: Spot::default(), opacity: presence(gone) };
                match figure.motif {
                    Some(Motif::Part(part)) => Layer { offset: self.offset(side, part, share), ..layer },
                    Some(Motif::Wire(signal)) if self.stretched[side].contains(&signal) => {
                        Layer { opacity: 1.0 - gone / LOOSENING, ..layer }
                    }
                    _ => layer,
                }
            })
        });
        layers.filter(|layer| layer.opacity > 0.0)
    }

    /// The straight lines that stand in for the wires of gliding parts, each with its opacity.
    pub fn bands(&self, share: f32) -> impl Iterator<Item = ([Spot; 2], f32)> {
        let strength = (share.min(1.0 - share) / LOOSENING).min(1.0);
        Self::sides(share).filter(move |_| strength > 0.0).flat_map(move |(side, gone)| {
            let links = self.stills[side].links.iter();
            links.filter(move |link| self.stretched[side].contains(&link.signal)).map(move |link| {
                (link.ends.map(|(part, at)| at + self.offset(side, part, share)), strength * (1.0 - gone))
            })
        })
    }

    /// Those that show, and how far each has gone.
    fn sides(share: f32) -> impl Iterator<Item = (usize, f32)> {
        [(0, share), (1, 1.0 - share)].into_iter().filter(|&(_, gone)| gone < 1.0)
    }
}
