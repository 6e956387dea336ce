//! Paints the insides of modules over the canvas, and the trail that leads out of them.

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::{self, Align2, Button, RichText, StrokeKind};

use super::easel::Easel;
use super::style::{colour, font_of_face, tint};
use super::tooltip::Report;
use super::{Screen, UiSystems, to_egui};
use crate::app::appearance::Appearance;
use crate::app::document::Document;
use crate::app::hover::Target;
use crate::app::inside::{Frame, Insides};
use crate::app::pace::Pace;
use crate::app::view::View;
use crate::scene::{Face, Form, Ink, Moment, Picture, SETTLED, Theme};

/// Beyond so many shapes in sight, only the bodies of parts are painted.
const MOST_SHAPES: usize = 25_000;
/// In points.
const INSET: f32 = 10.0;
const NAME_SIZE: f32 = 14.0;
/// Of a longer trail, the middle is left out.
const MOST_CRUMBS: usize = 6;

pub fn plugin(app: &mut App) {
    app.add_systems(
        EguiPrimaryContextPass,
        (paint.in_set(UiSystems::Insides), trail.in_set(UiSystems::Overlay)),
    );
}

fn paint(mut screen: Screen, insides: Res<Insides>, appearance: Res<Appearance>) {
    let (context, theme, pointed) = (screen.context(), &appearance.theme, insides.pointed());
    for frame in insides.frames() {
        let target = pointed.filter(|(other, _)| other.way == frame.way).and_then(|(_, target)| target);
        paint_frame(&context, frame, target, theme);
    }
    if let Some((frame, Some(target))) = pointed {
        let (scene, simulator) = (frame.sheet.scene(), &frame.values.simulator);
        Report { scene, simulator, playback: None, within: &format!("{}.", frame.name), theme }
            .show(context, target);
    }
}

fn paint_frame(context: &egui::Context, frame: &Frame, target: Option<Target>, theme: &Theme) {
    let Frame { sheet, values, view, opacity, .. } = frame;
    let easel = Easel::new(context, view, Vec2::ZERO, theme);
    let [min, max] = [frame.panel.min, frame.panel.max].map(|corner| view.window_from_design(corner));
    let (panel, faded) = (to_egui(Rect { min, max }), |ink| colour(theme, ink).gamma_multiply(*opacity));
    easel.painter.rect(panel, 3, faded(Ink::Paper), (2.5, faded(Ink::Outline)), StrokeKind::Middle);
    let free_height = view.window_from_design(sheet.bounds.min).y - min.y;
    if !frame.is_entered() && free_height > NAME_SIZE {
        let (name, font) = (own_name(frame), font_of_face(context, Face::Bold, NAME_SIZE));
        let corner = panel.min + egui::vec2(7.0, 3.0);
        easel.painter.with_clip_rect(panel).text(corner, Align2::LEFT_TOP, name, font, faded(Ink::Note));
    }

    let sight = view.visible();
    let in_sight =
        sheet.shapes.iter().zip(&sheet.areas).filter(|(_, area)| !area.intersect(sight).is_empty());
    let is_crowded = in_sight.clone().nth(MOST_SHAPES).is_some();
    let shapes = in_sight.map(|(shape, _)| shape);
    let shapes = shapes.filter(|shape| !is_crowded || matches!(shape.form, Form::Outline { .. }));
    let lit = if let Some(Target::Wire(signal)) = target { vec![signal] } else { Vec::new() };
    let (circuit, schedule, simulator) = (&sheet.drawn.circuit, &sheet.schedule, &values.simulator);
    let moment =
        Moment { circuit, simulator, schedule, theme, path: values.path.as_ref(), lit: &lit, changed: &[] };
    let time = if frame.progress < 1.0 { frame.progress * schedule.levels() as f32 } else { SETTLED };
    easel.paint_marks(&Picture::marks_of(shapes.chain(&values.labels), &moment, time), *opacity);
    if let Some(Target::Part(id)) = target {
        for drawing in &circuit[id].drawings {
            let (rect, stroke) =
                (easel.rect(drawing.rect.into()).expand(3.0), (2.5, colour(theme, Ink::Highlight)));
            easel.painter.rect_stroke(rect, 4, stroke, StrokeKind::Outside);
        }
    }
}

fn own_name(frame: &Frame) -> &str {
    frame.name.rsplit('.').next().unwrap_or_default()
}

fn trail(
    mut screen: Screen,
    (document, appearance): (Res<Document>, Res<Appearance>),
    (mut insides, mut view, mut pace): (ResMut<Insides>, ResMut<View>, ResMut<Pace>),
) {
    let frames = insides.trail().map(|frame| (own_name(frame), frame.way.clone()));
    let mut crumbs: Vec<_> = [(document.design_name(), Vec::new())].into_iter().chain(frames).collect();
    if crumbs.len() < 2 {
        return;
    }
    if crumbs.len() > MOST_CRUMBS {
        crumbs.drain(1..=crumbs.len() - MOST_CRUMBS);
        crumbs[1].0 = "…";
    }
    let (theme, canvas, mut chosen) = (&appearance.theme, to_egui(view.canvas()), None);
    let area = egui::Area::new(egui::Id::new("trail")).constrain_to(canvas).fade_in(false);
    area.fixed_pos(canvas.min + egui::Vec2::splat(INSET)).show(&screen.context(), |ui| {
        let frame =
            egui::Frame::NONE.fill(colour(theme, Ink::Paper)).stroke((1.0, tint(theme, Ink::Outline, 0.4)));
        frame.corner_radius(6).inner_margin(3).show(ui, |ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
            ui.horizontal(|ui| {
                for (index, (name, way)) in crumbs.iter().enumerate() {
                    if index > 0 {
                        ui.weak("›");
                    }
                    let ink = if index + 1 == crumbs.len() { Ink::Text } else { Ink::Control };
                    let name = RichText::new(*name).size(16.0).color(colour(theme, ink));
                    if ui.add(Button::new(name).frame_when_inactive(false)).clicked() {
                        chosen = Some(way.clone());
                    }
                }
            });
        });
    });
    if let Some(way) = chosen {
        insides.fly_to(&way, &document, &mut view);
        pace.animate();
    }
}
