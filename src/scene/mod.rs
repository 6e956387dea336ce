//! A design and its values as plain shapes, and SVG and PNG from those shapes.

mod font;
mod live;
mod outlines;
mod picture;
mod pins;
mod png;
mod register_table;
mod shape;
mod svg;
mod symbols;
#[cfg(test)]
mod tests;
mod text;
mod theme;
mod wires;

pub use picture::Picture;
pub use shape::Shape;
pub use theme::{Ink, Theme};
pub use wires::Stretch;
#[cfg(feature = "gui")]
pub use {
    font::{Face, MONO_ADVANCE},
    live::{Live, RegisterFile},
    shape::{Area, Form, Spot, turned},
    theme::{Rgb, size},
    wires::bus_ends,
};

use rustc_hash::FxHashMap;

use self::live::Tap;
use self::pins::{Pin, Subject};
use self::wires::Strand;
use crate::circuit::{Circuit, PortId, SignalId};
use crate::design::{ComponentId, Design, Direction};
use crate::geometry::{Point, Side};
use crate::parts::{Role, Symbol};
use crate::sim::Simulator;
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
}

impl<'a> Scene<'a> {
    /// The whole design, with the values of the simulator's present cycle.
    pub fn picture(
        self,
        wiring: &Wiring,
        simulator: &Simulator,
        theme: &Theme,
        shows_control: bool,
    ) -> Picture {
        let contents = Contents {
            components: self.circuit.nodes().map(|(id, _)| id).collect(),
            captions: (0..self.circuit.captions.len()).collect(),
            stretches: self.stretches(wiring),
        };
        Picture::new(self.shapes(contents, shows_control), simulator, theme)
    }

    /// From the bottom up: captions, an old design's buses, parts, wires. Within each, the order is the file's.
    pub fn shapes(self, contents: Contents, shows_control: bool) -> Vec<Shape> {
        let Contents { mut components, mut captions, mut stretches } = contents;
        captions.sort_unstable();
        components.sort_unstable();
        stretches.sort_by_key(|stretch| (!stretch.is_air, stretch.strand.signal, stretch.segment));
        if !shows_control {
            components.retain(|&component| !self.is_control_part(component));
            stretches.retain(|stretch| !stretch.strand.is_control);
        }

        let (mut shapes, mut parts) = (Vec::new(), Vec::new());
        for caption in captions.into_iter().map(|index| &self.circuit.captions[index]) {
            wires::draw_bus(caption, None, &mut shapes);
            symbols::draw(caption, &Subject::CAPTION, &mut shapes);
        }
        for component in components {
            let subject = self.subject(component, shows_control);
            let strand = subject.output(0).and_then(|tap| tap.signal).map(|signal| self.strand(signal));
            for drawing in &self.circuit[component].drawings {
                wires::draw_bus(drawing, strand, &mut shapes);
                symbols::draw(drawing, &subject, &mut parts);
            }
        }
        shapes.append(&mut parts);
        wires::draw(&stretches, self.design.router_settings().crossover, &mut shapes);
        shapes
    }

    pub fn stretches(self, wiring: &Wiring) -> Vec<Stretch> {
        wiring.wires().flat_map(|wire| self.stretches_of(&wire)).collect()
    }

    fn stretches_of(self, wire: &Wire) -> Vec<Stretch> {
        let (strand, ports) = (self.strand(wire.signal).coloured(wire.colour), &self.circuit[wire.signal]);
        let readers = ports.readers.iter().map(|&reader| (Direction::In, reader));
        let leads: FxHashMap<Point, Point> = readers
            .chain([(Direction::Out, ports.source)])
            .filter_map(|(direction, port)| self.lead(direction, port))
            .collect();
        let solid = wire.pieces.iter().zip(self.feeds_only_control(wire)).map(|(piece, is_control)| {
            let Piece { segment, tip, distance, .. } = *piece;
            let strand = Strand { is_control: strand.is_control || is_control, ..strand };
            Stretch { strand, segment, tip, distance, is_air: false }
                .lengthened(|end| leads.get(&end).copied())
        });
        let air = |&segment| Stretch { strand, segment, tip: Tip::Plain, distance: 0, is_air: true };
        solid.chain(wire.air_wires.iter().map(air)).collect()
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
        if matches!((drawing.symbol, place.side), (Symbol::Gate { inverts: true, .. }, Side::East)) {
            // The bubble is there.
            return None;
        }
        let inwards = shape::Spot::from(place.side.outward()) * -1.0;
        let edge = outlines::first_hit(&outlines::of(drawing), place.at.into(), inwards)?;
        Some((place.at, Point::new(edge.x.round() as i32, edge.y.round() as i32)))
            .filter(|(port, edge)| port != edge)
    }

    fn strand(self, signal: SignalId) -> Strand {
        let (steers, readers) = (self.circuit.is_control(signal), &self.circuit[signal].readers);
        let ink = if steers { Ink::Control } else { Ink::Wire };
        let is_control = steers
            || (!readers.is_empty() && readers.iter().all(|reader| self.is_control_unit(reader.component)));
        Strand { signal, ink, is_bus: self.circuit.width(signal) > 1, is_control }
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
        Subject { component: Some(component), role: self.circuit[component].part.role, pins }
    }
}
