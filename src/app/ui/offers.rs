//! How each command is offered at this moment: its words, its tick, and whether it can be given.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use super::dock::{Dock, Tab};
use crate::app::appearance::Appearance;
use crate::app::clock::{Clock, Machine, SPEEDS};
use crate::app::commands::Command;
use crate::app::comparing::Comparing;
use crate::app::document::Document;
use crate::app::edit::{Aids, Mode, can_act};
use crate::app::flow::Emphasis;
use crate::app::inside::Insides;
use crate::app::inspect::Inspection;
use crate::app::lab::Lab;
use crate::app::presenting::Presentation;
use crate::app::program::Sources;
use crate::app::selection::Selection;
use crate::app::source::SourceView;
use crate::app::watches::Watches;
use crate::editor::has_loose_part;

#[derive(SystemParam)]
pub struct Offers<'w> {
    /// The toolbar sets its speed.
    pub clock: ResMut<'w, Clock>,
    /// The toolbar morphs it.
    pub comparing: ResMut<'w, Comparing>,
    /// It takes some commands for itself.
    pub lab: ResMut<'w, Lab>,
    pub insides: Res<'w, Insides>,
    machine: Res<'w, Machine>,
    appearance: Res<'w, Appearance>,
    emphasis: Res<'w, Emphasis>,
    presentation: Res<'w, Presentation>,
    mode: Res<'w, Mode>,
    aids: Res<'w, Aids>,
    selection: Res<'w, Selection>,
    dock: Res<'w, Dock>,
    document: Res<'w, Document>,
    source: Res<'w, SourceView>,
    watches: Res<'w, Watches>,
    sources: Res<'w, Sources>,
    inspection: Res<'w, Inspection>,
}

impl Offers<'_> {
    pub fn is_enabled(&self, command: Command) -> bool {
        let in_front = self.lab.allows(command).or_else(|| self.comparing.allows(command));
        in_front.unwrap_or_else(|| self.suits_document(command))
    }

    fn suits_document(&self, command: Command) -> bool {
        match command {
            Command::Reset => self.machine.0.cycle() > 0 || self.machine.0.has_pokes(),
            Command::StepBack => self.machine.0.cycle() > 0,
            Command::Step | Command::RunToEnd => !self.machine.0.is_stopped(),
            Command::RunOrPause => !self.machine.0.is_stopped() || self.clock.is_busy(),
            Command::Stop => self.clock.is_busy(),
            Command::RunToWatch | Command::BackToWatch | Command::BackToChange => {
                self.watches.target().is_some()
            }
            Command::BackToWrite => self.inspection.selected.is_some(),
            Command::NewProgram | Command::PasteProgram => self.document.is_processor(),
            Command::SaveProgram | Command::SaveProgramAs | Command::AddFile => self.sources.is_editable(),
            Command::RemoveFile => self.sources.can_remove_file(),
            Command::ToggleBreakpoint => self.sources.file().is_some(),
            Command::ClearBreakpoints => self.sources.files.iter().any(|file| !file.breakpoints.is_empty()),
            Command::ToggleConsole => self.document.has_console(),
            Command::Undo => self.document.editor.history().undo_label().is_some(),
            Command::Redo => self.document.editor.history().redo_label().is_some(),
            Command::OpenModule => !self.mode.is_editing,
            Command::CloseModule => self.insides.trail().next().is_some(),
            Command::SelectAll => self.mode.is_editing,
            Command::UnpinWire => self.mode.is_editing && self.selection.signal.is_some(),
            Command::ApplySource => self.source.buffer.is_modified(),
            Command::Slower => self.clock.speed > 0,
            Command::Faster => self.clock.speed + 1 < SPEEDS.len(),
            _ => can_act(command, &self.mode, &self.selection, &self.document).unwrap_or(true),
        }
    }

    pub fn is_ticked(&self, command: Command) -> bool {
        match command {
            Command::ToggleControl => self.appearance.shows_control,
            Command::RouterLab => self.lab.is_open,
            Command::ToggleHeat => self.lab.shows_heat,
            Command::SideBySide if self.lab.is_open => self.lab.lanes.len() > 1,
            Command::SideBySide => {
                self.comparing.stage.as_ref().is_some_and(|stage| stage.transition.is_none())
            }
            Command::TogglePin => {
                self.selection.has_parts() && !has_loose_part(self.document.circuit(), &self.selection.items)
            }
            Command::ToggleInsides => !self.insides.stay_closed,
            Command::ToggleEditing => self.mode.is_editing,
            Command::ToggleGrid => self.aids.shows_grid,
            Command::ToggleGridSnap => self.aids.snaps_to_grid,
            Command::ToggleObjectSnap => self.aids.snaps_to_objects,
            Command::ToggleHalos => self.aids.shows_halos,
            Command::ToggleMinimap => self.presentation.has_minimap,
            Command::ToggleTimeline => self.presentation.has_timeline,
            Command::ToggleSpotlight => self.presentation.has_spotlight,
            Command::ToggleActivePath => self.emphasis.shows_active_path,
            Command::ToggleTrace => self.emphasis.traces_origin,
            _ => Tab::toggled_by(command).is_some_and(|tab| self.dock.has(tab)),
        }
    }

    pub fn label(&self, command: Command) -> String {
        let (label, history) = (command.entry().label, self.document.editor.history());
        let step = match command {
            Command::RunOrPause if self.clock.is_busy() => return "Pause".to_owned(),
            _ if self.lab.is_open => None,
            Command::Arrange => Some(if self.selection.has_parts() { "selection" } else { "all" }),
            Command::Undo => history.undo_label(),
            Command::Redo => history.redo_label(),
            _ => None,
        };
        step.map_or_else(|| label.to_owned(), |step| format!("{label} {step}"))
    }
}
