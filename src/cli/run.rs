//! `latchwork run`: runs a design with no display.

use std::path::PathBuf;

use super::trace::Recorder;
use super::{Failure, Outcome};
use crate::project::Project;

#[derive(clap::Args)]
pub struct Arguments {
    /// A design file or a built-in name
    design: PathBuf,
    /// The program to load
    program: Option<PathBuf>,
    /// The number of cycles to run
    #[arg(short, long, value_name = "N", default_value_t = 100)]
    cycles: u64,
    /// Writes every output port in every cycle as CSV
    #[arg(long, value_name = "OUT.csv")]
    trace: Option<PathBuf>,
    /// Writes the same as a waveform
    #[arg(long, value_name = "OUT.vcd")]
    vcd: Option<PathBuf>,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let project = Project::open(&arguments.design, arguments.program.as_deref()).map_err(Failure::Input)?;
    let mut simulator = project.simulator();
    let csv = arguments.trace.iter().map(|path| Recorder::csv(path, &project.circuit));
    let vcd = arguments.vcd.iter().map(|path| Recorder::vcd(path, &project.circuit));
    let mut recorders: Vec<Recorder> = csv.chain(vcd).collect::<Result<_, _>>()?;
    loop {
        recorders.iter_mut().try_for_each(|recorder| recorder.record(&simulator))?;
        if simulator.cycle() == arguments.cycles || simulator.fault().is_some() {
            break;
        }
        simulator.run(if recorders.is_empty() { arguments.cycles } else { 1 });
    }
    recorders.into_iter().try_for_each(|recorder| recorder.finish(&simulator))?;
    simulator.warnings().iter().for_each(|warning| super::say(format_args!("warning: {warning}")));
    simulator.fault().map_or(Ok(()), |fault| Err(Failure::because(fault)))
}
