//! What a design's parts share besides wires: memory, the console, and what went wrong.

use super::Memory;
use super::console::Console;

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
}

#[derive(Debug, Default)]
pub struct World {
    pub cycle: u64,
    pub memory: Memory,
    pub console: Console,
    /// The first fatal condition. No clock edge follows it.
    pub fault: Option<Incident>,
    /// The first warning of each kind.
    pub warnings: Vec<Incident>,
}

impl World {
    #[cold]
    pub fn fail(&mut self, site: Site, kind: &'static str, address: Option<u32>, message: String) {
        self.fault.get_or_insert(Incident { kind, message, site, cycle: self.cycle, address });
    }

    #[cold]
    pub fn warn(&mut self, site: Site, kind: &'static str, message: impl FnOnce() -> String) {
        if self.warnings.iter().all(|warning| warning.kind != kind) {
            self.warnings.push(Incident { kind, message: message(), site, cycle: self.cycle, address: None });
        }
    }
}
