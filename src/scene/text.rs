//! Fits text into a box.

use super::font::{CAP_HEIGHT, Face};
use super::shape::{Area, Form, Spot, turned};

const LINE_PITCH: f32 = 1.2;
/// Text is turned upright only when that makes it this much larger.
const GAIN_FROM_TURNING: f32 = 1.8;
const GAIN_FROM_BREAKING: f32 = 1.15;
/// So few letters on their side would be taken for others.
const MOST_LETTERS_NEVER_TURNED: usize = 2;

/// Lines of text, as large as their box allows.
pub struct Block {
    lines: Vec<String>,
    face: Face,
    upright: bool,
    pub size: f32,
}

impl Block {
    /// Breaks the text at its line ends, and at spaces or turns it upright where that makes it larger.
    pub fn fit(text: &str, face: Face, room: Area, largest: f32) -> Self {
        let layout = |lines: Vec<String>, upright: bool| {
            let (along, across) =
                if upright { (room.height(), room.width()) } else { (room.width(), room.height()) };
            let widest = lines.iter().map(|line| face.width(line)).fold(f32::EPSILON, f32::max);
            let size = largest.min(along / widest).min(across / Self::depth(lines.len()));
            Self { lines, face, upright, size }
        };
        let lines: Vec<String> = text.lines().map(|line| line.replace(char::is_control, " ")).collect();
        let mut best = layout(lines.clone(), false);
        if let [line] = &lines[..] {
            let wrapped = layout(halves(line), false);
            if wrapped.size > best.size * GAIN_FROM_BREAKING {
                best = wrapped;
            }
        }
        if text.trim().chars().count() <= MOST_LETTERS_NEVER_TURNED {
            return best;
        }
        let upright = layout(lines, true);
        if upright.size > best.size * GAIN_FROM_TURNING { upright } else { best }
    }

    /// A net's name has no spaces, so it may break before a sign, as in `546GAT(123)`.
    pub fn fit_name(name: &str, face: Face, room: Area, largest: f32) -> Self {
        let whole = Self::fit(name, face, room, largest);
        let signs = name.match_indices(|letter: char| letter.is_ascii_punctuation()).map(|(at, _)| at);
        let middle = signs.min_by_key(|at| at.abs_diff(name.len() / 2));
        let broken =
            middle.map(|at| Self::fit(&format!("{}\n{}", &name[..at], &name[at..]), face, room, largest));
        broken.filter(|broken| broken.size > whole.size * GAIN_FROM_BREAKING).unwrap_or(whole)
    }

    /// The room that so many lines need at text size 1.
    fn depth(lines: usize) -> f32 {
        1.0 + LINE_PITCH * lines.saturating_sub(1) as f32
    }

    pub fn height(&self) -> f32 {
        Self::depth(self.lines.len()) * self.size
    }

    pub const fn is_upright(&self) -> bool {
        self.upright
    }

    /// One form for each line, centred on the spot.
    pub fn centred(self, centre: Spot) -> impl Iterator<Item = Form> {
        let Self { lines, face, upright, size } = self;
        let first_baseline = (CAP_HEIGHT + 1.0 - Self::depth(lines.len())) / 2.0;
        lines.into_iter().enumerate().filter(move |(_, text)| size > 0.0 && !text.is_empty()).map(
            move |(row, text)| {
                let offset = Spot::new(-face.width(&text) / 2.0, first_baseline + LINE_PITCH * row as f32);
                Form::Text { start: centre + turned(offset * size, upright), size, face, upright, text }
            },
        )
    }
}

/// The line broken at the space that is nearest to its middle.
fn halves(line: &str) -> Vec<String> {
    match line.match_indices(' ').map(|(at, _)| at).min_by_key(|at| at.abs_diff(line.len() / 2)) {
        Some(at) => vec![line[..at].to_owned(), line[at + 1..].to_owned()],
        None => vec![line.to_owned()],
    }
}

/// One level line. `anchor` is halfway up its capitals, and `align` of the way along it.
pub fn line(text: String, face: Face, size: f32, anchor: Spot, align: f32) -> Form {
    let start = anchor + Spot::new(-face.width(&text) * align, CAP_HEIGHT / 2.0) * size;
    Form::Text { start, size, face, upright: false, text }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Rect;

    #[test]
    fn text_stays_inside_boxes_of_every_proportion() {
        for text in ["A", "Sign extend", "Two\nlines of it", "InstructionMemory", "gjpqy"] {
            for (width, height) in [(10, 10), (200, 12), (12, 200), (60, 40), (3, 1)] {
                let room = Area::from(Rect::new(5, 7, width, height));
                let forms: Vec<Form> =
                    Block::fit(text, Face::Sans, room, 14.0).centred(room.centre()).collect();
                assert!(!forms.is_empty());
                let slack = room.grown(1.0, 1.0);
                assert!(forms.iter().all(|form| form.bounds().union(slack) == slack), "{text} in {room:?}");
            }
        }
    }

    #[test]
    fn text_turns_upright_in_a_tall_bar_and_wraps_in_a_square() {
        let fit = |width, height| {
            Block::fit("Sign extend", Face::Sans, Rect::new(0, 0, width, height).into(), 14.0)
        };
        assert!(fit(14, 200).upright);
        for (name, width, height) in [("f", 20, 5), ("m", 4, 20), ("u0", 4, 20)] {
            assert!(
                !Block::fit(name, Face::Bold, Rect::new(0, 0, width, height).into(), 14.0).upright,
                "{name}"
            );
        }
        let name = |name| Block::fit_name(name, Face::Bold, Rect::new(0, 0, 28, 20).into(), 10.0).lines;
        assert_eq!([name("546GAT(123)"), name("a[0]")], [vec!["546GAT", "(123)"], vec!["a[0]"]]);
        assert_eq!(fit(45, 45).lines, ["Sign", "extend"]);
        assert_eq!(fit(200, 45).lines, ["Sign extend"]);
    }
}
