//! The file of cases.

use std::path::{Path, PathBuf};

use toml::de::DeValue;

use super::expect::{Expected, Spaces};
use super::fields::{self, Checked, Field, Table};
use super::marks::Points;
use super::state::State;
use crate::diagnostic::{Diagnostic, Quoting, Source, Span, suggest};
use crate::files::{self, Input};
use crate::mips::assembler::Dialect;
use crate::parts::Role;
use crate::project::{BUILT_IN, DEFAULT_DESIGN, Project};
use crate::sim::Rig;

const USUAL_CYCLES: u64 = 1_000_000;
const MOST_CYCLES: i64 = 10_000_000_000;
const FILE_KEYS: [&str; 5] = ["case", "dialect", "files", "link", "include"];
/// At the top of the file, these hold for each case that lacks them.
const COMMON_KEYS: [&str; 6] = ["design", "cycles", "points", "call", "spaces", "endless"];
const CASE_KEYS: [&str; 5] = ["name", "input", "registers", "memory", "expect"];

pub struct Spec {
    pub(super) path: PathBuf,
    pub(super) dialect: Option<Dialect>,
    /// The names of the files that count in a submission's folder. If there are none, all do.
    pub(super) files: Vec<String>,
    pub(super) linked: Vec<GivenFile>,
    pub(super) included: Vec<GivenFile>,
    pub designs: Vec<Project>,
    pub(super) cases: Vec<Case>,
}

/// A file that the course gives to every submission.
pub struct GivenFile {
    pub path: PathBuf,
    pub bytes: Vec<u8>,
}

pub struct Case {
    pub name: String,
    /// An index into [`Spec::designs`].
    pub design: usize,
    pub points: Points,
    pub cycles: u64,
    pub is_endless: bool,
    /// The label of the function to run, in place of the whole program.
    pub call: Option<String>,
    pub input: String,
    pub initial: State,
    pub expected: Expected,
}

impl Spec {
    /// An error is ready to print. It has the first mistake of each case.
    pub fn open(path: &Path) -> Result<Self, String> {
        Self::of_source(path, &Source::read(path, Input::Cases).map_err(|reason| format!("error: {reason}"))?)
    }

    /// `source` is what the file holds.
    pub fn of_source(path: &Path, source: &Source) -> Result<Self, String> {
        // Text that spans lines must not depend on the editor's line ends.
        let source =
            Source::from_text(source.name(), source.text().replace("\r\n", "\n").replace('\r', "\n"));
        Self::read(path, &source.visible_text(Quoting::Toml)).map_err(|problems| {
            problems.iter().map(|problem| problem.render(&source)).collect::<Vec<_>>().join("\n\n")
        })
    }

    fn read(path: &Path, text: &str) -> Result<Self, Vec<Diagnostic>> {
        let document = fields::parse(text).map_err(|problem| match path.extension() {
            Some(extension) if extension.eq_ignore_ascii_case("toml") => vec![problem],
            _ => vec![problem.hint("give the TOML file of cases first, and then the programs")],
        })?;
        let in_case = "put it in a case, after `[[case]]`";
        let top = Table::new(document.get_ref())
            .with_keys(
                &[&FILE_KEYS[..], &COMMON_KEYS].concat(),
                &[(&CASE_KEYS, in_case), (&Expected::KEYS, in_case)],
            )
            .map_err(|problem| vec![problem])?;
        let mut spec = Self::without_cases(path, &top).map_err(|problem| vec![problem])?;
        let mut problems = Vec::new();
        for (index, field) in top.get("case").into_iter().flat_map(Field::items).enumerate() {
            match spec.read_case(field, index + 1, &top) {
                Ok(case) => spec.cases.push(case),
                Err(problem) if problems.contains(&problem) => {}
                Err(problem) => problems.push(problem),
            }
        }
        if spec.cases.is_empty() && problems.is_empty() {
            let problem = Diagnostic::error("there are no cases").at(Span::default());
            problems.push(problem.hint("start each with a line `[[case]]`"));
        }
        if problems.is_empty() { Ok(spec) } else { Err(problems) }
    }

    fn without_cases(path: &Path, top: &Table) -> Checked<Self> {
        let items = |key| top.get(key).into_iter().flat_map(Field::items);
        let given = |field: Field| {
            let path = beside(path, field.text()?);
            let bytes = files::read(&path, Input::Program);
            let bytes = bytes
                .map_err(|reason| field.error(reason, "the path counts from the folder of this file"))?;
            Ok(GivenFile { path, bytes })
        };
        let dialects = Dialect::ALL.map(|dialect| (dialect.key(), dialect));
        let dialects = [&dialects[..], &[("spim", Dialect::Mars)]].concat();
        Ok(Self {
            path: path.to_owned(),
            dialect: top.get("dialect").map(|field| field.choice(&dialects)).transpose()?,
            files: items("files").map(|field| field.text().map(str::to_owned)).collect::<Checked<_>>()?,
            linked: items("link").map(given).collect::<Checked<_>>()?,
            included: items("include").map(given).collect::<Checked<_>>()?,
            designs: Vec::new(),
            cases: Vec::new(),
        })
    }

    fn read_case(&mut self, field: Field, number: usize, top: &Table) -> Checked<Case> {
        let keys = [&CASE_KEYS[..], &COMMON_KEYS].concat();
        let at_top = (&FILE_KEYS[..], "put it at the top of the file, before the first `[[case]]`");
        let in_expect = (&Expected::KEYS[..], "it is expected, so write `expect.` before it");
        let table = field.table("[[case]]")?.with_keys(&keys, &[at_top, in_expect])?;
        let common = |key| table.get(key).or(top.get(key));

        let name = table.get("name").map(Field::text).transpose()?;
        let name = name.map_or_else(|| format!("case {number}"), str::to_owned);
        let is_taken = self.cases.iter().any(|case| case.name == name);
        if is_taken || name.trim().is_empty() {
            let message = if is_taken {
                format!("another case is called `{name}` too")
            } else {
                "this name is empty".to_owned()
            };
            return Err(table.get("name").unwrap_or(field).error(message, "give each a name of its own"));
        }
        let design = self.design(common("design"))?;
        let (target, mut rig) = (self.designs[design].target(), Rig::new(&self.designs[design].circuit));
        if let Some(call) = common("call").filter(|_| !(target.starts_at_entry && target.can_end)) {
            let hint = "use a built-in processor, or `link` a file that makes the call";
            return Err(call.error("this design cannot start at a function and end after it", hint));
        }
        let Some(expect) = table.get("expect") else {
            let hint = "add `expect.output`, `expect.registers` or `expect.memory`; `expect = {}` asks only that it ends";
            return Err(field.error("this case expects nothing", hint));
        };
        let in_case = (&keys[..], "put it in the case itself, before `[case.expect]`");
        let expect = expect.table("{ output = \"42\" }")?.with_keys(&Expected::KEYS, &[at_top, in_case])?;
        let spaces = common("spaces").map_or(Ok(Spaces::Exact), |field| field.choice(&Spaces::CHOICES))?;
        let cycles = common("cycles").map(|field| field.integer(1..=MOST_CYCLES)).transpose()?;
        Ok(Case {
            name,
            design,
            points: common("points").map_or(Ok(Points::ONE), points)?,
            cycles: cycles.map_or(USUAL_CYCLES, |cycles| cycles as u64),
            is_endless: common("endless").map_or(Ok(false), Field::flag)?,
            call: common("call")
                .map(Field::text)
                .transpose()?
                .filter(|name| !name.is_empty())
                .map(str::to_owned),
            input: table.get("input").map_or(Ok(""), Field::text)?.to_owned(),
            initial: State::read(&table, false, &mut rig)?,
            expected: Expected::read(&expect, spaces, &mut rig)?,
        })
    }

    /// Opens the design, unless an earlier case has, and returns its index.
    fn design(&mut self, field: Option<Field>) -> Checked<usize> {
        let name = field.map_or(Ok(DEFAULT_DESIGN), Field::text)?;
        let path = Some(beside(&self.path, name)).filter(|path| field.is_some() && path.is_file());
        let is_same =
            |open: &Project| open.path == path && (path.is_some() || open.design.source().name() == name);
        if let Some(index) = self.designs.iter().position(is_same) {
            return Ok(index);
        }
        let refuse = |message: String, hint: String| {
            let problem = Diagnostic::error(message).hint(hint);
            field.map_or(problem.clone(), |field| field.locate(problem, false))
        };
        let project = match (&path, BUILT_IN.iter().find(|built_in| built_in.name == name)) {
            (Some(path), _) => Project::inspect(path).and_then(Project::without_errors).map_err(|_| {
                let hint = format!("`latchwork check {}` says why", path.display());
                refuse(format!("the design `{name}` cannot be used"), hint)
            })?,
            (None, Some(built_in)) => Project::built_in(built_in),
            (None, None) => {
                let message = format!("`{name}` is neither a built-in design nor a file beside this one");
                return Err(refuse(message, suggest(name, BUILT_IN.iter().map(|built_in| built_in.name))));
            }
        };
        if project.circuit.first_with_role(Role::InstructionMemory).is_none() {
            let hint = format!("name a processor, such as `{DEFAULT_DESIGN}`");
            return Err(refuse(format!("`{name}` has no instruction memory"), hint));
        }
        self.designs.push(project);
        Ok(self.designs.len() - 1)
    }

    pub(super) fn points(&self) -> Points {
        self.cases.iter().map(|case| case.points).sum()
    }

    /// Whether the course gives a file of this name, so that a submission's own copy does not count.
    pub(super) fn gives(&self, path: &Path) -> bool {
        self.linked.iter().chain(&self.included).any(|given| given.path.file_name() == path.file_name())
    }
}

fn beside(spec: &Path, name: &str) -> PathBuf {
    spec.with_file_name(name.replace('\\', "/"))
}

fn points(field: Field) -> Checked<Points> {
    let number = match field.value {
        DeValue::Float(fraction) => fraction.as_str().parse().unwrap_or(f64::NAN),
        DeValue::Integer(_) => field.integer(0..=Points::MOST)? as f64,
        _ => return Err(field.mismatch("a number", "2.5")),
    };
    Points::new(number).ok_or_else(|| {
        let hint = format!("give a number from 0 to {}, with three decimals at most", Points::MOST);
        field.error("this is out of range for `points`", hint)
    })
}
