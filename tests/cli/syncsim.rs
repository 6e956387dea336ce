//! SyncSim's command line, on our own `mips`.

use crate::support::*;

#[test]
#[cfg(all(feature = "gui", target_os = "linux"))]
fn only_edit_mode_takes_a_half_wired_or_missing_design() {
    let folder = Folder::new();
    let register = "r mips.RegisterPart bitwidth=8";
    let (open, broken) =
        (folder.write("open.xml", design("", register)), folder.write("broken.xml", "<design"));
    let complaint = |arguments: &[&str]| latchwork(arguments).expect_status(1).stderr;
    assert!(complaint(&[&open]).contains("hint: --edit"));
    assert!(!complaint(&[&broken]).contains("--edit") && !complaint(&["--no-gui", &open]).contains("--edit"));
    assert!(complaint(&["--edit", &broken]).contains("broken.xml"));
    assert!(complaint(&["--edit", &folder.path("no/new.xml")]).contains("no folder"));
    for arguments in
        [&["--edit"][..], &["--edit", &open], &["--edit", &folder.path("new.xml")], &["--edit", "--mips"]]
    {
        assert!(complaint(arguments).contains("there is no display"), "{arguments:?}");
    }
}

#[test]
fn without_a_count_it_warns_and_runs_a_hundred_cycles() {
    let folder = Folder::new();
    let counts = folder.program(&[immediate(9, 8, 8, -1), immediate(4, 0, 0, -2)]);
    let run = latchwork(&["--output-reg", &counts, "--mips-c", "--no-gui"]).succeeded();
    assert!(run.stderr.starts_with("warning: no number of cycles"));
    assert!(
        run.stdout.contains("\n08 t0: ffffffce  11111111111111111111111111001110  -000000050  ÿÿÿÎ\n"),
        "{}",
        run.stdout
    );
}

#[test]
fn watches_dump_at_each_write_and_do_not_wait_without_a_terminal() {
    let run =
        latchwork(&["--no-gui", "--mips", "-c", "60", "-wreg", "v1,31", "-wmem", "4096,0x101c"]).succeeded();
    let lines: Vec<&str> = run.stdout.lines().collect();
    let dumps = lines.windows(2).filter(|pair| pair[0].starts_with("cycle: "));
    let dumps: Vec<String> =
        dumps.map(|pair| format!("{} {}", &pair[0][7..], pair[1].trim_matches(['-', ' ']))).collect();
    let registers = [3, 10, 18, 32].map(|cycle| format!("{cycle} Register file content"));
    assert_eq!(dumps, [&registers[..], &["50 Memory content".to_owned()]].concat());
    assert_eq!(run.stdout.matches("Press Enter to continue, Ctrl-C to abort simulation...\n").count(), 5);
    assert!(run.stdout.ends_with("\nDone!\n"));
}

#[test]
fn wrong_arguments_exit_with_two() {
    for arguments in [
        &["--no-gui"][..],
        &["--no-gui", "--mips", "-wreg", "t10"],
        &["--mips", "--mips-c"],
        &["--mips", "d.xml"],
    ] {
        latchwork(arguments).expect_status(2);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn with_no_display_one_line_names_the_way_out() {
    let report = latchwork(&["--mips"]).expect_status(1).stderr;
    assert!(report.lines().count() == 1 && report.contains("`latchwork run"), "{report}");
}

#[test]
fn a_program_runs_on_after_an_overflow_with_one_warning() {
    let folder = Folder::new();
    let (large, add) = (immediate(15, 8, 0, 0x7FFF), special(0x20, 9, 8, 8));
    let program = folder.program(&[large, add, add, immediate(9, 10, 0, 7), HALT, 0]);
    for flag in ["--mips", "--mips-pipe"] {
        let run = latchwork(&["--no-gui", flag, &program, "-c", "20", "--output-reg"]).succeeded();
        assert!(run.stdout.contains("t1: fffe0000") && run.stdout.contains("t2: 00000007"), "{}", run.stdout);
        assert_eq!(run.stderr.matches("overflow").count(), 1, "{}", run.stderr);
    }
    latchwork(&["run", "mips", &program]).expect_status(1);
}
