//! The router lab in the window.

use std::fs;

use super::saving::Desktop;
use super::*;
use crate::app::commands::Command;
use crate::app::files::{Chooser, Purpose, SaveRequest};
use crate::app::lab::{Lab, Tool};
use crate::app::readouts::Readouts;
use crate::app::saving::{Answer, Question, Saving};
use crate::maze::{Algorithm, Cell, Grid, Lesson, Method, Subject};
use crate::scene::CELL;

const STRAIGHT: &str = "9 5\n0\n1\n2 0 2 8 2\n";

impl Bench {
    fn in_lab(desktop: &Desktop) -> Self {
        let mut bench = desktop.open();
        fs::write(desktop.root.path().join("g.infile"), STRAIGHT).unwrap();
        bench.request(&desktop.root.path().join("g.infile"));
        bench
    }

    fn lab(&mut self) -> Mut<'_, Lab> {
        self.app.world_mut().resource_mut()
    }

    fn give_in_lab(&mut self, command: Command) {
        let passed = self.lab().intercept(command);
        self.app.world_mut().write_message_batch(passed);
        self.settle();
    }

    fn stroke(&mut self, tool: Tool, ends: [(u8, u8); 2]) {
        self.lab().tool = tool;
        let place = |(x, y): (u8, u8)| (Vec2::new(x.into(), y.into()) + 0.5) * CELL;
        let [from, to] = ends.map(|end| self.get::<Lab>().view.window_from_design(place(end)));
        self.drag(from, to);
        self.settle();
    }

    fn wire_cells(&self) -> usize {
        self.get::<Lab>().lanes[0].shot.trees.concat().len()
    }
}

#[test]
fn painting_erasing_and_dragging_route_again_and_undo_as_strokes() {
    let desktop = Desktop::new();
    let mut bench = Bench::in_lab(&desktop);
    assert_eq!(bench.wire_cells(), 9);
    bench.stroke(Tool::Paint, [(4, 0), (4, 3)]);
    assert_eq!(bench.wire_cells(), 13);
    bench.stroke(Tool::Move, [(8, 2), (2, 2)]);
    assert_eq!(bench.wire_cells(), 3);
    bench.stroke(Tool::Move, [(2, 2), (4, 2)]);
    assert_eq!(bench.lab().sheet.grid.nets[0][1], Cell::new(2, 2), "a pin does not go on an obstacle");
    bench.stroke(Tool::Pin, [(0, 0), (0, 0)]);
    assert_eq!(bench.wire_cells(), 5);
    bench.stroke(Tool::Erase, [(0, 0), (8, 0)]);
    assert_eq!((bench.wire_cells(), bench.lab().sheet.grid.obstacles[Cell::new(4, 0)]), (3, false));
    (0..4).for_each(|_| bench.give_in_lab(Command::Undo));
    assert_eq!((bench.wire_cells(), bench.lab().sheet.is_unsaved()), (9, false));
}

#[test]
fn the_clocks_keys_move_the_film_and_leave_the_design_alone() {
    let desktop = Desktop::new();
    let mut bench = Bench::in_lab(&desktop);
    bench.lab().lanes[0].method = Method::of(Algorithm::Lee);
    bench.press(Key::Home);
    bench.settle();
    bench.type_keys("nnnb");
    bench.settle();
    assert_eq!((bench.lab().step(), bench.lab().lanes[0].shot.visits.len(), bench.cycle()), (2, 8, 0));
    bench.give_in_lab(Command::SideBySide);
    bench.press(Key::Space);
    bench.settle();
    let visited: Vec<u64> = bench.lab().lanes.iter().map(|lane| lane.shot.visited).collect();
    assert!(visited[1] < visited[0] && bench.wire_cells() == 9, "{visited:?}");
    bench.give_in_lab(Command::RouterLab);
    bench.type_keys("n");
    assert_eq!((bench.lab().is_open, bench.cycle()), (false, 1));
}

#[test]
fn mode_1_is_five_times_as_fast_as_mode_0_and_mode_2_shows_the_result() {
    let step_after_a_second = |speed| {
        let (grid, methods) = (Grid::open("labyrinth".as_ref()).unwrap(), vec![Method::of(Algorithm::Lee)]);
        let subject = Subject::Grid { grid, path: "labyrinth".into(), methods, shows_heat: false };
        let mut bench = Bench::open(TOGGLE);
        bench.app.insert_resource(Lab::of(Lesson { subject, speed }));
        while bench.lab().steps() == 0 {
            bench.frames(1);
        }
        bench.frames(50);
        (bench.lab().step(), bench.get::<Lab>().steps())
    };
    let (result, steps) = step_after_a_second(None);
    assert_eq!(
        [step_after_a_second(Some(1.0)).0, step_after_a_second(Some(5.0)).0 / 5, result],
        [10, 10, steps]
    );
}

#[test]
fn an_edited_grid_is_saved_or_asked_about() {
    let desktop = Desktop::new();
    let (mut bench, file) = (Bench::in_lab(&desktop), desktop.root.path().join("g.infile"));
    bench.stroke(Tool::Paint, [(1, 1), (1, 1)]);
    bench.give_in_lab(Command::New);
    assert_eq!(bench.get::<Saving>().question, Some(Question::Unsaved("g.infile".into())));
    bench.app.world_mut().write_message(Answer::Yes);
    bench.settle();
    assert_eq!(fs::read_to_string(&file).unwrap(), "9 5\n1\n1 1\n1\n2 0 2 8 2\n");
    assert_eq!(bench.lab().title(), "untitled");

    bench.stroke(Tool::Pin, [(3, 3), (3, 3)]);
    bench.give_in_lab(Command::RouterLab);
    bench.give_in_lab(Command::Quit);
    bench.app.world_mut().write_message(Answer::Yes);
    bench.settle();
    assert!(
        matches!(bench.get::<Chooser>(), Chooser::Typing(Purpose::Grid, _))
            && bench.app.should_exit().is_none()
    );
    bench.app.insert_resource(Chooser::Closed);
    bench.app.world_mut().write_message(SaveRequest { purpose: Purpose::Grid, path: file.clone() });
    while bench.app.should_exit().is_none() {
        assert!(bench.get::<Saving>().question.is_none());
        bench.frames(1);
    }
    assert_eq!(fs::read_to_string(&file).unwrap(), "24 16\n0\n1\n1 3 3\n");
}

#[test]
fn a_bad_grid_leaves_the_open_one() {
    let desktop = Desktop::new();
    let mut bench = Bench::in_lab(&desktop);
    fs::write(desktop.root.path().join("bad.INFILE"), "3 3 1").unwrap();
    bench.request(&desktop.root.path().join("bad.INFILE"));
    assert!(matches!(bench.get::<Opening>(), Opening::Failed { .. }));
    assert_eq!((bench.lab().title(), bench.wire_cells()), ("g.infile".to_owned(), 9));
}

#[test]
fn a_grid_is_not_saved_over_an_outside_change_or_a_read_only_file() {
    let desktop = Desktop::new();
    let (mut bench, file) = (Bench::in_lab(&desktop), desktop.root.path().join("g.infile"));
    fs::write(&file, "9 5\n0\n1\n2 0 2 4 2\n").unwrap();
    bench.wait_until(|bench| bench.get::<Lab>().sheet.grid.nets[0][1] == Cell::new(4, 2));

    bench.stroke(Tool::Paint, [(1, 1), (1, 1)]);
    fs::write(&file, STRAIGHT).unwrap();
    bench.wait_until(|bench| bench.question() == Some(Question::ChangedOnDisk("g.infile".into())));
    bench.send(Answer::No);
    bench.give_in_lab(Command::Save);
    assert!(matches!(bench.question(), Some(Question::Overwrite { .. })));

    let mut permissions = fs::metadata(&file).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&file, permissions).unwrap();
    bench.send(Answer::Yes);
    assert!(bench.get::<Readouts>().failure.as_ref().unwrap().contains("read-only"));
    assert_eq!(fs::read_to_string(&file).unwrap(), STRAIGHT);
}

#[test]
fn a_grids_autosave_is_restored_and_kept_if_it_cannot_be_read() {
    let desktop = Desktop::new();
    let mut first = Bench::in_lab(&desktop);
    first.stroke(Tool::Paint, [(4, 0), (4, 3)]);
    first.wait_until(|_| desktop.side_files() == 1);
    drop(first);
    let mut files = fs::read_dir(desktop.root.path()).unwrap().map(|file| file.unwrap().path());
    let side_file = files.find(|path| path.extension().is_some_and(|end| end == "autosave")).unwrap();
    let whole = fs::read(&side_file).unwrap();

    fs::write(&side_file, &whole[..6]).unwrap();
    let mut second = Bench::in_lab(&desktop);
    second.send(Answer::Yes);
    assert!(matches!(second.get::<Opening>(), Opening::Failed { .. }));
    assert!(second.quits_after(Command::Quit));
    drop(second);
    assert_eq!(fs::read(&side_file).unwrap(), whole[..6]);

    fs::write(&side_file, whole).unwrap();
    let mut third = Bench::in_lab(&desktop);
    third.send(Answer::Yes);
    assert_eq!(third.wire_cells(), 13);
}
