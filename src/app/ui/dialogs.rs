//! The frame of all dialogs, and those that ask for a switch's value, or for a path where the system has no file dialog.

use std::path::Path;

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::text::{CCursor, CCursorRange};
use bevy_egui::egui::{self, Ui};

use super::style::prose;
use super::{Screen, UiSystems};
use crate::app::document::Document;
use crate::app::files::{Choices, Chooser, Purpose};
use crate::app::pace::Pace;
use crate::app::switches::Dial;

/// In points.
const DIALOG_WIDTH: f32 = 540.0;

pub fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, (ask_for_path, ask_for_value).chain().in_set(UiSystems::Dialogs));
}

/// Returns whether it is to close. It hangs from near the top, so that it keeps still as its contents grow.
pub(super) fn modal(screen: &mut Screen, title: &str, add: impl FnOnce(&mut Ui)) -> bool {
    modal_of_width(screen, title, DIALOG_WIDTH, add)
}

pub(super) fn modal_of_width(
    screen: &mut Screen,
    title: &str,
    width: f32,
    add: impl FnOnce(&mut Ui),
) -> bool {
    let (context, id) = (screen.context(), egui::Id::new(title));
    let frame = egui::Frame::popup(&context.global_style()).inner_margin(16);
    let room = context.viewport_rect().size();
    let area = egui::Modal::default_area(id).anchor(egui::Align2::CENTER_TOP, [0.0, room.y * 0.08]);
    let contents = |ui: &mut Ui| {
        ui.set_width(width.min(room.x - 48.0).max(0.0));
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

/// Typing then replaces the suggested name, and keeps its folder and its ending.
fn select_stem(field: &egui::Response, path: &str) {
    let start = path.rfind(std::path::is_separator).map_or(0, |separator| separator + 1);
    let end = path.rfind('.').filter(|&dot| dot > start).unwrap_or(path.len());
    select(field, path, [start, end]);
}

/// `ends` are in bytes.
fn select(field: &egui::Response, text: &str, ends: [usize; 2]) {
    let [start, end] = ends.map(|offset| CCursor::new(text[..offset].chars().count()));
    let mut state = egui::TextEdit::load_state(&field.ctx, field.id).unwrap_or_default();
    state.cursor.set_char_range(Some(CCursorRange::two(start, end)));
    state.store(&field.ctx, field.id);
}

fn ask_for_path(
    mut screen: Screen,
    mut chooser: ResMut<Chooser>,
    mut choices: Choices,
    mut is_begun: Local<bool>,
) {
    let Chooser::Typing(purpose, ref mut typed) = *chooser else { return *is_begun = false };
    let is_closed = modal(&mut screen, purpose.title(), |ui| {
        let field = field_ui(ui, typed, "The file's path");
        if field.has_focus() && !ui.is_sizing_pass() && !std::mem::replace(&mut *is_begun, true) {
            select_stem(&field, typed);
        }
        let (path, has_path) = (Path::new(typed.trim()), !typed.trim().is_empty());
        let replaces = purpose.writes() && path.exists();
        let label = match purpose {
            Purpose::Open => "Open",
            Purpose::AddFile => "Add",
            Purpose::Compare => "Compare",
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

fn ask_for_value(
    mut screen: Screen,
    (mut dial, document, mut pace): (ResMut<Dial>, Res<Document>, ResMut<Pace>),
    mut is_begun: Local<bool>,
) {
    let Some(node) = dial.switch.and_then(|id| document.circuit().node(id)) else { return *is_begun = false };
    let title = format!("Set {} ({} bits)", node.label(), node.part.outputs[0].width);
    let is_closed = modal_of_width(&mut screen, &title, DIALOG_WIDTH * 0.6, |ui| {
        let field = field_ui(ui, &mut dial.text, "Such as 12, -3, 0xf or 0b101");
        if field.has_focus() && !ui.is_sizing_pass() && !std::mem::replace(&mut *is_begun, true) {
            select(&field, &dial.text, [0, dial.text.len()]);
        }
        if let Some(complaint) = &dial.complaint {
            ui.add(egui::Label::new(prose(ui, complaint, ui.visuals().error_fg_color)).wrap());
        }
        ui.horizontal(|ui| {
            if ui.button("Set").clicked() || ui.input(|input| input.key_pressed(egui::Key::Enter)) {
                dial.is_entered = true;
                pace.animate();
            }
            if ui.button("Cancel").clicked() {
                ui.close();
            }
        });
    });
    if is_closed {
        *dial = Dial::default();
    }
}
