//! A timer and a console that answer at their own addresses.

use crate::logic::{Value, Word, World, X};
use crate::parts::Class;
use crate::parts::part::{Effect, Part, PortSpec, Role, first, port};
use crate::parts::settings::optional;
use crate::parts::syncsim::run_timer;

const REGISTERS: Word = 3;

fn inputs() -> [PortSpec; 4] {
    [port("address", 32), port("writeData", 32), port("read", 3).control(), port("write", 3).control()]
}

fn outputs() -> [PortSpec; 2] {
    [port("readData", 32), port("interrupt", 1)]
}

/// The register at `address`, or `x`.
#[inline]
fn register_at(address: Word, base: u32) -> Word {
    let offset = address.wrapping_sub(base.into());
    if offset < 4 * REGISTERS && offset.is_multiple_of(4) { offset / 4 } else { X }
}

fn heeds(base: u32, input: usize, effect: Effect, values: &[Value]) -> bool {
    register_at(crate::logic::word(values[0].low()), base) != X
        && match effect {
            Effect::Output(0) => values[2].is_true() && matches!(input, 0 | 2),
            Effect::Output(_) => false,
            Effect::State => values[3].is_true() && input != 2,
        }
}

pub static TIMER: Class<Part> = Class {
    name: "latchwork.Timer",
    help: "The registers of `mips.extended.TimerPart` as three words of memory. Wire it beside a data memory; \
           `readData` is 0 for any other address. The size of an access does not matter.",
    properties: &[optional("base", "0xFFFF0010", "The address of the control register.")],
    graphic: "latchwork.Box",
    define: |settings| {
        let base = settings.address("base");
        let part = Part::new(inputs(), outputs(), move |logic, inputs| {
            first::<2>(&logic.call(first(inputs), [0; 6], move |[address, data, read, write], cells, _| {
                cells[0] = 0;
                run_timer([data, register_at(address, base), read, write], cells);
            }))
        });
        part.role(Role::Device).heeding(move |input, effect, values| heeds(base, input, effect, values))
    },
};

pub static CONSOLE: Class<Part> = Class {
    name: "latchwork.Console",
    help: "Three words of memory, wired as the timer is: control (mask 1 key ready, mask 2 interrupt on), key and \
           output. Reading the key takes it, and a write to the output prints its low byte. `interrupt` is 1 \
           while both control bits are.",
    properties: &[optional("base", "0xFFFF0000", "The address of the control register.")],
    graphic: "latchwork.Box",
    define: |settings| {
        let base = settings.address("base");
        let part = Part::new(inputs(), outputs(), move |logic, inputs| {
            first::<2>(&logic.call(
                first(inputs),
                [0; 5],
                move |[address, data, read, write], cells, world| {
                    console([register_at(address, base), data, read, write], cells, world);
                },
            ))
        });
        part.role(Role::Console).heeding(move |input, effect, values| heeds(base, input, effect, values))
    },
};

#[inline]
fn console([register, data, read, write]: [Word; 4], cells: &mut [Word; 5], world: &mut World) {
    const READY: Word = 1;
    const INTERRUPT_ON: Word = 2;
    let [out, interrupt, control, key, last_read] = cells;
    let (reads, writes) = (read as i64 > 0 && register != X, write as i64 > 0 && data & X == 0);
    match register {
        0 if writes => *control = data & !READY,
        1 if reads => *key = world.console.take_key(world.cycle).map_or(*key, Word::from),
        2 if writes => world.console.print(data as u8),
        _ => {}
    }
    let state = *control | Word::from(world.console.has_key(world.cycle));
    if reads {
        // The output register has no value of its own. It repeats the last read, as in SyncSim.
        *last_read = [state, *key, *last_read][register as usize];
    }
    *out = if reads { *last_read } else { 0 };
    *interrupt = (state & (READY | INTERRUPT_ON) == READY | INTERRUPT_ON).into();
}
