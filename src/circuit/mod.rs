//! A design with its names resolved and its problems found: parts, drawings, port places and signals.
//!
//! A circuit is built even from a faulty design, so that what is sound in it can be shown and run.

mod anatomy;
mod instance;
mod labels;
mod library;
mod order;
mod parameters;
mod ports;
mod resolve;

use std::sync::Arc;

use rustc_hash::FxHashMap;

pub use instance::{Definition, Instance};
pub use labels::Labels;
pub use library::is_hdl;
pub use parameters::Parameters;
pub use ports::PortPlace;

use crate::design::{ComponentId, Direction};
use crate::mips::Target;
use crate::parts::{Drawing, Part, PortSpec, Role};

const DEEPEST_PIPELINE: usize = 64;

/// An output port, and so the signal that it drives. The numbers are dense.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct SignalId(pub u32);

impl SignalId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A port, by its component and its index among that component's inputs or outputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct PortId {
    pub component: ComponentId,
    pub index: usize,
}

#[derive(Clone)]
pub struct Node {
    pub name: String,
    pub part: Arc<Part>,
    /// The first is the box that holds the ports. With none, the component is not drawn.
    pub drawings: Vec<Drawing>,
    /// For each input.
    pub drivers: Vec<Option<SignalId>>,
    first_signal: u32,
    /// For the inputs, and for the outputs.
    places: [Vec<Option<PortPlace>>; 2],
    link: Option<Box<instance::Link>>,
}

impl Node {
    pub fn signal(&self, output: usize) -> SignalId {
        SignalId(self.first_signal + output as u32)
    }

    /// Those that drive its inputs, and then its own.
    pub fn signals(&self) -> impl Iterator<Item = SignalId> {
        self.drivers
            .iter()
            .flatten()
            .copied()
            .chain((0..self.part.outputs.len()).map(|output| self.signal(output)))
    }

    /// The ports that have a place, each with its index.
    pub fn places(&self) -> impl Iterator<Item = (Direction, usize, PortPlace)> {
        [Direction::In, Direction::Out].into_iter().flat_map(|direction| {
            let places = self.places[direction as usize].iter().enumerate();
            places.filter_map(move |(index, place)| Some((direction, index, (*place)?)))
        })
    }

    /// Where a port is drawn, if it has a place.
    pub fn place(&self, direction: Direction, index: usize) -> Option<PortPlace> {
        *self.places[direction as usize].get(index)?
    }

    pub fn has_routed_port(&self) -> bool {
        self.places.iter().flatten().flatten().any(|place| place.routed)
    }
}

#[derive(Clone, Debug)]
pub struct Signal {
    pub source: PortId,
    pub readers: Vec<PortId>,
}

#[derive(Clone)]
pub struct Circuit {
    nodes: Vec<Option<Node>>,
    signals: Vec<Signal>,
    /// How many of the nodes and signals are the design's own. Those inside its modules follow.
    own_nodes: usize,
    own_signals: usize,
    pub parameters: Parameters,
    /// For each signal, the one behind any buses that it comes out of.
    origins: Vec<SignalId>,
    /// The window asks for these in every frame.
    first_of_roles: Vec<(Role, ComponentId)>,
    by_name: FxHashMap<String, ComponentId>,
    /// Each part after those that drive it within a cycle. In place of an instance it has the parts inside.
    order: Vec<ComponentId>,
    pub captions: Vec<Drawing>,
    /// Whether it draws any wire the old way, as a bus component.
    pub has_buses: bool,
}

impl Circuit {
    /// The design's own.
    pub fn nodes(&self) -> impl Iterator<Item = (ComponentId, &Node)> + Clone {
        self.all_nodes().take_while(|(id, _)| id.index() < self.own_nodes)
    }

    /// With those inside modules.
    pub fn all_nodes(&self) -> impl Iterator<Item = (ComponentId, &Node)> + Clone {
        (0..).map(ComponentId).zip(&self.nodes).filter_map(|(id, slot)| Some((id, slot.as_ref()?)))
    }

    /// One of the design's own.
    pub fn node(&self, id: ComponentId) -> Option<&Node> {
        self.nodes[..self.own_nodes].get(id.index())?.as_ref()
    }

    pub fn any_node(&self, id: ComponentId) -> Option<&Node> {
        self.nodes.get(id.index())?.as_ref()
    }

    /// Whether it is a part inside an instance.
    pub fn is_inside(&self, id: ComponentId) -> bool {
        id.index() >= self.own_nodes && self.any_node(id).is_some()
    }

    pub fn component_named(&self, name: &str) -> Option<ComponentId> {
        self.by_name.get(name).copied().or_else(|| self.inner_component_named(name))
    }

    /// One more than the highest component's index.
    pub fn id_count(&self) -> usize {
        self.nodes.len()
    }

    /// The design's own.
    pub fn signals(&self) -> impl ExactSizeIterator<Item = (SignalId, &Signal)> {
        self.all_signals().take(self.own_signals)
    }

    /// With those inside modules.
    pub fn all_signals(&self) -> impl ExactSizeIterator<Item = (SignalId, &Signal)> {
        self.signals.iter().enumerate().map(|(index, signal)| (SignalId(index as u32), signal))
    }

    pub fn order(&self) -> &[ComponentId] {
        &self.order
    }

    pub fn first_with_role(&self, role: Role) -> Option<ComponentId> {
        self.first_of_roles.iter().find(|&&(each, _)| each == role).map(|&(_, id)| id)
    }

    /// In the order of the file.
    pub fn with_role(&self, role: Role) -> impl Iterator<Item = ComponentId> {
        self.all_nodes().filter(move |(_, node)| node.part.role == role).map(|(id, _)| id)
    }

    /// What a program for this design must be like.
    pub fn target(&self) -> Target {
        let any = |has: fn(Target) -> bool| self.all_nodes().any(|(_, node)| has(node.part.target));
        let is_syncsim_pipeline = self.first_with_role(Role::SyncSimControl { pipelined: true }).is_some();
        Target {
            has_branch_slot: is_syncsim_pipeline || any(|part| part.has_branch_slot),
            has_load_slot: is_syncsim_pipeline || any(|part| part.has_load_slot),
            starts_at_entry: any(|part| part.starts_at_entry),
            has_services: any(|part| part.has_services),
            can_end: any(|part| part.can_end),
            takes_traps: any(|part| part.takes_traps),
        }
    }

    pub fn has_console(&self) -> bool {
        self.first_with_role(Role::Console).or(self.first_with_role(Role::System)).is_some()
    }

    pub fn has_memory(&self) -> bool {
        self.first_with_role(Role::InstructionMemory).or(self.first_with_role(Role::DataMemory)).is_some()
    }

    pub fn port(&self, direction: Direction, port: PortId) -> &PortSpec {
        &self[port.component].part.ports(direction)[port.index]
    }

    /// `Component:port`
    pub fn port_name(&self, direction: Direction, port: PortId) -> String {
        format!("{}:{}", self[port.component].name, self.port(direction, port).name)
    }

    pub fn signal_name(&self, signal: SignalId) -> String {
        self.port_name(Direction::Out, self[signal].source)
    }

    pub fn width(&self, signal: SignalId) -> u32 {
        self.port(Direction::Out, self[signal].source).width
    }

    /// The signal that `signal` carries on, if it comes out of bus components.
    pub fn behind_buses(&self, signal: SignalId) -> SignalId {
        self.origins[signal.index()]
    }

    fn trace_origins(&self) -> Vec<SignalId> {
        let mut origins: Vec<SignalId> = self.all_signals().map(|(id, _)| id).collect();
        // This also ends the walk round a ring of buses, which a faulty design may have.
        let mut visited = vec![false; origins.len()];
        let mut chain = Vec::new();
        for (mut signal, _) in self.all_signals() {
            while !std::mem::replace(&mut visited[signal.index()], true) {
                chain.push(signal);
                let node = &self[self[signal].source.component];
                if let (Role::Bus, Some(&Some(driver))) = (node.part.role, node.drivers.first()) {
                    signal = driver;
                }
            }
            let origin = origins[signal.index()];
            chain.drain(..).for_each(|link| origins[link.index()] = origin);
        }
        origins
    }

    /// Whether the signal steers parts, as against carrying data.
    pub fn is_control(&self, signal: SignalId) -> bool {
        let steers = |signal: SignalId| {
            let readers = &self[signal].readers;
            !readers.is_empty() && readers.iter().all(|&reader| self.port(Direction::In, reader).control)
        };
        let source = &self[self[self.behind_stages(signal)].source.component];
        steers(signal) || matches!(source.part.role, Role::Control | Role::SyncSimControl { .. })
    }

    /// The signal that pipeline registers have handed on to become `signal`.
    fn behind_stages(&self, mut signal: SignalId) -> SignalId {
        // A faulty design may have a ring of them.
        for _ in 0..DEEPEST_PIPELINE {
            let PortId { component, index } = self[self.behind_buses(signal)].source;
            match (self[component].part.role, self[component].drivers.get(index)) {
                (Role::Stage, Some(&Some(driver))) => signal = driver,
                _ => break,
            }
        }
        self.behind_buses(signal)
    }
}

impl std::ops::Index<ComponentId> for Circuit {
    type Output = Node;

    fn index(&self, id: ComponentId) -> &Node {
        self.nodes[id.index()].as_ref().unwrap_or_else(|| panic!("{id:?} is not in the circuit"))
    }
}

impl std::ops::Index<SignalId> for Circuit {
    type Output = Signal;

    fn index(&self, id: SignalId) -> &Signal {
        &self.signals[id.index()]
    }
}
