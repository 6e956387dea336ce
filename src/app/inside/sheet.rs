//! The drawing of an inside, which all instances of a module share, and one instance's values for it.

use std::sync::Arc;

use bevy::prelude::*;
use bevy::tasks::futures::check_ready;
use bevy::tasks::{AsyncComputeTaskPool, Task};

use crate::app::comparing::rect_of;
use crate::app::entities::area;
use crate::app::hover::Target;
use crate::app::view::Placement;
use crate::circuit::{Circuit, Definition};
use crate::design::ComponentId;
use crate::flow::{Path, Schedule};
use crate::inside::Drawn;
use crate::scene::{Form, Label, Legend, Live, Scene, Shape, Spot};
use crate::sim::Simulator;

/// A larger module is drawn in the background.
const MOST_PARTS_IN_FRAME: usize = 40;
/// In a larger module, finding room for the values of each cycle would hold up the frame.
const MOST_PARTS_WITH_VALUES: usize = 300;
/// Round the drawing, as a share of its box's shorter side.
const MARGIN: f32 = 0.05;

/// A part that has an inside, and its box.
pub type Opening = (ComponentId, Rect);

pub fn openings(circuit: &Circuit) -> Vec<Opening> {
    let openable = circuit.nodes().filter(|(_, node)| node.has_inside());
    openable.filter_map(|(id, node)| Some((id, area(node.drawings.first()?.rect)))).collect()
}

pub struct Sheet {
    pub drawn: Drawn,
    pub shapes: Vec<Shape>,
    /// For each shape.
    pub areas: Vec<Rect>,
    pub bounds: Rect,
    pub schedule: Schedule,
    pub openings: Vec<Opening>,
}

impl Sheet {
    fn of(definition: &Definition) -> Result<Arc<Self>, String> {
        let drawn = Drawn::of(definition)?;
        let shapes =
            Scene { design: &drawn.design, circuit: &drawn.circuit }.figure(&drawn.wiring, true, false);
        let areas: Vec<Rect> = shapes.iter().map(|shape| rect_of(shape.form.bounds())).collect();
        let bounds =
            areas.iter().copied().reduce(|all, area| all.union(area)).unwrap_or_default().inflate(8.0);
        let (schedule, openings) = (Schedule::of(&drawn.circuit), openings(&drawn.circuit));
        Ok(Arc::new(Self { drawn, shapes, areas, bounds, schedule, openings }))
    }

    pub const fn scene(&self) -> Scene<'_> {
        Scene { design: &self.drawn.design, circuit: &self.drawn.circuit }
    }

    pub fn placed_in(&self, part: Rect) -> Placement {
        Placement::fitting(self.bounds, part.inflate(-MARGIN * part.size().min_element()))
    }

    /// The part that is there, or else the nearest wire within `reach`.
    pub fn target_at(&self, at: Vec2, reach: f32) -> Option<Target> {
        let mut parts = self.drawn.circuit.nodes();
        let part =
            parts.find(|(_, node)| node.drawings.iter().any(|drawing| area(drawing.rect).contains(at)));
        let wires = self.shapes.iter().filter_map(|shape| match (shape.live, &shape.form) {
            (Live::Wire { course, .. }, &Form::Line { from, to, .. }) => {
                Some((course.signal, Spot::new(at.x, at.y).distance_to_line(from, to)))
            }
            _ => None,
        });
        let wire = || wires.filter(|wire| wire.1 <= reach).min_by(|one, other| one.1.total_cmp(&other.1));
        part.map(|(id, _)| Target::Part(id)).or_else(|| Some(Target::Wire(wire()?.0)))
    }
}

enum Drawing {
    UnderWay(Task<Result<Arc<Sheet>, String>>),
    Done(Result<Arc<Sheet>, String>),
}

/// The modules that have been looked at.
#[derive(Default)]
pub struct Sheets {
    /// By the address of the definition, which is kept so that no other takes that.
    drawings: rustc_hash::FxHashMap<usize, (Arc<Definition>, Drawing)>,
    /// Something that was asked for is not drawn yet.
    pub is_awaited: bool,
    /// Why a module cannot be shown. It is given once.
    pub failure: Option<String>,
}

impl Sheets {
    pub fn get(&mut self, definition: Arc<Definition>) -> Option<Arc<Sheet>> {
        let (definition, drawing) =
            self.drawings.entry(Arc::as_ptr(&definition).addr()).or_insert_with(|| {
                let own = definition.clone();
                let drawing = match definition.circuit.nodes().nth(MOST_PARTS_IN_FRAME) {
                    None => Drawing::Done(Sheet::of(&own)),
                    Some(_) => {
                        Drawing::UnderWay(AsyncComputeTaskPool::get().spawn(async move { Sheet::of(&own) }))
                    }
                };
                (definition, drawing)
            });
        if let Drawing::UnderWay(task) = drawing
            && let Some(outcome) = check_ready(task)
        {
            self.failure =
                outcome.as_ref().err().map(|why| format!("Cannot show {}: {why}", definition.title));
            *drawing = Drawing::Done(outcome);
        }
        match drawing {
            Drawing::Done(outcome) => outcome.clone().ok(),
            Drawing::UnderWay(_) => {
                self.is_awaited = true;
                None
            }
        }
    }
}

/// What an instance shows in this cycle.
pub struct Values {
    pub simulator: Simulator,
    pub path: Option<Path>,
    pub labels: Vec<Shape>,
}

/// How much is worked out besides the values.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Detail {
    pub has_path: bool,
    pub has_labels: bool,
}

impl Values {
    pub fn new(sheet: &Sheet, simulator: Simulator, detail: Detail) -> Self {
        let circuit = &sheet.drawn.circuit;
        let is_small = circuit.nodes().nth(MOST_PARTS_WITH_VALUES).is_none();
        let path = (detail.has_path && is_small).then(|| Path::active(circuit, &simulator.snapshot()));
        let legend = Legend { pinned: &[], has_buses: detail.has_labels && is_small, path: path.as_ref() };
        let labels = sheet.scene().labels(&sheet.shapes, &legend, &simulator);
        Self { simulator, path, labels: labels.into_iter().flat_map(Label::shapes).collect() }
    }
}
