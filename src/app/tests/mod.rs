//! Gestures on an app with no display.

mod actions;
mod arranging;
mod charts;
mod comparing;
mod debugging;
mod flow;
mod gestures;
mod insides;
mod inspecting;
mod lab;
mod navigation;
mod netlists;
mod presenting;
mod programs;
mod robustness;
mod saving;
mod settings;
mod source;

use std::path::Path;
use std::time::{Duration, Instant};

use bevy::input::keyboard::{Key, KeyboardInput};
use bevy::input::mouse::{MouseButtonInput, MouseScrollUnit, MouseWheel};
use bevy::input::touch::TouchPhase;
use bevy::input::{ButtonState, InputPlugin};
use bevy::prelude::*;
use bevy::time::TimeUpdateStrategy;

use super::clock::{Clock, Machine, SPEEDS};
use super::document::{Document, OpenRequest, Opening};
use super::entities::{Part, WireSegment};
use super::hover::{Hovered, Target};
use super::index::Footprint;
use super::pace::Pace;
use super::render::Values;
use super::view::View;
use super::{Launch, add_logic};
use crate::project::Project;
use crate::scene::Theme;

const TOGGLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/toggle.xml");
const FRAME: Duration = Duration::from_millis(20);

struct Bench {
    app: App,
    window: Entity,
}

impl Bench {
    fn open(design: &str) -> Self {
        Self::launch(Project::open(Path::new(design), None).unwrap(), |_| {})
    }

    fn launch(project: Project, adjust: impl FnOnce(&mut Launch)) -> Self {
        let mut bench = Self::build(project, adjust);
        bench.settle();
        bench
    }

    fn build(project: Project, adjust: impl FnOnce(&mut Launch)) -> Self {
        let windows = WindowPlugin { close_when_requested: false, ..default() };
        let mut app = App::new();
        app.add_plugins((MinimalPlugins, InputPlugin, windows, AssetPlugin::default()))
            .init_asset::<Mesh>()
            .init_asset::<Image>()
            .insert_resource(TimeUpdateStrategy::ManualDuration(FRAME));
        let mut launch = Launch {
            project,
            size: Some((1280, 720)),
            cycle: 0,
            zoom_percent: None,
            screenshot: None,
            frame_stats: None,
            show_control: true,
            opener: None,
            compared: None,
            lesson: None,
            theme: None,
            folders: None,
            is_full_screen: false,
            is_editing: false,
            may_welcome: false,
        };
        adjust(&mut launch);
        add_logic(&mut app, launch);
        let window = app.world_mut().query_filtered::<Entity, With<Window>>().single(app.world()).unwrap();
        Self { app, window }
    }

    fn get<R: Resource>(&self) -> &R {
        self.app.world().resource()
    }

    fn frames(&mut self, count: usize) {
        (0..count).for_each(|_| self.app.update());
    }

    /// Runs frames until the window would stop drawing.
    fn settle(&mut self) {
        let started = Instant::now();
        self.frames(2);
        while !self.get::<Pace>().is_at_rest() {
            assert!(started.elapsed() < Duration::from_secs(120), "the window never comes to rest");
            self.frames(1);
        }
    }

    fn press(&mut self, logical_key: Key) {
        for state in [ButtonState::Pressed, ButtonState::Released] {
            let (logical_key, window) = (logical_key.clone(), self.window);
            self.app.world_mut().write_message(KeyboardInput {
                key_code: KeyCode::KeyA,
                logical_key,
                state,
                text: None,
                repeat: false,
                window,
            });
        }
        self.frames(1);
    }

    fn type_keys(&mut self, keys: &str) {
        keys.chars().for_each(|key| self.press(Key::Character(key.to_string().into())));
    }

    fn point(&mut self, at: Vec2) {
        self.app.world_mut().get_mut::<Window>(self.window).unwrap().set_cursor_position(Some(at));
        self.frames(1);
    }

    fn point_in_design(&mut self, x: f32, y: f32) {
        self.point(self.get::<View>().window_from_design(Vec2::new(x, y)));
    }

    fn wheel(&mut self, y: f32) {
        let turn = MouseWheel {
            unit: MouseScrollUnit::Line,
            x: 0.0,
            y,
            window: self.window,
            phase: TouchPhase::Moved,
        };
        self.app.world_mut().write_message(turn);
        self.settle();
    }

    fn drag(&mut self, from: Vec2, to: Vec2) {
        for (at, state) in [(from, ButtonState::Pressed), (to, ButtonState::Released)] {
            self.point(at);
            self.app.world_mut().write_message(MouseButtonInput {
                button: MouseButton::Left,
                state,
                window: self.window,
            });
            self.frames(1);
        }
    }

    fn request(&mut self, path: &Path) {
        self.app.world_mut().write_message(OpenRequest::for_file(path.into()));
        self.settle();
    }

    fn cycle(&self) -> u64 {
        self.get::<Machine>().0.cycle()
    }

    fn all<C: Component + Clone>(&mut self) -> Vec<C> {
        self.app.world_mut().query::<&C>().iter(self.app.world()).cloned().collect()
    }

    fn hovered(&self) -> String {
        let scene = self.get::<Document>().scene();
        let name = |id| &scene.design.component(id).unwrap().name;
        match self.get::<Hovered>().target {
            Some(Target::Part(id)) => format!("part {}", name(id)),
            Some(Target::Wire(signal)) => format!("wire {}", scene.circuit.signal_name(signal)),
            Some(Target::Port(port)) => format!("port {} {}", name(port.id.component), port.id.index),
            None => "nothing".to_owned(),
        }
    }
}

/// Registers in a grid, each feeding itself unseen.
fn grid_of_registers(side: i32) -> tempfile::NamedTempFile {
    let (mut connections, mut components) = (String::new(), String::new());
    for index in 0..side * side {
        let (x, y) = (100 + index % side * 200, 100 + index / side * 200);
        connections += &format!(r#"<property r{index}:in="r{index}:out" />"#);
        components += &format!(
            r#"<component name="r{index}" class="mips.RegisterPart"><property bitwidth="8" />
            <gfx class="mips.RegisterComponent" x="{x}" y="{y}" width="60" height="30" />
            <port name="in" type="in" x="west" y="9" visible="no" route="no" /></component>"#
        );
    }
    let file = tempfile::Builder::new().suffix(".xml").tempfile().unwrap();
    let simulator =
        format!(r#"<simulator class="syncsim.simulators.softsim.SoftSim">{connections}</simulator>"#);
    std::fs::write(&file, format!("<design>{simulator}{components}</design>")).unwrap();
    file
}

#[test]
fn a_design_without_wires_is_routed_when_it_opens() {
    let wires = Bench::open(TOGGLE).all::<WireSegment>();
    assert!(wires.len() >= 7 && wires.iter().all(|wire| !wire.0.is_air));
    assert!(wires.iter().any(|wire| wire.0.distance > 100), "segments know how far along they are");
}

#[test]
fn stepping_changes_the_values_and_no_mesh() {
    let mut bench = Bench::open(TOGGLE);
    let (meshes, values) = (bench.all::<Mesh2d>(), bench.get::<Values>().words.clone());
    bench.type_keys("nn.");
    assert_eq!(bench.cycle(), 3);
    assert_ne!(bench.get::<Values>().words, values);
    bench.type_keys("b");
    bench.settle();
    assert_eq!(bench.cycle(), 2);
    bench.press(Key::Home);
    assert_eq!((bench.cycle(), &bench.get::<Values>().words), (0, &values));
    bench.type_keys("+");
    bench.settle();
    assert_eq!((meshes.len(), bench.all::<Mesh2d>()), (1, meshes));
}

#[test]
fn running_keeps_its_speed_and_pausing_lets_the_window_rest() {
    let mut bench = Bench::open(TOGGLE);
    bench.press(Key::Space);
    bench.frames(105);
    assert_eq!(bench.cycle(), 1 + 8, "one at once, then 4 Hz for 2.1 s");
    bench.press(Key::Space);
    bench.settle();
    assert_eq!(bench.cycle(), 9);
}

#[test]
fn at_full_speed_the_simulation_goes_on_between_frames() {
    let mut bench = Bench::open(TOGGLE);
    bench.type_keys(&"]".repeat(SPEEDS.len()));
    bench.press(Key::Space);
    bench.frames(3);
    assert!(!bench.app.world().contains_resource::<Machine>(), "it is lent out");
    std::thread::sleep(Duration::from_millis(100));
    bench.type_keys("n");
    assert!(bench.cycle() > 100 && !bench.get::<Clock>().is_running);
}

#[test]
fn the_wheel_zooms_about_the_pointer_and_back() {
    let mut bench = Bench::open(TOGGLE);
    let (before, pointer) = (bench.get::<View>().clone(), Vec2::new(300.0, 200.0));
    bench.point(pointer);
    bench.wheel(3.0);
    let after = bench.get::<View>();
    assert!((after.zoom() / before.zoom() - 1.728).abs() < 1e-4);
    assert!(after.design_from_window(pointer).abs_diff_eq(before.design_from_window(pointer), 1e-3));
    bench.wheel(-3.0);
    assert!(bench.get::<View>().visible().min.abs_diff_eq(before.visible().min, 1e-3));
}

#[test]
fn a_drag_moves_the_picture_unless_it_starts_on_a_panel() {
    let mut bench = Bench::open(TOGGLE);
    bench.app.world_mut().resource_mut::<View>().set_canvas(Rect::new(0.0, 0.0, 900.0, 720.0));
    let (before, from, to) = (bench.get::<View>().clone(), Vec2::new(400.0, 300.0), Vec2::new(450.0, 220.0));
    bench.drag(Vec2::new(1000.0, 300.0), from);
    bench.point(Vec2::new(1000.0, 300.0));
    bench.wheel(1.0);
    assert_eq!(bench.get::<View>(), &before);

    bench.drag(from, to);
    assert!(bench.get::<View>().design_from_window(to).abs_diff_eq(before.design_from_window(from), 1e-2));
    bench.type_keys("f");
    bench.settle();
    assert_eq!(bench.get::<View>(), &before);
}

#[test]
fn pointing_finds_parts_ports_and_wires() {
    let mut bench = Bench::open(TOGGLE);
    let found = [(230.0, 140.0), (320.0, 180.0), (305.0, 140.0), (500.0, 60.0)].map(|(x, y)| {
        bench.point_in_design(x, y);
        bench.hovered()
    });
    assert_eq!(found, ["part adder", "port pick 2", "wire adder:out", "nothing"]);
}

#[test]
fn a_bad_file_leaves_the_open_design_and_its_cycle() {
    let (mut bench, folder) = (Bench::open(TOGGLE), tempfile::tempdir().unwrap());
    bench.type_keys("nn");
    for (name, contents) in [("broken.xml", "<design><component"), ("broken.objdump", "not a listing")] {
        std::fs::write(folder.path().join(name), contents).unwrap();
        bench.request(&folder.path().join(name));
        assert!(
            matches!(bench.get::<Opening>(), Opening::Failed { problems, .. } if !problems.is_empty()),
            "{name}"
        );
        assert_eq!((bench.cycle(), bench.all::<Part>().len()), (2, 6));
    }
    bench.request(grid_of_registers(2).path());
    assert!(matches!(bench.get::<Opening>(), Opening::Idle));
    assert_eq!((bench.cycle(), bench.all::<Part>().len(), bench.all::<WireSegment>().len()), (0, 4, 0));
}

#[test]
fn another_design_comes_into_sight_wherever_the_view_was() {
    let mut bench = Bench::open(TOGGLE);
    bench.drag(Vec2::new(1200.0, 700.0), Vec2::new(20.0, 20.0));
    bench.request(grid_of_registers(4).path());
    let view = bench.get::<View>();
    assert!(view.design().width() > 660.0 && view.visible().union(view.design()) == view.visible());
}

#[test]
fn a_large_design_builds_meshes_only_for_what_is_seen_closely_or_changed() {
    let design = grid_of_registers(60);
    let mut bench = Bench::open(design.path().to_str().unwrap());
    assert!(bench.all::<Mesh2d>().is_empty() && (1..=9).contains(&bench.all::<Sprite>().len()));

    bench.app.world_mut().resource_mut::<View>().centre_at_zoom(1.0);
    bench.settle();
    let before = bench.all::<Mesh2d>();
    assert!((2..=6).contains(&before.len()));

    let world = bench.app.world_mut();
    let mut footprints = world.query::<(Entity, &Footprint)>();
    let (part, _) =
        footprints.iter(world).find(|(_, footprint)| footprint.from == Vec2::splat(5900.0)).unwrap();
    world.despawn(part);
    bench.settle();
    assert_eq!(bench.all::<Mesh2d>().iter().filter(|mesh| !before.contains(mesh)).count(), 1);
}
