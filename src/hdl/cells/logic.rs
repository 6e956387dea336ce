//! Cells with no state, at the level of words and of gates.

use super::{Lowering, Refusal};
use crate::hdl::graph::{Bit, Bits, Kind, Node, PIECE, field, fitted, number};
use crate::hdl::json::Cell;
use crate::hdl::words::Relation;

/// A reduction of more single bits than this is not drawn as one gate.
const MOST_GATE_INPUTS: usize = 16;

impl Lowering<'_> {
    pub(super) fn logic(&mut self, cell: &Cell) -> Result<(), Refusal> {
        let kind = cell.kind.to_ascii_lowercase();
        let word =
            kind.strip_prefix('$').ok_or_else(|| format!("is a `{}`, which is not defined", cell.kind))?;
        let (word, width) = (word.trim_matches('_'), cell.port("Y").len().max(1));
        let result =
            self.gates(word, cell, width).or_else(|| self.condition(word, cell).map(|bit| vec![bit]));
        let result = match result.or_else(|| self.arithmetic(word, cell, width)) {
            Some(result) => result,
            None if matches!(word, "div" | "mod" | "divfloor" | "modfloor") => {
                self.division(word, cell, width)?
            }
            None if matches!(word, "tribuf" | "tbuf") => return Err("is a tri-state buffer".to_owned()),
            None => return Err(format!("is a `{}` cell", cell.kind)),
        };
        self.graph.drive(cell.port("Y"), &result);
        Ok(())
    }

    fn gates(&mut self, word: &str, cell: &Cell, width: usize) -> Option<Bits> {
        let [a, b] = operands(cell, width);
        let [c, d] = ["C", "D"].map(|port| fitted(cell.port(port), width, false));
        let (graph, select) = (&mut self.graph, [cell.bit("S")]);
        let plain = ["and", "nand", "or", "nor", "xor", "xnor"].into_iter().find(|&plain| plain == word);
        Some(match word {
            _ if plain.is_some() => graph.gate(plain?, &[&a, &b]),
            "pos" | "buf" => a,
            "not" if width == 1 => vec![graph.not(a[0])],
            "not" => graph.gate("not", &[&a]),
            "andnot" | "ornot" => {
                let gate = Node::new(Kind::Gate, if word == "ornot" { "or" } else { "and" });
                graph.gate_with(gate.with("invert", "in1"), &[&a, &b])
            }
            "aoi3" | "aoi4" | "oai3" | "oai4" => {
                let [inner, outer] = if word.starts_with('a') { ["and", "nor"] } else { ["or", "nand"] };
                let first = graph.gate(inner, &[&a, &b]);
                let second = if word.ends_with('4') { graph.gate(inner, &[&c, &d]) } else { c };
                graph.gate(outer, &[&first, &second])
            }
            "mux" => graph.mux(&select, &[&a, &b]),
            "nmux" => {
                let chosen = graph.mux(&select, &[&a, &b]);
                graph.gate("not", &[&chosen])
            }
            "mux4" | "mux8" | "mux16" => {
                let count: usize = word[3..].parse().ok()?;
                let bits =
                    |names: &str, count| -> Bits { (0..count).map(|at| cell.bit(&names[at..=at])).collect() };
                self.indexed(&bits("ABCDEFGHIJKLMNOP", count), &bits("STUV", count.ilog2() as usize), 1)
            }
            "bwmux" => {
                let differing = graph.gate("xor", &[&a, &b]);
                let flipped = graph.gate("and", &[&differing, cell.port("S")]);
                graph.gate("xor", &[&a, &flipped])
            }
            "bmux" => self.indexed(cell.port("A"), cell.port("S"), width),
            "lut" => self.indexed(&cell.parameters.bits("LUT"), cell.port("A"), 1),
            "pmux" => self.case(cell, width),
            "demux" => {
                let (data, select) = (operand(cell, "A"), operand(cell, "S"));
                let output = |index| {
                    let is_chosen =
                        graph.compare(Relation::Equal, &select, &number(index, select.len()), false);
                    graph.mux(&[is_chosen], &[&number(0, data.len()), &data])
                };
                (0..(width / data.len()) as i64).flat_map(output).collect()
            }
            "slice" => field(cell.port("A"), cell.parameters.number("OFFSET"), width),
            "concat" => [cell.port("A"), cell.port("B")].concat(),
            _ => return None,
        })
    }

    fn condition(&mut self, word: &str, cell: &Cell) -> Option<Bit> {
        let [a, b] = ["A", "B"].map(|port| operand(cell, port));
        let is_gate =
            (2..=MOST_GATE_INPUTS).contains(&a.len()) && !a.iter().all(|bit| self.in_buses.contains(bit));
        let (graph, singly): (_, Vec<&[Bit]>) = (&mut self.graph, a.chunks(1).collect());
        let relation = match word {
            "reduce_and" if is_gate => return Some(graph.gate("and", &singly)[0]),
            "reduce_or" | "reduce_bool" if is_gate => return Some(graph.gate("or", &singly)[0]),
            "logic_not" if is_gate => return Some(graph.gate("nor", &singly)[0]),
            "reduce_xor" if is_gate => return Some(graph.gate("xor", &singly)[0]),
            "reduce_and" => return Some(graph.compare(Relation::Equal, &a, &number(-1, a.len()), false)),
            "reduce_or" | "reduce_bool" => return Some(graph.is_nonzero(&a)),
            "logic_not" => return Some(graph.compare(Relation::Equal, &a, &number(0, a.len()), false)),
            "reduce_xor" | "reduce_xnor" => {
                let parity = graph.parity(&a);
                return Some(graph.when(parity, word == "reduce_xor"));
            }
            "logic_and" | "logic_or" => {
                let [a, b] = [a, b].map(|bits| [graph.is_nonzero(&bits)]);
                return Some(graph.gate(if word == "logic_or" { "or" } else { "and" }, &[&a, &b])[0]);
            }
            "eq" | "eqx" => Relation::Equal,
            "ne" | "nex" => Relation::Unequal,
            "lt" => Relation::Less,
            "le" => Relation::AtMost,
            "gt" => Relation::Greater,
            "ge" => Relation::AtLeast,
            _ => return None,
        };
        let [a, b] = operands(cell, a.len().max(b.len()));
        Some(graph.compare(relation, &a, &b, is_signed(cell)))
    }

    fn arithmetic(&mut self, word: &str, cell: &Cell, width: usize) -> Option<Bits> {
        let ([a, b], graph) = (operands(cell, width), &mut self.graph);
        let (places, has_sign) = (operand(cell, "B"), cell.parameters.flag("A_SIGNED"));
        let shifted = fitted(cell.port("A"), width.max(cell.port("A").len()), has_sign && word != "shiftx");
        Some(match word {
            "add" => graph.sum(&a, &b),
            "sub" => graph.difference(&a, &b),
            "neg" => graph.difference(&number(0, width), &a),
            "mul" => graph.product(&a, &b),
            "shl" | "sshl" => graph.shift(&shifted[..width], &places, true, false),
            "shift" | "shiftx" if cell.parameters.flag("B_SIGNED") && places.last() != Some(&Bit::Zero) => {
                let backwards = graph.difference(&number(0, places.len()), &places);
                let left = graph.shift(&shifted[..width], &backwards, true, false);
                let right = graph.shift(&shifted, &places, false, false);
                graph.mux(&places[places.len() - 1..], &[&right[..width], &left])
            }
            "shr" | "sshr" | "shift" | "shiftx" => {
                graph.shift(&shifted, &places, false, word == "sshr" && has_sign)
            }
            "fa" => {
                let (c, partial) = (fitted(cell.port("C"), width, false), graph.gate("xor", &[&a, &b]));
                let carries = [graph.gate("and", &[&a, &b]), graph.gate("and", &[&partial, &c])];
                let carry = graph.gate("or", &[&carries[0], &carries[1]]);
                graph.drive(cell.port("X"), &carry);
                graph.gate("xor", &[&partial, &c])
            }
            "alu" => {
                let b = match cell.bit("BI") {
                    Bit::Zero => b,
                    inverts => graph.gate("xor", &[&b, &vec![inverts; width]]),
                };
                // The carry comes in through a place below the lowest.
                let padded = |bits: &[Bit]| [&[cell.bit("CI")], bits, &[Bit::Zero]].concat();
                let (sum, differing) = (graph.sum(&padded(&a), &padded(&b)), graph.gate("xor", &[&a, &b]));
                let carries = graph.gate("xor", &[&sum[2..], &field(&differing, 1, width)]);
                graph.drive(cell.port("X"), &differing);
                graph.drive(cell.port("CO"), &carries);
                sum[1..].to_vec()
            }
            _ => return None,
        })
    }

    /// An `x` would spoil all bits of each signal that it reaches, so a division by zero gives 0.
    fn division(&mut self, word: &str, cell: &Cell, width: usize) -> Result<Bits, Refusal> {
        // One more bit holds the quotient of the most negative number and -1.
        let [a, b] = ["A", "B"].map(|port| significant(cell.port(port), is_signed(cell)));
        let (result_width, widest) = (width, a.max(b));
        let width = widest + usize::from(is_signed(cell) && result_width > widest);
        if width > PIECE {
            return Err(format!("divides numbers of more than {PIECE} bits"));
        }
        let ([a, b], is_signed) = (operands(cell, width), is_signed(cell));
        let (name, sign) = if word.starts_with("div") { ("divide", "/") } else { ("remainder", "%") };
        let value = if is_signed { format!("signed(a) {sign} signed(b)") } else { format!("a {sign} b") };
        let rounds = format!("signed(a) % signed(b) != 0 && a[{0}] != b[{0}]", width - 1);
        let value = match word {
            "divfloor" if is_signed => format!("{value} - ({rounds})"),
            "modfloor" if is_signed => format!("{value} + ({rounds} ? b : 0)"),
            _ => value,
        };
        let node = Node::new(Kind::Operator, name)
            .saying(format!("a {sign} b{}", if is_signed { "\\nsigned" } else { "" }));
        let result = self.graph.formula(node, &format!("b == 0 ? 0 : {value}"), &[&a, &b], width);
        Ok(fitted(&result, result_width, is_signed))
    }
}

/// How many bits are left without those that only extend the number.
fn significant(bits: &[Bit], is_signed: bool) -> usize {
    let extends = |pair: &&[Bit]| pair[1] == if is_signed { pair[0] } else { Bit::Zero };
    bits.len().max(1) - bits.windows(2).rev().take_while(extends).count()
}

fn is_signed(cell: &Cell) -> bool {
    cell.parameters.flag("A_SIGNED")
        && (cell.parameters.flag("B_SIGNED") || !cell.connections.contains_key("B"))
}

/// At its own width, but not empty.
fn operand(cell: &Cell, port: &str) -> Bits {
    fitted(cell.port(port), cell.port(port).len().max(1), false)
}

pub(super) fn operands(cell: &Cell, width: usize) -> [Bits; 2] {
    ["A", "B"].map(|port| fitted(cell.port(port), width, is_signed(cell)))
}
