//! The passes of a routing job. Proposals are made in parallel on a frozen board, and then checked and
//! applied one by one. Batches depend on the problem alone, so the thread count never changes a wire.

use std::collections::VecDeque;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::board::{Board, View, Wiring};
use super::cost::Cost;
use super::monitor::{Cancelled, Log, Monitor, Step};
use super::problem::NetId;
use super::ripup::{Proposal, Ripup};
use super::shapes::Axis;
use super::spread::{Spacing, spread};
use super::tree;
use crate::geometry::Segment;

const LARGEST_BATCH: usize = 1024;
/// A batch smaller than this is done sooner than other threads wake up.
const SMALLEST_PARALLEL_BATCH: usize = 8;
/// Improving a drawing may take this much [`Log::work`] for each terminal, and so may mending it.
const WORK_PER_TERMINAL: usize = 80;
/// A small drawing is done in a moment anyway, so its first few terminals get far more.
const FAVOURED_TERMINALS: usize = 250;
const WORK_PER_FAVOURED_TERMINAL: usize = 2000;
/// The work for each pass of an edit, which must fit in a frame.
const WORK_PER_EDIT: usize = 1500;
/// Enough to sort a wide bus.
const ORDERING_WORK: usize = 20_000;
const IMPROVING_ROUNDS: u64 = 3;
const MENDING_ROUNDS: u64 = 6;
const SPREADING_ROUNDS: usize = 3;

/// Proposes new wires for one net.
type Proposer<'a> = &'a (dyn Fn(&Ripup) -> Option<Proposal> + Sync);

/// What came of a batch.
struct Harvest {
    /// Each with the searches behind it.
    proposals: Vec<(Proposal, Vec<Step>)>,
    work: usize,
}

pub struct Job<'a> {
    board: &'a mut Board,
    monitor: &'a Monitor,
    /// What the current pass may still spend on wires that are optional.
    work_left: usize,
    /// The nets that were given new wires, perhaps more than once.
    pub touched: Vec<NetId>,
}

impl<'a> Job<'a> {
    pub fn new(board: &'a mut Board, monitor: &'a Monitor) -> Self {
        Self { board, monitor, work_left: 0, touched: Vec::new() }
    }

    /// Completes, improves and spreads the nets, which are in rank order. Others move only to mend a fault.
    pub fn route(&mut self, nets: &[NetId]) -> Result<(), Cancelled> {
        let signals = nets.iter().filter_map(|&id| self.board.signal(id));
        let terminals: usize = signals.map(|signal| signal.terminals.len()).sum();
        let work =
            WORK_PER_FAVOURED_TERMINAL * terminals.min(FAVOURED_TERMINALS) + WORK_PER_TERMINAL * terminals;
        self.monitor.begin_stage(0..30, nets.len());
        self.work_left = work;
        self.complete(nets)?;

        let members: FxHashSet<NetId> = nets.iter().copied().collect();
        let alone: Proposer = &|ripup| ripup.improve_alone();
        let straight: Proposer = &|ripup| ripup.straighten().filter(|proposal| proposal.is_within(&members));
        let with_rivals: Proposer =
            &|ripup| ripup.improve_with_rivals().filter(|proposal| proposal.is_within(&members));
        self.monitor.begin_stage(30..85, work);
        self.work_left = work;
        for round in 1..=IMPROVING_ROUNDS {
            self.order(nets)?;
            let changes = self.touched.len();
            self.improve(nets, round, 0, &[alone, straight, with_rivals])?;
            if self.touched.len() == changes {
                break;
            }
        }

        self.order(nets)?;

        self.monitor.begin_stage(85..95, work);
        self.work_left = work;
        self.mend(nets)?;
        self.spread(nets)
    }

    /// Completes nets that an edit has damaged, and changes as little else as it can.
    pub fn repair(&mut self, nets: &[NetId]) -> Result<(), Cancelled> {
        self.monitor.begin_stage(0..80, nets.len());
        self.work_left = WORK_PER_EDIT;
        self.complete(nets)?;
        // Merely scoring a large net can take a frame.
        let nets = &self.small_among(nets);
        // Only a clear gain is worth moving a wire that the edit left alone.
        let margin = self.board.prices.bend / 2 + Cost::from(8 * self.board.settings.min_distance);
        self.monitor.begin_stage(80..95, 2 * WORK_PER_EDIT);
        self.work_left = WORK_PER_EDIT;
        self.order(nets)?;
        self.improve(nets, 0, margin, &[&|ripup| ripup.improve_afresh()])?;
        self.work_left = WORK_PER_EDIT;
        self.mend(nets)?;
        self.spread(&self.small_among(&self.touched))
    }

    fn small_among(&self, nets: &[NetId]) -> Vec<NetId> {
        let is_small = |id: &NetId| self.board.signal(*id).is_some_and(|signal| !signal.is_large());
        self.board.ranked(nets.iter().copied().filter(is_small))
    }

    /// Wires the terminals that have none.
    fn complete(&mut self, nets: &[NetId]) -> Result<(), Cancelled> {
        // Nets in one batch cannot see each other, so a batch is a small part of the whole.
        let size = (nets.len() / 64).clamp(1, LARGEST_BATCH);
        let mut waiting: VecDeque<NetId> = nets.iter().copied().collect();
        while !waiting.is_empty() {
            let batch: Vec<NetId> = waiting.drain(..size.min(waiting.len())).collect();
            let mut clashed = Vec::new();
            let harvest = self.propose(&batch, 0, &|ripup| ripup.complete())?;
            for (position, (proposal, steps)) in harvest.proposals.into_iter().enumerate() {
                let now = if position == 0 { proposal.score } else { proposal.score_on(self.board) };
                if now.illegal > proposal.score.illegal || now.faults > proposal.score.faults {
                    clashed.extend(proposal.nets());
                } else {
                    self.apply(proposal, steps);
                    self.monitor.advance(1);
                }
            }
            clashed.into_iter().rev().for_each(|id| waiting.push_front(id));
        }
        Ok(())
    }

    /// Applies each proposal that still gains more than `margin` when its turn comes.
    fn improve(
        &mut self,
        nets: &[NetId],
        round: u64,
        margin: Cost,
        proposers: &[Proposer],
    ) -> Result<(), Cancelled> {
        let is_few = nets.len() < 2 * SMALLEST_PARALLEL_BATCH;
        let size = if is_few { 1 } else { (nets.len() / 32).clamp(SMALLEST_PARALLEL_BATCH, LARGEST_BATCH) };
        for batch in nets.chunks(size) {
            for proposer in proposers {
                if self.work_left == 0 {
                    return Ok(());
                }
                let Harvest { proposals, work } = self.propose(batch, round, proposer)?;
                self.work_left = self.work_left.saturating_sub(work);
                self.monitor.advance(work);
                for (proposal, steps) in proposals {
                    if proposal.score_on(self.board).beats(self.board.current_score(&proposal.nets()), margin)
                    {
                        self.apply(proposal, steps);
                    }
                }
            }
        }
        Ok(())
    }

    /// Swaps tracks among the nets until no swap helps. This is cheap, so it gets extra work.
    fn order(&mut self, nets: &[NetId]) -> Result<(), Cancelled> {
        let members: FxHashSet<NetId> = nets.iter().copied().collect();
        let swap: Proposer = &|ripup| ripup.swap_tracks().filter(|proposal| proposal.is_within(&members));
        let (work_left, margin) = (self.work_left, self.board.prices.crossing / 2);
        self.work_left += if work_left > 0 { ORDERING_WORK } else { 0 };
        let mut restless = nets.to_vec();
        while !restless.is_empty() {
            let first_new = self.touched.len();
            self.improve(&restless, 0, margin, &[swap])?;
            restless = self.board.ranked(self.touched[first_new..].iter().copied());
        }
        self.work_left = self.work_left.min(work_left);
        Ok(())
    }

    /// Moves other nets out of the way of those that are shut in, and then of those that are crowded.
    fn mend(&mut self, nets: &[NetId]) -> Result<(), Cancelled> {
        let mut faulty = nets.to_vec();
        let margin = self.board.prices.hugging / 2;
        for round in 0..MENDING_ROUNDS {
            let board = &*self.board;
            let is_faulty = |id: &NetId| !board.current_score(&[*id]).is_clean();
            faulty = faulty.into_par_iter().with_min_len(LARGEST_BATCH).filter(is_faulty).collect();
            faulty.sort_by_key(|&id| board.wiring(id).missing.is_empty());
            self.improve(&faulty, round, margin, &[&|ripup| ripup.mend_with_rivals()])?;
        }
        Ok(())
    }

    fn spread(&mut self, nets: &[NetId]) -> Result<(), Cancelled> {
        for axis in [[Axis::Y, Axis::X]; SPREADING_ROUNDS].into_iter().flatten() {
            self.monitor.check()?;
            let board = &*self.board;
            let wired: Vec<_> =
                nets.iter().filter_map(|&id| Some((board.signal(id)?, board.wiring(id)))).collect();
            for (net, wiring) in spread(&View::without(board, Vec::new()), &wired, axis, Spacing::Even) {
                self.monitor.record(|| Step::Spread { net, segments: self.segments(net, &wiring) });
                self.board.set_wiring(net, wiring);
                self.touched.push(net);
            }
        }
        Ok(())
    }

    fn propose(&self, batch: &[NetId], round: u64, proposer: Proposer) -> Result<Harvest, Cancelled> {
        let (board, monitor) = (&*self.board, self.monitor);
        let for_net = |&id: &NetId| {
            let log = Log::new(monitor, self.work_left);
            let signal = board.signal(id).filter(|_| monitor.check().is_ok());
            let proposal = signal.and_then(|signal| proposer(&Ripup { board, signal, log: &log, round }));
            (proposal.map(|proposal| (proposal, log.steps.take())), log.work.get())
        };
        let results: Vec<_> = if batch.len() < SMALLEST_PARALLEL_BATCH {
            batch.iter().map(for_net).collect()
        } else {
            batch.par_iter().with_max_len(4).map(for_net).collect()
        };
        monitor.check()?;
        let work = results.iter().map(|(_, work)| work).sum();
        Ok(Harvest { proposals: results.into_iter().filter_map(|(proposal, _)| proposal).collect(), work })
    }

    fn apply(&mut self, mut proposal: Proposal, searches: Vec<Step>) {
        proposal.wirings.retain(|(net, wiring)| wiring != self.board.wiring(*net));
        for &(net, _) in proposal.wirings.iter().filter(|(net, _)| !self.board.wiring(*net).runs.is_empty()) {
            self.monitor.record(|| Step::RippedUp { net });
        }
        searches.into_iter().for_each(|step| self.monitor.record(|| step));
        for (net, wiring) in proposal.wirings {
            self.monitor.record(|| Step::Routed { net, segments: self.segments(net, &wiring) });
            self.board.set_wiring(net, wiring);
            self.touched.push(net);
        }
    }

    fn segments(&self, net: NetId, wiring: &Wiring) -> Vec<Segment> {
        self.board.signal(net).map(|signal| tree::route_of(signal, wiring).segments).unwrap_or_default()
    }
}
