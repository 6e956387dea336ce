//! The Router panel: the router's settings and results, and snapping.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::{self, Button, RichText, Slider, Ui};

use super::command_button::command_ui;
use super::dock::Tab;
use super::style::{colour, zoomed};
use super::{Screen, UiSystems};
use crate::app::appearance::Appearance;
use crate::app::commands::Command;
use crate::app::document::{Document, Opened};
use crate::app::edit::{Aids, Mode, can_act};
use crate::app::pace::Pace;
use crate::app::replay::Replay;
use crate::app::routing::{Outcome, Routing};
use crate::app::selection::Selection;
use crate::design::{Crossover, RouterSettings};
use crate::editor::Version;
use crate::route::Metrics;
use crate::scene::Ink;

/// A design with more components is measured only when it is routed, or when asked.
const MOST_MEASURED: usize = 3000;
const CROSSOVERS: [&str; 4] = ["Mixed", "Vertical on top", "Horizontal on top", "Same level"];
/// In points: what a slider's label and number take.
const BESIDE_SLIDER: f32 = 200.0;

pub fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, show.in_set(UiSystems::Panels));
}

#[derive(SystemParam)]
struct Panel<'w, 's> {
    document: Res<'w, Document>,
    appearance: Res<'w, Appearance>,
    mode: Res<'w, Mode>,
    selection: Res<'w, Selection>,
    routing: ResMut<'w, Routing>,
    aids: ResMut<'w, Aids>,
    pace: ResMut<'w, Pace>,
    replay: Res<'w, Replay>,
    commands: MessageWriter<'w, Command>,
    measured: Local<'s, Option<(Version, Outcome)>>,
    /// The button has stayed down since a slider last changed.
    is_sliding: Local<'s, bool>,
}

fn show(mut screen: Screen, mut panel: Panel, mut openings: MessageReader<Opened>) {
    if openings.read().count() > 0 {
        *panel.measured = None;
    }
    screen.tab(Tab::Router, |ui| {
        egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            ui.spacing_mut().slider_width =
                (ui.available_width() - zoomed(ui, BESIDE_SLIDER)).clamp(40.0, 260.0);
            ui.spacing_mut().button_padding.y = 1.0;
            ui.add_enabled_ui(panel.mode.is_editing, |ui| panel.settings_ui(ui));
            ui.separator();
            panel.results_ui(ui);
            panel.buttons_ui(ui);
            ui.separator();
            panel.snapping_ui(ui);
        });
    });
}

impl Panel<'_, '_> {
    fn settings_ui(&mut self, ui: &mut Ui) {
        let old = self.routing.wanted().unwrap_or_else(|| self.document.design().router_settings());
        let (mut new, penalties, distances) = (old, RouterSettings::PENALTIES, RouterSettings::DISTANCES);
        egui::Grid::new("settings").num_columns(2).show(ui, |ui| {
            for (label, value, range, help) in [
                ("Turn penalty", &mut new.turn_penalty, &penalties, "How far a wire goes to save a bend"),
                (
                    "Crossover penalty",
                    &mut new.crossover_penalty,
                    &penalties,
                    "How far it goes to save a crossing",
                ),
                (
                    "Minimum distance",
                    &mut new.min_distance,
                    &distances,
                    "Between wires that run side by side",
                ),
                ("Halo", &mut new.halo, &distances, "The room that wires leave round each part"),
            ] {
                ui.label(label).on_hover_text(help);
                ui.add(Slider::new(value, range.clone()).trailing_fill(true).update_while_editing(false));
                ui.end_row();
            }
            ui.label("Crossover type").on_hover_text("Which of two crossing wires is drawn unbroken");
            egui::ComboBox::from_id_salt("crossover")
                .selected_text(CROSSOVERS[new.crossover as usize])
                .show_ui(ui, |ui| {
                    for (crossover, label) in Crossover::ALL.into_iter().zip(CROSSOVERS) {
                        ui.selectable_value(&mut new.crossover, crossover, label);
                    }
                });
            ui.end_row();
        });
        ui.horizontal_wrapped(|ui| {
            ui.checkbox(&mut new.status_messages, "Status messages")
                .on_hover_text("Tell the result of each route");
            ui.checkbox(&mut self.routing.shows_ghost, "Ghost of old wires")
                .on_hover_text("Show where the wires ran before the last route");
        });
        if new != old {
            self.routing.set(new, !std::mem::replace(&mut *self.is_sliding, true));
            self.pace.animate();
        }
        *self.is_sliding &= ui.input(|input| input.pointer.primary_down());
    }

    fn measure(&mut self) {
        let outcome = Outcome { metrics: self.document.wiring().metrics(), time: None };
        *self.measured = Some((self.document.editor.history().version(), outcome));
    }

    fn now(&self) -> Option<Outcome> {
        let version = self.document.editor.history().version();
        [self.routing.latest, *self.measured]
            .into_iter()
            .flatten()
            .find(|each| each.0 == version)
            .map(|each| each.1)
    }

    fn results_ui(&mut self, ui: &mut Ui) {
        let is_small = self.document.circuit().id_count() <= MOST_MEASURED;
        if self.now().is_none()
            && !self.routing.is_first_under_way()
            && (is_small || ui.button("Measure the wires").clicked())
        {
            self.measure();
        }
        let settings = self.document.design().router_settings();
        // Both at today's penalties, or the costs could not be compared.
        let figures = |outcome: Option<Outcome>| {
            outcome.map_or(
                [None; 5],
                |Outcome { metrics: Metrics { length, bends, crossings, .. }, time }| {
                    let cost = length
                        + bends * settings.turn_penalty as u64
                        + crossings * settings.crossover_penalty as u64;
                    [
                        Some(length),
                        Some(bends),
                        Some(crossings),
                        Some(cost),
                        time.map(|time| time.as_millis() as u64),
                    ]
                },
            )
        };
        let (now, before, theme) =
            (figures(self.now()), figures(self.routing.previous), &self.appearance.theme);
        let grid = egui::Grid::new("results").min_col_width(ui.available_width().min(360.0) / 4.0 - 8.0);
        grid.min_row_height(0.0).spacing([6.0, 1.0]).show(ui, |ui| {
            for heading in ["", "Now", "Before", "Change"] {
                ui.label(RichText::new(heading).small().weak());
            }
            ui.end_row();
            for (row, label) in ["Length", "Bends", "Crossings", "Cost", "Time, ms"].into_iter().enumerate() {
                let response = ui.label(label);
                if label == "Cost" {
                    response.on_hover_text("Length, and the present penalties for bends and crossings");
                }
                for figure in [now[row], before[row]] {
                    ui.monospace(figure.map_or("–".to_owned(), |figure| figure.to_string()));
                }
                if let Some(change) =
                    now[row].zip(before[row]).map(|(now, before)| now as i64 - before as i64)
                {
                    let ink = [Ink::Control, Ink::Note, Ink::Fault][(change.signum() + 1) as usize];
                    ui.label(RichText::new(format!("{change:+}")).monospace().color(colour(theme, ink)));
                }
                ui.end_row();
            }
        });
    }

    fn buttons_ui(&mut self, ui: &mut Ui) {
        ui.horizontal_wrapped(|ui| {
            for (command, label) in [
                (Command::RouteAgain, "Route again"),
                (Command::StoreWires, "Store wires"),
                (Command::ReplayRouting, "Replay"),
            ] {
                let is_enabled = can_act(command, &self.mode, &self.selection, &self.document) == Some(true);
                let button =
                    Button::new(label).selected(command == Command::ReplayRouting && self.replay.is_on());
                self.commands.write_batch(command_ui(ui, command, button, is_enabled));
            }
        });
    }

    fn snapping_ui(&mut self, ui: &mut Ui) {
        let mut aids = *self.aids;
        ui.horizontal(|ui| {
            ui.label("Grid size");
            ui.add(
                Slider::new(&mut aids.grid_size, Aids::GRID_SIZES)
                    .logarithmic(true)
                    .update_while_editing(false),
            );
        });
        egui::Grid::new("snapping").show(ui, |ui| {
            let switch = |ui: &mut Ui, command: Command, value: &mut bool| {
                ui.checkbox(value, command.entry().label).on_hover_text(command.entry().help);
            };
            switch(ui, Command::ToggleGrid, &mut aids.shows_grid);
            switch(ui, Command::ToggleGridSnap, &mut aids.snaps_to_grid);
            ui.end_row();
            switch(ui, Command::ToggleHalos, &mut aids.shows_halos);
            switch(ui, Command::ToggleObjectSnap, &mut aids.snaps_to_objects);
        });
        if self.aids.set_if_neq(aids) {
            self.pace.animate();
        }
    }
}
