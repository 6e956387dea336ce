//! The list of keys, and the dialog that asks for a path where the system has no file dialog.

use std::path::Path;

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::{self, Ui};

use super::{Screen, UiSystems};
use crate::app::commands::{Command, TABLE};
use crate::app::files::{Choices, Chooser, Purpose};

/// In points.
const DIALOG_WIDTH: f32 = 540.0;
const GESTURES: [(&str, &str); 4] = [
    ("Drag, arrow keys", "Move the picture"),
    ("Wheel, pinch", "Zoom about the pointer"),
    ("Shift and drag", "Zoom to a region"),
    ("Point", "Show the values of a part, port or wire"),
];

pub fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, (ask_for_path, list_keys).chain().in_set(UiSystems::Dialogs));
}

/// Returns whether it is to close. It hangs from near the top, so that it keeps still as its contents grow.
pub(super) fn modal(screen: &mut Screen, title: &str, add: impl FnOnce(&mut Ui)) -> bool {
    let (context, id) = (screen.context(), egui::Id::new(title));
    let frame = egui::Frame::popup(&context.global_style()).inner_margin(16);
    let room = context.viewport_rect().size();
    let area = egui::Modal::default_area(id).anchor(egui::Align2::CENTER_TOP, [0.0, room.y * 0.08]);
    let contents = |ui: &mut Ui| {
        ui.set_width(DIALOG_WIDTH.min(room.x - 48.0).max(0.0));
        ui.spacing_mut().item_spacing.y = 10.0;
        ui.heading(title);
        add(ui);
    };
    egui::Modal::new(id).area(area).frame(frame).show(&context, contents).should_close()
}

/// A dialog's text field, which keeps the keyboard.
pub(super) fn field_ui(ui: &mut Ui, text: &mut String, hint: &str) -> egui::Response {
    let field =
        ui.add(egui::TextEdit::singleline(text).hint_text(hint).desired_width(f32::INFINITY).margin(6));
    if !field.has_focus() {
        field.request_focus();
    }
    field
}

fn ask_for_path(mut screen: Screen, mut chooser: ResMut<Chooser>, mut choices: Choices) {
    let Chooser::Typing(purpose, ref mut typed) = *chooser else { return };
    let is_closed = modal(&mut screen, purpose.title(), |ui| {
        field_ui(ui, typed, "The file's path");
        let (path, has_path) = (Path::new(typed.trim()), !typed.trim().is_empty());
        let replaces = purpose != Purpose::Open && path.exists();
        let label = match purpose {
            Purpose::Open => "Open",
            _ if replaces => "Replace",
            _ => "Save",
        };
        ui.horizontal(|ui| {
            let is_clicked = ui.add_enabled(has_path, egui::Button::new(label)).clicked();
            if is_clicked || (has_path && !replaces && ui.input(|input| input.key_pressed(egui::Key::Enter)))
            {
                choices.make(purpose, path.into());
                ui.close();
            }
            if ui.button("Cancel").clicked() {
                ui.close();
            }
            if replaces {
                ui.weak("That file exists. Click Replace to write over it.");
            }
        });
    });
    if is_closed {
        *chooser = Chooser::Closed;
    }
}

fn list_keys(mut screen: Screen, mut commands: MessageReader<Command>, mut is_open: Local<bool>) {
    *is_open |= commands.read().filter(|&&command| command == Command::ShowKeys).count() > 0;
    if !*is_open {
        return;
    }
    *is_open = !modal(&mut screen, "Keys and gestures", |ui| {
        let keys = TABLE.iter().map(|entry| (entry.keys.join("  or  "), entry.help));
        let tallest = ui.ctx().viewport_rect().height() * 0.84 - 110.0;
        let list = egui::ScrollArea::vertical()
            .auto_shrink([false, true])
            .max_height(tallest)
            .min_scrolled_height(tallest);
        ui.spacing_mut().scroll = egui::style::ScrollStyle::solid();
        let rows = |ui: &mut Ui| {
            for (input, effect) in
                GESTURES.map(|(gesture, effect)| (gesture.to_owned(), effect)).into_iter().chain(keys)
            {
                ui.monospace(input);
                ui.label(effect);
                ui.end_row();
            }
        };
        list.show(ui, |ui| egui::Grid::new("keys").spacing([28.0, 4.0]).show(ui, rows));
        if ui.button("Close").clicked() {
            ui.close();
        }
    });
}
