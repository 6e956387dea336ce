//! The built-in typefaces: how wide a text is, and the outlines of its letters.

use std::sync::LazyLock;

use skrifa::charmap::Charmap;
use skrifa::instance::{LocationRef, Size};
use skrifa::metrics::GlyphMetrics;
use skrifa::outline::{DrawSettings, OutlinePen};
use skrifa::{FontRef, GlyphId, MetadataProvider, OutlineGlyphCollection};

use super::shape::Spot;

/// The height of a capital letter, as a part of the text size.
pub const CAP_HEIGHT: f32 = 0.73;
/// The width of every letter of [`Face::Mono`], as a part of the text size.
pub const MONO_ADVANCE: f32 = 0.6;
/// Curves become this many straight pieces, which is smooth for a letter as tall as a screen.
const CURVE_STEPS: u8 = 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Face {
    Sans,
    Bold,
    Mono,
}

struct Tables {
    units_per_em: f32,
    charmap: Charmap<'static>,
    metrics: GlyphMetrics<'static>,
    outlines: OutlineGlyphCollection<'static>,
}

static TABLES: LazyLock<[Tables; 3]> = LazyLock::new(|| {
    [Face::Sans, Face::Bold, Face::Mono].map(|face| {
        let font = FontRef::new(face.file()).expect("the built-in fonts are valid");
        Tables {
            units_per_em: f32::from(font.metrics(Size::unscaled(), LocationRef::default()).units_per_em),
            charmap: font.charmap(),
            metrics: font.glyph_metrics(Size::unscaled(), LocationRef::default()),
            outlines: font.outline_glyphs(),
        }
    })
});

impl Face {
    pub const fn file(self) -> &'static [u8] {
        match self {
            Self::Sans => include_bytes!("../../assets/fonts/Inter-Medium.otf"),
            Self::Bold => include_bytes!("../../assets/fonts/Inter-Bold.otf"),
            Self::Mono => include_bytes!("../../assets/fonts/JetBrainsMono-Medium.ttf"),
        }
    }

    #[cfg(feature = "gui")]
    pub fn any_has(letter: char) -> bool {
        TABLES.iter().any(|tables| tables.charmap.map(letter).is_some())
    }

    /// The face that has the letter, and its glyph there. A letter that none has is an empty box.
    fn glyph(self, letter: char) -> (&'static Tables, GlyphId) {
        let own = &TABLES[self as usize];
        let find = |tables: &'static Tables| Some((tables, tables.charmap.map(letter)?));
        find(own).or_else(|| TABLES.iter().find_map(find)).unwrap_or((own, GlyphId::NOTDEF))
    }

    /// How far the letter moves the pen, at text size 1.
    pub fn advance(self, letter: char) -> f32 {
        if self == Self::Mono {
            return MONO_ADVANCE;
        }
        let (tables, glyph) = self.glyph(letter);
        tables.metrics.advance_width(glyph).unwrap_or(0.0) / tables.units_per_em
    }

    /// The width of one line, at text size 1.
    pub fn width(self, text: &str) -> f32 {
        text.chars().map(|letter| self.advance(letter)).sum()
    }

    /// Each letter with its distance from the start of the line, at text size 1.
    pub fn letters(self, text: &str) -> impl Iterator<Item = (char, f32)> {
        text.chars().scan(0.0, move |pen, letter| {
            let start = *pen;
            *pen += self.advance(letter);
            Some((letter, start))
        })
    }

    /// The letter as closed polygons, at text size 1, with the pen at the origin and y pointing down.
    pub fn contours(self, letter: char) -> Vec<Vec<Spot>> {
        let (tables, glyph) = self.glyph(letter);
        let mut pen = Flattener { scale: 1.0 / tables.units_per_em, contours: Vec::new() };
        let settings = DrawSettings::unhinted(Size::unscaled(), LocationRef::default());
        match tables.outlines.get(glyph).map(|outline| outline.draw(settings, &mut pen)) {
            Some(Ok(_)) => pen.contours,
            _ => Vec::new(),
        }
    }
}

struct Flattener {
    scale: f32,
    contours: Vec<Vec<Spot>>,
}

impl Flattener {
    fn spot(&self, x: f32, y: f32) -> Spot {
        Spot::new(x * self.scale, -y * self.scale)
    }

    fn curve(&mut self, controls: [Spot; 3]) {
        let Some(contour) = self.contours.last_mut() else { return };
        let Some(&start) = contour.last() else { return };
        let [first, second, end] = controls;
        contour.extend((1..=CURVE_STEPS).map(|step| {
            let t = f32::from(step) / f32::from(CURVE_STEPS);
            let middle = first.towards(second, t);
            start.towards(first, t).towards(middle, t).towards(middle.towards(second.towards(end, t), t), t)
        }));
    }
}

impl OutlinePen for Flattener {
    fn move_to(&mut self, x: f32, y: f32) {
        self.contours.push(vec![self.spot(x, y)]);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        let spot = self.spot(x, y);
        if let Some(contour) = self.contours.last_mut() {
            contour.push(spot);
        }
    }

    fn quad_to(&mut self, control_x: f32, control_y: f32, x: f32, y: f32) {
        let Some(&start) = self.contours.last().and_then(|contour| contour.last()) else { return };
        let (control, end) = (self.spot(control_x, control_y), self.spot(x, y));
        self.curve([start.towards(control, 2.0 / 3.0), end.towards(control, 2.0 / 3.0), end]);
    }

    fn curve_to(&mut self, first_x: f32, first_y: f32, second_x: f32, second_y: f32, x: f32, y: f32) {
        self.curve([self.spot(first_x, first_y), self.spot(second_x, second_y), self.spot(x, y)]);
    }

    fn close(&mut self) {}
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_capital_stands_on_the_baseline_and_is_as_tall_as_stated() {
        for face in [Face::Sans, Face::Bold, Face::Mono] {
            let heights: Vec<f32> = face.contours('H').concat().iter().map(|spot| -spot.y).collect();
            assert_eq!(heights.iter().copied().fold(f32::MAX, f32::min), 0.0);
            assert!((heights.iter().copied().fold(0.0, f32::max) - CAP_HEIGHT).abs() < 0.01);
        }
    }

    #[test]
    fn other_alphabets_have_letters_and_unknown_ones_show_a_box() {
        let missing = Face::Sans.contours('\u{10FFFF}');
        assert!(!missing.is_empty());
        for letter in "öłΣЖ→≠".chars() {
            assert_ne!(Face::Sans.contours(letter), missing, "{letter}");
        }
    }
}
