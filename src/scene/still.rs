//! A still picture that knows which part or wire each of its marks belongs to.

use std::collections::BTreeMap;

use super::live::Live;
use super::picture::{Mark, Picture};
use super::shading::shade;
use super::shape::{Area, Form, Shape, Spot};
use super::{Moment, SETTLED, Scene, Theme};
use crate::circuit::{PortId, SignalId};
use crate::design::{ComponentId, Direction};
use crate::equivalence::Likeness;
use crate::flow::Schedule;
use crate::sim::Simulator;
use crate::wiring::Wiring;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Motif {
    Part(ComponentId),
    Wire(SignalId),
}

/// Marks that move and fade as one.
pub struct Figure {
    /// A caption has none.
    pub motif: Option<Motif>,
    pub area: Area,
    pub marks: Vec<Mark>,
}

/// A drawn connection, from an output to an input.
pub(super) struct Link {
    pub signal: SignalId,
    pub ends: [(ComponentId, Spot); 2],
}

pub struct Still {
    /// From the bottom up.
    pub figures: Vec<Figure>,
    /// Of the parts that are drawn.
    pub boxes: BTreeMap<ComponentId, Area>,
    pub(super) links: Vec<Link>,
}

fn motif_of(shape: &Shape) -> Option<Motif> {
    match (shape.owner, shape.live) {
        (Some(part), _) => Some(Motif::Part(part)),
        (_, Live::Wire { course, .. }) => Some(Motif::Wire(course.signal)),
        _ => None,
    }
}

impl Still {
    /// `likeness` shades the parts by their index, and may be empty.
    pub fn new(
        scene: Scene<'_>,
        wiring: &Wiring,
        simulator: &Simulator,
        theme: &Theme,
        likeness: &[Likeness],
    ) -> Self {
        let (circuit, schedule) = (scene.circuit, &Schedule::of(scene.circuit));
        let moment = Moment { circuit, simulator, schedule, theme, path: None, lit: &[], changed: &[] };
        let shapes = shade(scene.figure(wiring, true, false), likeness);
        let figures = shapes.chunk_by(|one, next| motif_of(one) == motif_of(next)).filter_map(|shapes| {
            let marks = Picture::marks_of(shapes, &moment, SETTLED);
            let area = marks.iter().map(|mark| mark.form.bounds()).reduce(Area::union)?;
            Some(Figure { motif: motif_of(&shapes[0]), area, marks })
        });
        let end = |direction, port: PortId| {
            let place = circuit[port.component].place(direction, port.index).filter(|place| place.routed)?;
            Some((port.component, place.at.into()))
        };
        let links = circuit.signals().flat_map(|(signal, ports)| {
            ports.readers.iter().filter_map(move |&reader| {
                Some(Link { signal, ends: [end(Direction::Out, ports.source)?, end(Direction::In, reader)?] })
            })
        });
        let boxes = circuit.nodes().filter_map(|(id, node)| Some((id, node.drawings.first()?.rect.into())));
        Self { figures: figures.collect(), boxes: boxes.collect(), links: links.collect() }
    }

    pub fn bounds(&self) -> Option<Area> {
        self.figures.iter().map(|figure| figure.area).reduce(Area::union)
    }

    /// The part that is there, or else the nearest wire within `reach`.
    pub fn motif_at(&self, at: Spot, reach: f32) -> Option<Motif> {
        let dot = Area::around([at]);
        let part = self.boxes.iter().find(|(_, area)| area.overlaps(dot)).map(|(&id, _)| Motif::Part(id));
        part.or_else(|| {
            let near = self.figures.iter().filter(|figure| figure.area.overlaps(dot.grown(reach, reach)));
            let lines = near.flat_map(|figure| {
                figure.marks.iter().filter_map(move |mark| match (figure.motif?, &mark.form) {
                    (wire @ Motif::Wire(_), &Form::Line { from, to, .. }) => {
                        Some((wire, at.distance_to_line(from, to)))
                    }
                    _ => None,
                })
            });
            lines.filter(|line| line.1 <= reach).min_by(|a, b| a.1.total_cmp(&b.1)).map(|line| line.0)
        })
    }
}
