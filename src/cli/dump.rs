//! SyncSim's dumps of the registers and the memory, to the byte.

use std::io::{self, Write};

use crate::logic::Value;
use crate::mips::{REGISTER_NAMES, Section};
use crate::sim::Simulator;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dump {
    Registers,
    Memory,
}

/// The words that the program has written in the chosen sections, in address order.
pub fn written_data(
    simulator: &Simulator,
    chosen: fn(&Section) -> bool,
) -> impl Iterator<Item = (u32, Value)> {
    let memory = simulator.memory();
    let sections = simulator
        .program()
        .into_iter()
        .flat_map(|program| &program.sections)
        .filter(move |section| chosen(section));
    let written = sections.flat_map(Section::words).filter(|&address| memory.was_written(address));
    written.filter_map(|address| Some((address, Value::of_word(memory.word(address)?, 32))))
}

/// A word's bytes as Latin-1, with a space for what Java counts as white space and for zero.
fn characters(word: u32) -> String {
    word.to_be_bytes()
        .map(|byte| if matches!(byte, 0 | 9..=13 | 28..=32) { ' ' } else { byte.into() })
        .iter()
        .collect()
}

impl Dump {
    /// A dump that a watch set off has its cycle above the title.
    pub fn write(self, out: &mut impl Write, simulator: &Simulator, with_cycle: bool) -> io::Result<()> {
        write!(out, "\n\n")?;
        if with_cycle {
            writeln!(out, "cycle: {}", simulator.cycle())?;
        }
        match self {
            Self::Registers => {
                writeln!(out, "----------------------- Register file content -----------------------\n")?;
                for (index, name) in (0..).zip(REGISTER_NAMES).skip(1) {
                    match simulator
                        .register_file()
                        .and_then(|file| simulator.register(file, index))
                        .map(Value::low)
                    {
                        Some(Some(word)) => {
                            writeln!(
                                out,
                                "{index:02} {name}: {word:08x}  {word:032b}  {:010}  {}",
                                word as i32,
                                characters(word)
                            )?;
                        }
                        Some(None) => writeln!(out, "{index:02} {name}: x")?,
                        None => {}
                    }
                }
            }
            Self::Memory => {
                writeln!(out, "----- Memory content -----\n")?;
                for (address, value) in written_data(simulator, |section| section.name == ".data") {
                    match value.low() {
                        Some(word) => writeln!(out, "{address:#010x}: {word:08x}  {}", characters(word))?,
                        None => writeln!(out, "{address:#010x}: x")?,
                    }
                }
            }
        }
        Ok(())
    }
}
