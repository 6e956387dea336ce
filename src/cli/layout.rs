//! `latchwork layout`: places and routes a netlist or a design, and saves it.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::Instant;

use super::outputs::{self, Outputs};
use super::progress::Progress;
use super::{Failure, Outcome, say, warn_unused};
use crate::layout::{self, Arranged, Heading, Levelling, Method, Scope, Settings, Terminals, without_buses};
use crate::place::Watcher;
use crate::project::Project;

#[derive(clap::Args)]
pub struct Style {
    /// The way that signals flow
    #[arg(long, value_enum, default_value_t)]
    direction: Heading,
    /// How parts get their levels
    #[arg(long, value_enum, value_name = "RULE")]
    levels: Option<Levelling>,
    /// Where the primary inputs and outputs go
    #[arg(long, visible_alias = "inputs", value_enum, value_name = "PLACE")]
    terminals: Option<Terminals>,
    /// How parts get their places within a level
    #[arg(long, value_enum, default_value_t)]
    method: Method,
}

impl Style {
    /// Each with whether it asks for other than the default.
    pub fn given(&self) -> [(&'static str, bool); 4] {
        [
            ("--direction", self.direction != Heading::default()),
            ("--levels", self.levels.is_some()),
            ("--terminals", self.terminals.is_some()),
            ("--method", self.method != Method::default()),
        ]
    }

    pub fn settings(&self) -> Settings {
        let usual = Settings::of(self.method);
        Settings {
            heading: self.direction,
            levelling: self.levels.unwrap_or(usual.levelling),
            terminals: self.terminals.unwrap_or(usual.terminals),
            method: self.method,
        }
    }
}

#[derive(clap::Args)]
pub struct Arguments {
    /// A netlist, a design file or a built-in name
    input: PathBuf,
    /// Where to save the design
    #[arg(short, long, value_name = "OUT.xml", required_unless_present = "json")]
    output: Option<PathBuf>,
    /// Keeps parts where their equivalents are in this design
    #[arg(long, value_name = "OLD.xml", conflicts_with_all = ["levels", "terminals", "method"])]
    follow: Option<PathBuf>,
    /// Also moves the parts that have places already, unless they are pinned
    #[arg(long)]
    all: bool,
    /// Prints the measures of the result as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    style: Style,
    #[command(flatten)]
    top: super::top::Top,
}

#[derive(serde::Serialize)]
struct Measures {
    parts: usize,
    placed: usize,
    followed: usize,
    levels: usize,
    width: i32,
    height: i32,
    length: u64,
    bends: u64,
    crossings: u64,
    unrouted: u64,
    milliseconds: f64,
}

/// Runs a job that tells how far it has come.
pub fn watched<T>(job: impl FnOnce(&Watcher) -> Result<T, layout::Failure>) -> Result<T, Failure> {
    let progress = Mutex::new(Progress::new());
    let outcome = job(&|share| {
        progress
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .update(|| format!("laying out: {:.0}%", share * 100.0));
        true
    });
    outcome.map_err(Failure::because)
}

/// The project with its unplaced parts placed, if it needs that to be looked at.
pub fn completed(project: Project) -> Result<Project, Failure> {
    watched(|watcher| layout::completed(project, watcher))
}

fn open_old(path: &Path) -> Result<Project, Failure> {
    completed(without_buses(
        Project::inspect(path).and_then(Project::without_errors).map_err(Failure::Input)?,
    ))
}

fn follow(new: &Project, old: &Project) -> Result<(Arranged, usize), Failure> {
    let [old_parts, new_parts] = [old, new].map(|project| (&project.design, &project.circuit));
    let (arranged, followed) = watched(|watcher| layout::following(old_parts, new_parts, watcher))?;
    if followed == 0 {
        say(format_args!("warning: no part has an equivalent in {}", old.design.source().name()));
    }
    Ok((arranged, followed))
}

pub fn run(arguments: &Arguments) -> Outcome {
    let mut project = without_buses(arguments.top.open(&arguments.input)?);
    let old = arguments.follow.as_deref().map(open_old).transpose()?;
    Outputs::default().check_design(arguments.output.as_deref())?;
    if old.is_some() {
        warn_unused("--follow places every part", &[("--all", arguments.all)]);
    }
    if project.synthesis.outdated.is_some() && old.is_none() {
        project = completed(project)?;
    }
    project.warnings().iter().for_each(say);
    let (started, scope) = (Instant::now(), if arguments.all { Scope::All } else { Scope::Unplaced });
    let (settings, led_by) = (arguments.style.settings(), old.as_ref().map(|old| &old.design));
    let modules = watched(|watcher| layout::modules_placed(&project.design, led_by, settings, watcher))?;
    project.design.apply(modules);
    let (arranged, followed) = match &old {
        Some(old) => follow(&project, old)?,
        None => (
            watched(|watcher| layout::arrange(&project.design, &project.circuit, &scope, settings, watcher))?,
            0,
        ),
    };
    let milliseconds = started.elapsed().as_micros() as f64 / 1000.0;
    for problem in arranged.wiring.problems(&arranged.design, &arranged.circuit) {
        say(format_args!("{}\n", problem.render(arranged.design.source())));
    }
    let (metrics, bounds) = (arranged.wiring.metrics(), arranged.bounds());
    let measures = Measures {
        parts: arranged.circuit.nodes().filter(|(_, node)| !node.drawings.is_empty()).count(),
        placed: arranged.moved.len(),
        followed,
        levels: arranged.levels(),
        width: bounds.width,
        height: bounds.height,
        length: metrics.length,
        bends: metrics.bends,
        crossings: metrics.crossings,
        unrouted: metrics.open,
        milliseconds,
    };
    if let Some(output) = &arguments.output {
        outputs::write_design(output, &arranged.into_design())?;
    }
    if measures.placed == 0 && old.is_none() {
        warn_unused("no part is placed", &arguments.style.given());
    }
    let Measures { parts, placed, length, bends, crossings, .. } = measures;
    if arguments.json {
        writeln!(io::stdout(), "{}", serde_json::to_string(&measures).map_err(Failure::because)?)?;
    } else {
        let hint =
            if placed == 0 && parts > 0 && !arguments.all { "; --all moves the others too" } else { "" };
        say(format_args!(
            "placed {placed} of {parts} parts: length {length}, {bends} bends, {crossings} crossings{hint}"
        ));
    }
    super::route::verdict(metrics)
}
