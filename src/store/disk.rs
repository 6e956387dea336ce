//! Saves a design without destroying what someone else has written, and notices when they do.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};
use std::time::{Duration, SystemTime};

use crate::diagnostic::Source;
use crate::project::write_file;

const WATCH_INTERVAL: Duration = Duration::from_millis(400);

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
    match Source::read(path) {
        Ok(source) if known.is_some_and(|known| known.text() == source.text()) => OnDisk::Same,
        other => OnDisk::Other(other),
    }
}

#[derive(Debug, PartialEq, Eq)]
pub enum Refusal {
    /// The file holds something that the user has not seen.
    Changed,
    Failed(String),
}

/// Returns what the file now holds. Unless `overwrites` is set, it must be missing or hold `known`.
pub fn save(
    path: &Path,
    bytes: Vec<u8>,
    known: Option<&Source>,
    overwrites: bool,
) -> Result<Source, Refusal> {
    let fail = |reason: &dyn std::fmt::Display| {
        Refusal::Failed(format!("cannot write {}: {reason}", path.display()))
    };
    // Replacing a file asks only for the right to its folder, so its own protection is checked here.
    if let Some(old) = fs::metadata(path).ok().filter(fs::Metadata::is_file) {
        if old.permissions().readonly() {
            return Err(fail(&"the file is read-only"));
        }
        fs::OpenOptions::new().write(true).open(path).map_err(|error| fail(&error))?;
    }
    if !overwrites && matches!(compare(path, known), OnDisk::Other(_)) {
        return Err(Refusal::Changed);
    }
    write_file(path, &bytes).map_err(Refusal::Failed)?;
    Source::decode(path.display().to_string(), bytes).map_err(Refusal::Failed)
}

pub fn is_same_file(one: &Path, other: &Path) -> bool {
    let full = |path: &Path| path.canonicalize().or_else(|_| std::path::absolute(path)).ok();
    one == other || full(one).is_some_and(|one| Some(one) == full(other))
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
