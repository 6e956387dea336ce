//! `latchwork route`: routes a design afresh and saves it.

use std::io::{self, Write};
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::sync::mpsc;
use std::time::Instant;

use clap::builder::RangedI64ValueParser;
use serde_json::{Value, json};

use super::outputs::{self, Outputs};
use super::progress::{Progress, UPDATE_INTERVAL};
use super::{Failure, Outcome, say};
use crate::circuit::Circuit;
use crate::design::{Crossover, Design, RouterSettings};
use crate::geometry::{Point, Segment};
use crate::project::Project;
use crate::route::{Cancelled, Metrics, Monitor, Step};
use crate::wiring::Wiring;

#[derive(clap::Args)]
pub struct Arguments {
    /// A design file or a built-in name
    design: PathBuf,
    #[command(flatten)]
    top: super::top::Top,
    /// Where to save the routed design
    #[arg(short, long, value_name = "OUT.xml", required_unless_present = "json")]
    output: Option<PathBuf>,
    /// Prints the measures of the result as JSON
    #[arg(long)]
    json: bool,
    /// Keeps the stored wires that are whole and legal, and routes only the rest
    #[arg(long)]
    keep: bool,
    /// Writes what the router does, one JSON object on each line
    #[arg(long, value_name = "OUT.jsonl")]
    steps: Option<PathBuf>,
    /// The length of wire worth spending to save a bend, 0 to 500
    #[arg(long, visible_alias = "turn", value_name = "N", value_parser = within(RouterSettings::PENALTIES))]
    turn_penalty: Option<i32>,
    /// The length of wire worth spending to save a crossing, 0 to 500
    #[arg(long, visible_alias = "crossover", value_name = "N", value_parser = within(RouterSettings::PENALTIES))]
    crossover_penalty: Option<i32>,
    /// The least gap between parallel wires, 3 to 20
    #[arg(long, visible_alias = "distance", value_name = "N", value_parser = within(RouterSettings::DISTANCES))]
    min_distance: Option<i32>,
    /// The least gap between a wire and a box that it passes, 3 to 20
    #[arg(long, value_name = "N", value_parser = within(RouterSettings::DISTANCES))]
    halo: Option<i32>,
    /// 0 mixed, 1 vertical on top, 2 horizontal on top, 3 same level
    #[arg(long, value_name = "N", value_parser = within(0..=3))]
    crossover_type: Option<i32>,
    /// 1 prints a line about the result, 0 does not
    #[arg(long, value_name = "N", value_parser = within(0..=1))]
    status_messages: Option<i32>,
}

fn within(range: RangeInclusive<i32>) -> RangedI64ValueParser<i32> {
    RangedI64ValueParser::new().range(i64::from(*range.start())..=i64::from(*range.end()))
}

impl Arguments {
    /// Opens the design, checks the outputs, and prints the warnings.
    pub fn open(&self) -> Result<Project, Failure> {
        let project = self.top.open(&self.design)?;
        Outputs::default().check_design(self.output.as_deref())?.check("--steps", self.steps.as_deref())?;
        project.warnings().iter().for_each(say);
        Ok(project)
    }

    fn overriding(&self, file: RouterSettings) -> RouterSettings {
        RouterSettings {
            crossover: self.crossover_type.map_or(file.crossover, |number| Crossover::ALL[number as usize]),
            crossover_penalty: self.crossover_penalty.unwrap_or(file.crossover_penalty),
            turn_penalty: self.turn_penalty.unwrap_or(file.turn_penalty),
            min_distance: self.min_distance.unwrap_or(file.min_distance),
            halo: self.halo.unwrap_or(file.halo),
            status_messages: self.status_messages.map_or(file.status_messages, |number| number == 1),
        }
    }
}

#[derive(serde::Serialize)]
struct Measures {
    length: u64,
    bends: u64,
    crossings: u64,
    cost: u64,
    unrouted: u64,
    crowded: u64,
    milliseconds: f64,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let project = arguments.open()?;
    if project.circuit.has_buses {
        let name = project.design.source().name();
        return Err(Failure::because(format_args!(
            "{name} draws its wires as bus components; use `latchwork convert`"
        )));
    }
    let project = super::layout::completed(project)?;
    route_and_save(project.design, project.circuit, arguments)
}

pub fn route_and_save(mut design: Design, mut circuit: Circuit, arguments: &Arguments) -> Outcome {
    let settings = arguments.overriding(design.router_settings());
    if settings != design.router_settings() {
        design.apply([design.edit_router_settings(settings)]);
        // The minimum distance has a say in where unplaced ports go.
        circuit = Circuit::resolve(&design).0;
    }
    let started = Instant::now();
    let monitor = if arguments.steps.is_some() { Monitor::recording() } else { Monitor::default() };
    let wiring = with_progress(&monitor, || {
        if !arguments.keep {
            return Wiring::route(&design, &circuit, &monitor);
        }
        let mut wiring = Wiring::stored(&design, &circuit);
        wiring.mend(&monitor);
        Ok(wiring)
    })?;
    let milliseconds = started.elapsed().as_micros() as f64 / 1000.0;
    for problem in wiring.problems(&design, &circuit) {
        say(format_args!("{}\n", problem.render(design.source())));
    }
    if let Some(path) = &arguments.steps {
        let lines =
            monitor.take_steps().into_iter().map(|step| format!("{}\n", step_json(step, &wiring, &circuit)));
        outputs::write(path, lines.collect::<String>().as_bytes())?;
    }
    if let Some(output) = &arguments.output {
        design.apply(wiring.edits(&design, &circuit));
        outputs::write_design(output, &design)?;
    }
    let metrics = wiring.metrics();
    let (length, bends, crossings, cost) = (metrics.length, metrics.bends, metrics.crossings, metrics.cost);
    if arguments.json {
        let measures = Measures {
            length,
            bends,
            crossings,
            cost,
            unrouted: metrics.open,
            crowded: metrics.crowded,
            milliseconds,
        };
        writeln!(io::stdout(), "{}", serde_json::to_string(&measures).map_err(Failure::because)?)?;
    } else if settings.status_messages {
        let signals = wiring.wire_count();
        say(format_args!(
            "routed {signals} signals: length {length}, {bends} bends, {crossings} crossings, cost {cost}"
        ));
    }
    verdict(metrics)
}

pub fn verdict(metrics: Metrics) -> Outcome {
    match metrics.open {
        0 if metrics.shorts + metrics.through > 0 => {
            Err(Failure::because("a pinned wire touches another or runs through a box"))
        }
        0 => Ok(()),
        1 => Err(Failure::because("1 connection has no wire")),
        open => Err(Failure::because(format_args!("{open} connections have no wire"))),
    }
}

fn step_json(step: Step, wiring: &Wiring, circuit: &Circuit) -> Value {
    let point = |point: &Point| [point.x, point.y];
    let wires = |segments: &[Segment]| {
        segments.iter().map(|each| [point(&each.from), point(&each.to)]).collect::<Vec<_>>()
    };
    let (net, mut object) = match step {
        Step::Searched { net, window, front } => {
            let (window, front) =
                ([window.x, window.y, window.width, window.height], front.iter().map(point));
            (net, json!({ "step": "searched", "window": window, "front": front.collect::<Vec<_>>() }))
        }
        Step::RippedUp { net } => (net, json!({ "step": "ripped-up" })),
        Step::Routed { net, segments } => (net, json!({ "step": "routed", "segments": wires(&segments) })),
        Step::Spread { net, segments } => (net, json!({ "step": "spread", "segments": wires(&segments) })),
    };
    object["signal"] = circuit.signal_name(wiring.signal_of(net)).into();
    object
}

/// Runs a routing job that reports to `monitor`.
pub fn with_progress(
    monitor: &Monitor,
    job: impl FnOnce() -> Result<Wiring, Cancelled>,
) -> Result<Wiring, Failure> {
    let (finished, finish) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let mut progress = Progress::new();
            while finish.recv_timeout(UPDATE_INTERVAL) == Err(mpsc::RecvTimeoutError::Timeout) {
                progress.update(|| format!("routing: {:.0}%", monitor.progress() * 100.0));
            }
        });
        let wiring = job();
        drop(finished);
        wiring.map_err(|_| Failure::because("routing was cancelled"))
    })
}
