//! Putting a module's parts in the place of an instance.

use std::path::Path;

use rustc_hash::FxHashMap;

use super::clipboard::fresh_part;
use super::enclose::{floor_to, landing_at, moved};
use super::modules::is_used_besides;
use super::names::{GONE, Namer, owner, port_of, with_name};
use super::remove::cut;
use super::{Editor, Item, Items};
use crate::circuit::{Circuit, Definition, SignalId, is_hdl};
use crate::design::{Component, ComponentId, Design, Direction, Edit, PortName};
use crate::geometry::{Point, Rect};

/// One of a module's components, as it has to be written in the file of `instance`.
fn lifted(
    definition: &Definition,
    id: ComponentId,
    instance: &Component,
    circuit: &Circuit,
) -> Option<Component> {
    let passes_on = |name: &str| {
        instance
            .properties
            .get(&format!("param.{name}"))
            .is_some_and(|value| value.trim() == format!("${{{name}}}"))
    };
    let mut component = match definition.circuit.parameters == circuit.parameters
        && circuit.parameters.names().all(passes_on)
    {
        true => definition.design.component(id)?.clone(),
        false => definition.circuit.component(&definition.design, id)?.into_owned(),
    };
    let file = instance.properties.get("file").map(str::trim).filter(|_| definition.file.is_some());
    if let Some((file, nested)) = file.zip(definition.circuit[id].instance()) {
        let properties = &mut component.properties;
        match properties
            .get("file")
            .map(|own| Path::new(own.trim()))
            .filter(|own| !own.as_os_str().is_empty() && !is_hdl(own))
        {
            Some(own) => {
                properties.set("file", Path::new(file).with_file_name("").join(own).display().to_string())
            }
            None => {
                properties.remove("top");
                properties.set("file", file);
                properties.set("module", nested.definition.module.as_deref().unwrap_or_default());
            }
        }
    }
    Some(component)
}

/// Replaces an instance by the parts of its module, which `drawn` has with places. Returns the new items.
pub fn inlined(
    editor: &Editor,
    id: ComponentId,
    drawn: &Design,
    grid: i32,
) -> Result<(Items, Vec<Edit>), String> {
    let (design, circuit, grid) = (editor.design(), editor.circuit(), grid.max(1));
    let (node, instance) = circuit.node(id).zip(design.component(id)).ok_or(GONE)?;
    let definition = &*node.instance().ok_or("Only a module can be inlined")?.definition;
    let inner = &definition.circuit;
    let mut members = Vec::new();
    for (member, _) in inner.nodes().filter(|(id, _)| !definition.pins.iter().any(|pins| pins.contains(id))) {
        let mut part = lifted(definition, member, instance, circuit).ok_or(GONE)?;
        if let Some(placed) =
            drawn.component(member).filter(|placed| Some(*placed) != definition.design.component(member))
        {
            (part.graphics, part.ports) = (placed.graphics.clone(), placed.ports.clone());
        }
        members.push(part);
    }
    let graphics = members.iter().flat_map(|part| &part.graphics).chain(drawn.captions());
    let area = graphics.map(|graphic| graphic.rect).reduce(Rect::union).unwrap_or_default();
    let centre = Item::Part(id).bounds(design).unwrap_or_default().centre();
    // Rounded the other way than for a new module, so that its parts come back to where they were.
    let wanted = Point::default() - floor_to(area.centre() - centre, grid);
    let boxes: Vec<Rect> =
        members.iter().flat_map(|part| &part.graphics).map(|it| it.rect.shifted(wanted)).collect();
    let others = circuit.nodes().filter(|(other, _)| *other != id).flat_map(|(_, node)| &node.drawings);
    let is_clear =
        others.map(|drawing| drawing.rect).all(|other| !boxes.iter().any(|rect| rect.overlaps(other)));
    let area = area.shifted(wanted);
    let offset = match is_clear && area.x.min(area.y) >= 0 {
        true => wanted,
        false => {
            wanted
                + landing_at(area.centre(), grid).offset_without(editor, area, &Items::from([Item::Part(id)]))
        }
    };

    let (mut namer, mut names) = (Namer::new(editor), FxHashMap::default());
    let (mut items, mut edits) = (Items::new(), vec![Edit::Component(id, None)]);
    for (new, part) in (design.unused_id().0..).map(ComponentId).zip(&members) {
        let name = namer.name(&part.name);
        edits.push(Edit::Component(new, Some(fresh_part(with_name(part, &name), offset))));
        names.insert(part.name.as_str(), name);
        items.insert(Item::Part(new));
    }
    let mut captions = design.captions().to_vec();
    items.extend((0..drawn.captions().len()).map(|index| Item::Caption(captions.len() + index)));
    captions.extend(drawn.captions().iter().map(|caption| moved(caption, offset)));

    let [connections, pinned] = cut(editor, |_, port| owner(circuit, port) == Some(id));
    let mut after = design.blank_sibling();
    after.apply([connections]);
    edits.extend([
        after.edit_more_connections(spliced(circuit, id, definition, &names)),
        pinned,
        Edit::Captions(captions),
    ]);
    let unused = definition
        .module
        .as_deref()
        .filter(|name| definition.file.is_none() && !is_used_besides(design, name, id));
    if let Some(name) = unused {
        edits.push(Edit::Modules(
            design.modules().iter().filter(|module| module.name != name).cloned().collect(),
        ));
    }
    Ok((items, edits))
}

/// The connections inside the instance `id` and those that cross its outline, with the pins taken out.
fn spliced(
    circuit: &Circuit,
    id: ComponentId,
    definition: &Definition,
    names: &FxHashMap<&str, String>,
) -> Vec<(PortName, PortName)> {
    let (node, inner) = (&circuit[id], &definition.circuit);
    let renamed = |port: &str| Some(port_of(names.get(port.split_once(':')?.0)?, port));
    let result = |output: usize| inner[definition.pins[1][output]].drivers[0];
    let source_of = |mut signal: SignalId| {
        // An output may be wired back to an input, and in a faulty design all the way round.
        for _ in 0..=definition.pins[0].len() {
            let Some(input) =
                definition.pins[0].iter().position(|&pin| pin == inner[signal].source.component)
            else {
                return renamed(&inner.signal_name(signal));
            };
            let outer = node.drivers[input]?;
            match circuit[outer].source {
                source if source.component == id => signal = result(source.index)?,
                _ => return Some(circuit.signal_name(outer)),
            }
        }
        None
    };
    let mut connections = Vec::new();
    for (signal, wire) in inner.signals() {
        let readers =
            wire.readers.iter().filter_map(|&reader| renamed(&inner.port_name(Direction::In, reader)));
        connections.extend(readers.filter_map(|reader| Some((reader, source_of(signal)?))));
    }
    for output in 0..node.part.outputs.len() {
        let readers = circuit[node.signal(output)].readers.iter().filter(|reader| reader.component != id);
        let source = result(output).and_then(source_of);
        connections
            .extend(readers.filter_map(|&it| Some((circuit.port_name(Direction::In, it), source.clone()?))));
    }
    connections
}
