//! Changing a property, and all that follows from it.

use super::create::keep_symbols_in_step;
use super::names::{GONE, owner};
use super::remove::cut;
use super::transform::with_ports_placed;
use super::{Editor, Item, ports};
use crate::design::{Component, ComponentId, Design, Direction, Edit, Graphic, Properties};
use crate::diagnostic::Diagnostic;
use crate::parts::{Drawing, PropertySpec, graphic_class, part_class};

/// What a property belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Holder {
    Part(ComponentId),
    /// One of an item's graphics, by its index.
    Symbol(Item, usize),
}

impl Holder {
    pub fn properties(self, design: &Design) -> Option<&Properties> {
        Some(match self {
            Self::Part(id) => &design.component(id)?.properties,
            Self::Symbol(item, index) => &item.graphics(design).get(index)?.properties,
        })
    }

    /// None if its class is unknown.
    pub fn specs(self, design: &Design) -> &'static [PropertySpec] {
        let specs = || match self {
            Self::Part(id) => Some(part_class(&design.component(id)?.class)?.properties),
            Self::Symbol(item, index) => {
                Some(graphic_class(&item.graphics(design).get(index)?.class)?.properties)
            }
        };
        specs().unwrap_or_default()
    }
}

/// With no value, the property goes back to its default. A value that is wrong in itself is refused. One that
/// only makes another property wrong is not, or two that depend on each other could never be changed.
pub fn property_set(
    editor: &Editor,
    holder: Holder,
    name: &str,
    value: Option<&str>,
    grid: i32,
) -> Result<Vec<Edit>, String> {
    let design = editor.design();
    let mut properties = holder.properties(design).ok_or(GONE)?.clone();
    let is_known = holder.specs(design).iter().any(|spec| spec.covers(name));
    // The name becomes that of an attribute.
    let is_writable = name.chars().all(|letter| letter.is_alphanumeric() || "_.-".contains(letter));
    match value {
        Some(_) if !is_known => return Err(format!("There is no property {name} here")),
        Some(_) if !is_writable => {
            return Err("A property's name is made of letters, digits, _, . and -".into());
        }
        Some(value) => properties.set(name, value),
        None => properties.remove(name),
    }
    let mut problems = Vec::new();
    let edits = match holder {
        Holder::Part(id) => {
            let old = design.component(id).ok_or(GONE)?;
            redefined(editor, id, old, Component { properties, ..old.clone() }, grid, &mut problems)
        }
        Holder::Symbol(item, index) => {
            let graphic = Graphic { properties, ..item.graphics(design)[index].clone() };
            Drawing::define(&graphic, "the symbol", &mut problems);
            vec![with_graphic(design, item, index, graphic).ok_or(GONE)?]
        }
    };
    let quoted = format!("`{name}`");
    match problems.into_iter().find(|problem| problem.is_error() && problem.message.contains(&quoted)) {
        Some(Diagnostic { message, hint: Some(hint), .. }) => {
            Err(format!("{message}: {hint}").replace('`', ""))
        }
        Some(problem) => Err(problem.message.replace('`', "")),
        None => Ok(edits),
    }
}

pub fn with_graphic(design: &Design, item: Item, index: usize, graphic: Graphic) -> Option<Edit> {
    Some(match item {
        Item::Part(id) => {
            let mut component = design.component(id)?.clone();
            *component.graphics.get_mut(index)? = graphic;
            Edit::Component(id, Some(component))
        }
        Item::Caption(index) => {
            let mut captions = design.captions().to_vec();
            *captions.get_mut(index)? = graphic;
            Edit::Captions(captions)
        }
    })
}

fn redefined(
    editor: &Editor,
    id: ComponentId,
    old: &Component,
    mut new: Component,
    grid: i32,
    problems: &mut Vec<Diagnostic>,
) -> Vec<Edit> {
    let (design, circuit) = (editor.design(), editor.circuit());
    let (part, before) = (circuit.define(design, &new, problems), &*circuit[id].part);
    keep_symbols_in_step(old, &mut new);
    // While a property is wrong, the ports are only stand-ins, and nothing is dropped for them.
    let Some(part) = part.filter(|_| !problems.iter().any(Diagnostic::is_error)) else {
        return vec![Edit::Component(id, Some(new))];
    };
    let mut old_problems = Vec::new();
    circuit.define(design, old, &mut old_problems);
    let has_same = |direction| {
        part.ports(direction)
            .iter()
            .map(|port| &port.name)
            .eq(before.ports(direction).iter().map(|port| &port.name))
    };
    if has_same(Direction::In) && has_same(Direction::Out) && !old_problems.iter().any(Diagnostic::is_error) {
        return vec![Edit::Component(id, Some(new))];
    }

    let mut usual = old.clone();
    ports::lay_out(&mut usual, before, grid);
    // Where buses are the wires, ports need no places.
    let has_places = !circuit.has_buses || circuit[id].has_routed_port();
    if has_places && old_problems.is_empty() {
        new.ports = with_ports_placed(design, circuit, id).map_or(new.ports, |placed| placed.ports);
    }
    new.ports.retain(|tag| part.port_named(tag.direction, &tag.name).is_some());
    if usual == *old {
        ports::lay_out(&mut new, &part, grid);
    } else if has_places {
        ports::place_new(&mut new, &part, grid);
    }
    let is_gone = |direction, port: &str| {
        owner(circuit, port) == Some(id)
            && port.split_once(':').is_some_and(|(_, port)| part.port_named(direction, port).is_none())
    };
    cut(editor, is_gone).into_iter().chain([Edit::Component(id, Some(new))]).collect()
}
