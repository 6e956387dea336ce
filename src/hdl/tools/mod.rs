//! Has sources synthesised: by Yosys, and before that by GHDL if they are VHDL.
//!
//! The tools get copies under names of our own, so no name of the user's can be taken for an option, a pattern or a
//! command. The one word of the user's in the script is the top module's name, which has only letters and digits.

mod messages;
mod process;

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use self::process::{Finished, Tool};
use super::json::{self, Netlist};
use super::sources::Sources;
use super::{Failure, Language, ghdl, scan};
use crate::diagnostic::{Diagnostic, Source};

/// It keeps words, memories and the hierarchy, and tidies up only as far as makes the picture clearer.
const SCRIPT: &str = "proc; tribuf -logic; opt_expr -mux_undef; opt_clean; opt_muxtree; opt_expr -mux_undef; \
    memory_collect; setundef -zero -init; opt -nodffe -nosdff -mux_undef -mux_bool; opt_dff -simple-dffe; \
    wreduce -memx; opt_expr; opt_merge; opt_clean; write_json";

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
            job.yosys(&yosys, &top)?
        }
        None => job.yosys(&yosys, top)?,
    };
    Ok(Synthesised { netlist, top: String::new(), warnings: job.warnings })
}

pub fn refusal(sources: &Sources, reason: impl Into<String>) -> Failure {
    Failure::Faulty(Diagnostic::error(reason).render(&sources.files[0].source))
}

struct Job<'a> {
    sources: &'a Sources,
    scratch: tempfile::TempDir,
    /// What the next tool is given, each with the name of its original.
    copies: Vec<(PathBuf, &'a str)>,
    warnings: Vec<String>,
}

impl<'a> Job<'a> {
    fn new(sources: &'a Sources) -> Result<Self, Failure> {
        let scratch = tempfile::tempdir()
            .map_err(|error| refusal(sources, format!("cannot make a temporary folder: {error}")))?;
        let mut job = Self { sources, scratch, copies: Vec::new(), warnings: Vec::new() };
        let ending = if sources.language == Language::Vhdl { "vhd" } else { "v" };
        for (index, file) in sources.to_compile().into_iter().enumerate() {
            let text = file.source.text().replace("\r\n", "\n").replace('\r', "\n") + "\n";
            job.copies.push((job.write(&format!("{index}.{ending}"), &text)?, file.source.name()));
        }
        Ok(job)
    }

    fn write(&self, name: &str, text: &str) -> Result<PathBuf, Failure> {
        let written = std::path::absolute(self.scratch.path().join(name))
            .and_then(|path| std::fs::write(&path, text).map(|()| path));
        written.map_err(|error| refusal(self.sources, format!("cannot write a temporary file: {error}")))
    }

    /// Tries each command line until one succeeds. If none does, the first one's errors count.
    fn run(
        &mut self,
        tool: &Tool,
        attempts: impl IntoIterator<Item = Vec<OsString>>,
    ) -> Result<String, Failure> {
        let mut errors = None;
        for arguments in attempts {
            let finished = tool.run(&arguments, &self.sources.folder, self.scratch.path());
            let Finished { succeeded, output, messages } =
                finished.map_err(|reason| refusal(self.sources, reason))?;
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
        let library = format!("--workdir={}", self.scratch.path().display());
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

    fn yosys(&mut self, yosys: &Tool, top: &str) -> Result<Netlist, Failure> {
        if !scan::is_plain_name(top) {
            return Err(refusal(self.sources, format!("the top module needs a plain name, not `{top}`")));
        }
        let (script, list) = (format!("hierarchy -top {top}; {SCRIPT}"), self.write("read", "")?);
        // With DPI, a source could call into any library on the computer.
        let readers = ["verilog -defer -nodpi", "verilog -defer -nodpi -sv"];
        let readers = &readers[usize::from(self.sources.language == Language::SystemVerilog)..];
        let attempt = |reader: &&str| {
            self.with_files(&["-q", "-E", &list.to_string_lossy(), "-f", reader, "-p", &script], &[])
        };
        let mut text = self.run(yosys, readers.iter().map(attempt).collect::<Vec<_>>())?;
        self.check_reads(&list)?;
        for (copy, name) in &self.copies {
            let name = Path::new(name).file_name().unwrap_or_default().to_string_lossy();
            let [copy, name] =
                [copy.to_string_lossy(), name].map(|text| serde_json::Value::from(text).to_string());
            text = text.replace(&copy[1..copy.len() - 1], &name[1..name.len() - 1]);
        }
        json::read(&Source::from_text("the output of yosys", text)).map_err(Failure::Faulty)
    }

    /// A name that a source puts together is known only now, from Yosys's list of what it has read.
    fn check_reads(&self, list: &Path) -> Result<(), Failure> {
        let list = std::fs::read_to_string(list).unwrap_or_default().replace("\\ ", "\0");
        let paths = list.split_whitespace().map(|name| self.sources.folder.join(name.replace('\0', " ")));
        let is_copy = |path: &PathBuf| self.copies.iter().any(|(copy, _)| copy == path);
        match paths.into_iter().find(|path| path.exists() && !is_copy(path) && !self.sources.holds(path)) {
            Some(path) => Err(refusal(
                self.sources,
                format!("this reads {}, which is not within its folder", path.display()),
            )),
            None => Ok(()),
        }
    }
}
