//! Tells from the order alone how often two links will cross, each being one trunk with a branch to each terminal.

use super::keys::{self, Keys, Move, Sorted, Span, span_of};
use super::layers::{LEFT, Layers, Link, Order, RIGHT};

/// The span of each side.
pub type Extent = [Span; 2];

#[inline]
fn extent(link: &Link, keys: &Keys<impl Fn(usize) -> u64>) -> Extent {
    [keys.span(link.sides[LEFT].clone()), keys.span(link.sides[RIGHT].clone())]
}

/// For each link.
pub fn extents(layers: &Layers, keys: &[u64]) -> Vec<Extent> {
    let extent = |link: &Link| link.sides.clone().map(|side| span_of(keys[side].iter().copied()));
    layers.links.iter().map(extent).collect()
}

/// Each link has its keys. Pins that may still swap have equal keys, and get the better order.
#[inline]
pub fn between<F: Fn(usize) -> u64>(links: [&Link; 2], keys: [&Keys<F>; 2]) -> i32 {
    between_extents(links, [extent(links[0], keys[0]), extent(links[1], keys[1])], keys)
}

#[inline]
fn between_extents<F: Fn(usize) -> u64>(links: [&Link; 2], extents: [Extent; 2], keys: [&Keys<F>; 2]) -> i32 {
    let count =
        |own: usize, side: usize| keys[own].within(links[own].sides[side].clone(), extents[1 - own][side]);
    let (lefts, rights) = ([count(0, LEFT), count(1, LEFT)], [count(0, RIGHT), count(1, RIGHT)]);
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

/// Calls `visit` once for each pair of links that overlap on a side or change places. No others can cross.
fn for_each_near_pair(channel: &[usize], extents: &[Extent], mut visit: impl FnMut(usize, usize)) {
    let overlap = |one: usize, other: usize, side: usize| {
        let (ours, theirs) = (extents[one][side], extents[other][side]);
        ours.0.max(theirs.0) <= ours.1.min(theirs.1)
    };
    let has = |link: usize, side: usize| extents[link][side].0 <= extents[link][side].1;
    let mut links = channel.to_vec();
    for side in [RIGHT, LEFT] {
        links.sort_by_key(|&link| extents[link][side].0);
        for (index, &one) in links.iter().enumerate() {
            let others = links[index + 1..].iter().take_while(|&&other| overlap(one, other, side));
            others
                .filter(|&&other| side == LEFT || !overlap(one, other, LEFT))
                .for_each(|&other| visit(one, other));
        }
    }
    // An insertion sort by the right side meets each pair that changes places.
    links.retain(|&link| has(link, LEFT) && has(link, RIGHT));
    for end in 1..links.len() {
        let (one, mut index) = (links[end], end);
        while index > 0 && extents[links[index - 1]][RIGHT].0 > extents[one][RIGHT].0 {
            let other = links[index - 1];
            if !overlap(one, other, LEFT) && !overlap(one, other, RIGHT) {
                visit(one, other);
            }
            links.swap(index - 1, index);
            index -= 1;
        }
    }
}

pub fn total(layers: &Layers, order: &Order) -> u64 {
    let all = keys::keys(layers, order);
    let (key, extents) = (|terminal: usize| all[terminal], extents(layers, &all));
    let keys = Keys { sorted: &Sorted::new(layers, key), key, moved: Move::default() };
    let mut total = 0;
    for channel in &layers.channels {
        for_each_near_pair(channel, &extents, |one, other| {
            let links = [one, other].map(|link| &layers.links[link]);
            total += between_extents(links, [extents[one], extents[other]], [&keys; 2]) as u64;
        });
    }
    total
}
