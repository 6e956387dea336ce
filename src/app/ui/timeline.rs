//! The slider along the bottom of the window that spans the whole run.

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::{self, RichText, Slider};

use super::cycle::grouped;
use super::{Screen, UiSystems};
use crate::app::clock::{Clock, Machine, Request};
use crate::app::presenting::Presentation;
use crate::scene::MONO_ADVANCE;

const TEXT_SIZE: f32 = 12.0;
/// The end's number has room for this many letters at least, so that the slider seldom changes its length.
const FEWEST_LETTERS: usize = 7;

pub fn plugin(app: &mut App) {
    let is_wanted = |presentation: Res<Presentation>| presentation.has_timeline;
    app.add_systems(
        EguiPrimaryContextPass,
        show.run_if(is_wanted).before(super::flow::show).in_set(UiSystems::Flow),
    );
}

fn show(
    mut screen: Screen,
    (clock, machine): (Res<Clock>, Res<Machine>),
    mut requests: MessageWriter<Request>,
) {
    let (mut cycle, end) = (machine.0.cycle(), clock.explored());
    screen.panels("timeline", |ui| {
        let frame = egui::Frame::side_top_panel(ui.style()).inner_margin(egui::Margin::symmetric(10, 2));
        egui::Panel::bottom("timeline").frame(frame).show_inside(ui, |ui| {
            ui.spacing_mut().interact_size.y = 16.0;
            ui.horizontal(|ui| {
                let label = |text: String| RichText::new(text).monospace().size(TEXT_SIZE).weak();
                ui.label(label("Cycle 0".to_owned()));
                let letters = grouped(end).len().max(FEWEST_LETTERS) + 1;
                ui.spacing_mut().slider_width =
                    (ui.available_width() - letters as f32 * TEXT_SIZE * MONO_ADVANCE).max(20.0);
                let slider = Slider::new(&mut cycle, 0..=end.max(1)).smart_aim(false).show_value(false);
                let response = ui.add_enabled(end > 0, slider.trailing_fill(true));
                let response = response.on_hover_text("Drag to any cycle of the run so far");
                let is_moved = response.changed()
                    && (response.is_pointer_button_down_on() || response.clicked() || response.has_focus());
                requests.write_batch(is_moved.then_some(Request::GoTo(cycle)));
                ui.label(label(grouped(end)));
            });
        });
    });
}
