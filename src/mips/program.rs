//! A program as it lies in memory, whichever kind of file it came from.

use std::collections::BTreeMap;
use std::ops::Range;

use super::assembler::Dialect;
use super::disassemble;

/// Where a program starts, by preference.
pub const ENTRY_LABELS: [&str; 3] = ["__start", "_start", "main"];
/// `wait`, with which our processors end a run.
pub const END_WORD: u32 = 0x4200_0020;
/// Where a `main` that is a function returns to. It holds [`END_WORD`].
pub const END_ADDRESS: u32 = 0x003F_FFF0;
const HEAP_START: u32 = 0x1004_0000;
const HEAP_BYTES: u32 = 24 << 20;
/// Each a start and a length.
const MARS_DATA: (u32, u64) = (0x1000_0000, 0x40_0000);
const MARS_STACK: (u32, u64) = (0x7FC0_0000, 0x40_0000);
const MARS_REGISTERS: [(u32, u32); 2] = [(28, 0x1000_8000), (29, 0x7FFF_EFFC)];
/// A compiled function may keep its four arguments above its stack pointer.
const ARGUMENT_BYTES: u32 = 16;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Section {
    pub name: String,
    pub address: u32,
    pub size: u32,
    /// Empty for a section that starts as zeros.
    pub bytes: Vec<u8>,
}

impl Section {
    pub fn is_code(&self) -> bool {
        matches!(self.name.as_str(), ".text" | ".ktext")
    }

    pub const fn holds(&self, address: u32) -> bool {
        address.wrapping_sub(self.address) < self.size
    }

    /// The addresses of its words.
    pub fn words(&self) -> impl Iterator<Item = u32> {
        (0..self.size.div_ceil(4)).map(|index| (self.address & !3).wrapping_add(4 * index))
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Program {
    /// The file's name, as the user gave it.
    pub name: String,
    pub little_endian: bool,
    /// In address order.
    pub sections: Vec<Section>,
    pub labels: BTreeMap<u32, Vec<String>>,
    pub entry: u32,
    /// Start values by register number, which go before the design's own.
    pub registers: Vec<(u32, u32)>,
    /// The start and the length of memory that it may use besides its sections.
    pub regions: Vec<(u32, u64)>,
    /// Words outside the sections, by address.
    pub words: Vec<(u32, u32)>,
    /// What `sbrk` hands out. Without it, `syscall` does nothing, as in SyncSim.
    pub heap: Option<Range<u32>>,
    /// What the last four follow from. A listing has none.
    pub startup: Option<Startup>,
    /// The names of its sources, if it was assembled.
    pub files: Vec<String>,
    /// By the address of the instruction.
    pub origins: BTreeMap<u32, Origin>,
}

/// What a program expects to find when it starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Startup {
    pub dialect: Dialect,
    /// It starts in a function, which needs a stack and somewhere to return to.
    pub entry_returns: bool,
    pub gp: Option<u32>,
}

/// Where an instruction was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Origin {
    /// An index into [`Program::files`].
    pub file: usize,
    /// From 1.
    pub line: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CodeLine {
    pub address: u32,
    pub word: u32,
    pub text: String,
    pub labels: Vec<String>,
}

impl Program {
    /// Adds what an operating system would: a heap, start values, and somewhere for `main` to return to.
    pub fn set_scene(&mut self, startup: Startup) {
        let Startup { dialect, entry_returns, gp } = *self.startup.insert(startup);
        let below_stack = self.sections.iter().filter(|section| section.address < 0x7000_0000);
        let end = below_stack.map(|section| section.address.saturating_add(section.size)).max().unwrap_or(0);
        let heap = end.min(0x7000_0000).next_multiple_of(0x1000).max(HEAP_START);
        self.heap = Some(heap..heap + HEAP_BYTES);
        self.regions.push((heap, HEAP_BYTES.into()));
        if dialect == Dialect::Mars {
            self.regions.extend([MARS_DATA, MARS_STACK]);
            self.registers.extend(MARS_REGISTERS);
        } else if entry_returns {
            self.regions.push(MARS_STACK);
            self.registers.extend([(25, self.entry), (29, 0x8000_0000 - ARGUMENT_BYTES)]);
        }
        self.registers.extend(gp.map(|gp| (28, gp)));
        if (entry_returns || dialect == Dialect::Mars)
            && !self.sections.iter().any(|section| section.holds(END_ADDRESS))
        {
            self.words.push((END_ADDRESS, END_WORD));
            self.registers.push((31, END_ADDRESS));
        }
    }

    /// The same code, started at a function that ends the run when it returns.
    pub fn calling(&self, function: u32) -> Self {
        let (registers, regions, words) = Default::default();
        let mut program = Self { entry: function, registers, regions, words, ..self.clone() };
        let (dialect, gp) =
            self.startup.map_or((Dialect::Gnu, None), |startup| (startup.dialect, startup.gp));
        program.set_scene(Startup { dialect, entry_returns: true, gp });
        program
    }

    /// The address and the word of every instruction, in address order.
    pub fn code_words(&self) -> impl Iterator<Item = (u32, u32)> {
        let to_word = if self.little_endian { u32::from_le_bytes } else { u32::from_be_bytes };
        let sections = self.sections.iter().filter(|section| section.is_code());
        let words = sections.flat_map(|section| section.words().zip(section.bytes.as_chunks().0));
        words.map(move |(address, &bytes)| (address, to_word(bytes)))
    }

    /// Whether nothing that its author wrote is at this address, or after it in its section.
    pub fn ends_before(&self, address: u32) -> bool {
        self.sections.iter().find(|section| section.holds(address)).is_none_or(|section| {
            let next = self.origins.range(address..).next();
            section.is_code()
                && !self.origins.is_empty()
                && next.is_none_or(|(&next, _)| !section.holds(next))
        })
    }

    pub fn code(&self) -> Vec<CodeLine> {
        self.code_words()
            .map(|(address, word)| CodeLine {
                address,
                word,
                text: self.disassemble(word, address),
                labels: self.labels.get(&address).cloned().unwrap_or_default(),
            })
            .collect()
    }

    pub fn disassemble(&self, word: u32, address: u32) -> String {
        disassemble(word, address, |target| self.labels.get(&target)?.first().cloned())
    }

    pub fn address_of(&self, label: &str) -> Option<u32> {
        self.labels
            .iter()
            .find(|(_, names)| names.iter().any(|name| name == label))
            .map(|(&address, _)| address)
    }
}
