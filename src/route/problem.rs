//! What the router is asked, and what it answers.

use std::ops::RangeInclusive;

use crate::geometry::{Point, Rect, Segment, Side};

/// An index into [`Problem::obstacles`].
pub type ObstacleId = usize;
/// An index into [`Problem::nets`].
pub type NetId = usize;

/// The router ignores whatever lies further than this from the origin, so that its sums cannot overflow.
pub const COORDINATE_LIMIT: i32 = 1 << 28;

/// What makes one drawing better than another. Values out of range are clamped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Settings {
    /// The length of wire worth spending to save a bend.
    pub turn_penalty: i32,
    /// The length of wire worth spending to save a crossing.
    pub crossover_penalty: i32,
    /// The least gap between parallel wires, wherever there is room.
    pub min_distance: i32,
    /// The least gap between a wire and an obstacle that it passes, wherever there is room.
    pub halo: i32,
}

impl Settings {
    pub const PENALTIES: RangeInclusive<i32> = 0..=500;
    pub const DISTANCES: RangeInclusive<i32> = 3..=20;

    pub(super) fn clamped(self) -> Self {
        let clamp = |value: i32, range: RangeInclusive<i32>| value.clamp(*range.start(), *range.end());
        Self {
            turn_penalty: clamp(self.turn_penalty, Self::PENALTIES),
            crossover_penalty: clamp(self.crossover_penalty, Self::PENALTIES),
            min_distance: clamp(self.min_distance, Self::DISTANCES),
            halo: clamp(self.halo, Self::DISTANCES),
        }
    }
}

impl Default for Settings {
    /// The values of a design file that has no `<router>` element.
    fn default() -> Self {
        Self { turn_penalty: 0, crossover_penalty: 0, min_distance: 3, halo: 3 }
    }
}

/// A box that wires go round.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Obstacle {
    pub rect: Rect,
    /// Replaces [`Settings::halo`] for this obstacle.
    pub halo: Option<i32>,
}

/// Where a wire meets an obstacle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pin {
    pub at: Point,
    /// The direction in which the wire leaves.
    pub side: Side,
    pub obstacle: ObstacleId,
}

/// One signal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Net {
    pub source: Pin,
    pub sinks: Vec<Pin>,
    /// Stretches that the tree must include. Other nets go round or across them.
    pub pinned: Vec<Segment>,
}

impl Net {
    /// How far all pins have moved, if that is the only difference between the pins of the two.
    pub(super) fn offset_to(&self, moved: &Self) -> Option<Point> {
        let offset = moved.source.at - self.source.at;
        let mut pairs = self.sinks.iter().zip(&moved.sinks).chain([(&self.source, &moved.source)]);
        let is_shifted = pairs.all(|(old, new)| new.side == old.side && new.at - old.at == offset);
        (is_shifted && self.sinks.len() == moved.sinks.len()).then_some(offset)
    }
}

/// Everything to be routed.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Problem {
    pub obstacles: Vec<Obstacle>,
    pub nets: Vec<Net>,
}

/// Obstacles and nets that change together. `None` removes one, and an unused id adds one.
///
/// Pins do not follow their obstacle: a moved obstacle comes with the new form of its nets.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Edit {
    pub obstacles: Vec<(ObstacleId, Option<Obstacle>)>,
    pub nets: Vec<(NetId, Option<Net>)>,
}

impl From<Problem> for Edit {
    fn from(problem: Problem) -> Self {
        Self {
            obstacles: problem.obstacles.into_iter().map(Some).enumerate().collect(),
            nets: problem.nets.into_iter().map(Some).enumerate().collect(),
        }
    }
}

/// The drawing of one net.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Route {
    /// A tree directed away from the source, split at every branch point and pin. Each segment
    /// comes after the one that feeds it. Stored wire that the source does not reach comes last.
    pub segments: Vec<Segment>,
    /// The sinks that the tree does not reach, in order, to be drawn as air wires.
    pub unrouted: Vec<Unrouted>,
}

/// A sink with no wire.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Unrouted {
    /// An index into [`Net::sinks`].
    pub sink: usize,
    pub reason: Reason,
}

/// Why a sink has no wire. The fault may be at the sink or at the source.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// This obstacle is part of a wall round the pin.
    WalledIn(ObstacleId),
    /// This net has a pin at the same point.
    SharedPin(NetId),
    /// Every way out would touch a wire or pin, such as one of this net.
    BlockedBy(NetId),
    /// The wire would need a negative coordinate, or one beyond [`COORDINATE_LIMIT`].
    OutOfBounds,
    /// The stored wires do not reach the sink, or routing was cancelled before they did.
    NotWired,
}
