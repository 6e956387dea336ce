//! No output replaces a file that was read, and none is left half written.

use std::fs;

use crate::support::*;

const SUB: &str = "o latchwork.Output\nk latchwork.Constant bitwidth=1";

fn in_folder(folder: &Folder, words: &str) -> Finished {
    finish(command(&words.split(' ').collect::<Vec<_>>()).current_dir(folder.path("")))
}

fn contents(folder: &Folder) -> Vec<(String, Vec<u8>)> {
    let files = fs::read_dir(folder.path("")).expect("a folder").flatten();
    let read = |file: fs::DirEntry| {
        (file.file_name().display().to_string(), fs::read(file.path()).unwrap_or_default())
    };
    let mut all: Vec<_> = files.map(read).collect();
    all.sort();
    all
}

/// A design with a module and a memory image, and a processor that names its program.
fn course() -> Folder {
    let folder = Folder::new();
    folder.write("sub.xml", design("o:in=k:out", SUB));
    folder.write("top.xml", design("", "m latchwork.Module file=sub.xml"));
    let mips = include_str!("../../designs/mips.xml");
    let memory = mips.find("class=\"latchwork.InstructionMemory\">").expect("a memory");
    let (head, tail) = mips.split_at(memory + mips[memory..].find('>').expect("a tag") + 1);
    folder.write("cpu.xml", format!("{head}<property filename=\"own.s\" />{tail}"));
    folder.write("own.s", ".include \"more.s\"\nmain: li $v0, 10\nsyscall\n");
    folder.write("more.s", ".eqv ONE 1\n");
    folder.write("and.bench", "INPUT(a)\nINPUT(b)\nOUTPUT(y)\ny = AND(a, b)\n");
    folder.write("or.bench", "INPUT(a)\nINPUT(b)\nOUTPUT(y)\ny = OR(a, b)\n");
    folder.write("v.txt", "00\n");
    folder.write("g.infile", "9 5\n0\n1\n2 0 2 8 2\n");
    folder
}

#[test]
fn no_output_of_any_command_replaces_a_file_that_it_has_read() {
    let folder = course();
    let before = contents(&folder);
    for words in [
        "route top.xml -o sub.xml",
        "route top.xml -o new.xml --steps top.xml",
        "route top.xml -o new.xml --steps new.xml",
        "route top.xml -o new.xml --steps ./sub.xml",
        "layout top.xml -o sub.xml",
        "convert top.xml -o sub.xml",
        "run top.xml --trace sub.xml",
        "run top.xml --vcd sub.xml",
        "run cpu.xml --trace own.s",
        "run cpu.xml --vcd more.s",
        "route cpu.xml -o own.s",
        "run and.bench --vectors v.txt --trace v.txt",
        "compare and.bench or.bench --text --counterexample or.bench",
        "compare top.xml top.xml --text --counterexample sub.xml",
        "asm own.s -o more.s",
        "asm own.s --design top.xml -o sub.xml",
        "maze g.infile 3 -o g.infile",
    ] {
        let run = in_folder(&folder, words);
        assert!(run.status == 2 && run.stderr.contains("error: "), "{words}: {run:?}");
        assert!(contents(&folder) == before, "{words} has written");
    }
    in_folder(&folder, "route top.xml -o top.xml").succeeded();
}

#[test]
fn a_read_only_file_is_kept() {
    let folder = course();
    let path = folder.write("kept.xml", "mine");
    let mut permissions = fs::metadata(&path).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&path, permissions).unwrap();
    for words in ["route top.xml -o kept.xml", "run top.xml --trace kept.xml"] {
        assert!(in_folder(&folder, words).expect_status(1).stderr.contains("read-only"));
        assert_eq!(folder.read("kept.xml"), "mine");
    }
}

#[test]
#[cfg(unix)]
fn a_signal_leaves_the_old_file_and_no_temporary_one() {
    use std::process::{Command, Stdio};
    use std::time::{Duration, Instant};

    for (signal, trace_is_finished) in [("-INT", true), ("-TERM", false)] {
        let folder = Folder::new();
        folder.write("t.csv", "old");
        let mut run = command(&["run", "counter", "-c", "1000000000", "--trace", &folder.path("t.csv")]);
        let mut child = run.stderr(Stdio::null()).spawn().unwrap();
        let started = Instant::now();
        while fs::read_dir(folder.path("")).unwrap().count() < 2 {
            assert!(started.elapsed() < Duration::from_secs(60), "the trace is never begun");
            std::thread::sleep(Duration::from_millis(2));
        }
        finish(Command::new("sh").args(["-c", &format!("kill {signal} {}", child.id())])).succeeded();
        assert!(!child.wait().unwrap().success());
        let [(name, text)] = &contents(&folder)[..] else { panic!("{signal} leaves a file behind") };
        assert_eq!(
            (&**name, text.starts_with(b"cycle,"), text == b"old"),
            ("t.csv", trace_is_finished, !trace_is_finished)
        );
    }
}

#[test]
fn every_command_shows_the_designs_warnings() {
    let folder = Folder::new();
    folder.write(
        "typo.xml",
        design("o:in=k:out", "o latchwork.Output\nk mips.ConstantPart bitwidth=1 value=0 Value=1"),
    );
    for words in [
        "check typo.xml",
        "run typo.xml -c 3",
        "export typo.xml -o o.svg",
        "route typo.xml -o o.xml",
        "layout typo.xml -o o.xml",
    ] {
        let run = in_folder(&folder, words).succeeded();
        assert_eq!(run.stderr.matches("warning: ").count(), 1, "{words}: {}", run.stderr);
        assert!(run.stderr.contains("`Value`"), "{words}: {}", run.stderr);
    }
}

#[test]
#[cfg(all(feature = "gui", target_os = "linux"))]
fn an_argument_beside_a_grid_is_not_ignored_in_silence() {
    let said = in_folder(&course(), "g.infile own.s --cycle 3 --zoom 50").expect_status(1).stderr;
    let warnings: Vec<&str> = said.lines().filter(|line| line.starts_with("warning: ")).collect();
    for word in ["program", "--cycle", "--zoom"] {
        assert!(warnings.iter().any(|line| line.contains(word)), "{word}: {said}");
    }
}
