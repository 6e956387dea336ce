//! `latchwork run`

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use serde_json::json;

use crate::support::*;

fn trace(text: &str, cycles: &str) -> String {
    let folder = Folder::new();
    latchwork(&["run", &folder.write("d.xml", text), "-c", cycles, "--trace", &folder.path("t.csv")])
        .succeeded();
    folder.read("t.csv")
}

const UP_AND_DOWN: &str = "0 1 2 3 4 5 6 7 8 9 a 9 8 7 6 5 4 3 2 1 0 1 2";

#[test]
fn the_counter_goes_up_to_ten_and_down_again() {
    let text = std::fs::read_to_string(format!("{ROOT}/designs/counter.xml")).unwrap();
    assert_eq!(column(&trace(&text, "22"), "Value:out").join(" "), UP_AND_DOWN);
}

#[test]
fn so_does_the_counter_of_the_thesis() {
    let text = design(
        "Out:in=Counter:val Value:in=Out:out Compare:val=Out:out Counter:val=Value:out Counter:dir=Dir:out \
         Dir:in=Compare:dir Monitor:in=Value:out",
        "Counter example.Example_CounterPart bitWidth=4
         Out example.Example_BusPart bitWidth=4
         Compare example.Example_ComparePart bitWidth=4 topValue=10
         Value example.Example_RegisterPart bitWidth=4
         Dir example.Example_RegisterPart bitWidth=1
         Monitor example.Example_MonitorPart bitWidth=4",
    );
    assert_eq!(column(&trace(&text, "22"), "Value:out").join(" "), UP_AND_DOWN);
}

#[test]
fn registers_in_a_ring_all_move_at_once() {
    let parts = "a mips.RegisterPart init=1\nb mips.RegisterPart init=2\nc mips.RegisterPart init=3";
    assert_eq!(
        trace(&design("a:in=c:out b:in=a:out c:in=b:out", parts), "2"),
        "cycle,a:out,b:out,c:out\n0,1,2,3\n1,3,1,2\n2,2,3,1\n"
    );
}

#[test]
fn the_demo_runs_to_its_end_with_no_arguments() {
    let state = latchwork(&["run", "mips", "--json"]).succeeded().json();
    assert_eq!(state["stop"], "halted");
    assert_eq!(state["memory"], json!({ "0x00001018": 108, "0x0000101c": 42 }));
    assert!(latchwork(&["run", "mips"]).succeeded().stderr.contains("$v0 = 0x0000006c (108)"));
}

#[test]
fn conditions_stop_the_run_forwards_and_backwards() {
    let stop = |flags: &[&str]| {
        let state = latchwork(&[&["run", "mips", "--json"], flags].concat()).succeeded().json();
        format!("{} {}", state["stop"].as_str().unwrap(), state["cycle"])
    };
    assert_eq!(stop(&["--until", "$t0 == 4"]), "until 4");
    assert_eq!(stop(&["--until", "pc == scan && Control:MemRead == 5"]), "until 3");
    assert_eq!(stop(&["--until", "$sp < 0"]), "until 0");
    assert_eq!(stop(&["--until", "cycle == 5000"]), "until 5000");
    assert_eq!(stop(&["--until", "changed(mem[sum])"]), "until 49");
    assert_eq!(stop(&["--until", "$t0 == 99", "-c", "70"]), "cycles 70");
    assert!(stop(&["--until", "$t0 == 99"]).starts_with("halted"));
    assert_eq!(stop(&["-c", "300000", "--back-until", "changed(mem[largest])"]), "back-until 50");
    assert_eq!(stop(&["-c", "4", "--back-until", "changed($t0)"]), "back-until 4");
    assert_eq!(stop(&["-c", "300000", "--back-until", "$t0 == 99"]), "start 0");
}

#[test]
fn a_watch_reports_each_change() {
    let report = latchwork(&["run", "mips", "--watch", "$v1"]).succeeded().stderr;
    let changes = report.lines().filter_map(|line| line.strip_prefix("cycle ")?.split(['(', ')']).nth(1));
    assert_eq!(changes.collect::<Vec<_>>(), ["0", "4", "15", "42"]);
}

#[test]
fn a_bad_expression_is_wrong_usage_and_is_shown() {
    for (text, reason) in [
        ("ALU:reslut > 1", "did you mean `result`?"),
        ("t0", "written `$t0`"),
        ("mem[3]", "not the address of a word"),
    ] {
        let report = latchwork(&["run", "mips", "--until", text]).expect_status(2).stderr;
        assert!(report.contains(reason) && report.contains(text), "{report}");
    }
}

/// Reads a key in even cycles and prints it in odd ones.
fn echo() -> String {
    design(
        "io:data=key:out io:regSelect=which:out io:readEn=reads:out io:writeEn=writes:out key:in=io:data \
         odd:in=flip:out flip:in0=odd:out which:in0=flip:out which:in1=odd:out reads:in=flip:out writes:in=odd:out",
        "io mips.extended.IOPart\nkey latchwork.Register\nodd latchwork.Register bitwidth=1
         flip latchwork.Gate type=not\nwhich latchwork.Join in0=1 in1=1
         reads latchwork.Extend inwidth=1 outwidth=3 type=zero\nwrites latchwork.Extend inwidth=1 outwidth=2 type=zero",
    )
}

#[test]
fn input_feeds_the_console_and_its_output_is_all_of_standard_output() {
    let folder = Folder::new();
    let arguments =
        ["run", &folder.write("d.xml", echo()), "-c", "9", "--input", &folder.write("keys", "hello")];
    assert_eq!(latchwork(&arguments).succeeded().stdout, "hello");
    assert_eq!(latchwork(&[&arguments[..], &["--json"]].concat()).succeeded().json()["console"], "hello");
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let folder = Folder::new();
    let mut run = command(&["run", &folder.write("d.xml", echo()), "-c", "99999999999"]);
    let mut child = run.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
#[cfg(unix)]
fn ctrl_c_gives_the_state_so_far() {
    let mut run = command(&["run", "mips", "-c", "99999999999999", "--json", "--watch", "$v1"]);
    let mut child = run.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut messages = BufReader::new(child.stderr.take().unwrap()).lines();
    assert!(messages.any(|line| line.unwrap().ends_with("(42)")));
    finish(Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())])).succeeded();
    let output = child.wait_with_output().unwrap();
    let state: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(
        (output.status.code(), &state["stop"], &state["registers"]["$v1"]),
        (Some(130), &json!("interrupted"), &json!(42))
    );
}

#[test]
fn a_named_program_is_found_beside_the_design() {
    let folder = Folder::new();
    let text = std::fs::read_to_string(format!("{ROOT}/designs/mips.xml")).unwrap();
    let file = folder
        .write("d.xml", text.replace("<property stack=", "<property filename=\"program.objdump\" stack="));
    assert!(
        latchwork(&["run", &file]).expect_status(1).stderr.contains("program.objdump, which is not there")
    );
    folder.program(&[immediate(0x0D, 8, 0, 7), HALT]);
    assert_eq!(latchwork(&["run", &file, "--json"]).succeeded().json()["registers"]["$t0"], 7);
}

#[test]
fn a_chain_of_100_000_gates_runs() {
    let connections: String = (1..100_000).map(|gate| format!("g{gate}:in0=g{}:out ", gate - 1)).collect();
    let gates: String = (1..100_000).rev().map(|gate| format!("g{gate} latchwork.Gate type=not\n")).collect();
    let text = design(&(connections + "g0:in=g99999:out"), &(gates + "g0 latchwork.Register bitwidth=1"));
    let state =
        latchwork(&["run", &Folder::new().write("d.xml", text), "-c", "3", "--json"]).succeeded().json();
    assert_eq!(state["ports"]["g0:out"], 1);
}

#[test]
#[ignore = "needs gtkwave's vcd2fst and fst2vcd"]
fn gtkwave_reads_the_waveform_with_x_kept() {
    let folder = Folder::new();
    latchwork(&["run", "mips", "-c", "20", "--vcd", &folder.path("w.vcd")]).succeeded();
    finish(Command::new("vcd2fst").args([folder.path("w.vcd"), folder.path("w.fst")])).succeeded();
    let back = finish(Command::new("fst2vcd").arg(folder.path("w.fst"))).succeeded().stdout;
    assert!(back.contains("$scope module Control $end") && back.contains("#20\n"), "{back}");
    assert!(
        back.contains(&format!("b{} ", "x".repeat(32))) && back.contains(&format!("b{:032b} ", 0x1018)),
        "{back}"
    );
}

#[test]
fn a_watch_sees_what_changed_since_the_cycle_before() {
    let report = latchwork(&["run", "mips", "--watch", "changed(mem[sum])"]).succeeded().stderr;
    let changes: Vec<&str> = report.lines().filter(|line| line.starts_with("cycle ")).collect();
    let expected = [(0, 0), (49, 1), (50, 0)]
        .map(|(cycle, bit)| format!("cycle {cycle}: changed(mem[sum]) = 0x{bit} ({bit})"));
    assert_eq!(changes, expected);
    for stop in ["--until", "--back-until"] {
        let state = latchwork(&["run", "mips", "--json", stop, "changed($v1)", "--watch", "changed($v1)"]);
        assert_eq!(state.succeeded().json()["watches"]["changed($v1)"], 1);
    }
}

#[test]
fn a_program_that_runs_off_its_code_is_stopped() {
    let folder = Folder::new();
    let program = folder.program(&[immediate(9, 2, 0, 10), special(0x0C, 0, 0, 0)]);
    let state = latchwork(&["run", "mips", &program, "--json"]).succeeded().json();
    assert_eq!((&state["stop"], &state["cycle"]), (&json!("left-program"), &json!(17)));
    assert_eq!(latchwork(&["run", "mips", &program, "--json", "-c", "40"]).succeeded().json()["cycle"], 40);
}

#[test]
fn a_listing_that_cannot_start_gets_a_warning() {
    let folder = Folder::new();
    folder.program(&[0, HALT]);
    let sound = folder.read("program.objdump");
    let label = |address: u32, name: &str| format!("SYMBOL TABLE:\n{address:08x} g .text 00000000 {name}\n");
    let report = |text: String| latchwork(&["run", "mips", &folder.write("p", text)]).succeeded().stderr;
    for (text, warning) in [
        (sound.clone() + &label(4, "main"), "`main` is at 0x4"),
        (sound.replacen("2**4\n", "2**4\n CONTENTS, RELOC, CODE\n", 1), "is not linked"),
    ] {
        let report = report(text);
        assert!(report.contains(warning) && report.contains("-Ttext=0"), "{report}");
    }
    assert!(!report(sound + &label(4, "main") + &label(0, "_start")).contains("warning"));
}

#[test]
fn no_output_overwrites_another_file_of_the_command() {
    let folder = Folder::new();
    let text = std::fs::read_to_string(format!("{ROOT}/designs/mips.xml")).unwrap();
    let (file, program, keys) =
        (folder.write("d.svg", &text), folder.program(&[HALT]), folder.write("keys", "k"));
    for output in ["./d.svg", "program.objdump", "keys", "./new"] {
        let (trace, vcd) = (folder.path("new"), folder.path(output));
        let run = latchwork(&["run", &file, &program, "--input", &keys, "--trace", &trace, "--vcd", &vcd]);
        assert!(run.expect_status(2).stderr.contains("--vcd would overwrite"));
    }
    latchwork(&["export", &file, "-o", &file]).expect_status(2);
    assert_eq!((folder.read("d.svg"), folder.read("keys")), (text, "k".to_owned()));
}
