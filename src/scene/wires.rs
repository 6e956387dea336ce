//! Draws wires: their lines, arrows and knobs, the gaps where they cross, and an old design's buses.

use super::buses::Passage;
use super::font::Face;
use super::live::{Course, Live};
use super::shape::{Area, Form, Shape, Spot};
use super::text;
use super::theme::{Ink, Rgb, size};
use crate::circuit::SignalId;
use crate::design::Crossover;
use crate::geometry::{Point, Rect, Segment};
use crate::parts::{BusLine, Drawing, Symbol};
use crate::wiring::Tip;

/// A bus's width is marked this far from its source, where other wires keep away from the part.
const WIDTH_MARK_DISTANCE: f32 = 6.0;
const WIDTH_TEXT_SIZE: f32 = 4.5;

/// How one signal's wires look.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Strand {
    pub signal: SignalId,
    pub ink: Ink,
    pub bits: u32,
    /// As in [`Course`].
    pub(super) length: i32,
    pub(super) readers: u64,
    /// It is hidden with the control wires.
    pub is_control: bool,
}

impl Strand {
    pub(super) const fn new(signal: SignalId, ink: Ink, bits: u32, is_control: bool) -> Self {
        let Course { length, readers, .. } = Course::whole(signal);
        Self { signal, ink, bits, length, readers, is_control }
    }

    const fn course(self) -> Course {
        Course { signal: self.signal, length: self.length, readers: self.readers }
    }

    /// With the colour that the design gives it, if any.
    pub(super) fn coloured(self, colour: Option<Rgb>) -> Self {
        Self { ink: colour.map_or(self.ink, Ink::Custom), ..self }
    }

    const fn width(self) -> f32 {
        if self.bits > 1 { size::BUS_WIRE } else { size::BIT_WIRE }
    }

    fn shape(self, form: Form, distance: f32) -> Shape {
        Shape::new(form, self.ink, Live::Wire { course: self.course(), distance: distance.round() as i32 })
    }

    /// A straight piece that starts this far from the signal's source.
    pub(super) fn line(self, from: Spot, to: Spot, distance: f32) -> Shape {
        self.shape(Form::Line { from, to, width: self.width() }, distance)
    }

    /// The length of an arrowhead on a line of this length.
    fn head_length(self, line_length: f32) -> f32 {
        (3.2 + 1.6 * self.width()).min(line_length.max(3.5))
    }

    fn arrow(self, from: Spot, tip: Spot, distance: f32) -> Shape {
        let (length, head) = (from.distance(tip), self.head_length(from.distance(tip)));
        let base = tip.towards(from, head / length.max(f32::EPSILON));
        self.shape(Form::Arrow { base, tip, width: 2.8 + 1.5 * self.width() }, distance)
    }

    /// A slash across the wire, with the number of bits under it or to its right.
    fn width_mark(self, at: Spot, is_vertical: bool) -> [Shape; 2] {
        let slant = Spot::new(1.6, -2.4);
        let slant = if is_vertical { Spot::new(-slant.y, -slant.x) } else { slant };
        let (offset, align) =
            if is_vertical { (Spot::new(3.2, 0.0), 0.0) } else { (Spot::new(0.0, 4.8), 0.5) };
        let number = text::line(self.bits.to_string(), Face::Sans, WIDTH_TEXT_SIZE, at + offset, align);
        let slash = Form::Line { from: at - slant, to: at + slant, width: size::AIR_WIRE };
        [slash, number].map(|form| Shape::new(form, self.ink, Live::Width(self.course())))
    }

    fn knob(self, at: Spot, distance: f32) -> Shape {
        self.shape(Form::Line { from: at, to: at, width: 2.6 + 1.4 * self.width() }, distance)
    }
}

/// One straight piece of a wire, with all that is needed to draw it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stretch {
    pub strand: Strand,
    pub segment: Segment,
    /// At its end.
    pub tip: Tip,
    /// Along the wire, from the signal's source to its start.
    pub distance: i32,

    /// It stands for a connection that has no wire, and may run at any angle.
    pub is_air: bool,
}

impl Stretch {
    /// With each end moved to where `further` says, if that is straight on.
    pub(super) fn lengthened(self, further: impl Fn(Point) -> Option<Point>) -> Self {
        let Segment { from, to } = self.segment;
        let moved = |end: Point, other: Point| {
            let is_in_line = |new: &Point| if self.is_vertical() { new.x == end.x } else { new.y == end.y };
            further(end)
                .filter(|new| is_in_line(new) && new.manhattan(other) > end.manhattan(other))
                .unwrap_or(end)
        };
        let segment = Segment::new(moved(from, to), moved(to, from));
        Self { segment, distance: self.distance - segment.from.manhattan(from), ..self }
    }

    fn is_vertical(&self) -> bool {
        self.segment.from.x == self.segment.to.x
    }

    fn passes_under(&self, other: &Self, crossover: Crossover) -> bool {
        match crossover {
            Crossover::Mixed => self.strand.signal < other.strand.signal,
            Crossover::VerticalOnTop => other.is_vertical(),
            Crossover::HorizontalOnTop => self.is_vertical(),
            Crossover::SameLevel => false,
        }
    }

    /// `gaps` are where to leave it out, as distances from its start.
    fn draw(&self, gaps: &mut [[f32; 2]], shapes: &mut Vec<Shape>) {
        let (from, to, distance) =
            (Spot::from(self.segment.from), Spot::from(self.segment.to), self.distance as f32);
        if self.is_air {
            return shapes.push(Shape::fixed(Form::Line { from, to, width: size::AIR_WIRE }, Ink::Unrouted));
        }
        let length = from.distance(to);
        let at = |along: f32| from.towards(to, along / length.max(f32::EPSILON));
        // A line's round end would blunt the arrow.
        let end =
            if self.tip == Tip::Arrow { length + 1.0 - self.strand.head_length(length) } else { length };
        // A pale wire's round end would bite into the outline of its source.
        let mut start =
            if self.distance <= 0 { (self.strand.width() / 2.0 + 0.2).min(end / 2.0) } else { 0.0 };
        gaps.sort_by(|a, b| a[0].total_cmp(&b[0]));
        for &[gap_start, gap_end] in gaps.iter().chain([&[end, end]]) {
            if start < gap_start.min(end) {
                shapes.push(self.strand.line(at(start), at(gap_start.min(end)), distance + start));
            }
            start = start.max(gap_end);
        }
        let to_mark = WIDTH_MARK_DISTANCE - distance;
        if self.strand.bits > 1 && self.distance <= 0 && to_mark + 3.0 <= end {
            shapes.extend(self.strand.width_mark(at(to_mark), self.is_vertical()));
        }
        match self.tip {
            Tip::Arrow => shapes.push(self.strand.arrow(from, to, distance + length)),
            Tip::Knob => shapes.push(self.strand.knob(to, distance + length)),
            Tip::Plain => {}
        }
    }
}

/// Where two signals cross, the lower one is really cut, so that a gap never bites a neighbouring wire.
pub fn draw(stretches: &[Stretch], crossover: Crossover, shapes: &mut Vec<Shape>) {
    let is_solid = |&index: &usize| !stretches[index].is_air;
    let (mut verticals, horizontals): (Vec<usize>, Vec<usize>) =
        (0..stretches.len()).filter(is_solid).partition(|&index| stretches[index].is_vertical());
    verticals.sort_by_key(|&index| stretches[index].segment.from.x);
    let columns: Vec<Rect> = verticals.iter().map(|&index| stretches[index].segment.bounds()).collect();

    let mut gaps = vec![Vec::new(); stretches.len()];
    for horizontal in horizontals {
        let row = stretches[horizontal].segment.bounds();
        let first = columns.partition_point(|column| column.x <= row.x);
        let passed =
            columns[first..].iter().zip(&verticals[first..]).take_while(|(column, _)| column.x < row.right());
        for (column, &vertical) in passed.filter(|(column, _)| column.y < row.y && row.y < column.bottom()) {
            for (lower, upper) in [(horizontal, vertical), (vertical, horizontal)] {
                let (under, over) = (&stretches[lower], &stretches[upper]);
                if under.strand.signal != over.strand.signal && under.passes_under(over, crossover) {
                    let along = ((column.x - under.segment.from.x).abs()
                        + (row.y - under.segment.from.y).abs()) as f32;
                    let reach =
                        size::CROSSOVER_GAP + f32::midpoint(under.strand.width(), over.strand.width());
                    gaps[lower].push([along - reach, along + reach]);
                }
            }
        }
    }
    stretches.iter().zip(&mut gaps).for_each(|(stretch, gaps)| stretch.draw(gaps, shapes));
}

/// The two ends of a piece of an old design's bus. An arrow points at the second.
pub fn bus_ends(rect: Rect, line: BusLine) -> [Spot; 2] {
    // These boxes were drawn as pixels, the last of which lies one short of the edge.
    let last = Rect::new(rect.x, rect.y, (rect.width - 1).max(0), (rect.height - 1).max(0));
    let area = Area::from(if matches!(line, BusLine::ArrowRight | BusLine::ArrowDown) { rect } else { last });
    let middle = Spot::from(rect.centre());
    let [west, east] = [area.left, area.right].map(|x| Spot::new(x, middle.y));
    let [north, south] = [area.top, area.bottom].map(|y| Spot::new(middle.x, y));
    match line {
        BusLine::Horizontal | BusLine::ArrowRight => [west, east],
        BusLine::ArrowLeft => [east, west],
        BusLine::Vertical | BusLine::ArrowDown => [north, south],
        BusLine::ArrowUp => [south, north],
        BusLine::FromTopLeft => [area.at(0.0, 0.0), area.at(1.0, 1.0)],
        BusLine::FromBottomLeft => [area.at(0.0, 1.0), area.at(1.0, 0.0)],
    }
}

pub const fn is_arrow(line: BusLine) -> bool {
    matches!(line, BusLine::ArrowLeft | BusLine::ArrowRight | BusLine::ArrowUp | BusLine::ArrowDown)
}

/// Draws the graphic if it is a bus. One that belongs to no signal, such as one used as a caption, is a plain thin line.
pub fn draw_bus(
    drawing: &Drawing,
    strand: Option<Strand>,
    passage: Option<Passage>,
    shapes: &mut Vec<Shape>,
) {
    let Symbol::Bus { line, colour } = drawing.symbol else { return };
    let [from, to] = bus_ends(drawing.rect, line);
    let plain = Strand::new(SignalId(0), Ink::Wire, 1, false);
    let Passage { entry, distance, length, readers } =
        passage.unwrap_or(Passage { entry: from, distance: 0.0, length: 0, readers: plain.readers });
    let pen = Strand { length, readers, ..strand.unwrap_or(plain).coloured(colour) };
    let pieces = if is_arrow(line) {
        let length = from.distance(to);
        let neck = to.towards(from, ((pen.head_length(length) - 1.0) / length).min(1.0));
        vec![pen.line(from, neck, distance), pen.arrow(from, to, distance + length)]
    } else {
        let exits = [from, to].into_iter().filter(|&exit| exit != entry || from == to);
        exits.map(|exit| pen.line(entry, exit, distance)).collect()
    };
    shapes.extend(
        pieces
            .into_iter()
            .map(|piece| if strand.is_some() { piece } else { Shape::fixed(piece.form, piece.ink) }),
    );
}

#[cfg(test)]
mod tests {
    use super::*;

    fn stretch(signal: u32, from: (i32, i32), to: (i32, i32)) -> Stretch {
        Stretch {
            strand: Strand::new(SignalId(signal), Ink::Wire, 1, false),
            segment: Segment::new(Point::new(from.0, from.1), Point::new(to.0, to.1)),
            tip: Tip::Plain,
            distance: 100,
            is_air: false,
        }
    }

    fn drawn(stretches: &[Stretch], crossover: Crossover) -> Vec<Shape> {
        let mut shapes = Vec::new();
        draw(stretches, crossover, &mut shapes);
        shapes
    }

    #[test]
    fn each_crossover_style_cuts_the_lower_wire() {
        let wires =
            [stretch(0, (10, 0), (10, 40)), stretch(1, (40, 20), (0, 20)), stretch(2, (30, 40), (30, 0))];
        let pieces = |crossover| {
            let shapes = drawn(&wires, crossover);
            let is_of = |shape: &Shape, wire: Stretch| matches!(shape.live, Live::Wire { course, .. } if course.signal == wire.strand.signal);
            wires.map(|wire| shapes.iter().filter(|shape| is_of(shape, wire)).count())
        };
        assert_eq!(pieces(Crossover::VerticalOnTop), [1, 3, 1]);
        assert_eq!(pieces(Crossover::HorizontalOnTop), [2, 1, 2]);
        assert_eq!(pieces(Crossover::Mixed), [2, 2, 1]);
        assert_eq!(pieces(Crossover::SameLevel), [1, 1, 1]);
    }

    #[test]
    fn a_signal_does_not_cut_itself() {
        let wires = [stretch(0, (10, 0), (10, 40)), stretch(0, (0, 20), (40, 20))];
        assert_eq!(drawn(&wires, Crossover::VerticalOnTop).len(), 2);
    }

    #[test]
    fn the_piece_after_a_gap_knows_how_far_it_is_from_the_source() {
        let shapes =
            drawn(&[stretch(0, (40, 20), (0, 20)), stretch(1, (30, 0), (30, 40))], Crossover::VerticalOnTop);
        assert_eq!(
            shapes[1].form,
            Form::Line { from: Spot::new(27.5, 20.0), to: Spot::new(0.0, 20.0), width: size::BIT_WIRE }
        );
        assert_eq!(shapes[1].live.distance_from_source(), 113.0);
    }
}
