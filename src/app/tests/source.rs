//! The source view, without its panel.

use super::saving::Desktop;
use super::*;
use crate::app::commands::Command;
use crate::app::readouts::Readouts;
use crate::app::saving::Question;
use crate::app::selection::Selection;
use crate::app::source::SourceView;
use crate::editor::Item;

impl Bench {
    fn source(&mut self) -> &mut SourceView {
        self.app.world_mut().resource_mut::<SourceView>().into_inner()
    }

    fn with_source(mut self) -> Self {
        self.source().is_shown = true;
        self.settle();
        self
    }

    fn source_text(&mut self) -> String {
        self.source().buffer.text().to_string()
    }

    fn select_text(&mut self, wanted: &str) {
        let text = self.source_text();
        let start = text[..text.find(wanted).unwrap()].chars().count();
        self.source().buffer.select(start..start + wanted.chars().count());
    }

    fn retype(&mut self, old: &str, new: &str) {
        self.select_text(old);
        self.source().buffer.insert(new);
        self.settle();
    }

    fn line_at_cursor(&mut self) -> String {
        let buffer = &self.source().buffer;
        buffer.text().line(buffer.line_and_column().0).to_string()
    }
}

#[test]
fn applying_is_one_step_and_a_bad_text_leaves_the_design_running() {
    let mut bench = Bench::open(TOGGLE).with_source();
    let (original, left) = (bench.source_text(), bench.left_of("adder"));
    bench.type_and_settle("nnn");
    bench.retype(&format!("x=\"{left}\""), "x=\"östlich\"");
    bench.source().buffer.move_to(0, false);
    bench.send(Command::ApplySource);
    assert_eq!((bench.left_of("adder"), bench.cycle()), (left, 3));
    assert!(bench.line_at_cursor().contains("östlich"));
    let marked = bench.source().survey.marks.iter().find(|mark| mark.is_error).unwrap().places.clone();
    assert_eq!(bench.source().buffer.text().slice(marked), "östlich");

    bench.retype("östlich", "195");
    bench.send(Command::ApplySource);
    assert_eq!((bench.left_of("adder"), bench.cycle()), (195, 3));
    assert!(!bench.source().buffer.is_modified());
    bench.send(Command::Undo);
    assert_eq!((bench.left_of("adder"), bench.source_text()), (left, original));
}

#[test]
fn the_text_follows_the_canvas_and_each_selects_in_the_other() {
    let mut bench = Bench::open(TOGGLE).with_source();
    let part = |bench: &Bench, name| {
        Selection::of([Item::Part(bench.get::<Document>().circuit().component_named(name).unwrap())])
    };
    bench.shift_part("adder", 3);
    assert!(bench.source_text().contains(&format!("x=\"{}\"", bench.left_of("adder"))));
    bench.retype("<design>", "<design>\n<!-- Größe -->\n");
    let pick = part(&bench, "pick");
    bench.app.insert_resource(pick);
    bench.settle();
    assert!(bench.line_at_cursor().contains("<component name=\"pick\""));

    bench.select_text(&format!("x=\"{}\"", bench.left_of("adder")));
    let cursor = bench.source().buffer.cursor();
    bench.source().has_moved = true;
    bench.settle();
    assert_eq!(*bench.get::<Selection>(), part(&bench, "adder"));
    assert_eq!(bench.source().buffer.cursor(), cursor);
}

#[test]
fn typed_text_is_unsaved_work_that_save_applies() {
    let desktop = Desktop::new();
    let (mut bench, original) = (desktop.open().with_source(), desktop.text());
    bench.retype("</design>", "<!-- mine --></design");
    bench.send(Command::Quit);
    assert!(matches!(bench.question(), Some(Question::Unsaved(_))));
    bench.send(crate::app::saving::Answer::Yes);
    assert!(bench.get::<Readouts>().failure.is_some() && desktop.text() == original);
    bench.retype("</design", "</design>");
    bench.send(Command::Save);
    assert_eq!(desktop.text(), original.replace("</design>", "<!-- mine --></design>"));

    bench.retype("mine", "ours");
    bench.shift_part("adder", 3);
    bench.send(Command::Save);
    assert!(bench.source_text().contains("ours") && desktop.text().contains("mine"), "neither edit wins");
    bench.source().revert();
    bench.settle();
    assert!(bench.source_text().contains(&format!("x=\"{}\"", bench.left_of("adder"))));
}
