//! A whole design laid out for print, with values written beside its wires.

use super::label::Format;
use super::labeller::{Labeller, Wish};
use super::live::Live;
use super::shading::shade;
use super::shape::Shape;
use super::{Contents, Label, Moment, Picture, SETTLED, Scene, Theme};
use crate::circuit::SignalId;
use crate::equivalence::Likeness;
use crate::flow::{Path, Schedule};
use crate::parts::Role;
use crate::sim::Simulator;
use crate::wiring::Wiring;

/// Which values are written beside their wires.
#[derive(Default)]
pub struct Legend<'a> {
    /// These, however far from their wires the room for them is.
    pub pinned: &'a [(SignalId, Format)],
    /// Every data bus that has room for its value.
    pub has_buses: bool,
    /// Buses that are not on it get no value.
    pub path: Option<&'a Path>,
}

impl Scene<'_> {
    /// The whole design, with the values of the simulator's present cycle and nothing faded or labelled.
    pub fn picture(
        self,
        wiring: &Wiring,
        simulator: &Simulator,
        theme: &Theme,
        shows_control: bool,
    ) -> Picture {
        self.still(&self.figure(wiring, shows_control, false), simulator, theme)
    }

    /// The same with each part shaded. `likeness` goes by the index of the component.
    pub fn shaded(
        self,
        wiring: &Wiring,
        simulator: &Simulator,
        theme: &Theme,
        likeness: &[Likeness],
    ) -> Picture {
        self.still(&shade(self.figure(wiring, true, false), likeness), simulator, theme)
    }

    fn still(self, shapes: &[Shape], simulator: &Simulator, theme: &Theme) -> Picture {
        let (circuit, schedule) = (self.circuit, &Schedule::of(self.circuit));
        let moment = Moment { circuit, simulator, schedule, theme, path: None, lit: &[], changed: &[] };
        Picture::new(shapes, &moment, SETTLED)
    }

    /// The shapes of the whole design, without labels.
    pub fn figure(self, wiring: &Wiring, shows_control: bool, shows_widths: bool) -> Vec<Shape> {
        let contents = Contents {
            components: self.circuit.nodes().map(|(id, _)| id).collect(),
            captions: (0..self.circuit.captions.len()).collect(),
            stretches: self.stretches(wiring),
            labels: Vec::new(),
        };
        let mut shapes = self.shapes(contents, shows_control);
        shapes.retain(|shape| shows_widths || !matches!(shape.live, Live::Width(_)));
        shapes
    }

    /// Labels for a figure, each just large enough for its value in this cycle.
    pub fn labels(self, figure: &[Shape], legend: &Legend, simulator: &Simulator) -> Vec<Label> {
        let circuit = self.circuit;
        let is_telling = |&signal: &SignalId| {
            circuit.width(signal) > 1
                && !circuit.is_control(signal)
                && !matches!(circuit[circuit[signal].source.component].part.role, Role::Constant | Role::Bus)
                && legend.path.is_none_or(|path| path.has_signal(signal))
                && legend.pinned.iter().all(|&(pinned, _)| circuit.behind_buses(pinned) != signal)
        };
        let buses =
            circuit.signals().map(|(signal, _)| signal).filter(|_| legend.has_buses).filter(is_telling);
        let wish = |signal, format: Format, is_optional| {
            let columns = format.spell(simulator.value(signal), 0, simulator).chars().count() as u32;
            Wish { signal, format, columns, near: None, is_optional }
        };
        let pinned = legend.pinned.iter().map(|&(signal, format)| wish(signal, format, false));
        let wishes: Vec<Wish> =
            pinned.chain(buses.map(|signal| wish(signal, Format::usual(circuit, signal), true))).collect();
        if wishes.is_empty() {
            return Vec::new();
        }
        let mut labeller = Labeller::new(circuit, figure);
        wishes
            .into_iter()
            .filter_map(|wish| labeller.place(wish, legend.path.filter(|_| wish.is_optional)))
            .collect()
    }
}
