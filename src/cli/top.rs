//! `--top`, for every command that opens a design.

use std::path::Path;

use super::Failure;
use crate::progress::Progress;
use crate::project::Project;

#[derive(clap::Args, Clone)]
pub struct Top {
    /// The module or entity to open, if the design is Verilog, VHDL or Yosys's JSON
    #[arg(long, value_name = "NAME")]
    top: Option<String>,
}

impl Top {
    pub const fn given(&self) -> (&'static str, bool) {
        ("--top", self.top.is_some())
    }

    /// Whatever its problems. An error is ready to print.
    pub fn inspect(&self, design: &Path, progress: &Progress) -> Result<Project, String> {
        Project::inspect_top(design, self.top.as_deref(), progress)
    }

    /// With no errors, and no program.
    pub(super) fn open(&self, design: &Path) -> Result<Project, Failure> {
        self.inspect(design, &Progress::default()).and_then(Project::without_errors).map_err(Failure::Input)
    }
}
