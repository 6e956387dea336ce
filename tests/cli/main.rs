//! The `latchwork` command, tried as its users try it.

mod check;
mod convert;
mod docs;
mod evaluator;
mod export;
mod goldens;
mod model;
mod processor;
mod route;
mod run;
mod support;
mod syncsim;
mod toolchain;
