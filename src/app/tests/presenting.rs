//! Full screen, themes, named views and export.

use std::fs;

use bevy::window::WindowMode;
use bevy::winit::WinitSettings;

use super::*;
use crate::app::appearance::Appearance;
use crate::app::entities::area;
use crate::app::files::{Purpose, SaveRequest};
use crate::app::presenting::Presentation;
use crate::app::readouts::Readouts;
use crate::app::tour::Tour;

#[test]
fn escape_stops_the_clock_then_the_spotlight_then_the_full_screen() {
    let mut bench = Bench::open(TOGGLE);
    bench.type_keys("ps");
    bench.press(Key::Space);
    for expected in [(true, true), (false, true), (false, false)] {
        bench.press(Key::Escape);
        let is_full = bench.app.world().get::<Window>(bench.window).unwrap().mode != WindowMode::Windowed;
        assert_eq!((bench.get::<Presentation>().has_spotlight, is_full), expected);
    }
    let settings = bench.get::<WinitSettings>();
    assert_eq!(settings.focused_mode, settings.unfocused_mode);
}

#[test]
fn text_grows_as_far_as_there_is_room_and_the_pointer_keeps_its_aim() {
    let mut bench = Bench::open(TOGGLE);
    bench.holding(KeyCode::ControlLeft, |bench| bench.type_keys("+++++"));
    assert_eq!(bench.get::<Presentation>().text_scale, 1.5);
    bench.point(bench.view().window_from_design(Vec2::new(230.0, 140.0)) * 1.5);
    assert_eq!(bench.hovered(), "part adder");
    bench.holding(KeyCode::ControlLeft, |bench| bench.type_keys("0"));
    assert_eq!(bench.get::<Presentation>().text_scale, 1.0);
}

#[test]
fn the_page_keys_go_round_the_views_and_the_whole_design() {
    let mut bench = Bench::open("mips");
    let (whole, views) = (bench.view().visible(), bench.get::<Tour>().views.clone());
    assert_eq!(views.len(), 5);
    for view in &views {
        bench.press(Key::PageDown);
        bench.settle();
        assert!(bench.frames_region(area(view.area)), "{}", view.name);
    }
    bench.press(Key::PageDown);
    bench.settle();
    assert_eq!(bench.view().visible(), whole);
    bench.press(Key::PageUp);
    bench.press(Key::PageUp);
    bench.settle();
    bench.app.world_mut().resource_mut::<View>().set_canvas(Rect::new(0.0, 0.0, 500.0, 700.0));
    assert!(bench.frames_region(area(views[3].area)), "a view stays framed as the window changes");
}

#[test]
fn an_export_has_the_present_cycle_and_theme() {
    let (mut bench, folder) = (Bench::open("mips"), tempfile::tempdir().unwrap());
    bench.type_and_settle("nnt");
    assert_eq!(bench.get::<Appearance>().theme, Theme::DARK);
    for name in ["a.svg", "a.PNG", "a.gif"] {
        bench.send(SaveRequest { purpose: Purpose::Picture, path: folder.path().join(name) });
        assert_eq!(bench.get::<Readouts>().failure.is_none(), name != "a.gif");
    }
    assert!(fs::read_to_string(folder.path().join("a.svg")).unwrap().contains(">00000008<"));
    let image = tiny_skia::Pixmap::load_png(folder.path().join("a.PNG")).unwrap();
    assert_eq!(image.data()[..3], Theme::DARK.colour(crate::scene::Ink::Paper));
    assert!(!folder.path().join("a.gif").exists());
}

#[test]
fn an_export_has_the_pinned_values() {
    let (mut bench, folder) = (Bench::open(TOGGLE), tempfile::tempdir().unwrap());
    let path = folder.path().join("toggle.svg");
    bench.point_in_design(305.0, 140.0);
    let texts = ["", "w"].map(|keys| {
        bench.type_and_settle(keys);
        bench.send(SaveRequest { purpose: Purpose::Picture, path: path.clone() });
        fs::read_to_string(&path).unwrap().matches("<text").count()
    });
    assert_eq!(texts[1], texts[0] + 1);
}

#[test]
fn a_design_that_is_read_with_the_window_up_arrives_at_its_cycle() {
    let mut bench = Bench::open(grid_of_registers(2).path().to_str().unwrap());
    crate::app::document::open_first(
        &mut bench.app,
        Box::new(|progress| Project::inspect_watched(Path::new(TOGGLE), progress).ok()),
        7,
    );
    bench.settle();
    assert_eq!((bench.cycle(), bench.all::<Part>().len()), (7, 6));
}
