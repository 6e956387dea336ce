//! Negotiated congestion, after McMurchie and Ebeling's PathFinder.

use super::board::Board;
use super::{Deadline, STEP};
use crate::maze::film::{Detail, Event};
use crate::maze::grid::{Cell, Layer, Owner};
use crate::maze::solution::Tree;
use crate::maze::wave::{Terrain, Wave};

const PRICE_OF_CONTEST: u32 = STEP / 2;
const MOST_ROUNDS: u32 = 60;
/// Rounds in a row that leave no fewer nets in conflict.
const PATIENCE: u32 = 14;
const ROUNDS_WITH_SEARCHES_SHOWN: u32 = 2;

struct Market<'a> {
    fixed: &'a Layer<Owner>,
    /// The rounds in which each cell has been shared.
    contests: &'a Layer<u8>,
    users: &'a Layer<u16>,
    net: usize,
    /// For each other net in a cell.
    rent: u32,
}

impl Terrain for Market<'_> {
    const UNIT: u32 = STEP;

    fn price(&self, _: Cell, to: Cell) -> Option<u32> {
        let price = || {
            (STEP + PRICE_OF_CONTEST * u32::from(self.contests[to]))
                .saturating_add(self.rent.saturating_mul(self.users[to].into()))
        };
        self.fixed[to].admits(self.net).then(price)
    }
}

/// The trees of the round with the fewest nets in conflict. They may still share cells.
pub fn negotiate(board: &mut Board, deadline: Deadline, wave: &mut Wave) -> Vec<Tree> {
    let (mut users, mut trees) = (Layer::new(wave.whole, 0_u16), vec![Tree::new(); board.goals.len()]);
    let (mut contests, mut rent) = (Layer::new(wave.whole, 0), 0);
    // The nets in conflict, the round and its trees.
    let mut best = (usize::MAX, 0, trees.clone());
    let is_shared = |tree: &Tree, users: &Layer<u16>| tree.iter().any(|link| users[link.cell] > 1);
    for round in 1..=MOST_ROUNDS {
        wave.film.detail = if round <= ROUNDS_WITH_SEARCHES_SHOWN { Detail::Searches } else { Detail::Wires };
        for &net in &board.short_first {
            if (round > 1 && !is_shared(&trees[net], &users)) || deadline.has_passed(wave) {
                continue;
            }
            wave.film.say(|| match round {
                1 => format!("Round 1: net {net} takes its shortest way, whoever is there"),
                _ => format!(
                    "Round {round}: net {net} is ripped up, and a shared cell costs {} more",
                    rent / STEP
                ),
            });
            wave.film.lift(net);
            trees[net].iter().for_each(|link| users[link.cell] = users[link.cell].saturating_sub(1));
            let market = Market { fixed: &board.fixed, contests: &contests, users: &users, net, rent };
            trees[net] = wave.grow(net, &board.goals[net], wave.whole, &market);
            board.shortest[net] = board.shortest[net].min(trees[net].len());
            trees[net].iter().for_each(|link| users[link.cell] = users[link.cell].saturating_add(1));
            wave.film.replace(net, &trees[net]);
            wave.cut(Detail::Wires);
        }
        let mut shared: Vec<Cell> =
            trees.iter().flatten().map(|link| link.cell).filter(|&it| users[it] > 1).collect();
        shared.sort_unstable();
        shared.dedup();
        for &cell in &shared {
            contests[cell] += 1;
            wave.film.note(Detail::Wires, Event::Contest(cell));
        }
        wave.film.say(|| format!("After round {round}, shared cells: {}", shared.len()));
        wave.cut(Detail::Wires);
        let in_conflict = trees.iter().filter(|tree| is_shared(tree, &users)).count();
        if in_conflict < best.0 {
            best = (in_conflict, round, trees.clone());
        }
        if in_conflict == 0 || round >= best.1 + PATIENCE || deadline.has_passed(wave) {
            break;
        }
        rent = (rent + rent / 2).clamp(4 * STEP, 2 * STEP * wave.whole.span().max(2));
    }
    best.2
}
