//! Making a module of some parts.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::clipboard::{fresh_part, freshen};
use super::create::with_symbol;
use super::names::{GONE, Namer, owner};
use super::remove::cut;
use super::{Editor, Item, Items, Landing, bounds};
use crate::circuit::{Circuit, PortId, SignalId};
use crate::design::{
    Component, ComponentId, Design, Direction, Edit, Extra, Graphic, MODULE_CLASS, Module, Origin, PARAMETER,
    PortName, Properties,
};
use crate::geometry::{Point, Rect};
use crate::parts::{Part, Role, is_name, terminal_width};

/// Between a new module's parts and its pins, and for each pin besides, so that the wires have room.
const PIN_GAP: i32 = 40;
const TRACK: i32 = 10;
const PIN_PITCH: i32 = 30;

/// A port of a new module.
struct Pin {
    name: String,
    width: u32,
    /// Where its wire meets the parts.
    height: i32,
    /// The output that drives it: outside for an input, and inside for an output.
    source: Option<PortName>,
    readers: Vec<PortName>,
}

fn component(name: &str, class: &str, properties: Properties) -> Component {
    let (graphics, ports, origin) = Default::default();
    Component {
        name: name.to_owned(),
        class: class.to_owned(),
        graphics,
        properties,
        ports,
        origin,
        class_origin: origin,
    }
}

pub(super) const fn floor_to(offset: Point, grid: i32) -> Point {
    Point::new(offset.x.div_euclid(grid) * grid, offset.y.div_euclid(grid) * grid)
}

/// The inputs and the outputs of a module made of `members`, each from the top down.
fn boundary(circuit: &Circuit, members: &FxHashSet<ComponentId>) -> [Vec<Pin>; 2] {
    let (mut inputs, mut outputs) = (BTreeMap::<Result<SignalId, PortId>, Pin>::new(), Vec::new());
    let height = |direction, port: PortId| {
        circuit[port.component].place(direction, port.index).map_or(0, |it| it.at.y)
    };
    let name_of = |signal: SignalId| {
        let (source, port) = (&circuit[circuit[signal].source.component], circuit[signal].source.index);
        if source.part.outputs.len() == 1 {
            source.name.clone()
        } else {
            source.part.outputs[port].name.to_string()
        }
    };
    for (component, node) in circuit.nodes().filter(|(id, _)| members.contains(id)) {
        for (index, driver) in node.drivers.iter().enumerate() {
            let port = PortId { component, index };
            if driver.is_none_or(|signal| !members.contains(&circuit[signal].source.component)) {
                let pin = inputs.entry(driver.ok_or(port)).or_insert_with(|| Pin {
                    name: driver.map_or(node.part.inputs[index].name.to_string(), name_of),
                    width: driver.map_or(node.part.inputs[index].width, |signal| circuit.width(signal)),
                    height: height(Direction::In, port),
                    source: driver.map(|signal| circuit.signal_name(signal)),
                    readers: Vec::new(),
                });
                pin.readers.push(circuit.port_name(Direction::In, port));
            }
        }
        let is_read =
            (0..node.part.outputs.len()).any(|index| !circuit[node.signal(index)].readers.is_empty());
        for (index, port) in node.part.outputs.iter().enumerate() {
            let signal = node.signal(index);
            let outside =
                circuit[signal].readers.iter().filter(|reader| !members.contains(&reader.component));
            let readers: Vec<_> = outside.map(|&reader| circuit.port_name(Direction::In, reader)).collect();
            // The results of a part that nothing reads yet are surely meant to come out.
            if !readers.is_empty() || !is_read {
                let (height, source) =
                    (height(Direction::Out, circuit[signal].source), circuit.signal_name(signal));
                outputs.push(Pin {
                    name: port.name.to_string(),
                    width: port.width,
                    height,
                    source: Some(source),
                    readers,
                });
            }
        }
    }
    let mut pins = [inputs.into_values().collect(), outputs];
    let mut taken: FxHashSet<String> = members.iter().map(|&id| circuit[id].name.clone()).collect();
    for side in &mut pins {
        side.sort_by_key(|pin: &Pin| pin.height);
        for pin in side {
            let mut names = (1..).map(|n| if n == 1 { pin.name.clone() } else { format!("{}{n}", pin.name) });
            pin.name = names.find(|name| taken.insert(name.clone())).unwrap_or_default();
        }
    }
    pins
}

/// A column of switches or lamps that starts at `x`, each as near to its height as the others allow.
fn terminals(pins: &[Pin], class: &str, x: i32, lowered_by: i32, grid: i32) -> Vec<Component> {
    let mut least = 0;
    let terminal = |pin: &Pin| {
        let mut properties = Properties::default();
        properties.set("bitwidth", pin.width);
        let bare = component(&pin.name, class, properties);
        let part = Part::define(&bare, &mut Vec::new()).unwrap_or_else(Part::blank);
        let mut terminal = with_symbol(bare, &part, grid);
        let rect = &mut terminal.graphics[0].rect;
        (rect.x, rect.y) = (x, (pin.height + lowered_by - rect.height / 2).max(least));
        least = rect.y + PIN_PITCH;
        terminal
    };
    pins.iter().map(terminal).collect()
}

/// The design of a module that holds `items`.
fn enclosed(design: &Design, circuit: &Circuit, items: &Items, pins: &[Vec<Pin>; 2], grid: i32) -> Design {
    let area = bounds(design, items).unwrap_or_default();
    let gap = |pins: &[Pin]| PIN_GAP + TRACK * pins.len() as i32;
    let widest =
        pins[0].iter().map(|pin| terminal_width(&pin.name, pin.width)).max().unwrap_or(0) + 2 * TRACK;
    let offset = floor_to(Point::new(widest + gap(&pins[0]) + grid, PIN_GAP + grid) - area.origin(), grid);
    let parts =
        items.iter().filter_map(|item| Some(fresh_part(design.component(item.part()?)?.clone(), offset)));
    let right = area.right() + offset.x + gap(&pins[1]);
    let all = (terminals(&pins[0], "latchwork.Input", 0, offset.y, grid).into_iter().chain(parts))
        .chain(terminals(&pins[1], "latchwork.Output", right, offset.y, grid));
    let mut edits: Vec<Edit> =
        (0..).zip(all).map(|(id, part)| Edit::Component(ComponentId(id), Some(part))).collect();

    let mut inner = design.blank_sibling();
    let is_inside = |port: &str| owner(circuit, port).is_some_and(|id| items.contains(&Item::Part(id)));
    let among = design.connections().filter(|each| is_inside(each.source) && is_inside(each.target));
    let entering = pins[0]
        .iter()
        .flat_map(|pin| pin.readers.iter().map(|reader| (reader.clone(), format!("{}:out", pin.name))));
    let leaving = pins[1].iter().filter_map(|pin| Some((format!("{}:in", pin.name), pin.source.clone()?)));
    let among = among.map(|each| (each.target.to_owned(), each.source.to_owned()));
    edits.push(inner.edit_more_connections(entering.chain(among).chain(leaving)));
    let captions = items.iter().filter(|item| item.part().is_none()).flat_map(|item| item.graphics(design));
    edits.push(Edit::Captions(captions.map(|caption| moved(caption, offset)).collect()));
    let parameters = design.extras(PARAMETER).cloned().map(|Extra { mut attributes, .. }| {
        attributes.forget_origins();
        Extra { attributes, origin: Origin(None) }
    });
    edits.push(Edit::Extras(parameters.collect()));
    inner.apply(edits);
    inner
}

pub(super) fn moved(caption: &Graphic, offset: Point) -> Graphic {
    let mut caption = caption.clone();
    freshen(&mut caption, offset);
    caption
}

pub(super) fn landing_at(centre: Point, grid: i32) -> Landing {
    Landing { centre, sight: Rect::default(), grid, is_chosen: true }
}

/// Replaces the items by an instance of a new module that holds them. Switches and lamps stay outside.
pub fn made_module(
    editor: &Editor,
    items: &Items,
    wish: &str,
    grid: i32,
) -> Result<(ComponentId, Vec<Edit>), String> {
    let (design, circuit, grid) = (editor.design(), editor.circuit(), grid.max(1));
    let is_terminal =
        |id| circuit.node(id).is_none_or(|node| matches!(node.part.role, Role::Input | Role::Output));
    let items: Items = items.iter().copied().filter(|item| !item.part().is_some_and(is_terminal)).collect();
    let members: FxHashSet<ComponentId> = items.iter().filter_map(|item| item.part()).collect();
    match () {
        () if members.is_empty() => {
            return Err("Select the parts for the module. Switches and lamps stay outside".into());
        }
        () if !is_name(wish) => return Err("A name is made of letters, digits and _".into()),
        () if circuit.has_buses => {
            return Err(
                "This design draws its wires as bus parts. `latchwork convert` makes wires of them".into()
            );
        }
        () => {}
    }
    let mut names = (1..).map(|n| if n == 1 { wish.to_owned() } else { format!("{wish}{n}") });
    let title = names.find(|name| design.module(name).is_none()).unwrap_or_default();
    let pins = boundary(circuit, &members);
    let inner = Arc::new(enclosed(design, circuit, &items, &pins, grid));
    let module = Module {
        name: title.clone(),
        attributes: Properties::default(),
        design: inner,
        origin: Origin(None),
    };

    let mut properties = Properties::default();
    properties.set("module", &title);
    circuit
        .parameters
        .names()
        .for_each(|name| properties.set(&format!("param.{name}"), format!("${{{name}}}")));
    let (name, mut after) = (Namer::new(editor).name(&title), design.clone());
    let [connections, pinned] =
        cut(editor, |_, port| owner(circuit, port).is_some_and(|id| members.contains(&id)));
    after.apply([design.edit_module(module.clone()), connections]);
    let bare = component(&name, MODULE_CLASS, properties);
    let part = circuit.define(&after, &bare, &mut Vec::new()).ok_or(GONE)?;
    let mut instance = with_symbol(bare, &part, grid);
    let (rect, centre) = (instance.graphics[0].rect, bounds(design, &items).unwrap_or_default().centre());
    let wanted = rect.shifted(floor_to(centre - rect.centre(), grid));
    instance.graphics[0].rect =
        wanted.shifted(landing_at(wanted.centre(), grid).offset_without(editor, wanted, &items));

    let entering =
        pins[0].iter().filter_map(|pin| Some((format!("{name}:{}", pin.name), pin.source.clone()?)));
    let leaving = pins[1]
        .iter()
        .flat_map(|pin| pin.readers.iter().map(|it| (it.clone(), format!("{name}:{}", pin.name))));
    let captions =
        design.captions().iter().enumerate().filter(|&(index, _)| !items.contains(&Item::Caption(index)));
    let id = design.unused_id();
    let mut edits: Vec<Edit> =
        items.iter().filter_map(|item| Some(Edit::Component(item.part()?, None))).collect();
    edits.extend([
        design.edit_module(module),
        Edit::Component(id, Some(instance)),
        after.edit_more_connections(entering.chain(leaving)),
        pinned,
        Edit::Captions(captions.map(|(_, caption)| caption.clone()).collect()),
    ]);
    Ok((id, edits))
}
