//! Switches, lamps, and the bubbles on a gate's inputs.

use super::font::{Face, MONO_ADVANCE};
use super::live::{Condition, Live, Readout, Tap};
use super::outlines::{self, INPUT_BUBBLE};
use super::pins::Subject;
use super::shape::{Area, Form, Shape, Spot};
use super::text::{self, Block};
use super::theme::{Ink, size};
use crate::design::Direction;
use crate::parts::{Drawing, Symbol};

const NAME_SIZE: f32 = 9.5;
/// The length of a switch, and the room for a lamp.
const INDICATOR: f32 = 14.0;

/// What is inside a switch's or a lamp's outline. The value is nearest to the wire.
pub fn terminal(drawing: &Drawing, subject: &Subject, inside: Area, shapes: &mut Vec<Shape>) {
    let is_input = drawing.symbol == Symbol::Input;
    let tap = subject.output(0).or(subject.input(0)).unwrap_or(Tap { signal: None, width: 1 });
    let (room, readout) = (inside.grown(-1.5, -1.5), Readout::Hex(tap));
    let digits = readout.columns() as f32 * MONO_ADVANCE;
    let wanted = if tap.width == 1 { INDICATOR } else { digits * NAME_SIZE };
    let share = (wanted / room.width().max(1.0)).min(if drawing.text.is_empty() { 1.0 } else { 0.85 });
    let [value, name] = match is_input {
        true => [[1.0 - share, 1.0], [0.0, 1.0 - share]],
        false => [[0.0, share], [share, 1.0]],
    }
    .map(|across| room.part(across, [0.0, 1.0]));
    let name = Block::fit(&drawing.text, Face::Bold, name.grown(-0.5, 0.0), NAME_SIZE).centred(name.centre());
    shapes.extend(name.map(|form| Shape::fixed(form, Ink::Text)));

    let centre = value.centre();
    if tap.width > 1 {
        let size = (value.width() / digits).min(value.height());
        let form = text::line("0".repeat(readout.columns()), Face::Mono, size, centre, 0.5);
        return shapes.push(Shape::new(form, Ink::Text, Live::Readout(readout)));
    }
    let at = |bit| Live::While(Condition::Equals(tap, bit));
    let scale = value.width().min(value.height()) / INDICATOR;
    let line = |[from, to]: [f32; 2], width: f32| {
        let [from, to] = [from, to].map(|along| centre + Spot::new(along * scale, 0.0));
        Form::Line { from, to, width: width * scale }
    };
    if is_input {
        for (bit, ink, knob) in [(0, Ink::Note, -3.0), (1, Ink::Active, 3.0)] {
            shapes.push(Shape::new(line([-3.0, 3.0], 8.5), ink, at(bit)));
            shapes.push(Shape::new(line([knob, knob], 6.0), Ink::Paper, at(bit)));
        }
    } else {
        shapes.push(Shape::fixed(line([0.0, 0.0], 12.0), Ink::Outline));
        shapes.push(Shape::fixed(line([0.0, 0.0], 10.0), Ink::Paper));
        shapes.push(Shape::new(line([0.0, 0.0], 10.0), Ink::Active, at(1)));
    }
}

/// Each lies against the outline, behind its port.
pub fn input_bubbles(subject: &Subject, outline: &[Spot], shapes: &mut Vec<Shape>) {
    for pin in subject.pins_towards(Direction::In).filter(|pin| pin.is_inverted && pin.at.is_some()) {
        let outwards = Spot::from(pin.side.outward());
        let edge = outlines::first_hit(outline, pin.spot(), outwards * -1.0).unwrap_or(pin.spot());
        let radius = INPUT_BUBBLE / 2.0;
        let points = outlines::ellipse(Area::around([edge + outwards * radius]).grown(radius, radius));
        shapes.push(Shape::fixed(Form::Fill { points: points.clone() }, Ink::Paper));
        shapes.push(Shape::fixed(Form::Outline { points, width: size::OUTLINE }, Ink::Outline));
    }
}
