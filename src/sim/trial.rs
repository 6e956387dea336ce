//! Runs program after program on a design that is compiled once, forwards only and with no checkpoints.

use std::sync::Arc;

use super::history::History;
use super::{HaltDetector, Simulator, compile};
use crate::circuit::Circuit;
use crate::diagnostic::Diagnostic;
use crate::logic::{AccessError, Size, Wire, Word, World};
use crate::mips::Program;

/// Enough to go round any loop that counts as a standstill.
const REMEMBERED_FETCHES: usize = 4;
/// The same for most loops that go on until the limit.
const LAST_CYCLES: u64 = 1000;

pub struct Rig<'a> {
    circuit: &'a Circuit,
    simulator: Simulator,
    /// The design's own start values.
    initial: Vec<Word>,
}

/// A run of one program on a [`Rig`].
pub struct Trial {
    /// `None` if the simulator has stopped by itself.
    pub cut: Option<Cut>,
    /// The lowest address that was fetched towards the end. That is the head of any loop that it is in.
    pub place: Option<u32>,
    pub has_fetched_goal: bool,
    /// The first of each kind.
    pub warnings: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cut {
    Cycles,
    Output,
    Standstill,
    UnmappedCode,
}

impl<'a> Rig<'a> {
    pub fn new(circuit: &'a Circuit) -> Self {
        let simulator = Simulator::new(circuit, None, &[]);
        Self { circuit, initial: simulator.compiled.logic.initial.clone(), simulator }
    }

    pub const fn simulator(&self) -> &Simulator {
        &self.simulator
    }

    /// Forgets the last run. Registers and memory can then be set, up to [`Self::run`].
    pub fn load(&mut self, program: Arc<Program>, keys: &[u8]) {
        let simulator = &mut self.simulator;
        simulator.compiled.logic.initial.clone_from(&self.initial);
        simulator.values.clone_from(&self.initial);
        // The old memory goes before the new one comes.
        simulator.world = World { heap: program.heap.clone(), ..World::default() };
        simulator.world.memory = compile::memory(self.circuit, Some(&program));
        simulator.world.console.type_keys(0, keys);
        (simulator.program, simulator.fault, simulator.warnings) = (Some(program.clone()), None, Vec::new());
        for (_, node) in self.circuit.all_nodes().filter(|(_, node)| node.part.target.starts_at_entry) {
            self.start_with(self.simulator.compiled.signals[node.signal(0).index()], program.entry);
        }
        program.registers.iter().for_each(|&(number, value)| self.set_register(number, value));
    }

    fn start_with(&mut self, register: Wire, value: u32) {
        self.simulator.compiled.logic.start_with(register, value);
        self.simulator.values.clone_from(&self.simulator.compiled.logic.initial);
    }

    pub fn set_register(&mut self, number: u32, value: u32) {
        let bank = self.simulator.compiled.banks.first().map(|&(_, bank)| bank);
        if let Some(bank) = bank.filter(|bank| (1..bank.count).contains(&number)) {
            self.start_with(bank.register(number), value);
        }
    }

    /// The memory need not have been mapped.
    pub fn set_memory(&mut self, address: u32, size: Size, value: u32) -> Result<(), AccessError> {
        let memory = &mut self.simulator.world.memory;
        if memory.word(address).is_none() {
            memory.map(address, size as u64);
        }
        memory.store(0, address, size, value.into())
    }

    /// The low 32 bits of an expression, unless it is `x`.
    pub fn evaluate(&mut self, text: &str) -> Result<Option<u32>, Diagnostic> {
        let watch = self.simulator.watch(self.circuit, text)?;
        Ok(self.simulator.evaluate(&watch).bits.map(|bits| bits as u32))
    }

    /// Runs what has been loaded to its end, and notes whether it comes by the address `goal`.
    pub fn run(&mut self, most_cycles: u64, most_output: usize, goal: u32) -> Trial {
        let Simulator { compiled, values, world, history, .. } = &mut self.simulator;
        values.clone_from(&compiled.logic.initial);
        compiled.logic.settle(values, world);
        // To name a fault's instruction, some pipelines have to be run again from here.
        *history = History::starting_at(values, world, compiled.logic.cost());
        let mut detector = HaltDetector::default();
        let (mut fetches, mut has_fetched_goal) = ([None; REMEMBERED_FETCHES], false);
        let (last_stretch, mut lowest) = (most_cycles - LAST_CYCLES.min(most_cycles / 2), None);
        let cut = loop {
            let fetched = compiled.program_counter.and_then(|address| address.read(values).low());
            fetches[world.cycle as usize % REMEMBERED_FETCHES] = fetched;
            has_fetched_goal |= fetched == Some(goal);
            if world.cycle >= last_stretch {
                lowest = lowest.into_iter().chain(fetched).min();
            }
            match () {
                () if world.console.output().len() > most_output => break Some(Cut::Output),
                () if world.fault.is_some() => break None,
                () if detector.repeats(values, world) => break Some(Cut::Standstill),
                () if detector.has_left_program(fetched, world) => break Some(Cut::UnmappedCode),
                () if world.cycle == most_cycles => break Some(Cut::Cycles),
                () => world.cycle += 1,
            }
            compiled.logic.clock(values, world);
            compiled.logic.settle(values, world);
        };
        let warnings = world.warnings.drain(..);
        let warnings = warnings.map(|each| format!("cycle {}: {}", each.cycle, each.message)).collect();
        self.simulator.come_to_rest();
        let place = if cut == Some(Cut::Cycles) { lowest } else { fetches.into_iter().flatten().min() };
        Trial { cut, place, has_fetched_goal, warnings }
    }
}
