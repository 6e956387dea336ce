//! Saves a file without destroying what someone else has written, and notices when they do.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, mpsc};
use std::time::{Duration, SystemTime};

use crate::diagnostic::Source;
use crate::files::{self, Input, Replace, WriteError};

const WATCH_INTERVAL: Duration = Duration::from_millis(400);

/// Names one thing that is open, for as long as it is. Opening the same file again gives another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FileId(u64);

/// How something that is being edited stands to its file.
#[derive(Clone)]
pub struct TrackedFile {
    pub id: FileId,
    pub path: Option<PathBuf>,
    /// What the file held when it was last read or written.
    pub on_disk: Option<Arc<Source>>,
    /// What was read is nowhere to be had again: the file has been deleted or changed, or there never was one.
    pub has_diverged: bool,
}

impl Default for TrackedFile {
    fn default() -> Self {
        static NEXT_ID: AtomicU64 = AtomicU64::new(0);
        let id = FileId(NEXT_ID.fetch_add(1, Ordering::Relaxed));
        Self { id, path: None, on_disk: None, has_diverged: false }
    }
}

impl TrackedFile {
    pub fn new(path: &Path, on_disk: Option<Arc<Source>>) -> Self {
        Self { path: Some(path.to_owned()), on_disk, ..Self::default() }
    }

    /// The file has just been read or written.
    pub fn agree(&mut self, text: Arc<Source>) {
        self.on_disk = Some(text);
        self.has_diverged = false;
    }
}

pub enum OnDisk {
    Same,
    Missing,
    /// The new text, or why it cannot be read.
    Other(Result<Source, String>),
}

/// `known` is what the file held when it was last read or written.
pub fn compare(path: &Path, known: Option<&Source>) -> OnDisk {
    // A pipe or a device holds nothing to lose, and reading it might never end.
    if !path.is_file() {
        return OnDisk::Missing;
    }
    match files::read_unprotected(path).and_then(|bytes| Source::decode(path.display().to_string(), bytes)) {
        Ok(source) if known.is_some_and(|known| known.text() == source.text()) => OnDisk::Same,
        other => OnDisk::Other(other),
    }
}

#[derive(Debug, PartialEq, Eq)]
pub enum Refusal {
    /// The file holds something that the user has not seen.
    Changed,
    /// It has been read as this.
    IsInput(Input),
    Failed(String),
}

/// Returns what the file now holds. Unless `overwrites` is set, it must be missing or hold `known`.
pub fn save(
    path: &Path,
    bytes: Vec<u8>,
    known: Option<&Source>,
    overwrites: bool,
    replace: Replace,
) -> Result<Source, Refusal> {
    let refusal = |error| match error {
        WriteError::IsInput { input, .. } => Refusal::IsInput(input),
        WriteError::Failed { .. } => Refusal::Failed(error.to_string()),
    };
    files::check_output(path, replace).map_err(refusal)?;
    if !overwrites && matches!(compare(path, known), OnDisk::Other(_)) {
        return Err(Refusal::Changed);
    }
    files::write(path, &bytes, replace).map_err(refusal)?;
    Source::decode(path.display().to_string(), bytes).map_err(Refusal::Failed)
}

/// Looks at a file's date and size from a thread of its own, until it is dropped. Unlike the system's
/// notifications, that works on network drives too.
pub struct Watcher {
    is_touched: Arc<AtomicBool>,
    _alive: mpsc::Sender<()>,
}

impl Watcher {
    /// The file counts as touched once at the start, as it may have changed since it was read.
    pub fn start(path: PathBuf, wake: impl Fn() + Send + 'static) -> Self {
        let (is_touched, (alive, dropped)) = (Arc::new(AtomicBool::new(false)), mpsc::channel());
        let flag = is_touched.clone();
        std::thread::spawn(move || {
            let (mut last, mut reported) = (stamp(&path), None);
            while dropped.recv_timeout(WATCH_INTERVAL) == Err(mpsc::RecvTimeoutError::Timeout) {
                let now = stamp(&path);
                // A file that is still being written is left until it has come to rest.
                if std::mem::replace(&mut last, now) == now && reported.replace(now) != Some(now) {
                    flag.store(true, Ordering::Relaxed);
                    wake();
                }
            }
        });
        Self { is_touched, _alive: alive }
    }

    /// Whether the file may have changed since the last call.
    pub fn take_touch(&self) -> bool {
        self.is_touched.swap(false, Ordering::Relaxed)
    }
}

fn stamp(path: &Path) -> Option<(u64, Option<SystemTime>)> {
    fs::metadata(path).ok().map(|file| (file.len(), file.modified().ok()))
}
