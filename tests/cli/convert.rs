//! `latchwork convert`

use crate::goldens::{assert_trace_is_golden, manifest};
use crate::support::*;

const OLD: &str = r#"<design>
	<simulator class="syncsim.simulators.softsim.SoftSim">
		<property wire:in="k:out" />
		<property more:in="wire:out" />
		<property r:in="more:out" />
	</simulator>
	<component name="k" class="mips.ConstantPart">
		<gfx class="mips.TextComponent" x="10" y="10" width="30" height="30" />
	</component>
	<!-- the old way -->
	<component name="wire" class="mips.BusPart">
		<gfx class="mips.BusComponent" x="40" y="17" width="70" height="1" />
	</component>
	<component name="more" class="mips.BusPart">
		<gfx class="mips.BusComponent" x="110" y="17" width="1" height="40"><property orientation="vertical" /></gfx>
	</component>
	<component name="r" class="mips.RegisterPart">
		<gfx class="mips.RegisterComponent" x="100" y="60" width="40" height="20" />
	</component>
</design>
"#;

#[test]
fn ports_go_where_the_old_wires_met_the_boxes() {
    let folder = Folder::new();
    let old = folder.write("old.xml", OLD);
    assert!(latchwork(&["route", &old, "--json"]).expect_status(1).stderr.contains("latchwork convert"));
    let measures = latchwork(&["convert", &old, "-o", &folder.path("new.xml"), "--json"]).succeeded().json();
    assert_eq!([&measures["length"], &measures["bends"]], [70 + 43, 1]);
    let new = folder.read("new.xml");
    assert!(
        !new.contains("BusPart")
            && new.contains("<property r:in=\"k:out\" />")
            && new.contains("the old way")
    );
    assert!(
        new.contains("name=\"out\" type=\"out\" x=\"east\" y=\"7\"")
            && new.contains("name=\"in\" type=\"in\" x=\"10\" y=\"north\"")
    );
}

#[test]
#[ignore = "needs ../shared and Python"]
fn both_pipelines_become_legal_drawings_with_the_same_traces() {
    let folder = Folder::new();
    for (name, drawn_at_least) in [("mips_pipe", 65), ("mips_pipe_extended", 85)] {
        let new = folder.path("new.xml");
        latchwork(&["convert", &shared(&format!("syncsim/designs/{name}.xml")), "-o", &new]).succeeded();
        assert!(judged(&new)["connections"].as_u64().unwrap() >= drawn_at_least);
        manifest().iter().filter(|row| row[0] == name).for_each(|row| assert_trace_is_golden(&new, row));
    }
}

#[test]
fn the_label_of_a_bus_becomes_a_caption() {
    let folder = Folder::new();
    let label = "<gfx class=\"mips.TextComponent\" x=\"50\" y=\"90\"><property text=\"kept\" /></gfx>";
    let old = folder.write("d.xml", OLD.replace("height=\"1\" />", &format!("height=\"1\" />{label}")));
    latchwork(&["convert", &old, "-o", &old]).succeeded();
    let new = folder.read("d.xml");
    assert!(new.rsplit("</component>").next().unwrap().contains("text=\"kept\""), "{new}");
}

#[test]
fn one_bus_takes_nothing_from_placed_ports() {
    let folder = Folder::new();
    latchwork(&["route", "counter", "-o", &folder.path("routed.xml")]).succeeded();
    let bus = "<property b:in='Value:out'/></simulator><component name='b' class='mips.BusPart'>\
               <gfx class='mips.BusComponent' x='5' y='5' width='20' height='1'/></component>";
    let picture = |text: &str| {
        latchwork(&["export", &folder.write("p.xml", text), "-o", &folder.path("p.svg")]).succeeded();
        folder.read("p.svg").matches('<').count()
    };
    let ports = |text: &str| {
        text.lines().filter(|line| line.contains("<port ")).map(str::to_owned).collect::<Vec<_>>()
    };
    let routed = folder.read("routed.xml");
    let without_nets = format!("{}</design>", routed.split("<net ").next().unwrap());
    for plain in [&routed, &without_nets] {
        let mixed = plain.replace("</simulator>", bus);
        assert!(picture(&mixed) >= picture(plain));
        latchwork(&["convert", &folder.write("d.xml", mixed), "-o", &folder.path("new.xml")]).succeeded();
        let new = folder.read("new.xml");
        assert_eq!(ports(&new), ports(&routed));
        assert_eq!(new.matches("<net ").count(), routed.matches("<net ").count());
    }
}
