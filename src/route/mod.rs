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
pub use monitor::{Cancelled, Monitor, Step};
pub use problem::{Edit, Net, NetId, Obstacle, Pin, Problem, Reason, Settings};
#[cfg(test)]
use problem::{ObstacleId, Route, Unrouted};
pub use router::{Router, Routes};
