//! A first order: depth first, then barycentre sweeps.

use super::layers::{LEFT, Layers, Order, RIGHT};

/// Items in the order in which a random walk along the wires finds them.
fn depth_first(layers: &Layers, random: &mut fastrand::Rng) -> Order {
    let (mut keys, mut found) = (vec![0.0; layers.items.len()], 0.0);
    let mut is_followed = vec![false; layers.links.len()];
    let mut stack: Vec<usize> = (0..layers.block_count).rev().collect();
    stack.extend((layers.block_count > 0).then(|| random.usize(..layers.block_count)));
    while let Some(item) = stack.pop() {
        if keys[item] > 0.0 {
            continue;
        }
        found += 1.0;
        keys[item] = found;
        let start = stack.len();
        for link in
            layers.items[item].terminals.iter().flatten().map(|&terminal| layers.terminals[terminal].link)
        {
            if !std::mem::replace(&mut is_followed[link], true) {
                stack.extend(layers.links[link].terminals().map(|terminal| layers.terminals[terminal].item));
            }
        }
        random.shuffle(&mut stack[start..]);
    }
    layers.order_by(&keys)
}

/// Each item goes to the mean of its links, and each link counts once, however many terminals it has. A lane keeps
/// to its own net's lane, so that no two cross.
fn sweep(layers: &Layers, order: &mut Order, behind: usize) {
    let mut shares = vec![0.0; layers.items.len()];
    for step in 0..order.len() {
        let level = &mut order[if behind == LEFT { step } else { layers.level_count() - 1 - step }];
        let share = |index: usize| (index as f32 + 0.5) / level.len() as f32;
        let mut keyed: Vec<(Option<f32>, usize)> = Vec::with_capacity(level.len());
        for &item in &*level {
            let (mut sum, mut weights) = (0.0, 0.0);
            for &terminal in &layers.items[item].terminals[behind] {
                let link = &layers.links[layers.terminals[terminal].link];
                let mut others =
                    link.sides[behind].clone().map(|other| layers.terminals[other].item).peekable();
                // A link's lane is its first terminal.
                let is_lane =
                    layers.is_lane(item) && others.peek().is_some_and(|&other| layers.is_lane(other));
                let count = if is_lane { 1 } else { link.sides[behind].len() };
                if count > 0 {
                    let weight = 1.0 / (link.terminals().len() - 1) as f32;
                    let mean = others.take(count).map(|other| shares[other]).sum::<f32>() / count as f32;
                    (sum, weights) =
                        if is_lane { (mean, 1.0) } else { (sum + weight * mean, weights + weight) };
                }
            }
            keyed.push(((weights > 0.0).then(|| sum / weights), item));
        }
        // One with nothing behind it keeps its place.
        let mut movers: Vec<(f32, usize)> =
            keyed.iter().filter_map(|&(key, item)| Some((key?, item))).collect();
        movers.sort_by(|one, other| one.0.total_cmp(&other.0));
        let mut movers = movers.into_iter();
        let sorted =
            keyed.iter().map(|&(key, item)| key.and_then(|_| movers.next()).map_or(item, |(_, mover)| mover));
        let sorted: Vec<usize> = sorted.collect();
        sorted.iter().enumerate().for_each(|(index, &item)| shares[item] = share(index));
        *level = sorted;
    }
}

pub fn first_order(layers: &Layers, sweeps: usize, random: &mut fastrand::Rng) -> Order {
    let mut order = depth_first(layers, random);
    let first = if random.bool() { LEFT } else { RIGHT };
    (0..sweeps).for_each(|count| sweep(layers, &mut order, (first + count) % 2));
    order
}
