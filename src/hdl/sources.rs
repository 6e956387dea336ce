//! The files that make up one design in Verilog or VHDL.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use super::image::Radix;
use super::scan::{self, Unit};
use super::{Failure, Language};
use crate::diagnostic::{Diagnostic, Source, Span, suggest};
use crate::files::Input;

/// A larger file beside the source is not looked into.
const LARGEST_NEIGHBOUR: u64 = 16 << 20;
const MOST_FILES: usize = 1000;
/// The first text after one of these names no file to read.
const WRITERS: [&str; 5] = ["$dumpfile", "$writememh", "$writememb", "$display", "$write"];

pub struct File {
    pub path: PathBuf,
    pub source: Source,
    /// `None` for a file that a source includes or takes data from.
    pub language: Option<Language>,
    /// For such a file: its path from the sources' folder, as they spell it, and which of the two it is.
    pub named: PathBuf,
    pub is_included: bool,
}

impl File {
    fn to_compile(path: PathBuf, source: Source, language: Language) -> Self {
        Self { path, source, language: Some(language), named: PathBuf::new(), is_included: false }
    }
}

pub struct Sources {
    /// With no links in it. The sources may read what is in it, at any depth.
    pub folder: PathBuf,
    pub language: Language,
    /// The one that was named is the first.
    pub files: Vec<File>,
    /// With the index of their files.
    units: Vec<(usize, Unit)>,
    uses: BTreeSet<(String, String)>,
    pub integers: BTreeSet<String>,
    /// The names that stand in a call of `$readmemb` or `$readmemh`.
    images: BTreeMap<PathBuf, Radix>,
}

impl Sources {
    /// Finds the files that `path` names, and those beside it that define what it uses.
    pub fn gather(path: &Path) -> Result<Self, Failure> {
        let absent = |reason| Failure::Absent { reason, hint: String::new() };
        if path.metadata().is_ok_and(|file| !file.is_file()) {
            return Err(absent(format!("cannot read {}: it is not a plain file", path.display())));
        }
        let (source, language) = (
            Source::read(path, Input::HdlSource).map_err(absent)?,
            Language::of(path).unwrap_or(Language::Verilog),
        );
        let beside = path.parent().unwrap_or(path);
        let folder = beside
            .join(".")
            .canonicalize()
            .map_err(|error| absent(format!("cannot read {}: {error}", path.display())))?;
        let files = vec![File::to_compile(path.to_owned(), source, language)];
        let mut sources = Self {
            folder,
            language,
            files,
            units: Vec::new(),
            uses: BTreeSet::new(),
            integers: BTreeSet::new(),
            images: BTreeMap::new(),
        };
        let (mut neighbours, mut done) = (None, usize::from(language == Language::Json));
        while done < sources.files.len() {
            sources.look_into(done, beside)?;
            done += 1;
            let is_missing = |name: &&String| sources.units.iter().all(|(_, unit)| unit.name != **name);
            let missing: Vec<&String> =
                sources.uses.iter().map(|(_, name)| name).filter(is_missing).collect();
            if done < sources.files.len() || missing.is_empty() {
                continue;
            }
            let neighbours = neighbours.get_or_insert_with(|| sources.neighbours(beside));
            // Where several files define a name, the one that is called so is meant.
            let definer = |name: &&String| {
                let all = (0..neighbours.len()).filter(|&at| neighbours[at].1.contains(name));
                all.min_by_key(|&at| !is_called(&neighbours[at].0.path, name))
            };
            if let Some(at) = missing.iter().find_map(definer) {
                sources.files.push(neighbours.remove(at).0);
            }
        }
        Ok(sources)
    }

    /// The other sources in the folder, each with the names that it defines.
    fn neighbours(&self, beside: &Path) -> Vec<(File, Vec<String>)> {
        let entries = std::fs::read_dir(&self.folder).into_iter().flatten().flatten();
        let paths: BTreeSet<PathBuf> = entries.map(|entry| beside.join(entry.file_name())).collect();
        let read = |path: PathBuf| {
            let language = Language::of(&path).filter(|language| language.goes_with(self.language))?;
            path.metadata()
                .ok()
                .filter(|file| file.is_file() && file.len() <= LARGEST_NEIGHBOUR && self.holds(&path))?;
            let source = Source::read(&path, Input::HdlSource).ok()?;
            let names =
                scan::outline(source.text(), language).units.into_iter().map(|unit| unit.name).collect();
            Some((File::to_compile(path, source, language), names))
        };
        paths.into_iter().filter_map(read).take(MOST_FILES).collect()
    }

    pub fn holds(&self, path: &Path) -> bool {
        path.canonicalize().is_ok_and(|path| path.starts_with(&self.folder))
    }

    /// Any text in quotes that names a file counts as reading it, as the name may pass through a macro or a parameter.
    fn look_into(&mut self, index: usize, beside: &Path) -> Result<(), Failure> {
        let (file, mut named) = (&self.files[index], Vec::new());
        let outline = scan::outline(file.source.text(), self.language);
        let refuse = |problem: Diagnostic, place| {
            Failure::Faulty(problem.at(Span::of(place, file.source.text())).render(&file.source))
        };
        if let Some(word) = outline.outreach {
            let problem = Diagnostic::error(
                "this could write a file or call a program, which opening a design must not do",
            );
            return Err(refuse(problem.hint("keep the test bench in a file of its own"), word));
        }
        for &(text, user) in outline.strings.iter().filter(|(_, user)| !WRITERS.contains(user)) {
            for name in [PathBuf::from(text), file.named.with_file_name(text)] {
                let path = beside.join(&name);
                match user {
                    "$readmemb" => self.images.insert(name.clone(), Radix::Binary),
                    "$readmemh" => self.images.insert(name.clone(), Radix::Hex),
                    _ => None,
                };
                let Some(facts) = path.metadata().ok().filter(|facts| !facts.is_dir()) else { continue };
                if !facts.is_file() || !self.holds(&path) {
                    let problem =
                        Diagnostic::error(format!("`{text}` is not a plain file within the source's folder"));
                    return Err(refuse(problem.hint("move it there, and name it from there"), text));
                }
                let is_same = |other: &File| other.path.canonicalize().ok() == path.canonicalize().ok();
                if !self.files.iter().chain(&named).any(is_same) && self.files.len() < MOST_FILES {
                    let source = Source::read(&path, Input::HdlSource)
                        .map_err(|reason| refuse(Diagnostic::error(reason), text))?;
                    named.push(File {
                        path,
                        source,
                        language: None,
                        named: name,
                        is_included: user == "include",
                    });
                }
            }
        }
        self.integers.extend(outline.integers.into_iter().map(str::to_owned));
        self.units.extend(outline.units.into_iter().map(|unit| (index, unit)));
        self.uses.extend(outline.uses);
        self.files.extend(named);
        Ok(())
    }

    /// How a memory's file is read. If its name gets to the task through a parameter, the tasks in use decide.
    pub fn radix_of(&self, name: &Path) -> Radix {
        let uses_hex = || self.files.iter().any(|file| file.source.text().contains("$readmemh"));
        self.images.get(name).copied().unwrap_or_else(|| if uses_hex() { Radix::Hex } else { Radix::Binary })
    }

    /// A line that Yosys names by its file's name and its number.
    pub fn line(&self, (name, number): (&str, usize)) -> Option<(&Source, Span)> {
        let source = &self.files.iter().find(|file| file.path.ends_with(name))?.source;
        let mut starts = (0..source.text().len())
            .filter(|&at| at == 0 || b"\r\n".contains(&source.text().as_bytes()[at - 1]));
        starts
            .find_map(|at| Some(source.line_at(at)).filter(|line| line.0 == number))
            .map(|line| (source, line.1))
    }

    /// The files to give to a tool, each after the packages that it may need.
    pub fn to_compile(&self) -> Vec<&File> {
        let mut order: Vec<usize> =
            (0..self.files.len()).rev().filter(|&index| self.files[index].language.is_some()).collect();
        order.sort_by_key(|&index| !self.units.iter().any(|(file, unit)| *file == index && unit.is_package));
        order.into_iter().map(|index| &self.files[index]).collect()
    }

    /// The unit that is wished for. Else the one that no other uses: of several, the file's namesake, or the last.
    pub fn top(&self, wish: &str) -> Result<&str, String> {
        let units = || self.units.iter().filter(|(_, unit)| !unit.is_package);
        let noun = if self.language == Language::Vhdl { "entity" } else { "module" };
        if !wish.is_empty() {
            let mut names = units().map(|(_, unit)| unit.name.as_str());
            let hint = suggest(wish, names.clone());
            let is_it = |&name: &&str| {
                name == wish || (self.language == Language::Vhdl && name.eq_ignore_ascii_case(wish))
            };
            return names.find(is_it).ok_or_else(|| format!("there is no {noun} `{wish}`; {hint}"));
        }
        let is_used = |name: &str| {
            self.uses.iter().any(|(user, used)| {
                used == name && units().any(|(_, unit)| unit.name == *user && unit.has_ports)
            })
        };
        let merit = |(file, unit): &&(usize, Unit)| {
            (unit.has_ports, *file == 0, !is_used(&unit.name), is_called(&self.files[0].path, &unit.name))
        };
        units()
            .max_by_key(merit)
            .map(|(_, unit)| unit.name.as_str())
            .ok_or_else(|| format!("there is no {noun} in this file"))
    }

    /// FNV-1a over all of the texts, whatever their line ends.
    pub fn digest(&self) -> String {
        let texts: Vec<_> = self.files.iter().map(|file| file.source.latin1_text()).collect();
        let bytes = texts.iter().flat_map(|text| text.bytes().chain([0])).filter(|&byte| byte != b'\r');
        format!(
            "{:016x}",
            bytes.fold(0xCBF2_9CE4_8422_2325, |hash: u64, byte| (hash ^ u64::from(byte))
                .wrapping_mul(0x100_0000_01B3))
        )
    }
}

fn is_called(path: &Path, name: &str) -> bool {
    path.file_stem().is_some_and(|stem| stem.eq_ignore_ascii_case(name))
}
