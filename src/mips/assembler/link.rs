//! Gives the chunks their addresses, and fills in what depends on those.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::entry::{Label, choose_entry};
use super::expression::{Expression, Meaning, Names, Piece, Value};
use super::object::{Chunk, Field, Gap, Object, Symbol, Unit};
use super::{Dialect, Outcome, Place, Problem, nearest, refuse};
use crate::diagnostic::Source;
use crate::mips::{END_WORD, Origin, Program, REGISTER_NAMES, Section, Startup, Target, load_hazards};

const TABLE: &str = ".got";
const PAGE: u64 = 0x1000;
/// `_gp` is this far into the table and the small data, so that an offset reaches 64 KiB of them.
const GP_OFFSET: i64 = 0x7FF0;

/// The sections in order. One with no address of its own follows the one before.
const fn layout(dialect: Dialect, target: Target) -> [(&'static str, Option<u64>); 9] {
    let [text, data, kernel_text, kernel_data] = match dialect {
        Dialect::Gnu | Dialect::GnuLittle => [0, 0x1000, 0x8000_0080, 0x8000_1000],
        Dialect::Mars if target.has_services => [0x0040_0000, 0x1001_0000, 0x8000_0180, 0x9000_0000],
        // The design has a handler of its own to go to.
        Dialect::Mars => [0x0040_0000, 0x1001_0000, 0x8000_0080, 0x9000_0000],
    };
    let constants = if dialect.is_gnu() { None } else { Some(0x1000_0000) };
    [
        (".text", Some(text)),
        (".rodata", constants),
        (".data", Some(data)),
        (TABLE, None),
        (".sdata", None),
        (".sbss", None),
        (".bss", None),
        (".ktext", Some(kernel_text)),
        (".kdata", Some(kernel_data)),
    ]
}

struct Linker<'a> {
    units: &'a [Unit],
    /// For each chunk.
    addresses: Vec<u64>,
    table_address: i64,
    table: RefCell<BTreeMap<u32, usize>>,
}

/// The names as one file sees them.
#[derive(Clone, Copy)]
struct Scope<'a> {
    linker: &'a Linker<'a>,
    unit: usize,
}

impl Linker<'_> {
    fn find(&self, unit: usize, name: &str) -> Option<(usize, &Symbol)> {
        let exported = (0..self.units.len()).filter(|&other| self.units[other].globals.contains(name));
        std::iter::once(unit)
            .chain(exported)
            .find_map(|unit| Some((unit, self.units[unit].symbols.get(name)?)))
    }

    fn number(&self, unit: usize, expression: &Expression) -> Outcome<i64> {
        expression.constant(Scope { linker: self, unit })
    }

    fn explain_missing<T>(&self, unit: usize, name: &str, place: Place) -> Outcome<T> {
        if let Some((number, _)) = name.split_once(' ') {
            let hint = "`1f` looks forwards for `1:`, and `1b` backwards";
            return refuse(place, format!("there is no label `{number}:` in that direction"), hint);
        }
        let mut own: Vec<&str> = self.units[unit].symbols.keys().map(|name| &**name).take(1000).collect();
        own.sort_unstable();
        let hint = match nearest(name, own) {
            _ if self.units.iter().any(|other| other.symbols.contains_key(name)) => {
                format!("add `.globl {name}` to the file that defines it")
            }
            _ if REGISTER_NAMES.contains(&name) => format!("a register starts with a dollar sign: `${name}`"),
            Some(other) => format!("did you mean `{other}`?"),
            None => "define it as a label or with `.equ`, or add the file that has it".to_owned(),
        };
        refuse(place, format!("`{name}` is not defined"), hint)
    }

    /// The bits to add to the word or the data at `address`.
    fn bits(&self, unit: usize, Gap { field, value, .. }: &Gap, address: i64) -> Outcome<u64> {
        let number = self.number(unit, value)?;
        let within = |least: i64, most: i64, what: &str| match (least..=most).contains(&number) {
            true => Ok(number as u64),
            false => refuse(
                value.place,
                format!("{number} does not fit in {what}"),
                format!("give a number from {least} to {most}"),
            ),
        };
        let (target, next) = (number & 0xFFFF_FFFF, address + 4);
        match field {
            Field::Whole(8) => Ok(number as u64),
            Field::Whole(size) => {
                within(-1 << (8 * size - 1), (1 << (8 * size)) - 1, &format!("{} bits", 8 * size))
            }
            Field::Signed => within(-0x8000, 0x7FFF, "16 signed bits").map(|bits| bits & 0xFFFF),
            Field::Unsigned => within(0, 0xFFFF, "16 unsigned bits"),
            Field::Half => within(-0x8000, 0xFFFF, "16 bits").map(|bits| bits & 0xFFFF),
            Field::Shift => within(0, 31, "a shift").map(|bits| bits << 6),
            _ if target % 4 != 0 => refuse(
                value.place,
                format!("{target:#x} is not the address of an instruction"),
                "jump to a label in the code",
            ),
            Field::Branch if (-0x2_0000..0x2_0000).contains(&(target - next)) => {
                Ok(((target - next) / 4) as u64 & 0xFFFF)
            }
            Field::Jump if target >> 28 == next >> 28 => Ok(target as u64 >> 2 & 0x03FF_FFFF),
            Field::Branch | Field::Jump => {
                let hint = "if it is code, put its address in a register with `la`, and use `jr` or `jalr`";
                refuse(
                    value.place,
                    format!("{target:#x} is too far from this instruction at {address:#x}"),
                    hint,
                )
            }
        }
    }

    fn report_twins(&self, sources: &[Arc<Source>], problems: &mut Vec<Problem>) {
        for (index, unit) in self.units.iter().enumerate() {
            for (name, symbol) in unit.globals.iter().filter_map(|name| unit.symbols.get_key_value(name)) {
                let has_too = |other: &Unit| other.globals.contains(name) && other.symbols.contains_key(name);
                if let Some(first) = self.units[..index].iter().position(has_too) {
                    let problem =
                        symbol.place.error(format!("`{name}` is also defined in {}", sources[first].name()));
                    problems.push(problem.hint("rename one, or take it out of `.globl`"));
                }
            }
        }
    }
}

impl<'a> Names<'a> for Scope<'a> {
    fn meaning(self, name: &str, place: Place) -> Outcome<Meaning<'a, Self>> {
        self.linker.units[self.unit].count_lookup(name, place)?;
        match self.linker.find(self.unit, name) {
            Some((unit, symbol)) => Ok(Meaning::Definition(&symbol.value, Scope { unit, ..self })),
            None if matches!(name, "_gp" | "__gnu_local_gp") => {
                Ok(Meaning::Value(Value::plain(self.linker.table_address + GP_OFFSET)))
            }
            None => self.linker.explain_missing(self.unit, name, place),
        }
    }

    fn placed(&self, value: Value) -> Value {
        Value::plain(
            value.number.wrapping_add(value.chunk.map_or(0, |chunk| self.linker.addresses[chunk] as i64)),
        )
    }

    fn offset_from_gp(&self, piece: Piece, of: &Expression, address: i64) -> Outcome<i64> {
        if piece == Piece::Relative {
            return Ok(address.wrapping_sub(self.linker.table_address + GP_OFFSET));
        }
        let unit = &self.linker.units[self.unit];
        let is_local = of
            .first_name()
            .is_some_and(|name| unit.symbols.contains_key(name) && !unit.globals.contains(name));
        let word = if is_local { (address as u32).wrapping_add(0x8000) & !0xFFFF } else { address as u32 };
        let mut table = self.linker.table.borrow_mut();
        let count = table.len();
        Ok(4 * *table.entry(word).or_insert(count) as i64 - GP_OFFSET)
    }
}

/// The address of each chunk.
fn place_chunks(chunks: &mut [Chunk], dialect: Dialect, target: Target) -> Vec<u64> {
    let (mut addresses, mut next) = (vec![0; chunks.len()], 0_u64);
    for (section, start) in layout(dialect, target) {
        // Code that outgrows its room pushes the data on by whole pages.
        next = start.map_or(next, |start| {
            if next > start && next < 0x1000_0000 { next.next_multiple_of(PAGE) } else { start }
        });
        for (index, chunk) in chunks.iter_mut().enumerate().filter(|(_, chunk)| chunk.section == section) {
            if dialect.is_gnu() {
                chunk.size = chunk.size.next_multiple_of(chunk.alignment.min(16));
            }
            addresses[index] = chunk.address.map_or(next.next_multiple_of(chunk.alignment.into()), u64::from);
            if chunk.size > 0 {
                next = addresses[index] + u64::from(chunk.size);
            }
        }
    }
    addresses
}

/// Joins the chunks of one section that lie side by side.
fn sections(chunks: Vec<Chunk>, addresses: &[u64], problems: &mut Vec<Problem>) -> Vec<Section> {
    let loaded = |(_, chunk): &(u64, Chunk)| chunk.size > 0 && !chunk.section.is_empty();
    let mut placed: Vec<(u64, Chunk)> = addresses.iter().copied().zip(chunks).filter(loaded).collect();
    placed.sort_by_key(|&(address, _)| address);
    let mut sections: Vec<Section> = Vec::new();
    for (address, mut chunk) in placed {
        let end = sections.last().map_or(0, |last| u64::from(last.address) + u64::from(last.size));
        if address < end || address + u64::from(chunk.size) > 1 << 32 {
            let problem =
                chunk.place.error(format!("there is no room for `{}` at {address:#x}", chunk.section));
            problems.push(problem.hint("give the section another address, or none"));
            continue;
        }
        if !chunk.section.ends_with("bss") || !chunk.bytes.is_empty() {
            chunk.bytes.resize(chunk.size as usize, 0);
        }
        match sections.last_mut().filter(|last| last.name == chunk.section && address - end < 16) {
            Some(last) => {
                let offset = address as u32 - last.address;
                if !chunk.bytes.is_empty() {
                    last.bytes.resize(offset as usize, 0);
                }
                last.bytes.append(&mut chunk.bytes);
                last.size = offset + chunk.size;
            }
            None => {
                let (name, address) = (chunk.section.to_owned(), address as u32);
                sections.push(Section { name, address, size: chunk.size, bytes: chunk.bytes });
            }
        }
    }
    sections
}

pub fn link(
    object: Object,
    sources: &[Arc<Source>],
    dialect: Dialect,
    target: Target,
    problems: &mut Vec<Problem>,
) -> Option<Program> {
    let Object { mut chunks, units, table_words, uses_gp, .. } = object;
    let little_endian = dialect.is_little_endian();
    let to_bytes = |word: u32| if little_endian { word.to_le_bytes() } else { word.to_be_bytes() };
    let Some(last_code) = chunks.iter().rposition(|chunk| chunk.section == ".text" && chunk.size > 0) else {
        if problems.is_empty() {
            problems.push(Place::default().error("there is no code").hint("put instructions after `.text`"));
        }
        return None;
    };
    // MARS ends a program that runs off its last instruction.
    if dialect == Dialect::Mars && target.can_end {
        let chunk = &mut chunks[last_code];
        chunk.bytes.resize(chunk.size.next_multiple_of(4) as usize, 0);
        chunk.bytes.extend(to_bytes(END_WORD));
        chunk.size = chunk.bytes.len() as u32;
    }
    chunks.push(Chunk { section: TABLE, alignment: 4, size: 4 * table_words as u32, ..Chunk::default() });
    let addresses = place_chunks(&mut chunks, dialect, target);
    let table_address = addresses[chunks.len() - 1] as i64;
    let linker = Linker { units: &units, addresses, table_address, table: RefCell::default() };
    linker.report_twins(sources, problems);

    let mut program = Program { name: sources[0].name().to_owned(), little_endian, ..Program::default() };
    program.files = sources.iter().map(|source| source.name().to_owned()).collect();
    let gaps = chunks.iter().flat_map(|chunk| &chunk.gaps);
    let used: FxHashSet<String> = gaps.filter_map(|gap| gap.value.first_name()).map(str::to_owned).collect();
    let mut places = FxHashMap::default();
    for (chunk, &start) in
        chunks.iter_mut().zip(&linker.addresses).filter(|(chunk, _)| !chunk.section.is_empty())
    {
        for gap in std::mem::take(&mut chunk.gaps) {
            if problems.len() > super::ENOUGH_PROBLEMS {
                break;
            }
            let bits = linker.bits(chunk.unit, &gap, start as i64 + i64::from(gap.offset));
            let bits = bits.map_err(|problem| problems.push(*problem)).unwrap_or(0);
            let size = if let Field::Whole(size) = gap.field { size } else { 4 };
            for (index, byte) in chunk.bytes[gap.offset as usize..][..size].iter_mut().enumerate() {
                *byte |= bits.to_le_bytes()[if little_endian { index } else { size - 1 - index }];
            }
        }
        for &(offset, place @ Place { file, span }) in &chunk.origins {
            let address = (start as u32).wrapping_add(offset);
            program.origins.insert(address, Origin { file, line: sources[file].line_at(span.start()).0 });
            places.extend(target.has_load_slot.then_some((address, place)));
        }
    }
    if let Some(table) = chunks.last_mut() {
        let mut words: Vec<(u32, usize)> = linker.table.take().into_iter().collect();
        words.sort_by_key(|&(_, index)| index);
        table.bytes = words.into_iter().flat_map(|(word, _)| to_bytes(word)).collect();
    }

    let mut labels = Vec::new();
    for (index, unit) in units.iter().enumerate() {
        let is_named = |name: &str| !name.contains(' ') && !name.starts_with(['.', '$']);
        for (name, symbol) in unit.symbols.iter().filter(|(name, symbol)| symbol.is_label && is_named(name)) {
            let (is_global, is_function) = (unit.globals.contains(name), unit.functions.contains(name));
            let address = linker.number(index, &symbol.value).ok()? as u32;
            let is_used = used.contains(&**name);
            labels.push(Label { name, address, place: symbol.place, is_global, is_function, is_used });
        }
    }
    labels.sort_by_key(|label| (label.place.file, label.place.span, label.name));
    labels
        .iter()
        .for_each(|label| program.labels.entry(label.address).or_default().push(label.name.to_owned()));
    program.sections = sections(chunks, &linker.addresses, problems);
    // The reader has seen to the loads whose next instruction is the one that follows in the text.
    for hazard in load_hazards(&program, target).into_iter().filter(|hazard| hazard.is_after_jump) {
        let message = format!(
            "this load is in a jump's delay slot, so the instruction at {:#x} may get the old `${}`",
            hazard.reader, REGISTER_NAMES[hazard.register as usize]
        );
        let hint = "put the load before the jump, or compile with `-march=mips1 -mfp32`";
        problems.extend(places.get(&hazard.load).map(|place| place.warning(message).hint(hint)));
    }
    let entry_returns = choose_entry(&mut program, &labels, dialect, target, problems);
    program.set_scene(Startup {
        dialect,
        entry_returns,
        gp: uses_gp.then_some((table_address + GP_OFFSET) as u32),
    });
    Some(program)
}
