//! A cover: its name, a name at each input, and its sum of products over those.

use rustc_hash::FxHashSet;

use super::font::Face;
use super::pins::{Pin, Subject, labels};
use super::shape::{Area, Shape, Spot};
use super::symbols::beside;
use super::text::Block;
use super::theme::{Ink, size};
use crate::circuit::{Circuit, Node};
use crate::design::Direction;
use crate::geometry::Side;
use crate::parts::{Cover, Drawing, Function};

/// Terms that would have to be smaller than this are left out.
const SMALLEST_TERM: f32 = 5.0;
const LONGEST_NET_NAME: usize = 3;
/// Those that look like no Latin letter.
const GREEK: [char; 16] = ['α', 'β', 'γ', 'δ', 'ε', 'ζ', 'θ', 'λ', 'μ', 'ξ', 'π', 'σ', 'τ', 'φ', 'ψ', 'ω'];

/// Those of the nets that drive the inputs, if they are short and distinct. Otherwise those of the ports, unless a
/// part has one of them, and then Greek letters.
pub fn input_names(circuit: &Circuit, node: &Node) -> Vec<String> {
    let net_name = |driver: &Option<_>| {
        let source = &circuit[circuit[circuit.behind_buses((*driver)?)].source.component];
        let name = source.label();
        let is_plain = name.starts_with(char::is_alphabetic) && name.chars().all(char::is_alphanumeric);
        (is_plain && source.part.outputs.len() == 1 && name.chars().count() <= LONGEST_NET_NAME)
            .then(|| name.to_owned())
    };
    let nets: Option<Vec<String>> = node.drivers.iter().map(net_name).collect();
    if let Some(nets) = nets.filter(|nets| nets.iter().collect::<FxHashSet<_>>().len() == nets.len()) {
        return nets;
    }
    let ports: Vec<String> = node.part.inputs.iter().map(|port| port.name.to_string()).collect();
    let is_taken = |name: &String| {
        circuit.component_named(name).or(circuit.component_named(&name.to_uppercase())).is_some()
    };
    if !ports.iter().any(is_taken) {
        return ports;
    }
    let greek = |index: usize| match (GREEK[index % GREEK.len()], index / GREEK.len()) {
        (letter, 0) => letter.to_string(),
        (letter, round) => format!("{letter}{round}"),
    };
    (0..ports.len()).map(greek).collect()
}

/// What is inside the outline.
pub fn draw(drawing: &Drawing, subject: &Subject, outline: &[Spot], shapes: &mut Vec<Shape>) {
    let area = Area::from(drawing.rect);
    let inputs = subject.pins_towards(Direction::In).zip(&subject.input_names);
    let pins: Vec<Pin> = inputs.map(|(pin, name)| Pin { name, ..*pin }).collect();
    let mut room = area.grown(-3.0, -2.5);
    for (pin, form) in labels(drawing, outline, &pins) {
        room = beside(room, form.bounds().grown(2.5, 1.0), pin.side);
        shapes.push(Shape::fixed(form, Ink::Note));
    }
    if !drawing.text.is_empty() {
        let head = Area { bottom: room.top + size::PORT_LABEL.min(0.3 * room.height()), ..room };
        let name = Block::fit(&drawing.text, Face::Bold, head, size::TITLE).centred(head.centre());
        shapes.extend(name.map(|form| Shape::fixed(form, Ink::Text)));
        room = beside(room, head.grown(0.0, 1.0), Side::North);
    }
    if let Some(Function::Cover(cover)) = subject.function {
        formula(cover, &subject.input_names, room, shapes);
    }
}

/// Each row as a product, such as `ab'`, or `u0·b'` if a name has several letters.
fn terms(cover: &Cover, names: &[String]) -> impl Iterator<Item = String> {
    let times = if names.iter().all(|name| name.chars().count() == 1) { "" } else { "·" };
    cover.rows.iter().map(move |row| {
        let factor =
            |(name, bit): (&String, &Option<bool>)| Some(format!("{name}{}", if (*bit)? { "" } else { "'" }));
        let factors: Vec<String> = names.iter().zip(row).filter_map(factor).collect();
        if factors.is_empty() { "1".to_owned() } else { factors.join(times) }
    })
}

/// Writes the sum in as many lines as make it largest, or its first terms if there is no room for all.
fn formula(cover: &Cover, names: &[String], room: Area, shapes: &mut Vec<Shape>) {
    let most_lines = ((room.height() / (1.2 * SMALLEST_TERM)) as usize).clamp(1, 64);
    let terms: Vec<String> = terms(cover, names).take(4 * most_lines).collect();
    let fit = |shown: usize, per_line: usize| {
        let mut lines: Vec<String> = terms[..shown].chunks(per_line).map(|line| line.join(" + ")).collect();
        lines.extend((shown < cover.rows.len()).then(|| format!("{} more", cover.rows.len() - shown)));
        let sum = if lines.is_empty() { "0".to_owned() } else { lines.join("\n+ ") };
        let text = if cover.value { sum } else { format!("not ({sum})") };
        Block::fit(&text, Face::Sans, room, size::PORT_LABEL)
    };
    let whole = (1..=4).map(|per_line| fit(terms.len(), per_line)).filter(|block| !block.is_upright());
    let whole = whole.reduce(|best, other| if other.size > best.size { other } else { best });
    let block = whole.filter(|block| block.size >= SMALLEST_TERM);
    let block = block.unwrap_or_else(|| fit(terms.len().min(most_lines - 1), 1));
    shapes.extend(block.centred(room.centre()).map(|form| Shape::fixed(form, Ink::Text)));
}
