//! Refines an order: each strand in turn is tried further up and down, and stays where it crosses least.

use std::collections::BinaryHeap;

use super::crossings::between;
use super::keys::{Keys, Move, Sorted, key_of};
use super::layers::{LEFT, Layers, Order, RIGHT};
use super::strands::Strands;

/// A strand gives up in one direction when it is this much worse off than it has been, and more for each loose end.
const PATIENCE: i32 = 3;
/// And after passing so many others for no gain.
const LONGEST_WALK: usize = 150;
/// Or after so much work for no gain, for each of its links. Parts with dozens of pins reach this first.
const MOST_IDLE_WORK: u64 = 600;
/// Between the first heights of two strands, which leaves room for those that move.
const HEIGHT_STEP: u64 = 1 << 20;

/// One of a strand's links.
#[derive(Clone, Copy)]
struct Touch {
    link: u32,
    /// Unless it has just one terminal on each side, 0.
    ends: [u32; 2],
    /// Whether the strand has a terminal on each side.
    sides: [bool; 2],
}

pub struct Sifter<'a> {
    layers: &'a Layers,
    strands: &'a Strands,
    /// The strands in each level, from the top.
    levels: Vec<Vec<u32>>,
    /// For each strand. They rise down each level, by 2 or more.
    heights: Vec<u64>,
    sorted: Sorted,
    /// The strand and rank of each terminal.
    terminals: Vec<(u32, u32)>,
    /// Each strand has a slot for each channel that it touches, from this one on.
    first_slots: Vec<usize>,
    /// Where each slot's touches start.
    starts: Vec<u32>,
    touches: Vec<Touch>,
    /// Slots in which the strand is one plain wire from side to side.
    is_plain: Vec<bool>,
    /// Kept for its memory.
    walk: Walk,
    /// The pairs of links that have been compared.
    pub work: u64,
}

fn key_by<'a>(terminals: &'a [(u32, u32)], heights: &'a [u64]) -> impl Fn(usize) -> u64 + Copy + 'a {
    move |terminal| key_of(heights[terminals[terminal].0 as usize], terminals[terminal].1)
}

/// The strands that a mover meets on its way up or down, nearest first. Those of other levels cost no time.
#[derive(Default)]
struct Walk {
    /// For each of the mover's levels, the index of the next strand there.
    reached: Vec<usize>,
    /// Those strands, by nearness. One may be there several times.
    ahead: BinaryHeap<(i64, u32)>,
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
        let mut heights = vec![0; count];
        for (strand, rank) in strands.top_down(order, &keys).into_iter().zip(1..) {
            heights[strand] = rank * HEIGHT_STEP;
        }
        let terminals: Vec<(u32, u32)> =
            layers.terminals.iter().map(|each| (strands.of_item[each.item] as u32, each.rank)).collect();
        let strands_of =
            |level: &Vec<usize>| level.iter().map(|&item| strands.of_item[item] as u32).collect();
        let mut sifter = Self {
            layers,
            strands,
            levels: order.iter().map(strands_of).collect(),
            sorted: Sorted::new(layers, key_by(&terminals, &heights)),
            heights,
            terminals,
            first_slots: Vec::with_capacity(count),
            starts: vec![0],
            touches: Vec::new(),
            is_plain: Vec::new(),
            walk: Walk::default(),
            work: layers.terminals.len() as u64,
        };
        for items in members {
            sifter.first_slots.push(sifter.is_plain.len());
            for slot in 0..=items.len() {
                let sides = [(slot.wrapping_sub(1), RIGHT), (slot, LEFT)];
                let own = sides
                    .into_iter()
                    .filter_map(|(index, side)| Some(&layers.items[*items.get(index)?].terminals[side]));
                sifter.add_slot(own.flatten().copied());
            }
        }
        sifter
    }

    fn add_slot(&mut self, own: impl Iterator<Item = usize>) {
        let (start, mut terminals) = (self.touches.len(), 0);
        for terminal in own {
            terminals += 1;
            let link = self.layers.terminals[terminal].link;
            let sides = &self.layers.links[link].sides;
            let known = self.touches[start..].iter().position(|touch| touch.link as usize == link);
            let index = known.map_or(self.touches.len(), |index| start + index);
            if known.is_none() {
                let is_simple = sides.iter().all(|side| side.len() == 1);
                let ends =
                    if is_simple { [LEFT, RIGHT].map(|side| sides[side].start as u32) } else { [0; 2] };
                self.touches.push(Touch { link: link as u32, ends, sides: [false; 2] });
            }
            self.touches[index].sides[usize::from(sides[RIGHT].contains(&terminal))] = true;
        }
        self.is_plain
            .push(terminals == 2 && matches!(self.touches[start..], [touch] if touch.ends[RIGHT] > 0));
        self.starts.push(self.touches.len() as u32);
    }

    fn slot(&self, slot: usize) -> &[Touch] {
        &self.touches[self.starts[slot] as usize..self.starts[slot + 1] as usize]
    }

    /// How many more crossings there are with `mover` just below `other` than just above it, and the work done.
    fn cost_of_sinking(&self, mover: usize, other: usize) -> (i32, u64) {
        let (ours, theirs) = (self.strands.levels[mover], self.strands.levels[other]);
        let (key, height) = (key_by(&self.terminals, &self.heights), self.heights[other]);
        let [above, below] = [height - 1, height + 1].map(|to| Keys {
            sorted: &self.sorted,
            key,
            moved: Move::of_item(self.heights[mover], to),
        });
        // A long link that goes on past the two strands crosses another such as often either way.
        let goes_past = |touch: &Touch| {
            let sides = &self.layers.links[touch.link as usize].sides;
            let span = (above.moved.to, below.moved.to + below.moved.length);
            [LEFT, RIGHT]
                .into_iter()
                .all(|side| !touch.sides[side] || above.surrounds(sides[side].clone(), span))
        };
        let (mut change, mut work) = (0, 1);
        for channel in ours.0.max(theirs.0)..=ours.1.min(theirs.1) + 1 {
            let slots =
                (self.first_slots[mover] + channel - ours.0, self.first_slots[other] + channel - theirs.0);
            if self.is_plain[slots.0] && self.is_plain[slots.1] {
                continue;
            }
            let (near, far) = (self.slot(slots.0), self.slot(slots.1));
            let has = |touches: &[Touch], link: u32| touches.iter().any(|touch| touch.link == link);
            // Bit i is set if touch i goes past.
            let passing = |touches: &[Touch]| {
                let bits = touches
                    .iter()
                    .take(64)
                    .map(|touch| u64::from(touch.ends[RIGHT] == 0 && goes_past(touch)));
                bits.rev().fold(0, |mask, bit| mask << 1 | bit)
            };
            let is_set = |mask: u64, index: usize| index < 64 && mask >> index & 1 == 1;
            let near_passing = passing(near);
            let far_passing = if near_passing == 0 { 0 } else { passing(far) };
            for (index, one) in near.iter().enumerate() {
                let is_shared = has(far, one.link);
                let skipped = if is_set(near_passing, index) { far_passing } else { 0 };
                work += u64::from(skipped != 0);
                for (_, another) in far.iter().enumerate().filter(|&(index, _)| !is_set(skipped, index)) {
                    if is_shared && one.link >= another.link && has(near, another.link) {
                        continue;
                    }
                    work += 1;
                    change += if one.ends[RIGHT] > 0 && another.ends[RIGHT] > 0 {
                        let crosses = |keys: &Keys<_>| {
                            let side = |side: usize| {
                                keys.of(one.ends[side] as usize).cmp(&keys.of(another.ends[side] as usize))
                                    as i32
                            };
                            i32::from(side(LEFT) * side(RIGHT) < 0)
                        };
                        crosses(&below) - crosses(&above)
                    } else {
                        let links = [one, another].map(|touch| &self.layers.links[touch.link as usize]);
                        work +=
                            links.iter().map(|link| link.terminals().len().min(32) as u64).sum::<u64>() / 2;
                        between(links, [&below; 2]) - between(links, [&above; 2])
                    };
                }
            }
        }
        (change, work)
    }

    fn index_in(&self, level: usize, height: u64) -> usize {
        self.levels[level].partition_point(|&strand| self.heights[strand as usize] < height)
    }

    /// Puts what comes after `passed` on the walk, in the levels that it shares with the mover.
    fn pass(&self, walk: &mut Walk, mover: usize, passed: usize, step: isize) {
        let (ours, theirs) = (self.strands.levels[mover], self.strands.levels[passed]);
        while walk.ahead.peek().is_some_and(|&(_, strand)| strand as usize == passed) {
            walk.ahead.pop();
        }
        let mut last = None;
        for level in ours.0.max(theirs.0)..=ours.1.min(theirs.1) {
            let reached = &mut walk.reached[level - ours.0];
            *reached = reached.wrapping_add_signed(step);
            let next = self.levels[level].get(*reached).copied();
            if let Some(strand) = next.filter(|_| next != last) {
                walk.ahead.push((self.heights[strand as usize] as i64 * -step as i64, strand));
            }
            last = next;
        }
    }

    /// A height just past `passed` and before the next on the walk, if there is room.
    fn height_past(&self, walk: &Walk, mover: usize, passed: usize, step: isize) -> Option<u64> {
        let height = self.heights[passed];
        let next = walk.ahead.peek().map(|&(_, strand)| self.heights[strand as usize]);
        let room = next.map_or(height, |next| next.abs_diff(height)).min(HEIGHT_STEP);
        // Movers in different levels take different shares, so that there is room between them too.
        let distance = room / 4 + room * (mover as u64 * 633 % 1024) / 2048;
        (room >= 16).then(|| height.saturating_add_signed(distance as i64 * step as i64))
    }

    /// With `drifts`, it also goes where it is only as well off, which opens up other moves. Returns the gain.
    pub fn sift(&mut self, mover: usize, drifts: bool) -> i32 {
        let (levels, from) = (self.strands.levels[mover], self.heights[mover]);
        let slots = self.first_slots[mover]..=self.first_slots[mover] + levels.1 - levels.0 + 1;
        let loose: usize = slots.filter(|&slot| !self.is_plain[slot]).map(|slot| self.slot(slot).len()).sum();
        let most_idle_work = MOST_IDLE_WORK * (loose + levels.1 - levels.0 + 1) as u64;
        let (mut best, mut to, mut walk) = (0, from, std::mem::take(&mut self.walk));
        for step in [-1, 1] {
            walk.ahead.clear();
            walk.reached.clear();
            walk.reached.extend((levels.0..=levels.1).map(|level| self.index_in(level, from)));
            self.pass(&mut walk, mover, mover, step);
            let (mut change, mut least, mut walked, mut idle_work) = (0, 0, 0, 0);
            while walked < LONGEST_WALK
                && idle_work < most_idle_work
                && change <= least + PATIENCE + loose as i32
            {
                let Some(other) = walk.ahead.peek().map(|&(_, other)| other as usize) else { break };
                self.pass(&mut walk, mover, other, step);
                let (cost, work) = self.cost_of_sinking(mover, other);
                (change, walked, idle_work) = (change + cost * step as i32, walked + 1, idle_work + work);
                self.work += work;
                if change < least {
                    (least, walked, idle_work) = (change, 0, 0);
                }
                if change < best || drifts && change == best {
                    (best, to) =
                        self.height_past(&walk, mover, other, step).map_or((best, to), |to| (change, to));
                }
            }
        }
        self.walk = walk;
        if to != from {
            self.move_to(mover, to);
        }
        -best
    }

    fn move_to(&mut self, mover: usize, height: u64) {
        let (levels, old) = (self.strands.levels[mover], self.heights[mover]);
        for level in levels.0..=levels.1 {
            let (from, to) = (self.index_in(level, old), self.index_in(level, height));
            if to <= from {
                self.levels[level][to..=from].rotate_right(1);
            } else {
                self.levels[level][from..to].rotate_left(1);
            }
        }
        let slots =
            [0, levels.1 - levels.0 + 2].map(|slot| self.starts[self.first_slots[mover] + slot] as usize);
        for touch in &self.touches[slots[0]..slots[1]] {
            for side in self.layers.links[touch.link as usize].sides.clone() {
                self.sorted.follow(side, key_by(&self.terminals, &self.heights), Move::of_item(old, height));
            }
        }
        self.heights[mover] = height;
    }

    pub fn store(&self, order: &mut Order) {
        order
            .iter_mut()
            .for_each(|level| level.sort_by_key(|&item| self.heights[self.strands.of_item[item]]));
    }
}
