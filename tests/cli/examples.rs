//! The programs that are built in, and others as students write them.

use std::fs;

use serde_json::{Value, json};

use crate::support::*;

#[test]
fn every_example_gives_its_result_on_its_design() {
    let examples = [
        ("demo", "mips", "", "", json!({"/memory/0x00001018": 108, "/memory/0x0000101c": 42})),
        (
            "greeting",
            "mips",
            "Ada\n36\n",
            "What is your name? How old are you? Hello, Ada! That is about 13140 days.\n",
            json!({}),
        ),
        ("bubble-sort", "mips-stall", "", "-3 0 5 7 19 23 42 88 ", json!({"/memory/0x1001001c": 88})),
        ("hanoi", "mips", "", "A>C\nA>B\nC>B\nA>C\nB>A\nB>C\nA>C\n", json!({"/registers/$sp": 0x7FFF_EFFC})),
        ("linked-list", "mips", "", "25 -> 16 -> 9 -> 4 -> 1 -> nil\n", json!({})),
        (
            "forwarding",
            "mips-pipe",
            "",
            "",
            json!({"/registers/$t4": 15, "/memory/0x00001000": 111, "/counts/forwards": 7}),
        ),
        (
            "load-use",
            "mips-stall",
            "",
            "",
            json!({"/memory/0x10010008": 42, "/memory/0x1001000c": 42, "/counts/stalls": 1, "/counts/flushes": 2}),
        ),
        ("delay-slots", "mips-pipe", "", "", json!({"/memory/0x00001010": 4321})),
        ("interrupts", "mips-ext", "hi", "hi.....", json!({"/registers/$s1": 0})),
    ];
    assert_eq!(fs::read_dir(format!("{ROOT}/designs/examples")).unwrap().count(), examples.len());
    let (folder, manual) = (Folder::new(), fs::read_to_string(format!("{ROOT}/docs/programs.md")).unwrap());
    for (name, design, input, output, values) in examples {
        let run =
            latchwork(&["run", design, name, "--json", "--input", &folder.write("input", input)]).succeeded();
        let state = run.json();
        assert!(
            run.stderr.is_empty() && ["exited", "halted"].map(Value::from).contains(&state["stop"]),
            "{name}: {run:?}"
        );
        assert_eq!(state["console"], output, "{name}");
        for (pointer, value) in values.as_object().unwrap() {
            assert_eq!(state.pointer(pointer), Some(value), "{name}: {pointer}");
        }
        assert!(manual.contains(&format!("{name}.s) | `{design}` |")), "{name} is not in the manual");
    }
}

/// What only MARS takes, so that SPIM cannot be asked.
#[test]
fn programs_in_marss_own_syntax_run_unchanged() {
    let programs = [
        ("macros", "", "1 4 9 16 25 \nsum: 55\n0x00000037 4294967241\n"),
        ("matrix", "3\n", "0\t1\t2\t\n3\t4\t5\t\n6\t7\t8\t\ntrace 12, 'odd' 4"),
    ];
    let folder = Folder::new();
    for ((name, input, output), design) in
        programs.into_iter().flat_map(|each| ["mips", "mips-stall", "mips-pipe"].map(|design| (each, design)))
    {
        let program = format!("{ROOT}/tests/data/mars/{name}.asm");
        let run = latchwork(&["run", design, &program, "--input", &folder.write("input", input)]).succeeded();
        assert!(run.stdout == output && !run.stderr.contains("warning"), "{name} on {design}: {run:?}");
    }
}

#[test]
fn the_tutorial_says_what_happens() {
    let page = fs::read_to_string(format!("{ROOT}/docs/tutorial.md")).unwrap();
    let blocks = page.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap().1);
    let [_, program, mend, cases, _, table] = blocks.collect::<Vec<_>>()[..] else { panic!("six blocks") };
    let folder = Folder::new();
    fs::create_dir(folder.path("class")).unwrap();
    let first = folder.write("class/first.s", program);
    folder.write("class/mended.s", program.replace("pass:", &format!("{mend}pass:")));
    let state = |more: &[&str]| {
        latchwork(&[&["run", "mips-stall", &first, "--json"], more].concat()).succeeded().json()
    };
    assert_eq!(["8", "9"].map(|cycles| state(&["-c", cycles])["counts"]["stalls"].clone()), [0, 1]);
    assert_eq!(state(&[])["console"], "3 4 7 19 ");
    // The word is new in the cycle after its store.
    assert_eq!(state(&["--back-until", "changed(mem[count])"])["cycle"], 51);
    assert_eq!(
        latchwork(&["grade", &folder.write("cases.toml", cases), &folder.path("class")]).stdout,
        table
    );
}
