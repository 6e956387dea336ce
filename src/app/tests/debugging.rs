//! Journeys, watches, breakpoints, typing and clicks.

use super::*;
use crate::app::clock::Request;
use crate::app::commands::KeyboardTaken;
use crate::app::hover::PartClicked;
use crate::app::watches::Watches;

/// One console part reads the key, and another prints it.
const ECHO: &str = r#"<design><simulator class="syncsim.simulators.softsim.SoftSim">
    <property keys:data="zero:out" keys:regSelect="one:out" keys:readEn="one:out" keys:writeEn="zero:out" />
    <property screen:data="keys:data" screen:regSelect="two:out" screen:readEn="zero:out" screen:writeEn="one:out" />
    </simulator>
    <component name="zero" class="mips.ConstantPart"><property bitwidth="2" value="0" /></component>
    <component name="one" class="mips.ConstantPart"><property bitwidth="2" value="1" /></component>
    <component name="two" class="mips.ConstantPart"><property bitwidth="2" value="2" /></component>
    <component name="keys" class="mips.extended.IOPart" /><component name="screen" class="mips.extended.IOPart" />
    </design>"#;

impl Bench {
    fn watches(&mut self) -> Mut<'_, Watches> {
        self.app.world_mut().resource_mut()
    }

    fn watch(&mut self, text: &str, is_breakpoint: bool) {
        self.watches().add(text.to_owned(), is_breakpoint);
        self.frames(1);
    }

    fn value(&self, index: usize) -> Option<u32> {
        self.get::<Watches>().entries[index].value?.low()
    }

    fn ask(&mut self, request: Request) {
        self.app.world_mut().write_message(request);
        self.settle();
    }

    fn cycle_after(&mut self, key: Key) -> u64 {
        self.press(key);
        self.settle();
        self.cycle()
    }
}

#[test]
fn any_cycle_can_be_gone_to_and_watches_follow() {
    let mut bench = Bench::open(TOGGLE);
    bench.watch("cycle * 2", false);
    for cycle in [50_000, 7, 49_999, 60_001, 0] {
        bench.ask(Request::GoTo(cycle));
        assert_eq!((bench.cycle(), bench.value(0)), (cycle, Some(2 * cycle as u32)));
    }
}

#[test]
fn escape_and_pause_stop_what_would_never_end() {
    let mut bench = Bench::open(TOGGLE);
    bench.app.world_mut().write_message(Request::GoTo(u64::MAX));
    bench.frames(5);
    assert!(!bench.app.world().contains_resource::<Machine>(), "it is lent out");
    let paused = bench.cycle_after(Key::Space);
    bench.watch("cycle == 0", false);
    bench.press(Key::F5);
    bench.app.insert_resource(KeyboardTaken(true));
    bench.press(Key::Space);
    assert!(bench.get::<Clock>().is_busy(), "a field has the keyboard");
    assert!(bench.cycle_after(Key::Escape) > paused && paused > 0);
}

#[test]
fn a_watch_is_run_to_forwards_and_backwards() {
    let mut bench = Bench::open(TOGGLE);
    bench.watch("cycle % 1000 == 300", false);
    assert_eq!([Key::F5, Key::F5, Key::F6].map(|key| bench.cycle_after(key)), [300, 1300, 300]);
    assert_eq!(bench.cycle_after(Key::F6), 300);
    assert!(bench.get::<Clock>().status.contains("no earlier cycle"));
    bench.watch("changed(cycle / 128)", false);
    bench.watch("cycle / 128", false);
    assert_eq!(bench.value(1), Some(0));
    assert_eq!((bench.cycle_after(Key::F7), bench.value(1)), (256, Some(1)));
}

#[test]
fn breakpoints_stop_a_run_and_a_faulty_one_does_not_spoil_the_rest() {
    let mut bench = Bench::open("mips");
    bench.watch("nonsense", true);
    bench.watch("cycle == 1", false);
    bench.watch("cycle == 5", true);
    bench.watch("pc == 8", true);
    assert!(bench.watches().entries[0].error().unwrap().contains("`nonsense`"));
    assert_eq!(bench.cycle_after(Key::Space), 2);
    bench.type_keys(&"]".repeat(SPEEDS.len()));
    bench.watches().remove(3);
    assert_eq!((bench.cycle_after(Key::Space), bench.watches().entries.len()), (5, 3));
}

#[test]
fn watches_outlast_the_program_and_the_design() {
    let mut bench = Bench::open(TOGGLE);
    bench.watch("pc == 8", true);
    assert!(bench.watches().entries[0].error().is_some());
    bench.request(Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/designs/mips.xml")));
    bench.request(Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/designs/examples/demo.s")));
    assert_eq!((bench.cycle_after(Key::Space), bench.value(0)), (2, Some(1)));
}

#[test]
fn typed_keys_reach_the_program_and_its_output_follows_time() {
    let design = tempfile::Builder::new().suffix(".xml").tempfile().unwrap();
    std::fs::write(&design, ECHO).unwrap();
    let mut bench = Bench::open(design.path().to_str().unwrap());
    let has_echoed = |bench: &Bench| bench.get::<Machine>().0.console().output().contains(&b'k');
    bench.ask(Request::GoTo(10));
    bench.ask(Request::Type(b"k".to_vec()));
    for (cycle, expected) in [(30, true), (10, false), (30, true)] {
        bench.ask(Request::GoTo(cycle));
        assert_eq!(has_echoed(&bench), expected, "{cycle}");
    }
}

#[test]
fn a_click_on_a_part_is_told_from_a_drag() {
    let mut bench = Bench::open(TOGGLE);
    let at = bench.get::<View>().window_from_design(Vec2::new(230.0, 140.0));
    let clicks = [at, at + 20.0].map(|to| {
        bench.drag(at, to);
        bench.app.world_mut().resource_mut::<Messages<PartClicked>>().drain().count()
    });
    assert_eq!(clicks, [1, 0]);
}
