//! How values move within one cycle: in what order, and which of them matter.

mod path;
mod schedule;

pub use path::Path;
pub use schedule::Schedule;

#[cfg(test)]
mod tests;
