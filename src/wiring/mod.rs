//! A circuit's wires: read from the design or found by the router, and stored back.

mod follow;
pub mod pinned;
mod stored;
#[cfg(test)]
mod tests;

use std::convert::Infallible;
use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

pub use follow::{Routed, Scope, Sheet};
pub use stored::{check_nets, segments as stored_segments};

use crate::circuit::{Circuit, Node, PortId, SignalId};
use crate::design::{ComponentId, Design, Direction, RouterSettings};
use crate::diagnostic::Diagnostic;
use crate::geometry::{Point, Segment};
use crate::parts::Symbol;
use crate::route::{
    Cancelled, Metrics, Monitor, Net, NetId, Obstacle, Pin, Problem, Reason, Router, Settings,
};

/// How a piece of wire ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tip {
    Plain,
    /// At an input.
    Arrow,
    /// At a branch.
    Knob,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Piece {
    pub segment: Segment,
    /// What is drawn at the segment's `to`.
    pub tip: Tip,
    /// The length of wire from the source to the segment's `from`.
    pub distance: i32,
    /// The index of the piece that feeds this one. It comes earlier.
    pub parent: Option<usize>,
}

/// The drawing of one signal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Wire {
    pub signal: SignalId,
    pub pieces: Vec<Piece>,
    /// A straight line from the source to each input that no wire reaches.
    pub air_wires: Vec<Segment>,
    pub colour: Option<[u8; 3]>,
}

impl Wire {
    /// The index of the piece that comes nearest to a point.
    pub fn piece_near(&self, at: Point) -> Option<usize> {
        (0..self.pieces.len()).min_by_key(|&index| self.pieces[index].segment.nearest_to(at).manhattan(at))
    }
}

/// One of the router's nets. It stands for one output for good, so that undoing finds it again.
#[derive(Clone, Debug)]
struct Drawn {
    port: PortId,
    /// Out of date while the output is gone.
    signal: SignalId,
    source: Point,
    sinks: Vec<(PortId, Point)>,
    colour: Option<[u8; 3]>,
}

impl Drawn {
    const fn is_drawn(&self) -> bool {
        !self.sinks.is_empty()
    }

    fn is_in(&self, circuit: &Circuit) -> bool {
        circuit.node(self.port.component).is_some_and(|node| self.port.index < node.part.outputs.len())
    }
}

#[derive(Clone, Debug)]
pub struct Wiring {
    router: Router,
    nets: Vec<Drawn>,
    /// By the output that drives them.
    net_ids: FxHashMap<PortId, NetId>,
    /// The component of each of the router's obstacles. A caption has none.
    owners: Vec<Option<ComponentId>>,
    /// For each component.
    obstacles: Vec<Range<usize>>,
    caption_obstacles: Range<usize>,
    /// The signals that have pinned stretches.
    pinned: Vec<SignalId>,
    /// The nets that each component's edits have moved, and that may find a better way when it goes elsewhere.
    pushed: FxHashMap<ComponentId, Arc<[NetId]>>,
}

impl Wiring {
    /// Whether the design should be routed on opening, as it stores no wires and buses are not all it has.
    pub fn is_missing(design: &Design, circuit: &Circuit) -> bool {
        design.nets().is_empty()
            && (!circuit.has_buses || circuit.nodes().any(|(_, node)| node.has_routed_port()))
    }

    /// The wires in the file. Connections that they miss are air wires.
    pub fn stored(design: &Design, circuit: &Circuit) -> Self {
        Self::with_wires(design, circuit, |name, net| stored::segments(design, name, net))
    }

    /// `wires_of` gives the wires of the output with that name. Nothing is rerouted.
    pub fn with_wires(
        design: &Design,
        circuit: &Circuit,
        wires_of: impl Fn(&str, &Net) -> Vec<Segment> + Sync,
    ) -> Self {
        let Ok(wiring) = Self::build::<Infallible>(design, circuit, |problem, settings, nets| {
            let given = |(drawn, net): (&Drawn, &Net)| wires_of(&circuit.signal_name(drawn.signal), net);
            let wires = nets.par_iter().zip(&problem.nets).map(given).collect();
            Ok(Router::with_wires(problem, settings, wires))
        });
        wiring
    }

    /// Routes afresh, with the design's settings.
    pub fn route(design: &Design, circuit: &Circuit, monitor: &Monitor) -> Result<Self, Cancelled> {
        Self::build(design, circuit, |problem, settings, _| Router::route(problem, settings, monitor))
    }

    /// Poses the circuit as the router sees it, and has `solve` find the wires.
    fn build<E>(
        design: &Design,
        circuit: &Circuit,
        solve: impl FnOnce(Problem, Settings, &[Drawn]) -> Result<Router, E>,
    ) -> Result<Self, E> {
        let (mut problem, mut owners) = (Problem::default(), Vec::new());
        let mut obstacles = vec![0..0; circuit.id_count()];
        for (id, node) in circuit.nodes() {
            problem.obstacles.extend(obstacles_of(node));
            obstacles[id.index()] = owners.len()..problem.obstacles.len();
            owners.resize(problem.obstacles.len(), Some(id));
        }
        problem.obstacles.extend(caption_obstacles(circuit));
        let caption_obstacles = owners.len()..problem.obstacles.len();
        owners.resize(problem.obstacles.len(), None);

        let pinned = pinned::read(design, circuit, &mut Vec::new());
        let nets: Vec<Drawn>;
        (nets, problem.nets) = (0..circuit.signals().len() as u32)
            .into_par_iter()
            .map(SignalId)
            .filter_map(|signal| {
                let (net, sinks) =
                    net_of(circuit, signal, &obstacles, pinned.get(&signal).cloned().unwrap_or_default())?;
                let colour = stored::colour(design, &circuit.signal_name(signal));
                Some((
                    Drawn { port: circuit[signal].source, signal, source: net.source.at, sinks, colour },
                    net,
                ))
            })
            .unzip();
        let router = solve(problem, settings_of(design), &nets)?;
        let net_ids = nets.iter().map(|drawn| drawn.port).zip(0..).collect();
        Ok(Self {
            router,
            nets,
            net_ids,
            owners,
            obstacles,
            caption_obstacles,
            pushed: FxHashMap::default(),
            pinned: pinned.into_keys().collect(),
        })
    }

    fn net_of(&self, circuit: &Circuit, signal: SignalId) -> Option<NetId> {
        self.net_ids.get(&circuit[signal].source).copied()
    }

    /// The signal of one of the router's nets.
    pub fn signal_of(&self, net: NetId) -> SignalId {
        self.nets[net].signal
    }

    pub fn metrics(&self) -> Metrics {
        self.router.metrics()
    }

    fn drawn_nets(&self) -> impl Iterator<Item = NetId> {
        (0..self.nets.len()).filter(|&net| self.nets[net].is_drawn())
    }

    pub fn has_wires(&self) -> bool {
        self.drawn_nets().next().is_some()
    }

    pub fn wire_count(&self) -> usize {
        self.drawn_nets().count()
    }

    pub fn wires(&self) -> impl Iterator<Item = Wire> {
        self.drawn_nets().map(|net| self.wire(net))
    }

    pub fn wire_of(&self, circuit: &Circuit, signal: SignalId) -> Option<Wire> {
        self.net_of(circuit, signal).filter(|&net| self.nets[net].is_drawn()).map(|net| self.wire(net))
    }

    fn wire(&self, net: usize) -> Wire {
        let (drawn, route) = (&self.nets[net], self.router.wires(net));
        let mut ending_at: FxHashMap<Point, usize> = FxHashMap::default();
        let mut pieces: Vec<Piece> = Vec::with_capacity(route.segments.len());
        let mut branches = vec![0; route.segments.len()];
        for &segment in &route.segments {
            let parent = ending_at.get(&segment.from).copied();
            let distance = parent
                .map_or(0, |parent| pieces[parent].distance.saturating_add(pieces[parent].segment.length()));
            if let Some(parent) = parent {
                branches[parent] += 1;
                pieces[parent].tip = if branches[parent] > 1 { Tip::Knob } else { Tip::Plain };
            }
            ending_at.entry(segment.to).or_insert(pieces.len());
            pieces.push(Piece { segment, tip: Tip::Plain, distance, parent });
        }
        for piece in drawn.sinks.iter().filter_map(|(_, at)| ending_at.get(at)) {
            pieces[*piece].tip = if branches[*piece] == 0 { Tip::Arrow } else { Tip::Knob };
        }
        let air_wires =
            route.unrouted.iter().map(|open| Segment::new(drawn.source, drawn.sinks[open.sink].1)).collect();
        Wire { signal: drawn.signal, pieces, air_wires, colour: drawn.colour }
    }

    /// A warning for each connection with no wire, which says why.
    pub fn problems(&self, design: &Design, circuit: &Circuit) -> Vec<Diagnostic> {
        let mut problems = Vec::new();
        for (net, drawn) in self.nets.iter().enumerate() {
            for open in &self.router.wires(net).unrouted {
                let target = drawn.sinks[open.sink].0;
                let other = |net: usize| circuit.signal_name(self.nets[net].signal);
                let (culprit, cause, hint) = match open.reason {
                    Reason::WalledIn(obstacle) => match self.owners[obstacle] {
                        Some(id) => (
                            id,
                            format!("`{}` is misplaced and walls the port in", circuit[id].name),
                            "move it away",
                        ),
                        None => {
                            (target.component, "a caption walls the port in".to_owned(), "move the caption")
                        }
                    },
                    Reason::SharedPin(net) => (
                        target.component,
                        format!("a port of `{}` is at the same point", other(net)),
                        "move one of the ports",
                    ),
                    Reason::BlockedBy(net) => (
                        target.component,
                        format!("every way would touch `{}`", other(net)),
                        "leave more room round the port",
                    ),
                    Reason::OutOfBounds => (
                        target.component,
                        "it would have to leave the sheet".to_owned(),
                        "move the component inwards",
                    ),
                    Reason::NotWired => {
                        (target.component, "none is stored".to_owned(), "route the design again")
                    }
                };
                let (from, to) =
                    (circuit.signal_name(drawn.signal), circuit.port_name(Direction::In, target));
                let problem =
                    Diagnostic::warning(format!("no wire from `{from}` to `{to}`: {cause}")).hint(hint);
                let place = design.component(culprit).and_then(|component| component.origin.0);
                problems.push(problem.at(place).about(&circuit[culprit].name));
            }
        }
        problems
    }
}

fn settings_of(design: &Design) -> Settings {
    let RouterSettings { turn_penalty, crossover_penalty, min_distance, halo, .. } = design.router_settings();
    Settings { turn_penalty, crossover_penalty, min_distance, halo }
}

fn caption_obstacles(circuit: &Circuit) -> impl Iterator<Item = Obstacle> {
    let solid = circuit.captions.iter().filter(|caption| !matches!(caption.symbol, Symbol::Bus { .. }));
    solid.map(|caption| Obstacle { rect: caption.rect, halo: None })
}

fn obstacles_of(node: &Node) -> impl Iterator<Item = Obstacle> {
    let solid = (node.drawings.iter().enumerate()).filter(|(index, drawing)| {
        (*index == 0 && node.has_routed_port()) || !matches!(drawing.symbol, Symbol::Bus { .. })
    });
    solid.map(|(_, drawing)| Obstacle { rect: drawing.rect, halo: None })
}

/// The router's net for a signal that has drawn connections, and the input and place of each of its sinks.
fn net_of(
    circuit: &Circuit,
    signal: SignalId,
    obstacles: &[Range<usize>],
    pinned: Vec<Segment>,
) -> Option<(Net, Vec<(PortId, Point)>)> {
    let pin = |direction: Direction, port: PortId| {
        let place = circuit[port.component].place(direction, port.index).filter(|place| place.routed)?;
        Some(Pin { at: place.at, side: place.side, obstacle: obstacles[port.component.index()].start })
    };
    let source = pin(Direction::Out, circuit[signal].source)?;
    let readers = circuit[signal].readers.iter();
    let (ends, sinks): (Vec<_>, Vec<_>) = readers
        .filter_map(|&reader| pin(Direction::In, reader).map(|sink| ((reader, sink.at), sink)))
        .unzip();
    (!sinks.is_empty()).then_some((Net { source, sinks, pinned }, ends))
}
