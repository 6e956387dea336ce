//! Which parts of two designs do the same, and whether their outputs do.
//!
//! "The same" means in every cycle from the start, whatever the inputs. Nothing is called so without a proof.

mod given;
mod graph;
mod induction;
mod judge;
mod likeness;
mod machine;
mod pairing;
mod prover;
mod side;
mod sweep;
#[cfg(test)]
mod tests;

use std::time::{Duration, Instant};

use rustc_hash::FxHashSet;

pub use given::read_list;

use self::judge::{Judge, Question};
use self::likeness::Families;
use self::machine::Machine;
use self::prover::Budget;
use self::side::{Side, Terminals, pair_terminals};
use crate::circuit::{Circuit, SignalId};
use crate::design::{ComponentId, Design};
use crate::parts::Role;
use crate::sim::Simulator;

pub const USUAL_TIME_LIMIT: Duration = Duration::from_secs(30);
/// For each proof of the sweep, and the same in a quick comparison.
const CONFLICTS: [u32; 2] = [2000, 100];
const QUICK_WORK: u64 = 60_000_000;

/// How like some part of the other design a part is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Likeness {
    #[default]
    None,
    /// The user's list says that it has an equivalent, which could be neither proved nor refuted.
    Given,
    /// Its outputs are the same.
    Functional,
    /// So are its kind and its inputs.
    Structural,
}

#[derive(Clone)]
pub struct Options {
    /// Old and new signals that are said to be equivalent.
    pub given: Vec<[SignalId; 2]>,
    pub time_limit: Duration,
    /// Whether to make do with a small, fixed amount of work.
    pub is_quick: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self { given: Vec::new(), time_limit: USUAL_TIME_LIMIT, is_quick: false }
    }
}

impl Options {
    /// For when only the pairs matter. No clock has a say in them.
    pub fn quick() -> Self {
        Self { given: Vec::new(), time_limit: Duration::MAX, is_quick: true }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Equivalent,
    Different(Difference),
    Undecided,
    /// An output that only one design has.
    Unpaired,
}

/// Where the simulator has shown two signals to differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Difference {
    /// An index into [`Comparison::counterexamples`].
    pub counterexample: usize,
    pub cycle: usize,
    pub values: [u128; 2],
}

/// For each cycle from 0, a value for each of [`Comparison::inputs`].
pub type Vectors = Vec<Vec<u128>>;

/// Whatever comes in twos is of the old design and then of the new.
pub struct Comparison {
    /// By the index of the component.
    pub likeness: [Vec<Likeness>; 2],
    /// Each an old part and the new one that should stand in its place, equivalent or not. No part is in two.
    pub pairs: Vec<(ComponentId, ComponentId)>,
    /// For each pair, how alike those two are.
    pub pair_likeness: Vec<Likeness>,
    pub inputs: Terminals,
    pub outputs: Vec<([Option<ComponentId>; 2], Verdict)>,
    /// For each of [`Options::given`].
    pub given: Vec<Verdict>,
    pub counterexamples: Vec<Vectors>,
    /// Whether the memory and the console fare alike. `None` if neither design has any.
    pub is_world_alike: Option<bool>,
    /// Whether the time limit cut anything short, so that another run might find more.
    pub timed_out: bool,
}

impl Comparison {
    /// Of the designs as wholes. A difference is the one that shows soonest.
    pub fn verdict(&self) -> Verdict {
        let verdicts = || self.outputs.iter().map(|output| output.1);
        let differences = verdicts().filter_map(|verdict| match verdict {
            Verdict::Different(difference) => Some(difference),
            _ => None,
        });
        match differences.min_by_key(|difference| difference.cycle) {
            Some(difference) => Verdict::Different(difference),
            None if verdicts().any(|verdict| verdict == Verdict::Unpaired) => Verdict::Unpaired,
            None if verdicts().any(|verdict| verdict == Verdict::Undecided) => Verdict::Undecided,
            None if self.is_world_alike.unwrap_or(!self.outputs.is_empty()) => Verdict::Equivalent,
            None => Verdict::Undecided,
        }
    }

    /// The verdict in a sentence.
    pub fn summary(&self) -> String {
        let count = |is: fn(Verdict) -> bool| self.outputs.iter().filter(|output| is(output.1)).count();
        let share = |some: usize| format!("{some} of {}", self.outputs.len());
        match self.verdict() {
            Verdict::Equivalent => "Equivalent: every output is proved the same".to_owned(),
            Verdict::Different(_) => {
                format!(
                    "Different, in {} outputs",
                    share(count(|each| matches!(each, Verdict::Different(_))))
                )
            }
            Verdict::Unpaired => {
                format!(
                    "Different: only one design has {} outputs",
                    share(count(|each| each == Verdict::Unpaired))
                )
            }
            Verdict::Undecided => match count(|each| each == Verdict::Undecided) {
                0 if self.is_world_alike.is_none() => "Undecided: there are no outputs to compare".to_owned(),
                0 => "Undecided: the memory and the console are not proved to fare alike".to_owned(),
                open => format!("Undecided: neither a proof nor a difference for {} outputs", share(open)),
            },
        }
    }
}

pub fn compare(old: (&Design, &Circuit), new: (&Design, &Circuit), options: &Options) -> Comparison {
    let work = if options.is_quick { QUICK_WORK } else { u64::MAX };
    let mut budget =
        Budget { work, deadline: Instant::now().checked_add(options.time_limit), timed_out: false };
    let (sides, circuits) = (Side::both([old, new]), [old.1, new.1]);
    let inputs = pair_terminals(circuits, |role| role == Role::Input);
    let outputs = pair_terminals(circuits, |role| matches!(role, Role::Output | Role::Monitor));
    let simulators = circuits.map(|circuit| Simulator::new(circuit, None, &[]));
    let machine = Machine::new(&sides, &simulators, &inputs);

    let shown = |side: usize, output: Option<ComponentId>| {
        let node = &circuits[side][output?];
        Some((node.drivers[0]?, node.part.inputs[0].width))
    };
    let asked: Vec<Option<Question>> =
        outputs.iter().map(|pair| Some([shown(0, pair[0])?, shown(1, pair[1])?])).collect();
    let claims =
        options.given.iter().map(|pair| [0, 1].map(|side| (pair[side], circuits[side].width(pair[side]))));
    let questions: Vec<Question> = claims.chain(asked.iter().flatten().copied()).collect();
    let verdicts = vec![Verdict::Undecided; questions.len()];
    let mut judge = Judge { simulators, inputs: &inputs, questions, verdicts, counterexamples: Vec::new() };
    let classes = judge.run_at_random(&machine, !options.is_quick, &mut budget);
    let machine = induction::reduce(&machine, classes, CONFLICTS[usize::from(options.is_quick)], &mut budget);
    if options.is_quick {
        budget.work = 0;
    }
    let families = Families::new(&sides, &machine, &judge.decide(&machine, &mut budget));

    let Judge { verdicts: mut given, counterexamples, .. } = judge;
    let mut answers = given.split_off(options.given.len()).into_iter();
    let outputs = outputs.into_iter().zip(asked).map(|(pair, question)| match question {
        None if pair.contains(&None) => (pair, Verdict::Unpaired),
        _ => (pair, question.and_then(|_| answers.next()).unwrap_or(Verdict::Undecided)),
    });
    let mut comparison = Comparison {
        likeness: Default::default(),
        pairs: Vec::new(),
        pair_likeness: Vec::new(),
        outputs: outputs.collect(),
        inputs,
        given,
        counterexamples,
        is_world_alike: (machine.worlds != [None; 2]).then_some(machine.worlds[0] == machine.worlds[1]),
        timed_out: budget.timed_out,
    };
    comparison.relate_parts(&sides, &families, &options.given);
    comparison
}

impl Comparison {
    fn relate_parts(&mut self, sides: &[Side<'_>; 2], families: &Families, given: &[[SignalId; 2]]) {
        self.likeness = [0, 1].map(|side| {
            let circuit = sides[side].circuit;
            let mut likeness = vec![Likeness::None; circuit.id_count()];
            circuit.nodes().for_each(|(id, _)| likeness[id.index()] = families.best(side, id.index()));
            likeness
        });
        // An output is compared with its partner alone.
        for (pair, _) in self.outputs.iter().filter(|output| output.1 != Verdict::Equivalent) {
            for (likeness, id) in self.likeness.iter_mut().zip(pair) {
                id.iter().for_each(|id| likeness[id.index()] = Likeness::None);
            }
        }
        let standing =
            given.iter().zip(&self.given).filter(|(_, verdict)| !matches!(verdict, Verdict::Different(_)));
        let standing: Vec<[ComponentId; 2]> = standing
            .map(|(pair, _)| [0, 1].map(|side| sides[side].circuit[pair[side]].source.component))
            .collect();
        for (side, id) in standing.iter().flat_map(|pair| pair.iter().enumerate()) {
            let likeness = &mut self.likeness[side][id.index()];
            *likeness = Likeness::Given.max(*likeness);
        }
        let terminals = self.inputs.iter().chain(self.outputs.iter().map(|output| &output.0));
        let terminals = terminals.filter_map(|pair| Some([pair[0]?, pair[1]?]));
        self.pairs = pairing::pairs(sides, families, terminals.chain(standing.iter().copied()));
        let standing: FxHashSet<[ComponentId; 2]> = standing.into_iter().collect();
        let between = |&(old, new): &(ComponentId, ComponentId)| {
            let least = if standing.contains(&[old, new]) { Likeness::Given } else { Likeness::None };
            families.between([old.index(), new.index()]).max(least)
        };
        self.pair_likeness = self.pairs.iter().map(between).collect();
    }
}
