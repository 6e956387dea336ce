//! The list of watches, each with its value or its error.

use bevy_egui::egui::{self, Align, Button, Layout, RichText, TextEdit, TextStyle, Ui, vec2};

use super::command_button::command_ui;
use super::style::colour;
use super::tooltip::{NOT_YET, value_ui};
use crate::app::commands::Command;
use crate::app::watches::{Entry, Watches};
use crate::logic::Value;
use crate::scene::{Ink, Theme};
use crate::sim::Watch;

const JOURNEYS: [(Command, &str); 3] = [
    (Command::BackToChange, "⏪ Last change"),
    (Command::BackToWatch, "⏪ Last true"),
    (Command::RunToWatch, "⏩ Next true"),
];

#[derive(Default)]
pub struct WatchesPanel {
    draft: String,
}

impl WatchesPanel {
    /// Returns the command whose button was clicked.
    pub fn ui(
        &mut self,
        ui: &mut Ui,
        watches: &mut Watches,
        can_answer: impl Fn(&Watch) -> bool,
        theme: &Theme,
    ) -> Option<Command> {
        ui.spacing_mut().button_padding = vec2(6.0, 1.0);
        let mut clicked = None;
        ui.horizontal(|ui| {
            for (command, label) in JOURNEYS {
                clicked = clicked.or(command_ui(ui, command, Button::new(label), watches.target().is_some()));
            }
        });
        egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            let mut removed = None;
            for (index, entry) in watches.entries.iter_mut().enumerate() {
                let is_awaited = entry.watch().is_some_and(|watch| !can_answer(watch));
                if ui
                    .push_id(index, |ui| entry_ui(ui, entry, is_awaited, index, &mut watches.selected, theme))
                    .inner
                {
                    removed = Some(index);
                }
            }
            if let Some(index) = removed {
                watches.remove(index);
            }
            self.draft_ui(ui, watches);
        });
        clicked
    }

    fn draft_ui(&mut self, ui: &mut Ui, watches: &mut Watches) {
        let field = TextEdit::singleline(&mut self.draft)
            .id(egui::Id::new("new watch"))
            .font(TextStyle::Monospace)
            .hint_text("Add a watch, such as $t0 == 5 or mem[$sp]")
            .desired_width(f32::INFINITY);
        let is_entered = ui.add(field).lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter));
        if is_entered && !self.draft.trim().is_empty() {
            watches.add(std::mem::take(&mut self.draft).trim().to_owned(), false);
        }
    }
}

/// Returns whether it is to be removed.
fn entry_ui(
    ui: &mut Ui,
    entry: &mut Entry,
    is_awaited: bool,
    index: usize,
    selected: &mut usize,
    theme: &Theme,
) -> bool {
    let fill = if index == *selected { colour(theme, Ink::ReadFill) } else { egui::Color32::TRANSPARENT };
    let mut is_removed = false;
    egui::Frame::NONE.fill(fill).corner_radius(3).inner_margin(2).show(ui, |ui| {
        ui.horizontal(|ui| {
            ui.checkbox(&mut entry.is_breakpoint, "").on_hover_text("Breakpoint: stop Run when this holds");
            let field = TextEdit::singleline(&mut entry.text).font(TextStyle::Monospace);
            if ui.add(field.desired_width(ui.available_width() * 0.45)).has_focus() {
                *selected = index;
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                is_removed = ui.button("×").on_hover_text("Remove this watch").clicked();
                if is_awaited {
                    ui.weak(NOT_YET);
                    return;
                }
                let Some((value, watch)) = entry.value.zip(entry.watch()) else { return };
                let ink = colour(theme, if value.bits.is_some() { Ink::Text } else { Ink::Invalid });
                let text = RichText::new(value_text(value, watch.is_signed())).monospace().color(ink);
                let label = egui::Label::new(text).truncate().sense(egui::Sense::click());
                if ui.add(label).on_hover_ui(|ui| value_ui(ui, value, theme)).clicked() {
                    *selected = index;
                }
            });
        });
        if let Some(error) = entry.error() {
            ui.add(egui::Label::new(RichText::new(error).small().color(colour(theme, Ink::Fault))).wrap());
        }
    });
    is_removed
}

fn value_text(value: Value, is_signed: bool) -> String {
    match (value.bits, value.signed()) {
        (Some(bits @ 0..10), _) => bits.to_string(),
        (Some(bits), Some(number)) if is_signed => format!("{number}  {bits:#x}"),
        (Some(bits), _) => format!("{bits}  {bits:#x}"),
        (None, _) => "x".to_owned(),
    }
}
