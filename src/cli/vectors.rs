//! `run --set` and `--vectors`: values for a design's switches, and what its lamps then show.

use std::path::Path;

use rustc_hash::FxHashSet;

use super::Failure;
use crate::circuit::{Circuit, Labels};
use crate::design::ComponentId;
use crate::diagnostic::{Diagnostic, Quoting, Source, Span, blank_invisible, suggest};
use crate::files::Input;
use crate::logic::{mask, parse_integer};
use crate::parts::Role;
use crate::sim::Simulator;

/// They look like comments, so their rows would be passed over.
const SPREADSHEET_ERRORS: [&str; 7] = ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!"];

/// What the inputs are to be.
#[derive(Default)]
pub struct Stimulus {
    /// Each with its cycle, in order.
    pub changes: Vec<(u64, ComponentId, u128)>,
    /// How many cycles have a vector.
    pub cycles: u64,
}

struct Switches<'a> {
    circuit: &'a Circuit,
    labels: Labels<'a>,
}

impl Stimulus {
    pub fn read(circuit: &Circuit, settings: &[String], vectors: Option<&Path>) -> Result<Self, Failure> {
        if settings.is_empty() && vectors.is_none() {
            return Ok(Self::default());
        }
        let switches = Switches::of(circuit);
        let mut stimulus = Self::default();
        for text in settings {
            let (input, bits) = switches
                .setting(text)
                .map_err(|problem| Failure::Usage(problem.render(&Source::from_text("--set", text))))?;
            stimulus.changes.push((0, input, bits));
        }
        if let Some(path) = vectors {
            let name =
                if path == Path::new("-") { "standard input".into() } else { path.display().to_string() };
            let source = Source::decode(name, super::run::read_input(path, Input::Vectors)?)
                .map_err(Failure::because)?;
            stimulus
                .add(&switches, source.text())
                .map_err(|problem| Failure::Input(problem.render(&source)))?;
        }
        Ok(stimulus)
    }

    fn add(&mut self, switches: &Switches<'_>, text: &str) -> Result<(), Diagnostic> {
        let text = &*blank_invisible(text, Quoting::None);
        let circuit = switches.circuit;
        let set: FxHashSet<ComponentId> = self.changes.iter().map(|change| change.1).collect();
        let mut columns: Vec<ComponentId> =
            circuit.with_role(Role::Input).filter(|id| !set.contains(id)).collect();
        let mut last = vec![None; circuit.id_count()];
        let columns_named = |names: &[&str]| -> Result<Vec<ComponentId>, Diagnostic> {
            names.iter().map(|name| switches.named(name, text)).collect()
        };
        for line in text.split(['\n', '\r']) {
            let (line, comment) = line.split_at(line.find('#').unwrap_or(line.len()));
            if SPREADSHEET_ERRORS.iter().any(|error| comment.starts_with(error)) {
                let problem = Diagnostic::error("a spreadsheet has put an error in place of a value");
                return Err(problem.at(Span::of(comment, text)));
            }
            let is_gap = |letter: char| letter.is_whitespace() || matches!(letter, ',' | ';');
            let words = line.split(is_gap).map(|word| word.trim_matches('"'));
            let mut words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
            match words[..] {
                [] => continue,
                [keyword, ..] if keyword.eq_ignore_ascii_case(".inputs") => {
                    columns = columns_named(&words[1..])?;
                    continue;
                }
                // A spreadsheet's header.
                _ if self.cycles == 0 && switches.is_header(&words) => {
                    columns = columns_named(&words)?;
                    continue;
                }
                [first, ..]
                    if self.cycles == 0 && first.len() > 1 && first.starts_with(char::is_alphabetic) =>
                {
                    let problem = Diagnostic::error("this line has neither values nor the names of inputs");
                    let hint = "if it is a title or a note, start it with `#`";
                    return Err(problem.at(Span::of(line.trim(), text)).hint(hint));
                }
                [bits]
                    if bits.bytes().all(|bit| matches!(bit, b'0' | b'1'))
                        && columns.iter().all(|&input| switches.width(input) == 1) =>
                {
                    words = (0..bits.len()).map(|at| &bits[at..=at]).collect();
                }
                _ => {}
            }
            if words.len() != columns.len() {
                let message = format!("this line has {} values for {} inputs", words.len(), columns.len());
                let hint =
                    "give one for each input, or first choose inputs with a line such as `.inputs a b`";
                return Err(Diagnostic::error(message).at(Span::of(line.trim(), text)).hint(hint));
            }
            for (word, &input) in words.into_iter().zip(&columns) {
                let bits = switches.value(input, word, text)?;
                if last[input.index()].replace(bits) != Some(bits) {
                    self.changes.push((self.cycles, input, bits));
                }
            }
            self.cycles += 1;
        }
        if self.cycles == 0 { Err(Diagnostic::error("there are no vectors")) } else { Ok(()) }
    }
}

/// For the fuzzer.
pub fn read_vectors(circuit: &Circuit, text: &str) -> Result<(), Diagnostic> {
    Stimulus::default().add(&Switches::of(circuit), text)
}

impl<'a> Switches<'a> {
    fn of(circuit: &'a Circuit) -> Self {
        Self { circuit, labels: Labels::of(circuit, |role| role == Role::Input) }
    }

    fn width(&self, input: ComponentId) -> u32 {
        self.circuit[input].part.outputs[0].width
    }

    fn is_header(&self, words: &[&str]) -> bool {
        // Inputs may be called by numbers, as in the ISCAS netlists, and those are values here.
        words.iter().any(|word| parse_integer(word).is_none() && self.labels.find(word).is_some())
    }

    fn setting(&self, text: &str) -> Result<(ComponentId, u128), Diagnostic> {
        let (name, value) = text
            .rsplit_once('=')
            .ok_or_else(|| Diagnostic::error("expected `NAME=VALUE`").at(Span::of(text, text)))?;
        let input = self.named(name.trim(), text)?;
        Ok((input, self.value(input, value, text)?))
    }

    /// `name` is a slice of `whole`.
    fn named(&self, name: &str, whole: &str) -> Result<ComponentId, Diagnostic> {
        self.labels.find(name).ok_or_else(|| {
            let inputs = self.circuit.nodes().filter(|(_, node)| node.part.role == Role::Input);
            let hint = suggest(name, inputs.map(|(_, node)| node.label()));
            Diagnostic::error(format!("there is no input `{name}`")).at(Span::of(name, whole)).hint(hint)
        })
    }

    fn value(&self, input: ComponentId, word: &str, whole: &str) -> Result<u128, Diagnostic> {
        let largest = mask(self.width(input));
        let fits = |&bits: &u128| bits <= largest || (word.trim().starts_with('-') && !bits <= largest / 2);
        parse_integer(word).filter(fits).map(|bits| bits & largest).ok_or_else(|| {
            Diagnostic::error(format!("`{}` cannot be `{word}`", self.circuit[input].label()))
                .at(Span::of(word, whole))
                .hint(format!("give a number from 0 to {largest}"))
        })
    }
}

/// In the form of a vector: single bits side by side, or else numbers with spaces between.
pub fn outputs(circuit: &Circuit, lamps: &[ComponentId], simulator: &Simulator) -> String {
    let are_bits = lamps.iter().all(|&lamp| circuit[lamp].part.inputs[0].width == 1);
    let spelled = |&lamp: &ComponentId| {
        simulator.input_value(&circuit[lamp], 0).bits.map_or("x".to_owned(), |bits| bits.to_string())
    };
    lamps.iter().map(spelled).collect::<Vec<_>>().join(if are_bits { "" } else { " " })
}
