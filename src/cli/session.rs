//! What every run with no display needs: short stints, progress, Ctrl-C, and warnings as they arise.

use std::io::{BufRead, Read};
use std::time::Instant;

use super::progress::{Progress, UPDATE_INTERVAL};
use super::{Failure, say};
use crate::files::{self, DeferredInterrupt};
use crate::project::Project;
use crate::sim::Simulator;

pub const NO_INPUT: &str = "the program reads more input than there is";

pub struct Session {
    pub simulator: Simulator,
    pub progress: Progress,
    stint: u64,
    warnings_said: usize,
    printed: usize,
    _interrupt: DeferredInterrupt,
}

impl Session {
    pub fn start(project: &Project, keys: &[u8]) -> Result<Self, Failure> {
        if project.lacks_program() {
            let design = project.design.source().name();
            return Err(Failure::because(match project.named_program() {
                Some(path) => format!(
                    "{design} names the program {}, which is not there; give one after the design",
                    path.display()
                ),
                None => format!("{design} needs a program; give one after the design"),
            }));
        }
        let simulator = Simulator::new(&project.circuit, project.program.clone(), keys);
        Ok(Self {
            simulator,
            progress: Progress::new(),
            stint: 16,
            warnings_said: 0,
            printed: 0,
            _interrupt: DeferredInterrupt::begin(),
        })
    }

    pub fn is_interrupted(&self) -> bool {
        files::is_interrupted()
    }

    /// Has `run` go on for some of the cycles up to `limit`: as many as keep the command responsive.
    pub fn advance<T>(
        &mut self,
        limit: u64,
        one_cycle: bool,
        run: impl FnOnce(&mut Simulator, u64) -> T,
    ) -> T {
        let started = Instant::now();
        let cycles = if one_cycle { 1 } else { self.stint.min(limit - self.simulator.cycle()) };
        let result = run(&mut self.simulator, cycles);
        if cycles == self.stint && started.elapsed() < UPDATE_INTERVAL / 8 {
            self.stint *= 2;
        }
        let cycle = self.simulator.cycle();
        self.progress.update(|| format!("cycle {cycle} of {limit} at most; Ctrl-C stops"));
        result
    }

    pub fn say_new_warnings(&mut self) {
        for warning in self.simulator.warnings().iter().skip(self.warnings_said) {
            self.progress.clear();
            say(format_args!("warning: {warning}"));
            self.warnings_said += 1;
        }
    }

    /// The part of `output` that has not been handed out yet.
    pub fn take_output(&mut self, output: fn(&Simulator) -> &[u8]) -> &[u8] {
        let output = output(&self.simulator);
        let new = &output[std::mem::replace(&mut self.printed, output.len())..];
        if !new.is_empty() {
            self.progress.clear();
        }
        new
    }

    /// Waits for the user to press Enter. At the end of the input, the line is empty.
    pub fn read_line(&mut self) -> Vec<u8> {
        let mut line = Vec::new();
        self.progress.clear();
        // Input that cannot be read has ended too.
        files::without_deferring(|| {
            std::io::stdin().lock().take(files::MAX_BYTES).read_until(b'\n', &mut line)
        })
        .ok();
        // PowerShell puts a byte-order mark before what it pipes.
        line.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(&line).to_vec()
    }

    /// Passes a line of standard input on to the console. Returns whether there was one.
    pub fn type_line(&mut self) -> bool {
        let mut line = self.read_line();
        if line.last().is_some_and(|&last| last != b'\n') {
            line.push(b'\n');
        }
        self.simulator.type_keys(&line);
        !line.is_empty()
    }
}
