//! The controls for the size and the weight of each panel's text.

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::containers::menu::{MenuButton, MenuConfig};
use bevy_egui::egui::{self, Button, PopupCloseBehavior, Ui, UiBuilder, vec2};

use super::{Screen, UiSystems};
use crate::app::looks::{LastPointedAt, Look, Looks};
use crate::app::pace::Pace;

/// At the right end of the panel's tab bar.
const BUTTON_SIZE: egui::Vec2 = vec2(30.0, 20.0);
/// How far Ctrl and the wheel must zoom for one step.
const ZOOM_PER_STEP: f32 = 1.2;

pub fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, show.in_set(UiSystems::Tooltip));
}

fn show(
    mut screen: Screen,
    (mut looks, mut pointed_at, mut pace): (ResMut<Looks>, ResMut<LastPointedAt>, ResMut<Pace>),
    mut zoomed: Local<f32>,
) {
    let context = screen.context();
    for shown in &screen.tabs.0 {
        let mut look = looks.of(shown.tab);
        if context.rect_contains_pointer(shown.layer, shown.area) {
            pointed_at.0 = shown.tab;
            *zoomed += context.input(|input| input.zoom_delta()).log(ZOOM_PER_STEP);
            if zoomed.abs() >= 1.0 {
                look = if std::mem::take(&mut *zoomed) > 0.0 { look.larger() } else { look.smaller() };
            }
        }
        let corner = shown.area.right_top() - BUTTON_SIZE - vec2(2.0, 3.0);
        let builder =
            UiBuilder::new().layer_id(shown.layer).max_rect(egui::Rect::from_min_size(corner, BUTTON_SIZE));
        let mut ui = Ui::new(context.clone(), egui::Id::new(("look", shown.tab)), builder);
        ui.spacing_mut().button_padding = vec2(5.0, 1.0);
        let button = MenuButton::from_button(Button::new("Aa").fill(ui.visuals().panel_fill));
        let config = MenuConfig::new().close_behavior(PopupCloseBehavior::CloseOnClickOutside);
        let (response, _) = button.config(config).ui(&mut ui, |ui| look_ui(ui, &mut look));
        response.on_hover_text("This panel's text: larger, smaller or bold");
        if look != looks.of(shown.tab) {
            looks.set(shown.tab, look);
            pace.animate();
        }
    }
}

fn look_ui(ui: &mut Ui, look: &mut Look) {
    ui.horizontal(|ui| {
        let steps = [
            ("−".to_owned(), look.smaller()),
            (format!("{}%", look.percent), Look { percent: 100, ..*look }),
        ];
        for (label, next) in steps.into_iter().chain([("+".to_owned(), look.larger())]) {
            let width = if label.ends_with('%') { 52.0 } else { 28.0 };
            if ui.add_sized([width, 24.0], Button::new(label)).clicked() {
                *look = next;
            }
        }
        ui.checkbox(&mut look.bold, "Bold");
    });
}
