//! The bar under the canvas that plays, holds and scrubs a cycle, and acts on the selected wire.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::{self, Button, Slider, Ui, vec2};

use super::command_button::command_ui;
use super::{Screen, UiSystems};
use crate::app::clock::Clock;
use crate::app::commands::Command;
use crate::app::document::Document;
use crate::app::edit::Door;
use crate::app::flow::{CYCLE_SECONDS, Emphasis, Pins, Playback, set_format};
use crate::app::selection::Selection;
use crate::circuit::SignalId;
use crate::scene::Format;

pub fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, show.in_set(UiSystems::Flow));
}

#[derive(SystemParam)]
pub(super) struct Controls<'w> {
    commands: MessageWriter<'w, Command>,
    playback: ResMut<'w, Playback>,
    clock: ResMut<'w, Clock>,
    pins: Res<'w, Pins>,
    door: Door<'w>,
    emphasis: Res<'w, Emphasis>,
    selection: Res<'w, Selection>,
    document: Res<'w, Document>,
}

pub(super) fn show(mut screen: Screen, mut controls: Controls) {
    screen.panels("flow", |ui| {
        let frame = egui::Frame::side_top_panel(ui.style()).inner_margin(egui::Margin::symmetric(8, 5));
        egui::Panel::bottom("flow").frame(frame).show_inside(ui, |ui| {
            ui.spacing_mut().interact_size.y = 26.0;
            ui.horizontal_wrapped(|ui| controls.bar_ui(ui));
        });
    });
}

impl Controls<'_> {
    fn bar_ui(&mut self, ui: &mut Ui) {
        self.command_ui(ui, Command::PreviousLevel, Button::new("⏴"));
        let play = if self.playback.is_moving() { "⏸ Hold" } else { "▶ Play" };
        self.command_ui(ui, Command::PlayOrHold, Button::new(play).min_size(vec2(72.0, 0.0)));
        self.command_ui(ui, Command::NextLevel, Button::new("⏵"));
        self.scrubber_ui(ui);
        ui.separator();
        self.speed_ui(ui);
        ui.separator();
        self.switch_ui(ui, Command::ToggleActivePath, self.emphasis.shows_active_path);
        if let Some(signal) = self.selection.signal {
            ui.separator();
            self.wire_ui(ui, self.document.circuit().behind_buses(signal));
        }
    }

    fn scrubber_ui(&mut self, ui: &mut Ui) {
        let (mut level, levels) = (self.playback.level(), self.playback.levels());
        ui.spacing_mut().slider_width = (ui.available_width() - 790.0).clamp(90.0, 360.0);
        let slider =
            Slider::new(&mut level, 0.0..=levels).show_value(false).smart_aim(false).trailing_fill(true);
        let response = ui.add(slider).on_hover_text("Drag to move the values within the cycle");
        if response.changed() && (response.is_pointer_button_down_on() || response.has_focus()) {
            self.clock.stop();
            self.playback.hold_at(level);
            self.door.animate();
        }
        let readout = egui::Label::new(format!("Level {} of {levels}", level.floor()));
        ui.add_sized([98.0, ui.available_height()], readout);
    }

    fn speed_ui(&mut self, ui: &mut Ui) {
        ui.spacing_mut().slider_width = 70.0;
        let slider = Slider::new(&mut self.playback.speed, 0..=CYCLE_SECONDS.len() - 1);
        ui.add(slider.show_value(false).trailing_fill(true))
            .on_hover_text("How long a step's values take to travel");
        let seconds = CYCLE_SECONDS[self.playback.speed];
        let readout = if seconds == 0.0 { "Instant".to_owned() } else { format!("{seconds} s") };
        ui.add_sized([48.0, ui.available_height()], egui::Label::new(readout));
    }

    fn wire_ui(&mut self, ui: &mut Ui, signal: SignalId) {
        let pinned = self.pins.format_of(signal);
        self.switch_ui(ui, Command::ToggleTrace, self.emphasis.traces_origin);
        self.switch_ui(ui, Command::PinValue, pinned.is_some());
        let circuit = self.document.circuit();
        if let Some((chosen, name)) = Format::ALL.into_iter().find(|&(format, _)| Some(format) == pinned) {
            egui::ComboBox::from_id_salt("format").selected_text(name).show_ui(ui, |ui| {
                for (format, name) in
                    Format::ALL.into_iter().filter(|(format, _)| format.suits(circuit.width(signal)))
                {
                    if ui.selectable_label(format == chosen, name).clicked() {
                        set_format(&mut self.door, circuit, signal, format);
                    }
                }
            });
        }
        ui.add(egui::Label::new(circuit.signal_name(signal)).truncate());
    }

    fn switch_ui(&mut self, ui: &mut Ui, command: Command, is_on: bool) {
        self.command_ui(ui, command, Button::new(command.entry().label).selected(is_on));
    }

    fn command_ui(&mut self, ui: &mut Ui, command: Command, button: Button) {
        self.commands.write_batch(command_ui(ui, command, button, true));
    }
}
