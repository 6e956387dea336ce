//! What all three formats say: models made of cells and of calls to other models.

use std::borrow::Cow;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::MOST_ERRORS;
use crate::diagnostic::{Diagnostic, Span};
use crate::parts::{Cover, Function, Gate, GateKind, MOST_CHOICES};

/// A name as it stands in the file, or one made up for what stands there.
#[derive(Clone, Debug, Default)]
pub struct Name<'a> {
    pub text: Cow<'a, str>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Kind {
    Input,
    Output,
    Logic(Rc<Function>),
    /// Its inputs are the data and perhaps an enable.
    Latch {
        initial: bool,
    },
}

pub struct Cell<'a> {
    pub kind: Kind,
    pub inputs: Vec<Name<'a>>,
    pub output: Name<'a>,
    /// A latch's, if the file names it.
    pub clock: Option<Clock<'a>>,
}

pub struct Clock<'a> {
    pub net: Name<'a>,
    pub is_falling: bool,
}

pub enum Pins<'a> {
    /// Each a port of the model and the net on it.
    Named(Vec<(Name<'a>, Name<'a>)>),
    /// The nets on the inputs, and on the outputs.
    Ordered([Vec<Name<'a>>; 2]),
}

pub struct Call<'a> {
    pub model: Name<'a>,
    pub instance: Option<&'a str>,
    pub pins: Pins<'a>,
}

#[derive(Default)]
pub struct Model<'a> {
    pub name: Name<'a>,
    pub inputs: Vec<Name<'a>>,
    pub outputs: Vec<Name<'a>>,
    /// Whether it has BLIF's `.inputs`, and its `.outputs`.
    pub lists_inputs: bool,
    pub lists_outputs: bool,
    pub cells: Vec<Cell<'a>>,
    pub calls: Vec<Call<'a>>,
    /// Lists of names for one net.
    pub joins: Vec<Vec<Name<'a>>>,
}

pub type Reading<T = ()> = Result<T, Diagnostic>;

impl<'a> Cell<'a> {
    pub fn check_width(inputs: usize, output: &Name<'_>) -> Reading {
        if inputs <= MOST_CHOICES as usize {
            return Ok(());
        }
        let problem = Diagnostic::error(format!("`{}` has {inputs} inputs", output.text));
        Err(problem.at(output.span).hint(format!("the most is {MOST_CHOICES}")))
    }

    pub fn logic(function: Function, inputs: Vec<Name<'a>>, output: Name<'a>) -> Reading<Self> {
        Self::check_width(inputs.len(), &output)?;
        Ok(Self { kind: Kind::Logic(Rc::new(function)), inputs, output, clock: None })
    }

    pub fn gate(kind: GateKind, inverts: bool, inputs: Vec<Name<'a>>, output: Name<'a>) -> Reading<Self> {
        Self::logic(Function::Gate(Gate::plain(kind, inverts, inputs.len())), inputs, output)
    }

    /// As a gate or a constant, if it is one.
    pub fn cover(cover: Cover, inputs: Vec<Name<'a>>, output: Name<'a>) -> Reading<Self> {
        match cover.recognised() {
            Some((function, used)) => {
                Self::logic(function, used.into_iter().map(|input| inputs[input].clone()).collect(), output)
            }
            None => Self::logic(Function::Cover(cover), inputs, output),
        }
    }

    pub fn latch(initial: bool, inputs: Vec<Name<'a>>, output: Name<'a>, clock: Option<Clock<'a>>) -> Self {
        Self { kind: Kind::Latch { initial }, inputs, output, clock }
    }
}

/// A file as far as it has been read. The first model is the design.
pub struct File<'a> {
    pub text: &'a str,
    pub models: Vec<Model<'a>>,
    pub problems: Vec<Diagnostic>,
    errors: usize,
    warned: FxHashSet<String>,
}

impl<'a> File<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, models: Vec::new(), problems: Vec::new(), errors: 0, warned: FxHashSet::default() }
    }

    /// `word` is a slice of the text.
    pub fn name(&self, word: &'a str) -> Name<'a> {
        Name { text: word.into(), span: Span::of(word, self.text) }
    }

    pub fn names(&self, words: &[&'a str]) -> Vec<Name<'a>> {
        words.iter().map(|word| self.name(word)).collect()
    }

    pub fn error(&self, word: &str, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(message).at(Span::of(word, self.text))
    }

    pub fn note(&mut self, reading: Reading) {
        if let Err(problem) = reading {
            self.errors += 1;
            self.problems.extend((self.errors <= MOST_ERRORS).then_some(problem));
        }
    }

    /// Each message is given once.
    pub fn warn(&mut self, word: &str, message: impl Into<String>) {
        let message = message.into();
        if self.warned.len() < MOST_ERRORS && self.warned.insert(message.clone()) {
            self.problems.push(Diagnostic::warning(message).at(Span::of(word, self.text)));
        }
    }

    pub fn warn_of_directive(&mut self, directive: &str) {
        self.warn(directive, format!("the unknown directive `{directive}` is ignored"));
    }

    pub fn has_errors(&self) -> bool {
        self.errors > 0 || self.problems.iter().any(Diagnostic::is_error)
    }

    pub fn begin_model(&mut self, name: &'a str) {
        self.models.push(Model { name: self.name(name), ..Model::default() });
    }

    /// The one being read. The first need not be announced.
    pub fn model(&mut self) -> &mut Model<'a> {
        if self.models.is_empty() {
            self.models.push(Model::default());
        }
        let last = self.models.len() - 1;
        &mut self.models[last]
    }

    pub fn add(&mut self, cell: Cell<'a>) {
        self.model().cells.push(cell);
    }

    /// Without their comments. A line may end as on any system.
    pub fn lines(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        let lines = self.text.lines().flat_map(|line| line.split('\r'));
        lines.map(|line| line.split('#').next().unwrap_or(line).trim())
    }
}
