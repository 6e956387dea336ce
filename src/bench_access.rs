//! What `benches/` measures from the inside. This is not part of the library's interface, and changes freely.

use std::path::Path;

use crate::design::{ComponentId, Edit};
use crate::inside::Route;
use crate::project::Project;
use crate::route::Monitor;
use crate::sim::Simulator;
use crate::wiring::{Scope, Wiring};

/// Fewer than `mips` runs in a sixtieth of a second.
const FRAME_CYCLES: u64 = 100_000;

pub struct Simulation {
    project: Project,
    simulator: Simulator,
    in_sight: Option<Route>,
}

impl Simulation {
    pub fn open(design: &Path, program: Option<&Path>) -> Result<Self, String> {
        let project = Project::open(design, program)?;
        Ok(Self { simulator: project.simulator(), project, in_sight: None })
    }

    /// Returns the cycle reached, which is less after a fault.
    pub fn seek(&mut self, cycle: u64) -> u64 {
        while let Some(route) =
            self.in_sight.as_ref().filter(|_| self.simulator.cycle() + FRAME_CYCLES <= cycle)
        {
            self.simulator.run(FRAME_CYCLES);
            if route.follow(&self.project.circuit, &self.simulator).is_none() || self.simulator.is_stopped() {
                return self.simulator.cycle();
            }
        }
        self.simulator.seek(cycle);
        self.simulator.cycle()
    }

    /// From now on, works this inside out as often as the window would at full speed.
    pub fn look_inside(&mut self, path: &str) -> Result<(), String> {
        self.in_sight = Some(Route::find(&self.project.circuit, path).map_err(|problem| problem.message)?);
        Ok(())
    }

    pub fn use_interpreter(&mut self) {
        self.simulator.use_interpreter();
    }

    pub fn history_bytes(&self) -> usize {
        self.simulator.history_bytes()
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
