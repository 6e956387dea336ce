//! Text that the user edits or searches, with no display. Places are counted in characters.

mod assembly;
mod buffer;
mod fuzzy;
mod highlight;
mod line;
mod lineage;
mod motion;
mod rows;
mod search;
#[cfg(test)]
mod tests;

pub use assembly::assembly;
pub use buffer::{Buffer, Stamp};
pub use fuzzy::closeness;
pub use highlight::{Highlighter, Mark, Token, xml};
pub use line::Line;
pub use lineage::Lineage;
pub use motion::Motion;
pub use ropey::Rope;
pub use rows::Rows;
pub use search::{Search, Searched, matches_in};
