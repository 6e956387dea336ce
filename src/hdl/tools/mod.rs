//! Has sources synthesised: by Yosys, and before that by GHDL if they are VHDL.
//!
//! The tools get copies under names of our own, so no name of the user's can be taken for an option, a pattern or a
//! command. The only words of the user's in the script are plain names: the top module's, and those of integers.

mod messages;
mod process;
mod read_ports;
mod workspace;

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use self::process::{Finished, Tool};
use self::workspace::{Workspace, plain_text};
use super::json::{self, Netlist};
use super::names::plain_module_name;
use super::sources::Sources;
use super::{Failure, Language, drivers, ghdl, image, scan};
use crate::diagnostic::{Diagnostic, Source};
use crate::files::{self, Input};

/// It keeps words, memories and the hierarchy, and tidies up only as far as makes the picture clearer.
const OPTIMISE: &str = "opt_expr -keepdc; tribuf -logic; opt_expr -mux_undef; opt_clean; opt_muxtree; \
    opt_expr -mux_undef; memory_collect; setundef -zero -init; opt -nodffe -nosdff -mux_undef -mux_bool; \
    opt_dff -simple-dffe; wreduce -memx; opt_expr; opt_merge; opt_clean";
/// Yosys's selection of the modules that have no output.
const WITHOUT_OUTPUTS: &str = "o:* %m %n";
/// Of files whose names a source puts together. Each costs another run of Yosys.
const MAX_LATE_FILES: usize = 64;

pub struct Synthesised {
    pub netlist: Netlist,
    /// Empty if the netlist marks it.
    pub top: String,
    pub warnings: Vec<String>,
}

pub fn synthesise(sources: &Sources, top: &str) -> Result<Synthesised, Failure> {
    let main = &sources.files[0].source;
    if sources.language == Language::Json {
        let netlist = json::read(main).map_err(Failure::Faulty)?;
        return Ok(Synthesised { netlist, top: top.to_owned(), warnings: Vec::new() });
    }
    let ghdl = (sources.language == Language::Vhdl).then(|| Tool::find("ghdl")).transpose()?;
    let (yosys, top) = (Tool::find("yosys")?, sources.top(top).map_err(|reason| refusal(sources, reason))?);
    let mut job = Job::new(sources)?;
    let netlist = match ghdl {
        Some(ghdl) => {
            let (verilog, top) = job.ghdl(&ghdl, top)?;
            job.copies = vec![(job.write("ghdl.v", &verilog)?, "")];
            job.yosys(&yosys, &top)?.0
        }
        None => {
            let (optimised, as_written) = job.yosys(&yosys, top)?;
            drivers::check(&as_written, sources).map_err(Failure::Faulty)?;
            job.warnings.extend(left_out(&as_written, &optimised));
            optimised
        }
    };
    Ok(Synthesised { netlist, top: String::new(), warnings: job.warnings })
}

pub fn refusal(sources: &Sources, reason: impl Into<String>) -> Failure {
    Failure::Faulty(Diagnostic::error(reason).render(&sources.files[0].source))
}

/// A warning for each module that has lost instances or memories to the optimiser.
fn left_out(as_written: &Netlist, optimised: &Netlist) -> Vec<String> {
    const MAX_NAMED: usize = 8;
    let warning = |(title, module): (&String, &json::Module)| {
        let after = optimised.modules.get(title)?;
        let is_instance = |(_, cell): &&(String, json::Cell)| as_written.modules.contains_key(&cell.kind);
        let mut lost: BTreeSet<&str> =
            module.cells.iter().filter(is_instance).map(|(name, _)| &**name).collect();
        lost.extend(module.memories.keys().map(String::as_str).filter(|name| !name.contains('$')));
        for (name, cell) in &after.cells {
            lost.remove(name.as_str());
            lost.remove(cell.parameters.text("MEMID").trim_start_matches('\\'));
        }
        let names: Vec<String> = lost.iter().take(MAX_NAMED).map(|name| format!("`{name}`")).collect();
        let more = if lost.len() > MAX_NAMED { " and more" } else { "" };
        let title = plain_module_name(title);
        (!lost.is_empty()).then(|| {
            format!("in `{title}`, what no output depends on is left out: {}{more}", names.join(", "))
        })
    };
    as_written.modules.iter().filter_map(warning).collect()
}

struct Job<'a> {
    sources: &'a Sources,
    workspace: Workspace,
    /// Where the tools run.
    folder: PathBuf,
    /// What the next tool is given, each with the name of its original.
    copies: Vec<(PathBuf, &'a str)>,
    /// The names of the files that Yosys has asked for and been given.
    late_files: BTreeSet<String>,
    warnings: Vec<String>,
}

impl<'a> Job<'a> {
    fn new(sources: &'a Sources) -> Result<Self, Failure> {
        let cannot = |error| refusal(sources, format!("cannot make a temporary folder: {error}"));
        let workspace = Workspace::new().map_err(cannot)?;
        // VHDL reads its data files in its own way, so it gets the originals.
        let is_vhdl = sources.language == Language::Vhdl;
        let folder = if is_vhdl {
            sources.folder.clone()
        } else {
            workspace.mirror_folder(&sources.folder).map_err(cannot)?
        };
        let mut job = Self {
            sources,
            workspace,
            folder,
            copies: Vec::new(),
            late_files: BTreeSet::new(),
            warnings: Vec::new(),
        };
        let mut redirections = Vec::new();
        for file in sources.files.iter().filter(|file| !is_vhdl && file.language.is_none()) {
            // A text that only happens to name a file is no fault. If Yosys misses the file, it is tried again.
            let copy = job.mirror(&file.named, &file.source, file.is_included);
            match copy {
                Ok(copy) if file.named.is_absolute() => {
                    redirections.push([&file.named, &copy].map(|it| format!("{it:?}")))
                }
                Err(failure) if file.named.is_absolute() => return Err(failure),
                _ => {}
            }
        }
        let ending = if is_vhdl { "vhd" } else { "v" };
        for (index, file) in sources.to_compile().into_iter().enumerate() {
            let text =
                redirections.iter().fold(plain_text(&file.source), |text, [from, to]| text.replace(from, to));
            job.copies.push((job.write(&format!("{index}.{ending}"), &text)?, file.source.name()));
        }
        Ok(job)
    }

    fn write(&self, name: &str, text: &str) -> Result<PathBuf, Failure> {
        let written = self.workspace.write(Path::new(name), text);
        written.map_err(|error| refusal(self.sources, format!("cannot write a temporary file: {error}")))
    }

    /// Puts an included file or a memory's contents where Yosys will look for it. `name` is from the sources' folder.
    fn mirror(&self, name: &Path, source: &Source, is_included: bool) -> Result<PathBuf, Failure> {
        let text = match is_included {
            true => plain_text(source),
            false => image::normalise(source, self.sources.radix_of(name))
                .map_err(|problem| Failure::Faulty(problem.render(source)))?,
        };
        let written = self.workspace.mirror(&self.sources.folder.join(name), &text);
        written.map_err(|error| refusal(self.sources, format!("cannot copy {}: {error}", name.display())))
    }

    /// Copies the file that Yosys says it cannot open, if that is there. Returns whether it has.
    fn supply_missing(&mut self, said: &str) -> Result<bool, Failure> {
        let Some((name, is_included)) = messages::missing_file(said) else { return Ok(false) };
        let path = self.sources.files[0].path.with_file_name(name);
        if !path.is_file()
            || self.late_files.len() == MAX_LATE_FILES
            || !self.late_files.insert(name.to_owned())
        {
            return Ok(false);
        }
        self.check_within(&path)?;
        let source = Source::read(&path, Input::HdlSource).map_err(|reason| refusal(self.sources, reason))?;
        self.mirror(Path::new(name), &source, is_included).map(|_| true)
    }

    /// Tries each command line until one succeeds. If none does, the first one's errors count.
    fn run(
        &mut self,
        tool: &Tool,
        attempts: impl IntoIterator<Item = Vec<OsString>>,
    ) -> Result<String, Failure> {
        let mut errors = None;
        for arguments in attempts {
            let Finished { succeeded, output, messages } = loop {
                let finished = tool.run(&arguments, &self.folder, self.workspace.scratch());
                let finished = finished.map_err(|reason| refusal(self.sources, reason))?;
                if finished.succeeded || !self.supply_missing(&finished.messages)? {
                    break finished;
                }
            };
            let said = self
                .copies
                .iter()
                .fold(messages, |said, (copy, name)| said.replace(&*copy.to_string_lossy(), name));
            if succeeded {
                self.warnings.extend(messages::warnings(&said, &self.sources.files));
                return Ok(output);
            }
            errors.get_or_insert_with(|| messages::errors(&said, &self.sources.files));
        }
        Err(Failure::Faulty(errors.unwrap_or_default()))
    }

    fn with_files(&self, before: &[&str], after: &[&str]) -> Vec<OsString> {
        let files = self.copies.iter().map(|(copy, _)| copy.into());
        before.iter().map(OsString::from).chain(files).chain(after.iter().map(OsString::from)).collect()
    }

    /// The Verilog, and its top module.
    fn ghdl(&mut self, ghdl: &Tool, top: &str) -> Result<(String, String), Failure> {
        let library = format!("--workdir={}", self.workspace.scratch().path().display());
        let attempts = |job: &Self, form: &str| {
            ["--std=08", "--std=93c"].map(|standard| {
                let options = [
                    "--synth",
                    standard,
                    form,
                    &library,
                    "-fsynopsys",
                    "-frelaxed",
                    "--mb-comments",
                    "--latches",
                    "--no-formal",
                ];
                job.with_files(&options, &["-e", top])
            })
        };
        match ghdl::to_verilog(&self.run(ghdl, attempts(self, "--out=raw"))?) {
            Ok(translated) => Ok(translated),
            Err(unknown) => {
                self.warnings.clear();
                self.warnings.push(format!(
                    "GHDL's netlist has {unknown}, so its Verilog is used, which GHDL 2 can get wrong"
                ));
                let verilog = self.run(ghdl, attempts(self, "--out=verilog"))?;
                let top = scan::outline(&verilog, Language::Verilog).units.pop().unwrap_or_default().name;
                Ok((verilog, top))
            }
        }
    }

    /// What a module with no outputs holds is kept, though nothing reads it. Its integers are loops' counters.
    fn script(&self) -> String {
        let integers: String = self.sources.integers.iter().map(|name| format!(" w:{name} %d")).collect();
        [
            format!("setattr -set keep 1 w:\\*{integers} c:\\* t:$memrd* m:* %% {WITHOUT_OUTPUTS} %i"),
            format!("setattr -mod -set keep 1 {WITHOUT_OUTPUTS}"),
            format!("design -save as_written; {OPTIMISE}; write_json"),
            "design -load as_written; insbuf; write_json".to_owned(),
        ]
        .join("; ")
    }

    /// The optimised netlist, and the one that the source describes.
    fn yosys(&mut self, yosys: &Tool, top: &str) -> Result<(Netlist, Netlist), Failure> {
        if !scan::is_plain_name(top) {
            return Err(refusal(self.sources, format!("the top module needs a plain name, not `{top}`")));
        }
        let elaborate = format!("hierarchy -top {top}; proc -noopt");
        let text = self.read_sources(yosys, &format!("{elaborate}; {}", self.script()))?;
        let netlists = self.netlists(text)?;
        if !read_ports::are_needed(&netlists.1) {
            return Ok(netlists);
        }
        let warnings = self.warnings.clone();
        let rtlil = self.read_sources(yosys, &format!("{elaborate}; write_rtlil"))?;
        let path = self.write("design.il", &read_ports::add(&rtlil))?;
        let arguments = ["-q", "-f", "rtlil", "-p", &self.script()].map(OsString::from);
        let text = self.run(yosys, [arguments.into_iter().chain([path.into()]).collect()])?;
        self.warnings = warnings;
        self.netlists(text)
    }

    /// What Yosys prints for a script.
    fn read_sources(&mut self, yosys: &Tool, script: &str) -> Result<String, Failure> {
        let list = self.write("read", "")?;
        // With DPI, a source could call into any library on the computer.
        let readers = ["verilog -defer -nodpi", "verilog -defer -nodpi -sv"];
        let readers = &readers[usize::from(self.sources.language == Language::SystemVerilog)..];
        let attempt = |reader: &&str| {
            self.with_files(&["-q", "-E", &list.to_string_lossy(), "-f", reader, "-p", script], &[])
        };
        let text = self.run(yosys, readers.iter().map(attempt).collect::<Vec<_>>())?;
        self.check_reads(&list).map(|()| text)
    }

    fn netlists(&self, mut text: String) -> Result<(Netlist, Netlist), Failure> {
        for (copy, name) in &self.copies {
            let name = Path::new(name).file_name().unwrap_or_default().to_string_lossy();
            let [copy, name] =
                [copy.to_string_lossy(), name].map(|text| serde_json::Value::from(text).to_string());
            text = text.replace(&copy[1..copy.len() - 1], &name[1..name.len() - 1]);
        }
        // Only the outermost brace of each netlist starts a line.
        let (first, second) = text.split_at(text.rfind("\n{").unwrap_or(0));
        let read =
            |text| json::read(&Source::from_text("the output of yosys", text)).map_err(Failure::Faulty);
        Ok((read(first)?, read(second)?))
    }

    /// A whole path that a source puts together is known only now, from Yosys's list of what it has read.
    fn check_reads(&self, list: &Path) -> Result<(), Failure> {
        let list = files::read_unprotected(list).unwrap_or_default();
        let list = String::from_utf8_lossy(&list).replace("\\ ", "\0");
        let scratch = self.workspace.scratch().path().canonicalize().unwrap_or_default();
        let paths = list.split_whitespace().map(|name| self.folder.join(name.replace('\0', " ")));
        let mut originals =
            paths.filter(|path| path.canonicalize().is_ok_and(|path| !path.starts_with(&scratch)));
        originals.try_for_each(|path| self.check_within(&path))
    }

    fn check_within(&self, path: &Path) -> Result<(), Failure> {
        files::protect(path, Input::HdlSource);
        match self.sources.holds(path) {
            true => Ok(()),
            false => Err(refusal(
                self.sources,
                format!("this reads {}, which is not within its folder", path.display()),
            )),
        }
    }
}
