//! A part that is not in the design yet, painted with egui.

use bevy_egui::egui::{self, Align2, FontId, Painter, Pos2, pos2};

use super::easel::fan;
use super::style::colour;
use crate::circuit::Circuit;
use crate::design::{Component, Design, Edit};
use crate::diagnostic::Source;
use crate::geometry::Rect;
use crate::scene::{Contents, Face, Form, Ink, Live, Scene, Shape, Spot, Theme};

/// In points.
const SMALLEST_TEXT: f32 = 5.5;

pub struct Sketch {
    pub rect: Rect,
    shapes: Vec<Shape>,
    ports: Vec<Spot>,
}

impl Sketch {
    pub fn of(component: Component) -> Self {
        let (mut design, _) = Design::parse(Source::from_text("sketch", "<design/>"));
        let (id, rect) = (design.unused_id(), component.graphics[0].rect);
        design.apply([Edit::Component(id, Some(component))]);
        let (circuit, _) = Circuit::resolve(&design);
        let contents = Contents { components: vec![id], ..Contents::default() };
        let mut shapes = Scene { design: &design, circuit: &circuit }.shapes(contents, true);
        shapes.retain(|shape| !matches!(shape.live, Live::While(_) | Live::Width(_)));
        Self { rect, shapes, ports: circuit[id].places().map(|(.., place)| place.at.into()).collect() }
    }

    /// As large as fits, and no larger than life.
    pub fn paint_within(&self, painter: &Painter, theme: &Theme, room: egui::Rect) {
        let size = egui::vec2(self.rect.width as f32, self.rect.height as f32);
        let zoom = (room.size() / size).min_elem().min(1.0);
        self.paint(painter, theme, room.center() - size * zoom / 2.0, zoom);
    }

    pub fn paint(&self, painter: &Painter, theme: &Theme, corner: Pos2, zoom: f32) {
        let place = |spot: &Spot| pos2(corner.x + spot.x * zoom, corner.y + spot.y * zoom);
        for shape in &self.shapes {
            let ink = colour(theme, shape.ink);
            let stroke = |width: f32| egui::Stroke::new((width * zoom).max(1.0), ink);
            match &shape.form {
                Form::Line { from, to, width } => {
                    painter.line_segment([from, to].map(place), stroke(*width));
                }
                Form::Outline { points, width } => {
                    painter.add(egui::Shape::closed_line(points.iter().map(place).collect(), stroke(*width)));
                }
                Form::Fill { points } => {
                    painter.add(fan(points.iter().map(place).collect(), ink));
                }
                Form::Text { size, face, upright: false, text, .. } if size * zoom >= SMALLEST_TEXT => {
                    let family = if *face == Face::Mono { FontId::monospace } else { FontId::proportional };
                    let centre = place(&shape.form.bounds().centre());
                    painter.text(centre, Align2::CENTER_CENTER, text, family((size * zoom).round()), ink);
                }
                Form::Text { .. } | Form::Arrow { .. } => {}
            }
        }
        for port in &self.ports {
            painter.circle_filled(place(port), (2.5 * zoom).clamp(1.0, 3.0), colour(theme, Ink::Note));
        }
    }
}
