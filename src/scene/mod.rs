//! A design and its values as plain shapes, and SVG and PNG from those shapes.

mod buses;
mod cover;
mod figure;
#[cfg(test)]
mod flow_tests;
mod font;
mod icon;
mod lab;
mod label;
mod labeller;
mod live;
mod logic_symbols;
mod moment;
#[cfg(feature = "gui")]
mod morph;
mod outlines;
mod picture;
mod pins;
mod png;
mod register_table;
mod shading;
mod shape;
#[cfg(feature = "gui")]
mod still;
mod svg;
mod symbols;
#[cfg(test)]
mod tests;
mod text;
mod theme;
mod truth_table;
mod wires;

pub use figure::Legend;
pub use icon::icon;
pub use lab::{GridScene, channel_picture};
pub use label::{Format, Label};
pub use moment::{Moment, SETTLED, changed_signals};
pub use picture::Picture;
pub use shape::Shape;
pub use theme::{Ink, Theme};
pub use wires::Stretch;
#[cfg(feature = "gui")]
pub use {
    font::{Face, MONO_ADVANCE},
    icon::{ICON_SIDE, icon_pixels},
    lab::{CELL, net_colour},
    labeller::{Labeller, Wish},
    live::{Live, RegisterFile},
    moment::{Look, Motion, PULSE_SWELL, Probe, pulse_tail},
    morph::{Layer, Morph},
    picture::Mark,
    shape::{Area, Form, Spot, arrow_corners, turned},
    still::{Motif, Still},
    theme::{Rgb, size},
    wires::bus_ends,
};

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use self::live::{Course, Tap};
use self::pins::{Pin, Subject};
use self::wires::Strand;
use crate::circuit::{Circuit, PortId, SignalId};
use crate::design::{ComponentId, Design, Direction};
use crate::geometry::{Point, Side};
use crate::parts::{Role, Symbol};
use crate::wiring::{Piece, Tip, Wire, Wiring};

/// No shape reaches further than this beyond the box or the segment that it belongs to.
pub const OVERHANG: f32 = 64.0;

/// A circuit as something to draw. Any part of it can be drawn alone.
#[derive(Clone, Copy)]
pub struct Scene<'a> {
    pub design: &'a Design,
    pub circuit: &'a Circuit,
}

/// What to draw.
#[derive(Default)]
pub struct Contents {
    pub components: Vec<ComponentId>,
    /// Indices into the circuit's captions.
    pub captions: Vec<usize>,
    pub stretches: Vec<Stretch>,
    pub labels: Vec<Label>,
}

impl<'a> Scene<'a> {
    /// From the bottom up: captions, an old design's buses, parts, wires, labels. Captions and parts are in the file's order.
    pub fn shapes(self, contents: Contents, shows_control: bool) -> Vec<Shape> {
        let Contents { mut components, mut captions, mut stretches, labels } = contents;
        captions.sort_unstable();
        components.sort_unstable();
        // A trunk covers the start of its branches, as they may be faded.
        stretches.sort_by_key(|stretch| {
            (!stretch.is_air, stretch.strand.signal, Reverse(stretch.distance), stretch.segment)
        });
        if !shows_control {
            components.retain(|&component| !self.is_control_part(component));
            stretches.retain(|stretch| !stretch.strand.is_control);
        }

        let (mut shapes, mut parts) = (Vec::new(), Vec::new());
        for caption in captions.into_iter().map(|index| &self.circuit.captions[index]) {
            wires::draw_bus(caption, None, None, &mut shapes);
            symbols::draw(caption, &Subject::CAPTION, &mut shapes);
        }
        let first_bus = shapes.len();
        let mut passages: FxHashMap<SignalId, buses::Passages> = FxHashMap::default();
        for component in components {
            let subject = self.subject(component, shows_control);
            let strand = subject.output(0).and_then(|tap| tap.signal).map(|signal| self.strand(signal));
            let first = parts.len();
            let origin = strand
                .filter(|_| subject.role == Role::Bus)
                .map(|strand| self.circuit.behind_buses(strand.signal));
            let way = origin.map(|origin| {
                &*passages.entry(origin).or_insert_with(|| buses::passages(self.circuit, origin))
            });
            for (index, drawing) in self.circuit[component].drawings.iter().enumerate() {
                let passage = way.and_then(|way| way.get(&(component, index))).copied();
                wires::draw_bus(drawing, strand, passage, &mut shapes);
                symbols::draw(drawing, &subject, &mut parts);
            }
            parts[first..].iter_mut().for_each(|shape| shape.owner = Some(component));
        }
        shapes[first_bus..].sort_by_key(|shape| Reverse(shape.live.distance_from_source() as i32));
        shapes.append(&mut parts);
        wires::draw(&stretches, self.design.router_settings().crossover, &mut shapes);
        shapes.extend(labels.into_iter().flat_map(Label::shapes));
        shapes
    }

    pub fn stretches(self, wiring: &Wiring) -> Vec<Stretch> {
        wiring.wires().flat_map(|wire| self.stretches_of(&wire)).collect()
    }

    pub fn stretches_of(self, wire: &Wire) -> Vec<Stretch> {
        let (strand, ports) = (self.strand(wire.signal).coloured(wire.colour), &self.circuit[wire.signal]);
        let readers = ports.readers.iter().map(|&reader| (Direction::In, reader));
        let leads: FxHashMap<Point, Point> = readers
            .chain([(Direction::Out, ports.source)])
            .filter_map(|(direction, port)| self.lead(direction, port))
            .collect();
        let branches = self.feeds_only_control(wire).into_iter().zip(self.readers_reached(wire));
        let solid = wire.pieces.iter().zip(branches).map(|(piece, (is_control, readers))| {
            let Piece { segment, tip, distance, .. } = *piece;
            let strand = Strand { is_control: strand.is_control || is_control, readers, ..strand };
            Stretch { strand, segment, tip, distance, is_air: false }
                .lengthened(|end| leads.get(&end).copied())
        });
        let mut stretches: Vec<Stretch> = solid.collect();
        let ends = stretches.iter().map(|stretch| stretch.distance.saturating_add(stretch.segment.length()));
        let length = ends.max().unwrap_or(0);
        stretches.iter_mut().for_each(|stretch| stretch.strand.length = length);
        let air = |&segment| Stretch { strand, segment, tip: Tip::Plain, distance: 0, is_air: true };
        stretches.extend(wire.air_wires.iter().map(air));
        stretches
    }

    /// For each piece, the readers that it leads to, as in [`Course`].
    fn readers_reached(self, wire: &Wire) -> Vec<u64> {
        let mut at_point: FxHashMap<Point, u64> = FxHashMap::default();
        for (index, reader) in self.circuit[wire.signal].readers.iter().enumerate() {
            if let Some(place) = self.circuit[reader.component].place(Direction::In, reader.index) {
                *at_point.entry(place.at).or_default() |= Course::bit_of(index);
            }
        }
        let mut reached = vec![0; wire.pieces.len()];
        for (index, piece) in wire.pieces.iter().enumerate().rev() {
            reached[index] |= at_point.get(&piece.segment.to).unwrap_or(&0);
            if let Some(parent) = piece.parent {
                reached[parent] |= reached[index];
            }
        }
        reached
    }

    /// For each piece, whether it leads to control units alone, and so would dangle if they were hidden.
    fn feeds_only_control(self, wire: &Wire) -> Vec<bool> {
        let readers =
            self.circuit[wire.signal].readers.iter().filter(|reader| self.is_control_unit(reader.component));
        let place =
            |reader: &PortId| Some(self.circuit[reader.component].place(Direction::In, reader.index)?.at);
        let control_inputs: Vec<Point> = readers.filter_map(place).collect();
        let mut verdicts: Vec<Option<bool>> = vec![None; wire.pieces.len()];
        for (index, piece) in wire.pieces.iter().enumerate().rev() {
            let verdict = *verdicts[index].get_or_insert_with(|| control_inputs.contains(&piece.segment.to));
            if let Some(parent) = piece.parent {
                *verdicts[parent].get_or_insert(true) &= verdict;
            }
        }
        verdicts.into_iter().flatten().collect()
    }

    fn is_control_unit(self, component: ComponentId) -> bool {
        matches!(self.circuit[component].part.role, Role::Control | Role::SyncSimControl { .. })
    }

    /// A port's place on its box and the place behind it on the outline, if the outline leaves it in the open.
    fn lead(self, direction: Direction, port: PortId) -> Option<(Point, Point)> {
        let node = &self.circuit[port.component];
        let (drawing, place) = (node.drawings.first()?, node.place(direction, port.index)?);
        let front = match (drawing.is_flipped, drawing.is_turned) {
            (true, true) => Side::North,
            (true, _) => Side::West,
            (_, true) => Side::South,
            _ => Side::East,
        };
        if matches!(drawing.symbol, Symbol::Gate { inverts: true, .. }) && place.side == front {
            // The bubble is there.
            return None;
        }
        let inwards = shape::Spot::from(place.side.outward()) * -1.0;
        let edge = outlines::first_hit(&outlines::of(drawing), place.at.into(), inwards)?;
        let bubble = if self.circuit.port(direction, port).inverted { outlines::INPUT_BUBBLE } else { 0.0 };
        let edge = edge - inwards * bubble.min(edge.distance(place.at.into()));
        Some((place.at, Point::new(edge.x.round() as i32, edge.y.round() as i32)))
            .filter(|(port, edge)| port != edge)
    }

    fn strand(self, signal: SignalId) -> Strand {
        let (steers, readers) = (self.circuit.is_control(signal), &self.circuit[signal].readers);
        let ink = if steers { Ink::Control } else { Ink::Wire };
        let is_control = steers
            || (!readers.is_empty() && readers.iter().all(|reader| self.is_control_unit(reader.component)));
        Strand::new(signal, ink, self.circuit.width(signal), is_control)
    }

    /// Whether the part goes when the control wires are hidden: a control unit, or one with no other wires.
    pub fn is_control_part(self, component: ComponentId) -> bool {
        let role = self.circuit[component].part.role;
        let pins = self.pins(component);
        let is_drawn =
            |pin: &&Pin| pin.strand.is_some() || (role == Role::Bus && pin.direction == Direction::Out);
        let mut signals = pins.iter().filter(is_drawn).filter_map(|pin| pin.tap.signal).peekable();
        self.is_control_unit(component)
            || (signals.peek().is_some() && signals.all(|signal| self.circuit.is_control(signal)))
    }

    /// The inputs, then the outputs.
    pub fn pins(self, component: ComponentId) -> Vec<Pin<'a>> {
        let part = &self.circuit[component].part;
        let ports = |direction| {
            (0..part.ports(direction).len())
                .map(move |index| self.pin(direction, PortId { component, index }))
        };
        ports(Direction::In).chain(ports(Direction::Out)).collect()
    }

    pub fn pin(self, direction: Direction, port: PortId) -> Pin<'a> {
        let circuit = self.circuit;
        let (node, spec) = (&circuit[port.component], circuit.port(direction, port));
        let is_routed = |direction, port: PortId| {
            circuit[port.component].place(direction, port.index).is_some_and(|place| place.routed)
        };
        let (signal, is_met) = match direction {
            Direction::In => {
                let driver = node.drivers[port.index];
                (driver, driver.is_some_and(|signal| is_routed(Direction::Out, circuit[signal].source)))
            }
            Direction::Out => {
                let signal = node.signal(port.index);
                (Some(signal), circuit[signal].readers.iter().any(|&reader| is_routed(Direction::In, reader)))
            }
        };
        let place = node.place(direction, port.index);
        Pin {
            name: &spec.name,
            direction,
            tap: Tap { signal, width: spec.width },
            at: place.map(|place| place.at),
            side: place.map_or(Side::West, |place| place.side),
            is_visible: place.is_some_and(|place| place.visible),
            is_inverted: spec.inverted,
            strand: signal.filter(|_| is_met && is_routed(direction, port)).map(|signal| self.strand(signal)),
        }
    }

    #[cfg(feature = "gui")]
    pub fn register_file(self, component: ComponentId) -> Option<RegisterFile> {
        self.subject(component, true).register_file()
    }

    fn subject(self, component: ComponentId, shows_control: bool) -> Subject<'a> {
        let mut pins = self.pins(component);
        for pin in pins.iter_mut().filter(|pin| !shows_control && pin.is_control()) {
            (pin.is_visible, pin.strand) = (false, None);
        }
        let node = &self.circuit[component];
        let is_cover = node.drawings.iter().any(|drawing| drawing.symbol == Symbol::Cover);
        let input_names = if is_cover { cover::input_names(self.circuit, node) } else { Vec::new() };
        let (role, function) = (node.part.role, node.part.function.as_deref());
        Subject {
            component: Some(component),
            role,
            function,
            table: node.part.table.as_deref(),
            pins,
            input_names,
        }
    }
}
