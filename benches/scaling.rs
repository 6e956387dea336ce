//! What ten times the input costs, in time and in memory, for each command.

#[path = "support/shapes.rs"]
mod shapes;
#[allow(dead_code, reason = "each benchmark uses a part of it")]
mod support;

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use support::{Outcome, large_design, peak_gigabytes, report, seconds};

const MOST_GROWTH: f64 = 15.0;
/// The best of so many counts, as a small layout takes only a moment.
const RUNS: usize = 3;

/// The seconds and the peak gigabytes.
fn measure(folder: &Path, words: &str) -> Outcome<(f64, f64)> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_latchwork"));
    command.args(words.split(' ')).current_dir(folder).stdout(Stdio::null()).stderr(Stdio::null());
    let (time, peak) = seconds(|| -> Outcome<f64> {
        let (mut child, mut peak) = (command.spawn()?, 0.0);
        loop {
            peak = peak_gigabytes(&child.id().to_string()).unwrap_or(peak);
            match child.try_wait()? {
                Some(status) if status.success() => return Ok(peak),
                Some(status) => return Err(format!("`{words}` ends with {status}").into()),
                None => std::thread::sleep(Duration::from_millis(1)),
            }
        }
    });
    Ok((time, peak?))
}

/// Counters of eight bits, each enabled by the carry of the one before.
fn netlist(gates: usize) -> String {
    let bit = |at: usize| {
        format!("q{at} = DFF(d{at})\nd{at} = XOR(q{at}, c{at})\nc{} = AND(q{at}, c{at})\n", at + 1)
    };
    let counter = |first: usize| {
        format!(
            "INPUT(c{first})\nOUTPUT(c{})\n{}",
            first + 8,
            (first..first + 8).map(bit).collect::<String>()
        )
    };
    (0..gates / 24).map(|index| counter(9 * index)).collect()
}

/// Pairs of nets that must go round each other, ten cells apart.
fn grid(nets: usize) -> String {
    let side = (nets / 2).isqrt();
    let pair = |at: usize| {
        let (x, y) = (at % side * 10 + 4, at / side * 10 + 4);
        format!("2 {} {y} {} {y}\n2 {x} {} {x} {}\n", x - 2, x + 2, y - 2, y + 2)
    };
    format!("{0} {0} 0 {1}\n{2}", side * 10, 2 * side * side, (0..side * side).map(pair).collect::<String>())
}

fn inputs(size: usize) -> Outcome<tempfile::TempDir> {
    let folder = tempfile::tempdir()?;
    let write = |name: &str, text: String| std::fs::write(folder.path().join(name), text);
    std::fs::rename(large_design(folder.path(), size)?, folder.path().join("a.xml"))?;
    write("a.bench", netlist(size))?;
    write("a.infile", grid(size))?;
    write(
        "a.s",
        (0..5 * size).map(|at| format!("l{at}: addiu $t0, $t0, 1\nbne $t0, $t1, l{at}\n")).collect(),
    )?;
    write("cases.toml", "design = 'mips'\n[[case]]\nexpect.output = '7'\n".to_owned())?;
    std::fs::create_dir(folder.path().join("class"))?;
    (0..size / 10).try_for_each(|at| {
        write(&format!("class/{at}.s"), "main: li $a0, 7\nli $v0, 1\nsyscall\nli $v0, 10\nsyscall\n".into())
    })?;
    Ok(folder)
}

type Generator = fn(usize) -> String;

/// Shapes on which a layout can easily cost the square of the size, each with its file's name and its smaller size.
const SHAPES: [(&str, &str, usize, Generator); 8] = [
    ("a decoder", "a.bench", 200, shapes::decoder),
    ("gates on two shared inputs", "a.bench", 1000, shapes::on_two_inputs),
    ("gates on one enable", "a.bench", 2000, shapes::on_one_enable),
    ("a chain", "a.bench", 2000, shapes::chain),
    ("a chain on one enable", "a.bench", 2000, shapes::enabled_chain),
    ("a ripple adder", "a.bench", 2000, shapes::ripple_adder),
    ("unconnected gates", "a.bench", 2000, shapes::unconnected),
    ("wires among 14 parts", "a.xml", 100, shapes::wires_among_few),
];

fn layouts() -> Outcome {
    let folder = tempfile::tempdir()?;
    for (name, file, size, generate) in SHAPES {
        let cost = |size: usize| -> Outcome<[f64; 3]> {
            std::fs::write(folder.path().join(file), generate(size))?;
            let mut least = [f64::MAX; 2];
            for _ in 0..RUNS {
                let (time, memory) = measure(folder.path(), &format!("layout {file} -o placed.xml"))?;
                least = [least[0].min(time), least[1].min(memory)];
            }
            Ok([least[0], least[1], folder.path().join("placed.xml").metadata()?.len() as f64])
        };
        let (before, after) = (cost(size)?, cost(10 * size)?);
        let [time, memory, bytes] = std::array::from_fn(|index| after[index] / before[index]);
        let figure = format!(
            "{time:.1} times the time ({:.2} s), {memory:.1} the memory, {bytes:.1} the file",
            after[0]
        );
        let is_met = [time, memory, bytes].iter().all(|&growth| growth <= MOST_GROWTH);
        report(&format!("layout of {name}, {}", 10 * size), figure, "15 times at most", is_met);
    }
    Ok(())
}

fn main() -> Outcome {
    layouts()?;
    let (small, large) = (inputs(2000)?, inputs(20_000)?);
    for words in [
        "check a.xml",
        "run a.xml -c 1000",
        "route a.xml -o routed.xml",
        "convert a.xml -o converted.xml",
        "export routed.xml -o a.svg",
        "run a.bench -c 1000",
        "layout a.bench -o placed.xml",
        "compare a.bench a.bench --text",
        "asm a.s -o a.elf",
        "grade cases.toml class",
        "maze a.infile 3",
    ] {
        let (before, after) = (measure(small.path(), words)?, measure(large.path(), words)?);
        let (time, memory) = (after.0 / before.0, after.1 / before.1);
        let figure = format!("{time:.1} times the time ({:.2} s), {memory:.1} the memory", after.0);
        report(words, figure, "about 10 times", time < MOST_GROWTH && memory < MOST_GROWTH);
    }
    Ok(())
}
