//! A value written beside its wire.

use clap::ValueEnum;

use super::font::{Face, MONO_ADVANCE};
use super::live::{Course, Live, Readout};
use super::shape::{Area, Form, Shape, Spot};
use super::text;
use super::theme::Ink;
use crate::circuit::{Circuit, SignalId};
use crate::design::{Direction, PinnedLabel};
use crate::geometry::Point;
use crate::logic::{Value, mask};
use crate::mips::disassemble;
use crate::parts::Role;
use crate::sim::Simulator;

const TEXT_SIZE: f32 = 9.0;
const HEIGHT: f32 = 12.0;
const PADDING: f32 = 3.5;
const BORDER: f32 = 0.7;
pub(super) const INSTRUCTION_COLUMNS: u32 = 24;
/// How far behind the fetch a pipeline may still hold an instruction.
const DEEPEST_PIPELINE: u32 = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, clap::ValueEnum)]
pub enum Format {
    Hex,
    Decimal,
    Signed,
    Binary,
    Instruction,
}

impl Format {
    #[cfg(feature = "gui")]
    pub const ALL: [(Self, &str); 5] = [
        (Self::Hex, "Hex"),
        (Self::Decimal, "Decimal"),
        (Self::Signed, "Signed"),
        (Self::Binary, "Binary"),
        (Self::Instruction, "Instruction"),
    ];

    /// The signal of a label in the design, behind any buses, and its format. `None` if there is no such output.
    pub fn of_pinned(circuit: &Circuit, label: &PinnedLabel) -> Option<(SignalId, Self)> {
        let port = circuit.find_port(Direction::Out, &label.port)?;
        let signal = circuit.behind_buses(circuit[port.component].signal(port.index));
        let format =
            Self::from_str(&label.format, true).ok().filter(|format| format.suits(circuit.width(signal)));
        Some((signal, format.unwrap_or_else(|| Self::usual(circuit, signal))))
    }

    /// As files and the command line spell it.
    pub fn key(self) -> String {
        self.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
    }

    /// What a reader would expect of this signal.
    pub fn usual(circuit: &Circuit, signal: SignalId) -> Self {
        let source = circuit[circuit.behind_buses(signal)].source;
        match circuit.width(signal) {
            32 if circuit[source.component].part.role == Role::InstructionMemory => Self::Instruction,
            32 if circuit.port(Direction::Out, source).name == "instruction" => Self::Instruction,
            ..8 => Self::Decimal,
            _ => Self::Hex,
        }
    }

    pub const fn suits(self, width: u32) -> bool {
        !matches!(self, Self::Instruction) || width == 32
    }

    /// The room for any value of this width.
    #[cfg(feature = "gui")]
    pub fn columns(self, width: u32) -> u32 {
        let digits = |number: u128| number.checked_ilog10().unwrap_or(0) + 1;
        match self {
            Self::Hex => 2 + width.div_ceil(4),
            Self::Decimal => digits(mask(width)),
            Self::Signed => 1 + digits(mask(width) / 2 + 1),
            Self::Binary => width,
            Self::Instruction => INSTRUCTION_COLUMNS,
        }
    }

    /// Hex is filled with zeros up to `columns`.
    pub fn spell(self, value: Value, columns: usize, simulator: &Simulator) -> String {
        let Some(bits) = value.bits else { return "x".to_owned() };
        match self {
            Self::Hex => format!("{bits:#0columns$x}"),
            Self::Decimal => bits.to_string(),
            Self::Signed => value.signed().unwrap_or(0).to_string(),
            Self::Binary => format!("{bits:0digits$b}", digits = value.width as usize),
            Self::Instruction => instruction(bits as u32, simulator),
        }
    }
}

/// Padded or cut to exactly so many letters.
pub(super) fn centred(text: &str, columns: usize) -> String {
    if text.chars().count() > columns {
        return text.chars().take(columns - 1).chain(['…']).collect();
    }
    format!("{text:^columns$}")
}

/// A branch's target depends on where the word stands, so it is looked for at the fetch and just behind it.
fn instruction(word: u32, simulator: &Simulator) -> String {
    let fetch = simulator.program_counter().unwrap_or(0);
    let mut recent =
        (0..DEEPEST_PIPELINE).filter_map(|back| simulator.instruction_at(fetch.wrapping_sub(4 * back)));
    let anywhere = || Some(simulator.program()?.code().into_iter().find(|line| line.word == word)?.text);
    let found = recent.find(|fetched| fetched.word == word).map(|fetched| fetched.text);
    found.or_else(anywhere).unwrap_or_else(|| disassemble(word, fetch, |_| None))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Label {
    /// The branch that it stands by.
    pub course: Course,
    /// Along the wire, from the source.
    pub(super) distance: i32,
    pub(super) ink: Ink,
    pub format: Format,
    pub(super) columns: u32,
    pub(super) centre: Point,
    /// Where its stem meets the wire.
    pub(super) foot: Point,
}

impl Label {
    /// Half the width and half the height of a label with so many letters.
    pub(super) fn reach(columns: u32) -> Spot {
        Spot::new((columns as f32 * MONO_ADVANCE * TEXT_SIZE / 2.0 + PADDING).max(HEIGHT / 2.0), HEIGHT / 2.0)
    }

    pub fn area(self) -> Area {
        let reach = Self::reach(self.columns);
        Area::around([self.centre.into()]).grown(reach.x, reach.y)
    }

    /// The plate and the stem together.
    pub fn extent(self) -> Area {
        self.area().union(self.stem().bounds())
    }

    /// The ends of the line through the middle of the plate, which is round beyond them.
    fn axis(self) -> [Spot; 2] {
        let along = Spot::new(Self::reach(self.columns).x - HEIGHT / 2.0, 0.0);
        [Spot::from(self.centre) - along, Spot::from(self.centre) + along]
    }

    pub(super) fn stem(self) -> Form {
        let ([left, right], from) = (self.axis(), Spot::from(self.foot));
        Form::Line { from, to: from.nearest_on_line(left, right), width: BORDER }
    }

    /// Exactly as long as the label has room for.
    pub(super) fn text(self, simulator: &Simulator) -> String {
        let columns = self.columns as usize;
        centred(&self.format.spell(simulator.value(self.course.signal), columns, simulator), columns)
    }

    pub fn shapes(self) -> [Shape; 4] {
        let [from, to] = self.axis();
        let plate = |width, ink| Shape::new(Form::Line { from, to, width }, ink, Live::Plate(self));
        let letters =
            text::line("0".repeat(self.columns as usize), Face::Mono, TEXT_SIZE, self.centre.into(), 0.5);
        [
            Shape::new(self.stem(), self.ink, Live::Plate(self)),
            plate(HEIGHT, self.ink),
            plate(HEIGHT - 2.0 * BORDER, Ink::Paper),
            Shape::new(letters, Ink::Text, Live::Readout(Readout::Label(self))),
        ]
    }
}
