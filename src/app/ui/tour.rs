//! The dialog that lists, adds, orders and removes named views.

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::{self, Align, Button, Key, Layout, Ui};

use super::dialogs::{field_ui, modal};
use super::{Screen, UiSystems};
use crate::app::commands::Command;
use crate::app::pace::Pace;
use crate::app::tour::{Tour, TourRequest};

pub fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, show.in_set(UiSystems::Dialogs));
}

fn show(
    mut screen: Screen,
    mut commands: MessageReader<Command>,
    mut requests: MessageWriter<TourRequest>,
    (tour, mut pace): (Res<Tour>, ResMut<Pace>),
    mut typed: Local<Option<String>>,
) {
    if commands.read().filter(|&&command| command == Command::EditViews).count() > 0 {
        // It shows from the next frame, so that the key which asked for it is not typed into it.
        *typed = Some(String::new());
        return;
    }
    let Some(name) = &mut *typed else { return };
    let mut request = None;
    let is_closed = modal(&mut screen, "Named views", |ui| {
        request = list_ui(ui, &tour);
        field_ui(ui, name, "A name for what is in sight");
        ui.horizontal(|ui| {
            let name = name.trim();
            let label = if tour.views.iter().any(|view| view.name == name) { "Replace" } else { "Add" };
            let is_clicked = ui.add_enabled(!name.is_empty(), Button::new(label)).clicked();
            if is_clicked || (!name.is_empty() && ui.input(|input| input.key_pressed(Key::Enter))) {
                request = Some(TourRequest::Add(name.to_owned()));
            }
            if ui.button("Close").clicked() {
                ui.close();
            }
        });
        ui.weak("Views are part of the design: Save keeps them, and Undo takes a change back.");
    });
    if is_closed || matches!(request, Some(TourRequest::Visit(_) | TourRequest::Add(_))) {
        *typed = None;
    }
    if let Some(request) = request {
        requests.write(request);
        pace.animate();
    }
}

fn list_ui(ui: &mut Ui, tour: &Tour) -> Option<TourRequest> {
    let mut request = None;
    let tallest = ui.ctx().viewport_rect().height() * 0.4;
    egui::ScrollArea::vertical().max_height(tallest).min_scrolled_height(tallest).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 3.0;
        for (index, view) in tour.views.iter().enumerate() {
            ui.allocate_ui_with_layout(
                egui::vec2(ui.available_width(), 26.0),
                Layout::right_to_left(Align::Center),
                |ui| {
                    if ui.button("Remove").clicked() {
                        request = Some(TourRequest::Remove(index));
                    }
                    if ui.add_enabled(index > 0, Button::new("Move up")).clicked() {
                        request = Some(TourRequest::MoveUp(index));
                    }
                    let row =
                        Button::selectable(tour.current == Some(index), &view.name).right_text("").truncate();
                    if ui.add(row.min_size(egui::vec2(ui.available_width(), 0.0))).clicked() {
                        request = Some(TourRequest::Visit(index));
                    }
                },
            );
        }
    });
    request
}
