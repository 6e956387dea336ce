//! What each of Yosys's cells becomes.

mod choice;
mod flip_flop;
mod logic;
mod memory;

use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::{Bit, Bits, Graph, Kind, Node, PIECE};
use super::json::{Cell, Flow, Module};
use super::names::{Namer, piece_names};

/// A net, and whether it is its rising edge that counts.
pub type Clock = (Bit, bool);

/// Why a cell cannot be simulated, to follow "it".
type Refusal = String;

/// These check or describe a design, and are no part of it.
const IGNORED: [&str; 11] = [
    "$assert",
    "$assume",
    "$cover",
    "$live",
    "$fair",
    "$check",
    "$print",
    "$scopeinfo",
    "$specify2",
    "$specify3",
    "$specrule",
];

pub struct Lowering<'a> {
    pub graph: Graph,
    pub module: &'a Module,
    /// The one that is simulated.
    pub clock: Option<Clock>,
    /// The cell behind each output called `Y` that has one bit, or one that matters.
    conditions: FxHashMap<Bit, &'a Cell>,
    /// Bits that are driven together with others.
    in_buses: FxHashSet<Bit>,
    initial: FxHashMap<Bit, Bit>,
    /// For each bit, the narrowest signal of the source that has it.
    names: FxHashMap<Bit, &'a str>,
    /// Cells that are not simulated. They come last, when it is known which of their nets others drive.
    refused: Vec<(&'a str, &'a Cell, Refusal)>,
}

/// The clocks that a cell of Yosys's own runs on, each with a measure of how much it clocks.
pub fn clocks_of(cell: &Cell) -> Vec<(Clock, usize)> {
    let own = flip_flop::clock_of(cell).map(|clock| (clock, cell.port("Q").len()));
    own.into_iter().chain(memory::clocks_of(cell).map(|clock| (clock, 8))).collect()
}

impl<'a> Lowering<'a> {
    pub fn new(module: &'a Module, clock: Option<Clock>) -> Self {
        let cells = || module.cells.iter().map(|(_, cell)| cell);
        let inputs = module.ports.iter().filter(|(_, port)| port.direction == Flow::Input);
        let outputs = cells().flat_map(|cell| {
            let is_output = |name: &String| cell.port_directions.get(name) == Some(&Flow::Output);
            cell.connections.iter().filter(move |(name, _)| is_output(name)).map(|(_, bits)| bits)
        });
        let buses = inputs.map(|(_, port)| &port.bits).chain(outputs).filter(|bits| bits.len() > 1);
        let initial = module
            .netnames
            .values()
            .flat_map(|net| net.bits.iter().copied().zip(net.attributes.bits("init")));
        let mut named: Vec<_> = module.netnames.iter().filter(|(name, _)| !name.contains('$')).collect();
        named.sort_by_key(|(_, net)| net.bits.len());
        let names =
            named.into_iter().rev().flat_map(|(name, net)| net.bits.iter().map(|&bit| (bit, name.as_str())));
        Self {
            names: names.collect(),
            graph: Graph::default(),
            module,
            clock,
            conditions: cells()
                .filter(|cell| cell.bit("Y").is_net())
                .map(|cell| (cell.bit("Y"), cell))
                .collect(),
            in_buses: buses.flatten().copied().collect(),
            initial: initial.filter(|&(_, value)| value != Bit::Any).collect(),
            refused: Vec::new(),
        }
    }

    /// Any cell but an instance of a module.
    pub fn cell(&mut self, name: &'a str, cell: &'a Cell) {
        let outcome = match cell.kind.as_str() {
            kind if IGNORED.contains(&kind) => Ok(()),
            kind if kind.starts_with("$mem") => self.memory(name, cell),
            _ if cell.connections.contains_key("Q") && cell.kind.starts_with('$') => self.flip_flop(cell),
            _ => self.logic(cell),
        };
        if let Err(reason) = outcome {
            self.refuse(name, cell, reason);
        }
    }

    pub fn refuse(&mut self, name: &'a str, cell: &'a Cell, reason: Refusal) {
        self.refused.push((name, cell, reason));
    }

    /// Whether state on this clock can be simulated.
    pub fn check_clock(&self, clock: Clock) -> Result<(), Refusal> {
        let name = || self.name_of(clock.0).map(|name| format!(", `{name}`")).unwrap_or_default();
        match self.clock {
            Some(own) if own == clock => Ok(()),
            Some(own) if own.0 == clock.0 => Err(format!("runs on the other edge of the clock{}", name())),
            Some(_) => Err(format!("runs on a second clock{}", name())),
            None => Err(format!("runs on a clock that is not an input{}", name())),
        }
    }

    pub fn name_of(&self, bit: Bit) -> Option<&'a str> {
        self.names.get(&bit).copied()
    }

    /// Adds a box for each cell that is not simulated.
    pub fn add_placeholders(&mut self) {
        for (name, cell, reason) in std::mem::take(&mut self.refused) {
            let reason = cell
                .attributes
                .place()
                .map_or(reason.clone(), |(file, line)| format!("{reason} ({file}:{line})"));
            let is_own = cell.kind.starts_with('$');
            let node = Node::new(Kind::Placeholder, "placeholder").with("reason", reason);
            let node = node.saying(cell.kind.trim_matches(['$', '_']).to_lowercase());
            let ports = cell.connections.iter().map(|(port, bits)| {
                let flow = cell.port_directions.get(port).copied();
                let is_free = bits.iter().all(|&bit| bit.is_net() && !self.graph.is_driven(bit));
                (
                    port.as_str(),
                    bits,
                    flow.map_or(is_free, |flow| flow == Flow::Output || (flow == Flow::Inout && is_free)),
                )
            });
            let ports: Vec<_> = ports.collect();
            self.placeholder(if name.contains('$') && is_own { node } else { node.named(name) }, &ports);
        }
    }

    /// Each port has a name and its bits, and may be an output.
    pub fn placeholder(&mut self, mut node: Node, ports: &[(&str, &Bits, bool)]) {
        let mut namer = Namer::default();
        for &(port, bits, is_output) in ports {
            if !is_output && self.clock.is_some_and(|(clock, _)| *bits == [clock]) {
                continue;
            }
            for ((name, _), piece) in piece_names(port, bits.len()).zip(bits.chunks(PIECE)) {
                let name = namer.unique(&name);
                if !is_output {
                    node = node.clocked(name, piece);
                    continue;
                }
                let own = self.graph.fresh(piece.len());
                // Several buffers may drive one bus.
                for (net, own) in piece.chunks(1).zip(own.chunks(1)) {
                    if !self.graph.is_driven(net[0]) {
                        self.graph.drive(net, own);
                    }
                }
                node = node.output(name, &own);
            }
        }
        self.graph.nodes.push(node);
    }
}
