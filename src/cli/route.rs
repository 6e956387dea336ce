//! `latchwork route`: routes a design afresh and saves it.

use std::io::{self, Write};
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::sync::mpsc;
use std::time::Instant;

use clap::builder::RangedI64ValueParser;

use super::progress::{Progress, UPDATE_INTERVAL};
use super::{Failure, Outcome, say};
use crate::circuit::Circuit;
use crate::design::{Crossover, Design, RouterSettings};
use crate::project::{Project, write_file};
use crate::route::Monitor;
use crate::wiring::Wiring;

#[derive(clap::Args)]
pub struct Arguments {
    /// A design file or a built-in name
    pub design: PathBuf,
    /// Where to save the routed design
    #[arg(short, long, value_name = "OUT.xml", required_unless_present = "json")]
    output: Option<PathBuf>,
    /// Prints the measures of the result as JSON
    #[arg(long)]
    json: bool,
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
    let project =
        Project::inspect(&arguments.design).and_then(Project::without_errors).map_err(Failure::Input)?;
    if project.circuit.has_buses {
        let name = project.design.source().name();
        return Err(Failure::because(format_args!(
            "{name} draws its wires as bus components; use `latchwork convert`"
        )));
    }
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
    let wiring = route_with_progress(&design, &circuit)?;
    let milliseconds = started.elapsed().as_micros() as f64 / 1000.0;
    for problem in wiring.problems(&design, &circuit) {
        say(format_args!("{}\n", problem.render(design.source())));
    }
    if let Some(output) = &arguments.output {
        design.apply(wiring.edits(&design, &circuit));
        write_file(output, &design.to_bytes()).map_err(Failure::because)?;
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
        let signals = wiring.wires().len();
        say(format_args!(
            "routed {signals} signals: length {length}, {bends} bends, {crossings} crossings, cost {cost}"
        ));
    }
    match metrics.open {
        0 => Ok(()),
        1 => Err(Failure::because("1 connection has no wire")),
        open => Err(Failure::because(format_args!("{open} connections have no wire"))),
    }
}

pub fn route_with_progress(design: &Design, circuit: &Circuit) -> Result<Wiring, Failure> {
    let (monitor, (finished, finish)) = (&Monitor::default(), mpsc::channel::<()>());
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let mut progress = Progress::new();
            while finish.recv_timeout(UPDATE_INTERVAL) == Err(mpsc::RecvTimeoutError::Timeout) {
                progress.update(|| format!("routing: {:.0}%", monitor.progress() * 100.0));
            }
        });
        let wiring = Wiring::route(design, circuit, monitor);
        drop(finished);
        wiring.map_err(|_| Failure::because("routing was cancelled"))
    })
}
