//! Schematics from netlists, against ELK's: `cargo bench --no-default-features --bench layout`

#[path = "support/gates.rs"]
mod gates;
#[expect(dead_code, reason = "each benchmark uses a part of it")]
mod support;

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use gates::{Netlist, stability};
use serde_json::Value;
use support::{Outcome, peak_gigabytes, report, seconds, shared};

struct Drawn {
    measures: Value,
    design: String,
    is_legal: bool,
    seconds: f64,
    gigabytes: f64,
}

impl Drawn {
    fn measure(&self, name: &str) -> f64 {
        self.measures[name].as_f64().unwrap_or(f64::NAN)
    }
}

/// One cold run of the command. The shared judge, if it is there, must agree with its measures.
fn draw(input: &Path, output: &Path, old: Option<&Path>, is_judged: bool) -> Outcome<Drawn> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_latchwork"));
    command
        .args(["layout", "--json", "-o"])
        .args([output, input])
        .stdout(Stdio::piped())
        .stderr(Stdio::null());
    let mut child =
        command.args(old.map(|old| [Path::new("--follow"), old]).into_iter().flatten()).spawn()?;
    let mut gigabytes = 0.0;
    let (seconds, ()) = seconds(|| {
        while matches!(child.try_wait(), Ok(None)) {
            gigabytes = peak_gigabytes(&child.id().to_string()).unwrap_or(gigabytes);
            std::thread::sleep(Duration::from_millis(10));
        }
    });
    let finished = child.wait_with_output()?;
    let (measures, mut is_legal): (Value, _) =
        (serde_json::from_slice(&finished.stdout)?, finished.status.success());
    if let Some(judge) = shared("tools/score_wires.py").filter(|_| is_judged) {
        let verdict = Command::new("python3").arg("-B").args([&judge, output]).output()?;
        let judged: Value = serde_json::from_slice(&verdict.stdout)?;
        is_legal &= verdict.status.success() && judged["overlaps"] == 0;
        is_legal &= ["crossings", "bends"].iter().all(|name| judged[name] == measures[name]);
    }
    Ok(Drawn { measures, design: fs::read_to_string(output)?, is_legal, seconds, gigabytes })
}

fn against_elk(netlists: &Path, output: &Path) -> Outcome {
    let (mut crossings, mut bends, mut is_legal, mut times) = (Vec::new(), Vec::new(), true, [0.0; 2]);
    for line in fs::read_to_string(netlists.join("elk.tsv"))?.lines().skip(1) {
        let columns: Vec<&str> = line.split('\t').collect();
        let elk = |column: usize| columns[column].parse::<f64>();
        let drawn = draw(&netlists.join(columns[0]), output, None, true)?;
        let ours = ["crossings", "bends", "milliseconds"].map(|name| drawn.measure(name));
        let theirs = [elk(2)?, elk(3)?, elk(7)?];
        println!("{:<22} crossings, bends and ms: {ours:.0?}; ELK {theirs:?}", columns[0]);
        // Where both have none, they are equally good.
        crossings.push(if ours[0] == theirs[0] { 1.0 } else { ours[0].max(1.0) / theirs[0] });
        bends.push(ours[1] / theirs[1]);
        (is_legal, times) = (is_legal && drawn.is_legal, [times[0] + ours[2], times[1] + theirs[2]]);
    }
    let mean = crossings.iter().product::<f64>().powf(1.0 / crossings.len() as f64);
    let [worst, worst_bends] = [crossings, bends].map(|ratios| ratios.into_iter().fold(0.0, f64::max));
    report("every drawing", if is_legal { "legal" } else { "not legal" }.to_owned(), "legal", is_legal);
    report("crossings, geometric mean", format!("{mean:.2} of ELK's"), "0.75", mean <= 0.75);
    report("crossings, worst", format!("{worst:.2} of ELK's"), "1.10", worst <= 1.1);
    report("bends, worst", format!("{worst_bends:.2} of ELK's"), "1", worst_bends <= 1.0);
    let figure = format!("{:.1} times ELK ({:.0} ms)", times[1] / times[0], times[0]);
    report("speed", figure, "20 times", times[1] >= 20.0 * times[0]);
    Ok(())
}

fn following(name: &str, netlist: &Netlist, folder: &Path) -> Outcome {
    let [input, old, output] = ["n.bench", "old.xml", "new.xml"].map(|name| folder.join(name));
    fs::write(&input, netlist.text())?;
    let before = draw(&input, &old, None, false)?;
    let is_same = draw(&input, &output, Some(&old), false)?.design == before.design;
    let (mut kept, mut moved, mut crossings, mut is_legal) = (1.0_f64, 0.0_f64, 0.0_f64, true);
    for seed in 0..3 {
        let mut netlist = netlist.clone();
        let changed = netlist.change(0.02, &mut fastrand::Rng::with_seed(seed));
        fs::write(&input, netlist.text())?;
        let (fresh, led) = (draw(&input, &output, None, false)?, draw(&input, &output, Some(&old), true)?);
        let [far, near] = [&fresh, &led].map(|drawn| stability(&before.design, &drawn.design, &changed));
        (kept, moved) = (kept.min(near.0), moved.max(near.1 / far.1));
        (crossings, is_legal) =
            (crossings.max(led.measure("crossings") / fresh.measure("crossings")), is_legal && led.is_legal);
    }
    let figure = format!("{:.1}% kept, {moved:.2} moved, {crossings:.2} crossings", 100.0 * kept);
    let is_met = is_legal && kept >= 0.95 && moved < 0.2 && crossings <= 1.15;
    report(&format!("{name}: following, worst of three"), figure, "95%, 0.2, 1.15", is_met);
    let figure = if is_same { "the same file" } else { "another file" }.to_owned();
    report(&format!("{name}: following no change"), figure, "the same file", is_same);
    Ok(())
}

fn main() -> Outcome {
    let folder = tempfile::tempdir()?;
    let [output, generated] = ["out.xml", "large.bench"].map(|name| folder.path().join(name));
    let random = |count| Netlist::random(count, &mut fastrand::Rng::with_seed(1));
    following("generated 600", &random(600), folder.path())?;
    if let Some(netlists) = shared("netlists") {
        for name in ["c432", "c880", "c1355", "s1423", "c1908"] {
            let netlist = Netlist::read(&fs::read_to_string(netlists.join(format!("bench/{name}.bench")))?);
            following(name, &netlist, folder.path())?;
        }
        against_elk(&netlists, &output)?;
    } else {
        println!(
            "There is no ../shared, so there is no comparison with ELK, and the large netlist is generated."
        );
        fs::write(&generated, random(24_000).text())?;
    }
    let large = draw(&shared("netlists/bench/s38417.bench").unwrap_or(generated), &output, None, true)?;
    let figure = format!(
        "{:.1} s, {:.2} GB, {} crossings",
        large.seconds,
        large.gigabytes,
        large.measure("crossings")
    );
    let is_met = large.is_legal && large.seconds < 20.0 && large.gigabytes < 2.0;
    report(
        &format!("{} parts, the whole command", large.measure("parts")),
        figure,
        "legal, 20 s, 2 GB",
        is_met,
    );
    Ok(())
}
