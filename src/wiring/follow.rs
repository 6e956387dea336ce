//! Rerouting only what a change has disturbed, and putting earlier wires back.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::{Drawn, Wiring, caption_obstacles, net_of, obstacles_of, pinned, settings_of, stored};
use crate::circuit::{Circuit, SignalId};
use crate::design::{ComponentId, Design};
use crate::route::{Cancelled, Edit, Metrics, Monitor, NetId, Obstacle, Router, Routes, Settings};

/// Of the nets that a component has pushed aside. Each is tidied again whenever that component is edited.
const MOST_REMEMBERED: usize = 24;

/// What has changed in a circuit.
#[derive(Clone, Debug, Default)]
pub struct Scope {
    /// Added, removed or changed.
    pub components: BTreeSet<ComponentId>,
    pub has_captions: bool,
    /// Any connection may differ, and the signals have new numbers.
    pub has_connections: bool,
}

/// All that is needed to route a design afresh, apart from the wiring that it came from.
pub struct Sheet {
    edit: Edit,
    settings: Settings,
}

/// The wires for a [`Sheet`].
pub struct Routed(Router);

impl Routed {
    pub fn metrics(&self) -> Metrics {
        self.0.metrics()
    }
}

impl Sheet {
    pub fn route(self, monitor: &Monitor) -> Result<Routed, Cancelled> {
        Router::route(self.edit, self.settings, monitor).map(Routed)
    }
}

impl Wiring {
    /// Reroutes what the change disturbs. All other wires stay exactly as they were.
    pub fn follow(&mut self, design: &Design, circuit: &Circuit, scope: &Scope) {
        let edit = self.catch_up(design, circuit, scope);
        self.router.update(edit, &Monitor::default());
    }

    /// Follows a change that was undone, with the wires that were there before it.
    pub fn restore(&mut self, design: &Design, circuit: &Circuit, scope: &Scope, routes: Routes) {
        let edit = self.catch_up(design, circuit, scope);
        for &net in routes.keys() {
            self.router.touch(net);
            let drawn = &mut self.nets[net];
            if drawn.is_drawn() {
                drawn.colour = stored::colour(design, &circuit.signal_name(drawn.signal));
            }
        }
        self.router.restore(edit, routes);
    }

    /// Makes the wires that differ from `earlier` as good as a full route would, and those that earlier edits of
    /// the `edited` components have pushed aside.
    pub fn tidy(&mut self, earlier: &Routes, edited: &[ComponentId]) {
        let moved = earlier.iter().filter(|&(&net, route)| self.router.wires(net) != route);
        let mut nets: BTreeSet<NetId> = moved.map(|(&net, _)| net).collect();
        let moved: Arc<[NetId]> = nets.iter().copied().take(MOST_REMEMBERED).collect();
        edited.iter().filter_map(|id| self.pushed.get(id)).for_each(|pushed| nets.extend(pushed.iter()));
        let nets: Vec<NetId> = nets.into_iter().collect();
        self.router.tidy(&nets, &Monitor::default());
        let remembered = if nets.len() <= MOST_REMEMBERED { nets.into() } else { moved };
        self.pushed.extend(edited.iter().map(|&id| (id, remembered.clone())));
    }

    /// Reroutes the signals whose wires are incomplete or illegal, and keeps the others.
    pub fn mend(&mut self, monitor: &Monitor) {
        self.router.mend(monitor);
    }

    pub fn sheet(&self, design: &Design) -> Sheet {
        Sheet { edit: self.router.sheet(), settings: settings_of(design) }
    }

    /// Nothing may have changed since the sheet was taken.
    pub fn adopt(&mut self, routed: Routed) {
        self.router.adopt(routed.0);
    }

    /// The earlier drawings of the nets that have changed since the last call.
    pub fn take_replaced(&mut self) -> Routes {
        self.router.take_replaced()
    }

    pub fn set_colour(&mut self, circuit: &Circuit, signal: SignalId, colour: Option<[u8; 3]>) {
        if let Some(net) = self.net_of(circuit, signal) {
            self.nets[net].colour = colour;
            self.router.touch(net);
        }
    }

    /// Counts the signal's net among the changed ones, so that it is stored anew.
    pub fn touch(&mut self, circuit: &Circuit, signal: SignalId) {
        self.net_of(circuit, signal).into_iter().for_each(|net| self.router.touch(net));
    }

    /// Brings all but the router up to date, and returns the edit that the router needs.
    fn catch_up(&mut self, design: &Design, circuit: &Circuit, scope: &Scope) -> Edit {
        self.router.set_settings(settings_of(design));
        let mut edit = Edit::default();
        for &id in &scope.components {
            let obstacles = circuit.node(id).into_iter().flat_map(obstacles_of).collect();
            self.replace_obstacles(Some(id), obstacles, &mut edit);
        }
        if scope.has_captions {
            self.replace_obstacles(None, caption_obstacles(circuit).collect(), &mut edit);
        }

        let mut pinned = pinned::read(design, circuit, &mut Vec::new());
        let pinned_before = std::mem::replace(&mut self.pinned, pinned.keys().copied().collect());
        let mut signals: Vec<SignalId> = if scope.has_connections {
            for (net, drawn) in self.nets.iter_mut().enumerate() {
                if drawn.is_drawn() && !drawn.is_in(circuit) {
                    drawn.sinks.clear();
                    edit.nets.push((net, None));
                }
            }
            circuit.signals().map(|(signal, _)| signal).collect()
        } else {
            let attached =
                scope.components.iter().filter_map(|&id| circuit.node(id)).flat_map(|node| node.signals());
            attached.chain(pinned_before).chain(pinned.keys().copied()).collect()
        };
        signals.sort_unstable();
        signals.dedup();
        for signal in signals {
            let found = net_of(circuit, signal, &self.obstacles, pinned.remove(&signal).unwrap_or_default());
            let known = self.net_of(circuit, signal);
            let Some(id) = known.or_else(|| found.is_some().then(|| self.add_net(circuit, signal))) else {
                continue;
            };
            let (net, sinks) = found.unzip();
            let (drawn, sinks) = (&mut self.nets[id], sinks.unwrap_or_default());
            drawn.signal = signal;
            if drawn.sinks != sinks || self.router.net(id) != net.as_ref() {
                drawn.source = net.as_ref().map_or(drawn.source, |net| net.source.at);
                drawn.sinks = sinks;
                edit.nets.push((id, net));
            }
        }
        edit.nets.sort_by_key(|&(net, _)| net);
        edit.nets.iter().for_each(|&(net, _)| self.router.touch(net));
        edit
    }

    fn add_net(&mut self, circuit: &Circuit, signal: SignalId) -> NetId {
        let port = circuit[signal].source;
        self.net_ids.insert(port, self.nets.len());
        self.nets.push(Drawn { port, signal, source: Default::default(), sinks: Vec::new(), colour: None });
        self.nets.len() - 1
    }

    /// An owner keeps its ids for as long as they are enough. No id ever goes to another owner.
    fn replace_obstacles(&mut self, owner: Option<ComponentId>, obstacles: Vec<Obstacle>, edit: &mut Edit) {
        let ids = match owner {
            Some(id) => {
                self.obstacles.resize(self.obstacles.len().max(id.index() + 1), 0..0);
                &mut self.obstacles[id.index()]
            }
            None => &mut self.caption_obstacles,
        };
        if ids.len() < obstacles.len() {
            let fresh = self.owners.len()..self.owners.len() + obstacles.len();
            self.owners.resize(fresh.end, owner);
            edit.obstacles.extend(std::mem::replace(ids, fresh).map(|id| (id, None)));
        }
        edit.obstacles
            .extend(ids.clone().zip(obstacles.into_iter().map(Some).chain(std::iter::repeat(None))));
    }
}
