//! The default router. Nets first share cells and bid them up, and what is still contested is settled by rip-up.
//!
//! Its effort is counted in visited cells and not in time, so a grid always gets the same wires.

mod bidding;
mod board;
mod exact;
mod ripup;

use self::board::Board;
use super::film::Detail;
use super::grid::Grid;
use super::solution::Solution;
use super::wave::Wave;

/// The price of a step over a free cell. Finer prices than one step tell good ways from equal ones.
const STEP: u32 = 8;

/// How many cells a stage may visit.
#[derive(Clone, Copy)]
struct Allowance {
    least: u64,
    per_cell: u64,
}

/// A grid of fewer cells gets less than `least`, in proportion.
const FULL_SIZE: u64 = 1500;
const BIDDING: Allowance = Allowance { least: 600_000, per_cell: 12 };
const COMPLETING: Allowance = Allowance { least: 2_200_000, per_cell: 45 };
const CONNECTING: Allowance = Allowance { least: 400_000, per_cell: 5 };
const SHORTENING: Allowance = Allowance { least: 600_000, per_cell: 6 };

/// The count of visited cells at which a stage ends.
#[derive(Clone, Copy)]
struct Deadline(u64);

impl Allowance {
    fn starting_now(self, wave: &Wave) -> Deadline {
        let cells = wave.whole.area() as u64;
        Deadline(wave.visited + self.least * cells.clamp(100, FULL_SIZE) / FULL_SIZE + self.per_cell * cells)
    }
}

impl Deadline {
    fn has_passed(self, wave: &Wave) -> bool {
        wave.visited >= self.0 || !(wave.is_wanted)()
    }
}

pub fn route(grid: &Grid, wave: &mut Wave) -> Solution {
    let mut board = Board::new(grid);
    let trees = bidding::negotiate(&mut board, BIDDING.starting_now(wave), wave);
    wave.film.detail = Detail::Wires;
    board.settle(trees, wave);
    ripup::complete(&mut board, COMPLETING.starting_now(wave), wave);
    ripup::connect_sinks(&mut board, CONNECTING.starting_now(wave), wave);
    ripup::shorten(&mut board, SHORTENING.starting_now(wave), wave);
    board.use_what_is_left(wave);
    Solution { trees: board.trees }
}
