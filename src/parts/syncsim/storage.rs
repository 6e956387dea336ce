//! SyncSim's registers and memories. Only its registers wait for the clock edge.

use crate::logic::{AccessError, Bank, Builder, Value, Wire, Word, X, known};
use crate::parts::Class;
use crate::parts::part::{Built, Effect, Part, Role, first, port};
use crate::parts::plumbing::{
    self, FILENAME, INIT, REGISTER_INIT, STACK, fail_access, load_kind, store_size,
};
use crate::parts::settings::{BITWIDTH, Settings, optional};

pub static REGISTER: Class<Part> = Class {
    name: "mips.RegisterPart",
    help: "Takes its input on each clock edge, `x` included.",
    properties: &[BITWIDTH, INIT],
    graphic: "mips.RegisterComponent",
    define: |settings| {
        let width = settings.width("bitwidth");
        plumbing::register(settings.value("init", width))
    },
};

pub static BREAK_POINT: Class<Part> = Class {
    name: "mips.BreakPointPart",
    help: "A register that starts at 0 and stores `x` as 0. SyncSim's breakpoints need it; ours do not.",
    properties: &[],
    graphic: "mips.RegisterComponent",
    define: |_| {
        let (input, output) = (port("inBreakPointAddress", 32).clocked(), port("outBreakPointAddress", 32));
        let part = Part::new([input], [output], |logic, _| {
            let stored = logic.register(Value::new(0, 32));
            Built::from([stored]).on_edge(move |logic, inputs| {
                let [next] = logic
                    .call(first(inputs), [0], |[input], [next], _| *next = known(input).unwrap_or(0).into());
                logic.load(stored, next);
            })
        });
        part.role(Role::BreakPoint).heeding(|_, _, _| false)
    },
};

pub static REGISTER_FILE: Class<Part> = Class {
    name: "mips.RegFilePart",
    help: "32 registers. Within each cycle it first writes, unless a write input is `x`, and then reads. A read \
           whose select is `x` keeps its previous output.",
    properties: &[REGISTER_INIT],
    graphic: "mips.RegFileComponent",
    define: register_file,
};

fn register_file(settings: &mut Settings<'_>) -> Part {
    // The cells are a bank, and then the two outputs.
    const WRITTEN: usize = 32;
    const OUTPUTS: [usize; 2] = [33, 34];
    let initial = plumbing::register_init(settings, 32);
    let cells: [Word; 35] = std::array::from_fn(|cell| initial.get(cell).copied().unwrap_or(0).into());
    let inputs = [
        port("readSelect1", 5),
        port("readSelect2", 5),
        port("writeSelect", 5),
        port("writeData", 32),
        port("writeEnable", 1).control(),
    ];
    let part = Part::new(inputs, [port("readData1", 32), port("readData2", 32)], move |logic, inputs| {
        let site = logic.site(4);
        let cells =
            logic.call(first(inputs), cells, move |[read1, read2, target, data, enable], cells, world| {
                cells[WRITTEN] = X;
                if enable == 1 && (target | data) & X == 0 {
                    cells[target as usize % 32] = data;
                    cells[WRITTEN] = target;
                    if target == 0 && data != 0 {
                        world.warn(site, "F3", || super::faults::zero_register_written(data));
                    }
                }
                for (select, output) in [read1, read2].into_iter().zip(OUTPUTS) {
                    if let Some(select) = known(select) {
                        cells[output] = cells[select as usize % 32];
                    }
                }
            });
        Built { bank: Some(Bank::starting_at(cells[0], 32)), ..OUTPUTS.map(|output| cells[output]).into() }
    });
    part.role(Role::RegisterFile).heeding(plumbing::register_file_heeds)
}

pub static MEMORY: Class<Part> = Class {
    name: "mips.MemoryPart",
    help: "One of two views of the memory. `InstructionMemory` puts the word at `instrAddr` on `instr`, or 0 \
           where nothing is mapped. `DataMemory` first writes (`writeEnable` 1 byte, 2 half, 3 word) and then \
           reads (`readEnable` 1 lb, 2 lbu, 3 lh, 4 lhu, 5 lw) within the cycle. An unaligned access or an \
           unmapped write is fatal.",
    properties: &[
        optional(
            "name",
            "",
            "`InstructionMemory` or `DataMemory`. Without it, the component's name decides.",
        ),
        FILENAME,
        STACK,
    ],
    graphic: "mips.MemoryComponent",
    define: memory,
};

fn memory(settings: &mut Settings<'_>) -> Part {
    let role = [settings.owner, settings.text("name").trim()].into_iter().find_map(|name| match name {
        "InstructionMemory" => Some(Role::InstructionMemory),
        "DataMemory" => Some(Role::DataMemory),
        _ => None,
    });
    let role = role.unwrap_or_else(|| {
        settings.refuse("name", "call it `InstructionMemory` or `DataMemory`");
        Role::DataMemory
    });
    let inputs = [
        port("instrAddr", 32),
        port("dataAddr", 32),
        port("inData", 32),
        port("writeEnable", 2).control(),
        port("readEnable", 3).control(),
        port("inBreakPointAddress", 32),
    ];
    let part = Part::new(inputs, [port("instr", 32), port("outData", 32)], move |logic, inputs| {
        let zero = logic.number(0, 32);
        match role {
            Role::InstructionMemory => [plumbing::fetch(logic, inputs[0]), zero],
            _ => [zero, access_data(logic, first(&inputs[1..]))],
        }
    });
    let part = part.heeding(move |input, effect, values| match role {
        Role::InstructionMemory => (input, effect) == (0, Effect::Output(0)),
        _ => plumbing::data_memory_heeds([1, 2, 3, 4], input, effect, values),
    });
    plumbing::with_memory_setup(part.role(role), settings)
}

fn access_data(logic: &mut Builder, inputs: [Wire; 4]) -> Wire {
    let (store_site, load_site) = (logic.site(3), logic.site(4));
    let [out] = logic.call(inputs, [0], move |[address, data, write, read], [out], world| {
        let Some(address) = known(address) else { return *out = X };
        if let Some(size) = known(write).and_then(store_size)
            && data & X == 0
            && let Err(error) = world.memory.store(world.cycle, address, size, data)
        {
            fail_access(world, store_site, error, "store", address, size);
        }
        let Some((size, signed)) = known(read).and_then(load_kind) else { return *out = read & X };
        match world.memory.load(address, size, signed) {
            Ok(loaded) => *out = loaded,
            Err(AccessError::Unmapped) => {
                world.warn(load_site, "F7", || super::faults::unmapped_load(address))
            }
            Err(error) => {
                fail_access(world, load_site, error, "load", address, size);
                *out = X;
            }
        }
    });
    out
}
