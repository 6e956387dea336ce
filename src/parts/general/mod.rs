//! Our own general parts. All their state changes on the clock edge.

mod alu;
mod combinational;
mod storage;
mod table;

pub use combinational::GateKind;

use super::{Class, Part};

pub static CLASSES: &[&Class<Part>] = &[
    &combinational::CONSTANT,
    &combinational::GATE,
    &combinational::MUX,
    &combinational::ADDER,
    &combinational::COMPARE,
    &alu::ALU,
    &combinational::SPLIT,
    &combinational::JOIN,
    &combinational::SHIFT,
    &combinational::EXTEND,
    &table::TABLE,
    &storage::REGISTER,
    &storage::REGISTER_FILE,
    &storage::INSTRUCTION_MEMORY,
    &storage::DATA_MEMORY,
    &combinational::MONITOR,
];
