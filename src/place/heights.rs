//! Gives each item its `y`: as many straight wires as the order allows, and the others as short as can be.

use super::crossings::{Extent, extents};
use super::keys::keys;
use super::layers::{LEFT, Layers, Order, RIGHT};
use super::problem::MARGIN;
use super::strands::{Joint, Strands};
use super::tension::{Tension, Term};

/// What moving an old block costs, against as much more wire, beyond what its own wires could gain.
const LOYALTY: i32 = 12;

/// The corners that a link of this extent loses if these two terminals are level.
pub fn corners_saved(extent: Extent, joint: Joint, keys: &[u64]) -> u32 {
    let is_first = [LEFT, RIGHT].into_iter().all(|side| keys[joint[side]] == extent[side].0);
    let is_last = [LEFT, RIGHT].into_iter().all(|side| keys[joint[side]] == extent[side].1);
    u32::from(is_first) + u32::from(is_last)
}

/// `wishes` has the old `y` of each item that had one.
pub fn assign(layers: &Layers, order: &Order, wishes: &[Option<i32>]) -> Vec<i32> {
    let keys = keys(layers, order);
    let extents = extents(layers, &keys);
    let is_following = wishes.iter().any(Option::is_some);
    let strands = Strands::new(layers, order, |link, joint| {
        let old = joint.map(|end| layers.terminals[end]).map(|end| Some(wishes[end.item]? + end.offset.y));
        match old {
            [Some(left), Some(right)] if left == right => 4,
            // A new block is drawn into line by the length of its wires, which cannot drag old ones along.
            _ if is_following => 0,
            _ => corners_saved(extents[link], joint, &keys),
        }
    });
    let term = |item: usize, offset: i32| (strands.of_item[item], strands.offsets[item] + offset);

    let mut guesses = vec![0; strands.levels.len()];
    for (item, wish) in wishes.iter().enumerate() {
        wish.inspect(|wish| guesses[strands.of_item[item]] = wish - strands.offsets[item]);
    }
    let mut tension = Tension::default();
    guesses.into_iter().for_each(|guess| _ = tension.variable(guess));
    let [top, bottom] = [0, 0].map(|guess| tension.variable(guess));
    for level in order {
        let (first, last) = (level[0], level[level.len() - 1]);
        let margin = if wishes[first].is_some_and(|wish| wish < MARGIN) { 0 } else { MARGIN };
        tension.require(
            top,
            strands.of_item[first],
            super::on_grid(margin - layers.items[first].top) - strands.offsets[first],
        );
        tension.require(strands.of_item[last], bottom, term(last, layers.items[last].bottom).1);
        for pair in level.windows(2) {
            let (upper, lower) = (term(pair[0], layers.spacing(pair[0], pair[1])), term(pair[1], 0));
            tension.require(upper.0, lower.0, upper.1 - lower.1);
        }
    }
    tension.prefer(bottom, top, 0, 1);
    for link in &layers.links {
        let ends = link.sides.iter().flat_map(|side| {
            [side.clone().min_by_key(|&end| keys[end]), side.clone().max_by_key(|&end| keys[end])]
        });
        let mut terms: Vec<Term> = ends
            .flatten()
            .map(|end| term(layers.terminals[end].item, layers.terminals[end].offset.y))
            .collect();
        terms.sort_unstable();
        terms.dedup();
        tension.shorten(&terms, if link.terminals().len() == 2 { 2 } else { 1 });
    }
    for (item, wish) in
        wishes.iter().enumerate().filter(|&(item, _)| layers.items[item].lane_before.is_none())
    {
        let weight = if layers.is_lane(item) {
            3
        } else {
            LOYALTY + 2 * layers.items[item].terminals.iter().map(Vec::len).sum::<usize>() as i32
        };
        wish.inspect(|&wish| tension.shorten(&[term(item, 0), (top, wish)], weight));
    }
    let values = tension.solve();
    (0..layers.items.len())
        .map(|item| values[strands.of_item[item]] + strands.offsets[item] - values[top])
        .collect()
}
