//! Our own general parts.

mod alu;
mod combinational;
mod coprocessor;
mod cover;
mod devices;
mod formula;
mod memories;
mod module;
mod pipeline;
mod placeholder;
mod ram;
mod storage;
mod system;
mod table;
mod terminals;

pub use combinational::GateKind;
pub use ram::{MOST_RAM_PORTS, WIDEST_RAM_ADDRESS, ram_port_name};
pub use table::TruthTable;
pub use terminals::terminal_width;

use super::{Class, Part};

pub static CLASSES: &[&Class<Part>] = &[
    &combinational::CONSTANT,
    &terminals::INPUT,
    &terminals::OUTPUT,
    &combinational::GATE,
    &cover::COVER,
    &combinational::MUX,
    &combinational::ADDER,
    &combinational::COMPARE,
    &alu::ALU,
    &combinational::SPLIT,
    &combinational::JOIN,
    &combinational::SHIFT,
    &combinational::EXTEND,
    &table::TABLE,
    &formula::FORMULA,
    &module::MODULE,
    &storage::REGISTER,
    &storage::REGISTER_FILE,
    &ram::RAM,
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
    &placeholder::PLACEHOLDER,
];
