//! Latchwork shows how a processor works.

mod geometry;
mod route;
