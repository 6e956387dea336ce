//! The router's state between edits, and the jobs it can be given.

use std::collections::{BTreeMap, BTreeSet};

use super::board::{Board, Wiring};
use super::damage::Damage;
use super::metrics::Metrics;
use super::monitor::{Cancelled, Monitor};
use super::passes::Job;
use super::problem::{Edit, Net, NetId, Problem, Reason, Route, Settings};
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
    /// What the changed nets were like when this was last taken.
    replaced: Routes,
}

/// The drawings of some nets.
pub type Routes = BTreeMap<NetId, Route>;

impl Router {
    /// Routes every net afresh.
    pub fn route(sheet: impl Into<Edit>, settings: Settings, monitor: &Monitor) -> Result<Self, Cancelled> {
        let mut board = Board::new(sheet, settings);
        let nets = board.ranked(board.signals().map(|signal| signal.id));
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

    /// Applies an edit and reroutes nothing: the nets in `routes` get those drawings, and the others keep theirs.
    pub fn restore(&mut self, edit: Edit, mut routes: Routes) {
        edit.obstacles.into_iter().for_each(|(id, obstacle)| self.board.set_obstacle(id, obstacle));
        for (id, net) in edit.nets {
            if self.board.signal(id).map(|signal| &signal.net) != net.as_ref() {
                routes.entry(id).or_insert_with(|| self.wires(id).clone());
                self.board.set_net(id, net);
            }
        }
        for (&id, route) in &routes {
            if let Some(wiring) = self.board.signal(id).map(|signal| Wiring::drawn_as(signal, route)) {
                self.board.set_wiring(id, wiring);
            }
        }
        self.publish(routes.into_keys().collect());
    }

    /// The obstacles and nets, to be routed afresh by another router while this one stays in use.
    pub fn sheet(&self) -> Edit {
        self.board.sheet()
    }

    /// Takes over the wires and settings of a router that was given this one's [`Self::sheet`].
    pub fn adopt(&mut self, other: Self) {
        let old = std::mem::replace(self, other);
        self.replaced = old.replaced;
        for (id, route) in old.routes.into_iter().enumerate() {
            if route != *self.wires(id) {
                self.replaced.entry(id).or_insert(route);
            }
        }
    }

    /// The wires stay as they are.
    pub fn set_settings(&mut self, settings: Settings) {
        if settings.clamped() != self.board.settings {
            let mut board = Board::new(self.sheet(), settings);
            for signal in self.board.signals() {
                board.set_wiring(signal.id, self.board.wiring(signal.id).clone());
            }
            self.board = board;
        }
    }

    /// The earlier drawings of the nets that have changed since the last call.
    pub fn take_replaced(&mut self) -> Routes {
        std::mem::take(&mut self.replaced)
    }

    /// Counts the net among the changed ones, though its wires may be the same.
    pub fn touch(&mut self, net: NetId) {
        let route = self.routes.get(net);
        self.replaced.entry(net).or_insert_with(|| route.cloned().unwrap_or_default());
    }

    pub fn net(&self, net: NetId) -> Option<&Net> {
        self.board.signal(net).map(|signal| &signal.net)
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
        let mut router =
            Self { board, routes: Vec::new(), blocked: BTreeSet::new(), replaced: Routes::new() };
        router.publish(nets);
        router.replaced.clear();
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
            let old = std::mem::replace(&mut self.routes[id], route);
            if has_changed {
                self.replaced.entry(id).or_insert(old);
            }
            has_changed
        });
        nets
    }
}
