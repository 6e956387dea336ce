use super::*;
use crate::geometry::Rect;

const SAMPLE: &str = "<?xml version=\"1.0\" encoding=\"ISO-8859-1\" ?>
<design>
  <simulator class='syncsim.simulators.softsim.SoftSim'>
    <property UndoLevel=\"255\" b:in = \"old:out\" />
    <property b:in=\"a:out\" /> <!-- the last one counts -->
  </simulator>

  <!-- first -->
  <component name=\"a\" class=\"mips.ConstantPart\">
    <gfx class=\"mips.TextComponent\" y=\"20\" x=\"10\" />
    <property value=\"1\" bitwidth='8' />
    <port name=\"out\" type=\"out\" />
  </component>
  <component name=\"b\" class=\"mips.RegisterPart\" />
  <net source=\"a:out\" targets=\"b:in\">
    <gfx class=\"syncsim.routing.SSBus\" x=\"1\" y=\"2\" width=\"3\" height=\"5\"></gfx>
  </net>
</design>
";

fn parse(text: &str) -> Design {
    let (design, problems) = Design::parse(Source::decode("f.xml".into(), text.into()).unwrap());
    assert_eq!(problems, []);
    design
}

fn changed(design: &Design, index: u32, change: impl FnOnce(&mut Component)) -> Edit {
    let mut component = design.component(ComponentId(index)).unwrap().clone();
    change(&mut component);
    Edit::Component(ComponentId(index), Some(component))
}

#[test]
fn an_untouched_file_is_saved_unchanged() {
    for text in [SAMPLE.to_owned(), SAMPLE.replace('\n', "\r\n"), SAMPLE.replace('\n', "")] {
        assert_eq!(parse(&text).to_text(), text);
    }
}

#[test]
fn a_repeated_property_replaces_the_earlier_one() {
    let design = parse(SAMPLE);
    let connections: Vec<_> = design.connections().map(|c| (c.target, c.source)).collect();
    assert_eq!(connections, [("b:in", "a:out")]);
}

#[test]
fn a_move_changes_only_its_numbers() {
    let mut design = parse(SAMPLE);
    design.apply([changed(&design, 0, |a| a.graphics[0].rect = Rect::new(11, 20, 32, 40))]);
    assert_eq!(design.to_text(), SAMPLE.replace("x=\"10\" />", "x=\"11\" height=\"40\" />"));
}

#[test]
fn new_elements_follow_the_indentation_and_line_ends_of_the_file() {
    let mut design = parse(&SAMPLE.replace('\n', "\r\n"));
    let settings = RouterSettings { halo: 7, ..design.router_settings() };
    design
        .apply([changed(&design, 1, |b| b.properties.set("init", 3)), design.edit_router_settings(settings)]);
    let expected = SAMPLE.replace(
        "RegisterPart\" />",
        "RegisterPart\">\n    <property init=\"3\" />\n  </component>\n  \
         <router>\n    <property defaultComponentHalo=\"7\" />\n  </router>",
    );
    assert_eq!(design.to_text(), expected.replace('\n', "\r\n"));
}

#[test]
fn removing_a_connection_removes_what_it_had_replaced_too() {
    let mut design = parse(SAMPLE);
    design.apply([design.edit_connections(|_, _| None)]);
    let saved = design.to_text();
    assert!(saved.contains("<property UndoLevel=\"255\" />") && saved.contains("the last one counts"));
    assert_eq!(parse(&saved).connections().count(), 0);
}

#[test]
fn undoing_gives_the_original_bytes() {
    let mut design = parse(SAMPLE);
    let copy = Component { name: "c".into(), ..design.component(ComponentId(0)).unwrap().clone() };
    let undo = design.apply([
        Edit::Component(ComponentId(1), None),
        Edit::Component(ComponentId(2), Some(copy.clone())),
        Edit::Nets("a:out".into(), Vec::new()),
    ]);
    let saved = parse(&design.to_text());
    assert_eq!(saved.components().map(|(_, c)| c.name.as_str()).collect::<Vec<_>>(), ["a", "c"]);
    assert_eq!(saved.component(ComponentId(1)), Some(&copy));
    assert!(saved.nets().is_empty());
    design.apply(undo);
    assert_eq!(design.to_text(), SAMPLE);
}

#[test]
fn any_text_survives_as_a_value() {
    let text = "< & \" ' ö → \t\n]]>";
    let mut design = parse(SAMPLE);
    design.apply([changed(&design, 0, |a| a.properties.set("bitwidth", text))]);
    let (saved, problems) = Design::parse(Source::decode("f".into(), design.to_bytes()).unwrap());
    assert_eq!(problems, []);
    assert_eq!(saved.component(ComponentId(0)).unwrap().properties.get("bitwidth"), Some(text));
}

#[test]
fn an_empty_design_can_be_filled() {
    let component = parse(SAMPLE).component(ComponentId(0)).cloned();
    for empty in ["<design/>", "<design></design>", "<design>\n</design>\n"] {
        let mut design = parse(empty);
        design.apply([Edit::Component(ComponentId(0), component.clone())]);
        assert_eq!(parse(&design.to_text()).component(ComponentId(0)), component.as_ref());
    }
}

#[test]
fn entities_are_never_expanded() {
    let text =
        "<!DOCTYPE design [<!ENTITY e \"boom\">]><design><router><property a=\"&e;\"/></router></design>";
    let (_, problems) = Design::parse(Source::from_text("f", text));
    assert!(problems[0].message.contains("unknown `&` reference"), "{problems:?}");
}

#[test]
fn a_newer_format_is_refused() {
    let (_, problems) = Design::parse(Source::from_text("f", "<design><?latchwork format=\"2\"?></design>"));
    assert!(problems[0].message.contains("format 2"), "{problems:?}");
}

#[test]
#[ignore = "needs ../shared"]
fn syncsims_designs_are_saved_unchanged() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../shared/syncsim/designs");
    let paths: Vec<_> = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert_eq!(paths.len(), 4);
    for path in paths {
        let (design, problems) = Design::parse(Source::read(&path, crate::files::Input::Design).unwrap());
        assert_eq!(problems, []);
        assert!(design.to_bytes() == std::fs::read(&path).unwrap(), "{path:?}");
    }
}

#[test]
fn instructions_are_added_changed_and_removed_in_place() {
    let text = SAMPLE.replace("  <!-- first -->", "  <?latchwork pin='a'?>\n  <?latchwork pin='b'?>");
    let mut design = parse(&text);
    let mut pins: Vec<Extra> = design.extras("pin").skip(1).cloned().collect();
    pins[0].attributes.set("through", "?>");
    pins.push(Extra { origin: Origin(None), ..pins[0].clone() });
    let undo = design.apply([design.edit_extras("pin", pins.clone())]);
    assert!(design.to_text().contains("\n\n  <?latchwork pin=\"b\" through=\"?&gt;\"?>\n  <component"));
    assert!(parse(&design.to_text()).extras("pin").eq(&pins));
    design.apply(undo);
    assert_eq!(design.to_text(), text);
}

#[test]
fn reading_in_stretches_gives_the_same_wherever_they_are_cut() {
    let texts = [
        SAMPLE.replace("<!-- first -->", "<?latchwork pin='a'?><gfx class='c' x='-3'/>"),
        SAMPLE.replace("first", "<component name='ö' class='hidden'/>"),
        SAMPLE.replace("  </component>", ""),
        SAMPLE.replace("  <net ", "</design><net "),
        SAMPLE.replace("<design>", "<other>"),
    ];
    for text in texts {
        let read = |length| {
            format!(
                "{:?}",
                Design::parse_in_stretches(Source::from_text("f", &text), length, &Default::default())
            )
        };
        let whole = read(text.len());
        (1..text.len()).step_by(7).for_each(|length| assert_eq!(read(length), whole));
    }
}
