//! The Source panel.

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::{self, Align, Button, Layout, RichText, Ui};

use super::command_button::command_ui;
use super::dock::Tab;
use super::style::colour;
use super::text_editor::{Dressing, TextEditor};
use super::{Screen, UiSystems};
use crate::app::appearance::Appearance;
use crate::app::commands::Command;
use crate::app::document::Document;
use crate::app::pace::Pace;
use crate::app::source::SourceView;
use crate::scene::{Ink, Theme};
use crate::text;

pub fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, show.in_set(UiSystems::Panels));
}

fn show(
    mut screen: Screen,
    (mut source, document, appearance): (ResMut<SourceView>, Res<Document>, Res<Appearance>),
    (mut commands, mut pace): (MessageWriter<Command>, ResMut<Pace>),
    mut editor: Local<TextEditor>,
) {
    let (source, theme) = (&mut *source, &appearance.theme);
    let before = (std::mem::take(&mut source.is_shown), source.buffer.stamp());
    screen.tab(Tab::Source, |ui| {
        source.is_shown = true;
        if !source.has_text() {
            ui.weak("Reading…");
            return;
        }
        ui.horizontal(|ui| commands.write_batch(bar_ui(ui, source, &mut editor, &document, theme)));
        if std::mem::take(&mut source.shows_cursor) {
            editor.show_cursor();
        }
        let SourceView { buffer, survey, surveyed, bands, .. } = source;
        let dressing = Dressing {
            highlighter: text::xml,
            marks: &survey.marks,
            bands,
            stamp: *surveyed,
            theme,
            rows: &text::Rows::default(),
            margin: None,
        };
        let activity = editor.ui(ui, buffer, &dressing);
        source.has_moved |= activity.has_moved;
        // With no typing left to undo, the keys are the design's again.
        commands.write_batch(activity.passed_on.filter(|_| !source.buffer.is_modified()));
    });
    if source.has_moved || before != (source.is_shown, source.buffer.stamp()) {
        pace.animate();
    }
}

fn bar_ui(
    ui: &mut Ui,
    source: &mut SourceView,
    editor: &mut TextEditor,
    document: &Document,
    theme: &Theme,
) -> Option<Command> {
    let is_typed = source.buffer.is_modified() && !source.is_applying();
    let command = command_ui(ui, Command::ApplySource, Button::new("Apply").selected(is_typed), is_typed);
    if ui.add_enabled(is_typed, Button::new("Revert")).on_hover_text("Give up what you have typed").clicked()
    {
        source.revert();
    }
    if ui.button("Find").on_hover_text("Find text  (Ctrl+F)").clicked() {
        editor.open_find(&source.buffer);
    }
    let errors = source.survey.marks.iter().filter(|mark| mark.is_error).count();
    for (count, noun, ink) in
        [(errors, "error", Ink::Fault), (source.survey.marks.len() - errors, "warning", Ink::Active)]
    {
        let label = RichText::new(format!("{count} {noun}{}", if count == 1 { "" } else { "s" }));
        if count > 0 && ui.button(label.color(colour(theme, ink))).on_hover_text("Go to the next").clicked() {
            source.go_to_mark(|is_error| is_error == (ink == Ink::Fault));
        }
    }
    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        let (line, column) = source.buffer.line_and_column();
        ui.weak(format!("{}:{}", line + 1, column + 1));
        let status = status(source, line, document, theme);
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
            ui.add(egui::Label::new(status).truncate())
        });
    });
    command
}

fn status(source: &SourceView, line: usize, document: &Document, theme: &Theme) -> RichText {
    let SourceView { buffer, survey, surveyed, .. } = source;
    let mark = buffer.marks_within(&survey.marks, *surveyed, buffer.line(line).places).next();
    let (text, ink) = match mark {
        _ if source.is_applying() => ("Applying…", Ink::Note),
        _ if source.is_overtaken(document) => {
            ("The design was edited after you began typing. Apply replaces those edits.", Ink::Active)
        }
        Some((_, mark)) => (mark.message.as_str(), if mark.is_error { Ink::Fault } else { Ink::Active }),
        None if buffer.is_modified() => ("Not applied yet", Ink::Note),
        None if source.is_surveying() => ("Updating…", Ink::Note),
        None => ("", Ink::Note),
    };
    RichText::new(text).color(colour(theme, ink))
}
