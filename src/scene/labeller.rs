//! Finds places for value labels: by their own wire, and clear of parts, text, other labels and other wires.

use rustc_hash::FxHashMap;

use super::label::{Format, Label};
use super::live::{Course, Live};
use super::shape::{Area, Form, Shape, Spot};
use super::theme::Ink;
use crate::circuit::{Circuit, SignalId};
use crate::flow::Path;
use crate::geometry::Point;

const CELL: f32 = 128.0;
/// What covers more cells than this is kept in one list instead.
const MOST_CELLS: i64 = 256;
/// Between the places that are tried along a wire.
const STRIDE: f32 = 6.0;
const MOST_PLACES: usize = 160;
/// What it costs to cover a square unit of something. Only a stem may cross a part.
const COVERS_PART: f32 = 30.0;
const COVERS_WIRE: f32 = 1.0;
/// A label that must be shown goes a long way round, rather than hide another wire.
const HIDES_WIRE: f32 = 300.0;
/// A wire this near a label could be taken for the one that it belongs to.
const WIRE_CLEARANCE: f32 = 1.5;
/// What it costs to hide a piece of the label's own wire.
const COVERS_OWN_WIRE: f32 = 45.0;
/// An optional label may not lie across a wire.
const TOLERABLE: f32 = 50.0;
/// The gaps that are tried between a label and its wire.
const STEM_LENGTHS: [f32; 6] = [3.0, 11.0, 19.0, 28.0, 38.0, 50.0];
/// And these, for a label that is not optional.
const LONG_STEMS: [f32; 12] =
    [62.0, 75.0, 90.0, 108.0, 130.0, 160.0, 200.0, 250.0, 320.0, 410.0, 530.0, 700.0];
/// What a unit of length costs: of stem, from where the label was asked for, and else from the source.
const STEM_COST: f32 = 1.5;
const STRAYING_COST: f32 = 1.0;
const DOWNSTREAM_COST: f32 = 0.15;

/// A label that is asked for.
#[derive(Clone, Copy)]
pub struct Wish {
    pub signal: SignalId,
    pub format: Format,
    pub columns: u32,
    /// Without it, the label goes near the source.
    pub near: Option<Spot>,
    /// It is left out, rather than stand far from its wire or cover another.
    pub is_optional: bool,
}

#[derive(Clone, Copy)]
struct Obstacle {
    area: Area,
    kind: Kind,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// A plain line of this signal's wire.
    Line(SignalId),
    /// A part, text, an arrowhead, a dot or a stem.
    Solid,
    Label,
}

/// A point on a wire.
#[derive(Clone, Copy)]
struct Place {
    at: Spot,
    is_level: bool,
    course: Course,
    distance: f32,
    ink: Ink,
    cost: f32,
}

pub struct Labeller<'a> {
    /// Where the shapes are all known, if that is not everywhere. No label leaves it.
    pub room: Option<Area>,
    circuit: &'a Circuit,
    lines: FxHashMap<SignalId, Vec<&'a Shape>>,
    obstacles: Vec<Obstacle>,
    cells: FxHashMap<(i32, i32), Vec<usize>>,
    oversized: Vec<usize>,
}

fn cell_range(area: Area) -> [i32; 4] {
    [area.left, area.top, area.right, area.bottom].map(|edge| (edge / CELL).floor() as i32)
}

fn cells_under(area: Area) -> impl Iterator<Item = (i32, i32)> {
    let [left, top, right, bottom] = cell_range(area);
    (top..=bottom).flat_map(move |y| (left..=right).map(move |x| (x, y)))
}

impl<'a> Labeller<'a> {
    pub fn new(circuit: &'a Circuit, shapes: &'a [Shape]) -> Self {
        let (lines, cells) = (FxHashMap::default(), FxHashMap::default());
        let mut labeller =
            Self { room: None, circuit, lines, obstacles: Vec::new(), cells, oversized: Vec::new() };
        for shape in shapes {
            let area = shape.form.bounds();
            match (shape.live, &shape.form) {
                (Live::Wire { course, .. }, Form::Line { from, to, .. }) if from != to => {
                    let signal = circuit.behind_buses(course.signal);
                    labeller.lines.entry(signal).or_default().push(shape);
                    let area = area.grown(WIRE_CLEARANCE, WIRE_CLEARANCE);
                    labeller.add(Obstacle { area, kind: Kind::Line(signal) });
                }
                // A line within a part is covered by the part's body, and an air wire may slant across everything.
                (Live::Fixed | Live::While(_), Form::Line { .. }) => {}
                _ => labeller.add(Obstacle { area: area.grown(0.5, 0.5), kind: Kind::Solid }),
            }
        }
        labeller
    }

    pub fn avoid(&mut self, label: Label) {
        self.add(Obstacle { area: label.area().grown(1.0, 1.0), kind: Kind::Label });
        self.add(Obstacle { area: label.stem().bounds(), kind: Kind::Solid });
    }

    fn add(&mut self, obstacle: Obstacle) {
        let [left, top, right, bottom] = cell_range(obstacle.area).map(i64::from);
        if (right - left + 1) * (bottom - top + 1) > MOST_CELLS {
            self.oversized.push(self.obstacles.len());
        } else {
            cells_under(obstacle.area)
                .for_each(|cell| self.cells.entry(cell).or_default().push(self.obstacles.len()));
        }
        self.obstacles.push(obstacle);
    }

    /// `None` if the signal has no wire here, or the label no room. With a path, only its branches count.
    pub fn place(&mut self, wish: Wish, path: Option<&Path>) -> Option<Label> {
        let signal = self.circuit.behind_buses(wish.signal);
        let mut best: Option<(f32, Label)> = None;
        for place in self.places(signal, wish.near, path) {
            for stem in STEM_LENGTHS.into_iter().chain(LONG_STEMS.into_iter().filter(|_| !wish.is_optional)) {
                let remoteness = place.cost + stem * STEM_COST;
                if best.is_some_and(|(least, _)| least <= remoteness) {
                    break;
                }
                for label in round_about(place, stem, wish) {
                    let Some(cover) = self.cover(label, signal) else { continue };
                    let is_best = best.is_none_or(|(least, _)| remoteness + cover < least);
                    if is_best && (!wish.is_optional || cover <= TOLERABLE) {
                        best = Some((remoteness + cover, label));
                    }
                }
            }
        }
        best.map(|(_, label)| label).inspect(|&label| self.avoid(label))
    }

    /// The most fitting first.
    fn places(&self, signal: SignalId, near: Option<Spot>, path: Option<&Path>) -> Vec<Place> {
        let mut places = Vec::new();
        for shape in self.lines.get(&signal).into_iter().flatten() {
            let (Live::Wire { course, distance }, &Form::Line { from, to, .. }) = (shape.live, &shape.form)
            else {
                continue;
            };
            if path.is_some_and(|path| !course.is_on(path, self.circuit)) {
                continue;
            }
            let (length, is_level) = (from.distance(to), (to.x - from.x).abs() > (to.y - from.y).abs());
            let count = (length / STRIDE).ceil().min(MOST_PLACES as f32);
            places.extend((0..count as u32).map(|step| (step as f32 + 0.5) / count).map(|part| {
                let (at, distance) = (from.towards(to, part), distance as f32 + length * part);
                let cost = near.map_or(distance * DOWNSTREAM_COST, |near| near.distance(at) * STRAYING_COST);
                Place { at, is_level, course, distance, ink: shape.ink, cost }
            }));
        }
        places.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        places.truncate(MOST_PLACES);
        places
    }

    /// The cost of all that the label would lie on. `None` if it may not be there.
    fn cover(&self, label: Label, signal: SignalId) -> Option<f32> {
        if self.room.is_some_and(|room| room.union(label.extent()) != room) {
            return None;
        }
        let hides = |wire: Area| wire.grown(-WIRE_CLEARANCE, -WIRE_CLEARANCE).overlaps(label.area());
        let by_plate = self.under(label.area()).map(|(Obstacle { area, kind }, shared)| match kind {
            Kind::Line(owner) if owner == signal => Some(COVERS_OWN_WIRE.min(shared)),
            Kind::Line(_) => Some(shared * COVERS_WIRE + if hides(area) { HIDES_WIRE } else { 0.0 }),
            Kind::Solid | Kind::Label => None,
        });
        let by_plate = by_plate.sum::<Option<f32>>()?;
        // A stem that crosses another wire is hard to follow.
        let by_stem =
            self.under(label.stem().bounds().grown(0.7, 0.7)).map(|(other, shared)| match other.kind {
                Kind::Line(owner) if owner == signal => Some(0.0),
                Kind::Line(_) => Some(shared * COVERS_WIRE),
                Kind::Solid => Some(shared * COVERS_PART),
                Kind::Label => None,
            });
        Some(by_plate + 2.0 * by_stem.sum::<Option<f32>>()?)
    }

    /// All that lies under the area, each with the square units that they share.
    fn under(&self, area: Area) -> impl Iterator<Item = (Obstacle, f32)> {
        let listed =
            cells_under(area).filter_map(|cell| self.cells.get(&cell)).flatten().chain(&self.oversized);
        let mut touched: Vec<usize> =
            listed.copied().filter(|&index| self.obstacles[index].area.overlaps(area)).collect();
        touched.sort_unstable();
        touched.dedup();
        touched.into_iter().map(move |index| {
            let obstacle @ Obstacle { area: other, .. } = self.obstacles[index];
            let shared = (area.right.min(other.right) - area.left.max(other.left))
                * (area.bottom.min(other.bottom) - area.top.max(other.top));
            (obstacle, shared)
        })
    }
}

/// The labels at the end of a stem from a place: on either side of the wire, and slid along a level one.
fn round_about(place: Place, stem: f32, wish: Wish) -> impl Iterator<Item = Label> {
    let reach = Label::reach(wish.columns);
    let (aside, slides) = if place.is_level {
        (Spot::new(0.0, -reach.y - stem), &[0.0, 1.0, -1.0][..])
    } else {
        (Spot::new(reach.x + stem, 0.0), &[0.0][..])
    };
    let point = |spot: Spot| Point::new(spot.x.round() as i32, spot.y.round() as i32);
    slides.iter().flat_map(move |slide| {
        [1.0, -1.0].map(|side| Label {
            course: place.course,
            distance: place.distance as i32,
            ink: place.ink,
            format: wish.format,
            columns: wish.columns.max(1),
            centre: point(place.at + aside * side + Spot::new(slide * (reach.x - reach.y), 0.0)),
            foot: point(place.at),
        })
    })
}
