//! Arranging in the editor, and pinning parts against it.

use super::netlists::LATCHED;
use super::saving::Desktop;
use super::*;
use crate::app::commands::Command;
use crate::app::edit::Arranging;
use crate::app::selection::Selection;
use crate::editor::Item;

impl Bench {
    fn choose_parts(&mut self, names: &[&str]) {
        let selection = Selection::of(names.iter().map(|name| Item::Part(self.part(name))));
        self.app.insert_resource(selection);
    }

    fn xml(&self) -> String {
        self.get::<Document>().design().to_text()
    }

    fn last_step(&self) -> Option<&str> {
        self.get::<Document>().editor.history().undo_label()
    }
}

#[test]
fn the_parts_glide_to_their_places_in_one_step_to_undo() {
    let mut bench = Bench::open(TOGGLE);
    bench.type_and_settle("nnn");
    let (before, adder) = ((bench.xml(), bench.boxes()), bench.part("adder"));
    bench.send(Command::Arrange);
    assert_eq!(bench.last_step(), None, "only in edit mode");
    bench.send(Command::ToggleEditing);
    bench.app.world_mut().write_message(Command::Arrange);
    let (started, mut offsets) = (Instant::now(), Vec::new());
    while offsets.is_empty() || bench.get::<Arranging>().glide().is_some() {
        assert!(started.elapsed() < Duration::from_secs(60), "it never glides");
        bench.frames(1);
        offsets.extend(bench.get::<Arranging>().glide().map(|(morph, share)| morph.offset(0, adder, share)));
    }
    bench.settle();
    let moved = bench.boxes()[adder.index()].origin() - before.1[adder.index()].origin();
    let distances: Vec<f32> = offsets.iter().map(|offset| offset.distance(default())).collect();
    assert!(distances.len() > 30 && distances.is_sorted() && distances[0] < 1.0, "{distances:?}");
    assert!(moved != default() && offsets.last() == Some(&moved.into()));
    assert!(bench.is_laid_out() && bench.cycle() == 3);

    let after = bench.xml();
    bench.send(Command::Undo);
    assert_eq!(((bench.xml(), bench.boxes()), bench.last_step()), (before, None));
    bench.send(Command::Redo);
    assert_eq!((bench.xml(), bench.last_step()), (after, Some("arrange")));
}

#[test]
fn only_the_selection_moves_and_it_stays_selected() {
    let desktop = Desktop::new();
    let mut bench = Bench::with_file(&desktop, "latched.bench", LATCHED);
    bench.send(Command::ToggleEditing);
    bench.shift_part("z_out", 400);
    bench.choose_parts(&["z", "z_out"]);
    let (before, selection) = (bench.boxes(), bench.get::<Selection>().clone());
    bench.send(Command::Arrange);
    let after = bench.boxes();
    let mut moved = (0..before.len() as u32).filter(|&id| before[id as usize] != after[id as usize]);
    assert!(moved.all(|id| selection.items.contains(&Item::Part(crate::design::ComponentId(id)))));
    assert!(bench.left_of("z_out") - bench.left_of("z") < 150 && bench.is_laid_out());
    assert_eq!(bench.get::<Selection>(), &selection);
}

#[test]
fn a_pinned_part_stays_until_it_is_unpinned() {
    let desktop = Desktop::new();
    let mut bench = Bench::with_file(&desktop, "latched.bench", LATCHED);
    bench.send(Command::ToggleEditing);
    bench.shift_part("z_out", 400);
    let far = bench.left_of("z_out");
    for (is_pinned, step) in [(true, "pin"), (false, "unpin")] {
        bench.choose_parts(&["z_out"]);
        bench.send(Command::TogglePin);
        assert_eq!((bench.xml().contains(r#"pinned="yes""#), bench.last_step()), (is_pinned, Some(step)));
        bench.choose_parts(&[]);
        bench.send(Command::Arrange);
        assert_eq!(bench.left_of("z_out") == far, is_pinned);
        assert!(bench.is_laid_out());
    }
}

#[test]
fn a_drawing_keeps_its_direction_and_its_switches_until_it_is_told_otherwise() {
    let desktop = Desktop::new();
    let mut bench = Bench::with_file(&desktop, "latched.bench", LATCHED);
    bench.click_part("a");
    bench.send(Command::ToggleEditing);
    bench.choose_parts(&[]);
    for (command, is_down) in
        [(Command::ArrangeDownwards, true), (Command::Arrange, true), (Command::ArrangeRightwards, false)]
    {
        bench.send(command);
        let gate = &bench.get::<Document>().circuit()[bench.part("z")];
        assert_eq!((gate.drawings[0].is_turned, bench.lamp("z")), (is_down, 1), "{command:?}");
    }
}
