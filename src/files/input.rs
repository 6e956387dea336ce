//! Reads files, and remembers each so that no output replaces it.

use std::collections::BTreeSet;
use std::fmt;
use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

pub const MAX_BYTES: u64 = 1 << 30;

/// There is one list for the process, so a new reader cannot forget to pass its files on.
static INPUTS: Mutex<BTreeSet<(Input, PathBuf)>> = Mutex::new(BTreeSet::new());

/// What a file is read as.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Input {
    Design,
    Netlist,
    Module,
    /// Verilog or VHDL, or a file that it includes or takes data from.
    HdlSource,
    Program,
    /// The program that a design's memory names, whether or not it is loaded.
    NamedProgram,
    Grid,
    Solution,
    Vectors,
    Console,
    Equivalences,
    Cases,
    Settings,
}

impl fmt::Display for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Design => "the design",
            Self::Netlist => "the netlist",
            Self::Module => "a module",
            Self::HdlSource => "a source",
            Self::Program => "the program",
            Self::NamedProgram => "the design's program",
            Self::Grid => "the grid",
            Self::Solution => "the solution",
            Self::Vectors => "the vectors",
            Self::Console => "the input",
            Self::Equivalences => "the list",
            Self::Cases => "the cases",
            Self::Settings => "the settings",
        })
    }
}

fn inputs() -> MutexGuard<'static, BTreeSet<(Input, PathBuf)>> {
    INPUTS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The bytes of a file, or a message that names it and says why not.
pub fn read(path: &Path, input: Input) -> Result<Vec<u8>, String> {
    protect(path, input);
    read_unprotected(path)
}

/// For a file that is no input: a tool's log, or a file that is compared just before it is saved.
pub fn read_unprotected(path: &Path) -> Result<Vec<u8>, String> {
    let refuse = |reason: &dyn fmt::Display| format!("cannot read {}: {reason}", path.display());
    let too_large = || refuse(&"it is larger than the limit of 1 GiB");
    let file = File::open(path).map_err(|error| refuse(&error))?;
    let size = file.metadata().map_or(0, |metadata| metadata.len());
    if size > MAX_BYTES {
        return Err(too_large());
    }
    let mut bytes = Vec::with_capacity(size as usize + 1);
    file.take(MAX_BYTES + 1).read_to_end(&mut bytes).map_err(|error| refuse(&error))?;
    if bytes.len() as u64 > MAX_BYTES { Err(too_large()) } else { Ok(bytes) }
}

/// Counts a file as an input, though something else reads it.
pub fn protect(path: &Path, input: Input) {
    inputs().insert((input, std::path::absolute(path).unwrap_or_else(|_| path.to_owned())));
}

/// Each way in which this file has been read, under any of its names.
pub(super) fn uses_of(path: &Path) -> Vec<Input> {
    let Some(identity) = Identity::of(path).filter(|_| path.exists()) else { return Vec::new() };
    // Identities are looked up afresh, because an editor that saves a file gives it a new one.
    let is_it = |other: &Path| Identity::of(other).as_ref() == Some(&identity);
    inputs().iter().filter(|(_, other)| is_it(other)).map(|&(input, _)| input).collect()
}

/// Whether both paths lead to one plain file, which need not exist yet.
pub fn is_same_file(one: &Path, other: &Path) -> bool {
    Identity::of(one).is_some_and(|one| Some(one) == Identity::of(other))
}

/// The same for every name of one file.
#[derive(PartialEq)]
enum Identity {
    #[cfg(unix)]
    Inode(u64, u64),
    Path(PathBuf),
}

impl Identity {
    /// A device or a pipe has none, as writing to it destroys nothing.
    fn of(path: &Path) -> Option<Self> {
        match fs::metadata(path) {
            Ok(metadata) if !metadata.is_file() => None,
            #[cfg(unix)]
            Ok(metadata) => {
                use std::os::unix::fs::MetadataExt;
                Some(Self::Inode(metadata.dev(), metadata.ino()))
            }
            #[cfg(not(unix))]
            Ok(_) => fs::canonicalize(path).ok().map(Self::Path),
            Err(_) => {
                let path = std::path::absolute(path).ok()?;
                let folder = path.parent().and_then(|folder| fs::canonicalize(folder).ok());
                let resolved = folder.zip(path.file_name()).map(|(folder, name)| folder.join(name));
                Some(Self::Path(resolved.unwrap_or(path)))
            }
        }
    }
}
