//! Joins items of successive levels into strands that do not cross. A strand moves as one, and becomes a straight wire.

use super::layers::{LEFT, Layers, Order, RIGHT};

/// Two terminals of one link, on its left and on its right.
pub type Joint = [usize; 2];

const LANE_WEIGHT: u64 = 1 << 36;

pub struct Strands {
    /// For each item.
    pub of_item: Vec<usize>,
    /// How far below its strand's `y` each item's own is, if the joints are straight.
    pub offsets: Vec<i32>,
    /// The first and last level of each.
    pub levels: Vec<(usize, usize)>,
}

impl Strands {
    /// Takes the heaviest choice of joints, each weighed with the index of its link.
    /// A net's lanes are always joined, and a joint of weight 0 never.
    pub fn new(layers: &Layers, order: &Order, mut weigh: impl FnMut(usize, Joint) -> u32) -> Self {
        let (positions, count) = (layers.positions(order), layers.items.len());
        let mut strands =
            Self { of_item: vec![usize::MAX; count], offsets: vec![0; count], levels: Vec::new() };
        let mut candidates = Vec::new();
        for (level, items) in order.iter().enumerate() {
            candidates.clear();
            for &link in &layers.channels[level] {
                let sides = &layers.links[link].sides;
                let rights = |left| sides[RIGHT].clone().map(move |right| [left, right]);
                for joint in sides[LEFT].clone().flat_map(rights) {
                    let [left, right] = joint.map(|terminal| layers.terminals[terminal].item);
                    let is_lane = layers.items[right].lane_before == Some(left);
                    let weight = if is_lane { LANE_WEIGHT } else { u64::from(weigh(link, joint)) };
                    candidates.extend((weight > 0).then_some((
                        [positions[left], positions[right]],
                        weight,
                        joint,
                    )));
                }
            }
            for joint in heaviest_uncrossed(&mut candidates, items.len()) {
                let [left, right] = joint.map(|terminal| layers.terminals[terminal]);
                strands.of_item[right.item] = strands.of_item[left.item];
                strands.offsets[right.item] = strands.offsets[left.item] + left.offset.y - right.offset.y;
                strands.levels[strands.of_item[left.item]].1 = level;
            }
            for &item in items {
                if strands.of_item[item] == usize::MAX {
                    strands.of_item[item] = strands.levels.len();
                    strands.levels.push((level, level));
                }
            }
        }
        strands
    }

    /// All strands from the top, in an order that agrees with that of each level, and else with `keys`.
    pub fn top_down(&self, order: &Order, keys: &[u32]) -> Vec<usize> {
        use std::cmp::Reverse;
        let mut waiting = vec![0; self.levels.len()];
        order.iter().flat_map(|level| &level[1..]).for_each(|&item| waiting[self.of_item[item]] += 1);
        let free = (0..waiting.len()).filter(|&strand| waiting[strand] == 0);
        let mut ready: std::collections::BinaryHeap<_> =
            free.map(|strand| Reverse((keys[strand], strand))).collect();
        let (mut taken, mut sorted) = (vec![0; order.len()], Vec::with_capacity(waiting.len()));
        while let Some(Reverse((_, strand))) = ready.pop() {
            sorted.push(strand);
            for level in self.levels[strand].0..=self.levels[strand].1 {
                taken[level] += 1;
                let Some(below) = order[level].get(taken[level]).map(|&item| self.of_item[item]) else {
                    continue;
                };
                waiting[below] -= 1;
                ready.extend((waiting[below] == 0).then_some(Reverse((keys[below], below))));
            }
        }
        sorted
    }
}

/// The heaviest set of joints whose positions rise on both sides, found with a Fenwick tree of the best so far.
fn heaviest_uncrossed(candidates: &mut [([u32; 2], u64, Joint)], width: usize) -> Vec<Joint> {
    candidates.sort_unstable_by_key(|&([left, right], _, joint)| (left, !right, joint));
    let mut tree: Vec<(u64, Option<usize>)> = vec![(0, None); width + 1];
    let best_before = |tree: &[(u64, Option<usize>)], end: usize| {
        let nodes = std::iter::successors(Some(end), |&node| (node > 0).then(|| node & (node - 1)));
        nodes.map(|node| tree[node]).max().unwrap_or_default()
    };
    let mut earlier = Vec::with_capacity(candidates.len());
    for (index, &([_, right], weight, _)) in candidates.iter().enumerate() {
        let (sum, last) = best_before(&tree, right as usize);
        earlier.push(last);
        let mut node = right as usize + 1;
        while node <= width {
            tree[node] = tree[node].max((sum + weight, Some(index)));
            node += node & node.wrapping_neg();
        }
    }
    let chosen = std::iter::successors(best_before(&tree, width).1, |&index| earlier[index]);
    chosen.map(|index| candidates[index].2).collect()
}
