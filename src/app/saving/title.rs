//! Shows what is open and whether it is saved.

use bevy::prelude::*;

use super::{Saving, Typing};
use crate::app::comparing::Comparing;
use crate::app::document::Document;
use crate::app::edit::Mode;
use crate::app::lab::Lab;
use crate::app::program::Sources;
use crate::app::source::SourceView;

impl Saving {
    /// With a star if there is unsaved work.
    pub fn marked_name(&self, document: &Document) -> String {
        format!("{}{}", document.design_name(), if self.shows_unsaved { "*" } else { "" })
    }
}

pub fn show_state(
    (document, source, typing): (Res<Document>, Res<SourceView>, Res<Typing>),
    (sources, mode, comparing, lab): (Res<Sources>, Res<Mode>, Res<Comparing>, Res<Lab>),
    mut saving: ResMut<Saving>,
    mut window: Single<&mut Window>,
) {
    saving.shows_unsaved = document.file.has_diverged || document.has_edits(&source, &typing);
    let is_only_work = sources.is_unsaved() && !saving.shows_unsaved && !mode.is_editing;
    saving.keys_mean_program = sources.is_editable() && (sources.has_focus || is_only_work);
    let program = sources
        .marked_name()
        .filter(|_| sources.is_loaded() || sources.is_unsaved())
        .map(|name| format!(", {name}"))
        .unwrap_or_default();
    let title = match comparing.stage.as_ref().map(|stage| &stage.pair.names) {
        _ if lab.is_open => format!("{} - Latchwork", lab.title()),
        Some([first, second]) => format!("{first} and {second} - Latchwork"),
        None => format!("{}{program} - Latchwork", saving.marked_name(&document)),
    };
    if window.title != title {
        window.title = title;
    }
}
