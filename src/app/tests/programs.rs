//! Typing a program, and keeping it: through edits, other designs, its files and crashes.

use std::fs;
use std::path::PathBuf;
use std::sync::Arc;

use super::saving::Desktop;
use super::*;
use crate::app::commands::Command;
use crate::app::program::{AddFile, SourceFile, Sources, requests_for};
use crate::app::saving::{Answer, Question};
use crate::diagnostic::Source;
use crate::mips::assembler::Dialect;
use crate::project::EXAMPLES;

const COUNT: &str = "\
main:   li   $t0, 0
again:  addi $t0, $t0, 1
        blt  $t0, 5, again
        # Done.
        move $a0, $t0
        li   $v0, 1
        syscall
        li   $v0, 10
        syscall
";

impl Bench {
    pub(super) fn with_program(design: &str, text: &str) -> Self {
        let mut bench = Self::open(design);
        bench.send(OpenRequest::Text(Arc::new(Source::from_text("untitled.s", text))));
        bench
    }

    pub(super) fn sources(&mut self) -> &mut Sources {
        self.app.world_mut().resource_mut::<Sources>().into_inner()
    }

    pub(super) fn file(&mut self) -> &mut SourceFile {
        let sources = self.sources();
        &mut sources.files[sources.current]
    }

    /// Types over the first `old` in the file in sight.
    fn type_over(&mut self, old: &str, new: &str) {
        let buffer = &mut self.file().buffer;
        let start = buffer.text().to_string().find(old).unwrap();
        buffer.select(start..start + old.len());
        buffer.insert(new);
        self.settle();
    }

    fn code(&mut self) -> String {
        self.file().buffer.text().to_string()
    }

    fn mnemonics(&mut self, line: usize) -> Vec<String> {
        let words = self.file().code_at(line).into_iter().flat_map(|code| &code.words);
        words.map(|word| word.text.split(' ').next().unwrap().to_owned()).collect()
    }

    /// Runs on until something stops it, and returns what has been printed.
    pub(super) fn run(&mut self) -> String {
        self.app.world_mut().resource_mut::<Clock>().speed = SPEEDS.len() - 1;
        self.send(Command::RunOrPause);
        self.printed()
    }

    pub(super) fn printed(&self) -> String {
        String::from_utf8_lossy(self.get::<Machine>().0.console().output()).into()
    }
}

impl Desktop {
    pub(super) fn write(&self, name: &str, text: &str) -> PathBuf {
        let path = self.root.path().join(name);
        fs::write(&path, text).unwrap();
        path
    }

    fn run(&self, program: Option<&Path>) -> Bench {
        self.start(Project::open(Path::new("mips"), program).unwrap(), |_| {})
    }
}

#[test]
fn typing_assembles_and_a_bad_text_leaves_the_last_good_program() {
    let mut bench = Bench::with_program("mips", COUNT);
    assert_eq!(bench.run(), "5");
    let end = bench.cycle();
    bench.type_over("# Done.", "# Finished.\n");
    assert_eq!(bench.cycle(), end, "a comment changes nothing");

    bench.type_over("move", "mvoe");
    bench.type_over("main:", "\nmain:");
    let [mark] = &bench.file().marks[..] else { panic!("one problem is expected") };
    assert!(mark.is_error && mark.hint.as_ref().unwrap().contains("`move`"));
    let places = mark.places.clone();
    assert_eq!(&bench.code()[places], "mvoe");
    assert_eq!((bench.cycle(), bench.mnemonics(2)), (end, vec!["addi".to_owned()]));

    bench.type_over("mvoe $a0, $t0", "sll $a0, $t0, 1");
    assert_eq!((bench.cycle(), bench.file().marks.len()), (0, 0));
    assert_eq!(bench.run(), "10");
}

#[test]
fn another_design_keeps_the_text_and_assembles_it_for_its_delay_slots() {
    let mut bench = Bench::with_program("mips", COUNT);
    assert_eq!(bench.mnemonics(2), ["slti", "bne"]);
    assert_eq!([1, 2].map(|line| bench.file().code_at(line).unwrap().is_as_written), [true, false]);
    bench.type_over("5", "7");
    bench.type_over("move", "mvoe");
    for design in ["counter", "mips-pipe"] {
        bench.send(OpenRequest::Design(design.into()));
        assert_eq!((bench.question(), bench.get::<Document>().design_name()), (None, design));
    }
    assert_eq!(bench.mnemonics(2), ["slti", "bne", "nop"]);
    assert_eq!((bench.run().as_str(), bench.file().marks.len()), ("7", 1));
}

#[test]
fn the_dialect_is_told_and_can_be_overridden() {
    let mut bench = Bench::with_program("mips", COUNT);
    let choice = |bench: &mut Bench| {
        (bench.sources().assembly.as_ref().unwrap().dialect, bench.get::<Machine>().0.program_counter())
    };
    assert_eq!(choice(&mut bench), (Dialect::Mars, Some(0x40_0000)));
    bench.sources().dialect = Some(Dialect::Gnu);
    bench.settle();
    bench.send(OpenRequest::Design("mips-stall".into()));
    assert_eq!(choice(&mut bench), (Dialect::Gnu, Some(0)));
}

#[test]
fn a_breakpoint_stays_with_its_line_and_stops_only_for_what_really_runs() {
    for design in ["mips", "mips-pipe", "mips-stall"] {
        let mut bench = Bench::with_program(design, COUNT);
        // On the comment. The instruction after it is fetched and flushed in each round of `mips-stall`.
        bench.file().toggle_breakpoint(3);
        bench.file().toggle_breakpoint(1);
        bench.file().breakpoints.get_mut(&1).unwrap().condition = "$t0 == 3".into();
        bench.type_over("main:", "main: nop\nnop\n");
        bench.type_over("$a0, $t0", "$a0,$t0 # here");
        assert_eq!(bench.file().breakpoints.keys().collect::<Vec<_>>(), [&3, &6]);
        let stops = [(); 3].map(|()| (bench.run(), bench.register(8)));
        assert_eq!(stops, [("".into(), 3), ("".into(), 5), ("5".into(), 5)], "{design}");

        bench.file().breakpoints.get_mut(&3).unwrap().condition = "$t0 ==".into();
        bench.send(Command::Reset);
        assert!(bench.file().breakpoints[&3].error.is_some());
        assert_eq!((bench.run(), bench.register(8)), ("".into(), 5), "the other still stops");
    }
}

#[test]
fn every_example_opens_on_its_design_and_is_no_unsaved_work() {
    let mut bench = Bench::open("counter");
    for example in EXAMPLES {
        let requests = requests_for(example, bench.get::<Document>());
        bench.app.world_mut().write_message_batch(requests);
        bench.settle();
        assert_eq!(bench.window_title(), format!("{}, {} - Latchwork", example.design, example.name));
        assert!(
            bench.file().marks.iter().all(|mark| !mark.is_error)
                && bench.get::<Document>().program().is_some()
        );
    }
}

#[test]
fn a_new_program_is_asked_about_saved_and_gone_on_with_in_its_file() {
    let desktop = Desktop::new();
    let mut bench = desktop.run(None);
    bench.send(Command::NewProgram);
    assert_eq!((bench.code().as_str(), bench.file().marks.len()), ("", 0));
    bench.type_over("", COUNT);
    assert_eq!(bench.window_title(), "mips, untitled.s* - Latchwork");
    for command in [Command::NewProgram, Command::Quit] {
        assert!(!bench.quits_after(command));
        assert_eq!(bench.question(), Some(Question::Unsaved("untitled.s".into())));
        bench.send(Answer::Cancel);
    }
    bench.holding(KeyCode::ControlLeft, |bench| bench.type_and_settle("s"));
    bench.choose(&desktop.root.path().join("count"));
    let path = desktop.root.path().join("count.s");
    assert_eq!(
        (fs::read_to_string(&path).unwrap().as_str(), bench.window_title()),
        (COUNT, "mips, count.s - Latchwork")
    );

    bench.type_over("5", "6");
    bench.send(Command::Quit);
    assert!(bench.quits_after(Answer::Yes));
    assert_eq!(fs::read_to_string(&path).unwrap(), COUNT.replace('5', "6"));
}

#[test]
fn a_file_that_changes_is_reloaded_unless_edits_would_be_lost() {
    let desktop = Desktop::new();
    let path = desktop.write("count.s", COUNT);
    let mut bench = desktop.run(Some(&path));
    bench.file().toggle_breakpoint(8);
    desktop.write("count.s", &format!("# Now 8.\n{}", COUNT.replace('5', "8")));
    bench.wait_until(|bench| bench.get::<Sources>().files[0].breakpoints.contains_key(&9));
    assert_eq!(bench.run(), "8");

    bench.type_over(", 8", ", 3");
    desktop.write("count.s", COUNT);
    bench.wait_until(|bench| bench.question().is_some());
    bench.send(Answer::No);
    bench.send(Command::SaveProgram);
    assert_eq!(bench.question(), Some(Question::Overwrite { path: path.clone(), input: None }));
    bench.send(Answer::Cancel);
    assert_eq!((fs::read_to_string(&path).unwrap().as_str(), bench.run().as_str()), (COUNT, "3"));
    bench.send(Command::Reload);
    bench.send(Answer::No);
    assert_eq!((bench.code().as_str(), bench.file().breakpoints.len()), (COUNT, 1));
}

#[test]
fn several_files_are_linked_edited_and_saved_in_their_own_encodings() {
    let desktop = Desktop::new();
    let main = desktop.write("main.s", ".include \"n.s\"\nmain: li $a0, N\njal show\nli $v0, 10\nsyscall\n");
    let show = desktop.write("show.s", ".globl show\nshow: li $v0, 1\nsyscall\njr $ra\n");
    let included = desktop.root.path().join("n.s");
    fs::write(&included, b"# \xE5\r\n.eqv N 41\r\n").unwrap();
    let mut bench = desktop.run(None);
    bench.send(FileDragAndDrop::DroppedFile { window: bench.window, path_buf: main });
    assert!(bench.file().marks[0].message.contains("show"), "it opens with its error");
    bench.send(AddFile(show));
    assert_eq!((bench.mnemonics(3), bench.run()), (vec!["jr".to_owned()], "41".into()));
    bench.sources().current = 2;
    bench.file().buffer.move_to(14, false);
    bench.file().buffer.insert("0\n");
    bench.send(Command::SaveProgram);
    assert_eq!(
        (bench.run().as_str(), &fs::read(&included).unwrap()[..]),
        ("410", &b"# \xE5\r\n.eqv N 410\r\n\r\n"[..])
    );
    bench.sources().current = 1;
    bench.send(Command::RemoveFile);
    assert_eq!((bench.sources().files.len(), bench.file().marks.len()), (2, 1));
}

#[test]
fn a_linked_program_is_read_only_and_takes_breakpoints() {
    let desktop = Desktop::new();
    let project = Project::open(Path::new("mips"), Some(desktop.write("count.s", COUNT).as_path())).unwrap();
    let path = desktop.root.path().join("count.elf");
    fs::write(&path, crate::mips::elf::write(project.program.as_ref().unwrap(), project.target())).unwrap();
    let mut bench = desktop.run(None);
    bench.request(&path);
    let text = bench.code();
    bench.type_over("addi", "junk");
    assert!(bench.code() == text && !bench.sources().is_unsaved());
    bench.file().toggle_breakpoint(text.lines().position(|line| line == "again:").unwrap());
    bench.send(OpenRequest::Design("mips-stall".into()));
    assert_eq!([(); 2].map(|()| (bench.run(), bench.register(8)).1), [0, 1]);
}

#[test]
fn typing_that_a_crash_has_left_is_offered_and_restored() {
    let desktop = Desktop::new();
    let path = desktop.write("count.s", COUNT);
    for program in [Some(path.as_path()), None] {
        let mut crashed = desktop.run(program);
        crashed.type_over("", "# Mine.\n");
        let text = crashed.code();
        crashed.frames(110);
        crashed.settle();
        drop(crashed);
        let mut next = desktop.run(program);
        assert!(matches!(next.question(), Some(Question::Recover { .. })));
        next.send(Answer::Yes);
        assert!(next.code() == text && next.sources().is_unsaved());
        next.send(Command::Quit);
        assert!(next.quits_after(Answer::No));
        assert_eq!(desktop.run(program).question(), None);
    }
    assert_eq!(fs::read_to_string(&path).unwrap(), COUNT);
}

#[test]
fn an_example_does_not_take_the_place_of_ones_own_design_unasked() {
    let (desktop, example) = (Desktop::new(), &EXAMPLES[1]);
    let choose = |design: &Path| {
        let mut bench = desktop.start(Project::open(design, None).unwrap(), |_| {});
        let requests = requests_for(example, bench.get::<Document>());
        bench.app.world_mut().write_message_batch(requests);
        bench.settle();
        bench
    };
    let own = desktop.write("own.xml", include_str!("../../../designs/mips.xml"));
    assert_eq!(choose(&own).window_title(), format!("own.xml, {} - Latchwork", example.name));

    for (answer, title) in [
        (Answer::Cancel, "toggle.xml".to_owned()),
        (Answer::Yes, format!("{}, {}", example.design, example.name)),
    ] {
        let mut bench = choose(&desktop.design);
        assert!(matches!(bench.question(), Some(Question::ReplaceDesign { .. })));
        bench.send(answer);
        assert_eq!(bench.window_title(), format!("{title} - Latchwork"));
    }
}
