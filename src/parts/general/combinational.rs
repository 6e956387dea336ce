//! Gates, arithmetic and the parts that move bits about.

use crate::logic::{Builder, MAX_WIDTH, Operator};
use crate::parts::part::{Part, port};
use crate::parts::plumbing::{self, AMOUNT, DIRECTION, EXTEND_PROPERTIES, MOST_CHOICES, VALUE};
use crate::parts::settings::{BITWIDTH, Settings, is_name, items, optional, parse_count, required};
use crate::parts::{Class, Function, Gate};

pub static CONSTANT: Class<Part> = Class {
    name: "latchwork.Constant",
    help: "A fixed value.",
    properties: &[BITWIDTH, VALUE],
    graphic: "latchwork.Constant",
    define: plumbing::constant,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum GateKind {
    And,
    Or,
    Xor,
    Buffer,
}

impl GateKind {
    /// Each word, with the kind and whether it inverts.
    const TYPES: [(&str, (Self, bool)); 8] = [
        ("and", (Self::And, false)),
        ("nand", (Self::And, true)),
        ("or", (Self::Or, false)),
        ("nor", (Self::Or, true)),
        ("xor", (Self::Xor, false)),
        ("xnor", (Self::Xor, true)),
        ("buffer", (Self::Buffer, false)),
        ("not", (Self::Buffer, true)),
    ];

    /// From the property `type`.
    pub(in crate::parts) fn read(settings: &mut Settings<'_>) -> (Self, bool) {
        settings.choice("type", &Self::TYPES)
    }

    pub fn named(word: &str) -> Option<(Self, bool)> {
        Some(Self::TYPES.iter().find(|each| each.0.eq_ignore_ascii_case(word))?.1)
    }

    pub fn word(self, inverts: bool) -> &'static str {
        Self::TYPES.iter().find(|each| each.1 == (self, inverts)).map_or("", |each| each.0)
    }
}

pub static GATE: Class<Part> = Class {
    name: "latchwork.Gate",
    help: "A logic gate, bit by bit. An input that decides the result, such as 0 for AND, does so even against `x`.",
    properties: &[
        optional("type", "and", "`and`, `nand`, `or`, `nor`, `xor`, `xnor`, `buffer` or `not`."),
        optional("inputs", "2", "The number of inputs. A buffer or a not has one."),
        optional("bitwidth", "1", "The width of the data."),
        optional("invert", "", "The inputs that are inverted, such as `in0, in2`."),
    ],
    graphic: "latchwork.Gate",
    define: |settings| {
        let ((kind, inverts), width) = (GateKind::read(settings), settings.width("bitwidth"));
        let count = if kind == GateKind::Buffer { 1 } else { settings.count("inputs", 1..=MOST_CHOICES) };
        let operator = match kind {
            GateKind::And | GateKind::Buffer => Operator::And,
            GateKind::Or => Operator::Or,
            GateKind::Xor => Operator::Xor,
        };
        let mut inputs: Vec<_> =
            (0..count).map(|index| port(format!("in{index}"), width).swappable()).collect();
        settings.parsed("invert", |text| {
            items(text).try_for_each(|name| {
                let input = inputs.iter_mut().find(|input| input.name == name);
                input.map(|input| input.inverted = true).ok_or_else(|| format!("there is no input `{name}`"))
            })
        });
        let inverted: Vec<bool> = inputs.iter().map(|input| input.inverted).collect();
        let function = Function::Gate(Gate { kind, inverts, inverted: inverted.clone() });
        let part = Part::new(inputs, [port("out", width)], move |logic, inputs| {
            let operand = |logic: &mut Builder, at: usize| {
                if inverted[at] { logic.not(inputs[at]) } else { inputs[at] }
            };
            let result = (1..inputs.len()).fold(operand(logic, 0), |result, at| {
                let input = operand(logic, at);
                logic.binary(operator, result, input)
            });
            [if inverts { logic.not(result) } else { result }]
        });
        part.computing(function)
    },
};

pub static MUX: Class<Part> = Class {
    name: "latchwork.Mux",
    help: "Passes on the input that `select` names. An `x` on another input does not matter. A `select` past the \
           last input is fatal.",
    properties: &[BITWIDTH, optional("inputs", "2", "The number of inputs.")],
    graphic: "latchwork.Mux",
    define: |settings| plumbing::mux(settings.count("inputs", 1..=MOST_CHOICES), settings.width("bitwidth")),
};

pub static ADDER: Class<Part> = Class {
    name: "latchwork.Adder",
    help: "Adds two numbers. The carry out of the top bit is dropped.",
    properties: &[BITWIDTH],
    graphic: "latchwork.Alu",
    define: |settings| {
        let width = settings.width("bitwidth");
        Part::new([port("a", width), port("b", width)], [port("sum", width)], |logic, inputs| {
            [logic.binary(Operator::Add, inputs[0], inputs[1])]
        })
    },
};

pub static COMPARE: Class<Part> = Class {
    name: "latchwork.Compare",
    help: "1 if `a` stands in the relation to `b`.",
    properties: &[
        BITWIDTH,
        optional("relation", "eq", "`eq`, `ne`, `lt`, `le`, `gt` or `ge`."),
        optional("signed", "no", "`yes` reads both as two's complement."),
    ],
    graphic: "latchwork.Ellipse",
    define: |settings| {
        let (width, less) = (settings.width("bitwidth"), Operator::Less { signed: settings.flag("signed") });
        let (operator, swapped, inverted) = settings.choice(
            "relation",
            &[
                ("eq", (Operator::Equal, false, false)),
                ("ne", (Operator::Equal, false, true)),
                ("lt", (less, false, false)),
                ("le", (less, true, true)),
                ("gt", (less, true, false)),
                ("ge", (less, false, true)),
            ],
        );
        Part::new([port("a", width), port("b", width)], [port("out", 1)], move |logic, inputs| {
            let result = logic.binary(operator, inputs[usize::from(swapped)], inputs[usize::from(!swapped)]);
            [if inverted { logic.not(result) } else { result }]
        })
    },
};

pub static SPLIT: Class<Part> = Class {
    name: "latchwork.Split",
    help: "Takes named fields out of a signal. They may overlap.",
    properties: &[
        BITWIDTH,
        required(
            "fields",
            &[("fields", "high=31:16, low=15:0")],
            "The outputs, such as `op=31:26, rs=25:21, sign=15`.",
        ),
    ],
    graphic: "latchwork.Bar",
    define: |settings| {
        let width = settings.width("bitwidth");
        let fields = settings.parsed("fields", |text| parse_fields(text, width));
        plumbing::fields("in", width, fields.unwrap_or_default())
    },
};

fn parse_fields(text: &str, width: u32) -> Result<Vec<(String, u32, u32)>, String> {
    const FORM: &str = "write each field as `name=HIGH:LOW` or `name=BIT`, with commas between";
    let mut fields: Vec<(String, u32, u32)> = Vec::new();
    for item in items(text).take(MOST_CHOICES as usize) {
        let (name, bits) = item.split_once('=').filter(|(name, _)| is_name(name.trim())).ok_or(FORM)?;
        let (high, low) = bits.split_once(':').unwrap_or((bits, bits));
        let high = parse_count(high, &(0..=width.min(MAX_WIDTH) - 1))
            .map_err(|hint| format!("in `{item}`, {hint}"))?;
        let low =
            parse_count(low, &(0..=high)).map_err(|hint| format!("for the low bit of `{item}`, {hint}"))?;
        if fields.iter().any(|(earlier, ..)| earlier == name.trim()) {
            return Err(format!("two fields are called `{}`", name.trim()));
        }
        fields.push((name.trim().to_owned(), low, high - low + 1));
    }
    if fields.is_empty() { Err(FORM.to_owned()) } else { Ok(fields) }
}

pub static JOIN: Class<Part> = Class {
    name: "latchwork.Join",
    help: "Puts signals side by side. `in0` is the lowest bits.",
    properties: &[required("in*", &[("in0", "16"), ("in1", "16")], "The widths of `in0`, `in1` and so on.")],
    graphic: "latchwork.Bar",
    define: plumbing::join,
};

pub static SHIFT: Class<Part> = Class {
    name: "latchwork.Shift",
    help: "A logical shift by a fixed amount.",
    properties: &[BITWIDTH, AMOUNT, DIRECTION],
    graphic: "latchwork.Ellipse",
    define: plumbing::shift,
};

pub static EXTEND: Class<Part> = Class {
    name: "latchwork.Extend",
    help: "Widens a signal with zeros or with copies of its sign.",
    properties: EXTEND_PROPERTIES,
    graphic: "latchwork.Ellipse",
    define: |settings| plumbing::extend(settings, "in"),
};

pub static MONITOR: Class<Part> = Class {
    name: "latchwork.Monitor",
    help: "Shows its input.",
    properties: &[BITWIDTH],
    graphic: "latchwork.Monitor",
    define: |settings| plumbing::monitor("in", settings.width("bitwidth")),
};
