//! The bar above the code: its files, its dialect and what is shown of it.

use bevy_egui::egui::{Button, Ui};

use super::margin::Columns;
use super::{Options, Scene, Wishes};
use crate::app::commands::Command;
use crate::app::document::{Document, OpenRequest};
use crate::app::program::{Sources, requests_for};
use crate::app::ui::command_button::command_ui;
use crate::app::ui::style::{compact, controls};
use crate::mips::assembler::Dialect;
use crate::project::EXAMPLES;

pub fn examples_ui(ui: &mut Ui, document: &Document) -> Vec<OpenRequest> {
    let mut requests = Vec::new();
    for example in EXAMPLES {
        if ui.add(Button::new(example.title).shortcut_text(example.design)).clicked() {
            requests = requests_for(example, document);
        }
    }
    requests
}

pub fn welcome_ui(ui: &mut Ui, document: &Document, wishes: &mut Wishes) {
    ui.weak("No program is open.");
    ui.horizontal_wrapped(|ui| {
        for command in [Command::NewProgram, Command::PasteProgram, Command::Open] {
            let button = Button::new(command.entry().label);
            wishes.commands.extend(command_ui(ui, command, button, document.is_processor()));
        }
        ui.menu_button("Examples", |ui| wishes.requests.extend(examples_ui(ui, document)));
    });
}

pub fn ui(
    ui: &mut Ui,
    sources: &mut Sources,
    options: (&mut Options, Columns),
    scene: Scene,
    wishes: &mut Wishes,
) {
    compact(ui);
    controls(ui, |ui| {
        let can_save = sources.is_editable() && (sources.is_unsaved() || sources.paths().is_empty());
        for (command, label, is_enabled) in [
            (Command::NewProgram, "New", true),
            (Command::Open, "Open", true),
            (Command::SaveProgram, "Save", can_save),
        ] {
            wishes.commands.extend(command_ui(ui, command, Button::new(label), is_enabled));
        }
        ui.menu_button("Examples", |ui| wishes.requests.extend(examples_ui(ui, scene.document)));
        ui.menu_button("Show", |ui| options_ui(ui, options));
        dialect_ui(ui, sources);
    });
    if sources.files.len() > 1 {
        controls(ui, |ui| {
            for (index, file) in sources.files.iter().enumerate() {
                let star = if file.is_unsaved() { "*" } else { "" };
                let sign = if file.marks.iter().any(|mark| mark.is_error) { "⚠ " } else { "" };
                let label = format!("{sign}{}{star}", file.short_name());
                ui.selectable_value(&mut sources.current, index, label).on_hover_text(&file.name);
            }
        });
    }
}

fn options_ui(ui: &mut Ui, (options, columns): (&mut Options, Columns)) {
    for (choice, mut is_shown, label) in [
        (&mut options.shows_addresses, columns.has_addresses(), "Addresses"),
        (&mut options.shows_words, columns.has_words(), "Machine words"),
    ] {
        if ui.checkbox(&mut is_shown, label).changed() {
            *choice = Some(is_shown);
        }
    }
    ui.checkbox(&mut options.expands, "What pseudo-instructions become");
}

fn dialect_ui(ui: &mut Ui, sources: &mut Sources) {
    let Some(assembly) = sources.assembly.clone() else {
        ui.weak("Read-only").on_hover_text("A listing or an ELF file has no source to edit");
        return;
    };
    let reason =
        format!("Read as {} assembly, as {}", assembly.dialect.name(), assembly.reason.replace('`', ""));
    let menu = ui.menu_button(format!("{} ⏷", assembly.dialect.name()), |ui| {
        ui.radio_value(&mut sources.dialect, None, "As the source suggests");
        for dialect in Dialect::ALL {
            ui.radio_value(&mut sources.dialect, Some(dialect), dialect.name());
        }
        ui.separator();
        ui.weak(&reason);
    });
    menu.response.on_hover_text(reason);
}
