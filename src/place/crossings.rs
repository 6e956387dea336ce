//! Tells from the order alone how often two links will cross, each being one trunk with a branch to each terminal.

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

#[inline]
fn between_extents(links: [&Link; 2], extents: [Extent; 2], key: &impl Fn(usize) -> u64) -> i32 {
    let [ours, theirs] = extents.map(|extent| extent[RIGHT]);
    let (top, bottom) = (ours.0.max(theirs.0), ours.1.min(theirs.1));
    let is_tied = |at: u64| links.iter().all(|link| link.sides[RIGHT].clone().any(|each| key(each) == at));
    if top > bottom || !is_tied(top) && !is_tied(bottom) {
        return without_ties(links, extents, key);
    }
    // Only the ties where the two begin and cease to overlap matter.
    let choices = [[0, 0], [1, 1], [0, 1], [1, 0]].into_iter().take(if top < bottom { 4 } else { 2 });
    let cost = |lower: [usize; 2]| {
        let key = |each: usize| {
            let is_lower = links[lower[usize::from(key(each) != top)]].sides[RIGHT].contains(&each);
            2 * key(each) + u64::from(is_lower)
        };
        without_ties(links, links.map(|link| extent(link, &key)), &key)
    };
    choices.map(cost).min().unwrap_or(0)
}

#[inline]
fn without_ties(links: [&Link; 2], extents: [Extent; 2], key: &impl Fn(usize) -> u64) -> i32 {
    let within = |own: usize, side: usize| {
        let (first, last) = extents[1 - own][side];
        let terminals = links[own].sides[side].clone();
        if first < last {
            terminals.map(key).filter(|&key| first < key && key < last).count() as i32
        } else {
            0
        }
    };
    let has = |own: usize, side: usize| !links[own].sides[side].is_empty();
    let with_left_trunk = |left: usize| {
        let right = 1 - left;
        // A link that turns round belongs beside its terminals.
        if !has(left, LEFT) && has(right, LEFT) || !has(right, RIGHT) && has(left, RIGHT) {
            return i32::MAX;
        }
        let ([near_left, near_right], [far_left, far_right]) = (extents[left], extents[right]);
        let passes_above = far_left.0 < near_left.0 && near_right.0 < far_right.0;
        let passes_below = far_left.1 > near_left.1 && near_right.1 > far_right.1;
        let passes = i32::from(passes_above) + i32::from(passes_below);
        within(left, RIGHT)
            + within(right, LEFT)
            + if has(left, LEFT) && has(right, RIGHT) { passes } else { 0 }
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
