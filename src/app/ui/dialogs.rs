//! The list of keys, and the dialog that asks for a path where the system has no file dialog.

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::{self, Ui};

use super::{Screen, UiSystems};
use crate::app::commands::{Command, TABLE};
use crate::app::document::OpenRequest;
use crate::app::files::Chooser;

const GESTURES: [(&str, &str); 3] = [
    ("Drag, arrow keys", "Move the picture"),
    ("Wheel, pinch", "Zoom about the pointer"),
    ("Point", "Show the values of a part, port or wire"),
];

pub fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, (ask_for_path, list_keys).chain().in_set(UiSystems::Dialogs));
}

fn modal(screen: &mut Screen, title: &str, add: impl FnOnce(&mut Ui)) -> bool {
    let context = screen.context();
    let frame = egui::Frame::popup(&context.global_style()).inner_margin(16);
    let contents = |ui: &mut Ui| {
        ui.spacing_mut().item_spacing.y = 10.0;
        ui.heading(title);
        add(ui);
    };
    egui::Modal::new(egui::Id::new(title)).frame(frame).show(&context, contents).should_close()
}

fn ask_for_path(mut screen: Screen, mut chooser: ResMut<Chooser>, mut requests: MessageWriter<OpenRequest>) {
    let Chooser::Typing(path) = &mut *chooser else { return };
    let is_closed = modal(&mut screen, "Open a design or a program", |ui| {
        let field =
            egui::TextEdit::singleline(path).hint_text("The file's path").desired_width(460.0).margin(6);
        ui.add(field).request_focus();
        ui.horizontal(|ui| {
            let has_path = !path.trim().is_empty();
            let is_clicked = ui.add_enabled(has_path, egui::Button::new("Open")).clicked();
            if is_clicked || (has_path && ui.input(|input| input.key_pressed(egui::Key::Enter))) {
                requests.write(OpenRequest::for_file(path.trim().into()));
                ui.close();
            }
            if ui.button("Cancel").clicked() {
                ui.close();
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
        egui::Grid::new("keys").spacing([28.0, 4.0]).show(ui, |ui| {
            for (input, effect) in
                GESTURES.map(|(gesture, effect)| (gesture.to_owned(), effect)).into_iter().chain(keys)
            {
                ui.monospace(input);
                ui.label(effect);
                ui.end_row();
            }
        });
        if ui.button("Close").clicked() {
            ui.close();
        }
    });
}
