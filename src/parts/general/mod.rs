//! Our own general parts.

mod alu;
mod combinational;
mod coprocessor;
mod devices;
mod memories;
mod pipeline;
mod storage;
mod system;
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
    &memories::INSTRUCTION_MEMORY,
    &memories::DATA_MEMORY,
    &pipeline::STAGE,
    &pipeline::FORWARD,
    &pipeline::HAZARD,
    &system::SYSTEM,
    &coprocessor::COPROCESSOR,
    &devices::TIMER,
    &devices::CONSOLE,
    &combinational::MONITOR,
];
