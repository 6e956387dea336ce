//! The devices of SyncSim's extended pipeline. They change state within the cycle, as its memory does.

use crate::logic::{Site, Value, Word, World, X, known};
use crate::parts::Class;
use crate::parts::part::{Effect, Part, PortSpec, Role, first, port};
use crate::parts::settings::{Settings, optional};

pub static MMU: Class<Part> = Class {
    name: "mips.extended.MMUPart",
    help: "Steers an access to the coprocessor (`MMUctrl` 1), or by its address (`MMUctrl` 0) to the timer, the \
           console or the memory. `RetMuxCtrl` is then 1, 2, 3 or 0. Outputs that are not in use are 0.",
    properties: &[
        optional("timerControl", "0xFFFF0010", "The address of the timer's register 0."),
        optional("timerCount", "0xFFFF0014", "The address of the timer's register 1."),
        optional("timerCompare1", "0xFFFF0018", "The address of the timer's register 2."),
        optional("InputControlAddr", "0xFFFF0000", "The address of the console's register 0."),
        optional("InputDataAddr", "0xFFFF0004", "The address of the console's register 1."),
        optional("OutputDataAddr", "0xFFFF0008", "The address of the console's register 2."),
    ],
    graphic: "mips.TextComponent",
    define: mmu,
};

fn mmu(settings: &mut Settings<'_>) -> Part {
    let devices: [Word; 6] = std::array::from_fn(|index| settings.address(MMU.properties[index].name).into());
    let inputs = [
        port("Address", 32),
        port("Data", 32),
        port("readEn", 3).control(),
        port("writeEn", 2).control(),
        port("MMUctrl", 2).control(),
    ];
    let outputs = [
        [("Address", 32), ("Data", 32), ("MreadEn", 3), ("MwriteEn", 2)],
        [("CP0Addr", 32), ("CP0Val", 32), ("CreadEn", 3), ("CwriteEn", 2)],
        [("RetMuxCtrl", 2), ("timeVal", 32), ("TreadEn", 3), ("TwriteEn", 2)],
        [("regSelect", 2), ("IOdata", 32), ("IOreadEn", 3), ("IOwriteEn", 2)],
    ];
    let (target, register) = (8, 12);
    let outputs: Vec<_> = outputs.as_flattened().iter().map(|&(name, width)| port(name, width)).collect();
    Part::new(inputs, outputs, move |logic, inputs| {
        logic.call(first(inputs), [0; 16], move |[address, data, read, write, control], out, _| {
            *out = [0; 16];
            if address & X != 0 || control > 1 {
                return;
            }
            if control == 1 {
                out[4..8].copy_from_slice(&[address, data, 0, write]);
                out[target] = 1;
            } else if let Some(device) = devices.iter().position(|&device| device == address) {
                let row = 2 + device / 3;
                out[4 * row + 1..][..3].copy_from_slice(&[data, read, write]);
                (out[target], out[register]) = (row as Word, device as Word % 3);
            } else {
                out[..4].copy_from_slice(&[address, data, read, write]);
            }
        })
    })
    .heeding(move |input, effect, _| match effect {
        // Each row of outputs passes on the data and the two enables. The address and `MMUctrl` choose the row.
        Effect::Output(output) => matches!(input, 0 | 4) || input == output % 4,
        Effect::State => false,
    })
}

fn device_inputs() -> [PortSpec; 4] {
    [
        port("data", 32),
        port("regSelect", 2).control(),
        port("readEn", 3).control(),
        port("writeEn", 2).control(),
    ]
}

/// For the timer and the console.
fn device_heeds(input: usize, effect: Effect, values: &[Value]) -> bool {
    match effect {
        Effect::Output(0) => values[2].is_true() && matches!(input, 1 | 2),
        Effect::Output(_) => false,
        Effect::State => values[3].is_true() && input != 2,
    }
}

/// Whether an enable is known and asks for an access.
fn enabled(enable: Word) -> bool {
    enable as i64 > 0
}

pub static TIMER: Class<Part> = Class {
    name: "mips.extended.TimerPart",
    help: "Registers 0 control, 1 count and 2 compare. Control bits: 1 run, 2 overflow interrupt on, 4 overflowed, \
           8 compare interrupt on, 16 compare reached, 32 restart after compare. While it runs, every 16th cycle \
           counts. `Int0` is 1 while a flag and its interrupt bit are both set.",
    properties: &[],
    graphic: "mips.TextComponent",
    define: |_| {
        let part = Part::new(device_inputs(), [port("data", 32), port("Int0", 1)], |logic, inputs| {
            first::<2>(&logic.call(first(inputs), [0; 6], |inputs, cells, _| run_timer(inputs, cells)))
        });
        part.role(Role::Device).heeding(device_heeds)
    },
};

#[inline]
pub fn run_timer(
    [data, select, read, write]: [Word; 4],
    [out, interrupt, ticks, registers @ ..]: &mut [Word; 6],
) {
    const RUN: Word = 1;
    const OVERFLOWED: Word = 4;
    const REACHED: Word = 16;
    const RESTART: Word = 32;
    let [control, count, compare] = registers;
    let mode = *control;
    if mode & RUN != 0 {
        *ticks = (*ticks + 1) % 16;
        if *ticks == 0 {
            let next = |value: Word| Word::from((value as u32).wrapping_add(1));
            *count = next(*count);
            *control |= if *count == 0 { OVERFLOWED } else { 0 } | if count == compare { REACHED } else { 0 };
            if mode & RESTART != 0 && *count == next(*compare) {
                *count = 0;
            }
        }
    }
    if let Some(register) = known(select).and_then(|select| registers.get_mut(select as usize)) {
        if enabled(write) && data & X == 0 {
            *register = data;
        }
        if enabled(read) {
            *out = *register;
        }
    }
    // Each flag's interrupt bit is the one below it.
    *interrupt = (registers[0] & mode << 1 & (OVERFLOWED | REACHED) != 0).into();
}

pub static IO: Class<Part> = Class {
    name: "mips.extended.IOPart",
    help: "The console. Registers 0 control (mask 1 key ready, mask 2 interrupt on), 1 key and 2 output. Reading the \
           key clears the ready bit and `Int1`. A write to the output prints its low byte.",
    properties: &[],
    graphic: "mips.extended.IOComponent",
    define: |_| {
        let part =
            Part::new(device_inputs(), [port("data", 32), port("Int1", 1)], |logic, inputs| {
                let site = logic.site(3);
                first::<2>(&logic.call(first(inputs), [0; 4], move |inputs, cells, world| {
                    console(inputs, cells, world, site)
                }))
            });
        part.role(Role::Console).heeding(device_heeds)
    },
};

#[inline]
fn console(inputs: [Word; 4], [out, interrupt, control, key]: &mut [Word; 4], world: &mut World, site: Site) {
    const READY: Word = 1;
    const INTERRUPT_ON: Word = 2;
    let [data, select, read, write] = inputs;
    if *control & READY == 0
        && let Some(typed) = world.console.take_key(world.cycle)
    {
        *key = typed.into();
        *control |= READY;
        *interrupt |= Word::from(*control & INTERRUPT_ON != 0);
    }
    if enabled(write) && data & X == 0 && matches!(select, 0 | 2) {
        if select == 2 {
            world.console.print(data as u8);
        } else {
            world.console.print_stray(data as u8);
            *control = data & !READY | *control & READY;
            world.warn(site, "F8", || super::faults::control_write_printed(data as u8));
        }
    }
    match select {
        0 if enabled(read) => *out = *control,
        1 if enabled(read) => (*out, *control, *interrupt) = (*key, *control & !READY, 0),
        _ => {}
    }
}

pub static COPROCESSOR: Class<Part> = Class {
    name: "mips.extended.CoProcessorPart",
    help: "Coprocessor 0, with status, cause and EPC at the `CP0Addr` 0x6000, 0x6800 and 0x7000. It takes `HInt0`, \
           `HInt1` or a syscall (`CP0ctrl2` 4) by raising `IntSelect`. `CP0ctrl` 0 reads a register and 1 writes \
           it; `CP0ctrl2` 2 is rfe. An `overflow` is fatal.",
    properties: &[optional("IntAddr", "0x80000080", "The address of the handler.")],
    graphic: "mips.TextComponent",
    define: |settings| {
        let handler = settings.address("IntAddr");
        let inputs = [
            port("overflow", 1),
            port("HInt0", 1),
            port("HInt1", 1),
            port("CP0Addr", 32),
            port("CP0Val", 32),
            port("nextAddr", 32),
            port("CP0ctrl", 3).control(),
            port("CP0ctrl2", 3).control(),
            port("readEn", 3).control(),
            port("writeEn", 2).control(),
        ];
        let outputs = [port("IntAddr", 32), port("retVal", 32), port("IntSelect", 1)];
        let part = Part::new(inputs, outputs, move |logic, inputs| {
            let site = logic.site(0);
            logic.trap(inputs[0], 1, move |_, world| {
                world.fail(site, "overflow", None, "arithmetic overflow".to_owned())
            });
            let cells = [0, 0, 0, 2, 0, 0];
            first::<3>(&logic.call(first(&inputs[1..]), cells, move |inputs, cells, _| {
                coprocessor(inputs, cells, handler)
            }))
        });
        part.role(Role::Device).heeding(|input, effect, values| {
            let (access, event) = (values[6].bits, values[7].bits);
            let raised = matches!(input, 1 | 2) && values[input].is_true() || input == 7 && event == Some(4);
            let may_trap = values[1].is_true() || values[2].is_true() || event == Some(4);
            match effect {
                Effect::Output(1) => access == Some(0) && matches!(input, 3 | 6),
                Effect::Output(_) => raised,
                Effect::State => {
                    raised
                        || access == Some(1) && matches!(input, 3 | 4 | 6)
                        || input == 5 && may_trap
                        || input == 7 && event == Some(2)
                }
            }
        })
    },
};

#[inline]
fn coprocessor(inputs: [Word; 7], cells: &mut [Word; 6], handler: u32) {
    let [timer, console, address, data, next_address, access, event] = inputs;
    let [handler_out, read_out, taken, status, cause, epc] = cells;
    let code = match () {
        () if timer == 1 && *status & 0x401 == 0x401 => 0x400,
        () if console == 1 && *status & 0x801 == 0x801 => 0x800,
        () if event == 4 => 0x120,
        () => 0,
    };
    (*handler_out, *read_out, *taken) = (0, 0, 0);
    if code != 0 {
        *epc = next_address;
        *cause = *cause & 0xFFFF_0003 | code;
        *status = *status & !0x3F | (*status & 0xF) << 2;
        (*handler_out, *taken) = (handler.into(), 1);
    }
    let register = match address {
        0x6000 => Some(&mut *status),
        0x6800 => Some(cause),
        0x7000 => Some(epc),
        _ => None,
    };
    match (register, access) {
        (Some(register), 1) if data & X == 0 => *register = data,
        (Some(register), 0) => *read_out = *register,
        _ => {}
    }
    if event == 2 {
        *status = *status & !0xF | *status >> 2 & 0xF;
    }
}
