//! Boxes from connections: a layered drawing, with its wires. It knows geometry, and nothing of parts.

mod channel;
mod crossings;
mod cycles;
mod displacement;
mod draw;
mod heights;
mod keys;
mod layers;
mod levels;
mod merge;
mod order;
mod pins;
mod problem;
mod sift;
mod strands;
mod sweep;
mod tension;
#[cfg(test)]
mod tests;

pub use channel::CLEARANCE;
pub use problem::*;

use self::layers::Layers;

/// The share of the time that goes before the order is known.
const ORDERING_SHARE: f32 = 0.7;
const MOST_LANES: i64 = 4_000_000;
/// Of all blocks and lanes, end to end.
const LONGEST: i64 = 1 << 28;

/// Is told how much is done, from 0 to 1, and answers whether to go on.
pub type Watcher<'a> = dyn Fn(f32) -> bool + Sync + 'a;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    Cancelled,
    /// Its coordinates could overflow, or its lanes fill the memory.
    TooLarge,
}

/// Rounds up.
const fn on_grid(length: i32) -> i32 {
    (length + PITCH - 1).div_euclid(PITCH) * PITCH
}

/// If blocks have wishes, their drawing is followed, and only the heading of the settings counts.
pub fn lay_out(problem: &Problem, settings: Settings, watcher: &Watcher) -> Result<Layout, Failure> {
    if settings.heading == Heading::Down {
        let across = Settings { heading: Heading::Right, ..settings };
        return lay_out(&problem.turned(), across, watcher).map(Layout::turned);
    }
    let levels = levels::assign(problem, settings);
    check_size(problem, &levels)?;
    let mut layers = Layers::new(problem, &levels);
    if settings.method == Method::Displacement && !problem.has_wishes() {
        return Ok(draw::draw(problem, &layers, &displacement::assign(problem, &layers)));
    }
    let (wishes, ordering) = (old_heights(problem, &layers), |share| watcher(share * ORDERING_SHARE));
    let order = match problem.has_wishes() {
        true => order::following(problem, &layers, &wishes, &ordering)?,
        false => order::fresh(&layers, &ordering)?,
    };
    pins::swap(problem, &mut layers, &order);
    let heights = heights::assign(&layers, &order, &wishes);
    watcher((1.0 + ORDERING_SHARE) / 2.0).then_some(()).ok_or(Failure::Cancelled)?;
    Ok(draw::draw(problem, &layers, &heights))
}

/// Each pair is a block of each problem. The two get the same place, unless the pair crosses another.
pub fn lay_out_together(
    problems: [&Problem; 2],
    pairs: &[[usize; 2]],
    settings: Settings,
    watcher: &Watcher,
) -> Result<[Layout; 2], Failure> {
    let merged = merge::Merged::new(problems, pairs);
    let layout = lay_out(&merged.problem, settings, &|share| watcher(share / 2.0))?;
    let [one, other] = [0, 1].map(|side| {
        let problem = merged.led(side, problems[side], &layout);
        lay_out(&problem, settings, &|share| watcher((2.0 + side as f32 + share) / 4.0))
    });
    Ok([one?, other?])
}

fn check_size(problem: &Problem, levels: &[usize]) -> Result<(), Failure> {
    let span = |net: &Net| {
        let levels = || net.ends().map(|end| levels[end.block]);
        (levels().max().unwrap_or(0) - levels().min().unwrap_or(0) + 1) as i64
    };
    let lanes: i64 = problem.nets.iter().map(span).sum();
    let room = |block: &Block| {
        i64::from(block.size.x.max(block.size.y)) + (block.pins.len() as i64 + 4) * i64::from(PITCH)
    };
    let length = problem.blocks.iter().map(room).sum::<i64>() + lanes * i64::from(PITCH);
    (lanes <= MOST_LANES && length <= LONGEST).then_some(()).ok_or(Failure::TooLarge)
}

/// For a net's lanes, that of the longest horizontal stretch of its old wire, if that passed a level.
fn old_heights(problem: &Problem, layers: &Layers) -> Vec<Option<i32>> {
    let mut columns: Vec<i32> = problem.blocks.iter().filter_map(|block| Some(block.wish?.x)).collect();
    columns.sort_unstable();
    columns.dedup();
    let lane = |net: &Net| {
        let horizontals =
            net.wish.iter().filter(|segment| segment.is_horizontal()).map(|segment| segment.bounds());
        let before = |x: i32| columns.partition_point(|&column| column < x);
        let passing = horizontals.map(|line| (before(line.right()) - before(line.x), line.y));
        passing.filter(|&(passed, _)| passed > 0).max().map(|(_, y)| y)
    };
    let lanes: Vec<Option<i32>> = problem.nets.iter().map(lane).collect();
    let blocks = problem.blocks.iter().map(|block| Some(block.wish?.y));
    blocks.chain((layers.block_count..layers.items.len()).map(|item| lanes[layers.net_of(item)])).collect()
}
