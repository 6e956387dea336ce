//! Temporary files, folders and child processes. Each goes when it is dropped, and also when the process is
//! interrupted, which drops nothing.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Things are made and moved with this locked, so an interrupt never finds one that is not listed.
static LIVE: Mutex<Live> = Mutex::new(Live { paths: Vec::new(), children: Vec::new() });

struct Live {
    paths: Vec<PathBuf>,
    children: Vec<Child>,
}

fn live() -> MutexGuard<'static, Live> {
    LIVE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes all of them, and calls `exit` before another thread can make a new one.
pub(super) fn clean_up(exit: impl FnOnce()) {
    let mut live = live();
    live.children.iter_mut().for_each(stop);
    live.paths.iter().for_each(|path| remove(path));
    exit();
}

fn remove(path: &Path) {
    // There is nothing more to be done about one that will not go.
    fs::remove_file(path).or_else(|_| fs::remove_dir_all(path)).ok();
}

fn stop(child: &mut Child) {
    // It may have ended by itself.
    child.kill().and_then(|()| child.wait()).ok();
}

fn remove_if_listed(path: &Path) {
    live().paths.extract_if(.., |listed| listed == path).for_each(|path| remove(&path));
}

pub struct TemporaryFile(PathBuf);

impl TemporaryFile {
    /// Its name is `prefix` and six random characters. It has the permissions of any new file.
    pub fn create(folder: &Path, prefix: &str) -> io::Result<(File, Self)> {
        let mut live = live();
        let made = tempfile::Builder::new().prefix(prefix).make_in(folder, |path| File::create_new(path))?;
        let (file, path) = made.keep()?;
        live.paths.push(path.clone());
        Ok((file, Self(path)))
    }

    pub fn path(&self) -> &Path {
        &self.0
    }

    /// Makes it a lasting file, in place of any that is there.
    pub fn move_to(self, place: &Path) -> io::Result<()> {
        let mut live = live();
        fs::rename(&self.0, place).map(|()| live.paths.retain(|listed| *listed != self.0))
    }
}

impl Drop for TemporaryFile {
    fn drop(&mut self) {
        remove_if_listed(&self.0);
    }
}

/// A folder for the files that an outside tool reads and writes.
pub struct Scratch(PathBuf);

impl Scratch {
    pub fn new() -> io::Result<Self> {
        let mut live = live();
        let path = tempfile::tempdir_in(std::path::absolute(std::env::temp_dir())?)?.keep();
        live.paths.push(path.clone());
        Ok(Self(path))
    }

    pub fn path(&self) -> &Path {
        &self.0
    }

    /// Makes an empty file, and the folders that lead to it. Returns it with its whole path.
    pub fn create(&self, name: &Path) -> io::Result<(File, PathBuf)> {
        let _live = live();
        let path = self.0.join(name);
        fs::create_dir_all(path.parent().unwrap_or(&path))?;
        Ok((File::create(&path)?, path))
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        remove_if_listed(&self.0);
    }
}

/// A child process, by its id.
pub struct TemporaryChild(u32);

impl TemporaryChild {
    pub fn spawn(command: &mut Command) -> io::Result<Self> {
        let mut live = live();
        let child = command.spawn()?;
        let id = child.id();
        live.children.push(child);
        Ok(Self(id))
    }

    /// `None` while it runs.
    pub fn status(&self) -> io::Result<Option<ExitStatus>> {
        live().children.iter_mut().find(|child| child.id() == self.0).map_or(Ok(None), Child::try_wait)
    }
}

impl Drop for TemporaryChild {
    fn drop(&mut self) {
        live().children.extract_if(.., |child| child.id() == self.0).for_each(|mut child| stop(&mut child));
    }
}
