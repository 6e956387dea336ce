//! Gives a part what it needs to be placed: a symbol, and ports that face the way of the drawing.

use super::redraw;
use crate::circuit::{Circuit, Node, PortPlace};
use crate::design::{Component, ComponentId, Design, Direction};
use crate::editor::{tag_of, with_symbol};
use crate::geometry::{Point, Rect, Side};
use crate::parts::Symbol;
use crate::place::{Heading, PITCH};

/// It has no graphic, and says that its ports get no wires.
pub fn is_meant_to_be_unseen(component: &Component) -> bool {
    !component.ports.is_empty() && component.ports.iter().all(|tag| !tag.route)
}

/// The way that signals go through a part, if all go one way.
pub fn heading_of(node: &Node) -> Option<Heading> {
    let faces = |input: Side, output: Side| {
        let mut routed = node.places().filter(|(.., place)| place.routed);
        routed.all(|(direction, _, place)| {
            place.side == if direction == Direction::In { input } else { output }
        })
    };
    match (faces(Side::West, Side::East), faces(Side::North, Side::South)) {
        (true, false) => Some(Heading::Right),
        (false, true) => Some(Heading::Down),
        _ => None,
    }
}

pub fn dress(design: &mut Design, circuit: &mut Circuit, id: ComponentId, heading: Heading) {
    if let Some(component) = design.component(id).filter(|component| component.graphics.is_empty()) {
        let dressed = with_symbol(component.clone(), &circuit[id].part, PITCH);
        redraw(design, circuit, id, dressed);
    }
    let Some(component) = design.component(id) else { return };
    if heading_of(&circuit[id]).is_some_and(|own| own != heading)
        && let Some(turned) = turned(component, &circuit[id], heading)
    {
        redraw(design, circuit, id, turned);
    }
}

/// A gate turns as a whole. A box keeps its shape for its text, and only its ports go round. Other symbols have
/// their ports where their shapes need them, and stay as they are.
fn turned(component: &Component, node: &Node, heading: Heading) -> Option<Component> {
    let ([drawing], mut component) = (&node.drawings[..], component.clone()) else { return None };
    let ports = |direction: Direction| {
        let mut own: Vec<_> = node.places().filter(|place| place.0 == direction && place.2.routed).collect();
        own.sort_by_key(|(.., place)| place.at);
        own
    };
    let (sides, graphic) = ([Direction::In, Direction::Out].map(ports), &mut component.graphics[0]);
    let needed = 2 * PITCH * sides[0].len().max(sides[1].len()) as i32;
    let Rect { width, height, .. } = drawing.rect;
    let (width, height) = match (drawing.symbol, heading) {
        (Symbol::Gate { .. }, _) => (height, width),
        (Symbol::Alu | Symbol::Mux | Symbol::Bar | Symbol::Stage | Symbol::RegisterFile { .. }, _) => {
            return None;
        }
        (symbol, _) if drawing.labels && symbol != Symbol::Cover => return None,
        (_, Heading::Down) => (width.max(needed), if height == needed { height.min(width) } else { height }),
        (_, Heading::Right) => (width, height.max(needed)),
    };
    graphic.rect = Rect { width, height, ..drawing.rect };
    match (drawing.symbol, heading) {
        (Symbol::Gate { .. }, Heading::Down) => graphic.properties.set("flip", "diagonal"),
        (Symbol::Gate { .. }, Heading::Right) => graphic.properties.remove("flip"),
        _ => {}
    }
    let (rect, length) = (graphic.rect, if heading == Heading::Down { width } else { height });
    for ports in sides {
        let first =
            ((length / 2 - (ports.len() as i32 - 1) * PITCH) / PITCH * PITCH).max(PITCH.min(length / 2));
        for (row, (direction, index, place)) in (0..).zip(ports) {
            let (side, along) = (place.side.turned(), first + row * 2 * PITCH);
            let at = rect.point_on(side, rect.origin() + Point::new(along, along));
            let tag = tag_of(&mut component, direction, &node.part.ports(direction)[index].name);
            PortPlace { at, side, ..place }.store(tag, rect);
        }
    }
    Some(component)
}
