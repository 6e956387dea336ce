//! The bars above the canvas: a fault, warnings, a file that would not open, and work in progress.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::{self, Align, Layout, RichText, Ui};

use super::style::{colour, tint};
use super::{Screen, UiSystems};
use crate::app::appearance::Appearance;
use crate::app::clock::Machine;
use crate::app::commands::Command;
use crate::app::comparing::Comparing;
use crate::app::document::{Document, MOST_WARNINGS, Opening, Restarted};
use crate::app::edit::{Arranging, Mode};
use crate::app::lab::Lab;
use crate::app::program::Sources;
use crate::app::readouts::Readouts;
use crate::app::routing::Routing;
use crate::app::saving::Saving;
use crate::app::settings::Keeper;
use crate::logic::Ending;
use crate::scene::{Ink, Theme};
use crate::sim::Simulator;

const TALLEST_DETAILS: f32 = 150.0;
/// In bytes. For a smaller design, a bar would only flicker.
const SLOW_TO_SAVE: usize = 10 << 20;
const METER_HEIGHT: f32 = 3.0;

pub fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, show.in_set(UiSystems::Notices));
}

struct Bar<'a> {
    ink: Ink,
    title: &'a str,
    text: &'a str,
    button: Option<&'a str>,
    /// Messages as the command line prints them.
    details: &'a [String],
    /// How much of a job is done, from 0 to 1.
    share: Option<f32>,
}

impl<'a> Bar<'a> {
    const fn new(ink: Ink, title: &'a str, text: &'a str, button: Option<&'a str>) -> Self {
        Self { ink, title, text, button, details: &[], share: None }
    }

    /// Returns whether its button was clicked.
    fn ui(&self, ui: &mut Ui, theme: &Theme) -> bool {
        let frame =
            egui::Frame::NONE.fill(tint(theme, self.ink, 0.14)).inner_margin(egui::Margin::symmetric(10, 5));
        let mut is_clicked = false;
        let shown = frame.show(ui, |ui| {
            ui.spacing_mut().item_spacing = egui::vec2(8.0, 4.0);
            ui.spacing_mut().interact_size.y = 24.0;
            ui.horizontal(|ui| {
                let title = RichText::new(self.title).color(colour(theme, Ink::Paper));
                let badge = egui::Frame::NONE.fill(colour(theme, self.ink)).corner_radius(4);
                badge.inner_margin(egui::Margin::symmetric(8, 0)).show(ui, |ui| ui.label(title));
                ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                    is_clicked = self.button.is_some_and(|label| ui.button(label).clicked());
                    ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                        ui.add(egui::Label::new(self.text).wrap())
                    });
                });
            });
            if !self.details.is_empty() {
                details_ui(ui, self.details, TALLEST_DETAILS);
            }
        });
        if let Some(share) = self.share {
            let bar = shown.response.rect;
            let done =
                bar.with_min_y(bar.bottom() - METER_HEIGHT).with_max_x(bar.left() + share * bar.width());
            ui.painter().rect_filled(done, 0, colour(theme, self.ink));
        }
        is_clicked
    }
}

/// Messages as the command line prints them.
pub fn details_ui(ui: &mut Ui, details: &[String], tallest: f32) {
    let area = egui::ScrollArea::both().auto_shrink([false, true]);
    area.max_height(tallest).min_scrolled_height(tallest).show(ui, |ui| {
        for detail in details.iter().take(MOST_WARNINGS) {
            ui.add(egui::Label::new(RichText::new(detail).monospace()).selectable(true).extend());
        }
        if details.len() >= MOST_WARNINGS {
            ui.weak("`latchwork check` lists them all.");
        }
    });
}

/// A title and some more words on why the run goes no further, if that is no fault.
pub fn ending_words(simulator: &Simulator) -> Option<(Ink, &'static str, String)> {
    Some(match simulator.ending()? {
        Ending::Exited(code) => (Ink::Control, "Finished", format!("exit code {code}")),
        Ending::AwaitsInput => (Ink::Active, "Waiting", "type in the console".to_owned()),
    })
}

/// What the user has read and put away, for the open design.
#[derive(Default)]
struct Dismissed {
    kinds_of_warning: Vec<&'static str>,
}

#[derive(SystemParam)]
struct Notices<'w, 's> {
    document: Res<'w, Document>,
    machine: Res<'w, Machine>,
    opening: ResMut<'w, Opening>,
    readouts: ResMut<'w, Readouts>,
    saving: Res<'w, Saving>,
    mode: Res<'w, Mode>,
    sources: Res<'w, Sources>,
    settings: ResMut<'w, Keeper>,
    routing: ResMut<'w, Routing>,
    arranging: ResMut<'w, Arranging>,
    comparing: ResMut<'w, Comparing>,
    lab: Res<'w, Lab>,
    commands: MessageWriter<'w, Command>,
    dismissed: Local<'s, Dismissed>,
}

fn show(
    mut screen: Screen,
    mut notices: Notices,
    appearance: Res<Appearance>,
    mut restarts: MessageReader<Restarted>,
) {
    if restarts.read().count() > 0 {
        *notices.dismissed = Dismissed::default();
    }
    screen.panels("notices", |ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        notices.files_ui(ui, &appearance.theme);
        notices.layouts_ui(ui, &appearance.theme);
        if !notices.comparing.is_on() && !notices.lab.is_open {
            notices.simulation_ui(ui, &appearance.theme);
        }
    });
}

impl Notices<'_, '_> {
    fn files_ui(&mut self, ui: &mut Ui, theme: &Theme) {
        match &*self.opening {
            Opening::Idle => {}
            Opening::Reading { name, progress, .. } => {
                let share = progress.share();
                let text = format!("{name}: {:.0}% done. {}…", share * 100.0, progress.stage().activity());
                Bar { share: Some(share), ..Bar::new(Ink::Control, "Opening", &text, None) }.ui(ui, theme);
            }
            Opening::Failed { name, problems } => {
                if (Bar { details: problems, ..Bar::new(Ink::Fault, "Cannot open", name, Some("Dismiss")) })
                    .ui(ui, theme)
                {
                    *self.opening = Opening::Idle;
                }
            }
        }
        if let Some(failure) = &self.readouts.failure
            && Bar::new(Ink::Fault, "Not saved", failure, Some("Dismiss")).ui(ui, theme)
        {
            self.readouts.failure = None;
        }
        if self.saving.is_writing() && self.document.design().source().text().len() > SLOW_TO_SAVE {
            Bar::new(Ink::Control, "Saving", self.document.design_name(), None).ui(ui, theme);
        }
        if let Some(trouble) = &self.settings.trouble
            && Bar::new(Ink::Active, "Settings", trouble, Some("Dismiss")).ui(ui, theme)
        {
            self.settings.trouble = None;
        }
        if let Some(progress) = self.routing.progress() {
            let meanwhile = match self.routing.is_first_under_way() {
                true => "Straight lines stand in for the wires meanwhile",
                false => "The old wires stay meanwhile",
            };
            let text = format!("{:.0}% done. {meanwhile}.", progress * 100.0);
            let bar = Bar::new(Ink::Control, "Routing", &text, Some("Cancel"));
            if (Bar { share: Some(progress), ..bar }).ui(ui, theme) {
                self.routing.cancel();
            }
        }
    }

    fn layouts_ui(&mut self, ui: &mut Ui, theme: &Theme) {
        let mut is_cancelled = |title, text: &str, share: f32| {
            Bar { share: Some(share), ..Bar::new(Ink::Control, title, text, Some("Cancel")) }.ui(ui, theme)
        };
        if let Some(share) = self.arranging.job.as_ref().and_then(|job| job.errand.progress())
            && is_cancelled("Arranging", &format!("{:.0}% done.", share * 100.0), share)
        {
            self.arranging.job = None;
        }
        if let Some(job) = &self.comparing.job
            && let Some(share) = job.errand.progress()
        {
            let activity = if share > 0.0 { "Placing the parts" } else { "Looking for equivalents" };
            if is_cancelled("Comparing", &format!("{}. {activity}…", job.name), share) {
                self.commands.write(Command::EndComparison);
            }
        }
    }

    fn simulation_ui(&mut self, ui: &mut Ui, theme: &Theme) {
        if self.document.project().lacks_program() && self.sources.files.is_empty() && !self.mode.is_editing {
            let text = "This design needs a program. Choose one, or drop it on the window.";
            if Bar::new(Ink::Control, "No program", text, Some("Open a program")).ui(ui, theme) {
                self.commands.write(Command::Open);
            }
        }
        let simulator = &self.machine.0;
        if let Some(fault) = simulator.fault() {
            let button = (simulator.cycle() > 0).then_some("Step back");
            if Bar::new(Ink::Fault, "Stopped", &format!("In {fault}"), button).ui(ui, theme) {
                self.commands.write(Command::StepBack);
            }
        }
        // One at a time, so that they cannot crowd out the canvas.
        let mut unread = simulator
            .warnings()
            .iter()
            .filter(|warning| !self.dismissed.kinds_of_warning.contains(&warning.kind));
        if let Some(warning) = unread.next() {
            let button = match unread.count() {
                0 => "Dismiss".to_owned(),
                more => format!("Next ({more} more)"),
            };
            if Bar::new(Ink::Active, "Warning", &format!("In {warning}"), Some(&button)).ui(ui, theme) {
                self.dismissed.kinds_of_warning.push(warning.kind);
            }
        }
    }
}
