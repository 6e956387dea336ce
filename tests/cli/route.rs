//! `latchwork route`

use std::collections::BTreeMap;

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

/// The `<net>` elements of each signal.
fn nets(text: &str) -> BTreeMap<&str, String> {
    let mut nets: BTreeMap<&str, String> = BTreeMap::new();
    for (source, rest) in text.split("<net source=\"").skip(1).filter_map(|net| net.split_once('"')) {
        nets.entry(source).or_default().push_str(rest.split("</net>").next().unwrap_or_default());
    }
    nets
}

#[test]
fn the_built_in_designs_get_no_worse() {
    for (name, [length, bends, crossings]) in [
        ("mips", [12385, 33, 30]),
        ("mips-pipe", [33509, 57, 114]),
        ("mips-ext", [43872, 89, 152]),
        ("mips-stall", [38006, 70, 129]),
        ("counter", [1621, 7, 1]),
    ] {
        let measures = latchwork(&["route", name, "--json"]).succeeded().json();
        assert!(
            measures["cost"].as_u64().unwrap() <= length + 350 * bends + 100 * crossings,
            "{name}: {measures}"
        );
        let now =
            ["length", "bends", "crossings", "crowded"].map(|measure| measures[measure].as_u64().unwrap());
        assert_eq!(now, [length, bends, crossings, 0], "{name} changed: look at it, and pin the new figures");
    }
}

#[test]
fn keeping_reroutes_only_the_wires_of_a_moved_part() {
    let folder = Folder::new();
    latchwork(&["route", "mips", "-o", &folder.path("d.xml")]).succeeded();
    let before = folder.read("d.xml");
    let moved = folder.write("d.xml", before.replace("x=\"176\" y=\"30\"", "x=\"186\" y=\"40\""));
    latchwork(&["route", &moved, "--keep", "-o", &moved]).succeeded();
    let (after, before) = (folder.read("d.xml"), nets(&before));
    let changed: Vec<&str> = nets(&after)
        .into_iter()
        .filter(|(signal, net)| before[signal] != *net)
        .map(|(signal, _)| signal)
        .collect();
    assert_eq!(changed, ["Four:out", "PC:out", "PCPlus4:sum"]);
}

#[test]
fn a_pinned_wire_stays_and_a_bad_one_is_refused() {
    let (folder, text) =
        (Folder::new(), std::fs::read_to_string(format!("{ROOT}/designs/counter.xml")).unwrap());
    let pinned = |through: &str| {
        folder.write(
            "d.xml",
            text.replace("<router>", &format!("<?latchwork pin='Down:out' through='{through}'?><router>")),
        )
    };
    latchwork(&["route", &pinned("560,260 300,260"), "-o", &folder.path("out.xml")]).succeeded();
    assert!(nets(&folder.read("out.xml"))["Down:out"].contains("y=\"258\""));
    assert!(
        latchwork(&["check", &pinned("1,1 5,5")]).expect_status(1).stderr.contains("horizontal and vertical")
    );
    assert!(
        latchwork(&["route", &pinned("20,160 130,160"), "--json"])
            .expect_status(1)
            .stderr
            .contains("through a box")
    );
}

#[test]
fn the_steps_end_in_the_wires_that_were_found() {
    let folder = Folder::new();
    let measures =
        latchwork(&["route", "mips", "--json", "--steps", &folder.path("steps")]).succeeded().json();
    let steps: Vec<serde_json::Value> =
        folder.read("steps").lines().map(|line| line.parse().unwrap()).collect();
    let mut lengths = BTreeMap::new();
    for step in steps.iter().filter(|step| step["step"] != "searched") {
        let segments: Vec<[[i64; 2]; 2]> =
            serde_json::from_value(step["segments"].clone()).unwrap_or_default();
        let length: i64 = segments.iter().map(|[a, b]| (a[0] - b[0]).abs() + (a[1] - b[1]).abs()).sum();
        lengths.insert(step["signal"].to_string(), length);
    }
    assert_eq!(measures["length"], lengths.values().sum::<i64>());
    assert!(
        ["searched", "ripped-up", "spread"].iter().all(|kind| steps.iter().any(|step| step["step"] == *kind))
    );
}

#[test]
fn a_walled_in_port_names_the_misplaced_component_and_the_rest_is_saved() {
    let (folder, text) =
        (Folder::new(), std::fs::read_to_string(format!("{ROOT}/designs/counter.xml")).unwrap());
    let wall = "<component name='Wall' class='latchwork.Constant'>\
                <gfx class='latchwork.Box' x='110' y='140' width='20' height='40' /></component><router>";
    let run = latchwork(&[
        "route",
        &folder.write("d.xml", text.replace("<router>", wall)),
        "-o",
        &folder.path("d.xml"),
        "--json",
    ]);
    assert!(run.stderr.contains("to `Monitor:in`: `Wall` is misplaced"), "{}", run.stderr);
    assert_eq!(run.expect_status(1).json()["unrouted"], 1);
    assert!(folder.read("d.xml").contains("targets=\"Adder:a\""));
}

#[test]
fn wires_round_the_outermost_box_can_be_read_back() {
    let gfx = "<gfx class='mips.RegisterComponent' x='10000000' y='0' width='10000000' /></component>";
    let folder = Folder::new();
    let file =
        folder.write("d.xml", design("r:in=r:out", "r mips.RegisterPart").replace("</component>", gfx));
    latchwork(&["route", &file, "-o", &file]).succeeded();
    latchwork(&["check", &file]).succeeded();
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
