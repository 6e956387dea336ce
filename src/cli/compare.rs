//! `latchwork compare`: whether two designs do the same, and which of their parts do.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::layout::{Style, watched};
use super::outputs::{self, Outputs};
use super::verdict::Report;
use super::{Failure, Outcome, export, say, warn_unused, window};
use crate::circuit::SignalId;
use crate::diagnostic::Source;
use crate::equivalence::{self, Comparison, Likeness, Options, USUAL_TIME_LIMIT, Verdict};
use crate::files::Input;
use crate::layout::{self, Arranged, Settings};
use crate::project::Project;
use crate::scene::{Picture, Scene, Theme};
use crate::sim::Simulator;

#[derive(clap::Args)]
pub struct Arguments {
    /// The old netlist or design
    #[arg(value_name = "A")]
    old: PathBuf,
    /// The new one
    #[arg(value_name = "B")]
    new: PathBuf,
    /// Draws both side by side, shaded, as .svg or .png
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Prints the verdicts, the counterexample and the pairs of parts
    #[arg(long)]
    json: bool,
    /// Nets that are said to be equivalent: one of A and one of B on each line
    #[arg(long, value_name = "FILE")]
    equivalent: Option<PathBuf>,
    /// Gives up on the proofs that are left after this long
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    time_limit: Option<Duration>,
    /// Saves inputs that tell the two apart, for `run A --vectors`
    #[arg(long, value_name = "OUT")]
    counterexample: Option<PathBuf>,
    /// Only prints the verdict, even at a terminal with a display
    #[arg(long, conflicts_with_all = ["window", "size", "theme", "present", "screenshot"])]
    text: bool,
    /// Shows both in the window, even if the output goes elsewhere
    #[arg(long)]
    window: bool,
    #[command(flatten)]
    frame: window::Frame,
    #[command(flatten)]
    style: Style,
}

impl Arguments {
    fn asks_for_window(&self) -> bool {
        self.window || self.frame.is_asked_for()
    }

    /// A script gets none unasked, as it would wait for it to be closed.
    fn opens_window(&self) -> bool {
        let is_script = self.text || self.json || self.output.is_some() || self.counterexample.is_some();
        self.asks_for_window() || (!is_script && window::has_audience())
    }
}

fn parse_seconds(text: &str) -> Result<Duration, String> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.ok_or_else(|| "give a number of seconds, such as 2.5".to_owned())
}

pub fn run(arguments: &Arguments) -> Outcome {
    arguments.output.as_deref().map(export::check_extension).transpose()?;
    let projects = [open(&arguments.old)?, open(&arguments.new)?];
    let given = arguments.equivalent.as_deref().map(|path| read_list(path, &projects)).transpose()?;
    Outputs::default()
        .check("--output", arguments.output.as_deref())?
        .check("--counterexample", arguments.counterexample.as_deref())?
        .check("--screenshot", arguments.frame.screenshot.as_deref())?;
    if arguments.output.is_none() && !arguments.opens_window() {
        warn_unused("nothing is drawn", &arguments.style.given());
    }
    let time_limit = arguments.time_limit.unwrap_or(USUAL_TIME_LIMIT);
    let options = Options { given: given.unwrap_or_default(), time_limit, ..Options::default() };
    let [old, new] = projects.each_ref().map(|project| (&project.design, &project.circuit));
    let comparison = super::progress::while_waiting(
        |waited| format!("comparing: {} s of {} at most", waited.as_secs(), time_limit.as_secs()),
        || equivalence::compare(old, new, &options),
    );

    let report = Report { projects: &projects, comparison: &comparison, given: &options.given };
    report.warnings().for_each(|warning| say(format_args!("warning: {warning}")));
    match (&arguments.counterexample, report.vectors()) {
        (Some(path), Some(vectors)) => outputs::write(path, vectors.as_bytes())?,
        (Some(path), None) => {
            say(format_args!("note: there is no counterexample, so {} is not written", path.display()))
        }
        (None, _) => {}
    }
    let text = if arguments.json { format!("{:#}", report.to_json()) } else { report.to_string() };
    // The exit status is the verdict, whether or not anyone still reads.
    writeln!(io::stdout(), "{text}").or_else(|error| match Failure::from(error) {
        Failure::ClosedPipe => Ok(()),
        failure => Err(failure),
    })?;
    let (verdict, settings) = (comparison.verdict(), arguments.style.settings());
    let projects = projects.map(layout::without_buses);
    if let Some(path) = &arguments.output {
        export::save(&picture(&projects, &comparison, settings)?, path, 2.0, true)?;
    }
    if arguments.opens_window() {
        match arguments.frame.compare(projects, comparison, settings) {
            Err(reason) if arguments.asks_for_window() => return Err(Failure::because(reason)),
            Err(reason) => say(format_args!("warning: {reason}")),
            Ok(()) => {}
        }
    }
    if verdict == Verdict::Equivalent { Ok(()) } else { Err(Failure::Input(String::new())) }
}

/// Its parts may be unplaced, as both are laid out together if they are shown at all.
fn open(path: &Path) -> Result<Project, Failure> {
    let project = Project::inspect(path).and_then(Project::without_errors).map_err(Failure::Input)?;
    project.warnings().iter().for_each(say);
    Ok(project)
}

fn read_list(path: &Path, projects: &[Project; 2]) -> Result<Vec<[SignalId; 2]>, Failure> {
    let source = Source::read(path, Input::Equivalences).map_err(Failure::because)?;
    equivalence::read_list(source.text(), projects.each_ref().map(|project| &project.circuit)).map_err(
        |problems| {
            Failure::Input(
                problems.iter().map(|problem| problem.render(&source)).collect::<Vec<_>>().join("\n\n"),
            )
        },
    )
}

fn picture(projects: &[Project; 2], comparison: &Comparison, settings: Settings) -> Result<Picture, Failure> {
    let designs = projects.each_ref().map(|project| (&project.design, &project.circuit));
    let drawings = watched(|watcher| layout::together(designs, &comparison.pairs, settings, watcher))?;
    let halves = [0, 1].map(|side| {
        let (Arranged { design, circuit, wiring, .. }, likeness) =
            (&drawings[side], &comparison.likeness[side]);
        let simulator = Simulator::new(circuit, None, &[]);
        (
            design.source().name(),
            Scene { design, circuit }.shaded(wiring, &simulator, &Theme::LIGHT, likeness),
        )
    });
    let is_used =
        |shade: &Likeness| *shade != Likeness::Given || comparison.likeness.concat().contains(shade);
    let shades: Vec<Likeness> = Likeness::ALL.into_iter().filter(is_used).collect();
    Ok(Picture::side_by_side(halves, &comparison.summary(), &shades, &Theme::LIGHT))
}
