//! A code editor for any [`Buffer`]. Only the lines and columns in sight are laid out.

mod find;
mod keys;
mod paint;

use std::ops::Range;

use bevy_egui::egui::layers::ShapeIdx;
use bevy_egui::egui::{self, CursorIcon, Pos2, Rangef, Rect, Response, Sense, TextStyle, Ui, Vec2, vec2};

use self::find::Finder;
use crate::app::commands::Command;
use crate::scene::Theme;
use crate::text::{Buffer, Highlighter, Mark, Rows, Stamp};

const BAR_WIDTH: f32 = 10.0;
const SHORTEST_THUMB: f32 = 24.0;

/// What is shown with the text.
pub struct Dressing<'a> {
    pub highlighter: Highlighter,
    /// In the order of the text.
    pub marks: &'a [Mark],
    /// The lines that these touch are tinted.
    pub bands: &'a [Range<usize>],
    /// When the places of the marks and the bands were found.
    pub stamp: Stamp,
    pub theme: &'a Theme,
    /// The rows that these add are left empty, for the caller to fill.
    pub rows: &'a Rows,
    /// So many letters of room after the line numbers. With it, the whole gutter is the caller's to respond to.
    pub margin: Option<f32>,
}

/// One row on the screen.
pub struct Strip {
    pub line: usize,
    /// 0 for the line itself.
    pub below: usize,
    pub rect: Rect,
}

/// Where things were drawn, for the caller to add to.
pub struct Page {
    /// With the gutter, and without it.
    pub area: Rect,
    pub text: Rect,
    pub margin: Rangef,
    /// Where column 0 is.
    pub origin: f32,
    pub cell: Vec2,
    pub strips: Vec<Strip>,
    /// A place among the shapes that is behind the text.
    pub underlay: ShapeIdx,
}

/// What the user did in one frame.
#[derive(Default)]
pub struct Activity {
    /// The cursor was moved, other than by typing.
    pub has_moved: bool,
    /// An undo or a redo for which the buffer had no step.
    pub passed_on: Option<Command>,
    pub has_focus: bool,
    /// Unless there was no room.
    pub page: Option<Page>,
}

#[derive(Default)]
pub struct TextEditor {
    /// The first column and row in sight. An `f32` could not count the points in a million lines.
    scroll: [f64; 2],
    jumps_to_cursor: bool,
    wanted_rows: Option<(usize, Vec<usize>)>,
    takes_focus: bool,
    finder: Option<Finder>,
}

/// Where the characters are on the screen.
struct Grid<'a> {
    rows: &'a Rows,
    area: Rect,
    cell: Vec2,
    scroll: [f64; 2],
}

impl Grid<'_> {
    fn corner(&self, column: usize, line: usize) -> Pos2 {
        self.corner_of_row(column, self.rows.row_of(line))
    }

    fn corner_of_row(&self, column: usize, row: usize) -> Pos2 {
        let cells = vec2((column as f64 - self.scroll[0]) as f32, (row as f64 - self.scroll[1]) as f32);
        self.area.min + cells * self.cell
    }

    /// How many columns or lines there is room for.
    fn room(&self, axis: usize) -> f64 {
        f64::from(self.area.size()[axis] / self.cell[axis]).max(1.0)
    }

    fn in_sight(&self, axis: usize) -> Range<usize> {
        self.scroll[axis] as usize..(self.scroll[axis] + self.room(axis)).ceil() as usize
    }

    fn lines(&self, buffer: &Buffer) -> Range<usize> {
        let [first, last] =
            [self.in_sight(1).start, self.in_sight(1).end - 1].map(|row| self.rows.line_at(row).0);
        first..(last + 1).min(buffer.line_count())
    }

    fn show_rows(&mut self, row: usize, others: &[usize]) {
        let (top, room) = (self.scroll[1], self.room(1).floor());
        let [first, last] = others.iter().fold([row as f64; 2], |[first, last], &other| {
            let wider = [first.min(other as f64), last.max(other as f64)];
            if wider[1] - wider[0] < room { wider } else { [first, last] }
        });
        let spare = room - (last - first + 1.0);
        let context = (spare / 4.0).floor().min(2.0);
        if first < top + context || last + 1.0 > top + room - context {
            self.scroll[1] = (first - (spare / 3.0).floor()).max(0.0);
        }
    }

    fn place_at(&self, position: Pos2, buffer: &Buffer) -> usize {
        let cells = (position - self.area.min) / self.cell;
        let [column, row] = [0, 1].map(|axis| self.scroll[axis] + f64::from(cells[axis]));
        buffer.line(self.rows.line_at(row as usize).0).place_at(column.round() as usize)
    }
}

impl TextEditor {
    /// Scrolls so that the cursor's line, and what follows it, is well in sight.
    pub const fn show_cursor(&mut self) {
        self.jumps_to_cursor = true;
    }

    /// Brings `row` into sight, and as many of the `others` as fit with it. The text keeps still if they are there.
    pub fn show_rows(&mut self, row: usize, others: Vec<usize>) {
        self.wanted_rows = Some((row, others));
    }

    pub const fn take_focus(&mut self) {
        self.takes_focus = true;
    }

    pub fn open_find(&mut self, buffer: &Buffer) {
        self.finder.get_or_insert_default().begin(buffer);
    }

    /// Fills the rest of `ui`.
    pub fn ui(&mut self, ui: &mut Ui, buffer: &mut Buffer, dressing: &Dressing) -> Activity {
        let (id, mut activity) = (ui.id().with("text"), Activity::default());
        if let Some(finder) = &mut self.finder {
            let (has_found, is_closed) = finder.ui(ui, buffer);
            (activity.has_moved, self.jumps_to_cursor) = (has_found, self.jumps_to_cursor || has_found);
            if is_closed {
                self.finder = None;
                ui.memory_mut(|memory| memory.request_focus(id));
            }
        }
        let (whole, font) = (ui.available_rect_before_wrap(), TextStyle::Monospace.resolve(ui.style()));
        let sample = ui.painter().layout_no_wrap("0".repeat(100), font, egui::Color32::WHITE).size();
        let cell = vec2(sample.x / 100.0, sample.y.ceil());
        let digits = buffer.line_count().ilog10().max(if dressing.margin.is_some() { 1 } else { 2 }) + 1;
        let numbers = (digits + 3) as f32 * cell.x;
        let gutter = numbers + dressing.margin.unwrap_or(0.0) * cell.x;
        let area = Rect::from_min_max(whole.min + vec2(gutter, 0.0), whole.max - Vec2::splat(BAR_WIDTH));
        if !area.is_positive() {
            return activity;
        }
        let mut grid = Grid { rows: dressing.rows, area, cell, scroll: self.scroll };
        let page = area.with_min_x(whole.left());
        let sensitive = if dressing.margin.is_some() { area.with_min_x(area.left() - cell.x) } else { page };
        let response = ui.interact(sensitive, id, Sense::click_and_drag());
        let before = (buffer.cursor(), buffer.selection(), buffer.stamp());
        Self::follow_pointer(ui, &response, &grid, buffer);
        if response.has_focus() {
            self.obey_keys(ui, id, buffer, grid.room(1) as isize, &mut activity);
        }
        if std::mem::take(&mut self.takes_focus) {
            response.request_focus();
        }
        activity.has_focus = response.has_focus();
        if let Some((row, others)) = self.wanted_rows.take() {
            grid.show_rows(row, &others);
        }
        let has_changed = before != (buffer.cursor(), buffer.selection(), buffer.stamp());
        activity.has_moved |= has_changed && before.2 == buffer.stamp();
        if has_changed || self.jumps_to_cursor {
            self.keep_in_sight(buffer, &mut grid);
        }
        let query = self.finder.as_ref().map_or("", |finder| &finder.query);
        paint::background(ui, whole, dressing.theme);
        let underlay = ui.painter().add(egui::Shape::Noop);
        scroll_ui(ui, id, page, &mut grid, buffer);
        let margin = Rangef::new(whole.left() + numbers, area.left());
        let strip = |row| {
            let ((line, below), top) = (grid.rows.line_at(row), grid.corner_of_row(0, row).y);
            Strip { line, below, rect: Rect::from_x_y_ranges(page.x_range(), top..=top + cell.y) }
        };
        let strips = grid.in_sight(1).map(strip).filter(|strip| strip.line < buffer.line_count()).collect();
        let page =
            Page { area: page, text: area, margin, origin: grid.corner(0, 0).x, cell, strips, underlay };
        paint::text(ui, &response, (&grid, &page), buffer, dressing, query);
        activity.page = Some(page);
        self.scroll = grid.scroll;
        activity
    }

    fn follow_pointer(ui: &Ui, response: &Response, grid: &Grid, buffer: &mut Buffer) {
        let (is_pressed, extends) =
            ui.input(|input| (input.pointer.primary_pressed(), input.modifiers.shift));
        if response.hovered() {
            ui.ctx().set_cursor_icon(CursorIcon::Text);
        }
        let Some(position) = response.interact_pointer_pos() else {
            if ui.input(|input| input.pointer.any_pressed()) {
                response.surrender_focus();
            }
            return;
        };
        let place = grid.place_at(position, buffer);
        response.request_focus();
        if response.triple_clicked() {
            buffer.select(buffer.line(buffer.line_of(place)).places);
        } else if response.double_clicked() {
            buffer.select(buffer.word_at(place));
        } else if is_pressed {
            buffer.move_to(place, extends);
        } else if response.dragged_by(egui::PointerButton::Primary) {
            buffer.move_to(place, true);
            // Beyond the edge, the text goes on scrolling.
            if !grid.area.contains(position) {
                ui.ctx().request_repaint();
            }
        }
    }

    fn keep_in_sight(&mut self, buffer: &Buffer, grid: &mut Grid) {
        let (line, column) = buffer.line_and_column();
        let (line, column, lines) = (grid.rows.row_of(line) as f64, column as f64, grid.room(1));
        if std::mem::take(&mut self.jumps_to_cursor) {
            if !(grid.scroll[1]..grid.scroll[1] + lines * 0.6).contains(&line) {
                grid.scroll[1] = (line - lines / 5.0).floor();
            }
            grid.scroll[0] = 0.0;
        }
        grid.scroll[1] = grid.scroll[1].max(line + 1.0 - lines).min(line).max(0.0);
        grid.scroll[0] = grid.scroll[0].max(column + 4.0 - grid.room(0)).min(column - 4.0).max(0.0);
    }
}

/// The wheel, and a bar for each axis that needs one.
fn scroll_ui(ui: &Ui, id: egui::Id, page: Rect, grid: &mut Grid, buffer: &Buffer) {
    let wheel =
        if ui.rect_contains_pointer(page) { ui.input(|input| input.smooth_scroll_delta) } else { Vec2::ZERO };
    let widest =
        grid.lines(buffer).map(|number| buffer.line(number).column_of(usize::MAX)).max().unwrap_or(0);
    let extents = [
        (widest as f64 + 4.0).max(grid.scroll[0] + grid.room(0)),
        grid.rows.row_of(buffer.line_count()) as f64,
    ];
    let Rect { min, max } = grid.area;
    let tracks = [
        Rect::from_x_y_ranges(min.x..=max.x, max.y..=max.y + BAR_WIDTH),
        Rect::from_x_y_ranges(max.x..=max.x + BAR_WIDTH, min.y..=max.y),
    ];
    for (axis, (track, extent)) in tracks.into_iter().zip(extents).enumerate() {
        let (most, length) = ((extent - grid.room(axis)).max(0.0), track.size()[axis]);
        let thumb = (length * (grid.room(axis) / extent) as f32).max(SHORTEST_THUMB);
        let (scroll, travel) = (&mut grid.scroll[axis], f64::from(length - thumb).max(1.0));
        *scroll = (*scroll - f64::from(wheel[axis] / grid.cell[axis])).clamp(0.0, most);
        if most < 0.01 {
            continue;
        }
        let bar = ui.interact(track, id.with(axis), Sense::DRAG);
        if let Some(pointer) = bar.interact_pointer_pos() {
            let from_middle =
                f64::from(pointer[axis] - track.min[axis] - thumb / 2.0) - *scroll / most * travel;
            let is_on_thumb = from_middle.abs() <= f64::from(thumb) / 2.0;
            let shift = if is_on_thumb { f64::from(bar.drag_delta()[axis]) } else { from_middle };
            *scroll = (*scroll + shift / travel * most).clamp(0.0, most);
        }
        let mut shape = track;
        shape.min[axis] += (*scroll / most * travel) as f32;
        shape.max[axis] = shape.min[axis] + thumb;
        let strength = if bar.hovered() || bar.dragged() { 0.9 } else { 0.45 };
        ui.painter().rect_filled(
            shape.shrink(2.0),
            3,
            ui.visuals().weak_text_color().gamma_multiply(strength),
        );
    }
}
