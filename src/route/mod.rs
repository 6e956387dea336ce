//! Orthogonal wires round boxes. The router knows geometry, not parts: everything is an index.

mod metrics;
mod monitor;
mod problem;
mod router;

pub use metrics::Metrics;
pub use monitor::{Cancelled, Monitor, Step};
pub use problem::{Edit, Net, NetId, Obstacle, ObstacleId, Pin, Problem, Reason, Route, Settings, Unrouted};
pub use router::Router;
