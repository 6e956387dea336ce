//! Assembles and links GNU and MARS sources.
//!
//! Each file is read once, with its macros expanded, into chunks of bytes whose sizes are then final. The linker
//! gives the chunks their addresses and fills in what depends on those.

mod blocks;
mod data;
mod dialect;
mod directives;
mod emit;
mod entry;
mod expression;
mod lexer;
mod link;
mod macros;
mod object;
mod operands;
mod pseudo;
mod reader;
mod slots;

use std::sync::Arc;

pub use dialect::Dialect;

use self::object::Object;
use self::reader::Reader;
use super::{Program, Target};
use crate::diagnostic::{Diagnostic, Source, Span};

/// Beyond this many, more would only be noise.
const MOST_PROBLEMS: usize = 100;
/// Warnings are not noted beyond the first, so that the second is reached only by errors, and reading can stop.
const ENOUGH_WARNINGS: usize = 5 * MOST_PROBLEMS;
const ENOUGH_PROBLEMS: usize = 10 * MOST_PROBLEMS;
/// About half a million instructions.
pub const MOST_TOKENS: usize = 4_000_000;

/// Reads the file that an `.include` names. It is given the including file's name too.
pub type Includer<'a> = &'a dyn Fn(&str, &str) -> Result<Arc<Source>, String>;

pub struct Options<'a> {
    pub target: Target,
    /// Without it, the sources decide.
    pub dialect: Option<Dialect>,
    pub include: Includer<'a>,
    pub most_tokens: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    /// An index into [`Assembly::sources`].
    pub file: usize,
    pub diagnostic: Diagnostic,
}

pub struct Assembly {
    /// Those that were given, and then those that they include.
    pub sources: Vec<Arc<Source>>,
    /// How many were given.
    pub given: usize,
    pub dialect: Dialect,
    /// Why it is that dialect, to follow the word "as".
    pub reason: String,
    /// In the order of the files.
    pub problems: Vec<Problem>,
    /// None if there is an error.
    pub program: Option<Arc<Program>>,
}

impl Assembly {
    /// Which dialect was chosen, and why.
    pub fn choice(&self) -> String {
        format!("{} is read as {} assembly, as {}", self.sources[0].name(), self.dialect.name(), self.reason)
    }

    /// Its file, its line and its message.
    pub fn first_error(&self) -> Option<(String, usize, String)> {
        let Problem { file, diagnostic } =
            self.problems.iter().find(|problem| problem.diagnostic.is_error())?;
        let (line, _) = self.sources[*file].line_at(diagnostic.span.unwrap_or_default().start());
        Some((self.sources[*file].name().to_owned(), line, diagnostic.message.clone()))
    }

    /// The errors, or else the warnings, ready to print.
    pub fn rendered(&self, errors: bool) -> Vec<String> {
        let chosen = self.problems.iter().filter(|problem| problem.diagnostic.is_error() == errors);
        chosen.map(|problem| problem.diagnostic.render(&self.sources[problem.file])).collect()
    }
}

/// A stretch of one of the sources.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Place {
    file: usize,
    span: Span,
}

impl Place {
    /// Up to the end of `last`, unless a macro has brought that from elsewhere.
    fn through(self, last: Self) -> Self {
        let follows =
            self.file == last.file && (self.span.end()..self.span.end() + 200).contains(&last.span.end());
        if follows { Self { span: Span::new(self.span.start(), last.span.end()), ..self } } else { self }
    }

    fn error(self, message: impl Into<String>) -> Problem {
        Problem { file: self.file, diagnostic: Diagnostic::error(message).at(self.span) }
    }

    fn warning(self, message: impl Into<String>) -> Problem {
        Problem { file: self.file, diagnostic: Diagnostic::warning(message).at(self.span) }
    }
}

impl Problem {
    fn hint(self, hint: impl Into<String>) -> Self {
        Self { diagnostic: self.diagnostic.hint(hint), ..self }
    }
}

/// Boxed, as nearly every function here may return one.
type Outcome<T = ()> = Result<T, Box<Problem>>;

fn refuse<T>(place: Place, message: impl Into<String>, hint: impl Into<String>) -> Outcome<T> {
    Err(Box::new(place.error(message).hint(hint)))
}

/// The time to compare two names grows with the square of their length.
fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST_COMPARED: usize = 32;
    (name.len() <= LONGEST_COMPARED).then(|| crate::diagnostic::nearest(name, candidates)).flatten()
}

/// Makes one program of the sources, of which there is at least one.
pub fn assemble(mut sources: Vec<Arc<Source>>, options: &Options) -> Assembly {
    let (given, mut problems) = (sources.len(), Vec::new());
    let files: Vec<_> = sources
        .iter()
        .enumerate()
        .map(|(file, source)| lexer::statements(source, file, options.most_tokens, &mut problems))
        .collect();
    let (dialect, reason) = match options.dialect {
        Some(dialect) => (dialect, "that was asked for".to_owned()),
        None => Dialect::recognise(files.iter().flatten(), options.target),
    };
    let mut object = Object::default();
    for statements in files {
        object.units.push(Default::default());
        Reader::new(&mut object, &mut sources, &mut problems, dialect, options).read(statements);
    }
    // What was not read would only be reported as missing.
    let is_whole = !object.is_abandoned;
    let program =
        is_whole.then(|| link::link(object, &sources, dialect, options.target, &mut problems)).flatten();
    let has_errors = problems.iter().any(|problem| problem.diagnostic.is_error());
    // Errors must not be crowded out by warnings.
    problems.sort_by_key(|problem| (!problem.diagnostic.is_error(), problem.file, problem.diagnostic.span));
    problems.dedup();
    problems.truncate(MOST_PROBLEMS);
    problems.sort_by_key(|problem| (problem.file, problem.diagnostic.span));
    Assembly {
        sources,
        given,
        dialect,
        reason,
        problems,
        program: program.filter(|_| !has_errors).map(Arc::new),
    }
}
