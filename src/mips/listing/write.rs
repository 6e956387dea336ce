//! Writes a listing, with the columns where SyncSim looks for them.

use std::fmt::{self, Write};

use super::read::LOADED_SECTIONS;
use crate::mips::{Program, Section};

impl Program {
    pub fn to_listing(&self) -> String {
        let mut text = String::new();
        // Writing to a string cannot fail.
        let _ = self.list(&mut text);
        text
    }

    fn list(&self, out: &mut String) -> fmt::Result {
        let order = if self.little_endian { "little" } else { "big" };
        writeln!(out, "\nprogram.elf:     file format elf32-trad{order}mips\n\nSections:")?;
        writeln!(out, "Idx Name          Size      VMA       LMA       File off  Algn")?;
        for (index, section @ Section { address, size, bytes, .. }) in self.sections.iter().enumerate() {
            let flags = match () {
                () if bytes.is_empty() => "ALLOC",
                () if section.is_code() => "CONTENTS, ALLOC, LOAD, READONLY, CODE",
                () => "CONTENTS, ALLOC, LOAD, DATA",
            };
            writeln!(
                out,
                "{index:3} {:13} {size:08x}  {address:08x}  {address:08x}  00000000  2**2",
                listed_name(section)
            )?;
            writeln!(out, "{:18}{flags}", "")?;
        }
        writeln!(out, "SYMBOL TABLE:")?;
        for (&address, labels) in &self.labels {
            let section = self.sections.iter().rfind(|section| section.address <= address);
            for label in labels {
                writeln!(
                    out,
                    "{address:08x} l       {}\t00000000 {label}",
                    section.map_or(".text", listed_name)
                )?;
            }
        }
        writeln!(out, "\n")?;
        for section in self.sections.iter().filter(|section| !section.bytes.is_empty()) {
            list_contents(section, out)?;
        }
        let code = self.code();
        for section in self.sections.iter().filter(|section| section.is_code()) {
            writeln!(out, "\nDisassembly of section {}:", section.name)?;
            for line in code.iter().filter(|line| section.holds(line.address)) {
                let label =
                    line.labels.first().or((line.address == section.address).then_some(&section.name));
                label.into_iter().try_for_each(|label| writeln!(out, "\n{:08x} <{label}>:", line.address))?;
                let text = line.text.replace(", ", ",").replace('$', "").replacen(' ', "\t", 1);
                let width = if section.address + (section.size - 1) < 0x1000 { 4 } else { 8 };
                writeln!(out, "{:width$x}:\t{:08x} \t{text}", line.address, line.word)?;
            }
        }
        Ok(())
    }
}

/// SyncSim loads only sections whose names it knows.
fn listed_name(section: &Section) -> &str {
    if LOADED_SECTIONS.contains(&section.name.as_str()) { &section.name } else { ".sdata1" }
}

fn list_contents(section: &Section, out: &mut String) -> fmt::Result {
    writeln!(out, "Contents of section {}:", listed_name(section))?;
    let mut bytes = section.bytes.clone();
    bytes.resize(section.size as usize, 0);
    let width = format!("{:04x}", section.address + (section.size - 1)).len();
    for (index, row) in bytes.chunks(16).enumerate() {
        let hex = |group: &[u8]| group.iter().map(|byte| format!("{byte:02x}")).collect::<String>();
        let groups = row.chunks(4).map(hex).collect::<Vec<_>>().join(" ");
        let letters: String =
            row.iter().map(|&byte| if (32..127).contains(&byte) { byte.into() } else { '.' }).collect();
        writeln!(out, " {:0width$x} {groups:35}  {letters:16}", section.address + 16 * index as u32)?;
    }
    Ok(())
}
