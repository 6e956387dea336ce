//! The design as a whole: a cheap copy of it for saving, and another text in its place.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Editor;
use super::history::Undo;
use crate::design::{Design, Edit, Piece, PortName};
use crate::diagnostic::{Diagnostic, Source};
use crate::geometry::Segment;
use crate::hdl;
use crate::progress::Progress;
use crate::project::Project;
use crate::route::Monitor;
use crate::wiring::Wiring;

/// The design at one moment, as its file and the pieces that were edited. Taking one costs what was edited.
#[derive(Clone)]
pub struct Draft {
    source: Arc<Source>,
    edits: Vec<Edit>,
}

impl Draft {
    /// Reads the file again, so on a large one it belongs in the background.
    fn design(self) -> (Design, Vec<Diagnostic>) {
        let (mut design, problems) = Design::parse(self.source);
        design.apply(self.edits);
        (design, problems)
    }

    /// With edits that have not been made yet.
    pub fn with(mut self, edits: Vec<Edit>) -> Self {
        self.edits.extend(edits);
        self
    }

    /// As the file was read, with its name and encoding.
    pub fn source(&self) -> &Arc<Source> {
        &self.source
    }

    pub fn into_text(self) -> String {
        if self.edits.is_empty() { self.source.text().to_owned() } else { self.design().0.to_text() }
    }

    /// With the name and the encoding of the file.
    pub fn into_source(self) -> Source {
        let (old, text) = (self.source.clone(), self.into_text());
        old.with_text(text.clone()).unwrap_or_else(|_| Source::from_text(old.name(), text))
    }

    /// For saving at `path`, from where the files of modules must still be found.
    pub fn into_bytes_at(self, path: &Path) -> Vec<u8> {
        let stays = Path::new(self.source.name()).parent() == path.parent();
        if stays { self.into_bytes() } else { self.design().0.to_bytes_at(path) }
    }

    pub fn into_bytes(self) -> Vec<u8> {
        self.source.clone().encode(self.into_text())
    }
}

/// A design that is ready to take the place of the open one.
pub struct Revision {
    pub project: Project,
    wiring: Wiring,
    touched: BTreeSet<Piece>,
}

/// The wires in sight, for a new text that stores none to start from.
#[derive(Default)]
pub struct WiresByName(FxHashMap<PortName, Vec<Segment>>);

impl Revision {
    /// Reroutes the wires that the new text has spoilt, which takes long enough to belong in the background.
    pub fn new(mut project: Project, earlier: &WiresByName) -> Self {
        let Project { design, circuit, .. } = &mut project;
        let stores_wires = !design.nets().is_empty();
        let mut wiring = if stores_wires {
            Wiring::stored(design, circuit)
        } else {
            Wiring::with_wires(design, circuit, |name, _| earlier.0.get(name).cloned().unwrap_or_default())
        };
        wiring.mend(&Monitor::default());
        let mended = wiring.take_replaced();
        let edits = if stores_wires {
            wiring.edits_of(design, circuit, &mended, &BTreeSet::new())
        } else {
            Vec::new()
        };
        let touched = edits.iter().map(Edit::piece).collect();
        design.apply(edits);
        Self { project, wiring, touched }
    }
}

/// A design that was replaced, in much less room than it took.
pub struct Shelved {
    draft: Draft,
    wiring: Wiring,
    synthesis: hdl::Report,
}

impl Shelved {
    pub(super) fn restore(self) -> Revision {
        let touched = self.draft.edits.iter().map(Edit::piece).collect();
        let (design, problems) = self.draft.design();
        let mut project = Project::from_design(design, problems, &Progress::default());
        project.synthesis = self.synthesis;
        project.list_problems();
        Revision { project, wiring: self.wiring, touched }
    }
}

impl Editor {
    pub fn draft(&self) -> Draft {
        let edits = self.touched.iter().map(|piece| self.design().as_it_is(piece)).collect();
        Draft { source: self.design().source().clone(), edits }
    }

    pub fn wires_by_name(&self) -> WiresByName {
        if self.stores_wires() {
            return WiresByName::default();
        }
        let wires = self.wiring.wires().map(|wire| {
            (self.circuit().signal_name(wire.signal), wire.pieces.iter().map(|piece| piece.segment).collect())
        });
        WiresByName(wires.collect())
    }

    /// Replaces the whole design, as one step. The path and the program stay.
    pub fn replace(&mut self, label: &str, revision: Revision) {
        self.abort();
        let shelved = self.swap_text(revision);
        self.history.record(label, Undo::Text(Box::new(shelved)));
    }

    pub(super) fn swap_text(&mut self, revision: Revision) -> Shelved {
        let (draft, Revision { project, wiring, touched }) = (self.draft(), revision);
        let synthesis = std::mem::take(&mut self.project_mut().synthesis);
        let old = self.project_mut().take_design_of(project);
        self.change.old_circuit.get_or_insert(old);
        (self.change.is_everywhere, self.change.has_new_ids, self.touched) = (true, true, touched);
        self.settle();
        Shelved { draft, synthesis, wiring: std::mem::replace(&mut self.wiring, wiring) }
    }
}
