//! The wires that matter in a cycle, found by going backwards through mux choices and enables.

use crate::circuit::{Circuit, PortId, SignalId};
use crate::design::{ComponentId, Direction};
use crate::logic::Value;
use crate::parts::Effect;
use crate::sim::Snapshot;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Path {
    signals: Vec<bool>,
    components: Vec<bool>,
    /// Where each component's inputs start in `inputs`.
    first_inputs: Vec<usize>,
    inputs: Vec<bool>,
}

struct Search<'a> {
    circuit: &'a Circuit,
    snapshot: &'a Snapshot,
    path: Path,
    /// Signals on the path whose sources are yet to be looked into.
    waiting: Vec<SignalId>,
    values: Vec<Value>,
}

impl Path {
    /// All that has a say in what this cycle stores or shows.
    pub fn active(circuit: &Circuit, snapshot: &Snapshot) -> Self {
        let mut search = Search::new(circuit, snapshot);
        circuit.all_nodes().for_each(|(id, _)| search.enter(id, Effect::State));
        search.finish()
    }

    /// Where the value of `signal` came from, back to the registers, memories and constants.
    pub fn behind(circuit: &Circuit, snapshot: &Snapshot, signal: SignalId) -> Self {
        let mut search = Search::new(circuit, snapshot);
        search.add(signal);
        for &reader in &circuit[signal].readers {
            search.path.inputs[search.path.first_inputs[reader.component.index()] + reader.index] = true;
        }
        search.finish()
    }

    pub fn has_signal(&self, signal: SignalId) -> bool {
        self.signals.get(signal.index()) == Some(&true)
    }

    pub fn has_component(&self, component: ComponentId) -> bool {
        self.components.get(component.index()) == Some(&true)
    }

    pub fn has_input(&self, input: PortId) -> bool {
        let first = self.first_inputs.get(input.component.index());
        first.and_then(|first| self.inputs.get(first + input.index)) == Some(&true)
    }
}

impl<'a> Search<'a> {
    fn new(circuit: &'a Circuit, snapshot: &'a Snapshot) -> Self {
        let (mut first_inputs, mut inputs) = (vec![0; circuit.id_count()], 0);
        for (id, node) in circuit.all_nodes() {
            first_inputs[id.index()] = inputs;
            inputs += node.drivers.len();
        }
        let (signals, components) =
            (vec![false; circuit.all_signals().len()], vec![false; circuit.id_count()]);
        let path = Path { signals, components, first_inputs, inputs: vec![false; inputs] };
        Self { circuit, snapshot, path, waiting: Vec::new(), values: Vec::new() }
    }

    fn add(&mut self, signal: SignalId) {
        if !std::mem::replace(&mut self.path.signals[signal.index()], true) {
            self.waiting.push(signal);
        }
    }

    /// Adds the inputs of `component` that have a say in `effect`.
    fn enter(&mut self, component: ComponentId, effect: Effect) {
        let node = &self.circuit[component];
        self.values.clear();
        self.values.extend(node.drivers.iter().zip(&node.part.inputs).map(|(driver, port)| {
            match driver.map(|driver| self.snapshot.value(driver)) {
                Some(value @ Value { bits: Some(_), .. }) if port.uncut => value,
                Some(Value { bits: Some(bits), .. }) => Value::new(bits, port.width),
                _ => Value { bits: None, width: port.width },
            }
        }));
        for (index, driver) in node.drivers.iter().enumerate() {
            if let Some(driver) = driver.filter(|_| node.part.heeds(index, effect, &self.values)) {
                let outer = node.outer_port().filter(|(direction, _)| *direction == Direction::In);
                for input in outer.map(|(_, port)| port).into_iter().chain([PortId { component, index }]) {
                    self.path.components[input.component.index()] = true;
                    self.path.inputs[self.path.first_inputs[input.component.index()] + input.index] = true;
                }
                self.add(driver);
            }
        }
    }

    fn finish(mut self) -> Path {
        while let Some(signal) = self.waiting.pop() {
            let source = self.circuit.producer(signal);
            self.path.components[self.circuit[signal].source.component.index()] = true;
            self.path.components[source.component.index()] = true;
            self.enter(source.component, Effect::Output(source.index));
        }
        self.path
    }
}
