//! Which instruction is in which stage, now and over a stretch of cycles.

use std::ops::RangeInclusive;

use super::Simulator;
use super::pipeline::Intake;
use crate::logic::known;

/// One instruction's way through the pipeline.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Passage {
    pub address: u32,
    pub first_cycle: u64,
    /// Its stage in each cycle from the first. The same stage again is a stall.
    pub stages: Vec<usize>,
    /// Whether the edge after its last cycle drops it.
    pub is_flushed: bool,
}

impl Passage {
    pub fn last_cycle(&self) -> u64 {
        self.first_cycle + self.stages.len() as u64 - 1
    }

    pub fn stage_in(&self, cycle: u64) -> Option<usize> {
        self.stages.get(usize::try_from(cycle.checked_sub(self.first_cycle)?).ok()?).copied()
    }

    /// Whether it is where it was in the cycle before.
    pub fn waits_in(&self, cycle: u64) -> bool {
        cycle > self.first_cycle && self.stage_in(cycle) == self.stage_in(cycle - 1)
    }
}

/// A value that goes from one instruction to another within a cycle. Both are indices of passages.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Forwarding {
    pub cycle: u64,
    pub from: usize,
    pub to: usize,
    /// 0 for `rs`, and 1 for `rt`.
    pub operand: usize,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Chart {
    /// Oldest first.
    pub passages: Vec<Passage>,
    pub forwardings: Vec<Forwarding>,
}

impl Chart {
    /// `places` has the passage in each stage, and is left as it will be after the next edge.
    fn add_cycle(&mut self, simulator: &Simulator, places: &mut [Option<usize>]) {
        let (pipeline, values, cycle) = (&simulator.compiled.pipeline, &simulator.values, simulator.cycle());
        for (stage, address) in simulator.occupants(places.len()).into_iter().enumerate().rev() {
            places[stage] = address.map(|address| {
                places[stage].unwrap_or_else(|| {
                    self.passages.push(Passage {
                        address,
                        first_cycle: cycle,
                        stages: Vec::new(),
                        is_flushed: false,
                    });
                    self.passages.len() - 1
                })
            });
            places[stage].inspect(|&passage| self.passages[passage].stages.push(stage));
        }
        for &(stage, choices) in &pipeline.forwards {
            for (operand, choice) in choices.into_iter().enumerate() {
                let source = known(choice.word(values)).filter(|choice| matches!(choice, 1 | 2));
                let from = source.and_then(|choice| *places.get(stage + 3 - choice as usize)?);
                self.forwardings.extend(from.zip(places[stage]).map(|(from, to)| Forwarding {
                    cycle,
                    from,
                    to,
                    operand,
                }));
            }
        }
        let intake = |stage: usize| {
            pipeline.latches.get(stage.saturating_sub(1)).map_or(Intake::Takes, |latch| latch.intake(values))
        };
        for stage in (0..places.len()).rev().filter(|&stage| intake(stage) != Intake::Holds) {
            let leaving = places[stage].take();
            match leaving.filter(|_| stage + 1 < places.len()) {
                Some(_) if intake(stage + 1) == Intake::Takes => places[stage + 1] = leaving,
                Some(passage) => self.passages[passage].is_flushed = true,
                None => {}
            }
        }
    }
}

impl Simulator {
    /// For each stage, the address of its instruction, or `None` for a bubble.
    pub fn stages(&self) -> Vec<Option<u32>> {
        self.occupants(self.stage_names().len())
    }

    fn occupants(&self, stages: usize) -> Vec<Option<u32>> {
        let latches = &self.compiled.pipeline.latches;
        let later =
            latches.iter().map(|latch| latch.address.word(&self.values)).chain(self.world.tally.last_fetches);
        [self.program_counter()].into_iter().chain(later.map(known)).take(stages).collect()
    }

    /// Replays these cycles, as far as the run goes, and comes back. A single-cycle processor has one stage.
    pub fn chart(&mut self, cycles: RangeInclusive<u64>) -> Chart {
        let (now, mut chart, mut places) =
            (self.cycle(), Chart::default(), vec![None; self.stage_names().len().max(1)]);
        for cycle in cycles {
            self.seek(cycle);
            if self.cycle() < cycle {
                break;
            }
            chart.add_cycle(self, &mut places);
        }
        self.seek(now);
        chart
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::project::Project;

    #[test]
    fn the_chart_shows_a_stall_a_forward_and_two_flushes() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("p.s");
        let text = ".set noreorder; lw $8, -4($sp); addu $9, $0, $8; b 1f; nop; nop; 1: nop; nop; nop; wait";
        std::fs::write(&path, text).unwrap();
        let mut simulator = Project::open("mips-stall".as_ref(), Some(path.as_path())).unwrap().simulator();
        simulator.run(3);
        assert_eq!(simulator.stage_names(), ["IF", "ID", "EX", "MEM", "WB"]);
        assert_eq!(simulator.stages(), [Some(8), Some(4), None, Some(0), None]);
        let chart = simulator.chart(0..=99);
        assert_eq!(simulator.cycle(), 3);
        let row = |passage: &Passage| {
            (passage.address, passage.first_cycle, passage.stages.clone(), passage.is_flushed)
        };
        let expected = [
            (0, 0, vec![0, 1, 2, 3, 4], false),
            (4, 1, vec![0, 1, 1, 2, 3, 4], false),
            (8, 2, vec![0, 0, 1, 2, 3, 4], false),
            (12, 4, vec![0, 1], true),
            (16, 5, vec![0], true),
            (20, 6, vec![0, 1, 2, 3, 4], false),
        ];
        assert_eq!(chart.passages[..6].iter().map(row).collect::<Vec<_>>(), expected);
        assert_eq!(chart.forwardings, [Forwarding { cycle: 4, from: 0, to: 1, operand: 1 }]);
    }
}
