//! The dialog that finds a part or a signal by name.

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::{self, Button, Key, Modifiers, Ui};

use super::dialogs::{field_ui, modal};
use super::{Screen, UiSystems};
use crate::app::commands::Command;
use crate::app::document::Document;
use crate::app::find::{Found, search};
use crate::app::pace::Pace;
use crate::circuit::Circuit;

const MOST_LISTED: usize = 8;

pub fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, show.in_set(UiSystems::Dialogs));
}

#[derive(Default)]
struct Finder {
    query: String,
    found: Vec<Found>,
    chosen: usize,
}

fn show(
    mut screen: Screen,
    (mut commands, mut finds): (MessageReader<Command>, MessageWriter<Found>),
    (document, mut pace): (Res<Document>, ResMut<Pace>),
    mut dialog: Local<Option<Finder>>,
) {
    if commands.read().filter(|&&command| command == Command::Find).count() > 0 {
        // It shows from the next frame, so that the key which asked for it is not typed into it.
        *dialog = Some(Finder::default());
        return;
    }
    let Some(finder) = &mut *dialog else { return };
    let circuit = document.circuit();
    if document.is_changed() {
        finder.look_up(circuit);
    }
    let mut choice = None;
    if modal(&mut screen, "Find a part or a signal", |ui| choice = finder.ui(ui, circuit)) || choice.is_some()
    {
        finds.write_batch(choice);
        *dialog = None;
        pace.animate();
    }
}

impl Finder {
    fn look_up(&mut self, circuit: &Circuit) {
        (self.found, self.chosen) = (search(circuit, &self.query), 0);
    }

    fn ui(&mut self, ui: &mut Ui, circuit: &Circuit) -> Option<Found> {
        let [up, down] = [Key::ArrowUp, Key::ArrowDown]
            .map(|key| ui.input_mut(|input| input.count_and_consume_key(Modifiers::NONE, key)));
        if field_ui(ui, &mut self.query, "Part of a name").changed() {
            self.look_up(circuit);
        }
        self.chosen = (self.chosen + down).saturating_sub(up).min(self.found.len().saturating_sub(1));
        let is_entered = ui.input(|input| input.key_pressed(Key::Enter));
        let mut choice = self.found.get(self.chosen).copied().filter(|_| is_entered);
        ui.spacing_mut().item_spacing.y = 2.0;
        let first = (self.chosen + 1).saturating_sub(MOST_LISTED);
        for (index, &found) in self.found.iter().enumerate().skip(first).take(MOST_LISTED) {
            let kind = if matches!(found, Found::Part(_)) { "part" } else { "signal" };
            let row =
                Button::selectable(index == self.chosen, found.name(circuit)).shortcut_text(kind).truncate();
            if ui.add(row.min_size(egui::vec2(ui.available_width(), 0.0))).clicked() {
                choice = Some(found);
            }
        }
        if self.found.len() > MOST_LISTED {
            ui.weak(format!("{} of {}", self.chosen + 1, self.found.len()));
        } else if self.found.is_empty() && !self.query.trim().is_empty() {
            ui.weak("Nothing that is drawn has such a name.");
        }
        choice
    }
}
