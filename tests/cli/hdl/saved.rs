//! Designs that hold what was synthesised: opened with no tools, and brought up to date.

use std::collections::BTreeMap;

use super::{assert_says, example, with_path};
use crate::support::*;

/// Where each part is, by the module that it is in and its name.
fn places(design: &str) -> BTreeMap<(String, String), [i32; 2]> {
    let value = |text: &str, name: &str| {
        Some(text.split_once(&format!(" {name}=\""))?.1.split_once('"')?.0.to_owned())
    };
    let mut places = BTreeMap::new();
    for (index, module) in design.split("<module").enumerate() {
        let owner = value(module, "name").filter(|_| index > 0).unwrap_or_default();
        for part in module.split("<component").skip(1) {
            let place = ["x", "y"]
                .map(|axis| value(part, axis).and_then(|number| number.parse().ok()).expect("a place"));
            places.insert((owner.clone(), value(part, "name").expect("a name")), place);
        }
    }
    places
}

#[test]
#[ignore = "needs Yosys"]
fn a_saved_design_needs_no_tool_and_follows_its_source() {
    let (folder, elsewhere) = (Folder::new(), Folder::new());
    let (source, saved) = (folder.write("cpu.v", example("cpu.v")), elsewhere.path("cpu.xml"));
    folder.write("cpu.hex", example("cpu.hex"));
    latchwork(&["layout", &source, "-o", &saved]).succeeded();
    let old = elsewhere.read("cpu.xml");
    latchwork(&["layout", &source, "-o", &saved]).succeeded();
    assert!(elsewhere.read("cpu.xml") == old && !old.contains(&folder.path("")));

    let arguments = ["run", &saved, "--set", "in=1234", "-c", "200", "--json"];
    let (with_tools, without) =
        (|| latchwork(&arguments).succeeded(), || finish(&mut with_path("", &arguments)).succeeded());
    let first = without();
    assert_eq!((&*first.stderr, first.json()), ("", with_tools().json()));

    folder.write("cpu.hex", example("cpu.hex").replace("1e01", "1e02"));
    assert_ne!(with_tools().json()["outputs"], first.json()["outputs"]);
    assert_says(&without().stderr, &["cpu.v has changed, but `yosys` is not installed"]);

    folder.write(
        "cpu.v",
        example("cpu.v").replace("y = a ^ b", "y = ~a ^ b").replace("out <= b", "out <= b + 16'd1"),
    );
    latchwork(&["layout", &saved, "-o", &saved]).succeeded();
    let (before, after) = (places(&old), places(&elsewhere.read("cpu.xml")));
    assert!(after.len() >= before.len() + 2 && after.values().all(|&place| place != [0, 0]));
    let moves: Vec<i32> =
        before.iter().filter_map(|(name, old)| Some((after.get(name)?[1] - old[1]).abs())).collect();
    assert!(moves.iter().filter(|&&distance| distance <= 40).count() * 10 >= before.len() * 8, "{moves:?}");
    assert!(
        before
            .iter()
            .filter(|((module, _), _)| module == "control")
            .all(|(name, place)| after[name] == *place)
    );

    let last = without();
    assert_eq!(last.stderr, "");
    folder.write("cpu.v", "module cpu (");
    assert_says(&latchwork(&arguments).expect_status(1).stderr, &["cpu.v:"]);
    std::fs::remove_file(source).unwrap();
    assert_says(&with_tools().stderr, &["cannot read", "what was synthesised from it is used"]);
    assert_eq!(with_tools().json(), last.json());
}

#[test]
#[ignore = "needs Yosys"]
fn a_file_is_a_part_as_often_as_one_likes() {
    let folder = Folder::new();
    folder.write("adder.v", example("adder.v"));
    let parts = "A latchwork.Input bitwidth=4 value=5\nC latchwork.Input value=1\nY latchwork.Output bitwidth=4\nZ latchwork.Output\n\
        One latchwork.Module file=adder.v\nTwo latchwork.Module file=adder.v\nHalf latchwork.Module file=adder.v top=half_adder";
    let wires = "One:a=A:out One:b=A:out One:carry_in=C:out Two:a=One:sum Two:b=A:out Two:carry_in=C:out Y:in=Two:sum \
        Half:a=Two:carry_out Half:b=C:out Z:in=Half:carry";
    let design = folder.write("d.xml", design(wires, parts));
    let arguments = ["run", &design, "-c", "0", "--json"];
    assert_says(&finish(&mut with_path("", &arguments)).expect_status(1).stderr, &["apt install yosys"]);
    for change in ["", "// Changed"] {
        folder.write("adder.v", example("adder.v") + change);
        latchwork(&["layout", &design, "-o", &design]).succeeded();
        assert_eq!(folder.read("d.xml").matches("<module ").count(), 4);
        let run = finish(&mut with_path("", &arguments)).succeeded();
        assert_eq!((&*run.stderr, &run.json()["outputs"]), ("", &serde_json::json!({ "Y": 1, "Z": 1 })));
    }
}

#[test]
#[ignore = "needs Yosys and GHDL"]
fn the_programs_run_on_a_students_alu() {
    let (folder, mips) =
        (Folder::new(), std::fs::read_to_string(format!("{ROOT}/designs/mips.xml")).unwrap());
    folder.write("alu.vhd", example("alu.vhd"));
    let start = mips.find("<component name=\"ALU\"").unwrap();
    let alu = &mips[start..start + mips[start..].find("</component>").unwrap()];
    let lines =
        alu.lines().skip(1).filter(|line| !line.contains("operations=") && !line.contains("overflow"));
    let student = format!(
        "<component name=\"ALU\" class=\"latchwork.Module\"><property file=\"alu.vhd\" />{}",
        lines.collect::<String>()
    );
    let design = folder.write("mips.xml", mips.replace(alu, &student));
    latchwork(&["layout", &design, "-o", &design]).succeeded();

    let typed = folder.write("typed", "Ada\n3\n");
    let arithmetic = "main: li $t0, -1000003\nli $t1, 77\ndiv $t0, $t1\nmflo $s0\nmfhi $s1\ndivu $t0, $t1\nmflo $s2\nmult $t0, $t0\n\
        mfhi $s3\nmultu $t0, $t0\nmfhi $s4\nsra $s5, $t0, 3\nmul $s6, $t0, $t1\nend: b end\nnop\n";
    let arithmetic = folder.write("arithmetic.s", arithmetic);
    for program in ["demo", "bubble-sort", "hanoi", "linked-list", "greeting", &arithmetic] {
        let [own, students] = ["mips", &design].map(|design| {
            let mut state =
                latchwork(&["run", design, program, "--input", &typed, "--json"]).succeeded().json();
            state["registers"]
                .as_object_mut()
                .unwrap()
                .retain(|name, _| !name.ends_with("hi") && !name.ends_with("lo"));
            ["cycle", "stop", "registers", "console"]
                .map(|key| state.get(key).unwrap_or_else(|| panic!("no {key} in {state}")).clone())
        });
        assert_eq!(own, students, "{program}");
    }
}
