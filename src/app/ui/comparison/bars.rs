//! The controls and the verdict above a comparison, and the legend below it.

use bevy_egui::egui::{self, Button, RichText, StrokeKind, Ui, vec2};

use super::LETTERS;
use crate::app::commands::Command;
use crate::app::comparing::{Pair, Stage};
use crate::app::transition::Transition;
use crate::app::ui::command_button::command_ui;
use crate::app::ui::style::{colour, tint};
use crate::equivalence::{Likeness, Verdict};
use crate::scene::{Ink, Theme};

/// They take the place of the toolbar.
pub fn controls_ui(ui: &mut Ui, stage: &mut Stage) -> Option<Command> {
    let close = command_ui(ui, Command::EndComparison, Button::new("Close"), true);
    ui.separator();
    let beside = Button::new("Side by side").selected(stage.transition.is_none());
    let beside = command_ui(ui, Command::SideBySide, beside, true);
    let morph =
        command_ui(ui, Command::Morph, Button::new("⏵ Morph").selected(stage.transition.is_some()), true);
    let mut now = stage.transition.unwrap_or_default().now;
    ui.spacing_mut().slider_width = 160.0;
    ui.label(LETTERS[0]);
    let slider = ui.add(egui::Slider::new(&mut now, 0.0..=1.0).show_value(false).trailing_fill(true));
    if slider.is_pointer_button_down_on() {
        stage.set_transition(Some(Transition::held_at(now)));
    }
    slider.on_hover_text("Drag to turn one design into the other");
    ui.label(LETTERS[1]);
    close.or(beside).or(morph)
}

pub fn verdict_ui(ui: &mut Ui, pair: &Pair, theme: &Theme) {
    let ink = match pair.comparison.verdict() {
        Verdict::Equivalent => Ink::Control,
        Verdict::Undecided => Ink::Note,
        Verdict::Different(_) | Verdict::Unpaired => Ink::Fault,
    };
    let frame = egui::Frame::NONE.fill(tint(theme, ink, 0.14)).inner_margin(egui::Margin::symmetric(10, 5));
    egui::Panel::top("verdict").frame(frame).resizable(false).show_inside(ui, |ui| {
        ui.spacing_mut().interact_size.y = 24.0;
        ui.horizontal(|ui| {
            let badge = egui::Frame::NONE.fill(colour(theme, ink)).corner_radius(4);
            let summary = RichText::new(pair.comparison.summary()).color(colour(theme, Ink::Paper));
            badge.inner_margin(egui::Margin::symmetric(8, 0)).show(ui, |ui| ui.label(summary));
            let late = pair.comparison.timed_out.then(|| "The time for proofs ran out.".to_owned());
            let words: Vec<String> = pair.evidence().into_iter().chain(late).collect();
            ui.add(egui::Label::new(words.join(" ")).truncate());
        });
    });
}

pub fn legend_ui(ui: &mut Ui, pair: &Pair, theme: &Theme) {
    let frame = egui::Frame::side_top_panel(ui.style()).inner_margin(egui::Margin::symmetric(10, 6));
    egui::Panel::bottom("legend").frame(frame).resizable(false).show_inside(ui, |ui| {
        ui.horizontal_wrapped(|ui| {
            for likeness in Likeness::ALL {
                let [old, new] = [0, 1].map(|side| {
                    pair.circuit(side).nodes().filter(|(id, _)| pair.likeness(side, *id) == likeness).count()
                });
                if likeness != Likeness::Given || old + new > 0 {
                    shade_ui(ui, likeness, theme);
                    ui.weak(format!("{old} in A, {new} in B"));
                    ui.add_space(16.0);
                }
            }
        });
    });
}

pub fn shade_ui(ui: &mut Ui, likeness: Likeness, theme: &Theme) {
    let (swatch, _) = ui.allocate_exact_size(vec2(22.0, 14.0), egui::Sense::hover());
    let outline = (likeness.outline(), colour(theme, Ink::Outline));
    ui.painter().rect(swatch, 2, colour(theme, likeness.ink()), outline, StrokeKind::Inside);
    ui.label(likeness.caption());
}
