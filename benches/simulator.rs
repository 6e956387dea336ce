//! The simulator's speed and history: `cargo bench --no-default-features --bench simulator`

#[expect(dead_code, reason = "this benchmark counts its own memory")]
mod support;

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use latchwork::bench_access::Simulation;
use support::{Outcome, large_design, percentile, report, seconds, shared};

/// SyncSim's cycles a second on `bench.objdump`, on the machine that docs/performance.md names.
const SYNCSIM: [(&str, f64); 3] = [("mips", 120e3), ("mips_pipe", 112e3), ("mips_pipe_extended", 85e3)];
const LONG_RUN: u64 = 100_000_000;

fn main() -> Outcome {
    let program = shared("syncsim/programs/bench.objdump");
    if program.is_none() {
        println!("There is no ../shared, so only our own designs are measured, on the demo program.");
    }
    processor("our mips", Path::new("mips"), program.as_deref(), SYNCSIM[0].1)?;
    for (name, syncsim) in SYNCSIM {
        if let Some(design) = shared(&format!("syncsim/designs/{name}.xml")) {
            processor(name, &design, program.as_deref(), syncsim)?;
        }
    }
    let folder = tempfile::tempdir()?;
    let [small, large] =
        [10_000, 100_000].map(|size| nanoseconds_per_component(large_design(folder.path(), size)?, size));
    let (small, large) = (small?, large?);
    let figure = format!("{:.2} times ({large:.2} and {small:.2} ns)", large / small);
    report("per component and cycle, 100,000 to 10,000", figure, "at most 2 times", large <= 2.0 * small);
    Ok(())
}

fn processor(name: &str, design: &Path, program: Option<&Path>, syncsim: f64) -> Outcome {
    let mut simulation = Simulation::open(design, program)?;
    let (time, reached) = seconds(|| simulation.seek(LONG_RUN));
    assert_eq!(reached, LONG_RUN);
    let (speed, megabytes) = (LONG_RUN as f64 / time, simulation.history_bytes() as f64 / 1e6);
    let figure = format!("{:.0} times SyncSim ({:.1} million a second)", speed / syncsim, speed / 1e6);
    report(&format!("{name}: cycles"), figure, "40 times", speed >= 40.0 * syncsim);

    let mut interpreted = Simulation::open(design, program)?;
    interpreted.use_interpreter();
    let (time, reached) = seconds(|| interpreted.seek(LONG_RUN / 20));
    println!("{name}: with no machine code, {:.0} times SyncSim", reached as f64 / time / syncsim);

    let mut random = fastrand::Rng::with_seed(1);
    let slowest = 1e3
        * percentile((0..200).map(|_| seconds(|| simulation.seek(random.u64(..LONG_RUN))).0).collect(), 1.0);
    let figure = format!("{slowest:.0} ms, with {megabytes:.0} MB of history");
    report(
        &format!("{name}: slowest of 200 jumps"),
        figure,
        "100 ms, 256 MB",
        slowest < 100.0 && megabytes <= 256.0,
    );

    let mut command = Command::new(env!("CARGO_BIN_EXE_latchwork"));
    command.arg("run").arg(design).args(program).args(["-c", "1000"]).stderr(Stdio::null());
    let mut times = Vec::new();
    for _ in 0..21 {
        let (time, status) = seconds(|| command.status());
        assert!(status?.success());
        times.push(1e3 * time);
    }
    let median = percentile(times, 0.5);
    report(
        &format!("{name}: load and run 1,000 cycles"),
        format!("{median:.1} ms"),
        "under 20 ms",
        median < 20.0,
    );
    Ok(())
}

fn nanoseconds_per_component(design: PathBuf, components: usize) -> Outcome<f64> {
    let mut simulation = Simulation::open(&design, None)?;
    let cycles = 400_000_000 / components as u64;
    let (time, reached) = seconds(|| simulation.seek(cycles));
    assert_eq!(reached, cycles);
    Ok(1e9 * time / (cycles as f64 * components as f64))
}
