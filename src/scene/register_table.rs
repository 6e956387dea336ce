//! The table of live values inside a register file.

use super::font::{Face, MONO_ADVANCE};
use super::live::{Condition, Live, Readout, RegisterFile, Row};
use super::shape::{Area, Form, Shape, Spot};
use super::text;
use super::theme::{Ink, size};
use crate::parts::{RegisterFormat, RegisterRange};

const MOST_ROWS: u32 = 64;
/// The list of recently used registers is cut short before its rows get lower than this.
const RECENT_ROW_HEIGHT: f32 = 12.0;
/// The least and the greatest height of a row, as parts of the text size.
const ROW_PITCH: [f32; 2] = [1.12, 1.7];

pub fn draw(
    file: RegisterFile,
    range: RegisterRange,
    is_numbered: bool,
    format: RegisterFormat,
    room: Area,
    shapes: &mut Vec<Shape>,
) {
    let count = match range {
        RegisterRange::Low => file.count().min(16),
        RegisterRange::RecentlyUsed => {
            file.count().min(((room.height() / RECENT_ROW_HEIGHT) as u32).clamp(4, 16))
        }
        RegisterRange::High => file.count().saturating_sub(16).min(16),
        RegisterRange::All => file.count().min(MOST_ROWS),
    };
    let readouts = |row| [Readout::RegisterName { row, is_numbered }, Readout::RegisterValue { row, format }];
    let [name_width, value_width] =
        readouts(Row { file, range, index: 0 }).map(|readout| readout.columns() as f32 * MONO_ADVANCE);
    let cell_width = name_width + value_width + 1.6 * MONO_ADVANCE;

    let size_with = |columns: u32| {
        let by_height = room.height() / count.div_ceil(columns) as f32 / ROW_PITCH[0];
        (room.width() / columns as f32 / cell_width).min(by_height).min(size::VALUE)
    };
    let columns = [2, 4]
        .into_iter()
        .fold(1, |best, other| if size_with(other) > size_with(best) { other } else { best });
    let (size, rows) = (size_with(columns), count.div_ceil(columns));
    if size <= 0.0 {
        return;
    }
    let pitch = Spot::new(
        (room.width() / columns as f32).min(size * cell_width * 1.15),
        (room.height() / rows as f32).min(size * ROW_PITCH[1]),
    );

    for index in 0..count {
        let row = Row { file, range, index };
        let from_middle = |place: u32, places: u32| place as f32 - (places - 1) as f32 / 2.0;
        let centre = room.centre()
            + Spot::new(
                from_middle(index / rows, columns) * pitch.x,
                from_middle(index % rows, rows) * pitch.y,
            );
        let cell = Area::around([centre]).grown(size * cell_width / 2.0, pitch.y / 2.0);
        for (ink, condition) in
            [(Ink::ReadFill, Condition::Read(row)), (Ink::WriteFill, Condition::Written(row))]
        {
            shapes.push(Shape::new(Form::Fill { points: cell.corners() }, ink, Live::While(condition)));
        }
        let written = cell.grown(-0.5 * MONO_ADVANCE * size, 0.0);
        for (readout, (align, ink)) in readouts(row).into_iter().zip([(0.0, Ink::Note), (1.0, Ink::Text)]) {
            let form =
                text::line("0".repeat(readout.columns()), Face::Mono, size, written.at(align, 0.5), align);
            shapes.push(Shape::new(form, ink, Live::Readout(readout)));
        }
    }
}
