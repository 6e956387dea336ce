//! The document's problems, sorted and counted once for each edit, and worded for someone at the canvas.

use bevy::prelude::*;
use rustc_hash::FxHashMap;

use super::AppSystems;
use super::document::{Document, Restarted};
use super::edit::Edited;
use crate::design::ComponentId;
use crate::diagnostic::{Diagnostic, Severity};

pub fn plugin(app: &mut App) {
    app.init_resource::<Problems>().add_systems(Update, list.in_set(AppSystems::Draw));
}

#[derive(Resource, Default)]
pub struct Problems {
    /// Indices into the document's problems, errors first.
    pub order: Vec<usize>,
    pub errors: usize,
    /// With those of the program.
    pub warnings: usize,
    /// The worst problem of each component that has any.
    pub marks: FxHashMap<ComponentId, Severity>,
}

impl Problems {
    /// Such as "2 errors, 1 warning".
    pub fn summary(&self) -> Option<String> {
        let counts =
            [(self.errors, "error"), (self.warnings, "warning")].into_iter().filter(|each| each.0 > 0);
        let words =
            counts.map(|(count, noun)| format!("{count} {noun}{}", if count == 1 { "" } else { "s" }));
        words.reduce(|errors, warnings| format!("{errors}, {warnings}"))
    }
}

fn list(
    (document, edited): (Res<Document>, Res<Edited>),
    mut restarts: MessageReader<Restarted>,
    mut problems: ResMut<Problems>,
    mut of_program: Local<usize>,
) {
    let in_program = document.project().program_warnings.len();
    let is_same = std::mem::replace(&mut *of_program, in_program) == in_program;
    if restarts.read().count() == 0 && is_same && !edited.change().is_some_and(|change| change.is_settled) {
        return;
    }
    let all = &document.problems;
    let (mut order, warnings): (Vec<_>, Vec<_>) = (0..all.len()).partition(|&index| all[index].is_error());
    let errors = order.len();
    order.extend(warnings);
    let mut marks = FxHashMap::default();
    for problem in order.iter().map(|&index| &all[index]) {
        if let Some(id) = culprit(&document, problem) {
            marks.entry(id).or_insert(problem.severity);
        }
    }
    let warnings = all.len() - errors + in_program;
    *problems = Problems { order, errors, warnings, marks };
}

pub fn culprit(document: &Document, problem: &Diagnostic) -> Option<ComponentId> {
    document.circuit().component_named(problem.component.as_ref()?)
}

/// The hints are written for someone with the file in a text editor.
pub fn canvas_hint(problem: &Diagnostic) -> String {
    let (message, hint) = (problem.message.as_str(), problem.hint.as_deref().unwrap_or_default());
    let is_in_inspector = ["duplicate name", "width mismatch", "no wire from", "combinational loop"]
        .iter()
        .any(|start| message.starts_with(start))
        || ["valid name", "cannot be", "property"].iter().any(|words| message.contains(words));
    match () {
        () if message.starts_with("undriven input") => {
            "drag a wire to it, or connect it in the Inspector".into()
        }
        () if message.ends_with("outside its box") => "drag it onto the box, with Ctrl held".into(),
        () if problem.component.as_ref().is_some_and(|name| !name.is_empty()) && is_in_inspector => {
            hint.into()
        }
        () if hint.is_empty() => "see the Source panel".into(),
        () => format!("in the Source panel: {hint}"),
    }
}
