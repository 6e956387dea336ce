//! Operations on signals of any width, as parts that are each at most one piece wide.
//!
//! Operands are equally wide and not empty, unless a function says otherwise.

use super::graph::{Bit, Bits, Graph, Kind, Node, PIECE, constant, field, fitted, spelled};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Relation {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

impl Relation {
    /// Its name in a design, its operator in a formula, and its sign in print.
    const fn spellings(self) -> [&'static str; 3] {
        match self {
            Self::Equal => ["eq", "==", "="],
            Self::Unequal => ["ne", "!=", "≠"],
            Self::Less => ["lt", "<", "<"],
            Self::AtMost => ["le", "<=", "≤"],
            Self::Greater => ["gt", ">", ">"],
            Self::AtLeast => ["ge", ">=", "≥"],
        }
    }
}

/// The start and the width of each piece.
pub fn pieces(width: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..width).step_by(PIECE).map(move |low| (low, PIECE.min(width - low)))
}

impl Graph {
    /// `y` as a formula of the operands `a` and `b`, each of one piece.
    pub fn formula(&mut self, node: Node, formula: &str, operands: &[&[Bit]], width: usize) -> Bits {
        let node = ["a", "b"].iter().zip(operands).fold(node, |node, (&name, bits)| node.input(name, bits));
        self.add(node.with("out.y", formula), "y", width)
    }

    /// `word` is the gate's type.
    pub fn gate(&mut self, word: &'static str, inputs: &[&[Bit]]) -> Bits {
        self.gate_with(Node::new(Kind::Gate, word), inputs)
    }

    pub fn gate_with(&mut self, gate: Node, inputs: &[&[Bit]]) -> Bits {
        let piece = |(low, width)| {
            let pins = inputs.iter().enumerate();
            let node = pins.fold(gate.clone(), |node, (at, bits)| {
                node.input(format!("in{at}"), &field(bits, low, width))
            });
            self.add(node, "out", width)
        };
        pieces(inputs[0].len()).flat_map(piece).collect()
    }

    pub fn not(&mut self, bit: Bit) -> Bit {
        match self.opposites.get(&bit) {
            _ if !bit.is_net() => Bit::from(bit != Bit::One),
            Some(&opposite) => opposite,
            None => {
                let opposite = self.gate("not", &[&[bit]])[0];
                self.opposites.extend([(bit, opposite), (opposite, bit)]);
                opposite
            }
        }
    }

    /// 1 while `bit` has this level.
    pub fn when(&mut self, bit: Bit, level: bool) -> Bit {
        if level { bit } else { self.not(bit) }
    }

    pub fn and(&mut self, one: Bit, other: Bit) -> Bit {
        match (one, other) {
            (Bit::One, only) | (only, Bit::One) => only,
            (Bit::Zero, _) | (_, Bit::Zero) => Bit::Zero,
            _ => self.gate("and", &[&[one], &[other]])[0],
        }
    }

    /// `select` is just wide enough, and never past the last choice.
    pub fn mux(&mut self, select: &[Bit], choices: &[&[Bit]]) -> Bits {
        let piece = |(low, width)| {
            let choices: Vec<Bits> = choices.iter().map(|choice| field(choice, low, width)).collect();
            let mut that_matter = choices.iter().filter(|choice| choice.iter().any(|&bit| bit != Bit::Any));
            let first = that_matter.next().unwrap_or(&choices[0]);
            if that_matter.all(|choice| choice == first) {
                return first.clone();
            }
            if choices == [[Bit::Zero], [Bit::One]] {
                return select.to_vec();
            }
            let node = Node::new(Kind::Mux, "mux").input("select", select);
            let node =
                choices.iter().enumerate().fold(node, |node, (at, bits)| node.input(format!("in{at}"), bits));
            self.add(node, "out", width)
        };
        pieces(choices[0].len()).flat_map(piece).collect()
    }

    pub fn sum(&mut self, a: &[Bit], b: &[Bit]) -> Bits {
        if a.len() > PIECE {
            return self.chain("add", ["+", "a + b + carry", "s < a || (carry && s == a)"], a, b);
        }
        self.add(Node::new(Kind::Adder, "add").saying("+").input("a", a).input("b", b), "sum", a.len())
    }

    pub fn difference(&mut self, a: &[Bit], b: &[Bit]) -> Bits {
        if a.len() > PIECE {
            return self.chain("subtract", ["−", "a - b - carry", "a < b || (carry && a == b)"], a, b);
        }
        self.formula(Node::new(Kind::Arithmetic, "subtract").saying("−"), "a - b", &[a, b], a.len())
    }

    /// One part for each piece, with a carry from each to the next.
    fn chain(
        &mut self,
        word: &'static str,
        [sign, result, carries]: [&str; 3],
        a: &[Bit],
        b: &[Bit],
    ) -> Bits {
        let mut carry = vec![Bit::Zero];
        let piece = |(low, width)| {
            let mut node =
                Node::new(Kind::Formula, word).saying(sign).with("let.s", result).with("out.y", "s");
            node = node.input("a", &a[low..][..width]).input("b", &b[low..][..width]).input("carry", &carry);
            if low + width < a.len() {
                carry = self.fresh(1);
                node = node.with("out.over", carries).output("over", &carry);
            }
            self.add(node, "y", width)
        };
        pieces(a.len()).flat_map(piece).collect()
    }

    pub fn product(&mut self, a: &[Bit], b: &[Bit]) -> Bits {
        const HALF: usize = PIECE / 2;
        let (node, width) = (Node::new(Kind::Arithmetic, "multiply").saying("×"), a.len());
        let significant =
            |bits: &[Bit]| bits.iter().rposition(|&bit| bit != Bit::Zero).map_or(1, |top| top + 1);
        let (a, b) = (&a[..significant(a)], &b[..significant(b)]);
        if width <= PIECE {
            return self.formula(node, "a * b", &[a, b], width);
        }
        let mut total: Option<Bits> = None;
        for (i, j) in (0..a.len()).step_by(HALF).flat_map(|i| (0..b.len()).step_by(HALF).map(move |j| (i, j)))
        {
            let Some(room) = width.checked_sub(i + j).filter(|&room| room > 0) else { continue };
            let operands = [&*field(a, i, HALF), &*field(b, j, HALF)];
            let partial =
                fitted(&self.formula(node.clone(), "a * b", &operands, PIECE.min(room)), room, false);
            total = Some(match total {
                Some(total) => [&total[..i + j], &self.sum(&total[i + j..], &partial)].concat(),
                None => partial,
            });
        }
        total.unwrap_or_default()
    }

    pub fn compare(&mut self, relation: Relation, a: &[Bit], b: &[Bit], is_signed: bool) -> Bit {
        use Relation::*;
        let [word, operator, sign] = relation.spellings();
        let is_signed = is_signed && !matches!(relation, Equal | Unequal);
        if a.len() > PIECE {
            let low = self.compare(relation, &a[..PIECE], &b[..PIECE], false);
            let (a, b) = (&a[PIECE..], &b[PIECE..]);
            let (differ, high) =
                (self.compare(Unequal, a, b, false), self.compare(relation, a, b, is_signed));
            return match relation {
                Equal => self.and(low, high),
                Unequal => self.gate("or", &[&[low], &[high]])[0],
                _ => self.mux(&[differ], &[&[low], &[high]])[0],
            };
        }
        match constant(b).filter(|_| !is_signed) {
            Some(value @ 0..=1) if a.len() == 1 && matches!(relation, Equal | Unequal) => {
                self.when(a[0], (value == 1) == (relation == Equal))
            }
            Some(value) => {
                let width = a.iter().rposition(|&bit| bit != Bit::Zero).map_or(1, |top| top + 1);
                let node = Node::new(Kind::Operator, "compare").saying(format!("{sign} {}", spelled(value)));
                self.formula(node, &format!("a {operator} {value:#x}"), &[&a[..width]], 1)[0]
            }
            None => {
                let text = format!("a {sign} b{}", if is_signed { "\\nsigned" } else { "" });
                let node = Node::new(Kind::Compare, "compare").saying(text).with("relation", word);
                let node = if is_signed { node.with("signed", "yes") } else { node };
                self.add(node.input("a", a).input("b", b), "out", 1)[0]
            }
        }
    }

    pub fn is_nonzero(&mut self, bits: &[Bit]) -> Bit {
        self.compare(Relation::Unequal, bits, &vec![Bit::Zero; bits.len()], false)
    }

    pub fn parity(&mut self, bits: &[Bit]) -> Bit {
        let node = Node::new(Kind::Operator, "parity").saying("parity");
        match bits {
            &[only] => only,
            _ => {
                let piece = |piece: &[Bit]| self.formula(node.clone(), "parity(a)", &[piece], 1);
                let each: Bits = bits.chunks(PIECE).flat_map(piece).collect();
                self.parity(&each)
            }
        }
    }

    /// To the right it fills with the sign if `is_signed`. `places` has any width.
    pub fn shift(&mut self, bits: &[Bit], places: &[Bit], is_left: bool, is_signed: bool) -> Bits {
        let width = bits.len();
        let by = |bits: &[Bit], places: usize| match is_left {
            true => fitted(&[&vec![Bit::Zero; places.min(width)], bits].concat(), width, false),
            false if is_signed => fitted(&bits[places.min(width - 1)..], width, true),
            false => field(bits, places, width),
        };
        if let Some(places) = constant(places) {
            return by(bits, places.min(width as u128) as usize);
        }
        if width.max(places.len()) <= PIECE {
            let (text, formula) = match (is_left, is_signed) {
                (true, _) => ("a << b", "a << b"),
                (false, false) => ("a >> b", "a >> b"),
                (false, true) => ("a >>> b", "signed(a) >> b"),
            };
            return self.formula(
                Node::new(Kind::Operator, "shift").saying(text),
                formula,
                &[bits, places],
                width,
            );
        }
        let (stages, beyond) = places.split_at(places.len().min(width.ilog2() as usize + 1));
        let mut selects = stages.to_vec();
        selects.extend((!beyond.is_empty()).then(|| self.is_nonzero(beyond)));
        let stage = |bits: Bits, (stage, select): (usize, Bit)| {
            self.mux(&[select], &[&bits, &by(&bits, 1_usize << stage)])
        };
        selects.into_iter().enumerate().fold(bits.to_vec(), stage)
    }
}
