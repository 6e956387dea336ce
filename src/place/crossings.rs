//! Tells from the order alone how often two links will cross, each being one trunk with a branch to each terminal.

use std::ops::Range;

use super::layers::{LEFT, Layers, Link, Order, RIGHT};

/// The first and last key on each side. With no terminal there, the first is greater.
type Extent = [(u64, u64); 2];

#[inline]
fn extent(link: &Link, key: &impl Fn(usize) -> u64) -> Extent {
    let widen = |(first, last): (u64, u64), key: u64| (first.min(key), last.max(key));
    [LEFT, RIGHT].map(|side| link.sides[side].clone().map(key).fold((u64::MAX, 0), widen))
}

/// `key` orders the terminals of one side. Pins that may still swap have equal keys, and get the better order.
#[inline]
pub fn between(one: &Link, other: &Link, key: impl Fn(usize) -> u64) -> i32 {
    between_extents([one, other], [extent(one, &key), extent(other, &key)], &key)
}

/// How many of a link's terminals on one side are at the first key of another's, between, and at its last key.
#[inline]
fn within(terminals: Range<usize>, (first, last): (u64, u64), key: &impl Fn(usize) -> u64) -> [i32; 3] {
    let mut counts = [0; 3];
    for key in terminals.map(key).take_while(|_| first < last) {
        let places = [key == first, first < key && key < last, key == last];
        counts = std::array::from_fn(|place| counts[place] + i32::from(places[place]));
    }
    counts
}

#[inline]
fn between_extents(links: [&Link; 2], extents: [Extent; 2], key: &impl Fn(usize) -> u64) -> i32 {
    let counts =
        |side: usize| [0, 1].map(|own| within(links[own].sides[side].clone(), extents[1 - own][side], key));
    let (lefts, rights) = (counts(LEFT), counts(RIGHT));
    let has = |own: usize, side: usize| !links[own].sides[side].is_empty();
    let with_left_trunk = |left: usize| {
        let right = 1 - left;
        // A link that turns round belongs beside its terminals.
        if !has(left, LEFT) && has(right, LEFT) || !has(right, RIGHT) && has(left, RIGHT) {
            return i32::MAX;
        }
        let ([near_left, near_right], [far_left, far_right]) = (extents[left], extents[right]);
        let [at_first, inside, at_last] = rights[left];
        let can_pass = has(left, LEFT) && has(right, RIGHT);
        let (comes_from_above, comes_from_below) =
            (can_pass && far_left.0 < near_left.0, can_pass && far_left.1 > near_left.1);
        // What each end of the overlap costs if, at a tie there, the left link's pin is the upper, and the lower.
        let top = [
            i32::from(comes_from_above && near_right.0 <= far_right.0),
            i32::from(comes_from_above && near_right.0 < far_right.0) + at_first,
        ];
        let bottom = [
            i32::from(comes_from_below && near_right.1 > far_right.1) + at_last,
            i32::from(comes_from_below && near_right.1 >= far_right.1),
        ];
        let is_one_tie = near_right.0.max(far_right.0) == near_right.1.min(far_right.1);
        let ends = if is_one_tie {
            (top[0] + bottom[0]).min(top[1] + bottom[1])
        } else {
            top[0].min(top[1]) + bottom[0].min(bottom[1])
        };
        inside + lefts[right][1] + ends
    };
    with_left_trunk(0).min(with_left_trunk(1))
}

pub fn key_of(position: u32, rank: u32) -> u64 {
    (u64::from(position) + 1) << 32 | u64::from(rank)
}

/// For each terminal.
pub fn keys(layers: &Layers, order: &Order) -> Vec<u64> {
    let positions = layers.positions(order);
    layers.terminals.iter().map(|each| key_of(positions[each.item], each.rank)).collect()
}

pub fn total(layers: &Layers, order: &Order) -> u64 {
    let keys = keys(layers, order);
    let key = |terminal: usize| keys[terminal];
    let mut total = 0;
    for channel in &layers.channels {
        let links: Vec<_> =
            channel.iter().map(|&link| (&layers.links[link], extent(&layers.links[link], &key))).collect();
        for (index, &(one, ours)) in links.iter().enumerate() {
            for &(other, theirs) in &links[..index] {
                let is_above = |upper: Extent, lower: Extent| {
                    upper[LEFT].1 < lower[LEFT].0 && upper[RIGHT].1 < lower[RIGHT].0
                };
                if !is_above(ours, theirs) && !is_above(theirs, ours) {
                    total += between_extents([one, other], [ours, theirs], &key) as u64;
                }
            }
        }
    }
    total
}
