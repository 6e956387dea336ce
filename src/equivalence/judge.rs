//! Decides whether pairs of signals are equal in every cycle. A difference counts once the simulator has shown it.

use super::graph::{Classes, Graph, Literal, Node, mixed, patterns};
use super::machine::Machine;
use super::prover::{Budget, Proof, Prover};
use super::side::Terminals;
use super::{Difference, Vectors, Verdict};
use crate::circuit::SignalId;
use crate::logic::mask;
use crate::sim::Simulator;

/// Random runs are as long as this many simulated nodes allow, within these numbers of cycles.
const RUN_WORK: usize = 8_000_000;
const RUN_CYCLES: [usize; 2] = [32, 4096];
const CYCLES_WITH_OPAQUE_PARTS: usize = 1024;
const LAST_CONFLICTS: u32 = 1_000_000;
/// The search for a run that shows a difference unrolls this many cycles or nodes, whichever comes first.
const UNROLLED_CYCLES: usize = 64;
const UNROLLED_NODES: usize = 400_000;
const UNROLLED_CONFLICTS: u32 = 2000;

/// For each side, a signal and how many of its bits count.
pub type Question = [(SignalId, u32); 2];

pub struct Judge<'a> {
    pub simulators: [Simulator; 2],
    pub inputs: &'a Terminals,
    pub questions: Vec<Question>,
    /// For each question.
    pub verdicts: Vec<Verdict>,
    pub counterexamples: Vec<Vectors>,
}

fn bit_pairs(machine: &Machine, question: Question) -> impl Iterator<Item = [Literal; 2]> {
    let [old, new] = [0, 1].map(|side| {
        machine.bits(side, question[side].0, question[side].1).chain(std::iter::repeat(Literal::ZERO))
    });
    old.zip(new).take(question[0].1.max(question[1].1) as usize).map(<[Literal; 2]>::from)
}

/// One cycle's inputs, from the value of each of their nodes.
fn vector(machine: &Machine, bit: impl Fn(usize) -> bool) -> Vec<u128> {
    let number =
        |bits: &Vec<Literal>| bits.iter().rev().fold(0, |high, low| high << 1 | u128::from(bit(low.node())));
    machine.inputs.iter().map(number).collect()
}

/// In half of the runs an input seldom changes, as a reset or an enable must if the state is to get anywhere.
fn stimulus(machine: &Machine, node: usize, cycle: usize) -> u64 {
    let held = |cycles: usize, lanes: u64| mixed(patterns(node, 4 * (cycle / cycles)) ^ lanes) & lanes;
    match machine.has_state() {
        true => held(1, 0xFFFF_FFFF) | held(8, 0xFFFF << 32) | held(64, 0xFF << 48) | held(4096, 0xFF << 56),
        false => patterns(node, cycle),
    }
}

impl Judge<'_> {
    fn open(&self) -> Vec<usize> {
        (0..self.verdicts.len()).filter(|&index| self.verdicts[index] == Verdict::Undecided).collect()
    }

    /// Runs both designs on these inputs. Returns whether that settles any open question.
    fn confirm(&mut self, mut vectors: Vectors) -> bool {
        for (side, simulator) in self.simulators.iter_mut().enumerate() {
            let changes = (0..).zip(&vectors).flat_map(|(cycle, vector)| {
                self.inputs
                    .iter()
                    .zip(vector)
                    .filter_map(move |(pair, &bits)| Some((cycle, pair[side]?, bits)))
            });
            simulator.reset();
            simulator.plan_inputs(&changes.collect::<Vec<_>>());
        }
        let (mut open, mut needed) = (self.open(), 0);
        for cycle in 0..vectors.len() {
            open.retain(|&index| {
                let value = |side: usize| {
                    let (signal, width) = self.questions[index][side];
                    Some(self.simulators[side].value(signal).bits? & mask(width))
                };
                let Some((old, new)) = value(0).zip(value(1)).filter(|(old, new)| old != new) else {
                    return true;
                };
                let counterexample = self.counterexamples.len();
                self.verdicts[index] =
                    Verdict::Different(Difference { counterexample, cycle, values: [old, new] });
                needed = cycle + 1;
                false
            });
            if open.is_empty() || self.simulators.iter().any(Simulator::is_stopped) {
                break;
            }
            self.simulators.iter_mut().for_each(Simulator::step);
        }
        vectors.truncate(needed);
        self.counterexamples.extend((needed > 0).then_some(vectors));
        needed > 0
    }

    /// Runs the machine from its start on random inputs, and returns the latches that stayed equal.
    pub fn run_at_random(
        &mut self,
        machine: &Machine,
        seeks_differences: bool,
        budget: &mut Budget,
    ) -> Classes {
        let cycles = (RUN_WORK / machine.graph.nodes.len()).clamp(RUN_CYCLES[0], RUN_CYCLES[1]);
        let cycles = if machine.has_state() { cycles } else { RUN_CYCLES[0] };
        let run = |cycles: std::ops::Range<usize>, lane: u32| -> Vectors {
            cycles
                .map(|cycle| vector(machine, |node| stimulus(machine, node, cycle) >> lane & 1 == 1))
                .collect()
        };
        // The graph knows nothing of what opaque parts do, so only the simulator can run those.
        let is_exact = !machine.graph.nodes.iter().any(|node| matches!(node, Node::Opaque(..)));
        // With no state, one cycle is a whole counterexample.
        let length = if machine.has_state() { CYCLES_WITH_OPAQUE_PARTS } else { 1 };
        for lane in [0, 32, 48, 56] {
            for first in (0..CYCLES_WITH_OPAQUE_PARTS).step_by(length) {
                if seeks_differences && !is_exact && !self.open().is_empty() {
                    self.confirm(run(first..first + length, lane));
                }
            }
        }

        let (latches, mut state) = (machine.latch_of_nodes(), vec![0; machine.latches.len()]);
        let (mut classes, mut words) = (Classes::together(state.len()), Vec::new());
        let mut watched = if seeks_differences && is_exact { self.open() } else { Vec::new() };
        for cycle in 0..cycles {
            let free = |node: usize| {
                latches[node].map_or_else(|| stimulus(machine, node, cycle), |latch| state[latch])
            };
            machine.graph.simulate(&mut words, free);
            watched.retain(|&index| {
                let bits = bit_pairs(machine, self.questions[index]);
                let lanes = bits.fold(0, |lanes, [old, new]| lanes | (old.value(&words) ^ new.value(&words)));
                if lanes != 0 && self.verdicts[index] == Verdict::Undecided && !budget.is_spent() {
                    self.confirm(run(
                        if machine.has_state() { 0 } else { cycle }..cycle + 1,
                        lanes.trailing_zeros(),
                    ));
                }
                lanes == 0
            });
            state = machine.latches.iter().map(|latch| latch.next.value(&words)).collect();
            classes.split(|latch| state[latch]);
        }
        classes
    }

    /// Settles what it can with the reduced machine. Returns the pairs of nodes that it has newly proved equal.
    pub fn decide(&mut self, machine: &Machine, budget: &mut Budget) -> Vec<[Literal; 2]> {
        let mut proved = Vec::new();
        // The easy ones first, lest a hard one use up the time.
        for conflicts in [UNROLLED_CONFLICTS, LAST_CONFLICTS] {
            let mut prover = Prover::new();
            for index in self.open() {
                if self.verdicts[index] != Verdict::Undecided {
                    continue;
                }
                let mut proofs = bit_pairs(machine, self.questions[index])
                    .map(|pair| prover.compare(&machine.graph, pair, conflicts, budget));
                match proofs.find(|&proof| proof != Proof::Same) {
                    None => {
                        self.verdicts[index] = Verdict::Equivalent;
                        proved.extend(
                            bit_pairs(machine, self.questions[index]).filter(|pair| pair[0] != pair[1]),
                        );
                    }
                    Some(Proof::Differ) => {
                        self.confirm(vec![vector(machine, |node| prover.witness(node) == Some(true))]);
                    }
                    Some(_) => {}
                }
            }
            if machine.has_state() && conflicts == UNROLLED_CONFLICTS {
                self.unroll(machine, budget);
            }
        }
        proved
    }

    /// A state in which two signals differ may be out of reach, so this looks for a way there from the start.
    fn unroll(&mut self, machine: &Machine, budget: &mut Budget) {
        let (mut graph, mut prover, latches) = (Graph::new(), Prover::new(), machine.latch_of_nodes());
        let (mut state, mut frames) = (vec![Literal::ZERO; machine.latches.len()], Vec::new());
        while frames.len() < UNROLLED_CYCLES && frames.len() * machine.graph.nodes.len() < UNROLLED_NODES {
            if self.open().is_empty() || budget.is_spent() {
                return;
            }
            let map = graph.adopt_all(&machine.graph, |node, _| Some(state[latches[node]?]));
            state = machine.latches.iter().map(|latch| latch.next.through(&map)).collect();
            frames.push(map);
            loop {
                let map = &frames[frames.len() - 1];
                let pairs =
                    self.open().into_iter().flat_map(|index| bit_pairs(machine, self.questions[index]));
                let agreements =
                    pairs.map(|[old, new]| !graph.xor(old.through(map), new.through(map))).collect();
                let differs = [!graph.all(agreements), Literal::ZERO];
                if prover.compare(&graph, differs, UNROLLED_CONFLICTS, budget) != Proof::Differ {
                    break;
                }
                let inputs = |map: &Vec<Literal>| {
                    vector(machine, |node| prover.witness(map[node].node()) == Some(true))
                };
                if !self.confirm(frames.iter().map(inputs).collect()) {
                    break;
                }
            }
        }
    }
}
