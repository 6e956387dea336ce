//! The MIPS I instruction set, and programs for it.

pub mod assembler;
mod disassemble;
mod effects;
pub mod elf;
mod hazards;
mod instructions;
mod listing;
mod load;
mod program;

pub use disassemble::disassemble;
pub use effects::{Effects, Target, is_plain_jump};
pub use hazards::load_hazards;
pub use instructions::{Fields, Instruction};
pub use load::{Files, LINKED_EXTENSIONS, Loaded, Loader, SOURCE_EXTENSIONS, is_plain_text};
pub use program::{CodeLine, END_ADDRESS, END_WORD, ENTRY_LABELS, Origin, Program, Section, Startup};

pub const REGISTER_NAMES: [&str; 32] = [
    "zero", "at", "v0", "v1", "a0", "a1", "a2", "a3", "t0", "t1", "t2", "t3", "t4", "t5", "t6", "t7", "s0",
    "s1", "s2", "s3", "s4", "s5", "s6", "s7", "t8", "t9", "k0", "k1", "gp", "sp", "fp", "ra",
];

/// The number of a register written as `$t0`, `t0`, `$8` or `8`.
pub fn register_number(text: &str) -> Option<u32> {
    let name = text.strip_prefix('$').unwrap_or(text).to_ascii_lowercase();
    let named = || REGISTER_NAMES.iter().position(|&known| known == name).map(|number| number as u32);
    if name == "s8" { Some(30) } else { name.parse().ok().filter(|&number| number < 32).or_else(named) }
}
