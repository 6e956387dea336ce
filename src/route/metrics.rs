//! The measures of a drawing.

/// How neat a drawing is, and what is wrong with it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Metrics {
    pub length: u64,
    pub bends: u64,
    pub crossings: u64,
    pub junctions: u64,
    /// Length plus the penalties for bends and crossings.
    pub cost: u64,
    /// Sinks that no wire joins to their source.
    pub open: u64,
    /// Places where two nets share a stretch, or one ends on or turns at the other.
    pub shorts: u64,
    /// Wires inside an obstacle that covers none of their net's pins.
    pub through: u64,
    /// Pairs of wires of different nets side by side, closer than the minimum distance.
    pub crowded: u64,
}
