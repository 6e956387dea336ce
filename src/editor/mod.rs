//! A design that is being edited. Every change passes through here, and the circuit and the wires follow it.
//!
//! Edits gather in an open step until it is committed or aborted. The other files work out the edits that
//! the user's actions come to, and change nothing themselves.

mod arrange;
mod captions;
mod clipboard;
mod connect;
mod create;
mod draft;
mod enclose;
mod history;
mod inline;
mod item;
mod modules;
mod names;
mod pinning;
mod ports;
mod properties;
mod reach;
mod remove;
mod room;
mod snap;
mod survey;
#[cfg(test)]
mod tests;
mod transform;

use std::collections::BTreeSet;
use std::sync::Arc;

pub use arrange::{Axis, Edge, aligned, distributed, flipped, has_loose_part, pins_toggled};
pub use captions::{caption_added, caption_reworded};
pub use clipboard::{copied, pasted};
pub use connect::{Verdict, connect, judge_connection};
pub use create::{new_part, part_added, with_symbol};
pub use draft::{Draft, Revision, WiresByName};
pub use enclose::made_module;
pub use history::Version;
pub use inline::inlined;
pub use item::{Item, Items, bounds};
pub use names::renamed;
pub use pinning::{PinDrag, pinned_segments, unpin};
pub use properties::{Holder, property_set};
pub use remove::{branch_readers, disconnected, removed};
pub use room::Landing;
pub use snap::{Guide, Magnets, Snapping};
pub use survey::Survey;
pub use transform::{
    Handle, SMALLEST_SIDE, moved, moved_together, nearest_on_outline, port_moved, port_switched, resized,
    tag_of,
};

use self::history::{History, Patch, Undo};
use self::reach::{Depth, Reach};
use crate::circuit::{Circuit, SignalId};
use crate::design::{ComponentId, Design, Edit, Piece, PortName};
use crate::project::Project;
use crate::route::Monitor;
use crate::wiring::{Routed, Scope, Sheet, Wiring};

pub struct Editor {
    /// Shared with background jobs. An edit while one holds it has to copy it.
    project: Arc<Project>,
    wiring: Wiring,
    history: History,
    /// What puts back the design as it was before the open step.
    open: Option<OpenStep>,
    /// The pieces that may differ from the design's file.
    touched: BTreeSet<Piece>,
    change: Change,
    /// Counts all changes, undone ones too.
    changes: u64,
}

#[derive(Default)]
struct OpenStep {
    patch: Patch,
    stores_wires: bool,
    /// Outputs that may be gone or renamed, and whose stored wires must then go.
    old_outputs: BTreeSet<PortName>,
}

/// What a view of the design must catch up with.
#[derive(Default)]
pub struct Change {
    pub components: BTreeSet<ComponentId>,
    /// Whose wires differ.
    pub signals: BTreeSet<SignalId>,
    pub has_captions: bool,
    /// The lists above may then be incomplete.
    pub is_everywhere: bool,
    /// Present if the logic has changed. Signals then have new numbers, and the simulator must be made anew.
    pub old_circuit: Option<Circuit>,
    /// The whole text was replaced, so components have new ids.
    pub has_new_ids: bool,
    /// A step was finished, undone or redone.
    pub is_settled: bool,
}

impl Change {
    /// What has become of a component of the old circuit.
    pub fn component_now(&self, id: ComponentId, circuit: &Circuit) -> Option<ComponentId> {
        match &self.old_circuit {
            // The parts inside modules get new ids whenever the logic changes.
            Some(old) if self.has_new_ids || old.is_inside(id) => {
                circuit.component_named(&old.any_node(id)?.name)
            }
            None if circuit.is_inside(id) => Some(id),
            _ => circuit.node(id).map(|_| id),
        }
    }

    /// What has become of a signal of the old circuit.
    pub fn signal_now(&self, signal: SignalId, circuit: &Circuit) -> Option<SignalId> {
        let Some(old) = &self.old_circuit else { return Some(signal) };
        let source = old[signal].source;
        let (name, now) = (&old[source.component].part.outputs[source.index].name, source.component);
        let node = &circuit[self.component_now(now, circuit)?];
        Some(node.signal(node.part.outputs.iter().position(|port| port.name == *name)?))
    }
}

/// A full route that can run in the background, and what the design was like when it began.
pub struct Rerouting<T> {
    pub work: T,
    changes: u64,
}

impl Rerouting<Sheet> {
    pub fn run(self, monitor: &Monitor) -> Option<Rerouting<Routed>> {
        Some(Rerouting { work: self.work.route(monitor).ok()?, changes: self.changes })
    }
}

impl Editor {
    pub fn new(project: Project, wiring: Wiring) -> Self {
        let (history, touched, change) = Default::default();
        Self { project: Arc::new(project), wiring, history, open: None, touched, change, changes: 0 }
    }

    pub const fn project(&self) -> &Arc<Project> {
        &self.project
    }

    /// For what no edit concerns, such as the program and the path.
    pub fn project_mut(&mut self) -> &mut Project {
        Arc::make_mut(&mut self.project)
    }

    pub fn design(&self) -> &Design {
        &self.project.design
    }

    pub fn circuit(&self) -> &Circuit {
        &self.project.circuit
    }

    pub const fn wiring(&self) -> &Wiring {
        &self.wiring
    }

    /// Whether a step is under way, such as a drag.
    pub const fn has_open_step(&self) -> bool {
        self.open.is_some()
    }

    /// Whether the logic has changed since [`Self::take_change`], so that ids from before may mean nothing.
    pub const fn has_unseen_logic(&self) -> bool {
        self.change.old_circuit.is_some()
    }

    /// All that has changed since the last call, if anything has.
    pub fn take_change(&mut self) -> Option<Change> {
        let Change { components, signals, has_captions, is_everywhere, is_settled, .. } = &self.change;
        let is_empty = components.is_empty() && signals.is_empty();
        (!is_empty || *has_captions || *is_everywhere || *is_settled)
            .then(|| std::mem::take(&mut self.change))
    }

    /// Makes one step of the edits. `label` names it in the menu, as in "Undo move".
    pub fn edit(&mut self, label: &str, edits: impl IntoIterator<Item = Edit>) {
        self.abort();
        self.stage(edits);
        self.commit(label);
    }

    /// Adds edits to the open step, and reroutes the wires that they disturb.
    pub fn stage(&mut self, edits: impl IntoIterator<Item = Edit>) {
        let edits: Vec<Edit> = edits.into_iter().filter(|edit| !self.design().already_has(edit)).collect();
        if edits.is_empty() {
            return;
        }
        let reach = Reach::of(self.design(), &edits);
        let redefined = reach.redefined.iter().filter_map(|&id| self.circuit().node(id));
        let outputs =
            redefined.flat_map(|node| (0..node.part.outputs.len()).map(|output| node.signal(output)));
        let old_outputs: Vec<PortName> = outputs.map(|signal| self.circuit().signal_name(signal)).collect();
        self.open_step().old_outputs.extend(old_outputs);

        let undo = self.apply(edits, &reach);
        self.open_step().patch.keep_edits(undo);
        if let Some(freed) = pinning::run_over(self.design(), self.circuit(), &reach.scope) {
            let undo = self.write(vec![freed]);
            self.open_step().patch.keep_edits(undo);
        }
        let Project { design, circuit, .. } = &*self.project;
        self.wiring.follow(design, circuit, &reach.scope);
        // Stored wires name their ports.
        for signal in
            reach.redefined.iter().filter_map(|&id| circuit.node(id)).flat_map(|node| node.signals())
        {
            self.wiring.touch(circuit, signal);
        }
        self.note_wires();
    }

    /// Tidies the wires that the open step has moved, and makes it one step to undo.
    pub fn commit(&mut self, label: &str) {
        let Some(open) = &self.open else { return };
        if open.patch.edits().all(|edit| self.design().already_has(edit)) {
            return self.abort();
        }
        let component = |edit: &Edit| if let Edit::Component(id, _) = edit { Some(*id) } else { None };
        self.wiring.tidy(&open.patch.routes, &open.patch.edits().filter_map(component).collect::<Vec<_>>());
        self.close_step(label);
    }

    /// Takes the open step back.
    pub fn abort(&mut self) {
        if let Some(open) = self.open.take() {
            self.revert(open.patch);
            self.settle();
        }
    }

    /// Replaces the open step by the edits that `plan` makes of the design as it was before that step.
    /// The wires of a drag then depend on where it is, and not on the way that it took.
    pub fn restage(&mut self, plan: impl FnOnce(&Design, &Circuit) -> Vec<Edit>) {
        if let Some(open) = self.open.take() {
            self.revert(open.patch);
        }
        self.open_step();
        self.stage(plan(self.design(), self.circuit()));
    }

    /// Returns the step's label, if there was one to undo.
    pub fn undo(&mut self) -> Option<String> {
        self.abort();
        let step = self.history.to_undo.pop()?.map(|undo| self.take_back(undo));
        self.history.to_redo.push(step);
        self.history.redo_label().map(str::to_owned)
    }

    pub fn redo(&mut self) -> Option<String> {
        self.abort();
        let step = self.history.to_redo.pop()?.map(|undo| self.take_back(undo));
        self.history.to_undo.push(step);
        self.history.undo_label().map(str::to_owned)
    }

    pub const fn history(&self) -> &History {
        &self.history
    }

    /// Makes one step of the last two, if they have the same label.
    pub fn join_last_steps(&mut self) {
        self.history.join_last();
    }

    /// Whether the file holds the wires. If not, they are routed whenever it opens, and an edit stores none.
    pub fn stores_wires(&self) -> bool {
        !self.design().nets().is_empty() || (!self.circuit().has_buses && !self.wiring.has_wires())
    }

    /// Writes all wires into a design that had none stored.
    pub fn store_wires(&mut self, label: &str) -> Result<(), String> {
        self.abort();
        self.begin_storing()?;
        self.close_step(label);
        Ok(())
    }

    /// A colour is kept with the wire, so this stores the wires of a design that had none stored.
    pub fn colour_wire(&mut self, signal: SignalId, colour: Option<[u8; 3]>) -> Result<(), String> {
        self.abort();
        self.begin_storing()?;
        self.wiring.set_colour(&self.project.circuit, signal, colour);
        self.close_step("wire colour");
        Ok(())
    }

    /// A full route with the design's settings, to be run elsewhere.
    pub fn rerouting(&self) -> Rerouting<Sheet> {
        Rerouting { work: self.wiring.sheet(self.design()), changes: self.changes }
    }

    /// Takes the result as a step with this label, or with none as the wires that the design opened with.
    /// Returns false, and does nothing, if the design has changed meanwhile.
    pub fn adopt(&mut self, rerouted: Rerouting<Routed>, label: Option<&str>) -> bool {
        if rerouted.changes != self.changes || self.open.is_some() {
            return false;
        }
        if let Some(label) = label {
            self.open_step();
            self.wiring.adopt(rerouted.work);
            self.close_step(label);
        } else {
            self.wiring.adopt(rerouted.work);
            self.wiring.take_replaced();
            (self.change.is_everywhere, self.change.is_settled) = (true, true);
        }
        true
    }

    fn open_step(&mut self) -> &mut OpenStep {
        let stores_wires = self.open.is_none() && self.stores_wires();
        self.open.get_or_insert_with(|| OpenStep { stores_wires, ..OpenStep::default() })
    }

    fn begin_storing(&mut self) -> Result<(), String> {
        if self.circuit().has_buses && !self.stores_wires() {
            return Err(
                "This design draws its wires as bus parts. `latchwork convert` makes wires of them".into()
            );
        }
        if !self.stores_wires() {
            let edits = self.wiring.edits(self.design(), self.circuit());
            let undo = self.write(edits);
            self.open_step().patch.keep_edits(undo);
        }
        self.open_step();
        Ok(())
    }

    fn close_step(&mut self, label: &str) {
        self.note_wires();
        let Some(OpenStep { mut patch, stores_wires, old_outputs }) = self.open.take() else { return };
        if stores_wires {
            let edits = self.wiring.edits_of(self.design(), self.circuit(), &patch.routes, &old_outputs);
            patch.keep_edits(self.write(edits));
        }
        if !patch.is_empty() {
            self.history.record(label, Undo::Patch(patch));
        }
        self.settle();
    }

    fn settle(&mut self) {
        self.project_mut().list_problems();
        self.change.is_settled = true;
        self.changes += 1;
    }

    /// Changes the design alone, and returns what undoes that.
    fn write(&mut self, edits: Vec<Edit>) -> Vec<Edit> {
        self.changes += 1;
        self.touched.extend(edits.iter().map(Edit::piece));
        self.project_mut().design.apply(edits)
    }

    /// Changes the design and the circuit.
    fn apply(&mut self, edits: Vec<Edit>, reach: &Reach) -> Vec<Edit> {
        let undo = self.write(edits);
        let (project, change) = (Arc::make_mut(&mut self.project), &mut self.change);
        let Scope { components, has_captions, .. } = &reach.scope;
        if reach.depth == Depth::Places {
            components.iter().for_each(|&id| project.circuit.redraw(&project.design, id));
            if *has_captions {
                project.circuit.redraw_captions(&project.design);
            }
        } else {
            let old = project.resolve_again();
            if reach.depth == Depth::Logic {
                change.old_circuit.get_or_insert(old);
            }
        }
        change.is_everywhere |= reach.is_everywhere || reach.depth == Depth::Logic;
        change.has_captions |= has_captions;
        change.components.extend(components);
        if reach.depth == Depth::Looks {
            // A cover shows what the symbols that drive it say.
            let circuit = &project.circuit;
            let nodes = components.iter().filter_map(|&id| circuit.node(id));
            let outputs =
                nodes.flat_map(|node| (0..node.part.outputs.len()).map(|output| node.signal(output)));
            change
                .components
                .extend(outputs.flat_map(|signal| &circuit[signal].readers).map(|port| port.component));
        }
        // A wire reaches into its part, up to the outline.
        let nodes = components.iter().filter_map(|&id| project.circuit.node(id));
        change.signals.extend(nodes.flat_map(|node| node.signals()));
        undo
    }

    /// Moves the wires that were replaced into the open step.
    fn note_wires(&mut self) {
        let replaced = self.wiring.take_replaced();
        self.change.signals.extend(replaced.keys().map(|&net| self.wiring.signal_of(net)));
        if let Some(open) = &mut self.open {
            open.patch.keep_routes(replaced);
        }
    }

    fn take_back(&mut self, undo: Undo) -> Undo {
        match undo {
            Undo::Patch(patch) => {
                let opposite = self.revert(patch);
                self.settle();
                Undo::Patch(opposite)
            }
            Undo::Text(shelved) => Undo::Text(Box::new(self.swap_text(shelved.restore()))),
        }
    }

    /// Applies a patch, and returns its opposite.
    fn revert(&mut self, patch: Patch) -> Patch {
        let (edits, routes) = patch.into_parts();
        let reach = Reach::of(self.design(), &edits);
        let mut opposite = Patch::default();
        opposite.keep_edits(self.apply(edits, &reach));
        self.wiring.restore(&self.project.design, &self.project.circuit, &reach.scope, routes);
        let replaced = self.wiring.take_replaced();
        self.change.signals.extend(replaced.keys().map(|&net| self.wiring.signal_of(net)));
        opposite.keep_routes(replaced);
        opposite
    }
}
