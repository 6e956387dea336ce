//! A box for what is drawn but not simulated.

use super::table::parse_ports;
use crate::parts::Class;
use crate::parts::part::{Part, port};
use crate::parts::settings::optional;

pub static PLACEHOLDER: Class<Part> = Class {
    name: "latchwork.Placeholder",
    help: "Stands for something that is drawn but not simulated, such as a latch in [Verilog](hdl.md). Its outputs are \
           `x`.",
    properties: &[
        optional("inputs", "in", "Names and widths, such as `data:8, enable`."),
        optional("outputs", "out", "Names and widths."),
        optional(
            "reason",
            "",
            "Words to follow \"because it\" in a warning, each time that the design is opened.",
        ),
    ],
    graphic: "latchwork.Box",
    define: |settings| {
        let [inputs, outputs] = ["inputs", "outputs"].map(|name| {
            let ports = settings.parsed(name, |text| {
                if text.is_empty() { Ok(Vec::new()) } else { parse_ports(text, u32::MAX) }
            });
            ports.into_iter().flatten().map(|(name, width)| port(name, width))
        });
        let (inputs, outputs): (Vec<_>, Vec<_>) =
            (inputs.map(|input| input.clocked()).collect(), outputs.collect());
        let widths: Vec<u32> = outputs.iter().map(|output| output.width).collect();
        Part::new(inputs, outputs, move |logic, _| {
            widths.iter().map(|&width| logic.unknown(width)).collect::<Vec<_>>()
        })
    },
};
