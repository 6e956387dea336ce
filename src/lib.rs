//! Latchwork shows how a processor works.
//!
//! The product is the `latchwork` command; the README and `docs/` describe it.

#[cfg(feature = "gui")]
mod app;
mod circuit;
mod cli;
mod design;
mod diagnostic;
mod geometry;
mod logic;
mod mips;
mod parts;
mod project;
mod route;
mod scene;
mod sim;
mod wiring;

pub use cli::main;
