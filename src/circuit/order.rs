//! Sorts the components so that each follows its drivers, and finds the loops that prevent it.

use super::{Circuit, PortId};
use crate::design::{ComponentId, Design, Direction};
use crate::diagnostic::Diagnostic;

const MOST_LOOPS: usize = 100;
const MOST_NAMES: usize = 60;

struct Sorter<'a> {
    circuit: &'a Circuit,
    /// For each component, how many of its inputs have a driver that is yet to be placed.
    waiting: Vec<usize>,
    placed: Vec<bool>,
    order: Vec<ComponentId>,
}

/// Components on a loop come in some order too, so that the rest of a faulty design still runs.
pub fn sort(circuit: &Circuit, design: &Design, problems: &mut Vec<Diagnostic>) -> Vec<ComponentId> {
    let count = circuit.id_count();
    let mut sorter =
        Sorter { circuit, waiting: vec![0; count], placed: vec![false; count], order: Vec::new() };
    let parts = circuit.all_nodes().filter(|(_, node)| node.instance().is_none()).map(|(id, _)| id);
    for id in parts.clone() {
        sorter.waiting[id.index()] = sorter.drivers(id).count();
    }
    sorter.place(parts.clone().filter(|id| sorter.waiting[id.index()] == 0).collect());
    let mut loops = 0;
    for id in parts {
        while !sorter.placed[id.index()] {
            if loops == MOST_LOOPS {
                sorter.place(vec![id]);
                break;
            }
            let ring = sorter.ring_behind(id);
            problems.extend(report(circuit, design, &ring));
            sorter.place(ring.iter().map(|input| input.component).collect());
            loops += 1;
        }
    }
    sorter.order
}

impl Sorter<'_> {
    /// The inputs of `id` that matter within a cycle, each with the component that drives it.
    fn drivers(&self, id: ComponentId) -> impl Iterator<Item = (PortId, ComponentId)> {
        let node = &self.circuit[id];
        (0..node.drivers.len()).filter(|&index| !node.part.inputs[index].clocked).filter_map(move |index| {
            Some((PortId { component: id, index }, self.circuit.producer(node.drivers[index]?).component))
        })
    }

    /// Places `level`, and then level by level all that this makes ready.
    fn place(&mut self, mut level: Vec<ComponentId>) {
        level.iter().for_each(|id| self.placed[id.index()] = true);
        while !level.is_empty() {
            // Like parts side by side make the simulator's branches predictable.
            level.sort_by_key(|&id| {
                (self.circuit[id].part.inputs.len(), self.circuit[id].part.outputs.len(), id)
            });
            let mut next = Vec::new();
            for &id in &level {
                let node = &self.circuit[id];
                let readers = (0..node.part.outputs.len())
                    .flat_map(|output| &self.circuit[node.signal(output)].readers)
                    .map(|&reader| self.circuit.consumer(reader));
                for reader in readers.filter(|&reader| !self.circuit.port(Direction::In, reader).clocked) {
                    let index = reader.component.index();
                    self.waiting[index] -= 1;
                    if self.waiting[index] == 0 && !std::mem::replace(&mut self.placed[index], true) {
                        next.push(reader.component);
                    }
                }
            }
            self.order.extend(std::mem::replace(&mut level, next));
        }
    }

    /// The inputs that make up a loop which `start` waits for, in the direction of the signal.
    fn ring_behind(&self, start: ComponentId) -> Vec<PortId> {
        let mut steps = rustc_hash::FxHashMap::default();
        let mut path = Vec::new();
        let mut current = start;
        while !steps.contains_key(&current) {
            steps.insert(current, path.len());
            let unplaced = self.drivers(current).find(|(_, driver)| !self.placed[driver.index()]);
            let (input, driver) = unplaced.unwrap_or((PortId { component: current, index: 0 }, current));
            path.push(input);
            current = driver;
        }
        let mut ring = path.split_off(steps[&current]);
        ring.reverse();
        let earliest = (0..ring.len()).min_by_key(|&place| ring[place]).unwrap_or(0);
        ring.rotate_left(earliest);
        ring
    }
}

/// A ring with none of the design's own connections lies within a module, which has reported it.
fn report(circuit: &Circuit, design: &Design, ring: &[PortId]) -> Option<Diagnostic> {
    let as_own = |&input: &PortId| match circuit[input.component].outer_port() {
        Some((Direction::In, outer)) => circuit.node(outer.component).map(|_| outer),
        _ => circuit.node(input.component).map(|_| input),
    };
    let own = ring.iter().find_map(as_own)?;
    let mut names: Vec<&str> =
        ring.iter().take(MOST_NAMES).map(|input| circuit[input.component].name.as_str()).collect();
    let more = format!("({} more)", ring.len().saturating_sub(MOST_NAMES));
    names.extend((ring.len() > MOST_NAMES).then_some(more.as_str()));
    names.push(names[0]);
    let closing = circuit.port_name(Direction::In, own);
    let connection = design.connections().find(|connection| connection.target == closing);
    let problem = Diagnostic::error(format!("combinational loop: {}", names.join(" -> ")))
        .at(connection.and_then(|connection| connection.property.name_origin.0))
        .hint("put a register somewhere on the ring, or remove one of its connections");
    Some(problem.about(&circuit[own.component].name))
}
