//! A channel with its tracks, and under it the two constraint graphs.

use std::f32::consts::TAU;

use super::{Sketch, net_colour, square};
use crate::maze::channel::{Assignment, Channel};
use crate::scene::font::Face;
use crate::scene::picture::Picture;
use crate::scene::shape::{Area, Form, Spot};
use crate::scene::theme::{Ink, Theme};

const COLUMN: f32 = 44.0;
const TRACK: f32 = 30.0;
const NODE: f32 = 28.0;
/// Between the middles of a graph's nodes.
const NODE_PITCH: f32 = 54.0;

struct Drawing<'a> {
    channel: &'a Channel,
    routed: &'a Assignment,
    /// The trunks that have their tracks so far.
    placed: &'a [usize],
    theme: &'a Theme,
    sketch: Sketch,
}

/// As it is when `step` trunks have been placed. The page is the same at every step.
pub fn channel_picture(channel: &Channel, routed: &Assignment, step: usize, theme: &Theme) -> Picture {
    let placed = &routed.placed[..step.min(routed.placed.len())];
    let mut drawing = Drawing { channel, routed, placed, theme, sketch: Sketch::default() };
    let top = drawing.channel() + 56.0;
    if !routed.trunks.is_empty() {
        let right = drawing.vertical_graph(Spot::new(-COLUMN, top));
        drawing.horizontal_graph(Spot::new(right + NODE_PITCH, top));
    }
    Picture::of_marks(drawing.sketch.0, theme.colour(Ink::Paper))
}

impl Drawing<'_> {
    /// Row 0 has the top pins, and the tracks follow.
    fn spot(column: usize, row: usize) -> Spot {
        Spot::new(column as f32 * COLUMN, row as f32 * TRACK)
    }

    fn row_of(&self, trunk: usize) -> Option<usize> {
        self.routed.trunks[trunk].track.filter(|_| self.placed.contains(&trunk)).map(|track| track + 1)
    }

    /// Returns how far down it reaches.
    fn channel(&mut self) -> f32 {
        let Self { channel, routed, theme, .. } = *self;
        let (last_row, last_column) = (routed.tracks.max(1) + 1, routed.columns - 1);
        let room =
            Area::around([Self::spot(0, 0), Self::spot(last_column, last_row)]).grown(COLUMN / 2.0, 0.0);
        self.sketch.fill(room, theme.colour(Ink::PlainFill));
        for row in 0..=last_row {
            let (y, is_edge) = (Self::spot(0, row).y, row == 0 || row == last_row);
            let (width, strength) = if is_edge { (2.0, 1.0) } else { (0.6, 0.3) };
            self.sketch.line(
                Spot::new(room.left, y),
                Spot::new(room.right, y),
                width,
                theme.tint(Ink::Outline, strength),
            );
            if !is_edge && row <= routed.tracks {
                let place = Spot::new(room.left - 14.0, y);
                self.sketch.label(place, row.to_string(), [11.0, 22.0], Face::Sans, theme.colour(Ink::Note));
            }
        }
        for &index in self.placed {
            let (trunk, row) = (&routed.trunks[index], self.row_of(index).unwrap_or(0));
            let ends = [trunk.left(), trunk.right()].map(|column| Self::spot(column, row));
            self.sketch.line(ends[0], ends[1], 5.0, net_colour(theme, trunk.net));
        }
        (0..routed.columns).for_each(|column| self.branches(column, last_row));
        for (column, pins) in channel.columns.iter().enumerate() {
            for (net, row) in pins.iter().zip([0, last_row]).filter_map(|(net, row)| Some(((*net)?, row))) {
                let place = Self::spot(column, row);
                self.sketch.fill(square(place, 22.0), net_colour(theme, net));
                self.sketch.label(
                    place,
                    channel.names[net].clone(),
                    [13.0, 20.0],
                    Face::Bold,
                    theme.colour(Ink::Paper),
                );
            }
        }
        room.bottom
    }

    /// A column's wires on the second layer, with a via at each trunk. Where two overlap, that is a short circuit.
    fn branches(&mut self, column: usize, last_row: usize) {
        let (pins, trunks) =
            (self.channel.columns.get(column).copied().unwrap_or_default(), &self.routed.trunks);
        let joined = self.placed.iter().filter(|&&trunk| trunks[trunk].columns.contains(&column));
        let vias: Vec<(usize, usize)> =
            joined.filter_map(|&it| Some((trunks[it].net, self.row_of(it)?))).collect();
        let ends = pins.into_iter().zip([0, last_row]).filter_map(|(net, row)| Some((net?, row)));
        let mut stops: Vec<(usize, usize)> = vias.iter().copied().chain(ends).collect();
        stops.sort_unstable();
        let spans: Vec<_> = stops
            .chunk_by(|one, next| one.0 == next.0)
            .map(|own| (own[0].0, own[0].1, own[own.len() - 1].1))
            .collect();
        for &(net, top, bottom) in &spans {
            self.sketch.line(
                Self::spot(column, top),
                Self::spot(column, bottom),
                2.0,
                net_colour(self.theme, net),
            );
        }
        if let [one, other] = spans[..]
            && one.1.max(other.1) < one.2.min(other.2)
        {
            let both =
                Area::around([one.1.max(other.1), one.2.min(other.2)].map(|row| Self::spot(column, row)));
            self.sketch.outline(both.grown(9.0, 9.0), 2.0, self.theme.colour(Ink::Fault));
        }
        for (net, row) in vias {
            self.sketch.disc(Self::spot(column, row), 11.0, net_colour(self.theme, net));
            self.sketch.disc(Self::spot(column, row), 4.5, self.theme.colour(Ink::Paper));
        }
    }

    /// Returns its right end.
    fn heading(&mut self, corner: Spot, title: &str, meaning: &str) -> f32 {
        self.sketch.text(corner, title.to_owned(), 14.0, Face::Bold, self.theme.colour(Ink::Text));
        self.sketch.text(
            corner + Spot::new(0.0, 18.0),
            meaning.to_owned(),
            11.0,
            Face::Sans,
            self.theme.colour(Ink::Note),
        );
        corner.x + (Face::Sans.width(meaning) * 11.0).max(Face::Bold.width(title) * 14.0)
    }

    /// A trunk is filled in once it has its track.
    fn nodes(&mut self, places: &[Spot]) {
        for (index, (trunk, &place)) in self.routed.trunks.iter().zip(places).enumerate() {
            let (ink, paper) = (net_colour(self.theme, trunk.net), self.theme.colour(Ink::Paper));
            let is_placed = self.placed.contains(&index);
            self.sketch.disc(place, NODE, ink);
            if !is_placed {
                self.sketch.disc(place, NODE - 4.0, paper);
            }
            self.sketch.label(
                place,
                trunk.name.clone(),
                [12.0, NODE - 7.0],
                Face::Bold,
                if is_placed { paper } else { ink },
            );
        }
    }

    /// Each trunk's depth in the graph, leaving out the constraints that close a cycle.
    fn depths(&self) -> Vec<usize> {
        let (above, count) = (&self.routed.above, self.routed.trunks.len());
        let (mut depths, mut is_done) = (vec![0; count], vec![false; count]);
        let waits =
            |trunk: usize, is_done: &[bool]| above.iter().any(|edge| edge.1 == trunk && !is_done[edge.0]);
        while let Some(next) = (0..count).filter(|&it| !is_done[it]).min_by_key(|&it| waits(it, &is_done)) {
            is_done[next] = true;
            for &(_, lower) in above.iter().filter(|edge| edge.0 == next && !is_done[edge.1]) {
                depths[lower] = depths[lower].max(depths[next] + 1);
            }
        }
        depths
    }

    /// Returns its right end.
    fn vertical_graph(&mut self, corner: Spot) -> f32 {
        let right =
            self.heading(corner, "Vertical constraints", "An arrow leads to a trunk that must lie lower");
        let (depths, routed) = (self.depths(), self.routed);
        // Each node has a column of its own, in the order of the channel, so few arrows pass through a node.
        let place = |(index, &depth): (usize, &usize)| {
            corner + Spot::new(NODE / 2.0 + index as f32 * (NODE + 8.0), 52.0 + depth as f32 * NODE_PITCH)
        };
        let places: Vec<Spot> = depths.iter().enumerate().map(place).collect();
        let cycle = routed.cycle.iter().copied().zip(routed.cycle.iter().copied().cycle().skip(1));
        let shorts =
            routed.shorts().filter(|edge| self.placed.contains(&edge.0) && self.placed.contains(&edge.1));
        let faults: Vec<(usize, usize)> = cycle.chain(shorts).collect();
        for edge in &routed.above {
            let ink = self.theme.colour(if faults.contains(edge) { Ink::Fault } else { Ink::Note });
            let (from, to) = (places[edge.0], places[edge.1]);
            let along = (to - from) * from.distance(to).recip();
            // Two arrows between the same nodes lie side by side.
            let aside = Spot::new(-along.y, along.x)
                * if routed.above.contains(&(edge.1, edge.0)) { 5.0 } else { 0.0 };
            let tip = to - along * (NODE / 2.0 + 1.0) + aside;
            self.sketch.line(from + aside, tip - along * 8.0, 1.5, ink);
            self.sketch.add(Form::Arrow { base: tip - along * 9.0, tip, width: 8.0 }, ink);
        }
        self.nodes(&places);
        places.iter().map(|place| place.x + NODE / 2.0).fold(right, f32::max)
    }

    fn horizontal_graph(&mut self, corner: Spot) {
        self.heading(corner, "Horizontal constraints", "A line joins trunks that cannot share a track");
        let trunks = &self.routed.trunks;
        let radius = (trunks.len() as f32 * (NODE + 12.0) / TAU).max(NODE_PITCH * 0.8);
        let centre = corner + Spot::new((radius + NODE / 2.0).max(110.0), 52.0 + radius);
        let place = |index: usize| {
            let (sine, cosine) = (TAU * index as f32 / trunks.len() as f32).sin_cos();
            centre + Spot::new(sine, -cosine) * radius
        };
        let places: Vec<Spot> = (0..trunks.len()).map(place).collect();
        for (index, trunk) in trunks.iter().enumerate() {
            for other in (0..index).filter(|&other| trunks[other].overlaps(trunk)) {
                self.sketch.line(places[index], places[other], 1.0, self.theme.tint(Ink::Note, 0.6));
            }
        }
        self.nodes(&places);
    }
}
