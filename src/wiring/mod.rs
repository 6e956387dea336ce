//! A circuit's wires: read from the design or found by the router, and stored back.

mod stored;

use rustc_hash::FxHashMap;

pub use stored::check_nets;

use crate::circuit::{Circuit, PortId, SignalId};
use crate::design::{ComponentId, Design, Direction, RouterSettings};
use crate::diagnostic::Diagnostic;
use crate::geometry::{Point, Segment};
use crate::parts::Symbol;
use crate::route::{Cancelled, Metrics, Monitor, Net, Obstacle, Pin, Problem, Reason, Router, Settings};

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

/// A signal that has drawn connections: one of the router's nets.
#[derive(Clone, Debug)]
struct Drawn {
    signal: SignalId,
    source: Point,
    sinks: Vec<(PortId, Point)>,
    colour: Option<[u8; 3]>,
}

#[derive(Clone, Debug)]
pub struct Wiring {
    router: Router,
    nets: Vec<Drawn>,
    /// The component of each of the router's obstacles. A caption has none.
    owners: Vec<Option<ComponentId>>,
}

impl Wiring {
    /// Whether the design should be routed on opening, as it stores no wires and buses are not all it has.
    pub fn is_missing(design: &Design, circuit: &Circuit) -> bool {
        design.nets().is_empty()
            && (!circuit.has_buses || circuit.nodes().any(|(_, node)| node.has_routed_port()))
    }

    /// The stored wires, or fresh ones if they are missing.
    pub fn open(design: &Design, circuit: &Circuit, monitor: &Monitor) -> Result<Self, Cancelled> {
        if Self::is_missing(design, circuit) {
            Self::route(design, circuit, monitor)
        } else {
            Ok(Self::stored(design, circuit))
        }
    }

    /// The wires in the file. Connections that they miss are air wires.
    pub fn stored(design: &Design, circuit: &Circuit) -> Self {
        let (problem, nets, owners) = pose(design, circuit);
        let wires = nets
            .iter()
            .zip(&problem.nets)
            .map(|(drawn, net)| stored::segments(design, &circuit.signal_name(drawn.signal), net))
            .collect();
        Self { router: Router::with_wires(problem, settings(design.router_settings()), wires), nets, owners }
    }

    /// Routes afresh, with the design's settings.
    pub fn route(design: &Design, circuit: &Circuit, monitor: &Monitor) -> Result<Self, Cancelled> {
        let (problem, nets, owners) = pose(design, circuit);
        Ok(Self {
            router: Router::route(problem, settings(design.router_settings()), monitor)?,
            nets,
            owners,
        })
    }

    pub fn metrics(&self) -> Metrics {
        self.router.metrics()
    }

    pub fn wires(&self) -> impl ExactSizeIterator<Item = Wire> {
        (0..self.nets.len()).map(|net| self.wire(net))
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

fn settings(settings: RouterSettings) -> Settings {
    let RouterSettings { turn_penalty, crossover_penalty, min_distance, halo, .. } = settings;
    Settings { turn_penalty, crossover_penalty, min_distance, halo }
}

/// The circuit as the router sees it, what each net stands for, and whose each obstacle is.
fn pose(design: &Design, circuit: &Circuit) -> (Problem, Vec<Drawn>, Vec<Option<ComponentId>>) {
    let (mut problem, mut nets, mut owners) = (Problem::default(), Vec::new(), Vec::new());
    let mut boxes = vec![0; circuit.id_count()];
    for (id, node) in circuit.nodes() {
        boxes[id.index()] = problem.obstacles.len();
        let solid = (node.drawings.iter().enumerate()).filter(|(index, drawing)| {
            (*index == 0 && node.has_routed_port()) || !matches!(drawing.symbol, Symbol::Bus { .. })
        });
        problem.obstacles.extend(solid.map(|(_, drawing)| Obstacle { rect: drawing.rect, halo: None }));
        owners.resize(problem.obstacles.len(), Some(id));
    }
    let captions = circuit.captions.iter().filter(|caption| !matches!(caption.symbol, Symbol::Bus { .. }));
    problem.obstacles.extend(captions.map(|caption| Obstacle { rect: caption.rect, halo: None }));
    owners.resize(problem.obstacles.len(), None);

    let pin = |direction: Direction, port: PortId| {
        let place = circuit[port.component].place(direction, port.index).filter(|place| place.routed)?;
        Some(Pin { at: place.at, side: place.side, obstacle: boxes[port.component.index()] })
    };
    for (signal, connected) in circuit.signals() {
        let Some(source) = pin(Direction::Out, connected.source) else { continue };
        let (ports, sinks): (Vec<PortId>, Vec<Pin>) = connected
            .readers
            .iter()
            .filter_map(|&reader| Some((reader, pin(Direction::In, reader)?)))
            .unzip();
        if !sinks.is_empty() {
            let colour = stored::colour(design, &circuit.signal_name(signal));
            let ends = ports.into_iter().zip(sinks.iter().map(|sink| sink.at)).collect();
            nets.push(Drawn { signal, source: source.at, sinks: ends, colour });
            problem.nets.push(Net { source, sinks, pinned: Vec::new() });
        }
    }
    (problem, nets, owners)
}
