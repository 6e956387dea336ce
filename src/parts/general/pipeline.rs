//! Pipeline registers, and the units that deal with hazards.

use super::table::parse_ports;
use crate::logic::{Value, Wire, Word, X};
use crate::parts::Class;
use crate::parts::part::{Built, Effect, Insight, Part, Role, first, port};
use crate::parts::settings::{Settings, optional, required};

/// The bits of a `uses` input.
const USES_RS: Word = 1;
const USES_RT: Word = 2;
const MOST_STAGE_BITS: u32 = 4096;

pub static STAGE: Class<Part> = Class {
    name: "latchwork.Stage",
    help: "A pipeline register. Each field is an input and an output of the same name. So is `address`, which says \
           what instruction the next stage holds, and is `x` for a bubble. Chain the `address` ports from the \
           program counter onwards, and the pipeline chart follows.",
    properties: &[
        required("fields", &[("fields", "data:32")], "Names and widths, such as `result:32, RegWrite:1`."),
        optional("stage", "", "The name of the stage that it feeds, such as `EX`."),
        optional("enable", "no", "`yes` adds an input `enable`. While that is 0, the stage is stalled."),
        optional(
            "clear",
            "no",
            "`yes` adds an input `clear`. While that is 1, it takes a bubble, whose fields are 0.",
        ),
    ],
    graphic: "latchwork.Stage",
    define: stage,
};

fn stage(settings: &mut Settings<'_>) -> Part {
    let fields = settings.parsed("fields", |text| {
        let fields = parse_ports(text, MOST_STAGE_BITS)?;
        match fields.iter().find(|(name, _)| matches!(name.as_str(), "address" | "enable" | "clear")) {
            Some((name, _)) => Err(format!("`{name}` is a port of its own; give the field another name")),
            None => Ok(fields),
        }
    });
    let fields = fields.into_iter().flatten().map(|(name, width)| port(name, width));
    let outputs: Vec<_> = [port("address", 32)].into_iter().chain(fields).collect();
    let mut inputs: Vec<_> = outputs.iter().map(|output| output.clone().clocked()).collect();
    let [enable, clear] = ["enable", "clear"].map(|name| {
        settings.flag(name).then(|| {
            inputs.push(port(name, 1).clocked().control());
            inputs.len() - 1
        })
    });
    let bubble = |(index, width): (usize, u32)| Value { bits: (index > 0).then_some(0), width };
    let bubble: Vec<Value> = outputs.iter().map(|output| output.width).enumerate().map(bubble).collect();
    let name = Some(settings.text("stage").trim()).filter(|name| !name.is_empty()).unwrap_or(settings.owner);
    let name = name.to_owned();
    let part = Part::new(inputs, outputs, move |logic, _| {
        let (stored, bubble) = (bubble.iter().map(|&value| logic.register(value)), bubble.clone());
        let stored: Vec<Wire> = stored.collect();
        let built = Built::from(stored.clone()).showing(Insight::Stage { name: name.clone(), enable, clear });
        built.on_edge(move |logic, inputs| {
            for ((&stored, &input), empty) in stored.iter().zip(inputs).zip(bubble) {
                let mut next = enable.map_or(input, |enable| logic.select(inputs[enable], &[stored, input]));
                if let Some(clear) = clear {
                    let empty = logic.constant(empty);
                    next = logic.select(inputs[clear], &[next, empty]);
                }
                logic.load(stored, next);
            }
        })
    });
    part.role(Role::Stage).heeding(move |input, effect, values| {
        effect == Effect::State
            && match () {
                () if clear.is_some_and(|clear| values[clear].is_true()) => Some(input) == clear,
                () if enable.is_some_and(|enable| !values[enable].is_true()) => Some(input) == enable,
                // What a bubble carries is of no interest.
                () => values[0].bits.is_some() && ![enable, clear].contains(&Some(input)),
            }
    })
}

/// Whether an instruction that `writes` to `target` makes the value of the register `source`.
#[inline]
fn feeds(writes: Word, target: Word, source: Word) -> bool {
    writes == 1 && target == source && source != 0 && source & X == 0
}

pub static FORWARD: Class<Part> = Class {
    name: "latchwork.Forward",
    help: "A forwarding unit. `A` says where the register `rs` is to be taken from, and `B` says it for `rt`: 2 \
           from the next stage (`near`), 1 from the one after that (`far`), or else 0. Register 0 is never \
           forwarded. `uses` has 1 set if the instruction reads `rs`, and 2 if it reads `rt`.",
    properties: &[optional(
        "late",
        "no",
        "`yes` adds an input `late`. While that is 1, the next stage has no value yet, as in a load delay slot.",
    )],
    graphic: "latchwork.Box",
    define: |settings| {
        let has_late = settings.flag("late");
        let mut inputs = vec![port("rs", 5), port("rt", 5), port("uses", 2).control()];
        inputs.extend([port("near", 5), port("nearWrite", 1).control()]);
        inputs.extend([port("far", 5), port("farWrite", 1).control()]);
        inputs.extend(has_late.then(|| port("late", 1).control()));
        let part = Part::new(inputs, [port("A", 2), port("B", 2)], move |logic, inputs| {
            let never = logic.number(0, 1);
            let inputs = std::array::from_fn(|index| inputs.get(index).copied().unwrap_or(never));
            let choices = logic.call(inputs, [0; 2], |inputs, choices, _| *choices = forward(inputs));
            Built::from(choices).showing(Insight::Forward)
        });
        part.role(Role::Control).heeding(|input, effect, values| {
            let Effect::Output(operand) = effect else { return false };
            let word = |index: usize| values.get(index).map_or(0, |value| crate::logic::word(value.low()));
            match forward(std::array::from_fn(word))[operand] {
                2 => [operand, 3, 4].contains(&input),
                1 => [operand, 5, 6].contains(&input),
                _ => false,
            }
        })
    },
};

#[inline]
fn forward([rs, rt, uses, near, near_writes, far, far_writes, late]: [Word; 8]) -> [Word; 2] {
    [(rs, USES_RS), (rt, USES_RT)].map(|(source, used)| match () {
        () if uses & used == 0 => 0,
        () if late == 0 && feeds(near_writes, near, source) => 2,
        () => feeds(far_writes, far, source).into(),
    })
}

pub static HAZARD: Class<Part> = Class {
    name: "latchwork.Hazard",
    help: "A hazard unit. It stalls, with `PCWrite` 0 and `Bubble` 1, while the next stage is `loading` the \
           register `target` and this one reads it as `rs` or `rt`. `uses` is as for the forwarding unit. \
           `Bubble` is also 1 while a branch is `taken`.",
    properties: &[],
    graphic: "latchwork.Box",
    define: |_| {
        let inputs = [
            port("rs", 5),
            port("rt", 5),
            port("uses", 2).control(),
            port("target", 5),
            port("loading", 1).control(),
            port("taken", 1).control(),
        ];
        let part = Part::new(inputs, [port("PCWrite", 1), port("Bubble", 1)], |logic, inputs| {
            logic.call(first(inputs), [1, 0], |inputs, outputs, _| {
                let (stalls, taken) = (waits_for(inputs).contains(&true), inputs[5] == 1);
                *outputs = [(taken || !stalls).into(), (taken || stalls).into()];
            })
        });
        part.role(Role::Control).heeding(|input, effect, values| {
            let waits = waits_for(std::array::from_fn(|index| crate::logic::word(values[index].low())));
            effect != Effect::State
                && match input {
                    0 | 1 => waits[input],
                    5 => values[5].is_true(),
                    _ => waits.contains(&true),
                }
        })
    },
};

#[inline]
fn waits_for([rs, rt, uses, target, loading, _]: [Word; 6]) -> [bool; 2] {
    [(rs, USES_RS), (rt, USES_RT)].map(|(source, used)| uses & used != 0 && feeds(loading, target, source))
}
