//! The problem cut into levels, with a channel before each and after the last.
//!
//! A net has one lane through each level that it passes, however many sinks it has. In a channel it is one link, which
//! joins terminals on both sides. Nothing here knows which way a signal flows, so feedback is no special case.

use std::ops::Range;

use super::levels::is_east;
use super::problem::{End, PITCH, Problem};
use crate::geometry::{Point, Side};

/// The sides of a channel, and of an item.
pub const LEFT: usize = 0;
pub const RIGHT: usize = 1;

/// A block, or a lane. Those of the blocks come first, with the same indices.
#[derive(Clone, Debug)]
pub struct Item {
    pub level: usize,
    /// What it takes up, from its own `y`.
    pub top: i32,
    pub bottom: i32,
    pub is_slim: bool,
    /// Those in the channel on its left, and on its right.
    pub terminals: [Vec<usize>; 2],
    /// The same net's lane in the level before.
    pub lane_before: Option<usize>,
}

#[derive(Clone, Copy, Debug)]
pub struct Terminal {
    pub item: usize,
    pub link: usize,
    /// Where its horizontal wire ends, from the item's corner.
    pub offset: Point,
    /// A lane has none.
    pub pin: Option<usize>,
    /// The pin whose place it has.
    pub place: usize,
    /// Among those on that side of the item, from the top. Pins that may still swap have the same.
    pub rank: u32,
}

#[derive(Clone, Debug)]
pub struct Link {
    pub net: usize,
    /// The terminals on each side of the channel. Those on the right follow those on the left.
    pub sides: [Range<usize>; 2],
}

impl Link {
    pub const fn terminals(&self) -> Range<usize> {
        self.sides[LEFT].start..self.sides[RIGHT].end
    }
}

#[derive(Clone, Debug)]
pub struct Layers {
    pub items: Vec<Item>,
    pub terminals: Vec<Terminal>,
    pub links: Vec<Link>,
    /// The links of each.
    pub channels: Vec<Vec<usize>>,
    pub block_count: usize,
}

/// The items of each level, from the top. No two nets' lanes change places from one level to the next.
pub type Order = Vec<Vec<usize>>;

impl Layers {
    pub fn new(problem: &Problem, levels: &[usize]) -> Self {
        let item = |level, bottom, is_slim| Item {
            level,
            top: 0,
            bottom,
            is_slim,
            terminals: Default::default(),
            lane_before: None,
        };
        let mut layers = Self {
            items: problem
                .blocks
                .iter()
                .zip(levels)
                .map(|(block, &level)| item(level, block.size.y, block.is_slim))
                .collect(),
            terminals: Vec::new(),
            links: Vec::new(),
            channels: vec![Vec::new(); levels.iter().max().map_or(0, |last| last + 2)],
            block_count: levels.len(),
        };
        for (index, net) in problem.nets.iter().enumerate().filter(|(_, net)| !net.sinks.is_empty()) {
            let stop = |end: End| match is_east(problem, end, end == net.source) {
                true => (levels[end.block] + 1, LEFT, end.block, end.pin),
                false => (levels[end.block], RIGHT, end.block, end.pin),
            };
            let mut stops: Vec<_> = net.ends().map(stop).collect();
            stops.sort_unstable();
            let (channels, mut stops) = (stops[0].0..=stops[stops.len() - 1].0, stops.into_iter().peekable());
            let mut lanes = [None, None];
            for channel in channels.clone() {
                lanes = [lanes[RIGHT], (channel < *channels.end()).then_some(layers.items.len())];
                layers.items.extend(
                    lanes[RIGHT].map(|_| Item { lane_before: lanes[LEFT], ..item(channel, 0, true) }),
                );
                let sides = [LEFT, RIGHT].map(|side| {
                    let start = layers.terminals.len();
                    lanes[side].inspect(|&lane| layers.add_terminal(lane, side, None, Point::default()));
                    while let Some((.., block, pin)) =
                        stops.next_if(|stop| (stop.0, stop.1) == (channel, side))
                    {
                        layers.add_terminal(block, side, Some(pin), problem.pin(End { block, pin }).offset);
                    }
                    start..layers.terminals.len()
                });
                layers.channels[channel].push(layers.links.len());
                layers.links.push(Link { net: index, sides });
            }
        }
        (0..levels.len()).for_each(|block| layers.lead_out(problem, block));
        layers
    }

    fn add_terminal(&mut self, item: usize, side_of_channel: usize, pin: Option<usize>, offset: Point) {
        self.items[item].terminals[1 - side_of_channel].push(self.terminals.len());
        let (link, place) = (self.links.len(), pin.unwrap_or(0));
        self.terminals.push(Terminal { item, link, offset, pin, place, rank: 0 });
    }

    /// Gives each pin on the north or south a height of its own beyond the block, and ranks all the pins.
    fn lead_out(&mut self, problem: &Problem, block: usize) {
        let (item, pins) = (&mut self.items[block], &problem.blocks[block].pins);
        for (side, own) in item.terminals.iter_mut().enumerate() {
            // The nearest to the channel stays the closest to the block, and so crosses none of the others.
            own.sort_by_key(|&terminal| {
                self.terminals[terminal].offset.x * if side == LEFT { 1 } else { -1 }
            });
            for &terminal in &*own {
                let terminal = &mut self.terminals[terminal];
                let (edge, step) = match pins[terminal.place].side {
                    Side::North => (&mut item.top, -PITCH),
                    Side::South => (&mut item.bottom, PITCH),
                    Side::West | Side::East => continue,
                };
                *edge += step;
                terminal.offset.y = *edge;
            }
            own.sort_by_key(|&terminal| self.terminals[terminal].offset.y);
            let swapping = own.iter().position(|&terminal| pins[self.terminals[terminal].place].can_swap);
            for (rank, &terminal) in own.iter().enumerate() {
                let terminal = &mut self.terminals[terminal];
                terminal.rank = swapping.filter(|_| pins[terminal.place].can_swap).unwrap_or(rank) as u32;
            }
        }
    }

    pub const fn level_count(&self) -> usize {
        self.channels.len().saturating_sub(1)
    }

    pub const fn is_lane(&self, item: usize) -> bool {
        item >= self.block_count
    }

    /// The net that a lane belongs to.
    pub fn net_of(&self, lane: usize) -> usize {
        self.links[self.terminals[self.items[lane].terminals[LEFT][0]].link].net
    }

    /// The least distance from one item's `y` to that of the next below it. It keeps both on the grid.
    pub fn spacing(&self, upper: usize, lower: usize) -> i32 {
        let gap = match [upper, lower].map(|item| self.items[item].is_slim) {
            _ if self.is_lane(upper) || self.is_lane(lower) => PITCH,
            [true, true] => 0,
            [false, false] => 2 * PITCH,
            _ => PITCH,
        };
        super::on_grid(self.items[upper].bottom - self.items[lower].top + gap)
    }

    /// Sorts each level by a key for each item.
    pub fn order_by(&self, keys: &[f64]) -> Order {
        let mut order = vec![Vec::new(); self.level_count()];
        self.items.iter().enumerate().for_each(|(index, item)| order[item.level].push(index));
        order.iter_mut().for_each(|level| level.sort_by(|&one, &other| keys[one].total_cmp(&keys[other])));
        order
    }

    /// Each item's index in its level.
    pub fn positions(&self, order: &Order) -> Vec<u32> {
        let mut positions = vec![0; self.items.len()];
        order
            .iter()
            .flat_map(|level| level.iter().zip(0..))
            .for_each(|(&item, index)| positions[item] = index);
        positions
    }
}
