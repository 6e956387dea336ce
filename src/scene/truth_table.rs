//! The rows of a table part, with the one that fits lit.

use super::font::{Face, MONO_ADVANCE};
use super::live::{Condition, Live};
use super::pins::Subject;
use super::shape::{Area, Form, Shape, Spot};
use super::text;
use super::theme::{Ink, size};
use crate::design::Direction;
use crate::parts::TruthTable;

/// As a part of the text size.
const ROW_PITCH: f32 = 1.35;

pub fn draw(subject: &Subject, room: Area, shapes: &mut Vec<Shape>) {
    let Some((table, id)) = subject.table.zip(subject.component) else { return };
    let names: Vec<&str> = subject.pins.iter().map(|pin| pin.name).collect();
    let lines = table.lines(&names);
    let widths = TruthTable::column_widths(&lines);
    let across = widths.iter().sum::<usize>() as f32 * MONO_ADVANCE;
    let size = (room.width() / across).min(room.height() / lines.len() as f32 / ROW_PITCH).min(size::VALUE);
    if size <= 0.0 {
        return;
    }
    let pitch = size * ROW_PITCH;
    let whole = Area::around([room.centre()]).grown(across * size / 2.0, pitch * lines.len() as f32 / 2.0);
    let left_of =
        |column: usize| whole.left + widths[..column].iter().sum::<usize>() as f32 * MONO_ADVANCE * size;
    for (index, line) in lines.iter().enumerate() {
        let band = Area {
            top: whole.top + pitch * index as f32,
            bottom: whole.top + pitch * (index + 1) as f32,
            ..whole
        };
        if index > 0 {
            // The last line of a long table stands for all the rest, and is never lit.
            let fits = Live::While(Condition::Fits(id, index - 1));
            let light = Shape::new(Form::Fill { points: band.corners() }, Ink::WriteFill, fits);
            shapes.extend((line.len() > 1).then_some(light));
        }
        for (column, word) in line.iter().enumerate().filter(|(_, word)| !word.is_empty()) {
            let middle = Spot::new(left_of(column).midpoint(left_of(column + 1)), band.centre().y);
            let ink = if index == 0 || column == 0 { Ink::Note } else { Ink::Text };
            shapes.push(Shape::fixed(text::line((*word).to_owned(), Face::Mono, size, middle, 0.5), ink));
        }
    }
    let (between, below) = (left_of(1 + subject.pins_towards(Direction::In).count()), whole.top + pitch);
    let upright = [Spot::new(between, whole.top), Spot::new(between, whole.bottom)];
    for [from, to] in [upright, [Spot::new(whole.left, below), Spot::new(whole.right, below)]] {
        shapes.push(Shape::fixed(Form::Line { from, to, width: 0.06 * size }, Ink::Note));
    }
}
