//! Paints still pictures with egui, for what is not the open design as it stands: a comparison, an inside, or
//! parts in a glide.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, Color32, Painter, Pos2, Shape, Stroke};

use super::style::{colour, font_of_face};
use super::to_egui;
use crate::app::comparing::rect_of;
use crate::app::view::View;
use crate::scene::{Area, Form, Ink, Layer, Mark, Morph, Motif, Spot, Theme, arrow_corners, size};

/// In points.
const SMALLEST_TEXT: f32 = 4.0;
const LARGEST_EXACT_TEXT: f32 = 24.0;
const LARGEST_TEXT: f32 = 160.0;
/// Further out, a part is a plain block.
const LEAST_DETAILED_ZOOM: f32 = 0.2;
/// Of figures in sight. Beyond this, wires would be a grey fog that takes long to draw.
const MOST_WITH_WIRES: usize = 12_000;

pub struct Easel<'a> {
    pub painter: Painter,
    view: &'a View,
    /// From the view's canvas to this one.
    shift: Vec2,
    theme: &'a Theme,
}

impl<'a> Easel<'a> {
    pub fn new(context: &egui::Context, view: &'a View, shift: Vec2, theme: &'a Theme) -> Self {
        let canvas = to_egui(view.canvas()).translate(shift.to_array().into());
        let painter = context.layer_painter(egui::LayerId::background()).with_clip_rect(canvas);
        Self { painter, view, shift, theme }
    }

    pub fn place(&self, spot: Spot) -> Pos2 {
        (self.view.window_from_design(Vec2::new(spot.x, spot.y)) + self.shift).to_array().into()
    }

    pub fn rect(&self, area: Area) -> egui::Rect {
        egui::Rect::from_min_max(self.place(area.at(0.0, 0.0)), self.place(area.at(1.0, 1.0)))
    }

    /// Covers the canvas.
    pub fn paint(&self, morph: &Morph, share: f32) {
        self.painter.rect_filled(self.painter.clip_rect(), 0, colour(self.theme, Ink::Paper));
        let (sight, zoom) = (self.view.visible(), self.view.zoom());
        let is_in_sight = |Layer { figure, offset, .. }: &Layer| {
            let (area, offset) = (rect_of(figure.area), Vec2::new(offset.x, offset.y));
            (area.min + offset).cmple(sight.max).all() && (area.max + offset).cmpge(sight.min).all()
        };
        let layers: Vec<Layer> = morph.layers(share).filter(is_in_sight).collect();
        let (has_wires, mut shapes) = (layers.len() <= MOST_WITH_WIRES, Vec::new());
        for (ends, opacity) in morph.bands(share).filter(|_| has_wires) {
            let ink = colour(self.theme, Ink::Note).gamma_multiply(0.6 * opacity);
            shapes.push(Shape::line_segment(ends.map(|end| self.place(end)), (zoom.clamp(0.5, 1.5), ink)));
        }
        for Layer { figure, offset, opacity } in layers {
            let ink = |mark: &Mark| Color32::from_rgb(mark.colour[0], mark.colour[1], mark.colour[2]);
            let ink = |mark: &Mark| ink(mark).gamma_multiply(opacity);
            match figure.motif {
                Some(Motif::Wire(_)) if !has_wires => {}
                Some(Motif::Part(_)) if zoom < LEAST_DETAILED_ZOOM => {
                    let block = self.rect(figure.area).translate(egui::vec2(offset.x, offset.y) * zoom);
                    let block =
                        egui::Rect::from_center_size(block.center(), block.size().max([1.5; 2].into()));
                    let edge =
                        colour(self.theme, Ink::Outline).gamma_multiply(opacity * 3.0 * zoom.max(0.05));
                    shapes.push(Shape::rect_filled(block.expand(0.7), 0, edge));
                    shapes.push(Shape::rect_filled(block, 0, ink(&figure.marks[0])));
                }
                _ => {
                    figure.marks.iter().for_each(|mark| self.mark(mark, offset, ink(mark), 0.0, &mut shapes))
                }
            }
        }
        self.painter.extend(shapes);
    }

    pub fn paint_marks(&self, marks: &[Mark], opacity: f32) {
        let mut shapes = Vec::new();
        for mark in marks {
            let [red, green, blue] = mark.colour;
            let ink = Color32::from_rgb(red, green, blue).gamma_multiply(opacity);
            self.mark(mark, Spot::default(), ink, 0.0, &mut shapes);
        }
        self.painter.extend(shapes);
    }

    /// Paints marks over again, more boldly.
    pub fn light<'m>(&self, marks: impl Iterator<Item = &'m Mark>) {
        let (ink, mut shapes) = (colour(self.theme, Ink::Highlight), Vec::new());
        marks.for_each(|mark| self.mark(mark, Spot::default(), ink, 1.5, &mut shapes));
        self.painter.extend(shapes);
    }

    /// Lines are wider by `swell` points.
    fn mark(&self, mark: &Mark, offset: Spot, ink: Color32, swell: f32, shapes: &mut Vec<Shape>) {
        let (zoom, place) = (self.view.zoom(), |spot: &Spot| self.place(*spot + offset));
        let stroke = |width: f32| Stroke::new((width * zoom).max((width * zoom).sqrt()) + swell, ink);
        match &mark.form {
            Form::Line { from, to, width } if from == to => {
                shapes.push(Shape::circle_filled(place(from), (width * zoom + swell) / 2.0, ink));
            }
            Form::Line { from, to, width } if mark.dash_phase.is_some() && zoom > LEAST_DETAILED_ZOOM => {
                let [dash, gap] = [size::DASH, size::DASH_PERIOD - size::DASH].map(|length| length * zoom);
                shapes.extend(Shape::dashed_line(&[from, to].map(place), stroke(*width), dash, gap));
            }
            Form::Line { from, to, width } => {
                let (stroke, [from, to]) = (stroke(*width), [from, to].map(place));
                // A line with square ends leaves no notch in a corner.
                let cap = (to - from).normalized() * stroke.width / 2.0;
                shapes.push(Shape::line_segment([from - cap, to + cap], stroke));
            }
            Form::Outline { points, width } => {
                let mut points: Vec<Pos2> = points.iter().map(place).collect();
                points.dedup_by(|next, last| next.distance(*last) < 0.3);
                shapes.push(Shape::closed_line(points, stroke(*width)));
            }
            Form::Fill { points } => shapes.push(fan(points.iter().map(place).collect(), ink)),
            Form::Arrow { base, tip, width } if zoom >= LEAST_DETAILED_ZOOM => {
                let corners = arrow_corners(*base, *tip, *width).iter().map(place).collect();
                shapes.push(Shape::convex_polygon(corners, ink, Stroke::NONE));
            }
            Form::Text { size, face, upright, text, .. } if size * zoom >= SMALLEST_TEXT => {
                let (drawn, stretch) = letter_size(size * zoom);
                let font = font_of_face(self.painter.ctx(), *face, drawn);
                let galley = self.painter.layout_no_wrap(text.clone(), font, Color32::PLACEHOLDER);
                let angle = if *upright { -std::f32::consts::FRAC_PI_2 } else { 0.0 };
                let text = egui::epaint::TextShape::new((galley.size() / -2.0).to_pos2(), galley, ink);
                let mut text = Shape::from(text.with_angle_and_anchor(angle, Align2::CENTER_CENTER));
                let middle = place(&mark.form.bounds().centre()).to_vec2();
                match stretch {
                    Some(factor) => text.transform(egui::emath::TSTransform::new(middle, factor)),
                    None => text.translate(middle),
                }
                shapes.push(text);
            }
            Form::Arrow { .. } | Form::Text { .. } => {}
        }
    }
}

/// The size to have egui draw letters at, and how to stretch them then. Each size takes room in its atlas.
fn letter_size(wanted: f32) -> (f32, Option<f32>) {
    if wanted <= LARGEST_EXACT_TEXT {
        return ((2.0 * wanted).floor() / 2.0, None);
    }
    let drawn = ((3.0 * wanted.log2()).ceil() / 3.0).exp2().min(LARGEST_TEXT);
    (drawn, Some(wanted / drawn))
}

/// A polygon that is all in sight from the mean of its points.
pub fn fan(points: Vec<Pos2>, ink: Color32) -> Shape {
    let (mut mesh, count) = (egui::Mesh::default(), points.len() as u32);
    let mean = points.iter().fold(Pos2::ZERO, |sum, point| sum + point.to_vec2() / count as f32);
    points.into_iter().chain([mean]).for_each(|point| mesh.colored_vertex(point, ink));
    (0..count).for_each(|index| mesh.add_triangle(index, (index + 1) % count, count));
    mesh.into()
}
