//! The values inside a part, as a simulator of that inside would have them.

use super::Simulator;
use super::compile::{Compiled, input_wires};
use super::history::History;
use crate::circuit::{Circuit, Instance, Node};
use crate::design::{ComponentId, Direction};
use crate::logic::{Builder, Wire, Word, World};
use crate::parts::{Role, Symbol};

impl Simulator {
    /// Shows this cycle inside the component `id`, by the numbers of its [inside](Node::inside). It is for
    /// looking at, and cannot be run.
    pub fn within(&self, circuit: &Circuit, id: ComponentId) -> Option<Self> {
        if let Some(instance) = circuit[id].instance() {
            return Some(self.within_instance(instance));
        }
        let mut logic = Builder::after(self.compiled.logic.initial.len());
        let signals = self.build_anatomy(&mut logic, id, &circuit[id])?;
        let (logic, mut values) = (logic.finish(), self.values[..self.compiled.logic.initial.len()].to_vec());
        values.extend(&logic.initial);
        let mut view = self.view(Compiled { signals: signals.into(), ..Compiled::default() }, values);
        logic.settle(&mut view.values, &mut view.world);
        logic.observe(&mut view.values, &mut view.world);
        view.world.fault = None;
        Some(view)
    }

    /// The row of a table part that fits its inputs.
    pub fn active_row(&self, node: &Node) -> Option<usize> {
        let inputs: Vec<_> = (0..node.drivers.len()).map(|input| self.input_value(node, input)).collect();
        node.part.table.as_ref()?.active_row(&inputs)
    }

    fn within_instance(&self, instance: &Instance) -> Self {
        let (outer, inner) = (&self.compiled, &instance.definition.circuit);
        let mut compiled = Compiled {
            signals: inner
                .all_signals()
                .map(|(signal, _)| outer.signals[instance.signal(signal).index()])
                .collect(),
            banks: outer
                .banks
                .iter()
                .filter_map(|&(id, bank)| Some((instance.original(id)?, bank)))
                .collect(),
            ..Compiled::default()
        };
        for (&register, &owner) in outer.special_registers.iter().zip(&outer.special_owners) {
            if let Some(owner) = instance.original(owner) {
                compiled.special_registers.push(register);
                compiled.special_owners.push(owner);
            }
        }
        let mut view = self.view(compiled, self.values.clone());
        // Copying the memory is worth it only where an instruction is spelled out.
        let mut drawings = inner.all_nodes().flat_map(|(_, node)| &node.drawings);
        if inner.first_with_role(Role::Stage).is_some()
            || inner.has_memory()
            || drawings.any(|drawing| drawing.symbol == Symbol::Instruction)
        {
            view.world.memory = self.world.memory.clone();
        }
        view
    }

    fn view(&self, mut compiled: Compiled, values: Vec<Word>) -> Self {
        compiled.logic.initial.clone_from(&values);
        let mut world = World { cycle: self.cycle(), ..World::default() };
        let (history, loaded) = (History::starting_at(&[], &mut world, 1), world.memory.snapshot());
        let (pokes, fault, warnings) = Default::default();
        Self {
            compiled,
            program: self.program.clone(),
            values,
            world,
            history,
            pokes,
            loaded,
            fault,
            warnings,
        }
    }

    /// Adds the [anatomy](Node::anatomy) of a part to `logic`, fed by that part's wires. Returns its signals.
    pub(super) fn build_anatomy(
        &self,
        logic: &mut Builder,
        id: ComponentId,
        node: &Node,
    ) -> Option<Vec<Wire>> {
        let (anatomy, outer) = (node.anatomy()?, &self.compiled);
        let (circuit, given) = (&anatomy.circuit, input_wires(logic, node, &outer.signals, true));
        let mut signals: Vec<Wire> =
            circuit.all_signals().map(|(id, _)| logic.unknown(circuit.width(id))).collect();
        for &input in &anatomy.pins[Direction::In as usize] {
            let name = circuit[input].name.as_str();
            let mut registers = outer.special_registers.iter().zip(&outer.special_owners);
            let register = registers.find(|((each, _), owner)| *each == name && **owner == id);
            let wire = node.part.port_named(Direction::In, name).map(|port| given[port]);
            if let Some(wire) = wire.or(register.map(|((_, wire), _)| *wire)) {
                signals[circuit[input].signal(0).index()] = wire;
            }
        }
        for inner in circuit.order().iter().filter(|id| !anatomy.pins[Direction::In as usize].contains(id)) {
            let inner = &circuit[*inner];
            let inputs = input_wires(logic, inner, &signals, false);
            for (output, wire) in inner.part.build(logic, &inputs).outputs.into_iter().enumerate() {
                signals[inner.signal(output).index()] = wire;
            }
        }
        Some(signals)
    }
}
