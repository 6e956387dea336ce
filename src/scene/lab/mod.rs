//! Pictures of the router lab: a grid at one step of a search, and a channel with its graphs.

mod channel;
mod grid;

pub use self::channel::channel_picture;
pub use self::grid::{CELL, GridScene};
use super::font::{CAP_HEIGHT, Face};
use super::moment::blend;
use super::picture::Mark;
use super::shape::{Area, Form, Spot};
use super::theme::{Rgb, Theme};

/// Each is dark enough for white text. The pins are numbered too, so colour is never the only clue.
const NET_COLOURS: [Rgb; 12] = [
    [0x00, 0x6B, 0xC2],
    [0xD5, 0x4E, 0x00],
    [0x00, 0x85, 0x5F],
    [0xA8, 0x3A, 0x9B],
    [0x94, 0x70, 0x00],
    [0x00, 0x80, 0x9E],
    [0xC6, 0x1A, 0x4A],
    [0x5B, 0x4B, 0xD6],
    [0x55, 0x80, 0x00],
    [0x8A, 0x4B, 0x2A],
    [0x1F, 0x3A, 0x8A],
    [0xD0, 0x3F, 0x85],
];

pub fn net_colour(theme: &Theme, net: usize) -> Rgb {
    let turn = net / NET_COLOURS.len();
    // Later nets get mixtures.
    let [own, other] = [net, net + 1 + turn].map(|index| NET_COLOURS[index % NET_COLOURS.len()]);
    let colour = blend(own, other, (turn as f32 * 0.382).fract() * 0.6);
    if theme.is_dark() { blend(colour, [0xFF; 3], 0.38) } else { colour }
}

#[derive(Default)]
struct Sketch(Vec<Mark>);

impl Sketch {
    fn add(&mut self, form: Form, colour: Rgb) {
        self.0.push(Mark { form, colour, dash_phase: None });
    }

    fn line(&mut self, from: Spot, to: Spot, width: f32, colour: Rgb) {
        self.add(Form::Line { from, to, width }, colour);
    }

    fn disc(&mut self, centre: Spot, width: f32, colour: Rgb) {
        self.line(centre, centre, width, colour);
    }

    fn fill(&mut self, area: Area, colour: Rgb) {
        self.add(Form::Fill { points: area.corners() }, colour);
    }

    fn outline(&mut self, area: Area, width: f32, colour: Rgb) {
        self.add(Form::Outline { points: area.corners(), width }, colour);
    }

    /// From the left end of its middle line.
    fn text(&mut self, left: Spot, text: String, size: f32, face: Face, colour: Rgb) {
        let start = left + Spot::new(0.0, CAP_HEIGHT * size / 2.0);
        self.add(Form::Text { start, size, face, upright: false, text }, colour);
    }

    /// Centred, and made smaller if it is wider than `room`.
    fn label(&mut self, centre: Spot, text: String, [size, room]: [f32; 2], face: Face, colour: Rgb) {
        let width = face.width(&text);
        let size = size.min(room / width);
        self.text(centre - Spot::new(width * size / 2.0, 0.0), text, size, face, colour);
    }
}

fn square(centre: Spot, side: f32) -> Area {
    Area::around([centre]).grown(side / 2.0, side / 2.0)
}
