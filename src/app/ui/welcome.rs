//! What a new user sees first: the built-in designs, programs and grids.

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::{self, Button, RichText, Ui};

use super::dialogs::modal_of_width;
use super::{Screen, UiSystems};
use crate::app::commands::Command;
use crate::app::document::{Document, OpenRequest};
use crate::app::pace::Pace;
use crate::app::program::requests_for;
use crate::app::saving::Saving;
use crate::app::settings::Welcome;
use crate::{maze, project};

/// In points.
const WIDTH: f32 = 900.0;
const LEAST_WIDTH_FOR_COLUMNS: f32 = 700.0;

pub fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, show.in_set(UiSystems::Dialogs));
}

/// A name, what it is, and what opens it.
type Offer = (&'static str, &'static str, Vec<OpenRequest>);

fn offers(document: &Document) -> [(&'static str, Vec<Offer>); 3] {
    let designs =
        project::BUILT_IN.iter().map(|it| (it.name, it.title, vec![OpenRequest::Design(it.name.into())]));
    let programs = project::EXAMPLES.iter().map(|it| (it.name, it.title, requests_for(it, document)));
    let grids =
        maze::EXAMPLES.iter().map(|it| (it.name, it.lesson, vec![OpenRequest::Grid(Some(it.name.into()))]));
    [("Designs", designs.collect()), ("Programs", programs.collect()), ("Router lab", grids.collect())]
}

fn group_ui(ui: &mut Ui, (title, offers): (&str, Vec<Offer>), choice: &mut Vec<OpenRequest>) {
    ui.spacing_mut().item_spacing.y = 4.0;
    ui.label(RichText::new(title).strong());
    for (name, words, requests) in offers {
        let button = Button::new(words).wrap().min_size(egui::vec2(ui.available_width(), 28.0));
        if ui.add(button).on_hover_text(name).clicked() {
            *choice = requests;
        }
    }
}

fn show(
    mut screen: Screen,
    (mut commands, mut requests): (MessageReader<Command>, MessageWriter<OpenRequest>),
    (document, saving): (Res<Document>, Res<Saving>),
    (mut welcome, mut pace): (ResMut<Welcome>, ResMut<Pace>),
) {
    welcome.is_open |= commands.read().filter(|&&command| command == Command::ShowWelcome).count() > 0;
    if !welcome.is_open || saving.question.is_some() {
        return;
    }
    let mut choice = Vec::new();
    let is_closed = modal_of_width(&mut screen, "Welcome to Latchwork", WIDTH, |ui| {
        ui.label("Choose something to open, or drop a file on the window. N steps the clock, the wheel zooms, and F1 lists the keys.");
        let tallest = (ui.ctx().viewport_rect().height() * 0.92 - 190.0).max(40.0);
        egui::ScrollArea::vertical().max_height(tallest).min_scrolled_height(tallest).show(ui, |ui| {
            if ui.available_width() < LEAST_WIDTH_FOR_COLUMNS {
                return offers(&document).into_iter().for_each(|group| group_ui(ui, group, &mut choice));
            }
            ui.columns(3, |columns| {
                columns
                    .iter_mut()
                    .zip(offers(&document))
                    .for_each(|(ui, group)| group_ui(ui, group, &mut choice));
            });
        });
        ui.horizontal(|ui| {
            if ui.button("Close").clicked() {
                ui.close();
            }
            ui.weak("The Help menu shows this again.");
        });
    });
    if is_closed || !choice.is_empty() {
        *welcome = Welcome { is_open: false, is_seen: true };
        requests.write_batch(choice);
        pace.animate();
    }
}
