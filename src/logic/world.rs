//! What a design's parts share besides wires: memory, the console, and what went wrong.

use std::ops::Range;

use super::console::Console;
use super::{Memory, Word, X};

/// The input of a component that something is blamed on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Site {
    pub component: u32,
    pub input: u32,
}

/// A fault or a warning, as the part that met it saw it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Incident {
    /// A fixed name for scripts, such as `unaligned-access` or `F3`.
    pub kind: &'static str,
    pub message: String,
    pub site: Site,
    pub cycle: u64,
    /// The data address involved, if any.
    pub address: Option<u32>,
    /// If it is no fault, though it stops the run as one does.
    pub ending: Option<Ending>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// With this code.
    Exited(i32),
    /// A system call reads the console, and the run goes on when enough has been typed.
    AwaitsInput,
}

/// What a pipeline has done so far. It is kept apart from the slots, where it would hide a standstill.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tally {
    pub instructions: u64,
    pub stalls: u64,
    pub flushes: u64,
    pub forwards: u64,
    /// Youngest first, in a pipeline whose registers do not carry addresses.
    pub last_fetches: [Word; 4],
}

impl Default for Tally {
    fn default() -> Self {
        Self { instructions: 0, stalls: 0, flushes: 0, forwards: 0, last_fetches: [X; 4] }
    }
}

#[derive(Debug, Default)]
pub struct World {
    pub cycle: u64,
    pub memory: Memory,
    pub console: Console,
    /// What `sbrk` hands out. A program without it gets no system calls.
    pub heap: Option<Range<u32>>,
    pub tally: Tally,
    /// The first fatal condition. No clock edge follows it.
    pub fault: Option<Incident>,
    /// The first warning of each kind.
    pub warnings: Vec<Incident>,
}

impl World {
    #[cold]
    pub fn fail(&mut self, site: Site, kind: &'static str, address: Option<u32>, message: String) {
        self.fault.get_or_insert(Incident { kind, message, site, cycle: self.cycle, address, ending: None });
    }

    /// It goes before a fault, which in the same cycle can only be that of a later instruction.
    #[cold]
    pub fn end(&mut self, site: Site, ending: Ending) {
        let (message, cycle, ending) = (String::new(), self.cycle, Some(ending));
        self.fault = Some(Incident { kind: "ending", message, site, cycle, address: None, ending });
    }

    #[cold]
    pub fn warn(&mut self, site: Site, kind: &'static str, message: impl FnOnce() -> String) {
        if self.warnings.iter().all(|warning| warning.kind != kind) {
            let (message, cycle) = (message(), self.cycle);
            self.warnings.push(Incident { kind, message, site, cycle, address: None, ending: None });
        }
    }
}
