//! The grid router: the twelve classic grids, and large ones that are routable by construction.

#[allow(dead_code, reason = "each benchmark uses a part of it")]
mod support;

use std::collections::HashMap;
use std::fmt::Write;
use std::path::Path;
use std::process::Command;

use support::{Outcome, report, seconds, shared};

const SIDE: usize = 1000;
const NETS: usize = 500;

/// The judge's counts, or without the judge the router's own first line, and the seconds that routing took.
fn route(grid: &Path, folder: &Path) -> Outcome<(HashMap<String, usize>, f64)> {
    let (solution, mut command) =
        (folder.join("solution.json"), Command::new(env!("CARGO_BIN_EXE_latchwork")));
    let (time, output) = seconds(|| command.arg("maze").arg(grid).args(["3", "-o"]).arg(&solution).output());
    let Some(judge) = shared("tools/check_grid.py") else {
        let text = String::from_utf8(output?.stdout)?;
        let numbers =
            text.rsplit(": ").next().unwrap_or_default().split(' ').filter_map(|word| word.parse().ok());
        let names = ["complete_nets", "total_nets", "connected_sinks", "total_sinks", "wire_cells"];
        return Ok((names.map(String::from).into_iter().zip(numbers).collect(), time));
    };
    let verdict = Command::new("python3").arg("-B").arg(judge).arg(grid).arg(&solution).output()?;
    Ok((
        serde_json::from_slice(&verdict.stdout)
            .map_err(|_| String::from_utf8_lossy(&verdict.stderr).into_owned())?,
        time,
    ))
}

fn classics(table: &Path, folder: &Path) -> Outcome {
    let mut total = 0.0;
    for line in std::fs::read_to_string(table)?.lines().skip(1) {
        let [name, _, _, complete, wire] = line.split('\t').collect::<Vec<_>>()[..] else { continue };
        let (complete, wire): (usize, usize) = (complete.parse()?, wire.parse()?);
        let (counts, time) = route(&table.with_file_name(name).with_extension("infile"), folder)?;
        let [nets, all, sinks, cells] =
            ["complete_nets", "total_nets", "connected_sinks", "wire_cells"].map(|it| counts[it]);
        let figure = format!("{nets} of {all} nets, {sinks} sinks, {cells} cells, {:.0} ms", time * 1e3);
        report(
            name,
            figure,
            &format!("{complete} nets, {wire} cells"),
            nets >= complete && (complete < all || cells <= wire),
        );
        total += time;
    }
    report("All together", format!("{total:.2} s"), "under 2 s", total < 2.0);
    Ok(())
}

/// Lays walks that touch no other, takes some of their cells as pins, and scatters obstacles over the rest.
fn routable(length: usize, most_pins: usize, obstacle_percent: usize) -> Outcome<String> {
    let (mut random, mut is_taken, mut nets) =
        (fastrand::Rng::with_seed(1), vec![false; SIDE * SIDE], Vec::new());
    let ways = [(1, 0), (0, 1), (-1, 0), (0, -1)];
    while nets.len() < NETS {
        let (mut walk, mut way) = (vec![(random.usize(..SIDE), random.usize(..SIDE))], random.usize(..4));
        let (wanted, main) = (random.usize(length / 2..=length), way);
        while let Some(&(x, y)) =
            walk.last().filter(|&&(x, y)| !std::mem::replace(&mut is_taken[y * SIDE + x], true))
        {
            if random.usize(..12) == 0 {
                way = (main + random.usize(3..=5)) % 4;
            }
            let step = |turn: usize| {
                let (dx, dy) = ways[(way + turn) % 4];
                let next = (x.checked_add_signed(dx)?, y.checked_add_signed(dy)?);
                (next.0 < SIDE && next.1 < SIDE && !is_taken[next.1 * SIDE + next.0]).then_some(next)
            };
            match [0, 1, 3].into_iter().find_map(step).filter(|_| walk.len() < wanted) {
                Some(next) => walk.push(next),
                None => break,
            }
        }
        if walk.len() > most_pins {
            let gaps = random.usize(1..most_pins);
            nets.push((0..=gaps).map(|pin| walk[pin * (walk.len() - 1) / gaps]).collect::<Vec<_>>());
        }
    }
    let obstacles: Vec<usize> =
        (0..SIDE * SIDE).filter(|&it| !is_taken[it] && random.usize(..100) < obstacle_percent).collect();
    let mut text = format!("{SIDE} {SIDE}\n{}\n", obstacles.len());
    obstacles.iter().try_for_each(|cell| writeln!(text, "{} {}", cell % SIDE, cell / SIDE))?;
    writeln!(text, "{NETS}")?;
    for pins in nets {
        writeln!(
            text,
            "{}{}",
            pins.len(),
            pins.iter().map(|(x, y)| format!(" {x} {y}")).collect::<String>()
        )?;
    }
    Ok(text)
}

fn main() -> Outcome {
    let folder = tempfile::tempdir()?;
    if let Some(table) = shared("grid/best.tsv") {
        classics(&table, folder.path())?;
    }
    for (length, most_pins, obstacle_percent) in [(100, 2, 10), (300, 4, 25), (1000, 2, 0), (1000, 4, 10)] {
        let grid = folder.path().join("large.infile");
        std::fs::write(&grid, routable(length, most_pins, obstacle_percent)?)?;
        let (counts, time) = route(&grid, folder.path())?;
        let measure = format!("Walks to {length}, {most_pins} pins, {obstacle_percent}% obstacles");
        let figure = format!(
            "{} of {NETS} nets, {} cells, {time:.1} s",
            counts["complete_nets"], counts["wire_cells"]
        );
        report(&measure, figure, "all, under 10 s", counts["complete_nets"] == NETS && time < 10.0);
    }
    Ok(())
}
