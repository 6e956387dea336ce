//! The command line.

mod asm;
mod channel;
mod check;
mod compare;
mod convert;
mod desktop;
mod dump;
mod examples;
mod export;
mod grade;
mod layout;
mod maze;
mod outputs;
mod program;
mod progress;
mod route;
mod run;
mod session;
mod state;
mod syncsim;
mod top;
mod trace;
mod vectors;
mod verdict;
mod window;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

pub use self::vectors::read_vectors;

/// Shows how a processor works.
///
/// With no command, opens DESIGN in a window. DESIGN is a design, a netlist, Verilog or VHDL,
/// or the built-in `mips`, `mips-pipe`, `mips-ext`, `mips-stall` or `counter`.
/// PROGRAM is assembly in one file or several, an ELF file, an objdump listing, or the name of an example.
#[derive(Parser)]
#[command(name = "latchwork", version, args_conflicts_with_subcommands = true)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    window: window::Arguments,
    #[command(flatten)]
    syncsim: syncsim::Arguments,
}

#[derive(Subcommand)]
enum Command {
    /// Runs a design with no display
    Run(run::Arguments),
    /// Assembles and links sources into an ELF file or a listing
    Asm(asm::Arguments),
    /// Runs a class's submissions against one set of cases
    Grade(grade::Arguments),
    /// Reports every error and warning in a design
    Check(check::Arguments),
    /// Places and routes a netlist, or a design's unplaced parts
    Layout(layout::Arguments),
    /// Routes a design's wires afresh
    Route(route::Arguments),
    /// Says whether two netlists or designs do the same, and shades their parts by likeness
    Compare(compare::Arguments),
    /// Routes nets on a grid, and shows the search at work
    Maze(maze::Arguments),
    /// Assigns tracks to the nets between two rows of pins
    Channel(channel::Arguments),
    /// Saves a design or a routed grid as SVG or PNG, with no display
    Export(export::Arguments),
    /// Replaces an old design's bus components by routed wires
    Convert(route::Arguments),
    /// Describes every class of part and of graphic
    Parts,
    /// Prints the script that lets a shell complete these commands
    Completions { shell: clap_complete::Shell },
    /// Puts Latchwork and its icon into the desktop's menu
    Desktop(desktop::Arguments),
}

fn complete(shell: clap_complete::Shell) -> Outcome {
    // The generator panics if it cannot write.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "latchwork", &mut script);
    Ok(io::stdout().write_all(&script)?)
}

/// Why a command did not succeed.
enum Failure {
    /// The input or the result is at fault. The text is ready to print, or empty if all has been said.
    Input(String),
    /// The arguments are at fault. The text is ready to print.
    Usage(String),
    /// Whoever read standard output has gone.
    ClosedPipe,
    /// Ctrl-C ended a run, and the state so far has been given.
    Interrupted,
}

impl Failure {
    fn because(reason: impl std::fmt::Display) -> Self {
        Self::Input(format!("error: {reason}"))
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::because(format_args!("cannot write to standard output: {error}")),
        }
    }
}

type Outcome = Result<(), Failure>;

/// Prints a line on standard error. If that is closed, there is nobody left to tell.
fn say(message: impl std::fmt::Display) {
    let _ = writeln!(io::stderr().lock(), "{message}");
}

/// Names the arguments that were given and do nothing. Each comes with whether it is one of those.
fn warn_unused(reason: &str, arguments: &[(&str, bool)]) {
    let unused: Vec<&str> =
        arguments.iter().filter(|(_, is_unused)| *is_unused).map(|(name, _)| *name).collect();
    match unused[..] {
        [] => {}
        [only] => say(format_args!("warning: {only} is ignored, as {reason}")),
        [ref others @ .., last] => {
            say(format_args!("warning: {} and {last} are ignored, as {reason}", others.join(", ")))
        }
    }
}

/// Runs the `latchwork` command with this process's arguments.
///
/// The exit status is 0 for success, 1 when the input or the result is at fault, 2 for wrong usage,
/// and 130 after Ctrl-C.
pub fn main() -> ExitCode {
    let words = std::env::args_os().map(syncsim::respell);
    let matches = examples::with_examples(Arguments::command()).get_matches_from(words);
    let arguments = Arguments::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    crate::files::handle_interrupts();
    let outcome = match arguments.command {
        Some(Command::Run(arguments)) => run::run(&arguments),
        Some(Command::Asm(arguments)) => asm::run(&arguments),
        Some(Command::Grade(arguments)) => grade::run(&arguments),
        Some(Command::Check(arguments)) => check::run(&arguments),
        Some(Command::Layout(arguments)) => layout::run(&arguments),
        Some(Command::Route(arguments)) => route::run(&arguments),
        Some(Command::Compare(arguments)) => compare::run(&arguments),
        Some(Command::Maze(arguments)) => maze::run(&arguments),
        Some(Command::Channel(arguments)) => channel::run(&arguments),
        Some(Command::Export(arguments)) => export::run(&arguments),
        Some(Command::Convert(arguments)) => convert::run(&arguments),
        Some(Command::Parts) => write!(io::stdout(), "{}", crate::parts::manual()).map_err(Failure::from),
        Some(Command::Completions { shell }) => complete(shell),
        Some(Command::Desktop(arguments)) => desktop::run(&arguments),
        None if arguments.syncsim.is_used() => syncsim::run(&arguments.syncsim, &arguments.window),
        None => window::run(&arguments.window),
    };
    match outcome {
        Ok(()) | Err(Failure::ClosedPipe) => ExitCode::SUCCESS,
        Err(Failure::Input(message)) => {
            if !message.is_empty() {
                say(message);
            }
            ExitCode::FAILURE
        }
        Err(Failure::Interrupted) => ExitCode::from(130),
        Err(Failure::Usage(message)) => {
            say(format_args!("{message}\n\nFor more information, try '--help'."));
            ExitCode::from(2)
        }
    }
}
