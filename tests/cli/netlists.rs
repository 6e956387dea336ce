//! Netlists as designs, and the options that drive their inputs.

use std::process::Command;

use crate::support::*;

const ADDER: &str = ".model adder\n.inputs a[0] b c\n.outputs carry sum\n.names a[0] b c carry\n11- 1\n1-1 1\n-11 1\n\
    .names a[0] b c sum\n100 1\n010 1\n001 1\n111 1\n.delay 3\n.end\n";

#[test]
fn vectors_and_settings_drive_the_inputs() {
    let folder = Folder::new();
    let adder = folder.write("ADDER.BLIF", ADDER);
    let vectors = folder.write("v", "000\r\n1, 1, 0 # two\n\n.inputs c b\n11\n");
    let run = latchwork(&["run", &adder, "--vectors", &vectors, "-c", "3"]).succeeded();
    assert_eq!(run.stdout, "00\n10\n11\n11\n");
    assert!(run.stderr.contains("line 13: the unknown directive `.delay` is ignored"), "{}", run.stderr);

    let vectors = folder.write("v", "00\n01\n");
    let json =
        latchwork(&["run", &adder, "--set", "a[0]=1", "--vectors", &vectors, "--json"]).succeeded().json();
    assert_eq!(json["vectors"], serde_json::json!(["01", "10"]));
    assert_eq!(json["outputs"], serde_json::json!({ "carry": 1, "sum": 0 }));

    let refusal = latchwork(&["run", &adder, "--vectors", &vectors]).expect_status(1).stderr;
    assert!(refusal.contains("2 values for 3 inputs") && refusal.contains("v:1:1"), "{refusal}");
    for (setting, reason) in [("b=2", "`b` cannot be `2`"), ("d=1", "no input `d`"), ("b", "NAME=VALUE")] {
        assert!(latchwork(&["run", &adder, "--set", setting]).expect_status(2).stderr.contains(reason));
    }
}

#[test]
fn wide_inputs_take_numbers() {
    let folder = Folder::new();
    let parts = "A latchwork.Input bitwidth=100 value=5\nB latchwork.Input bitwidth=100\n\
        Add latchwork.Adder bitwidth=100\nY latchwork.Output bitwidth=100\nZ latchwork.Output bitwidth=100";
    let wide = folder.write("wide.xml", design("Add:a=A:out Add:b=B:out Y:in=Add:sum Z:in=A:out", parts));
    let vectors = folder.write("v", ".inputs B\n10\n-1\n0x10000000000000000\n");
    let run = latchwork(&["run", &wide, "--vectors", &vectors]).succeeded();
    assert_eq!(run.stdout, "15 5\n4 5\n18446744073709551621 5\n");
}

#[test]
fn a_netlist_is_never_overwritten() {
    let folder = Folder::new();
    let adder = folder.write("adder.blif", ADDER);
    latchwork(&["run", &adder, "--trace", &adder]).expect_status(2);
    latchwork(&["route", &adder, "-o", &adder]).expect_status(2);
    latchwork(&["compare", "counter", &adder, "--counterexample", &adder]).expect_status(2);
    assert_eq!(folder.read("adder.blif"), ADDER);
}

/// ABC reads each netlist and writes it as Verilog, which Icarus runs.
#[test]
#[ignore = "needs ABC, Icarus Verilog and ../shared"]
fn all_shared_netlists_simulate_as_in_abc() {
    const CYCLES: usize = 100;
    let (folder, mut random) = (Folder::new(), fastrand::Rng::with_seed(1));
    let netlists = shared_netlists();
    assert_eq!(netlists.len(), 34);
    for netlist in netlists {
        let start = if netlist.ends_with(".bench") { "init -z;" } else { "" };
        let facts = abc(&format!(
            "read {netlist}; {start} strash; short_names; print_stats; write_verilog {}",
            folder.path("m.v")
        ));
        let numbers = facts.split_once("i/o").unwrap().1.split(|letter: char| !letter.is_ascii_digit());
        let numbers: Vec<usize> = numbers.filter_map(|number| number.parse().ok()).collect();
        let (inputs, outputs, has_clock) = (numbers[0], numbers[1], numbers[2] > 0);
        let vector = |_| (0..inputs).map(|_| random.digit(2)).chain(['\n']).collect::<String>();
        let vectors = folder.write("vectors", (0..CYCLES).map(vector).collect::<String>());

        let module = folder.read("m.v");
        let module = module.split_once("\nmodule ").unwrap().1.split_once(' ').unwrap().1;
        let pins =
            (1..=inputs).map(|pin| format!("i[{pin}]")).chain((1..=outputs).map(|pin| format!("o[{pin}]")));
        let pins: Vec<String> = has_clock.then(|| "clock".to_owned()).into_iter().chain(pins).collect();
        let bench = format!(
            "module m {module}\nmodule bench; reg clock = 0; reg [1:{inputs}] i, all [1:{CYCLES}]; wire [1:{outputs}] o;
            integer n; m m ({}); initial begin $readmemb(\"{vectors}\", all, 1, {CYCLES});
            for (n = 1; n <= {CYCLES}; n++) begin i = all[n]; #1 $display(\"%b\", o); clock = 1; #1 clock = 0; end
            end endmodule",
            pins.join(", ")
        );
        finish(Command::new("iverilog").args([
            "-g2012",
            "-o",
            &folder.path("bench"),
            &folder.write("bench.v", bench),
        ]))
        .succeeded();
        let expected = finish(Command::new("vvp").arg(folder.path("bench"))).succeeded().stdout;
        assert_eq!(expected.lines().count(), CYCLES);
        assert!(
            latchwork(&["run", &netlist, "--vectors", &vectors]).succeeded().stdout == expected,
            "{netlist}"
        );
    }
}

#[test]
fn blif_may_search_other_files_and_leave_out_its_ports() {
    let folder = Folder::new();
    let sub = folder.write("sub.blif", ".model s\n.inputs i\n.outputs o\n.names i o\n0 1\n.end\n");
    let top = folder
        .write("top.blif", ".model top\n.inputs a\n.outputs y\n.search sub.blif\n.subckt s i=a o=y\n.end\n");
    assert_eq!(
        latchwork(&["run", &top, "--vectors", &folder.write("v", "0\n1\n")]).succeeded().stdout,
        "1\n0\n"
    );
    latchwork(&["run", &top, "--trace", &sub]).expect_status(2);

    let bare = folder.write("bare.blif", ".model a\n.names x y z\n11 1\n.end\n");
    let run = latchwork(&["run", &bare, "--vectors", &folder.write("v", "01\n11\n")]).succeeded();
    assert!(run.stdout == "0\n1\n" && run.stderr.contains("taken to be `x y`"), "{run:?}");
}
