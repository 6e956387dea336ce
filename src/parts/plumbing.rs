//! Parts that SyncSim's classes and ours have in common, under different names.

use super::part::{Built, Effect, MemorySetup, Part, Role, port};
use super::settings::{PropertySpec, Settings, items, optional, parse_number};
use crate::logic::{AccessError, Builder, Memory, Site, Size, Value, Wire, World, X, known};
use crate::mips::register_number;

pub const VALUE: PropertySpec = optional("value", "0", "The value, cut to the width.");
pub const INIT: PropertySpec = optional("init", "0", "The value in cycle 0.");
pub const REGISTER_INIT: PropertySpec =
    optional("init", "", "Values in cycle 0, such as `$sp = 0x80000000, $gp = 0`. The rest start at 0.");
pub const FILENAME: PropertySpec =
    optional("filename", "", "A program beside the design. One on the command line replaces it.");
pub const STACK: PropertySpec =
    optional("stack", "", "`START, LENGTH` of memory to map besides the program's.");
pub const AMOUNT: PropertySpec = optional("amount", "1", "The number of places.");
pub const DIRECTION: PropertySpec = optional("direction", "left", "`left` or `right`.");
pub const MOST_CHOICES: u32 = 1024;

pub fn constant(settings: &mut Settings<'_>) -> Part {
    let width = settings.width("bitwidth");
    let value = settings.value("value", width);
    Part::new([], [port("out", width)], move |logic, _| [logic.constant(value)]).role(Role::Constant)
}

pub fn bus(width: u32) -> Part {
    Part::new([port("in", width).uncut()], [port("out", width)], |_, inputs| [inputs[0]]).role(Role::Bus)
}

pub fn register(initial: Value) -> Part {
    let part =
        Part::new([port("in", initial.width).clocked()], [port("out", initial.width)], move |logic, _| {
            let stored = logic.register(initial);
            Built::from([stored]).on_edge(move |logic, inputs| logic.load(stored, inputs[0]))
        });
    part.role(Role::Register { enable: None })
}

pub fn monitor(input: &'static str, width: u32) -> Part {
    Part::new([port(input, width)], [], |_, _| []).role(Role::Monitor).heeding(|_, _, _| true)
}

/// The width of a select among `count` things.
pub fn select_width(count: u32) -> u32 {
    count.next_power_of_two().ilog2().max(1)
}

pub fn mux(count: u32, width: u32) -> Part {
    let choices = (0..count).map(|index| port(format!("in{index}"), width));
    let inputs: Vec<_> =
        [port("select", select_width(count)).control().uncut()].into_iter().chain(choices).collect();
    let part = Part::new(inputs, [port("out", width)], move |logic, inputs| {
        let site = logic.site(0);
        logic.trap(inputs[0], count, move |select, world| {
            let message = format!("the select is {select}, but the last input is in{}", count - 1);
            world.fail(site, "bad-select", None, message);
        });
        [logic.select(inputs[0], &inputs[1..])]
    });
    part.role(Role::Mux).heeding(|input, effect, values| {
        effect != Effect::State && (input == 0 || values[0].bits == Some(input as u128 - 1))
    })
}

pub fn shift(settings: &mut Settings<'_>) -> Part {
    let (width, amount) = (settings.width("bitwidth"), settings.count("amount", 0..=u16::MAX.into()));
    let left = settings.choice("direction", &[("left", true), ("right", false)]);
    Part::new([port("in", width)], [port("out", width)], move |logic, inputs| {
        [if left { logic.raise(inputs[0], amount) } else { logic.slice(inputs[0], amount, width) }]
    })
}

pub const EXTEND_PROPERTIES: &[PropertySpec] = &[
    optional("inwidth", "16", "The width of the input."),
    optional("outwidth", "32", "The width of the output."),
    optional("type", "sign", "`sign`, `zero`, or `select`, which adds an input `select` where 1 means sign."),
];

pub fn extend(settings: &mut Settings<'_>, input: &'static str) -> Part {
    let (from, to) = (settings.width("inwidth"), settings.width("outwidth"));
    let signed = settings.choice("type", &[("sign", Some(true)), ("zero", Some(false)), ("select", None)]);
    let mut inputs = vec![port(input, from)];
    inputs.extend(signed.is_none().then(|| port("select", 1).control()));
    Part::new(inputs, [port("out", to)], move |logic, inputs| {
        let forms = [logic.resize(inputs[0], to), logic.sign_extend(inputs[0], to)];
        [signed.map_or_else(|| logic.select(inputs[1], &forms), |signed| forms[usize::from(signed)])]
    })
}

/// A part whose outputs are each a name, a lowest bit and a width of its input.
pub fn fields(input: &'static str, width: u32, fields: Vec<(String, u32, u32)>) -> Part {
    let outputs: Vec<_> = fields.iter().map(|(name, _, width)| port(name.clone(), *width)).collect();
    Part::new([port(input, width)], outputs, move |logic, inputs| {
        fields.iter().map(|&(_, low, width)| logic.slice(inputs[0], low, width)).collect::<Vec<Wire>>()
    })
}

pub fn join(settings: &mut Settings<'_>) -> Part {
    let widths = settings.numbered_widths("in");
    let inputs: Vec<_> =
        widths.iter().enumerate().map(|(index, &width)| port(format!("in{index}"), width)).collect();
    Part::new(inputs, [port("out", widths.iter().sum())], |logic, inputs| [logic.join(inputs)])
}

/// For a register file whose inputs are two read selects, and then the write's select, data and enable.
pub fn register_file_heeds(input: usize, effect: Effect, values: &[Value]) -> bool {
    match effect {
        Effect::Output(output) => input == output,
        Effect::State => input >= 2 && values[4].is_true(),
    }
}

/// For a data memory, given which of its inputs are these four.
pub fn data_memory_heeds(
    [address, data, write, read]: [usize; 4],
    input: usize,
    effect: Effect,
    values: &[Value],
) -> bool {
    match effect {
        Effect::Output(_) => values[read].is_true() && [address, read].contains(&input),
        Effect::State => values[write].is_true() && [address, data, write].contains(&input),
    }
}

/// The start values of `count` registers.
pub fn register_init(settings: &mut Settings<'_>, count: u32) -> Vec<u32> {
    let mut values = vec![0; count as usize];
    settings.parsed("init", |text| {
        for item in items(text) {
            let (name, value) = item.split_once('=').ok_or("write each as `$sp = 0x80000000`")?;
            let number =
                register_number(name.trim()).or_else(|| name.trim().trim_start_matches('$').parse().ok());
            let register = number.and_then(|number| values.get_mut(number as usize));
            *register.ok_or_else(|| format!("there is no register `{}`", name.trim()))? =
                parse_number(value)? as u32;
        }
        Ok(())
    });
    values
}

pub fn with_memory_setup(mut part: Part, settings: &mut Settings<'_>) -> Part {
    let filename = Some(settings.text("filename").trim().to_owned()).filter(|name| !name.is_empty());
    part.memory = Some(Box::new(MemorySetup { filename, stack: address_range(settings, "stack") }));
    part
}

/// A start and a length.
pub fn address_range(settings: &mut Settings<'_>, property: &str) -> Option<(u32, u64)> {
    settings.parsed(property, |text| {
        match items(text).map(parse_number).collect::<Result<Vec<_>, _>>().as_deref() {
            Ok([]) => Ok(None),
            Ok(&[start, length]) if start.saturating_add(length) <= 1 << 32 => {
                Ok(Some((start as u32, length as u64)))
            }
            _ => Err("give `START, LENGTH` within 32 bits, such as `0x7FFF0000, 0x10000`".to_owned()),
        }
    })?
}

/// The behaviour of an instruction memory whose input 0 is the address.
pub fn fetch(logic: &mut Builder, address: Wire) -> Wire {
    let site = logic.site(0);
    let [instruction] = logic.call([address], [0], move |[address], [instruction], world| {
        *instruction = match known(address) {
            Some(address) if address % 4 == 0 => world.memory.word(address).unwrap_or(0),
            Some(address) => {
                fail_access(world, site, AccessError::Unaligned, "fetch", address, Size::Word);
                X
            }
            None => X,
        };
    });
    instruction
}

/// The size and signedness of a load, by the code on a data memory's read input.
#[inline]
pub fn load_kind(code: u32) -> Option<(Size, bool)> {
    match code {
        1 | 2 => Some((Size::Byte, code == 1)),
        3 | 4 => Some((Size::Half, code == 3)),
        5 => Some((Size::Word, false)),
        _ => None,
    }
}

/// The size of a store, by the code on a data memory's write input.
#[inline]
pub fn store_size(code: u32) -> Option<Size> {
    [Size::Byte, Size::Half, Size::Word].get((code as usize).wrapping_sub(1)).copied()
}

#[cold]
pub fn fail_access(
    world: &mut World,
    site: Site,
    error: AccessError,
    access: &str,
    address: u32,
    size: Size,
) {
    let (kind, message) = match error {
        AccessError::Unaligned => (
            "unaligned-access",
            format!(
                "unaligned {access} at address {address:#010x}, which is not a multiple of {}",
                size as u32
            ),
        ),
        AccessError::Unmapped => (
            "unmapped-store",
            format!("{access} to the unmapped address {address:#010x}, outside the program and its stack"),
        ),
        AccessError::Full => (
            "memory-full",
            format!(
                "{access} to {address:#010x} goes past the limit of {} MiB in use",
                Memory::MAX_MEBIBYTES
            ),
        ),
    };
    world.fail(site, kind, Some(address), message);
}
