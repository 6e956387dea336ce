//! `latchwork check`: every problem of a design at once.

use std::path::PathBuf;

use super::{Failure, Outcome, say};
use crate::progress::Progress;
use crate::project::Project;
use crate::wiring::Wiring;

#[derive(clap::Args)]
pub struct Arguments {
    /// A design file or a built-in name
    design: PathBuf,
    #[command(flatten)]
    top: super::top::Top,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let mut project =
        arguments.top.inspect(&arguments.design, &Progress::default()).map_err(Failure::Input)?;
    let Project { design, circuit, problems, .. } = &mut project;
    // After an error, a wire may be missing only because its port or component is.
    if !design.nets().is_empty() && !problems.iter().any(|problem| problem.is_error()) {
        problems.extend(Wiring::stored(design, circuit).problems(design, circuit));
        problems.sort_by_key(|problem| problem.span);
    }
    let source = project.design.source();
    for problem in &project.problems {
        say(format_args!("{}\n", problem.render(source)));
    }
    let errors = project.problems.iter().filter(|problem| problem.is_error()).count();
    let counted = |count: usize, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    let summary = match project.problems.len() - errors {
        0 if errors == 0 => "no problems".to_owned(),
        warnings if errors == 0 => counted(warnings, "warning"),
        0 => counted(errors, "error"),
        warnings => format!("{}, {}", counted(errors, "error"), counted(warnings, "warning")),
    };
    say(format_args!("{}: {summary}", source.name()));
    if errors == 0 { Ok(()) } else { Err(Failure::Input(String::new())) }
}
