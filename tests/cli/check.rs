//! `latchwork check`

use crate::support::*;

const FAULTY: &str = r#"<design>
  <simulator class="syncsim.simulators.softsim.SoftSim">
    <property a:in="c:out" b:in="a:out" c:in="b:out" />
    <property mux:selcet="one:out" mux:in0="one:out" mux:in1="oen:out" />
  </simulator>
  <component name="a" class="mips.ShiftPart" />
  <component name="b" class="mips.ShiftPart" />
  <component name="c" class="mips.ShiftPart" />
  <component name="one" class="mips.ConstantPart"><property bitwidth="4" /></component>
  <component name="one" class="mips.ConstantPart" />
  <component name="mux" class="mips.MuxPart"><property width="2"></component>
  <component name="alu" class="mips.AlluPart" />
  <component name="k" class="mips.ConstantPart"><property bitwidth="wide" /></component>
  <gfx class="mips.TextComponent" x="-5" colour="red" />
  <router><property wireTurnPenalty="501" /></router>
</design>
"#;

#[test]
fn all_problems_come_at_once_with_place_excerpt_and_hint() {
    let folder = Folder::new();
    let report = latchwork(&["check", &folder.write("faulty.xml", FAULTY)]).expect_status(1).stderr;
    let expected = [
        ("error: combinational loop: a -> b -> c -> a", "3:15", "put a register"),
        ("error: `mux` has no input `selcet`", "4:15", "did you mean `select`?"),
        ("warning: width mismatch: `mux:in0` takes 8 bits but `one:out` gives 4", "4:36", "read as 0"),
        ("error: there is no component `oen`", "4:63", "did you mean `one`?"),
        ("error: duplicate name: two components are called `one`", "10:20", "on line 9"),
        ("error: undriven input: nothing drives `mux:select`", "11:20", "add <property mux:select="),
        ("error: bad XML: `<property>` is never closed", "11:47", "`/>`"),
        ("error: unknown part class `mips.AlluPart`", "12:32", "did you mean `mips.AluPart`?"),
        ("error: `bitwidth` cannot be `wide`", "13:69", "from 1 to 128"),
        ("error: `x` cannot be `-5`", "14:38", "from 0 to"),
        ("error: `<gfx>` has no attribute `colour`", "14:42", "choose from"),
        ("error: `wireTurnPenalty` cannot be `501`", "15:38", "from 0 to 500"),
    ];
    let messages: Vec<&str> = report.split("\n\n").collect();
    assert_eq!(messages.len(), expected.len() + 1, "{report}");
    for (message, (title, place, hint)) in messages.iter().zip(expected) {
        let line =
            FAULTY.lines().nth(place.split(':').next().unwrap().parse::<usize>().unwrap() - 1).unwrap();
        assert!(
            message.starts_with(title) && message.contains(&format!("faulty.xml:{place}\n")),
            "{message}"
        );
        assert!(
            message.contains(line.trim()) && message.split("hint: ").nth(1).unwrap().contains(hint),
            "{message}"
        );
    }
    assert!(report.ends_with("faulty.xml: 11 errors, 1 warning\n"));
}

#[test]
fn a_warning_alone_is_no_failure() {
    let text = design("r:in=k:out", "r mips.RegisterPart bitwidth=4\nk mips.ConstantPart");
    let report = latchwork(&["check", &Folder::new().write("d.xml", text)]).succeeded().stderr;
    assert!(report.contains("the extra high bits are dropped"), "{report}");
}

#[test]
fn each_loop_is_reported_even_behind_another() {
    let text = design(
        "a:in0=a:out a:in1=k:out b:in0=a:out b:in1=c:out c:in0=b:out c:in1=b:out",
        "c latchwork.Gate\nb latchwork.Gate\na latchwork.Gate\nk latchwork.Constant bitwidth=1",
    );
    let report = latchwork(&["check", &Folder::new().write("d.xml", text)]).expect_status(1).stderr;
    assert!(report.contains("loop: a -> a\n") && report.contains("loop: c -> b -> c\n"), "{report}");
}

#[test]
fn what_is_no_design_gets_its_reason() {
    let folder = Folder::new();
    for (content, reason) in [
        (&b""[..], "this is not a design file"),
        (b"\x7FELF\x01\x02\xFF<", "this is not a design file"),
        (b"<svg><g/></svg>", "this is not a design file"),
        (b"<design><component name=\"a", "bad XML"),
        (b"<design><!-- open", "bad XML"),
        (b"<design>", "`<design>` is never closed"),
        (b"<design/><design/>", "follows the end of the design"),
    ] {
        let report = latchwork(&["check", &folder.write("d.xml", content)]).expect_status(1).stderr;
        assert!(report.contains(reason), "{report}");
    }
    assert!(latchwork(&["check", "mipps"]).expect_status(1).stderr.contains("built-in design `mips`?"));
    let deep = format!("<design>{}", "<gfx>".repeat(100_000));
    assert!(
        latchwork(&["check", &folder.write("d.xml", deep)])
            .expect_status(1)
            .stderr
            .contains("nested more than")
    );
}

#[test]
fn every_design_in_the_folder_is_built_in_and_has_no_problems() {
    let files = std::fs::read_dir(format!("{ROOT}/designs")).unwrap().map(|entry| entry.unwrap().file_name());
    let names: Vec<String> =
        files.filter_map(|name| Some(name.to_str()?.strip_suffix(".xml")?.to_owned())).collect();
    assert_eq!(names.len(), 5);
    for name in names {
        assert_eq!(latchwork(&["check", &name]).succeeded().stderr, format!("{name}: no problems\n"));
    }
}

fn warnings(text: &str) -> String {
    latchwork(&["check", &Folder::new().write("d.xml", text)]).succeeded().stderr
}

#[test]
fn a_stale_stored_wire_is_reported() {
    let folder = Folder::new();
    latchwork(&["route", "counter", "-o", &folder.path("d.xml")]).succeeded();
    let routed = folder.read("d.xml");
    assert!(warnings(&routed).ends_with("no problems\n"));
    let report = warnings(&routed.replace("Adder:b=\"Step:out\"", "Adder:b=\"PlusOne:out\""));
    assert!(report.contains("no wire from `PlusOne:out` to `Adder:b`"), "{report}");
}

#[test]
fn a_narrow_bus_is_not_said_to_lose_bits() {
    let parts = "k mips.ConstantPart\nb mips.BusPart bitwidth=2\nr mips.RegisterPart";
    let report = warnings(&design("b:in=k:out r:in=b:out", parts));
    assert!(report.contains("a bus passes on all") && !report.contains("read as 0"), "{report}");
}

#[test]
fn a_port_outside_its_box_gets_a_warning() {
    let text = "<design><component name='k' class='mips.ConstantPart'><gfx class='mips.TextComponent'/>\
                <port name='out' type='out' x='east' y='33'/></component></design>";
    assert!(warnings(text).contains("the port `k:out` lies outside its box"));
    assert!(warnings(&text.replace("33", "32")).ends_with("no problems\n"));
}

#[test]
fn a_listing_in_place_of_the_design_is_told_so() {
    let report = latchwork(&["run", &Folder::new().program(&[HALT])]).expect_status(1).stderr;
    assert!(report.starts_with("error: this is a program's listing"), "{report}");
}

#[test]
fn a_place_far_along_a_line_has_its_true_column() {
    let text = format!("<design><!--{0}--><oops/><!--{0}--></design>", "ö".repeat(5000));
    let report = latchwork(&["check", &Folder::new().write("d.xml", text)]).expect_status(1).stderr;
    assert!(report.contains("d.xml:1:5017\n") && report.contains("--><oops/>"), "{report}");
}
