//! What the sources come to before they have addresses.

use std::cell::Cell;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::expression::{Expression, Meaning, Names};
use super::slots::Previous;
use super::{Outcome, Place, refuse};

/// Of names that are followed in one file. Each use of a long chain of names follows all of it.
const MOST_LOOKUPS: usize = 4_000_000;

#[derive(Default)]
pub struct Object {
    pub chunks: Vec<Chunk>,
    /// One for each source that was given.
    pub units: Vec<Unit>,
    /// In all chunks.
    pub bytes: usize,
    /// That have been read, with all macros expanded.
    pub tokens: usize,
    /// How many words the table behind `%got` may need.
    pub table_words: usize,
    pub uses_gp: bool,
    /// A limit has been passed, and nothing more is read.
    pub is_abandoned: bool,
}

/// One file's share of a section.
#[derive(Default)]
pub struct Chunk {
    /// Empty for a section that is not loaded.
    pub section: &'static str,
    pub unit: usize,
    /// If the source gives one.
    pub address: Option<u32>,
    pub alignment: u32,
    /// It may be shorter than `size`, and the rest is zeros.
    pub bytes: Vec<u8>,
    pub size: u32,
    pub gaps: Vec<Gap>,
    /// The offset of each instruction, and the statement that it comes from.
    pub origins: Vec<(u32, Place)>,
    pub previous: Option<Previous>,
    pub place: Place,
}

/// Bits that the linker fills in.
pub struct Gap {
    pub offset: u32,
    pub field: Field,
    pub value: Expression,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    /// Data of this many bytes.
    Whole(usize),
    Signed,
    Unsigned,
    /// 16 bits, read either way.
    Half,
    Shift,
    Branch,
    Jump,
}

#[derive(Default)]
pub struct Unit {
    pub symbols: FxHashMap<Rc<str>, Symbol>,
    pub globals: FxHashSet<Rc<str>>,
    /// Named by `.local`, and by `.comm`.
    pub locals: FxHashSet<Rc<str>>,
    pub commons: FxHashSet<Rc<str>>,
    /// Those that a compiler has marked so.
    pub functions: FxHashSet<Rc<str>>,
    lookups: Cell<usize>,
}

pub struct Symbol {
    pub value: Expression,
    pub is_label: bool,
    pub place: Place,
}

impl Unit {
    pub fn count_lookup(&self, name: &str, place: Place) -> Outcome {
        match self.lookups.replace(self.lookups.get() + 1 + name.len() / 64) {
            ..MOST_LOOKUPS => Ok(()),
            _ => refuse(
                place,
                format!("`{name}` is defined through too many other names"),
                "define them before their use",
            ),
        }
    }
}

/// The names of a file as far as it has been read.
impl<'a> Names<'a> for &'a Unit {
    fn meaning(self, name: &str, place: Place) -> Outcome<Meaning<'a, Self>> {
        self.count_lookup(name, place)?;
        match self.symbols.get(name) {
            Some(symbol) => Ok(Meaning::Definition(&symbol.value, self)),
            None => refuse(place, format!("`{name}` is not known here"), "define it before this line"),
        }
    }
}
