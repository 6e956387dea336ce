//! A line of progress on a terminal, for jobs that take a while.

use std::io::{self, IsTerminal, Write};
use std::sync::mpsc;
use std::time::{Duration, Instant};

const QUIET_START: Duration = Duration::from_millis(500);
pub const UPDATE_INTERVAL: Duration = Duration::from_millis(100);

pub struct Progress {
    /// None when standard error is not a terminal.
    next_update: Option<Instant>,
    shown: usize,
}

impl Progress {
    pub fn new() -> Self {
        Self { next_update: io::stderr().is_terminal().then(|| Instant::now() + QUIET_START), shown: 0 }
    }

    pub fn update(&mut self, line: impl FnOnce() -> String) {
        if self.next_update.is_some_and(|due| due <= Instant::now()) {
            let line = line();
            let _ = write!(io::stderr(), "\r{line:0$}", self.shown);
            self.shown = self.shown.max(line.len());
            self.next_update = Some(Instant::now() + UPDATE_INTERVAL);
        }
    }

    /// Takes the line away, to make room for other output.
    pub fn clear(&mut self) {
        if self.shown > 0 {
            let _ = write!(io::stderr(), "\r{:1$}\r", "", std::mem::take(&mut self.shown));
        }
        self.next_update = self.next_update.map(|_| Instant::now() + QUIET_START);
    }
}

/// Does the job, and meanwhile shows what `line` makes of the time that has gone by.
pub fn while_waiting<T>(line: impl Fn(Duration) -> String + Send, job: impl FnOnce() -> T) -> T {
    let ((finished, finish), started) = (mpsc::channel::<()>(), Instant::now());
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let mut progress = Progress::new();
            while finish.recv_timeout(UPDATE_INTERVAL) == Err(mpsc::RecvTimeoutError::Timeout) {
                progress.update(|| line(started.elapsed()));
            }
        });
        let result = job();
        drop(finished);
        result
    })
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.clear();
    }
}
