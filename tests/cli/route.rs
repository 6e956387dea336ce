//! `latchwork route`

use crate::support::*;

#[test]
fn routing_twice_changes_nothing_and_only_adds_to_the_file() {
    let folder = Folder::new();
    latchwork(&["route", "mips", "-o", &folder.path("once.xml")]).succeeded();
    latchwork(&["route", &folder.path("once.xml"), "-o", &folder.path("twice.xml")]).succeeded();
    let (once, original) =
        (folder.read("once.xml"), std::fs::read_to_string(format!("{ROOT}/designs/mips.xml")).unwrap());
    assert_eq!(once, folder.read("twice.xml"));
    assert!(once.starts_with(original.trim_end().trim_end_matches("</design>")));
    assert!(once.contains("_arrow\"") && once.contains("_knob\""));
    latchwork(&["check", &folder.path("once.xml")]).succeeded();
}

#[test]
fn flags_override_the_settings_and_are_saved() {
    let folder = Folder::new();
    let measure = |turn: &str, crossover: &str| {
        let flags = ["--turn-penalty", turn, "--crossover-penalty", crossover, "-o", &folder.path("d.xml")];
        let measures = latchwork(&[&["route", "mips", "--json"], &flags[..]].concat()).succeeded().json();
        ["bends", "crossings"].map(|name| measures[name].as_u64().unwrap())
    };
    let (short, straight, uncrossed) = (measure("0", "0"), measure("500", "0"), measure("0", "500"));
    assert!(straight[0] < uncrossed[0] && uncrossed[1] < short[1], "{short:?} {straight:?} {uncrossed:?}");
    assert!(folder.read("d.xml").contains("wireCrossoverPenalty=\"500\""));
    latchwork(&["route", "mips", "--json", "--halo", "21"]).expect_status(2);
}

#[test]
fn unplaced_ports_are_placed_and_stored() {
    let folder = Folder::new();
    let text = design("r:in=r:out", "r mips.RegisterPart")
        .replace("</component>", "<gfx class=\"mips.RegisterComponent\" x=\"40\" y=\"40\" /></component>");
    latchwork(&["route", &folder.write("d.xml", text), "-o", &folder.path("d.xml")]).succeeded();
    assert!(
        folder
            .read("d.xml")
            .contains("<port name=\"in\" type=\"in\" x=\"west\" y=\"16\" visible=\"yes\" route=\"yes\" />")
    );
}

#[test]
#[ignore = "needs ../shared"]
fn all_of_syncsims_stored_wires_reach_their_ports() {
    for name in ["mips", "mips_control"] {
        let (design, folder) = (shared(&format!("syncsim/designs/{name}.xml")), Folder::new());
        let report = latchwork(&["export", &design, "-o", &folder.path("d.svg")]).succeeded().stderr;
        assert!(!report.contains("no wire"), "{report}");
    }
}

#[test]
#[ignore = "needs ../shared and Python"]
fn the_judge_finds_no_fault_and_counts_as_we_do() {
    let folder = Folder::new();
    for name in
        [&shared("syncsim/designs/mips.xml"), &shared("syncsim/designs/mips_control.xml"), "mips", "counter"]
    {
        let ours = latchwork(&["route", name, "-o", &folder.path("d.xml"), "--json"]).succeeded().json();
        let judge = judged(&folder.path("d.xml"));
        for measure in ["length", "bends", "crossings", "cost", "crowded"] {
            assert_eq!(ours[measure], judge[measure], "{measure} of {name}");
        }
    }
}
