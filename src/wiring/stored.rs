//! Wires as `<net>` elements. A piece is a box 5 thick round its centre line, and a knob sticks out of it.

use std::collections::{BTreeMap, BTreeSet};

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Piece, Tip, Wire, Wiring};
use crate::circuit::Circuit;
use crate::design::{Design, Direction, Edit, Graphic, Net, Origin, PortName, PortTag, Properties};
use crate::diagnostic::Diagnostic;
use crate::geometry::{Point, Rect, Segment};
use crate::parts::parse_colour;
use crate::route::{self, NetId, Routes};

const PIECE_CLASS: &str = "syncsim.routing.SSBus";
const THICKNESS: i32 = 5;
const TO_CENTRE: i32 = 2;
/// In a signal with more targets than this, a stretch does not repeat those of the stretches that it feeds.
/// The file would else grow with the square of the fan-out.
const MAX_REPEATED_TARGETS: usize = 16;

/// A piece's `type`: its axis, and the marks at its west or north end and at the other.
fn parse_type(text: &str) -> Option<(bool, Tip, Tip)> {
    let (mut horizontal, mut tips) = (None, [Tip::Plain; 2]);
    for word in text.trim_ascii().as_bytes().split(|&byte| byte == b'_') {
        let tip = &mut tips[usize::from(horizontal.is_some())];
        match word {
            b"horizontal" | b"vertical" if horizontal.is_none() => horizontal = Some(word == b"horizontal"),
            b"arrow" if *tip == Tip::Plain => *tip = Tip::Arrow,
            b"knob" if *tip == Tip::Plain => *tip = Tip::Knob,
            _ => return None,
        }
    }
    Some((horizontal?, tips[0], tips[1]))
}

/// How far the box reaches past each end of the centre line.
fn overhang(start: Tip, end: Tip) -> (i32, i32) {
    match (start == Tip::Knob, end == Tip::Knob) {
        (true, true) => (2, 3),
        (true, false) => (2, 1),
        (false, true) => (0, 3),
        (false, false) => (0, 0),
    }
}

fn centre_line(piece: &Graphic) -> Option<Segment> {
    let (horizontal, start, end) = parse_type(piece.properties.get("type").unwrap_or("horizontal"))?;
    let ((before, after), rect) = (overhang(start, end), piece.rect);
    let (from, to) = if horizontal {
        (
            Point::new(rect.x + before, rect.y + TO_CENTRE),
            Point::new(rect.right() - after, rect.y + TO_CENTRE),
        )
    } else {
        (
            Point::new(rect.x + TO_CENTRE, rect.y + before),
            Point::new(rect.x + TO_CENTRE, rect.bottom() - after),
        )
    };
    (from < to).then_some(Segment::new(from, to))
}

fn graphic(piece: Piece, colour: Option<[u8; 3]>) -> Graphic {
    let (line, horizontal) = (piece.segment.bounds(), piece.segment.is_horizontal());
    let forwards = piece.segment.from < piece.segment.to;
    let (before, after) =
        if forwards { overhang(Tip::Plain, piece.tip) } else { overhang(piece.tip, Tip::Plain) };
    let (axis, rect) = if horizontal {
        ("horizontal", Rect::new(line.x - before, line.y - TO_CENTRE, line.width + before + after, THICKNESS))
    } else {
        ("vertical", Rect::new(line.x - TO_CENTRE, line.y - before, THICKNESS, line.height + before + after))
    };
    let mark = if piece.tip == Tip::Arrow { "arrow" } else { "knob" };
    let mut properties = Properties::default();
    properties.set(
        "type",
        match piece.tip {
            Tip::Plain => axis.to_owned(),
            _ if forwards => format!("{axis}_{mark}"),
            _ => format!("{mark}_{axis}"),
        },
    );
    if let Some([red, green, blue]) = colour {
        properties.set("color", format!("#{red:02X}{green:02X}{blue:02X}"));
    }
    Graphic { class: PIECE_CLASS.to_owned(), rect, properties, origin: Origin(None) }
}

fn pieces<'a>(design: &'a Design, signal: &str) -> impl Iterator<Item = &'a Graphic> + use<'a> {
    design.nets().get(signal).into_iter().flatten().flat_map(|net| &net.pieces)
}

/// SyncSim sometimes stores a wire just beside its port. Such a track is moved onto the port.
pub fn segments(design: &Design, signal: &str, net: &route::Net) -> Vec<Segment> {
    let mut segments: Vec<Segment> = pieces(design, signal).filter_map(centre_line).collect();
    let ends: FxHashSet<Point> = segments.iter().flat_map(|segment| [segment.from, segment.to]).collect();
    for pin in net.sinks.iter().chain([&net.source]).filter(|pin| !ends.contains(&pin.at)) {
        let outward = pin.side.outward();
        let beside = [-1, 1, -2, 2].map(|step| pin.at + Point::new(step * outward.y, step * outward.x));
        let Some(stray) = beside.into_iter().find(|point| ends.contains(point)) else { continue };
        for end in segments.iter_mut().flat_map(|segment| [&mut segment.from, &mut segment.to]) {
            end.x = if end.x == stray.x { pin.at.x } else { end.x };
            end.y = if end.y == stray.y { pin.at.y } else { end.y };
        }
    }
    segments
}

pub fn colour(design: &Design, signal: &str) -> Option<[u8; 3]> {
    pieces(design, signal).find_map(|piece| parse_colour(piece.properties.get("color")?.trim()).ok()?)
}

/// Reports stored wires, pinned wires and pinned values that name no port, and pieces that cannot be read.
pub fn check_nets(design: &Design, circuit: &Circuit, problems: &mut Vec<Diagnostic>) {
    super::pinned::read(design, circuit, problems);
    for label in
        design.pinned_labels().iter().filter(|it| circuit.find_port(Direction::Out, &it.port).is_none())
    {
        let problem =
            Diagnostic::warning(format!("this value is not shown, as there is no output `{}`", label.port));
        problems.push(
            problem.at(label.origin.0).hint("remove the label, or give it an output as `Component:port`"),
        );
    }
    problems.par_extend(
        design.nets().par_iter().flat_map_iter(|(source, nets)| check_signal(design, circuit, source, nets)),
    );
}

fn check_signal(design: &Design, circuit: &Circuit, source: &str, nets: &[Net]) -> Vec<Diagnostic> {
    let mut problems = Vec::new();
    if circuit.find_port(Direction::Out, source).is_none() && design.is_complete() {
        let problem =
            Diagnostic::warning(format!("this stored wire is not drawn, as there is no output `{source}`"));
        problems.push(problem.at(nets[0].origin.0).hint("`latchwork route` replaces all stored wires"));
    }
    for piece in nets.iter().flat_map(|net| &net.pieces) {
        if piece.class != PIECE_CLASS {
            let problem = Diagnostic::error(format!("unknown wire class `{}`", piece.class));
            problems.push(problem.at(piece.origin.0).hint(format!("use `{PIECE_CLASS}`")));
        }
        for property in piece.properties.iter() {
            let hint = match property.name.as_str() {
                "type" if parse_type(&property.value).is_none() => Some(
                    "give `horizontal` or `vertical`, with `arrow` or `knob` before or after it".to_owned(),
                ),
                "color" => parse_colour(property.value.trim()).err(),
                _ => None,
            };
            let problem = || Diagnostic::error(format!("`{}` cannot be `{}`", property.name, property.value));
            problems.extend(hint.map(|hint| problem().at(property.value_origin.0).hint(hint)));
        }
    }
    problems
}

impl Wiring {
    /// The transaction that stores these wires, and the places of the ports that the file left unplaced.
    pub fn edits(&self, design: &Design, circuit: &Circuit) -> Vec<Edit> {
        let mut edits = port_edits(design, circuit);
        let name = |net: NetId| circuit.signal_name(self.nets[net].signal);
        let names: Vec<String> = self.drawn_nets().map(name).collect();
        let drawn: FxHashSet<&String> = names.iter().collect();
        let stale = design.nets().keys().filter(|source| !drawn.contains(source));
        edits.extend(stale.map(|source| Edit::Nets(source.clone(), Vec::new())));
        let nets = self.drawn_nets().map(|net| self.elements(circuit, net));
        edits.extend(names.into_iter().zip(nets).map(|(name, nets)| Edit::Nets(name, nets)));
        edits
    }

    /// The edits that store the `changed` nets, and drop the wires of those `old_outputs` that are gone.
    pub fn edits_of(
        &self,
        design: &Design,
        circuit: &Circuit,
        changed: &Routes,
        old_outputs: &BTreeSet<PortName>,
    ) -> Vec<Edit> {
        let gone = old_outputs.iter().filter(|name| circuit.find_port(Direction::Out, name).is_none());
        let mut stored: BTreeMap<PortName, Vec<Net>> = gone.map(|name| (name.clone(), Vec::new())).collect();
        for &net in changed.keys().filter(|&&net| self.nets[net].is_in(circuit)) {
            stored
                .insert(circuit.port_name(Direction::Out, self.nets[net].port), self.elements(circuit, net));
        }
        let edits = stored.into_iter().map(|(name, nets)| Edit::Nets(name, nets));
        edits.filter(|edit| !design.already_has(edit)).collect()
    }

    fn elements(&self, circuit: &Circuit, net: NetId) -> Vec<Net> {
        let mut targets: FxHashMap<Point, Vec<String>> = FxHashMap::default();
        for &(port, at) in &self.nets[net].sinks {
            targets.entry(at).or_default().push(circuit.port_name(Direction::In, port));
        }
        stretches(&self.wire(net), targets)
    }
}

/// One `<net>` for each stretch between branches, with the targets that it feeds, or at least one of them.
fn stretches(wire: &Wire, mut targets: FxHashMap<Point, Vec<String>>) -> Vec<Net> {
    let lists_all = targets.values().map(Vec::len).sum::<usize>() <= MAX_REPEATED_TARGETS;
    let mut nets: Vec<Net> = Vec::new();
    let (mut net_of, mut feeder_of) = (Vec::new(), Vec::new());
    for &piece in &wire.pieces {
        let net = match piece.parent {
            Some(parent) if wire.pieces[parent].tip == Tip::Plain => net_of[parent],
            parent => {
                feeder_of.push(parent.map(|parent| net_of[parent]));
                nets.push(Net { targets: Vec::new(), pieces: Vec::new(), origin: Origin(None) });
                nets.len() - 1
            }
        };
        net_of.push(net);
        nets[net].pieces.push(graphic(piece, wire.colour));
        nets[net].targets.extend(targets.remove(&piece.segment.to).into_iter().flatten());
    }
    for net in (0..nets.len()).rev() {
        nets[net].targets.sort_unstable();
        if let Some(feeder) = feeder_of[net] {
            let count = if lists_all { usize::MAX } else { usize::from(nets[feeder].targets.is_empty()) };
            let fed: Vec<PortName> = nets[net].targets.iter().take(count).cloned().collect();
            nets[feeder].targets.extend(fed);
        }
    }
    nets
}

fn port_edits(design: &Design, circuit: &Circuit) -> Vec<Edit> {
    let mut edits = Vec::new();
    for (id, component) in design.components() {
        let node = &circuit[id];
        let mut changed = None;
        for direction in [Direction::In, Direction::Out] {
            for (index, port) in node.part.ports(direction).iter().enumerate() {
                let Some(place) = node.place(direction, index) else { continue };
                let tag = component
                    .ports
                    .iter()
                    .rposition(|tag| tag.direction == direction && tag.name == port.name);
                if tag.is_some_and(|tag| component.ports[tag].is_placed()) {
                    continue;
                }
                let ports = &mut changed.get_or_insert_with(|| component.clone()).ports;
                let tag = tag.unwrap_or_else(|| {
                    ports.push(PortTag::unplaced(&port.name, direction));
                    ports.len() - 1
                });
                place.store(&mut ports[tag], node.drawings[0].rect);
            }
        }
        edits.extend(changed.map(|component| Edit::Component(id, Some(component))));
    }
    edits
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_kind_of_piece_reads_back_as_its_centre_line() {
        let start = Point::new(20, 30);
        for end in [(40, 30), (5, 30), (20, 31), (20, 9)].map(|(x, y)| Point::new(x, y)) {
            for tip in [Tip::Plain, Tip::Arrow, Tip::Knob] {
                let piece = Piece { segment: Segment::new(start, end), tip, distance: 0, parent: None };
                assert_eq!(
                    centre_line(&graphic(piece, None)),
                    Some(Segment::new(start.min(end), start.max(end)))
                );
            }
        }
    }
}
