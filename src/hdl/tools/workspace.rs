//! The folder that a tool works in. It has copies of the user's files, as plain UTF-8 with line feeds.

use std::io::{self, Write};
use std::path::{Component, Path, PathBuf};

use crate::diagnostic::{Quoting, Source};
use crate::files::Scratch;

/// The copies of included and loaded files stand below this, each under the whole path of its original.
const MIRROR: &str = "files";

pub struct Workspace(Scratch);

/// A source as the tools can read it.
pub fn plain_text(source: &Source) -> String {
    source.visible_text(Quoting::Double).replace("\r\n", "\n").replace('\r', "\n") + "\n"
}

impl Workspace {
    pub fn new() -> io::Result<Self> {
        Scratch::new().map(Self)
    }

    pub const fn scratch(&self) -> &Scratch {
        &self.0
    }

    /// Returns the file's whole path.
    pub fn write(&self, name: &Path, text: &str) -> io::Result<PathBuf> {
        let (mut file, path) = self.0.create(name)?;
        file.write_all(text.as_bytes()).map(|()| path)
    }

    /// Writes the copy of the file at the absolute path `original`. Relative names lead to it from the copy of
    /// its folder, as they lead to the original.
    pub fn mirror(&self, original: &Path, text: &str) -> io::Result<PathBuf> {
        let (mut name, mut depth) = (PathBuf::from(MIRROR), 0_usize);
        for step in original.components() {
            depth = match step {
                Component::Normal(_) => depth + 1,
                Component::ParentDir => {
                    depth.checked_sub(1).ok_or_else(|| io::Error::other("its path has too many `..`"))?
                }
                _ => continue,
            };
            name.push(step);
        }
        self.write(&name, text)
    }

    /// Makes the copy of a folder, and returns it.
    pub fn mirror_folder(&self, original: &Path) -> io::Result<PathBuf> {
        let marker = self.mirror(&original.join(".latchwork"), "")?;
        Ok(marker.parent().unwrap_or(&marker).to_owned())
    }
}
