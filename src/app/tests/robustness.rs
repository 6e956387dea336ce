//! Faults that simulators are known for.

use std::panic::{AssertUnwindSafe, catch_unwind};

use bevy::camera::RenderTargetInfo;

use super::saving::Desktop;
use super::*;
use crate::app::appearance::Appearance;
use crate::app::commands::{Command, TABLE};
use crate::app::lab::Lab;
use crate::app::saving::Answer;
use crate::app::settings::{Keeper, Welcome};
use crate::app::tour::{Tour, TourRequest};
use crate::maze::Cell;
use crate::sim::Simulator;

/// With the menus and panels, which are laid out but not drawn. No frame has run yet.
fn with_panels((width, height): (u32, u32), adjust: impl FnOnce(&mut Launch)) -> Bench {
    let mut bench = Bench::build(Project::empty(None), |launch| {
        launch.size = Some((width, height));
        adjust(launch);
    });
    bench.app.init_asset::<Shader>().add_plugins(crate::app::ui::plugin);
    bench.app.add_systems(First, move |mut cameras: Query<&mut Camera>| {
        let target = RenderTargetInfo { physical_size: UVec2::new(width, height), scale_factor: 1.0 };
        cameras.iter_mut().for_each(|mut camera| camera.computed.target_info = Some(target.clone()));
    });
    bench
        .app
        .world_mut()
        .get_mut::<Window>(bench.window)
        .unwrap()
        .resolution
        .set_physical_resolution(width, height);
    bench
}

fn fire_each_command_first(size: (u32, u32), is_editing: bool, is_in_lab: bool) {
    for entry in TABLE {
        let mut bench = with_panels(size, |launch| launch.is_editing = is_editing);
        let mut lab = bench.app.world_mut().resource_mut::<Lab>();
        lab.is_open = is_in_lab;
        let passed = lab.intercept(entry.command);
        bench.app.world_mut().write_message_batch(passed);
        assert!(catch_unwind(AssertUnwindSafe(|| bench.frames(4))).is_ok(), "{} panics", entry.label);
        let views = [bench.get::<View>(), &bench.get::<Lab>().view];
        assert!(
            views.iter().all(|view| view.zoom().is_finite() && view.visible().min.is_finite()),
            "{}",
            entry.label
        );
    }
}

#[test]
fn any_command_may_come_first_on_an_empty_design_in_a_tiny_window() {
    fire_each_command_first((120, 90), true, false);
}

#[test]
fn any_command_may_come_first_in_a_minimised_window() {
    fire_each_command_first((0, 0), false, false);
}

#[test]
fn any_command_may_come_first_in_a_tiny_lab() {
    fire_each_command_first((2, 2), false, true);
}

#[test]
fn the_panels_of_those_tests_really_take_their_room() {
    let mut bench = with_panels((1000, 700), |launch| launch.is_editing = true);
    bench.frames(4);
    let canvas = bench.get::<View>().canvas();
    assert!(canvas.min.y > 50.0 && (300.0..900.0).contains(&canvas.width()), "{canvas:?}");
}

#[test]
fn the_speed_stays_within_its_steps_and_half_a_hertz_is_kept() {
    let mut bench = Bench::open(TOGGLE);
    for (key, rate) in [("]", f64::INFINITY), ("[", SPEEDS[0])] {
        bench.type_keys(&key.repeat(3 * SPEEDS.len()));
        assert_eq!(bench.get::<Clock>().rate(), rate);
    }
    bench.type_keys("]]");
    bench.press(Key::Space);
    bench.frames(210);
    assert_eq!((bench.get::<Clock>().rate(), bench.cycle()), (0.5, 1 + 2), "one at once, then 4.2 s");
}

#[test]
fn stepping_a_fast_run_and_the_command_lines_run_agree() {
    let project = || Project::open(Path::new("mips-stall"), Path::new("load-use")).unwrap();
    let circuit = project().circuit;
    let state = |simulator: &Simulator| {
        let signals =
            circuit.nodes().flat_map(|(_, node)| (0..node.part.outputs.len()).map(|port| node.signal(port)));
        let values: Vec<_> = signals.map(|signal| simulator.value(signal)).collect();
        (simulator.cycle(), values, simulator.counts(), simulator.console().output().to_vec())
    };
    let mut alone = project().simulator();
    alone.run(10_000);
    let (mut stepped, mut rushed) = (Bench::launch(project(), |_| {}), Bench::launch(project(), |_| {}));
    let first = state(&stepped.get::<Machine>().0);
    stepped.type_keys(&"n".repeat(alone.cycle() as usize + 3));
    stepped.settle();
    rushed.send(Command::RunToEnd);
    assert!(alone.is_stopped() && alone.cycle() > 10);
    assert_eq!(state(&stepped.get::<Machine>().0), state(&alone));
    assert_eq!(state(&rushed.get::<Machine>().0), state(&alone));
    rushed.type_keys(&"b".repeat(alone.cycle() as usize + 3));
    rushed.settle();
    assert_eq!(state(&rushed.get::<Machine>().0), first);
}

#[test]
fn after_a_panic_the_design_and_the_grid_are_offered_again() {
    let desktop = Desktop::new();
    let mut first = desktop.open();
    first.send(TourRequest::Add("Mine".to_owned()));
    first.app.world_mut().resource_mut::<Lab>().edit(|grid| grid.obstacles[Cell::new(1, 1)] = true);
    first.frames(150);
    first.settle();
    first.app.add_systems(Update, || -> () { panic!("on purpose") });
    assert!(catch_unwind(AssertUnwindSafe(move || first.frames(1))).is_err());

    let mut next = desktop.open();
    (0..2).for_each(|_| next.send(Answer::Yes));
    let sheet = &next.get::<Lab>().sheet;
    assert!(sheet.is_unsaved() && sheet.grid.obstacles[Cell::new(1, 1)]);
    assert_eq!((next.question(), next.get::<Tour>().views.len()), (None, 1));
}

#[test]
fn the_welcome_comes_until_it_has_been_closed_once() {
    let desktop = Desktop::new();
    let start = || desktop.start(Project::empty(None), |launch| launch.may_welcome = true);
    let mut first = start();
    assert!(first.get::<Welcome>().is_open && !desktop.open().get::<Welcome>().is_open);
    first.app.insert_resource(Welcome { is_open: false, is_seen: true });
    first.send(Command::Quit);
    assert!(!start().get::<Welcome>().is_open);
}

#[test]
fn settings_of_format_1_open_whole() {
    let (desktop, stored) = (Desktop::new(), include_str!("../../../tests/data/settings-1.json"));
    std::fs::create_dir(desktop.root.path().join("config")).unwrap();
    let file = desktop.write("config/settings.json", stored);
    let mut bench = desktop.start(Project::empty(None), |_| {});
    assert_eq!((&bench.get::<Keeper>().trouble, &bench.get::<Appearance>().theme), (&None, &Theme::DARK));
    bench.send(Command::NextTheme);
    bench.send(Command::Quit);
    let [mut before, after]: [serde_json::Value; 2] =
        [stored, &std::fs::read_to_string(file).unwrap()].map(|text| serde_json::from_str(text).unwrap());
    before["theme"] = "contrast".into();
    before.as_object().unwrap().iter().for_each(|(key, value)| assert_eq!(&after[key], value, "{key}"));
}
