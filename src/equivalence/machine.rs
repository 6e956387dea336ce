//! Both designs as one state machine of single bits, on shared inputs.

use rustc_hash::FxHashMap;

use super::graph::{Graph, Literal};
use super::side::{Side, Terminals};
use crate::circuit::{Node, SignalId};
use crate::design::{ComponentId, Direction};
use crate::logic::MAX_WIDTH;
use crate::parts::{Function, GateKind, Role};
use crate::sim::Simulator;

/// The lowest first.
pub type Bits = Vec<Literal>;

/// One bit of state. It starts at 0: a register's bit that starts at 1 is the opposite of its latch.
#[derive(Clone, Copy)]
pub struct Latch {
    pub now: Literal,
    pub next: Literal,
}

pub struct Machine {
    pub graph: Graph,
    /// For each pair of inputs.
    pub inputs: Vec<Bits>,
    /// The first is a constant, for those that never change to be compared with.
    pub latches: Vec<Latch>,
    /// For each side, by signal.
    pub signals: [Vec<Bits>; 2],
    /// For each side that has a memory or a console, what stands for their next state.
    pub worlds: [Option<Literal>; 2],
}

impl Machine {
    /// The simulators are in cycle 0.
    pub fn new(sides: &[Side<'_>; 2], simulators: &[Simulator; 2], terminals: &Terminals) -> Self {
        let mut graph = Graph::new();
        let mut signals = sides.each_ref().map(|side| vec![Bits::new(); side.circuit.all_signals().len()]);
        let mut inputs = Vec::new();
        for pair in terminals {
            let mut bits = Bits::new();
            for (side, id) in pair.iter().enumerate().filter_map(|(side, id)| Some((side, (*id)?))) {
                let signal = sides[side].circuit[id].signal(0);
                let width = sides[side].circuit.width(signal) as usize;
                bits.resize_with(width.max(bits.len()), || graph.free());
                signals[side][signal.index()] = bits[..width].to_vec();
            }
            inputs.push(bits);
        }
        let (mut latches, mut tags) =
            (vec![Latch { now: Literal::ZERO, next: Literal::ZERO }], FxHashMap::default());
        let worlds = [0, 1].map(|index| {
            let (side, start, signals) = (&sides[index], &simulators[index], &mut signals[index]);
            Translator { side, start, signals, graph: &mut graph, latches: &mut latches, tags: &mut tags }
                .run()
        });
        Self { graph, inputs, latches, signals, worlds }
    }

    /// The same machine in a graph in which its nodes have become `map`.
    pub fn moved_to(&self, graph: Graph, map: &[Literal]) -> Self {
        let all = |words: &Vec<Bits>| -> Vec<Bits> {
            words.iter().map(|bits| bits.iter().map(|bit| bit.through(map)).collect()).collect()
        };
        let latch = |latch: &Latch| Latch { now: latch.now.through(map), next: latch.next.through(map) };
        Self {
            graph,
            inputs: all(&self.inputs),
            latches: self.latches.iter().map(latch).collect(),
            signals: self.signals.each_ref().map(all),
            worlds: self.worlds.map(|world| Some(world?.through(map))),
        }
    }

    pub fn has_state(&self) -> bool {
        self.latches.len() > 1
    }

    /// For each node, the first latch that it is the value of.
    pub fn latch_of_nodes(&self) -> Vec<Option<usize>> {
        let mut latches = vec![None; self.graph.nodes.len()];
        self.latches
            .iter()
            .enumerate()
            .rev()
            .for_each(|(index, latch)| latches[latch.now.node()] = Some(index));
        latches
    }

    /// The low bits of a signal, as an input of this width sees them.
    pub fn bits(&self, side: usize, signal: SignalId, width: u32) -> impl Iterator<Item = Literal> {
        let bits = self.signals[side][signal.index()].iter().copied();
        bits.chain(std::iter::repeat(Literal::ZERO)).take(width as usize)
    }
}

struct Translator<'a> {
    side: &'a Side<'a>,
    start: &'a Simulator,
    signals: &'a mut Vec<Bits>,
    graph: &'a mut Graph,
    latches: &'a mut Vec<Latch>,
    /// A number for each kind of opaque part with the widths that it is given.
    tags: &'a mut FxHashMap<(u32, Vec<usize>), u32>,
}

/// The tags below this pick one bit of an opaque value.
const FIRST_OUTPUT_TAG: u32 = MAX_WIDTH;
const WORLD_TAG: u32 = 1 << 29;
const FIRST_PART_TAG: u32 = WORLD_TAG + 1;

/// All of these parts share one memory and one console.
fn touches_world(node: &Node) -> bool {
    use Role::*;
    node.part.memory.is_some()
        || matches!(node.part.role, InstructionMemory | DataMemory | Console | System | Device)
}

impl Translator<'_> {
    /// The whole state of an opaque part is one latch. That is enough, as nothing but equality is asked of it.
    fn run(mut self) -> Option<Literal> {
        let circuit = self.side.circuit;
        let world = circuit.all_nodes().any(|(_, node)| touches_world(node)).then(|| self.latch());
        let (mut registers, mut stateful, mut worldly) = (Vec::new(), Vec::new(), Vec::new());
        for &id in circuit.order() {
            let node = &circuit[id];
            let outputs = match (node.part.role, node.part.function.as_deref(), self.initial_value(node)) {
                (Role::Input | Role::Output | Role::Monitor, ..) => continue,
                (Role::Bus | Role::Pin, ..) => vec![self.input(node, 0)],
                (_, Some(function), _) => vec![self.logic(node, function)],
                (Role::Constant, _, Some(value)) => vec![value],
                (_, _, Some(initial)) => {
                    registers.push((node, self.latches.len(), initial.clone()));
                    let bit = |initial: Literal| {
                        let latch = self.latch();
                        self.latches[latch].now ^ initial.is_inverted()
                    };
                    vec![initial.into_iter().map(bit).collect()]
                }
                _ if touches_world(node) => {
                    worldly.push(id);
                    self.opaque_outputs(id, world)
                }
                _ => {
                    let state = node.part.inputs.iter().any(|port| port.clocked).then(|| self.latch());
                    stateful.extend(state.map(|state| (id, state)));
                    self.opaque_outputs(id, state)
                }
            };
            for (output, bits) in outputs.into_iter().enumerate() {
                self.signals[node.signal(output).index()] = bits;
            }
        }
        registers.into_iter().for_each(|(node, first, initial)| self.load(node, first, &initial));
        for (id, state) in stateful {
            self.latches[state].next = self.call(id, Some(state), true);
        }
        worldly.sort_by_key(|id| (self.side.kinds[id.index()], *id));
        let effects: Bits = worldly.into_iter().map(|id| self.call(id, world, true)).collect();
        let latch = &mut self.latches[world?];
        latch.next = self.graph.opaque(WORLD_TAG, effects);
        Some(latch.next)
    }

    fn latch(&mut self) -> usize {
        self.latches.push(Latch { now: self.graph.free(), next: Literal::ZERO });
        self.latches.len() - 1
    }

    /// Of a constant or a plain register.
    fn initial_value(&self, node: &Node) -> Option<Bits> {
        let part = &node.part;
        let is_plain = matches!(part.role, Role::Constant | Role::Register { .. })
            && part.outputs.len() == 1
            && part.inputs.iter().all(|port| matches!(&*port.name, "in" | "enable" | "clear"))
            && !part.target.starts_at_entry;
        let bits = is_plain.then(|| self.start.value(node.signal(0)).bits)??;
        Some((0..part.outputs[0].width).map(|bit| Literal::ZERO ^ (bits >> bit & 1 == 1)).collect())
    }

    /// In a faulty design, an input that is open or on a loop could be anything.
    fn input(&mut self, node: &Node, index: usize) -> Bits {
        let (port, driver) = (&node.part.inputs[index], node.drivers[index]);
        let mut bits = driver.map_or(Bits::new(), |signal| self.signals[signal.index()].clone());
        if bits.is_empty() {
            bits.resize_with(port.width as usize, || self.graph.free());
        }
        bits.resize((port.width as usize).max(if port.uncut { bits.len() } else { 0 }), Literal::ZERO);
        bits
    }

    fn logic(&mut self, node: &Node, function: &Function) -> Bits {
        let inputs: Vec<Bits> = (0..node.drivers.len()).map(|index| self.input(node, index)).collect();
        let slice = |bit: usize| inputs.iter().map(|input| input[bit]).collect::<Bits>();
        (0..node.part.outputs[0].width as usize).map(|bit| apply(self.graph, function, &slice(bit))).collect()
    }

    fn load(&mut self, node: &Node, first_latch: usize, initial: &Bits) {
        let data = self.input(node, 0);
        let [enable, clear] = [("enable", true), ("clear", false)].map(|(name, usual)| {
            let port = node.part.port_named(Direction::In, name);
            port.map_or(Literal::ZERO ^ usual, |port| self.input(node, port)[0])
        });
        for ((latch, initial), data) in self.latches[first_latch..].iter_mut().zip(initial).zip(data) {
            let next = self.graph.choose(enable, latch.now ^ initial.is_inverted(), data);
            latch.next = self.graph.and(next, !clear) ^ initial.is_inverted();
        }
    }

    /// All that a part does within a cycle, or at its edge.
    fn call(&mut self, id: ComponentId, state: Option<usize>, is_at_edge: bool) -> Literal {
        let node = &self.side.circuit[id];
        let heeded = (0..node.drivers.len()).filter(|&index| is_at_edge || !node.part.inputs[index].clocked);
        let inputs: Vec<Bits> = heeded.map(|index| self.input(node, index)).collect();
        let next = FIRST_PART_TAG + self.tags.len() as u32;
        let key = (self.side.kinds[id.index()], inputs.iter().map(Vec::len).collect());
        let tag = *self.tags.entry(key).or_insert(next);
        self.graph.opaque(tag, inputs.into_iter().flatten().chain(state.map(|state| self.latches[state].now)))
    }

    fn opaque_outputs(&mut self, id: ComponentId, state: Option<usize>) -> Vec<Bits> {
        let call = self.call(id, state, false);
        let ports = (FIRST_OUTPUT_TAG..).zip(&self.side.circuit[id].part.outputs);
        ports
            .map(|(tag, port)| {
                let output = self.graph.opaque(tag, [call]);
                (0..port.width).map(|bit| self.graph.opaque(bit, [output])).collect()
            })
            .collect()
    }
}

fn apply(graph: &mut Graph, function: &Function, inputs: &[Literal]) -> Literal {
    match function {
        Function::Constant(bit) => Literal::ZERO ^ *bit,
        Function::Gate(gate) => {
            let is_or = gate.kind == GateKind::Or;
            let mut inputs: Bits = inputs
                .iter()
                .zip(&gate.inverted)
                .map(|(&input, &bubble)| input ^ (bubble != is_or))
                .collect();
            inputs.sort_unstable();
            let result = match gate.kind {
                GateKind::Xor => inputs.into_iter().fold(Literal::ZERO, |rest, input| graph.xor(rest, input)),
                _ => graph.all(inputs),
            };
            result ^ (gate.inverts != is_or)
        }
        Function::Cover(cover) => {
            let misses = cover.rows.iter().map(|row| {
                !graph
                    .all(inputs.iter().zip(row).filter_map(|(&input, bit)| Some(input ^ !(*bit)?)).collect())
            });
            let misses = misses.collect();
            graph.all(misses) ^ cover.value
        }
    }
}
