//! From a program to an ELF executable.

use std::collections::BTreeMap;

use object::elf;

use super::{MAGIC, NO_BRANCH_SLOT, NOTES, RETURNS};
use crate::mips::{Instruction, Program, Section, Target};

const PAGE: u32 = 0x1000;
const HEADER_BYTES: u16 = 52;
const SEGMENT_BYTES: u16 = 32;
const SECTION_BYTES: u16 = 40;
const SYMBOL_BYTES: u32 = 16;
const O32_FLAG: u32 = 0x1000;
/// For the two instructions that MIPS I lacks, so that a disassembler knows them.
const MIPS32_FLAG: u32 = 0x5000_0000;

/// Bytes that grow by numbers in one byte order.
struct Buffer {
    bytes: Vec<u8>,
    little_endian: bool,
}

impl Buffer {
    fn halves(&mut self, halves: &[u16]) {
        let to_bytes = if self.little_endian { u16::to_le_bytes } else { u16::to_be_bytes };
        self.bytes.extend(halves.iter().copied().flat_map(to_bytes));
    }

    fn words(&mut self, words: &[u32]) {
        let to_bytes = if self.little_endian { u32::to_le_bytes } else { u32::to_be_bytes };
        self.bytes.extend(words.iter().copied().flat_map(to_bytes));
    }

    /// Returns the offset at which they start.
    fn append(&mut self, bytes: &[u8]) -> u32 {
        self.bytes.extend(bytes);
        (self.bytes.len() - bytes.len()) as u32
    }

    fn name(&mut self, name: &str) -> u32 {
        self.append(&[name.as_bytes(), &[0]].concat())
    }

    fn pad_to(&mut self, offset: usize) {
        self.bytes.resize(offset, 0);
    }
}

/// Sections that share a page share a segment, as a loader maps whole pages.
fn segments(sections: &[Section]) -> Vec<&[Section]> {
    sections
        .chunk_by(|first, next| (first.address + (first.size - 1)) / PAGE == next.address / PAGE)
        .collect()
}

/// `target` is what the program was assembled for.
pub fn write(program: &Program, target: Target) -> Vec<u8> {
    let buffer = |length: usize| Buffer { bytes: vec![0; length], little_endian: program.little_endian };
    let segments = segments(&program.sections);
    let mut file = buffer(usize::from(HEADER_BYTES) + usize::from(SEGMENT_BYTES) * segments.len());
    let (mut segment_table, mut section_table, mut names) =
        (buffer(0), buffer(SECTION_BYTES.into()), buffer(1));
    for sections in &segments {
        let (start, last) = (sections[0].address, &sections[sections.len() - 1]);
        let offset = file.bytes.len().next_multiple_of(PAGE as usize) as u32 + start % PAGE;
        file.pad_to(offset as usize);
        for section in *sections {
            let place = offset.wrapping_add(section.address - start);
            let kind = if section.bytes.is_empty() { elf::SHT_NOBITS } else { elf::SHT_PROGBITS };
            if !section.bytes.is_empty() {
                file.pad_to(place as usize);
                file.append(&section.bytes);
                file.pad_to((place + section.size) as usize);
            }
            let flags =
                elf::SHF_ALLOC.0 | if section.is_code() { elf::SHF_EXECINSTR.0 } else { elf::SHF_WRITE.0 };
            let (name, alignment) = (names.name(&section.name), 1 << section.address.trailing_zeros().min(2));
            section_table.words(&[
                name,
                kind.0,
                flags as u32,
                section.address,
                place,
                section.size,
                0,
                0,
                alignment,
                0,
            ]);
        }
        let (in_file, in_memory) = (file.bytes.len() as u32 - offset, last.address - start + last.size);
        let runs = if sections.iter().any(Section::is_code) { elf::PF_X.0 } else { 0 };
        let flags = elf::PF_R.0 | runs | if sections.iter().all(Section::is_code) { 0 } else { elf::PF_W.0 };
        segment_table.words(&[elf::PT_LOAD.0, offset, start, start, in_file, in_memory, flags, PAGE]);
    }

    let mut symbols = buffer(SYMBOL_BYTES as usize);
    let gp: BTreeMap<_, _> =
        program.startup.and_then(|startup| Some((startup.gp?, vec!["_gp".to_owned()]))).into_iter().collect();
    for (&address, labels) in program.labels.iter().chain(&gp) {
        let section = program.sections.iter().rposition(|section| section.address <= address).unwrap_or(0);
        for label in labels {
            symbols.words(&[names.name(label), address, 0]);
            symbols.halves(&[0, section as u16 + 1]);
        }
    }
    let notes = [
        program.startup.map(|startup| startup.dialect.key()),
        program.startup.filter(|startup| startup.entry_returns).map(|_| RETURNS),
        (!target.has_branch_slot).then_some(NO_BRANCH_SLOT),
    ];
    let notes = notes.into_iter().flatten().collect::<Vec<_>>().join(" ");
    let [notes_name, symbols_name, names_name] = [NOTES, ".symtab", ".strtab"].map(|name| names.name(name));
    let names_index = program.sections.len() as u32 + 3;
    let symbol_count = symbols.bytes.len() as u32 / SYMBOL_BYTES;
    for (name, kind, bytes, [link, info, entry_size]) in [
        (notes_name, elf::SHT_PROGBITS, notes.as_bytes(), [0; 3]),
        (symbols_name, elf::SHT_SYMTAB, &symbols.bytes, [names_index, symbol_count, SYMBOL_BYTES]),
        (names_name, elf::SHT_STRTAB, &names.bytes, [0; 3]),
    ] {
        let offset = file.append(bytes);
        section_table.words(&[name, kind.0, 0, 0, offset, bytes.len() as u32, link, info, 1, entry_size]);
        file.pad_to(file.bytes.len().next_multiple_of(4));
    }
    let section_table_offset = file.append(&section_table.bytes);

    let is_later =
        |(_, word)| Instruction::decode(word).is_some_and(|each| matches!(each.mnemonic, "mul" | "wait"));
    let flags = O32_FLAG | if program.code_words().any(is_later) { MIPS32_FLAG } else { 0 };
    let mut header = buffer(0);
    header.append(MAGIC);
    header.append(&[
        elf::ELFCLASS32.0,
        if program.little_endian { elf::ELFDATA2LSB.0 } else { elf::ELFDATA2MSB.0 },
        1,
    ]);
    header.pad_to(16);
    header.halves(&[elf::ET_EXEC.0, elf::EM_MIPS.0]);
    header.words(&[1, program.entry, HEADER_BYTES.into(), section_table_offset, flags]);
    header.halves(&[HEADER_BYTES, SEGMENT_BYTES, segments.len() as u16, SECTION_BYTES]);
    header.halves(&[names_index as u16 + 1, names_index as u16]);
    header.append(&segment_table.bytes);
    file.bytes[..header.bytes.len()].copy_from_slice(&header.bytes);
    file.bytes
}
