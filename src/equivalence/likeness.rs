//! From merged nodes back to parts: which have the same outputs, and which the same kind and inputs as well.

use rustc_hash::FxHashMap;

use super::Likeness;
use super::graph::Literal;
use super::machine::{Bits, Machine};
use super::side::Side;
use crate::circuit::SignalId;

/// A part's two classes. Each is a number that it shares with the parts, on either side, that are like it so.
#[derive(Clone, Copy, Default)]
pub struct Membership {
    pub functional: usize,
    pub structural: usize,
}

pub struct Families {
    /// For each side, by component.
    pub of_parts: [Vec<Membership>; 2],
    /// For each class, its parts on each side.
    pub members: Vec<[Vec<usize>; 2]>,
}

#[derive(PartialEq, Eq, Hash)]
enum Key {
    Outputs(Vec<Bits>),
    /// The kind, the inputs, and the functional class if it has outputs.
    Build(u32, Vec<Option<Bits>>, Option<usize>),
}

impl Families {
    /// `proved` are equal, though the machine has not merged them.
    pub fn new(sides: &[Side<'_>; 2], machine: &Machine, proved: &[[Literal; 2]]) -> Self {
        let mut merged: Vec<Literal> = (0..machine.graph.nodes.len()).map(Literal::of).collect();
        let root = |merged: &[Literal], mut bit: Literal| {
            while bit.through(merged) != bit {
                bit = bit.through(merged);
            }
            bit
        };
        for pair in proved {
            let [a, b] = pair.map(|bit| root(&merged, bit));
            merged[a.max(b).node()] = a.min(b) ^ a.max(b).is_inverted();
        }

        let (mut numbers, mut members) = (FxHashMap::default(), Vec::<[Vec<usize>; 2]>::new());
        let of_parts = [0, 1].map(|side| {
            let Side { circuit, kinds } = &sides[side];
            let bits = |signal: SignalId| -> Bits {
                machine.signals[side][signal.index()].iter().map(|&bit| root(&merged, bit)).collect()
            };
            let mut parts = vec![Membership::default(); circuit.id_count()];
            for (id, node) in circuit.nodes() {
                let mut join = |key: Key| {
                    let class = *numbers.entry(key).or_insert(members.len());
                    members.resize_with(members.len().max(class + 1), Default::default);
                    members[class][side].push(id.index());
                    class
                };
                let outputs: Vec<Bits> =
                    (0..node.part.outputs.len()).map(|port| bits(node.signal(port))).collect();
                let functional = (!outputs.is_empty()).then(|| join(Key::Outputs(outputs)));
                let mut inputs: Vec<_> = node.drivers.iter().map(|driver| driver.map(bits)).collect();
                if node.part.function.is_some() {
                    inputs.sort_unstable();
                }
                let structural = join(Key::Build(kinds[id.index()], inputs, functional));
                parts[id.index()] = Membership { functional: functional.unwrap_or(structural), structural };
            }
            parts
        });
        Self { of_parts, members }
    }

    /// Of an old part and a new one.
    pub fn between(&self, [old, new]: [usize; 2]) -> Likeness {
        let (old, new) = (self.of_parts[0][old], self.of_parts[1][new]);
        match () {
            () if old.structural == new.structural => Likeness::Structural,
            () if old.functional == new.functional => Likeness::Functional,
            () => Likeness::None,
        }
    }

    /// The most that a part is like any on the other side.
    pub fn best(&self, side: usize, part: usize) -> Likeness {
        let Membership { functional, structural } = self.of_parts[side][part];
        match () {
            () if !self.members[structural][1 - side].is_empty() => Likeness::Structural,
            () if !self.members[functional][1 - side].is_empty() => Likeness::Functional,
            () => Likeness::None,
        }
    }
}
