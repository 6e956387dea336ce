//! Registers, alone and in a file.

use crate::logic::{Builder, Operator, Value, Wire};
use crate::mips::Target;
use crate::parts::Class;
use crate::parts::part::{Built, Effect, Insight, Part, PortSpec, Role, first, port};
use crate::parts::plumbing::{self, REGISTER_INIT};
use crate::parts::settings::{BITWIDTH, Settings, optional};

pub static REGISTER: Class<Part> = Class {
    name: "latchwork.Register",
    help: "Takes its input on each clock edge.",
    properties: &[
        BITWIDTH,
        optional("init", "0", "The value in cycle 0, or `entry` for the program's entry point."),
        optional(
            "enable",
            "no",
            "`yes` adds an input `enable`. While that is 0, the register keeps its value.",
        ),
        optional(
            "clear",
            "no",
            "`yes` adds an input `clear`. While that is 1, the register takes 0, enabled or not.",
        ),
        optional(
            "reset",
            "no",
            "`edge` adds an input `reset`, which does as `clear` does, with `resetvalue` for 0. With `immediate`, the \
             output does not wait for the clock edge.",
        ),
        optional("resetvalue", "0", "The value after a reset."),
    ],
    graphic: "latchwork.Register",
    define: |settings| {
        let width = settings.width("bitwidth");
        let starts_at_entry = settings.text("init").trim().eq_ignore_ascii_case("entry");
        let initial = if starts_at_entry { Value::new(0, width) } else { settings.value("init", width) };
        let (has_enable, has_clear) = (settings.flag("enable"), settings.flag("clear"));
        let is_immediate =
            settings.choice("reset", &[("no", None), ("edge", Some(false)), ("immediate", Some(true))]);
        if starts_at_entry && is_immediate == Some(true) {
            settings.refuse("reset", "a register that starts at `entry` is reset on the `edge`");
        }
        let reset_value = settings.value("resetvalue", width);
        let mut inputs = vec![port("in", width).clocked()];
        inputs.extend(has_enable.then(|| port("enable", 1).clocked().control()));
        let reset = is_immediate.map(|_| inputs.len());
        inputs
            .extend(is_immediate.map(|at_once| PortSpec { clocked: !at_once, ..port("reset", 1).control() }));
        inputs.extend(has_clear.then(|| port("clear", 1).clocked().control()));
        let part = Part::new(inputs, [port("out", width)], move |logic, inputs| {
            let stored = logic.register(initial);
            let unless_reset = move |logic: &mut Builder, inputs: &[Wire], usual: Wire| {
                let Some(reset) = reset else { return usual };
                let value = logic.constant(reset_value);
                logic.select(inputs[reset], &[usual, value])
            };
            let shown = if is_immediate == Some(true) { unless_reset(logic, inputs, stored) } else { stored };
            let insight = starts_at_entry.then_some(Insight::StartsAtEntry);
            Built { insight, ..[shown].into() }.on_edge(move |logic, inputs| {
                let mut next = inputs[0];
                if has_enable {
                    next = logic.select(inputs[1], &[stored, next]);
                }
                next = unless_reset(logic, inputs, next);
                if has_clear {
                    let zero = logic.number(0, width);
                    next = logic.select(inputs[inputs.len() - 1], &[next, zero]);
                }
                logic.load(stored, next);
            })
        });
        let part = part.offering(Target { starts_at_entry, ..Target::default() });
        part.role(Role::Register { enable: has_enable.then_some(1) }).heeding(move |input, effect, values| {
            let clear = values.len() - 1;
            let reset_now = reset.filter(|&reset| values[reset].is_true());
            match () {
                () if effect != Effect::State => is_immediate == Some(true) && reset_now == Some(input),
                () if has_clear && values[clear].is_true() => input == clear,
                () if reset_now.is_some() => reset_now == Some(input),
                () if has_enable && !values[1].is_true() => input == 1,
                () => input <= usize::from(has_enable),
            }
        })
    },
};

pub static REGISTER_FILE: Class<Part> = Class {
    name: "latchwork.RegisterFile",
    help: "Registers with two read ports. On a clock edge at which `write` is 1, the register `writeRegister` takes \
           `writeData`.",
    properties: &[
        optional("bitwidth", "32", "The width of a register, 32 at most."),
        optional("selectwidth", "5", "The width of a register's number, 10 at most."),
        optional("zero", "yes", "`yes` keeps register 0 at zero."),
        REGISTER_INIT,
        optional(
            "writes",
            "edge",
            "`first` writes in the first half of the cycle and reads in the second, as a pipeline needs.",
        ),
        optional(
            "services",
            "no",
            "`yes` adds what `latchwork.System` needs: an output `arguments` with `$v0` and `$a0` to `$a2`, and \
             an input `keep`. A 1 there on a clock edge calls off the write that comes with that edge, or just \
             after it.",
        ),
    ],
    graphic: "latchwork.RegisterFile",
    define: register_file,
};

/// The registers of a system call.
const ARGUMENTS: [u32; 4] = [2, 4, 5, 6];

fn register_file(settings: &mut Settings<'_>) -> Part {
    let (width, select) = (settings.count("bitwidth", 1..=32), settings.count("selectwidth", 1..=10));
    let (initial, has_zero) = (plumbing::register_init(settings, 1 << select), settings.flag("zero"));
    if has_zero && initial[0] != 0 {
        settings.refuse("init", "register 0 is always zero, unless the property `zero` is `no`");
    }
    let writes_first = settings.choice("writes", &[("edge", false), ("first", true)]);
    let mut has_services = settings.flag("services");
    if has_services && (width, select) != (32, 5) {
        settings.refuse("services", "system calls need 32 registers of 32 bits");
        has_services = false;
    }
    let writing = [port("writeRegister", select), port("writeData", width), port("write", 1).control()];
    let mut inputs = vec![port("readRegister1", select), port("readRegister2", select)];
    inputs.extend(writing.map(|port| if writes_first { port } else { port.clocked() }));
    inputs.extend(has_services.then(|| port("keep", 1).clocked().control()));
    let mut outputs = vec![port("readData1", width), port("readData2", width)];
    outputs.extend(has_services.then(|| port("arguments", 128)));
    let write = move |logic: &mut Builder, inputs: &[Wire], keep: Option<Wire>| {
        let [_, _, index, data, mut enable] = first(inputs);
        if has_zero {
            let zero = logic.number(0, select);
            let writable = logic.binary(Operator::Less { signed: false }, zero, index);
            enable = logic.binary(Operator::And, enable, writable);
        }
        if let Some(keep) = keep {
            let goes_ahead = logic.not(keep);
            enable = logic.binary(Operator::And, enable, goes_ahead);
        }
        [index, data, enable]
    };
    let part = Part::new(inputs, outputs, move |logic, inputs| {
        let bank = logic.bank(&initial, width);
        let kept = (writes_first && has_services).then(|| logic.register(Value::new(0, 1)));
        if writes_first {
            let write = write(logic, inputs, kept);
            logic.write_bank_at_once(bank, write);
        }
        let mut outputs = first::<2>(inputs).map(|index| logic.read_bank(bank, index)).to_vec();
        outputs.extend(has_services.then(|| logic.bundle(ARGUMENTS.map(|index| bank.register(index)))));
        Built { bank: Some(bank), ..outputs.into() }.on_edge(move |logic, inputs| match kept {
            Some(kept) => logic.load(kept, inputs[5]),
            None if writes_first => {}
            None => {
                let write = write(logic, inputs, inputs.get(5).copied());
                logic.write_bank(bank, write);
            }
        })
    });
    part.role(Role::RegisterFile).heeding(move |input, effect, values| {
        let is_kept = !writes_first && values.get(5).is_some_and(|keep| keep.is_true());
        match effect {
            Effect::Output(2) => false,
            Effect::State if is_kept => input == 5,
            _ => input < 5 && plumbing::register_file_heeds(input, effect, values),
        }
    })
}
