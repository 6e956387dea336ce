//! What the router shows on the canvas: the ghost of earlier wires, and the replay with its controls.

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::{self, Align2, Pos2, Shape, Stroke, StrokeKind, Ui};

use super::overlay::painter;
use super::style::{colour, tint};
use super::{Screen, UiSystems, to_egui};
use crate::app::appearance::Appearance;
use crate::app::document::Document;
use crate::app::edit::is_editing;
use crate::app::entities::position;
use crate::app::replay::Replay;
use crate::app::routing::Routing;
use crate::app::view::View;
use crate::geometry::{self, Point, Segment};
use crate::route::Step;
use crate::scene::Ink;

/// More would only be a haze, and slow.
const MOST_GHOSTS: usize = 5000;
/// In points.
const CONTROLS_WIDTH: f32 = 440.0;

pub fn plugin(app: &mut App) {
    let systems = (show_ghost, show_replay, show_controls).chain().run_if(is_editing);
    app.add_systems(EguiPrimaryContextPass, systems.after(UiSystems::Panels).before(UiSystems::Tooltip));
}

fn spot(view: &View, point: Point) -> Pos2 {
    view.window_from_design(position(point)).to_array().into()
}

fn frame(view: &View, rect: geometry::Rect) -> egui::Rect {
    egui::Rect::from_min_max(spot(view, rect.origin()), spot(view, Point::new(rect.right(), rect.bottom())))
}

fn show_ghost(mut screen: Screen, routing: Res<Routing>, view: Res<View>, appearance: Res<Appearance>) {
    if !routing.shows_ghost {
        return;
    }
    let painter = painter(&mut screen, &view);
    let (room, stroke) = (painter.clip_rect(), Stroke::new(1.5, tint(&appearance.theme, Ink::Active, 0.7)));
    let lines = routing.ghost.iter().map(|old| frame(&view, old.bounds()).intersect(room));
    for line in lines.filter(|line| !line.is_negative()).take(MOST_GHOSTS) {
        painter.extend(Shape::dashed_line(&[line.min, line.max], stroke, 4.0, 3.0));
    }
}

/// The picture is covered, and drawn as the router sees it: boxes, and the wires so far.
fn show_replay(
    mut screen: Screen,
    (replay, document): (Res<Replay>, Res<Document>),
    (view, appearance): (Res<View>, Res<Appearance>),
) {
    if replay.steps.is_empty() {
        return;
    }
    let (painter, ink) = (painter(&mut screen, &view), |ink| colour(&appearance.theme, ink));
    painter.rect_filled(painter.clip_rect(), 0, ink(Ink::Paper));
    let circuit = document.circuit();
    let parts = circuit
        .nodes()
        .flat_map(|(_, node)| node.drawings.iter().map(|drawing| (drawing, node.name.as_str())));
    for (drawing, name) in parts.chain(circuit.captions.iter().map(|caption| (caption, ""))) {
        let rect = frame(&view, drawing.rect);
        if rect.intersects(painter.clip_rect()) {
            painter.rect(rect, 0, ink(Ink::PlainFill), (1.0, ink(Ink::Note)), StrokeKind::Inside);
            let name =
                painter.layout_no_wrap(name.to_owned(), egui::FontId::proportional(11.0), ink(Ink::Note));
            if name.size().x < rect.width() && name.size().y < rect.height() {
                painter.galley(rect.center() - name.size() / 2.0, name, ink(Ink::Note));
            }
        }
    }
    let draw = |segments: &[Segment], width: f32, with: Ink| {
        for segment in segments {
            painter.line_segment([segment.from, segment.to].map(|end| spot(&view, end)), (width, ink(with)));
        }
    };
    let wires = replay.wires();
    wires.values().for_each(|segments| draw(segments, 1.3, Ink::Wire));
    match replay.current() {
        Some((Step::Searched { window, front, .. }, share)) => {
            let (blue, window) = (ink(Ink::Control), frame(&view, *window));
            painter.rect(window, 0, blue.gamma_multiply(0.04), (1.0, blue), StrokeKind::Middle);
            // The last of the step shows the whole search.
            for &point in front.iter().take((1.3 * share * front.len() as f32).ceil() as usize) {
                painter.circle_filled(spot(&view, point), 2.2, blue);
            }
        }
        Some((Step::RippedUp { net }, _)) => {
            draw(wires.get(net).copied().unwrap_or_default(), 3.0, Ink::Fault)
        }
        Some((Step::Routed { segments, .. } | Step::Spread { segments, .. }, _)) => {
            draw(segments, 3.0, Ink::Active)
        }
        None => {}
    }
}

fn show_controls(mut screen: Screen, mut replay: ResMut<Replay>, view: Res<View>, document: Res<Document>) {
    if !replay.is_on() {
        return;
    }
    let (context, canvas) = (screen.context(), to_egui(view.canvas()));
    let area = egui::Area::new(egui::Id::new("replay")).pivot(Align2::CENTER_BOTTOM);
    area.fixed_pos(canvas.center_bottom() - egui::vec2(0.0, 10.0)).show(&context, |ui| {
        egui::Frame::popup(ui.style()).show(ui, |ui| {
            ui.set_width(CONTROLS_WIDTH.min(canvas.width() - 40.0).max(0.0));
            controls_ui(ui, &mut replay);
            let name = |&net| document.circuit().signal_name(document.wiring().signal_of(net));
            let words = match replay.current().map(|(step, _)| step) {
                Some(Step::Searched { net, .. }) => {
                    format!("Searches a way for {}", name(net))
                }
                Some(Step::RippedUp { net }) => format!("Rips up {}", name(net)),
                Some(Step::Routed { net, .. }) => format!("Lays {}", name(net)),
                Some(Step::Spread { net, .. }) => format!("Spreads {}", name(net)),
                None if replay.steps.is_empty() => "Recording…".to_owned(),
                None => "Done".to_owned(),
            };
            let count = replay.steps.len();
            ui.add(
                egui::Label::new(format!("{} of {count}. {words}", count.min(replay.position as usize + 1)))
                    .truncate(),
            );
        });
    });
}

fn controls_ui(ui: &mut Ui, replay: &mut Replay) {
    let end = replay.steps.len() as f32;
    ui.horizontal(|ui| {
        for (icon, help, stride) in [("⏴", "One step back", -1.0), ("⏵", "One step on", 1.0)] {
            if ui.button(icon).on_hover_text(help).clicked() {
                // Late in the step, when there is most of it to see.
                replay.position = ((replay.position.floor() + stride).max(0.0) + 0.9).min(end);
                replay.is_playing = false;
            }
        }
        if ui
            .add(
                egui::Button::new(if replay.is_playing { "Pause" } else { "Play" })
                    .min_size([60.0, 0.0].into()),
            )
            .clicked()
        {
            replay.is_playing ^= true;
            replay.position = if replay.position < end { replay.position } else { 0.0 };
        }
        ui.spacing_mut().slider_width = (ui.available_width() - 66.0).max(20.0);
        let slider = egui::Slider::new(&mut replay.position, 0.0..=end).show_value(false).smart_aim(false);
        if ui.add(slider.trailing_fill(true)).changed() {
            replay.is_playing = false;
        }
        if ui.button("Close").clicked() {
            *replay = Replay::default();
        }
    });
}
