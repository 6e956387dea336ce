//! Draws waveforms and their axis.

use bevy_egui::egui::{self, Align2, FontId, Painter, Rangef, Rect, Stroke, pos2};

use crate::app::ui::cycle::grouped;
use crate::app::ui::style::{colour, tint};
use crate::app::waves::{Span, Wave, Waves};
use crate::circuit::Circuit;
use crate::logic::Value;
use crate::scene::{Ink, MONO_ADVANCE, Theme};

/// In points: how far a bus takes to open and to close.
const SLANT: f32 = 3.0;

pub struct Plot<'a> {
    pub area: Rect,
    pub span: Span,
    pub font: FontId,
    pub theme: &'a Theme,
}

pub fn shortened(text: &str, letters: usize) -> String {
    match letters {
        _ if text.chars().count() <= letters => text.to_owned(),
        ..3 => String::new(),
        _ => text.chars().take(letters - 1).chain(['…']).collect(),
    }
}

/// Keeps what tells one value from the next: an instruction's name, or a number's last digits.
pub fn shortened_value(text: &str, letters: usize) -> String {
    match text.split_once(' ') {
        _ if text.len() <= letters => text.to_owned(),
        Some((name, _)) => shortened(name, letters),
        None if text.starts_with(char::is_alphabetic) => shortened(text, letters),
        None => shortened(&text.chars().rev().collect::<String>(), letters).chars().rev().collect(),
    }
}

pub fn ink_of(circuit: &Circuit, wave: Wave, value: Value) -> Ink {
    match value.bits {
        None => Ink::Invalid,
        Some(_) if circuit.is_control(wave.signal) => Ink::Control,
        Some(_) => Ink::Wire,
    }
}

impl Plot<'_> {
    pub fn cycle_width(&self) -> f32 {
        (self.area.width() / self.span.length as f32).max(f32::EPSILON)
    }

    pub fn cycle_at(&self, x: f32) -> u64 {
        (self.span.start + f64::from((x - self.area.left()) / self.cycle_width())) as u64
    }

    /// From the start of `first` to the end of `last`.
    fn stretch(&self, first: u64, last: u64) -> Rangef {
        let x = |cycle: f64| self.area.left() + (cycle - self.span.start) as f32 * self.cycle_width();
        Rangef::new(x(first as f64), x(last as f64 + 1.0))
    }

    fn letter(&self) -> f32 {
        self.font.size * MONO_ADVANCE
    }

    /// The numbers, the grid and the cursor. What has not been run yet is grey.
    pub fn paint_axis(&self, painter: &Painter, height: f32, now: u64, explored: u64) {
        let (area, middle) = (self.area, self.area.top() + height / 2.0);
        let unrun = area.with_min_x(self.stretch(explored, explored).max.clamp(area.left(), area.right()));
        painter.rect_filled(unrun, 0, tint(self.theme, Ink::Outline, 0.04));
        let cursor = self.stretch(now, now);
        let band = Rect::from_x_y_ranges(cursor.expand((1.0 - cursor.span() / 2.0).max(0.0)), area.y_range());
        painter.rect_filled(
            band,
            0,
            tint(self.theme, Ink::Control, if cursor.span() < 6.0 { 0.7 } else { 0.16 }),
        );

        let widest = (grouped(*self.span.cycles().end()).len() + 2) as f32 * self.letter();
        let mut steps = (0..18).flat_map(|power| [1, 2, 5].map(|digit| digit * 10_u64.pow(power)));
        let step = steps.find(|&step| step as f32 * self.cycle_width() >= widest).unwrap_or(u64::MAX);
        for cycle in self.span.cycles().filter(|cycle| cycle % step == 0 || *cycle == now) {
            let stretch = self.stretch(cycle, cycle);
            if cycle % step == 0 {
                painter.vline(
                    stretch.min,
                    area.y_range(),
                    Stroke::new(1.0, tint(self.theme, Ink::Outline, 0.1)),
                );
            }
            let is_clear = (stretch.center() - cursor.center()).abs() >= widest - self.letter();
            let text = grouped(cycle);
            let inside = area.x_range().shrink(text.len() as f32 * self.letter() / 2.0);
            if cycle == now || is_clear && inside.expand(stretch.span() / 2.0).contains(stretch.center()) {
                let ink = colour(self.theme, if cycle == now { Ink::Text } else { Ink::Note });
                let at = pos2(stretch.center().max(inside.min).min(inside.max), middle);
                painter.text(at, Align2::CENTER_CENTER, text, self.font.clone(), ink);
            }
        }
    }

    pub fn paint_wave(&self, painter: &Painter, row: Rangef, wave: Wave, waves: &Waves, circuit: &Circuit) {
        let band = row.shrink(row.span() * 0.15);
        let mut level_before = None;
        for (first, last, sample) in waves.runs(wave) {
            let (stretch, ink) = (self.stretch(first, last), ink_of(circuit, wave, sample.value));
            let stroke = Stroke::new((self.font.size / 9.0).min(stretch.span()), colour(self.theme, ink));
            let bit = sample.value.bits.filter(|_| sample.value.width == 1);
            let Some(level) = bit.map(|bit| if bit == 1 { band.min } else { band.max }) else {
                level_before = None;
                self.paint_bus(painter, Rect::from_x_y_ranges(stretch, band), &sample.text, ink, stroke);
                continue;
            };
            if level == band.min {
                let fill = colour(self.theme, ink).gamma_multiply(0.12);
                painter.rect_filled(Rect::from_x_y_ranges(stretch, band), 0, fill);
            }
            if level_before.replace(level).is_some() {
                painter.vline(stretch.min, band, stroke);
            }
            painter.hline(stretch, level, stroke);
        }
    }

    fn paint_bus(&self, painter: &Painter, place: Rect, text: &str, ink: Ink, stroke: Stroke) {
        if place.width() < 2.0 * SLANT {
            painter.rect_filled(place, 0, stroke.color.gamma_multiply(0.2));
            painter.vline(place.left(), place.y_range(), stroke);
            return;
        }
        let inner = place.shrink2(egui::vec2(SLANT, 0.0));
        let corners = vec![
            place.left_center(),
            inner.left_top(),
            inner.right_top(),
            place.right_center(),
            inner.right_bottom(),
            inner.left_bottom(),
        ];
        let fill = stroke.color.gamma_multiply(if ink == Ink::Invalid { 0.2 } else { 0.04 });
        painter.add(egui::Shape::convex_polygon(corners, fill, stroke));
        let room = inner.intersect(self.area);
        let text = shortened_value(text, (room.width() / self.letter()) as usize);
        painter.text(room.center(), Align2::CENTER_CENTER, text, self.font.clone(), stroke.color);
    }
}
