//! Finding room on the sheet for something new.

use super::transform::kept_on_sheet;
use super::{Editor, Item, Items};
use crate::design::MAX_COORDINATE;
use crate::geometry::{Point, Rect};

/// Round something that is placed for the user, so that wires can reach it.
const MARGIN: i32 = 20;
/// How many places are tried in each direction, before the steps between them are doubled.
const REACH: i32 = 30;

/// Where something new is to go.
#[derive(Clone, Copy, Debug)]
pub struct Landing {
    pub centre: Point,
    /// The part of the sheet that is in sight.
    pub sight: Rect,
    /// It moves by whole steps of this.
    pub grid: i32,
    /// The user has pointed there, so only a box that is in the way makes it go elsewhere.
    pub is_chosen: bool,
}

impl Landing {
    /// The offset that brings `rect` to the centre, whatever is there.
    pub fn offset(&self, rect: Rect) -> Point {
        let snapped = |wanted: i32, start: i32| {
            let nearest = (wanted + self.grid / 2).div_euclid(self.grid);
            nearest.max(-(start / self.grid)) * self.grid
        };
        let wanted = self.centre - rect.centre();
        kept_on_sheet(rect, Point::new(snapped(wanted.x, rect.x), snapped(wanted.y, rect.y)))
    }

    /// The offset that brings `rect` to the nearest free place: in sight and off the wires, if there is such a one.
    pub fn free_offset(&self, editor: &Editor, rect: Rect) -> Point {
        self.offset_without(editor, rect, &Items::new())
    }

    /// The same, where the parts among `leaving` are not in the way.
    pub(super) fn offset_without(&self, editor: &Editor, rect: Rect, leaving: &Items) -> Point {
        let step = ((rect.width.max(rect.height) / 8).max(MARGIN) + self.grid - 1) / self.grid * self.grid;
        let mut steps = std::iter::successors(Some(step), |step| Some(step * 2))
            .take_while(|step| *step <= MAX_COORDINATE / REACH);
        steps.find_map(|step| self.free_offset_by(editor, rect, step, leaving)).unwrap_or(self.offset(rect))
    }

    fn free_offset_by(&self, editor: &Editor, rect: Rect, step: i32, leaving: &Items) -> Option<Point> {
        let (wanted, margin) = (self.offset(rect), if self.is_chosen { 0 } else { MARGIN });
        let region = rect.shifted(wanted).grown(REACH * step + margin);
        let circuit = editor.circuit();
        let staying = circuit.nodes().filter(|(id, _)| !leaving.contains(&Item::Part(*id)));
        let drawings = staying.flat_map(|(_, node)| &node.drawings).chain(&circuit.captions);
        let boxes: Vec<Rect> = drawings
            .map(|drawing| drawing.rect.grown(margin))
            .filter(|other| other.overlaps(region))
            .collect();
        let pieces = editor.wiring().wires().take_while(|_| !self.is_chosen).flat_map(|wire| wire.pieces);
        let wires: Vec<Rect> = (pieces.map(|piece| piece.segment.bounds().grown(MARGIN / 2)))
            .filter(|other| other.overlaps(region))
            .collect();

        let mut steps: Vec<(i32, i32)> =
            (-REACH..=REACH).rev().flat_map(|y| (-REACH..=REACH).rev().map(move |x| (x, y))).collect();
        steps.sort_by_key(|&(x, y)| x * x + y * y);
        let is_clear =
            |offset: Point, others: &[Rect]| !others.iter().any(|other| other.overlaps(rect.shifted(offset)));
        let is_in_sight =
            |offset: Point| self.is_chosen || self.sight.union(rect.shifted(offset)) == self.sight;
        let free = (steps.iter().map(|&(x, y)| wanted + Point::new(x * step, y * step))).filter(|&offset| {
            kept_on_sheet(rect.grown(margin), offset) == offset && is_clear(offset, &boxes)
        });
        free.min_by_key(|&offset| (!is_in_sight(offset), !is_clear(offset, &wires)))
    }
}
