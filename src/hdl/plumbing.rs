//! From pins that list bits to wires between whole pins, with the splits, joins and constants that this takes.

use rustc_hash::FxHashMap;

use super::graph::{Bit, Bits, Graph, Kind, Node, constant, spelled};
use super::names::{Namer, SignalNames};

/// A node, and the name of one of its pins.
pub type End = (usize, String);

/// Each connection as an input and its driver. Every net that an input lists must have a driver.
pub fn connect(graph: &mut Graph, names: &SignalNames<'_>) -> Vec<(End, End)> {
    let (drivers, (made, splits, connections)) = (graph.drivers(), Default::default());
    let mut plumber = Plumber { nodes: &mut graph.nodes, names, drivers, made, splits, connections };
    (0..plumber.nodes.len()).for_each(|node| plumber.feed(node));
    plumber.connections
}

struct Plumber<'a> {
    nodes: &'a mut Vec<Node>,
    names: &'a SignalNames<'a>,
    drivers: FxHashMap<Bit, [usize; 3]>,
    made: FxHashMap<Bits, End>,
    /// The one split on each output, and the names of its fields.
    splits: FxHashMap<[usize; 2], (usize, Namer)>,
    connections: Vec<(End, End)>,
}

impl Plumber<'_> {
    fn feed(&mut self, node: usize) {
        for pin in self.nodes[node].inputs.clone() {
            let source = self.source(&pin.bits);
            self.connections.push(((node, pin.name), source));
        }
    }

    fn add(&mut self, node: Node) -> usize {
        self.nodes.push(node);
        let index = self.nodes.len() - 1;
        self.feed(index);
        index
    }

    fn source(&mut self, bits: &[Bit]) -> End {
        // Each reader gets a constant of its own, which saves a long wire.
        if let Some(value) = constant(bits) {
            let node =
                Node::new(Kind::Constant, "constant").saying(spelled(value)).with("value", spelled(value));
            return (self.add(node.output("out", bits)), "out".to_owned());
        }
        if let Some(end) = self.made.get(bits) {
            return end.clone();
        }
        let end = self.make(bits);
        self.made.insert(bits.to_vec(), end.clone());
        end
    }

    fn make(&mut self, bits: &[Bit]) -> End {
        let top = bits[bits.len() - 1];
        let below = bits.iter().rposition(|&bit| bit != top).map_or(0, |place| place + 1);
        let extend = |word, text, width: usize| {
            Node::new(Kind::Extend, "extend").with("type", word).saying(text).input("in", &bits[..width])
        };
        let node = match self.runs(bits)[..] {
            [_] if top.is_net() && (bits.len() == 1 || below > 0) => return self.field(bits),
            _ if top.is_net() && below + 1 < bits.len() => extend("sign", "Sign\\nextend", below + 1),
            [_, _] if top == Bit::Zero && bits[below - 1].is_net() => extend("zero", "Zero\\nextend", below),
            ref runs => {
                let pin = |node: Node, (at, run): (usize, &&[Bit])| node.input(format!("in{at}"), run);
                runs.iter().enumerate().fold(Node::new(Kind::Join, "join"), pin)
            }
        };
        (self.add(node.output("out", bits)), "out".to_owned())
    }

    /// Stretches of constants, of neighbours in one output, and of copies of one bit.
    fn runs<'b>(&self, mut bits: &'b [Bit]) -> Vec<&'b [Bit]> {
        let follows = |low: &Bit, high: &Bit| match (self.drivers.get(low), self.drivers.get(high)) {
            (Some(&[node, output, place]), Some(&next)) => next == [node, output, place + 1],
            (low, high) => low.is_none() && high.is_none(),
        };
        let mut runs = Vec::new();
        while !bits.is_empty() {
            let [neighbours, copies] = [bits.chunk_by(follows).next(), bits.chunk_by(Bit::eq).next()]
                .map(|run| run.map_or(1, <[Bit]>::len));
            let (run, rest) = bits.split_at(neighbours.max(copies));
            runs.push(run);
            bits = rest;
        }
        runs
    }

    /// Neighbours in one output.
    fn field(&mut self, bits: &[Bit]) -> End {
        let [node, output, low] = self.drivers[&bits[0]];
        let whole = self.nodes[node].outputs[output].clone();
        if whole.bits.len() == bits.len() {
            return (node, whole.name);
        }
        if !self.splits.contains_key(&[node, output]) {
            let split = self.add(Node::new(Kind::Split, "split").input("in", &whole.bits));
            self.splits.insert([node, output], (split, Namer::default()));
        }
        let (split, namer) = self.splits.entry([node, output]).or_default();
        let name = match self.names.exact(bits).filter(|name| !["in", "out"].contains(name)) {
            Some(name) => namer.unique(name),
            None if bits.len() == 1 => low.to_string(),
            None => format!("{}_to_{low}", low + bits.len() - 1),
        };
        let node = &mut self.nodes[*split];
        *node = node.clone().output(&name, bits);
        // The highest field is drawn at the top.
        node.outputs.sort_by_key(|pin| std::cmp::Reverse((pin.bits[pin.bits.len() - 1], pin.bits[0])));
        (*split, name)
    }
}
