//! A design with its circuit and its program, opened from files or from those built in.

mod built_in;
mod examples;
mod program;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use built_in::EMPTY;
pub use built_in::{BUILT_IN, DEFAULT_DESIGN, UNTITLED};
pub use examples::{DEMO_NAME, EXAMPLES, Example};
pub use program::ProgramFiles;

use crate::circuit::{Circuit, is_hdl};
use crate::design::{Design, MODULE_CLASS, SOURCE};
use crate::diagnostic::{Diagnostic, Source, nearest};
use crate::files::Input;
use crate::mips::Program;
use crate::mips::assembler::Assembly;
use crate::progress::Progress;
use crate::sim::Simulator;
use crate::wiring::check_nets;
use crate::{hdl, netlist};

#[derive(Clone)]
pub struct Project {
    pub design: Design,
    pub circuit: Circuit,
    /// A built-in design has none, and nor has a netlist, so that saving never overwrites it.
    pub path: Option<PathBuf>,
    /// The netlist, Verilog or VHDL that was opened in place of a design.
    pub netlist: Option<PathBuf>,
    /// What the file held, if that is not the design's text: a netlist, or a design before it was laid out.
    pub file_text: Option<Arc<Source>>,
    /// Of the Verilog and VHDL that the design or its modules come from.
    pub synthesis: hdl::Report,
    pub program: Option<Arc<Program>>,
    /// Where the program came from, to load it again.
    pub program_files: ProgramFiles,
    /// The program's sources and their problems, if it has sources.
    pub assembly: Option<Arc<Assembly>>,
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
    pub fn open(design: &Path, program: impl Into<ProgramFiles>) -> Result<Self, String> {
        Self::inspect(design)?.without_errors()?.with_program(program)
    }

    /// A design with no parts, for a file that is yet to be written.
    pub fn empty(path: Option<PathBuf>) -> Self {
        let name = path.as_ref().map_or(UNTITLED.to_owned(), |path| path.display().to_string());
        Self::from_source(Source::from_text(name, EMPTY), path)
    }

    /// Opens a file, or the built-in design of that name, whatever its problems, and loads no program.
    pub fn inspect(design: &Path) -> Result<Self, String> {
        Self::inspect_watched(design, &Progress::default())
    }

    pub fn inspect_watched(design: &Path, progress: &Progress) -> Result<Self, String> {
        Self::inspect_top(design, None, progress)
    }

    /// `top` is the module to take from Verilog or VHDL.
    pub fn inspect_top(design: &Path, top: Option<&str>, progress: &Progress) -> Result<Self, String> {
        if is_hdl(design) {
            let (made, synthesis) = hdl::open(design, top.unwrap_or_default())?;
            let netlist = Some(design.to_owned());
            let mut project = Self { netlist, synthesis, ..Self::from_design(made, Vec::new(), progress) };
            project.list_problems();
            return Ok(project);
        }
        if top.is_some() {
            return Err(format!(
                "error: --top is for Verilog, VHDL and Yosys's JSON, not for {}",
                design.display()
            ));
        }
        let built_in = BUILT_IN.iter().find(|built_in| design.as_os_str() == built_in.name);
        if let Some(built_in) = built_in.filter(|_| !design.is_file()) {
            return Ok(Self::built_in(built_in));
        }
        let input = if netlist::Format::of(design).is_some() { Input::Netlist } else { Input::Design };
        let source = Source::read(design, input).map_err(|reason| {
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
        let mut project = Self::of_file(design, source, progress)?;
        project.synthesise()?;
        project.protect_named_programs();
        Ok(project)
    }

    /// `source` is what the file holds: a netlist or a design, as its name says.
    pub fn of_file(path: &Path, source: Source, progress: &Progress) -> Result<Self, String> {
        let Some(format) = netlist::Format::of(path) else {
            return Ok(Self::from_source_watched(source, Some(path.to_owned()), progress));
        };
        let project = Self::from_netlist(&source, format, progress)?;
        Ok(Self { netlist: Some(path.to_owned()), file_text: Some(Arc::new(source)), ..project })
    }

    /// What [`Self::file`] held when it was read.
    pub fn text_of_file(&self) -> &Arc<Source> {
        self.file_text.as_ref().unwrap_or(self.design.source())
    }

    /// The design's own file, or else the netlist.
    pub fn file(&self) -> Option<&Path> {
        self.path.as_deref().or(self.netlist.as_deref())
    }

    /// Whether Verilog or VHDL was opened in place of a design.
    pub fn is_synthesised_directly(&self) -> bool {
        self.netlist.as_deref().is_some_and(is_hdl)
    }

    /// The module that was asked for in such a file.
    pub fn top(&self) -> Option<&str> {
        let source = self.design.extras(SOURCE).next().filter(|_| self.is_synthesised_directly())?;
        source.attributes.get("top")
    }

    /// The files that its modules, Verilog and VHDL come from, whether they are there or not.
    pub fn linked_files(&self) -> BTreeSet<PathBuf> {
        let definitions = self.circuit.definitions();
        let designs = definitions.iter().map(|definition| &definition.design).chain([&self.design]);
        let named = designs.flat_map(|design| {
            let instances = design.components().filter(|(_, component)| component.class == MODULE_CLASS);
            let files = instances.filter_map(|(_, instance)| instance.properties.get("file").map(str::trim));
            let folder = Path::new(design.source().name()).parent().unwrap_or(Path::new(""));
            files.filter(|file| !file.is_empty()).map(move |file| folder.join(file.replace('\\', "/")))
        });
        named.chain(self.synthesis.files.iter().cloned()).collect()
    }

    /// Whether both have read the same from the files of their modules.
    pub fn has_same_modules(&self, other: &Self) -> bool {
        fn texts(project: &Project) -> BTreeMap<&PathBuf, &str> {
            let definitions = project.circuit.definitions().into_iter();
            definitions.filter_map(|each| Some((each.file.as_ref()?, each.design.source().text()))).collect()
        }
        texts(self) == texts(other)
    }

    /// Brings what comes from Verilog or VHDL up to date with the files. An error is ready to print.
    pub fn synthesise(&mut self) -> Result<(), String> {
        if !self.is_readable() {
            return Ok(());
        }
        let had_problems = !self.synthesis.problems.is_empty();
        self.synthesis = hdl::refresh(&mut self.design)?;
        if self.synthesis.outdated.is_some() {
            self.resolve_again();
        }
        if had_problems || !self.synthesis.problems.is_empty() || self.synthesis.outdated.is_some() {
            self.list_problems();
        }
        Ok(())
    }

    fn from_netlist(source: &Source, format: netlist::Format, progress: &Progress) -> Result<Self, String> {
        let (design, mut problems) = netlist::read(source, format);
        let Some(design) = design else {
            return Err(problems
                .iter()
                .map(|problem| problem.render(source))
                .collect::<Vec<_>>()
                .join("\n\n"));
        };
        // The design's text is XML, in which these have no place.
        for warning in &mut problems {
            if let Some(span) = warning.span.take() {
                warning.message = format!("line {}: {}", source.line_at(span.start()).0, warning.message);
            }
        }
        Ok(Self::from_design(design, problems, progress))
    }

    /// The design's warnings, ready to print. Of very many, the rest are only counted.
    pub fn warnings(&self) -> Vec<String> {
        const MAX_SHOWN: usize = 20;
        let mut warnings = self.problems.iter().filter(|problem| !problem.is_error());
        let source = self.design.source();
        let mut shown: Vec<String> = warnings.by_ref().take(MAX_SHOWN).map(|it| it.render(source)).collect();
        if let more @ 1.. = warnings.count() {
            shown.push(format!(
                "warning: {} has {more} more; `latchwork check` lists them all",
                source.name()
            ));
        }
        shown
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
        let (problems, program_files, assembly, program_warnings) = Default::default();
        let found = Findings { in_text, in_circuit, in_wires: None };
        let mut project = Self {
            design,
            circuit,
            path: None,
            netlist: None,
            file_text: None,
            synthesis: hdl::Report::default(),
            program: None,
            program_files,
            assembly,
            problems,
            program_warnings,
            found,
        };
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
        self.problems = self
            .synthesis
            .problems
            .iter()
            .chain(&*in_text)
            .chain(&*in_circuit)
            .chain(in_wires.iter().flatten())
            .cloned()
            .collect();
        self.problems.sort_by_key(|problem| problem.span);
    }

    /// Keeps the path and the program, and returns the circuit from before.
    pub fn take_design_of(&mut self, other: Self) -> Circuit {
        (self.design, self.problems, self.found) = (other.design, other.problems, other.found);
        self.synthesis = other.synthesis;
        std::mem::replace(&mut self.circuit, other.circuit)
    }

    /// Takes another drawing of the same design. It becomes the text too, as the source view shows that.
    pub fn redrawn(mut self, design: &Design) -> Self {
        self.file_text = Some(self.text_of_file().clone());
        let (text, old) = (design.to_text(), self.design.source());
        let source = old.with_text(text.clone()).unwrap_or_else(|_| Source::from_text(old.name(), text));
        let (design, mut in_text) = Design::parse(source);
        if self.netlist.is_some() {
            in_text.append(&mut self.found.in_text);
        }
        let synthesis = std::mem::take(&mut self.synthesis);
        self.take_design_of(Self { synthesis, ..Self::from_design(design, in_text, &Progress::default()) });
        self.list_problems();
        self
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

    pub fn simulator(&self) -> Simulator {
        Simulator::new(&self.circuit, self.program.clone(), &[])
    }
}
