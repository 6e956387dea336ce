//! Rip-up and reroute: a net takes its way by force, those it displaces do the same, and the outcome stands
//! only if it is no worse.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::board::Board;
use super::{Deadline, STEP};
use crate::maze::grid::{Cell, Frame};
use crate::maze::solution::{Score, Tree, missing};
use crate::maze::wave::{Terrain, Wave};

/// Passes in a row that gain nothing.
const PATIENCE_FOR_NETS: u32 = 400;
const PATIENCE_FOR_WIRE: u32 = 40;
/// The most nets that are routed in one attempt.
const LONGEST_CHAIN: u32 = 40;

/// How often one net has displaced another, by the pair.
type Grudges = FxHashMap<(usize, usize), u32>;

struct Force<'a> {
    board: &'a Board<'a>,
    net: usize,
    grudges: &'a Grudges,
    /// For entering a wire, before any grudge.
    toll: u32,
}

impl Terrain for Force<'_> {
    const UNIT: u32 = STEP;

    fn price(&self, from: Cell, to: Cell) -> Option<u32> {
        let Self { board, net, .. } = *self;
        board.fixed[to].admits(net).then_some(())?;
        let Some(other) = board.owners[to].as_net().filter(|&other| other != net) else {
            return Some(STEP);
        };
        // Following a wire only pushes it aside, which it takes more lightly than being cut.
        if board.owners[from] == board.owners[to] || !board.is_content(other) {
            return Some(STEP + STEP / 2);
        }
        let grudge = self.grudges.get(&(net.min(other), net.max(other))).copied().unwrap_or(0);
        Some(STEP.saturating_add(self.toll.saturating_mul(1 << grudge.min(8))))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Aim {
    /// Sinks and wire may be lost for it, since the way to one more net often leads through that.
    Nets,
    Sinks,
    Wire,
}

/// The wires as they were before an attempt touched them.
#[derive(Default)]
struct Attempt {
    before: Vec<(usize, Score, Tree)>,
    grudges: Grudges,
}

impl Attempt {
    fn lift(&mut self, net: usize, board: &mut Board) {
        let (score, tree) = (board.scores[net], board.lift(net));
        if self.before.iter().all(|kept| kept.0 != net) {
            self.before.push((net, score, tree));
        }
    }

    fn nets(&self) -> Vec<usize> {
        self.before.iter().map(|kept| kept.0).collect()
    }

    /// Lays a net's wire over whatever is in its way. Returns the nets that had all their pins and have lost them.
    fn force(
        &mut self,
        net: usize,
        pins: &[Cell],
        aim: Aim,
        board: &mut Board,
        wave: &mut Wave,
    ) -> Vec<usize> {
        self.lift(net, board);
        let size = Frame::around(pins.iter().copied()).span() + 4;
        let toll = STEP * board.random.u32(1..=if aim != Aim::Wire { size } else { size / 2 });
        let force = Force { board, net, grudges: &self.grudges, toll };
        let (tree, mut displaced) = (wave.grow(net, pins, wave.whole, &force), Vec::new());
        for link in &tree {
            let Some(other) = board.owners[link.cell].as_net().filter(|&other| other != net) else {
                continue;
            };
            let is_worth_it = board.is_content(other) && (aim != Aim::Nets || !board.is_hopeless(other));
            displaced.extend(is_worth_it.then_some(other));
            *self.grudges.entry((net.min(other), net.max(other))).or_default() += 1;
            self.lift(other, board);
        }
        board.lay(net, tree);
        displaced
    }

    /// Returns whether the wires are now better.
    fn run(mut self, net: usize, pins: Vec<Cell>, aim: Aim, board: &mut Board, wave: &mut Wave) -> bool {
        let mut waiting = VecDeque::from(self.force(net, &pins, aim, board, wave));
        let longest = if aim != Aim::Wire { LONGEST_CHAIN } else { LONGEST_CHAIN / 4 };
        for _ in 0..board.random.u32(0..=longest) {
            let Some(next) = waiting.pop_front() else { break };
            let mut pins = board.goals[next].clone();
            board.random.shuffle(&mut pins);
            waiting.extend(self.force(next, &pins, aim, board, wave));
        }
        let mut nets = self.nets();
        let before: Score = self.before.iter().map(|kept| kept.1).sum();
        let now = |board: &Board, nets: &[usize]| nets.iter().map(|&net| board.scores[net]).sum::<Score>();
        // Tidying up seldom completes more than one net.
        if now(board, &nets).complete_nets + 1 >= before.complete_nets {
            board.random.shuffle(&mut nets);
            nets.sort_by_key(|&net| !board.is_content(net));
            nets.iter().for_each(|&net| _ = board.improve(net, wave));
            if aim == Aim::Wire && now(board, &nets).connected_sinks >= before.connected_sinks {
                nets.iter().for_each(|&net| _ = board.perfect(net, wave));
            }
        }
        let after = now(board, &nets);
        if after.complete_nets < before.complete_nets || (aim != Aim::Nets && after.rank() < before.rank()) {
            nets.iter().for_each(|&net| _ = board.lift(net));
            self.before.into_iter().for_each(|(net, _, tree)| board.lay(net, tree));
            return false;
        }
        let gain = match (
            after.complete_nets > before.complete_nets,
            after.connected_sinks > before.connected_sinks,
        ) {
            (true, _) => "one more net is complete",
            _ if aim == Aim::Nets => return self.show_quietly(board, wave),
            (_, true) => "more sinks are connected",
            _ if after.wire_cells < before.wire_cells => "the wire is shorter",
            _ => return self.show_quietly(board, wave),
        };
        board.show(nets, || format!("Net {net} rips up what is in its way, and {gain}"), wave);
        aim == Aim::Wire
            || after.connected_sinks != before.connected_sinks
            || after.complete_nets > before.complete_nets
    }

    /// An equal outcome stands too, as it may open the way for a better one. It joins the film's next step.
    fn show_quietly(&self, board: &Board, wave: &mut Wave) -> bool {
        for (net, _, tree) in &self.before {
            if *tree != board.trees[*net] {
                wave.film.replace(*net, &board.trees[*net]);
            }
        }
        false
    }
}

/// Repeats a pass until it has gained nothing for some time, or has nothing to try.
fn persist(
    patience: u32,
    deadline: Deadline,
    wave: &mut Wave,
    mut pass: impl FnMut(&mut Wave) -> Option<bool>,
) {
    let mut vain = 0;
    while vain < patience && !deadline.has_passed(wave) {
        let Some(has_gained) = pass(wave) else { return };
        vain = if has_gained { 0 } else { vain + 1 };
    }
}

/// Gives each net that wants pins one attempt. `None` if there is no such net.
fn claim_pins(aim: Aim, board: &mut Board, deadline: Deadline, wave: &mut Wave) -> Option<bool> {
    let wants =
        |board: &Board, net: usize| !board.is_content(net) && (aim == Aim::Sinks || !board.is_hopeless(net));
    let (mut nets, mut has_gained) = (board.short_first.clone(), None);
    nets.retain(|&net| wants(board, net));
    for net in nets {
        if !wants(board, net) || deadline.has_passed(wave) {
            continue;
        }
        let mut pins = board.goals[net].clone();
        // Where the whole net does not fit, one more sink may.
        if aim == Aim::Sinks && board.random.bool() {
            let mut loose = missing(&pins[1..], &board.trees[net]);
            loose.swap_remove(board.random.usize(..loose.len()));
            loose.sort_unstable();
            pins.retain(|pin| loose.binary_search(pin).is_err());
        }
        board.random.shuffle(&mut pins);
        *has_gained.get_or_insert(false) |= Attempt::default().run(net, pins, aim, board, wave);
    }
    has_gained
}

pub fn complete(board: &mut Board, deadline: Deadline, wave: &mut Wave) {
    let rank = |board: &Board| board.scores.iter().copied().sum::<Score>().rank();
    let mut best = (rank(board), board.trees.clone());
    persist(PATIENCE_FOR_NETS, deadline, wave, |wave| {
        let has_gained = claim_pins(Aim::Nets, board, deadline, wave);
        if rank(board) > best.0 {
            best = (rank(board), board.trees.clone());
        }
        has_gained
    });
    if rank(board) < best.0 {
        (0..best.1.len()).for_each(|net| _ = board.lift(net));
        best.1.into_iter().enumerate().for_each(|(net, tree)| board.lay(net, tree));
        board.show(0..board.trees.len(), || "Back to the best so far".to_owned(), wave);
    }
}

pub fn connect_sinks(board: &mut Board, deadline: Deadline, wave: &mut Wave) {
    persist(PATIENCE_FOR_WIRE, deadline, wave, |wave| claim_pins(Aim::Sinks, board, deadline, wave));
}

pub fn shorten(board: &mut Board, deadline: Deadline, wave: &mut Wave) {
    let nets = board.short_first.clone();
    let straighten = |board: &mut Board, wave: &mut Wave| {
        for &net in &nets {
            let may_gain = board.goals[net].len() > 2 || board.trees[net].len() > board.shortest[net];
            if may_gain && !deadline.has_passed(wave) && board.perfect(net, wave) {
                board.show([net], || format!("Net {net} finds a shorter way"), wave);
            }
        }
    };
    straighten(board, wave);
    persist(PATIENCE_FOR_WIRE, deadline, wave, |wave| {
        let mut has_gained = None;
        for &net in &nets {
            // A tree of many pins may be longer than it need be even when it is alone.
            let may_gain = board.goals[net].len() > 2 || board.trees[net].len() > board.shortest[net];
            if may_gain && board.is_content(net) && !deadline.has_passed(wave) {
                let mut pins = board.goals[net].clone();
                board.random.shuffle(&mut pins);
                *has_gained.get_or_insert(false) |= Attempt::default().run(net, pins, Aim::Wire, board, wave);
            }
        }
        has_gained
    });
}
