//! Checks a command's outputs once it has read its inputs, so that it fails before any long work.

use std::path::Path;

use super::{Failure, Outcome};
use crate::circuit::is_hdl;
use crate::design::Design;
use crate::files::{self, Input, Replace, WriteError};
use crate::netlist;

/// A design may be saved over the one that it was made from.
const IN_PLACE: Replace = Replace::Only(Input::Design);

impl From<WriteError> for Failure {
    fn from(error: WriteError) -> Self {
        match error {
            WriteError::IsInput { .. } => Self::Usage(format!("error: {error}")),
            WriteError::Failed { cause, .. } if cause.kind() == std::io::ErrorKind::BrokenPipe => {
                Self::ClosedPipe
            }
            WriteError::Failed { .. } => Self::because(error),
        }
    }
}

/// The outputs that have been checked, each with its flag.
#[derive(Default)]
pub struct Outputs<'a>(Vec<(&'a str, &'a Path)>);

impl<'a> Outputs<'a> {
    pub fn check(self, flag: &'a str, path: Option<&'a Path>) -> Result<Self, Failure> {
        self.check_replacing(flag, path, Replace::NoInput)
    }

    /// For `--output`, where that is a design.
    pub fn check_design(self, path: Option<&'a Path>) -> Result<Self, Failure> {
        match path.filter(|path| netlist::Format::of(path).is_some() || is_hdl(path)) {
            Some(path) => Err(Failure::Usage(format!(
                "error: a design is saved as XML, but {} is the name of a netlist; end it in .xml",
                path.display()
            ))),
            None => self.check_replacing("--output", path, IN_PLACE),
        }
    }

    pub fn check_replacing(
        mut self,
        flag: &'a str,
        path: Option<&'a Path>,
        replace: Replace,
    ) -> Result<Self, Failure> {
        let Some(path) = path else { return Ok(self) };
        let refuse = |victim: &dyn std::fmt::Display| {
            Failure::Usage(format!(
                "error: {flag} would overwrite {victim}, {}; name another file",
                path.display()
            ))
        };
        if let Some((other, _)) = self.0.iter().find(|(_, other)| files::is_same_file(other, path)) {
            return Err(refuse(&format_args!("the output of {other}")));
        }
        files::check_output(path, replace).map_err(|error| match error {
            WriteError::IsInput { input, .. } => refuse(&input),
            other => other.into(),
        })?;
        self.0.push((flag, path));
        Ok(self)
    }
}

pub fn write(path: &Path, bytes: &[u8]) -> Outcome {
    Ok(files::write(path, bytes, Replace::NoInput)?)
}

pub fn write_design(path: &Path, design: &Design) -> Outcome {
    Ok(files::write(path, &design.to_bytes_at(path), IN_PLACE)?)
}
