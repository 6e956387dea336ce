//! The menu bar and the toolbar, both made from the command table.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::{self, Align, Button, Layout, RichText, Ui, vec2};

use super::dock::{Dock, Tab};
use super::{Screen, UiSystems};
use crate::app::appearance::Appearance;
use crate::app::clock::{Clock, Machine, SPEEDS};
use crate::app::commands::{Command, Menu, TABLE};
use crate::app::document::OpenRequest;
use crate::app::view::View;
use crate::project;

pub fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, show.in_set(UiSystems::Toolbar));
}

#[derive(SystemParam)]
struct Controls<'w> {
    commands: MessageWriter<'w, Command>,
    requests: MessageWriter<'w, OpenRequest>,
    clock: ResMut<'w, Clock>,
    machine: Res<'w, Machine>,
    view: Res<'w, View>,
    appearance: Res<'w, Appearance>,
    dock: Res<'w, Dock>,
}

fn show(mut screen: Screen, mut controls: Controls) {
    screen.panels("toolbar", |ui| {
        let frame = egui::Frame::side_top_panel(ui.style()).inner_margin(egui::Margin {
            left: 8,
            right: 8,
            top: 3,
            bottom: 6,
        });
        egui::Panel::top("bars").frame(frame).show_inside(ui, |ui| {
            egui::MenuBar::new().ui(ui, |ui| controls.menus_ui(ui));
            ui.spacing_mut().interact_size.y = 26.0;
            ui.horizontal(|ui| controls.toolbar_ui(ui));
        });
    });
}

impl Controls<'_> {
    fn is_enabled(&self, command: Command) -> bool {
        match command {
            Command::Reset | Command::StepBack => self.machine.0.cycle() > 0,
            Command::Step | Command::RunOrPause => self.machine.0.fault().is_none(),
            Command::Slower => self.clock.speed > 0,
            Command::Faster => self.clock.speed + 1 < SPEEDS.len(),
            _ => true,
        }
    }

    fn is_ticked(&self, command: Command) -> bool {
        match command {
            Command::ToggleControl => self.appearance.shows_control,
            Command::ToggleCode => self.dock.has(Tab::Code),
            Command::ToggleRegisters => self.dock.has(Tab::Registers),
            _ => false,
        }
    }

    fn label(&self, command: Command) -> &'static str {
        if command == Command::RunOrPause && self.clock.is_running { "Pause" } else { command.entry().label }
    }

    fn menus_ui(&mut self, ui: &mut Ui) {
        ui.spacing_mut().button_padding = vec2(7.0, 2.0);
        for (menu, title) in Menu::ALL {
            ui.menu_button(title, |ui| {
                ui.set_min_width(200.0);
                for entry in TABLE.iter().filter(|entry| entry.menu == menu) {
                    let tick = if self.is_ticked(entry.command) { "  ✓" } else { "" };
                    let item = Button::new(format!("{}{tick}", self.label(entry.command)))
                        .shortcut_text(entry.keys[0]);
                    if ui.add_enabled(self.is_enabled(entry.command), item).clicked() {
                        self.commands.write(entry.command);
                    }
                    if entry.command == Command::Open {
                        ui.menu_button("Built-in designs", |ui| self.built_in_ui(ui));
                    }
                }
            });
        }
    }

    fn built_in_ui(&mut self, ui: &mut Ui) {
        for name in project::BUILT_IN.iter().map(|built_in| built_in.name) {
            if ui.button(name).clicked() {
                self.requests.write(OpenRequest::Design(name.into()));
            }
        }
    }

    fn toolbar_ui(&mut self, ui: &mut Ui) {
        self.button_ui(ui, Command::Open, "🗁");
        ui.separator();
        self.button_ui(ui, Command::Reset, "⏮");
        self.button_ui(ui, Command::StepBack, "⏴");
        self.button_ui(ui, Command::Step, "⏵");
        self.button_ui(ui, Command::RunOrPause, if self.clock.is_running { "⏸" } else { "⏩" });
        ui.separator();
        ui.spacing_mut().slider_width = 100.0;
        ui.add(
            egui::Slider::new(&mut self.clock.speed, 0..=SPEEDS.len() - 1)
                .show_value(false)
                .trailing_fill(true),
        )
        .on_hover_text("Clock speed");
        ui.add_sized([62.0, ui.available_height()], egui::Label::new(speed_label(SPEEDS[self.clock.speed])));
        ui.separator();
        ui.weak("Cycle");
        ui.label(RichText::new(grouped(self.machine.0.cycle())).monospace().size(18.0));
        // In a narrow window the View menu has to do.
        if ui.available_width() > 190.0 {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| self.zoom_ui(ui));
        }
    }

    fn zoom_ui(&mut self, ui: &mut Ui) {
        let percent = self.view.zoom() * 100.0;
        let readout = format!("{percent:.*}%", usize::from(percent < 9.5));
        self.command_ui(ui, Command::Fit, Button::new(self.label(Command::Fit)));
        self.command_ui(ui, Command::ZoomIn, Button::new("+"));
        self.command_ui(ui, Command::ActualSize, Button::new(readout).min_size(vec2(64.0, 0.0)));
        self.command_ui(ui, Command::ZoomOut, Button::new("−"));
    }

    fn button_ui(&mut self, ui: &mut Ui, command: Command, icon: &str) {
        // Run and Pause are equally wide, so that nothing moves when one becomes the other.
        let width = if command == Command::RunOrPause { 82.0 } else { 0.0 };
        self.command_ui(
            ui,
            command,
            Button::new(format!("{icon} {}", self.label(command))).min_size(vec2(width, 0.0)),
        );
    }

    fn command_ui(&mut self, ui: &mut Ui, command: Command, button: Button) {
        let entry = command.entry();
        let response = ui.add_enabled(self.is_enabled(command), button);
        if response.on_hover_text(format!("{}  ({})", entry.help, entry.keys[0])).clicked() {
            self.commands.write(command);
        }
    }
}

fn speed_label(speed: f64) -> String {
    match speed {
        f64::INFINITY => "Fastest".to_owned(),
        1e6.. => format!("{} MHz", speed / 1e6),
        1e3.. => format!("{} kHz", speed / 1e3),
        _ => format!("{speed} Hz"),
    }
}

fn grouped(number: u64) -> String {
    match number / 1000 {
        0 => number.to_string(),
        thousands => format!("{},{:03}", grouped(thousands), number % 1000),
    }
}
