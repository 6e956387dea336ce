//! SyncSim's combinational parts.

use crate::logic::{Word, X, known, word};
use crate::parts::Class;
use crate::parts::part::{Effect, Part, Role, first, port};
use crate::parts::plumbing::{self, AMOUNT, DIRECTION, EXTEND_PROPERTIES, MOST_CHOICES, VALUE};
use crate::parts::settings::{BITWIDTH, optional, required};

pub static CONSTANT: Class<Part> = Class {
    name: "mips.ConstantPart",
    help: "A fixed value.",
    properties: &[BITWIDTH, VALUE],
    graphic: "mips.ConstantComponent",
    define: plumbing::constant,
};

pub static BUS: Class<Part> = Class {
    name: "mips.BusPart",
    help: "A plain wire, from the time before wires were routed. `latchwork convert` removes these.",
    properties: &[BITWIDTH],
    graphic: "mips.BusComponent",
    define: |settings| plumbing::bus(settings.width("bitwidth")),
};

pub static MUX: Class<Part> = Class {
    name: "mips.MuxPart",
    help: "Passes on the input that `select` names. An `x` on another input does not matter. A `select` past \
           the last input is fatal.",
    properties: &[
        optional("bitwidth", "8", "The width of the data."),
        optional("width", "1", "The number of inputs."),
    ],
    graphic: "mips.MuxComponent",
    define: |settings| plumbing::mux(settings.count("width", 1..=MOST_CHOICES), settings.width("bitwidth")),
};

pub static SPLITTER: Class<Part> = Class {
    name: "mips.SplitterPart",
    help: "Cuts a signal into pieces. `out0` is the lowest bits.",
    properties: &[required(
        "out*",
        &[("out0", "16"), ("out1", "16")],
        "The widths of `out0`, `out1` and so on.",
    )],
    graphic: "mips.SplitterComponent",
    define: |settings| {
        let mut low = 0;
        let pieces = settings.numbered_widths("out").into_iter().enumerate().map(|(index, width)| {
            low += width;
            (format!("out{index}"), low - width, width)
        });
        let pieces = pieces.collect();
        plumbing::fields("in", low, pieces)
    },
};

pub static MERGER: Class<Part> = Class {
    name: "mips.MergerPart",
    help: "Puts signals side by side. `in0` is the lowest bits.",
    properties: &[required("in*", &[("in0", "16"), ("in1", "16")], "The widths of `in0`, `in1` and so on.")],
    graphic: "mips.TextComponent",
    define: plumbing::join,
};

pub static SHIFT: Class<Part> = Class {
    name: "mips.ShiftPart",
    help: "A logical shift by a fixed amount.",
    properties: &[BITWIDTH, AMOUNT, DIRECTION],
    graphic: "mips.ShiftComponent",
    define: plumbing::shift,
};

pub static EXTEND: Class<Part> = Class {
    name: "mips.SgnZeExtendPart",
    help: "Widens a signal with zeros or with copies of its sign.",
    properties: EXTEND_PROPERTIES,
    graphic: "mips.SgnZeExtendComponent",
    define: |settings| plumbing::extend(settings, "data"),
};

pub static INSTRUCTION_FIELDS: Class<Part> = Class {
    name: "mips.IDPart",
    help: "Cuts a MIPS instruction into its fields.",
    properties: &[],
    graphic: "mips.IDComponent",
    define: |_| {
        let fields = [
            ("immediate", 0, 16),
            ("function", 0, 6),
            ("shamt", 6, 5),
            ("rd", 11, 5),
            ("rt", 16, 5),
            ("rs", 21, 5),
            ("operation", 26, 6),
        ];
        plumbing::fields(
            "instruction",
            32,
            fields.map(|(name, low, width)| (name.to_owned(), low, width)).into(),
        )
    },
};

pub static ALU: Class<Part> = Class {
    name: "mips.AluPart",
    help: "`op` is 0 add, 1 addu, 2 sub, 3 subu, 4 and, 5 or, 6 xor, 7 nor, 8 nothing (`x`), 10 slt, 11 sltu, \
           12 sll, 13 srl, 14 sra or 15 lui; 9 is fatal. Shifts move `B` by the low five bits of `A`, and lui \
           ignores `A`. `overflow` is signed overflow in add and sub.",
    properties: &[],
    graphic: "mips.AluComponent",
    define: |_| {
        let inputs = [port("op", 4).control(), port("A", 32), port("B", 32)];
        let part = Part::new(inputs, [port("out", 32), port("overflow", 1)], |logic, inputs| {
            let site = logic.site(0);
            logic.call(first(inputs), [X; 2], move |[op, a, b], outputs, world| {
                if op == 9 {
                    world.fail(site, "bad-operation", None, "the ALU has no operation 9".to_owned());
                }
                *outputs =
                    calculate(op, a, b).map_or([X; 2], |(out, overflow)| [out.into(), overflow.into()]);
            })
        });
        // Lui ignores `A`.
        part.role(Role::Alu).heeding(|input, effect, values| {
            effect != Effect::State && (input != 1 || values[0].bits != Some(15))
        })
    },
};

#[inline]
fn calculate(op: Word, a: Word, b: Word) -> Option<(u32, bool)> {
    let b = known(b)?;
    if op == 15 {
        return Some((b << 16, false));
    }
    let a = known(a)?;
    let out = match op {
        0 => return Some((a.wrapping_add(b), (a as i32).checked_add(b as i32).is_none())),
        2 => return Some((a.wrapping_sub(b), (a as i32).checked_sub(b as i32).is_none())),
        1 => a.wrapping_add(b),
        3 => a.wrapping_sub(b),
        4 => a & b,
        5 => a | b,
        6 => a ^ b,
        7 => !(a | b),
        10 => ((a as i32) < b as i32).into(),
        11 => (a < b).into(),
        12 => b.wrapping_shl(a),
        13 => b.wrapping_shr(a),
        14 => (b as i32).wrapping_shr(a) as u32,
        _ => return None,
    };
    Some((out, false))
}

pub static AND: Class<Part> = Class {
    name: "mips.pipe.AndPart",
    help: "The lowest bit of the AND.",
    properties: &[BITWIDTH],
    graphic: "mips.TextComponent",
    define: |settings| {
        let width = settings.width("bitwidth");
        Part::new([port("in0", width), port("in1", width)], [port("out", 1)], |logic, inputs| {
            logic.call(first(inputs), [X], |[a, b], [out], _| *out = a & b & 1 | (a | b) & X)
        })
    },
};

pub static EQUALS: Class<Part> = Class {
    name: "mips.pipe.EqualsPart",
    help: "1 if the inputs are equal and not zero. An `x` on `in1` alone gives 0.",
    properties: &[optional("bitwidth", "32", "The width of the inputs, 32 at most.")],
    graphic: "mips.pipe.EqualsComponent",
    define: |settings| {
        let width = settings.count("bitwidth", 1..=32);
        Part::new([port("in0", width), port("in1", width)], [port("out", 1)], |logic, inputs| {
            logic.call(first(inputs), [X], |[a, b], [out], _| *out = Word::from(a == b && a != 0) | a & X)
        })
    },
};

pub static FIX_FORWARD_ERROR: Class<Part> = Class {
    name: "mips.pipe.FixForwardErrorPart",
    help: "0 while `isLoadInstruction` is set, else the low five bits of `in`.",
    properties: &[optional("bitwidth", "5", "The width of the data.")],
    graphic: "mips.pipe.FixForwardErrorComponent",
    define: |settings| {
        let width = settings.count("bitwidth", 1..=32);
        let inputs = [port("isLoadInstruction", 1).control(), port("in", width)];
        Part::new(inputs, [port("out", width)], |logic, inputs| {
            logic.call(first(inputs), [X], |[is_load, register], [out], _| {
                let both = known(is_load).zip(known(register));
                *out = word(both.map(|(is_load, register)| if is_load == 1 { 0 } else { register & 31 }));
            })
        })
    },
};
