//! Tells the kinds of program file apart, and makes one program of them.

use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use super::assembler::{self, Assembly, Dialect, Options};
use super::{Program, Target, elf};
use crate::diagnostic::{Source, is_blank};
use crate::files::{self, Input, has_extension};

pub const SOURCE_EXTENSIONS: [&str; 3] = ["s", "asm", "mips"];
pub const LINKED_EXTENSIONS: [&str; 3] = ["elf", "objdump", "lst"];

pub fn is_plain_text(text: &str) -> bool {
    !(text.contains('\0') || text.starts_with("{\\rtf") || text.starts_with("%PDF"))
}

/// Gives the bytes of a file, or a message that names it and says why not.
pub trait Files {
    fn read(&self, path: &Path) -> Result<Vec<u8>, String>;

    fn read_included(&self, path: &Path) -> Result<Vec<u8>, String> {
        self.read(path)
    }
}

struct Disk;

impl Files for Disk {
    fn read(&self, path: &Path) -> Result<Vec<u8>, String> {
        files::read(path, Input::Program)
    }

    /// A device or a pipe may never end.
    fn read_included(&self, path: &Path) -> Result<Vec<u8>, String> {
        match path.metadata() {
            Ok(file) if !file.is_file() => Err(format!("{} is not a plain file", path.display())),
            _ => self.read(path),
        }
    }
}

pub struct Loader<'a> {
    pub target: Target,
    /// Without it, the sources decide.
    pub dialect: Option<Dialect>,
    pub files: &'a dyn Files,
    /// These stand in for the included files of the same names.
    pub edited: &'a [Arc<Source>],
    /// How much the assembler may read, with all macros expanded.
    pub most_tokens: usize,
}

/// What came of loading. The error and the warnings are ready to print.
pub struct Loaded {
    pub program: Result<Arc<Program>, String>,
    pub warnings: Vec<String>,
    /// If the files were sources, with or without errors.
    pub assembly: Option<Arc<Assembly>>,
}

impl From<Arc<Assembly>> for Loaded {
    fn from(assembly: Arc<Assembly>) -> Self {
        let program = assembly.program.clone().ok_or_else(|| assembly.rendered(true).join("\n\n"));
        Self { program, warnings: assembly.rendered(false), assembly: Some(assembly) }
    }
}

fn plain(name: &str) -> PathBuf {
    Path::new(name).components().filter(|part| *part != Component::CurDir).collect()
}

enum File {
    Elf(Vec<u8>),
    Listing(Source),
    Source(Source),
}

impl<'a> Loader<'a> {
    pub const fn from_disk(target: Target, dialect: Option<Dialect>) -> Self {
        Self { target, dialect, files: &Disk, edited: &[], most_tokens: assembler::MOST_TOKENS }
    }

    /// One listing, one ELF file, or any number of sources.
    pub fn load(&self, paths: &[PathBuf]) -> Loaded {
        let refused = |error| Loaded { program: Err(error), warnings: Vec::new(), assembly: None };
        self.try_load(paths).unwrap_or_else(refused)
    }

    fn try_load(&self, paths: &[PathBuf]) -> Result<Loaded, String> {
        let mut sources = Vec::new();
        for path in paths {
            let name = path.display();
            let (program, warnings) = match self.open(path).map_err(|reason| format!("error: {reason}"))? {
                File::Source(source) => {
                    sources.push(Arc::new(source));
                    continue;
                }
                _ if paths.len() > 1 => {
                    return Err(format!(
                        "error: {name} is linked already; only sources can be given together"
                    ));
                }
                File::Elf(bytes) => elf::read(&name.to_string(), &bytes, self.target)
                    .map(|(program, warnings)| {
                        (
                            program,
                            warnings.iter().map(|warning| format!("warning: {name} {warning}")).collect(),
                        )
                    })
                    .map_err(|reason| format!("error: {name} {reason}"))?,
                File::Listing(source) => Program::from_listing(&source, self.target)
                    .map(|(program, warnings)| {
                        (program, warnings.iter().map(|each| each.render(&source)).collect())
                    })
                    .map_err(|error| error.render(&source))?,
            };
            return Ok(Loaded { program: Ok(Arc::new(program)), warnings, assembly: None });
        }
        if sources.is_empty() {
            return Err("error: there is no program to load".to_owned());
        }
        let assembly = self.assemble(sources.clone());
        // Whoever gives all the files of a folder gives those that are only there to be included too.
        let included: Vec<PathBuf> =
            assembly.sources[assembly.given..].iter().map(|source| plain(source.name())).collect();
        sources.retain(|source| !included.contains(&plain(source.name())));
        let is_too_many = (1..assembly.given).contains(&sources.len());
        Ok(Arc::new(if is_too_many { self.assemble(sources) } else { assembly }).into())
    }

    fn open(&self, path: &Path) -> Result<File, String> {
        let (name, bytes) = (path.display(), self.files.read(path)?);
        if bytes.starts_with(elf::MAGIC) {
            return Ok(File::Elf(bytes));
        }
        let source = Source::decode(name.to_string(), bytes)?;
        let text = source.text();
        let starts_listing = |line: &str| {
            let words: Vec<&str> = line.split(is_blank).filter(|word| !word.is_empty()).take(5).collect();
            let is = |word: &str, known: &str| word.eq_ignore_ascii_case(known);
            matches!(words[..], [_, file, format, _] if is(file, "file") && format == "format" && !line.contains('#'))
                || matches!(words[..], [contents, "of", "section", _] if is(contents, "contents"))
        };
        match () {
            () if has_extension(path, &LINKED_EXTENSIONS[1..]) => Ok(File::Listing(source)),
            () if !is_plain_text(text) => Err(format!("{name} is neither plain text nor an ELF file")),
            () if has_extension(path, &SOURCE_EXTENSIONS) => Ok(File::Source(source)),
            () if has_extension(path, &["c", "cc", "cpp"]) => Err(format!(
                "{name} is not assembly; compile it with `mips-linux-gnu-gcc -S -march=mips1 -mfp32`"
            )),
            () if text.trim_start().starts_with('<') => Err(format!("{name} is XML, not a program")),
            () if text.split(['\n', '\r']).any(starts_listing) => Ok(File::Listing(source)),
            () => Ok(File::Source(source)),
        }
    }

    /// There is at least one source.
    pub fn assemble(&self, sources: Vec<Arc<Source>>) -> Assembly {
        let include = |from: &str, name: &str| {
            // Sources written on Windows part their folders with backslashes.
            let name = name.replace('\\', "/");
            let beside = Path::new(from).with_file_name(&name);
            self.included(&beside).or_else(|reason| self.included(Path::new(&name)).map_err(|_| reason))
        };
        assembler::assemble(
            sources,
            &Options {
                target: self.target,
                dialect: self.dialect,
                include: &include,
                most_tokens: self.most_tokens,
            },
        )
    }

    fn included(&self, path: &Path) -> Result<Arc<Source>, String> {
        let name = path.display().to_string();
        if let Some(edited) = self.edited.iter().find(|edited| edited.name() == name) {
            return Ok(edited.clone());
        }
        Source::decode(name, self.files.read_included(path)?).map(Arc::new)
    }
}
