//! Modules within a circuit. Each instance has a copy of its module's parts, after the design's own.
//!
//! The instance itself does nothing. An input pin inside has the driver of the instance's input, and an output
//! pin inside drives the signal of the instance's output. So the design's own signals and readers are just as
//! they would be with any other part, and simulation and loops know nothing of modules.

use std::borrow::Cow;
use std::path::PathBuf;
use std::sync::Arc;

use super::{Circuit, Node, PortId, Signal, SignalId};
use crate::design::{Component, ComponentId, Design, Direction};
use crate::parts::{Part, PortSpec, Role, port};

/// A module with one set of parameters, as a design by itself.
pub struct Definition {
    pub title: String,
    /// Unless it stands in the file that was opened.
    pub file: Option<PathBuf>,
    /// Unless it is a whole file.
    pub module: Option<String>,
    pub design: Design,
    pub circuit: Circuit,
    /// The parts that are its inputs, and its outputs.
    pub pins: [Vec<ComponentId>; 2],
    /// What an instance is from outside.
    pub part: Arc<Part>,
}

#[derive(Clone)]
pub struct Instance {
    pub definition: Arc<Definition>,
    first_node: u32,
    first_signal: u32,
}

/// What a node has to do with modules.
#[derive(Clone)]
pub(super) enum Link {
    Instance(Instance),
    /// The instance's port that the pin stands for.
    Pin(Direction, PortId),
}

impl Definition {
    pub(super) fn new(
        title: String,
        file: Option<PathBuf>,
        module: Option<&str>,
        design: Design,
        circuit: Circuit,
    ) -> Self {
        let pins = [Role::Input, Role::Output].map(|role| circuit.with_role(role).collect::<Vec<_>>());
        let is_urgent = circuit.signals_behind(pins[1].iter().flat_map(|&pin| circuit[pin].drivers[0]));
        let input = |&pin: &ComponentId| {
            let signal = circuit[pin].signal(0);
            let (clocked, control) = (!is_urgent[signal.index()], circuit.is_control(signal));
            PortSpec { clocked, control, ..port(circuit[pin].name.clone(), circuit.width(signal)) }
        };
        let output = |&pin: &ComponentId| port(circuit[pin].name.clone(), circuit[pin].part.inputs[0].width);
        let part = Part::instance(pins[0].iter().map(input).collect(), pins[1].iter().map(output).collect());
        Self { title, file, module: module.map(str::to_owned), design, circuit, pins, part: Arc::new(part) }
    }
}

impl Instance {
    /// This instance's copy of one of the module's components.
    pub fn component(&self, inner: ComponentId) -> ComponentId {
        ComponentId(self.first_node + inner.0)
    }

    pub fn signal(&self, inner: SignalId) -> SignalId {
        SignalId(self.first_signal + inner.0)
    }

    /// Which of the module's components this is a copy of, if of any.
    pub fn original(&self, copy: ComponentId) -> Option<ComponentId> {
        let inner = copy.0.checked_sub(self.first_node)?;
        ((inner as usize) < self.definition.circuit.id_count()).then_some(ComponentId(inner))
    }

    fn port(&self, inner: PortId) -> PortId {
        PortId { component: self.component(inner.component), ..inner }
    }

    fn pin(&self, direction: Direction, index: usize) -> PortId {
        PortId { component: self.component(self.definition.pins[direction as usize][index]), index: 0 }
    }

    fn copy_of(&self, node: &Node, name: &str) -> Node {
        let link = node.link.as_deref().map(|link| match link {
            Link::Instance(inner) => Link::Instance(Self {
                definition: inner.definition.clone(),
                first_node: self.first_node + inner.first_node,
                first_signal: self.first_signal + inner.first_signal,
            }),
            &Link::Pin(direction, port) => Link::Pin(direction, self.port(port)),
        });
        Node {
            name: format!("{name}.{}", node.name),
            part: node.part.clone(),
            drawings: Vec::new(),
            drivers: node.drivers.iter().map(|driver| driver.map(|signal| self.signal(signal))).collect(),
            first_signal: self.first_signal + node.first_signal,
            places: Default::default(),
            link: link.map(Box::new),
        }
    }
}

impl Node {
    pub fn instance(&self) -> Option<&Instance> {
        match self.link.as_deref()? {
            Link::Instance(instance) => Some(instance),
            Link::Pin(..) => None,
        }
    }

    /// For a pin within an instance, the port of the instance that it stands for.
    pub fn outer_port(&self) -> Option<(Direction, PortId)> {
        match *self.link.as_deref()? {
            Link::Pin(direction, port) => Some((direction, port)),
            Link::Instance(_) => None,
        }
    }
}

impl Circuit {
    /// Gives the component `id`, which is connected already, its copy of the module.
    pub(super) fn instantiate(&mut self, id: ComponentId, definition: Arc<Definition>) {
        let (first_node, first_signal) = (self.nodes.len() as u32, self.signals.len() as u32);
        let instance = Instance { definition: definition.clone(), first_node, first_signal };
        let (outer, inner) = (self[id].clone(), &definition.circuit);
        self.nodes.extend(inner.nodes.iter().map(|node| Some(instance.copy_of(node.as_ref()?, &outer.name))));
        self.signals.extend(inner.signals.iter().map(|Signal { source, readers }| Signal {
            source: instance.port(*source),
            readers: readers.iter().map(|&reader| instance.port(reader)).collect(),
        }));
        for direction in [Direction::In, Direction::Out] {
            for (index, port) in outer.part.ports(direction).iter().enumerate() {
                let Some(pin) = &mut self.nodes[instance.pin(direction, index).component.index()] else {
                    continue;
                };
                pin.part = Arc::new(Part::pin(port.width));
                pin.link = Some(Box::new(Link::Pin(direction, PortId { component: id, index })));
                match direction {
                    Direction::In => pin.drivers = vec![outer.drivers[index]],
                    Direction::Out => pin.first_signal = outer.signal(index).0,
                }
            }
        }
        let is_pin = |role: Role| matches!(role, Role::Input | Role::Output);
        for &(role, first) in inner.first_of_roles.iter().filter(|(role, _)| !is_pin(*role)) {
            if self.first_with_role(role).is_none() {
                self.first_of_roles.push((role, instance.component(first)));
            }
        }
        if let Some(node) = &mut self.nodes[id.index()] {
            node.link = Some(Box::new(Link::Instance(instance)));
        }
    }

    /// The component with a name such as `cpu.alu.adder`, which is inside an instance.
    pub(super) fn inner_component_named(&self, name: &str) -> Option<ComponentId> {
        let (outer, rest) = name.split_once('.')?;
        let instance = self[*self.by_name.get(outer)?].instance()?;
        Some(instance.component(instance.definition.circuit.component_named(rest)?))
    }

    /// The output that works the signal out: its source, or else the pin inside that.
    pub fn producer(&self, signal: SignalId) -> PortId {
        let source = self[signal].source;
        self[source.component]
            .instance()
            .map_or(source, |instance| instance.pin(Direction::Out, source.index))
    }

    /// The input that does something with a value: this one, or else the pin inside it.
    pub fn consumer(&self, input: PortId) -> PortId {
        self[input.component].instance().map_or(input, |instance| instance.pin(Direction::In, input.index))
    }

    /// The signal that `signal` carries on, if it comes through buses or the ports of modules.
    pub fn behind_pins(&self, mut signal: SignalId) -> SignalId {
        // A faulty design may have a ring of them.
        for _ in 0..self.id_count() {
            signal = self.behind_buses(signal);
            let node = &self[self.producer(signal).component];
            match node.drivers.first() {
                Some(&Some(driver)) if node.part.role == Role::Pin => signal = driver,
                _ => break,
            }
        }
        signal
    }

    /// The design's own component that `id` is, or is inside.
    pub fn outermost(&self, id: ComponentId) -> ComponentId {
        let outer = self[id].name.split_once('.').filter(|_| self.is_inside(id));
        outer.and_then(|(name, _)| self.by_name.get(name).copied()).unwrap_or(id)
    }

    /// What its file says of any component, inside an instance or not, with numbers for the parameters.
    pub fn component<'a>(&'a self, design: &'a Design, id: ComponentId) -> Option<Cow<'a, Component>> {
        if self.node(id).is_some() {
            return Some(self.parameters.applied(design.component(id)?, &mut Vec::new()));
        }
        let instance = self[self.outermost(id)].instance()?;
        instance.definition.circuit.component(&instance.definition.design, instance.original(id)?)
    }

    /// Every module that is in use, at any depth, once.
    pub fn definitions(&self) -> Vec<&Arc<Definition>> {
        let mut seen = rustc_hash::FxHashSet::default();
        let all = self.all_nodes().filter_map(|(_, node)| Some(&node.instance()?.definition));
        all.filter(|definition| seen.insert(Arc::as_ptr(definition))).collect()
    }

    /// For each signal, whether one of `results` depends on it within a cycle, or is it.
    pub fn signals_behind(&self, results: impl IntoIterator<Item = SignalId>) -> Vec<bool> {
        let (mut is_behind, mut waiting) = (vec![false; self.signals.len()], Vec::from_iter(results));
        while let Some(signal) = waiting.pop() {
            if !std::mem::replace(&mut is_behind[signal.index()], true) {
                let node = &self[self.producer(signal).component];
                let inputs = node.drivers.iter().zip(&node.part.inputs).filter(|(_, port)| !port.clocked);
                waiting.extend(inputs.filter_map(|(driver, _)| *driver));
            }
        }
        is_behind
    }
}
