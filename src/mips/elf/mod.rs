//! 32-bit MIPS executables, in either byte order.

mod read;
mod write;

pub use read::read;
pub use write::write;

pub const MAGIC: &[u8] = b"\x7FELF";
/// Our own section. It is not loaded, and says in words what the program was assembled for.
const NOTES: &str = ".latchwork";
const RETURNS: &str = "entry-returns";
const NO_BRANCH_SLOT: &str = "no-branch-slot";
