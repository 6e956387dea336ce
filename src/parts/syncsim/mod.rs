//! SyncSim's parts. They behave exactly as there, faults included, so old course material keeps its results.

mod control;
mod datapath;
mod devices;
mod example;
mod faults;
mod storage;

pub(super) use devices::run_timer;
pub use faults::watch_alu_faults;

use super::{Class, Part};

pub static CLASSES: &[&Class<Part>] = &[
    &datapath::CONSTANT,
    &storage::REGISTER,
    &storage::BREAK_POINT,
    &datapath::BUS,
    &datapath::MUX,
    &datapath::SPLITTER,
    &datapath::MERGER,
    &datapath::SHIFT,
    &datapath::EXTEND,
    &datapath::INSTRUCTION_FIELDS,
    &datapath::ALU,
    &control::BRANCH_LOGIC,
    &control::CONTROL,
    &storage::REGISTER_FILE,
    &storage::MEMORY,
    &control::CONTROL_ID,
    &control::CONTROL_EX,
    &control::CONTROL_MEM,
    &control::CONTROL_WB,
    &datapath::AND,
    &datapath::EQUALS,
    &datapath::FIX_FORWARD_ERROR,
    &devices::MMU,
    &devices::TIMER,
    &devices::IO,
    &devices::COPROCESSOR,
    &example::COUNTER,
    &example::COMPARE,
    &example::REGISTER,
    &example::MONITOR,
    &example::BUS,
];
