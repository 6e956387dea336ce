//! Which program a design is opened with.

use std::path::PathBuf;
use std::sync::Arc;

use super::Sources;
use crate::diagnostic::Source;
use crate::mips::Program;
use crate::mips::assembler::Assembly;
use crate::project::{ProgramFiles, Project};

pub enum Choice {
    /// The one that the design names, or for a built-in the demo.
    Usual,
    Files(ProgramFiles),
    Text(Arc<Source>),
    /// The one that is open, as it last assembled.
    Kept(ProgramFiles, Option<(Arc<Program>, Option<Arc<Assembly>>)>),
}

impl Sources {
    /// For a design that is opened by itself.
    pub fn choice(&self) -> Choice {
        if self.is_default && !self.is_unsaved() {
            return Choice::Usual;
        }
        Choice::Kept(self.program_files(), self.running.clone())
    }

    /// Files that are opened again keep the dialect that was set for them.
    pub fn choice_of(&self, paths: Vec<PathBuf>) -> Choice {
        Choice::Files(ProgramFiles { dialect: self.dialect.filter(|_| paths == self.paths()), paths })
    }

    pub(super) fn program_files(&self) -> ProgramFiles {
        ProgramFiles { paths: self.paths(), dialect: self.dialect }
    }
}

impl Choice {
    /// Errors in sources are no reason to refuse them, as the Code panel is the place to mend them.
    pub fn load_into(self, mut project: Project) -> Result<Project, String> {
        let has_memory = project.circuit.has_memory();
        match self {
            Self::Usual => return project.with_program(None),
            Self::Files(files) => match project.load_program(files) {
                Err(errors) if !has_memory || project.assembly.is_none() => return Err(errors),
                _ => {}
            },
            Self::Text(source) if !has_memory => {
                let design = project.design.source().name();
                return Err(format!("error: {design} has no memory, so it cannot run {}", source.name()));
            }
            Self::Text(source) => {
                project.program_files = ProgramFiles::default();
                project.load_assembly(Arc::new(project.assemble(vec![source], &[], None))).ok();
            }
            Self::Kept(files, Some((_, Some(old)))) if has_memory => {
                let (given, included) = old.sources.split_at(old.given);
                project
                    .load_assembly(Arc::new(project.assemble(given.to_vec(), included, files.dialect)))
                    .ok();
                project.program_files = files;
            }
            Self::Kept(files, Some((program, None))) if has_memory => {
                // It is read again for the warnings that this design has for it, but its file may be gone.
                if project.load_program(files).is_err() {
                    (project.program, project.assembly) = (Some(program), None);
                }
            }
            Self::Kept(..) => {}
        }
        Ok(project)
    }
}
