//! `latchwork layout`. It fails if a wire is missing or illegal, so success says that the drawing is sound.

#[path = "../../benches/support/gates.rs"]
mod gates;

use std::fs;

use gates::{Netlist, corners, stability};

use crate::support::*;

fn random(count: usize) -> Netlist {
    Netlist::random(count, &mut fastrand::Rng::with_seed(4))
}

/// Returns the design and its measures.
fn laid_out(folder: &Folder, input: &str, output: &str, options: &[&str]) -> (String, serde_json::Value) {
    let run =
        latchwork(&[&["layout", input, "--json", "-o", &folder.path(output)], options].concat()).succeeded();
    assert_eq!(latchwork(&["check", &folder.path(output)]).succeeded().stderr.lines().count(), 1);
    (folder.read(output), run.json())
}

fn trace(folder: &Folder, design: &str) -> String {
    latchwork(&["run", design, "-c", "12", "--trace", &folder.path("t.csv")]).succeeded();
    folder.read("t.csv")
}

/// The design with these parts, or all, at the origin.
fn heaped(design: &str, names: Option<&[&str]>) -> String {
    let strip = |element: &str| match element
        .split_once("<gfx")
        .zip(element.split_once("<gfx").and_then(|(_, rest)| rest.split_once(" width=")))
    {
        Some(((head, _), (graphic, tail)))
            if names.is_none_or(|names| {
                names.iter().any(|name| head.starts_with(&format!(" name=\"{name}\"")))
            }) =>
        {
            format!("{head}<gfx{} width={tail}", graphic.split(" x=").next().unwrap_or_default())
        }
        _ => element.to_owned(),
    };
    let mut elements = design.split("<component");
    elements
        .next()
        .into_iter()
        .map(str::to_owned)
        .chain(elements.map(strip))
        .collect::<Vec<_>>()
        .join("<component")
}

fn built_in(name: &str) -> String {
    fs::read_to_string(format!("{ROOT}/designs/{name}.xml")).expect("a built-in design")
}

#[test]
fn every_style_gives_a_design_that_runs_as_its_netlist_and_the_same_bytes_again() {
    let folder = Folder::new();
    let input = folder.write("n.bench", random(70).text());
    let (expected, mut lengths) = (trace(&folder, &input), Vec::new());
    for style in [
        "",
        "--levels asap",
        "--levels alap",
        "--levels even",
        "--terminals edge",
        "--direction down",
        "--method displacement --direction down",
    ] {
        let options: Vec<&str> = style.split_whitespace().collect();
        let (design, measures) = laid_out(&folder, &input, "a.xml", &options);
        assert_eq!(design, laid_out(&folder, &input, "b.xml", &options).0, "{style}");
        assert_eq!(trace(&folder, &folder.path("a.xml")), expected, "{style}");
        assert_eq!(design.contains("diagonal"), style.contains("down"));
        assert_eq!(
            design,
            laid_out(&folder, &input, "c.xml", &["--follow", &folder.path("a.xml")]).0,
            "{style}"
        );
        lengths.push(measures["length"].as_u64().unwrap());
    }
    assert!(lengths[1..5].iter().all(|&length| length > lengths[0]), "{lengths:?}");
}

#[test]
fn following_keeps_the_unchanged_parts_whatever_their_names() {
    let (folder, mut netlist) = (Folder::new(), random(200));
    let (old, _) = laid_out(&folder, &folder.write("n.bench", netlist.text()), "old.xml", &[]);
    let changed = netlist.change(0.02, &mut fastrand::Rng::with_seed(1));
    let input = folder.write("n.bench", netlist.text());
    let (fresh, _) = laid_out(&folder, &input, "fresh.xml", &[]);
    let (led, measures) = laid_out(&folder, &input, "led.xml", &["--follow", &folder.path("old.xml")]);
    let [(kept_fresh, moved_fresh), (kept, moved)] = [&fresh, &led].map(|new| stability(&old, new, &changed));
    assert!(kept >= 0.95 && kept_fresh < 0.8 && moved < moved_fresh / 5.0, "{kept} {moved} {moved_fresh}");

    let renamed = folder.write("r.bench", netlist.text().replace("g1", "x7"));
    let (_, again) = laid_out(&folder, &renamed, "r.xml", &["--follow", &folder.path("old.xml")]);
    assert!(again["followed"].as_u64() >= Some(measures["followed"].as_u64().unwrap() * 97 / 100), "{again}");
}

#[test]
fn placed_and_pinned_parts_stay() {
    let (folder, mips) = (Folder::new(), built_in("mips"));
    let (places, missing) = (corners(&mips), ["ALU", "PC", "Extend"]);
    let (design, measures) =
        laid_out(&folder, &folder.write("d.xml", heaped(&mips, Some(&missing))), "a.xml", &[]);
    assert_eq!(measures["placed"], 3);
    for (name, (x, y)) in corners(&design) {
        let distance = (x - places[&name].0).abs() + (y - places[&name].1).abs();
        assert!(distance <= if missing.contains(&&*name) { 350 } else { 0 }, "{name} is {distance} away");
    }

    let pinned = mips.replacen("<property text=\"ALU\"", "<property pinned=\"yes\" text=\"ALU\"", 1);
    let (design, _) = laid_out(&folder, &folder.write("d.xml", pinned), "a.xml", &["--all"]);
    let same: Vec<String> =
        corners(&design).into_iter().filter(|(name, at)| places[name] == *at).map(|(name, _)| name).collect();
    assert_eq!(same, ["ALU"]);
}

#[test]
fn a_drawing_made_by_hand_is_followed_exactly() {
    let (folder, mips) = (Folder::new(), built_in("mips"));
    let (design, _) =
        laid_out(&folder, &folder.write("d.xml", heaped(&mips, None)), "a.xml", &["--follow", "mips"]);
    assert_eq!(corners(&design), corners(&mips));
}

#[test]
fn designs_with_no_places_or_no_graphics_are_drawn_whole() {
    let folder = Folder::new();
    for name in ["counter", "mips", "mips-ext"] {
        let input = folder.write("d.xml", heaped(&built_in(name), None));
        for direction in ["right", "down"] {
            let (design, _) = laid_out(&folder, &input, "a.xml", &["--direction", direction]);
            assert!(corners(&design).keys().eq(corners(&built_in(name)).keys()));
        }
    }
    let parts =
        "r latchwork.Register\nadd latchwork.Adder\none latchwork.Constant value=1\nalone latchwork.Mux";
    let bare = folder.write(
        "bare.xml",
        design(
            "r:in=add:sum add:a=r:out add:b=one:out alone:select=r:out alone:in0=r:out alone:in1=r:out",
            parts,
        ),
    );
    let run = latchwork(&["layout", &bare, "--json"]).succeeded().json();
    assert_eq!([&run["placed"], &run["unrouted"]], [4, 0]);
    latchwork(&["export", &bare, "-o", &folder.path("bare.svg")]).succeeded();
    assert!(folder.read("bare.svg").len() > 2000);
}

#[test]
fn an_empty_design_is_laid_out_and_a_netlist_is_never_overwritten() {
    let folder = Folder::new();
    assert_eq!(laid_out(&folder, &folder.write("e.xml", "<design/>"), "a.xml", &[]).1["parts"], 0);
    let input = folder.write("n.bench", random(9).text());
    latchwork(&["layout", &input, "-o", &input]).expect_status(2);
    assert_eq!(folder.read("n.bench"), random(9).text());
}

#[test]
#[ignore = "needs the shared netlists and their judge"]
fn the_shared_netlists_are_legal_and_neater_than_elks() {
    let folder = Folder::new();
    for line in fs::read_to_string(shared("netlists/elk.tsv")).unwrap().lines().skip(1) {
        let columns: Vec<&str> = line.split('\t').collect();
        let elk = |column: usize| columns[column].parse::<u64>().unwrap();
        let (design, _) = laid_out(&folder, &shared(&format!("netlists/{}", columns[0])), "a.xml", &[]);
        let verdict = judged(&folder.path("a.xml"));
        let ours = |name: &str| verdict[name].as_u64().unwrap();
        assert_eq!(
            [ours("overlaps"), ours("crowded"), corners(&design).len() as u64],
            [0, 0, elk(1)],
            "{line}"
        );
        assert_eq!(
            ours("connections"),
            design.split_once("</simulator>").unwrap().0.matches("<property").count() as u64
        );
        assert!(ours("crossings") * 10 <= elk(2) * 11 && ours("bends") <= elk(3), "{line}: {verdict}");
    }
}

#[test]
#[ignore = "needs SyncSim's designs and the judge"]
fn syncsims_designs_are_laid_out_afresh() {
    let folder = Folder::new();
    for name in ["mips", "mips_control", "mips_pipe", "mips_pipe_extended"] {
        latchwork(&[
            "layout",
            &shared(&format!("syncsim/designs/{name}.xml")),
            "--all",
            "-o",
            &folder.path("a.xml"),
        ])
        .succeeded();
        assert_eq!(judged(&folder.path("a.xml"))["overlaps"], 0, "{name}");
    }
}

#[test]
fn the_file_grows_as_the_fan_out_does_and_opens_again() {
    let folder = Folder::new();
    let [small, large] = [100, 1000].map(|count| {
        let gates: String =
            (0..count).map(|at| format!("INPUT(d{at})\nOUTPUT(y{at})\ny{at} = AND(e, d{at})\n")).collect();
        laid_out(&folder, &folder.write("n.bench", format!("INPUT(e)\n{gates}")), "n.xml", &[]).0.len()
    });
    assert!(large < 11 * small, "{small} and {large} bytes");
}
