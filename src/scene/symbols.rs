//! Draws one graphic of a component.

use super::font::{Face, MONO_ADVANCE};
use super::live::{Condition, Live, Readout, Tap};
use super::pins::{Pin, Subject, labels};
use super::shape::{Area, Form, Shape, Spot};
use super::text::{self, Block};
use super::theme::{Ink, size};
use super::{OVERHANG, cover, logic_symbols, outlines, register_table, truth_table};
use crate::design::Direction;
use crate::geometry::Side;
use crate::parts::{Drawing, GateKind, Role, Symbol};

/// A live value that would have to be smaller than this is left to the tooltip.
const SMALLEST_VALUE: f32 = 3.5;
/// Of the height of its box. Boxes of one height then get one size of text, however wide their stages are.
const INSTRUCTION_SHARE: f32 = 0.37;

/// Adds the shapes of anything but an old design's bus, which `wires` draws.
pub fn draw(drawing: &Drawing, subject: &Subject, shapes: &mut Vec<Shape>) {
    let area = Area::from(drawing.rect);
    let is_control = matches!(subject.role, Role::Control | Role::SyncSimControl { .. });
    let (line, writing) = if is_control { (Ink::Control, Ink::Control) } else { (Ink::Outline, Ink::Text) };
    let mut pen = Pen { drawing, subject, area, outline: outlines::of(drawing), line, writing, shapes };
    let plain_fill = if is_control { Ink::ControlFill } else { Ink::PlainFill };
    match drawing.symbol {
        Symbol::Box | Symbol::Console => pen.titled(plain_fill, area),
        Symbol::Memory => pen.titled(Ink::StorageFill, area),
        Symbol::Ellipse => pen.titled(plain_fill, area.part([0.1, 0.9], [0.15, 0.85])),
        Symbol::Alu => pen.alu(),
        Symbol::Label => pen.write(&drawing.text, Face::Sans, area, f32::MAX),
        Symbol::Constant => pen.write(&drawing.text, Face::Mono, area.grown(-1.0, 0.0), size::TITLE),
        Symbol::Bar => pen.bar(),
        Symbol::Mux => pen.mux(drawing.is_flipped),
        Symbol::DoubleFrame => pen.double_frame(),
        Symbol::Register => pen.register(),
        Symbol::Stage => pen.stage(),
        Symbol::Instruction => {
            pen.add(Form::Fill { points: area.corners() }, Ink::PlainFill);
            let room = pen.heading(area.grown(-3.0, -3.0), 0.45);
            pen.readout(subject.input(0).map(Readout::Instruction), room, area.height() * INSTRUCTION_SHARE);
        }
        Symbol::RegisterFile { range, numbered, format } => {
            pen.body(Ink::StorageFill);
            let room = pen.label_ports(area);
            let room = pen.heading(room, 0.11);
            if let Some(file) = subject.register_file() {
                register_table::draw(file, range, numbered, format, room, pen.shapes);
            }
        }
        Symbol::Gate { kind, inverts } => pen.gate(kind, inverts),
        Symbol::Cover => {
            pen.body(Ink::PlainFill);
            cover::draw(drawing, subject, &pen.outline, pen.shapes);
        }
        Symbol::Table => {
            pen.body(Ink::PlainFill);
            let room = pen.label_ports(area);
            let room = pen.heading(room, 0.2);
            truth_table::draw(subject, room, pen.shapes);
        }
        Symbol::Input | Symbol::Output => {
            pen.body(Ink::PlainFill);
            logic_symbols::terminal(drawing, subject, outlines::filled(drawing), pen.shapes);
        }
        Symbol::Monitor => {
            pen.body(Ink::Paper);
            let room = pen.label_ports(area);
            let room = pen.heading(room, 0.35);
            pen.readout(subject.input(0).map(Readout::Decimal), room, f32::MAX);
        }
        Symbol::Direction { up, down } => pen.direction([up, down]),
        Symbol::Bus { .. } => {}
    }
}

struct Pen<'a> {
    drawing: &'a Drawing,
    subject: &'a Subject<'a>,
    area: Area,

    outline: Vec<Spot>,
    line: Ink,
    writing: Ink,
    shapes: &'a mut Vec<Shape>,
}

impl Pen<'_> {
    fn add(&mut self, form: Form, ink: Ink) {
        self.shapes.push(Shape::fixed(form, ink));
    }

    fn body(&mut self, fill: Ink) {
        let points = self.outline.clone();
        self.add(Form::Fill { points: points.clone() }, fill);
        self.add(Form::Outline { points, width: size::OUTLINE }, self.line);
    }

    fn write(&mut self, text: &str, face: Face, room: Area, largest: f32) {
        let forms = Block::fit(text, face, room, largest).centred(room.centre());
        self.shapes.extend(forms.map(|form| Shape::fixed(form, self.writing)));
    }

    /// Writes the ports' names if the design asks for them, and returns the room that is left.
    fn label_ports(&mut self, room: Area) -> Area {
        let padding = (0.1 * room.width().min(room.height())).min(4.0);
        let room = room.grown(-padding, -padding);
        if !self.drawing.labels {
            return room;
        }
        let forms = labels(self.drawing, &self.outline, &self.subject.pins);
        let room = forms
            .iter()
            .fold(room, |room, (pin, form)| beside(room, form.bounds().grown(3.0, 1.5), pin.side));
        for (pin, form) in forms {
            self.add(
                form,
                if pin.strand.is_some_and(|strand| strand.ink == Ink::Control) {
                    Ink::Control
                } else {
                    Ink::Note
                },
            );
        }
        room
    }

    fn titled(&mut self, fill: Ink, room: Area) {
        self.body(fill);
        self.title(room);
    }

    fn title(&mut self, room: Area) {
        let first_label = self.shapes.len();
        let between_labels = self.label_ports(room);
        let taken: Vec<Area> =
            self.shapes[first_label..].iter().map(|label| label.form.bounds().grown(5.0, 2.0)).collect();
        // A title may run between the labels, and above or below them, where it touches none.
        let padding = (0.1 * room.width().min(room.height())).min(4.0);
        let whole = room.grown(-padding, -padding);
        let fit = |room: Area| Block::fit(&self.drawing.text, Face::Bold, room, size::TITLE);
        let is_clear = |&room: &Area| {
            fit(room)
                .centred(room.centre())
                .all(|line| !taken.iter().any(|label| label.overlaps(line.bounds())))
        };
        let bands = [[0.0, 1.0], [0.25, 0.75], [0.0, 0.4], [0.6, 1.0], [0.0, 0.22], [0.78, 1.0]]
            .map(|down| whole.part([0.0, 1.0], down));
        let merit = |room: Area| fit(room).size * if fit(room).is_upright() { 0.6 } else { 1.0 };
        let better = |best: Area, other: Area| if merit(other) > merit(best) * 1.1 { other } else { best };
        let best = bands.into_iter().filter(is_clear).fold(between_labels, better);
        self.write(&self.drawing.text, Face::Bold, best, size::TITLE);
    }

    /// Writes the text in at most this share of the room's top, and returns the rest.
    fn heading(&mut self, room: Area, share: f32) -> Area {
        if self.drawing.text.is_empty() {
            return room;
        }
        let height =
            Block::fit(&self.drawing.text, Face::Bold, room.part([0.0, 1.0], [0.0, share]), size::TITLE)
                .height();
        self.write(&self.drawing.text, Face::Bold, Area { bottom: room.top + height, ..room }, size::TITLE);
        Area { top: room.top + height * 1.2, ..room }
    }

    fn readout(&mut self, readout: Option<Readout>, room: Area, largest: f32) {
        let Some(readout) = readout else { return };
        let size = largest.min(room.height()).min(room.width() / (readout.columns() as f32 * MONO_ADVANCE));
        if size >= SMALLEST_VALUE {
            let form = text::line("0".repeat(readout.columns()), Face::Mono, size, room.centre(), 0.5);
            self.shapes.push(Shape::new(form, Ink::Text, Live::Readout(readout)));
        }
    }

    fn alu(&mut self) {
        let room = self.area.part([outlines::ALU_NOTCH, 1.0], [0.25, 0.75]);
        self.titled(Ink::ArithmeticFill, Area::around(outlines::facing(self.drawing, room.corners())));
    }

    /// A bar has no room inside, so its labels stand above its wires.
    fn bar(&mut self) {
        self.body(self.line);
        let room = self.area.grown(-1.0, -2.0);
        if room.width().min(room.height()) >= size::PORT_LABEL {
            let forms =
                Block::fit(&self.drawing.text, Face::Bold, room, size::PORT_LABEL).centred(room.centre());
            self.shapes.extend(forms.map(|form| Shape::fixed(form, Ink::Paper)));
        }
        self.label_wires(|pin| !matches!(pin.name, "in" | "out"));
    }

    fn stage(&mut self) {
        self.body(Ink::StorageFill);
        let reach = self.clock_wedge();
        self.write(&self.drawing.text, Face::Bold, self.area.grown(-4.0, -2.0 * reach), size::TITLE);
        self.label_wires(|pin| pin.direction == Direction::Out);
    }

    fn label_wires(&mut self, is_telling: fn(&Pin) -> bool) {
        let drawing = self.drawing;
        let is_shown = |pin: &&Pin| drawing.labels && pin.is_labelled(drawing.rect) && is_telling(pin);
        for pin in self.subject.pins.iter().filter(is_shown) {
            let size = size::PORT_LABEL.min((OVERHANG - 4.0) / Face::Sans.width(pin.name));
            let (offset, align) = match pin.side {
                Side::West => (Spot::new(-3.0, -size * 0.9), 1.0),
                Side::East => (Spot::new(3.0, -size * 0.8), 0.0),
                Side::North => (Spot::new(4.0, -size * 0.7), 0.0),
                Side::South => (Spot::new(4.0, size * 0.7), 0.0),
            };
            self.add(
                text::line(pin.name.to_owned(), Face::Sans, size, pin.spot() + offset, align),
                Ink::Note,
            );
        }
    }

    fn mux(&mut self, is_flipped: bool) {
        let area = self.area;
        self.body(Ink::PlainFill);
        let Some(select) = self.subject.input(0).filter(|_| self.subject.role == Role::Mux) else { return };
        let choices: Vec<&Pin> = self.subject.pins_towards(Direction::In).skip(1).collect();
        let facing = |part: f32| area.at(if is_flipped { 1.0 - part } else { part }, 0.0).x;
        // Where a port is not on the side that it belongs to, as in old designs, it gets an even share of that side.
        let height_of = |pin: Option<&Pin>, side: f32, share: f32| {
            let place = pin.and_then(|pin| pin.at).map(Spot::from);
            place
                .filter(|place| place.x == facing(side))
                .unwrap_or(area.at(0.0, share))
                .y
                .clamp(area.top, area.bottom)
        };
        let output =
            Spot::new(facing(1.0), height_of(self.subject.pins_towards(Direction::Out).next(), 1.0, 0.5));
        let digit_size =
            (0.7 * area.height() / (choices.len() + 1) as f32).min(size::PORT_LABEL).min(0.4 * area.width());
        for (number, &pin) in (0..).zip(&choices) {
            let y = height_of(Some(pin), 0.0, (number + 1) as f32 / (choices.len() + 1) as f32);
            let mut contact = Spot::new(facing(0.22), y);
            if self.drawing.labels {
                let anchor = Spot::new(facing(0.1), y);
                let digits =
                    text::line(number.to_string(), Face::Sans, digit_size, anchor, f32::from(is_flipped));
                contact.x = if is_flipped { digits.bounds().left - 2.5 } else { digits.bounds().right + 2.5 };
                self.add(digits, Ink::Note);
            } else {
                self.add(
                    Form::Line { from: Spot::new(facing(0.0), y), to: contact, width: size::BIT_WIRE },
                    self.line,
                );
            }
            let form = Form::Line { from: contact, to: output, width: size::BUS_WIRE };
            self.shapes.push(Shape::new(form, Ink::Active, Live::While(Condition::Equals(select, number))));
        }
        let above = Area { top: area.top - size::PORT_LABEL - 2.0, bottom: area.top - 2.0, ..area };
        self.write(&self.drawing.text, Face::Sans, above.grown(12.0, 0.0), size::PORT_LABEL);
    }

    fn double_frame(&mut self) {
        self.body(Ink::StorageFill);
        let inset = (0.16 * self.area.width().min(self.area.height())).min(2.5);
        let inner = self.area.grown(-inset, -inset);
        self.add(Form::Outline { points: inner.corners(), width: size::OUTLINE / 2.0 }, self.line);
        self.readout(self.subject.output(0).map(Readout::Hex), inner.grown(-1.0, -0.5), size::VALUE);
    }

    /// Returns how far it reaches in.
    fn clock_wedge(&mut self) -> f32 {
        let area = self.area;
        let reach = (0.16 * area.width().min(area.height())).min(5.0);
        let is_clear = |foot: &Spot| {
            let mut wired =
                self.subject.pins.iter().filter(|pin| pin.strand.is_some() && pin.side == Side::South);
            wired.all(|pin| (pin.spot().x - foot.x).abs() > reach + 2.0)
        };
        let feet = [0.5, 0.22, 0.78, 0.36, 0.64].map(|across| area.at(across, 1.0));
        let foot = feet.into_iter().find(is_clear).unwrap_or(feet[0]);
        let wedge = vec![
            foot - Spot::new(reach, 0.0),
            foot - Spot::new(0.0, reach * 1.2),
            foot + Spot::new(reach, 0.0),
        ];
        self.add(Form::Outline { points: wedge, width: size::BIT_WIRE }, self.line);
        reach
    }

    fn register(&mut self) {
        self.body(Ink::StorageFill);
        let (area, reach) = (self.area, self.clock_wedge());
        let room = self.label_ports(Area { bottom: area.bottom - reach, ..area });
        let height = room.height().min(size::TITLE * 1.2 + size::VALUE * 1.3);
        let room = self.heading(room.grown(0.0, (height - room.height()) / 2.0), 0.5);
        self.readout(self.subject.output(0).map(Readout::Hex), room, size::VALUE);
    }

    fn gate(&mut self, kind: GateKind, inverts: bool) {
        let (area, bubble) = outlines::gate_body(outlines::filled(self.drawing), inverts);
        self.body(Ink::PlainFill);
        logic_symbols::input_bubbles(self.subject, &self.outline, self.shapes);
        if kind == GateKind::Xor {
            let arc = outlines::or_back(area.part([0.0, 1.0 - outlines::XOR_GAP], [0.0, 1.0]));
            let arc = outlines::facing(self.drawing, arc);
            let there_and_back = arc.iter().chain(arc.iter().rev()).copied().collect();
            self.add(Form::Outline { points: there_and_back, width: size::OUTLINE }, self.line);
        }
        if inverts {
            let centre = area.at(1.0, 0.5) + Spot::new(bubble / 2.0, 0.0);
            let points = outlines::ellipse(Area::around([centre]).grown(bubble / 2.0, bubble / 2.0));
            let points = outlines::facing(self.drawing, points);
            self.add(Form::Fill { points: points.clone() }, Ink::Paper);
            self.add(Form::Outline { points, width: size::OUTLINE }, self.line);
        }
        let room = match kind {
            GateKind::Buffer if self.drawing.is_turned => area.part([0.03, 0.3], [0.17, 0.83]),
            GateKind::Buffer => area.part([0.05, 0.56], [0.27, 0.73]),
            GateKind::And => area.part([0.12, 0.84], [0.25, 0.75]),
            GateKind::Or => area.part([0.29, 0.85], [0.3, 0.7]),
            GateKind::Xor => area.part([0.38, 0.87], [0.3, 0.7]),
        };
        let room = Area::around(outlines::facing(self.drawing, room.corners()));
        if self.drawing.labels {
            self.title(room);
        } else {
            let name = Block::fit_name(&self.drawing.text, Face::Bold, room, size::VALUE);
            self.shapes.extend(name.centred(room.centre()).map(|form| Shape::fixed(form, self.writing)));
        }
    }

    fn direction(&mut self, texts: [&str; 2]) {
        self.body(Ink::PlainFill);
        let room = self.label_ports(self.area);
        let direction: Option<Tap> =
            self.subject.pins.iter().find(|pin| pin.name == "dir").map(|pin| pin.tap);
        for (value, text) in (0..).zip(texts) {
            let Some(live) = direction.map(|tap| Live::While(Condition::Equals(tap, value))) else { return };
            let forms = Block::fit(text, Face::Bold, room, size::TITLE).centred(room.centre());
            self.shapes.extend(forms.map(|form| Shape::new(form, self.writing, live)));
        }
    }
}

/// The part of the room that is clear of a label on this side.
pub fn beside(room: Area, label: Area, side: Side) -> Area {
    match side {
        Side::West => Area { left: label.right.clamp(room.left, room.right), ..room },
        Side::East => Area { right: label.left.clamp(room.left, room.right), ..room },
        Side::North => Area { top: label.bottom.clamp(room.top, room.bottom), ..room },
        Side::South => Area { bottom: label.top.clamp(room.top, room.bottom), ..room },
    }
}
