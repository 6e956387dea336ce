//! Whole designs as shapes, SVG and pixels.

use std::path::Path;

use quick_xml::events::Event;

use super::shape::{Area, Form, Spot};

use super::*;
use crate::project::Project;
use crate::route::Monitor;

fn toggle() -> Project {
    Project::open(Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/toggle.xml")), None).unwrap()
}

fn from_text(design: &str) -> Project {
    Project::from_source(crate::diagnostic::Source::from_text("test", design), None).without_errors().unwrap()
}

fn picture(project: &Project, cycle: u64, shows_control: bool) -> Picture {
    let (design, circuit, mut simulator) = (&project.design, &project.circuit, project.simulator());
    simulator.run(cycle);
    let wiring = Wiring::route(design, circuit, &Monitor::default()).unwrap();
    Scene { design, circuit }.picture(&wiring, &simulator, &Theme::LIGHT, shows_control)
}

fn texts(picture: &Picture) -> Vec<&str> {
    picture
        .marks
        .iter()
        .filter_map(|mark| if let Form::Text { text, .. } = &mark.form { Some(text.as_str()) } else { None })
        .collect()
}

fn lines(picture: &Picture, ink: Ink) -> Vec<(Spot, f32, bool)> {
    let marks = picture.marks.iter().filter(|mark| mark.colour == Theme::LIGHT.colour(ink));
    marks
        .filter_map(|mark| {
            if let Form::Line { from, width, .. } = mark.form {
                Some((from, width, mark.dash_phase.is_some()))
            } else {
                None
            }
        })
        .collect()
}

#[test]
fn values_and_the_chosen_input_follow_the_cycle() {
    let [even, odd] = [26, 27].map(|cycle| picture(&toggle(), cycle, true));
    assert_eq!(texts(&even), ["0000001a", "0x1", "x"]);
    assert_eq!(texts(&odd), ["0000001b", "0x1", "0000001b"]);
    let chosen = |picture| lines(picture, Ink::Active).iter().map(|line| line.0.y).collect::<Vec<_>>();
    assert_eq!([chosen(&even), chosen(&odd)], [[140.0], [180.0]]);
}

#[test]
fn buses_control_and_invalid_values_each_look_their_own_way() {
    let odd = picture(&toggle(), 1, true);
    let thinnest = |ink| lines(&odd, ink).iter().map(|line| line.1).reduce(f32::min).unwrap();
    assert!(thinnest(Ink::Wire) > 1.5 * thinnest(Ink::Control));
    assert!(!lines(&odd, Ink::Invalid).is_empty() && lines(&odd, Ink::Invalid).iter().all(|line| line.2));
    assert!(lines(&picture(&toggle(), 0, true), Ink::Invalid).is_empty());
    assert!(lines(&picture(&toggle(), 1, false), Ink::Control).is_empty());
}

#[test]
fn a_wire_reaches_an_outline_that_lies_within_its_box() {
    let marks = picture(&toggle(), 1, true).marks;
    let tips: Vec<Spot> = marks
        .iter()
        .filter_map(|mark| if let Form::Arrow { tip, .. } = mark.form { Some(tip) } else { None })
        .collect();
    assert!(tips.contains(&Spot::new(340.0, 130.0)), "the select meets the slanted top: {tips:?}");
}

#[test]
fn hiding_the_control_layer_leaves_no_arrow_pointing_at_nothing() {
    let hidden = picture(&Project::open(Path::new("mips"), None).unwrap(), 0, false);
    assert!(!texts(&hidden).contains(&"Control") && texts(&hidden).contains(&"ALU"));
    let parts: Vec<Area> = hidden
        .marks
        .iter()
        .filter(|mark| matches!(mark.form, Form::Outline { .. }))
        .map(|mark| mark.form.bounds())
        .collect();
    for mark in &hidden.marks {
        if let Form::Arrow { tip, .. } = mark.form {
            assert!(parts.iter().any(|part| part.overlaps(Area::around([tip]))), "{tip:?}");
        }
    }
}

#[test]
fn a_caption_stays_text_in_the_svg() {
    let project = from_text(
        r#"<design><simulator class="syncsim.simulators.softsim.SoftSim" />
        <gfx class="mips.TextComponent" x="0" y="0" width="300" height="20">
        <property text="&lt;/text>&lt;b> &amp; &quot;ö&quot;" /></gfx></design>"#,
    );
    let svg = picture(&project, 0, true).to_svg();
    let mut reader = quick_xml::Reader::from_str(&svg);
    let events =
        std::iter::from_fn(|| Some(reader.read_event().unwrap()).filter(|event| *event != Event::Eof));
    assert_eq!(events.filter(|event| matches!(event, Event::Start(_))).count(), 2, "svg and text");
    assert!(svg.contains(">&lt;/text&gt;&lt;b&gt; &amp; &quot;ö&quot;</text>"), "{svg}");
}

#[test]
fn the_png_has_the_shapes_in_place_and_a_clear_border() {
    let picture = picture(&toggle(), 0, true);
    let pixmap = picture.paint(2.0).unwrap();
    let colour =
        |x: u32, y: u32| pixmap.pixel(x, y).map(|pixel| [pixel.red(), pixel.green(), pixel.blue()]).unwrap();
    let in_adder = (Spot::new(235.0, 140.0) - picture.page.at(0.0, 0.0)) * 2.0;
    assert_eq!(colour(in_adder.x as u32, in_adder.y as u32), Theme::LIGHT.colour(Ink::ArithmeticFill));
    let (right, bottom) = (pixmap.width() - 1, pixmap.height() - 1);
    let border = (0..=right)
        .flat_map(|x| [(x, 0), (x, bottom)])
        .chain((0..=bottom).flat_map(|y| [(0, y), (right, y)]));
    assert!(border.into_iter().all(|(x, y)| colour(x, y) == picture.paper));
    assert!(picture.png_scale(1e6) * picture.page.width() <= 16_000.1);
}

/// Tiles rely on the overhang, and SVG has no way to write a number that is not finite.
#[test]
fn every_graphic_draws_near_its_box_whatever_its_size() {
    for class in crate::parts::GRAPHICS {
        for (width, height) in [(60, 40), (1, 1), (3, 500), (500, 3), (900, 900)] {
            let takes = |name: &str| class.properties.iter().any(|property| property.name == name);
            let text = if takes("text") { r#"text="A rather long title\nin two lines""# } else { "" };
            let labels = if takes("labels") { r#"labels="yes""# } else { "" };
            let ports = ["readSelect1", "readSelect2", "writeSelect", "writeData", "writeEnable"];
            let connections = ports.map(|port| format!(r#"file:{port}="one:out""#)).join(" ");
            let project = from_text(&format!(
                r#"<design><simulator class="syncsim.simulators.softsim.SoftSim"><property {connections} /></simulator>
                <component name="one" class="mips.ConstantPart"><property bitwidth="1" value="1" /></component>
                <component name="file" class="mips.RegFilePart">
                <gfx class="{}" x="100" y="100" width="{width}" height="{height}"><property {text} {labels} /></gfx>
                </component></design>"#,
                class.name
            ));
            let picture = picture(&project, 0, true);
            let allowed =
                Area::from(crate::geometry::Rect::new(100, 100, width, height)).grown(OVERHANG, OVERHANG);
            assert!(width != 60 || !picture.marks.is_empty(), "{} draws nothing", class.name);
            for mark in &picture.marks {
                assert_eq!(
                    mark.form.bounds().union(allowed),
                    allowed,
                    "{} {width}x{height}: {mark:?}",
                    class.name
                );
            }
            assert!(
                !["NaN", "inf"].iter().any(|word| picture.to_svg().contains(word)),
                "{} {width}x{height}",
                class.name
            );
        }
    }
}
