//! Coprocessor 0, for a five-stage pipeline with a branch delay slot and no stalls.
//!
//! A trap turns the fetch to the handler at once, but changes the registers only when the instruction that it
//! replaced would have reached the memory stage. So they change in the order of the program, and an overflow in
//! an older instruction can still take its place.

use crate::logic::{Site, Word, World, X, known};
use crate::mips::Target;
use crate::parts::Class;
use crate::parts::part::{Built, Effect, Insight, Part, Role, first, port};
use crate::parts::settings::{Settings, optional};

/// The values of the input `op`. `latchwork.System` has the rest.
const MFC0: Word = 5;
const MTC0: Word = 6;
const RFE: Word = 7;

const TIMER: Word = 0x400;
const CONSOLE: Word = 0x800;
const SYSCALL: Word = 0x120;
const BREAK: Word = 0x24;
const OVERFLOW: Word = 0x30;
/// In place of a cause: an `mtc0`, which may be about to turn interrupts off.
const WRITES: Word = 1;

pub static COPROCESSOR: Class<Part> = Class {
    name: "latchwork.Coprocessor",
    help: "Coprocessor 0 of a five-stage pipeline that never stalls. From the fetch it takes `pc` and \
           `instruction`, from decoding `branch` (not 0 for a branch or jump), from execution `overflow`, and \
           from the memory stage `op` (5 mfc0, 6 mtc0, 7 rfe), `register` (in bits 15 to 11) and `writeData`. \
           `trap` asks for a jump to `handler` in place of the fetch, and `flush` for the next two stages to be \
           dropped too. The manual's page on the processors has the registers and causes.",
    properties: &[
        optional("handler", "0x80000080", "The address of the handler."),
        optional(
            "unhandled",
            "stop",
            "What an interrupt does if the program has no handler. `stop` is fatal. `warn` jumps there all the \
             same, as SyncSim does, and so does the `syscall` of a listing.",
        ),
    ],
    graphic: "latchwork.Box",
    define: coprocessor,
};

fn coprocessor(settings: &mut Settings<'_>) -> Part {
    let handler = settings.address("handler");
    let needs_handler = settings.choice("unhandled", &[("stop", true), ("warn", false)]);
    let inputs = [
        port("overflow", 1).control(),
        port("timer", 1).control(),
        port("console", 1).control(),
        port("pc", 32),
        port("instruction", 32),
        port("branch", 4).control(),
        port("op", 3).control(),
        port("register", 32),
        port("writeData", 32),
    ];
    let outputs = [port("readData", 32), port("trap", 1), port("flush", 1), port("handler", 32)];
    let part = Part::new(inputs, outputs, move |logic, inputs| {
        let site = logic.site(0);
        let start = [0, 0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0];
        let cells = logic.call(first(inputs), start, move |inputs, cells, world| {
            run(inputs, cells, world, Setup { handler, needs_handler, site });
        });
        let [read, trap, flush, status, cause, epc, ..] = cells;
        let registers = vec![("status", status), ("cause", cause), ("epc", epc)];
        Built::from([read, trap, flush, logic.number(handler.into(), 32)])
            .showing(Insight::Registers(registers))
    });
    let part = part.role(Role::Device).offering(Target { takes_traps: true, ..Target::default() });
    part.heeding(|input, effect, values| {
        let op = values[6].low().map(Word::from);
        match effect {
            Effect::Output(0) => op == Some(MFC0) && matches!(input, 6 | 7),
            Effect::Output(1) => input <= 2 && values[input].is_true(),
            Effect::Output(2) => input == 0 && values[0].is_true(),
            Effect::Output(_) => false,
            Effect::State => op == Some(MTC0) && input >= 6 || op == Some(RFE) && input == 6,
        }
    })
}

struct Setup {
    handler: u32,
    needs_handler: bool,
    site: Site,
}

#[inline]
fn run(inputs: [Word; 9], cells: &mut [Word; 12], world: &mut World, setup: Setup) {
    let Setup { handler, needs_handler, site } = setup;
    let [overflow, timer, console, pc, instruction, branch, op, register, data] = inputs;
    let [read, trap, flush, status, cause, epc, under_way @ ..] = cells;
    // For the decode, execute and memory stages: where the instruction would be restarted, and its cause.
    let [decode_at, decode, execute_at, execute, memory_at, memory] = under_way;
    let is_open = |line: Word, mask: Word| {
        line == 1 && *status & (mask | 1) == mask | 1 && *decode | *execute | *memory == 0
    };
    let has_handler = || world.memory.word(handler).is_some();
    let mut fetch = match known(instruction).map_or(0, |word| word & 0xFC00_003F) {
        _ if is_open(timer, TIMER) => TIMER,
        _ if is_open(console, CONSOLE) => CONSOLE,
        // With no handler, these two are left to `latchwork.System`.
        0x0C if has_handler() || (!needs_handler && world.heap.is_none()) => SYSCALL,
        0x0D if has_handler() => BREAK,
        _ if instruction >> 21 == 0x204 => WRITES,
        _ => 0,
    };
    (*read, *trap, *flush) = (0, (overflow == 1 || fetch > WRITES).into(), (overflow == 1).into());
    if *trap == 1 && !has_handler() {
        let (kind, what) = match fetch {
            _ if overflow == 1 => ("overflow", "arithmetic overflow"),
            SYSCALL => ("no-handler", "a `syscall`"),
            _ => ("no-handler", "an interrupt"),
        };
        let message = || format!("{what}, and the program has no handler at {handler:#010x}");
        if needs_handler || overflow == 1 {
            world.fail(site, kind, None, message());
        } else {
            world.warn(site, kind, message);
        }
    }
    if overflow == 1 {
        (fetch, *decode, *execute) = (0, 0, OVERFLOW);
    }

    if *memory > WRITES {
        (*epc, *cause) = (*memory_at, *cause & 0xFFFF_0003 | *memory);
        *status = *status & !0x3F | (*status & 0xF) << 2;
    }
    match (
        op,
        [status, cause, epc]
            .into_iter()
            .zip(12..)
            .find(|&(_, number)| op == RFE || number == register >> 11 & 31),
    ) {
        (MFC0, Some((register, _))) => *read = *register,
        (MTC0, Some((register, _))) if data & X == 0 => *register = data,
        (RFE, Some((status, _))) => *status = *status & !0xF | *status >> 2 & 0xF,
        _ => {}
    }

    // An instruction in a delay slot is restarted from its branch.
    let fetch_at = if branch as i64 > 0 { *decode_at } else { pc };
    *under_way = [fetch_at, fetch, *decode_at, *decode, *execute_at, *execute];
}
