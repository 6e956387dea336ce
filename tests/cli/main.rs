//! The `latchwork` command, tried as its users try it.

mod assembly;
mod check;
mod compare;
mod convert;
mod docs;
mod evaluator;
mod examples;
mod export;
mod goldens;
mod grade;
mod hdl;
mod layout;
mod limits;
mod maze;
mod model;
mod mutations;
mod netlists;
mod own_parts;
mod processor;
mod route;
mod run;
mod support;
mod syncsim;
mod toolchain;
mod variants;
