//! Gives each block its level, so that signals flow from left to right.

use rustc_hash::FxHashSet;

use super::cycles::forward_edges;
use super::problem::{End, Kind, Levelling, Problem, Settings, Terminals};
use super::tension::{Tension, Term};
use crate::geometry::{Rect, Side};

/// What one more level under a wire costs, against one more level in the drawing.
const WIRE_WEIGHT: i32 = 4;
/// So many old blocks may leave their level to spare one wire from running backwards.
const WORTH_MOVING: i32 = 3;
const VERY_DEEP: i32 = 256;

/// Which side of its block a wire comes to. One on the north or south goes the way of the signal.
pub fn is_east(problem: &Problem, end: End, is_source: bool) -> bool {
    match problem.pin(end).side {
        Side::West => false,
        Side::East => true,
        Side::North | Side::South => is_source,
    }
}

/// No level is empty.
pub fn assign(problem: &Problem, settings: Settings) -> Vec<usize> {
    let edges = forward_edges(problem);
    let levels = match settings.levelling {
        _ if problem.has_wishes() => following(problem, edges),
        Levelling::Short => shortest(problem, &edges, settings.terminals),
        levelling => scheduled(problem, &edges, levelling, settings.terminals),
    };
    let mut used = levels.clone();
    used.sort_unstable();
    used.dedup();
    levels.iter().map(|level| used.partition_point(|other| other < level)).collect()
}

/// `edges` are sorted so that all into a block come before any out of it.
fn soonest(problem: &Problem, edges: &[(usize, usize)]) -> Vec<i32> {
    let mut levels = vec![0; problem.blocks.len()];
    edges.iter().for_each(|&(from, to)| levels[to] = levels[to].max(levels[from] + 1));
    levels
}

/// Early levels give fewer crossings, so ties go to them. In a very deep circuit each block starts just before its first
/// reader instead, as the solver would take long to move it there.
fn first_guesses(problem: &Problem, edges: &[(usize, usize)]) -> Vec<i32> {
    let mut levels = soonest(problem, edges);
    if levels.iter().all(|&level| level < VERY_DEEP) {
        return levels;
    }
    for readers in edges.chunk_by(|one, other| one.0 == other.0).rev() {
        levels[readers[0].0] = readers.iter().map(|&(_, to)| levels[to] - 1).min().unwrap_or(0);
    }
    levels
}

fn scheduled(
    problem: &Problem,
    edges: &[(usize, usize)],
    levelling: Levelling,
    terminals: Terminals,
) -> Vec<i32> {
    let (mut levels, blocks) = (soonest(problem, edges), &problem.blocks);
    let is_last = |block: usize| i32::from(blocks[block].kind != Kind::Output);
    let last = (0..blocks.len()).map(|block| levels[block] + is_last(block)).max().unwrap_or(0);
    let mut readers = vec![Vec::new(); blocks.len()];
    edges.iter().for_each(|&(from, to)| readers[from].push(to));
    let mut heights = vec![0; last as usize + 1];
    blocks.iter().zip(&levels).for_each(|(block, &level)| heights[level as usize] += block.size.y);
    let mut latest_first: Vec<usize> = (0..blocks.len()).collect();
    latest_first.sort_by_key(|&block| -levels[block]);
    for block in latest_first {
        let soonest = levels[block];
        let latest =
            readers[block].iter().map(|&reader| levels[reader] - 1).min().unwrap_or(last - is_last(block));
        heights[soonest as usize] -= blocks[block].size.y;
        levels[block] = match (blocks[block].kind, terminals, levelling) {
            (Kind::Input, Terminals::Edge, _) => soonest,
            (Kind::Input, Terminals::Near, _) if !readers[block].is_empty() => latest,
            (Kind::Input, ..) | (Kind::Plain, _, Levelling::Asap) => soonest,
            (Kind::Plain, _, Levelling::Even) => {
                (soonest..=latest).min_by_key(|&level| heights[level as usize]).unwrap_or(soonest)
            }
            _ => latest,
        };
        heights[levels[block] as usize] += blocks[block].size.y;
    }
    for &(from, to) in edges.iter().filter(|_| terminals == Terminals::Near) {
        if blocks[to].kind == Kind::Output && blocks[to].pins.len() == 1 {
            levels[to] = levels[from] + 1;
        }
    }
    levels
}

fn shortest(problem: &Problem, edges: &[(usize, usize)], terminals: Terminals) -> Vec<i32> {
    let (mut tension, guesses) = (Tension::default(), first_guesses(problem, edges));
    let [first, last] = [0, 0].map(|guess| tension.variable(guess));
    let (mut is_fed, mut feeds) = (vec![false; guesses.len()], vec![false; guesses.len()]);
    edges.iter().for_each(|&(from, to)| (feeds[from], is_fed[to]) = (true, true));
    let gap = i32::from(terminals == Terminals::Edge);
    let variable = |(index, &guess): (usize, &i32)| match (problem.blocks[index].kind, terminals) {
        (Kind::Input, Terminals::Edge) if !is_fed[index] => first,
        (Kind::Output, Terminals::Edge) if !feeds[index] => last,
        _ => tension.variable(guess),
    };
    let variables: Vec<usize> = guesses.iter().enumerate().map(variable).collect();
    for (block, &variable) in variables.iter().enumerate().filter(|&(_, &variable)| variable > last) {
        if !is_fed[block] || gap > 0 {
            tension.require(first, variable, gap);
        }
        if !feeds[block] || gap > 0 {
            tension.require(variable, last, gap);
        }
    }
    tension.require(first, last, gap);
    tension.prefer(last, first, 0, 1);
    with_short_wires(problem, edges, &variables, tension)
}

fn with_short_wires(
    problem: &Problem,
    edges: &[(usize, usize)],
    variables: &[usize],
    mut tension: Tension,
) -> Vec<i32> {
    edges.iter().for_each(|&(from, to)| tension.require(variables[from], variables[to], 1));
    for net in &problem.nets {
        let channel = |end: End| (variables[end.block], i32::from(is_east(problem, end, end == net.source)));
        let mut channels: Vec<Term> = net.ends().map(channel).collect();
        channels.sort_unstable();
        channels.dedup();
        tension.shorten(&channels, WIRE_WEIGHT);
    }
    let values = tension.solve();
    variables.iter().map(|&variable| values[variable]).collect()
}

/// The levels of the drawing that is followed. All blocks of one have some `x` in common.
fn old_levels(problem: &Problem) -> Vec<Option<usize>> {
    let blocks = problem.blocks.iter().enumerate();
    let mut wished: Vec<_> =
        blocks.filter_map(|(index, block)| Some((block.wish?.x, block.size.x, index))).collect();
    wished.sort_unstable();
    let (mut levels, mut count, mut common_end) = (vec![None; problem.blocks.len()], 0, i32::MIN);
    for (left, width, index) in wished {
        if left >= common_end {
            (count, common_end) = (count + 1, i32::MAX);
        }
        common_end = common_end.min(left + width.max(1));
        levels[index] = Some(count - 1);
    }
    levels
}

/// The connections that ran backwards in the old drawing already.
fn settled_backwards(problem: &Problem, old: &[Option<usize>]) -> FxHashSet<(usize, usize)> {
    let mut settled = FxHashSet::default();
    for net in &problem.nets {
        let from = net.source.block;
        for to in net.sinks.iter().map(|sink| sink.block).filter(|&to| old[to] <= old[from]) {
            let area = problem.blocks[to]
                .wish
                .map(|corner| Rect::spanning(corner, corner + problem.blocks[to].size));
            let mut ends = net.wish.iter().flat_map(|segment| [segment.from, segment.to]);
            settled.extend(area.filter(|area| ends.any(|end| area.contains(end))).map(|_| (from, to)));
        }
    }
    settled
}

/// First decides which old blocks must move and which wires may run backwards, as if new blocks took no room. Then
/// fits the new blocks in, with new levels between the old ones where they are needed.
fn following(problem: &Problem, mut edges: Vec<(usize, usize)>) -> Vec<i32> {
    let (old, mut tension) = (old_levels(problem), Tension::default());
    let settled = settled_backwards(problem, &old);
    edges.retain(|edge| !settled.contains(edge));
    old.iter().for_each(|level| _ = tension.variable(level.unwrap_or(0) as i32));
    let origin = tension.variable(0);
    for (block, level) in old.iter().enumerate().filter_map(|(block, level)| Some((block, (*level)?))) {
        tension.shorten(&[(block, 0), (origin, level as i32)], 2);
    }
    let step = |to: usize| i32::from(old[to].is_some());
    for &(from, to) in &edges {
        // A new block is never the reason for a wire to run backwards.
        tension.prefer(from, to, step(to), 2 * WORTH_MOVING + 1 + (1 - step(to)));
    }
    let columns = tension.solve();
    edges.retain(|&(from, to)| columns[to] >= columns[from] + step(to));

    let mut used: Vec<i32> =
        (0..old.len()).filter(|&block| old[block].is_some()).map(|block| columns[block]).collect();
    used.sort_unstable();
    used.dedup();
    let mut tension = Tension::default();
    (0..used.len()).for_each(|column| _ = tension.variable(column as i32));
    for column in 1..used.len() {
        tension.require(column - 1, column, 1);
        tension.prefer(column, column - 1, -1, WIRE_WEIGHT);
    }
    let variable = |block: usize| {
        let column = used.partition_point(|&other| other < columns[block]);
        if old[block].is_some() { column } else { tension.variable(column as i32) }
    };
    let variables: Vec<usize> = (0..old.len()).map(variable).collect();
    with_short_wires(problem, &edges, &variables, tension)
}
