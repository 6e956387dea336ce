//! A still picture: shapes with the values of one cycle filled in, as far as they have travelled.

use super::live::Live;
use super::moment::{Look, Moment, Motion, PULSE_SWELL, Pulse, blend};
use super::shape::{Area, Form, Shape, Spot};
use super::theme::{Ink, Rgb, size};

/// The clear space round a picture, in design units.
const MARGIN: f32 = 12.0;
/// A pulse's tail is drawn in this many shades.
const PULSE_SHADES: u32 = 16;
/// How much wider a wire is while it is lit.
const BOLD: f32 = 1.0;

pub struct Picture {
    pub(super) page: Area,
    pub(super) paper: Rgb,
    pub(super) marks: Vec<Mark>,
}

#[derive(Debug)]
pub struct Mark {
    pub form: Form,
    pub colour: Rgb,
    /// How far into its pattern a dashed line starts.
    pub dash_phase: Option<f32>,
}

impl Picture {
    /// `time` is in logic levels since the clock edge.
    pub fn new(shapes: &[Shape], moment: &Moment, time: f32) -> Self {
        // Hidden shapes count too, so that every time has the same page.
        let drawn = shapes.iter().map(|shape| shape.form.bounds()).reduce(Area::union).unwrap_or_default();
        Self::on_page(drawn, Self::marks_of(shapes, moment, time), moment.theme.colour(Ink::Paper))
    }

    pub(super) fn of_marks(marks: Vec<Mark>, paper: Rgb) -> Self {
        Self::on_page(
            marks.iter().map(|mark| mark.form.bounds()).reduce(Area::union).unwrap_or_default(),
            marks,
            paper,
        )
    }

    fn on_page(drawn: Area, marks: Vec<Mark>, paper: Rgb) -> Self {
        let page = drawn.grown(MARGIN, MARGIN);
        let page = Area {
            left: page.left.floor(),
            top: page.top.floor(),
            right: page.right.ceil(),
            bottom: page.bottom.ceil(),
        };
        Self { page, paper, marks }
    }

    pub const fn page(&self) -> Area {
        self.page
    }

    pub fn marks(&self) -> &[Mark] {
        &self.marks
    }

    pub fn marks_of<'a>(
        shapes: impl IntoIterator<Item = &'a Shape>,
        moment: &Moment,
        time: f32,
    ) -> Vec<Mark> {
        let mut picture = Self { page: Area::default(), paper: Rgb::default(), marks: Vec::new() };
        for shape in shapes {
            if let Some(look) = moment.look(shape.probe()) {
                picture.add(shape, &look, moment, time);
            }
        }
        picture.marks
    }

    fn add(&mut self, shape: &Shape, look: &Look, moment: &Moment, time: f32) {
        let (mut form, distance) = (shape.form.clone(), shape.live.distance_from_source());
        match (shape.live, &mut form) {
            (Live::Readout(readout), Form::Text { start, size, face, text, .. }) => {
                let padded = readout.text(moment.simulator);
                let indent = &padded[..padded.len() - padded.trim_start().len()];
                *start = *start + Spot::new(face.width(indent) * *size, 0.0);
                padded.trim().clone_into(text);
            }
            (_, Form::Line { width, .. }) if look.is_bold => *width += BOLD,
            _ => {}
        }
        let progress = time - look.start;
        match look.motion {
            Motion::Travels { .. } if progress <= 0.0 => self.solid(form, look.before),
            Motion::Travels { length, has_pulse } if progress < 1.0 => {
                let heat = has_pulse.then(|| moment.theme.colour(Ink::Active));
                self.travelling(form, distance, look, &Pulse::new(length, progress), heat);
            }
            _ if progress < 0.0 => self.solid(form, look.before),
            _ => self.arrived(form, distance, look, look.colour_at(time).unwrap_or(look.colour)),
        }
    }

    fn solid(&mut self, form: Form, colour: Option<Rgb>) {
        self.marks.extend(colour.map(|colour| Mark { form, colour, dash_phase: None }));
    }

    fn arrived(&mut self, form: Form, distance: f32, look: &Look, colour: Rgb) {
        let dash_phase = look.is_dashed.then(|| distance.rem_euclid(size::DASH_PERIOD));
        self.marks.push(Mark { form, colour, dash_phase });
    }

    /// A piece of wire that starts `distance` from the source, with a pulse of the colour `hot` if any.
    fn travelling(&mut self, form: Form, distance: f32, look: &Look, pulse: &Pulse, hot: Option<Rgb>) {
        let shade = |heat: f32| blend(look.colour, hot.unwrap_or(look.colour), (2.0 * heat).min(1.0));
        let reached = pulse.head - distance;
        let (from, to, width) = match form {
            _ if reached < 0.0 => return self.solid(form, look.before),
            Form::Line { from, to, width } if from != to => (from, to, width),
            _ => return self.solid(form, Some(shade(pulse.heat(distance)))),
        };
        let length = from.distance(to);
        let piece = |start: f32, end: f32, width| {
            let [from, to] = [start, end].map(|along| from.towards(to, (along / length).clamp(0.0, 1.0)));
            Form::Line { from, to, width }
        };
        if reached < length {
            self.solid(piece(reached, length, width), look.before);
        }
        self.arrived(piece(0.0, reached, width), distance, look, look.colour);
        let step = pulse.tail / PULSE_SHADES as f32;
        for start in (1..=PULSE_SHADES).rev().map(|shades| reached - step * shades as f32) {
            if hot.is_some() && start < length && start + step > 0.0 {
                let heat = pulse.heat(distance + (start + step).min(length));
                self.solid(piece(start, start + step, width + PULSE_SWELL * heat * heat), Some(shade(heat)));
            }
        }
    }
}
