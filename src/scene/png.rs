//! Paints a picture as PNG, with no display or graphics driver.

use rustc_hash::FxHashMap;
use tiny_skia::{
    Color, FillRule, LineCap, LineJoin, Paint, Path, PathBuilder, Pixmap, Stroke, StrokeDash, Transform,
};

use super::font::Face;
use super::picture::{Mark, Picture};
use super::shape::{Form, Spot, arrow_corners};
use super::theme::size;

/// A picture is made smaller than was asked for if it would have more pixels than this.
const MOST_PIXELS: f32 = 64e6;
const LONGEST_SIDE: f32 = 16_000.0;

impl Picture {
    /// The largest scale up to `wanted` that gives an image of a size that viewers can open.
    pub fn png_scale(&self, wanted: f32) -> f32 {
        let (width, height) = (self.page.width(), self.page.height());
        wanted.min((MOST_PIXELS / (width * height)).sqrt()).min(LONGEST_SIDE / width.max(height))
    }

    /// The file's bytes, at about `scale` pixels to a design unit.
    pub fn to_png(&self, scale: f32) -> Result<Vec<u8>, String> {
        self.paint(self.png_scale(scale))?.encode_png().map_err(|error| error.to_string())
    }

    pub(super) fn paint(&self, scale: f32) -> Result<Pixmap, String> {
        let [width, height] =
            [self.page.width(), self.page.height()].map(|side| (side * scale).ceil().max(1.0) as u32);
        let mut pixmap = Pixmap::new(width, height).ok_or("the picture is too large")?;
        let [red, green, blue] = self.paper;
        pixmap.fill(Color::from_rgba8(red, green, blue, u8::MAX));
        let pixel_from_design =
            Transform::from_scale(scale, scale).pre_translate(-self.page.left, -self.page.top);
        let mut painter = Painter { pixmap, pixel_from_design, letters: FxHashMap::default() };
        self.marks.iter().for_each(|mark| painter.mark(mark));
        Ok(painter.pixmap)
    }
}

struct Painter {
    pixmap: Pixmap,
    pixel_from_design: Transform,
    letters: FxHashMap<(Face, char), Option<Path>>,
}

impl Painter {
    fn mark(&mut self, mark: &Mark) {
        let mut paint = Paint::default();
        let [red, green, blue] = mark.colour;
        paint.set_color_rgba8(red, green, blue, u8::MAX);
        let pen = |width| Stroke {
            width,
            line_cap: LineCap::Round,
            line_join: LineJoin::Round,
            ..Stroke::default()
        };
        match &mark.form {
            Form::Line { from, to, width } if from == to => {
                self.fill(PathBuilder::from_circle(from.x, from.y, width / 2.0), &paint);
            }
            Form::Line { from, to, width } => {
                let dashes = vec![size::DASH, size::DASH_PERIOD - size::DASH];
                let stroke = match mark.dash_phase.and_then(|phase| StrokeDash::new(dashes, phase)) {
                    Some(dash) => Stroke { dash: Some(dash), line_cap: LineCap::Butt, ..pen(*width) },
                    None => pen(*width),
                };
                self.stroke(path([&[*from, *to][..]], false), &paint, &stroke);
            }
            Form::Outline { points, width } => self.stroke(path([&points[..]], true), &paint, &pen(*width)),
            Form::Fill { points } => self.fill(path([&points[..]], true), &paint),
            Form::Arrow { base, tip, width } => {
                self.fill(path([&arrow_corners(*base, *tip, *width)[..]], true), &paint)
            }
            Form::Text { start, size, face, upright, text } => {
                let line = self.pixel_from_design.pre_translate(start.x, start.y).pre_scale(*size, *size);
                self.text(text, *face, if *upright { line.pre_rotate(-90.0) } else { line }, &paint);
            }
        }
    }

    fn text(&mut self, text: &str, face: Face, pixel_from_line: Transform, paint: &Paint) {
        for (letter, offset) in face.letters(text) {
            let outline = || path(face.contours(letter).iter().map(Vec::as_slice), true);
            if let Some(outline) = self.letters.entry((face, letter)).or_insert_with(outline) {
                let transform = pixel_from_line.pre_translate(offset, 0.0);
                self.pixmap.fill_path(outline, paint, FillRule::Winding, transform, None);
            }
        }
    }

    fn fill(&mut self, path: Option<Path>, paint: &Paint) {
        if let Some(path) = path {
            self.pixmap.fill_path(&path, paint, FillRule::Winding, self.pixel_from_design, None);
        }
    }

    fn stroke(&mut self, path: Option<Path>, paint: &Paint, stroke: &Stroke) {
        if let Some(path) = path {
            self.pixmap.stroke_path(&path, paint, stroke, self.pixel_from_design, None);
        }
    }
}

fn path<'a>(contours: impl IntoIterator<Item = &'a [Spot]>, closed: bool) -> Option<Path> {
    let mut builder = PathBuilder::new();
    for (first, rest) in contours.into_iter().filter_map(<[Spot]>::split_first) {
        builder.move_to(first.x, first.y);
        rest.iter().for_each(|spot| builder.line_to(spot.x, spot.y));
        if closed {
            builder.close();
        }
    }
    builder.finish()
}
