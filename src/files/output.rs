//! Writes a file beside its place, and moves it there once it is whole.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::input::uses_of;
use super::{Input, TemporaryFile};

/// Which of the files that have been read an output may replace.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Replace {
    NoInput,
    /// One that has been read as this and as nothing else, as when a design is routed in place.
    Only(Input),
    /// The user has been asked, or the file is the one being edited.
    AnyInput,
}

#[derive(Debug, thiserror::Error)]
pub enum WriteError {
    #[error("that would overwrite {input}, {}; name another file", path.display())]
    IsInput { path: PathBuf, input: Input },
    #[error("cannot write {}: {cause}", path.display())]
    Failed { path: PathBuf, cause: io::Error },
}

impl WriteError {
    pub fn failed(path: &Path, cause: io::Error) -> Self {
        Self::Failed { path: path.to_owned(), cause }
    }
}

/// Whether a file may be written. Call it before long work, to fail early; writing checks again.
pub fn check_output(path: &Path, replace: Replace) -> Result<(), WriteError> {
    let is_kept = |&input: &Input| replace != Replace::AnyInput && replace != Replace::Only(input);
    if let Some(input) = uses_of(path).into_iter().find(is_kept) {
        return Err(WriteError::IsInput { path: path.to_owned(), input });
    }
    // Replacing a file asks only for the right to its folder, so its own protection is checked here.
    let writable = match fs::metadata(path) {
        Ok(old) if old.is_file() && old.permissions().readonly() => {
            Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"))
        }
        Ok(old) if old.is_file() || old.is_dir() => File::options().write(true).open(path).map(drop),
        Ok(_) => Ok(()),
        Err(_) => {
            std::path::absolute(path).and_then(|path| path.parent().unwrap_or(&path).metadata()).map(drop)
        }
    };
    writable.map_err(|cause| WriteError::failed(path, cause))
}

pub fn write(path: &Path, bytes: &[u8], replace: Replace) -> Result<(), WriteError> {
    let mut output = Output::create(path, replace)?;
    output.write_all(bytes).map_err(|cause| WriteError::failed(path, cause))?;
    output.finish()
}

/// A file that is being written. Until it is finished, any old file of its name stays as it is.
pub struct Output {
    path: PathBuf,
    file: File,
    /// With the place that it is to take. A device or a pipe cannot be replaced, and is written directly.
    temporary: Option<(TemporaryFile, PathBuf)>,
}

impl Output {
    pub fn create(path: &Path, replace: Replace) -> Result<Self, WriteError> {
        check_output(path, replace)?;
        Self::open(path).map_err(|cause| WriteError::failed(path, cause))
    }

    fn open(path: &Path) -> io::Result<Self> {
        let old = fs::metadata(path).ok();
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            return Ok(Self { path: path.to_owned(), file: File::create(path)?, temporary: None });
        }
        // A link is followed, so that it stays a link.
        let place = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let (file, temporary) = TemporaryFile::create(place.parent().unwrap_or(&place), ".latchwork")?;
        if let Some(old) = old {
            file.set_permissions(old.permissions())?;
        }
        Ok(Self { path: path.to_owned(), file, temporary: Some((temporary, place)) })
    }

    pub fn finish(self) -> Result<(), WriteError> {
        let Some((temporary, place)) = self.temporary else { return Ok(()) };
        let moved = self.file.sync_all().and_then(|()| temporary.move_to(&place));
        moved.map_err(|cause| WriteError::failed(&self.path, cause))
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}
