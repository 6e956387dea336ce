//! The list of watches, each with its value or its error, and of the breakpoints in the code.

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::{self, Align, Button, Layout, RichText, TextEdit, TextStyle, Ui};

use super::command_button::command_ui;
use super::dock::Tab;
use super::style::{colour, compact, controls, prose, shade_fields};
use super::tooltip::{NOT_YET, value_ui};
use super::{Screen, UiSystems};
use crate::app::appearance::Appearance;
use crate::app::clock::Machine;
use crate::app::commands::Command;
use crate::app::document::Document;
use crate::app::flow::Playback;
use crate::app::pace::Pace;
use crate::app::program::{Breakpoint, Sources};
use crate::app::watches::{Entry, Watches};
use crate::logic::Value;
use crate::scene::{Ink, Theme};
use crate::sim::Simulator;

const JOURNEYS: [(Command, &str); 3] = [
    (Command::BackToChange, "⏪ Last change"),
    (Command::BackToWatch, "⏪ Last true"),
    (Command::RunToWatch, "⏩ Next true"),
];

pub fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, show.in_set(UiSystems::Panels));
}

fn show(
    mut screen: Screen,
    (document, machine, playback, appearance): (Res<Document>, Res<Machine>, Res<Playback>, Res<Appearance>),
    (mut watches, mut sources, mut pace): (ResMut<Watches>, ResMut<Sources>, ResMut<Pace>),
    mut commands: MessageWriter<Command>,
    mut draft: Local<String>,
) {
    let (watches, theme) = (&mut *watches, &appearance.theme);
    screen.tab(Tab::Watches, |ui| {
        compact(ui);
        shade_fields(ui);
        controls(ui, |ui| {
            for (command, label) in JOURNEYS {
                commands.write_batch(command_ui(ui, command, Button::new(label), watches.target().is_some()));
            }
        });
        egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            let mut removed = None;
            for (index, entry) in watches.entries.iter_mut().enumerate() {
                let is_awaited =
                    entry.watch().is_some_and(|watch| !playback.can_answer(document.circuit(), watch));
                let row = ui.push_id(index, |ui| {
                    entry_ui(ui, entry, is_awaited, index, &mut watches.selected, theme)
                });
                removed = row.inner.then_some(index).or(removed);
            }
            removed.into_iter().for_each(|index| watches.remove(index));
            draft_ui(ui, &mut draft, watches);
            breakpoints_ui(ui, &mut sources, &machine.0);
        });
    });
    let mut breakpoints = sources.files.iter().flat_map(|file| file.breakpoints.values());
    if watches.entries.iter().any(Entry::is_stale) || breakpoints.any(|it| it.checked != it.condition) {
        pace.animate();
    }
}

fn draft_ui(ui: &mut Ui, draft: &mut String, watches: &mut Watches) {
    let field = TextEdit::singleline(draft)
        .id(egui::Id::new("new watch"))
        .font(TextStyle::Monospace)
        .hint_text("Add a watch, such as $t0 == 5 or mem[$sp]")
        .desired_width(f32::INFINITY);
    let is_entered = ui.add(field).lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter));
    if is_entered && !draft.trim().is_empty() {
        watches.add(std::mem::take(draft).trim().to_owned(), false);
    }
}

pub fn condition_ui(ui: &mut Ui, breakpoint: &mut Breakpoint, width: f32) -> egui::Response {
    let field = TextEdit::singleline(&mut breakpoint.condition).font(TextStyle::Monospace);
    ui.add(field.hint_text("always, or such as $t0 == 5").desired_width(width))
}

fn breakpoints_ui(ui: &mut Ui, sources: &mut Sources, simulator: &Simulator) {
    let files = sources.files.iter().enumerate();
    let places: Vec<_> =
        files.flat_map(|(index, file)| file.breakpoints.keys().map(move |&line| (index, line))).collect();
    if places.is_empty() {
        return;
    }
    ui.separator();
    ui.horizontal_wrapped(|ui| {
        let (names, chosen) = (simulator.stage_names(), sources.stage_for_breakpoints(simulator));
        ui.weak(if names.is_empty() { "Breakpoints in the code" } else { "Breakpoints stop in" });
        for (stage, name) in names.iter().enumerate() {
            if ui.selectable_label(stage == chosen, name).clicked() {
                sources.break_stage = Some(stage);
            }
        }
    });
    for (file, line) in places {
        let label = sources.describe((file, line));
        let breakpoints = &mut sources.files[file].breakpoints;
        let Some(breakpoint) = breakpoints.get_mut(&line) else { continue };
        let row =
            ui.push_id((file, line), |ui| ui.horizontal(|ui| breakpoint_ui(ui, breakpoint, &label)).inner);
        if let Some(error) = &breakpoint.error {
            error_ui(ui, error);
        }
        if row.inner {
            breakpoints.remove(&line);
        }
    }
}

/// Returns whether it is to be removed.
fn breakpoint_ui(ui: &mut Ui, breakpoint: &mut Breakpoint, label: &str) -> bool {
    let mut is_on = !breakpoint.is_off;
    ui.checkbox(&mut is_on, label);
    breakpoint.is_off = !is_on;
    let row = ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        let is_removed = ui.button("×").on_hover_text("Clear this breakpoint").clicked();
        condition_ui(ui, breakpoint, f32::INFINITY);
        is_removed
    });
    row.inner
}

fn error_ui(ui: &mut Ui, error: &str) {
    ui.add(egui::Label::new(prose(ui, error, ui.visuals().error_fg_color)).wrap());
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
            error_ui(ui, error);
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
