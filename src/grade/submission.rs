//! Finds the submissions of a class, and the program files of each.

use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::Spec;
use crate::diagnostic::Source;
use crate::files::has_extension;
use crate::mips::{LINKED_EXTENSIONS, SOURCE_EXTENSIONS, elf, is_plain_text};

/// Of files and folders that are looked at in one submission.
const MOST_ENTRIES: usize = 2000;

pub struct Submission {
    pub name: String,
    pub path: PathBuf,
}

/// By name, and without what file managers and archivers leave behind.
fn entries(folder: &Path) -> Result<Vec<PathBuf>, String> {
    let read = || fs::read_dir(folder)?.map(|entry| Ok(entry?.file_name())).collect::<io::Result<Vec<_>>>();
    let mut names = read().map_err(|error| format!("cannot read {}: {error}", folder.display()))?;
    names.retain(|name| {
        !name.as_encoded_bytes().starts_with(b".")
            && !["__MACOSX", "Thumbs.db", "desktop.ini"].iter().any(|litter| name == litter)
    });
    names.sort();
    Ok(names.into_iter().map(|name| folder.join(name)).collect())
}

/// Where the path itself is, even if it is a link.
pub fn location(path: &Path) -> io::Result<PathBuf> {
    let path = std::path::absolute(path)?;
    match path.parent().zip(path.file_name()) {
        Some((parent, name)) => Ok(fs::canonicalize(parent)?.join(name)),
        None => fs::canonicalize(path),
    }
}

impl Submission {
    pub fn at(path: &Path) -> Self {
        // With a slash at its end, a link would be taken for the folder that it leads to.
        let path: PathBuf = path.components().collect();
        Self { name: path.display().to_string(), path }
    }

    /// One for each file and folder in `folder` that is not the course's own.
    pub fn all_in(folder: &Path, spec: &Spec) -> Result<Vec<Self>, String> {
        let designs = spec.designs.iter().filter_map(|design| design.path.as_ref());
        let own: Vec<PathBuf> = designs.chain([&spec.path]).filter_map(|path| location(path).ok()).collect();
        let is_own =
            |path: &PathBuf| spec.gives(path) || location(path).is_ok_and(|path| own.contains(&path));
        let named = |path: PathBuf| Self {
            name: path.file_name().unwrap_or_default().to_string_lossy().into_owned(),
            path,
        };
        Ok(entries(folder)?.into_iter().filter(|path| !is_own(path)).map(named).collect())
    }

    /// Whether it is a file that is clearly no program, such as the PDF of the assignment or a list of marks.
    pub fn is_stray(&self) -> bool {
        const SAMPLE_BYTES: u64 = 1 << 16;
        const NOT_PROGRAMS: [&str; 8] = ["md", "csv", "json", "html", "tex", "toml", "sh", "py"];
        // These are most likely a student's, who must not go missing from the marks.
        const ARCHIVES: &[&str] = &["zip", "tar", "gz", "tgz", "bz2", "xz", "7z", "rar"];
        let is_plain_file = self.path.symlink_metadata().is_ok_and(|entry| entry.is_file());
        if !is_plain_file
            || has_extension(&self.path, &[&SOURCE_EXTENSIONS[..], &LINKED_EXTENSIONS, ARCHIVES].concat())
        {
            return false;
        }
        let mut start = Vec::new();
        let read =
            fs::File::open(&self.path).and_then(|file| file.take(SAMPLE_BYTES).read_to_end(&mut start));
        if read.is_err() || start.starts_with(elf::MAGIC) {
            return false;
        }
        let has_code = |source: Source| {
            let signs = ["$", ".text", "syscall"];
            is_plain_text(source.text()) && signs.iter().any(|sign| source.text().contains(sign))
        };
        has_extension(&self.path, &NOT_PROGRAMS) || !Source::decode(String::new(), start).is_ok_and(has_code)
    }

    pub fn exists(&self) -> bool {
        self.path.symlink_metadata().is_ok()
    }

    pub(super) fn is_folder(&self) -> bool {
        self.path.symlink_metadata().is_ok_and(|entry| entry.is_dir())
    }

    /// The files to load as its program.
    pub(super) fn files(&self, spec: &Spec) -> Result<Vec<PathBuf>, String> {
        if self.path.is_symlink() {
            return Err(format!("{} is a link, which is not followed", self.path.display()));
        }
        if !self.is_folder() {
            return Ok(vec![self.path.clone()]);
        }
        let mut all = entries(&self.path)?;
        let mut next = 0;
        while let Some(path) = all.get(next) {
            if all.len() > MOST_ENTRIES {
                return Err(format!("the folder has more than {MOST_ENTRIES} files"));
            }
            if path.symlink_metadata().is_ok_and(|entry| entry.is_dir()) {
                let inner = entries(path)?;
                all.extend(inner);
            }
            next += 1;
        }
        all.retain(|path| !path.is_dir() && !spec.gives(path));
        if !spec.files.is_empty() {
            return spec.files.iter().map(|name| named(&all, name)).collect();
        }
        let of_kind = |kind: &[&str]| all.iter().filter(|path| has_extension(path, kind)).cloned().collect();
        let kinds = [&SOURCE_EXTENSIONS[..], &LINKED_EXTENSIONS[..1], &LINKED_EXTENSIONS[1..]];
        kinds.map(of_kind).into_iter().find(|files: &Vec<PathBuf>| !files.is_empty()).ok_or_else(|| {
            let endings = [SOURCE_EXTENSIONS, LINKED_EXTENSIONS].concat().join(", .");
            format!("the folder has no file that ends in .{endings}")
        })
    }
}

/// The one that is least deep, in either case of letters.
fn named(files: &[PathBuf], name: &str) -> Result<PathBuf, String> {
    let is_named =
        |path: &&PathBuf| Path::new(&path.to_string_lossy().to_lowercase()).ends_with(name.to_lowercase());
    files.iter().find(is_named).cloned().ok_or_else(|| format!("the folder has no file `{name}`"))
}
