//! Orthogonal wires round boxes. The router knows geometry, not parts: everything is an index.

mod board;
mod connect;
mod cost;
mod damage;
mod estimate;
mod graph;
mod index;
mod metrics;
mod monitor;
mod order;
mod passes;
mod problem;
mod ripup;
mod router;
mod search;
mod shapes;
mod spread;
mod steiner;
#[cfg(test)]
mod tests;
mod tree;

pub use metrics::Metrics;
pub use monitor::{Cancelled, Monitor};
pub use problem::{Net, Obstacle, Pin, Problem, Reason, Settings};
pub use router::Router;
#[cfg_attr(not(test), expect(unused_imports, reason = "nothing edits a design or replays a route yet"))]
pub use {
    monitor::Step,
    problem::{Edit, NetId, ObstacleId, Route, Unrouted},
};
