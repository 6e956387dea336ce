//! The router's state between edits, and the jobs it can be given.

use super::*;
use crate::geometry::{Point, Segment};

/// A problem with its wires.
#[derive(Clone, Debug)]
pub struct Router {
    routes: Vec<Route>,
}

impl Router {
    /// Routes every net afresh.
    pub fn route(problem: Problem, _settings: Settings, monitor: &Monitor) -> Result<Self, Cancelled> {
        monitor.check()?;
        Ok(Self { routes: problem.nets.iter().map(direct).collect() })
    }

    /// Adopts stored wires, one list per net, in any order and direction. Nothing is rerouted.
    pub fn with_wires(_problem: Problem, _settings: Settings, wires: Vec<Vec<Segment>>) -> Self {
        Self { routes: wires.into_iter().map(|segments| Route { segments, unrouted: Vec::new() }).collect() }
    }

    /// Applies an edit and reroutes what it disturbs. Returns the nets whose routes changed, in order.
    pub fn update(&mut self, edit: Edit, _monitor: &Monitor) -> Vec<NetId> {
        for (id, net) in &edit.nets {
            self.routes.resize(self.routes.len().max(id + 1), Route::default());
            self.routes[*id] = net.as_ref().map(direct).unwrap_or_default();
        }
        edit.nets.iter().map(|(id, _)| *id).collect()
    }

    /// The drawing of a net; empty if there is no such net.
    pub fn wires(&self, net: NetId) -> &Route {
        static EMPTY: Route = Route { segments: Vec::new(), unrouted: Vec::new() };
        self.routes.get(net).unwrap_or(&EMPTY)
    }

    /// Measures the whole drawing.
    pub fn metrics(&self) -> Metrics {
        let length = self.routes.iter().flat_map(|route| &route.segments).map(|s| s.length() as u64).sum();
        Metrics { length, cost: length, ..Metrics::default() }
    }
}

fn direct(net: &Net) -> Route {
    let from = net.source.at;
    let segments = net.sinks.iter().flat_map(|sink| {
        let (middle, to) = ((from.x + sink.at.x) / 2, sink.at);
        let (a, b) = (Point::new(middle, from.y), Point::new(middle, to.y));
        [Segment::new(from, a), Segment::new(a, b), Segment::new(b, to)]
    });
    Route { segments: segments.filter(|segment| segment.length() > 0).collect(), unrouted: Vec::new() }
}
