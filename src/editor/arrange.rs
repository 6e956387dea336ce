//! Aligning, distributing, flipping, and pinning parts against the layout.

use std::collections::BTreeMap;

use super::pinning::{edit_pins, on_sheet};
use super::transform::with_ports_placed;
use super::{Item, Items, bounds, moved};
use crate::circuit::Circuit;
use crate::design::{Coordinate, Design, Direction, Edit, Graphic};
use crate::geometry::{Point, Rect};
use crate::parts::{Drawing, PINNED, Role, graphic_class};

/// The way that things move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axis {
    Horizontal,
    Vertical,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edge {
    /// West or north.
    Start,
    Middle,
    End,
}

impl Axis {
    /// Where the box starts, and how long it is.
    const fn span(self, rect: Rect) -> (i32, i32) {
        match self {
            Self::Horizontal => (rect.x, rect.width),
            Self::Vertical => (rect.y, rect.height),
        }
    }

    const fn offset(self, distance: i32) -> Point {
        match self {
            Self::Horizontal => Point::new(distance, 0),
            Self::Vertical => Point::new(0, distance),
        }
    }

    fn mirrored(self, rect: Rect, within: Rect) -> Point {
        let ((start, length), (outer_start, outer_length)) = (self.span(rect), self.span(within));
        rect.origin() + self.offset(2 * (outer_start - start) + outer_length - length)
    }
}

fn boxes(design: &Design, items: &Items) -> Vec<(Item, Rect)> {
    items.iter().filter_map(|&item| Some((item, item.bounds(design)?))).collect()
}

/// Lines the items up on an edge of the box round them all.
pub fn aligned(design: &Design, circuit: &Circuit, items: &Items, axis: Axis, edge: Edge) -> Vec<Edit> {
    let line = |rect: Rect| axis.span(rect).0 + axis.span(rect).1 * edge as i32 / 2;
    let goal = line(bounds(design, items).unwrap_or_default());
    let offsets = boxes(design, items).into_iter().map(|(item, rect)| (item, axis.offset(goal - line(rect))));
    moved(design, circuit, &offsets.collect())
}

/// Makes the gaps between the items equal. The first and the last stay.
pub fn distributed(design: &Design, circuit: &Circuit, items: &Items, axis: Axis) -> Vec<Edit> {
    let span = |(item, rect)| (item, i64::from(axis.span(rect).0), i64::from(axis.span(rect).1));
    let mut spans: Vec<(Item, i64, i64)> = boxes(design, items).into_iter().map(span).collect();
    spans.sort_by_key(|&(_, start, length)| 2 * start + length);
    let [(_, first, _), .., (_, last, last_length)] = spans[..] else { return Vec::new() };
    let spare = last + last_length - first - spans.iter().map(|span| span.2).sum::<i64>();
    let (mut offsets, mut filled) = (BTreeMap::new(), 0);
    for (index, &(item, start, length)) in (0..).zip(&spans) {
        let goal = first + filled + spare * index / (spans.len() as i64 - 1);
        offsets.insert(item, axis.offset((goal - start) as i32));
        filled += length;
    }
    moved(design, circuit, &offsets)
}

/// Whether the layout would move any of the items.
pub fn has_loose_part(circuit: &Circuit, items: &Items) -> bool {
    let nodes = items.iter().filter_map(|item| circuit.node(item.part()?));
    nodes.filter_map(|node| node.drawings.first()).any(|drawing| !drawing.is_pinned)
}

/// Pins all the parts among the items, or frees them if they all are.
pub fn pins_toggled(design: &Design, circuit: &Circuit, items: &Items) -> Vec<Edit> {
    let pins = has_loose_part(circuit, items);
    let toggled = |item: &Item| {
        let mut component = design.component(item.part()?)?.clone();
        let properties = &mut component.graphics.first_mut()?.properties;
        if pins {
            properties.set(PINNED, "yes")
        } else {
            properties.remove(PINNED)
        }
        Some(Edit::Component(item.part()?, Some(component)))
    };
    items.iter().filter_map(toggled).collect()
}

/// Mirrors the items as one: their places, symbols and ports, and the pinned wires among them. Text stays readable.
pub fn flipped(design: &Design, circuit: &Circuit, items: &Items, axis: Axis) -> Vec<Edit> {
    let Some(all) = bounds(design, items) else { return Vec::new() };
    let (mut edits, mut captions) = (Vec::new(), design.captions().to_vec());
    for (item, _) in boxes(design, items) {
        match item {
            Item::Caption(index) => flip_graphic(&mut captions[index], axis, all),
            Item::Part(id) => {
                let component = match circuit[id].part.role {
                    Role::Bus => design.component(id).cloned(),
                    _ => with_ports_placed(design, circuit, id),
                };
                let Some(mut component) = component else { continue };
                let (_, length) = axis.span(component.graphics[0].rect);
                for tag in &mut component.ports {
                    let coordinate = if axis == Axis::Horizontal { &mut tag.x } else { &mut tag.y };
                    *coordinate = match *coordinate {
                        Coordinate::Unplaced => Coordinate::Unplaced,
                        Coordinate::Start => Coordinate::End,
                        Coordinate::End => Coordinate::Start,
                        Coordinate::Offset(offset) => Coordinate::Offset((length - offset).max(0)),
                    };
                }
                component.graphics.iter_mut().for_each(|graphic| flip_graphic(graphic, axis, all));
                edits.push(Edit::Component(id, Some(component)));
            }
        }
    }
    let pins = edit_pins(design, |source, mut corners| {
        let is_inside = circuit.find_port(Direction::Out, source).is_some_and(|port| {
            let readers = &circuit[circuit[port.component].signal(port.index)].readers;
            readers.iter().chain([&port]).all(|end| items.contains(&Item::Part(end.component)))
        });
        if is_inside {
            corners
                .iter_mut()
                .for_each(|corner| *corner = axis.mirrored(Rect::spanning(*corner, *corner), all));
        }
        corners.iter().all(|&corner| on_sheet(corner) == corner).then(|| (source.to_owned(), corners))
    });
    edits.extend([Edit::Captions(captions), pins]);
    edits
}

/// No symbol but a bus differs from its mirror image in the line along which signals pass it.
fn flip_graphic(graphic: &mut Graphic, axis: Axis, within: Rect) {
    let at = on_sheet(axis.mirrored(graphic.rect, within));
    (graphic.rect.x, graphic.rect.y) = (at.x, at.y);
    let takes = |name| graphic_class(&graphic.class).is_some_and(|class| class.property(name).is_some());
    if takes("flip") {
        let Drawing { is_flipped, is_turned, .. } = Drawing::define(graphic, "", &mut Vec::new());
        match (axis, is_turned, is_flipped) {
            (Axis::Horizontal, false, true) => graphic.properties.remove("flip"),
            (Axis::Horizontal, false, false) => graphic.properties.set("flip", "horizontal"),
            (Axis::Vertical, true, true) => graphic.properties.set("flip", "diagonal"),
            (Axis::Vertical, true, false) => graphic.properties.set("flip", "antidiagonal"),
            _ => {}
        }
    } else if let Some(old) = graphic.properties.get("orientation").map(|old| old.trim().to_lowercase()) {
        let arrows = match axis {
            Axis::Horizontal => ["horizontal_arrow_left", "horizontal_arrow_right"],
            Axis::Vertical => ["vertical_arrow_up", "vertical_arrow_down"],
        };
        for pair in [arrows, ["diagonal_left_up", "diagonal_left_down"]] {
            if let Some(index) = pair.iter().position(|&each| each == old) {
                graphic.properties.set("orientation", pair[1 - index]);
            }
        }
    }
}
