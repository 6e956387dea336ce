//! The router's neatness and speed: `cargo bench --no-default-features --bench router`

mod support;

use std::path::Path;

use latchwork::bench_access::Drawing;
use support::{Outcome, large_design, peak_gigabytes, percentile, report, seconds, shared};

/// The better cost of SyncSim and libavoid, and libavoid's milliseconds, on the machine that
/// docs/performance.md names.
const PEERS: [(&str, u64, f64); 3] =
    [("mips", 31_986, 298.0), ("mips_control", 37_955, 494.0), ("100", 136_188, 4110.0)];

fn main() -> Outcome {
    let folder = tempfile::tempdir()?;
    let mut ratios = Vec::new();
    for (name, peer_cost, peer_time) in PEERS.into_iter().filter(|_| shared("syncsim").is_some()) {
        let path = shared(&format!("syncsim/designs/{name}.xml"))
            .map_or_else(|| large_design(folder.path(), 100), Ok)?;
        let mut drawing = Drawing::open(&path)?;
        let time = 1e3 * percentile((0..15).map(|_| seconds(|| drawing.route()).0).collect(), 0.5);
        let [cost, faults, crowded] = drawing.cost_faults_and_crowding();
        ratios.push(cost as f64 / peer_cost as f64);
        let figure = format!("{cost}, {faults} faults, {crowded} crowded");
        report(
            &format!("{name}: cost"),
            figure,
            &format!("below {peer_cost}"),
            cost < peer_cost && faults + crowded == 0,
        );
        let figure = format!("{:.1} times libavoid ({time:.1} ms)", peer_time / time);
        report(&format!("{name}: full route"), figure, "10 times", 10.0 * time <= peer_time);
        drag(name, &mut drawing);
    }
    if ratios.is_empty() {
        println!("There is no ../shared, so there is no comparison with the peers.");
    } else {
        let below = 100.0 * (1.0 - ratios.iter().product::<f64>().cbrt());
        report("geometric mean of cost", format!("{below:.1}% below the peers"), "5% below", below >= 5.0);
    }

    let (small, legal) = large(folder.path(), 10_000)?;
    report("10000: full route", format!("{small:.2} s"), "legal, under 5 s", legal && small < 5.0);
    let (time, legal) = large(folder.path(), 100_000)?;
    let figure = format!("{:.1} times that ({time:.1} s)", time / small);
    report("100000: full route", figure, "legal, 15 times", legal && time <= 15.0 * small);
    if let Some(gigabytes) = peak_gigabytes("self") {
        report("100000: peak memory", format!("{gigabytes:.2} GB"), "under 2 GB", gigabytes < 2.0);
    }
    Ok(())
}

/// The seconds for a full route, and whether it is legal.
fn large(folder: &Path, components: usize) -> Outcome<(f64, bool)> {
    let mut drawing = Drawing::open(&large_design(folder, components)?)?;
    let (time, ()) = seconds(|| drawing.route());
    let [_, faults, crowded] = drawing.cost_faults_and_crowding();
    println!("{components}: {faults} faults, {crowded} crowded");
    drag(&components.to_string(), &mut drawing);
    Ok((time, faults == 0))
}

/// Moves random parts by up to 30 units each way, and back. Only the moves away are timed.
fn drag(name: &str, drawing: &mut Drawing) {
    let mut random = fastrand::Rng::with_seed(1);
    let mut times = Vec::new();
    for _ in 0..400 {
        let (part, x, y) = (random.usize(..drawing.parts()), random.i32(-30..=30), random.i32(-30..=30));
        times.push(1e3 * seconds(|| drawing.move_part(part, x, y)).0);
        drawing.move_part(part, -x, -y);
    }
    let time = percentile(times, 0.95);
    report(
        &format!("{name}: one part moved, 95th percentile"),
        format!("{time:.1} ms"),
        "under 8 ms",
        time < 8.0,
    );
}
