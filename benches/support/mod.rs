//! Inputs for the benchmarks, and their report.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

pub type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

/// A file of the shared material beside the project, if that is there.
pub fn shared(path: &str) -> Option<PathBuf> {
    Some(Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared").join(path)).filter(|path| path.exists())
}

pub fn seconds<T>(work: impl FnOnce() -> T) -> (f64, T) {
    let started = Instant::now();
    let result = work();
    (started.elapsed().as_secs_f64(), result)
}

/// The sample below which this share of them lies.
pub fn percentile(mut samples: Vec<f64>, share: f64) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples[((samples.len() - 1) as f64 * share).round() as usize]
}

pub fn report(measure: &str, figure: String, target: &str, met: bool) {
    println!("{measure:<46} {figure:<44} {target:<22} {}", if met { "met" } else { "MISSED" });
}

/// A placed, unrouted design: from the shared generator, which the targets name, or else from ours.
pub fn large_design(folder: &Path, components: usize) -> Outcome<PathBuf> {
    let path = folder.join(format!("{components}.xml"));
    let text = match shared("tools/gen_design.py") {
        Some(script) => Command::new("python3").arg(script).arg(components.to_string()).output()?.stdout,
        None => generate(components)?.into_bytes(),
    };
    std::fs::write(&path, text)?;
    Ok(path)
}

/// Registers and adders on an uneven grid. Adders read from the columns before them, so there is no loop.
fn generate(components: usize) -> Outcome<String> {
    const PITCH: usize = 140;
    let mut random = fastrand::Rng::with_seed(1);
    let rows = components.isqrt();
    let (mut connections, mut parts, mut outputs) = (String::new(), String::new(), Vec::new());
    for index in 0..components {
        let (column, row) = (index / rows, index % rows);
        let is_register = column % 4 == 0 || random.bool();
        let (class, graphic, inputs) = if is_register {
            ("Register", "Register", &["in"][..])
        } else {
            ("Adder", "Alu", &["a", "b"][..])
        };
        let (x, y) = (PITCH * column + random.usize(40..100), PITCH * row + random.usize(40..80));
        let init = if is_register { format!("<property init='{}'/>", random.u32(..)) } else { String::new() };
        let gfx = format!(
            "<gfx class='latchwork.{graphic}' x='{x}' y='{y}' width='30' height='{}'/>",
            30 * inputs.len()
        );
        writeln!(parts, "<component name='c{index}' class='latchwork.{class}'>{gfx}{init}</component>")?;
        outputs.push(if is_register { "out" } else { "sum" });
        for input in inputs {
            let near = row.saturating_add_signed(random.isize(-1..=1)).min(rows - 1);
            let source =
                if column == 0 { index } else { (column - random.usize(1..=column.min(2))) * rows + near };
            writeln!(connections, "<property c{index}:{input}='c{source}:{}'/>", outputs[source])?;
        }
    }
    let router =
        "wireTurnPenalty='350' wireCrossoverPenalty='100' wireMinDistance='5' defaultComponentHalo='5'";
    Ok(format!(
        "<design><simulator>{connections}</simulator>{parts}<router><property {router}/></router></design>"
    ))
}

/// Of the process with this id, or `self`. Only Linux tells.
pub fn peak_gigabytes(process: &str) -> Option<f64> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let kibibytes: f64 = status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse().ok()?;
    Some(kibibytes * 1024.0 / 1e9)
}
