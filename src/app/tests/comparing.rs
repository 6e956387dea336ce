//! Two designs side by side.

use super::netlists::LATCHED;
use super::saving::Desktop;
use super::*;
use crate::app::commands::Command;
use crate::app::comparing::{CompareRequest, Compared, Comparing, Stage};
use crate::app::files::{Chooser, Purpose};
use crate::equivalence::{self, Likeness, Options, Verdict};
use crate::scene::Motif;

/// `LATCHED` with other names inside, and its OR made of NANDs.
const SAME: &str = "INPUT(a)\nINPUT(b)\nOUTPUT(y)\nOUTPUT(z)\nboth = AND(b, a)\ny = DFF(both)\n\
    p = NOT(a)\nq = NOT(b)\nz = NAND(p, q)\n";

impl Bench {
    fn comparing(desktop: &Desktop, other: &str) -> Self {
        let mut bench = Self::with_file(desktop, "old.bench", LATCHED);
        bench.send(CompareRequest(desktop.write("new.bench", other)));
        bench
    }

    fn stage(&self) -> &Stage {
        self.get::<Comparing>().stage.as_ref().unwrap()
    }

    fn motif(&self, side: usize, name: &str) -> Motif {
        Motif::Part(self.stage().pair.circuit(side).component_named(name).unwrap())
    }

    fn place_in_pane(&self, side: usize, name: &str) -> Vec2 {
        let stage = self.stage();
        let centre = stage.box_of(side, stage.pair.part_of(side, self.motif(side, name))).unwrap().centre();
        stage.view.window_from_design(Vec2::new(centre.x, centre.y)) + stage.pitch * side as f32
    }
}

#[test]
fn pointing_in_either_pane_finds_the_partner_in_the_other() {
    let desktop = Desktop::new();
    let mut bench = Bench::comparing(&desktop, SAME);
    assert_eq!(bench.stage().pair.comparison.verdict(), Verdict::Equivalent);
    assert_eq!(bench.window_title(), "old.bench and new.bench - Latchwork");
    for (side, name, partner, likeness) in [
        (0, "t", Some("both"), Likeness::Structural),
        (1, "z", Some("z"), Likeness::Functional),
        (1, "p", None, Likeness::None),
    ] {
        bench.point(bench.place_in_pane(side, name));
        let (stage, motif) = (bench.stage(), bench.motif(side, name));
        assert_eq!(stage.hovered[side], Some(motif));
        assert_eq!(stage.hovered[1 - side], partner.map(|name| bench.motif(1 - side, name)));
        assert_eq!(stage.pair.likeness(side, stage.pair.part_of(side, motif)), likeness);
    }
    bench.point(bench.place_in_pane(0, "t").midpoint(bench.place_in_pane(0, "y")));
    let Stage { pair, hovered: [Some(Motif::Wire(old)), Some(Motif::Wire(new))], .. } = bench.stage() else {
        panic!("{:?} are no wires", bench.stage().hovered)
    };
    assert_eq!([pair.circuit(0).signal_name(*old), pair.circuit(1).signal_name(*new)], ["t:out", "both:out"]);
}

#[test]
fn the_wheel_and_a_drag_in_the_second_pane_move_both() {
    let desktop = Desktop::new();
    let mut bench = Bench::comparing(&desktop, SAME);
    let (zoom, at) = (bench.stage().view.zoom(), bench.place_in_pane(1, "both"));
    bench.point(at);
    bench.wheel(2.0);
    assert!((bench.stage().view.zoom() / zoom - 1.44).abs() < 1e-3);
    assert!(bench.place_in_pane(1, "both").distance(at) < 0.1);
    let (first, offset) = (bench.place_in_pane(0, "t"), Vec2::new(30.0, -20.0));
    bench.drag(at, at + offset);
    assert!(bench.place_in_pane(0, "t").distance(first + offset) < 0.1);
    bench.type_and_settle("f");
    assert_eq!(bench.stage().view.zoom(), zoom);
}

#[test]
fn a_morph_goes_from_one_to_the_other_and_back() {
    let desktop = Desktop::new();
    let mut bench = Bench::comparing(&desktop, SAME);
    let added = Some(bench.motif(1, "p"));
    let opacity = |bench: &Bench| {
        let Stage { morph, transition, .. } = bench.stage();
        let of_second = |layer: &crate::scene::Layer| {
            morph.stills[1].figures.as_ptr_range().contains(&std::ptr::from_ref(layer.figure))
        };
        let mut layers = morph.layers(transition.unwrap().share()).filter(of_second);
        layers.find(|layer| layer.figure.motif == added).map_or(0.0, |layer| layer.opacity)
    };
    bench.press(Key::Space);
    bench.frames(20);
    assert!(bench.stage().pitch == Vec2::ZERO && (0.1..0.9).contains(&opacity(&bench)));
    assert!(bench.place_in_pane(0, "t").distance(bench.place_in_pane(1, "both")) < 0.1);
    bench.settle();
    assert_eq!(opacity(&bench), 1.0);
    bench.send(Command::Morph);
    assert_eq!(opacity(&bench), 0.0);
    bench.send(Command::SideBySide);
    assert!(bench.stage().transition.is_none() && bench.stage().pitch != Vec2::ZERO);
}

#[test]
fn both_show_the_counterexample_while_the_open_design_is_left_alone() {
    let desktop = Desktop::new();
    let mut bench = Bench::comparing(&desktop, &LATCHED.replace("AND(a, b)", "NOR(a, b)"));
    let shown = |bench: &Bench| (bench.stage().pair.cycle(), bench.stage().pair.clashes().count());
    assert!(bench.stage().pair.evidence().unwrap().starts_with("In cycle 1, y is "));
    assert_eq!(shown(&bench), (1, 1));
    bench.type_and_settle("b");
    assert_eq!(shown(&bench), (0, 0));
    bench.type_and_settle("nnne");
    assert_eq!(shown(&bench), (1, 1));
    bench.press(Key::Escape);
    assert!(!bench.get::<Comparing>().is_on() && !bench.get::<crate::app::edit::Mode>().is_editing);
    assert_eq!((bench.cycle(), bench.window_title()), (0, "old.bench - Latchwork"));
}

#[test]
fn the_file_menu_asks_for_a_file_and_a_bad_one_is_reported() {
    let desktop = Desktop::new();
    let mut bench = Bench::comparing(&desktop, "INPUT(a)\nOUTPUT(y)\ny = AND(a, nowhere)\n");
    assert!(
        matches!(bench.get::<Opening>(), Opening::Failed { problems, .. } if problems[0].contains("nowhere"))
    );
    assert!(!bench.get::<Comparing>().is_on());
    bench.send(Command::Compare);
    assert!(matches!(bench.get::<Chooser>(), Chooser::Typing(Purpose::Compare, _)));
    bench.send(CompareRequest(desktop.write("mended.bench", SAME)));
    assert!(bench.get::<Comparing>().is_on() && matches!(bench.get::<Opening>(), Opening::Idle));
}

#[test]
fn a_window_that_was_opened_to_compare_closes_with_it_unless_a_file_is_opened() {
    let launch = || {
        let projects = [TOGGLE, "counter"].map(|name| Project::open(Path::new(name), None).unwrap());
        let [old, new] = projects.each_ref().map(|project| (&project.design, &project.circuit));
        let comparison = equivalence::compare(old, new, &Options::quick());
        let compared = Some(Compared { projects, comparison, settings: default() });
        Bench::launch(Project::empty(None), |launch| launch.compared = compared)
    };
    let mut bench = launch();
    assert!(!bench.quits_after(Command::Stop) && bench.stage().pair.names[0] == "toggle.xml");
    assert!(bench.quits_after(Command::EndComparison));
    let mut bench = launch();
    bench.request(Path::new(TOGGLE));
    assert!(!bench.get::<Comparing>().is_on() && bench.all::<Part>().len() == 6);
}
