//! Yosys drops a memory that nothing reads, whatever it is told to keep. In a module with no outputs, such a memory
//! is given a read port, in Yosys's own text format, RTLIL.

use std::fmt::Write;

use crate::hdl::json::{Flow, Module, Netlist};

fn has_unread_memory(module: &Module) -> bool {
    let accessed = |kind: &'static str| {
        let cells = module.cells.iter().filter(move |(_, cell)| cell.kind.starts_with(kind));
        cells.map(|(_, cell)| cell.parameters.text("MEMID"))
    };
    module.ports.iter().all(|(_, port)| port.direction != Flow::Output)
        && accessed("$memwr").any(|memory| accessed("$memrd").all(|read| read != memory))
}

pub fn are_needed(as_written: &Netlist) -> bool {
    as_written.modules.values().any(has_unread_memory)
}

/// What follows `key` on a line of a cell.
fn value<'a>(cell: &'a str, key: &str) -> &'a str {
    cell.lines().find_map(|line| line.trim_start().strip_prefix(key)).unwrap_or_default().trim()
}

/// Each new port reads the word that is written. Unless it is kept, it goes again with its memory.
pub fn add(rtlil: &str) -> String {
    const MEMORY: &str = "parameter \\MEMID ";
    let mut text = String::with_capacity(rtlil.len());
    for module in rtlil.split_inclusive("\nend\n") {
        let cells = |kind: &'static str| {
            let cells = module.split("\n  cell ").filter(move |cell| cell.starts_with(kind));
            cells.filter_map(|cell| cell.split("\n  end").next())
        };
        let mut read: Vec<&str> = cells("$memrd").map(|cell| value(cell, MEMORY)).collect();
        let mut ports = String::new();
        for cell in cells("$memwr") {
            let [memory, bits, width, address] =
                [MEMORY, "parameter \\ABITS ", "parameter \\WIDTH ", "connect \\ADDR "]
                    .map(|key| value(cell, key));
            if read.contains(&memory) {
                continue;
            }
            read.push(memory);
            let name = format!("$latchwork$read{}", read.len());
            let _ = write!(
                ports,
                "  wire width {width} {name}_DATA\n  cell $memrd {name}\n    {MEMORY}{memory}\n    \
                 parameter \\ABITS {bits}\n    parameter \\WIDTH {width}\n    parameter \\CLK_ENABLE 0\n    \
                 parameter \\CLK_POLARITY 0\n    parameter \\TRANSPARENT 0\n    connect \\CLK 1'x\n    \
                 connect \\EN 1'x\n    connect \\ADDR {address}\n    connect \\DATA {name}_DATA\n  end\n"
            );
        }
        match module.strip_suffix("end\n") {
            Some(body) => text.extend([body, &ports, "end\n"]),
            None => text.push_str(module),
        }
    }
    text
}
