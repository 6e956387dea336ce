//! Autosaved work. Each window has a side file of its own and keeps it locked, so one that can be locked
//! was left by a crash.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::Folders;
use crate::files::TemporaryFile;

const ENDING: &str = ".autosave";

/// What a side file belongs to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Owner {
    File(PathBuf),
    /// Work that has no file, by its name.
    Unfiled(String),
}

impl Owner {
    /// The folders that its side files may be in, best first, each with the start of their names.
    fn places(&self, folders: &Folders) -> Vec<(PathBuf, String)> {
        match self {
            Self::Unfiled(name) => vec![(unfiled(folders), name.clone())],
            Self::File(path) => {
                let path = path.canonicalize().or_else(|_| std::path::absolute(path)).unwrap_or(path.clone());
                let name = path.file_name().unwrap_or_default().display();
                // FNV-1a, as the next release must arrive at the same name.
                let bytes = path.as_os_str().as_encoded_bytes().iter();
                let hash = bytes.fold(0xCBF2_9CE4_8422_2325_u64, |hash, &byte| {
                    (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3)
                });
                vec![
                    (path.parent().unwrap_or(&path).to_owned(), name.to_string()),
                    (folders.state.join("autosave"), format!("{name}-{hash:016x}")),
                ]
            }
        }
    }
}

fn unfiled(folders: &Folders) -> PathBuf {
    folders.state.join("unsaved")
}

/// Dropping it leaves the file, as a panic drops it too.
pub struct SideFile {
    pub owner: Owner,
    path: PathBuf,
    lock: File,
}

impl SideFile {
    /// Writes a new one beside the file, or else in the state folder.
    pub fn create(owner: Owner, folders: &Folders, bytes: &[u8]) -> Result<Self, String> {
        let mut failure = String::new();
        for (folder, stem) in owner.places(folders) {
            match write_locked(&folder, &stem, folder.starts_with(&folders.state), bytes) {
                Ok((lock, path)) => return Ok(Self { owner, path, lock }),
                Err(error) => failure = format!("cannot autosave in {}: {error}", folder.display()),
            }
        }
        Err(failure)
    }

    /// Those that crashed windows have left for `owner`, the newest last. They are now locked.
    pub fn left_for(owner: &Owner, folders: &Folders) -> Vec<Self> {
        let places = owner.places(folders);
        let found = places.iter().flat_map(|(folder, wanted)| {
            left_in(folder, move |stem| (stem == wanted).then(|| owner.clone()))
        });
        by_age(found.collect())
    }

    /// The same for all work that has no file.
    pub fn left_unfiled(folders: &Folders) -> Vec<Self> {
        by_age(left_in(&unfiled(folders), |stem| Some(Owner::Unfiled(stem.to_owned()))))
    }

    /// Through the handle that holds the lock, as some systems let no other read.
    pub fn read(&self) -> Result<Vec<u8>, String> {
        let (mut file, mut bytes) = (&self.lock, Vec::new());
        let read = io::Seek::rewind(&mut file).and_then(|()| io::Read::read_to_end(&mut file, &mut bytes));
        read.map(|_| bytes).map_err(|error| format!("cannot read {}: {error}", self.path.display()))
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn written(&self) -> Option<SystemTime> {
        self.lock.metadata().and_then(|file| file.modified()).ok()
    }

    pub fn remove(self) {
        // At worst it is offered once more.
        fs::remove_file(&self.path).ok();
    }
}

/// The file gets its name only when it is whole and locked.
fn write_locked(folder: &Path, stem: &str, is_ours: bool, bytes: &[u8]) -> io::Result<(File, PathBuf)> {
    if is_ours {
        fs::create_dir_all(folder)?;
    }
    let (mut file, temporary) = TemporaryFile::create(folder, &format!("{stem}."))?;
    // Unsaved work is private, whatever a new file would be.
    #[cfg(unix)]
    file.set_permissions(std::os::unix::fs::PermissionsExt::from_mode(0o600)).ok();
    // On a drive with no locks, the work is still worth keeping.
    file.try_lock().ok();
    file.write_all(bytes)?;
    file.sync_all()?;
    let mut path = temporary.path().as_os_str().to_owned();
    path.push(ENDING);
    temporary.move_to(path.as_ref())?;
    Ok((file, path.into()))
}

fn left_in(folder: &Path, owner_of: impl Fn(&str) -> Option<Owner>) -> Vec<SideFile> {
    let claim = |entry: fs::DirEntry| {
        let (name, path) = (entry.file_name(), entry.path());
        let owner = owner_of(name.to_string_lossy().strip_suffix(ENDING)?.rsplit_once('.')?.0)?;
        let lock = path.is_file().then(|| File::options().read(true).write(true).open(&path))?.ok()?;
        let is_in_use = matches!(lock.try_lock(), Err(fs::TryLockError::WouldBlock));
        // Its window may have replaced it just before we locked it.
        (!is_in_use && path.exists()).then_some(SideFile { owner, path, lock })
    };
    fs::read_dir(folder).into_iter().flatten().flatten().filter_map(claim).collect()
}

fn by_age(mut files: Vec<SideFile>) -> Vec<SideFile> {
    files.sort_by_key(SideFile::written);
    files
}
