//! A lower bound on what it costs to finish a path, counting bends and the last stretch's crossings.

use super::board::Terminal;
use super::cost::{Cost, Toll};
use super::graph::Scope;
use super::shapes::{Bounds, Heading, Span};
use crate::geometry::Point;

pub struct Estimate {
    pub goal: Terminal,
    bend: Cost,
    /// How far out from the goal its last stretch can start.
    reach: i32,
    /// A last stretch longer than the distance pays at least the cost. Ascending.
    tolls: Vec<(i32, Cost)>,
}

impl Estimate {
    pub fn new(scope: &Scope, goal: Terminal) -> Self {
        let Terminal { at, outward, .. } = goal;
        let prices = scope.view.board.prices;
        let start = outward.progress(at);
        let mut reach = outward.orient(scope.window[outward.axis]).high - start;
        let mut tolls = Vec::new();
        scope.visit(Bounds::between(at, outward.advance(at, reach)), |item| {
            let effect = prices.effect(item, outward.axis, outward.axis.other().of(at));
            let ahead = |span: Span| Some(outward.orient(span)).filter(|span| span.high > start);
            if let Some(wall) = effect.wall.and_then(ahead) {
                reach = reach.min(wall.low - start);
            }
            if let Some(Toll { span, entry, .. }) = effect.toll {
                tolls.extend(
                    ahead(span).filter(|span| span.low > start).map(|span| (span.low - start, entry)),
                );
            }
        });
        tolls.sort_unstable();
        let mut total = 0;
        for (_, cost) in &mut tolls {
            total += *cost;
            *cost = total;
        }
        Self { goal, bend: prices.bend, reach, tolls }
    }

    /// For a wire that is about to leave `point` on `heading`.
    #[inline]
    pub fn remaining(&self, point: Point, heading: Heading) -> Cost {
        let Terminal { at, outward, .. } = self.goal;
        let ahead = outward.progress(point - at);
        let aside = outward.axis.other().of(point - at);
        let turning = if heading.axis != outward.axis {
            if aside.signum() == -heading.sign {
                self.bend + self.straight_in(ahead, 2)
            } else {
                3 * self.bend
            }
        } else if aside == 0 {
            if heading == outward { 4 * self.bend } else { self.straight_in(ahead, 4) }
        } else if heading == outward || ahead > 0 {
            2 * self.bend
        } else {
            4 * self.bend
        };
        Cost::from(ahead.abs() + aside.abs()) + turning
    }

    /// The tolls on a last stretch of this length, or the bends that it takes to avoid them.
    #[inline]
    fn straight_in(&self, length: i32, bends_to_avoid: Cost) -> Cost {
        let avoiding = bends_to_avoid * self.bend;
        if length <= 0 || length > self.reach {
            return avoiding;
        }
        let paid = self.tolls.partition_point(|&(distance, _)| distance < length);
        paid.checked_sub(1).map_or(0, |last| self.tolls[last].1.min(avoiding))
    }
}
