//! Finds room for a drawing among the parts and captions that stay.

use rustc_hash::FxHashMap;

use crate::circuit::Circuit;
use crate::design::ComponentId;
use crate::geometry::{Point, Rect};
use crate::place::{MARGIN, PITCH};

const CELL: i32 = 512;
/// A box over more cells than this is in none, and is always looked at.
const MOST_CELLS: i32 = 64;
/// How many steps are tried in each direction, before the steps are doubled.
const REACH: i32 = 12;

#[derive(Default)]
pub struct Room {
    boxes: Vec<Rect>,
    cells: FxHashMap<(i32, i32), Vec<Rect>>,
    large: Vec<Rect>,
    bounds: Option<Rect>,
}

fn cells(rect: Rect) -> Option<impl Iterator<Item = (i32, i32)>> {
    let (columns, rows) = (rect.x / CELL..=rect.right() / CELL, rect.y / CELL..=rect.bottom() / CELL);
    let is_small = (rect.width / CELL + 1).saturating_mul(rect.height / CELL + 1) <= MOST_CELLS;
    is_small.then(|| columns.flat_map(move |column| rows.clone().map(move |row| (column, row))))
}

impl Room {
    /// `loose` is in order.
    pub fn among(circuit: &Circuit, loose: &[ComponentId]) -> Self {
        let staying = circuit.nodes().filter(|(id, _)| loose.binary_search(id).is_err());
        let mut room = Self::default();
        staying
            .flat_map(|(_, node)| &node.drawings)
            .chain(&circuit.captions)
            .for_each(|drawing| room.add(drawing.rect));
        room
    }

    pub const fn is_empty(&self) -> bool {
        self.boxes.is_empty()
    }

    fn add(&mut self, rect: Rect) {
        self.boxes.push(rect);
        self.bounds = Some(self.bounds.map_or(rect, |all| all.union(rect)));
        match cells(rect) {
            Some(cells) => cells.for_each(|cell| self.cells.entry(cell).or_default().push(rect)),
            None => self.large.push(rect),
        }
    }

    fn is_free(&self, rect: Rect) -> bool {
        let rect = rect.grown(MARGIN);
        let misses = |others: &Vec<Rect>| !others.iter().any(|other| other.overlaps(rect));
        match cells(rect) {
            _ if rect.x < -MARGIN / 2 || rect.y < -MARGIN / 2 => false,
            Some(cells) => misses(&self.large) && cells.filter_map(|cell| self.cells.get(&cell)).all(misses),
            None => misses(&self.boxes),
        }
    }

    /// The offset that leaves a box where it is if that is free, and else puts it below everything.
    pub fn below(&self, rect: Rect) -> Point {
        let bottom =
            self.bounds.filter(|_| !self.is_free(rect)).map(|all| all.bottom() + 2 * MARGIN - rect.y);
        Point::new(0, bottom.unwrap_or(0) / PITCH * PITCH)
    }

    /// Takes the free place that is nearest to the `wanted` offset, and returns its offset.
    pub fn take(&mut self, rect: Rect, wanted: Point) -> Point {
        let mut steps: Vec<(i32, i32)> =
            (-REACH..=REACH).flat_map(|y| (-REACH..=REACH).map(move |x| (x, y))).collect();
        // Going sideways keeps a wire straight.
        steps.sort_by_key(|&(x, y)| (x * x + 2 * y * y, -x, -y));
        let lengths = (0..20).map(|doublings| PITCH << doublings);
        let mut offsets = lengths
            .flat_map(|length| steps.iter().map(move |&(x, y)| wanted + Point::new(x * length, y * length)));
        let offset = if self.is_empty() {
            Some(wanted)
        } else {
            offsets.find(|&offset| self.is_free(rect.shifted(offset)))
        };
        let offset = offset.unwrap_or_else(|| self.below(rect));
        self.add(rect.shifted(offset));
        offset
    }
}
