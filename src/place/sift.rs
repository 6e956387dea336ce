//! Refines an order: each strand in turn is tried further up and down, and stays where it crosses least.

use super::crossings::{between, key_of};
use super::layers::{LEFT, Layers, Order, RIGHT};
use super::strands::Strands;

/// A strand gives up in one direction when it is this much worse off than it has been, and more for each loose end.
const PATIENCE: i32 = 3;
/// And after passing so many others for no gain.
const LONGEST_WALK: usize = 150;

/// One of a strand's links.
#[derive(Clone, Copy)]
struct Touch {
    link: u32,
    /// Unless it has just one terminal on each side, 0.
    ends: [u32; 2],
}

pub struct Sifter<'a> {
    layers: &'a Layers,
    strands: &'a Strands,
    /// From the top.
    sequence: Vec<u32>,
    /// Twice each strand's index in that, plus 1, which leaves room for the one that moves.
    heights: Vec<u32>,
    /// The strand and rank of each terminal.
    terminals: Vec<(u32, u32)>,
    /// Each strand has a slot for each channel that it touches, from this one on.
    first_slots: Vec<usize>,
    /// Where each slot's touches start.
    starts: Vec<u32>,
    touches: Vec<Touch>,
    /// Slots in which the strand is one plain wire from side to side.
    is_plain: Vec<bool>,
    /// The pairs of links that have been compared.
    pub work: u64,
}

impl<'a> Sifter<'a> {
    pub fn new(layers: &'a Layers, strands: &'a Strands, order: &Order) -> Self {
        let count = strands.levels.len();
        let mut members = vec![Vec::new(); count];
        let mut keys = vec![0; count];
        for level in order {
            for (index, &item) in level.iter().enumerate() {
                let (strand, share) = (strands.of_item[item], ((2 * index + 1) << 14) / level.len());
                keys[strand] += (share / (strands.levels[strand].1 - strands.levels[strand].0 + 1)) as u32;
                members[strand].push(item);
            }
        }
        let sequence: Vec<u32> =
            strands.top_down(order, &keys).into_iter().map(|strand| strand as u32).collect();
        let mut sifter = Self {
            layers,
            strands,
            sequence,
            heights: vec![0; count],
            terminals: layers
                .terminals
                .iter()
                .map(|each| (strands.of_item[each.item] as u32, each.rank))
                .collect(),
            first_slots: Vec::with_capacity(count),
            starts: vec![0],
            touches: Vec::new(),
            is_plain: Vec::new(),
            work: layers.terminals.len() as u64,
        };
        sifter.number(0..count);
        for items in members {
            sifter.first_slots.push(sifter.is_plain.len());
            for slot in 0..=items.len() {
                let sides = [(slot.wrapping_sub(1), RIGHT), (slot, LEFT)];
                let own = sides
                    .into_iter()
                    .filter_map(|(index, side)| Some(&layers.items[*items.get(index)?].terminals[side]));
                sifter.add_slot(own.flatten().map(|&terminal| layers.terminals[terminal].link));
            }
        }
        sifter
    }

    fn add_slot(&mut self, links: impl Iterator<Item = usize>) {
        let (start, mut terminals) = (self.touches.len(), 0);
        for index in links {
            terminals += 1;
            if self.touches[start..].iter().all(|touch| touch.link as usize != index) {
                let sides = &self.layers.links[index].sides;
                let is_simple = sides.iter().all(|side| side.len() == 1);
                let ends =
                    if is_simple { [LEFT, RIGHT].map(|side| sides[side].start as u32) } else { [0; 2] };
                self.touches.push(Touch { link: index as u32, ends });
            }
        }
        self.is_plain
            .push(terminals == 2 && matches!(self.touches[start..], [touch] if touch.ends[RIGHT] > 0));
        self.starts.push(self.touches.len() as u32);
    }

    fn number(&mut self, indices: std::ops::Range<usize>) {
        indices.for_each(|index| self.heights[self.sequence[index] as usize] = 2 * index as u32 + 1);
    }

    fn slot(&self, slot: usize) -> &[Touch] {
        &self.touches[self.starts[slot] as usize..self.starts[slot + 1] as usize]
    }

    /// How many more crossings there are with `mover` just below `other` than just above it, and the work done.
    fn cost_of_sinking(&self, mover: usize, other: usize) -> (i32, u64) {
        let (ours, theirs) = (self.strands.levels[mover], self.strands.levels[other]);
        let key = |height: u32| {
            move |terminal: usize| {
                let (strand, rank) = self.terminals[terminal];
                key_of(if strand as usize == mover { height } else { self.heights[strand as usize] }, rank)
            }
        };
        let (above, below) = (key(self.heights[other] - 1), key(self.heights[other] + 1));
        let (mut change, mut work) = (0, 1);
        for channel in ours.0.max(theirs.0)..=ours.1.min(theirs.1) + 1 {
            let slots =
                (self.first_slots[mover] + channel - ours.0, self.first_slots[other] + channel - theirs.0);
            if self.is_plain[slots.0] && self.is_plain[slots.1] {
                continue;
            }
            let (near, far) = (self.slot(slots.0), self.slot(slots.1));
            let has = |touches: &[Touch], link: u32| touches.iter().any(|touch| touch.link == link);
            for one in near {
                let is_shared = has(far, one.link);
                for another in far {
                    if is_shared && one.link >= another.link && has(near, another.link) {
                        continue;
                    }
                    work += 1;
                    change += if one.ends[RIGHT] > 0 && another.ends[RIGHT] > 0 {
                        let crosses = |key: &dyn Fn(usize) -> u64| {
                            let side = |side: usize| {
                                key(one.ends[side] as usize).cmp(&key(another.ends[side] as usize)) as i32
                            };
                            i32::from(side(LEFT) * side(RIGHT) < 0)
                        };
                        crosses(&below) - crosses(&above)
                    } else {
                        let [one, another] =
                            [one, another].map(|touch| &self.layers.links[touch.link as usize]);
                        work += (one.terminals().len() + another.terminals().len()) as u64 / 2;
                        between(one, another, below) - between(one, another, above)
                    };
                }
            }
        }
        (change, work)
    }

    /// With `drifts`, it also goes where it is only as well off, which opens up other moves. Returns the gain.
    pub fn sift(&mut self, mover: usize, drifts: bool) -> i32 {
        let (levels, from) = (self.strands.levels[mover], self.heights[mover] as usize / 2);
        let slots = self.first_slots[mover]..=self.first_slots[mover] + levels.1 - levels.0 + 1;
        let loose: usize = slots.filter(|&slot| !self.is_plain[slot]).map(|slot| self.slot(slot).len()).sum();
        let (mut best, mut to) = (0, from);
        for step in [-1, 1] {
            let (mut index, mut change, mut least, mut walked) = (from, 0, 0, 0);
            while walked < LONGEST_WALK && change <= least + PATIENCE + loose as i32 {
                index = index.wrapping_add_signed(step);
                let Some(other) = self.sequence.get(index).map(|&other| other as usize) else { break };
                let theirs = self.strands.levels[other];
                if theirs.0 > levels.1 || levels.0 > theirs.1 {
                    continue;
                }
                let (cost, work) = self.cost_of_sinking(mover, other);
                (change, walked) = (change + cost * step as i32, walked + 1);
                self.work += work;
                if change < least {
                    (least, walked) = (change, 0);
                }
                if change < best || drifts && change == best {
                    (best, to) = (change, index);
                }
            }
        }
        if to < from {
            self.sequence[to..=from].rotate_right(1)
        } else {
            self.sequence[from..=to].rotate_left(1)
        }
        self.number(from.min(to)..from.max(to) + 1);
        -best
    }

    pub fn store(&self, order: &mut Order) {
        order
            .iter_mut()
            .for_each(|level| level.sort_by_key(|&item| self.heights[self.strands.of_item[item]]));
    }
}
