//! Draws the lines in sight, with their numbers, tints and marks.

use std::ops::Range;

use bevy_egui::egui::{Align2, FontId, Painter, Rect, Response, Shape, Stroke, TextStyle, Ui, pos2, vec2};

use super::{Dressing, Grid, Page};
use crate::app::ui::style::{colour, tint};
use crate::scene::{Ink, Theme};
use crate::text::{Buffer, Line, Token, matches_in};

/// Highlighting starts this many lines above those in sight, to know of a comment that is still open.
const RUN_UP: usize = 120;
const MOST_MARKS_IN_A_LINE: usize = 64;

pub fn background(ui: &Ui, area: Rect, theme: &Theme) {
    ui.painter().rect_filled(area, 0, colour(theme, Ink::Paper));
}

const fn ink_of(token: Token) -> Ink {
    match token {
        Token::Plain | Token::Name => Ink::Text,
        Token::Punctuation | Token::Comment => Ink::Note,
        Token::Keyword => Ink::Control,
        Token::Value => Ink::Active,
        Token::Label => Ink::Invalid,
    }
}

/// One line on the screen.
struct Row<'a> {
    line: Line<'a>,
    number: usize,
    grid: &'a Grid<'a>,
    painter: &'a Painter,
}

impl Row<'_> {
    fn area_of(&self, places: &Range<usize>) -> Rect {
        // What goes on past the end of the line takes one more cell.
        let end = self.line.column_of(places.end) + usize::from(places.end > self.line.places.end);
        let corners =
            [self.line.column_of(places.start), end].map(|column| self.grid.corner(column, self.number));
        Rect::from_min_max(corners[0], corners[1] + vec2(0.0, self.grid.cell.y))
    }

    fn touches(&self, places: &Range<usize>) -> bool {
        places.start <= self.line.places.end && places.end > self.line.places.start
    }

    /// Each run starts at its own column, so a letter of another width moves no others.
    fn write(&self, cells: &[(char, usize)], tokens: &[Token], font: &FontId, theme: &Theme) {
        let columns = self.grid.in_sight(0);
        let shown: Vec<_> = (cells.iter().zip(tokens))
            .filter(|((letter, column), _)| *letter != '\t' && columns.contains(column))
            .map(|(&(letter, column), &token)| {
                (if letter.is_control() { '?' } else { letter }, column, token)
            })
            .collect();
        for run in shown.chunk_by(|one, next| one.0.is_ascii() && (one.1 + 1, one.2) == (next.1, next.2)) {
            let (text, (_, column, token)) = (run.iter().map(|cell| cell.0).collect::<String>(), run[0]);
            let corner = self.grid.corner(column, self.number);
            self.painter.text(corner, Align2::LEFT_TOP, text, font.clone(), colour(theme, ink_of(token)));
        }
    }

    /// Returns the area marked.
    fn underline(&self, places: &Range<usize>, stroke: Stroke) -> Rect {
        let area = self.area_of(places);
        let area =
            area.with_max_x(area.right().max(area.left() + self.grid.cell.x)).intersect(self.grid.area);
        let wave = |step: usize| {
            pos2(area.left() + 2.0 * step as f32, area.bottom() - 0.5 - 2.0 * (step % 2) as f32)
        };
        if area.is_positive() {
            self.painter.add(Shape::line((0..=area.width() as usize / 2).map(wave).collect(), stroke));
        }
        area
    }
}

pub fn text(
    ui: &Ui,
    response: &Response,
    (grid, page): (&Grid, &Page),
    buffer: &Buffer,
    dressing: &Dressing,
    query: &str,
) {
    let &Dressing { highlighter, marks, bands, stamp, theme, .. } = dressing;
    let (font, lines) = (TextStyle::Monospace.resolve(ui.style()), grid.lines(buffer));
    let (margin, painter) = (ui.painter_at(page.area), ui.painter_at(grid.area.expand2(vec2(1.0, 0.0))));
    let now = |place| buffer.place_now(place, stamp);
    let bands: Vec<_> = bands.iter().map(|band| now(band.start)..now(band.end)).collect();
    let (cursor_line, cursor_column) = buffer.line_and_column();
    let (mut state, mut pointed_at) = (0, Vec::new());
    for number in lines.start.saturating_sub(RUN_UP)..lines.end {
        let row = Row { line: buffer.line(number), number, grid, painter: &painter };
        let places = row.line.around(grid.in_sight(0));
        let tokens =
            highlighter(&buffer.text().slice(places.clone()).chars().collect::<Vec<_>>(), &mut state);
        if number < lines.start {
            continue;
        }
        let top = grid.corner(0, number).y;
        let strip = Rect::from_x_y_ranges(page.area.x_range(), top..=top + grid.cell.y);
        if bands.iter().any(|band| row.touches(band)) {
            margin.rect_filled(strip, 0, tint(theme, Ink::Control, 0.09));
        }
        // Where the caller has the gutter, a tint takes the place of the sign there.
        let own = buffer.marks_within(marks, stamp, places.clone()).filter(|_| dressing.margin.is_some());
        if let Some(is_error) = own.map(|(_, mark)| mark.is_error).max() {
            margin.rect_filled(
                strip,
                0,
                tint(theme, if is_error { Ink::Fault } else { Ink::Highlight }, 0.1),
            );
        }
        let ink = tint(theme, Ink::Text, if number == cursor_line { 1.0 } else { 0.5 });
        margin.text(
            pos2(page.margin.min - grid.cell.x, top),
            Align2::RIGHT_TOP,
            number + 1,
            font.clone(),
            ink,
        );
        for found in matches_in(buffer.text(), places.clone(), query) {
            painter.rect_filled(row.area_of(&found), 2, tint(theme, Ink::Highlight, 0.3));
        }
        if row.touches(&buffer.selection()) {
            painter.rect_filled(row.area_of(&buffer.selection()), 0, ui.visuals().selection.bg_fill);
        }
        row.write(&row.line.cells(places.clone()).collect::<Vec<_>>(), &tokens, &font, theme);
        for (marked, mark) in buffer.marks_within(marks, stamp, places).take(MOST_MARKS_IN_A_LINE) {
            let ink = colour(theme, if mark.is_error { Ink::Fault } else { Ink::Highlight });
            let sign = Rect::from_center_size(strip.left_center() + vec2(grid.cell.x, 0.0), vec2(7.0, 7.0));
            if dressing.margin.is_none() {
                // An error is round and a warning square, as their colours may look alike.
                margin.rect_filled(sign, if mark.is_error { 4 } else { 0 }, ink);
            }
            let areas = [row.underline(&marked, Stroke::new(1.2, ink)), strip.with_max_x(grid.area.left())];
            if response.hover_pos().is_some_and(|pointer| areas.iter().any(|area| area.contains(pointer))) {
                pointed_at.push(mark);
            }
        }
    }
    if response.has_focus() && lines.contains(&cursor_line) {
        let top = grid.corner(cursor_column, cursor_line);
        painter.vline(top.x, top.y..=top.y + grid.cell.y, Stroke::new(1.5, colour(theme, Ink::Text)));
    }
    if response.has_focus() {
        let top = grid.area.clamp(grid.corner(cursor_column, cursor_line));
        crate::app::ui::keyboard::input_method_ui(ui, Rect::from_min_size(top, vec2(1.0, grid.cell.y)));
    }
    if !pointed_at.is_empty() {
        response.clone().on_hover_ui_at_pointer(|ui| {
            for mark in pointed_at {
                ui.label(&mark.message);
                mark.hint.iter().for_each(|hint| _ = ui.weak(hint));
            }
        });
    }
}
