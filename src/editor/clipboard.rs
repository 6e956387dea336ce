//! Copying and pasting. What is copied is a small design of its own, as text.

use rustc_hash::FxHashMap;

use super::modules::needed_modules;
use super::names::{Namer, owner, port_of, with_name};
use super::pinning::on_sheet;
use super::{Editor, Item, Items, Landing};
use crate::circuit::Circuit;
use crate::design::{Component, ComponentId, Design, Edit, Extra, Graphic, Module};
use crate::diagnostic::Source;
use crate::geometry::{Point, Rect};
use crate::wiring::pinned;

/// The items, the connections among them, and the pins of the wires that stay among them.
pub fn copied(design: &Design, circuit: &Circuit, items: &Items) -> String {
    let (mut copy, _) = Design::parse(Source::from_text("clipboard", "<design>\n</design>\n"));
    let parts = items.iter().filter_map(|item| design.component(item.part()?));
    let mut edits: Vec<Edit> = (0..)
        .zip(parts.clone())
        .map(|(id, part)| Edit::Component(ComponentId(id), Some(part.clone())))
        .collect();
    let captions = items.iter().filter(|item| item.part().is_none()).flat_map(|item| item.graphics(design));
    edits.extend([Edit::Captions(captions.cloned().collect()), Edit::Modules(needed_modules(design, parts))]);

    let is_inside = |port: &str| owner(circuit, port).is_some_and(|id| items.contains(&Item::Part(id)));
    let (inner, outer): (Vec<_>, Vec<_>) =
        design.connections().filter(|each| is_inside(each.source)).partition(|each| is_inside(each.target));
    edits.push(copy.edit_more_connections(inner.iter().map(|each| (each.target.into(), each.source.into()))));
    let stays_inside = |source: &str| is_inside(source) && outer.iter().all(|each| each.source != source);
    let pins = design.extras(pinned::KIND).filter(|pin| stays_inside(pinned::source(pin)));
    edits.push(copy.edit_extras(pinned::KIND, pins.cloned()));
    copy.apply(edits);
    copy.to_text()
}

/// Takes a whole design, or some of its elements. Returns the new items, and the edits that add them.
pub fn pasted(editor: &Editor, text: &str, landing: &Landing) -> Result<(Items, Vec<Edit>), String> {
    let (design, copy) = (editor.design(), read(text)?);
    let graphics = copy.components().flat_map(|(_, part)| &part.graphics).chain(copy.captions());
    let bounds = graphics.map(|graphic| graphic.rect).reduce(Rect::union);
    let offset = bounds.map(|rect| landing.free_offset(editor, rect)).unwrap_or_default();

    let (mut namer, mut names) = (Namer::new(editor), FxHashMap::default());
    let (mut items, mut edits) = (Items::new(), Vec::new());
    for (id, (_, part)) in (design.unused_id().0..).map(ComponentId).zip(copy.components()) {
        let name = namer.name(&part.name);
        edits.push(Edit::Component(id, Some(fresh_part(with_name(part, &name), offset))));
        names.entry(part.name.as_str()).or_insert(name);
        items.insert(Item::Part(id));
    }
    let differs = |module: &&Module| design.module(&module.name).is_some_and(|own| own != *module);
    if let Some(module) = copy.modules().iter().find(differs) {
        return Err(format!("That cannot be pasted: this design has another module called {}", module.name));
    }
    let lacking = copy.modules().iter().filter(|module| design.module(&module.name).is_none());
    edits.push(Edit::Modules(design.modules().iter().chain(lacking).cloned().collect()));
    let renamed = |port: &str| Some(port_of(names.get(port.split_once(':')?.0)?, port));
    let connections = copy.connections().filter_map(|each| renamed(each.target).zip(renamed(each.source)));
    edits.push(design.edit_more_connections(connections));

    let pins = copy.extras(pinned::KIND).filter_map(|pin| {
        let corners: Vec<Point> = pinned::corners(pin).into_iter().map(|corner| corner + offset).collect();
        let fits = !corners.is_empty() && corners.iter().all(|&corner| on_sheet(corner) == corner);
        Some(pinned::with(Extra::default(), &renamed(pinned::source(pin)).filter(|_| fits)?, &corners))
    });
    let pins: Vec<Extra> = pins.collect();
    if !pins.is_empty() {
        edits.push(design.edit_extras(pinned::KIND, design.extras(pinned::KIND).cloned().chain(pins)));
    }

    let mut captions = design.captions().to_vec();
    for mut caption in copy.captions().iter().cloned() {
        freshen(&mut caption, offset);
        items.insert(Item::Caption(captions.len()));
        captions.push(caption);
    }
    edits.push(Edit::Captions(captions));
    Ok((items, edits))
}

fn read(text: &str) -> Result<Design, String> {
    let text = if text.contains("<design") { text.to_owned() } else { format!("<design>{text}</design>") };
    let has_items = text.contains("<component") || text.contains("<gfx");
    let (copy, problems) = Design::parse(Source::from_text("clipboard", text));
    match problems.iter().find(|problem| problem.is_error()) {
        Some(error) if has_items => Err(format!("That cannot be pasted: {}", error.message.replace('`', ""))),
        None if copy.components().next().is_some() || !copy.captions().is_empty() => Ok(copy),
        _ => Err("The clipboard holds no parts or captions".into()),
    }
}

/// Its places in the text that it comes from would be taken for places in the design's file.
pub(super) fn fresh_part(mut part: Component, offset: Point) -> Component {
    part.forget_origins();
    part.graphics.iter_mut().for_each(|graphic| freshen(graphic, offset));
    part
}

pub(super) fn freshen(graphic: &mut Graphic, offset: Point) {
    let at = on_sheet(graphic.rect.origin() + offset);
    (graphic.rect.x, graphic.rect.y) = (at.x, at.y);
    graphic.forget_origins();
}
