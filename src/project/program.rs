//! Puts a program into a project: from files, from an example, or from texts in memory.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{DEMO_NAME, EXAMPLES, Example, Project};
use crate::diagnostic::{Source, suggest};
use crate::files::{self, Input};
use crate::mips::assembler::{Assembly, Dialect};
use crate::mips::{Loaded, Loader, Program, Target};
use crate::parts::Role;

/// A listing, an ELF file, an example's name, or sources. It is empty if no program is named.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ProgramFiles {
    pub paths: Vec<PathBuf>,
    /// Without it, the sources decide.
    pub dialect: Option<Dialect>,
}

impl From<&Path> for ProgramFiles {
    fn from(path: &Path) -> Self {
        Some(path).into()
    }
}

impl From<Option<&Path>> for ProgramFiles {
    fn from(path: Option<&Path>) -> Self {
        Self { paths: path.map(Path::to_owned).into_iter().collect(), dialect: None }
    }
}

impl Project {
    pub fn target(&self) -> Target {
        self.circuit.target()
    }

    /// Loads `files`, or else the program that the design names if that is there, or for a built-in the demo.
    pub fn with_program(mut self, files: impl Into<ProgramFiles>) -> Result<Self, String> {
        let mut files = files.into();
        if files.paths.is_empty() {
            let demo = (self.path.is_none() && self.lacks_program()).then(|| DEMO_NAME.into());
            files.paths.extend(self.named_program().filter(|path| path.exists()).or(demo));
        }
        if files.paths.is_empty() {
            self.program_files = files;
        } else {
            self.load_program(files)?;
        }
        Ok(self)
    }

    /// After errors in sources there is no program, but [`Self::assembly`] holds them, to be mended.
    pub fn load_program(&mut self, files: impl Into<ProgramFiles>) -> Result<(), String> {
        let files = files.into();
        if let (false, [first, ..]) = (self.circuit.has_memory(), &files.paths[..]) {
            let design = self.design.source().name();
            return Err(format!("error: {design} has no memory, so it cannot run {}", first.display()));
        }
        self.load_program_for(self.target(), files).map(drop)
    }

    /// The same for a processor other than this design.
    pub fn load_program_for(&mut self, target: Target, files: ProgramFiles) -> Result<Arc<Program>, String> {
        let loaded = files.load(target);
        self.program_files = files;
        self.install(loaded)
    }

    /// Assembles texts for this design, and changes nothing. There is at least one of `sources`.
    /// `edited` stand in for the included files of the same names.
    pub fn assemble(
        &self,
        sources: Vec<Arc<Source>>,
        edited: &[Arc<Source>],
        dialect: Option<Dialect>,
    ) -> Assembly {
        Loader { edited, ..Loader::from_disk(self.target(), dialect) }.assemble(sources)
    }

    /// Makes the result of [`Self::assemble`] the program, as [`Self::load_program`] would.
    pub fn load_assembly(&mut self, assembly: Arc<Assembly>) -> Result<(), String> {
        self.install(assembly.into()).map(drop)
    }

    fn install(&mut self, Loaded { program, warnings, assembly }: Loaded) -> Result<Arc<Program>, String> {
        (self.program, self.program_warnings, self.assembly) = (program.clone().ok(), warnings, assembly);
        program
    }

    /// Keeps the design.
    pub fn take_program_of(&mut self, other: Self) {
        (self.program, self.program_files) = (other.program, other.program_files);
        (self.assembly, self.program_warnings) = (other.assembly, other.program_warnings);
    }

    /// Whether this is a processor with nothing to run.
    pub fn lacks_program(&self) -> bool {
        self.program.is_none() && self.circuit.first_with_role(Role::InstructionMemory).is_some()
    }

    /// The file that a memory's `filename` names, beside the design.
    pub fn named_program(&self) -> Option<PathBuf> {
        self.named_programs().next()
    }

    fn named_programs(&self) -> impl Iterator<Item = PathBuf> {
        let names =
            self.circuit.all_nodes().filter_map(|(_, node)| node.part.memory.as_ref()?.filename.as_ref());
        // A design that was saved on Windows opens everywhere.
        let folder = Path::new(self.design.source().name()).parent().filter(|_| self.path.is_some());
        names.filter_map(move |name| Some(folder?.join(name.replace('\\', "/"))))
    }

    /// They belong to the design, even for a command that loads no program or another one.
    pub(super) fn protect_named_programs(&self) {
        self.named_programs().for_each(|path| files::protect(&path, Input::NamedProgram));
    }
}

impl ProgramFiles {
    fn load(&self, target: Target) -> Loaded {
        let loader = Loader::from_disk(target, self.dialect);
        if let Some(example) = Example::meant_by(&self.paths) {
            return Arc::new(loader.assemble(vec![Arc::new(example.source())])).into();
        }
        let mut loaded = loader.load(&self.paths);
        if let (Err(error), [path]) = (&mut loaded.program, &self.paths[..])
            && let Some(name) =
                path.to_str().filter(|name| !name.contains(['.', '/', '\\']) && !path.exists())
        {
            *error +=
                &format!("\nhint: for an example, {}", suggest(name, EXAMPLES.iter().map(|each| each.name)));
        }
        loaded
    }
}
