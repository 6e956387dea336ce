//! Verilog, VHDL and Yosys's JSON, read as designs whose parts are yet to be placed.
//!
//! `sources` finds the files, and `tools` has them synthesised. `hierarchy` takes each module of the netlist through
//! `cells`, `loops`, `plumbing` and `symbols`. `stored` keeps what a design holds of this up to date.

mod cells;
mod drivers;
mod ghdl;
mod graph;
mod hierarchy;
mod image;
mod json;
mod loops;
mod names;
mod plumbing;
mod scan;
mod sources;
mod stored;
mod symbols;
mod tools;
mod words;

use std::path::Path;

pub use stored::{Report, is_synthesised, open, read_without_tools, refresh};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Language {
    Verilog,
    SystemVerilog,
    Vhdl,
    Json,
}

impl Language {
    /// By the extension, in any case.
    fn of(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "v" => Some(Self::Verilog),
            "sv" => Some(Self::SystemVerilog),
            "vhd" | "vhdl" => Some(Self::Vhdl),
            "json" => Some(Self::Json),
            _ => None,
        }
    }

    /// Whether files of both can make one design.
    fn goes_with(self, other: Self) -> bool {
        let is_verilog = |language| matches!(language, Self::Verilog | Self::SystemVerilog);
        self == other || (is_verilog(self) && is_verilog(other))
    }
}

enum Failure {
    /// A file or a tool is not there, so a stored result is the best to be had.
    Absent { reason: String, hint: String },
    /// Ready to print.
    Faulty(String),
}

/// For the fuzzer: reads a text in each of the ways that sources and GHDL's netlist are read.
pub fn scan_and_translate(text: &str) -> Result<(), String> {
    let units =
        [Language::SystemVerilog, Language::Vhdl].map(|language| scan::outline(text, language).units.len());
    ghdl::to_verilog(text).map(drop).or_else(|reason| if units == [0; 2] { Err(reason) } else { Ok(()) })
}
