//! The arguments that name a program, and what is said of it once it is loaded.

use std::path::PathBuf;

use super::{say, warn_unused};
use crate::mips::assembler::Dialect;
use crate::project::{Example, ProgramFiles, Project};

#[derive(clap::Args, Clone)]
#[group(id = "programs")]
pub struct Arguments {
    /// Assembly in one file or several, an ELF file, a listing, or the name of an example
    #[arg(value_name = "PROGRAM")]
    program: Vec<PathBuf>,
    /// Reads assembly as gnu, gnu-little or mars, whatever it looks like
    #[arg(long, value_name = "NAME", value_parser = parse_dialect)]
    dialect: Option<Dialect>,
}

impl Arguments {
    pub fn files(&self) -> ProgramFiles {
        ProgramFiles { paths: self.program.clone(), dialect: self.dialect }
    }

    /// Each with whether it is given.
    pub const fn given(&self) -> [(&'static str, bool); 2] {
        [("the program", !self.program.is_empty()), ("--dialect", self.dialect.is_some())]
    }
}

pub fn parse_dialect(text: &str) -> Result<Dialect, String> {
    Dialect::from_key(text)
        .ok_or_else(|| format!("choose from {}", Dialect::ALL.map(Dialect::key).join(", ")))
}

/// Prints the design's warnings, and what there is to say of the program.
pub fn announce(project: &Project) {
    project.warnings().iter().for_each(say);
    announce_program(project);
}

/// Prints its warnings, and the dialect if that was left to us.
pub fn announce_program(project: &Project) {
    let files = &project.program_files;
    if let Some(assembly) = &project.assembly
        && files.dialect.is_none()
        && Example::meant_by(&files.paths).is_none()
    {
        say(format_args!("note: {}", assembly.choice()));
    }
    warn_unused(
        "no source is assembled",
        &[("--dialect", files.dialect.is_some() && project.assembly.is_none())],
    );
    project.program_warnings.iter().for_each(say);
}
