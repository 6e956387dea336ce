//! What behaviour compiles to: a flat list of word-sized operations over one array of values.
//!
//! Parts and expressions describe themselves to a [`Builder`]. The result is a [`Program`], which runs
//! as machine code where there is a back end for the processor, and is interpreted elsewhere.

mod builder;
mod console;
mod decoder;
mod execute;
mod memory;
#[cfg_attr(not(target_arch = "x86_64"), path = "portable.rs")]
mod native;
mod operators;
mod value;
mod world;

pub use builder::{Bank, Builder, Program};
pub use console::{Console, Voice};
pub use decoder::Pattern;
pub use memory::{AccessError, Memory, MemorySnapshot, Size};
pub use operators::Operator;
pub use value::{MAX_WIDTH, Value, Wire, mask, parse_integer};
pub use world::{Ending, Incident, Site, Tally, World};

/// One cell of the value array: up to 32 bits of a signal, and the flag [`X`].
pub type Word = u64;
/// An index into the value array.
pub type Slot = u32;

/// Set in a word whose value is invalid. Its other bits then mean nothing.
pub const X: Word = 1 << 63;

/// The word's bits, unless it is `x`.
#[inline]
pub fn known(word: Word) -> Option<u32> {
    (word & X == 0).then_some(word as u32)
}

#[inline]
pub fn word(bits: Option<u32>) -> Word {
    bits.map_or(X, Word::from)
}
