//! From a circuit to a flat program, and from a MIPS program to the memory that holds it.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::pipeline::Pipeline;
use crate::circuit::{Circuit, Node, SignalId};
use crate::design::ComponentId;
use crate::logic::{self, Bank, Builder, Memory, Wire};
use crate::mips::Program;
use crate::parts::{Insight, PortSpec, Role, watch_alu_faults};

/// What is kept of a component, to say later which instruction a fault belongs to.
#[derive(Clone)]
pub struct Member {
    pub name: String,
    pub role: Role,
    /// Each input's driver and wire.
    pub inputs: Vec<Option<(ComponentId, Wire)>>,
}

#[derive(Default)]
pub struct Compiled {
    pub logic: logic::Program,
    /// Where each signal is found. Buses and constants share the slots of what they stand for.
    pub signals: Arc<[Wire]>,
    /// In the order of the design.
    pub banks: Vec<(ComponentId, Bank)>,
    pub program_counter: Option<Wire>,
    pub members: Vec<Option<Member>>,
    /// Such as `hi` and `epc`.
    pub special_registers: Vec<(&'static str, Wire)>,
    /// The component of each.
    pub special_owners: Vec<ComponentId>,
    pub pipeline: Pipeline,
    pub switches: FxHashMap<ComponentId, Wire>,
}

impl Compiled {
    pub fn new(circuit: &Circuit, program: Option<&Program>) -> Self {
        let mut logic = Builder::default();
        let mut signals: Vec<Wire> =
            circuit.all_signals().map(|(id, _)| logic.unknown(circuit.width(id))).collect();
        let (mut banks, mut edges, mut insights) = (Vec::new(), Vec::new(), Vec::new());
        for &id in circuit.order() {
            let node = &circuit[id];
            logic.component = id.0;
            let inputs = input_wires(&mut logic, node, &signals, false);
            let built = node.part.build(&mut logic, &inputs);
            for (output, &wire) in built.outputs.iter().enumerate() {
                signals[node.signal(output).index()] = wire;
            }
            if let Some((instruction, pipelined)) = steering_instruction(circuit, node) {
                let wires = [signals[instruction.index()], inputs[1], inputs[2], built.outputs[0]];
                watch_alu_faults(&mut logic, wires, pipelined);
            }
            banks.extend(built.bank.map(|bank| (id, bank)));
            insights.extend(built.insight.map(|insight| (id, insight)));
            edges.extend(built.at_edge.map(|at_edge| (id, at_edge)));
        }
        for (id, at_edge) in edges {
            logic.component = id.0;
            let inputs = input_wires(&mut logic, &circuit[id], &signals, true);
            at_edge(&mut logic, &inputs);
        }
        banks.sort_by_key(|&(id, _)| id);

        let mut members = vec![None; circuit.id_count()];
        for (id, node) in circuit.all_nodes() {
            let input = |signal: SignalId| (circuit.producer(signal).component, signals[signal.index()]);
            let inputs = node.drivers.iter().map(|driver| driver.map(input)).collect();
            members[id.index()] = Some(Member { name: node.name.clone(), role: node.part.role, inputs });
        }
        let fetcher = circuit.first_with_role(Role::InstructionMemory);
        let program_counter =
            fetcher.and_then(|id| circuit[id].drivers[0]).map(|signal| signals[signal.index()]);
        insights.sort_by_key(|&(id, _)| id);
        let pipeline = Pipeline::find(circuit, &signals, &insights, &mut logic);

        let (mut logic, mut special_registers, mut special_owners) = (logic.finish(), Vec::new(), Vec::new());
        for (id, insight) in insights {
            match (insight, program) {
                (Insight::Registers(registers), _) => {
                    special_registers.extend(registers);
                    special_owners.resize(special_registers.len(), id);
                }
                (Insight::StartsAtEntry, Some(program)) => {
                    logic.start_with(signals[circuit[id].signal(0).index()], program.entry);
                }
                _ => {}
            }
        }
        if let Some((&(_, bank), program)) = banks.first().zip(program) {
            let values = program.registers.iter().filter(|(number, _)| (1..bank.count).contains(number));
            values.for_each(|&(number, value)| logic.start_with(bank.register(number), value));
        }
        let switches = circuit.with_role(Role::Input).map(|id| (id, signals[circuit[id].signal(0).index()]));
        Self {
            switches: switches.collect(),
            logic,
            signals: signals.into(),
            banks,
            program_counter,
            members,
            special_registers,
            special_owners,
            pipeline,
        }
    }
}

/// Until `all_built`, the drivers of clocked inputs may not exist.
pub fn input_wires(logic: &mut Builder, node: &Node, signals: &[Wire], all_built: bool) -> Vec<Wire> {
    let inputs = node.part.inputs.iter().zip(&node.drivers);
    inputs
        .map(|(port, driver)| {
            let driver = driver.filter(|_| all_built || !port.clocked).map(|id| signals[id.index()]);
            input_wire(logic, port, driver)
        })
        .collect()
}

/// What an input sees of its driver.
pub fn input_wire(logic: &mut Builder, port: &PortSpec, driver: Option<Wire>) -> Wire {
    match driver {
        Some(wire) if port.uncut && wire.width() > port.width => wire,
        Some(wire) => logic.resize(wire, port.width),
        None => logic.unknown(port.width),
    }
}

/// For an ALU that one of SyncSim's control parts steers: that part's instruction, and whether it is a stage's.
fn steering_instruction(circuit: &Circuit, node: &Node) -> Option<(SignalId, bool)> {
    let operation = node.drivers.first().copied().flatten().filter(|_| node.part.role == Role::Alu)?;
    let control = &circuit[circuit[circuit.behind_pins(operation)].source.component];
    let Role::SyncSimControl { pipelined } = control.part.role else { return None };
    Some((control.drivers[0]?, pipelined))
}

pub fn memory(circuit: &Circuit, program: Option<&Program>) -> Memory {
    let mut memory = Memory::default();
    for (start, length) in circuit.all_nodes().filter_map(|(_, node)| node.part.memory.as_ref()?.stack) {
        memory.map(start, length);
    }
    memory.little_endian = program.is_some_and(|program| program.little_endian);
    for section in program.iter().flat_map(|program| &program.sections) {
        memory.map(section.address, section.size.into());
        memory.preload(section.address, &section.bytes);
    }
    for &(start, length) in program.iter().flat_map(|program| &program.regions) {
        memory.map(start, length);
    }
    for &(address, word) in program.iter().flat_map(|program| &program.words) {
        memory.preload(address, &if memory.little_endian { word.to_le_bytes() } else { word.to_be_bytes() });
    }
    memory
}
