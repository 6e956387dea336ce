//! A component's ports as the picture needs them, and their labels.

use super::font::Face;
use super::live::{RegisterFile, Tap};
use super::outlines::first_hit;
use super::shape::{Area, Form, Spot};
use super::text;
use super::theme::size;
use super::wires::Strand;
use crate::design::{ComponentId, Direction};
use crate::geometry::{Point, Rect, Side};
use crate::parts::{Drawing, Function, Role, Symbol, TruthTable};

/// The space between a label and the outline.
const LABEL_INSET: f32 = 3.5;

#[derive(Clone, Copy, Debug)]
pub struct Pin<'a> {
    pub name: &'a str,
    pub direction: Direction,

    pub tap: Tap,
    /// A port that is neither visible nor routed may have no place.
    pub at: Option<Point>,
    pub side: Side,
    pub is_visible: bool,
    pub(super) is_inverted: bool,

    /// The wire that is drawn to it.
    pub(super) strand: Option<Strand>,
}

impl Pin<'_> {
    pub(super) fn is_control(&self) -> bool {
        self.strand.is_some_and(|strand| strand.is_control)
    }

    pub(super) fn spot(&self) -> Spot {
        self.at.unwrap_or_default().into()
    }

    pub(super) fn is_labelled(&self, rect: Rect) -> bool {
        self.is_visible && self.at.is_some_and(|at| rect.contains(at))
    }
}

/// What a graphic is a picture of.
pub struct Subject<'a> {
    pub component: Option<ComponentId>,
    pub role: Role,
    pub function: Option<&'a Function>,
    pub table: Option<&'a TruthTable>,
    /// The inputs, then the outputs.
    pub pins: Vec<Pin<'a>>,
    /// What a cover's symbol calls its inputs.
    pub input_names: Vec<String>,
}

impl<'a> Subject<'a> {
    pub const CAPTION: Self = Self {
        component: None,
        role: Role::Logic,
        function: None,
        table: None,
        pins: Vec::new(),
        input_names: Vec::new(),
    };

    pub fn pins_towards(&self, direction: Direction) -> impl Iterator<Item = &Pin<'a>> {
        self.pins.iter().filter(move |pin| pin.direction == direction)
    }

    pub fn input(&self, index: usize) -> Option<Tap> {
        self.pins_towards(Direction::In).nth(index).map(|pin| pin.tap)
    }

    pub fn output(&self, index: usize) -> Option<Tap> {
        self.pins_towards(Direction::Out).nth(index).map(|pin| pin.tap)
    }

    /// Both families of register file have the same inputs in the same order.
    pub fn register_file(&self) -> Option<RegisterFile> {
        Some(RegisterFile {
            component: self.component.filter(|_| self.role == Role::RegisterFile)?,
            reads: [self.input(0)?, self.input(1)?],
            write: self.input(2)?,
            width: self.input(3)?.width,
        })
    }
}

/// `readData1` as `read data 1`, which can be broken into lines. A name such as `RegWrite` is a term, and stays.
fn words(name: &str) -> String {
    if name.starts_with(char::is_uppercase) {
        return name.to_owned();
    }
    let mut words = String::new();
    let letters: Vec<char> = name.chars().collect();
    for (index, &letter) in letters.iter().enumerate() {
        let follows_word = index > 0 && letters[index - 1].is_lowercase();
        let starts_word =
            letter.is_uppercase() && letters.get(index + 1).is_some_and(|next| next.is_lowercase());
        if follows_word && (letter.is_uppercase() || letter.is_ascii_digit()) {
            words.push(' ');
        }
        match letter {
            '_' => words.push(' '),
            _ if follows_word && starts_word => words.extend(letter.to_lowercase()),
            _ => words.push(letter),
        }
    }
    words
}

/// The names of the visible ports, just inside the outline, as large as they can be without touching.
pub fn labels<'a>(drawing: &Drawing, outline: &[Spot], pins: &'a [Pin<'a>]) -> Vec<(&'a Pin<'a>, Form)> {
    let area = Area::from(drawing.rect);
    let pins: Vec<&Pin> = pins.iter().filter(|pin| pin.is_labelled(drawing.rect)).collect();
    let name =
        |pin: &Pin| if drawing.symbol == Symbol::Cover { pin.name.to_owned() } else { words(pin.name) };
    let lay_out = |size: f32, is_wrapped: bool| -> Vec<(&Pin, Form)> {
        pins.iter()
            .flat_map(|&pin| {
                label(pin, name(pin), outline, area, size, is_wrapped).map(move |form| (pin, form))
            })
            .collect()
    };
    let is_clear = |labels: &Vec<(&Pin, Form)>| {
        let boxes: Vec<Area> = labels.iter().map(|(_, form)| form.bounds().grown(1.5, 0.0)).collect();
        boxes.iter().enumerate().all(|(index, label)| {
            label.union(area) == area && boxes[..index].iter().all(|other| !label.overlaps(*other))
        })
    };
    // A register file needs the room for its values.
    let prefers_wrapping = matches!(drawing.symbol, Symbol::RegisterFile { .. } | Symbol::Memory);
    let sizes = (0..12).map(|step| size::PORT_LABEL * 0.9_f32.powi(step));
    let attempts =
        sizes.flat_map(|size| [prefers_wrapping, !prefers_wrapping].map(|is_wrapped| (size, is_wrapped)));
    attempts.map(|(size, is_wrapped)| lay_out(size, is_wrapped)).find(is_clear).unwrap_or_default()
}

fn label(
    pin: &Pin,
    name: String,
    outline: &[Spot],
    area: Area,
    size: f32,
    is_wrapped: bool,
) -> impl Iterator<Item = Form> + use<> {
    let lines = match name.split_once(' ').filter(|(_, rest)| is_wrapped && rest.len() > 2) {
        Some((first, rest)) => vec![first.to_owned(), rest.to_owned()],
        None => vec![name],
    };
    let half =
        Spot::new(lines.iter().map(|line| Face::Sans.width(line)).fold(0.0, f32::max), lines.len() as f32)
            * (size / 2.0);
    let inwards = Spot::from(pin.side.outward()) * -1.0;
    // Against a slanted or curved outline, the label's corners say how far in it must go.
    let across = Spot::new(inwards.y.abs() * half.x, inwards.x.abs() * half.y * 0.8);
    let depth_at = |from: Spot| first_hit(outline, from, inwards).map_or(0.0, |edge| edge.distance(from));
    let depth =
        [-1.0, 0.0, 1.0].map(|side| depth_at(pin.spot() + across * side)).into_iter().fold(0.0, f32::max);
    let centre =
        pin.spot() + inwards * (depth + LABEL_INSET) + Spot::new(inwards.x * half.x, inwards.y * half.y);
    let room = area.grown(-half.x - 2.0, -half.y - 1.0);
    let centre = Spot::new(centre.x.max(room.left).min(room.right), centre.y.max(room.top).min(room.bottom));
    let align = (1.0 - inwards.x) / 2.0;
    lines.into_iter().enumerate().map(move |(row, line)| {
        let anchor = centre + Spot::new(-inwards.x * half.x, (row as f32 + 0.5) * size - half.y);
        text::line(line, Face::Sans, size, anchor, align)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn port_names_are_written_as_words() {
        let names = ["readData1", "RegWrite", "A", "aluSrcA", "ALUOp", "carry_in"];
        assert_eq!(names.map(words), ["read data 1", "RegWrite", "A", "alu src A", "ALUOp", "carry in"]);
    }
}
