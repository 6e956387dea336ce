//! A still picture: shapes with the values of one cycle filled in.

use super::live::Live;
use super::shape::{Area, Form, Shape, Spot};
use super::theme::{Ink, Rgb, Theme, size};
use crate::sim::Simulator;

/// The clear space round a picture, in design units.
const MARGIN: f32 = 12.0;

pub struct Picture {
    pub(super) page: Area,
    pub(super) paper: Rgb,
    pub(super) marks: Vec<Mark>,
}

#[derive(Debug)]
pub(super) struct Mark {
    pub form: Form,
    pub colour: Rgb,
    /// How far into its pattern a dashed line starts.
    pub dash_phase: Option<f32>,
}

impl Picture {
    pub fn new(shapes: Vec<Shape>, simulator: &Simulator, theme: &Theme) -> Self {
        // Hidden shapes count too, so that every cycle has the same page.
        let drawn = shapes.iter().map(|shape| shape.form.bounds()).reduce(Area::union).unwrap_or_default();
        let page = drawn.grown(MARGIN, MARGIN);
        let page = Area {
            left: page.left.floor(),
            top: page.top.floor(),
            right: page.right.ceil(),
            bottom: page.bottom.ceil(),
        };
        let marks = shapes.into_iter().filter_map(|shape| Mark::new(shape, simulator, theme)).collect();
        Self { page, paper: theme.colour(Ink::Paper), marks }
    }
}

impl Mark {
    fn new(shape: Shape, simulator: &Simulator, theme: &Theme) -> Option<Self> {
        let Shape { mut form, ink, live } = shape;
        let look = live.look(ink, simulator, theme)?;
        if let (Live::Readout(readout), Form::Text { start, size, face, text, .. }) = (live, &mut form) {
            let padded = readout.text(simulator);
            let indent = &padded[..padded.len() - padded.trim_start().len()];
            *start = *start + Spot::new(face.width(indent) * *size, 0.0);
            padded.trim().clone_into(text);
        }
        let dash_phase = look.is_dashed.then(|| live.distance_from_source().rem_euclid(size::DASH_PERIOD));
        Some(Self { form, colour: look.colour, dash_phase })
    }
}
