//! Some parts that are laid out as one drawing, as the placer sees them.

use rustc_hash::FxHashMap;

use super::{extent, redraw};
use crate::circuit::{Circuit, Node, PortId, PortPlace, SignalId};
use crate::design::{ComponentId, Design, Direction};
use crate::editor::tag_of;
use crate::geometry::{Point, Rect, Side};
use crate::parts::{Role, Symbol};
use crate::place::{Block, CLEARANCE, End, Kind, Layout, Net, PITCH, Pin, Problem};

/// Between a part that stays and one that is put beside it.
const REACH: i32 = 4 * PITCH;

pub struct Group {
    /// One for each block, in order.
    pub members: Vec<ComponentId>,
    pub problem: Problem,
    /// For each net, its signal, unless that also has a drawn end outside the group.
    pub signals: Vec<Option<SignalId>>,
    /// Whether the placer's wires are sure to be legal, as all ports are well apart on the outside of plain boxes.
    pub is_regular: bool,
    /// Each pin that is wired to a part outside, and the port there.
    ties: Vec<(End, PortPlace)>,
}

/// The ports that get wires. A block's pins are these, in this order.
pub fn routed(node: &Node) -> impl Iterator<Item = (Direction, usize, PortPlace)> {
    node.places().filter(|(.., place)| place.routed)
}

/// The drawn ends of a signal that has a wire, with its source first.
fn ends(circuit: &Circuit, signal: SignalId) -> Vec<(Direction, PortId, PortPlace)> {
    let end = |direction, port: PortId| {
        Some((
            direction,
            port,
            circuit[port.component].place(direction, port.index).filter(|place| place.routed)?,
        ))
    };
    let Some(source) = end(Direction::Out, circuit[signal].source) else { return Vec::new() };
    [source]
        .into_iter()
        .chain(circuit[signal].readers.iter().filter_map(|&port| end(Direction::In, port)))
        .collect()
}

fn block(node: &Node) -> Block {
    let rect = extent(node).unwrap_or_default();
    let is_swappable =
        |direction: Direction, index: usize| direction == Direction::In && node.part.inputs[index].swappable;
    let swapping_side = routed(node).find(|port| is_swappable(port.0, port.1)).map(|(.., place)| place.side);
    let pin = |(direction, index, place): (Direction, usize, PortPlace)| Pin {
        offset: place.at - rect.origin(),
        side: place.side,
        can_swap: is_swappable(direction, index) && Some(place.side) == swapping_side,
        is_clocked: node.part.ports(direction)[index].clocked,
    };
    let kind = match node.part.role {
        Role::Input => Kind::Input,
        Role::Output => Kind::Output,
        _ => Kind::Plain,
    };

    let (size, is_slim) = (
        Point::new(rect.width + label_room(node), rect.height),
        node.drawings.iter().all(|drawing| drawing.inset > 0),
    );
    Block { size, pins: routed(node).map(pin).collect(), kind, is_slim, wish: None }
}

/// A bar's labels stand above the wires that leave it, where no other wire should cross.
fn label_room(node: &Node) -> i32 {
    const LETTER: i32 = 5;
    const WIDEST: i32 = 6 * PITCH;
    let is_labelled = node.drawings.iter().any(|drawing| drawing.symbol == Symbol::Bar && drawing.labels);
    let outputs =
        routed(node).filter(|port| is_labelled && port.0 == Direction::Out && port.2.side == Side::East);
    let names = outputs.map(|(_, index, _)| &node.part.outputs[index].name).filter(|&name| name != "out");
    names.map(|name| (LETTER * name.len() as i32).min(WIDEST) / PITCH * PITCH).max().unwrap_or(0)
}

fn is_regular(node: &Node) -> bool {
    let mut places: Vec<_> = routed(node).map(|(.., place)| (place.side, place.at)).collect();
    places.sort_unstable();
    let rect = node.drawings[0].rect;
    node.drawings.len() == 1
        && places.iter().all(|&(side, at)| rect.point_on(side, at) == at)
        && places.iter().all(|&(_, at)| {
            ![rect.x, rect.right()].contains(&at.x) || ![rect.y, rect.bottom()].contains(&at.y)
        })
        && places.windows(2).all(|pair| pair[0].1.manhattan(pair[1].1) >= CLEARANCE)
}

/// Each cluster that hangs on parts that stay is a group of its own, to go beside them. All the rest are one, the last.
pub fn split(circuit: &Circuit, loose: &[ComponentId]) -> Vec<Vec<ComponentId>> {
    let (mut is_seen, mut is_followed) =
        (vec![false; circuit.id_count()], vec![false; circuit.signals().len()]);
    let (mut groups, mut rest) = (Vec::new(), Vec::new());
    for &first in loose {
        let (mut members, mut is_tied) = (Vec::from_iter((!is_seen[first.index()]).then_some(first)), false);
        is_seen[first.index()] = true;
        let mut next = 0;
        while let Some(&id) = members.get(next) {
            next += 1;
            let signals = circuit[id]
                .signals()
                .filter(|signal| !std::mem::replace(&mut is_followed[signal.index()], true));
            for (_, PortId { component, .. }, _) in signals.flat_map(|signal| ends(circuit, signal)) {
                match loose.binary_search(&component) {
                    Ok(_) if !std::mem::replace(&mut is_seen[component.index()], true) => {
                        members.push(component)
                    }
                    Ok(_) => {}
                    Err(_) => is_tied = true,
                }
            }
        }
        if is_tied { groups.push(members) } else { rest.extend(members) }
    }
    groups.push(rest);
    groups.iter_mut().for_each(|members| members.sort_unstable());
    groups
}

impl Group {
    pub fn new(circuit: &Circuit, members: Vec<ComponentId>) -> Self {
        let mut pins: FxHashMap<(Direction, PortId), End> = FxHashMap::default();
        for (block, &component) in members.iter().enumerate() {
            let ports = routed(&circuit[component])
                .map(|(direction, index, _)| (direction, PortId { component, index }));
            pins.extend(ports.zip((0..).map(|pin| End { block, pin })));
        }
        let mut all: Vec<SignalId> = members.iter().flat_map(|&id| circuit[id].signals()).collect();
        all.sort_unstable();
        all.dedup();
        let (mut nets, mut signals, mut ties) = (Vec::new(), Vec::new(), Vec::new());
        for signal in all {
            let ends = ends(circuit, signal);
            let inside: Vec<End> = ends
                .iter()
                .filter_map(|&(direction, port, _)| pins.get(&(direction, port)).copied())
                .collect();
            let outside = ends.iter().filter(|&&(direction, port, _)| !pins.contains_key(&(direction, port)));
            let is_source_inside =
                ends.first().is_some_and(|&(direction, port, _)| pins.contains_key(&(direction, port)));
            // A part is drawn to all that read it, and to the one that it reads.
            let pulling = outside.take(if is_source_inside { ends.len() } else { 1 });
            ties.extend(pulling.filter_map(|&(.., place)| Some((*inside.first()?, place))));
            if is_source_inside && inside.len() > 1 {
                nets.push(Net { source: inside[0], sinks: inside[1..].to_vec(), wish: Vec::new() });
                signals.push((inside.len() == ends.len()).then_some(signal));
            }
        }
        let problem = Problem { blocks: members.iter().map(|&id| block(&circuit[id])).collect(), nets };
        let is_regular = ties.is_empty() && members.iter().all(|&id| is_regular(&circuit[id]));
        Self { members, problem, signals, is_regular, ties }
    }

    /// Round its boxes and its wires.
    pub fn bounds(&self, layout: &Layout) -> Option<Rect> {
        let blocks = self.problem.blocks.iter().zip(&layout.blocks);
        let boxes = blocks.map(|(block, placed)| Rect::spanning(placed.corner, placed.corner + block.size));
        boxes.chain(layout.wires.iter().flatten().map(|segment| segment.bounds())).reduce(Rect::union)
    }

    /// Of the box round where its parts are now, unless they are unplaced.
    pub fn old_corner(&self, circuit: &Circuit) -> Option<Point> {
        let all = self.members.iter().filter_map(|&id| extent(&circuit[id])).reduce(Rect::union)?;
        Some(all.origin()).filter(|&corner| corner != Point::default())
    }

    /// The offset that makes the wires to the parts outside shortest. The median leaves one of them straight.
    pub fn pull(&self, layout: &Layout) -> Option<Point> {
        let wish = |&(end, far): &(End, PortPlace)| {
            let placed = &layout.blocks[end.block];
            let pin = self.problem.blocks[end.block].pins[placed.places[end.pin]];
            let away = far.side.outward() - pin.side.outward();
            far.at + Point::new(away.x * REACH / 2, away.y * REACH / 2) - (placed.corner + pin.offset)
        };
        let median = |axis: fn(Point) -> i32| {
            let mut all: Vec<i32> = self.ties.iter().map(wish).map(axis).collect();
            all.sort_unstable();
            let (low, high) = (*all.get(all.len().checked_sub(1)? / 2)?, all[all.len() / 2]);
            Some((low, high))
        };
        let ((left, right), (y, _)) = (median(|point| point.x)?, median(|point| point.y)?);
        Some(Point::new(left + (right - left) / 2 / PITCH * PITCH, y))
    }

    /// Moves the parts there, and their ports to the places that they have swapped to.
    pub fn put(&self, layout: &Layout, offset: Point, design: &mut Design, circuit: &mut Circuit) {
        for (&id, placed) in self.members.iter().zip(&layout.blocks) {
            let (node, Some(mut component)) = (&circuit[id], design.component(id).cloned()) else { continue };
            let ports: Vec<_> = routed(node).collect();
            for (&(direction, index, _), &place) in ports.iter().zip(&placed.places) {
                let tag = tag_of(&mut component, direction, &node.part.ports(direction)[index].name);
                ports[place].2.store(tag, node.drawings[0].rect);
            }
            let shift = placed.corner + offset - extent(node).unwrap_or_default().origin();
            component.graphics.iter_mut().for_each(|graphic| graphic.rect = graphic.rect.shifted(shift));
            redraw(design, circuit, id, component);
        }
    }
}
