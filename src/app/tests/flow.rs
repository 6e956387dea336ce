//! Signal flow on an app with no display.

use bevy::input::keyboard::Key;
use bevy::prelude::*;

use super::{Bench, TOGGLE, grid_of_registers};
use crate::app::clock::Clock;
use crate::app::document::Document;
use crate::app::entities::ValueLabel;
use crate::app::flow::{Pins, Playback, Present};
use crate::app::render::Values;
use crate::app::saving::Answer;
use crate::app::selection::Selection;
use crate::app::view::View;
use crate::app::watches::Watches;
use crate::scene::Format;

/// On the adder's output, just before the multiplexer.
const SUM: Vec2 = Vec2::new(305.0, 140.0);

impl Bench {
    fn when(&self) -> (u64, f32) {
        (self.cycle(), self.get::<Playback>().level())
    }

    /// The buffer of values without the time.
    fn looks(&self) -> Vec<u32> {
        self.get::<Values>().words[1..].to_vec()
    }

    fn click_and_leave(&mut self, design: Vec2) {
        let at = self.get::<View>().window_from_design(design);
        self.drag(at, at);
        self.point(Vec2::new(2.0, 2.0));
    }

    fn pinned_formats(&mut self) -> Vec<Format> {
        self.all::<ValueLabel>().iter().map(|label| label.0.format).collect()
    }
}

#[test]
fn a_step_plays_for_three_seconds_and_changes_only_the_time_meanwhile() {
    let mut bench = Bench::open(TOGGLE);
    let meshes = bench.all::<Mesh2d>();
    assert_eq!(bench.when(), (0, 3.0));
    bench.type_keys("n");
    let looks = bench.looks();
    assert_eq!(bench.when(), (1, 0.0));
    bench.frames(1 + 75);
    let time = f32::from_bits(bench.get::<Values>().words[0]);
    assert!((time - 1.5).abs() < 0.01, "{time}");
    bench.settle();
    assert_eq!((bench.when(), bench.looks(), bench.all::<Mesh2d>()), ((1, 3.0), looks, meshes));
}

#[test]
fn a_step_back_rewinds_the_cycle_before_it_leaves_it() {
    let mut bench = Bench::open(TOGGLE);
    bench.type_keys("nnnn");
    bench.settle();
    bench.type_keys("b");
    bench.frames(1 + 25);
    assert!(bench.cycle() == 4 && (bench.when().1 - 1.5).abs() < 0.01, "{:?}", bench.when());
    bench.settle();
    assert_eq!(bench.when(), (3, 3.0));
    for (keys, cycle) in [("bn", 3), ("bb", 1), ("bbb", 0)] {
        bench.type_keys(keys);
        bench.settle();
        assert_eq!(bench.when(), (cycle, 3.0), "{keys}");
    }
}

#[test]
fn levels_are_taken_one_by_one_across_the_clock_edge() {
    let mut bench = Bench::open(TOGGLE);
    let visited = ["l", "l", "l", "j", "j", "j", "j"].map(|key| {
        bench.type_keys(key);
        bench.settle();
        bench.when()
    });
    assert_eq!(visited, [(1, 0.0), (1, 1.0), (1, 2.0), (1, 1.0), (1, 0.0), (0, 3.0), (0, 2.0)]);
}

#[test]
fn a_held_cycle_rests_and_plays_on_from_there() {
    let mut bench = Bench::open(TOGGLE);
    bench.type_keys("n");
    bench.frames(30);
    bench.type_keys("k");
    let held = bench.when();
    bench.settle();
    assert!(bench.when() == held && 0.0 < held.1 && held.1 < 1.0, "{held:?}");
    bench.type_keys("k");
    bench.frames(2);
    assert!(held.1 < bench.when().1 && bench.when().1 < 1.0);
}

#[test]
fn at_the_fastest_flow_steps_are_instant() {
    let mut bench = Bench::open(TOGGLE);
    bench.type_keys("}}}}}}}}nn");
    assert_eq!(bench.when(), (2, 3.0));
    bench.type_keys("b");
    assert_eq!(bench.when(), (1, 3.0));
}

#[test]
fn a_slow_clock_plays_each_cycle_until_it_is_held() {
    let mut bench = Bench::open(TOGGLE);
    bench.type_keys("[[");
    bench.press(Key::Space);
    bench.frames(70);
    assert!(bench.cycle() == 2 && (1.0..2.0).contains(&bench.when().1), "{:?}", bench.when());
    bench.type_keys("k");
    assert!(!bench.get::<Clock>().is_running && !bench.get::<Playback>().is_moving());
}

#[test]
fn the_path_the_selection_and_its_origin_each_change_looks_and_no_mesh() {
    let mut bench = Bench::open(TOGGLE);
    bench.type_keys("n");
    let (meshes, mut seen) = (bench.all::<Mesh2d>(), vec![bench.looks()]);
    bench.type_keys("a");
    seen.push(bench.looks());
    bench.click_and_leave(SUM);
    assert!(bench.get::<Selection>().signal.is_some());
    seen.push(bench.looks());
    bench.type_keys("o");
    seen.push(bench.looks());
    assert!((1..seen.len()).all(|index| !seen[..index].contains(&seen[index])));
    bench.press(Key::Escape);
    assert_eq!((bench.looks(), bench.all::<Mesh2d>()), (seen[1].clone(), meshes));
}

#[test]
fn a_pinned_value_goes_through_its_formats_and_is_marked_when_it_changes() {
    let mut bench = Bench::open(TOGGLE);
    bench.click_and_leave(SUM);
    let formats = ["w", "x", "x", "x", "x", "x"].map(|key| {
        bench.type_and_settle(key);
        bench.pinned_formats()[0]
    });
    use Format::{Binary, Decimal, Hex, Instruction, Signed};
    assert_eq!(formats, [Hex, Decimal, Signed, Binary, Instruction, Hex]);

    bench.point_in_design(160.0, 170.0);
    bench.type_keys("w");
    bench.settle();
    let meshes = bench.all::<Mesh2d>();
    assert_eq!((bench.pinned_formats().len(), bench.get::<Pins>().changed()), (2, &[][..]));
    bench.type_keys("n");
    let sum = bench.get::<Selection>().signal.unwrap();
    assert_eq!(bench.get::<Pins>().changed(), [sum], "and not the constant");
    assert_eq!((bench.cycle(), bench.all::<Mesh2d>()), (1, meshes));
    bench.type_and_settle("u");
    assert!(bench.pinned_formats().is_empty());
}

#[test]
fn another_design_opens_with_nothing_pinned_selected_or_under_way() {
    let mut bench = Bench::open(TOGGLE);
    bench.click_and_leave(SUM);
    bench.type_keys("woll");
    let other = grid_of_registers(1);
    bench.request(other.path());
    bench.send(Answer::No);
    assert_eq!((bench.when(), bench.get::<Selection>()), ((0, 1.0), &Selection::default()));
    assert!(bench.pinned_formats().is_empty());
}

#[test]
fn a_watch_on_a_port_waits_for_its_value_and_so_does_the_wire() {
    let mut bench = Bench::open(TOGGLE);
    bench.click_and_leave(SUM);
    let sum = bench.get::<Selection>().signal.unwrap();
    for text in ["cycle", "adder:out + 1", "pick:out"] {
        bench.app.world_mut().resource_mut::<Watches>().add(text.to_owned(), false);
    }
    let known = ["l"; 4].map(|key| {
        bench.type_keys(key);
        let (playback, circuit) = (bench.get::<Playback>(), bench.get::<Document>().circuit());
        let watches = bench.get::<Watches>().entries.iter().map(|entry| entry.watch().unwrap());
        (watches.filter(|watch| playback.can_answer(circuit, watch)).count(), playback.has_arrived(sum))
    });
    assert_eq!(known, [(1, false), (2, false), (3, true), (3, true)]);
}

#[test]
fn a_large_design_gets_its_path_after_the_frame_that_asks_for_it() {
    let mut bench = Bench::open(grid_of_registers(60).path().to_str().unwrap());
    bench.app.world_mut().resource_mut::<View>().centre_at_zoom(1.0);
    let has_path_after = |keys: &str| {
        bench.type_keys(keys);
        let has_path = |bench: &mut Bench| {
            bench
                .app
                .world_mut()
                .run_system_cached(|present: Present| present.moment().path.is_some())
                .unwrap()
        };
        let at_once = has_path(&mut bench);
        bench.settle();
        [at_once, has_path(&mut bench)]
    };
    assert_eq!(["a", "a", "n"].map(has_path_after), [[false, false], [false, true], [true, true]]);
}

#[test]
fn changes_are_marked_alike_forwards_and_backwards() {
    let mut bench = Bench::open(TOGGLE);
    bench.click_and_leave(SUM);
    bench.type_keys("}}}}}}}}w");
    bench.point_in_design(160.0, 170.0);
    bench.type_keys("w");
    let marked = ["n", "n", "b", "b"].map(|key| {
        bench.type_keys(key);
        bench.get::<Pins>().changed().len()
    });
    assert_eq!(marked, [1, 1, 1, 0]);
}

#[test]
fn pinned_values_are_saved_with_their_formats() {
    let desktop = super::saving::Desktop::new();
    let mut bench = desktop.open();
    bench.click_and_leave(SUM);
    ["w", "x"].into_iter().for_each(|key| bench.type_and_settle(key));
    bench.send(crate::app::commands::Command::Save);
    let mut reopened = desktop.open();
    assert_eq!(reopened.pinned_formats(), [Format::Decimal]);
    assert_eq!(reopened.all::<ValueLabel>()[0].0, bench.all::<ValueLabel>()[0].0);
}
