//! The window's frames on large designs: `xvfb-run -s '-screen 0 1920x1080x24' cargo bench --bench window`

#[expect(dead_code, reason = "the window does its own timing")]
mod support;

use std::path::Path;
use std::process::Command;
use std::time::Duration;

use serde_json::Value;
use support::{Outcome, large_design, report};

fn main() -> Outcome {
    let folder = tempfile::tempdir()?;
    let (small, large) = (frame_stats(folder.path(), 1000)?, frame_stats(folder.path(), 100_000)?);
    let both = |place: &str| {
        [&small, &large].map(|stats| stats.pointer(place).and_then(Value::as_f64).unwrap_or(f64::NAN))
    };

    let [few, many] = both("/update_ms/p99");
    report("update, 99th percentile at 100,000", format!("{many:.1} ms"), "under 4 ms", many < 4.0);
    report(
        "the same against 1,000",
        format!("{:.2} times ({few:.1} ms)", many / few),
        "at most 2 times",
        many <= 2.0 * few,
    );
    let [few, many] = both("/frame_ms/p50");
    let figure = format!("{:.2} times ({many:.0} and {few:.0} ms)", many / few);
    report("median frame, 100,000 against 1,000", figure, "at most 2 times", many <= 2.0 * few);
    let (rebuilt, tiles) = (both("/meshes_rebuilt").iter().sum::<f64>(), both("/most_tiles_drawn")[1]);
    report(
        "meshes rebuilt, and most tiles drawn",
        format!("{rebuilt}, and {tiles}"),
        "none, under 300",
        rebuilt == 0.0 && tiles < 300.0,
    );
    let [few, many] = both("/drag_update_ms/p99");
    let figure = format!("{many:.1} ms ({few:.1} ms at 1,000)");
    report("update while dragging, 99th percentile", figure, "under 16 ms", many < 16.0);
    let seconds = both("/first_picture_ms")[1] / 1e3;
    report("first picture at 100,000", format!("{seconds:.1} s"), "within 5 s", seconds <= 5.0);
    if let Some(gigabytes) = large["peak_bytes"].as_f64().map(|bytes| bytes / 1e9) {
        report("peak memory at 100,000", format!("{gigabytes:.2} GB"), "under 2 GB", gigabytes < 2.0);
    }
    Ok(())
}

/// The most that a running process has had resident, where the system tells that in `/proc`.
fn peak_bytes(process: u32) -> Option<u64> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let kibibytes = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(1024 * kibibytes.split_whitespace().next()?.parse::<u64>().ok()?)
}

fn frame_stats(folder: &Path, components: usize) -> Outcome<Value> {
    let (design, stats) = (large_design(folder, components)?, folder.join("stats.json"));
    let latchwork = || Command::new(env!("CARGO_BIN_EXE_latchwork"));
    assert!(latchwork().arg("route").arg(&design).arg("-o").arg(&design).status()?.success());
    let mut window =
        latchwork().arg(&design).args(["--size", "1920x1080", "--frame-stats"]).arg(&stats).spawn()?;
    let mut peak = None;
    while window.try_wait()?.is_none() {
        peak = peak.max(peak_bytes(window.id()));
        std::thread::sleep(Duration::from_millis(100));
    }
    assert!(window.wait()?.success());
    let mut stats: Value = serde_json::from_slice(&std::fs::read(stats)?)?;
    stats["peak_bytes"] = peak.into();
    Ok(stats)
}
