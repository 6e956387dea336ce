//! What `benches/` measures from the inside. This is not part of the library's interface, and changes freely.

use std::path::Path;

use crate::design::{ComponentId, Edit};
use crate::project::Project;
use crate::route::Monitor;
use crate::sim::Simulator;
use crate::wiring::{Scope, Wiring};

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

pub struct Drawing {
    project: Project,
    wiring: Wiring,
    drawn: Vec<ComponentId>,
}

impl Drawing {
    pub fn open(design: &Path) -> Result<Self, String> {
        let project = Project::inspect(design)?.without_errors()?;
        let drawn =
            project.circuit.nodes().filter(|(_, node)| !node.drawings.is_empty()).map(|(id, _)| id).collect();
        Ok(Self { wiring: Wiring::stored(&project.design, &project.circuit), project, drawn })
    }

    pub fn route(&mut self) {
        if let Ok(wiring) = Wiring::route(&self.project.design, &self.project.circuit, &Monitor::default()) {
            self.wiring = wiring;
        }
    }

    pub fn cost_faults_and_crowding(&self) -> [u64; 3] {
        let metrics = self.wiring.metrics();
        [metrics.cost, metrics.open + metrics.shorts + metrics.through, metrics.crowded]
    }

    pub fn parts(&self) -> usize {
        self.drawn.len()
    }

    /// All that one step of a drag does: the edit, the ports' new places, and the rerouting.
    pub fn move_part(&mut self, part: usize, x: i32, y: i32) {
        let (Project { design, circuit, .. }, id) = (&mut self.project, self.drawn[part]);
        let mut moved = design.component(id).cloned();
        for graphic in moved.iter_mut().flat_map(|component| &mut component.graphics) {
            graphic.rect.x += x;
            graphic.rect.y += y;
        }
        design.apply([Edit::Component(id, moved)]);
        circuit.redraw(design, id);
        self.wiring.follow(design, circuit, &Scope { components: [id].into(), ..Scope::default() });
    }
}
