//! SyncSim's own command line.

use std::ffi::OsString;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::Path;

use super::dump::Dump;
use super::session::{NO_INPUT, Session};
use super::{Failure, Outcome, say, warn_unused, window};
use crate::circuit::Circuit;
use crate::files::has_extension;
use crate::logic::{Ending, parse_integer};
use crate::mips::register_number;
use crate::parts::Role;
use crate::progress::Progress;
use crate::project::{BUILT_IN, Project};
use crate::sim::Simulator;

const USUAL_CYCLES: u64 = 100;

#[derive(clap::Args, Default, PartialEq)]
#[group(id = "syncsim")]
#[command(next_help_heading = "SyncSim's options")]
pub struct Arguments {
    /// Runs with no window
    #[arg(long)]
    no_gui: bool,
    /// Takes the built-in `mips` as the design, with its control wires hidden
    #[arg(long, group = "processor")]
    mips: bool,
    /// The same, with its control wires shown
    #[arg(long, group = "processor")]
    mips_c: bool,
    /// Takes the built-in `mips-pipe`, with its control wires hidden
    #[arg(long, group = "processor")]
    mips_pipe: bool,
    /// The same, with its control wires shown
    #[arg(long, group = "processor")]
    mips_pipe_c: bool,
    /// Takes the built-in `mips-ext`, with its control wires hidden
    #[arg(long, group = "processor")]
    mips_ext: bool,
    /// The number of cycles to run with --no-gui
    #[arg(short, value_name = "N")]
    cycles: Option<u64>,
    /// Prints the registers at the end
    #[arg(long)]
    output_reg: bool,
    /// Prints the words of .data that the program wrote
    #[arg(long)]
    output_mem: bool,
    /// Prints the console's output
    #[arg(long)]
    output_ow: bool,
    /// Prints the registers at each write to one of these; also spelled -wreg
    #[arg(long, value_name = "t1,a2,23", value_delimiter = ',', value_parser = parse_register)]
    wreg: Vec<u32>,
    /// Prints the memory at each write to one of these; also spelled -wmem
    #[arg(long, value_name = "4096,0x1004", value_delimiter = ',', value_parser = parse_address)]
    wmem: Vec<u32>,
}

/// Gives SyncSim's two long options with one dash their second.
pub fn respell(argument: OsString) -> OsString {
    match argument.to_str() {
        Some(option @ ("-wreg" | "-wmem")) => format!("-{option}").into(),
        _ => argument,
    }
}

fn parse_register(text: &str) -> Result<u32, String> {
    register_number(text.trim())
        .ok_or_else(|| "give a register's name, such as t1, or its number, 0 to 31".to_owned())
}

fn parse_address(text: &str) -> Result<u32, String> {
    let address = parse_integer(text).and_then(|number| {
        u32::try_from(number).ok().or_else(|| Some(i32::try_from(number as i128).ok()? as u32))
    });
    address.ok_or_else(|| "give a 32-bit address, such as 4096 or 0x1004".to_owned())
}

impl Arguments {
    pub fn is_used(&self) -> bool {
        *self != Self::default()
    }

    /// The built-in design that a flag chooses, and whether its control wires are shown.
    fn processor(&self) -> Option<(&'static str, bool)> {
        let flags = [
            (self.mips, "mips", false),
            (self.mips_c, "mips", true),
            (self.mips_pipe, "mips-pipe", false),
            (self.mips_pipe_c, "mips-pipe", true),
            (self.mips_ext, "mips-ext", false),
        ];
        flags.into_iter().find(|&(given, ..)| given).map(|(_, name, shows_control)| (name, shows_control))
    }

    fn open(&self, files: &window::Arguments) -> Result<Project, Failure> {
        let open = |design: &Path, program| match BUILT_IN
            .iter()
            .find(|it| design == it.name && !design.is_file())
        {
            Some(built_in) => Project::built_in_for_syncsim(built_in).with_program(program),
            None if self.no_gui => {
                files.view.top.inspect(design, &Progress::default())?.without_errors()?.with_program(program)
            }
            None => files.view.read(design, program, &Progress::default()),
        };
        let usage = |message: &str| Err(Failure::Usage(format!("error: {message}")));
        // SyncSim takes the design and the program in any order.
        let mut program = files.program.files();
        program.paths.splice(..0, files.design.clone());
        let design = program.paths.iter().position(|path| has_extension(path, &["xml"]));
        let opened = match (self.processor(), design) {
            (Some(_), Some(_)) => {
                return usage("give either a design file or a flag such as --mips, not both");
            }
            (Some((name, _)), None) => match BUILT_IN.iter().find(|built_in| built_in.name == name) {
                Some(built_in) => Project::built_in_for_syncsim(built_in).with_program(program),
                None => Err(format!(
                    "error: `{name}` is not built into this release; give SyncSim's design file instead"
                )),
            },
            (None, _) if !program.paths.is_empty() => {
                open(&program.paths.remove(design.unwrap_or(0)), program)
            }
            (None, _) if self.no_gui => return usage("--no-gui needs a design file, or --mips"),
            (None, _) => Project::built_in_for_syncsim(&BUILT_IN[0]).with_program(program),
        };
        opened.map_err(Failure::Input)
    }

    fn warn_of_unused(&self, view: &window::View, project: &Project) {
        let of_registers = [("--output-reg", self.output_reg), ("-wreg", !self.wreg.is_empty())];
        let of_memory = [("--output-mem", self.output_mem), ("-wmem", !self.wmem.is_empty())];
        let of_console = [("--output-ow", self.output_ow)];
        if project.file().is_none() {
            warn_unused("the design is built in", &[view.top.given()]);
        }
        if !self.no_gui {
            let all = [&[("-c", self.cycles.is_some())][..], &of_registers, &of_memory, &of_console].concat();
            return warn_unused("--no-gui is not given", &all);
        }
        warn_unused("no window opens", &[view.frame.given(), view.given()].concat());
        if project.circuit.first_with_role(Role::RegisterFile).is_none() {
            warn_unused("the design has no register file", &of_registers);
        }
        if !project.circuit.has_memory() {
            warn_unused("the design has no memory", &of_memory);
        }
        if !project.circuit.has_console() {
            warn_unused("the design has no console", &of_console);
        }
    }

    /// Whether a watched place was written on the way into this cycle.
    fn sets_off(&self, dump: Dump, simulator: &Simulator) -> bool {
        match dump {
            Dump::Registers => {
                (simulator.register_file().and_then(|file| simulator.register_just_written(file)))
                    .is_some_and(|register| self.wreg.contains(&register))
            }
            Dump::Memory => simulator.memory().last_store.is_some_and(|(cycle, address)| {
                cycle == simulator.cycle() && self.wmem.iter().any(|watched| watched / 4 == address / 4)
            }),
        }
    }
}

pub fn run(arguments: &Arguments, files: &window::Arguments) -> Outcome {
    let project = arguments.open(files)?;
    arguments.warn_of_unused(&files.view, &project);
    if !arguments.no_gui {
        files.view.check_outputs()?;
        super::program::announce(&project);
        return window::open(
            project,
            &files.view,
            arguments.processor().is_none_or(|(_, shows_control)| shows_control),
        );
    }
    // SyncSim's own designs have warnings, and its users' scripts expect none.
    super::program::announce_program(&project);
    let mut session = Session::start(&project, &[])?;
    let limit = arguments.cycles.unwrap_or_else(|| {
        say(format_args!("warning: no number of cycles is given with -c, so {USUAL_CYCLES} are run"));
        USUAL_CYCLES
    });
    let dumps = dump_order(&project.circuit);
    let watching = !arguments.wreg.is_empty() || !arguments.wmem.is_empty();
    let mut out = BufWriter::new(io::stdout());
    writeln!(out, "Loading design...\nRunning simulation...\n")?;
    loop {
        if arguments.output_ow {
            let output = session.take_output(|simulator| simulator.console().meant_output());
            write!(out, "{}", output.iter().copied().map(char::from).collect::<String>())?;
        }
        for dump in dumps {
            if arguments.sets_off(dump, &session.simulator) {
                session.progress.clear();
                dump.write(&mut out, &session.simulator, true)?;
                writeln!(out, "Press Enter to continue, Ctrl-C to abort simulation...")?;
                if io::stdin().is_terminal() {
                    out.flush()?;
                    session.read_line();
                }
            }
        }
        out.flush()?;
        session.say_new_warnings();
        if session.simulator.ending() == Some(Ending::AwaitsInput) && session.type_line() {
            continue;
        }
        if session.simulator.cycle() == limit || session.simulator.is_stopped() || session.is_interrupted() {
            break;
        }
        session.advance(limit, watching, Simulator::run);
    }
    session.progress.clear();
    for dump in dumps {
        if if dump == Dump::Registers { arguments.output_reg } else { arguments.output_mem } {
            dump.write(&mut out, &session.simulator, false)?;
        }
    }
    out.flush()?;
    match session.simulator.fault() {
        Some(fault) => Err(Failure::because(fault)),
        None if session.simulator.ending() == Some(Ending::AwaitsInput) => Err(Failure::because(NO_INPUT)),
        None if session.simulator.cycle() < limit && !session.simulator.is_stopped() => {
            say(format_args!("interrupted in cycle {}", session.simulator.cycle()));
            Err(Failure::Interrupted)
        }
        None => Ok(writeln!(io::stdout(), "\nDone!")?),
    }
}

/// SyncSim dumps in the order in which it evaluates: the registers first if the memory waits for them.
fn dump_order(circuit: &Circuit) -> [Dump; 2] {
    let mut follows_registers = vec![false; circuit.id_count()];
    for &id in circuit.order() {
        let node = &circuit[id];
        let mut drivers = node
            .drivers
            .iter()
            .zip(&node.part.inputs)
            .filter(|(_, port)| !port.clocked)
            .filter_map(|(driver, _)| *driver);
        follows_registers[id.index()] = node.part.role == Role::RegisterFile
            || drivers.any(|driver| follows_registers[circuit.producer(driver).component.index()]);
    }
    match circuit.first_with_role(Role::DataMemory) {
        Some(memory) if !follows_registers[memory.index()] => [Dump::Memory, Dump::Registers],
        _ => [Dump::Registers, Dump::Memory],
    }
}
