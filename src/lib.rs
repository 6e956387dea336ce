//! Latchwork shows how a processor works.
//!
//! The product is the `latchwork` command; the README and `docs/` describe it.

#![cfg_attr(
    not(feature = "gui"),
    allow(
        dead_code,
        unused_imports,
        reason = "some of the core serves only the window, whose build finds dead code"
    )
)]

#[cfg(feature = "gui")]
mod app;
#[doc(hidden)]
pub mod bench_access;
mod circuit;
mod cli;
mod convert;
mod design;
mod diagnostic;
mod editor;
mod equivalence;
mod expr;
mod files;
mod flow;
#[doc(hidden)]
pub mod fuzzing;
mod geometry;
mod grade;
mod hdl;
mod inside;
mod layout;
mod logic;
mod maze;
mod mips;
mod netlist;
mod parts;
mod place;
mod progress;
mod project;
mod route;
mod scene;
mod sim;
mod store;
mod text;
mod wiring;

pub use cli::main;
