//! Moving and resizing boxes, and moving ports along them.

use std::collections::BTreeMap;

use super::item::{Item, Items};
use super::pinning;
use crate::circuit::{Circuit, PortId, PortPlace};
use crate::design::{
    Component, ComponentId, Coordinate, Design, Direction, Edit, MAX_COORDINATE, Piece, PortTag,
};
use crate::geometry::{Point, Rect, Side};

pub const SMALLEST_SIDE: i32 = 5;

/// The nearest offset that leaves `rect` on the sheet.
pub fn kept_on_sheet(rect: Rect, offset: Point) -> Point {
    let within = |start: i32, offset: i32| offset.clamp(-start, MAX_COORDINATE - start);
    let far = Point::new(rect.right().min(MAX_COORDINATE), rect.bottom().min(MAX_COORDINATE));
    Point::new(within(far.x, within(rect.x, offset.x)), within(far.y, within(rect.y, offset.y)))
}

/// Moves each item by its own offset. A pinned wire goes along when all of its ends move as one.
pub fn moved(design: &Design, circuit: &Circuit, offsets: &BTreeMap<Item, Point>) -> Vec<Edit> {
    let (mut edits, mut captions) = (Vec::new(), None);
    for (&item, &offset) in offsets {
        let Some(offset) = item.bounds(design).map(|rect| kept_on_sheet(rect, offset)) else { continue };
        match item {
            Item::Part(id) => {
                let mut component = design.component(id).cloned();
                for graphic in component.iter_mut().flat_map(|component| &mut component.graphics) {
                    graphic.rect = graphic.rect.shifted(offset);
                }
                edits.push(Edit::Component(id, component));
            }
            Item::Caption(index) => {
                let caption = &mut captions.get_or_insert_with(|| design.captions().to_vec())[index];
                caption.rect = caption.rect.shifted(offset);
            }
        }
    }
    edits.extend(captions.map(Edit::Captions));
    edits.extend(pinning::carried(design, circuit, offsets));
    edits
}

/// Moves the items as one, and no further than the edge of the sheet.
pub fn moved_together(design: &Design, circuit: &Circuit, items: &Items, offset: Point) -> Vec<Edit> {
    let offset = super::bounds(design, items).map_or(offset, |rect| kept_on_sheet(rect, offset));
    moved(design, circuit, &items.iter().map(|&item| (item, offset)).collect())
}

/// One of the eight places where a box is resized. Each number is -1 for the west or north edge, 1 for the
/// other, and 0 if that axis stays.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Handle(pub i32, pub i32);

impl Handle {
    /// Corners first, as they matter most where a small box crowds them together.
    pub const ALL: [Self; 8] = [
        Self(1, 1),
        Self(-1, -1),
        Self(1, -1),
        Self(-1, 1),
        Self(1, 0),
        Self(0, 1),
        Self(-1, 0),
        Self(0, -1),
    ];

    pub const fn on(self, rect: Rect) -> Point {
        Point::new(rect.x + rect.width * (self.0 + 1) / 2, rect.y + rect.height * (self.1 + 1) / 2)
    }

    /// The box after this handle is dragged by `offset`.
    pub fn dragged(self, rect: Rect, offset: Point) -> Rect {
        let axis = |edge: i32, start: i32, end: i32, offset: i32| match edge {
            -1 => ((start + offset).min(end - SMALLEST_SIDE).max(0), end.max(SMALLEST_SIDE)),
            1 => (start, (end + offset).min(MAX_COORDINATE).max(start + SMALLEST_SIDE)),
            _ => (start, end),
        };
        let (left, right) = axis(self.0, rect.x, rect.right(), offset.x);
        let (top, bottom) = axis(self.1, rect.y, rect.bottom(), offset.y);
        Rect::new(left, top, right - left, bottom - top)
    }
}

fn scaled(length: i32, from: i32, to: i32) -> i32 {
    let (length, from, to) = (i64::from(length), i64::from(from.max(1)), i64::from(to));
    ((2 * length * to + from) / (2 * from)).min(MAX_COORDINATE.into()) as i32
}

/// Gives the item these bounds. Its ports keep their share of each side.
pub fn resized(design: &Design, item: Item, to: Rect) -> Option<Edit> {
    let from = item.bounds(design)?;
    let place = |point: Point| {
        let within = point - from.origin();
        to.origin()
            + Point::new(scaled(within.x, from.width, to.width), scaled(within.y, from.height, to.height))
    };
    let fitted = |rect: Rect| match rect {
        _ if rect == from => to,
        _ => Rect::spanning(place(rect.origin()), place(Point::new(rect.right(), rect.bottom()))),
    };
    match item {
        Item::Caption(index) => {
            let mut captions = design.captions().to_vec();
            captions[index].rect = to;
            Some(Edit::Captions(captions))
        }
        Item::Part(id) => {
            let mut component = design.component(id)?.clone();
            let (old, new) = (component.graphics[0].rect, fitted(component.graphics[0].rect));
            component.graphics.iter_mut().for_each(|graphic| graphic.rect = fitted(graphic.rect));
            for tag in &mut component.ports {
                for (coordinate, from, to) in
                    [(&mut tag.x, old.width, new.width), (&mut tag.y, old.height, new.height)]
                {
                    if let Coordinate::Offset(offset) = coordinate {
                        *offset = scaled(*offset, from, to);
                    }
                }
            }
            Some(Edit::Component(id, Some(component)))
        }
    }
}

/// The point on the outline that a port goes to when it is dragged to `pointer`. It stays off the corners,
/// where a wire would have no side to leave by.
pub fn nearest_on_outline(rect: Rect, pointer: Point) -> (Side, Point) {
    let beyond = |side: &Side| match side {
        Side::West => rect.x - pointer.x,
        Side::East => pointer.x - rect.right(),
        Side::North => rect.y - pointer.y,
        Side::South => pointer.y - rect.bottom(),
    };
    let side = Side::ALL.into_iter().rev().max_by_key(beyond).unwrap_or(Side::West);
    let inside = |at: i32, start: i32, end: i32| at.min(end - 1).max(start + 1);
    let along = Point::new(inside(pointer.x, rect.x, rect.right()), inside(pointer.y, rect.y, rect.bottom()));
    (side, rect.point_on(side, along))
}

/// The component with a tag for each port that has a place, so that changing one port moves no other.
pub fn with_ports_placed(design: &Design, circuit: &Circuit, id: ComponentId) -> Option<Component> {
    let (mut component, node) = (design.component(id)?.clone(), &circuit[id]);
    let rect = node.drawings.first()?.rect;
    for direction in [Direction::In, Direction::Out] {
        for (index, spec) in node.part.ports(direction).iter().enumerate() {
            let tag = tag_of(&mut component, direction, &spec.name);
            if let Some(place) = node.place(direction, index).filter(|_| !tag.is_placed()) {
                place.store(tag, rect);
                (tag.visible, tag.route) = (place.visible, place.routed);
            }
        }
    }
    Some(component)
}

pub fn tag_of<'a>(component: &'a mut Component, direction: Direction, name: &str) -> &'a mut PortTag {
    let found = component.ports.iter().rposition(|tag| tag.direction == direction && tag.name == name);
    let index = found.unwrap_or_else(|| {
        component.ports.push(PortTag::unplaced(name, direction));
        component.ports.len() - 1
    });
    &mut component.ports[index]
}

/// Puts a port on the outline near `pointer`. There is no edit if another port is at that very point.
pub fn port_moved(
    design: &Design,
    circuit: &Circuit,
    direction: Direction,
    port: PortId,
    pointer: Point,
) -> Option<Edit> {
    let node = &circuit[port.component];
    let (rect, old) = (node.drawings.first()?.rect, node.place(direction, port.index)?);
    let (side, at) = nearest_on_outline(rect, pointer);
    if at == old.at {
        return Some(design.as_it_is(&Piece::Component(port.component)));
    }
    if node.places().any(|(.., other)| other.at == at && (other.visible || other.routed)) {
        return None;
    }
    let mut component = with_ports_placed(design, circuit, port.component)?;
    PortPlace { at, side, ..old }
        .store(tag_of(&mut component, direction, &circuit.port(direction, port).name), rect);
    Some(Edit::Component(port.component, Some(component)))
}

/// Shows or hides a port, and says whether its connections get wires.
pub fn port_switched(
    design: &Design,
    circuit: &Circuit,
    (direction, port): (Direction, PortId),
    is_visible: bool,
    is_routed: bool,
) -> Option<Edit> {
    let mut component = with_ports_placed(design, circuit, port.component)?;
    let tag = tag_of(&mut component, direction, &circuit.port(direction, port).name);
    (tag.visible, tag.route) = (is_visible, is_routed);
    Some(Edit::Component(port.component, Some(component)))
}
