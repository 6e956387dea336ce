//! A part whose outputs and next state are expressions in the design file.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::table::parse_ports;
use crate::diagnostic::{Diagnostic, suggest};
use crate::expr::{self, Scope, Term};
use crate::logic::{Builder, Value, Wire};
use crate::parts::Class;
use crate::parts::part::{Built, Effect, Part, PortSpec, port};
use crate::parts::settings::{Settings, is_name, items, optional, parse_number, required};

/// The inputs, the outputs and the state may each have this many bits in all.
const MOST_BITS: u32 = 1 << 14;

pub static FORMULA: Class<Part> = Class {
    name: "latchwork.Formula",
    help: "Works out each output, and each next state, by a [formula](own-parts.md#formulas).",
    properties: &[
        required("outputs", &[("outputs", "sum:8")], "Names and widths."),
        required(
            "out.*",
            &[("inputs", "a:8, b:8"), ("out.sum", "a + b")],
            "The formula of one output. An output with the name of a state needs none.",
        ),
        optional("inputs", "", "Names and widths, such as `a:8, b:8, enable`."),
        optional("state", "", "Registers with their widths and first values, such as `count:8=0`."),
        optional("next.*", "", "The formula of what one register takes on the clock edge."),
        optional("let.*", "", "A formula with a name, for the others to use."),
    ],
    graphic: "latchwork.Formula",
    define: formula,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Target {
    Let,
    Output(usize),
    Next(usize),
}

struct Formula {
    property: String,
    text: String,
    target: Target,
    /// The values that it names.
    reads: Vec<usize>,
}

/// The values are numbered: first the inputs, then the state, then the formulas.
#[derive(Default)]
struct Sheet {
    inputs: Vec<(String, u32)>,
    outputs: Vec<(String, u32)>,
    state: Vec<(String, Value)>,
    formulas: Vec<Formula>,
    numbers: FxHashMap<String, usize>,
    /// Each formula after those that it reads.
    order: Vec<usize>,
}

struct Names<'a> {
    sheet: &'a Sheet,
    values: &'a [Option<Term>],
    target_width: u32,
}

impl Scope for Names<'_> {
    fn name(&mut self, _: &mut Builder, name: &str) -> Result<Term, Diagnostic> {
        self.sheet.numbers.get(name).and_then(|&number| self.values[number]).ok_or_else(|| {
            let mut names: Vec<&str> = self.sheet.numbers.keys().map(String::as_str).collect();
            names.sort_unstable();
            Diagnostic::error(format!("there is nothing called `{name}`")).hint(suggest(name, names))
        })
    }

    fn target_width(&self) -> u32 {
        self.target_width
    }
}

fn parse_state(text: &str) -> Result<Vec<(String, Value)>, String> {
    let (declared, first): (Vec<_>, Vec<_>) =
        items(text).map(|item| item.split_once('=').unwrap_or((item, "0"))).unzip();
    let register = |((name, width), first): ((String, u32), &str)| match first.trim() {
        "x" | "X" => Ok((name, Value { bits: None, width })),
        number => Ok((name, Value::new(parse_number(number)?, width))),
    };
    parse_any_ports(&declared.join(","))?.into_iter().zip(first).map(register).collect()
}

fn parse_any_ports(text: &str) -> Result<Vec<(String, u32)>, String> {
    if text.is_empty() { Ok(Vec::new()) } else { parse_ports(text, MOST_BITS) }
}

impl Sheet {
    fn read(settings: &mut Settings<'_>) -> Option<Self> {
        let inputs = settings.parsed("inputs", parse_any_ports);
        let outputs = settings.parsed("outputs", |text| parse_ports(text, MOST_BITS));
        let state = settings.parsed("state", parse_state);
        let mut sheet = Self { inputs: inputs?, outputs: outputs?, state: state?, ..Self::default() };
        let declared = sheet.inputs.iter().map(|(name, _)| ("inputs", name));
        for (number, (list, name)) in
            declared.chain(sheet.state.iter().map(|(name, _)| ("state", name))).enumerate()
        {
            if name.starts_with(|first: char| first.is_ascii_digit()) {
                settings.refuse(list, format!("a formula would read `{name}` as a number"));
            } else if sheet.numbers.insert(name.clone(), number).is_some() {
                settings.refuse(list, format!("`{name}` is an input already"));
            }
        }
        sheet.read_formulas(settings);
        sheet.sort(settings);
        Some(sheet)
    }

    fn first_formula(&self) -> usize {
        self.inputs.len() + self.state.len()
    }

    fn read_formulas(&mut self, settings: &mut Settings<'_>) {
        let outputs: Vec<String> = self.outputs.iter().map(|(name, _)| name.clone()).collect();
        let state: Vec<String> = self.state.iter().map(|(name, _)| name.clone()).collect();
        for (prefix, names, list) in [("out.", &outputs, "outputs"), ("next.", &state, "state")] {
            for stray in settings.starting_with(prefix) {
                let name = &stray.name[prefix.len()..];
                if !names.iter().any(|known| known == name) {
                    let hint = suggest(name, names.iter().map(String::as_str));
                    settings.refuse(&stray.name, format!("`{name}` is not listed in `{list}`; {hint}"));
                }
            }
        }
        for property in settings.starting_with("let.") {
            let name = &property.name["let.".len()..];
            if !is_name(name) || self.numbers.contains_key(name) || outputs.iter().any(|each| each == name) {
                settings.refuse(&property.name, "give it a name of its own, of letters, digits and `_`");
            }
            self.add(name, &property.name, &property.value, Target::Let);
        }
        let texts = |prefix: &str| -> FxHashMap<String, String> {
            let given = settings.starting_with("").filter(|property| property.name.starts_with(prefix));
            given.map(|property| (property.name[prefix.len()..].to_owned(), property.value.clone())).collect()
        };
        let (outs, nexts) = (texts("out."), texts("next."));
        for (index, name) in outputs.iter().enumerate() {
            let property = format!("out.{name}");
            match outs.get(name).or(state.contains(name).then_some(name)) {
                Some(text) => self.add(name, &property, text, Target::Output(index)),
                None => settings.refuse(&property, "give each output a formula"),
            }
        }
        for (index, name) in state.iter().enumerate() {
            let property = format!("next.{name}");
            match nexts.get(name) {
                Some(text) => self.add(name, &property, text, Target::Next(index)),
                None => settings.refuse(&property, "say what each register takes on the clock edge"),
            }
        }
        for formula in &mut self.formulas {
            formula.reads =
                expr::names(&formula.text).filter_map(|name| self.numbers.get(name).copied()).collect();
        }
    }

    /// An input or a register keeps a name that it shares with an output.
    fn add(&mut self, name: &str, property: &str, text: &str, target: Target) {
        let number = self.first_formula() + self.formulas.len();
        self.numbers.entry(name.to_owned()).or_insert(number);
        self.formulas.push(Formula {
            property: property.to_owned(),
            text: text.to_owned(),
            target,
            reads: Vec::new(),
        });
    }

    fn sort(&mut self, settings: &mut Settings<'_>) {
        let (first, count) = (self.first_formula(), self.formulas.len());
        let (mut readers, mut waiting) = (vec![Vec::new(); count], vec![0; count]);
        for (index, formula) in self.formulas.iter().enumerate() {
            for read in formula.reads.iter().filter_map(|number| number.checked_sub(first)) {
                readers[read].push(index);
                waiting[index] += 1;
            }
        }
        self.order = (0..count).filter(|&index| waiting[index] == 0).collect();
        let mut done = 0;
        while let Some(&ready) = self.order.get(done) {
            for &reader in &readers[ready] {
                waiting[reader] -= 1;
                self.order.extend((waiting[reader] == 0).then_some(reader));
            }
            done += 1;
        }
        let stuck_behind = |&index: &usize| {
            let reads = self.formulas[index].reads.iter().filter_map(|number| number.checked_sub(first));
            reads.into_iter().find(|&read| waiting[read] > 0)
        };
        // This many steps back from any that is stuck lies one that is on the loop itself.
        if let Some(looped) =
            std::iter::successors((0..count).find(|&index| waiting[index] > 0), stuck_behind).nth(count)
        {
            let problem = Diagnostic::error("the formula depends on itself");
            let problem = problem.hint("to use its value from the cycle before, keep that in `state`");
            settings.refuse_within(&self.formulas[looped].property, problem);
        }
    }

    /// For each value, whether a formula whose target `is_wanted` depends on it, or is it.
    fn behind(&self, is_wanted: impl Fn(Target) -> bool) -> Vec<bool> {
        let first = self.first_formula();
        let mut is_needed = vec![false; first + self.formulas.len()];
        for &index in self.order.iter().rev() {
            let formula = &self.formulas[index];
            if is_needed[first + index] || is_wanted(formula.target) {
                formula.reads.iter().chain(&[first + index]).for_each(|&number| is_needed[number] = true);
            }
        }
        is_needed
    }

    /// The inputs and new registers as values, with room for the formulas.
    fn start(&self, logic: &mut Builder, inputs: &[Wire]) -> Vec<Option<Term>> {
        let registers = self.state.iter().map(|&(_, first)| logic.register(first));
        let mut values: Vec<_> =
            inputs.iter().copied().chain(registers).map(Term::unsigned).map(Some).collect();
        values.resize(values.len() + self.formulas.len(), None);
        values
    }

    /// Builds those of the formulas that are wanted and not built yet. A faulty one is `x`, and is returned.
    fn build(
        &self,
        logic: &mut Builder,
        values: &mut [Option<Term>],
        is_wanted: impl Fn(usize) -> bool,
    ) -> Vec<(usize, Diagnostic)> {
        let mut faults = Vec::new();
        for &index in &self.order {
            let (formula, number) = (&self.formulas[index], self.first_formula() + index);
            if values[number].is_some() || !is_wanted(number) {
                continue;
            }
            let width = match formula.target {
                Target::Let => None,
                Target::Output(output) => Some(self.outputs[output].1),
                Target::Next(register) => Some(self.state[register].1.width),
            };
            let mut names = Names { sheet: self, values, target_width: width.unwrap_or(0) };
            let term = expr::compile(&formula.text, logic, &mut names).unwrap_or_else(|fault| {
                faults.push((index, fault));
                Term::unsigned(logic.unknown(width.unwrap_or(crate::logic::MAX_WIDTH)))
            });
            values[number] = Some(match width {
                Some(width) if term.signed => Term::unsigned(logic.sign_extend(term.wire, width)),
                Some(width) => Term::unsigned(logic.resize(term.wire, width)),
                None => term,
            });
        }
        faults
    }

    fn results<'a>(&'a self, values: &'a [Option<Term>]) -> impl Iterator<Item = (Target, Wire)> {
        let built = self.formulas.iter().zip(&values[self.first_formula()..]);
        built.filter_map(|(formula, term)| Some((formula.target, (*term)?.wire)))
    }
}

fn formula(settings: &mut Settings<'_>) -> Part {
    let Some(sheet) = Sheet::read(settings) else { return Part::blank() };
    let mut trial = Builder::default();
    let inputs: Vec<Wire> =
        sheet.inputs.iter().map(|&(_, width)| trial.register(Value::new(0, width))).collect();
    let mut values = sheet.start(&mut trial, &inputs);
    for (index, fault) in sheet.build(&mut trial, &mut values, |_| true) {
        settings.refuse_within(&sheet.formulas[index].property, fault);
    }

    let within_cycle = sheet.behind(|target| matches!(target, Target::Output(_)));
    let input = |((name, width), &is_urgent): (&(String, u32), &bool)| PortSpec {
        clocked: !is_urgent,
        ..port(name.clone(), *width)
    };
    let inputs: Vec<_> = sheet.inputs.iter().zip(&within_cycle).map(input).collect();
    let outputs: Vec<_> = sheet.outputs.iter().map(|(name, width)| port(name.clone(), *width)).collect();
    let sheet = Arc::new(sheet);
    let asked = sheet.clone();
    let part = Part::new(inputs, outputs, move |logic, inputs| {
        let mut values = sheet.start(logic, inputs);
        sheet.build(logic, &mut values, |number| within_cycle[number]);
        let mut outputs: Vec<Wire> = sheet.outputs.iter().map(|&(_, width)| logic.unknown(width)).collect();
        for (target, wire) in sheet.results(&values) {
            if let Target::Output(output) = target {
                outputs[output] = wire;
            }
        }
        let sheet = sheet.clone();
        Built::from(outputs).on_edge(move |logic, inputs| {
            values.iter_mut().zip(inputs).for_each(|(value, &input)| *value = Some(Term::unsigned(input)));
            sheet.build(logic, &mut values, |_| true);
            for (target, next) in sheet.results(&values) {
                if let Target::Next(register) = target
                    && let Some(register) = values[inputs.len() + register]
                {
                    logic.load(register.wire, next);
                }
            }
        })
    });
    part.heeding(move |input, effect, _| {
        asked.behind(|target| match effect {
            Effect::Output(output) => target == Target::Output(output),
            Effect::State => matches!(target, Target::Next(_)),
        })[input]
    })
}
