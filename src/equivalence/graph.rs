//! An and-inverter graph with structural hashing, and its simulation on 64 patterns at once.

use std::ops::{BitXor, Not};
use std::rc::Rc;

use rustc_hash::FxHashMap;

/// A node or its opposite.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Literal(u32);

impl Literal {
    pub const ZERO: Self = Self(0);

    pub const fn of(node: usize) -> Self {
        Self(2 * node as u32)
    }

    pub const fn node(self) -> usize {
        self.0 as usize / 2
    }

    pub const fn is_inverted(self) -> bool {
        self.0 & 1 == 1
    }

    /// `words` has the values of the nodes.
    #[inline]
    pub const fn value(self, words: &[u64]) -> u64 {
        words[self.0 as usize / 2] ^ (self.0 as u64 & 1).wrapping_neg()
    }

    /// `map` has what each node has become in another graph.
    pub fn through(self, map: &[Self]) -> Self {
        map[self.node()] ^ self.is_inverted()
    }

    pub const fn number(self) -> u64 {
        self.0 as u64
    }
}

impl Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        self ^ true
    }
}

impl BitXor<bool> for Literal {
    type Output = Self;

    fn bitxor(self, inverts: bool) -> Self {
        Self(self.0 ^ u32::from(inverts))
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Node {
    Zero,
    /// An input, or what a register holds.
    Free,
    And(Literal, Literal),
    /// A function of which only this is known: the same tag and the same inputs give the same value.
    Opaque(u32, Rc<[Literal]>),
}

/// Each node comes after its inputs.
pub struct Graph {
    pub nodes: Vec<Node>,
    known: FxHashMap<Node, Literal>,
}

/// Scrambles a number. It is the source of all that looks random here, so every run is the same.
pub const fn mixed(number: u64) -> u64 {
    let number =
        (number ^ number >> 31).wrapping_add(0x9E37_79B9_7F4A_7C15).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let number = (number ^ number >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    number ^ number >> 31
}

/// Random patterns for a node. In some rounds most bits are 0, or most 1, which wakes wide gates.
pub fn patterns(node: usize, round: usize) -> u64 {
    let even = mixed((node as u64) << 32 | round as u64);
    let rare = even & mixed(even) & mixed(!even);
    match round % 4 {
        0 | 1 => even,
        2 => rare ^ 0xFFFF_FFFF,
        _ => rare ^ (mixed(even ^ 1) & 1).wrapping_neg(),
    }
}

impl Graph {
    pub fn new() -> Self {
        Self { nodes: vec![Node::Zero], known: FxHashMap::default() }
    }

    pub fn free(&mut self) -> Literal {
        self.nodes.push(Node::Free);
        Literal::of(self.nodes.len() - 1)
    }

    fn shared(&mut self, node: Node) -> Literal {
        *self.known.entry(node).or_insert_with_key(|node| {
            self.nodes.push(node.clone());
            Literal::of(self.nodes.len() - 1)
        })
    }

    pub fn and(&mut self, a: Literal, b: Literal) -> Literal {
        match (a.min(b), a.max(b)) {
            (low, high) if low == Literal::ZERO || low == !high => Literal::ZERO,
            (low, high) if low == !Literal::ZERO || low == high => high,
            (low, high) => self.shared(Node::And(low, high)),
        }
    }

    pub fn choose(&mut self, select: Literal, zero: Literal, one: Literal) -> Literal {
        let (zero, one) = (self.and(!select, zero), self.and(select, one));
        !self.and(!zero, !one)
    }

    pub fn xor(&mut self, a: Literal, b: Literal) -> Literal {
        let (low, high) = (Literal::of(a.node().min(b.node())), Literal::of(a.node().max(b.node())));
        self.choose(low, high, !high) ^ (a.is_inverted() != b.is_inverted())
    }

    /// The order of the inputs makes no difference.
    pub fn all(&mut self, mut inputs: Vec<Literal>) -> Literal {
        inputs.sort_unstable();
        inputs.into_iter().fold(!Literal::ZERO, |rest, input| self.and(rest, input))
    }

    pub fn opaque(&mut self, tag: u32, inputs: impl IntoIterator<Item = Literal>) -> Literal {
        self.shared(Node::Opaque(tag, inputs.into_iter().collect()))
    }

    /// Adds a node of another graph, whose earlier nodes have become `map`.
    pub fn adopt(&mut self, node: &Node, map: &[Literal]) -> Literal {
        match node {
            Node::Zero => Literal::ZERO,
            Node::Free => self.free(),
            Node::And(a, b) => self.and(a.through(map), b.through(map)),
            Node::Opaque(tag, inputs) => self.opaque(*tag, inputs.iter().map(|input| input.through(map))),
        }
    }

    /// Adds all of another graph, but for the nodes that `replace` has something for. Returns the map.
    pub fn adopt_all(
        &mut self,
        other: &Self,
        replace: impl Fn(usize, &[Literal]) -> Option<Literal>,
    ) -> Vec<Literal> {
        let mut map = Vec::with_capacity(other.nodes.len());
        for (index, node) in other.nodes.iter().enumerate() {
            map.push(replace(index, &map).unwrap_or_else(|| self.adopt(node, &map)));
        }
        map
    }

    /// Fills in the values of all nodes. `free` gives those of the free ones.
    pub fn simulate(&self, words: &mut Vec<u64>, mut free: impl FnMut(usize) -> u64) {
        words.resize(self.nodes.len(), 0);
        let words = &mut words[..];
        for (index, node) in self.nodes.iter().enumerate() {
            words[index] = match node {
                Node::And(a, b) => a.value(words) & b.value(words),
                Node::Zero => 0,
                Node::Free => free(index),
                Node::Opaque(tag, inputs) => {
                    inputs.iter().fold(mixed((*tag).into()), |rest, input| mixed(rest ^ input.value(words)))
                }
            };
        }
    }
}

/// Things that have not yet been told apart.
pub struct Classes {
    /// For each, the first of its class.
    pub first: Vec<usize>,
}

impl Classes {
    pub fn together(count: usize) -> Self {
        Self { first: vec![0; count] }
    }

    /// Parts those whose values differ, and returns whether there were any.
    pub fn split(&mut self, value: impl Fn(usize) -> u64) -> bool {
        let mut new_classes = FxHashMap::default();
        for (index, first) in self.first.iter_mut().enumerate() {
            if *first != index && value(index) != value(*first) {
                *first = *new_classes.entry((*first, value(index))).or_insert(index);
            }
        }
        !new_classes.is_empty()
    }
}
