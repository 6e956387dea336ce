//! Two designs that have been compared and laid out alike.

use rustc_hash::FxHashMap;

use crate::circuit::{Circuit, Node};
use crate::design::ComponentId;
use crate::equivalence::{Comparison, Difference, Likeness, Verdict};
use crate::layout::{self, Arranged, Settings};
use crate::logic::{Value, mask};
use crate::place::Watcher;
use crate::project::Project;
use crate::scene::{Morph, Motif, Scene, Still, Theme};
use crate::sim::Simulator;

/// What the command line has found out, to be shown.
pub struct Compared {
    pub projects: [Project; 2],
    pub comparison: Comparison,
    pub settings: Settings,
}

/// Whatever comes in twos is of the first design and then of the second.
pub struct Pair {
    pub names: [String; 2],
    pub comparison: Comparison,
    /// The counterexample that the values are from. Without one, all inputs are 0.
    pub difference: Option<Difference>,
    drawings: [Arranged; 2],
    simulators: [Simulator; 2],
    partners: [FxHashMap<ComponentId, ComponentId>; 2],
}

impl Pair {
    pub fn lay_out(compared: Compared, watcher: &Watcher) -> Result<Self, String> {
        let Compared { projects, comparison, settings } = compared;
        let projects = projects.map(layout::without_buses);
        let designs = projects.each_ref().map(|project| (&project.design, &project.circuit));
        let drawings = layout::together(designs, &comparison.pairs, settings, watcher)
            .map_err(|failure| format!("error: {failure}"))?;
        let is_drawn = |side: usize, part| drawings[side].circuit.node(part).is_some();
        let pairs =
            comparison.pairs.iter().copied().filter(|&(old, new)| is_drawn(0, old) && is_drawn(1, new));
        let mut pair = Self {
            names: short_names(projects.each_ref().map(|project| project.design.source().name())),
            simulators: drawings.each_ref().map(|drawing| Simulator::new(&drawing.circuit, None, &[])),
            partners: [pairs.clone().collect(), pairs.map(|(old, new)| (new, old)).collect()],
            difference: None,
            drawings,
            comparison,
        };
        if let Verdict::Different(difference) = pair.comparison.verdict() {
            pair.play(difference);
        }
        Ok(pair)
    }

    pub fn circuit(&self, side: usize) -> &Circuit {
        &self.drawings[side].circuit
    }

    /// Runs both on a counterexample, up to the cycle in which they differ.
    pub fn play(&mut self, difference: Difference) {
        let run = &self.comparison.counterexamples[difference.counterexample][..=difference.cycle];
        for (side, Arranged { circuit, .. }) in self.drawings.iter().enumerate() {
            let changes = (0..).zip(run).flat_map(|(cycle, vector)| {
                self.comparison.inputs.iter().zip(vector).filter_map(move |(input, bits)| {
                    Some((cycle, input[side]?, bits & mask(circuit[input[side]?].part.outputs[0].width)))
                })
            });
            self.simulators[side] = Simulator::new(circuit, None, &[]);
            self.simulators[side].plan_inputs(&changes.collect::<Vec<_>>());
        }
        self.difference = Some(difference);
        self.go_to(difference.cycle as u64);
    }

    pub fn cycle(&self) -> u64 {
        self.simulators[0].cycle()
    }

    pub fn last_cycle(&self) -> u64 {
        self.difference.map_or(0, |difference| difference.cycle as u64)
    }

    pub fn go_to(&mut self, cycle: u64) {
        let cycle = cycle.min(self.last_cycle());
        for simulator in &mut self.simulators {
            simulator.seek(cycle);
        }
    }

    pub fn draw(&self, theme: &Theme) -> Morph {
        let stills = [0, 1].map(|side| {
            let Arranged { design, circuit, wiring, .. } = &self.drawings[side];
            let likeness = &self.comparison.likeness[side];
            Still::new(Scene { design, circuit }, wiring, &self.simulators[side], theme, likeness)
        });
        Morph::new(stills, self.comparison.pairs.iter().copied())
    }

    /// The part itself, or the one that drives the wire.
    pub fn part_of(&self, side: usize, motif: Motif) -> ComponentId {
        match motif {
            Motif::Part(part) => part,
            Motif::Wire(signal) => self.circuit(side)[signal].source.component,
        }
    }

    /// What stands in its place on the other side.
    pub fn partner(&self, side: usize, motif: Motif) -> Option<Motif> {
        let partner = *self.partners[side].get(&self.part_of(side, motif))?;
        let Motif::Wire(signal) = motif else { return Some(Motif::Part(partner)) };
        let (node, output) = (&self.circuit(1 - side)[partner], self.circuit(side)[signal].source.index);
        (output < node.part.outputs.len()).then(|| Motif::Wire(node.signal(output)))
    }

    pub fn likeness(&self, side: usize, part: ComponentId) -> Likeness {
        self.comparison.likeness[side][part.index()]
    }

    /// What a wire carries, what a part gives first, or what a lamp shows.
    pub fn value(&self, side: usize, motif: Motif) -> Option<Value> {
        let first = |node: &Node| match node.part.outputs.len() {
            0 => *node.drivers.first()?,
            _ => Some(node.signal(0)),
        };
        let signal = match motif {
            Motif::Part(part) => first(&self.circuit(side)[part])?,
            Motif::Wire(signal) => signal,
        };
        Some(self.simulators[side].value(signal))
    }

    /// Of an input or an output, in the first design that has it.
    pub fn label(&self, terminal: [Option<ComponentId>; 2]) -> &str {
        (0..2).find_map(|side| Some(self.circuit(side)[terminal[side]?].label())).unwrap_or_default()
    }

    /// The outputs that have other values in the two, in the cycle that is shown.
    pub fn clashes(&self) -> impl Iterator<Item = [ComponentId; 2]> {
        let refuted =
            self.comparison.outputs.iter().filter(|output| matches!(output.1, Verdict::Different(_)));
        refuted.filter_map(|&([old, new], _)| Some([old?, new?])).filter(|outputs| {
            let [old, new] = [0, 1].map(|side| self.value(side, Motif::Part(outputs[side]))?.bits);
            old != new
        })
    }

    /// The counterexample in a sentence.
    pub fn evidence(&self) -> Option<String> {
        let difference @ Difference { cycle, values: [old, new], .. } = self.difference?;
        let output =
            self.comparison.outputs.iter().find(|output| output.1 == Verdict::Different(difference))?;
        let (name, [first, second]) = (self.label(output.0), &self.names);
        Some(format!("In cycle {cycle}, {name} is {old} in {first} and {new} in {second}."))
    }
}

/// Without their folders, unless only those tell them apart.
fn short_names(paths: [&str; 2]) -> [String; 2] {
    let names = paths.map(|path| path.rsplit(std::path::is_separator).next().unwrap_or(path));
    if names[0] == names[1] { paths } else { names }.map(str::to_owned)
}
