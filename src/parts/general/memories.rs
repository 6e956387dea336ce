//! The two views of a design's one memory.

use crate::logic::{AccessError, Builder, Site, Size, Wire, Word, World, X, known};
use crate::mips::Target;
use crate::parts::Class;
use crate::parts::part::{Built, Effect, Part, Role, first, port};
use crate::parts::plumbing::{self, FILENAME, STACK, fail_access, load_kind, store_size};
use crate::parts::settings::{Settings, optional};

/// The codes of `lwl` and `swl`. Those of `lwr` and `swr` follow them.
const LOAD_LEFT: u32 = 6;
const STORE_LEFT: u32 = 4;

pub static INSTRUCTION_MEMORY: Class<Part> = Class {
    name: "latchwork.InstructionMemory",
    help: "Reads the word at `address` from the design's one memory, or 0 where nothing is mapped. An unaligned \
           address is fatal.",
    properties: &[
        FILENAME,
        optional(
            "slots",
            "none",
            "The delay slots that the processor has, for the assembler to fill: `none`, `branch`, `load` or `both`.",
        ),
    ],
    graphic: "latchwork.Memory",
    define: |settings| {
        let slots = [("none", 0), ("branch", 1), ("load", 2), ("both", 3)];
        let slots: u8 = settings.choice("slots", &slots);
        let target =
            Target { has_branch_slot: slots & 1 != 0, has_load_slot: slots & 2 != 0, ..Target::default() };
        let part = Part::new([port("address", 32)], [port("instruction", 32)], |logic, inputs| {
            [plumbing::fetch(logic, inputs[0])]
        });
        plumbing::with_memory_setup(part.role(Role::InstructionMemory).offering(target), settings)
    },
};

pub static DATA_MEMORY: Class<Part> = Class {
    name: "latchwork.DataMemory",
    help: "Reads the design's one memory within the cycle (`read` 0 nothing, 1 lb, 2 lbu, 3 lh, 4 lhu, 5 lw), and \
           writes it on the clock edge (`write` 0 nothing, 1 byte, 2 half, 3 word). Another code, an unaligned \
           access or an unmapped store is fatal. An unmapped load gives 0 and a warning.",
    properties: &[
        FILENAME,
        STACK,
        optional(
            "unaligned",
            "no",
            "`yes` adds `read` 6 lwl and 7 lwr, `write` 4 swl and 5 swr, and an input `merge` with the register \
             that such a load fills a part of.",
        ),
        optional("devices", "", "`START, LENGTH` of addresses that are left to devices. They read as 0."),
    ],
    graphic: "latchwork.Memory",
    define: data_memory,
};

#[derive(Clone, Copy)]
struct Access {
    has_unaligned: bool,
    /// A start and a length.
    devices: (u32, u64),
    load_site: Site,
    store_site: Site,
}

fn data_memory(settings: &mut Settings<'_>) -> Part {
    let has_unaligned = settings.flag("unaligned");
    let devices = plumbing::address_range(settings, "devices").unwrap_or_default();
    let mut inputs = vec![
        port("address", 32),
        port("read", 3).control(),
        port("write", 3).control(),
        port("writeData", 32).clocked(),
    ];
    inputs.extend(has_unaligned.then(|| port("merge", 32)));
    let part = Part::new(inputs, [port("readData", 32)], move |logic, inputs| {
        let access = Access { has_unaligned, devices, load_site: logic.site(1), store_site: logic.site(2) };
        let data = access.read_and_check(logic, [inputs[0], inputs[1], inputs[2], inputs[inputs.len() - 1]]);
        Built::from([data]).on_edge(move |logic, inputs| {
            logic.call_at_edge(first(inputs), move |[address, _, write, data], world| {
                if write != 0
                    && let Some((address, write)) = access.own(address).zip(known(write))
                {
                    access.store(world, address, write, data);
                }
            });
        })
    });
    let part = part.heeding(|input, effect, values| match input {
        4 => effect != Effect::State && values[1].low() >= Some(LOAD_LEFT),
        _ => plumbing::data_memory_heeds([0, 3, 2, 1], input, effect, values),
    });
    plumbing::with_memory_setup(part.role(Role::DataMemory), settings)
}

/// How many bits lie between `address` and the end of its word that `is_left` names.
fn bits_beyond(world: &World, address: u32, is_left: bool) -> u32 {
    8 * if world.memory.little_endian == is_left { 3 - address % 4 } else { address % 4 }
}

impl Access {
    #[inline]
    fn own(self, address: Word) -> Option<u32> {
        known(address).filter(|address| u64::from(address.wrapping_sub(self.devices.0)) >= self.devices.1)
    }

    /// A bad store is caught here, before the edge, so that the run stops with its instruction in view.
    fn read_and_check(self, logic: &mut Builder, inputs: [Wire; 4]) -> Wire {
        let [data] = logic.call(inputs, [0], move |[address, read, write, merge], [data], world| {
            *data = if read == 0 || (read | address) & X == 0 { 0 } else { X };
            let Some(address) = self.own(address).filter(|_| read | write != 0) else { return };
            let extra = 2 * u32::from(self.has_unaligned);
            for (code, first_bad, site) in
                [(read, LOAD_LEFT, self.load_site), (write, STORE_LEFT, self.store_site)]
            {
                if let Some(code) = known(code).filter(|&code| code >= first_bad + extra) {
                    *data = if read == 0 { 0 } else { X };
                    let message = format!("the memory has no access code {code}");
                    return world.fail(site, "bad-operation", Some(address), message);
                }
            }
            if let Some(write) = known(write).filter(|&write| write != 0) {
                let size = store_size(write).unwrap_or(Size::Byte);
                if let Err(error) = world.memory.check_store(address, size) {
                    fail_access(world, self.store_site, error, "store", address, size);
                }
            }
            match known(read).filter(|&read| read != 0).map(|read| (read, load_kind(read))) {
                Some((_, Some((size, signed)))) => *data = self.load(world, address, size, signed),
                Some((read, None)) => {
                    let (word, is_left) =
                        (self.load(world, address & !3, Size::Word, false), read == LOAD_LEFT);
                    let places = bits_beyond(world, address, is_left);
                    let moved = |bits: u32| if is_left { bits << places } else { bits >> places };
                    *data =
                        Word::from(moved(word as u32) | merge as u32 & !moved(u32::MAX)) | (word | merge) & X;
                }
                None => {}
            }
        });
        data
    }

    #[inline]
    fn load(self, world: &mut World, address: u32, size: Size, signed: bool) -> Word {
        match world.memory.load(address, size, signed) {
            Ok(loaded) => loaded,
            Err(AccessError::Unmapped) => {
                let message = || format!("a load from the unmapped address {address:#010x} gives 0");
                world.warn(self.load_site, "unmapped-load", message);
                0
            }
            Err(error) => {
                fail_access(world, self.load_site, error, "load", address, size);
                X
            }
        }
    }

    #[inline]
    fn store(self, world: &mut World, address: u32, write: u32, data: Word) {
        let (address, size, data) = match store_size(write) {
            Some(size) => (address, size, data),
            None => {
                let (old, is_left) = (world.memory.word(address).unwrap_or(0), write == STORE_LEFT);
                let places = bits_beyond(world, address, is_left);
                let moved = |bits: u32| if is_left { bits >> places } else { bits << places };
                let merged = moved(data as u32) | old as u32 & !moved(u32::MAX);
                (address & !3, Size::Word, Word::from(merged) | (old | data) & X)
            }
        };
        if let Err(error) = world.memory.store(world.cycle, address, size, data) {
            fail_access(world, self.store_site, error, "store", address, size);
        }
    }
}
