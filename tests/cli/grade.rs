//! `latchwork grade`

use std::fs;

use serde_json::{Value, json};

use crate::support::*;

const EXIT: &str = "li $v0, 10\nsyscall\n";
const SEVEN: &str = "main: li $t0, 7\nli $v0, 10\nsyscall\n";
const EXPECTS_SEVEN: &str = "cycles = 5000\n[[case]]\nexpect.registers.t0 = 7\n";

/// A folder with `cases.toml`, and the files in `class`.
fn class(spec: &str, files: &[(&str, &str)]) -> Folder {
    let folder = Folder::new();
    folder.write("cases.toml", spec);
    for (name, text) in files {
        let name = format!("class/{name}");
        fs::create_dir_all(folder.path(name.rsplit_once('/').expect("a folder").0))
            .expect("a writable folder");
        folder.write(&name, text);
    }
    folder
}

fn grade(folder: &Folder, arguments: &[&str]) -> Finished {
    finish(command(&[&["grade", "cases.toml"], arguments].concat()).current_dir(folder.path("")))
}

/// `name verdict: reason` for each case of each submission.
fn verdicts(folder: &Folder, programs: &[&str]) -> Vec<String> {
    let marks = grade(folder, &[programs, &["--json"]].concat()).succeeded().json();
    let text = |value: &Value| value.as_str().unwrap_or_default().to_owned();
    let all = |value: &Value| value.as_array().cloned().unwrap_or_default();
    let lines = all(&marks["submissions"]).into_iter().flat_map(|mark| {
        let line = move |name: &Value, case: Value| {
            format!("{} {}: {}", text(name), text(&case["verdict"]), text(&case["reason"]))
        };
        all(&mark["cases"]).into_iter().map(move |case| line(&mark["name"], case))
    });
    lines.collect()
}

/// In the expected lines, `…` stands for anything.
#[track_caller]
fn assert_verdicts(folder: &Folder, expected: &[&str]) {
    let found = verdicts(folder, &["class"]);
    let fits = |(line, pattern): (&String, &&str)| match pattern.split_once('…') {
        Some((start, end)) => line.starts_with(start) && line.ends_with(end),
        None => line.trim_end_matches(": ") == *pattern,
    };
    assert!(found.len() == expected.len() && found.iter().zip(expected).all(fits), "{found:#?}");
}

#[test]
fn the_worked_example_gives_the_table_in_the_manual() {
    let run = |more: &[&str]| {
        let arguments = ["grade", "designs/grading/cases.toml", "designs/grading/submissions"];
        finish(command(&[&arguments, more].concat()).current_dir(ROOT)).succeeded()
    };
    let table = run(&[]).stdout;
    assert!(fs::read_to_string(format!("{ROOT}/docs/grading.md")).unwrap().contains(&table), "{table}");
    let marks = run(&["--json", "--jobs", "1"]);
    let points: Vec<Value> =
        marks.json()["submissions"].as_array().unwrap().iter().map(|mark| mark["points"].clone()).collect();
    assert_eq!(json!(points), json!([10, 10, 6.5, 1.5, 0, 1.5]));
    assert_eq!(marks.stdout, run(&["--json", "--jobs", "5"]).stdout);
    let csv = run(&["--csv"]).stdout;
    let head =
        "submission,points,possible,\"prints\",\"reversed\",\"negative\",\"empty\",\"convention\",reasons\n";
    assert!(csv.starts_with(&format!("{head}\"ada.s\",10,10,2,3,2,1.5,1.5,\"\"\n")), "{csv}");
}

#[test]
fn each_way_to_fail_has_its_reason_on_each_processor() {
    let files = [
        ("a.s", "main: addiu $t0, $t0, 1\nj main\nsyscall"),
        ("b.s", "main: li $t0, 7\nwait: bnez $t0, wait\nsyscall"),
        ("c.s", "main: li $t0, 7\njal f\nf: jr $ra\nsyscall"),
        ("d.s", "main: li $t0, 7\nlw $t1, 2($sp)\nsyscall"),
        ("e.s", "main: li $t0, 7\nad $t0, $t0, $t0"),
        ("f.s", "main: li $t0, 7\nli $v0, 5\nsyscall"),
        ("g.s", ".set noreorder\nmain: li $t0, 7"),
        ("h.s", "main: li $t0, -70000\nli $v0, 10\nsyscall"),
        ("i.s", ""),
        ("j.zip", "PK\u{3}\u{4}\0\0\0"),
        ("k.s", "main: li $t0, 7\ndone: j done"),
        ("l.s", SEVEN),
    ];
    for design in ["mips", "mips-pipe", "mips-ext", "mips-stall"] {
        assert_verdicts(
            &class(&format!("design = '{design}'\n{EXPECTS_SEVEN}"), &files),
            &[
                "a.s cycle-limit: does not end within 5000 cycles, and still runs a.s:1",
                "b.s stuck: is stuck in a loop at b.s:2",
                "c.s stuck: is stuck in a loop at c.s:3",
                "d.s fault: faults in `lw $t1, 2($sp)` at d.s:2: unaligned load at address 0x7fffeffe, which is not a multiple of 4",
                "e.s not-loaded: does not assemble: e.s:2: there is no instruction `ad`",
                "f.s no-input: reads more input than there is",
                "g.s left-program: runs out of its code…",
                "h.s wrong: $t0 is -70000 (0xfffeee90), not 7",
                "i.s not-loaded: does not assemble: i.s:1: there is no code",
                "j.zip not-loaded: …is neither plain text nor an ELF file",
                "k.s passed",
                "l.s passed",
            ],
        );
    }
}

#[test]
fn every_kind_of_value_is_set_and_compared() {
    let program = ".data\nnode: .word 0, 0\ntext: .space 16\n.text\nmain: li $v0, 5\nsyscall\nmult $v0, $a1\n\
                   move $a0, $v0\nli $v0, 1\nsyscall\nla $a0, text\nli $v0, 4\nsyscall\nli $a0, 3\nli $v0, 17\nsyscall";
    let given = "input = '-15'\nregisters = { '$a1' = 2, 8 = 'node + 4' }\n\
                 memory = { node = ['text', -2], text = \" né \\n\", 0x500 = { halves = [-1, 2] } }";
    let cases = [
        ("registers = { lo = -30, t0 = 'text - 4', A1 = '0x2' }", "passed"),
        (
            "memory = { 'mem[node]' = \" né \\n\", '$t0' = 0xFFFFFFFE, 0x500 = { bytes = [255, -1, 2] } }",
            "passed",
        ),
        (
            "output = \"-15 né \\n\"\nexpect.exit_code = 3\nexpect.holds = ['cycle < 50', '$hi == -1']",
            "passed",
        ),
        ("output = '-15 né'\nspaces = 'trimmed'", "passed"),
        ("output = ' -15   né'\nspaces = 'words'", "passed"),
        ("output_has = ['-15', 'né']", "passed"),
        ("output = '-15 né'", "wrong: the output is \"-15 né \\n\", not \"-15 né\""),
        ("output_has = '15'", "wrong: the output lacks \"15\""),
        ("output_has = ['né', '-15']", "wrong: the output lacks \"-15\" in its place"),
        ("memory.node = ['text', 2]", "wrong: the word at node + 4 is -2, not 2"),
        ("memory.text = ' né'", "wrong: the text at text is \" né \\n\", not \" né\""),
        ("memory.0x600 = 0", "wrong: there is no value at 0x600 (0x00000600)"),
        ("memory.'node + 1' = 0", "bad-label: `node + 1` is 0x10010001, which is not a multiple of 4"),
        ("memory.'nodes + 4' = 0", "bad-label: has no label `nodes`, only `node`"),
        ("exit_code = 0", "wrong: the exit code is 3, not 0"),
        ("holds = 'cycle < 5'", "wrong: `cycle < 5` does not hold"),
    ];
    let mut spec = cases.map(|(expected, _)| format!("[[case]]\n{given}\nexpect.{expected}\n")).concat();
    // Nothing is left over from the cases before.
    spec += "[[case]]\ninput = '1'\nexpect = { registers = { a1 = 0, t0 = 0 }, memory.node = [0, 0], output = '1' }";
    let expected = cases.map(|(_, verdict)| format!("p.s {verdict}"));
    let expected: Vec<&str> = expected.iter().map(String::as_str).chain(["p.s passed"]).collect();
    assert_verdicts(&class(&spec, &[("p.s", program)]), &expected);
}

#[test]
fn a_called_function_must_return() {
    let spec = ["mips", "mips-pipe", "mips-ext", "mips-stall"].map(|design| {
        format!("[[case]]\ndesign = '{design}'\ncall = 'twice'\nregisters.a0 = 4\nexpect.registers.v1 = 8\n")
    });
    let twice = "twice: sw $a0, 0($sp)\nadd $v1, $a0, $a0\n";
    let files = [
        ("a.s", &*format!("main: break\n{twice}jr $ra")),
        ("b.s", &format!(".set noreorder\n{twice}jr $ra\nnop")),
        ("c.s", twice),
        ("d.s", &twice.replace("twice", "Twice")),
    ];
    let verdicts = [
        "a.s passed",
        "b.s passed",
        "c.s no-return: ends without returning from the call",
        "d.s bad-label: has no label `twice`, only `Twice`",
    ];
    assert_verdicts(&class(&spec.concat(), &files), &verdicts.map(|verdict| [verdict; 4]).concat());
}

#[test]
fn an_endless_program_is_judged_at_the_limit() {
    let spec = "design = 'mips-ext'\ncycles = 100\n[[case]]\nendless = true\nexpect.holds = ['$t0 > 20', 'cycle == 100']";
    assert_verdicts(&class(spec, &[("p.s", "main: addiu $t0, $t0, 1\nb main")]), &["p.s passed"]);
}

#[test]
fn the_course_gives_files_and_a_design_of_its_own() {
    let spec = format!("design = 'own.xml'\nlink = 'driver.s'\ninclude = 'seven.s'\n{EXPECTS_SEVEN}");
    let function = ".include \"seven.s\"\n.globl f\nf: li $t0, SEVEN\njr $ra\nmain: break";
    let files = [("a.s", function), ("b/f.s", function), ("b/driver.s", "junk"), ("b/seven.s", "SEVEN = 8")];
    let folder = class(&spec, &files);
    folder.write("own.xml", fs::read(format!("{ROOT}/designs/mips-pipe.xml")).unwrap());
    folder.write("driver.s", format!(".globl __start\n__start: jal f\n{EXIT}"));
    folder.write("seven.s", "SEVEN = 7");
    assert_verdicts(&folder, &["a.s passed", "b passed"]);
}

#[test]
fn a_folder_is_a_class_when_alone_and_else_a_submission() {
    let files = [
        ("ada/lab 1/Main.ASM", &*format!(".include \"../defs.s\"\nmain: jal f\n{EXIT}")),
        ("ada/lab 1/f.s", ".globl f\nf: li $t0, 7\njr $ra"),
        ("ada/defs.s", "SEVEN = 7"),
        ("ada/report.pdf", "%PDF"),
        ("ada/__MACOSX/f.s", "junk"),
        ("ben/lab.s", SEVEN),
        ("ben/old.s", SEVEN),
        ("cleo/report.pdf", "%PDF"),
        (".DS_Store", "junk"),
    ];
    let folder = class(EXPECTS_SEVEN, &files);
    let twice = "ben bad-label: has `main` both at lab.s:1 and at old.s:1";
    assert_verdicts(&folder, &["ada passed", twice, "cleo not-loaded: the folder has no file that ends in…"]);
    assert_eq!(
        verdicts(&folder, &["class/ben/", "class/ada"]),
        [&format!("class/{twice}"), "class/ada passed: "]
    );
    assert_eq!(verdicts(&folder, &["class/ada", "--folder", "submission"]), ["class/ada passed: "]);
    assert_eq!(
        verdicts(&folder, &["class/ben", "class/ben", "--folder", "class"])[3],
        "class/ben/old.s passed: "
    );

    folder.write("cases.toml", format!("files = ['LAB.s']\n{EXPECTS_SEVEN}"));
    assert_verdicts(
        &folder,
        &["ada not-loaded: the folder has no file `LAB.s`", "ben passed", "cleo not-loaded…"],
    );
    let run = grade(&folder, &["class/ben", "nobody.s"]).expect_status(1);
    assert!(run.stdout.contains("1/1") && run.stderr == "error: there is no nobody.s\n", "{run:?}");
}

#[cfg(unix)]
#[test]
fn a_submission_reads_nothing_outside_its_folder() {
    let folder = class(EXPECTS_SEVEN, &[("a/own.s", SEVEN), ("b.s", SEVEN)]);
    let secret = folder.write("secret.s", format!("{SEVEN}hush hush"));
    let link = |target: &str, name: &str| {
        std::os::unix::fs::symlink(target, folder.path(&format!("class/{name}"))).unwrap()
    };
    let includes = [
        ("c", "../../secret.s"),
        ("d", &secret),
        ("e", "..\\\\a\\\\own.s"),
        ("f", "link.inc"),
        ("g", "up/secret.s"),
        ("h", "../../missing.s"),
        ("i", "secret.s"),
        ("j", "pipe"),
    ];
    for (name, included) in includes {
        fs::create_dir(folder.path(&format!("class/{name}"))).unwrap();
        folder.write(&format!("class/{name}/main.s"), format!(".include \"{included}\""));
    }
    link(&secret, "f/link.inc");
    link("../..", "g/up");
    finish(std::process::Command::new("mkfifo").arg(folder.path("class/j/pipe"))).succeeded();
    folder.write("class/k.s", ".include \"b.s\"");
    folder.write("class/l.s", ".include \"a/own.s\"");
    folder.write("class/m.s", format!("{SEVEN}.incbin \"{secret}\""));
    link("b.s", "n.s");
    link("a", "o");
    fs::create_dir(folder.path("class/p")).unwrap();
    link(&secret, "p/main.s");
    let outside = ["c", "d", "e", "f", "g", "h"]
        .map(|name| format!("{name} not-loaded: …is outside the submission's folder"));
    let others = [
        "i not-loaded: does not assemble: main.s:1: cannot read class/i/secret.s…",
        "j not-loaded: …is not a plain file",
        "k.s not-loaded: …class/b.s is not part of this submission",
        "l.s not-loaded: …class/a/own.s is not part of this submission",
        "m.s not-loaded: …there is no directive `.incbin`",
        "n.s not-loaded: class/n.s is a link, which is not followed",
        "o not-loaded: class/o is a link, which is not followed",
        "p not-loaded: class/p/main.s is outside the submission's folder",
    ];
    assert_verdicts(
        &folder,
        &[&["a passed", "b.s passed"], &outside.each_ref().map(String::as_str)[..], &others].concat(),
    );
    assert!(!grade(&folder, &["class", "--json"]).stdout.contains("hush"));
    assert!(verdicts(&folder, &["class/o/", "class/b.s"])[0].contains("is a link"));

    folder.write("peek.s", ".include \"cases.toml\"");
    assert!(verdicts(&folder, &["peek.s"])[0].ends_with("cases.toml is not part of this submission"));
    folder.write("class/a/main.s", ".include \"own.s\"");
    assert_eq!(verdicts(&folder, &["class/a/main.s"]), ["class/a/main.s passed: "]);
}

#[test]
fn a_submission_cannot_fill_the_memory() {
    let doubling: String = (0..30).map(|n| format!(".macro m{}\nm{n}\nm{n}\n.endm\n", n + 1)).collect();
    let files = [
        ("a.s", &*format!(".macro m0\nnop\n.endm\n{doubling}m30")),
        ("b.s", ".rept 1000000000\n.rept 1000000000\n.endr\n.endr"),
        ("c.s", ".data\n.space 2000000000"),
        ("d/main.s", ".include \"main.s\""),
        ("e.s", &"nop\n".repeat(600_000)),
        ("f.s", ".data\ns: .byte 65:60000\n.text\nmain: la $a0, s\nli $v0, 4\nsyscall\nj main"),
        ("g.s", "main: addiu $sp, $sp, -4096\nsw $ra, 0($sp)\njal main\nsyscall"),
        ("h.s", "main: li $a0, 1000000\nli $v0, 9\nsyscall\nj main"),
        ("i.s", SEVEN),
    ];
    let folder = class(EXPECTS_SEVEN, &files);
    assert_verdicts(
        &folder,
        &[
            "a.s not-loaded: …the program is too long",
            "b.s not-loaded: …the program is too long",
            "c.s not-loaded: …there is no room for 2000000000 bytes",
            "d not-loaded: …nested too deeply here",
            "e.s not-loaded: …past 2 MiB",
            "f.s output-limit: prints more than 1 MiB",
            "g.s fault: …store to the unmapped address 0x7fbffffc, outside the program and its stack",
            "h.s fault: …`sbrk` asks for 1000000 bytes, but 165824 are left",
            "i.s passed",
        ],
    );
    assert!(grade(&folder, &["class/f.s", "--json"]).stdout.len() < 5000);
}

#[cfg(unix)]
#[test]
fn names_stay_text() {
    let folder = class(
        EXPECTS_SEVEN,
        &[("=1+\"1\",.s", SEVEN), ("007/p.s", SEVEN), ("a\n\u{1b}[2J.s", SEVEN), ("名.s", SEVEN)],
    );
    let rows = ["\"'007\"", "\"'=1+\"\"1\"\",.s\"", "\"a\\n\\u{1b}[2J.s\"", "\"名.s\""]
        .map(|name| format!("{name},1,1,1,\"\"\n"));
    assert_eq!(grade(&folder, &["class", "--csv"]).stdout.split_once('\n').unwrap().1, rows.concat());
    let table = grade(&folder, &["class"]).stdout;
    assert!(table.ends_with("a\\n\\u{1b}[2J.s     1/1    1/1\n名.s               1/1    1/1\n"), "{table}");
}

#[test]
fn a_mistake_in_the_cases_has_its_line_its_cause_and_a_hint() {
    let mistakes = [
        ("cylces = 5", "there is no key `cylces`", "did you mean `cycles`?"),
        ("expect.ouptut = ''", "there is no key `ouptut`", "did you mean `output`?"),
        ("expect.points = 1", "`points` does not belong here", "before `[case.expect]`"),
        ("output = ''", "`output` does not belong here", "write `expect.` before it"),
        ("dialect = 'mars'", "`dialect` does not belong here", "at the top"),
        ("design = 'mips-stal'", "neither a built-in design nor a file", "did you mean `mips-stall`?"),
        ("design = 'counter'", "has no instruction memory", "name a processor"),
        ("design = 'cases.toml'", "cannot be used", "`latchwork check cases.toml`"),
        ("cycles = 0", "out of range for `cycles`", "from 1 to"),
        ("cycles = 1e5", "takes a whole number, not a fraction", "like `42`"),
        ("points = -1", "out of range for `points`", "from 0 to"),
        ("points = nan", "out of range for `points`", "from 0 to"),
        ("input = 5", "`input` takes text, not a whole number", "like `\"this\"`"),
        ("name = 'case 1'", "another case is called `case 1`", "a name of its own"),
        ("name = ''", "this name is empty", "a name of its own"),
        ("```", "key", "leave out the fence"),
        ("points = '2'", "`points` takes a number, not text", "like `2.5`"),
        ("spaces = 'trim'", "`spaces` cannot be `trim`", "`trimmed`"),
        ("registers.t10 = 1", "there is no register `t10`", "did you mean"),
        ("registers.zero = 1", "`$zero` cannot be set", "`$1`"),
        ("registers = { t0 = 1, 8 = 2 }", "`$t0` is given twice", "remove one"),
        ("registers.t0 = 0x100000000", "out of range for `t0`", "to 4294967295"),
        ("registers = { $t0 = 1 }", "key", "write a register as `t0`"),
        ("memory.0x1001 = 1", "not a multiple of 4", "bytes"),
        ("memory.a.bytes = [256]", "out of range for `bytes`", "to 255"),
        ("memory.'a +' = 1", "expected", ""),
        ("expect.holds = '$t00 == $x1'", "there is no register", "give a name"),
        ("name = “a”", "quoted", "plain quotes"),
        ("expect.exit_code = 1", "duplicate key", "give a key once"),
    ];
    for (line, cause, hint) in mistakes {
        let folder = class(
            &format!("[[case]]\nexpect = {{}}\n[[case]]\nexpect.exit_code = 0\n{line}\n"),
            &[("p.s", SEVEN)],
        );
        let run = grade(&folder, &["class"]).expect_status(1);
        let (first, last) = (run.stderr.lines().next().unwrap(), run.stderr.lines().last().unwrap());
        let is_placed = run.stderr.contains("cases.toml:5:") && run.stderr.contains('^');
        assert!(
            is_placed && first.contains(cause) && last.contains("hint: ") && last.contains(hint),
            "{}",
            run.stderr
        );
        assert_eq!(run.stdout, "");
    }
    for (spec, cause) in
        [("", "there are no cases"), ("[[case]]", "expects nothing"), ("link = 'no.s'", "cannot read no.s")]
    {
        assert!(grade(&class(spec, &[]), &["p.s"]).expect_status(1).stderr.contains(cause));
    }
}

#[test]
fn the_cases_may_be_saved_on_windows() {
    let spec = "\u{FEFF}[[case]]\r\nexpect.output = '''\r\n7\r\n'''\r\n";
    let folder = class(spec, &[("p.s", "li $a0, 7\nli $v0, 1\nsyscall\nli $a0, 10\nli $v0, 11\nsyscall")]);
    assert_verdicts(&folder, &["p.s passed"]);
    folder.write("cases.toml", spec.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    assert_verdicts(&folder, &["p.s passed"]);
}

#[test]
#[ignore = "needs ../shared"]
fn a_fault_in_syncsims_pipeline_names_its_instruction() {
    let spec = format!("design = '{}'\n{EXPECTS_SEVEN}", shared("syncsim/designs/mips_pipe.xml"));
    let faulty = "main: li $t0, 900\n1: addiu $t0, $t0, -1\nbnez $t0, 1b\nlw $t1, 2($zero)\n2: b 2b";
    let folder = class(&spec, &[("a.s", faulty), ("b.s", "main: li $t0, 7\n1: b 1b")]);
    let found = verdicts(&folder, &["class", "-j1"]);
    assert!(
        found[0].contains("`lw $t1, 2($zero)` at a.s:4: unaligned") && found[1] == "b.s passed: ",
        "{found:?}"
    );
}

#[test]
#[ignore = "needs gcc for mips-linux-gnu"]
fn a_store_loop_in_a_huge_elf_file_stops_at_the_memory_limit() {
    let folder = class("design = 'mips-pipe'\n[[case]]\nexpect = {}", &[("b.s", SEVEN)]);
    let source = folder.write(
        "a.c",
        "volatile char all[1 << 30]; int main(void) { for (int i = 0;; i += 4096) all[i] = 1; }",
    );
    let options = [
        "-march=mips1",
        "-mfp32",
        "-O2",
        "-static",
        "-nostdlib",
        "-e",
        "main",
        &source,
        "-o",
        &folder.path("class/a"),
    ];
    finish(std::process::Command::new("mips-linux-gnu-gcc").args(options)).succeeded();
    let found = verdicts(&folder, &["class", "-j1"]);
    assert!(
        found[0].starts_with("a fault") && found[0].contains("64 MiB") && found[1] == "b.s passed: ",
        "{found:?}"
    );
}

#[test]
fn every_key_is_in_the_manual() {
    let manual = fs::read_to_string(format!("{ROOT}/docs/grading.md")).unwrap();
    for (place, count) in [("", 11), ("[[case]]\n", 11), ("[[case]]\nexpect.", 6)] {
        let report = grade(&class(&format!("{place}qqqqqqqqqq = 1"), &[]), &["p.s"]).expect_status(1).stderr;
        let keys: Vec<&str> =
            report.split_once("choose from").unwrap().1.split('`').skip(1).step_by(2).collect();
        assert_eq!(keys.len(), count);
        for key in keys {
            assert!(
                [format!("`{key}`"), format!(".{key}`"), format!("`{key}."), format!("[[{key}]]")]
                    .iter()
                    .any(|form| manual.contains(form)),
                "{key}"
            );
        }
    }
}

#[test]
fn a_stray_document_is_no_student() {
    let folder = class(EXPECTS_SEVEN, &[("ada.s", SEVEN), ("task.pdf", "%PDF-1.7\n\0$"), ("ben.txt", SEVEN)]);
    assert_eq!(verdicts(&folder, &["class"]).len(), 2);
    assert!(grade(&folder, &["class"]).succeeded().stderr.contains("task.pdf"));
}

#[test]
fn the_table_shows_a_programs_warnings() {
    let folder = class(EXPECTS_SEVEN, &[("ada.s", &format!(".set bogus\n{SEVEN}"))]);
    let table = grade(&folder, &["class"]).succeeded().stdout;
    assert!(table.contains("warning") && table.contains("bogus"), "{table}");
}

#[test]
fn marks_beyond_ascii_start_with_a_byte_order_mark() {
    for (name, start) in [("åsa.s", "\u{FEFF}submission,"), ("ada.s", "submission,")] {
        let folder = class(EXPECTS_SEVEN, &[(name, SEVEN)]);
        assert!(grade(&folder, &["class", "--csv"]).succeeded().stdout.starts_with(start));
    }
}
