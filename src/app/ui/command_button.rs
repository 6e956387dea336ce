//! A button that stands for a command, and tells what it does and its key.

use bevy_egui::egui::{Button, Ui};

use crate::app::commands::Command;

/// Returns the command if it was clicked.
pub fn command_ui(ui: &mut Ui, command: Command, button: Button, is_enabled: bool) -> Option<Command> {
    let entry = command.entry();
    let help =
        entry.keys.first().map_or_else(|| entry.help.to_owned(), |key| format!("{}  ({key})", entry.help));
    let response = ui.add_enabled(is_enabled, button).on_hover_text(&help).on_disabled_hover_text(&help);
    response.clicked().then_some(command)
}
