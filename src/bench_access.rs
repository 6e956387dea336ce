//! What `benches/` measures from the inside. This is not part of the library's interface, and changes freely.

use std::path::Path;

use crate::project::Project;
use crate::sim::Simulator;

pub struct Simulation(Simulator);

impl Simulation {
    pub fn open(design: &Path, program: Option<&Path>) -> Result<Self, String> {
        Ok(Self(Project::open(design, program)?.simulator()))
    }

    /// Returns the cycle reached, which is less after a fault.
    pub fn seek(&mut self, cycle: u64) -> u64 {
        self.0.seek(cycle);
        self.0.cycle()
    }

    pub fn use_interpreter(&mut self) {
        self.0.use_interpreter();
    }

    pub fn history_bytes(&self) -> usize {
        self.0.history_bytes()
    }
}
