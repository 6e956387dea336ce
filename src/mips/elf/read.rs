//! From an ELF file to a program, or to the reason why it is none.

use object::elf::{self, FileHeader32, ProgramHeader32};
use object::read::elf::{ElfFile32, FileHeader, ProgramHeader, SectionHeader};
use object::{Endianness, Object, ObjectSection, ObjectSymbol, SymbolKind};

use super::{NO_BRANCH_SLOT, NOTES, RETURNS};
use crate::logic::Memory;
use crate::mips::assembler::Dialect;
use crate::mips::{
    Effects, Fields, Instruction, Program, REGISTER_NAMES, Section, Startup, Target, load_hazards,
};

const HEADER_BYTES: usize = size_of::<FileHeader32<Endianness>>();
const ARCHITECTURE_FLAGS: u32 = 0xF000_0000;
/// MIPS16 and microMIPS.
const SHORT_INSTRUCTION_FLAGS: u32 = 0x0600_0000;
const N32_FLAG: u32 = 0x20;
const FOR_MIPS_I: &str = "compile with `-march=mips1 -mfp32 -mabi=32`";

/// The program and its warnings. Those and the error are to follow the file's name.
pub fn read(name: &str, bytes: &[u8], target: Target) -> Result<(Program, Vec<String>), String> {
    check_header(bytes)?;
    let file = ElfFile32::<Endianness>::parse(bytes).map_err(damaged)?;
    let (little_endian, entry) = (file.is_little_endian(), file.entry() as u32);
    let mut program = Program { name: name.to_owned(), little_endian, entry, ..Program::default() };
    program.sections = sections(&file)?;
    if entry % 4 != 0 || !program.sections.iter().any(|section| section.is_code() && section.holds(entry)) {
        return Err(format!(
            "starts at {entry:#x}, where it has no code; name its entry to the linker with `-e`"
        ));
    }

    let notes = file.section_by_name(NOTES).and_then(|notes| str::from_utf8(notes.data().ok()?).ok());
    let notes: Vec<&str> = notes.unwrap_or_default().split_whitespace().collect();
    let dialect = notes.iter().find_map(|note| Dialect::from_key(note)).unwrap_or(Dialect::Gnu);
    let mut startup = Startup { dialect, entry_returns: notes.contains(&RETURNS), gp: None };
    let has_small_data =
        program.sections.iter().any(|section| [".got", ".sdata", ".sbss"].contains(&&*section.name));
    for symbol in file.symbols().filter(|symbol| symbol.kind() != SymbolKind::Section) {
        let (name, address) = (symbol.name().unwrap_or_default(), symbol.address() as u32);
        let is_loaded = symbol.section_index().is_some() && !name.is_empty() && !name.starts_with(['.', '$']);
        if name == "_gp" {
            startup.gp = has_small_data.then_some(address);
        } else if is_loaded && !["_ftext", "_fdata", "_fbss"].contains(&name) {
            program.labels.entry(address).or_default().push(name.to_owned());
            startup.entry_returns |= address == entry && symbol.kind() == SymbolKind::Text;
        }
    }
    startup.entry_returns &= target.can_end;
    program.set_scene(startup);

    let is_later = file.elf_header().e_flags(file.endian()).0 & ARCHITECTURE_FLAGS != 0;
    let warnings = [
        later_instruction(&program).filter(|_| is_later && notes.is_empty()),
        // Code for MIPS I keeps clear of its load delay slots, or means what it does in them.
        early_read(&program, target).filter(|_| is_later && notes.is_empty()),
        wrong_slots(&program, !notes.contains(&NO_BRANCH_SLOT), target),
        (!target.starts_at_entry && entry != 0).then(|| {
            format!("starts at {entry:#x}, but this design starts at address 0; link with `-Ttext=0`, the entry first")
        }),
    ];
    Ok((program, warnings.into_iter().flatten().collect()))
}

fn damaged(error: object::Error) -> String {
    format!("is a damaged ELF file: {error}")
}

fn check_length(bytes: &[u8], needed: u64) -> Result<(), String> {
    match bytes.len() as u64 {
        length if length < needed => {
            Err(format!("is cut short: it has {length} bytes, and needs at least {needed}"))
        }
        _ => Ok(()),
    }
}

/// The most telling reason comes first.
fn check_header(bytes: &[u8]) -> Result<(), String> {
    check_length(bytes, HEADER_BYTES as u64)?;
    let (class, order, machine) = (bytes[4], bytes[5], [bytes[18], bytes[19]]);
    let machine =
        if order == elf::ELFDATA2LSB.0 { u16::from_le_bytes(machine) } else { u16::from_be_bytes(machine) };
    let is_64_bit = class == elf::ELFCLASS64.0;
    if machine != elf::EM_MIPS.0 {
        let processor = match machine {
            2 | 18 | 43 => "SPARC".to_owned(),
            3 => "x86".to_owned(),
            20 | 21 => "PowerPC".to_owned(),
            40 | 183 => "ARM".to_owned(),
            62 => "x86-64".to_owned(),
            243 => "RISC-V".to_owned(),
            other => format!("machine number {other}"),
        };
        let width = if is_64_bit { "64-bit " } else { "" };
        return Err(format!(
            "is a {width}program for {processor}, not for MIPS; build it with `mips-linux-gnu-gcc`"
        ));
    }
    if is_64_bit {
        return Err(format!("is a 64-bit program, and the processors have 32 bits; {FOR_MIPS_I}"));
    }
    let header = FileHeader32::<Endianness>::parse(bytes).map_err(damaged)?;
    let endian = header.endian().map_err(damaged)?;
    let end = |start: u32, count: u16, size: u16| u64::from(start) + u64::from(count) * u64::from(size);
    let segments_end = end(header.e_phoff(endian), header.e_phnum(endian), header.e_phentsize(endian));
    check_length(
        bytes,
        segments_end.max(end(header.e_shoff(endian), header.e_shnum(endian), header.e_shentsize(endian))),
    )?;
    let segments = header.program_headers(endian, bytes).map_err(damaged)?;
    let ranges = segments.iter().map(|segment| segment.file_range(endian)).filter(|&(_, size)| size > 0);
    check_length(bytes, ranges.map(|(start, size)| start + size).max().unwrap_or(0))?;

    let (kind, flags) = (header.e_type(endian), header.e_flags(endian).0);
    let is_dynamic = |segment: &ProgramHeader32<_>| segment.p_type(endian) == elf::PT_INTERP;
    match () {
        () if kind == elf::ET_REL => {
            Err("is an object file, which is not linked yet; give its source, or link it with `mips-linux-gnu-ld`".to_owned())
        }
        () if kind == elf::ET_DYN || segments.iter().any(is_dynamic) => {
            Err("needs Linux's loader and shared libraries; link it with `-static -nostdlib`".to_owned())
        }
        () if kind != elf::ET_EXEC => Err("is an ELF file, but not a program".to_owned()),
        () if flags & N32_FLAG != 0 => Err(format!("uses 64-bit registers, and the processors have 32 bits; {FOR_MIPS_I}")),
        () if flags & SHORT_INSTRUCTION_FLAGS != 0 => Err(format!("has MIPS16 or microMIPS code; {FOR_MIPS_I}")),
        () => Ok(()),
    }
}

/// By the section table, or in a file that has been stripped of it, by the segments.
fn sections(file: &ElfFile32) -> Result<Vec<Section>, String> {
    let endian = file.endian();
    let mut pieces = Vec::new();
    for section in file.sections() {
        let header = section.elf_section_header();
        let (kind, flags) = (header.sh_type(endian), header.sh_flags(endian).0);
        let is_note = kind == elf::SHT_NOTE || kind.0 >= elf::SHT_LOOS;
        if flags & elf::SHF_ALLOC.0 != 0 && flags & elf::SHF_TLS.0 == 0 && !is_note {
            let (name, is_code) = (section.name().map_err(damaged)?, flags & elf::SHF_EXECINSTR.0 != 0);
            let name = if is_code && name != ".ktext" { ".text" } else { name };
            pieces.push((name, section.address(), section.size(), section.data().map_err(damaged)?));
        }
    }
    if pieces.is_empty() {
        for segment in
            file.elf_program_headers().iter().filter(|segment| segment.p_type(endian) == elf::PT_LOAD)
        {
            let name = if segment.p_flags(endian).0 & elf::PF_X.0 != 0 { ".text" } else { ".data" };
            let bytes = segment.data(endian, file.data()).unwrap_or_default();
            let size = u64::from(segment.p_memsz(endian)).max(bytes.len() as u64);
            pieces.push((name, segment.p_vaddr(endian).into(), size, bytes));
        }
    }
    pieces.retain(|&(_, _, size, _)| size > 0);
    pieces.sort_by_key(|&(_, address, ..)| address);
    let (mut end, mut loaded) = (0, 0);
    for &(name, address, size, bytes) in &pieces {
        // A section may start and end in pages of its own.
        loaded += bytes.len() + 2 * 4096;
        if address < end || address + size > 1 << 32 {
            return Err(format!("has no room for its `{name}` at {address:#x}; check the linker script"));
        }
        if loaded > Memory::MAX_MEBIBYTES << 19 {
            return Err(format!("is larger than the limit of {} MiB", Memory::MAX_MEBIBYTES / 2));
        }
        end = address + size;
    }
    let section = |(name, address, size, bytes): (&str, u64, u64, &[u8])| Section {
        name: name.to_owned(),
        address: address as u32,
        size: size as u32,
        bytes: bytes.to_vec(),
    };
    Ok(pieces.into_iter().map(section).collect())
}

fn later_instruction(program: &Program) -> Option<String> {
    let is_later = |word: u32| match Instruction::decode(word).map(|instruction| instruction.mnemonic) {
        // Rotations hide in fields that MIPS I does not look at.
        Some("srl") => Fields(word).rs() != 0,
        Some("srlv") => Fields(word).shamt() != 0,
        mnemonic => mnemonic.is_none(),
    };
    let (address, _) = program.code_words().find(|&(_, word)| is_later(word))?;
    Some(format!("has an instruction at {address:#x} that is not in MIPS I; {FOR_MIPS_I}"))
}

fn early_read(program: &Program, target: Target) -> Option<String> {
    let hazard = load_hazards(program, target).into_iter().next()?;
    Some(format!(
        "is built for MIPS II or later, where a load has no delay slot, but this design has one: \
         the instruction at {:#x} gets the old `${}`, so results will be wrong; {FOR_MIPS_I}",
        hazard.reader, REGISTER_NAMES[hazard.register as usize]
    ))
}

fn wrong_slots(program: &Program, expects_slot: bool, target: Target) -> Option<String> {
    let mut pairs = program.code_words().zip(program.code_words().skip(1));
    let (_, (address, _)) =
        pairs.find(|&((_, first), (_, second))| Effects::of(first).jumps && second != 0)?;
    match (expects_slot, target.has_branch_slot) {
        (true, false) => Some(format!(
            "uses a branch delay slot at {address:#x}, but the design has none; run it on `mips-pipe`, \
             or compile with `-fno-delayed-branch -Wa,-O0`"
        )),
        (false, true) => {
            Some("was assembled for a design with no delay slots, but this one has them".to_owned())
        }
        _ => None,
    }
}
