//! Sources and ELF files as users give them, with no outside tool.

use std::fs;

use serde_json::json;

use crate::support::*;

const PROCESSORS: [&str; 4] = ["mips", "mips-pipe", "mips-ext", "mips-stall"];

fn run(design: &str, source: impl AsRef<[u8]>, more: &[&str]) -> Finished {
    let folder = Folder::new();
    folder.write("p.s", source);
    finish(command(&[&["run", design, "p.s"], more].concat()).current_dir(folder.path("")))
}

#[test]
fn an_error_has_its_line_a_caret_under_the_cause_and_a_hint() {
    let errors = [
        ("addd $t0, $t1, $t2", "addd", "did you mean `add`?"),
        ("add $t0, $t1, $t12", "$t12", "did you mean"),
        ("add $t0, t1, $t2", "add $t0, t1, $t2", "starts with a dollar sign: `$t1`"),
        ("lw $t0, 4[$sp]", "[", "offset($register)"),
        ("move $t0, 5", "move $t0, 5", "`li` puts a number"),
        ("j mian", "mian", "did you mean `main`?"),
        ("main: nop", "main", "the first on line 1"),
        ("sll $t0, $t0, 32", "32", "from 0 to 31"),
        ("li $t0, 0x100000000", "0x100000000", "holds no more"),
        ("li $t0, 1.5", "1.5", "a whole number"),
        ("li $t0, –1", "–", "a plain `-`"),
        ("l.s $f0, 0($sp)", "l.s", "no floating point"),
        ("loop nop", "loop", "a label ends in `:`"),
        ("nop ; wait here", "wait here", "starts with `#`"),
        (".asciiz \"open", "\"", "on the same line"),
        ("```mips", "`", "leave out the fence"),
        ("2 nop", "2", "lines have no numbers"),
        ("% remark", "%", "a comment starts with `#`"),
        (".wrod 1", ".wrod", "did you mean `.word`?"),
        (".include \"no.s\"", "\"no.s\"", "the folder of this file"),
        (".macro m", ".macro", "`.end_macro`"),
        (".set noat; blt $t0, $t1, main", "blt $t0, $t1, main", "`.set at`"),
    ];
    for (line, cause, hint) in errors {
        let report = run("mips", format!("main: nop\n{line}\n"), &[]).expect_status(1).stderr;
        let column = line[..line.find(cause).unwrap()].chars().count();
        let excerpt =
            format!("2 | {line}\n  | {}{}\n", " ".repeat(column), "^".repeat(cause.chars().count()));
        assert!(report.contains("p.s:2:") && report.contains(&excerpt) && report.contains(hint), "{report}");
    }
}

#[test]
fn a_source_may_be_saved_by_any_editor() {
    let source = ".data\ns: .asciiz \"Å\" # ö\n.text\nla $a0, s\nli $v0, 4\nsyscall";
    let windows = format!("\u{FEFF}{}\u{1A}", source.replace('\n', "\r\n"));
    let saved: [Vec<u8>; 5] = [
        windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        windows.into(),
        source.chars().map(|letter| letter as u8).collect(),
        source.replace('\n', "\r").into(),
        source.replace(' ', "\u{A0}").into(),
    ];
    for bytes in saved {
        assert_eq!(run("mips", bytes, &[]).succeeded().stdout, "Å");
    }
    assert!(run("mips", "\u{1B}[32mnop", &[]).expect_status(1).stderr.contains("colour code"));
}

#[test]
fn reorder_fills_the_slots_that_the_design_has() {
    let source = ".global main\nmain: lw $t0, 0x1000($0)\naddu $t1, $t0, $t0\nbnez $t1, over\nli $t2, 1\nover: b over\n.data\n.word 21";
    for (design, end) in PROCESSORS.into_iter().zip([16, 24, 24, 16]) {
        let run = run(design, source, &["--json", "--watch", "over"]).succeeded();
        let state = run.json();
        assert_eq!(
            [&state["registers"]["$t1"], &state["registers"]["$t2"], &state["watches"]["over"]],
            [42, 0, end],
            "{design}"
        );
        assert!(!run.stderr.contains("warning"), "{}", run.stderr);
    }
}

#[test]
fn code_that_seems_to_ignore_a_slot_gets_a_warning() {
    for (design, code, warning) in [
        ("mips-pipe", "lw $t0, 0($0)\nmove $t1, $t0", "reads `$t0` in the load delay slot"),
        ("mips-pipe", "beqz $t0, end\nb end\nnop", "this jump is in the delay slot of another"),
        ("mips-pipe", "beqz $t0, end\nnext: li $t0, 1", "runs even if that is taken"),
        ("mips-pipe", "beqz $t0, end\nli $t0, 0x12345", "only the first is in the delay slot"),
        ("mips-stall", "j end\nli $t0, 1", "written for a delay slot, but the design has none"),
    ] {
        let source = format!(".set noreorder\nmain: {code}\nend: b end\nnop");
        let report = run(design, &source, &[]).succeeded().stderr;
        assert!(report.contains(warning) && report.contains("p.s:3:"), "{report}");
        let other = if design == "mips-pipe" { "mips" } else { "mips-pipe" };
        assert!(!run(other, &source, &[]).stderr.contains("warning"), "{code} on {other}");
    }
}

#[test]
fn the_dialect_is_recognised_and_said_and_can_be_chosen() {
    let source = |more| format!(".data\nw: .word 0x01020304\n.text\nmain: la $t0, w\nlb $t1, 0($t0)\n{more}");
    for (more, flags, note, address, first_byte) in [
        ("li $v0, 10\nsyscall", &[][..], "MARS/SPIM assembly, as it uses `syscall`", 0x1001_0000, 4),
        (
            ".global main\nli $v0, 10\nsyscall",
            &[],
            "MARS/SPIM assembly, as it uses `syscall`",
            0x1001_0000,
            4,
        ),
        (".eqv A 1", &[], "MARS/SPIM assembly, as it uses `.eqv`", 0x1001_0000, 4),
        ("1: b 1b", &[], "GNU assembly, as it ends in a jump to itself", 0x1000, 1),
        (".equ A, 10\nli $v0, A\nsyscall", &[], "GNU assembly, as it uses `.equ`", 0x1000, 1),
        ("1: b 1b", &["--dialect", "mars"], "", 0x1001_0000, 4),
        ("1: b 1b", &["--dialect", "gnu-little"], "", 0x1000, 4),
    ] {
        let run = run("mips", source(more), &[flags, &["--json"]].concat()).succeeded();
        assert!(run.stderr.contains(note) && run.stderr.is_empty() == note.is_empty(), "{}", run.stderr);
        assert_eq!(
            [&run.json()["registers"]["$t0"], &run.json()["registers"]["$t1"]],
            [address, first_byte],
            "{more}"
        );
    }
}

#[test]
fn an_elf_file_of_either_byte_order_runs_and_a_bad_one_gets_its_reason() {
    let folder = Folder::new();
    let (source, elf) =
        (folder.write("p.s", "main: lh $t0, w\n1: b 1b\n.data\nw: .word 0x10002"), folder.path("p"));
    for (dialect, half) in [("gnu-little", 2), ("mars", 2), ("gnu", 1)] {
        latchwork(&["asm", &source, "--dialect", dialect, "-o", &elf]).succeeded();
        for design in PROCESSORS {
            let run = latchwork(&["run", design, &elf, "--json"]).succeeded();
            assert!(
                run.json()["registers"]["$t0"] == half && run.stderr.is_empty(),
                "{dialect} on {design}: {run:?}"
            );
        }
    }
    let whole = fs::read(&elf).unwrap();
    let changed = |offset: usize, byte: u8| [&whole[..offset], &[byte], &whole[offset + 1..]].concat();
    let cut = [4, 51, 60, whole.len() / 2, whole.len() - 1]
        .map(|length| (whole[..length].to_vec(), "is cut short"));
    let others = [
        (changed(4, 2), "is a 64-bit program, and the processors have 32 bits"),
        (changed(19, 243), "is a program for RISC-V, not for MIPS"),
        (changed(17, 1), "is an object file"),
        (changed(24, 1), "where it has no code"),
    ];
    for (bytes, reason) in cut.into_iter().chain(others) {
        let report = run("mips", bytes, &[]).expect_status(1).stderr;
        assert!(report.starts_with("error: p.s ") && report.contains(reason), "{report}");
    }
}

#[test]
fn a_call_that_reads_waits_for_its_line() {
    let source =
        "li $v0, 5\nsyscall\nmove $t0, $v0\nli $v0, 5\nsyscall\nadd $a0, $t0, $v0\nli $v0, 1\nsyscall";
    let folder = Folder::new();
    for design in PROCESSORS {
        let program = folder.write("p.s", source);
        let typing = |keys| {
            finish(
                command(&["run", design, &program])
                    .stdin(fs::File::open(folder.write("keys", keys)).unwrap()),
            )
        };
        assert_eq!(typing("40\r\n2").succeeded().stdout, "42", "{design}");
        let report = typing("40\n").expect_status(1).stderr;
        assert!(
            report.contains("waits for input") && report.contains("more input than there is"),
            "{report}"
        );
    }
}

#[test]
fn overflow_break_and_syscall_trap_to_the_handler() {
    let handler = ".ktext\nmfc0 $s0, $13\nmfc0 $s1, $14\nnop\naddiu $k0, $s1, 4\n.set noreorder\njr $k0\nrfe";
    for (instruction, cause) in [("add $t1, $t0, $t0", 0x30), ("break", 0x24), ("syscall", 0x120)] {
        let main = format!("main: lui $t0, 0x7000\nli $t1, 5\n{instruction}\naddiu $t2, $t1, 1\n1: b 1b\n");
        let state = run("mips-ext", format!("{main}{handler}"), &["--json"]).succeeded().json();
        let registers = ["$s0", "$s1", "$t1", "$t2"].map(|name| &state["registers"][name]);
        assert_eq!(json!(registers), json!([cause, 8, 5, 6]), "{instruction}");
        run("mips-ext", main, &[]).expect_status(1);
    }
}

#[test]
fn a_mars_program_starts_and_lies_where_it_does_in_mars() {
    let print = "li $v0, 1\nsyscall\nli $v0, 10\nsyscall\n";
    let low_byte = ".data\nvalue: .word 0x01020304\n.text\nmain: lbu $a0, value\n";
    for (source, printed) in [
        (".globl main\nsetup: li $s0, 40\nmain: addi $a0, $s0, 2\n".to_owned(), "42"),
        (".globl main\ntwice: add $a0, $a0, $a0\njr $ra\nmain: li $a0, 4\njal twice\n".to_owned(), "8"),
        (
            ".data:\none: .word 21\ntwo: .word 13\n.text:\nlw $t0, one\nlw $t1, two\nadd $a0, $t0, $t1\n"
                .to_owned(),
            "34",
        ),
        (format!(".global value\n{low_byte}"), "4"),
        (format!(".set noreorder\n{low_byte}"), "4"),
        (format!(".set noat\n.set at\n{low_byte}"), "4"),
    ] {
        assert_eq!(run("mips", format!("{source}{print}"), &[]).succeeded().stdout, printed, "{source}");
    }
}

#[test]
fn a_long_chain_of_names_is_no_circle() {
    let chain: String = (0..5000).map(|at| format!(".equ n{at}, n{} + 1\n", at + 1)).collect();
    let source = |last: &str| format!("{chain}.equ n5000, {last}\nmain: la $t0, n0\nb .\nnop\n");
    assert_eq!(run("mips", source("2"), &["--json"]).succeeded().json()["registers"]["$t0"], 5002);
    assert!(run("mips", source("n0"), &[]).expect_status(1).stderr.contains("itself"));
}
