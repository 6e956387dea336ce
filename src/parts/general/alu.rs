//! An ALU whose operations the design chooses.

use crate::logic::{Builder, Value, Word, X, known, mask};
use crate::parts::Class;
use crate::parts::part::{Built, Effect, Insight, Part, Role, first, port};
use crate::parts::plumbing::select_width;
use crate::parts::settings::{Settings, items, optional, parse_choice};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Operation {
    Add {
        checked: bool,
    },
    Subtract {
        checked: bool,
    },
    And,
    Or,
    Xor,
    Nor,
    Less {
        signed: bool,
    },
    ShiftLeft {
        by_a: bool,
    },
    ShiftRight {
        by_a: bool,
        signed: bool,
    },
    Upper,
    PassA,
    PassB,
    Multiply {
        signed: bool,
    },
    /// Its result is the low word.
    MultiplyLow,
    Divide {
        signed: bool,
    },
    /// The index of `hi` is 0, and that of `lo` 1.
    MoveFrom(usize),
    MoveTo(usize),
}

impl Operation {
    const fn sets_hi_lo(self) -> bool {
        matches!(self, Multiply { .. } | MultiplyLow | Divide { .. } | MoveTo(_))
    }
}

use Operation::*;

const OPERATIONS: &[(&str, Operation)] = &[
    ("add", Add { checked: true }),
    ("addu", Add { checked: false }),
    ("sub", Subtract { checked: true }),
    ("subu", Subtract { checked: false }),
    ("and", And),
    ("or", Or),
    ("xor", Xor),
    ("nor", Nor),
    ("slt", Less { signed: true }),
    ("sltu", Less { signed: false }),
    ("sll", ShiftLeft { by_a: false }),
    ("srl", ShiftRight { by_a: false, signed: false }),
    ("sra", ShiftRight { by_a: false, signed: true }),
    ("sllv", ShiftLeft { by_a: true }),
    ("srlv", ShiftRight { by_a: true, signed: false }),
    ("srav", ShiftRight { by_a: true, signed: true }),
    ("lui", Upper),
    ("a", PassA),
    ("b", PassB),
    ("mult", Multiply { signed: true }),
    ("multu", Multiply { signed: false }),
    ("mul", MultiplyLow),
    ("div", Divide { signed: true }),
    ("divu", Divide { signed: false }),
    ("mfhi", MoveFrom(0)),
    ("mflo", MoveFrom(1)),
    ("mthi", MoveTo(0)),
    ("mtlo", MoveTo(1)),
];

pub static ALU: Class<Part> = Class {
    name: "latchwork.Alu",
    help: "Does the operation that `op` numbers in its list; one past the list is fatal. `add` and `sub` report \
           signed overflow, and `addu` and `subu` do not. `sll`, `srl` and `sra` shift `b` by an input `shamt`, \
           which they add, and `sllv`, `srlv` and `srav` shift it by `a`. `lui` moves `b` to the upper half, and \
           `a` and `b` pass that input on. Multiplying and dividing set the registers `hi` and `lo` on the \
           clock edge, `mul` too; a division by zero leaves them as they are. An `x` on an operand that the \
           operation does not use does not matter.",
    properties: &[
        optional("bitwidth", "32", "The width of the data, 32 at most."),
        optional(
            "operations",
            "add, sub, and, or",
            "Any of `add`, `addu`, `sub`, `subu`, `and`, `or`, `xor`, `nor`, `slt`, `sltu`, `sll`, `srl`, `sra`, \
             `sllv`, `srlv`, `srav`, `lui`, `a`, `b`, `mult`, `multu`, `mul`, `div`, `divu`, `mfhi`, \
             `mflo`, `mthi` and `mtlo`.",
        ),
        optional(
            "overflow",
            "flag",
            "`flag` only sets the output. `warn` also warns of the first, and `stop` is fatal.",
        ),
    ],
    graphic: "latchwork.Alu",
    define: alu,
};

#[derive(Clone, Copy)]
enum OnOverflow {
    Flag,
    Warn,
    Stop,
}

fn alu(settings: &mut Settings<'_>) -> Part {
    let width = settings.count("bitwidth", 1..=32);
    let choices = [("flag", OnOverflow::Flag), ("warn", OnOverflow::Warn), ("stop", OnOverflow::Stop)];
    let on_overflow = settings.choice("overflow", &choices);
    let operations = settings.parsed("operations", |text| {
        let operations: Vec<_> =
            items(text).map(|name| parse_choice(name, OPERATIONS)).collect::<Result<_, _>>()?;
        if operations.is_empty() { Err("name at least one operation".to_owned()) } else { Ok(operations) }
    });
    let operations = operations.unwrap_or(vec![PassA]);
    let has_shamt =
        operations.iter().any(|op| matches!(op, ShiftLeft { by_a: false } | ShiftRight { by_a: false, .. }));
    let mut inputs =
        vec![port("op", select_width(operations.len() as u32)).control(), port("a", width), port("b", width)];
    inputs.extend(has_shamt.then(|| port("shamt", select_width(width))));
    let outputs = [port("result", width), port("zero", 1), port("negative", 1), port("overflow", 1)];
    let has_hi_lo = operations.iter().any(|&op| op.sets_hi_lo() || matches!(op, MoveFrom(_)));
    let listed = operations.clone();
    let mut part = Part::new(inputs, outputs, move |logic, inputs| {
        let (site, operations) = (logic.site(0), operations.clone());
        let [hi, lo] = [(); 2].map(|()| logic.register(Value::new(0, width)));
        let inputs = [inputs[0], inputs[1], inputs[2], inputs[inputs.len() - 1], hi, lo];
        let cells = logic.call(inputs, [X; 6], move |[op, a, b, shamt, hi, lo], cells, world| {
            *cells = [X, X, X, X, hi, lo];
            let Some(op) = known(op) else { return };
            let Some(&operation) = operations.get(op as usize) else {
                return world.fail(site, "bad-operation", None, format!("the ALU has no operation {op}"));
            };
            let [outputs @ .., next_hi, next_lo] = cells;
            if operation.sets_hi_lo() {
                [*next_hi, *next_lo] = next_hi_lo(operation, [a, b], [hi, lo], width).unwrap_or([X; 2]);
            }
            let Some((result, overflow)) = calculate(operation, [a, b, shamt], [hi, lo], width) else {
                return;
            };
            *outputs = [result.into(), (result == 0).into(), (result >> (width - 1)).into(), overflow.into()];
            if overflow {
                match on_overflow {
                    OnOverflow::Flag => {}
                    OnOverflow::Warn => world.warn(site, "overflow", || {
                        "arithmetic overflow; the result wraps round, where a real MIPS would trap".to_owned()
                    }),
                    OnOverflow::Stop => world.fail(site, "overflow", None, "arithmetic overflow".to_owned()),
                }
            }
        });
        if has_hi_lo {
            logic.load(hi, Builder::narrowed(cells[4], width));
            logic.load(lo, Builder::narrowed(cells[5], width));
        }
        let insight = has_hi_lo.then(|| Insight::Registers(vec![("hi", hi), ("lo", lo)]));
        Built { insight, ..first::<4>(&cells).into() }
    });
    let name = |operation: &Operation| Some(OPERATIONS.iter().find(|(_, each)| each == operation)?.0);
    part.operations = listed.iter().map(name).collect();
    part.role(Role::Alu).heeding(move |input, effect, values| {
        // An operand matters if the result is lost without it.
        let without_it @ [a, b, _] = [1, 2, 3].map(|operand| if operand == input { X } else { 1 });
        let operation = values[0].low().and_then(|op| listed.get(op as usize));
        match (effect, operation) {
            (Effect::State, Some(&op)) if op.sets_hi_lo() => {
                input == 0 || next_hi_lo(op, [a, b], [0; 2], width).is_none()
            }
            (Effect::State, _) => false,
            _ => {
                input == 0 || operation.is_some_and(|&op| calculate(op, without_it, [0; 2], width).is_none())
            }
        }
    })
}

fn next_hi_lo(operation: Operation, [a, b]: [Word; 2], mut old: [Word; 2], width: u32) -> Option<[Word; 2]> {
    let number = |word: Word, signed: bool| {
        let value = Value::of_word(word, width);
        if signed { value.signed() } else { value.low().map(i128::from) }
    };
    let product = |signed: bool| Some(number(a, signed)? * number(b, signed)?).map(|all| [all >> width, all]);
    let both = match operation {
        Multiply { signed } => product(signed)?,
        MultiplyLow => product(true)?,
        Divide { signed } => match (number(a, signed)?, number(b, signed)?) {
            (_, 0) => return Some(old),
            (a, b) => [a % b, a / b],
        },
        MoveTo(index) => {
            old[index] = known(a)?.into();
            return Some(old);
        }
        _ => return Some(old),
    };
    Some(both.map(|half| (half as u128 & mask(width)) as Word))
}

#[inline]
fn calculate(
    operation: Operation,
    [a, b, shamt]: [Word; 3],
    hi_lo: [Word; 2],
    width: u32,
) -> Option<(u32, bool)> {
    let (a, b) = (known(a).map(i64::from), known(b).map(i64::from));
    let signed = |bits: i64| bits << (64 - width) >> (64 - width);
    let places =
        |by_a: bool| Some(if by_a { a? as u32 } else { known(shamt)? } & (width.next_power_of_two() - 1));
    let result = match operation {
        Add { .. } => signed(a?) + signed(b?),
        Subtract { .. } => signed(a?) - signed(b?),
        And => a? & b?,
        Or => a? | b?,
        Xor => a? ^ b?,
        Nor => !(a? | b?),
        Less { signed: true } => (signed(a?) < signed(b?)).into(),
        Less { signed: false } => (a? < b?).into(),
        ShiftLeft { by_a } => b? << places(by_a)?,
        ShiftRight { by_a, signed: true } => signed(b?) >> places(by_a)?,
        ShiftRight { by_a, signed: false } => b? >> places(by_a)?,
        Upper => b? << (width / 2),
        PassA => a?,
        PassB => b?,
        MultiplyLow => a?.wrapping_mul(b?),
        MoveFrom(index) => known(hi_lo[index])?.into(),
        Multiply { .. } | Divide { .. } | MoveTo(_) => 0,
    };
    let checked = matches!(operation, Add { checked: true } | Subtract { checked: true });
    Some((result as u32 & mask(width) as u32, checked && signed(result) != result))
}
