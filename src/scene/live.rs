//! How shapes follow the simulation. The window and the exported files both go by this.

use super::label::{INSTRUCTION_COLUMNS, Label, centred};
use crate::circuit::{Circuit, SignalId};
use crate::design::ComponentId;
use crate::flow::Path;
use crate::logic::Value;
use crate::mips::REGISTER_NAMES;
use crate::parts::{RegisterFormat, RegisterRange};
use crate::sim::Simulator;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Live {
    Fixed,
    /// A piece of a wire that starts this far along it from the source.
    Wire {
        course: Course,
        distance: i32,
    },
    /// The mark that gives a bus's width. It is the finest print, and the last to come into sight.
    Width(Course),
    /// What a value label is written on.
    Plate(Label),
    /// Drawn only while the condition holds.
    While(Condition),
    /// Monospaced text that is replaced by a readout of the same length.
    Readout(Readout),
}

/// A branch of a signal's wire.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Course {
    pub signal: SignalId,
    /// From the source to the farthest end of the whole wire. It is 0 where the way is not known.
    pub(super) length: i32,
    /// A bit for each of the signal's readers that the branch leads to. Beyond 64, readers share bits.
    pub(super) readers: u64,
}

impl Course {
    pub(super) const fn whole(signal: SignalId) -> Self {
        Self { signal, length: 0, readers: u64::MAX }
    }

    pub(super) const fn bit_of(reader: usize) -> u64 {
        1 << (reader % u64::BITS as usize)
    }

    pub(super) fn is_on(self, path: &Path, circuit: &Circuit) -> bool {
        let readers = &circuit[self.signal].readers;
        if readers.is_empty() {
            // An old design's bus may only show a signal, and feed nothing.
            return path.has_signal(circuit.behind_buses(self.signal));
        }
        let mut reached =
            readers.iter().enumerate().filter(|(index, _)| self.readers & Self::bit_of(*index) != 0);
        path.has_signal(self.signal) && reached.any(|(_, &reader)| path.has_input(reader))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Condition {
    Equals(Tap, u32),
    Read(Row),
    Written(Row),
    /// This row of a table part is the one that fits.
    Fits(ComponentId, usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Readout {
    Hex(Tap),
    Decimal(Tap),
    /// The one at the address on this port.
    Instruction(Tap),
    Label(Label),
    RegisterName {
        row: Row,
        is_numbered: bool,
    },
    RegisterValue {
        row: Row,
        format: RegisterFormat,
    },
}

/// A port, as the signal on it. An open input has none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Tap {
    pub signal: Option<SignalId>,
    pub width: u32,
}

impl Tap {
    pub fn value(self, simulator: &Simulator) -> Value {
        let bits = self.signal.and_then(|signal| simulator.value(signal).bits);
        bits.map_or(Value { bits, width: self.width }, |bits| Value::new(bits, self.width))
    }
}

/// A register file and the inputs that say which of its registers are in use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RegisterFile {
    pub component: ComponentId,
    pub(super) reads: [Tap; 2],
    pub(super) write: Tap,

    pub width: u32,
}

impl RegisterFile {
    pub fn count(self) -> u32 {
        1 << self.write.width.min(16)
    }

    pub fn value(self, register: u32, simulator: &Simulator) -> Option<Value> {
        simulator.register(self.component, register)
    }

    pub fn is_read(self, register: u32, simulator: &Simulator) -> bool {
        self.reads.iter().any(|select| select.value(simulator).low() == Some(register))
    }

    /// Whether it has just taken the value that it shows.
    pub fn is_written(self, register: u32, simulator: &Simulator) -> bool {
        simulator.register_just_written(self.component) == Some(register)
    }

    /// Only a file of 32 has the names of MIPS.
    pub fn name(self, register: u32, is_numbered: bool) -> String {
        match REGISTER_NAMES.get(register as usize).filter(|_| !is_numbered && self.count() == 32) {
            Some(name) => format!("${name}"),
            None => format!("${register}"),
        }
    }
}

/// One line of a register file's table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Row {
    pub file: RegisterFile,
    pub range: RegisterRange,
    pub index: u32,
}

impl Row {
    /// "Recently used" is judged from the present state alone, so that it is the same after a step back:
    /// first the registers that this cycle uses, then those that hold something.
    fn register(self, simulator: &Simulator) -> Option<u32> {
        let file = self.file;
        match self.range {
            RegisterRange::Low | RegisterRange::All => Some(self.index),
            RegisterRange::High => Some(16 + self.index),
            RegisterRange::RecentlyUsed => {
                let is_used = |&register: &u32| {
                    file.is_written(register, simulator) || file.is_read(register, simulator)
                };
                let is_set = |&register: &u32| {
                    file.value(register, simulator).is_some_and(|value| value.bits != Some(0))
                };
                let others = (0..file.count()).filter(|register| !is_used(register)).filter(is_set);
                (0..file.count()).filter(is_used).chain(others).nth(self.index as usize)
            }
        }
    }
}

impl Live {
    pub const fn distance_from_source(self) -> f32 {
        if let Self::Wire { distance, .. } = self { distance as f32 } else { 0.0 }
    }

    /// The same, without the distance along a wire, on which no look depends.
    pub(super) const fn at_source(self) -> Self {
        if let Self::Wire { course, .. } = self { Self::Wire { course, distance: 0 } } else { self }
    }
}

impl Condition {
    pub(super) fn holds(self, circuit: &Circuit, simulator: &Simulator) -> bool {
        match self {
            Self::Fits(table, row) => simulator.active_row(&circuit[table]) == Some(row),
            Self::Equals(tap, number) => tap.value(simulator).bits == Some(number.into()),
            Self::Read(row) => {
                row.register(simulator).is_some_and(|register| row.file.is_read(register, simulator))
            }
            Self::Written(row) => {
                row.register(simulator).is_some_and(|register| row.file.is_written(register, simulator))
            }
        }
    }
}

impl Readout {
    /// The length of its longest text.
    pub fn columns(self) -> usize {
        let decimal_digits = |width: u32| crate::logic::mask(width).checked_ilog10().unwrap_or(0) + 1;
        let columns = match self {
            Self::Label(label) => label.columns,
            Self::Instruction(_) => INSTRUCTION_COLUMNS,
            Self::Hex(tap) => tap.width.div_ceil(4),
            Self::Decimal(tap) => decimal_digits(tap.width),
            Self::RegisterName { row, is_numbered: false } if row.file.count() == 32 => "$zero".len() as u32,
            Self::RegisterName { row, .. } => 1 + decimal_digits(row.file.write.width),
            Self::RegisterValue { row, format: RegisterFormat::Hex } => row.file.width.div_ceil(4),
            Self::RegisterValue { row, format: RegisterFormat::Decimal } => {
                1 + decimal_digits(row.file.width)
            }
            Self::RegisterValue { row, format: RegisterFormat::Characters } => row.file.width.div_ceil(8),
        };
        columns.max(1) as usize
    }

    pub(super) fn value(self, simulator: &Simulator) -> Option<Value> {
        match self {
            Self::Label(label) => Some(simulator.value(label.course.signal)),
            Self::Hex(tap) | Self::Decimal(tap) | Self::Instruction(tap) => Some(tap.value(simulator)),
            Self::RegisterName { row, .. } | Self::RegisterValue { row, .. } => {
                row.file.value(row.register(simulator)?, simulator)
            }
        }
    }

    /// The text, padded with spaces to exactly [`Self::columns`] letters.
    pub fn text(self, simulator: &Simulator) -> String {
        let columns = self.columns();
        let Some(value) = self.value(simulator) else { return " ".repeat(columns) };
        let text = match (self, value.bits) {
            (Self::Label(label), _) => label.text(simulator),
            (Self::Instruction(_), None) => centred("bubble", columns),
            (Self::Instruction(_), Some(address)) => centred(&simulator.caption_at(address as u32), columns),
            (Self::RegisterName { row, is_numbered }, _) => {
                format!("{:columns$}", row.file.name(row.register(simulator).unwrap_or(0), is_numbered))
            }
            (Self::Hex(_), None) => format!("{:^columns$}", "x"),
            (_, None) => "x".to_owned(),
            (Self::Decimal(_), Some(bits)) => bits.to_string(),
            (Self::RegisterValue { format: RegisterFormat::Decimal, .. }, _) => {
                value.signed().unwrap_or(0).to_string()
            }
            (Self::RegisterValue { format: RegisterFormat::Characters, .. }, Some(bits)) => {
                let letter =
                    |&byte: &u8| Some(char::from(byte)).filter(|letter| !letter.is_control()).unwrap_or('·');
                bits.to_be_bytes()[16 - columns..].iter().map(letter).collect()
            }
            (_, Some(bits)) => format!("{bits:0columns$x}"),
        };
        format!("{text:>columns$.columns$}")
    }
}
