//! `latchwork export`: writes a design as SVG or PNG, with no display.

use std::path::PathBuf;

use super::outputs::Files;
use super::route::with_progress;
use super::{Failure, Outcome, say};
use crate::project::{Project, write_file};
use crate::route::Monitor;
use crate::scene::{Scene, Theme};
use crate::wiring::Wiring;

#[derive(clap::Args)]
pub struct Arguments {
    /// A design file or a built-in name
    design: PathBuf,
    /// The program to load
    program: Option<PathBuf>,
    /// Where to save the picture. It ends in .svg or .png
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// Shows the values of this cycle
    #[arg(long, value_name = "N", default_value_t = 0)]
    cycle: u64,
    /// A PNG's pixels to a design unit
    #[arg(long, value_name = "FACTOR", default_value_t = 2.0, value_parser = parse_scale)]
    scale: f32,
    /// Leaves out the control wires and the control unit
    #[arg(long)]
    no_control: bool,
}

fn parse_scale(text: &str) -> Result<f32, String> {
    let scale = text.parse().ok().filter(|scale| (0.01..=100.0).contains(scale));
    scale.ok_or_else(|| "give a number from 0.01 to 100".to_owned())
}

pub fn run(arguments: &Arguments) -> Outcome {
    let is_svg = match arguments.output.extension().map(|extension| extension.to_ascii_lowercase()) {
        Some(extension) if extension == "svg" || extension == "png" => extension == "svg",
        _ => return Err(Failure::Usage(format!("{} must end in .svg or .png", arguments.output.display()))),
    };
    let project = Project::open(&arguments.design, arguments.program.as_deref()).map_err(Failure::Input)?;
    Files::of(&project, arguments.program.as_deref()).writes("--output", Some(&arguments.output))?;
    project.program_warnings.iter().for_each(say);
    let (design, circuit) = (&project.design, &project.circuit);
    let wiring = if Wiring::is_missing(design, circuit) {
        let monitor = Monitor::default();
        with_progress(&monitor, || Wiring::route(design, circuit, &monitor))?
    } else {
        Wiring::stored(design, circuit)
    };
    wiring.problems(design, circuit).iter().for_each(|problem| say(problem.render(design.source())));
    if project.lacks_program() && arguments.cycle > 0 {
        say("warning: no program is loaded");
    }

    let mut simulator = project.simulator();
    simulator.run(arguments.cycle);
    if let Some(fault) = simulator.fault().filter(|fault| fault.cycle < arguments.cycle) {
        return Err(Failure::because(format_args!(
            "the run stops before cycle {}: {fault}",
            arguments.cycle
        )));
    }
    let picture =
        Scene { design, circuit }.picture(&wiring, &simulator, &Theme::LIGHT, !arguments.no_control);
    let bytes = if is_svg {
        picture.to_svg().into_bytes()
    } else {
        let scale = picture.png_scale(arguments.scale);
        if scale < arguments.scale {
            say(format_args!(
                "warning: the scale is lowered to {scale:.3} to keep the image openable; an SVG keeps all detail"
            ));
        }
        picture.to_png(scale).map_err(Failure::because)?
    };
    write_file(&arguments.output, &bytes).map_err(Failure::because)
}
