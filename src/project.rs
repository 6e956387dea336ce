//! A design with its circuit and its program, opened from files or from those built in.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::circuit::Circuit;
use crate::design::Design;
use crate::diagnostic::{Diagnostic, Source, nearest};
use crate::mips::Program;
use crate::parts::Role;
use crate::progress::Progress;
use crate::sim::Simulator;
use crate::wiring::check_nets;

pub struct BuiltIn {
    pub name: &'static str,
    text: &'static str,
}

pub const BUILT_IN: &[BuiltIn] = &[
    BuiltIn { name: "mips", text: include_str!("../designs/mips.xml") },
    BuiltIn { name: "counter", text: include_str!("../designs/counter.xml") },
];
/// What opens when no design is named.
pub const DEFAULT_DESIGN: &str = BUILT_IN[0].name;
/// The name of a new design.
pub const UNTITLED: &str = "untitled";
const EMPTY: &str = r#"<?xml version="1.0" encoding="UTF-8" ?>
<design>
	<?latchwork format="1"?>
	<simulator class="syncsim.simulators.softsim.SoftSim" />
	<router>
		<property wireCrossoverType="1" />
		<property wireCrossoverPenalty="100" />
		<property wireTurnPenalty="350" />
		<property wireMinDistance="8" />
		<property defaultComponentHalo="10" />
	</router>
</design>
"#;
pub const DEMO_NAME: &str = "demo";
/// What a built-in processor runs when no program is named.
const DEMO: &str = include_str!("../designs/demo.objdump");

#[derive(Clone)]
pub struct Project {
    pub design: Design,
    pub circuit: Circuit,
    /// A built-in design has none.
    pub path: Option<PathBuf>,
    pub program: Option<Arc<Program>>,
    /// All of the design's errors and warnings, in the order of the file.
    pub problems: Vec<Diagnostic>,
    /// The program's warnings, ready to print.
    pub program_warnings: Vec<String>,
    found: Findings,
}

/// The problems by where they were found, as an edit has only some of them looked for again.
#[derive(Clone, Default)]
struct Findings {
    in_text: Vec<Diagnostic>,
    in_circuit: Vec<Diagnostic>,
    /// `None` if the stored wires are yet to be checked against the circuit.
    in_wires: Option<Vec<Diagnostic>>,
}

impl Project {
    /// Opens a design that has no errors, with its program. An error is ready to print.
    pub fn open(design: &Path, program: Option<&Path>) -> Result<Self, String> {
        Self::open_watched(design, program, &Progress::default())
    }

    pub fn open_watched(design: &Path, program: Option<&Path>, progress: &Progress) -> Result<Self, String> {
        Self::inspect_watched(design, progress)?.without_errors()?.with_program(program)
    }

    /// Opens a design that may be half wired.
    pub fn open_to_edit(design: &Path, program: Option<&Path>, progress: &Progress) -> Result<Self, String> {
        Self::inspect_watched(design, progress)?.readable()?.with_program(program)
    }

    /// A design with no parts, for a file that is yet to be written.
    pub fn empty(path: Option<PathBuf>) -> Self {
        let name = path.as_ref().map_or(UNTITLED.to_owned(), |path| path.display().to_string());
        Self::from_source(Source::from_text(name, EMPTY), path)
    }

    /// Loads `program`, or else the one that the design names if that is there, or for a built-in the demo.
    pub fn with_program(mut self, program: Option<&Path>) -> Result<Self, String> {
        match program.map(Path::to_owned).or_else(|| self.named_program().filter(|path| path.exists())) {
            Some(path) => self.load_program(&path)?,
            None if self.path.is_none() && self.lacks_program() => {
                self.read_program(&Source::from_text(DEMO_NAME, DEMO))?
            }
            None => {}
        }
        Ok(self)
    }

    pub fn built_in(design: &BuiltIn) -> Self {
        Self::from_source(Source::from_text(design.name, design.text), None)
    }

    /// Opens a file, or the built-in design of that name, whatever its problems, and loads no program.
    pub fn inspect(design: &Path) -> Result<Self, String> {
        Self::inspect_watched(design, &Progress::default())
    }

    pub fn inspect_watched(design: &Path, progress: &Progress) -> Result<Self, String> {
        let built_in = BUILT_IN.iter().find(|built_in| design.as_os_str() == built_in.name);
        if let Some(built_in) = built_in.filter(|_| !design.is_file()) {
            return Ok(Self::built_in(built_in));
        }
        let source = Source::read(design).map_err(|reason| {
            let names = BUILT_IN.iter().map(|built_in| built_in.name);
            match nearest(&design.to_string_lossy(), names.clone()) {
                Some(name) => format!("error: {reason}; did you mean the built-in design `{name}`?"),
                None if design.extension().is_none() => {
                    format!(
                        "error: {reason}; the built-in designs are {}",
                        names.collect::<Vec<_>>().join(", ")
                    )
                }
                None => format!("error: {reason}"),
            }
        })?;
        Ok(Self::from_source_watched(source, Some(design.to_owned()), progress))
    }

    pub fn from_source(source: Source, path: Option<PathBuf>) -> Self {
        Self::from_source_watched(source, path, &Progress::default())
    }

    fn from_source_watched(source: Source, path: Option<PathBuf>, progress: &Progress) -> Self {
        let (design, problems) = Design::parse_watched(source, progress);
        Self { path, ..Self::from_design(design, problems, progress) }
    }

    /// `in_text` are the problems that reading it found.
    pub fn from_design(design: Design, in_text: Vec<Diagnostic>, progress: &Progress) -> Self {
        let (circuit, in_circuit) = Circuit::resolve_watched(&design, progress);
        let (problems, program_warnings) = Default::default();
        let found = Findings { in_text, in_circuit, in_wires: None };
        let mut project =
            Self { design, circuit, path: None, program: None, problems, program_warnings, found };
        project.list_problems();
        project
    }

    /// Follows an edit of the design, and returns the circuit from before it.
    pub fn resolve_again(&mut self) -> Circuit {
        let circuit;
        (circuit, self.found.in_circuit) = Circuit::resolve(&self.design);
        self.found.in_wires = None;
        std::mem::replace(&mut self.circuit, circuit)
    }

    /// Brings [`Self::problems`] up to date. Sound wires stay sound while the circuit does.
    pub fn list_problems(&mut self) {
        let Findings { in_text, in_circuit, in_wires } = &mut self.found;
        if in_wires.as_ref().is_none_or(|problems| !problems.is_empty()) {
            check_nets(&self.design, &self.circuit, in_wires.insert(Vec::new()));
        }
        self.problems =
            in_text.iter().chain(&*in_circuit).chain(in_wires.iter().flatten()).cloned().collect();
        self.problems.sort_by_key(|problem| problem.span);
    }

    /// Keeps the path and the program, and returns the circuit from before.
    pub fn take_design_of(&mut self, other: Self) -> Circuit {
        (self.design, self.problems, self.found) = (other.design, other.problems, other.found);
        std::mem::replace(&mut self.circuit, other.circuit)
    }

    pub fn has_errors(&self) -> bool {
        self.problems.iter().any(Diagnostic::is_error)
    }

    /// Whether the model holds all that the text says, whatever is wrong with the circuit.
    pub fn is_readable(&self) -> bool {
        !self.found.in_text.iter().any(Diagnostic::is_error)
    }

    /// The project, or else the errors that kept some of its text from being read, ready to print.
    pub fn readable(mut self) -> Result<Self, String> {
        if self.is_readable() {
            return Ok(self);
        }
        self.problems = std::mem::take(&mut self.found.in_text);
        self.problems.sort_by_key(|problem| problem.span);
        self.without_errors()
    }

    /// The project, or else all of its errors, ready to print.
    pub fn without_errors(self) -> Result<Self, String> {
        let errors = self.problems.iter().filter(|problem| problem.is_error());
        let errors: Vec<String> = errors.map(|error| error.render(self.design.source())).collect();
        if errors.is_empty() { Ok(self) } else { Err(errors.join("\n\n")) }
    }

    pub fn load_program(&mut self, path: &Path) -> Result<(), String> {
        let bytes = Source::read_bytes(path).map_err(|reason| format!("error: {reason}"))?;
        let name = path.display().to_string();
        if bytes.starts_with(b"\x7FELF") {
            return Err(format!(
                "error: {name} is an ELF file; make a listing of it with `mips-linux-gnu-objdump -h -z -s -d -t`"
            ));
        }
        self.read_program(&Source::decode(name, bytes).map_err(|reason| format!("error: {reason}"))?)
    }

    fn read_program(&mut self, source: &Source) -> Result<(), String> {
        if !self.circuit.has_memory() {
            let design = self.design.source().name();
            return Err(format!("error: {design} has no memory, so it cannot run {}", source.name()));
        }
        let (program, warnings) = Program::from_listing(source).map_err(|error| error.render(source))?;
        self.program = Some(Arc::new(program));
        self.program_warnings = warnings.iter().map(|warning| warning.render(source)).collect();
        Ok(())
    }

    /// Whether this is a processor with nothing to run.
    pub fn lacks_program(&self) -> bool {
        self.program.is_none() && self.circuit.first_with_role(Role::InstructionMemory).is_some()
    }

    /// The file that a memory's `filename` names, beside the design.
    pub fn named_program(&self) -> Option<PathBuf> {
        let name = self.circuit.nodes().find_map(|(_, node)| node.part.memory.as_ref()?.filename.as_ref())?;
        Some(self.path.as_ref()?.parent()?.join(name))
    }

    pub fn simulator(&self) -> Simulator {
        Simulator::new(&self.circuit, self.program.clone(), &[])
    }
}

/// Writes a file so that a failure or a kill leaves any old one whole.
pub fn write_file(path: &Path, bytes: &[u8]) -> Result<(), String> {
    replace_file(path, bytes).map_err(|error| format!("cannot write {}: {error}", path.display()))
}

fn replace_file(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        // A device or a pipe cannot be replaced.
        return fs::write(path, bytes);
    }
    // Through a link, so that the link stays.
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let create = |path: &Path| fs::File::create_new(path);
    let mut file =
        tempfile::Builder::new().prefix(".latchwork").make_in(path.parent().unwrap_or(&path), create)?;
    file.write_all(bytes)?;
    if let Some(old) = old {
        file.as_file().set_permissions(old.permissions())?;
    }
    file.as_file().sync_all()?;
    file.persist(&path)?;
    Ok(())
}
