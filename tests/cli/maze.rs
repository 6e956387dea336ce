//! `maze`, `channel`, and `export` of a grid.

use std::process::Command;

use crate::support::*;

/// Net 0 would cut off both of the others.
const CROSSED: &str = "5 3\n6\n0 0\n2 0\n4 0\n0 2\n2 2\n4 2\n3\n2 0 1 4 1\n2 1 0 1 2\n2 3 0 3 2\n";
const ALGORITHMS: [&str; 7] =
    ["negotiated", "report", "lee", "double-fan-out", "weighted", "soukup", "a-star"];

#[test]
fn text_mode_says_what_fits_and_what_blocks_the_rest() {
    let folder = Folder::new();
    let grid = folder.write("g.infile", CROSSED);
    let run = latchwork(&["maze", &grid, "3", "-o", &folder.path("s.json")]).succeeded();
    let expected =
        "2 of 3 nets complete, 2 of 3 sinks connected, 6 wire cells\nNet 0 is blocked by nets 1 and 2\n";
    assert_eq!(run.stdout, format!("{grid}: {expected}"));
    assert_eq!(latchwork(&["maze", &grid]).succeeded().stdout, run.stdout);
    let solution: serde_json::Value = serde_json::from_str(&folder.read("s.json")).unwrap();
    assert_eq!(solution["nets"][1], serde_json::json!({"index": 1, "cells": [[1, 0], [1, 2], [1, 1]]}));
    latchwork(&["maze", &grid, "--require-complete"]).expect_status(1);
}

#[test]
fn several_grids_give_a_table_and_a_bad_one_does_not_stop_it() {
    let folder = Folder::new();
    let (good, bad) = (folder.write("good.infile", CROSSED), folder.write("bad.infile", "3"));
    let run =
        latchwork(&["maze", &bad, &good, "steiner", "3", "--algorithm", "lee,negotiated"]).expect_status(1);
    let rows: Vec<String> =
        run.stdout.lines().map(|row| row.split_whitespace().collect::<Vec<_>>()[1..4].join(" ")).collect();
    assert_eq!(rows[1..3], ["lee 1/3 1/3", "negotiated 2/3 2/3"]);
    assert_eq!(rows[5..], ["lee 2/4 5/7", "negotiated 3/4 6/7"]);
    assert!(run.stderr.contains("bad.infile:1"));
}

#[test]
fn a_bad_grid_gets_its_line_and_cause() {
    let folder = Folder::new();
    for (text, line, cause) in [
        ("", 1, "the file ends before the width"),
        ("4 4\n2\n1 1\n2", 4, "ends before the y of obstacle 2 of 2"),
        ("4 4\n0\n1\n2 0 0\n", 4, "ends before the x of pin 2 of net 0"),
        ("4 4\n0\n1\n2 0 0 4 1\n", 4, "pin 2 of net 0 is off the grid, at (4, 1)"),
        ("4 4\n1\n1 9\n0\n", 3, "obstacle 1 of 1 is off the grid"),
        ("4 4\n1\n1 1\n1\n2 1 1 0 0\n", 5, "lies on an obstacle"),
        ("4 4\n0\n2\n2 1 1 0 0\n2 3 3 1 1\n", 5, "lies on a pin of net 0"),
        ("\n100000 100000\n0\n0\n", 2, "beyond the limit"),
        ("99999999999999999999 4\n", 1, "far too large"),
        ("0 4\n0\n0\n", 1, "has no cells"),
        ("4 4\n4000000000\n1 1\n", 3, "ends before"),
        ("4 4\n0\n1\n2 -1 0 1 1\n", 4, "whole number from 0 up"),
        ("4 4\n0\n1\n0\n", 4, "has no pins"),
        ("4 4\n0\n0\n2 0 0 1 1\n", 4, "more after the last net"),
    ] {
        let run = latchwork(&["maze", &folder.write("g.infile", text), "3"]).expect_status(1);
        assert!(
            run.stderr.contains(cause) && run.stderr.contains(&format!("g.infile:{line}:")),
            "{}",
            run.stderr
        );
    }
}

#[test]
fn options_that_would_do_nothing_or_harm_are_refused() {
    let folder = Folder::new();
    let grid = folder.write("g.infile", CROSSED);
    for words in [
        &["4"][..],
        &["3", "-o", &grid],
        &["gates", "0"],
        &["gates", "-o", &folder.path("s.json")],
        &["--order", "longest"],
        &["--max-orders", "3"],
        &["3", "--theme", "dark"],
    ] {
        latchwork(&[&["maze", &grid], words].concat()).expect_status(2);
    }
    assert_eq!(folder.read("g.infile"), CROSSED);
    latchwork(&["export", "mips", "--heat", "-o", &folder.path("a.svg")]).expect_status(2);
    latchwork(&["export", &grid, "--cycle", "1", "-o", &folder.path("a.svg")]).expect_status(2);
}

#[test]
fn export_draws_a_routing_a_step_of_it_or_a_saved_solution() {
    let folder = Folder::new();
    let (grid, saved, picture) =
        (folder.write("g.infile", CROSSED), folder.path("s.json"), folder.path("g.svg"));
    let export = |options: &[&str]| latchwork(&[&["export", &grid, "-o", &picture], options].concat());
    export(&[]).succeeded();
    assert!(folder.read("g.svg").contains(">Net 0 is blocked by nets 1 and 2<"));
    export(&["--algorithm", "lee", "--step", "3"]).succeeded();
    assert!(folder.read("g.svg").contains(">3<") && !folder.read("g.svg").contains("blocked"));
    latchwork(&["maze", &grid, "--algorithm", "lee", "-o", &saved]).succeeded();
    export(&["--solution", &saved]).succeeded();
    assert!(folder.read("g.svg").contains(">Net 2 is blocked by net 0<"));
    for (nets, cause) in [
        (r#"{"index": 3, "cells": []}"#, "not among"),
        (r#"{"index": 0, "cells": [[0, 1], [0, 0]]}"#, "runs into an obstacle at (0, 0)"),
        (r#"{"index": 0, "cells": [[0, 1], [2, 1]]}"#, "(2, 1), which is not joined"),
        (r#"{"index": 0, "cells": [[0]]}"#, "no solution"),
    ] {
        folder.write("s.json", format!("{{\"nets\": [\n{nets}]}}"));
        let errors = export(&["--solution", &saved]).expect_status(1).stderr;
        assert!(errors.contains(cause) && errors.contains("s.json:2:"), "{errors}");
    }
}

#[test]
fn a_channel_gets_its_tracks_or_the_cycle_in_its_way() {
    let run = latchwork(&["channel", "1 2 0 3 0", "0 1 2 0 3"]).succeeded();
    assert_eq!(run.stdout, "Track 1: 2 (2-3), 3 (4-5)\nTrack 2: 1 (1-2)\nTracks: 2. Density: 2\n");
    assert!(latchwork(&["channel", "1 0 2", "2 0 1"]).expect_status(1).stdout.contains("1 above 2 above 1"));
    let bent = latchwork(&["channel", "1 0 2", "2 0 1", "3", "--rule", "doglegs"]).succeeded();
    assert!(bent.stdout.ends_with("Tracks: 3. Density: 2\n"));
}

#[test]
#[ignore = "needs ../shared"]
fn the_judge_accepts_every_algorithm_and_the_default_matches_the_best_known() {
    let folder = Folder::new();
    let (table, solution) =
        (std::fs::read_to_string(shared("grid/best.tsv")).unwrap(), folder.path("s.json"));
    assert_eq!(table.lines().count(), 13);
    for line in table.lines().skip(1) {
        let fields: Vec<&str> = line.split('\t').collect();
        let grid = shared(&format!("grid/{}.infile", fields[0].trim_end_matches(".infile")));
        for algorithm in ALGORITHMS {
            let run = latchwork(&["maze", &grid, "3", "--algorithm", algorithm, "-o", &solution]).succeeded();
            let judge = shared("tools/check_grid.py");
            let counts =
                finish(Command::new("python3").args(["-B", &judge, &grid, &solution])).succeeded().json();
            let [nets, all, wire] =
                ["complete_nets", "total_nets", "wire_cells"].map(|it| counts[it].as_u64().unwrap());
            assert!(
                run.stdout.contains(&format!("{nets} of {all} nets"))
                    && run.stdout.contains(&format!(" {wire} wire"))
            );
            let number = |field: usize| fields[field].parse().unwrap_or(0);
            let is_best = nets >= number(3) && (number(3) < all || wire <= number(4));
            assert!(is_best || algorithm != "negotiated", "{line}: {counts}");
        }
    }
}
