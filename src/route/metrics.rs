//! The measures of a drawing.

use super::board::{Board, View};
use super::index::Kind;
use super::problem::Route;
use super::shapes::Run;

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

impl Metrics {
    /// Counts from the geometry alone, with none of the search's own prices.
    pub(super) fn of(board: &Board, routes: &[Route]) -> Self {
        let mut metrics = Self::default();
        for signal in board.signals() {
            let view = View::without(board, Vec::new());
            for &run in &board.wiring(signal.id).runs {
                metrics.length += run.span.length() as u64;
                view.visit_as(signal, run.bounds(), |item| match item.kind {
                    Kind::Obstacle => metrics.through += u64::from(item.bounds.overlaps(run.bounds())),
                    // Each pair is met twice, and counted once.
                    Kind::Wire if (run, signal.id) < (item.run(), item.owner()) => {
                        metrics.count_pair(
                            run,
                            item.run(),
                            item.owner() == signal.id,
                            board.settings.min_distance,
                        );
                    }
                    _ => {}
                });
            }
        }
        metrics.open = routes.iter().map(|route| route.unrouted.len() as u64).sum();
        metrics.cost = metrics.length
            + board.settings.turn_penalty as u64 * metrics.bends
            + board.settings.crossover_penalty as u64 * metrics.crossings;
        metrics
    }

    fn count_pair(&mut self, a: Run, b: Run, is_one_net: bool, min_distance: i32) {
        if a.axis == b.axis {
            let (gap, shared) = ((a.at - b.at).abs(), a.span.shared(b.span));
            self.shorts += u64::from(!is_one_net && gap == 0 && shared >= 0);
            self.crowded += u64::from(!is_one_net && 0 < gap && gap < min_distance && shared > 0);
        } else if a.touches(b) {
            let ends = u8::from(!a.span.surrounds(b.at)) + u8::from(!b.span.surrounds(a.at));
            *match (is_one_net, ends) {
                (true, 2) => &mut self.bends,
                (true, _) => &mut self.junctions,
                (false, 0) => &mut self.crossings,
                (false, _) => &mut self.shorts,
            } += 1;
        }
    }
}
