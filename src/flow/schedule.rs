//! The order in which values arrive, counted in wires travelled since the clock edge.

use crate::circuit::{Circuit, PortId, SignalId};
use crate::design::{ComponentId, Direction};
use crate::parts::Role;

/// Each drawn wire takes one unit of time. What is not drawn takes none, so the picture never stands still.
#[derive(Clone, Debug, Default)]
pub struct Schedule {
    fires: Vec<u32>,
    departs: Vec<u32>,
    levels: u32,
}

impl Schedule {
    pub fn of(circuit: &Circuit) -> Self {
        let mut schedule = Self {
            fires: vec![0; circuit.id_count()],
            departs: vec![0; circuit.all_signals().len()],
            levels: 1,
        };
        for &component in circuit.order() {
            let node = &circuit[component];
            let fires = match node.outer_port() {
                Some((Direction::In, outer)) => schedule.arrives(circuit, outer),
                _ => schedule.last_arrival(circuit, component),
            };
            schedule.fires[component.index()] = fires;
            (0..node.part.outputs.len())
                .for_each(|output| schedule.departs[node.signal(output).index()] = fires);
        }
        for (id, _) in circuit.nodes().filter(|(_, node)| node.instance().is_some()) {
            schedule.fires[id.index()] = schedule.last_arrival(circuit, id);
        }
        for (id, signal) in circuit.signals() {
            let last =
                signal.readers.iter().map(|&reader| schedule.arrives(circuit, reader)).max().unwrap_or(0);
            schedule.levels =
                schedule.levels.max(last).max(schedule.departs(id) + u32::from(is_drawn_bus(circuit, id)));
        }
        schedule
    }

    fn last_arrival(&self, circuit: &Circuit, component: ComponentId) -> u32 {
        let inputs = &circuit[component].part.inputs;
        let waited_for = (0..inputs.len()).filter(|&index| !inputs[index].clocked);
        waited_for.map(|index| self.arrives(circuit, PortId { component, index })).max().unwrap_or(0)
    }

    /// When the value is at the input.
    pub fn arrives(&self, circuit: &Circuit, input: PortId) -> u32 {
        let reader = &circuit[input.component];
        let Some(signal) = reader.drivers[input.index] else { return 0 };
        let is_routed = |direction, port: PortId| {
            circuit[port.component].place(direction, port.index).is_some_and(|place| place.routed)
        };
        let has_wire = is_routed(Direction::In, input) && is_routed(Direction::Out, circuit[signal].source);
        // The buses of one signal are one wire.
        self.departs(signal)
            + u32::from(reader.part.role != Role::Bus && (has_wire || is_drawn_bus(circuit, signal)))
    }

    /// When the last value has arrived. It is at least 1.
    pub fn levels(&self) -> u32 {
        self.levels
    }

    /// When all the inputs that the component waits for have arrived.
    pub fn fires(&self, component: ComponentId) -> u32 {
        self.fires[component.index()]
    }

    /// When the signal leaves its source. It has reached all of its readers one unit later.
    pub fn departs(&self, signal: SignalId) -> u32 {
        self.departs[signal.index()]
    }
}

fn is_drawn_bus(circuit: &Circuit, signal: SignalId) -> bool {
    let source = &circuit[circuit[signal].source.component];
    source.part.role == Role::Bus && !source.drawings.is_empty()
}
