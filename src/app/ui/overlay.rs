//! What is painted over the canvas: the spotlight, a dragged region and the readouts.

use std::f32::consts::TAU;

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::{self, Align2, Color32, FontId, LayerId, Painter, StrokeKind, vec2};

use super::notices::ending_words;
use super::style::colour;
use super::{Screen, UiSystems, from_egui, to_egui};
use crate::app::appearance::Appearance;
use crate::app::clock::Machine;
use crate::app::navigate::Pointer;
use crate::app::presenting::Presentation;
use crate::app::readouts::Readouts;
use crate::app::region::RegionTool;
use crate::app::view::View;
use crate::app::viewed::Viewed;
use crate::scene::{Ink, Theme};

/// As a share of the canvas's shorter side.
const SPOTLIGHT_RADIUS: f32 = 0.2;
const SPOTLIGHT_SHADE: u8 = 205;
const SPOTLIGHT_CORNERS: u32 = 96;
/// In points, between a readout and the canvas's edge.
const INSET: f32 = 12.0;

pub fn plugin(app: &mut App) {
    let systems = (shade_all_but_spotlight, mark_region, show_readouts).chain();
    app.add_systems(EguiPrimaryContextPass, systems.in_set(UiSystems::Overlay));
}

pub(super) fn painter(screen: &mut Screen, view: &View) -> Painter {
    screen.context().layer_painter(LayerId::background()).with_clip_rect(to_egui(view.canvas()))
}

/// Over the canvas, or over what has taken its place.
fn top_painter(screen: &mut Screen, viewed: &Viewed) -> Painter {
    let area = viewed.foreground().unwrap_or(viewed.of_design().canvas());
    screen.context().layer_painter(LayerId::background()).with_clip_rect(to_egui(area))
}

/// The light stays where it was when the pointer leaves the canvas.
fn shade_all_but_spotlight(
    mut screen: Screen,
    (presentation, pointer, appearance): (Res<Presentation>, Res<Pointer>, Res<Appearance>),
    viewed: Viewed,
    mut last_seen: Local<Option<Vec2>>,
) {
    *last_seen =
        if viewed.foreground().is_some() { pointer.in_window } else { pointer.on_canvas }.or(*last_seen);
    if !presentation.has_spotlight {
        return;
    }
    let painter = top_painter(&mut screen, &viewed);
    let canvas = from_egui(painter.clip_rect());
    let centre = egui::Pos2::from(last_seen.unwrap_or(canvas.center()).to_array());
    let radius = SPOTLIGHT_RADIUS * canvas.size().min_element();
    let shade = Color32::from_black_alpha(SPOTLIGHT_SHADE);
    let rings = [(radius, Color32::TRANSPARENT), (radius * 1.06, shade), (2.0 * canvas.max.length(), shade)];
    let mut mesh = egui::Mesh::default();
    for corner in 0..SPOTLIGHT_CORNERS {
        let outwards = egui::Vec2::angled(TAU * corner as f32 / SPOTLIGHT_CORNERS as f32);
        for (distance, colour) in rings {
            mesh.colored_vertex(centre + outwards * distance, colour);
        }
        let (here, next) = (3 * corner, 3 * ((corner + 1) % SPOTLIGHT_CORNERS));
        for ring in 0..2 {
            mesh.add_triangle(here + ring, here + ring + 1, next + ring);
            mesh.add_triangle(next + ring, here + ring + 1, next + ring + 1);
        }
    }
    painter.add(mesh);
    if appearance.theme.is_dark() {
        painter.circle_stroke(centre, radius * 1.03, (2.0, colour(&appearance.theme, Ink::Note)));
    }
}

fn mark_region(mut screen: Screen, tool: Res<RegionTool>, view: Res<View>, appearance: Res<Appearance>) {
    if tool.is_armed || tool.corners.is_some() {
        screen.context().set_cursor_icon(egui::CursorIcon::Crosshair);
    }
    if let Some((from, to)) = tool.corners {
        let (region, ink) = (to_egui(Rect::from_corners(from, to)), colour(&appearance.theme, Ink::Control));
        painter(&mut screen, &view).rect(region, 0, ink.gamma_multiply(0.12), (1.5, ink), StrokeKind::Middle);
    }
}

fn show_readouts(
    mut screen: Screen,
    (readouts, presentation): (Res<Readouts>, Res<Presentation>),
    (viewed, appearance, machine): (Viewed, Res<Appearance>, Res<Machine>),
) {
    let view = viewed.of_design();
    let (painter, theme) = (top_painter(&mut screen, &viewed), &appearance.theme);
    let Readouts { zoom, message, subject, .. } = &*readouts;
    if let Some(subject) = subject.filter(|_| message.opacity() > 0.0) {
        let frame =
            Rect::from_corners(view.window_from_design(subject.min), view.window_from_design(subject.max));
        let ink = colour(theme, Ink::Highlight).gamma_multiply(message.opacity());
        painter.rect_stroke(to_egui(frame).expand(4.0), 4, (3.0, ink), StrokeKind::Outside);
    }
    badge(&painter, theme, Align2::CENTER_TOP, &zoom.text, zoom.opacity());
    badge(&painter, theme, Align2::CENTER_BOTTOM, &message.text, message.opacity());
    if presentation.is_full_screen && viewed.foreground().is_none() {
        let ending = ending_words(&machine.0).map(|(_, title, text)| format!(". {title}: {text}"));
        let words = format!("Cycle {}{}", machine.0.cycle(), ending.unwrap_or_default());
        badge(&painter, theme, Align2::RIGHT_TOP, &words, 1.0);
    }
}

fn badge(painter: &Painter, theme: &Theme, place: Align2, text: &str, opacity: f32) {
    if opacity <= 0.0 {
        return;
    }
    let (room, padding) = (painter.clip_rect().shrink(INSET), vec2(12.0, 6.0));
    let mut painter = painter.clone();
    painter.set_opacity(opacity);
    let paper = colour(theme, Ink::Paper);
    let words =
        painter.layout(text.to_owned(), FontId::proportional(16.0), paper, room.width() - 2.0 * padding.x);
    let area = place.align_size_within_rect(words.size() + 2.0 * padding, room);
    painter.rect_filled(area, 6, colour(theme, Ink::Note));
    painter.galley(area.min + padding, words, paper);
}
