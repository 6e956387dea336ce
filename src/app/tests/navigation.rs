//! Zooming, panning and finding.

use bevy::input::gestures::PinchGesture;

use super::*;
use crate::app::find::{Found, search};
use crate::app::readouts::Readouts;

impl Bench {
    pub(super) fn view(&self) -> View {
        self.get::<View>().clone()
    }

    pub(super) fn type_and_settle(&mut self, keys: &str) {
        self.type_keys(keys);
        self.settle();
    }

    pub(super) fn send(&mut self, message: impl Message) {
        self.app.world_mut().write_message(message);
        self.settle();
    }

    pub(super) fn holding(&mut self, key: KeyCode, gesture: impl FnOnce(&mut Self)) {
        self.app.world_mut().resource_mut::<ButtonInput<KeyCode>>().press(key);
        gesture(self);
        self.app.world_mut().resource_mut::<ButtonInput<KeyCode>>().reset(key);
        self.settle();
    }

    fn swipe(&mut self, x: f32, y: f32) {
        let (unit, window) = (MouseScrollUnit::Pixel, self.window);
        self.send(MouseWheel { unit, x, y, window, phase: TouchPhase::Moved });
    }

    /// Whether the region is in the middle of the canvas and all but fills it one way.
    pub(super) fn frames_region(&self, region: Rect) -> bool {
        let sight = self.view().visible();
        sight.center().distance(region.center()) < 0.5
            && (0.9..=1.0).contains(&(region.size() / sight.size()).max_element())
    }
}

#[test]
fn the_zoom_keys_step_through_all_seventeen_levels_and_the_readout_fades() {
    let mut bench = Bench::open(TOGGLE);
    bench.type_and_settle(&format!("1{}", "-".repeat(8)));
    let mut levels = Vec::new();
    for _ in 0..17 {
        levels.push(bench.get::<Readouts>().zoom.text.clone());
        bench.type_keys("+");
        assert_eq!(bench.get::<Readouts>().zoom.opacity(), 1.0);
        bench.settle();
        assert_eq!(bench.get::<Readouts>().zoom.opacity(), 0.0);
    }
    assert_eq!(levels.join(""), "5%10%15%20%30%40%50%75%100%125%150%200%300%400%500%750%1000%");
}

#[test]
fn a_trackpad_zooms_and_returns_exactly_and_pans_sideways() {
    let mut bench = Bench::open(TOGGLE);
    let before = bench.view();
    bench.point(Vec2::new(913.0, 177.0));
    bench.swipe(2.0, 37.0);
    bench.send(PinchGesture(0.3));
    assert!(bench.view().zoom() > 1.5 * before.zoom());
    bench.swipe(0.0, -37.0);
    bench.send(PinchGesture(-0.3));
    assert_eq!(bench.view().visible(), before.visible());
    bench.swipe(40.0, 3.0);
    assert!(
        bench.view().window_from_design(before.design().center()).abs_diff_eq(Vec2::new(680.0, 360.0), 0.01)
    );
}

#[test]
fn a_glide_is_as_far_along_at_any_frame_rate() {
    let zooms = [4, 40].map(|frames| {
        let mut view = View::new(Rect::new(0.0, 0.0, 800.0, 600.0));
        view.zoom_to(4.0, Vec2::ZERO);
        (0..frames).for_each(|_| view.glide(0.1 / frames as f32));
        view.zoom()
    });
    assert!((2.0..3.5).contains(&zooms[0]) && (zooms[0] - zooms[1]).abs() < 1e-3, "{zooms:?}");
}

#[test]
fn a_dragged_region_fills_the_canvas_and_the_next_drag_pans() {
    let mut bench = Bench::open(TOGGLE);
    let (from, to, whole) = (Vec2::new(700.0, 500.0), Vec2::new(400.0, 300.0), bench.view());
    let region = Rect::from_corners(whole.design_from_window(from), whole.design_from_window(to));
    bench.holding(KeyCode::ShiftLeft, |bench| bench.drag(from, to));
    assert!(bench.frames_region(region));
    bench.type_and_settle("fz");
    bench.drag(from, to);
    bench.settle();
    assert!(bench.frames_region(region));

    let zoom = bench.view().zoom();
    bench.drag(from, to);
    bench.settle();
    assert!(!bench.frames_region(region) && bench.view().zoom() == zoom);
    bench.type_and_settle("0");
    assert!(
        bench.view().visible().center().abs_diff_eq(whole.design().center(), 0.01)
            && bench.view().zoom() == zoom
    );
}

#[test]
fn a_search_puts_the_closest_name_first() {
    let circuit = Project::open(Path::new("mips"), None).unwrap().circuit;
    let names = |query| search(&circuit, query).iter().map(|found| found.name(&circuit)).collect::<Vec<_>>();
    assert_eq!(names("alu")[..2], ["ALU", "ALUSrc"]);
    assert_eq!(names("data mem"), ["DataMemory"]);
    assert_eq!(names("regwrite"), ["Control:RegWrite"]);
    assert_eq!(names("pc:")[0], "PC:out");
    assert!(names(" ").is_empty() && names("nonesuch").is_empty());
}

#[test]
fn a_found_part_is_flown_to_and_stays_selected() {
    let design = grid_of_registers(30);
    let mut bench = Bench::open(design.path().to_str().unwrap());
    let found: Found = search(bench.get::<Document>().circuit(), "r31")[0];
    let part = Rect::new(300.0, 300.0, 360.0, 330.0).inflate(70.0);
    bench.app.world_mut().write_message(found);
    bench.frames(10);
    assert!(bench.view().is_flying() && !bench.frames_region(part));
    bench.settle();
    assert!(bench.frames_region(part));
    bench.type_and_settle("f");
    assert!(!bench.frames_region(part));
    bench.holding(KeyCode::ShiftLeft, |bench| bench.type_keys("F"));
    assert!(bench.frames_region(part));
}

#[test]
fn routing_is_reported_only_if_the_design_asks() {
    let bench = Bench::open(TOGGLE);
    let length = bench.get::<Document>().wiring().metrics().length;
    assert!(bench.get::<Readouts>().message.text.contains(&format!("length {length}, bends")));
    assert_eq!(Bench::open("mips").get::<Readouts>().message.text, "");
}
