//! Text that the user edits or searches, with no display. Places are counted in characters.

mod buffer;
mod fuzzy;
mod highlight;
mod line;
mod motion;
mod search;
#[cfg(test)]
mod tests;

pub use buffer::{Buffer, Stamp};
pub use fuzzy::closeness;
pub use highlight::{Highlighter, Mark, Token, xml};
pub use line::Line;
pub use motion::Motion;
pub use ropey::Rope;
pub use search::{Search, Searched, matches_in};
