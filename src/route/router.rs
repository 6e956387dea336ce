//! The router's state between edits, and the jobs it can be given.

use std::collections::BTreeSet;

use super::board::{Board, Wiring};
use super::damage::Damage;
use super::metrics::Metrics;
use super::monitor::{Cancelled, Monitor};
use super::passes::Job;
use super::problem::{Edit, NetId, Problem, Reason, Route, Settings};
use super::shapes::Run;
use super::tree;
use crate::geometry::Segment;

/// A problem with its wires.
#[derive(Clone, Debug)]
pub struct Router {
    board: Board,
    routes: Vec<Route>,
    /// The nets with a sink that was tried and could not be reached.
    blocked: BTreeSet<NetId>,
}

impl Router {
    /// Routes every net afresh.
    pub fn route(problem: Problem, settings: Settings, monitor: &Monitor) -> Result<Self, Cancelled> {
        let ids = 0..problem.nets.len();
        let mut board = Board::new(problem, settings);
        let nets = board.ranked(ids);
        Job::new(&mut board, monitor).route(&nets)?;
        monitor.finish();
        Ok(Self::publishing(board))
    }

    /// Adopts stored wires, one list per net, in any order and direction. Nothing is rerouted.
    ///
    /// The wires may be illegal or incomplete. Diagonal segments are dropped, and pinned ones added.
    pub fn with_wires(problem: Problem, settings: Settings, wires: Vec<Vec<Segment>>) -> Self {
        let mut board = Board::new(problem, settings);
        for (id, segments) in wires.into_iter().enumerate() {
            let runs = segments.into_iter().filter_map(Run::of).collect();
            if let Some(wiring) = board.signal(id).map(|signal| Wiring::partial(signal, runs)) {
                board.set_wiring(id, wiring);
            }
        }
        Self::publishing(board)
    }

    /// Applies an edit and reroutes what it disturbs. Returns the nets whose routes changed, in order.
    ///
    /// If cancelled, the edit still holds, and the sinks not yet reached are [`Reason::NotWired`].
    pub fn update(&mut self, edit: Edit, monitor: &Monitor) -> Vec<NetId> {
        let damage = Damage::inflict(&mut self.board, edit);
        let freed = self.blocked.iter().filter(|&&id| damage.may_free(&self.board, id));
        let affected: Vec<NetId> =
            damage.edited.iter().chain(&damage.displaced).chain(freed).copied().collect();
        let nets = self.board.ranked(affected.iter().copied());
        self.run(affected, monitor, |job| job.repair(&nets))
    }

    /// Completes these nets and improves them as a full route would, as at the end of a drag.
    ///
    /// Other nets move only to mend a fault. Returns the nets whose routes changed, in order.
    pub fn tidy(&mut self, nets: &[NetId], monitor: &Monitor) -> Vec<NetId> {
        let nets = self.board.ranked(nets.iter().copied());
        self.run(Vec::new(), monitor, |job| job.route(&nets))
    }

    /// Reroutes the nets whose wires are incomplete or illegal. Returns the nets whose routes changed, in order.
    pub fn mend(&mut self, monitor: &Monitor) -> Vec<NetId> {
        let is_broken = |&id: &NetId| {
            let score = self.board.current_score(&[id]);
            score.illegal + score.missing > 0
        };
        let broken: Vec<NetId> = self.board.signals().map(|signal| signal.id).filter(is_broken).collect();
        Damage::strip(&mut self.board, &broken);
        let mut changed = self.tidy(&broken, monitor);
        changed.extend(self.publish(broken));
        changed.sort_unstable();
        changed
    }

    pub fn pinned(&self, net: NetId) -> Vec<Segment> {
        self.board.signal(net).map(|signal| signal.net.pinned.clone()).unwrap_or_default()
    }

    /// The drawing of a net; empty if there is no such net.
    pub fn wires(&self, net: NetId) -> &Route {
        static EMPTY: Route = Route { segments: Vec::new(), unrouted: Vec::new() };
        self.routes.get(net).unwrap_or(&EMPTY)
    }

    /// Measures the whole drawing.
    pub fn metrics(&self) -> Metrics {
        Metrics::of(&self.board, &self.routes)
    }

    fn publishing(board: Board) -> Self {
        let nets = board.signals().map(|signal| signal.id).collect();
        let mut router = Self { board, routes: Vec::new(), blocked: BTreeSet::new() };
        router.publish(nets);
        router
    }

    fn run(
        &mut self,
        mut touched: Vec<NetId>,
        monitor: &Monitor,
        work: impl FnOnce(&mut Job) -> Result<(), Cancelled>,
    ) -> Vec<NetId> {
        let mut job = Job::new(&mut self.board, monitor);
        // The board is sound between any two steps, so a cancelled job keeps what it has done.
        if work(&mut job).is_ok() {
            monitor.finish();
        }
        touched.append(&mut job.touched);
        self.publish(touched)
    }

    /// Brings the routes of these nets up to date with the board, and returns those that changed.
    fn publish(&mut self, mut nets: Vec<NetId>) -> Vec<NetId> {
        nets.sort_unstable();
        nets.dedup();
        nets.retain(|&id| {
            let route = self.board.signal(id).map(|signal| tree::route_of(signal, self.board.wiring(id)));
            let route = route.unwrap_or_default();
            if route.unrouted.iter().any(|unrouted| unrouted.reason != Reason::NotWired) {
                self.blocked.insert(id);
            } else {
                self.blocked.remove(&id);
            }
            self.routes.resize(self.routes.len().max(id + 1), Route::default());
            let has_changed = self.routes[id] != route;
            self.routes[id] = route;
            has_changed
        });
        nets
    }
}
