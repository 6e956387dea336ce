//! Netlists in the window: opening and saving them, and their switches and lamps.

use std::fs;

use bevy::ecs::system::RunSystemOnce;

use super::saving::Desktop;
use super::*;
use crate::app::commands::Command;
use crate::app::entities::position;
use crate::app::files::Chooser;
use crate::app::flow::{Playback, Present};
use crate::app::readouts::Readouts;
use crate::app::switches::Dial;
use crate::design::ComponentId;
use crate::geometry;

/// `y` shows whether `a` and `b` were both 1 in the cycle before, and `z` whether either is now.
pub(super) const LATCHED: &str =
    "INPUT(a)\nINPUT(b)\nOUTPUT(y)\nOUTPUT(z)\nt = AND(a, b)\ny = DFF(t)\nz = OR(a, b)\n";

impl Bench {
    pub(super) fn with_file(desktop: &Desktop, name: &str, text: &str) -> Self {
        let mut bench = desktop.open();
        let (window, path_buf) = (bench.window, desktop.write(name, text));
        bench.send(FileDragAndDrop::DroppedFile { window, path_buf });
        assert_eq!(bench.get::<Document>().design_name(), name);
        bench
    }

    pub(super) fn part(&self, name: &str) -> ComponentId {
        self.get::<Document>().circuit().component_named(name).unwrap()
    }

    pub(super) fn boxes(&self) -> Vec<geometry::Rect> {
        self.get::<Document>()
            .circuit()
            .nodes()
            .map(|(_, node)| node.drawings.first().map_or_else(default, |drawing| drawing.rect))
            .collect()
    }

    /// Whether no boxes overlap and every connection has its wire.
    pub(super) fn is_laid_out(&mut self) -> bool {
        let boxes = self.boxes();
        let is_apart =
            |(index, one): (usize, &geometry::Rect)| !boxes[..index].iter().any(|it| it.overlaps(*one));
        let wires = self.all::<WireSegment>();
        boxes.iter().enumerate().all(is_apart) && !wires.is_empty() && wires.iter().all(|wire| !wire.0.is_air)
    }

    pub(super) fn click_part(&mut self, name: &str) {
        let centre = self.get::<Document>().circuit()[self.part(name)].drawings[0].rect.centre();
        let at = self.get::<View>().window_from_design(position(centre));
        self.drag(at, at);
        self.frames(1);
    }

    pub(super) fn lamp(&self, name: &str) -> u128 {
        let node = &self.get::<Document>().circuit()[self.part(&format!("{name}_out"))];
        self.get::<Machine>().0.input_value(node, 0).bits.unwrap()
    }
}

#[test]
fn each_format_and_a_design_with_no_places_open_laid_out() {
    let unplaced = r#"<design><simulator><property lamp:in="switch:out"/></simulator>
        <component name="switch" class="latchwork.Input"/><component name="lamp" class="latchwork.Output"/></design>"#;
    for (name, text, parts) in [
        ("latched.bench", LATCHED, 7),
        ("and.BLIF", ".inputs a b\n.outputs y\n.names a b y\n11 1\n", 4),
        ("and.slif", ".model m; .inputs a b; .outputs y; y = a b; .endmodel m;", 4),
        ("unplaced.xml", unplaced, 2),
    ] {
        let desktop = Desktop::new();
        let mut bench = Bench::with_file(&desktop, name, text);
        assert!(bench.is_laid_out() && bench.all::<Part>().len() == parts, "{name}");
        assert_eq!(bench.window_title(), format!("{name} - Latchwork"));
    }
}

#[test]
fn a_netlist_is_saved_only_under_another_name() {
    let desktop = Desktop::new();
    let mut bench = Bench::with_file(&desktop, "latched.bench", LATCHED);
    let [netlist, design] = ["latched.bench", "latched.xml"].map(|name| desktop.root.path().join(name));
    bench.shift_part("z_out", 40);
    bench.send(Command::Save);
    assert!(matches!(bench.get::<Chooser>(), Chooser::Typing(_, typed) if Path::new(typed) == design));
    bench.choose(&netlist);
    assert!(bench.get::<Readouts>().failure.as_ref().unwrap().contains("must end in .xml"));
    bench.send(Command::Save);
    bench.choose(&design);
    assert_eq!(fs::read_to_string(netlist).unwrap(), LATCHED);
    assert_eq!(bench.window_title(), "latched.xml - Latchwork");
    assert_eq!(Bench::open(design.to_str().unwrap()).boxes(), bench.boxes());
}

#[test]
fn a_netlist_that_changes_on_disk_keeps_its_picture_and_its_switches() {
    let desktop = Desktop::new();
    let mut bench = Bench::with_file(&desktop, "latched.bench", LATCHED);
    bench.click_part("a");
    let before = (bench.left_of("t"), bench.lamp("z"));
    desktop.write("latched.bench", &LATCHED.replace("OR(", "NOR("));
    bench.wait_until(|bench| bench.get::<Document>().editor.history().undo_label().is_some());
    assert_eq!((before.1, bench.lamp("z"), bench.left_of("t")), (1, 0, before.0));
    assert_eq!(bench.window_title(), "latched.bench - Latchwork");
}

#[test]
fn a_click_on_a_switch_holds_from_its_cycle_on() {
    let desktop = Desktop::new();
    let mut bench = Bench::with_file(&desktop, "latched.bench", LATCHED);
    let lamps_after = |bench: &mut Bench, keys: &str| {
        bench.type_and_settle(keys);
        (bench.cycle(), bench.lamp("y"), bench.lamp("z"))
    };
    assert_eq!(lamps_after(&mut bench, "n"), (1, 0, 0));
    bench.click_part("a");
    assert!(bench.get::<Playback>().level() < 1.0, "the new value travels");
    bench.click_part("b");
    assert_eq!(lamps_after(&mut bench, ""), (1, 0, 1));
    assert_eq!(lamps_after(&mut bench, "n"), (2, 1, 1));
    assert_eq!(lamps_after(&mut bench, "bb"), (0, 0, 0));
    assert_eq!(lamps_after(&mut bench, "nn"), (2, 1, 1));
    bench.type_and_settle("b");
    bench.click_part("b");
    assert_eq!(lamps_after(&mut bench, "n"), (2, 0, 1));
    bench.press(Key::Home);
    assert_eq!(lamps_after(&mut bench, "nn"), (2, 0, 0));
}

#[test]
fn what_leads_to_a_lamp_is_on_the_active_path() {
    let desktop = Desktop::new();
    let mut bench = Bench::with_file(&desktop, "spare.bench", &format!("{LATCHED}spare = NOT(a)\n"));
    let parts = ["z_out", "z", "a", "spare"].map(|name| bench.part(name));
    let on_path =
        move |present: Present| parts.map(|part| present.moment().path.unwrap().has_component(part));
    assert_eq!(bench.app.world_mut().run_system_once(on_path).unwrap(), [true, true, true, false]);
}

#[test]
fn a_wide_switch_asks_for_a_value_that_fits() {
    let text = r#"<design><simulator><property y_out:in="a:out"/></simulator>
        <component name="a" class="latchwork.Input"><property bitwidth="4"/></component>
        <component name="y_out" class="latchwork.Output"><property bitwidth="4"/></component></design>"#;
    let desktop = Desktop::new();
    let mut bench = Bench::with_file(&desktop, "wide.xml", text);
    for (typed, shown, is_refused) in [("0b101", 5, false), ("-1", 15, false), ("16", 15, true)] {
        bench.click_part("a");
        let mut dial = bench.app.world_mut().resource_mut::<Dial>();
        (dial.text, dial.is_entered) = (typed.to_owned(), true);
        bench.settle();
        assert_eq!(
            (bench.lamp("y"), bench.get::<Dial>().complaint.is_some()),
            (shown, is_refused),
            "{typed}"
        );
    }
}
