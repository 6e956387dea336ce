//! `latchwork run`: runs a design with no display.

use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use super::outputs::Outputs;
use super::session::{NO_INPUT, Session};
use super::state::{State, Stop, Watched};
use super::trace::Recorder;
use super::vectors::{self, Stimulus};
use super::{Failure, Outcome, program, say, warn_unused};
use crate::circuit::Circuit;
use crate::design::ComponentId;
use crate::diagnostic::Source;
use crate::files::{self, Input};
use crate::logic::Ending;
use crate::parts::Role;
use crate::sim::{HaltDetector, Reached, Simulator, Watch};

/// Without `-c`: for a program or a condition, for the same while each cycle is written out, and otherwise.
const USUAL_LIMITS: [u64; 3] = [1_000_000_000, 100_000, 100];

#[derive(clap::Args)]
pub struct Arguments {
    /// A design file, a netlist or a built-in name
    design: PathBuf,
    #[command(flatten)]
    program: program::Arguments,
    #[command(flatten)]
    top: super::top::Top,
    /// The number of cycles to run. Without it, a program runs until it halts
    #[arg(short, long, value_name = "N")]
    cycles: Option<u64>,
    /// Stops in the first cycle in which this holds, such as '$t0 == 5'
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    until: Option<String>,
    /// After the run, goes back to the last cycle in which this held, such as 'changed(mem[0x1000])'
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    back_until: Option<String>,
    /// Reports this value whenever it changes. May be repeated
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    watch: Vec<String>,
    /// Types this file at the console; - is standard input
    #[arg(long, value_name = "FILE")]
    input: Option<PathBuf>,
    /// Gives an input this value from cycle 0 on. May be repeated
    #[arg(long, value_name = "NAME=VALUE")]
    set: Vec<String>,
    /// Takes a line of input values for each cycle, and prints a line of outputs for each; - is standard input
    #[arg(long, value_name = "FILE")]
    vectors: Option<PathBuf>,
    /// Writes every output port in every cycle as CSV
    #[arg(long, value_name = "OUT.csv")]
    trace: Option<PathBuf>,
    /// Writes the same as a waveform
    #[arg(long, value_name = "OUT.vcd")]
    vcd: Option<PathBuf>,
    /// Prints the final state and why the run stopped, with the console output in it
    #[arg(long)]
    json: bool,
}

struct Run<'a> {
    circuit: &'a Circuit,
    /// The outputs, if they are to be given for each cycle.
    lamps: Option<Vec<ComponentId>>,
    /// Those lines, if they are kept for JSON.
    responses: Vec<String>,
    session: Session,
    until: Option<Watch>,
    watched: Vec<Watched>,
    recorders: Vec<Recorder>,
    /// Whether a system call that awaits input gets it from standard input.
    is_interactive: bool,
    json: bool,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let project = arguments
        .top
        .open(&arguments.design)?
        .with_program(arguments.program.files())
        .map_err(Failure::Input)?;
    let keys = arguments.input.as_deref().map(read_keys).transpose()?.unwrap_or_default();
    let stimulus = Stimulus::read(&project.circuit, &arguments.set, arguments.vectors.as_deref())?;
    Outputs::default()
        .check("--trace", arguments.trace.as_deref())?
        .check("--vcd", arguments.vcd.as_deref())?;
    if !project.circuit.has_console() {
        warn_unused("the design has no console", &[("--input", arguments.input.is_some())]);
    }
    program::announce(&project);
    let mut session = Session::start(&project, &keys)?;
    if !stimulus.changes.is_empty() {
        session.simulator.plan_inputs(&stimulus.changes);
    }
    let compile = |flag: &str, text: &String| {
        let watch = session.simulator.watch(&project.circuit, text);
        watch.map_err(|problem| Failure::Usage(problem.render(&Source::from_text(flag, text))))
    };
    let until = arguments.until.as_ref().map(|text| compile("--until", text)).transpose()?;
    let back_until = arguments.back_until.as_ref().map(|text| compile("--back-until", text)).transpose()?;
    let watched = arguments.watch.iter().map(|text| Ok(Watched::new(text, compile("--watch", text)?)));
    let watched = watched.collect::<Result<_, Failure>>()?;
    let csv = arguments.trace.iter().map(|path| Recorder::csv(path, &project.circuit));
    let vcd = arguments.vcd.iter().map(|path| Recorder::vcd(path, &project.circuit));
    let recorders = csv.chain(vcd).collect::<Result<_, _>>()?;
    // Typing would make the simulator forget the vectors to come.
    let is_interactive = arguments.input.is_none() && arguments.vectors.is_none();
    let (circuit, responses) = (&project.circuit, Vec::new());
    let lamps = arguments.vectors.is_some().then(|| circuit.with_role(Role::Output).collect());
    let mut run = Run {
        circuit,
        lamps,
        responses,
        session,
        until,
        watched,
        recorders,
        is_interactive,
        json: arguments.json,
    };

    let usual =
        if project.program.is_some() || run.until.is_some() { usize::from(run.is_recorded()) } else { 2 };
    let cycles = arguments.cycles.or(stimulus.cycles.checked_sub(1));
    let mut stop = run.forwards(cycles.unwrap_or(USUAL_LIMITS[usual]), cycles.is_none())?;
    let Run { mut session, responses, recorders, mut watched, .. } = run;
    recorders.into_iter().try_for_each(|recorder| recorder.finish(&session.simulator))?;
    let fault = session.simulator.fault().cloned();
    let ends_mid_line = session.simulator.console().output().last().is_some_and(|&last| last != b'\n');
    if let Some(condition) = back_until.filter(|_| stop != Stop::Interrupted) {
        stop = backwards(&mut session, &condition);
        watched.iter_mut().for_each(|each| each.catch_up(&mut session.simulator));
    }
    session.progress.clear();

    let state = State {
        project: &project,
        simulator: &session.simulator,
        stop,
        fault: fault.as_ref(),
        watched: &watched,
    };
    if arguments.json {
        let mut json = state.to_json();
        if arguments.vectors.is_some() {
            json["vectors"] = responses.into();
        }
        writeln!(io::stdout(), "{json:#}")?;
    } else {
        say(format_args!("{}{state}", if ends_mid_line { "\n" } else { "" }));
    }
    match fault {
        Some(fault) => Err(Failure::because(fault)),
        None if stop == Stop::NoInput => Err(Failure::because(NO_INPUT)),
        None if stop == Stop::Interrupted => Err(Failure::Interrupted),
        None => Ok(()),
    }
}

/// `-` is standard input.
pub fn read_input(path: &Path, input: Input) -> Result<Vec<u8>, Failure> {
    if path != Path::new("-") {
        return files::read(path, input).map_err(Failure::because);
    }
    // The shell may have opened a file for it.
    files::protect(Path::new("/dev/stdin"), input);
    let mut bytes = Vec::new();
    let read = io::stdin().take(files::MAX_BYTES).read_to_end(&mut bytes);
    read.map(|_| bytes).map_err(|error| Failure::because(format_args!("cannot read standard input: {error}")))
}

/// The keys are the file's bytes, unless a byte-order mark says that it is encoded text.
fn read_keys(path: &Path) -> Result<Vec<u8>, Failure> {
    let bytes = read_input(path, Input::Console)?;
    if !matches!(bytes[..], [0xEF, 0xBB, 0xBF, ..] | [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]) {
        return Ok(bytes);
    }
    let source = Source::decode(path.display().to_string(), bytes).map_err(Failure::because)?;
    Ok(source.text().into())
}

impl Run<'_> {
    fn is_recorded(&self) -> bool {
        !self.recorders.is_empty() || !self.watched.is_empty() || self.lamps.is_some()
    }

    fn forwards(&mut self, limit: u64, may_halt: bool) -> Result<Stop, Failure> {
        let may_halt = may_halt && !self.until.as_ref().is_some_and(|until| until.reads_cycle);
        let mut detector = HaltDetector::default();
        let holds_at_once =
            self.until.as_ref().is_some_and(|until| self.session.simulator.evaluate(until).is_true());
        let mut reached = holds_at_once.then_some(Reached::Condition);
        loop {
            while self.is_interactive && self.session.simulator.ending() == Some(Ending::AwaitsInput) {
                self.print_output()?;
                self.is_interactive = self.session.type_line();
            }
            self.take_note()?;
            match reached {
                _ if self.session.simulator.fault().is_some() => return Ok(Stop::Fault),
                Some(Reached::Condition) => return Ok(Stop::Until),
                _ if self.session.simulator.ending() == Some(Ending::AwaitsInput) => {
                    return Ok(Stop::NoInput);
                }
                _ if self.session.simulator.is_stopped() => return Ok(Stop::Exited),
                Some(Reached::Halt) => return Ok(Stop::Halted),
                Some(Reached::UnmappedCode) => return Ok(Stop::LeftProgram),
                None if self.session.simulator.cycle() == limit => return Ok(Stop::Cycles),
                None if self.session.is_interrupted() => return Ok(Stop::Interrupted),
                None => {}
            }
            let (until, one_cycle) = (self.until.as_ref(), self.is_recorded());
            reached = self.session.advance(limit, one_cycle, |simulator, cycles| match until {
                _ if may_halt => simulator.run_to_halt(&mut detector, until, cycles),
                Some(until) => simulator.run_until(until, cycles).then_some(Reached::Condition),
                None => {
                    simulator.run(cycles);
                    None
                }
            });
        }
    }

    fn print_output(&mut self) -> Outcome {
        let output = self.session.take_output(|simulator: &Simulator| simulator.console().output());
        if !self.json && !output.is_empty() {
            io::stdout().write_all(output)?;
            io::stdout().flush()?;
        }
        Ok(())
    }

    /// Writes out whatever is new in this cycle.
    fn take_note(&mut self) -> Outcome {
        self.print_output()?;
        let session = &mut self.session;
        match self.lamps.as_ref().map(|lamps| vectors::outputs(self.circuit, lamps, &session.simulator)) {
            Some(line) if self.json => self.responses.push(line),
            Some(line) => {
                session.progress.clear();
                writeln!(io::stdout(), "{line}")?;
            }
            None => {}
        }
        self.recorders.iter_mut().try_for_each(|recorder| recorder.record(&session.simulator))?;
        session.say_new_warnings();
        for watched in &mut self.watched {
            if watched.update(&mut session.simulator) {
                session.progress.clear();
                say(format_args!("cycle {}: {watched}", session.simulator.cycle()));
            }
        }
        Ok(())
    }
}

fn backwards(session: &mut Session, condition: &Watch) -> Stop {
    if session.simulator.holds_now(condition) {
        return Stop::BackUntil;
    }
    while session.simulator.cycle() > 0 {
        if session.is_interrupted() {
            return Stop::Interrupted;
        }
        if session.simulator.run_back_until(condition) {
            return Stop::BackUntil;
        }
        let cycle = session.simulator.cycle();
        session.progress.update(|| format!("back at cycle {cycle}; Ctrl-C stops"));
    }
    Stop::Start
}
