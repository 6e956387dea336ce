//! Rerouting only what a change has disturbed.

use super::{Wiring, net_of, obstacles_of};
use crate::circuit::{Circuit, SignalId};
use crate::design::ComponentId;
use crate::route::{Edit, Monitor};

impl Wiring {
    /// Follows components whose boxes have moved or changed size in `circuit`. Returns the signals whose wires
    /// changed; all others are exactly as they were.
    pub fn follow(&mut self, circuit: &Circuit, moved: &[ComponentId], monitor: &Monitor) -> Vec<SignalId> {
        let mut edit = Edit::default();
        let mut signals = Vec::new();
        for &id in moved {
            let node = &circuit[id];
            edit.obstacles.extend((self.first_obstacles[id.index()]..).zip(obstacles_of(node).map(Some)));
            signals.extend(node.drivers.iter().flatten());
            signals.extend((0..node.part.outputs.len()).map(|output| node.signal(output)));
        }
        signals.sort_unstable();
        signals.dedup();
        for signal in signals {
            let Ok(index) = self.nets.binary_search_by_key(&signal, |net| net.signal) else { continue };
            let drawn = &mut self.nets[index];
            let Some((net, sinks)) =
                net_of(circuit, signal, &self.first_obstacles, self.router.pinned(index))
            else {
                continue;
            };
            (drawn.source, drawn.sinks) = (net.source.at, sinks);
            edit.nets.push((index, Some(net)));
        }
        self.router.update(edit, monitor).into_iter().map(|net| self.nets[net].signal).collect()
    }

    /// Reroutes the signals whose wires are incomplete or illegal, and keeps the others.
    pub fn mend(&mut self, monitor: &Monitor) {
        self.router.mend(monitor);
    }
}
