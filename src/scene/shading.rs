//! Shades parts by how like another design's they are, and sets two such pictures side by side.

use super::font::Face;
use super::picture::{Mark, Picture};
use super::shape::{Area, Form, Shape, Spot};
use super::text;
use super::theme::{Ink, Theme, size};
use crate::equivalence::Likeness;

/// A part with no equivalent has a heavier outline too, which survives a photocopier.
const HEAVY_OUTLINE: f32 = 2.0 * size::OUTLINE;
/// Of the captions over small pictures. They grow with the pictures, to stay readable when all is in view.
const CAPTION_SIZE: f32 = 13.0;

impl Likeness {
    /// In the order of a legend.
    pub const ALL: [Self; 4] = [Self::Structural, Self::Functional, Self::Given, Self::None];

    pub const fn ink(self) -> Ink {
        match self {
            Self::None => Ink::UnlikeFill,
            Self::Given => Ink::GivenFill,
            Self::Functional => Ink::AlikeFill,
            Self::Structural => Ink::PlainFill,
        }
    }

    pub const fn caption(self) -> &'static str {
        match self {
            Self::None => "No equivalent found",
            Self::Given => "Given as equivalent, unproved",
            Self::Functional => "Functionally equivalent",
            Self::Structural => "Structurally equivalent",
        }
    }

    pub const fn outline(self) -> f32 {
        if matches!(self, Self::None) { HEAVY_OUTLINE } else { size::OUTLINE }
    }
}

/// Fills each part's body. `likeness` goes by the index of the component, and parts beyond it stay as they are.
pub fn shade(shapes: Vec<Shape>, likeness: &[Likeness]) -> Vec<Shape> {
    let mut shaded = Vec::with_capacity(shapes.len());
    for part in shapes.chunk_by(|one, next| one.owner == next.owner) {
        let start = shaded.len();
        shaded.extend_from_slice(part);
        let Some(&likeness) = part[0].owner.and_then(|owner| likeness.get(owner.index())) else { continue };
        let part = &mut shaded[start..];
        if !matches!(part[0].form, Form::Fill { .. }) {
            // A constant is bare text.
            let area = part.iter().map(|shape| shape.form.bounds()).reduce(Area::union).unwrap_or_default();
            let backing = Shape::fixed(Form::Fill { points: area.grown(2.0, 1.0).corners() }, likeness.ink());
            let owner = part[0].owner;
            shaded.insert(start, Shape { owner, ..backing });
            continue;
        }
        part[0].ink = likeness.ink();
        if let Some(Shape { form: Form::Outline { width, .. }, .. }) = part.get_mut(1) {
            *width = likeness.outline();
        }
    }
    shaded
}

impl Form {
    fn shift(&mut self, offset: Spot) {
        let spots = match self {
            Self::Line { from, to, .. } | Self::Arrow { base: from, tip: to, .. } => vec![from, to],
            Self::Outline { points, .. } | Self::Fill { points } => points.iter_mut().collect(),
            Self::Text { start, .. } => vec![start],
        };
        spots.into_iter().for_each(|spot| *spot = *spot + offset);
    }
}

impl Picture {
    /// Each under its name, with the verdict and a legend of these shades on top. Equal places stay level.
    pub fn side_by_side(
        halves: [(&str, Self); 2],
        verdict: &str,
        shades: &[Likeness],
        theme: &Theme,
    ) -> Self {
        let frame = halves[0].1.page.union(halves[1].1.page);
        let size = CAPTION_SIZE.max(frame.width().max(frame.height() / 2.0) / 55.0);
        let names = halves.iter().map(|half| (Face::Bold.width(half.0) + 2.0) * size);
        let (column, mut marks) = (names.fold(frame.width(), f32::max) + size, Vec::new());
        let mut add = |form, ink| marks.push(Mark { form, colour: theme.colour(ink), dash_phase: None });
        let write = |words: &str, face, x: f32, y: f32| {
            text::line(words.to_owned(), face, size, Spot::new(x, y), 0.0)
        };

        add(write(verdict, Face::Bold, size, 1.4 * size), Ink::Text);
        let mut left = size;
        for shade in shades {
            let points =
                Area { left, top: 2.7 * size, right: left + 1.6 * size, bottom: 3.7 * size }.corners();
            add(Form::Fill { points: points.clone() }, shade.ink());
            add(Form::Outline { points, width: shade.outline() * size / CAPTION_SIZE }, Ink::Outline);
            add(write(shade.caption(), Face::Sans, left + 2.1 * size, 3.2 * size), Ink::Text);
            left += (Face::Sans.width(shade.caption()) + 3.6) * size;
        }
        let right = (2.0 * column).max(left).max((Face::Bold.width(verdict) + 2.0) * size).ceil();
        let (rule, top) = (4.7 * size, (6.8 * size).ceil());
        let page = Area { left: 0.0, top: 0.0, right, bottom: top + frame.height() };
        let line = |from, to| Form::Line { from, to, width: size / CAPTION_SIZE };
        add(line(Spot::new(0.0, rule), Spot::new(right, rule)), Ink::Unrouted);
        add(line(Spot::new(right / 2.0, rule), page.at(0.5, 1.0)), Ink::Unrouted);
        let lefts = [0.0, (right / 2.0).round()];
        for (left, (name, _)) in lefts.into_iter().zip(&halves) {
            add(write(name, Face::Bold, left + size, 6.0 * size), Ink::Note);
        }
        for (left, (_, mut half)) in lefts.into_iter().zip(halves) {
            let offset = Spot::new((left + size / 2.0).round() - frame.left, top - frame.top);
            half.marks.iter_mut().for_each(|mark| mark.form.shift(offset));
            marks.append(&mut half.marks);
        }
        Self { page, paper: theme.colour(Ink::Paper), marks }
    }
}
