//! Tries one order of the nets after another, with one wave for each net and every sink traced to the source.

use super::searches::Field;
use super::{Pass, in_turn, spelled};
use crate::maze::film::Detail;
use crate::maze::grid::Grid;
use crate::maze::method::Method;
use crate::maze::solution::Solution;
use crate::maze::wave::Wave;

/// No further order is begun once this many cells have been visited or cleared for each order allowed.
const WORK_PER_ORDER: u64 = 200_000;
/// Later ones are not filmed.
const MOST_ORDERS_SHOWN: u32 = 12;

pub fn permute(grid: &Grid, method: Method, wave: &mut Wave) -> (Solution, Option<String>) {
    let mut order: Vec<usize> = (0..grid.nets.len()).collect();
    let mut last = pass(grid, &order, Detail::Searches, wave);
    let (mut best, mut best_order, mut tried) = (last.solution.clone(), order.clone(), 1);
    let has_time = |tried: u32, wave: &Wave| {
        let work = wave.visited + u64::from(tried) * grid.frame().area() as u64;
        tried < method.most_orders
            && work < u64::from(method.most_orders) * WORK_PER_ORDER
            && (wave.is_wanted)()
    };
    let ending = loop {
        let Some(failure) = last.first_failure else { break "" };
        // Every order that starts the same way would fail at the same net.
        order[failure + 1..].sort_unstable_by(|one, other| other.cmp(one));
        if !next_permutation(&mut order) {
            break "; no order completes them all";
        }
        if !has_time(tried, wave) {
            break "; the bound on orders is reached";
        }
        tried += 1;
        last = pass(
            grid,
            &order,
            if tried <= MOST_ORDERS_SHOWN { Detail::Wires } else { Detail::Nothing },
            wave,
        );
        if last.solution.score(grid).rank() > best.score(grid).rank() {
            (best, best_order) = (last.solution.clone(), order.clone());
        }
    };
    wave.film.detail = Detail::Searches;
    if tried > 1 && wave.film.shows(Detail::Searches) {
        let visited = wave.visited;
        pass(grid, &best_order, Detail::Searches, wave);
        // The repeat is only for the film.
        wave.visited = visited;
    }
    (best, Some(format!("Nets in the order {}, the best of {tried} tried{ending}", spelled(&best_order))))
}

fn pass(grid: &Grid, order: &[usize], detail: Detail, wave: &mut Wave) -> Pass {
    wave.film.detail = detail;
    order.iter().for_each(|&net| wave.film.lift(net));
    wave.film.say(|| format!("The order {}", spelled(order)));
    wave.cut(Detail::Wires);
    in_turn(grid, order, wave, |field: &Field, pins, wave| field.each_sink_to_source(pins, wave))
}

/// Goes on to the next order as a dictionary would have them, if there is one.
fn next_permutation(order: &mut [usize]) -> bool {
    let Some(pivot) = order.windows(2).rposition(|pair| pair[0] < pair[1]) else { return false };
    let successor = order.iter().rposition(|&net| net > order[pivot]).unwrap_or(pivot);
    order.swap(pivot, successor);
    order[pivot + 1..].reverse();
    true
}
