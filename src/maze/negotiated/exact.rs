//! The shortest tree that joins a few pins, by Dreyfus and Wagner's recurrence over sets of pins.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use crate::maze::grid::{Cell, Frame, Layer};
use crate::maze::solution::{Link, Tree};

const MOST_PINS: usize = 8;
/// Cells times sets of pins.
const MOST_STATES: usize = 400_000;
const FAR: u32 = u32::MAX / 2;

/// `None` if the net is too small to need this, too large for it, or cannot be joined within the frame.
pub fn shortest_tree(
    pins: &[Cell],
    frame: Frame,
    is_free: impl Fn(Cell) -> bool,
    work: &mut u64,
) -> Option<Tree> {
    if !(3..=MOST_PINS).contains(&pins.len()) || frame.area() << (pins.len() - 1) > MOST_STATES {
        return None;
    }
    let (root, sinks) = (pins[0], &pins[1..]);
    // For each set of sinks, the steps of the shortest tree that joins them to each cell.
    let mut steps = vec![Layer::new(frame, FAR)];
    for set in 1_usize..1 << sinks.len() {
        let mut layer = Layer::new(frame, FAR);
        if set.is_power_of_two() {
            layer[sinks[set.trailing_zeros() as usize]] = 0;
        }
        for part in halves(set) {
            frame
                .cells()
                .for_each(|cell| layer[cell] = layer[cell].min(steps[part][cell] + steps[set ^ part][cell]));
        }
        relax(&mut layer, frame, &is_free);
        steps.push(layer);
        *work += frame.area() as u64;
    }

    let all = steps.len() - 1;
    (steps[all][root] < FAR).then_some(())?;
    let (mut tree, mut taken, mut open) =
        (vec![Link::root(root)], FxHashSet::from_iter([root]), vec![(all, root)]);
    while let Some((set, parent)) = open.pop() {
        let here = steps[set][parent];
        if let Some(part) = halves(set).find(|&part| steps[part][parent] + steps[set ^ part][parent] == here)
        {
            open.extend([(part, parent), (set ^ part, parent)]);
        } else if let Some(cell) = frame.neighbours(parent).find(|&next| steps[set][next] + 1 == here) {
            tree.extend(taken.insert(cell).then_some(Link { cell, parent }));
            open.push((set, cell));
        }
    }
    Some(tree)
}

/// One side of each way to cut a set in two.
fn halves(set: usize) -> impl Iterator<Item = usize> {
    (1..set).filter(move |&part| part & set == part && part < set ^ part)
}

/// Lowers each cell to one more than its lowest neighbour: a wave from many starts of different heights.
fn relax(layer: &mut Layer<u32>, frame: Frame, is_free: impl Fn(Cell) -> bool) {
    let mut starts: Vec<(u32, Cell)> =
        frame.cells().map(|cell| (layer[cell], cell)).filter(|it| it.0 < FAR).collect();
    starts.sort_unstable_by(|one, other| other.cmp(one));
    let mut wave: VecDeque<(u32, Cell)> = VecDeque::new();
    loop {
        let starts_next =
            starts.last().is_some_and(|start| wave.front().is_none_or(|front| start.0 < front.0));
        let Some((steps, cell)) = (if starts_next { starts.pop() } else { wave.pop_front() }) else { return };
        for next in frame.neighbours(cell) {
            if steps + 1 < layer[next] && is_free(next) {
                layer[next] = steps + 1;
                wave.push_back((steps + 1, next));
            }
        }
    }
}
