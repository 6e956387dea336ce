//! Gate netlists in BLIF, BENCH and SLIF, read as designs whose parts are yet to be placed.

mod bench;
mod blif;
mod build;
mod check;
mod equation;
mod flatten;
mod library;
mod model;
mod ports;
mod search;
mod slif;
#[cfg(test)]
mod tests;

use std::path::Path;

pub use self::build::{empty_design, legal_name};
use crate::design::Design;
use crate::diagnostic::{Diagnostic, Source};

/// After this many errors, the rest are not reported.
const MOST_ERRORS: usize = 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Blif,
    Bench,
    Slif,
}

impl Format {
    /// By the extension, in any case.
    pub fn of(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "blif" => Some(Self::Blif),
            "bench" => Some(Self::Bench),
            "slif" => Some(Self::Slif),
            _ => None,
        }
    }
}

/// The design, unless there are errors, and the problems. Those point into `source`, not into the design's XML.
pub fn read(source: &Source, format: Format) -> (Option<Design>, Vec<Diagnostic>) {
    let mut joined = search::Joined::alone(source);
    let warnings = if format == Format::Blif { joined.follow_searches() } else { Vec::new() };
    let mut file = model::File::new(&joined.text);
    file.problems.extend(warnings);
    match format {
        Format::Blif => blif::read(&mut file),
        Format::Bench => bench::read(&mut file),
        Format::Slif => slif::read(&mut file),
    }
    let flat = if file.has_errors() { None } else { flatten::flatten(&mut file) };
    if let Some(flat) = &flat {
        file.problems.extend(check::problems(flat, &joined));
    }
    let design = flat.filter(|_| !file.has_errors()).map(|flat| build::design(&flat, source.name()));
    let mut problems: Vec<_> =
        file.problems.into_iter().map(|problem| joined.in_main_file(problem)).collect();
    problems.sort_by_key(|problem| problem.span);
    problems.dedup();
    (design, problems)
}
