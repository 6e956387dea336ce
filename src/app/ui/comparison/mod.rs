//! A comparison's panes, with what is pointed at lit in both.

mod bars;
mod findings;

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::{self, Align2, LayerId, RichText, StrokeKind, Ui};

use super::dock::place_canvas;
use super::easel::Easel;
use super::style::{colour, font_of_face, tint};
use super::{Screen, UiSystems, from_egui, to_egui};
use crate::app::appearance::Appearance;
use crate::app::commands::Command;
use crate::app::comparing::{Comparing, HEADING_HEIGHT, Pair, Stage, is_comparing};
use crate::app::pace::Pace;
use crate::app::presenting::Presentation;
use crate::app::view::View;
use crate::logic::Value;
use crate::scene::{Face, Ink, Motif, Theme};

pub use self::bars::controls_ui;

/// In points. A narrower window has no room for the findings.
const LEAST_WIDTH_FOR_FINDINGS: f32 = 800.0;

pub fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, show.run_if(is_comparing).in_set(UiSystems::Comparison));
}

fn show(
    mut screen: Screen,
    (appearance, presentation): (Res<Appearance>, Res<Presentation>),
    (mut comparing, mut view, mut pace): (ResMut<Comparing>, ResMut<View>, ResMut<Pace>),
    mut commands: MessageWriter<Command>,
) {
    place_canvas(egui::Rect::ZERO, &mut view, &mut pace);
    let (Some(stage), theme) = (&mut comparing.stage, &appearance.theme) else { return };
    screen.panels("comparison", |ui| {
        bars::verdict_ui(ui, &stage.pair, theme);
        bars::legend_ui(ui, &stage.pair, theme);
        if !presentation.is_full_screen && ui.available_width() >= LEAST_WIDTH_FOR_FINDINGS {
            match findings::ui(ui, &stage.pair, theme) {
                Some(findings::Choice::Output(output)) => {
                    stage.visit(output);
                    pace.animate();
                }
                Some(findings::Choice::Command(command)) => drop(commands.write(command)),
                None => {}
            }
        }
    });
    let room = from_egui(screen.free_area.0);
    if room != stage.room() {
        stage.set_room(room);
        pace.animate();
    }
    let context = screen.context();
    (0..2).filter(|&side| stage.shows(side)).for_each(|side| pane(&context, stage, side, theme));
    if stage.hovered != [None; 2] {
        let anchor = egui::PopupAnchor::Pointer;
        egui::Tooltip::always_open(context, LayerId::background(), egui::Id::new("compared"), anchor)
            .gap(16.0)
            .show(|ui| tooltip_ui(ui, stage, theme));
    }
}

fn pane(context: &egui::Context, stage: &Stage, side: usize, theme: &Theme) {
    let easel = Easel::new(context, &stage.view, stage.pitch * side as f32, theme);
    easel.paint(&stage.morph, stage.share(side));
    let frame = |part, ink| {
        if let Some(area) = stage.box_of(side, part) {
            let stroke = (2.5, colour(theme, ink));
            easel.painter.rect_stroke(
                easel.rect(area.grown(2.0, 2.0)).expand(2.0),
                4,
                stroke,
                StrokeKind::Outside,
            );
        }
    };
    stage.pair.clashes().for_each(|outputs| frame(outputs[side], Ink::Fault));
    match stage.hovered[side] {
        Some(Motif::Part(part)) => frame(part, Ink::Control),
        wire @ Some(Motif::Wire(_)) => {
            let figures = stage.morph.stills[side].figures.iter().filter(|figure| figure.motif == wire);
            easel.light(figures.flat_map(|figure| &figure.marks));
        }
        None => {}
    }

    let canvas = easel.painter.clip_rect();
    let heading = canvas.with_min_y(canvas.top() - HEADING_HEIGHT).with_max_y(canvas.top());
    let painter = context.layer_painter(LayerId::background()).with_clip_rect(to_egui(stage.room()));
    painter.rect_filled(heading, 0, tint(theme, Ink::Outline, 0.08));
    painter.rect_stroke(heading.union(canvas), 0, (1.0, tint(theme, Ink::Outline, 0.3)), StrokeKind::Middle);
    painter.with_clip_rect(heading).text(
        heading.left_center() + egui::vec2(10.0, 0.0),
        Align2::LEFT_CENTER,
        format!("{}: {}", LETTERS[side], stage.pair.names[side]),
        font_of_face(context, Face::Bold, 15.0),
        colour(theme, Ink::Text),
    );
}

/// What the two sides are called for short, as on the command line.
const LETTERS: [&str; 2] = ["A", "B"];

fn spelled(pair: &Pair, side: usize, motif: Motif) -> String {
    match pair.value(side, motif) {
        Some(Value { bits: Some(bits), .. }) => bits.to_string(),
        Some(_) => "x".to_owned(),
        None => String::new(),
    }
}

fn tooltip_ui(ui: &mut Ui, Stage { pair, hovered, .. }: &Stage, theme: &Theme) {
    ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
    egui::Grid::new("sides").min_col_width(0.0).spacing([12.0, 4.0]).show(ui, |ui| {
        for (side, motif) in hovered.iter().enumerate() {
            ui.weak(LETTERS[side]);
            if let Some(motif) = *motif {
                let part = pair.part_of(side, motif);
                let (likeness, value) = (pair.likeness(side, part), spelled(pair, side, motif));
                let equals = if value.is_empty() { "" } else { " = " };
                ui.label(
                    RichText::new(format!("{}{equals}{value}", pair.circuit(side)[part].label())).monospace(),
                );
                ui.horizontal(|ui| bars::shade_ui(ui, likeness, theme));
            } else {
                ui.weak("No counterpart");
            }
            ui.end_row();
        }
    });
}
