//! What there is to see inside a module, or inside a built-in part: drawn once, and shown with an instance's values.

#[cfg(test)]
mod tests;

use std::sync::Arc;

use crate::circuit::{Circuit, Definition, SignalId};
use crate::design::{ComponentId, Design};
use crate::diagnostic::{Diagnostic, suggest};
use crate::layout::{self, Scope, Settings};
use crate::route::Monitor;
use crate::sim::Simulator;
use crate::wiring::Wiring;

/// A module with places for its parts, and with wires. Its components and signals have the definition's numbers.
pub struct Drawn {
    pub design: Design,
    pub circuit: Circuit,
    pub wiring: Wiring,
}

impl Drawn {
    /// Lays it out and routes it, as far as its file has not. That may take long.
    pub fn of(definition: &Definition) -> Result<Self, String> {
        let Definition { design, circuit, .. } = definition;
        if layout::is_needed(circuit) {
            let arranged = layout::arrange(design, circuit, &Scope::Unplaced, Settings::default(), &|_| true);
            let layout::Arranged { design, circuit, wiring, .. } =
                arranged.map_err(|failure| failure.to_string())?;
            return Ok(Self { design, circuit, wiring });
        }
        let wiring = match Wiring::is_missing(design, circuit) {
            true => {
                Wiring::route(design, circuit, &Monitor::default()).map_err(|_| "routing was cancelled")?
            }
            false => Wiring::stored(design, circuit),
        };
        Ok(Self { design: design.clone(), circuit: circuit.clone(), wiring })
    }
}

/// The way to an inside at any depth.
pub struct Route {
    /// Each component in the circuit before it, with its own inside.
    pub steps: Vec<(ComponentId, Arc<Definition>)>,
}

impl Route {
    /// `path` is such as `ALU.Adder.Byte0`.
    pub fn find(circuit: &Circuit, path: &str) -> Result<Self, Diagnostic> {
        let mut steps: Vec<(ComponentId, Arc<Definition>)> = Vec::new();
        for name in path.split('.') {
            let around = steps.last().map_or(circuit, |(_, definition)| &definition.circuit);
            let step = around.component_named(name).and_then(|id| Some((id, around[id].inside()?)));
            let openable =
                around.nodes().filter(|(_, node)| node.has_inside()).map(|(_, node)| node.name.as_str());
            let refusal =
                || Diagnostic::error(format!("there is no module `{name}`")).hint(suggest(name, openable));
            let step = step.ok_or_else(refusal)?;
            steps.push(step);
        }
        Ok(Self { steps })
    }

    pub fn definition(&self) -> Option<&Arc<Definition>> {
        Some(&self.steps.last()?.1)
    }

    /// The simulator's present cycle, as it is at the end of the way.
    pub fn follow(&self, circuit: &Circuit, simulator: &Simulator) -> Option<Simulator> {
        let mut around: Option<(&Circuit, Simulator)> = None;
        for (id, definition) in &self.steps {
            let (circuit, simulator) =
                around.as_ref().map_or((circuit, simulator), |(it, values)| (it, values));
            around = Some((&definition.circuit, simulator.within(circuit, *id)?));
        }
        Some(around?.1)
    }
}

/// Which of `signals` differ between two cycles, in order.
pub fn changed(
    before: &Simulator,
    now: &Simulator,
    signals: impl Iterator<Item = SignalId>,
) -> Vec<SignalId> {
    let mut changed: Vec<SignalId> =
        signals.filter(|&signal| before.value(signal) != now.value(signal)).collect();
    changed.sort_unstable();
    changed
}
