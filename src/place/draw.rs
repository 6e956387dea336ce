//! Gives levels and tracks their `x`, and turns everything into corners and segments.

use rayon::prelude::*;

use super::channel::{self, Trunk};
use super::layers::{LEFT, Layers, RIGHT};
use super::on_grid;
use super::problem::{Layout, MARGIN, PITCH, Placed, Problem};
use crate::geometry::{Point, Segment};

/// From a level to the first track after it, and from the last track to the next level, where the arrows are.
const AFTER_LEVEL: i32 = PITCH;
const BEFORE_LEVEL: i32 = 2 * PITCH;
/// Tracks close up to this, if that lets a level stay where it was.
const TIGHTEST_PITCH: i32 = 6;

/// The `x` of each level, and of each channel's first track with the distance between its tracks.
fn columns(
    problem: &Problem,
    layers: &Layers,
    tracks: impl Iterator<Item = usize>,
) -> (Vec<i32>, Vec<(i32, i32)>) {
    let (mut widths, mut wishes) = (vec![0; layers.channels.len()], vec![Vec::new(); layers.channels.len()]);
    for (block, item) in problem.blocks.iter().zip(&layers.items) {
        widths[item.level] = widths[item.level].max(block.size.x);
        wishes[item.level].extend(block.wish.map(|wish| wish.x));
    }
    let mut end = MARGIN;
    let column = |(index, tracks): (usize, usize)| {
        let (gaps, last) =
            (tracks.max(1) as i32 - 1, if tracks == 0 && index == 0 { 0 } else { BEFORE_LEVEL });
        wishes[index].sort_unstable();
        let wish = wishes[index].get(wishes[index].len() / 2).map(|&wish| on_grid(wish));
        let tightest = on_grid(end + gaps * TIGHTEST_PITCH + last);
        let level = wish.map_or(end + gaps * PITCH + last, |wish| wish.max(tightest));
        let pitch = ((level - last - end) / gaps.max(1)).min(PITCH);
        end = on_grid(level + widths[index] + AFTER_LEVEL);
        (level, (level - last - gaps * pitch, pitch))
    };
    tracks.enumerate().map(column).unzip()
}

pub fn draw(problem: &Problem, layers: &Layers, heights: &[i32]) -> Layout {
    let y = |terminal: usize| heights[layers.terminals[terminal].item] + layers.terminals[terminal].offset.y;
    let branches = |&link: &usize| layers.links[link].sides.clone().map(|side| side.map(y).collect());
    let routed: Vec<_> =
        layers.channels.par_iter().map(|links| channel::route(links.iter().map(branches))).collect();
    let (levels, first_tracks) = columns(problem, layers, routed.iter().map(|&(_, tracks)| tracks));
    let corner = |item: usize| Point::new(levels[layers.items[item].level], heights[item]);

    let placed = |block: usize| {
        let places = (0..problem.blocks[block].pins.len()).collect();
        Placed { corner: corner(block), places }
    };
    let blocks = (0..layers.block_count).map(placed).collect();
    let mut layout = Layout { blocks, wires: vec![Vec::new(); problem.nets.len()] };
    for (channel, (trunks, _)) in routed.iter().enumerate() {
        let x = |trunk: &Trunk| first_tracks[channel].0 + trunk.track as i32 * first_tracks[channel].1;
        for trunk in trunks {
            let link = &layers.links[layers.channels[channel][trunk.link]];
            let mut add = |from: Point, to: Point| {
                layout.wires[link.net].extend((from != to).then_some(Segment::new(from, to)))
            };
            add(Point::new(x(trunk), trunk.top), Point::new(x(trunk), trunk.bottom));
            // The left trunk of a dogleg has the link's index, and the right one comes after all those.
            let is_dogleg_to = |side: usize| trunk.jog.is_some_and(|jog| trunk.branches[side] == [jog]);
            if let Some(jog) = trunk.jog.filter(|_| is_dogleg_to(LEFT)) {
                add(Point::new(x(&trunks[trunk.link]), jog), Point::new(x(trunk), jog));
            }
            for terminal in [LEFT, RIGHT]
                .into_iter()
                .filter(|&side| !is_dogleg_to(side))
                .flat_map(|side| link.sides[side].clone())
            {
                let terminal = layers.terminals[terminal];
                let end = corner(terminal.item) + terminal.offset;
                add(Point::new(x(trunk), end.y), end);
                if let Some(pin) = terminal.pin {
                    add(
                        end,
                        corner(terminal.item) + problem.blocks[terminal.item].pins[terminal.place].offset,
                    );
                    layout.blocks[terminal.item].places[pin] = terminal.place;
                }
            }
        }
    }
    layout
}
