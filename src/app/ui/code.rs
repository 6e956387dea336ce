//! The program, with the instruction that is being fetched marked and kept in sight.

use bevy_egui::egui::{self, Align2, Sense, TextStyle, Ui, vec2};

use super::style::{colour, tint};
use crate::app::document::Document;
use crate::app::watches::Watches;
use crate::mips::CodeLine;
use crate::scene::{Ink, MONO_ADVANCE, Theme};
use crate::sim::Simulator;

/// A panel narrower than this many letters leaves the machine words out.
const COLUMNS_WITH_WORDS: f32 = 48.0;
/// The rows kept in sight on each side of the current one.
const CONTEXT_ROWS: f32 = 2.0;

enum Row {
    Label(String),
    Instruction(CodeLine),
}

#[derive(Default)]
pub struct CodePanel {
    rows: Option<Vec<Row>>,
    /// Each instruction's address and row, in address order.
    addresses: Vec<(u32, usize)>,
    /// The row that was last scrolled to. Until another is current, the user scrolls freely.
    followed: Option<usize>,
    offset: f32,
}

impl CodePanel {
    fn load(&mut self, code: Vec<CodeLine>) {
        let mut rows = Vec::new();
        for mut line in code {
            rows.extend(line.labels.drain(..).map(Row::Label));
            self.addresses.push((line.address, rows.len()));
            rows.push(Row::Instruction(line));
        }
        self.rows = Some(rows);
    }

    pub fn ui(
        &mut self,
        ui: &mut Ui,
        document: &Document,
        simulator: &Simulator,
        watches: &mut Watches,
        theme: &Theme,
    ) {
        let Some(program) = document.program() else {
            ui.weak("No program is open.");
            return;
        };
        if self.rows.is_none() {
            self.load(program.code());
        }
        let address = simulator.program_counter();
        let found =
            address.and_then(|address| self.addresses.binary_search_by_key(&address, |entry| entry.0).ok());
        let current = found.map(|index| self.addresses[index].1);
        if let (Some(address), None) = (address, current) {
            ui.colored_label(
                ui.visuals().error_fg_color,
                format!("The address {address:08x} is outside the program."),
            );
        }

        ui.spacing_mut().item_spacing.y = 0.0;
        let row_height = ui.text_style_height(&TextStyle::Monospace).round() + 1.0;
        let mut area = egui::ScrollArea::vertical().auto_shrink(false);
        if let Some(row) = current.filter(|_| self.followed != current) {
            area = area.vertical_scroll_offset(self.offset_showing(row, row_height, ui.available_height()));
        }
        self.followed = current;
        let rows = self.rows.as_deref().unwrap_or_default();
        let shown = area.show_rows(ui, row_height, rows.len(), |ui, range| {
            for index in range {
                let rect = row_ui(ui, &rows[index], Some(index) == current, row_height, theme);
                if let Row::Instruction(line) = &rows[index] {
                    gutter_ui(ui, rect, line.address, watches, theme);
                }
            }
        });
        self.offset = shown.state.offset.y;
    }

    /// The list stays still while the row is well in sight, so that the mark is what moves.
    fn offset_showing(&self, row: usize, row_height: f32, height: f32) -> f32 {
        let top = row as f32 * row_height;
        let comfortable =
            self.offset + CONTEXT_ROWS * row_height..self.offset + height - (CONTEXT_ROWS + 1.0) * row_height;
        if comfortable.contains(&top) {
            self.offset
        } else {
            (top - (height / 3.0 / row_height).floor() * row_height).max(0.0)
        }
    }
}

/// The gutter takes in the address, which is easier to hit than the dot.
fn gutter_ui(ui: &Ui, row: egui::Rect, address: u32, watches: &mut Watches, theme: &Theme) {
    let letter = TextStyle::Monospace.resolve(ui.style()).size * MONO_ADVANCE;
    let gutter = row.with_max_x(row.left() + 11.5 * letter);
    let response = ui.interact(gutter, ui.id().with(address), Sense::CLICK);
    if response.clicked() {
        watches.toggle_breakpoint_at(address);
    }
    let is_set = watches.breaks_at(address);
    if is_set || response.hovered() {
        let ink = tint(theme, Ink::Fault, if is_set { 1.0 } else { 0.3 });
        ui.painter().circle_filled(row.left_center() + vec2(0.9 * letter, 0.0), 0.6 * letter, ink);
    }
    response.on_hover_text("Set or clear a breakpoint");
}

fn row_ui(ui: &mut Ui, row: &Row, is_current: bool, height: f32, theme: &Theme) -> egui::Rect {
    let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::hover());
    let font = TextStyle::Monospace.resolve(ui.style());
    let letter = font.size * MONO_ADVANCE;
    let write = |column: f32, text: &str, ink| {
        ui.painter().text(
            rect.left_center() + vec2(column * letter, 0.0),
            Align2::LEFT_CENTER,
            text,
            font.clone(),
            ink,
        );
    };
    if is_current {
        ui.painter().rect_filled(rect, 3, colour(theme, Ink::WriteFill));
        write(1.8, "▶", colour(theme, Ink::Active));
    }
    match row {
        Row::Label(label) => write(0.4, &format!("{label}:"), colour(theme, Ink::Control)),
        Row::Instruction(line) => {
            let mut numbers = format!("{:08x}", line.address);
            if rect.width() >= COLUMNS_WITH_WORDS * letter {
                numbers += &format!("  {:08x}", line.word);
            }
            write(3.2, &numbers, ui.visuals().weak_text_color());
            write(5.0 + numbers.len() as f32, &line.text, colour(theme, Ink::Text));
        }
    }
    rect
}
