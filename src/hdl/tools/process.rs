//! Runs one of the two outside programs, with no shell and for a limited time.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use crate::files::{self, Scratch, TemporaryChild};
use crate::hdl::Failure;

const LIMIT_VARIABLE: &str = "LATCHWORK_SYNTHESIS_SECONDS";
const USUAL_LIMIT: Duration = Duration::from_secs(60);
const POLL_INTERVAL: Duration = Duration::from_millis(4);

pub struct Tool {
    name: &'static str,
    program: PathBuf,
}

pub struct Finished {
    pub succeeded: bool,
    pub output: String,
    pub messages: String,
}

impl Tool {
    /// A relative entry of `PATH` is passed over, as it would lead into the design's own folder.
    pub fn find(name: &'static str) -> Result<Self, Failure> {
        let path = std::env::var_os("PATH").unwrap_or_default();
        let folders = std::env::split_paths(&path).filter(|folder| folder.is_absolute());
        let mut programs =
            folders.map(|folder| folder.join(format!("{name}{}", std::env::consts::EXE_SUFFIX)));
        let program = programs.find(|program| program.is_file()).ok_or_else(|| Failure::Absent {
            reason: format!("`{name}` is not installed"),
            hint: format!(
                "install it with `sudo apt install {name}` or `brew install {name}`, or put the OSS CAD Suite on the PATH"
            ),
        })?;
        Ok(Self { name, program })
    }

    /// Runs in `folder`, and keeps what it prints in `scratch`.
    pub fn run(&self, arguments: &[OsString], folder: &Path, scratch: &Scratch) -> Result<Finished, String> {
        let name = self.name;
        let cannot = |error: std::io::Error| format!("cannot run `{name}`: {error}");
        let (output, output_log) = scratch.create(Path::new("output")).map_err(cannot)?;
        let (messages, messages_log) = scratch.create(Path::new("messages")).map_err(cannot)?;
        let logs = [output_log, messages_log];
        let mut command = Command::new(&self.program);
        command.args(arguments).current_dir(folder).stdin(Stdio::null());
        let seconds = std::env::var(LIMIT_VARIABLE).ok().and_then(|seconds| seconds.trim().parse().ok());
        let limit =
            seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()).unwrap_or(USUAL_LIMIT);
        let child = TemporaryChild::spawn(command.stdout(output).stderr(messages)).map_err(cannot)?;
        let started = Instant::now();
        let status = loop {
            if let Some(status) = child.status().map_err(cannot)? {
                break status;
            }
            let is_flooding =
                logs.iter().any(|log| log.metadata().is_ok_and(|log| log.len() > files::MAX_BYTES));
            if is_flooding || started.elapsed() > limit {
                return Err(match is_flooding {
                    true => format!("`{name}` was stopped, because it printed more than 1 GiB"),
                    false => format!(
                        "`{name}` was stopped after {} s; {LIMIT_VARIABLE} sets another limit",
                        limit.as_secs_f64()
                    ),
                });
            }
            std::thread::sleep(POLL_INTERVAL);
        };
        let [output, messages] = logs.map(|log| {
            files::read_unprotected(&log).map(|bytes| String::from_utf8_lossy(&bytes).into_owned())
        });
        let mut messages = messages?;
        if !status.success() && messages.trim().is_empty() {
            messages = format!("`{name}` failed ({status})");
        }
        Ok(Finished { succeeded: status.success(), output: output?, messages })
    }
}
