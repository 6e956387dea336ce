//! The lab's controls: the toolbar above it and the scrubber below.

use bevy_egui::egui::{self, Button, Ui, vec2};

use crate::app::commands::Command;
use crate::app::lab::{Lab, SPEEDS};
use crate::app::ui::command_button::command_ui;

/// In points. A narrower toolbar has icons alone.
const LEAST_WIDTH_FOR_LABELS: f32 = 1100.0;

/// They take the place of the toolbar.
pub fn controls_ui(ui: &mut Ui, lab: &mut Lab) -> Option<Command> {
    let (is_wide, mut choice) = (ui.available_width() >= LEAST_WIDTH_FOR_LABELS, None);
    let mut button = |ui: &mut Ui, lab: &Lab, command: Command, button: Button| {
        choice = command_ui(ui, command, button, lab.allows(command) == Some(true)).or(choice);
    };
    button(ui, lab, Command::RouterLab, Button::new("Close"));
    ui.separator();
    for (is_channel, name) in [(false, "Grid"), (true, "Channel")] {
        if ui.add(Button::new(name).selected(lab.shows_channel == is_channel)).clicked() {
            lab.turn_to(is_channel);
        }
    }
    ui.separator();
    let play = if lab.player.is_playing { ("⏸", "Pause") } else { ("⏩", "Play") };
    for (command, (icon, words)) in [
        (Command::Reset, ("⏮", "Start")),
        (Command::StepBack, ("⏴", "Back")),
        (Command::Step, ("⏵", "Step")),
        (Command::RunOrPause, play),
        (Command::RunToEnd, ("⏭", "Result")),
    ] {
        let (label, width) =
            if is_wide { (format!("{icon} {words}"), 82.0) } else { (icon.to_owned(), 34.0) };
        button(ui, lab, command, Button::new(label).min_size(vec2(width, 0.0)));
    }
    ui.separator();
    ui.spacing_mut().slider_width = 80.0;
    let speed = egui::Slider::new(&mut lab.player.speed, 0..=SPEEDS.len() - 1);
    ui.add(speed.show_value(false).trailing_fill(true)).on_hover_text("Speed");
    ui.add_sized([44.0, ui.available_height()], egui::Label::new(format!("{}×", SPEEDS[lab.player.speed])));
    if !lab.shows_channel {
        ui.separator();
        button(ui, lab, Command::ToggleHeat, Button::new("Heat").selected(lab.shows_heat));
        button(ui, lab, Command::SideBySide, Button::new("Side by side").selected(lab.lanes.len() > 1));
    }
    choice
}

pub fn scrubber_ui(ui: &mut Ui, lab: &mut Lab) {
    let frame = egui::Frame::side_top_panel(ui.style()).inner_margin(egui::Margin::symmetric(12, 6));
    egui::Panel::bottom("scrubber").frame(frame).resizable(false).show_inside(ui, |ui| {
        ui.horizontal(|ui| {
            let (mut step, steps) = (lab.step(), lab.steps());
            ui.spacing_mut().slider_width = (ui.available_width() - 170.0).max(40.0);
            let slider = egui::Slider::new(&mut step, 0..=steps.max(1))
                .show_value(false)
                .trailing_fill(true)
                .smart_aim(false);
            let slider = ui.add(slider);
            if slider.is_pointer_button_down_on() || slider.changed() {
                lab.player.hold_at(step);
            }
            ui.label(format!("Step {step} of {steps}"));
        });
    });
}
