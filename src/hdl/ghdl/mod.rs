//! From the netlist that `ghdl --synth --out=raw` prints to Verilog, for Yosys to read.
//!
//! GHDL can write Verilog itself, but version 2 leaves out the default of a `case`, divides and shifts signed numbers
//! as unsigned ones, forgets some start values, and takes names such as `reg` over as they are.

mod read;
mod write;

/// The text nests one level for each gate in a chain.
const STACK_BYTES: usize = 256 << 20;

/// The Verilog, and the name of its top module. An error says what was not understood.
pub fn to_verilog(netlist: &str) -> Result<(String, String), String> {
    let modules = std::thread::scope(|scope| {
        let reader = std::thread::Builder::new()
            .stack_size(STACK_BYTES)
            .spawn_scoped(scope, || read::modules(netlist));
        reader.map_err(|error| error.to_string())?.join().unwrap_or_else(|_| Err("its text".to_owned()))
    })?;
    let top = modules.first().ok_or("a netlist with no module")?.name.clone();
    Ok((modules.iter().map(write::module).collect::<Result<_, _>>()?, top))
}
