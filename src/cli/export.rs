//! `latchwork export`: writes a design as SVG or PNG, with no display.

use std::path::{Path, PathBuf};

use clap::ValueEnum;

use super::outputs::{self, Outputs};
use super::route::with_progress;
use super::{Failure, Outcome, program, say, warn_unused};
use crate::circuit::{Circuit, SignalId};
use crate::design::Direction;
use crate::diagnostic::Diagnostic;
use crate::files::has_extension;
use crate::flow::{self, Schedule};
use crate::inside::{self, Drawn, Route};
use crate::logic::Ending;
use crate::project::Project;
use crate::route::Monitor;
use crate::scene::{Format, Label, Legend, Moment, Picture, SETTLED, Scene, Theme, changed_signals};
use crate::sim::Simulator;
use crate::wiring::Wiring;

#[derive(clap::Args)]
pub struct Arguments {
    /// A design file, a grid or a built-in name
    design: PathBuf,
    #[command(flatten)]
    program: program::Arguments,
    #[command(flatten)]
    top: super::top::Top,
    /// Where to save the picture. It ends in .svg or .png
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// Shows this cycle, with its active path and the values on its buses
    #[arg(long, value_name = "N")]
    cycle: Option<u64>,
    /// Writes the cycle's animation as N numbered pictures: OUT-001.png and so on
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(2..=9999))]
    frames: Option<u32>,
    /// Writes a signal's value by its wire, as hex, decimal, signed, binary or instruction
    #[arg(long, value_name = "PART:PORT[=FORMAT]")]
    pin: Vec<String>,
    /// Fades all but where this signal's value came from
    #[arg(long, value_name = "PART:PORT", conflicts_with = "no_path")]
    origin: Option<String>,
    /// Draws what is inside this module or ALU, such as ALU.Adder
    #[arg(long, value_name = "PART")]
    inside: Option<String>,
    /// Fades nothing
    #[arg(long)]
    no_path: bool,
    /// Writes no values by the wires but the pinned ones
    #[arg(long)]
    no_values: bool,
    /// Marks each bus with its number of bits
    #[arg(long)]
    widths: bool,
    /// A PNG's pixels to a design unit [default: 2]
    #[arg(long, value_name = "FACTOR", value_parser = parse_scale)]
    scale: Option<f32>,
    /// Leaves out the control wires and the control unit
    #[arg(long)]
    no_control: bool,
    #[command(flatten)]
    grid: super::maze::Drawing,
}

fn parse_scale(text: &str) -> Result<f32, String> {
    let scale = text.parse().ok().filter(|scale| (0.01..=100.0).contains(scale));
    scale.ok_or_else(|| "give a number from 0.01 to 100".to_owned())
}

impl Arguments {
    /// Without a cycle, the picture is of the design and not of what it does.
    const fn is_of_a_cycle(&self) -> bool {
        self.cycle.is_some() || self.frames.is_some()
    }

    fn scale(&self) -> f32 {
        self.scale.unwrap_or(2.0)
    }

    fn warn_of_unused(&self, is_grid: bool) {
        let of_a_cycle = [("--no-path", self.no_path), ("--no-values", self.no_values)];
        if is_grid {
            let others = [self.top.given(), ("--no-control", self.no_control)];
            warn_unused("this is a grid", &[self.program.given(), others, of_a_cycle].concat());
        } else if !self.is_of_a_cycle() {
            warn_unused("no --cycle is drawn", &of_a_cycle);
        }
        if has_extension(&self.output, &["svg"]) {
            warn_unused("an SVG has no pixels", &[("--scale", self.scale.is_some())]);
        }
    }

    fn is_plain(&self) -> bool {
        !self.is_of_a_cycle() && !self.widths && self.pin.is_empty() && self.origin.is_none()
    }

    /// One for each picture.
    fn paths(&self) -> Vec<PathBuf> {
        let Some(frames) = self.frames else { return vec![self.output.clone()] };
        let digits = frames.to_string().len().max(3);
        let numbered = |frame| {
            let mut name = self.output.file_stem().unwrap_or_default().to_owned();
            name.push(format!("-{frame:0digits$}."));
            name.push(self.output.extension().unwrap_or_default());
            self.output.with_file_name(name)
        };
        (1..=frames).map(numbered).collect()
    }
}

pub fn check_extension(path: &Path) -> Outcome {
    if has_extension(path, &["svg", "png"]) {
        return Ok(());
    }
    Err(Failure::Usage(format!("{} must end in .svg or .png", path.display())))
}

/// An output, or the signal on an input.
fn find_signal(circuit: &Circuit, flag: &str, name: &str) -> Result<SignalId, Failure> {
    let output =
        circuit.find_port(Direction::Out, name).map(|port| circuit[port.component].signal(port.index));
    let input = || {
        circuit.find_port(Direction::In, name).and_then(|port| circuit[port.component].drivers[port.index])
    };
    output.or_else(input).ok_or_else(|| {
        let reason = circuit.explain_missing_port(Direction::Out, name).message;
        Failure::Usage(format!("error: {flag} {name}: {reason}"))
    })
}

fn parse_pin(circuit: &Circuit, text: &str) -> Result<(SignalId, Format), Failure> {
    let refuse = |reason: &str| Failure::Usage(format!("error: --pin {text}: {reason}"));
    let (name, format) = text.split_once('=').map_or((text, None), |(name, format)| (name, Some(format)));
    let signal = find_signal(circuit, "--pin", name)?;
    let format = format.map_or(Ok(Format::usual(circuit, signal)), |format| Format::from_str(format, true));
    let format = format.map_err(|_| refuse("the format is hex, decimal, signed, binary or instruction"))?;
    if !format.suits(circuit.width(signal)) {
        return Err(refuse("an instruction has 32 bits"));
    }
    Ok((signal, format))
}

pub fn run(arguments: &Arguments) -> Outcome {
    check_extension(&arguments.output)?;
    let is_grid = crate::maze::is_grid(&arguments.design);
    if is_grid
        && arguments.is_plain()
        && arguments.inside.is_none()
        && arguments.program.files().paths.is_empty()
    {
        arguments.warn_of_unused(true);
        return arguments.grid.export(&arguments.design, &arguments.output, arguments.scale());
    }
    if is_grid || arguments.grid.is_asked_for() {
        return Err(Failure::Usage(
            "error: the options for designs and those for grids do not mix".to_owned(),
        ));
    }
    let project = arguments
        .top
        .open(&arguments.design)?
        .with_program(arguments.program.files())
        .map_err(Failure::Input)?;
    for path in arguments.paths() {
        Outputs::default().check("--output", Some(&path))?;
    }
    arguments.warn_of_unused(false);
    program::announce(&project);
    let project = super::layout::completed(project)?;
    let refuse = |problem: Diagnostic| {
        Failure::Usage(format!("error: --inside: {}; {}", problem.message, problem.hint.unwrap_or_default()))
    };
    let route = arguments
        .inside
        .as_deref()
        .map(|path| Route::find(&project.circuit, path))
        .transpose()
        .map_err(refuse)?;
    let drawn = route.as_ref().and_then(Route::definition).map(|inside| Drawn::of(inside));
    let drawn = drawn.transpose().map_err(Failure::because)?;
    let (design, circuit) =
        drawn.as_ref().map_or((&project.design, &project.circuit), |it| (&it.design, &it.circuit));
    let mut pinned =
        arguments.pin.iter().map(|text| parse_pin(circuit, text)).collect::<Result<Vec<_>, _>>()?;
    for (signal, format) in
        design.pinned_labels().iter().filter_map(|label| Format::of_pinned(circuit, label))
    {
        if pinned.iter().all(|&(other, _)| circuit.behind_buses(other) != signal) {
            pinned.push((signal, format));
        }
    }
    let origin =
        arguments.origin.as_deref().map(|name| find_signal(circuit, "--origin", name)).transpose()?;
    let wiring = match &drawn {
        Some(drawn) => drawn.wiring.clone(),
        None if Wiring::is_missing(design, circuit) => {
            let monitor = Monitor::default();
            with_progress(&monitor, || Wiring::route(design, circuit, &monitor))?
        }
        None => Wiring::stored(design, circuit),
    };
    wiring.problems(design, circuit).iter().for_each(|problem| say(problem.render(design.source())));

    let (scene, mut outer) = (Scene { design, circuit }, simulate(&project, arguments.cycle.unwrap_or(0))?);
    let look = |outer: &Simulator| route.as_ref()?.follow(&project.circuit, outer);
    let (simulator, before) = match look(&outer) {
        Some(inner) => {
            outer.step_back();
            (inner, look(&outer))
        }
        None => (outer, None),
    };
    if arguments.is_plain() && pinned.is_empty() {
        let picture = scene.picture(&wiring, &simulator, &Theme::LIGHT, !arguments.no_control);
        return save(&picture, &arguments.output, arguments.scale(), true);
    }
    save_cycle(arguments, scene, &wiring, (simulator, before), &pinned, origin)
}

fn simulate(project: &Project, cycle: u64) -> Result<Simulator, Failure> {
    if project.lacks_program() && cycle > 0 {
        say("warning: no program is loaded");
    }
    let mut simulator = project.simulator();
    simulator.run(cycle);
    match simulator.fault().filter(|fault| fault.cycle < cycle) {
        Some(fault) => Err(Failure::because(format_args!("the run stops before cycle {cycle}: {fault}"))),
        None if simulator.cycle() < cycle => {
            let why =
                if simulator.ending() == Some(Ending::AwaitsInput) { "waits for input" } else { "exits" };
            Err(Failure::because(format_args!(
                "the program {why} in cycle {}, before cycle {cycle}",
                simulator.cycle()
            )))
        }
        None => Ok(simulator),
    }
}

/// A simulator of an inside cannot step back, so it comes with one of the cycle before.
fn save_cycle(
    arguments: &Arguments,
    scene: Scene,
    wiring: &Wiring,
    (mut simulator, before): (Simulator, Option<Simulator>),
    pinned: &[(SignalId, Format)],
    origin: Option<SignalId>,
) -> Outcome {
    let circuit = scene.circuit;
    let path = match origin {
        Some(signal) => Some(flow::Path::behind(circuit, &simulator.snapshot(), signal)),
        None => (arguments.is_of_a_cycle() && !arguments.no_path)
            .then(|| flow::Path::active(circuit, &simulator.snapshot())),
    };
    let mut shapes = scene.figure(wiring, !arguments.no_control, arguments.widths);
    let legend =
        Legend { pinned, has_buses: arguments.is_of_a_cycle() && !arguments.no_values, path: path.as_ref() };
    let labels = scene.labels(&shapes, &legend, &simulator);
    for &(signal, _) in pinned {
        if labels
            .iter()
            .all(|label| circuit.behind_buses(label.course.signal) != circuit.behind_buses(signal))
        {
            say(format_args!(
                "warning: `{}` has no wire with room for its value",
                circuit.signal_name(signal)
            ));
        }
    }
    let labelled = labels.iter().map(|label| label.course.signal);
    let changed = match before {
        Some(before) => inside::changed(&before, &simulator, labelled),
        None => changed_signals(&mut simulator, labelled),
    };
    shapes.extend(labels.into_iter().flat_map(Label::shapes));

    let (schedule, theme, paths) = (&Schedule::of(circuit), &Theme::LIGHT, arguments.paths());
    let (simulator, path, lit) = (&simulator, path.as_ref(), origin.as_slice());
    let moment = Moment { circuit, simulator, schedule, theme, path, lit, changed: &changed };
    let last = paths.len() - 1;
    paths.iter().enumerate().try_for_each(|(frame, file)| {
        let time =
            if frame == last { SETTLED } else { schedule.levels() as f32 * frame as f32 / last as f32 };
        save(&Picture::new(&shapes, &moment, time), file, arguments.scale(), frame == 0)
    })
}

pub fn save(picture: &Picture, path: &Path, wanted_scale: f32, may_warn: bool) -> Outcome {
    let bytes = if has_extension(path, &["svg"]) {
        picture.to_svg().into_bytes()
    } else {
        let scale = picture.png_scale(wanted_scale);
        if scale < wanted_scale && may_warn {
            say(format_args!(
                "warning: the scale is lowered to {scale:.3} to keep the image openable; an SVG keeps all detail"
            ));
        }
        picture.to_png(scale).map_err(Failure::because)?
    };
    outputs::write(path, &bytes)
}
