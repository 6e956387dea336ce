//! The spatial index of everything that a wire can meet.

use rustc_hash::FxHashMap;

use super::shapes::{Axis, Bounds, Run, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Obstacle,
    /// An obstacle on top of a pin of the net being routed, which may therefore pass through it.
    Cover,
    Wire,
    /// A wire of the net being routed.
    OwnWire,
    /// A pin at which no wire ends yet.
    Pin,
    /// The room that a pin with no wire will need.
    Stub,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Item {
    pub bounds: Bounds,
    pub kind: Kind,
    /// How far away wires should stay.
    pub clearance: i16,
    owner: u32,
}

impl Item {
    pub fn new(kind: Kind, bounds: Bounds, clearance: i32, owner: usize) -> Self {
        Self { bounds, kind, clearance: clearance as i16, owner: owner as u32 }
    }

    /// The obstacle or the net, according to the kind.
    pub fn owner(&self) -> usize {
        self.owner as usize
    }

    pub fn is_obstacle(&self) -> bool {
        matches!(self.kind, Kind::Obstacle | Kind::Cover)
    }

    /// The bounds with the clearance round them.
    pub fn zone(&self) -> Bounds {
        self.bounds.grown(self.clearance.into())
    }

    /// The line of a wire or a stub.
    pub fn run(&self) -> Run {
        let axis = if self.bounds[Axis::X].length() > 0 { Axis::X } else { Axis::Y };
        Run { axis, at: self.bounds[axis.other()].low, span: self.bounds[axis] }
    }
}

/// The cells of each level are `1 << shift` wide.
const LEVEL_SHIFTS: [u32; 6] = [8, 12, 16, 20, 24, 28];
/// An item goes to the finest level at which it covers no more cells than this.
const MOST_CELLS: i64 = 64;

/// Hashed grids of growing coarseness, so that neither huge items nor huge gaps cost more than small ones.
#[derive(Clone, Debug, Default)]
pub struct Index {
    levels: [FxHashMap<(i32, i32), Vec<Item>>; LEVEL_SHIFTS.len()],
    count: usize,
}

impl Index {
    pub fn count(&self) -> usize {
        self.count
    }

    pub fn insert(&mut self, item: Item) {
        self.count += 1;
        let (level, cells) = home(&item);
        for cell in cells.iter() {
            self.levels[level].entry(cell).or_default().push(item);
        }
    }

    pub fn remove(&mut self, item: Item) {
        self.count -= 1;
        let (level, cells) = home(&item);
        for cell in cells.iter() {
            let Some(items) = self.levels[level].get_mut(&cell) else { continue };
            if let Some(position) = items.iter().position(|other| *other == item) {
                items.swap_remove(position);
            }
            if items.is_empty() {
                self.levels[level].remove(&cell);
            }
        }
    }

    /// Visits once, in no set order, each item whose zone touches the area.
    pub fn visit(&self, area: Bounds, mut visitor: impl FnMut(&Item)) {
        for (level, shift) in self.levels.iter().zip(LEVEL_SHIFTS).filter(|(level, _)| !level.is_empty()) {
            let mut visit_cell = |cell: (i32, i32), items: &[Item]| {
                for item in items {
                    let zone = item.zone();
                    let first = |axis: Axis| zone[axis].low.max(area[axis].low) >> shift;
                    if zone.touches(area) && (first(Axis::X), first(Axis::Y)) == cell {
                        visitor(item);
                    }
                }
            };
            let cells = Cells::under(area, shift);
            if cells.count() > level.len() as i64 {
                level.iter().for_each(|(cell, items)| visit_cell(*cell, items));
                continue;
            }
            for cell in cells.iter() {
                if let Some(items) = level.get(&cell) {
                    visit_cell(cell, items);
                }
            }
        }
    }
}

fn home(item: &Item) -> (usize, Cells) {
    let cells = |level: usize| Cells::under(item.zone(), LEVEL_SHIFTS[level]);
    let coarsest = LEVEL_SHIFTS.len() - 1;
    let level = (0..coarsest).find(|&level| cells(level).count() <= MOST_CELLS).unwrap_or(coarsest);
    (level, cells(level))
}

#[derive(Clone, Copy)]
struct Cells {
    columns: Span,
    rows: Span,
}

impl Cells {
    fn under(area: Bounds, shift: u32) -> Self {
        let span = |axis: Axis| Span { low: area[axis].low >> shift, high: area[axis].high >> shift };
        Self { columns: span(Axis::X), rows: span(Axis::Y) }
    }

    fn count(self) -> i64 {
        i64::from(self.columns.length() + 1) * i64::from(self.rows.length() + 1)
    }

    fn iter(self) -> impl Iterator<Item = (i32, i32)> {
        let Self { columns, rows } = self;
        (columns.low..=columns.high).flat_map(move |x| (rows.low..=rows.high).map(move |y| (x, y)))
    }
}
