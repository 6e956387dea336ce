//! Finds the stages of a pipeline, and keeps the counts behind the CPI.

use super::Simulator;
use crate::circuit::{Circuit, SignalId};
use crate::design::ComponentId;
use crate::logic::{Builder, Tally, Wire, Word, World, X};
use crate::parts::{Insight, Role};

const FETCH: &str = "IF";
const SYNCSIM_STAGES: [&str; 4] = ["ID", "EX", "MEM", "WB"];

/// The register in front of a stage.
#[derive(Clone, Copy)]
pub(super) struct Latch {
    pub(super) address: Wire,
    enable: Option<Wire>,
    clear: Option<Wire>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Intake {
    Takes,
    Holds,
    Clears,
}

impl Latch {
    /// What the next clock edge does to it.
    #[inline]
    pub(super) fn intake(self, values: &[Word]) -> Intake {
        match () {
            () if self.clear.is_some_and(|clear| clear.word(values) == 1) => Intake::Clears,
            () if self.enable.is_some_and(|enable| enable.word(values) == 0) => Intake::Holds,
            () => Intake::Takes,
        }
    }
}

#[derive(Clone, Default)]
pub struct Pipeline {
    /// Empty unless the design is a pipeline.
    pub(super) names: Vec<String>,
    /// For each stage after the fetch. SyncSim's pipelines have none: they never stall, so the last fetches tell.
    pub(super) latches: Vec<Latch>,
    /// The stage that reads, and the choices for its two operands.
    pub(super) forwards: Vec<(usize, [Wire; 2])>,
    /// For each of the `latches`.
    components: Vec<ComponentId>,
}

impl Pipeline {
    /// Finds the stages, and has `logic` keep the tally.
    pub(super) fn find(
        circuit: &Circuit,
        signals: &[Wire],
        insights: &[(ComponentId, Insight)],
        logic: &mut Builder,
    ) -> Self {
        let mut pipeline = Self::default();
        let wire = |signal: SignalId| signals[signal.index()];
        let fetcher = circuit.first_with_role(Role::InstructionMemory);
        let Some(fetch) = fetcher.and_then(|id| circuit[id].drivers[0]) else { return pipeline };
        let mut address = circuit.behind_pins(fetch);
        let follows = |id: ComponentId, address: SignalId| {
            circuit[id].drivers[0].is_some_and(|driver| circuit.behind_pins(driver) == address)
        };
        while let Some((id, Insight::Stage { name, enable, clear })) =
            insights.iter().find(|(id, insight)| {
                matches!(insight, Insight::Stage { .. })
                    && follows(*id, address)
                    && !pipeline.components.contains(id)
            })
        {
            let [enable, clear] = [enable, clear].map(|&input| circuit[*id].drivers[input?].map(wire));
            address = circuit[*id].signal(0);
            pipeline.latches.push(Latch { address: wire(address), enable, clear });
            pipeline.names.push(name.clone());
            pipeline.components.push(*id);
        }
        for &(id, _) in insights.iter().filter(|(_, insight)| matches!(insight, Insight::Forward)) {
            let choices = [0, 1].map(|output| wire(circuit[id].signal(output)));
            pipeline.forwards.extend(pipeline.stage_behind(circuit, id).map(|stage| (stage, choices)));
        }
        if !pipeline.latches.is_empty() {
            let (counter, fetch) = (pipeline.clone(), wire(fetch));
            let steering = pipeline.latches.iter().flat_map(|latch| [latch.enable, latch.clear]).flatten();
            logic.note_at_edge(steering.chain([fetch]), move |values, world| {
                counter.count(values, &mut world.tally)
            });
        } else if circuit.first_with_role(Role::SyncSimControl { pipelined: true }).is_some() {
            pipeline.names.extend(SYNCSIM_STAGES.map(str::to_owned));
            logic.call_at_edge([wire(fetch)], |[address], World { tally, .. }| {
                let [decode, execute, memory, _] = tally.last_fetches;
                tally.last_fetches = [address, decode, execute, memory];
                tally.instructions += u64::from(memory != X);
            });
        } else {
            return pipeline;
        }
        pipeline.names.insert(0, FETCH.to_owned());
        pipeline
    }

    /// The stage that a pipeline register feeds, and the address of the instruction there.
    pub(super) fn stage_after(&self, register: ComponentId) -> Option<(usize, Wire)> {
        let index = self.components.iter().position(|&each| each == register)?;
        Some((index + 1, self.latches[index].address))
    }

    /// The stage from which a part takes its first input.
    fn stage_behind(&self, circuit: &Circuit, mut id: ComponentId) -> Option<usize> {
        // A faulty design may have a ring.
        (0..circuit.id_count()).find_map(|_| {
            let driver = circuit[id].drivers.first().copied().flatten();
            id = driver.map_or(id, |driver| circuit.producer(driver).component);
            Some(self.stage_after(id)?.0)
        })
    }

    #[inline]
    fn count(&self, values: &[Word], tally: &mut Tally) {
        // The fetch is held together with the stage after it.
        let (mut is_filled, mut is_held, mut stalls) = (true, false, false);
        let mut arrives = false;
        for latch in &self.latches {
            let intake = latch.intake(values);
            tally.flushes += u64::from(intake == Intake::Clears && is_filled && !is_held);
            arrives = intake == Intake::Takes && is_filled;
            (is_filled, is_held) = (latch.address.word(values) & X == 0, intake == Intake::Holds);
            stalls |= is_held;
        }
        tally.instructions += u64::from(arrives);
        tally.stalls += u64::from(stalls);
        let choices = self.forwards.iter().flat_map(|(_, choices)| choices);
        tally.forwards += choices.filter(|choice| matches!(choice.word(values), 1 | 2)).count() as u64;
    }
}

/// From cycle 0 up to the last clock edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
pub struct Counts {
    pub cycles: u64,
    /// Those that have reached the last stage.
    pub instructions: u64,
    /// Cycles in which a stage was held.
    pub stalls: u64,
    /// Instructions that were dropped.
    pub flushes: u64,
    /// Operands that were forwarded.
    pub forwards: u64,
}

impl Counts {
    pub fn cycles_per_instruction(self) -> Option<f64> {
        (self.instructions > 0).then(|| self.cycles as f64 / self.instructions as f64)
    }
}

impl Simulator {
    /// From the fetch onwards. Empty unless the design is a pipeline.
    pub fn stage_names(&self) -> &[String] {
        &self.compiled.pipeline.names
    }

    /// `None` unless the design is a processor.
    pub fn counts(&self) -> Option<Counts> {
        let (Tally { instructions, stalls, flushes, forwards, .. }, cycles) =
            (self.world.tally, self.cycle());
        let instructions = if self.stage_names().is_empty() { cycles } else { instructions };
        self.compiled.program_counter.map(|_| Counts { cycles, instructions, stalls, flushes, forwards })
    }
}
