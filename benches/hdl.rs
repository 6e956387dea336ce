//! The small processor in `designs/hdl`, against Icarus Verilog.

#[expect(dead_code, reason = "each benchmark uses some of it")]
mod support;

use std::process::Command;

use support::{Outcome, percentile, report, seconds};

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/designs/hdl");
const CYCLES: u64 = 500_000;
const INPUT: u32 = 1234;

/// The median time of the whole command, and what it prints.
fn timed(program: &str, arguments: &[&str]) -> Outcome<(f64, String)> {
    let (mut times, mut printed) = (Vec::new(), String::new());
    for _ in 0..3 {
        let (time, output) = seconds(|| Command::new(program).args(arguments).current_dir(FOLDER).output());
        let output = output.map_err(|error| format!("cannot run {program}: {error}"))?;
        if !output.status.success() {
            return Err(String::from_utf8_lossy(&output.stderr).into());
        }
        printed = String::from_utf8(output.stdout)?;
        times.push(time);
    }
    Ok((percentile(times, 0.5), printed))
}

fn main() -> Outcome {
    let folder = tempfile::tempdir()?;
    let [bench, compiled] = ["bench.v", "bench"].map(|name| folder.path().join(name).display().to_string());
    let text = format!(
        "module bench; reg clk = 0; wire [15:0] out; cpu it (.clk(clk), .in(16'd{INPUT}), .out(out));
        initial begin repeat ({CYCLES}) begin #1 clk = 1; #1 clk = 0; end $display(\"%0d\", out); end endmodule"
    );
    std::fs::write(&bench, text)?;
    let (compiling, _) = timed("iverilog", &["-o", &compiled, "cpu.v", &bench])?;
    let (running, expected) = timed("vvp", &[&compiled])?;
    let arguments = ["run", "cpu.v", "--json", "--set", &format!("in={INPUT}"), "-c", &CYCLES.to_string()];
    let (ours, state) = timed(env!("CARGO_BIN_EXE_latchwork"), &arguments)?;
    let result = serde_json::from_str::<serde_json::Value>(&state)?["outputs"]["out"].to_string();
    if result != expected.trim() {
        return Err(format!("the result is {result}, but Icarus has {expected}").into());
    }
    let (theirs, ratio) = (compiling + running, (compiling + running) / ours);
    let figure = format!("{ratio:.0} times: {ours:.2} s against {theirs:.2} s");
    report("cpu.v against Icarus, from source to result", figure, "10 times as fast", ratio >= 10.0);
    Ok(())
}
