//! The source's names, as names that a design allows.

use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::{Bit, Bits, Graph, PIECE};
use super::json::Module;
use super::words::pieces;
use crate::netlist::legal_name;

/// Gives out each name once.
#[derive(Default)]
pub struct Namer {
    taken: FxHashSet<String>,
    last_numbers: FxHashMap<String, usize>,
}

impl Namer {
    pub fn is_taken(&self, wish: &str) -> bool {
        self.taken.contains(&legal_name(wish))
    }

    pub fn unique(&mut self, wish: &str) -> String {
        let wish = legal_name(wish);
        let mut name = wish.clone();
        while !self.taken.insert(name.clone()) {
            let number = self.last_numbers.entry(wish.clone()).or_insert(1);
            *number += 1;
            name = format!("{wish}_{number}");
        }
        name
    }
}

/// For each piece of a port, a name and what its symbol says.
pub fn piece_names(port: &str, width: usize) -> impl Iterator<Item = (String, String)> {
    pieces(width).map(move |(low, own)| match width <= PIECE {
        true => (port.to_owned(), port.to_owned()),
        false => (format!("{port}_{}", low / PIECE), format!("{port}[{}:{low}]", low + own - 1)),
    })
}

/// A module's name without what the tools add for its parameters.
pub fn plain_module_name(name: &str) -> &str {
    let name = if name.starts_with("$paramod") { name.split('\\').nth(1).unwrap_or(name) } else { name };
    let is_hash = |tail: &str| tail.len() == 40 && tail.bytes().all(|digit| digit.is_ascii_hexdigit());
    name.rsplit_once('_').filter(|(_, tail)| is_hash(tail)).map_or(name, |(head, _)| head)
}

/// What the source calls the signals of one module.
pub struct SignalNames<'a> {
    /// The best name first.
    nets: Vec<(&'a str, Bits)>,
    /// For each bit, the nets that have it, with its place there.
    places: FxHashMap<Bit, Vec<(usize, usize)>>,
}

impl<'a> SignalNames<'a> {
    pub fn new(module: &'a Module, graph: &Graph) -> Self {
        let ports: FxHashSet<&str> = module.ports.iter().map(|(name, _)| name.as_str()).collect();
        let named = module.netnames.iter().filter(|(name, _)| !name.contains('$'));
        let mut nets: Vec<(&str, Bits)> = named
            .map(|(name, net)| (name.as_str(), net.bits.iter().map(|&bit| graph.resolved(bit)).collect()))
            .collect();
        nets.sort_by_key(|&(name, _)| (name.contains('.'), ports.contains(name), name.len()));
        let mut places: FxHashMap<Bit, Vec<_>> = FxHashMap::default();
        for (net, (_, bits)) in nets.iter().enumerate() {
            for (place, &bit) in bits.iter().enumerate().filter(|(_, bit)| bit.is_net()) {
                places.entry(bit).or_default().push((net, place));
            }
        }
        Self { nets, places }
    }

    fn holders(&self, bits: &[Bit]) -> impl Iterator<Item = (&'a str, usize, usize)> {
        let places = bits.first().and_then(|first| self.places.get(first)).into_iter().flatten();
        places.filter_map(move |&(net, low)| {
            let (name, all) = &self.nets[net];
            all[low..].starts_with(bits).then_some((*name, low, all.len()))
        })
    }

    /// The signal that a bit is, or is a part of.
    pub fn of_bit(&self, bit: Bit) -> Option<&'a str> {
        self.holders(&[bit]).next().map(|(name, ..)| name)
    }

    pub fn exact(&self, bits: &[Bit]) -> Option<&'a str> {
        self.holders(bits).find(|&(.., width)| width == bits.len()).map(|(name, ..)| name)
    }

    /// The name of just these bits, or else such as `count[3:0]`.
    pub fn nearest(&self, bits: &[Bit]) -> Option<String> {
        self.exact(bits).map(str::to_owned).or_else(|| {
            let (name, low, _) = self.holders(bits).next()?;
            Some(if bits.len() == 1 {
                format!("{name}[{low}]")
            } else {
                format!("{name}[{}:{low}]", low + bits.len() - 1)
            })
        })
    }
}
