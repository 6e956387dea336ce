//! A grid with its obstacles, pins, wires and wavefront.

use rustc_hash::FxHashSet;

use super::{Sketch, net_colour, square};
use crate::maze::{Blame, Cell, Frame, Grid, Layer, Link, Shot};
use crate::scene::font::Face;
use crate::scene::moment::blend;
use crate::scene::picture::{Mark, Picture};
use crate::scene::shape::{Area, Form, Spot};
use crate::scene::theme::{Ink, Rgb, Theme};

/// The side of a cell, in design units.
pub const CELL: f32 = 24.0;
const WIRE: f32 = 0.34 * CELL;
const PIN: f32 = 0.86 * CELL;
/// The least size of a cell on the screen, in points, for these to be drawn.
const ROOM_FOR_LINES: f32 = 5.0;
const ROOM_FOR_NUMBERS: f32 = 11.0;
/// The size that a pin keeps however far away it is, in points.
const LEAST_PIN: f32 = 4.0;
/// From cool to hot.
const HEAT: [Rgb; 3] = [[0xFF, 0xD8, 0x4D], [0xF7, 0x7F, 0x1E], [0xC6, 0x1A, 0x1A]];

pub struct GridScene<'a> {
    pub grid: &'a Grid,
    pub shot: &'a Shot,
    /// Their loose sinks are ringed.
    pub blames: &'a [Blame],
    /// With it, the cells show congestion.
    pub demand: Option<&'a Layer<f32>>,
    pub theme: &'a Theme,
}

fn centre(cell: Cell) -> Spot {
    Spot::new(f32::from(cell.x) + 0.5, f32::from(cell.y) + 0.5) * CELL
}

impl GridScene<'_> {
    pub fn area_of(frame: Frame) -> Area {
        square(centre(frame.first), CELL).union(square(centre(frame.last), CELL))
    }

    /// `level` is from 0 to 1.
    pub fn heat_colour(theme: &Theme, level: f32) -> Rgb {
        let hue = if level < 0.6 {
            blend(HEAT[0], HEAT[1], level / 0.6)
        } else {
            blend(HEAT[1], HEAT[2], (level - 0.6) / 0.4)
        };
        blend(theme.colour(Ink::Paper), hue, (level * 1.3).min(0.8))
    }

    /// The colour of each cell.
    pub fn ground(&self) -> Layer<Rgb> {
        let Self { grid, shot, theme, .. } = *self;
        let (paper, wall) =
            (theme.colour(Ink::Paper), theme.tint(Ink::Outline, if theme.is_dark() { 0.36 } else { 0.72 }));
        let mut ground = grid.obstacles.map(|&is_taken| if is_taken { wall } else { paper });
        if let Some(demand) = self.demand {
            let most = demand.values().iter().copied().fold(0.3, f32::max);
            for cell in grid.frame().cells().filter(|&cell| !grid.obstacles[cell]) {
                ground[cell] = Self::heat_colour(theme, 0.6 * demand[cell] / most);
            }
            for (&cell, &count) in &shot.contests {
                ground[cell] = Self::heat_colour(theme, 1.0 - 0.12 / count as f32);
            }
        }
        let inks = [net_colour(theme, shot.net), theme.colour(Ink::Highlight)];
        for (index, visit) in shot.visits.iter().enumerate() {
            // Alternate fronts differ a little, so the wave shows from too far away for its numbers.
            let strength = if index >= shot.front { 0.45 } else { 0.14 + 0.07 * (visit.number % 2) as f32 };
            ground[visit.cell] = blend(paper, inks[usize::from(visit.is_second)], strength);
        }
        ground
    }

    /// What lies on the ground within `sight`, for a screen with `zoom` points to a unit.
    pub fn marks(&self, sight: Area, zoom: f32) -> Vec<Mark> {
        let (mut sketch, whole, room) = (Sketch::default(), self.grid.frame(), zoom * CELL);
        let cell_at = |spot: Spot| {
            Cell::new(((spot.x / CELL) as u16).min(whole.last.x), ((spot.y / CELL) as u16).min(whole.last.y))
        };
        let seen = Frame::around([cell_at(sight.at(0.0, 0.0)), cell_at(sight.at(1.0, 1.0))]).grown(1, whole);
        if room >= ROOM_FOR_LINES {
            self.rule(seen, &mut sketch);
        }
        sketch.outline(Self::area_of(whole), 1.5, self.theme.colour(Ink::Outline));
        if let Some(frame) = self.shot.frame {
            sketch.outline(Self::area_of(frame), 3.0, self.theme.colour(Ink::Active));
        }
        let mut covered = self.wires(seen, WIRE.max(1.2 / zoom), &mut sketch);
        self.pins(seen, PIN.max(LEAST_PIN / zoom), &mut sketch);
        if room >= ROOM_FOR_NUMBERS {
            covered.extend(self.grid.nets.iter().flatten());
            // The tip of a trace back.
            covered.extend(self.shot.trees.iter().filter_map(|tree| tree.last()).map(|link| link.parent));
            for visit in
                self.shot.visits.iter().rev().filter(|it| seen.holds(it.cell) && covered.insert(it.cell))
            {
                let (number, ink) = (visit.number.to_string(), self.theme.colour(Ink::Text));
                sketch.label(centre(visit.cell), number, [0.5 * CELL, 0.86 * CELL], Face::Sans, ink);
            }
        }
        sketch.0
    }

    fn rule(&self, seen: Frame, sketch: &mut Sketch) {
        let (area, ink) = (Self::area_of(seen), self.theme.tint(Ink::Outline, 0.22));
        for x in (1..seen.width()).map(|column| area.left + column as f32 * CELL) {
            sketch.line(Spot::new(x, area.top), Spot::new(x, area.bottom), 0.5, ink);
        }
        for y in (1..seen.height()).map(|row| area.top + row as f32 * CELL) {
            sketch.line(Spot::new(area.left, y), Spot::new(area.right, y), 0.5, ink);
        }
    }

    /// Returns the cells in sight that have a wire.
    fn wires(&self, seen: Frame, width: f32, sketch: &mut Sketch) -> FxHashSet<Cell> {
        let (mut wired, mut shared) = (FxHashSet::default(), Vec::new());
        for (net, tree) in self.shot.trees.iter().enumerate() {
            let (links, ink): (Vec<Link>, _) = (
                tree.iter().copied().filter(|link| seen.holds(link.cell)).collect(),
                net_colour(self.theme, net),
            );
            shared.extend(links.iter().map(|link| link.cell).filter(|&cell| !wired.insert(cell)));
            for run in links
                .chunk_by(|one, next| next.cell == one.parent && next.parent == one.parent.beyond(one.cell))
            {
                sketch.line(centre(run[0].cell), centre(run[run.len() - 1].parent), width, ink);
            }
        }
        for cell in shared {
            sketch.outline(square(centre(cell), 0.84 * CELL), 2.0, self.theme.colour(Ink::Fault));
        }
        wired
    }

    /// A source is square and a sink round.
    fn pins(&self, seen: Frame, size: f32, sketch: &mut Sketch) {
        let paper = self.theme.colour(Ink::Paper);
        for &sink in self.blames.iter().flat_map(|blame| &blame.loose).filter(|&&sink| seen.holds(sink)) {
            sketch.disc(centre(sink), 1.5 * size, self.theme.colour(Ink::Fault));
            sketch.disc(centre(sink), 1.25 * size, paper);
        }
        for (net, pins) in self.grid.nets.iter().enumerate() {
            for (index, &pin) in pins.iter().enumerate().filter(|(_, pin)| seen.holds(**pin)) {
                match index {
                    0 => sketch.fill(square(centre(pin), size), net_colour(self.theme, net)),
                    _ => sketch.disc(centre(pin), size, net_colour(self.theme, net)),
                }
                sketch.label(centre(pin), net.to_string(), [0.56 * CELL, 0.72 * CELL], Face::Bold, paper);
            }
        }
    }

    pub fn picture(&self) -> Picture {
        let (whole, paper, ground) = (self.grid.frame(), self.theme.colour(Ink::Paper), self.ground());
        let mut sketch = Sketch::default();
        for (y, row) in (0..).zip(ground.values().chunks(whole.width())) {
            let mut x = 0;
            for run in row.chunk_by(|one, next| one == next) {
                let frame = Frame { first: Cell::new(x, y), last: Cell::new(x + run.len() as u16 - 1, y) };
                if run[0] != paper {
                    sketch.fill(Self::area_of(frame), run[0]);
                }
                x = frame.last.x + 1;
            }
        }
        let (area, caption) = (Self::area_of(whole), self.shot.caption.clone());
        sketch.0.extend(self.marks(area, 1.0));
        let size = (area.width() / 60.0).max(13.0);
        for (index, line) in
            [caption].into_iter().chain(self.blames.iter().take(12).map(Blame::to_string)).enumerate()
        {
            let left = Spot::new(0.0, area.bottom + size * (1.4 + 1.5 * index as f32));
            sketch.text(left, line, size, Face::Sans, self.theme.colour(Ink::Text));
        }
        sketch.0.retain(|mark| !matches!(&mark.form, Form::Text { text, .. } if text.is_empty()));
        Picture::of_marks(sketch.0, paper)
    }
}
