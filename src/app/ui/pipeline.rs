//! The Pipeline panel: the counts, and a chart of instructions against cycles.

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::epaint::CubicBezierShape;
use bevy_egui::egui::{
    self, Align2, Color32, FontId, Painter, Pos2, RichText, Sense, Stroke, StrokeKind, TextStyle, Ui, pos2,
    vec2,
};

use super::cycle::grouped;
use super::dock::Tab;
use super::style::tint;
use super::{Screen, UiSystems};
use crate::app::appearance::Appearance;
use crate::app::chart::Charted;
use crate::app::clock::{Machine, Request};
use crate::app::pace::Pace;
use crate::mips::REGISTER_NAMES;
use crate::scene::{Ink, MONO_ADVANCE, Theme};
use crate::sim::{Chart, Counts, Forwarding, Passage, Simulator};

const FILLS: [Ink; 5] =
    [Ink::PlainFill, Ink::ReadFill, Ink::ArithmeticFill, Ink::StorageFill, Ink::WriteFill];
/// In letters.
const ADDRESS_WIDTH: f32 = 9.5;
const TEXT_WIDTH: f32 = 25.0;
const CELL_WIDTH: f32 = 7.0;
/// How strongly the cycles after the current one are drawn.
const FUTURE_OPACITY: f32 = 0.4;

pub fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, show.in_set(UiSystems::Panels));
}

fn show(
    mut screen: Screen,
    (machine, appearance): (Res<Machine>, Res<Appearance>),
    (mut charted, mut pace): (ResMut<Charted>, ResMut<Pace>),
    mut requests: MessageWriter<Request>,
    mut scrolled: Local<f32>,
) {
    screen.tab(Tab::Pipeline, |ui| {
        let (simulator, theme) = (&machine.0, &appearance.theme);
        let Some(counts) = simulator.counts() else {
            ui.weak("This design is no processor, so it has no instructions to chart.");
            return;
        };
        counts_ui(ui, counts, !simulator.stage_names().is_empty());
        let (response, painter) = ui.allocate_painter(ui.available_size(), Sense::click());
        let sheet = Sheet::new(ui, painter, &charted, simulator, theme);
        sheet.paint();
        if let Some((row, cycle)) = response.hover_pos().and_then(|at| sheet.cell_at(at)) {
            requests.write_batch(response.clicked().then_some(Request::GoTo(cycle)));
            if let Some(story) = row.and_then(|row| sheet.story(row, cycle)) {
                response.clone().on_hover_text_at_pointer(story);
            }
        }
        let (room, height) = (sheet.room, sheet.cell.y);
        if response.hovered() {
            *scrolled -= ui.input(|input| input.smooth_scroll_delta.x + input.smooth_scroll_delta.y) / height;
            charted.last = charted.last.saturating_add_signed(scrolled.trunc() as i64);
            *scrolled = scrolled.fract();
        }
        charted.room = Some(room);
        if charted.is_due() {
            pace.animate();
        }
    });
}

fn counts_ui(ui: &mut Ui, counts: Counts, is_pipeline: bool) {
    let ratio = counts.cycles_per_instruction().map_or("–".to_owned(), |ratio| format!("{ratio:.2}"));
    let figures = [
        ("Cycles", grouped(counts.cycles), "Clock edges so far"),
        ("Instructions", grouped(counts.instructions), "Those that have reached the last stage"),
        ("CPI", ratio, "Cycles per instruction"),
        ("Stalls", grouped(counts.stalls), "Cycles in which a stage was held"),
        ("Flushes", grouped(counts.flushes), "Instructions that were fetched and dropped"),
        ("Forwards", grouped(counts.forwards), "Operands that came from a later stage"),
    ];
    ui.horizontal_wrapped(|ui| {
        for (name, figure, help) in figures.into_iter().take(if is_pipeline { 6 } else { 3 }) {
            ui.weak(name).on_hover_text(help);
            ui.label(RichText::new(figure).monospace()).on_hover_text(help);
            ui.add_space(10.0);
        }
    });
}

/// The chart as it is laid out in this frame.
struct Sheet<'a> {
    painter: Painter,
    chart: &'a Chart,
    simulator: &'a Simulator,
    theme: &'a Theme,
    font: FontId,
    cell: egui::Vec2,
    /// The top left corner of the first cell.
    origin: Pos2,
    shows_addresses: bool,
    /// For so many rows.
    room: usize,
    /// An index of a passage.
    first_row: usize,
    first_cycle: u64,
    last_cycle: u64,
}

impl<'a> Sheet<'a> {
    fn new(
        ui: &Ui,
        painter: Painter,
        charted: &'a Charted,
        simulator: &'a Simulator,
        theme: &'a Theme,
    ) -> Self {
        let (area, font, chart) =
            (painter.clip_rect(), TextStyle::Monospace.resolve(ui.style()), &charted.chart);
        let letter = font.size * MONO_ADVANCE;
        let shows_addresses = area.width() > letter * (ADDRESS_WIDTH + TEXT_WIDTH + 12.0 * CELL_WIDTH);
        let margin = letter * (TEXT_WIDTH + if shows_addresses { ADDRESS_WIDTH } else { 0.0 });
        let cell = vec2(letter * CELL_WIDTH, font.size * 1.6).round();
        let origin = (area.min + vec2(margin.min(area.width() / 2.0), cell.y)).round();
        let fitting = (area.max - origin) / cell;
        let (columns, room) = ((fitting.x - 0.4).max(1.0) as u64, fitting.y.max(1.0) as usize);
        let (first_row, last_cycle) = (chart.passages.len().saturating_sub(room), charted.last);
        let earliest = chart.passages.get(first_row).map_or(last_cycle, |passage| passage.first_cycle);
        let first_cycle = earliest.min(last_cycle).max((last_cycle + 1).saturating_sub(columns));
        Self {
            painter,
            chart,
            simulator,
            theme,
            font,
            cell,
            origin,
            shows_addresses,
            room,
            first_row,
            first_cycle,
            last_cycle,
        }
    }

    fn place(&self, row: usize, cycle: u64) -> egui::Rect {
        let steps = vec2((cycle - self.first_cycle) as f32, (row - self.first_row) as f32);
        egui::Rect::from_min_size(self.origin + steps * self.cell, self.cell)
    }

    /// The heading of a column is in no row.
    fn cell_at(&self, at: Pos2) -> Option<(Option<usize>, u64)> {
        let steps = (at - self.origin) / self.cell;
        let cycle = self.first_cycle + steps.x as u64;
        let row = (steps.y >= 0.0).then(|| self.first_row + steps.y as usize);
        (steps.x >= 0.0 && cycle <= self.last_cycle).then_some((row, cycle))
    }

    fn is_in_sight(&self, cycle: u64) -> bool {
        (self.first_cycle..=self.last_cycle).contains(&cycle)
    }

    fn ink(&self, ink: Ink, cycle: u64) -> Color32 {
        tint(self.theme, ink, if cycle > self.simulator.cycle() { FUTURE_OPACITY } else { 1.0 })
    }

    fn text_of(&self, passage: &Passage) -> String {
        self.simulator.caption_at(passage.address)
    }

    fn stage_name(&self, stage: usize) -> &str {
        self.simulator.stage_names().get(stage).map_or("run", String::as_str)
    }

    fn paint(&self) {
        self.paint_headings();
        for (row, passage) in self.chart.passages.iter().enumerate().skip(self.first_row) {
            self.paint_instruction(row, passage);
            self.paint_cells(row, passage);
        }
        let forwardings = self.chart.forwardings.iter();
        let is_shown =
            |each: &&Forwarding| each.from.min(each.to) >= self.first_row && self.is_in_sight(each.cycle);
        forwardings.filter(is_shown).for_each(|forwarding| self.paint_arrow(forwarding));
    }

    /// Long numbers are written in full only for the current cycle.
    fn paint_headings(&self) {
        let (now, area) = (self.simulator.cycle(), self.painter.clip_rect());
        for cycle in self.first_cycle..=self.last_cycle {
            let column = self.place(self.first_row, cycle).translate(vec2(0.0, -self.cell.y));
            if cycle == now {
                self.painter.rect_filled(
                    column.with_max_y(area.bottom()),
                    3,
                    tint(self.theme, Ink::Control, 0.16),
                );
            }
            let text = if cycle < 100_000 { cycle.to_string() } else { format!("…{:03}", cycle % 1000) };
            let ink = self.ink(if cycle == now { Ink::Text } else { Ink::Note }, cycle);
            self.painter.text(column.center(), Align2::CENTER_CENTER, text, self.font.clone(), ink);
        }
    }

    fn paint_instruction(&self, row: usize, passage: &Passage) {
        let (area, line) = (self.painter.clip_rect(), self.place(row, self.first_cycle));
        let painter = self.painter.with_clip_rect(area.with_max_x(self.origin.x - 4.0));
        let (mut at, start) = (pos2(area.left(), line.center().y), passage.first_cycle);
        let rule = Stroke::new(1.0, tint(self.theme, Ink::Outline, 0.08));
        self.painter.hline(area.x_range(), line.top(), rule);
        if self.shows_addresses {
            let address = format!("{:08x}", passage.address);
            painter.text(at, Align2::LEFT_CENTER, address, self.font.clone(), self.ink(Ink::Note, start));
            at.x += self.font.size * MONO_ADVANCE * ADDRESS_WIDTH;
        }
        let is_dropped = passage.is_flushed && passage.last_cycle() <= self.simulator.cycle();
        let is_faint = is_dropped || self.simulator.is_past_end(passage.address);
        let ink = self.ink(if is_faint { Ink::Note } else { Ink::Text }, start);
        let written = painter.text(at, Align2::LEFT_CENTER, self.text_of(passage), self.font.clone(), ink);
        if is_dropped {
            painter.hline(written.x_range(), at.y, Stroke::new(1.0, ink));
        }
    }

    fn paint_cells(&self, row: usize, passage: &Passage) {
        let cycles = (passage.first_cycle..).zip(&passage.stages);
        for (cycle, &stage) in cycles.filter(|&(cycle, _)| self.is_in_sight(cycle)) {
            let cell = self.place(row, cycle).shrink2(vec2(2.0, 1.5));
            let (fill, line, writing, text) = if passage.waits_in(cycle) {
                (Ink::Paper, self.ink(Ink::Active, cycle), Ink::Active, "stall")
            } else {
                let line = self.ink(Ink::Outline, cycle).gamma_multiply(0.5);
                (FILLS[stage % FILLS.len()], line, Ink::Text, self.stage_name(stage))
            };
            let rounding = if passage.waits_in(cycle) { cell.height() / 2.0 } else { 3.0 };
            self.painter.rect(
                cell,
                rounding,
                self.ink(fill, cycle),
                Stroke::new(1.0, line),
                StrokeKind::Inside,
            );
            let painter = self.painter.with_clip_rect(cell);
            painter.text(
                cell.center(),
                Align2::CENTER_CENTER,
                text,
                self.font.clone(),
                self.ink(writing, cycle),
            );
        }
        let last = passage.last_cycle();
        if passage.is_flushed && self.is_in_sight(last) {
            let reach = self.cell.y * 0.2;
            let centre = self.place(row, last).right_center() + vec2(reach * 2.0, 0.0);
            for slope in [-reach, reach] {
                let ends = [centre - vec2(reach, slope), centre + vec2(reach, slope)];
                self.painter.line_segment(ends, Stroke::new(2.0, self.ink(Ink::Fault, last)));
            }
        }
    }

    /// It leaves and arrives at the left of the cells for `rs`, and at the right for `rt`.
    fn paint_arrow(&self, &Forwarding { cycle, from, to, operand }: &Forwarding) {
        let side = if operand == 0 { -1.0 } else { 1.0 };
        let end = |row| self.place(row, cycle).center() + vec2(side * self.cell.x * 0.34, 0.0);
        let (start, tip, size) = (end(from), end(to), self.cell.y * 0.3);
        let (bulge, ink) = (vec2(side * self.cell.x * 0.26, 0.0), self.ink(Ink::Control, cycle));
        let base = tip + vec2(side * size, 0.0);
        let points = [start, start + bulge * 1.3, base + bulge * 0.8, base];
        let stroke = Stroke::new(self.font.size / 7.0, ink);
        self.painter.add(CubicBezierShape::from_points_stroke(points, false, Color32::TRANSPARENT, stroke));
        self.painter.circle_filled(start, size * 0.45, ink);
        let head = vec![tip, base + vec2(0.0, side * -size * 0.6), base + vec2(0.0, side * size * 0.6)];
        self.painter.add(egui::Shape::convex_polygon(head, ink, Stroke::NONE));
    }

    /// What happens in a cell, in words.
    fn story(&self, row: usize, cycle: u64) -> Option<String> {
        let passage = self.chart.passages.get(row)?;
        let stage = self.stage_name(passage.stage_in(cycle)?);
        let mut lines = vec![format!("Cycle {}: {}", grouped(cycle), self.text_of(passage))];
        if !self.simulator.stage_names().is_empty() {
            lines.push(format!(
                "{} {stage}.",
                if passage.waits_in(cycle) { "It is held in" } else { "It is in" }
            ));
        }
        let word = self.simulator.instruction_at(passage.address).map_or(0, |fetched| fetched.word);
        for forwarding in self.chart.forwardings.iter().filter(|each| (each.to, each.cycle) == (row, cycle)) {
            let register = REGISTER_NAMES[(word >> (21 - 5 * forwarding.operand)) as usize & 31];
            let source = &self.chart.passages[forwarding.from];
            let (text, stage) = (self.text_of(source), self.stage_name(source.stage_in(cycle)?));
            lines.push(format!("${register} is forwarded from {text}, in {stage}."));
        }
        if passage.is_flushed && cycle == passage.last_cycle() {
            lines.push("The next clock edge flushes it.".to_owned());
        }
        Some(lines.join("\n"))
    }
}
