//! The sparse orthogonal graph of one search, built tile by tile as the search reaches it.
//!
//! Any segment of a path can slide back along the one before it, at no cost, until it meets the far
//! side of something. So a wire needs to turn only just past an item, and only towards that item.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::board::{Signal, View};
use super::cost::{Cost, SHEET_MARGIN};
use super::index::{Item, Kind};
use super::shapes::{Axis, Bounds, Heading, Run, Span};
use crate::geometry::Point;

const TILE_SIZE: i32 = 400;
const MOST_TILES_PER_SIDE: usize = 64;
const ITEMS_PER_TILE: usize = 8;

/// What one search can see.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub view: &'a View<'a>,
    pub signal: &'a Signal,
    /// The net's own wires so far.
    pub own: &'a [Run],
    pub window: Bounds,
    /// Points in line with which a wire may always turn.
    pub landmarks: &'a [Point],
    /// Where the detail is tight in any case.
    pub cramped: &'a [Bounds],
    pub detail: Detail,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detail {
    /// Turns at full clearance from nearby items.
    Roomy,
    /// Also turns that squeeze past, from all items in the window. If a path exists, this has it.
    Tight,
    /// As tight, but as if there were no other nets.
    ObstaclesOnly,
}

impl Scope<'_> {
    pub fn visit(&self, area: Bounds, mut visitor: impl FnMut(&Item)) {
        self.view.visit_as(self.signal, area, |item| {
            if self.detail != Detail::ObstaclesOnly || item.is_obstacle() {
                visitor(item);
            }
        });
        let clearance = self.view.board.settings.min_distance;
        for run in self.own.iter().filter(|run| run.bounds().grown(clearance).touches(area)) {
            visitor(&Item::new(Kind::OwnWire, run.bounds(), clearance, self.signal.id));
        }
    }
}

/// A place where a wire may turn.
#[derive(Clone, Copy, Debug)]
pub struct Stop {
    /// As [`Heading::progress`].
    pub progress: i32,
    /// Where the items that it serves lie, across the direction of travel.
    pub beside: Span,
}

/// One tile as seen when travelling one way.
#[derive(Clone, Debug)]
pub struct Lane {
    id: u32,
    /// The items that can affect a wire in the tile.
    pub items: Range<usize>,
    /// In the order of travel. The last is the tile's far edge.
    pub stops: Range<usize>,
}

/// Its buffers are reused from one search to the next.
#[derive(Default)]
pub struct Graph {
    pub items: Vec<Item>,
    pub stops: Vec<Stop>,
    /// For each line through a lane, the least cost yet seen at each stop.
    pub costs: Vec<Cost>,
    lines: FxHashMap<(u32, i32), u32>,
    lanes: Vec<Option<Lane>>,
    tile_counts: [i32; 2],
    tile_sizes: [i32; 2],
    spare_stops: Vec<Stop>,
}

impl Graph {
    pub fn reset(&mut self, scope: &Scope) {
        // A vast window with little in it needs few tiles.
        let most =
            (scope.view.board.index.count() / ITEMS_PER_TILE).isqrt().clamp(1, MOST_TILES_PER_SIDE) as i32;
        for axis in Axis::BOTH {
            let length = scope.window[axis].length().max(1);
            let wanted = ((length + TILE_SIZE / 2) / TILE_SIZE).clamp(1, most);
            let size = (length + wanted - 1) / wanted;
            self.tile_sizes[axis as usize] = size;
            self.tile_counts[axis as usize] = (length + size - 1) / size;
        }
        self.items.clear();
        self.stops.clear();
        self.costs.clear();
        self.lines.clear();
        self.lanes.clear();
        self.lanes.resize((4 * self.tile_counts[0] * self.tile_counts[1]) as usize, None);
    }

    /// The lane that a wire enters from `point`, or `None` at the edge of the window.
    #[inline]
    pub fn lane_ahead(&mut self, scope: &Scope, point: Point, heading: Heading) -> Option<Lane> {
        if heading.progress(point) >= heading.orient(scope.window[heading.axis]).high {
            return None;
        }
        let probe = if heading.sign > 0 { point } else { heading.advance(point, 1) };
        let tile = Axis::BOTH.map(|axis| {
            let offset = axis.of(probe) - scope.window[axis].low;
            (offset / self.tile_sizes[axis as usize]).min(self.tile_counts[axis as usize] - 1)
        });
        let pair = 4 * (tile[1] * self.tile_counts[0] + tile[0]) as usize + 2 * heading.axis as usize;
        let id = pair + usize::from(heading.sign > 0);
        if self.lanes[id].is_none() {
            self.build_lanes(scope, tile, heading.axis, pair);
        }
        self.lanes[id].clone()
    }

    /// Where in [`Self::costs`] the line through `lane` at the coordinate `at` starts.
    #[inline]
    pub fn line(&mut self, lane: &Lane, at: i32) -> usize {
        *self.lines.entry((lane.id, at)).or_insert_with(|| {
            let start = self.costs.len();
            self.costs.resize(start + lane.stops.len(), Cost::MAX);
            start as u32
        }) as usize
    }

    fn build_lanes(&mut self, scope: &Scope, tile: [i32; 2], axis: Axis, pair: usize) {
        let bounds = Bounds::from_fn(|axis| {
            let size = self.tile_sizes[axis as usize];
            let low = scope.window[axis].low + tile[axis as usize] * size;
            Span { low, high: (low + size).min(scope.window[axis].high) }
        });
        let mut sight = scope.window[axis.other()];
        if scope.detail == Detail::Roomy {
            let near = bounds[axis.other()].grown(self.tile_sizes[axis.other() as usize]);
            sight = Span { low: sight.nearest(near.low), high: sight.nearest(near.high) };
        }
        let first_item = self.items.len();
        scope.visit(Bounds::oriented(axis, bounds[axis], sight), |item| self.items.push(*item));
        let stops = Heading::both(axis).map(|heading| self.add_stops(scope, bounds, heading, first_item));
        let mut end = first_item;
        for position in first_item..self.items.len() {
            if self.items[position].zone().touches(bounds) {
                self.items.swap(end, position);
                end += 1;
            }
        }
        self.items.truncate(end);
        for (id, stops) in (pair..).zip(stops) {
            self.lanes[id] = Some(Lane { id: id as u32, items: first_item..end, stops });
        }
    }

    fn add_stops(
        &mut self,
        scope: &Scope,
        tile: Bounds,
        heading: Heading,
        first_item: usize,
    ) -> Range<usize> {
        let extent = heading.orient(tile[heading.axis]);
        let stops = &mut self.spare_stops;
        stops.clear();
        let mut add = |progress: i32, beside: Span| {
            if extent.low < progress && progress <= extent.high {
                stops.push(Stop { progress, beside });
            }
        };
        add(extent.high, Span::EVERYTHING);
        add(heading.sign * SHEET_MARGIN, Span::EVERYTHING);
        scope.landmarks.iter().for_each(|&point| add(heading.progress(point), Span::EVERYTHING));
        for item in &self.items[first_item..] {
            let (edge, clearance) =
                (heading.orient(item.bounds[heading.axis]).high, i32::from(item.clearance));
            let beside = item.zone()[heading.axis.other()];
            add(edge + clearance, beside);
            if scope.detail != Detail::Roomy || scope.cramped.iter().any(|area| area.touches(item.bounds)) {
                for gap in [i32::from(!item.is_obstacle()), 1, (clearance + 1) / 2] {
                    add(edge + gap, beside);
                }
            }
        }
        stops.sort_unstable_by_key(|stop| stop.progress);
        stops.dedup_by(|next, kept| {
            let is_same = next.progress == kept.progress;
            if is_same {
                kept.beside = kept.beside.union(next.beside);
            }
            is_same
        });
        let first = self.stops.len();
        self.stops.append(stops);
        first..self.stops.len()
    }
}
