//! The menu bar and the toolbar, both made from the command table.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::{self, Align, Button, Layout, RichText, Ui, vec2};

use super::code::examples_ui;
use super::command_button::command_ui;
use super::cycle::CycleField;
use super::notices::ending_words;
use super::offers::Offers;
use super::problems::count_ui;
use super::style::colour;
use super::{Screen, UiSystems};
use crate::app::AppSystems;
use crate::app::appearance::Appearance;
use crate::app::clock::{Machine, Request, SPEEDS};
use crate::app::commands::{Command, Menu, TABLE};
use crate::app::document::{Document, OpenRequest};
use crate::app::edit::Mode;
use crate::app::problems::Problems;
use crate::app::readouts::percentage;
use crate::app::settings::Recent;
use crate::app::view::View;
use crate::logic::Ending;
use crate::project;
use crate::scene::Ink;

/// In points. A narrower toolbar has icons alone.
const LEAST_WIDTH_FOR_LABELS: f32 = 955.0;
const LEAST_WIDTH_FOR_ICONS: f32 = 660.0;
/// What Save, Undo and Redo take of the toolbar.
const EDITING_WIDTH: f32 = 145.0;
/// What the words on the end of a run need of the menu bar.
const ENDING_WIDTH: f32 = 330.0;
/// What the menu bar and a menu's frame take of the window's height.
const MENU_MARGIN: f32 = 48.0;

pub fn plugin(app: &mut App) {
    app.init_resource::<WantsCycle>().add_systems(Update, await_go_to.in_set(AppSystems::Draw));
    app.add_systems(EguiPrimaryContextPass, show.in_set(UiSystems::Toolbar));
}

/// The cycle count is to take the keyboard.
#[derive(Resource, Default)]
struct WantsCycle(bool);

fn await_go_to(mut commands: MessageReader<Command>, mut wants: ResMut<WantsCycle>) {
    wants.0 |= commands.read().filter(|&&command| command == Command::GoToCycle).count() > 0;
}

#[derive(SystemParam)]
struct Controls<'w, 's> {
    commands: MessageWriter<'w, Command>,
    requests: MessageWriter<'w, OpenRequest>,
    offers: Offers<'w>,
    document: Res<'w, Document>,
    machine: Res<'w, Machine>,
    view: Res<'w, View>,
    problems: Res<'w, Problems>,
    appearance: Res<'w, Appearance>,
    mode: Res<'w, Mode>,
    recent: ResMut<'w, Recent>,
    journeys: MessageWriter<'w, Request>,
    wants_cycle: ResMut<'w, WantsCycle>,
    cycle: Local<'s, CycleField>,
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
            ui.horizontal(|ui| {
                if controls.offers.lab.is_open {
                    controls.lab_ui(ui)
                } else if controls.offers.comparing.is_on() {
                    controls.comparison_ui(ui)
                } else {
                    controls.toolbar_ui(ui)
                }
            });
        });
    });
}

impl Controls<'_, '_> {
    fn menus_ui(&mut self, ui: &mut Ui) {
        ui.spacing_mut().button_padding = vec2(7.0, 2.0);
        for (menu, title) in Menu::ALL {
            ui.menu_button(title, |ui| {
                let tallest = ui.ctx().viewport_rect().height() - MENU_MARGIN;
                let area = egui::ScrollArea::vertical().max_height(tallest).min_scrolled_height(tallest);
                area.show(ui, |ui| self.menu_ui(ui, menu));
            });
        }
        if self.offers.comparing.is_on() || self.offers.lab.is_open {
            return;
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            self.commands.write_batch(count_ui(ui, &self.problems, &self.appearance.theme));
            self.ending_ui(ui);
            let status =
                RichText::new(&self.offers.clock.status).color(colour(&self.appearance.theme, Ink::Control));
            ui.add(egui::Label::new(status).truncate());
        });
    }

    /// A bar would move the picture whenever a run ended or went on.
    fn ending_ui(&mut self, ui: &mut Ui) {
        let Some((ink, title, text)) = ending_words(&self.machine.0) else { return };
        if self.machine.0.ending() != Some(Ending::AwaitsInput) && ui.available_width() > ENDING_WIDTH {
            self.command_ui(ui, Command::Reset, Button::new("Start again"));
        }
        let theme = &self.appearance.theme;
        let words =
            if ui.available_width() > ENDING_WIDTH { format!("{title}: {text}") } else { title.to_owned() };
        let badge = egui::Frame::NONE.fill(colour(theme, ink)).corner_radius(4);
        let label = egui::Label::new(RichText::new(words).color(colour(theme, Ink::Paper))).truncate();
        badge
            .inner_margin(egui::Margin::symmetric(8, 0))
            .show(ui, |ui| ui.add(label))
            .response
            .on_hover_text(text);
    }

    fn menu_ui(&mut self, ui: &mut Ui, menu: Menu) {
        ui.set_min_width(220.0);
        for (index, entry) in TABLE.iter().filter(|entry| entry.menu == menu).enumerate() {
            if index > 0 && entry.command.starts_group() {
                ui.separator();
            }
            let tick = if self.offers.is_ticked(entry.command) { "  ✓" } else { "" };
            let item = Button::new(format!("{}{tick}", self.offers.label(entry.command)))
                .shortcut_text(entry.keys.first().copied().unwrap_or_default());
            if ui.add_enabled(self.offers.is_enabled(entry.command), item).clicked() {
                self.commands.write_batch(self.offers.lab.intercept(entry.command));
            }
            if entry.command == Command::PasteProgram {
                ui.menu_button("Examples", |ui| {
                    self.requests.write_batch(examples_ui(ui, &self.document)).count()
                });
            }
            if entry.command == Command::Open {
                ui.menu_button("Open recent", |ui| self.recent_ui(ui));
                ui.menu_button("Built-in designs", |ui| self.built_in_ui(ui));
            }
        }
    }

    fn recent_ui(&mut self, ui: &mut Ui) {
        for path in &self.recent.0 {
            let folder = path.parent().and_then(|folder| folder.file_name()).unwrap_or_default();
            let item = Button::new(path.file_name().unwrap_or_default().to_string_lossy())
                .shortcut_text(folder.to_string_lossy());
            if ui.add(item).on_hover_text(path.to_string_lossy()).clicked() {
                self.requests.write(OpenRequest::Design(path.clone()));
            }
        }
        if !self.recent.0.is_empty() {
            ui.separator();
        }
        if ui.add_enabled(!self.recent.0.is_empty(), Button::new("Clear the list")).clicked() {
            self.recent.0.clear();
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
        let is_wide = self.has_room(ui, LEAST_WIDTH_FOR_LABELS);
        let edit = Button::new(if is_wide { "✏ Edit" } else { "✏" }).selected(self.mode.is_editing);
        self.command_ui(ui, Command::ToggleEditing, edit);
        if self.mode.is_editing && self.has_room(ui, LEAST_WIDTH_FOR_ICONS) {
            for (command, icon) in [(Command::Save, "Save"), (Command::Undo, "⟲"), (Command::Redo, "⟳")] {
                self.command_ui(ui, command, Button::new(icon).min_size(vec2(34.0, 0.0)));
            }
        }
        ui.separator();
        self.button_ui(ui, Command::Reset, "⏮");
        self.button_ui(ui, Command::StepBack, "⏴");
        self.button_ui(ui, Command::Step, "⏵");
        self.button_ui(ui, Command::RunOrPause, if self.offers.clock.is_busy() { "⏸" } else { "⏩" });
        self.button_ui(ui, Command::RunToEnd, "⏭");
        ui.separator();
        ui.spacing_mut().slider_width = 100.0;
        ui.add(
            egui::Slider::new(&mut self.offers.clock.speed, 0..=SPEEDS.len() - 1)
                .show_value(false)
                .trailing_fill(true),
        )
        .on_hover_text("Clock speed");
        ui.add_sized(
            [62.0, ui.available_height()],
            egui::Label::new(speed_label(SPEEDS[self.offers.clock.speed])),
        );
        ui.separator();
        ui.weak("Cycle");
        let takes_focus = std::mem::take(&mut self.wants_cycle.0);
        self.journeys.write_batch(self.cycle.ui(ui, self.machine.0.cycle(), takes_focus).map(Request::GoTo));
        let insides = &self.offers.insides;
        self.zoom_ui(ui, insides.view(&self.view).zoom() * insides.unit());
    }

    fn comparison_ui(&mut self, ui: &mut Ui) {
        let Some(stage) = &mut self.offers.comparing.stage else { return };
        self.commands.write_batch(super::comparison::controls_ui(ui, stage));
        let zoom = stage.view.zoom();
        self.zoom_ui(ui, zoom);
    }

    fn lab_ui(&mut self, ui: &mut Ui) {
        let lab = &mut *self.offers.lab;
        self.commands
            .write_batch(super::lab::controls_ui(ui, lab).and_then(|command| lab.intercept(command)));
        let zoom = lab.view.zoom();
        self.zoom_ui(ui, zoom);
    }

    fn has_room(&self, ui: &Ui, width: f32) -> bool {
        ui.ctx().viewport_rect().width() >= width + if self.mode.is_editing { EDITING_WIDTH } else { 0.0 }
    }

    fn zoom_ui(&mut self, ui: &mut Ui, zoom: f32) {
        // In a narrow window the View menu has to do.
        if ui.available_width() < 190.0 {
            return;
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            self.command_ui(ui, Command::Fit, Button::new(self.offers.label(Command::Fit)));
            self.command_ui(ui, Command::ZoomIn, Button::new("+"));
            self.command_ui(ui, Command::ActualSize, Button::new(percentage(zoom)).min_size(vec2(64.0, 0.0)));
            self.command_ui(ui, Command::ZoomOut, Button::new("−"));
        });
    }

    fn button_ui(&mut self, ui: &mut Ui, command: Command, icon: &str) {
        if !self.has_room(ui, LEAST_WIDTH_FOR_LABELS) {
            return self.command_ui(ui, command, Button::new(icon).min_size(vec2(34.0, 0.0)));
        }
        // Run and Pause are equally wide, so that nothing moves when one becomes the other.
        let width = if command == Command::RunOrPause { 82.0 } else { 0.0 };
        self.command_ui(
            ui,
            command,
            Button::new(format!("{icon} {}", self.offers.label(command))).min_size(vec2(width, 0.0)),
        );
    }

    fn command_ui(&mut self, ui: &mut Ui, command: Command, button: Button) {
        let clicked = command_ui(ui, command, button, self.offers.is_enabled(command));
        self.commands.write_batch(clicked);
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
