//! Registers and memories.

use crate::logic::{AccessError, Builder, Operator, Wire, X, known};
use crate::parts::Class;
use crate::parts::part::{Built, Effect, Part, Role, first, port};
use crate::parts::plumbing::{
    self, FILENAME, INIT, REGISTER_INIT, STACK, fail_access, load_kind, store_size,
};
use crate::parts::settings::{BITWIDTH, Settings, optional};

pub static REGISTER: Class<Part> = Class {
    name: "latchwork.Register",
    help: "Takes its input on each clock edge.",
    properties: &[
        BITWIDTH,
        INIT,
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
    ],
    graphic: "latchwork.Register",
    define: |settings| {
        let width = settings.width("bitwidth");
        let (initial, has_enable, has_clear) =
            (settings.value("init", width), settings.flag("enable"), settings.flag("clear"));
        let mut inputs = vec![port("in", width).clocked()];
        inputs.extend(has_enable.then(|| port("enable", 1).clocked().control()));
        inputs.extend(has_clear.then(|| port("clear", 1).clocked().control()));
        let part = Part::new(inputs, [port("out", width)], move |logic, _| {
            let stored = logic.register(initial);
            Built::from([stored]).on_edge(move |logic, inputs| {
                let mut next = inputs[0];
                if has_enable {
                    next = logic.select(inputs[1], &[stored, next]);
                }
                if has_clear {
                    let zero = logic.number(0, width);
                    next = logic.select(inputs[inputs.len() - 1], &[next, zero]);
                }
                logic.load(stored, next);
            })
        });
        part.role(Role::Register { enable: has_enable.then_some(1) }).heeding(move |input, effect, values| {
            let clear = values.len() - 1;
            effect == Effect::State
                && match () {
                    () if has_clear && values[clear].is_true() => input == clear,
                    () if has_enable && !values[1].is_true() => input == 1,
                    () => !has_clear || input != clear,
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
    ],
    graphic: "latchwork.RegisterFile",
    define: register_file,
};

fn register_file(settings: &mut Settings<'_>) -> Part {
    let (width, select) = (settings.count("bitwidth", 1..=32), settings.count("selectwidth", 1..=10));
    let (initial, has_zero) = (plumbing::register_init(settings, 1 << select), settings.flag("zero"));
    if has_zero && initial[0] != 0 {
        settings.refuse("init", "register 0 is always zero, unless the property `zero` is `no`");
    }
    let inputs = [
        port("readRegister1", select),
        port("readRegister2", select),
        port("writeRegister", select).clocked(),
        port("writeData", width).clocked(),
        port("write", 1).clocked().control(),
    ];
    let part =
        Part::new(inputs, [port("readData1", width), port("readData2", width)], move |logic, inputs| {
            let bank = logic.bank(&initial, width);
            let outputs = first::<2>(inputs).map(|index| logic.read_bank(bank, index));
            Built { bank: Some(bank), ..outputs.into() }.on_edge(move |logic, inputs| {
                let [_, _, index, data, mut enable] = first(inputs);
                if has_zero {
                    let zero = logic.number(0, select);
                    let writable = logic.binary(Operator::Less { signed: false }, zero, index);
                    enable = logic.binary(Operator::And, enable, writable);
                }
                logic.write_bank(bank, index, data, enable);
            })
        });
    part.role(Role::RegisterFile).heeding(plumbing::register_file_heeds)
}

pub static INSTRUCTION_MEMORY: Class<Part> = Class {
    name: "latchwork.InstructionMemory",
    help: "Reads the word at `address` from the design's one memory, or 0 where nothing is mapped. An unaligned \
           address is fatal.",
    properties: &[FILENAME],
    graphic: "latchwork.Memory",
    define: |settings| {
        let part = Part::new([port("address", 32)], [port("instruction", 32)], |logic, inputs| {
            [plumbing::fetch(logic, inputs[0])]
        });
        plumbing::with_memory_setup(part.role(Role::InstructionMemory), settings)
    },
};

pub static DATA_MEMORY: Class<Part> = Class {
    name: "latchwork.DataMemory",
    help: "Reads the design's one memory within the cycle (`read` 0 nothing, 1 lb, 2 lbu, 3 lh, 4 lhu, 5 lw), and \
           writes it on the clock edge (`write` 0 nothing, 1 byte, 2 half, 3 word). Another code, an unaligned \
           access or an unmapped store is fatal. An unmapped load gives 0 and a warning.",
    properties: &[FILENAME, STACK],
    graphic: "latchwork.Memory",
    define: |settings| {
        let inputs = [
            port("address", 32),
            port("read", 3).control(),
            port("write", 3).control(),
            port("writeData", 32).clocked(),
        ];
        let part = Part::new(inputs, [port("readData", 32)], |logic, inputs| {
            Built::from([read_and_check(logic, first(inputs))]).on_edge(|logic, inputs| {
                let site = logic.site(2);
                logic.call_at_edge(first(inputs), move |[address, _, write, data], world| {
                    if let Some(size) = known(write).and_then(store_size)
                        && let Some(address) = known(address)
                        && let Err(error) = world.memory.store(world.cycle, address, size, data)
                    {
                        fail_access(world, site, error, "store", address, size);
                    }
                });
            })
        });
        let part = part.heeding(|input, effect, values| {
            plumbing::data_memory_heeds([0, 3, 2, 1], input, effect, values)
        });
        plumbing::with_memory_setup(part.role(Role::DataMemory), settings)
    },
};

/// A bad store is caught here, before the edge, so that the run stops with its instruction in view.
fn read_and_check(logic: &mut Builder, inputs: [Wire; 3]) -> Wire {
    let (load_site, store_site) = (logic.site(1), logic.site(2));
    let [data] = logic.call(inputs, [0], move |[address, read, write], [data], world| {
        *data = if read == 0 { 0 } else { X };
        let Some(address) = known(address).filter(|_| read | write != 0) else { return };
        for (code, last, site) in [(read, 5, load_site), (write, 3, store_site)] {
            if let Some(code) = known(code).filter(|&code| code > last) {
                world.fail(
                    site,
                    "bad-operation",
                    Some(address),
                    format!("the memory has no access code {code}"),
                );
            }
        }
        if let Some(size) = known(write).and_then(store_size)
            && let Err(error) = world.memory.check_store(address, size)
        {
            fail_access(world, store_site, error, "store", address, size);
        }
        let Some((size, signed)) = known(read).and_then(load_kind) else { return };
        match world.memory.load(address, size, signed) {
            Ok(loaded) => *data = loaded,
            Err(AccessError::Unmapped) => {
                *data = 0;
                world.warn(load_site, "unmapped-load", || {
                    format!("a load from the unmapped address {address:#010x} gives 0")
                });
            }
            Err(error) => fail_access(world, load_site, error, "load", address, size),
        }
    });
    data
}
