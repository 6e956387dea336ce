//! The program's icon: an ALU with its wires.

use super::picture::{Mark, Picture};
use super::shape::{Area, Form, Spot};

pub const ICON_SIDE: u32 = 64;

pub fn icon() -> Picture {
    let (paper, ink, lit) = ([0x00, 0x5B, 0xA8], [0xFF; 3], [0xFF, 0xB0, 0x3C]);
    let spot = |(x, y): (u8, u8)| Spot::new(x.into(), y.into());
    let wire = |from, to| Form::Line { from: spot(from), to: spot(to), width: 5.0 };
    let body = [(20, 8), (45, 21), (45, 43), (20, 56), (20, 38), (27, 32), (20, 26)].map(spot).to_vec();
    let forms = [
        (wire((7, 18), (20, 18)), ink),
        (wire((7, 46), (20, 46)), ink),
        (wire((45, 32), (57, 32)), lit),
        (Form::Fill { points: body }, ink),
    ];
    let marks = forms.into_iter().map(|(form, colour)| Mark { form, colour, dash_phase: None }).collect();
    Picture { page: Area::around([Spot::default(), Spot::new(1.0, 1.0) * ICON_SIDE as f32]), paper, marks }
}

/// Red, green, blue and opacity, row by row.
#[cfg(feature = "gui")]
pub fn icon_pixels() -> Option<Vec<u8>> {
    icon().paint(1.0).ok().map(tiny_skia::Pixmap::take)
}
