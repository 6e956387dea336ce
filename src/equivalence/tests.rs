use std::collections::BTreeSet;
use std::fmt::Write;

use fastrand::Rng;

use super::*;
use crate::diagnostic::Source;
use crate::netlist::{self, Format};
use crate::project::{BUILT_IN, Project};

const KINDS: [&str; 7] = ["AND", "NAND", "OR", "NOR", "XOR", "NOT", "NOT"];

/// Nets are numbered: the inputs, the latches, and then the gates, each of which reads earlier nets.
#[derive(Clone)]
struct Sample {
    inputs: usize,
    latches: Vec<usize>,
    gates: Vec<(&'static str, Vec<usize>)>,
    outputs: Vec<usize>,
}

impl Sample {
    fn random(random: &mut Rng, [inputs, latches, gates]: [usize; 3]) -> Self {
        let (first, all) = (inputs + latches, inputs + latches + gates);
        let gates: Vec<_> = (first..all).map(|net| Self::gate(random, net)).collect();
        let latches: Vec<usize> = (0..latches).map(|_| random.usize(first..all)).collect();
        let read: BTreeSet<usize> = gates.iter().flat_map(|gate| &gate.1).chain(&latches).copied().collect();
        let outputs = (first..all).filter(|net| !read.contains(net) || *net == all - 1).collect();
        Self { inputs, latches, gates, outputs }
    }

    fn gate(random: &mut Rng, net: usize) -> (&'static str, Vec<usize>) {
        let kind = KINDS[random.usize(..KINDS.len())];
        let mut input = |_| {
            let nearest = if random.bool() { net.saturating_sub(30) } else { 0 };
            random.usize(nearest..net)
        };
        (kind, (0..if kind == "NOT" { 1 } else { 2 }).map(&mut input).collect())
    }

    fn first_gate(&self) -> usize {
        self.inputs + self.latches.len()
    }

    fn net_count(&self) -> usize {
        self.first_gate() + self.gates.len()
    }

    /// Returns the nets of the gates that were replaced.
    fn edit(&mut self, random: &mut Rng, count: usize) -> Vec<usize> {
        let first = self.first_gate();
        let nets: Vec<usize> = (0..count).map(|_| random.usize(first..self.net_count())).collect();
        nets.iter().for_each(|&net| self.gates[net - first] = Self::gate(random, net));
        nets
    }

    /// With the inner names and the lines shuffled. Also gives each net's part.
    fn project(&self, random: &mut Rng) -> (Project, Vec<ComponentId>) {
        let mut names: Vec<String> = (0..self.net_count()).map(|net| format!("n{net}")).collect();
        random.shuffle(&mut names[self.inputs..]);
        let latches = self.latches.iter().map(|&data| ("DFF", vec![data]));
        let line = |(net, (kind, inputs)): (usize, (&str, Vec<usize>))| {
            let inputs: Vec<&str> = inputs.iter().map(|&input| names[input].as_str()).collect();
            format!("{} = {kind}({})\n", names[net], inputs.join(", "))
        };
        let mut lines: Vec<String> =
            (self.inputs..).zip(latches.chain(self.gates.clone())).map(line).collect();
        random.shuffle(&mut lines);
        let mut text = lines.concat();
        (0..self.inputs).for_each(|net| writeln!(text, "INPUT(n{net})").unwrap());
        for (index, &net) in self.outputs.iter().enumerate() {
            writeln!(text, "OUTPUT(y{index})\ny{index} = BUF({})", names[net]).unwrap();
        }
        let project = bench(&text);
        let parts = names.iter().map(|name| project.circuit.component_named(name).unwrap()).collect();
        (project, parts)
    }

    fn values(&self, inputs: usize, state: usize) -> Vec<bool> {
        let bits = |number: usize, count| (0..count).map(move |bit| number >> bit & 1 == 1);
        let mut values: Vec<bool> =
            bits(inputs, self.inputs).chain(bits(state, self.latches.len())).collect();
        for (kind, inputs) in &self.gates {
            let (a, b) = (values[inputs[0]], values[inputs[inputs.len() - 1]]);
            values.push(match *kind {
                "AND" => a & b,
                "OR" => a | b,
                "XOR" => a ^ b,
                "NOR" => !(a | b),
                _ => !(a & b),
            });
        }
        values
    }
}

/// For each side and net, its values in every state that the two can reach together, with every input.
fn behaviours(samples: [&Sample; 2]) -> [Vec<Vec<bool>>; 2] {
    let mut columns = samples.map(|sample| vec![Vec::new(); sample.net_count()]);
    let (mut seen, mut waiting) = (BTreeSet::from([[0, 0]]), vec![[0, 0]]);
    while let Some(states) = waiting.pop() {
        for inputs in 0..1 << samples[0].inputs {
            let next = [0, 1].map(|side| {
                let values = samples[side].values(inputs, states[side]);
                columns[side].iter_mut().zip(&values).for_each(|(column, &value)| column.push(value));
                samples[side].latches.iter().rev().fold(0, |high, &data| 2 * high + usize::from(values[data]))
            });
            waiting.extend(seen.insert(next).then_some(next));
        }
    }
    columns
}

fn bench(text: &str) -> Project {
    let (design, problems) = netlist::read(&Source::from_text("f", text), Format::Bench);
    Project::from_design(design.unwrap_or_else(|| panic!("{problems:?}")), Vec::new(), &Default::default())
}

fn compared(old: &Project, new: &Project, options: &Options) -> Comparison {
    compare((&old.design, &old.circuit), (&new.design, &new.circuit), options)
}

fn likeness_of(comparison: &Comparison, new: &Project, name: &str) -> Likeness {
    comparison.likeness[1][new.circuit.component_named(name).unwrap().index()]
}

#[test]
fn all_that_is_said_holds_in_every_reachable_state() {
    let mut counts = [0; 2];
    for seed in 0..120 {
        let random = &mut Rng::with_seed(seed);
        let latches = if seed % 2 == 0 { 0 } else { 3 };
        let old = Sample::random(random, [4, latches, 24]);
        let mut new = old.clone();
        new.edit(random, 1);
        let (truth, [(one, _), (other, parts)]) =
            (behaviours([&old, &new]), [&old, &new].map(|each| each.project(random)));
        let comparison = compared(&one, &other, &Options::default());
        for (&net, (_, verdict)) in old.outputs.iter().zip(&comparison.outputs) {
            let is_same = truth[0][net] == truth[1][net];
            counts[usize::from(is_same)] += 1;
            assert_eq!(matches!(verdict, Verdict::Different(_)), !is_same, "seed {seed}");
            assert!(latches > 0 || *verdict != Verdict::Undecided, "seed {seed}");
        }
        for (behaviour, part) in truth[1].iter().zip(parts) {
            let (is_said, is_true) =
                (comparison.likeness[1][part.index()] > Likeness::None, truth[0].contains(behaviour));
            assert!(is_said == is_true || (is_true && latches > 0), "seed {seed}");
        }
    }
    assert!(counts.iter().all(|&count| count > 100), "{counts:?}");
}

#[test]
fn unchanged_parts_keep_their_partners_after_edits_whatever_the_names() {
    for (seed, latches) in [(1, 0), (2, 60), (3, 200)] {
        let random = &mut Rng::with_seed(seed);
        let old = Sample::random(random, [30, latches, 1000]);
        let mut new = old.clone();
        let edited = new.edit(random, 20);
        let [(one, old_parts), (other, new_parts)] = [old, new].map(|each| each.project(random));
        let pairs: BTreeSet<_> = compared(&one, &other, &Options::quick()).pairs.into_iter().collect();
        let unchanged = (0..old_parts.len()).filter(|net| !edited.contains(net));
        let lost = unchanged.filter(|&net| !pairs.contains(&(old_parts[net], new_parts[net]))).count();
        assert!(lost < 20, "seed {seed} loses {lost}");
        assert_eq!(pairs.iter().map(|pair| pair.1).collect::<BTreeSet<_>>().len(), pairs.len());
    }
}

#[test]
fn a_design_pairs_every_part_with_itself() {
    let netlist = Sample::random(&mut Rng::with_seed(4), [3, 10, 200]).project(&mut Rng::with_seed(5)).0;
    for project in BUILT_IN.iter().map(Project::built_in).chain([netlist]) {
        let (comparison, name) =
            (compared(&project, &project, &Options::default()), project.design.source().name());
        let all: Vec<_> = project.circuit.nodes().map(|(id, _)| (id, id)).collect();
        assert_eq!(comparison.pairs, all, "{name}");
        assert!(comparison.likeness.concat().iter().all(|&each| each == Likeness::Structural), "{name}");
        assert_eq!(comparison.verdict(), Verdict::Equivalent, "{name}");
    }
}

#[test]
fn parts_that_are_not_gates_go_by_class_properties_and_inputs() {
    let changed = |name: &str, from: &str, to: &str| {
        let old = Project::built_in(BUILT_IN.iter().find(|each| each.name == name).unwrap());
        let text = old.design.source().text();
        assert!(text.contains(from));
        let new = Project::from_source(Source::from_text("new", text.replace(from, to)), None);
        assert!(!new.has_errors());
        (compared(&old, &new, &Options::default()), old.circuit.nodes().count())
    };
    let (renamed, parts) = changed("counter", "Count", "Tally");
    assert_eq!((renamed.verdict(), renamed.pairs.len()), (Verdict::Equivalent, parts));
    let (shorter, parts) = changed("counter", "value=\"10\"", "value=\"9\"");
    assert!(
        matches!(shorter.verdict(), Verdict::Different(Difference { cycle: 10.., .. })),
        "{:?}",
        shorter.verdict()
    );
    assert_eq!(shorter.pairs.len(), parts);
    let (other_processor, parts) = changed("mips", "value=\"4\"", "value=\"8\"");
    assert_eq!((other_processor.verdict(), other_processor.pairs.len()), (Verdict::Undecided, parts));
}

/// 1 if all of 40 inputs are, which random patterns never find.
fn needle(rest: &str) -> Project {
    let inputs: Vec<String> = (0..40).map(|index| format!("i{index}")).collect();
    let mut text: String =
        inputs.iter().map(|name| format!("INPUT({name})\nn{name} = NOT({name})\n")).collect();
    let mixed: Vec<String> =
        (0..40).map(|index| format!("{}i{index}", if index % 2 == 0 { "n" } else { "" })).collect();
    write!(text, "OUTPUT(y)\nrare = AND({})\nnever = AND(i0, ni0)\n{rest}", mixed.join(",")).unwrap();
    bench(&text)
}

#[test]
fn a_rare_difference_is_found_even_behind_latches() {
    for (delay, cycle) in [("y = BUF(d)", 0), ("p = DFF(d)\nq = DFF(p)\ny = DFF(q)", 3)] {
        let [old, new] = ["rare", "never"].map(|net| needle(&format!("d = BUF({net})\n{delay}")));
        let comparison = compared(&old, &new, &Options::default());
        assert_eq!(
            comparison.verdict(),
            Verdict::Different(Difference { counterexample: 0, cycle, values: [1, 0] })
        );
        assert_eq!(comparison.counterexamples[0][0], [0, 1].repeat(20));

        let hurried = compared(&old, &new, &Options { time_limit: Duration::ZERO, ..Options::default() });
        assert_eq!((hurried.verdict(), hurried.timed_out), (Verdict::Undecided, true));
        assert_eq!(likeness_of(&hurried, &new, "y_out"), Likeness::None);
    }
}

#[test]
fn what_induction_cannot_prove_is_undecided_or_merely_given() {
    let old = bench("INPUT(a)\nINPUT(b)\nOUTPUT(y)\nd = AND(a, b)\ny = DFF(d)");
    let retimed = bench("INPUT(a)\nINPUT(b)\nOUTPUT(y)\np = DFF(a)\nq = DFF(b)\ny = AND(p, q)");
    let comparison = compared(&old, &retimed, &Options::default());
    assert_eq!(
        (comparison.verdict(), likeness_of(&comparison, &retimed, "y")),
        (Verdict::Undecided, Likeness::None)
    );

    let given = read_list("y y\nd = p # wrong\na,a", [&old.circuit, &retimed.circuit]).unwrap();
    let comparison = compared(&old, &retimed, &Options { given, ..Options::default() });
    assert!(matches!(comparison.given[..], [Verdict::Undecided, Verdict::Different(_), Verdict::Equivalent]));
    assert_eq!(
        ["y", "p"].map(|name| likeness_of(&comparison, &retimed, name)),
        [Likeness::Given, Likeness::None]
    );
    assert_eq!(comparison.verdict(), Verdict::Undecided);
}

#[test]
fn of_many_equivalents_the_one_with_the_same_neighbours_is_chosen() {
    let ports = "INPUT(a)\nINPUT(b)\nOUTPUT(y)\nOUTPUT(z)\n";
    let old = bench(&format!("{ports}p = NOT(a)\nq = NOT(a)\ny = AND(p, b)\nz = OR(q, b)"));
    let new = bench(&format!("{ports}p = NAND(a, a)\nq = NAND(a, a)\ny = AND(q, b)\nz = OR(p, b)"));
    let comparison = compared(&old, &new, &Options::default());
    let pair =
        |one, other| (old.circuit.component_named(one).unwrap(), new.circuit.component_named(other).unwrap());
    assert!([pair("p", "q"), pair("q", "p")].iter().all(|pair| comparison.pairs.contains(pair)));
    assert_eq!(
        ["p", "y"].map(|name| likeness_of(&comparison, &new, name)),
        [Likeness::Functional, Likeness::Structural]
    );
}
