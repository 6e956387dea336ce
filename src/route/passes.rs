//! The passes of a routing job. Proposals are made in parallel on a frozen board, and then checked and
//! applied one by one. Batches depend on the problem alone, so the thread count never changes a wire.

use std::collections::VecDeque;

use rayon::prelude::*;

use super::board::{Board, View, Wiring};
use super::cost::Cost;
use super::monitor::{Cancelled, Monitor, Step};
use super::problem::NetId;
use super::ripup::{Proposal, Ripup};
use super::shapes::Axis;
use super::spread::{Spacing, spread};
use super::steiner::scramble;
use super::tree;
use crate::geometry::Segment;

const LARGEST_BATCH: usize = 1024;
/// Rounds of improvement are shared out so that all of them together visit about this many nets.
const NET_VISITS: usize = 4000;
const MOST_ROUNDS: usize = 4;
const MENDING_ROUNDS: u64 = 4;
const SPREADING_ROUNDS: usize = 3;

pub struct Job<'a> {
    pub board: &'a mut Board,
    pub monitor: &'a Monitor,
    /// The nets that were given new wires, perhaps more than once.
    pub touched: Vec<NetId>,
}

impl<'a> Job<'a> {
    pub fn new(board: &'a mut Board, monitor: &'a Monitor) -> Self {
        Self { board, monitor, touched: Vec::new() }
    }

    /// Completes, improves and spreads the nets, which are in rank order.
    pub fn route(&mut self, nets: &[NetId], may_move_others: bool) -> Result<(), Cancelled> {
        let rounds = (NET_VISITS / nets.len().max(1)).clamp(1, MOST_ROUNDS);
        self.monitor.start(nets.len() * (2 + 2 * rounds));
        self.complete(nets)?;
        let mut shuffled = nets.to_vec();
        shuffled.sort_by_cached_key(|&id| self.board.signal(id).map(|signal| scramble(signal.net.source.at)));
        let mut members = nets.to_vec();
        members.sort_unstable();
        let is_allowed = |proposal: &Proposal| {
            may_move_others || proposal.wirings.iter().all(|(id, _)| members.binary_search(id).is_ok())
        };
        for round in 1..=rounds as u64 {
            self.improve(&shuffled, round, 0, |ripup| ripup.improve_alone())?;
            self.improve(&shuffled, round, 0, |ripup| ripup.improve_with_rival().filter(is_allowed))?;
        }
        self.mend(&shuffled, MENDING_ROUNDS)?;
        self.spread(nets)
    }

    /// Completes nets that an edit has damaged, and changes as little else as it can.
    pub fn repair(&mut self, nets: &[NetId]) -> Result<(), Cancelled> {
        self.monitor.start(3 * nets.len());
        self.complete(nets)?;
        // Only a clear gain is worth moving a wire that the edit left alone.
        let margin = self.board.prices.bend / 2 + Cost::from(8 * self.board.settings.min_distance);
        self.improve(nets, 0, margin, |ripup| ripup.improve_afresh())?;
        self.mend(nets, 2)?;
        self.spread(&self.board.ranked(self.touched.iter().copied()))
    }

    /// Wires the terminals that have none.
    fn complete(&mut self, nets: &[NetId]) -> Result<(), Cancelled> {
        // Nets in one batch cannot see each other, so a batch is a small part of the whole.
        let size = (nets.len() / 64).clamp(1, LARGEST_BATCH);
        let mut waiting: VecDeque<NetId> = nets.iter().copied().collect();
        while !waiting.is_empty() {
            let batch: Vec<NetId> = waiting.drain(..size.min(waiting.len())).collect();
            let mut clashed = Vec::new();
            for (position, proposal) in
                self.propose(&batch, 0, |ripup| ripup.complete())?.into_iter().enumerate()
            {
                let now = if position == 0 { proposal.score } else { proposal.score_on(self.board) };
                if now.illegal > proposal.score.illegal || now.faults > proposal.score.faults {
                    clashed.extend(proposal.nets());
                } else {
                    self.apply(proposal);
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
        propose: impl Fn(&Ripup) -> Option<Proposal> + Sync,
    ) -> Result<(), Cancelled> {
        for batch in nets.chunks((nets.len() / 8).clamp(8, LARGEST_BATCH)) {
            for proposal in self.propose(batch, round, &propose)? {
                if proposal.score_on(self.board).beats(self.board.current_score(&proposal.nets()), margin) {
                    self.apply(proposal);
                }
            }
            self.monitor.advance(batch.len());
        }
        Ok(())
    }

    /// Moves other nets out of the way of those that are crowded or shut in.
    fn mend(&mut self, nets: &[NetId], rounds: u64) -> Result<(), Cancelled> {
        let mut faulty = nets.to_vec();
        let margin = self.board.prices.hugging / 2;
        for round in 0..rounds {
            faulty.retain(|&id| !self.board.current_score(&[id]).is_clean());
            self.improve(&faulty, round, margin, |ripup| ripup.mend_with_rivals())?;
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

    fn propose(
        &self,
        batch: &[NetId],
        round: u64,
        propose: impl Fn(&Ripup) -> Option<Proposal> + Sync,
    ) -> Result<Vec<Proposal>, Cancelled> {
        let (board, monitor) = (&*self.board, self.monitor);
        let for_net = |&id: &NetId| {
            monitor.check().ok()?;
            propose(&Ripup { board, signal: board.signal(id)?, monitor, round })
        };
        // An edit's few nets are done sooner than other threads wake up.
        let proposals = if batch.len() < 8 {
            batch.iter().filter_map(for_net).collect()
        } else {
            batch.par_iter().filter_map(for_net).collect()
        };
        monitor.check().map(|()| proposals)
    }

    fn apply(&mut self, proposal: Proposal) {
        for &(net, _) in proposal.wirings.iter().filter(|(net, _)| !self.board.wiring(*net).runs.is_empty()) {
            self.monitor.record(|| Step::RippedUp { net });
        }
        proposal.steps.into_iter().for_each(|step| self.monitor.record(|| step));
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
