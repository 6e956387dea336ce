//! SyncSim's recorded behaviour, reproduced exactly.

use std::fs::{self, File};
use std::io::Read;

use crate::support::*;

/// Each golden's design, program, cycles and arguments.
pub fn manifest() -> Vec<[String; 4]> {
    let text = fs::read_to_string(shared("syncsim/golden/MANIFEST.tsv")).expect("the manifest is text");
    let row = |line: &str| {
        line.split('\t').map(str::to_owned).collect::<Vec<_>>().try_into().expect("four columns")
    };
    let rows: Vec<_> = text.lines().skip(1).map(row).collect();
    assert_eq!(rows.len(), 28);
    rows
}

#[track_caller]
pub fn assert_trace_is_golden(file: &str, [design, program, cycles, _]: &[String; 4]) {
    let (folder, listing) = (Folder::new(), shared(&format!("syncsim/programs/{program}.objdump")));
    latchwork(&["run", file, &listing, "-c", cycles, "--trace", &folder.path("trace.csv")]).succeeded();
    let packed = File::open(shared(&format!("syncsim/golden/{design}/{program}.csv.gz"))).expect("a golden");
    let mut golden = String::new();
    flate2::read::GzDecoder::new(packed).read_to_string(&mut golden).expect("packed text");
    let trace = folder.read("trace.csv");
    trace
        .lines()
        .zip(golden.lines())
        .for_each(|(ours, theirs)| assert_eq!(ours, theirs, "{design} on {program}"));
    assert_eq!(trace.len(), golden.len(), "{design} on {program}");
}

#[test]
#[ignore = "needs ../shared"]
fn every_trace_matches() {
    for row in manifest() {
        assert_trace_is_golden(&shared(&format!("syncsim/designs/{}.xml", row[0])), &row);
    }
}

#[test]
#[ignore = "needs ../shared"]
fn every_command_line_prints_the_same_bytes_and_warns_only_of_real_faults() {
    for [design, program, _, arguments] in manifest() {
        let arguments: Vec<&str> = arguments.split(' ').collect();
        let run = finish(command(&arguments).current_dir(shared("syncsim"))).succeeded();
        assert_eq!(
            run.stdout,
            fs::read_to_string(shared(&format!("syncsim/golden/{design}/{program}.out"))).unwrap()
        );
        let mut faults: Vec<&str> =
            run.stderr.lines().map(|line| &line[line.len() - 3..line.len() - 1]).collect();
        faults.sort_unstable();
        let expected = match program.as_str() {
            "quirks" if design.contains("pipe") => "F1 F2 F3 F4 F7",
            "quirks" => "F1 F2 F3 F4 F5 F7",
            "devices" => "F8",
            _ => "",
        };
        assert_eq!(faults.join(" "), expected, "{design} on {program}");
    }
}

#[test]
#[ignore = "needs ../shared"]
fn the_five_flags_print_the_same_dumps_on_our_processors() {
    let mut count = 0;
    for [design, program, _, arguments] in manifest().into_iter().filter(|row| row[1] != "quirks") {
        let flags = match design.as_str() {
            "mips" => &["--mips"][..],
            "mips_control" => &["--mips-c"],
            "mips_pipe" => &["--mips-pipe", "--mips-pipe-c"],
            _ => &["--mips-ext"],
        };
        let golden = fs::read_to_string(shared(&format!("syncsim/golden/{design}/{program}.out"))).unwrap();
        // It never ends, and our parts store a cycle later than SyncSim's.
        for flag in flags.iter().filter(|_| program != "bench") {
            let arguments: Vec<&str> =
                arguments.split(' ').map(|word| if word.ends_with(".xml") { flag } else { word }).collect();
            let run = finish(command(&arguments).current_dir(shared("syncsim"))).succeeded();
            assert_eq!((&run.stdout, &*run.stderr), (&golden, ""), "{flag} on {program}");
            count += 1;
        }
    }
    assert_eq!(count, 25);
}

#[test]
#[ignore = "needs ../shared"]
fn the_control_parts_follow_their_table() {
    let table = fs::read_to_string(shared("syncsim/control.tsv")).unwrap();
    let mut rows = table.lines().map(|line| line.split('\t').collect::<Vec<_>>());
    let (header, folder) = (rows.next().unwrap(), Folder::new());
    for (row, bit15) in rows.flat_map(|row| [(row.clone(), 0), (row, 1)]) {
        let word = u32::from_str_radix(row[1], 16).unwrap() | bit15 << 15;
        let stages = ["ID", "EX", "MEM", "WB"];
        let connections =
            stages.map(|stage| format!("{stage}:opcode=word:out ")).concat() + "all:opcode=word:out";
        let parts = stages.map(|stage| format!("{stage} mips.pipe.ControlPart_{stage}\n")).concat();
        let text = design(
            &connections,
            &format!("{parts}all mips.ControlPart\nword mips.ConstantPart value={word}"),
        );
        let state = latchwork(&["run", &folder.write("d.xml", text), "-c", "0", "--json"]).succeeded().json();
        for (name, expected) in header.iter().zip(&row).skip(2) {
            let port = if name.contains('.') { name.replace('.', ":") } else { format!("all:{name}") };
            let expected = expected.replace("bit15", &bit15.to_string()).replace('x', "null");
            assert_eq!(state["ports"].get(&port).unwrap().to_string(), expected, "{port} for {}", row[0]);
        }
    }
}

#[test]
#[ignore = "needs ../shared"]
fn a_fault_in_a_pipeline_names_the_instruction_in_that_stage() {
    let (lui, ori) = (|rt, value| immediate(0x0F, rt, 0, value), |rt, value| immediate(0x0D, rt, 0, value));
    let cases = [
        (immediate(0x23, 9, 0, 0x1001), "unaligned-access", "DataMemory", "lw $t1, 4097($zero)", 5),
        (immediate(0x2B, 9, 8, 0), "unmapped-store", "DataMemory", "sw $t1, 0($t0)", 5),
        (special(0x20, 9, 8, 8), "overflow", "CoProcessor", "add $t1, $t0, $t0", 4),
        (special(0x18, 0, 8, 9), "unknown-instruction", "Control", "mult $t0, $t1", 2),
        (special(0x08, 0, 10, 0), "unaligned-access", "InstructionMemory", "jr $t2", 4),
    ];
    for (word, kind, component, text, cycle) in cases {
        let folder = Folder::new();
        let program =
            folder.program(&[lui(8, 0x7000), ori(10, 2), word, ori(11, 1), ori(12, 1), ori(13, 1), HALT, 0]);
        let run = latchwork(&["run", &shared("syncsim/designs/mips_pipe_extended.xml"), &program, "--json"]);
        let fault = &run.expect_status(1).json()["fault"];
        assert_eq!(
            [&fault["kind"], &fault["component"], &fault["instruction"]["text"]],
            [kind, component, text]
        );
        assert_eq!([&fault["cycle"], &fault["instruction"]["address"]], [cycle, 8], "{text}");
    }
}
