//! Robert French's placement: least squared displacement, then room for the wires, each in a goal column of its own.

use std::collections::BTreeMap;

use super::layers::Layers;
use super::on_grid;
use super::problem::{End, MARGIN, PITCH, Problem};

/// The stretches of one level that are taken, by their starts. Those that leave no room between them are merged.
#[derive(Default)]
struct Taken(BTreeMap<i32, i32>);

impl Taken {
    /// Takes the free place of this length that starts nearest to `ideal`.
    fn take(&mut self, ideal: i32, length: i32) -> i32 {
        let (mut before, mut after) = (ideal, ideal);
        let clash = |start: i32| self.0.range(..start + length).next_back().filter(|&(_, &end)| end > start);
        while let Some((&start, _)) = clash(before) {
            before = start - length;
        }
        while let Some((_, &end)) = clash(after) {
            after = end;
        }
        let place = if ideal - before < after - ideal { before } else { after };
        let start = self
            .0
            .range(..place)
            .next_back()
            .filter(|&(_, &end)| end == place)
            .map_or(place, |(&start, _)| start);
        let end = self.0.remove(&(place + length)).unwrap_or(place + length);
        self.0.insert(start, end);
        place
    }
}

/// The `y` of each item.
pub fn assign(problem: &Problem, layers: &Layers) -> Vec<i32> {
    let mut heights = vec![0; layers.items.len()];
    let level = |end: End| layers.items[end.block].level;
    let mut feeds = vec![Vec::new(); layers.block_count];
    for net in &problem.nets {
        let forward = net.sinks.iter().filter(|&&sink| level(sink) > level(net.source));
        forward.for_each(|&sink| feeds[sink.block].push((net.source, sink)));
    }
    let pin = |heights: &[i32], end: End| i64::from(heights[end.block] + problem.pin(end).offset.y);
    for items in layers.order_by(&vec![0.0; layers.items.len()]) {
        let (mut taken, mut next) = (Taken::default(), 0);
        for block in items.into_iter().filter(|&item| !layers.is_lane(item)) {
            // The mean has the least sum of squares.
            let sum: i64 =
                feeds[block].iter().map(|&(source, sink)| pin(&heights, source) - pin(&heights, sink)).sum();
            let ideal = sum
                .checked_div(feeds[block].len() as i64)
                .map_or(next, |mean| on_grid(mean as i32 - PITCH / 2));
            let (above, length) = (on_grid(-layers.items[block].top), layers.spacing(block, block));
            heights[block] = taken.take(ideal - above, length) + above;
            next = heights[block] + length;
        }
    }

    // A wire would go straight from its first level to its last. It passes a block on the side whose half it meets.
    let middle = |item: usize| f64::from(layers.items[item].top + layers.items[item].bottom) / 2.0;
    let ends: Vec<[End; 2]> = (problem.nets.iter())
        .map(|net| {
            [net.ends().min_by_key(|&end| level(end)), net.ends().max_by_key(|&end| level(end))]
                .map(|end| end.unwrap_or(net.source))
        })
        .collect();
    let mut keys: Vec<f64> = (0..heights.len()).map(|item| f64::from(heights[item]) + middle(item)).collect();
    for lane in layers.block_count..heights.len() {
        let [first, last] = ends[layers.net_of(lane)];
        let share =
            (layers.items[lane].level - level(first)) as f64 / (level(last) - level(first)).max(1) as f64;
        keys[lane] = pin(&heights, first) as f64 * (1.0 - share) + pin(&heights, last) as f64 * share;
        heights[lane] = on_grid(keys[lane] as i32 - PITCH / 2);
    }

    // Shifting half up and half down keeps a level's middle where it was.
    for items in layers.order_by(&keys) {
        let mut raised: Vec<i32> = items.iter().map(|&item| heights[item]).collect();
        for index in 1..items.len() {
            let (upper, lower, back) = (items[index - 1], items[index], items.len() - index);
            heights[lower] = heights[lower].max(heights[upper] + layers.spacing(upper, lower));
            raised[back - 1] =
                raised[back - 1].min(raised[back] - layers.spacing(items[back - 1], items[back]));
        }
        items
            .into_iter()
            .zip(raised)
            .for_each(|(item, raised)| heights[item] = on_grid((heights[item] + raised) / 2));
    }
    let top = heights.iter().zip(&layers.items).map(|(height, item)| height + item.top).min().unwrap_or(0);
    heights.iter().map(|height| height + on_grid(MARGIN - top)).collect()
}
