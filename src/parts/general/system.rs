//! What an operating system would do for a program: the system calls of MARS and SPIM, and ending the run.

use crate::logic::{AccessError, Ending, Site, Size, Word, World, X, known};
use crate::mips::Target;
use crate::parts::Class;
use crate::parts::part::{Effect, Part, Role, port};
use crate::parts::plumbing::fail_access;

/// The values of the input `op`. The coprocessor has the rest.
const SYSCALL: Word = 1;
const BREAK: Word = 2;
const UNKNOWN: Word = 3;
const WAIT: Word = 4;
/// So that a program that prints for ever cannot fill the memory.
const MOST_OUTPUT: usize = 16 << 20;

pub static SYSTEM: Class<Part> = Class {
    name: "latchwork.System",
    help: "Stands in for an operating system. `op` 1 does the system call that `arguments` asks for, 2 is a \
           `break` and 3 an unknown instruction, which are both fatal, and 4 ends the run. `result` is the new \
           `$v0`, and `keep` is 1 if the call has none. Wire `arguments` and `keep` to a register file with \
           `services`. A program from a listing gets no system calls, as in SyncSim.",
    properties: &[],
    graphic: "latchwork.Box",
    define: |_| {
        let inputs = [port("op", 3).control(), port("arguments", 128)];
        let part = Part::new(inputs, [port("result", 32), port("keep", 1)], |logic, inputs| {
            let (site, [v0, a0, a1, a2]) = (logic.site(0), inputs[1].words());
            let [result, keep, _] =
                logic.call([inputs[0], v0, a0, a1, a2], [0; 3], move |[op, arguments @ ..], cells, world| {
                    (cells[0], cells[1]) = (0, 0);
                    if op != 0 {
                        act(op, arguments, cells, Call { world, site });
                    }
                });
            [result, keep]
        });
        let part = part.role(Role::System).offering(Target {
            has_services: true,
            can_end: true,
            ..Target::default()
        });
        part.heeding(|input, effect, values| match values[0].low().map(Word::from) {
            Some(SYSCALL) => true,
            Some(BREAK..=WAIT) => input == 0 && effect == Effect::State,
            _ => false,
        })
    },
};

#[cold]
fn act(op: Word, arguments: [Word; 4], [result, keep, heap_used]: &mut [Word; 3], mut call: Call<'_>) {
    match op {
        SYSCALL => {
            let answer = call.world.heap.is_some().then(|| call.serve(arguments, heap_used)).flatten();
            (*result, *keep) = (answer.map_or(arguments[0], Word::from), answer.is_none().into());
        }
        BREAK => call.fail("break", "`break` stops the program; a compiler puts one at a division by zero"),
        UNKNOWN => call.fail("unknown-instruction", "unknown instruction"),
        WAIT => call.world.end(call.site, Ending::Exited(0)),
        _ => {}
    }
}

struct Call<'a> {
    world: &'a mut World,
    site: Site,
}

impl Call<'_> {
    fn fail(&mut self, kind: &'static str, message: impl Into<String>) {
        self.world.fail(self.site, kind, None, message.into());
    }

    /// Returns the new `$v0`, if the call has one.
    fn serve(&mut self, arguments: [Word; 4], heap_used: &mut Word) -> Option<u32> {
        let [service, a0, a1, a2] = arguments.map(|word| word as u32);
        if (arguments[0] | arguments[1]) & X != 0 {
            self.fail("bad-syscall", "a system call needs `$v0` and `$a0`, but one of them is `x`");
            return None;
        }
        match service {
            1 => self.print((a0 as i32).to_string().as_bytes()),
            4 => self.print_from(a0, None),
            5 => return self.read_integer(),
            8 => self.read_string(a0, a1 as i32),
            9 => return self.allot(a0, heap_used),
            10 => self.world.end(self.site, Ending::Exited(0)),
            11 => self.print(&[a0 as u8]),
            12 => return self.read_key(),
            // The last two are Linux's, so that one file can run there too.
            17 | 4001 | 4246 => self.world.end(self.site, Ending::Exited(a0 as i32)),
            // Sleeping takes no cycles.
            32 => {}
            34 => self.print(format!("{a0:#010x}").as_bytes()),
            35 => self.print(format!("{a0:032b}").as_bytes()),
            36 => self.print(a0.to_string().as_bytes()),
            4004 => {
                self.print_from(a1, Some(a2));
                return Some(a2);
            }
            _ => self.fail(
                "bad-syscall",
                format!(
                    "`$v0` asks for system call {}, but there are only 1, 4, 5, 8 to 12, 17, 32 and 34 to 36",
                    service as i32
                ),
            ),
        }
        None
    }

    fn print(&mut self, bytes: &[u8]) {
        if self.world.console.output().len() + bytes.len() > MOST_OUTPUT {
            return self.fail("output-full", format!("the output goes past {} MiB", MOST_OUTPUT >> 20));
        }
        bytes.iter().for_each(|&byte| self.world.console.print(byte));
    }

    /// Without a `length`, up to the first zero.
    fn print_from(&mut self, start: u32, length: Option<u32>) {
        let mut bytes = Vec::new();
        for offset in 0..length.unwrap_or(u32::MAX).min(MOST_OUTPUT as u32 + 1) {
            let address = start.wrapping_add(offset);
            match self.world.memory.load(address, Size::Byte, false).ok().and_then(known) {
                Some(0) if length.is_none() => break,
                Some(byte) => bytes.push(byte as u8),
                // A string that ends with its section needs no zero, as it has one in MARS.
                None if length.is_none() && offset > 0 => break,
                None => {
                    let message = format!("there is no text to print at the address {address:#010x}");
                    return self.world.fail(self.site, "unmapped-load", Some(address), message);
                }
            }
        }
        self.print(&bytes);
    }

    fn await_input<T>(&mut self, input: Option<T>) -> Option<T> {
        if input.is_none() {
            self.world.end(self.site, Ending::AwaitsInput);
        }
        input
    }

    fn read_line(&mut self, most: usize) -> Option<Vec<u8>> {
        let line = self.world.console.take_line(self.world.cycle, most);
        self.await_input(line)
    }

    fn read_key(&mut self) -> Option<u32> {
        let key = self.world.console.read_key(self.world.cycle);
        self.await_input(key).map(u32::from)
    }

    /// As SPIM does, it takes the digits that the line starts with.
    fn read_integer(&mut self) -> Option<u32> {
        let line = self.read_line(usize::MAX)?;
        let line = line.trim_ascii();
        let digits = line.strip_prefix(b"-").or(line.strip_prefix(b"+")).unwrap_or(line);
        let count = digits.iter().take_while(|digit| digit.is_ascii_digit()).count();
        let next = |number: u32, digit: &u8| number.wrapping_mul(10).wrapping_add((digit - b'0').into());
        let magnitude = digits[..count].iter().fold(0, next);
        let number = if line.starts_with(b"-") { magnitude.wrapping_neg() } else { magnitude };
        let typed = String::from_utf8_lossy(&line[..line.len().min(40)]);
        if !typed.parse::<i64>().is_ok_and(|whole| (i32::MIN.into()..=u32::MAX.into()).contains(&whole)) {
            let message = || format!("`{typed}` is not a 32-bit integer, and is read as {}", number as i32);
            self.world.warn(self.site, "bad-input", message);
        }
        Some(number)
    }

    fn read_string(&mut self, start: u32, room: i32) {
        let Ok(most) = usize::try_from(i64::from(room) - 1) else { return };
        let Some(line) = self.read_line(most) else { return };
        for (offset, byte) in (0..).zip(line.into_iter().chain([0])) {
            let address = start.wrapping_add(offset);
            if let Err(error) = self.world.memory.store(self.world.cycle, address, Size::Byte, byte.into()) {
                return self.fail_store(error, address);
            }
        }
    }

    fn fail_store(&mut self, error: AccessError, address: u32) {
        fail_access(self.world, self.site, error, "store", address, Size::Byte);
    }

    fn allot(&mut self, bytes: u32, used: &mut Word) -> Option<u32> {
        let heap = self.world.heap.clone()?;
        let (start, wanted) = (heap.start + *used as u32, Word::from(bytes).next_multiple_of(4));
        if wanted > Word::from(heap.end - start) {
            let message =
                format!("`sbrk` asks for {} bytes, but {} are left", bytes as i32, heap.end - start);
            self.fail("heap-full", message);
            return None;
        }
        *used += wanted;
        Some(start)
    }
}
