//! The registers, with those that this cycle reads or has just written marked.

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::{self, Align2, Rect, Sense, TextStyle, Ui, vec2};

use super::cells::{Cells, legend_ui};
use super::dock::Tab;
use super::style::{colour, controls, letter_width, row_height};
use super::{Screen, UiSystems};
use crate::app::inspect::name_of;
use crate::logic::Value;
use crate::scene::{Ink, RegisterFile};
use crate::sim::Cell;

/// In letters: the longest name of a numbered register, and the spaces round it and the value.
const NAME_COLUMNS: f32 = 6.6;

pub fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, show.in_set(UiSystems::Panels));
}

fn show(mut screen: Screen, mut cells: Cells) {
    screen.tab(Tab::Registers, |ui| {
        let Some(file) = cells.document.register_file else {
            return drop(ui.weak("This design has no register file."));
        };
        controls(ui, |ui| {
            cells.tools_ui(ui, Tab::Registers);
            let [read, written] = [Ink::ReadFill, Ink::WriteFill].map(|ink| colour(cells.theme(), ink));
            legend_ui(ui, [("read", read), ("just written", written)]);
        });
        cells.complaint_ui(ui, Tab::Registers);
        table_ui(ui, file, &mut cells);
    });
}

/// The numbered registers go down the columns, and the others across the rows below them.
fn table_ui(ui: &mut Ui, file: RegisterFile, cells: &mut Cells) {
    let (letter, height) = (letter_width(ui), row_height(ui));
    let least = (NAME_COLUMNS + cells.radixes.of(Tab::Registers).columns(file.width)) * letter;
    let columns = ((ui.available_width() / least) as usize).clamp(1, 4);
    let pitch = (ui.available_width() / columns as f32).min(least + 4.0 * letter);
    let size = vec2(least - 0.4 * letter, height);
    let rows = (file.count() as usize).div_ceil(columns);
    let counter = cells.machine.0.program_counter().map(|_| None);
    let others: Vec<_> =
        counter.into_iter().chain(cells.machine.0.special_registers().map(|it| Some(it.0))).collect();

    let rule = ui.visuals().widgets.noninteractive.bg_stroke;
    ui.spacing_mut().item_spacing.y = 0.0;
    let area = egui::ScrollArea::vertical().auto_shrink(false);
    area.show_rows(ui, height, rows + others.len().div_ceil(columns), |ui, range| {
        for row in range {
            let (line, _) = ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::hover());
            if row == rows {
                ui.painter().hline(line.x_range(), line.top(), rule);
            }
            for column in 0..columns {
                let rect = Rect::from_min_size(line.min + vec2(pitch * column as f32, 0.0), size);
                if column > 0 {
                    ui.painter().vline(rect.left() - (pitch - size.x) / 2.0, line.y_range(), rule);
                }
                match row.checked_sub(rows).map(|row| others.get(row * columns + column)) {
                    None => register_ui(ui, rect, Cell::Register((column * rows + row) as u32), file, cells),
                    Some(Some(&Some(name))) => register_ui(ui, rect, Cell::Special(name), file, cells),
                    Some(Some(None)) => counter_ui(ui, rect, cells),
                    Some(None) => {}
                }
            }
        }
    });
}

fn inner(rect: Rect) -> Rect {
    rect.shrink2(vec2(3.0, 0.0))
}

fn name_ui(ui: &Ui, rect: Rect, name: &str, cells: &Cells) {
    let (mut font, room) = (TextStyle::Monospace.resolve(ui.style()), inner(rect).width() / letter_width(ui));
    // `status` is a little longer than the rest.
    font.size *=
        ((room - cells.radixes.of(Tab::Registers).columns(32) - 0.4) / name.len() as f32).clamp(0.75, 1.0);
    ui.painter().text(
        inner(rect).left_center(),
        Align2::LEFT_CENTER,
        name,
        font,
        colour(cells.theme(), Ink::Control),
    );
}

fn counter_ui(ui: &Ui, rect: Rect, cells: &Cells) {
    let value = Value { bits: cells.machine.0.program_counter().map(u128::from), width: 32 };
    let (text, font) =
        (cells.radixes.of(Tab::Registers).spell(value), TextStyle::Monospace.resolve(ui.style()));
    ui.painter().text(
        inner(rect).right_center(),
        Align2::RIGHT_CENTER,
        text,
        font,
        colour(cells.theme(), Ink::Text),
    );
    name_ui(ui, rect, "pc", cells);
}

fn register_ui(ui: &mut Ui, rect: Rect, cell: Cell, file: RegisterFile, cells: &mut Cells) {
    let simulator = &cells.machine.0;
    let ink = match cell {
        _ if simulator.cell(cell).is_none() => return,
        Cell::Register(index) if file.is_written(index, simulator) => Some(Ink::WriteFill),
        Cell::Register(index)
            if cells.playback.has_fired(file.component) && file.is_read(index, simulator) =>
        {
            Some(Ink::ReadFill)
        }
        Cell::Special(name) if cells.inspection.changed.contains(&name) => Some(Ink::WriteFill),
        _ => None,
    };
    let place = inner(rect).with_min_x(rect.left() + 4.4 * letter_width(ui));
    let fill = ink.map(|ink| colour(cells.theme(), ink));
    cells.cell_ui(ui, cell, [rect, place], fill);
    let name = if let Cell::Special(name) = cell { name.to_owned() } else { name_of(cell, &cells.document) };
    name_ui(ui, rect, &name, cells);
}
