//! Opening Verilog, VHDL and Yosys's JSON.

mod faults;
mod reference;
mod saved;

use std::process::Command;

use serde_json::json;

use crate::support::*;

fn example(name: &str) -> String {
    std::fs::read_to_string(format!("{ROOT}/designs/hdl/{name}")).expect("an example")
}

/// With only this folder to find programs in.
fn with_path(folder: &str, arguments: &[&str]) -> Command {
    let mut command = command(arguments);
    command.env("PATH", folder);
    command
}

#[track_caller]
fn assert_says(text: &str, phrases: &[&str]) {
    phrases.iter().for_each(|phrase| assert!(text.contains(phrase), "no `{phrase}` in:\n{text}"));
}

fn netlist(ports: serde_json::Value, cells: serde_json::Value) -> String {
    json!({ "modules": { "m": { "ports": ports, "cells": cells } } }).to_string()
}

#[test]
fn constant_and_shared_bits_need_no_tool() {
    let folder = Folder::new();
    let ports = json!({
        "a": { "direction": "input", "bits": [2, 3, 4] },
        "y": { "direction": "output", "bits": [4, "1", 2, 2, "x", 5, 6] },
        "z": { "direction": "output", "bits": [3, 4, 4, 4] },
    });
    let cells = json!({ "c": { "type": "$add", "parameters": { "A_SIGNED": 0 }, "connections": { "A": [2, 3], "B": ["1"], "Y": [5, 6] } } });
    let (design, vectors) = (folder.write("M.JSON", netlist(ports, cells)), folder.write("v", "1\n6\n"));
    let run = finish(&mut with_path("", &["run", &design, "--vectors", &vectors])).succeeded();
    assert_eq!(run.stdout, format!("{} 0\n{} 15\n", 0b100_1110, 0b110_0011));
    latchwork(&["layout", &design, "-o", &design]).expect_status(2);
    latchwork(&["run", &design, "--trace", &design]).expect_status(2);
}

#[test]
fn a_faulty_netlist_is_refused_with_its_cause() {
    let folder = Folder::new();
    let refusal = |text: &str| latchwork(&["check", &folder.write("m.json", text)]).expect_status(1).stderr;
    assert_says(&refusal("{\n\"modules\": {\n\"m\": 3 } }"), &["not a netlist of Yosys", "m.json:3:"]);
    assert_says(&refusal("{ \"modules\": {} }"), &["no module"]);
    assert_says(
        &refusal(&netlist(json!({}), json!({ "c": { "type": "m", "connections": {} } }))),
        &["`m` contains itself"],
    );
    let gate = json!({ "type": "$_NOT_", "connections": { "A": [2], "Y": [3] } });
    assert_says(&refusal(&netlist(json!({}), json!({ "c": gate, "d": gate }))), &["more than one driver"]);
    assert_says(
        &latchwork(&["check", "counter", "--top", "m"]).expect_status(1).stderr,
        &["--top is for Verilog"],
    );
}

#[test]
fn cells_with_ports_of_any_width_or_none_never_crash() {
    const KINDS: &str = "add sub mul neg div modfloor and not mux pmux bmux bwmux demux lut shl sshr shiftx eq lt reduce_xor \
        logic_and alu fa slice concat dff adffe sdffce aldffe dffsre mem_v2 memrd_v2 memwr meminit_v2 _MUX8_ _DFFE_PN0P_ _DFFSR_PPP_";
    const PORTS: &str = "A B C S D AD EN SET CLR ARST SRST ALOAD ADDR RD_ADDR RD_CLK WR_ADDR WR_DATA WR_EN";
    let (folder, mut random) = (Folder::new(), fastrand::Rng::with_seed(1));
    for _ in 0..8 {
        let (mut cells, mut results) = (serde_json::Map::new(), Vec::new());
        for (index, kind) in KINDS.split_whitespace().enumerate() {
            let width = |random: &mut fastrand::Rng| [0, 1, 1, 2, 3, 7, 130][random.usize(..7)];
            let mut connections = json!({ "CLK": [2], "WR_CLK": [2] });
            for port in PORTS.split(' ') {
                let bit = |random: &mut fastrand::Rng| {
                    if random.u8(..5) == 0 {
                        json!(["0", "1", "x"][random.usize(..3)])
                    } else {
                        json!(random.u32(3..11))
                    }
                };
                connections[port] = (0..width(&mut random)).map(|_| bit(&mut random)).collect();
            }
            let output = match kind {
                "mem_v2" => "RD_DATA",
                _ if kind.starts_with("mem") => "DATA",
                _ if kind.to_lowercase().contains("dff") => "Q",
                _ => "Y",
            };
            let own: Vec<usize> = (1000 * (index + 1)..).take(width(&mut random)).collect();
            connections[output] = json!(own);
            results.extend(own);
            let numbers = ["WIDTH", "SIZE", "ABITS", "OFFSET", "A_SIGNED", "B_SIGNED", "CLK_ENABLE", "LUT"];
            let mut parameters =
                json!({ "CLK_POLARITY": 1, "WR_CLK_POLARITY": 1, "WR_CLK_ENABLE": 1, "MEMID": kind });
            numbers.iter().for_each(|&name| parameters[name] = json!(width(&mut random)));
            cells.insert(
                kind.to_owned(),
                json!({ "type": format!("${kind}"), "parameters": parameters, "connections": connections }),
            );
        }
        let ports = json!({
            "clk": { "direction": "input", "bits": [2] },
            "a": { "direction": "input", "bits": (3..11).collect::<Vec<_>>() },
            "y": { "direction": "output", "bits": results },
        });
        latchwork(&["run", &folder.write("m.json", netlist(ports, cells.into())), "-c", "2"]).succeeded();
    }
}

#[test]
fn a_missing_tool_is_named_with_the_way_to_install_it() {
    for (file, tool) in [("counter.v", "yosys"), ("uart.vhd", "ghdl")] {
        let said = finish(&mut with_path("", &["check", &format!("{ROOT}/designs/hdl/{file}")]))
            .expect_status(1)
            .stderr;
        assert_says(&said, &[&format!("`{tool}` is not installed"), &format!("apt install {tool}")]);
    }
}

#[test]
#[cfg(unix)]
fn a_tool_that_does_not_end_is_stopped_and_one_beside_the_design_is_not_run() {
    use std::os::unix::fs::PermissionsExt;
    let folder = Folder::new();
    let (design, tool) = (
        folder.write("counter.v", example("counter.v")),
        folder.write("yosys", "#!/bin/sh\nexec /bin/sleep 600\n"),
    );
    std::fs::set_permissions(tool, std::fs::Permissions::from_mode(0o755)).unwrap();
    let mut command = with_path(&folder.path(""), &["check", &design]);
    let said = finish(command.env("LATCHWORK_SYNTHESIS_SECONDS", "0.2")).expect_status(1).stderr;
    assert_says(&said, &["`yosys` was stopped after 0.2 s"]);
    assert_says(
        &finish(with_path(".", &["check", &design]).current_dir(folder.path(""))).stderr,
        &["not installed"],
    );
}

#[test]
fn a_source_cannot_name_files_outside_its_folder_or_write_any() {
    let (folder, elsewhere) = (Folder::new(), Folder::new());
    let other = elsewhere.write("words.hex", "00\n");
    for (name, text, cause) in [
        ("a.v", format!("\n`include \"{other}\"\nmodule a; endmodule"), "within the source's folder"),
        (
            "b.v",
            format!("module b; reg [7:0] m [0:1];\ninitial $readmemh(\"{other}\", m); endmodule"),
            "within the source's folder",
        ),
        (
            "c.vhd",
            "entity c is end; architecture a of c is\nfile f : text open WRITE_MODE is \"log\"; begin end;"
                .to_owned(),
            "could write",
        ),
    ] {
        assert_says(
            &latchwork(&["check", &folder.write(name, text)]).expect_status(1).stderr,
            &[cause, &format!("{name}:2:")],
        );
    }
}

#[test]
#[ignore = "needs Yosys"]
fn a_name_that_is_put_together_cannot_leave_the_folder_either() {
    let (folder, elsewhere) = (Folder::new(), Folder::new());
    let other = elsewhere.write("words.hex", "00\n").replace(".hex", "");
    let text = format!(
        "module b (input a, output [7:0] y); reg [7:0] m [0:1]; initial $readmemh({{\"{other}\", \".hex\"}}, m); assign y = m[a]; endmodule"
    );
    assert_says(
        &latchwork(&["check", &folder.write("b.v", text)]).expect_status(1).stderr,
        &["words.hex, which is not within its folder"],
    );
}

#[test]
#[ignore = "needs Yosys and GHDL"]
fn any_name_and_encoding_of_a_file_will_do() {
    let folder = Folder::new();
    for (name, source) in [("-p x; y \"z\" [*].v", "counter.v"), ("-e $HOME ö.VHD", "uart.vhd")] {
        let text =
            format!("\u{FEFF}{}", example(source).replace('\n', "\r\n").replacen("\r\n", " — Größe\r\n", 1));
        for bytes in [text.clone().into_bytes(), text.encode_utf16().flat_map(u16::to_le_bytes).collect()] {
            folder.write(name, bytes);
            let said =
                finish(command(&["check", "--", name]).current_dir(folder.path(""))).succeeded().stderr;
            assert_says(&said, &["no problems"]);
        }
    }
    let said = latchwork(&["check", &folder.write("c.v", example("counter.v")), "--top", "counter; stat"])
        .expect_status(1)
        .stderr;
    assert_says(&said, &["there is no module `counter; stat`"]);
}

#[test]
#[ignore = "needs Yosys and GHDL"]
fn errors_are_shown_with_their_lines() {
    let folder = Folder::new();
    folder.write("width.vh", "`define N 4\nwire wire;\n");
    for (name, text, phrases) in [
        (
            "c.v",
            example("counter.v").replace("count == 0", "count == == 0"),
            ["c.v:12:", "assign zero = count == == 0;"],
        ),
        (
            "i.v",
            "module i (input a);\n`include \"width.vh\"\nendmodule".to_owned(),
            ["width.vh:2:", "wire wire;"],
        ),
        (
            "u.vhd",
            example("uart.vhd").replace("frame(0)", "farme(0)"),
            ["u.vhd:44:11", "no declaration for \"farme\""],
        ),
    ] {
        assert_says(&latchwork(&["run", &folder.write(name, text)]).expect_status(1).stderr, &phrases);
    }
}

#[test]
#[ignore = "needs Yosys and GHDL"]
fn the_top_is_found_or_chosen_and_other_files_supply_the_rest() {
    let folder = Folder::new();
    let outputs = |arguments: &[&str]| {
        latchwork(&[&["run", "-c", "0", "--json"], arguments].concat()).succeeded().json()["outputs"].clone()
    };
    let adder = example("adder.v");
    let (parts, top) = adder.split_at(adder.find("module adder").unwrap());
    folder.write("parts.sv", parts);
    folder.write("broken.v", "module other (");
    let design = folder.write("main.v", format!("{top} module bench; adder it (); endmodule"));
    assert_eq!(outputs(&[&design, "--set", "a=9", "--set", "b=8"]), json!({ "sum": 1, "carry_out": 1 }));
    assert_eq!(outputs(&[&design, "--top", "half_adder", "--set", "a=1"]), json!({ "sum": 1, "carry": 0 }));
    assert_says(
        &latchwork(&["check", &design, "--top", "ful_adder"]).expect_status(1).stderr,
        &["did you mean `full_adder`?"],
    );
    let watched = latchwork(&["run", &design, "-c", "0", "--set", "a=2", "--watch", "place_1__add.low:sum"])
        .succeeded();
    assert_says(&(watched.stdout + &watched.stderr), &["place_1__add.low:sum = 0x1"]);

    let gcd = example("gcd.vhd");
    let (operand, top) = gcd.split_at(gcd.rfind("library ieee").unwrap());
    folder.write("operand.vhdl", operand);
    assert_eq!(outputs(&[&folder.write("gcd.vhd", top), "--top", "GCD"]), json!({ "result": 1, "done": 1 }));
}

#[test]
#[ignore = "needs Yosys, GHDL and ../shared"]
fn what_cannot_be_simulated_is_drawn_and_named() {
    let (folder, design) = (Folder::new(), format!("{ROOT}/tests/data/hdl/unsimulated.v"));
    let saved = folder.path("saved.xml");
    latchwork(&["layout", &design, "-o", &saved]).succeeded();
    assert_eq!(judged(&saved)["overlaps"], 0);
    for design in [&design, &saved] {
        let run = latchwork(&["run", design, "-c", "5", "--json"]).succeeded();
        assert_eq!(
            (&run.json()["outputs"]["count"], &run.json()["outputs"]["held"]),
            (&json!(5), &json!(null))
        );
        let causes = [
            "is a latch (unsimulated.v:4)",
            "runs on a second clock, `slow` (unsimulated.v:5)",
            "runs on the other edge of the clock, `clk` (unsimulated.v:6)",
            "is a tri-state buffer",
            "`pad_inout` is drawn but not simulated, because it is an `inout` port",
            "`cell0` is drawn but not simulated, because it is a `vendor_cell`, which is not defined",
            "is on a loop",
        ];
        assert_says(&run.stderr, &causes);
    }
    let latch = "entity l is port (e, d : in bit; q : out bit); end;
        architecture a of l is begin process (e, d) begin if e = '1' then q <= d; end if; end process; end;";
    assert_says(
        &latchwork(&["check", &folder.write("l.vhd", latch)]).succeeded().stderr,
        &["not simulated", "latch"],
    );
}
