//! The steps to undo and to redo. Each holds the values that it would put back, so none has an inverse to get wrong.

use std::collections::BTreeMap;

use super::draft::Shelved;
use crate::design::{Edit, Piece};
use crate::route::Routes;

/// Earlier values of some pieces of the design, and of some wires.
#[derive(Default)]
pub struct Patch {
    edits: BTreeMap<Piece, Edit>,
    pub routes: Routes,
}

impl Patch {
    /// `undo` is as [`crate::design::Design::apply`] returns it. Of two values for one piece, the earlier is kept.
    pub fn keep_edits(&mut self, undo: Vec<Edit>) {
        for edit in undo.into_iter().rev() {
            self.edits.entry(edit.piece()).or_insert(edit);
        }
    }

    pub fn keep_routes(&mut self, routes: Routes) {
        for (net, route) in routes {
            self.routes.entry(net).or_insert(route);
        }
    }

    pub fn edits(&self) -> impl Iterator<Item = &Edit> {
        self.edits.values()
    }

    pub fn is_empty(&self) -> bool {
        self.edits.is_empty() && self.routes.is_empty()
    }

    pub fn into_parts(self) -> (Vec<Edit>, Routes) {
        (self.edits.into_values().collect(), self.routes)
    }
}

pub enum Undo {
    Patch(Patch),
    /// The whole design was replaced.
    Text(Box<Shelved>),
}

pub struct Step {
    label: String,
    /// Of the design after this step.
    version: Version,
    undo: Undo,
}

impl Step {
    pub fn map(self, turn: impl FnOnce(Undo) -> Undo) -> Self {
        Self { undo: turn(self.undo), ..self }
    }
}

/// Names one state of the design. Undoing a step returns to the version before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Version(u64);

#[derive(Default)]
pub struct History {
    pub(super) to_undo: Vec<Step>,
    pub(super) to_redo: Vec<Step>,
    versions: u64,
}

impl History {
    pub fn version(&self) -> Version {
        self.to_undo.last().map(|step| step.version).unwrap_or_default()
    }

    pub fn undo_label(&self) -> Option<&str> {
        self.to_undo.last().map(|step| step.label.as_str())
    }

    pub fn redo_label(&self) -> Option<&str> {
        self.to_redo.last().map(|step| step.label.as_str())
    }

    pub(super) fn record(&mut self, label: &str, undo: Undo) {
        self.versions += 1;
        self.to_redo.clear();
        self.to_undo.push(Step { label: label.to_owned(), version: Version(self.versions), undo });
    }

    pub(super) fn join_last(&mut self) {
        if let [.., earlier, later] = &mut self.to_undo[..]
            && earlier.label == later.label
            && let (Undo::Patch(kept), Undo::Patch(added)) = (&mut earlier.undo, &mut later.undo)
        {
            let (edits, routes) = std::mem::take(added).into_parts();
            kept.keep_edits(edits);
            kept.keep_routes(routes);
            earlier.version = later.version;
            self.to_undo.pop();
        }
    }
}
