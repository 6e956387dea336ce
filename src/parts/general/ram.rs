//! A memory with words of its own, as hardware descriptions have them.

use crate::logic::{Bank, Wire, mask};
use crate::parts::Class;
use crate::parts::part::{Built, Effect, Part, port};
use crate::parts::settings::{BITWIDTH, Settings, optional};

/// Each checkpoint copies all of the words.
pub const WIDEST_RAM_ADDRESS: u32 = 16;
pub const MOST_RAM_PORTS: usize = 256;

pub static RAM: Class<Part> = Class {
    name: "latchwork.Ram",
    help: "A memory with words of its own, apart from the program's. `data` is the word at `address`. On a clock edge \
           at which `write` is 1, the word at `writeAddress` takes `writeData`. Several ports of one kind are numbered \
           from 1, and the last write wins.",
    properties: &[
        BITWIDTH,
        optional("addresswidth", "4", "The width of an address, 16 at most."),
        optional("reads", "1", "The number of ports that read."),
        optional("writes", "1", "The number of ports that write. With 0 it is a ROM."),
        optional("init", "", "The first words in hex, with spaces between. The rest start at 0."),
    ],
    graphic: "latchwork.Memory",
    define: ram,
};

/// Of the port with this index among `count`.
pub fn ram_port_name(name: &str, index: usize, count: usize) -> String {
    if count == 1 { name.to_owned() } else { format!("{name}{}", index + 1) }
}

fn parse_words(text: &str, width: u32, count: usize) -> Result<Vec<u128>, String> {
    let word = |word: &str| {
        let value = u128::from_str_radix(word.trim_start_matches("0x"), 16)
            .ok()
            .filter(|&value| value <= mask(width));
        value.ok_or_else(|| format!("`{word}` is not a number of {width} bits in hex"))
    };
    let words =
        text.split(|letter: char| letter.is_whitespace() || letter == ',').filter(|word| !word.is_empty());
    let words: Vec<u128> = words.map(word).collect::<Result<_, _>>()?;
    if words.len() > count { Err(format!("there is room for {count} words")) } else { Ok(words) }
}

fn ram(settings: &mut Settings<'_>) -> Part {
    let (width, address) =
        (settings.width("bitwidth"), settings.count("addresswidth", 1..=WIDEST_RAM_ADDRESS));
    let [reads, writes] = [("reads", 1), ("writes", 0)]
        .map(|(name, least)| settings.count(name, least..=MOST_RAM_PORTS as u32) as usize);
    let initial = settings.parsed("init", |text| parse_words(text, width, 1 << address)).unwrap_or_default();
    let reading = |name, width| (0..reads).map(move |index| port(ram_port_name(name, index, reads), width));
    let writing = (0..writes).flat_map(|index| {
        let port = |name, width| port(ram_port_name(name, index, writes), width).clocked();
        [port("writeAddress", address), port("writeData", width), port("write", 1).control()]
    });
    let (inputs, outputs): (Vec<_>, Vec<_>) =
        (reading("address", address).chain(writing).collect(), reading("data", width).collect());
    let part = Part::new(inputs, outputs, move |logic, inputs| {
        // One bank for each 32 bits of a word.
        let bank = |low: u32| {
            let mut words: Vec<u32> = initial.iter().map(|word| (word >> low) as u32).collect();
            words.resize(1 << address, 0);
            logic.bank(&words, (width - low).min(32))
        };
        let banks: Vec<Bank> = (0..width).step_by(32).map(bank).collect();
        let read = |&index: &Wire| {
            let pieces: Vec<Wire> = banks.iter().map(|&bank| logic.read_bank(bank, index)).collect();
            logic.join(&pieces)
        };
        Built::from(inputs[..reads].iter().map(read).collect::<Vec<_>>()).on_edge(move |logic, inputs| {
            for &[index, data, enable] in inputs[reads..].as_chunks().0 {
                for (&bank, low) in banks.iter().zip((0..).step_by(32)) {
                    let piece = logic.slice(data, low, bank.width);
                    logic.write_bank(bank, [index, piece, enable]);
                }
            }
        })
    });
    part.heeding(move |input, effect, values| match effect {
        Effect::Output(output) => input == output,
        Effect::State => input >= reads && values[reads + (input - reads) / 3 * 3 + 2].is_true(),
    })
}
