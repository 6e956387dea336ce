//! Deleting parts, captions and connections.

use rustc_hash::FxHashSet;

use super::names::owner;
use super::pinning::{edit_pins, shares_track};
use super::{Editor, Item, Items};
use crate::circuit::{PortId, SignalId};
use crate::design::{Direction, Edit, PortName};
use crate::geometry::{Point, Segment};
use crate::wiring::{Wire, pinned};

/// The items go, with their connections.
pub fn removed(editor: &Editor, items: &Items) -> Vec<Edit> {
    let mut edits: Vec<Edit> =
        items.iter().filter_map(|item| Some(Edit::Component(item.part()?, None))).collect();
    if !edits.is_empty() {
        let is_gone = |id| items.contains(&Item::Part(id));
        edits.extend(cut(editor, |_, port| owner(editor.circuit(), port).is_some_and(is_gone)));
    }
    let captions = editor.design().captions().iter().enumerate();
    let kept = captions.filter(|&(index, _)| !items.contains(&Item::Caption(index)));
    edits.push(Edit::Captions(kept.map(|(_, caption)| caption.clone()).collect()));
    edits
}

/// Leaves these inputs open.
pub fn disconnected(editor: &Editor, inputs: &[PortId]) -> [Edit; 2] {
    let names: FxHashSet<PortName> =
        inputs.iter().map(|&input| editor.circuit().port_name(Direction::In, input)).collect();
    cut(editor, |direction, port| direction == Direction::In && names.contains(port))
}

/// Drops the connections of the ports that are gone, and the pinned stretches that then lead nowhere.
pub(super) fn cut(editor: &Editor, is_gone: impl Fn(Direction, &str) -> bool) -> [Edit; 2] {
    let (design, circuit) = (editor.design(), editor.circuit());
    let connections = design.edit_connections(|target, source| {
        (!is_gone(Direction::In, target) && !is_gone(Direction::Out, source)).then(|| source.to_owned())
    });
    let is_needed = |source: &str, corners: &[Point]| {
        let Some(port) = circuit.find_port(Direction::Out, source) else { return true };
        let signal = circuit[port.component].signal(port.index);
        let stays = |reader: &PortId| !is_gone(Direction::In, &circuit.port_name(Direction::In, *reader));
        let (kept, lost): (Vec<_>, Vec<_>) = circuit[signal].readers.iter().copied().partition(stays);
        let Some(wire) = editor.wiring().wire_of(circuit, signal) else { return lost.is_empty() };
        let is_on_way_to = |readers: &[PortId]| {
            let mut way = readers.iter().flat_map(|&reader| way_to(editor, &wire, reader));
            let segments: Vec<Segment> = pinned::segments(corners);
            way.any(|piece| segments.iter().any(|&pin| shares_track(pin, wire.pieces[piece].segment)))
        };
        lost.is_empty() || is_on_way_to(&kept)
    };
    let pins = edit_pins(design, |source, corners| {
        (!is_gone(Direction::Out, source) && is_needed(source, &corners))
            .then(|| (source.to_owned(), corners))
    });
    [connections, pins.with_labels(|port| (!is_gone(Direction::Out, port)).then(|| port.to_owned()))]
}

/// The pieces that lead to a reader, from there back to the source.
fn way_to<'a>(editor: &Editor, wire: &'a Wire, reader: PortId) -> impl Iterator<Item = usize> + use<'a> {
    let end = editor.circuit()[reader.component].place(Direction::In, reader.index).map(|place| place.at);
    let last = wire.pieces.iter().position(|piece| Some(piece.segment.to) == end);
    std::iter::successors(last, |&piece| wire.pieces[piece].parent)
}

/// The inputs that the wire feeds beyond the piece at `at`. With no such place, all that read the signal.
pub fn branch_readers(editor: &Editor, signal: SignalId, at: Option<Point>) -> Vec<PortId> {
    let (circuit, readers) = (editor.circuit(), &editor.circuit()[signal].readers);
    let beyond = editor.wiring().wire_of(circuit, signal).zip(at).and_then(|(wire, at)| {
        let piece =
            wire.piece_near(at).map(|piece| (piece, wire.pieces[piece].segment.nearest_to(at).manhattan(at)));
        let air = wire.air_wires.iter().map(|line| (line.to, distance_to_line(at, *line)));
        let air = air.min_by_key(|&(_, distance)| distance);
        let readers = readers.iter().copied();
        Some(match air.filter(|air| piece.is_none_or(|piece| air.1 < piece.1)) {
            Some((end, _)) => {
                let place = |reader: &PortId| circuit[reader.component].place(Direction::In, reader.index);
                readers.filter(|reader| place(reader).is_some_and(|place| place.at == end)).collect()
            }
            None => {
                let (clicked, _) = piece?;
                readers
                    .filter(|&reader| way_to(editor, &wire, reader).any(|piece| piece == clicked))
                    .collect()
            }
        })
    });
    beyond.unwrap_or_else(|| readers.clone())
}

fn distance_to_line(point: Point, line: Segment) -> i32 {
    let [along, offset] =
        [line.to, point].map(|end| end - line.from).map(|to| [f64::from(to.x), f64::from(to.y)]);
    let share =
        (offset[0] * along[0] + offset[1] * along[1]) / (along[0].powi(2) + along[1].powi(2)).max(1.0);
    let share = share.clamp(0.0, 1.0);
    (offset[0] - share * along[0]).hypot(offset[1] - share * along[1]) as i32
}
