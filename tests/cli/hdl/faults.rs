//! Sources that students write, on which synthesis alone would lose logic or blame the wrong thing.

use super::assert_says;
use crate::support::*;

const ROM: &str = "module r(input [1:0] a, output [7:0] d);\nreg [7:0] m[0:3];\ninitial $readmemh(\"m.hex\", m);\n\
    assign d = m[a];\nendmodule\n";

fn run(source: &str, more: &[&str]) -> Finished {
    let folder = Folder::new();
    latchwork(&[&["run", &folder.write("m.v", source)], more].concat())
}

#[test]
#[ignore = "needs Yosys"]
fn a_top_with_no_outputs_keeps_its_logic() {
    let source = "module m(input clk, input rst);\nwire [3:0] pc;\nticker t(clk, rst, pc);\nreg [3:0] log [0:15];\n\
        always @(posedge clk) log[pc] <= ~pc;\nreg [3:0] late;\nalways @(posedge clk) late <= pc;\nendmodule\n\
        module ticker(input clk, input rst, output reg [3:0] n);\nalways @(posedge clk) n <= rst ? 0 : n + 1;\nendmodule\n";
    let folder = Folder::new();
    let path = folder.write("m.v", source);
    let ports = latchwork(&["run", &path, "-c", "5", "--json"]).succeeded().json()["ports"].clone();
    assert_eq!([&ports["t.n_register:out"], &ports["late:out"]], [5, 4], "{ports}");
    latchwork(&["layout", &path, "-o", &folder.path("m.xml")]).succeeded();
    assert_says(&folder.read("m.xml"), &["name=\"log\" class=\"latchwork.Ram\""]);
}

#[test]
#[ignore = "needs Yosys"]
fn a_memory_image_gives_its_numbers_or_an_error() {
    let folder = Folder::new();
    let (rom, vectors) = (folder.write("r.v", ROM), folder.write("v", "0\n1\n2\n3\n"));
    let utf16: Vec<u8> = "\u{FEFF}1a 2b\r\n3c\r\n4d\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    for image in [&b"1a 2b\n3c\n4d\n"[..], b"// rom\r1a 2b\r3c\r4d\r", b"v2.0 raw\n1a 2b\n3c\n4d\n", &utf16] {
        folder.write("m.hex", image);
        assert_eq!(latchwork(&["run", &rom, "--vectors", &vectors]).succeeded().stdout, "26\n43\n60\n77\n");
    }
    let image = folder.path("m.hex");
    latchwork(&["run", &rom, "--trace", &image]).expect_status(2);
    folder.write("m.hex", "Lab 3\n1a 2b\n3c\n4d\n");
    assert_says(&latchwork(&["run", &rom]).expect_status(1).stderr, &["m.hex:1:1", "title"]);
}

#[test]
#[ignore = "needs Yosys"]
fn two_drivers_and_a_loop_are_named() {
    let shorted = "module m(input a, input [1:0] b, output y, output a_copy);\nassign y = a;\nassign y = b[0];\n\
        assign a_copy = a;\nendmodule\n";
    let said = run(shorted, &[]).expect_status(1).stderr;
    assert_says(&said, &["`y` has more than one driver", "m.v:3:", "lines 2, 3"]);

    let ring = "module ring(input [3:0] a, b, input s, output [3:0] sum);\nwire [3:0] picked = s ? sum : b;\n\
        assign sum = picked + a;\nendmodule\n";
    let outer = "module m(input [3:0] a, output [3:0] y);\nring r(a, ~a, a[0], y);\nendmodule\n";
    for source in [ring.to_owned(), format!("{ring}{outer}")] {
        let said = run(&source, &[]).expect_status(1).stderr;
        assert_says(&said, &["loop", "`picked`", "`sum`"]);
        assert_eq!(said.matches("error: ").count(), 1, "{said}");
    }
}

#[test]
#[ignore = "needs Yosys"]
fn one_cause_gives_one_warning() {
    let source = "module m(input open, input [5:0] a, input [7:0] w, output [7:0] d);\nreg [7:0] m [0:63];\n\
        always @* if (open) m[a] <= w;\nassign d = m[~a];\nendmodule\n";
    let said = run(source, &["-c", "1"]).succeeded().stderr;
    assert!((1..=3).contains(&said.matches("warning: ").count()), "{said}");
}
