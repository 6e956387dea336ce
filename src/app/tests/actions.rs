//! The editing commands, the router's settings and replay, and the list of problems.

use bevy::prelude::*;

use super::{Bench, TOGGLE};
use crate::app::commands::Command;
use crate::app::document::Document;
use crate::app::problems::{Problems, canvas_hint};
use crate::app::replay::Replay;
use crate::app::routing::Routing;
use crate::app::selection::Selection;
use crate::design::RouterSettings;
use crate::diagnostic::{Severity, Source};
use crate::editor::{Item, bounds};
use crate::geometry::{Point, Segment};
use crate::project::Project;

pub(super) fn give(bench: &mut Bench, command: Command) {
    bench.app.world_mut().write_message(command);
    bench.settle();
}

fn editing(design: &str) -> Bench {
    let mut bench = Bench::open(design);
    give(&mut bench, Command::ToggleEditing);
    bench
}

pub(super) fn select(bench: &mut Bench, names: &[&str]) {
    let circuit = bench.get::<Document>().circuit();
    let selection =
        Selection::of(names.iter().map(|name| Item::Part(circuit.component_named(name).unwrap())));
    bench.app.insert_resource(selection);
}

fn text(bench: &Bench) -> String {
    bench.get::<Document>().design().to_text()
}

fn wires(bench: &Bench) -> Vec<Segment> {
    bench.get::<Document>().wiring().wires().flat_map(|wire| wire.pieces).map(|piece| piece.segment).collect()
}

#[test]
fn commands_edit_only_in_edit_mode() {
    let mut bench = Bench::open("counter");
    let before = text(&bench);
    select(&mut bench, &["Value", "Adder", "Down"]);
    for command in [
        Command::Delete,
        Command::Cut,
        Command::Duplicate,
        Command::AlignTop,
        Command::AddCaption,
        Command::StoreWires,
    ] {
        give(&mut bench, command);
        assert_eq!(text(&bench), before, "{command:?}");
        give(&mut bench, Command::ToggleEditing);
        give(&mut bench, command);
        assert_ne!(text(&bench), before, "{command:?}");
        give(&mut bench, Command::Undo);
        give(&mut bench, Command::ToggleEditing);
        select(&mut bench, &["Value", "Adder", "Down"]);
    }
}

#[test]
fn what_is_cut_is_pasted_at_the_pointer_and_its_problems_are_listed() {
    let mut bench = editing("counter");
    select(&mut bench, &["Monitor"]);
    give(&mut bench, Command::Cut);
    assert_eq!(bench.get::<Problems>().summary(), None);
    bench.point_in_design(150.0, 250.0);
    give(&mut bench, Command::Paste);
    let (document, problems) = (bench.get::<Document>(), bench.get::<Problems>());
    let pasted = bounds(document.design(), &bench.get::<Selection>().items).unwrap();
    assert!(pasted.centre().manhattan(Point::new(150, 250)) <= 10, "{pasted:?}");
    assert_eq!(problems.summary().as_deref(), Some("1 error"));
    assert_eq!(problems.marks[&document.circuit().component_named("Monitor").unwrap()], Severity::Error);
    give(&mut bench, Command::Delete);
    assert!(bench.get::<Problems>().marks.is_empty() && bench.get::<Selection>().is_empty());
}

#[test]
fn a_drag_of_a_slider_is_one_step_and_its_last_value_wins() {
    let mut bench = editing("counter");
    give(&mut bench, Command::StoreWires);
    let (before, old) = ((text(&bench), wires(&bench)), bench.get::<Document>().design().router_settings());
    bench.app.world_mut().resource_mut::<Routing>().shows_ghost = true;
    for (halo, frames) in [(9, 1), (8, 0), (7, 300), (5, 1), (3, 0)] {
        bench.app.world_mut().resource_mut::<Routing>().set(RouterSettings { halo, ..old }, halo == 9);
        bench.frames(frames);
    }
    bench.settle();
    let (after, routing) = ((text(&bench), wires(&bench)), bench.get::<Routing>());
    assert!(bench.get::<Document>().design().router_settings().halo == 3 && after.1 != before.1);
    assert!(routing.latest.unwrap().1.metrics.length < routing.previous.unwrap().metrics.length);
    assert!(
        !routing.ghost.is_empty()
            && routing.ghost.iter().all(|old| before.1.contains(old) && !after.1.contains(old))
    );
    give(&mut bench, Command::RouteAgain);
    assert!(wires(&bench) == after.1);
    give(&mut bench, Command::Undo);
    assert!((text(&bench), wires(&bench)) == before);
    give(&mut bench, Command::Redo);
    assert!((text(&bench), wires(&bench)) == after);
}

#[test]
fn a_replay_ends_with_the_routers_wires_and_changes_nothing() {
    let mut bench = editing(TOGGLE);
    give(&mut bench, Command::ReplayRouting);
    let (replay, document) = (bench.get::<Replay>(), bench.get::<Document>());
    let length: i32 = replay.wires().into_values().flatten().map(|segment| segment.length()).sum();
    assert_eq!(length as u64, document.wiring().metrics().length);
    assert_eq!(document.editor.history().undo_label(), None);
    give(&mut bench, Command::Stop);
    assert!(!bench.get::<Replay>().is_on());
}

#[test]
fn a_hint_speaks_of_xml_only_where_it_sends_the_user_to_the_source() {
    let text = "<design><simulator><property a:in='b:out' c:in='nowhere' speed='1'/></simulator>\
        <component name='a' class='latchwork.Adder'><gfx class='latchwork.Box'/><port name='a' type='in' x='99' y='0'/></component>\
        <component name='c' class='latchwork.Monitor'/><component name='d' class='Teapot'/><gfx/></design>";
    let hints: Vec<_> =
        Project::from_source(Source::from_text("f", text), None).problems.iter().map(canvas_hint).collect();
    let (in_source, on_canvas): (Vec<_>, Vec<_>) =
        hints.iter().partition(|hint| hint.contains("Source panel"));
    assert!(in_source.len() >= 5 && on_canvas.len() == 3, "{hints:#?}");
    assert!(on_canvas.iter().all(|hint| hint.starts_with("drag") && !hint.contains(['<', '='])));
}
