//! Editing with the pointer and the arrow keys.

use super::*;
use crate::app::commands::Command;
use crate::app::edit::{Aids, Gesture};
use crate::app::entities::{Bundles, Port, ValueLabel, position};
use crate::app::selection::Selection;
use crate::design::Direction;
use crate::editor::{Item, pinned_segments};
use crate::geometry::{Point, Rect as Box, Side};

const IN_ADDER: (f32, f32) = (232.0, 120.0);
const IN_LAST: (f32, f32) = (485.0, 160.0);

impl Bench {
    fn editing(design: &str) -> Self {
        let mut bench = Self::open(design);
        bench.type_and_settle("e");
        bench.app.world_mut().resource_mut::<View>().jump(Vec2::new(300.0, 160.0), 2.0);
        bench
    }

    fn without_snapping(mut self) -> Self {
        let mut aids = self.app.world_mut().resource_mut::<Aids>();
        (aids.snaps_to_grid, aids.snaps_to_objects) = (false, false);
        self
    }

    fn left_button(&mut self, state: ButtonState) {
        let window = self.window;
        self.app.world_mut().write_message(MouseButtonInput { button: MouseButton::Left, state, window });
        self.frames(1);
    }

    /// Leaves the button down.
    fn pull(&mut self, from: (f32, f32), to: (f32, f32)) {
        self.point_in_design(from.0, from.1);
        self.left_button(ButtonState::Pressed);
        self.point_in_design(f32::midpoint(from.0, to.0), f32::midpoint(from.1, to.1));
        self.point_in_design(to.0, to.1);
    }

    fn pull_and_drop(&mut self, from: (f32, f32), to: (f32, f32)) {
        self.pull(from, to);
        self.left_button(ButtonState::Released);
    }

    fn tap(&mut self, at: (f32, f32)) {
        self.pull_and_drop(at, at);
    }

    fn box_of(&self, name: &str) -> Box {
        let circuit = self.get::<Document>().circuit();
        circuit[circuit.component_named(name).unwrap()].drawings[0].rect
    }

    fn place_of(&self, direction: Direction, name: &str) -> (Side, (f32, f32)) {
        let circuit = self.get::<Document>().circuit();
        let port = circuit.find_port(direction, name).unwrap();
        let place = circuit[port.component].place(direction, port.index).unwrap();
        (place.side, position(place.at).into())
    }

    fn selected_names(&self) -> Vec<String> {
        let parts = self.get::<Selection>().items.iter().filter_map(|&item| Item::part(item));
        parts.map(|id| self.get::<Document>().circuit()[id].name.clone()).collect()
    }

    fn text_now(&self) -> String {
        self.get::<Document>().design().to_text()
    }

    fn reading_of(&self, output: &str) -> Option<u32> {
        let circuit = self.get::<Document>().circuit();
        let port = circuit.find_port(Direction::Out, output).unwrap();
        self.get::<Machine>().0.value(circuit[port.component].signal(port.index)).low()
    }

    /// Returns the segments, once it has checked the entities against those of a design that is opened anew.
    fn checked_wires(&mut self) -> Vec<String> {
        let listed = |world: &mut World| {
            let mut query = world
                .query_filtered::<(&Footprint, Option<&WireSegment>, Option<&Port>), Without<ValueLabel>>();
            let mut all: Vec<_> = query
                .iter(world)
                .map(|(place, wire, port)| format!("{place:?} {:?} {port:?}", wire.map(|wire| wire.0)))
                .collect();
            all.sort();
            all
        };
        let (document, mut fresh) = (self.get::<Document>(), World::new());
        let metrics = document.wiring().metrics();
        assert_eq!((metrics.open, metrics.shorts, metrics.through), (0, 0, 0));
        let wires = Bundles::of_wires(document.scene(), document.wiring().wires());
        Bundles::of_parts(document.circuit()).with_wires_of(wires).spawn(&mut fresh);
        let shown = listed(self.app.world_mut());
        assert_eq!(shown, listed(&mut fresh));
        shown
    }
}

#[test]
fn wires_follow_a_drag_which_is_one_step_and_keeps_the_cycle() {
    let mut bench = Bench::editing(TOGGLE).without_snapping();
    bench.type_and_settle("nnn");
    let (text, wires) = (bench.text_now(), bench.checked_wires());
    bench.pull(IN_ADDER, (243.0, 187.0));
    assert_eq!(bench.box_of("adder"), Box::new(211, 157, 50, 100));
    assert_ne!(bench.checked_wires(), wires, "before the button is let go");
    bench.left_button(ButtonState::Released);
    let (moved, moved_wires) = (bench.text_now(), bench.checked_wires());
    assert_eq!(moved.lines().zip(text.lines()).filter(|(new, old)| new != old).count(), 1);
    assert_eq!(bench.cycle(), 3);

    bench.send(Command::Undo);
    assert_eq!((bench.text_now(), bench.checked_wires()), (text, wires));
    bench.send(Command::Redo);
    assert_eq!((bench.text_now(), bench.checked_wires()), (moved, moved_wires));
}

#[test]
fn escape_calls_a_drag_off_and_leaves_the_selection() {
    let mut bench = Bench::editing(TOGGLE);
    let (text, wires) = (bench.text_now(), bench.checked_wires());
    bench.pull(IN_ADDER, (300.0, 280.0));
    bench.press(Key::Escape);
    bench.point_in_design(320.0, 290.0);
    bench.left_button(ButtonState::Released);
    assert_eq!((bench.text_now(), bench.checked_wires()), (text, wires));
    assert_eq!(bench.selected_names(), ["adder"]);
    assert_eq!(bench.get::<Document>().editor.history().undo_label(), None);
}

#[test]
fn a_straight_wire_pulls_harder_than_the_grid_and_alt_frees_the_drag() {
    let mut bench = Bench::editing(TOGGLE);
    bench.pull(IN_LAST, (518.0, 162.0));
    assert_eq!(bench.box_of("last").origin(), Point::new(470, 145));
    assert!(bench.get::<Gesture>().guides().iter().any(|guide| guide.straightens));
    bench.point_in_design(518.0, 266.0);
    assert_eq!(bench.box_of("last").origin(), Point::new(470, 250));
    bench.holding(KeyCode::AltLeft, |bench| bench.left_button(ButtonState::Released));
    assert_eq!(bench.box_of("last").origin(), Point::new(473, 251));
}

#[test]
fn clicks_and_a_band_select_and_the_selection_moves_as_one() {
    let mut bench = Bench::editing(TOGGLE).without_snapping();
    bench.pull_and_drop((20.0, 15.0), (260.0, 185.0));
    assert_eq!(bench.selected_names(), ["count", "one", "bits"], "the adder sticks out");
    bench.holding(KeyCode::ShiftLeft, |bench| {
        [IN_LAST, (85.0, 115.0)].into_iter().for_each(|at| bench.tap(at))
    });
    assert_eq!(bench.selected_names(), ["one", "bits", "last"]);
    bench.pull_and_drop(IN_LAST, (490.0, 60.0));
    let corners = ["one", "bits", "last"].map(|name| bench.box_of(name).origin());
    assert_eq!(
        corners,
        [(105, 130), (205, 0), (445, 115)].map(|(x, y)| Point::new(x, y)),
        "up to the sheet's edge"
    );
    bench.tap((500.0, 300.0));
    assert!(bench.get::<Selection>().is_empty());
}

#[test]
fn a_handle_resizes_down_to_five_units_with_the_ports_scaling_along() {
    let mut bench = Bench::editing(TOGGLE).without_snapping();
    bench.tap(IN_ADDER);
    bench.pull((254.0, 194.0), (264.0, 294.0));
    assert_eq!(bench.box_of("adder"), Box::new(200, 90, 60, 200));
    assert_eq!(bench.place_of(Direction::In, "adder:B").1, (200.0, 250.0));
    bench.point_in_design(100.0, 20.0);
    assert_eq!(bench.box_of("adder"), Box::new(200, 90, 5, 5));
    bench.point_in_design(254.0, 194.0);
    bench.left_button(ButtonState::Released);
    assert_eq!(bench.text_now(), std::fs::read_to_string(TOGGLE).unwrap());
}

#[test]
fn a_selected_port_slides_round_the_corner() {
    let mut bench = Bench::editing(TOGGLE).without_snapping();
    bench.tap((320.0, 180.0));
    bench.pull_and_drop((320.0, 180.0), (333.0, 215.0));
    assert_eq!(bench.place_of(Direction::In, "pick:in1"), (Side::South, (333.0, 200.0)));
    bench.pull_and_drop((333.0, 200.0), (310.0, 140.0));
    assert_ne!(bench.place_of(Direction::In, "pick:in1"), bench.place_of(Direction::In, "pick:in0"));
    bench.checked_wires();
}

#[test]
fn rewiring_replays_to_the_same_cycle_and_keeps_pinned_values() {
    let mut bench = Bench::editing(TOGGLE);
    bench.point_in_design(305.0, 140.0);
    bench.type_and_settle("wnnnnn");
    assert_eq!(bench.reading_of("pick:out"), None);
    let (one, input) =
        (bench.place_of(Direction::Out, "one:out").1, bench.place_of(Direction::In, "pick:in1").1);
    bench.pull_and_drop(one, input);
    assert_eq!(
        (bench.cycle(), bench.reading_of("count:out"), bench.reading_of("pick:out")),
        (5, Some(5), Some(1))
    );
    bench.checked_wires();
    assert_eq!(bench.all::<ValueLabel>().len(), 1);

    let text = bench.text_now();
    bench.pull_and_drop(one, bench.place_of(Direction::Out, "adder:out").1);
    assert_eq!(bench.text_now(), text, "two outputs are refused");
    bench.send(Command::Undo);
    assert_eq!((bench.cycle(), bench.reading_of("pick:out")), (5, None));
}

#[test]
fn a_long_replay_goes_on_between_frames_to_the_same_cycle() {
    let mut bench = Bench::editing(TOGGLE);
    bench.app.world_mut().resource_mut::<Machine>().0.run(1_000_001);
    bench.pull_and_drop(
        bench.place_of(Direction::Out, "one:out").1,
        bench.place_of(Direction::In, "pick:in1").1,
    );
    assert!(bench.get::<Clock>().is_busy());
    bench.send(Command::Undo);
    assert_eq!((bench.cycle(), bench.reading_of("count:out")), (1_000_001, Some(1_000_001)));
}

#[test]
fn a_dragged_wire_stays_pinned_clear_of_boxes_until_it_is_freed() {
    let mut bench = Bench::editing(TOGGLE).without_snapping();
    let pinned = |bench: &Bench| -> Vec<i32> {
        pinned_segments(bench.get::<Document>().design(), None).iter().map(|segment| segment.from.y).collect()
    };
    bench.pull_and_drop((400.0, 160.0), (400.0, 240.0));
    assert_eq!(pinned(&bench), [240]);
    bench.checked_wires();
    bench.send(Command::UnpinWire);
    assert_eq!((pinned(&bench), bench.text_now()), (vec![], std::fs::read_to_string(TOGGLE).unwrap()));
    bench.send(Command::Undo);

    bench.pull_and_drop((115.0, 170.0), (400.0, 300.0));
    bench.pull_and_drop((400.0, 240.0), (400.0, 300.0));
    assert_eq!(pinned(&bench), [270], "the last place before the part");
    bench.pull_and_drop((400.0, 300.0), (400.0, 270.0));
    assert!(pinned(&bench).is_empty());
    bench.checked_wires();
}

#[test]
fn arrow_keys_nudge_the_selection_in_one_step_and_leave_the_view() {
    let mut bench = Bench::editing(TOGGLE);
    bench.tap(IN_ADDER);
    let sight = bench.view().visible();
    let arrow = |bench: &mut Bench, key_code: KeyCode, logical_key: Key| {
        for state in [ButtonState::Pressed, ButtonState::Released] {
            let (logical_key, window) = (logical_key.clone(), bench.window);
            bench.send(KeyboardInput { key_code, logical_key, state, text: None, repeat: false, window });
        }
    };
    (0..3).for_each(|_| arrow(&mut bench, KeyCode::ArrowRight, Key::ArrowRight));
    bench.holding(KeyCode::ShiftLeft, |bench| arrow(bench, KeyCode::ArrowDown, Key::ArrowDown));
    assert_eq!((bench.box_of("adder").origin(), bench.view().visible()), (Point::new(203, 100), sight));
    bench.send(Command::Undo);
    assert_eq!(bench.box_of("adder").origin(), Point::new(200, 90));
}

#[test]
fn a_drag_in_a_large_design_rebuilds_only_its_own_tile() {
    let mut bench = Bench::editing(grid_of_registers(30).path().to_str().unwrap());
    bench.app.world_mut().resource_mut::<View>().jump(Vec2::splat(2900.0), 0.6);
    bench.settle();
    let before = bench.all::<Mesh2d>();
    bench.pull_and_drop((2730.0, 2715.0), (2770.0, 2765.0));
    assert_eq!(bench.all::<Mesh2d>().iter().filter(|mesh| !before.contains(mesh)).count(), 1);
}
