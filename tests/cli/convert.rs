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
