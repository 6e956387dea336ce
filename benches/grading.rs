//! A large class: `cargo bench --no-default-features --bench grading`

#[expect(dead_code, reason = "this benchmark needs no large design")]
mod support;

use std::fs;
use std::process::Command;

use serde_json::Value;
use support::{Outcome, report, seconds};

const SUBMISSIONS: usize = 1000;
const CYCLES: u64 = 100_000;

fn main() -> Outcome {
    let folder = tempfile::tempdir()?;
    let (spec, class) = (folder.path().join("cases.toml"), folder.path().join("class"));
    fs::create_dir(&class)?;
    let sort = include_str!("../designs/examples/bubble-sort.s");
    for number in 0..SUBMISSIONS {
        // Each has its data somewhere else.
        let text = sort.replace("array:", &format!(".space {}\narray: .space 1000\n", 4 * number));
        fs::write(class.join(format!("{number}.s")), text)?;
    }
    // The fewest numbers that take each design past the cycles.
    for (design, count) in [("mips", 148), ("mips-pipe", 129), ("mips-ext", 129), ("mips-stall", 129)] {
        let sorted: Vec<u32> = (0..count).collect();
        let reversed: Vec<u32> = (0..count).rev().collect();
        let case =
            format!("memory = {{ array = {reversed:?}, count = {count} }}\nexpect.memory.array = {sorted:?}");
        fs::write(&spec, format!("design = \"{design}\"\n[[case]]\n{case}\n"))?;
        let mut command = Command::new(env!("CARGO_BIN_EXE_latchwork"));
        let (time, output) = seconds(|| command.args(["grade", "--json"]).args([&spec, &class]).output());
        let marks: Value = serde_json::from_slice(&output?.stdout)?;
        let cases = marks["submissions"].as_array().into_iter().flatten().map(|mark| &mark["cases"][0]);
        let cycles: Vec<u64> = cases
            .filter(|case| case["verdict"] == "passed")
            .filter_map(|case| case["cycles"].as_u64())
            .collect();
        assert!(
            cycles.len() == SUBMISSIONS && cycles.iter().all(|&cycles| cycles >= CYCLES),
            "{:?}",
            cycles.first()
        );
        let figure = format!("{time:.1} s, at {} cycles each", cycles[0]);
        report(&format!("{design}: 1,000 submissions"), figure, "under 30 s", time < 30.0);
    }
    Ok(())
}
