//! Pulses, the active path and value labels in still pictures.

use super::label::Format;
use super::live::Live;
use super::shape::{Area, Form, Spot};
use super::*;
use crate::diagnostic::Source;
use crate::flow::{Path, Schedule};
use crate::logic::Value;
use crate::project::Project;
use crate::route::Monitor;
use crate::sim::Simulator;

const DATA: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data");

struct Stage {
    project: Project,
    simulator: Simulator,
    shapes: Vec<Shape>,
    path: Path,
}

impl Stage {
    fn new(project: Project, cycle: u64) -> Self {
        let (design, circuit, mut simulator) = (&project.design, &project.circuit, project.simulator());
        simulator.run(cycle);
        let wiring = if Wiring::is_missing(design, circuit) {
            Wiring::route(design, circuit, &Monitor::default()).unwrap()
        } else {
            Wiring::stored(design, circuit)
        };
        let shapes = Scene { design, circuit }.figure(&wiring, true, false);
        Self { path: Path::active(circuit, &simulator.snapshot()), simulator, shapes, project }
    }

    fn open(design: &str, cycle: u64) -> Self {
        Self::new(Project::open(design.as_ref(), None).unwrap(), cycle)
    }

    fn labels(&self, legend: &Legend) -> Vec<Label> {
        Scene { design: &self.project.design, circuit: &self.project.circuit }.labels(
            &self.shapes,
            legend,
            &self.simulator,
        )
    }

    fn picture(&self, time: f32) -> Picture {
        let (circuit, simulator, theme) = (&self.project.circuit, &self.simulator, &Theme::LIGHT);
        let schedule = &Schedule::of(circuit);
        let moment =
            Moment { circuit, simulator, schedule, theme, path: Some(&self.path), lit: &[], changed: &[] };
        Picture::new(&self.shapes, &moment, time)
    }

    /// The colour of the arrow that points there.
    fn arrow(&self, time: f32, x: f32, y: f32) -> [u8; 3] {
        let is_there =
            |form: &Form| matches!(form, Form::Arrow { tip, .. } if tip.distance(Spot::new(x, y)) < 1.0);
        self.picture(time).marks.iter().find(|mark| is_there(&mark.form)).unwrap().colour
    }
}

fn toggle(cycle: u64) -> Stage {
    Stage::open(&format!("{DATA}/toggle.xml"), cycle)
}

#[test]
fn a_value_reaches_each_input_in_its_turn() {
    let (stage, bright) = (toggle(0), Theme::LIGHT.colour(Ink::Wire));
    let has_arrived = |time| {
        [(200.0, 115.0), (320.0, 140.0), (440.0, 160.0)].map(|(x, y)| stage.arrow(time, x, y) == bright)
    };
    assert_eq!(has_arrived(0.0), [false, false, false]);
    assert_eq!(has_arrived(1.0), [true, false, false]);
    assert_eq!(has_arrived(2.0), [true, true, false]);
    assert_eq!(has_arrived(SETTLED), [true, true, true]);
}

#[test]
fn only_the_branch_to_an_input_that_is_not_chosen_fades() {
    let (stage, bright) = (toggle(1), Theme::LIGHT.colour(Ink::Wire));
    assert_ne!(stage.arrow(SETTLED, 320.0, 140.0), bright, "the sum into the multiplexer");
    assert_eq!(stage.arrow(SETTLED, 40.0, 115.0), bright, "the same sum into the counter");
}

/// After a change that is meant, look at the new picture and copy it over the old one.
#[test]
fn the_picture_of_a_cycle_half_way_is_as_it_was() {
    let mut stage = toggle(2);
    let labels = stage.labels(&Legend { has_buses: true, ..Legend::default() });
    stage.shapes.extend(labels.into_iter().flat_map(Label::shapes));
    let svg = stage.picture(1.5).to_svg();
    if std::fs::read_to_string(format!("{DATA}/toggle-flow.svg")).ok().as_ref() != Some(&svg) {
        let new = std::env::temp_dir().join("toggle-flow.svg");
        std::fs::write(&new, svg).unwrap();
        panic!("tests/data/toggle-flow.svg differs from {}", new.display());
    }
}

#[test]
fn labels_cover_neither_each_other_nor_a_part() {
    for cycle in 0..12 {
        let stage = Stage::open("mips", cycle);
        let labels = stage.labels(&Legend { has_buses: true, ..Legend::default() });
        assert!(labels.len() >= 15 && labels.iter().any(|label| label.format == Format::Instruction));
        let areas: Vec<Area> = labels.iter().map(|label| label.area().grown(-0.5, -0.5)).collect();
        let parts =
            stage.shapes.iter().filter(|shape| shape.owner.is_some()).map(|shape| shape.form.bounds());
        for (index, area) in areas.iter().enumerate() {
            assert!(
                !parts.clone().chain(areas[..index].iter().copied()).any(|other| other.overlaps(*area)),
                "{area:?}"
            );
        }
    }
}

#[test]
fn pinned_labels_cover_nothing_even_when_every_wire_has_one() {
    for format in [Format::Hex, Format::Binary] {
        let stage = Stage::open("mips", 3);
        let mut pinned: Vec<_> = (stage.shapes.iter())
            .filter_map(|shape| match shape.live {
                Live::Wire { course, .. } => Some((course.signal, format)),
                _ => None,
            })
            .collect();
        pinned.sort_by_key(|&(signal, _)| signal);
        pinned.dedup();
        let labels = stage.labels(&Legend { pinned: &pinned, ..Legend::default() });
        assert!(labels.len() * 10 >= pinned.len() * 9, "{} of {}", labels.len(), pinned.len());
        let is_solid = |shape: &&Shape| !matches!(shape.form, Form::Line { .. });
        for label in &labels {
            let solids = stage.shapes.iter().filter(is_solid).map(|shape| shape.form.bounds());
            let others = labels.iter().filter(|other| *other != label);
            let mut taken = solids.chain(others.flat_map(|other| [other.area(), other.stem().bounds()]));
            assert_eq!(taken.find(|other| other.overlaps(label.area())), None, "{label:?}");
        }
    }
}

#[test]
fn a_value_is_spelled_in_each_format() {
    let simulator = toggle(0).simulator;
    let spell = |format: Format, value| format.spell(value, 6, &simulator);
    let numbers = [Format::Hex, Format::Decimal, Format::Signed, Format::Binary];
    assert_eq!(
        numbers.map(|format| spell(format, Value::new(0x2FE, 10))),
        ["0x02fe", "766", "-258", "1011111110"]
    );
    assert_eq!(spell(Format::Instruction, Value::new(0x8C88_0004, 32)), "lw $t0, 4($a0)");
    assert_eq!(spell(Format::Signed, Value { bits: None, width: 8 }), "x");
}

#[test]
fn a_signal_runs_through_an_old_bus_away_from_its_source() {
    let design = r#"<design><simulator class="syncsim.simulators.softsim.SoftSim">
        <property bus:in="right:out" left:in="bus:out" right:in="right:out" /></simulator>
        <component name="right" class="mips.RegisterPart"><property bitwidth="8" />
        <gfx class="mips.RegisterComponent" x="200" y="0" width="40" height="20" /></component>
        <component name="left" class="mips.RegisterPart"><property bitwidth="8" />
        <gfx class="mips.RegisterComponent" x="80" y="110" width="40" height="20" /></component>
        <component name="bus" class="mips.BusPart"><property bitwidth="8" />
        <gfx class="mips.BusComponent" x="98" y="10" width="5" height="101"><property orientation="vertical" /></gfx>
        <gfx class="mips.BusComponent" x="100" y="8" width="101" height="5" /></component></design>"#;
    let stage = Stage::new(
        Project::from_source(Source::from_text("test", design), None).without_errors().unwrap(),
        0,
    );
    let lines = stage.shapes.iter().filter_map(|shape| match (shape.live, &shape.form) {
        (Live::Wire { course, distance }, Form::Line { from, .. }) => {
            Some((from.x, from.y, distance, course.length))
        }
        _ => None,
    });
    assert_eq!(lines.collect::<Vec<_>>(), [(100.0, 10.0, 100, 200), (200.0, 10.0, 0, 200)]);
}
