//! Reads and writes the user's files. Nothing else in the program does, so that two promises hold everywhere:
//! no output replaces a file that was read, and an output is written whole or not at all.

mod input;
mod interrupt;
mod output;
mod temporary;
#[cfg(test)]
mod tests;

use std::path::Path;

pub use input::{Input, MAX_BYTES, is_same_file, protect, read, read_unprotected};
pub use interrupt::{DeferredInterrupt, handle_interrupts, is_interrupted, without_deferring};
pub use output::{Output, Replace, WriteError, check_output, write};
pub use temporary::{Scratch, TemporaryChild, TemporaryFile};

/// Whether the name ends in one of `extensions`, in either case of letters.
pub fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|own| extensions.iter().any(|known| own.eq_ignore_ascii_case(known)))
}
