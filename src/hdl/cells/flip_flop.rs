//! Flip-flops, at the level of words and of gates.

use super::{Clock, Lowering, Refusal};
use crate::hdl::graph::{Bit, Bits, Graph, Kind, Node, constant, field, fitted, spelled};
use crate::hdl::json::Cell;
use crate::hdl::words::pieces;

/// All of its controls are active at 1.
pub struct Register {
    pub data: Bits,
    pub initial: Bits,
    pub enable: Bit,
    pub reset: Bit,
    pub reset_value: Bits,
    /// Whether the reset does not wait for the clock.
    pub is_immediate: bool,
}

impl Register {
    pub fn plain(data: Bits, initial: Bits) -> Self {
        Self {
            data,
            initial,
            enable: Bit::One,
            reset: Bit::Zero,
            reset_value: Bits::new(),
            is_immediate: false,
        }
    }

    pub fn add_to(&self, graph: &mut Graph) -> Bits {
        let piece = |(low, width)| {
            let value = |bits: &Bits| constant(&field(bits, low, width)).unwrap_or(0);
            let mut node = Node::new(Kind::Register, "register").clocked("in", &self.data[low..][..width]);
            if value(&self.initial) != 0 {
                node = node.with("init", spelled(value(&self.initial)));
            }
            if self.enable != Bit::One {
                node = node.with("enable", "yes").clocked("enable", &[self.enable]);
            }
            let reset_value = spelled(value(&self.reset_value));
            node = match self.reset {
                Bit::Zero => node,
                reset if self.is_immediate => {
                    node.with("reset", "immediate").with("resetvalue", reset_value).input("reset", &[reset])
                }
                reset if reset_value == "0" => node.with("clear", "yes").clocked("clear", &[reset]),
                reset => {
                    node.with("reset", "edge").with("resetvalue", reset_value).clocked("reset", &[reset])
                }
            };
            graph.add(node, "out", width)
        };
        pieces(self.data.len()).flat_map(piece).collect()
    }
}

/// A cell such as `$sdffe`, or such as `$_SDFFE_PN0P_`, which has its parameters in its name.
struct FlipFlop<'a> {
    cell: &'a Cell,
    family: String,
    /// For a gate, each port or parameter with its letter.
    letters: Vec<(&'static str, u8)>,
}

impl<'a> FlipFlop<'a> {
    fn of(cell: &'a Cell) -> Self {
        let Some((family, code)) = cell.kind.strip_prefix("$_").and_then(|rest| rest.split_once('_')) else {
            return Self { cell, family: cell.kind.trim_start_matches('$').to_owned(), letters: Vec::new() };
        };
        let code = code.trim_end_matches('_');
        let (family, meanings): (&str, &[&str]) = match (family, code.len()) {
            ("DFF" | "DFFE", 1 | 2) => ("dff", &["CLK", "EN"]),
            ("DFF" | "DFFE", _) => ("adff", &["CLK", "ARST", "VALUE", "EN"]),
            ("SDFF" | "SDFFE" | "SDFFCE", _) => (family, &["CLK", "SRST", "VALUE", "EN"]),
            ("DFFSR" | "DFFSRE", _) => (family, &["CLK", "SET", "CLR", "EN"]),
            ("ALDFF" | "ALDFFE", _) => (family, &["CLK", "ALOAD", "EN"]),
            _ => (family, &[]),
        };
        Self {
            cell,
            family: family.to_lowercase(),
            letters: meanings.iter().copied().zip(code.bytes()).collect(),
        }
    }

    fn letter(&self, name: &str) -> Option<u8> {
        self.letters.iter().find(|letter| letter.0 == name).map(|letter| letter.1)
    }

    /// The bits of a control, and the level at which it acts.
    fn control(&self, name: &str) -> Option<(&'a [Bit], bool)> {
        let (port, level) = match self.letter(name) {
            Some(letter) => {
                let short = [("CLK", "C"), ("EN", "E"), ("SET", "S"), ("ALOAD", "L")];
                (short.iter().find(|each| each.0 == name).map_or("R", |each| each.1), letter == b'P')
            }
            None => (name, self.cell.parameters.flag(&format!("{name}_POLARITY"))),
        };
        Some((self.cell.port(port), level)).filter(|(bits, _)| !bits.is_empty())
    }

    fn active(&self, graph: &mut Graph, name: &str, place: usize) -> Option<Bit> {
        self.control(name).and_then(|(bits, level)| Some(graph.when(*bits.get(place)?, level)))
    }
}

pub fn clock_of(cell: &Cell) -> Option<Clock> {
    let flip_flop = FlipFlop::of(cell);
    let is_one = cell.kind.starts_with('$') && flip_flop.family.contains("dff");
    flip_flop.control("CLK").filter(|_| is_one).map(|(bits, rises)| (bits[0], rises))
}

impl Lowering<'_> {
    pub(super) fn flip_flop(&mut self, cell: &Cell) -> Result<(), Refusal> {
        let (own, q) = (FlipFlop::of(cell), cell.port("Q"));
        match clock_of(cell) {
            Some(clock) => self.check_clock(clock)?,
            None if own.family == "ff" => {}
            None if own.family == "sr" || own.family.contains("latch") => return Err("is a latch".to_owned()),
            None => return Err(format!("is a `{}` cell", cell.kind)),
        }
        let initial = q.iter().map(|bit| self.initial.get(bit).copied().unwrap_or(Bit::Zero)).collect();
        let (graph, width) = (&mut self.graph, q.len());
        let mut register = Register::plain(fitted(cell.port("D"), width, false), initial);
        register.enable = own.active(graph, "EN", 0).unwrap_or(Bit::One);
        for name in ["SRST", "ARST"] {
            let Some(reset) = own.active(graph, name, 0) else { continue };
            register.reset = if own.family == "sdffce" { graph.and(reset, register.enable) } else { reset };
            register.is_immediate = name == "ARST";
            register.reset_value = match own.letter("VALUE") {
                Some(letter) => vec![Bit::spelled(letter)],
                None => cell.parameters.bits(&format!("{name}_VALUE")),
            };
        }
        // These act at once with values that vary, so they stand both before the register and behind it.
        let load = own.active(graph, "ALOAD", 0);
        let [set, clear] = ["SET", "CLR"]
            .map(|name| (0..width).map(|place| own.active(graph, name, place)).collect::<Option<Bits>>());
        let forced = |graph: &mut Graph, bits: &[Bit]| match (load, &set, &clear) {
            (Some(load), ..) => graph.mux(&[load], &[bits, cell.port("AD")]),
            (_, Some(set), Some(clear)) => {
                let raised = graph.gate("or", &[bits, set]);
                graph.gate_with(Node::new(Kind::Gate, "and").with("invert", "in1"), &[&raised, clear])
            }
            _ => bits.to_vec(),
        };
        if (load.is_some() || set.is_some()) && register.enable != Bit::One {
            register.data =
                graph.mux(&[std::mem::replace(&mut register.enable, Bit::One)], &[q, &register.data]);
        }
        register.data = forced(graph, &register.data);
        let stored = register.add_to(graph);
        let shown = forced(graph, &stored);
        graph.drive(q, &shown);
        Ok(())
    }
}
