//! From a flat netlist to a design: one part for each cell, with its size and ports, at the origin.

use rustc_hash::{FxHashMap, FxHashSet};

use super::flatten::{Flat, FlatCell};
use super::model::Kind;
use crate::design::{
    Component, ComponentId, Coordinate, Design, Direction, Edit, Graphic, Origin, PortTag, Properties,
};
use crate::diagnostic::Source;
use crate::geometry::Rect;
use crate::parts::{Cover, Function, Gate, GateKind, terminal_width};

/// From one input to the next.
const PITCH: i32 = 20;
const FRAME: &str = r#"<?xml version="1.0" encoding="UTF-8" ?>
<design>
	<?latchwork format="1"?>
	<simulator class="syncsim.simulators.softsim.SoftSim" />
	<router>
		<property wireCrossoverType="1" />
		<property wireCrossoverPenalty="100" />
		<property wireTurnPenalty="100" />
		<property wireMinDistance="5" />
		<property defaultComponentHalo="5" />
	</router>
</design>
"#;

/// With the router's settings that suit a drawing made by the placer.
pub fn empty_design(file_name: &str) -> Design {
    Design::parse(Source::from_text(file_name, FRAME)).0
}

pub fn design(flat: &Flat, file_name: &str) -> Design {
    let (names, drivers) = (component_names(flat), flat.drivers());
    let (mut edits, mut connections) = (Vec::new(), Vec::new());
    for ((id, cell), name) in (0..).map(ComponentId).zip(&flat.cells).zip(&names) {
        let component = component(cell, name, &flat.nets[cell.own.net]);
        for (port, input) in component.ports.iter().zip(&cell.inputs) {
            let source = drivers[input.net].map(|driver| format!("{}:out", names[driver]));
            connections.extend(source.map(|source| (format!("{name}:{}", port.name), source)));
        }
        edits.push(Edit::Component(id, Some(component)));
    }
    let mut design = empty_design(file_name);
    edits.push(design.edit_more_connections(connections));
    design.apply(edits);
    design
}

/// A net's name goes to its driver. Names that are legal as they stand are given out first, and so never change.
fn component_names(flat: &Flat) -> Vec<String> {
    let wish = |cell: &FlatCell| {
        let net = &flat.nets[cell.own.net];
        let name = legal_name(net) + if matches!(cell.kind, Kind::Output) { "_out" } else { "" };
        (name != *net, name)
    };
    let (changed, mut names): (Vec<bool>, Vec<String>) = flat.cells.iter().map(wish).unzip();
    let mut order: Vec<usize> = (0..names.len()).collect();
    order.sort_by_key(|&cell| (changed[cell], changed[cell].then(|| &flat.nets[flat.cells[cell].own.net])));
    let (mut taken, mut last_numbers) = (FxHashSet::default(), FxHashMap::default());
    for cell in order {
        let wish = names[cell].clone();
        while !taken.insert(names[cell].clone()) {
            let number = last_numbers.entry(wish.clone()).or_insert(1);
            *number += 1;
            names[cell] = format!("{wish}_{number}");
        }
    }
    names
}

/// Connections are XML attributes, whose names cannot start with a digit or with `xml`.
pub fn legal_name(net: &str) -> String {
    let name: String =
        net.chars().map(|letter| if letter.is_ascii_alphanumeric() { letter } else { '_' }).collect();
    let name = if name == net { &name } else { name.trim_matches('_') };
    let is_barred = name.bytes().next().is_none_or(|first| first.is_ascii_digit())
        || name.get(..3).is_some_and(|start| start.eq_ignore_ascii_case("xml"));
    if is_barred { format!("n{name}") } else { name.to_owned() }
}

/// A component in the making.
struct Sketch {
    class: &'static str,
    size: (i32, i32),
    inputs: Vec<String>,
    properties: Vec<(&'static str, String)>,
    /// The graphic's properties.
    look: Vec<(&'static str, String)>,
}

impl Sketch {
    fn new(class: &'static str, size: (i32, i32), inputs: &[&str]) -> Self {
        let inputs = inputs.iter().map(|&name| name.to_owned()).collect();
        Self { class, size, inputs, properties: Vec::new(), look: Vec::new() }
    }

    fn with(mut self, name: &'static str, value: impl ToString) -> Self {
        self.properties.push((name, value.to_string()));
        self
    }

    fn gate(gate: &Gate) -> Self {
        let (count, word) = (gate.inverted.len(), gate.kind.word(gate.inverts));
        let is_small = gate.kind == GateKind::Buffer;
        let size = (if is_small { 30 } else { 40 }, PITCH * count as i32);
        let mut sketch = Self::new("latchwork.Gate", size, &[]).with("type", word);
        sketch.inputs = (0..count).map(|index| format!("in{index}")).collect();
        sketch.look.push(("type", word.to_owned()));
        if is_small {
            sketch.look.push(("inset", "2".to_owned()));
            return sketch;
        }
        sketch = sketch.with("inputs", count);
        let inverted = sketch.inputs.iter().zip(&gate.inverted).filter(|input| *input.1);
        let inverted: Vec<&str> = inverted.map(|input| input.0.as_str()).collect();
        if !inverted.is_empty() {
            sketch.properties.push(("invert", inverted.join(", ")));
            sketch.look.push(("bubbles", "yes".to_owned()));
        }
        sketch
    }

    fn cover(cover: &Cover) -> Self {
        let longest = cover.terms().map(|term| term.replace('\'', "").len()).max().unwrap_or(0);
        let width = (45 + 5 * longest.min(22) + if cover.value { 0 } else { 10 }).next_multiple_of(10);
        let mut sketch = Self::new("latchwork.Cover", (width as i32, PITCH * cover.inputs as i32), &[]);
        sketch.inputs = (0..cover.inputs).map(Cover::input_name).collect();
        sketch
            .with("inputs", cover.inputs)
            .with("rows", cover.spelled_rows())
            .with("value", u8::from(cover.value))
    }
}

fn component(cell: &FlatCell, name: &str, net: &str) -> Component {
    // In a symbol's text, these two characters would break the line.
    let mut text = net.replace("\\n", "\\ n");
    let terminal = (terminal_width(&text, 1), PITCH);
    let Sketch { class, size: (width, height), inputs, properties, mut look } = match &cell.kind {
        Kind::Input => Sketch::new("latchwork.Input", terminal, &[]),
        Kind::Output => Sketch::new("latchwork.Output", terminal, &["in"]),
        Kind::Latch { initial } => {
            let sketch = Sketch::new("latchwork.Register", (40, 40), &["in", "enable"][..cell.inputs.len()]);
            let sketch = sketch.with("bitwidth", 1).with("init", u8::from(*initial));
            if cell.inputs.len() > 1 { sketch.with("enable", "yes") } else { sketch }
        }
        Kind::Logic(function) => match &**function {
            Function::Gate(gate) => Sketch::gate(gate),
            Function::Cover(cover) => Sketch::cover(cover),
            &Function::Constant(bit) => {
                text = u8::from(bit).to_string();
                Sketch::new("latchwork.Constant", (20, PITCH), &[]).with("bitwidth", 1).with("value", &text)
            }
        },
    };
    look.push(("text", text));

    let tag = |name: &str, direction, x, y| PortTag {
        x,
        y: Coordinate::Offset(y),
        ..PortTag::unplaced(name, direction)
    };
    let is_latch = matches!(cell.kind, Kind::Latch { .. });
    let input = |(row, name): (i32, &String)| {
        tag(
            name,
            Direction::In,
            Coordinate::Start,
            if is_latch { 20 + 10 * row } else { PITCH / 2 + PITCH * row },
        )
    };
    let mut ports: Vec<PortTag> = (0..).zip(&inputs).map(input).collect();
    if !matches!(cell.kind, Kind::Output) {
        ports.push(tag("out", Direction::Out, Coordinate::End, height / 2));
    }
    let [properties, look] = [properties, look].map(|list| {
        let mut properties = Properties::default();
        list.into_iter().for_each(|(name, value)| properties.set(name, value));
        properties
    });
    let (origin, rect) = (Origin(None), Rect::new(0, 0, width, height));
    let graphics = vec![Graphic { class: class.to_owned(), rect, properties: look, origin }];
    let (name, class) = (name.to_owned(), class.to_owned());
    Component { name, class, graphics, properties, ports, origin, class_origin: origin }
}
