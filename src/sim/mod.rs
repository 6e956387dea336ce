//! Compiles a circuit, clocks it, travels in time and probes it.

#[cfg(feature = "gui")]
mod chart;
mod compile;
mod halt;
mod history;
mod pipeline;
mod poke;
#[cfg(feature = "gui")]
mod recording;
mod report;
mod trial;
mod watch;
mod within;
mod writes;

use std::sync::Arc;

#[cfg(feature = "gui")]
pub use chart::{Chart, Forwarding, Passage};
pub use halt::{HaltDetector, Reached};
pub use pipeline::Counts;
pub use poke::Cell;
#[cfg(feature = "gui")]
pub use recording::Recording;
pub use report::Report;
pub use trial::{Cut, Rig, Trial};
pub use watch::Watch;
pub use writes::Write;

use self::compile::Compiled;
use self::history::History;
use self::poke::Pokes;
use crate::circuit::{Circuit, Node, SignalId};
use crate::design::ComponentId;
use crate::logic::{Bank, Console, Ending, Memory, MemorySnapshot, Value, Wire, Word, World};
use crate::mips::Program;

pub struct Simulator {
    compiled: Compiled,
    program: Option<Arc<Program>>,
    values: Vec<Word>,
    world: World,
    history: History,
    pokes: Pokes,
    /// The memory before cycle 0 had settled.
    loaded: MemorySnapshot,
    fault: Option<Report>,
    /// One for each of the world's warnings.
    warnings: Vec<Report>,
}

/// The value of every signal in one cycle. It can go to another thread while the simulator runs on.
pub struct Snapshot {
    signals: Arc<[Wire]>,
    values: Vec<Word>,
}

impl Snapshot {
    pub fn value(&self, signal: SignalId) -> Value {
        self.signals[signal.index()].read(&self.values)
    }
}

impl Simulator {
    /// The settled state of cycle 0. Open inputs are `x`. `keys` wait at the console from the start.
    pub fn new(circuit: &Circuit, program: Option<Arc<Program>>, keys: &[u8]) -> Self {
        let mut console = Console::default();
        console.type_keys(0, keys);
        Self::with_input(circuit, program, console, Pokes::default())
    }

    /// Cycle 0 of another circuit, with the same program and all that was typed and poked.
    pub fn recompiled(&self, circuit: &Circuit) -> Self {
        Self::with_input(circuit, self.program.clone(), self.world.console.rewound(), self.pokes.clone())
    }

    fn with_input(circuit: &Circuit, program: Option<Arc<Program>>, console: Console, pokes: Pokes) -> Self {
        let compiled = Compiled::new(circuit, program.as_deref());
        let memory = compile::memory(circuit, program.as_deref());
        let heap = program.as_ref().and_then(|program| program.heap.clone());
        let mut world = World { memory, console, heap, ..World::default() };
        let mut values = compiled.logic.initial.clone();
        let loaded = world.memory.snapshot();
        pokes.settle(&compiled, &mut values, &mut world);
        let history = History::starting_at(&values, &mut world, compiled.logic.cost());
        let mut simulator = Self {
            compiled,
            program,
            values,
            world,
            history,
            pokes,
            loaded,
            fault: None,
            warnings: Vec::new(),
        };
        simulator.come_to_rest();
        simulator
    }

    pub fn cycle(&self) -> u64 {
        self.world.cycle
    }

    /// Runs `cycles` clock edges, or up to a fault.
    pub fn run(&mut self, cycles: u64) {
        self.advance(self.cycle().saturating_add(cycles), |_, _, _| false);
        self.come_to_rest();
    }

    pub fn step(&mut self) {
        self.run(1);
    }

    pub fn step_back(&mut self) {
        self.seek(self.cycle().saturating_sub(1));
    }

    /// Goes to any cycle, past or future, or up to a fault before it.
    pub fn seek(&mut self, cycle: u64) {
        self.travel(cycle);
        self.come_to_rest();
    }

    /// Goes to cycle 0, and forgets all pokes and what was typed since.
    pub fn reset(&mut self) {
        self.seek(0);
        self.type_keys(&[]);
        if self.pokes.forget_from(0) {
            self.relive(|_| {});
        }
    }

    /// Types at the console, for the next cycle to see, or this one if it awaits input. Whatever came after this
    /// cycle is forgotten.
    pub fn type_keys(&mut self, keys: &[u8]) {
        let now = self.cycle();
        self.forget_input_after(now);
        if self.ending() == Some(Ending::AwaitsInput) && !keys.is_empty() {
            return self.relive(|simulator| simulator.world.console.type_keys(now, keys));
        }
        self.world.console.type_keys(now + 1, keys);
        self.forget_run_after(now);
    }

    fn forget_input_after(&mut self, cycle: u64) {
        self.world.console.type_keys(cycle + 1, &[]);
        self.pokes.forget_from(cycle + 1);
    }

    fn forget_run_after(&mut self, cycle: u64) {
        self.history.forget_after(cycle);
        self.world.console.forget_later_echoes();
        self.world.warnings.retain(|warning| warning.cycle <= cycle);
        self.warnings.truncate(self.world.warnings.len());
        self.fault.take_if(|fault| fault.cycle > cycle);
    }

    /// Has this cycle happen again, after a `change` to its input.
    fn relive(&mut self, change: impl FnOnce(&mut Self)) {
        if let Some(previous) = self.cycle().checked_sub(1) {
            self.seek(previous);
            change(self);
            self.forget_run_after(previous);
            return self.step();
        }
        change(self);
        let Self { compiled, values, world, .. } = self;
        world.memory.restore(&self.loaded);
        world.console.restore(Default::default());
        world.console.forget_later_echoes();
        (world.fault, world.warnings, self.fault, self.warnings) = Default::default();
        values.clone_from(&compiled.logic.initial);
        self.pokes.settle(compiled, values, world);
        self.history = History::starting_at(values, world, compiled.logic.cost());
        self.come_to_rest();
    }

    fn travel(&mut self, cycle: u64) {
        if self.history.restore_towards(cycle, &mut self.values, &mut self.world) {
            // The next few steps back will then be cheap.
            self.advance(self.history.foothold_before(cycle), |_, _, _| false);
            self.history.keep_foothold(&self.values[..self.compiled.logic.initial.len()], &mut self.world);
        }
        self.advance(cycle, |_, _, _| false);
    }

    /// Clocks up to `target`, a fault, or a cycle in which `stops` holds. Returns whether it held.
    #[inline]
    fn advance(
        &mut self,
        target: u64,
        mut stops: impl FnMut(&Compiled, &mut [Word], &mut World) -> bool,
    ) -> bool {
        let Self { compiled, values, world, history, pokes, .. } = self;
        while world.cycle < target && world.fault.is_none() {
            let next_poke = pokes.next_after(world.cycle);
            let end = target.min(next_poke).min(history.next_due().max(world.cycle + 1));
            let mut stopped = false;
            while world.cycle < end && world.fault.is_none() && !stopped {
                world.cycle += 1;
                compiled.logic.clock(values, world);
                if world.cycle == next_poke {
                    pokes.settle(compiled, values, world);
                } else {
                    compiled.logic.settle(values, world);
                }
                stopped = stops(compiled, values, world);
            }
            history.record_if_due(&values[..compiled.logic.initial.len()], world);
            if stopped {
                return true;
            }
        }
        false
    }

    /// Makes every port observable, and explains whatever has newly gone wrong.
    fn come_to_rest(&mut self) {
        let now = self.cycle();
        let fault = self.world.fault.clone().filter(|fault| self.fault.is_none() && fault.ending.is_none());
        let warnings = self.world.warnings[self.warnings.len()..].to_vec();
        for warning in warnings {
            let report = self.explain(warning);
            self.warnings.push(report);
        }
        if let Some(fault) = fault {
            self.fault = Some(self.explain(fault));
        }
        self.travel(now);
        self.compiled.logic.observe(&mut self.values, &mut self.world);
    }

    /// What stopped the run in this cycle.
    pub fn fault(&self) -> Option<&Report> {
        self.fault.as_ref().filter(|_| self.is_stopped() && self.ending().is_none())
    }

    /// Why the run goes no further than this cycle, if that is no fault.
    pub fn ending(&self) -> Option<Ending> {
        self.world.fault.as_ref()?.ending
    }

    /// By a fault or an ending.
    pub fn is_stopped(&self) -> bool {
        self.world.fault.is_some()
    }

    /// The first warning of each kind up to this cycle, oldest first.
    pub fn warnings(&self) -> &[Report] {
        &self.warnings[..self.warnings.partition_point(|warning| warning.cycle <= self.cycle())]
    }

    pub fn value(&self, signal: SignalId) -> Value {
        self.compiled.signals[signal.index()].read(&self.values)
    }

    /// What one of a part's inputs sees.
    pub fn input_value(&self, node: &Node, input: usize) -> Value {
        let width = node.part.inputs[input].width;
        let bits = node.drivers[input].and_then(|signal| self.value(signal).bits);
        bits.map_or(Value { bits, width }, |bits| Value::new(bits, width))
    }

    pub fn snapshot(&self) -> Snapshot {
        Snapshot { signals: self.compiled.signals.clone(), values: self.values.clone() }
    }

    fn bank(&self, component: ComponentId) -> Option<Bank> {
        self.compiled.banks.iter().find(|(owner, _)| *owner == component).map(|&(_, bank)| bank)
    }

    /// The design's first register file, which `$t0` and the like refer to.
    pub fn register_file(&self) -> Option<ComponentId> {
        self.compiled.banks.first().map(|&(owner, _)| owner)
    }

    pub fn register(&self, register_file: ComponentId, index: u32) -> Option<Value> {
        let bank = self.bank(register_file).filter(|bank| index < bank.count)?;
        Some(bank.register(index).read(&self.values))
    }

    /// The register that took a value on the way into this cycle.
    pub fn register_just_written(&self, register_file: ComponentId) -> Option<u32> {
        self.bank(register_file)?.just_written(&self.values)
    }

    /// Those that the design has of `hi`, `lo`, `status`, `cause` and `epc`.
    pub fn special_registers(&self) -> impl Iterator<Item = (&'static str, Value)> {
        self.compiled.special_registers.iter().map(|&(name, wire)| (name, wire.read(&self.values)))
    }

    /// The address that the instruction memory reads in this cycle.
    pub fn program_counter(&self) -> Option<u32> {
        self.compiled.program_counter?.read(&self.values).low()
    }

    pub fn program(&self) -> Option<&Arc<Program>> {
        self.program.as_ref()
    }

    pub fn memory(&self) -> &Memory {
        &self.world.memory
    }

    /// Runs as on a processor for which there is no machine code.
    pub fn use_interpreter(&mut self) {
        self.compiled.logic.forgo_machine_code();
    }

    /// In simple operations.
    pub fn work_per_cycle(&self) -> usize {
        self.compiled.logic.cost()
    }

    /// The memory that going back in time takes up.
    pub fn history_bytes(&self) -> usize {
        self.history.bytes()
    }

    pub fn console(&self) -> &Console {
        &self.world.console
    }
}

#[cfg(test)]
mod tests;
