//! One module as parts whose pins are lists of bits, before there are wires between them.

use rustc_hash::FxHashMap;

use crate::logic::MAX_WIDTH;

/// The widest pin. A wider signal is cut into pieces of this width.
pub const PIECE: usize = MAX_WIDTH as usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Bit {
    Zero,
    One,
    /// `x` or `z`. It becomes 0 unless another value is simpler.
    Any,
    Net(u64),
}

/// The lowest first.
pub type Bits = Vec<Bit>;

impl Bit {
    pub fn spelled(digit: u8) -> Self {
        match digit {
            b'0' => Self::Zero,
            b'1' => Self::One,
            _ => Self::Any,
        }
    }

    pub fn is_net(&self) -> bool {
        matches!(self, Self::Net(_))
    }
}

impl From<bool> for Bit {
    fn from(value: bool) -> Self {
        if value { Self::One } else { Self::Zero }
    }
}

/// The value of one piece, if it is constant.
pub fn constant(bits: &[Bit]) -> Option<u128> {
    let add = |value: u128, bit: &Bit| (!bit.is_net()).then(|| value << 1 | u128::from(*bit == Bit::One));
    bits.iter().rev().try_fold(0, add).filter(|_| bits.len() <= PIECE)
}

/// The low bits of a number in two's complement.
pub fn number(value: i64, width: usize) -> Bits {
    (0..width).map(|place| Bit::from(value >> place.min(63) & 1 == 1)).collect()
}

/// Cut or extended to a width.
pub fn fitted(bits: &[Bit], width: usize, is_signed: bool) -> Bits {
    let filler = bits.last().copied().filter(|_| is_signed).unwrap_or(Bit::Zero);
    bits.iter().copied().chain(std::iter::repeat(filler)).take(width).collect()
}

/// `width` bits from `low` up, with zeros for those that are missing.
pub fn field(bits: &[Bit], low: usize, width: usize) -> Bits {
    fitted(bits.get(low..).unwrap_or_default(), width, false)
}

/// As a person would write it.
pub fn spelled(value: u128) -> String {
    if value < 256 { value.to_string() } else { format!("0x{value:X}") }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Input,
    Output,
    Constant,
    Gate,
    Mux,
    Adder,
    Compare,
    /// A formula with the outline of an adder.
    Arithmetic,
    /// A formula in an ellipse.
    Operator,
    /// A formula in a box, with the names of its pins.
    Formula,
    Table,
    Register,
    Ram,
    Module,
    Placeholder,
    Split,
    Join,
    Extend,
}

#[derive(Clone)]
pub struct Pin {
    pub name: String,
    pub bits: Bits,
    /// It matters only on the clock edge.
    pub is_clocked: bool,
}

#[derive(Clone)]
pub struct Node {
    pub kind: Kind,
    /// What the source calls it. A part with no name takes that of its signal, or else of its `word`.
    pub name: String,
    /// What it does, such as `add`.
    pub word: &'static str,
    /// What its symbol says.
    pub text: String,
    /// Those that do not follow from its pins.
    pub properties: Vec<(String, String)>,
    pub inputs: Vec<Pin>,
    pub outputs: Vec<Pin>,
}

impl Node {
    pub fn new(kind: Kind, word: &'static str) -> Self {
        let (name, text, properties, inputs, outputs) = Default::default();
        Self { kind, name, word, text, properties, inputs, outputs }
    }

    pub fn named(self, name: &str) -> Self {
        Self { name: name.to_owned(), ..self }
    }

    pub fn saying(self, text: impl Into<String>) -> Self {
        Self { text: text.into(), ..self }
    }

    pub fn with(mut self, name: impl Into<String>, value: impl ToString) -> Self {
        self.properties.push((name.into(), value.to_string()));
        self
    }

    pub fn input(mut self, name: impl Into<String>, bits: &[Bit]) -> Self {
        self.inputs.push(Pin { name: name.into(), bits: bits.to_vec(), is_clocked: false });
        self
    }

    pub fn clocked(mut self, name: impl Into<String>, bits: &[Bit]) -> Self {
        self.inputs.push(Pin { name: name.into(), bits: bits.to_vec(), is_clocked: true });
        self
    }

    pub fn output(mut self, name: impl Into<String>, bits: &[Bit]) -> Self {
        self.outputs.push(Pin { name: name.into(), bits: bits.to_vec(), is_clocked: false });
        self
    }
}

/// Every output pin has nets of its own. The netlist's nets are other names for those, or for constants.
#[derive(Default)]
pub struct Graph {
    pub nodes: Vec<Node>,
    /// Nets that two things drive.
    pub conflicts: Bits,
    aliases: FxHashMap<Bit, Bit>,
    fresh_nets: u64,
    pub(super) opposites: FxHashMap<Bit, Bit>,
}

impl Graph {
    pub fn fresh(&mut self, width: usize) -> Bits {
        // A netlist's own numbers have 32 bits.
        let first = (1 << 32) + self.fresh_nets;
        self.fresh_nets += width as u64;
        (first..).take(width).map(Bit::Net).collect()
    }

    /// Adds a part with one more output, and returns that.
    pub fn add(&mut self, node: Node, output: &str, width: usize) -> Bits {
        let bits = self.fresh(width);
        self.nodes.push(node.output(output, &bits));
        bits
    }

    pub fn drive(&mut self, nets: &[Bit], values: &[Bit]) {
        for (&net, value) in nets.iter().zip(fitted(values, nets.len(), false)) {
            let value = self.resolved(value);
            if self.is_driven(net) {
                self.conflicts.push(net);
            } else if net.is_net() && net != value {
                self.aliases.insert(net, value);
            }
        }
    }

    pub fn is_driven(&self, net: Bit) -> bool {
        self.aliases.contains_key(&net)
    }

    pub fn resolved(&self, mut bit: Bit) -> Bit {
        while let Some(&next) = self.aliases.get(&bit) {
            bit = next;
        }
        if bit == Bit::Any { Bit::Zero } else { bit }
    }

    /// Makes every input name the bits of outputs themselves.
    pub fn resolve(&mut self) {
        let mut nodes = std::mem::take(&mut self.nodes);
        let inputs = nodes.iter_mut().flat_map(|node| &mut node.inputs);
        inputs.flat_map(|pin| &mut pin.bits).for_each(|bit| *bit = self.resolved(*bit));
        self.nodes = nodes;
    }

    /// For each bit, its node, the output, and its place in that.
    pub fn drivers(&self) -> FxHashMap<Bit, [usize; 3]> {
        let mut drivers = FxHashMap::default();
        for (index, node) in self.nodes.iter().enumerate() {
            for (output, pin) in node.outputs.iter().enumerate() {
                drivers
                    .extend(pin.bits.iter().enumerate().map(|(place, &bit)| (bit, [index, output, place])));
            }
        }
        drivers
    }

    /// Removes the logic that nothing reads, such as the comparisons of a `case` that has become a multiplexer.
    pub fn prune(&mut self, kept: impl Iterator<Item = Bit>) {
        use Kind::*;
        let drivers = self.drivers();
        let is_root =
            |node: &Node| matches!(node.kind, Input | Output | Register | Ram | Module | Placeholder);
        let mut is_live: Vec<bool> = self.nodes.iter().map(is_root).collect();
        kept.filter_map(|bit| drivers.get(&self.resolved(bit)))
            .for_each(|&[driver, ..]| is_live[driver] = true);
        let mut open: Vec<usize> = (0..is_live.len()).filter(|&index| is_live[index]).collect();
        while let Some(index) = open.pop() {
            let bits = self.nodes[index].inputs.iter().flat_map(|pin| &pin.bits);
            for &[driver, ..] in bits.filter_map(|bit| drivers.get(bit)) {
                if !std::mem::replace(&mut is_live[driver], true) {
                    open.push(driver);
                }
            }
        }
        let mut is_live = is_live.into_iter();
        self.nodes.retain(|_| is_live.next() == Some(true));
    }
}
