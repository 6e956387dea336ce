//! What a comparison found, for people and as JSON.

use std::fmt;

use serde_json::{Map, Value as Json, json};

use super::state::json_number;
use crate::circuit::{Node, SignalId};
use crate::design::{ComponentId, Direction};
use crate::equivalence::{Comparison, Difference, Likeness, Verdict};
use crate::logic::mask;
use crate::project::Project;

/// The most lines of one kind that are listed for people.
const MOST_LISTED: usize = 16;

pub struct Report<'a> {
    pub projects: &'a [Project; 2],
    pub comparison: &'a Comparison,
    pub given: &'a [[SignalId; 2]],
}

const fn word(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Equivalent => "equivalent",
        Verdict::Different(_) => "different",
        Verdict::Undecided => "undecided",
        Verdict::Unpaired => "unpaired",
    }
}

impl Report<'_> {
    fn labels(&self, pair: [Option<ComponentId>; 2]) -> [Option<&str>; 2] {
        [0, 1].map(|side| Some(self.projects[side].circuit[pair[side]?].label()))
    }

    /// The name in the first design that has it.
    fn label(&self, pair: [Option<ComponentId>; 2]) -> &str {
        let [old, new] = self.labels(pair);
        old.or(new).unwrap_or_default()
    }

    fn nets(&self, pair: [SignalId; 2]) -> [String; 2] {
        [0, 1].map(|side| {
            let circuit = &self.projects[side].circuit;
            let source = circuit[pair[side]].source;
            match &circuit[source.component] {
                node if node.part.outputs.len() == 1 => node.label().to_owned(),
                _ => circuit.port_name(Direction::Out, source),
            }
        })
    }

    fn file(&self, side: usize) -> &str {
        self.projects[side].design.source().name()
    }

    fn run_to(&self, difference: Difference) -> &[Vec<u128>] {
        &self.comparison.counterexamples[difference.counterexample][..=difference.cycle]
    }

    fn first_difference(&self) -> Option<Difference> {
        if let Verdict::Different(difference) = self.comparison.verdict() { Some(difference) } else { None }
    }

    fn count(&self, side: usize, likeness: Likeness) -> usize {
        let parts = self.projects[side].circuit.nodes();
        parts.filter(|(id, _)| self.comparison.likeness[side][id.index()] == likeness).count()
    }

    pub fn warnings(&self) -> impl Iterator<Item = String> {
        let Comparison { inputs, outputs, given, timed_out, .. } = self.comparison;
        let terminals =
            || inputs.iter().chain(outputs.iter().map(|output| &output.0)).map(|&pair| self.labels(pair));
        let mut renamed = terminals().filter_map(|[old, new]| old.zip(new)).filter(|(old, new)| old != new);
        let by_position = renamed.next().map(|(old, new)| {
            let more = Some(renamed.count())
                .filter(|&more| more > 0)
                .map(|more| format!(", and so for {more} more"));
            format!("`{old}` is paired with `{new}` by position{}", more.unwrap_or_default())
        });
        let single = inputs.iter().filter(|pair| pair.contains(&None)).take(MOST_LISTED).map(|&pair| {
            format!("only {} has the input `{}`", self.file(usize::from(pair[0].is_none())), self.label(pair))
        });
        let refuted = self.given.iter().zip(given).filter_map(|(&pair, verdict)| {
            let (Verdict::Different(difference), [old, new]) = (verdict, self.nets(pair)) else {
                return None;
            };
            let Difference { values: [one, other], cycle, .. } = difference;
            Some(format!(
                "`{old}` and `{new}` are given as equivalent, but can be {one} and {other} in cycle {cycle}"
            ))
        });
        let late =
            timed_out.then(|| "the time ran out; with a larger --time-limit, more may be proved".to_owned());
        by_position.into_iter().chain(single).chain(refuted).chain(late)
    }

    /// The counterexample as `--vectors` takes it, for the first design's inputs.
    pub fn vectors(&self) -> Option<String> {
        let columns = || self.comparison.inputs.iter().map(|pair| Some(&self.projects[0].circuit[pair[0]?]));
        let name = |node: &Node| {
            Some(node.label())
                .filter(|label| !label.contains([' ', ',', ';', '#']))
                .unwrap_or(&node.name)
                .to_owned()
        };
        let mut text = format!(".inputs {}\n", columns().flatten().map(name).collect::<Vec<_>>().join(" "));
        for vector in self.run_to(self.first_difference()?) {
            let values = columns()
                .zip(vector)
                .filter_map(|(node, bits)| Some((bits & mask(node?.part.outputs[0].width)).to_string()));
            text += &(values.collect::<Vec<_>>().join(" ") + "\n");
        }
        Some(text)
    }

    fn run_json(&self, difference: Difference) -> Json {
        let cycle = |vector: &Vec<u128>| -> Map<String, Json> {
            let values = self.comparison.inputs.iter().zip(vector);
            values.map(|(&pair, &bits)| (self.label(pair).to_owned(), json_number(bits))).collect()
        };
        self.run_to(difference).iter().map(cycle).collect()
    }

    pub fn to_json(&self) -> Json {
        let comparison = self.comparison;
        let judged = |[a, b]: [Json; 2], verdict: Verdict| {
            let mut entry = json!({ "a": a, "b": b, "verdict": word(verdict) });
            if let Verdict::Different(Difference { cycle, values, .. }) = verdict {
                (entry["cycle"], entry["values"]) = (json!(cycle), json!(values.map(json_number)));
            }
            entry
        };
        let counterexample = self.first_difference().map(|difference| {
            let output = comparison.outputs.iter().find(|output| output.1 == Verdict::Different(difference));
            json!({ "output": output.map(|output| self.label(output.0)), "inputs": self.run_json(difference) })
        });
        let given = self.given.iter().zip(&comparison.given).map(|(&pair, &verdict)| {
            let mut entry = judged(self.nets(pair).map(Json::from), verdict);
            if let Verdict::Different(difference) = verdict {
                entry["inputs"] = self.run_json(difference);
            }
            entry
        });
        let [a, b] = [0, 1].map(|side| {
            let parts = self.projects[side].circuit.nodes();
            let parts = parts.map(|(id, node)| (node.name.clone(), json!(comparison.likeness[side][id.index()])));
            let [structural, functional, given, none] = Likeness::ALL.map(|likeness| self.count(side, likeness));
            json!({
                "file": self.file(side),
                "counts": { "structural": structural, "functional": functional, "given": given, "none": none },
                "parts": parts.collect::<Map<_, _>>(),
            })
        });
        let pairs = comparison.pairs.iter().zip(&comparison.pair_likeness).map(|(&(old, new), likeness)| {
            json!({ "a": self.projects[0].circuit[old].name, "b": self.projects[1].circuit[new].name, "likeness": likeness })
        });
        let inputs =
            comparison.inputs.iter().map(|&pair| self.labels(pair)).map(|[a, b]| json!({ "a": a, "b": b }));
        let outputs = comparison
            .outputs
            .iter()
            .map(|&(pair, verdict)| judged(self.labels(pair).map(Json::from), verdict));
        json!({
            "verdict": word(comparison.verdict()),
            "timed_out": comparison.timed_out,
            "counterexample": counterexample,
            "inputs": inputs.collect::<Json>(),
            "outputs": outputs.collect::<Json>(),
            "given": given.collect::<Json>(),
            "a": a,
            "b": b,
            "pairs": pairs.collect::<Json>(),
        })
    }
}

impl fmt::Display for Report<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let comparison = self.comparison;
        f.write_str(&comparison.summary())?;
        let mut open: Vec<_> =
            comparison.outputs.iter().filter(|output| output.1 != Verdict::Equivalent).collect();
        open.sort_by_key(|output| word(output.1));
        for &&(pair, verdict) in open.iter().take(MOST_LISTED) {
            match verdict {
                Verdict::Unpaired => {
                    write!(
                        f,
                        "\n  {}: only in {}",
                        self.label(pair),
                        self.file(usize::from(pair[0].is_none()))
                    )?;
                }
                _ => write!(f, "\n  {}: {}", self.label(pair), word(verdict))?,
            }
        }
        if open.len() > MOST_LISTED {
            write!(f, "\n  and {} more, which --json lists", open.len() - MOST_LISTED)?;
        }
        if let Some(difference @ Difference { cycle, values: [old, new], .. }) = self.first_difference() {
            let output = comparison.outputs.iter().find(|output| output.1 == Verdict::Different(difference));
            let (name, files) =
                (output.map_or("", |output| self.label(output.0)), [self.file(0), self.file(1)]);
            write!(
                f,
                "\nCounterexample: in cycle {cycle}, {name} is {old} in {} and {new} in {}",
                files[0], files[1]
            )?;
            let run = self.run_to(difference).iter().enumerate().filter(|_| !comparison.inputs.is_empty());
            for (cycle, vector) in run.take(MOST_LISTED) {
                write!(f, "\n  cycle {cycle}:")?;
                let mut values = comparison.inputs.iter().zip(vector);
                values.try_for_each(|(&pair, bits)| write!(f, " {}={bits}", self.label(pair)))?;
            }
            if cycle >= MOST_LISTED && !comparison.inputs.is_empty() {
                write!(f, "\n  and {} more, which --counterexample saves", cycle + 1 - MOST_LISTED)?;
            }
        }
        for side in 0..2 {
            let [structural, functional, given, none] =
                Likeness::ALL.map(|likeness| self.count(side, likeness));
            let given = if given > 0 { format!("{given} given, ") } else { String::new() };
            let file = self.file(side);
            write!(
                f,
                "\n{file}: {structural} structural, {functional} functional, {given}{none} with no equivalent found"
            )?;
        }
        Ok(())
    }
}
