//! Saving, autosaving, and the questions that keep work from being lost.

use std::fs;
use std::path::PathBuf;

use bevy::window::WindowCloseRequested;
use tempfile::TempDir;

use super::*;
use crate::app::commands::Command;
use crate::app::edit::Mode;
use crate::app::files::{Chooser, Purpose, SaveRequest};
use crate::app::readouts::Readouts;
use crate::app::saving::{Answer, Question, Saving};
use crate::app::tour::{Tour, TourRequest};
use crate::design::Edit;
use crate::store::Folders;

/// A user's folders, with a copy of the toggle.
pub(super) struct Desktop {
    pub root: TempDir,
    pub design: PathBuf,
}

impl Desktop {
    pub fn new() -> Self {
        let root = tempfile::tempdir().unwrap();
        let design = root.path().join("toggle.xml");
        fs::write(&design, fs::read(TOGGLE).unwrap()).unwrap();
        Self { root, design }
    }

    pub fn start(&self, project: Project, adjust: impl FnOnce(&mut Launch)) -> Bench {
        let [config, state] = ["config", "state"].map(|name| self.root.path().join(name));
        Bench::launch(project, |launch| {
            launch.folders = Some(Folders { config, state });
            adjust(launch);
        })
    }

    pub fn open(&self) -> Bench {
        self.start(Project::open(&self.design, None).unwrap(), |_| {})
    }

    pub fn text(&self) -> String {
        fs::read_to_string(&self.design).unwrap()
    }

    pub fn side_files(&self) -> usize {
        let folders = [self.root.path().to_owned(), self.root.path().join("state/unsaved")];
        let files = folders.into_iter().flat_map(fs::read_dir).flatten().flatten();
        files.filter(|file| file.file_name().to_string_lossy().ends_with(".autosave")).count()
    }
}

impl Bench {
    pub(super) fn wait_until(&mut self, holds: impl Fn(&Self) -> bool) {
        let started = Instant::now();
        while !holds(self) {
            assert!(started.elapsed() < Duration::from_secs(60), "it never happens");
            std::thread::sleep(Duration::from_millis(2));
            self.frames(1);
        }
        self.settle();
    }

    pub(super) fn shift_part(&mut self, name: &str, distance: i32) {
        let editor = &mut self.app.world_mut().resource_mut::<Document>().into_inner().editor;
        let id = editor.circuit().component_named(name).unwrap();
        let mut part = editor.design().component(id).unwrap().clone();
        part.graphics[0].rect.x += distance;
        editor.edit("move", [Edit::Component(id, Some(part))]);
        self.settle();
    }

    pub(super) fn left_of(&self, name: &str) -> i32 {
        let circuit = self.get::<Document>().circuit();
        circuit[circuit.component_named(name).unwrap()].drawings[0].rect.x
    }

    pub(super) fn window_title(&self) -> &str {
        &self.app.world().get::<Window>(self.window).unwrap().title
    }

    pub(super) fn question(&self) -> Option<Question> {
        self.get::<Saving>().question.clone()
    }

    pub(super) fn choose(&mut self, path: &Path) {
        let Chooser::Typing(purpose, _) = *self.get::<Chooser>() else { panic!("no name is asked for") };
        self.app.insert_resource(Chooser::Closed);
        self.send(SaveRequest { purpose, path: path.to_owned() });
    }

    pub(super) fn quits_after(&mut self, message: impl Message) -> bool {
        self.app.world_mut().write_message(message);
        let started = Instant::now();
        for frame in 0.. {
            self.frames(1);
            if self.app.should_exit().is_some() || (frame > 3 && self.get::<Pace>().is_at_rest()) {
                break;
            }
            assert!(started.elapsed() < Duration::from_secs(60), "the window never comes to rest");
        }
        self.app.should_exit().is_some()
    }
}

#[test]
fn a_move_is_saved_as_one_line_and_undone_to_the_same_bytes() {
    let desktop = Desktop::new();
    let (mut bench, original) = (desktop.open(), desktop.text());
    bench.shift_part("adder", 3);
    assert_eq!(bench.window_title(), "toggle.xml* - Latchwork");
    bench.holding(KeyCode::ControlLeft, |bench| bench.type_and_settle("s"));
    assert_eq!(bench.window_title(), "toggle.xml - Latchwork");
    assert_eq!(desktop.text().lines().zip(original.lines()).filter(|(new, old)| new != old).count(), 1);
    bench.send(Command::Undo);
    assert_eq!(bench.window_title(), "toggle.xml* - Latchwork");
    bench.send(Command::Save);
    assert_eq!(desktop.text(), original);
}

#[test]
fn every_way_out_asks_about_unsaved_work() {
    let desktop = Desktop::new();
    let (mut bench, original) = (desktop.open(), desktop.text());
    bench.shift_part("adder", 3);
    let ways: [fn(&mut Bench); 6] = [
        |bench| bench.send(Command::Quit),
        |bench| bench.send(Command::New),
        |bench| bench.send(Command::Reload),
        |bench| bench.send(OpenRequest::Design("counter".into())),
        |bench| bench.send(WindowCloseRequested { window: bench.window }),
        |bench| bench.send(FileDragAndDrop::DroppedFile { window: bench.window, path_buf: TOGGLE.into() }),
    ];
    for way in ways {
        way(&mut bench);
        assert_eq!(bench.question(), Some(Question::Unsaved("toggle.xml".into())));
        assert!(!bench.quits_after(Answer::Cancel));
        assert_eq!((bench.question(), bench.window_title()), (None, "toggle.xml* - Latchwork"));
    }
    bench.send(Command::Reload);
    bench.send(Answer::No);
    assert_eq!((bench.window_title(), &desktop.text()), ("toggle.xml - Latchwork", &original));
    bench.shift_part("adder", 3);
    assert!(!bench.quits_after(Command::Quit) && bench.quits_after(Answer::Yes));
    assert_ne!(desktop.text(), original);
    assert_eq!(desktop.side_files(), 0);
}

#[test]
fn a_save_that_fails_or_is_called_off_keeps_the_window_open() {
    let desktop = Desktop::new();
    let mut bench = desktop.start(Project::open(Path::new("counter"), None).unwrap(), |_| {});
    bench.shift_part("Adder", 10);
    bench.send(Command::Quit);
    bench.send(Answer::Yes);
    bench.app.insert_resource(Chooser::Closed);
    bench.settle();
    assert_eq!(bench.question(), None);

    bench.send(Command::Quit);
    bench.send(Answer::Yes);
    bench.app.insert_resource(Chooser::Closed);
    let path = desktop.root.path().join("gone/counter.xml");
    assert!(!bench.quits_after(SaveRequest { purpose: Purpose::SaveAs, path }));
    assert!(bench.get::<Readouts>().failure.as_ref().unwrap().starts_with("cannot write"));
    assert_eq!((bench.question(), bench.window_title()), (None, "counter* - Latchwork"));
}

#[test]
fn a_built_in_design_goes_on_in_its_copy_with_its_views() {
    let (mut bench, folder) = (Bench::open("mips"), tempfile::tempdir().unwrap());
    let (path, awkward) = (folder.path().join("lecture.xml"), r#"<A> & "B" ?> ö"#);
    bench.send(Command::SaveCopy);
    bench.choose(&path);
    assert_eq!(fs::read_to_string(&path).unwrap(), include_str!("../../../designs/mips.xml"));
    bench.send(TourRequest::Add(awkward.to_owned()));
    assert_eq!(bench.window_title(), "mips*, demo - Latchwork");

    bench.send(Command::Save);
    bench.choose(&folder.path().join("lecture"));
    assert!(matches!(bench.question(), Some(Question::Overwrite { .. })), "no dialog saw that name");
    bench.send(Answer::Yes);
    assert_eq!(bench.window_title(), "lecture.xml, demo - Latchwork");
    (0..3).for_each(|_| bench.send(TourRequest::Remove(0)));
    bench.send(TourRequest::MoveUp(2));
    bench.send(Command::Save);
    bench.send(Command::Reload);
    let names: Vec<_> = bench.get::<Tour>().views.iter().map(|view| &view.name).collect();
    assert_eq!(names, ["Memory and write-back", awkward, "Next instruction"]);
    assert!(matches!(bench.get::<Opening>(), Opening::Idle));
}

#[test]
fn a_file_changed_on_disk_is_reloaded_in_the_same_cycle_and_view() {
    let desktop = Desktop::new();
    let (mut bench, original) = (desktop.open(), desktop.text());
    bench.type_and_settle("nn+");
    let (view, left) = (bench.view().visible(), bench.left_of("adder"));
    fs::write(&desktop.design, &original[..200]).unwrap();
    bench.wait_until(|bench| matches!(bench.get::<Opening>(), Opening::Failed { .. }));
    fs::write(&desktop.design, original.replace(&format!("x=\"{left}\""), "x=\"195\"")).unwrap();
    bench.wait_until(|bench| bench.left_of("adder") == 195);
    assert_eq!((bench.cycle(), bench.view().visible()), (2, view));
    assert_eq!(bench.window_title(), "toggle.xml - Latchwork");
    assert!(matches!(bench.get::<Opening>(), Opening::Idle));
    bench.send(Command::Undo);
    assert_eq!((bench.left_of("adder"), bench.window_title()), (left, "toggle.xml* - Latchwork"));
}

#[test]
fn neither_of_two_changes_is_lost_without_asking() {
    let desktop = Desktop::new();
    let (mut bench, theirs) = (desktop.open(), desktop.text() + "<!-- theirs -->");
    let left = bench.left_of("adder");
    bench.shift_part("adder", 3);
    fs::write(&desktop.design, &theirs).unwrap();
    bench.wait_until(|bench| bench.question() == Some(Question::ChangedOnDisk("toggle.xml".into())));
    bench.send(Answer::No);
    bench.send(Command::Save);
    assert!(matches!(bench.question(), Some(Question::Overwrite { .. })));
    assert_eq!((desktop.text(), bench.left_of("adder")), (theirs.clone(), left + 3));
    bench.send(Answer::Yes);
    assert!(!desktop.text().contains("theirs"));

    bench.shift_part("adder", 3);
    fs::write(&desktop.design, &theirs).unwrap();
    bench.wait_until(|bench| bench.question().is_some());
    bench.send(Answer::Yes);
    assert_eq!(bench.left_of("adder"), left);
    bench.send(Command::Undo);
    assert_eq!(bench.left_of("adder"), left + 6);
}

#[test]
fn autosaved_work_is_offered_after_a_crash_and_not_to_a_second_window() {
    let desktop = Desktop::new();
    let (mut first, original) = (desktop.open(), desktop.text());
    first.shift_part("adder", 3);
    first.wait_until(|_| desktop.side_files() == 1);
    assert_eq!(desktop.open().question(), None);
    let left = first.left_of("adder");
    drop(first);

    desktop.open().send(Answer::Cancel);
    let mut next = desktop.open();
    assert!(matches!(next.question(), Some(Question::Recover { is_file_newer: false, .. })));
    next.send(Answer::Yes);
    assert_eq!((next.left_of("adder"), next.window_title()), (left, "toggle.xml* - Latchwork"));
    assert_eq!((desktop.text(), desktop.side_files()), (original, 1));
    next.send(Command::Save);
    assert_eq!(desktop.side_files(), 0);
}

#[test]
fn work_on_a_new_design_is_offered_whatever_opens_next() {
    let desktop = Desktop::new();
    let mut first = desktop.open();
    first.send(Command::New);
    assert!(first.get::<Mode>().is_editing && first.all::<Part>().is_empty());
    first.send(TourRequest::Add("Mine".to_owned()));
    first.wait_until(|_| desktop.side_files() == 1);
    drop(first);

    let mut next = desktop.open();
    next.send(Answer::Yes);
    assert_eq!((next.window_title(), next.get::<Tour>().views.len()), ("untitled* - Latchwork", 1));
    assert!(!next.quits_after(Command::Quit) && next.quits_after(Answer::No));
    assert_eq!(desktop.side_files(), 0);
}

#[test]
fn a_half_wired_design_opens_in_edit_mode() {
    let (desktop, mut bench) = (Desktop::new(), Bench::open("counter"));
    let text = desktop.text();
    let connection = text.lines().find(|line| line.contains(" adder:")).unwrap();
    fs::write(&desktop.design, text.replace(connection, "")).unwrap();
    bench.request(&desktop.design);
    assert!(bench.get::<Mode>().is_editing && bench.get::<Document>().project().has_errors());
    bench.type_and_settle("n");
    assert_eq!(bench.cycle(), 1);
}

#[test]
fn names_and_captions_survive_an_encoding_that_lacks_their_letters() {
    let (desktop, caption) = (Desktop::new(), "<a> & \"ö\" → 'b'");
    let body = desktop.text().split_once("<design").unwrap().1.to_owned();
    fs::write(&desktop.design, format!("<?xml version='1.0' encoding='ISO-8859-1'?><design{body}")).unwrap();
    let mut bench = desktop.open();
    for (old, new, encoding) in [("adder", "Größe", "ISO-8859-1"), ("Größe", "Σ", "UTF-8")] {
        let editor = &mut bench.app.world_mut().resource_mut::<Document>().into_inner().editor;
        let id = editor.circuit().component_named(old).unwrap();
        let mut text = editor.design().component(id).unwrap().graphics[0].clone();
        (text.class, text.origin) = ("mips.TextComponent".to_owned(), default());
        text.rect.y += 400;
        text.properties.set("text", caption);
        let mut edits = crate::editor::renamed(editor.design(), editor.circuit(), id, new).unwrap();
        edits.push(Edit::Captions(vec![text]));
        editor.edit("rename", edits);
        bench.settle();
        bench.send(Command::Save);
        let saved = Project::open(&desktop.design, None).unwrap();
        assert!(
            saved.circuit.component_named(new).is_some() && saved.design.source().text().contains(encoding)
        );
        assert_eq!(saved.design.captions()[0].properties.get("text"), Some(caption));
    }
}

#[test]
fn an_autosave_that_fails_is_tried_again() {
    let desktop = Desktop::new();
    let mut bench = desktop.start(Project::open(Path::new("counter"), None).unwrap(), |_| {});
    let state = desktop.root.path().join("state");
    fs::remove_dir_all(&state).ok();
    fs::write(&state, "in the way").unwrap();
    bench.shift_part("Adder", 10);
    bench.wait_until(|bench| bench.get::<Readouts>().failure.is_some());
    fs::remove_file(&state).unwrap();
    bench.wait_until(|bench| desktop.side_files() == 1 && bench.get::<Readouts>().failure.is_none());
}

#[test]
fn after_save_as_in_another_folder_the_design_names_the_same_files() {
    let desktop = Desktop::new();
    let module = r#"<design><component name="o" class="latchwork.Output"/>
        <component name="k" class="latchwork.Constant"><property bitwidth="1"/></component>
        <simulator><property o:in="k:out"/></simulator></design>"#;
    let extra =
        r#"<component name="m" class="latchwork.Module"><property file="sub.xml"/></component></design>"#;
    let memory = r#"class="latchwork.InstructionMemory">"#;
    let text = include_str!("../../../designs/mips.xml")
        .replace("</design>", extra)
        .replace(memory, &format!(r#"{memory}<property filename="own.s"/>"#));
    desktop.write("sub.xml", module);
    desktop.write("own.s", "main: li $t0, 7\nli $v0, 10\nsyscall\n");
    let mut bench = desktop.start(Project::open(&desktop.write("cpu.xml", &text), None).unwrap(), |_| {});
    let folder = desktop.root.path().join("handed-in");
    fs::create_dir(&folder).unwrap();
    bench.send(Command::SaveAs);
    bench.choose(&folder.join("cpu.xml"));
    let names_the_same = |path: &Path| {
        let text = fs::read_to_string(path).unwrap();
        text.contains(r#"file="../sub.xml""#) && text.contains(r#"filename="../own.s""#)
    };
    assert!(names_the_same(&folder.join("cpu.xml")) && !bench.window_title().contains('*'));

    bench.shift_part("ALU", 3);
    let side_file = || {
        let mut files = fs::read_dir(&folder).unwrap().map(|file| file.unwrap().path());
        files.find(|path| path.extension().is_some_and(|end| end == "autosave"))
    };
    bench.wait_until(|_| side_file().is_some());
    assert!(names_the_same(&side_file().unwrap()));
    let module = bench.get::<Document>().design().components().find(|(_, part)| part.name == "m").unwrap().1;
    assert_eq!(module.properties.get("file"), Some("../sub.xml"), "what compare and Source see");

    bench.send(Command::SaveAs);
    bench.choose(&desktop.root.path().join("sub.xml"));
    assert!(matches!(bench.question(), Some(Question::Overwrite { input: Some(_), .. })));
}
