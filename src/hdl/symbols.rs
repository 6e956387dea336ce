//! A node as a component: its class and properties, and its symbol with its size and ports, at the origin.

use super::graph::{Kind, Node, Pin};
use crate::design::{Component, Coordinate, Direction, Graphic, Origin, PortTag, Properties};
use crate::geometry::Rect;
use crate::parts::terminal_width;

/// From one pin to the next.
const PITCH: i32 = 20;
/// Generous widths of a letter in a title and in a pin's label.
const TITLE_LETTER: i32 = 7;
const LABEL_LETTER: i32 = 5;

pub fn component(node: &Node, name: &str) -> Component {
    use Kind::*;
    let (class, symbol) = match node.kind {
        Adder => ("Adder".to_owned(), "Alu".to_owned()),
        Arithmetic => ("Formula".to_owned(), "Alu".to_owned()),
        Operator => ("Formula".to_owned(), "Ellipse".to_owned()),
        kind => {
            let symbol = match kind {
                Compare | Table | Extend => "Ellipse".to_owned(),
                Split | Join => "Bar".to_owned(),
                Ram => "Memory".to_owned(),
                Placeholder => "Box".to_owned(),
                _ => format!("{kind:?}"),
            };
            (format!("{kind:?}"), symbol)
        }
    };
    let mut properties = Properties::default();
    implied(node).into_iter().for_each(|(name, value)| properties.set(&name, value));
    node.properties
        .iter()
        .filter(|(_, value)| !value.is_empty())
        .for_each(|(name, value)| properties.set(name, value));

    let mut look = Properties::default();
    if node.kind == Gate {
        look.set("type", node.word);
    }
    if properties.get("invert").is_some() {
        look.set("bubbles", "yes");
    }
    if !node.text.is_empty() {
        look.set("text", &node.text);
    }
    if matches!(node.kind, Mux | Split | Ram | Placeholder)
        || (node.kind == Register && node.inputs.len() > 1)
    {
        look.set("labels", "yes");
    }
    let ((width, height), origin) = (size(node), Origin(None));
    let rect = Rect::new(0, 0, width, height);
    let graphics = vec![Graphic { class: format!("latchwork.{symbol}"), rect, properties: look, origin }];
    let (name, class, ports) = (name.to_owned(), format!("latchwork.{class}"), ports(node, rect));
    Component { name, class, graphics, properties, ports, origin, class_origin: origin }
}

/// The properties that follow from the pins.
fn implied(node: &Node) -> Vec<(String, String)> {
    use Kind::*;
    let (inputs, outputs) = (&node.inputs, &node.outputs);
    let [input, output] = [inputs, outputs].map(|pins| pins.first().map_or(0, |pin| pin.bits.len()));
    let listed =
        |pins: &[Pin], each: &dyn Fn(&Pin) -> String| pins.iter().map(each).collect::<Vec<_>>().join(", ");
    let numbers = |all: &[(&str, usize)]| {
        all.iter().map(|&(name, n)| (name.to_owned(), n.to_string())).collect::<Vec<_>>()
    };
    match node.kind {
        Input | Constant | Adder | Register => numbers(&[("bitwidth", output)]),
        Output | Compare => numbers(&[("bitwidth", input)]),
        Gate => {
            let mut properties = vec![("type".to_owned(), node.word.to_owned())];
            properties
                .extend(numbers(&[("bitwidth", output), ("inputs", inputs.len())][..inputs.len().min(2)]));
            properties
        }
        Mux => numbers(&[("bitwidth", output), ("inputs", inputs.len() - 1)]),
        Extend => numbers(&[("inwidth", input), ("outwidth", output)]),
        Ram => {
            let writes = (inputs.len() - outputs.len()) / 3;
            numbers(&[
                ("bitwidth", output),
                ("addresswidth", input),
                ("reads", outputs.len()),
                ("writes", writes),
            ])
        }
        Join => inputs.iter().map(|pin| (pin.name.clone(), pin.bits.len().to_string())).collect(),
        Split => {
            let field = |pin: &Pin| {
                let low = inputs[0].bits.iter().position(|&bit| bit == pin.bits[0]).unwrap_or(0);
                format!("{}={}:{low}", pin.name, low + pin.bits.len() - 1)
            };
            vec![("bitwidth".to_owned(), input.to_string()), ("fields".to_owned(), listed(outputs, &field))]
        }
        Arithmetic | Operator | Formula | Table | Placeholder => {
            let sized = |pin: &Pin| format!("{}:{}", pin.name, pin.bits.len());
            vec![
                ("inputs".to_owned(), listed(inputs, &sized)),
                ("outputs".to_owned(), listed(outputs, &sized)),
            ]
        }
        Module => Vec::new(),
    }
}

fn size(node: &Node) -> (i32, i32) {
    use Kind::*;
    let letters = |text: &str| text.chars().count().min(40) as i32;
    let title = node.text.split("\\n").map(letters).max().unwrap_or(0);
    let labels =
        |pins: &[Pin]| LABEL_LETTER * pins.iter().map(|pin| letters(&pin.name) + 1).max().unwrap_or(0);
    let bits = node.outputs.iter().chain(&node.inputs).next().map_or(1, |pin| pin.bits.len());
    let rows = node.inputs.len().max(node.outputs.len()).max(1) as i32;
    let (width, rows) = match node.kind {
        Input | Output => (terminal_width(&node.text, bits as u32), 1),
        Constant => (TITLE_LETTER * title + 10, 1),
        Gate => (if rows == 1 { 30 } else { 40 }, rows),
        Mux => (if rows > 11 { 40 } else { 30 }, rows),
        Adder | Arithmetic => (40, 3),
        Compare | Operator | Table | Extend => {
            (TITLE_LETTER * title + 16, if rows > 1 || node.text.contains("\\n") { 2 } else { 1 })
        }
        Split | Join => (10, rows),
        Register => {
            let inside = (TITLE_LETTER * title).max(7 * bits.div_ceil(4) as i32).max(20) + 12;
            (inside + if rows > 1 { labels(&node.inputs) } else { 0 }, rows.max(2))
        }
        Formula | Ram | Module | Placeholder => {
            (labels(&node.inputs) + labels(&node.outputs) + TITLE_LETTER * title + 20, rows.max(2))
        }
    };
    ((width + 9) / 10 * 10, PITCH * rows)
}

fn ports(node: &Node, rect: Rect) -> Vec<PortTag> {
    let tag = |pin: &Pin, direction, (x, y)| PortTag { x, y, ..PortTag::unplaced(&pin.name, direction) };
    let (select, mut inputs): (Vec<&Pin>, Vec<&Pin>) =
        node.inputs.iter().partition(|pin| node.kind == Kind::Mux && pin.name == "select");
    if node.kind == Kind::Join {
        inputs.reverse();
    }
    // An adder's inputs keep clear of its notch.
    let pitch = if matches!(node.kind, Kind::Adder | Kind::Arithmetic) { 2 * PITCH } else { PITCH };
    let row = |row: usize, count: usize| {
        Coordinate::Offset(rect.height / 2 + pitch * (2 * row as i32 + 1 - count as i32) / 2)
    };
    let select = select.iter().map(|pin| tag(pin, Direction::In, (Coordinate::Offset(20), Coordinate::End)));
    let west = inputs
        .iter()
        .enumerate()
        .map(|(at, pin)| tag(pin, Direction::In, (Coordinate::Start, row(at, inputs.len()))));
    let east = node
        .outputs
        .iter()
        .enumerate()
        .map(|(at, pin)| tag(pin, Direction::Out, (Coordinate::End, row(at, node.outputs.len()))));
    select.chain(west).chain(east).collect()
}
