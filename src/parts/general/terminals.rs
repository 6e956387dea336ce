//! Where values enter and leave a design.

use crate::parts::part::{Part, Role, port};
use crate::parts::settings::{PropertySpec, optional};
use crate::parts::{Class, plumbing};

const ONE_BIT: PropertySpec = optional("bitwidth", "1", "The width of the data.");

pub static INPUT: Class<Part> = Class {
    name: "latchwork.Input",
    help: "A switch. It keeps its value until a click, `--set` or `--vectors` gives it another.",
    properties: &[ONE_BIT, optional("value", "0", "The value in cycle 0.")],
    graphic: "latchwork.Input",
    define: |settings| {
        let width = settings.width("bitwidth");
        let initial = settings.value("value", width);
        // A register that nothing loads holds whatever is poked into it.
        Part::new([], [port("out", width)], move |logic, _| [logic.register(initial)]).role(Role::Input)
    },
};

pub static OUTPUT: Class<Part> = Class {
    name: "latchwork.Output",
    help: "A result of the design: a lamp, or a number if it is wider than one bit.",
    properties: &[ONE_BIT],
    graphic: "latchwork.Output",
    define: |settings| plumbing::monitor("in", settings.width("bitwidth")).role(Role::Output),
};

/// The width of a switch's or a lamp's box that has room for this name and value.
pub fn terminal_width(name: &str, bits: u32) -> i32 {
    let value = if bits == 1 { 16 } else { 6 * bits.div_ceil(4) as usize + 4 };
    (6 * name.chars().count().min(60) + value + 8).next_multiple_of(10) as i32
}
