//! Tests of the router through its interface, with a slow checker that shares no code with it.

mod degenerate;
mod edits;
mod neatness;
mod properties;
mod sheet;
