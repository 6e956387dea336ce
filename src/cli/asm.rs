//! `latchwork asm`: assembles and links sources into an ELF file or a listing.

use std::path::PathBuf;

use super::outputs::Outputs;
use super::{Failure, Outcome, program};
use crate::files::{self, Input, Replace, has_extension};
use crate::mips::{LINKED_EXTENSIONS, Target, elf};
use crate::project::Project;

#[derive(clap::Args)]
#[command(mut_arg("program", |program| program.required(true).help("Assembly in one file or several, or the name of an example")))]
pub struct Arguments {
    #[command(flatten)]
    program: program::Arguments,
    /// Where to save it: a listing if it ends in .objdump or .lst, and else an ELF file
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// Fills only the delay slots that this design has. Without it, both kinds are filled
    #[arg(long, value_name = "DESIGN")]
    design: Option<PathBuf>,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let is_listing = has_extension(&arguments.output, &LINKED_EXTENSIONS[1..]);
    let design = arguments.design.as_deref().map(|design| Project::inspect(design)?.without_errors());
    let design = design.transpose().map_err(Failure::Input)?;
    let any = Target {
        has_branch_slot: true,
        has_load_slot: true,
        starts_at_entry: true,
        has_services: true,
        can_end: true,
        takes_traps: false,
    };
    let mut target = design.as_ref().map_or(any, Project::target);
    if is_listing {
        // A listing has no place for an entry or for start values.
        target = Target { starts_at_entry: false, has_services: false, can_end: false, ..target };
    }
    let mut project = design.unwrap_or_else(|| Project::empty(None));
    let program = project.load_program_for(target, arguments.program.files()).map_err(Failure::Input)?;
    // A design's program may be built anew, unless it is a source.
    let is_elf = || {
        arguments.output.is_file()
            && files::read_unprotected(&arguments.output).is_ok_and(|old| old.starts_with(elf::MAGIC))
    };
    let replace = if is_listing || is_elf() { Replace::Only(Input::NamedProgram) } else { Replace::NoInput };
    Outputs::default().check_replacing("--output", Some(&arguments.output), replace)?;
    program::announce(&project);
    if is_listing {
        return Ok(files::write(&arguments.output, program.to_listing().as_bytes(), replace)?);
    }
    if project.assembly.is_none() {
        return Err(Failure::because(format_args!("{} is linked already; give its source", program.name)));
    }
    files::write(&arguments.output, &elf::write(&program, target), replace)?;
    allow_to_run(&arguments.output);
    Ok(())
}

/// An emulator refuses a file that may not be run. Not every file system can say so, and the file is whole without.
#[cfg(unix)]
fn allow_to_run(path: &std::path::Path) {
    use std::os::unix::fs::PermissionsExt;
    if let Some(mode) =
        path.metadata().ok().filter(|file| file.is_file()).map(|file| file.permissions().mode())
    {
        let _ = std::fs::set_permissions(path, PermissionsExt::from_mode(mode | (mode & 0o444) >> 2));
    }
}

#[cfg(not(unix))]
fn allow_to_run(_path: &std::path::Path) {}
