//! Designs in Verilog and VHDL, cycle for cycle against Icarus Verilog and GHDL.

use std::process::Command;

use crate::support::*;

const CYCLES: usize = 600;

/// A file, its top module, its inputs and its outputs. `clk` comes first, if there is one.
type Case = (&'static str, &'static str, &'static str, &'static str);

const EXAMPLES: [Case; 12] = [
    ("adder.v", "adder", "a:4 b:4 carry_in", "sum:4 carry_out"),
    ("alu.vhd", "alu", "clk op:5 a:32 b:32 shamt:5", "zero negative result:32"),
    ("counter.v", "counter", "clk reset enable down load value:8", "count:8 zero"),
    ("cpu.v", "cpu", "clk in:16", "out:16 pc:5"),
    ("fifo.v", "fifo", "clk reset push pop data_in:8", "data_out:8 full empty"),
    ("gcd.vhd", "gcd", "clk reset start a:6 b:6", "result:6 done"),
    ("multiplier.v", "multiplier", "clk start a:8 b:8", "product:16 done"),
    ("registers.sv", "registers", "clk write:2 rs:4 rt:4 rd:4 data:32", "a:32 b:32"),
    ("stack.vhd", "stack", "clk push pop digit:4", "top:4 segments:7"),
    ("traffic.sv", "traffic", "clk reset_n button", "red amber green"),
    ("uart.vhd", "uart", "clk send data:8", "tx busy"),
    ("wide.v", "wide", "clk clear add word:64", "total:256 exceeds"),
];
const CORNERS: [Case; 4] = [
    ("operators.v", "operators", "a:8 b:8 n:9 op:5", "y:8 flags:16"),
    ("operators.v", "wide_operators", "a:300 b:300 n:9 op:5", "y:300 flags:16"),
    ("operators.vhd", "operators", "clk input a:8 b:8 n:3 op:4", "output:8 m:8 first:8 big:48"),
    ("storage.v", "storage", "clk en rst load i:4 j:4 d:8", "q:56 m:32 w:160 c:8"),
];

struct Trial {
    folder: String,
    file: &'static str,
    top: &'static str,
    has_clock: bool,
    inputs: Vec<(&'static str, usize)>,
    outputs: Vec<(&'static str, usize)>,
    /// For each cycle, the bits of each input.
    vectors: Vec<Vec<String>>,
    scratch: Folder,
}

fn trials(folder: &str, cases: &[Case]) -> Vec<Trial> {
    let ports = |list: &'static str| {
        let port = |port: &'static str| {
            port.split_once(':').map_or((port, 1), |(name, width)| (name, width.parse().expect("a width")))
        };
        list.split(' ').filter(|&name| name != "clk").map(port).collect::<Vec<_>>()
    };
    let trial = |&(file, top, inputs, outputs): &Case| {
        let (has_clock, inputs, mut random) =
            (inputs.starts_with("clk"), ports(inputs), fastrand::Rng::with_seed(1));
        // Each input is mostly 0 for a while, or mostly 1, or neither. So resets rest, and carries run far.
        let mut shares = Vec::new();
        let vector = |cycle: usize| {
            if cycle.is_multiple_of(20) {
                shares =
                    inputs.iter().map(|_| [0.002, 0.05, 0.5, 0.5, 0.5, 0.998][random.usize(..6)]).collect();
            }
            let bits = |(&(_, width), &share): (&(&str, usize), &f64)| {
                (0..width).map(|_| if random.f64() < share { '1' } else { '0' }).collect()
            };
            inputs.iter().zip(&shares).map(bits).collect()
        };
        let (vectors, folder) = ((0..CYCLES).map(vector).collect(), format!("{ROOT}/{folder}"));
        Trial {
            folder,
            file,
            top,
            has_clock,
            inputs,
            outputs: ports(outputs),
            vectors,
            scratch: Folder::new(),
        }
    };
    cases.iter().map(trial).collect()
}

impl Trial {
    fn tool(&self, program: &str, arguments: &[&str]) -> String {
        finish(Command::new(program).args(arguments).current_dir(&self.folder)).succeeded().stdout
    }

    fn ports(&self) -> impl Iterator<Item = (&'static str, usize)> {
        self.has_clock
            .then_some(("clk", 1))
            .into_iter()
            .chain(self.inputs.iter().chain(&self.outputs).copied())
    }

    /// Each cycle's inputs, each followed by `tick`.
    fn steps(&self, assign: impl Fn((&str, usize), &str) -> String, tick: &str) -> String {
        let step = |vector: &Vec<String>| {
            self.inputs.iter().zip(vector).map(|(&port, bits)| assign(port, bits)).collect::<String>() + tick
        };
        self.vectors.iter().map(step).collect()
    }

    fn icarus(&self) -> String {
        let declared = |kind: &str, ports: &[(&str, usize)]| {
            ports.iter().map(|(name, width)| format!("{kind} [{width}-1:0] {name};")).collect::<String>()
        };
        let shown: Vec<&str> = self.outputs.iter().map(|port| port.0).collect();
        let bench = format!(
            "module bench; reg clk = 0; {} {} {} it ({}); task tick; begin #1 $display(\"%b\", {{{}}}); clk = 1; #1 clk = 0; end \
             endtask initial begin {} end endmodule",
            declared("reg", &self.inputs),
            declared("wire", &self.outputs),
            self.top,
            self.ports().map(|(name, _)| format!(".{name}({name})")).collect::<Vec<_>>().join(", "),
            shown.join(", "),
            self.steps(|(name, width), bits| format!("{name} = {width}'b{bits}; "), "tick;\n"),
        );
        let (bench, program) = (self.scratch.write("bench.sv", bench), self.scratch.path("bench"));
        self.tool("iverilog", &["-g2012", "-s", "bench", "-o", &program, self.file, &bench]);
        self.tool("vvp", &[&program])
    }

    fn ghdl(&self) -> String {
        let signal = |(name, width): (&str, usize)| match width {
            1 => format!("signal {name} : std_logic := '0';"),
            _ => format!("signal {name} : std_logic_vector({width} - 1 downto 0) := (others => '0');"),
        };
        let bench = format!(
            "library ieee; use ieee.std_logic_1164.all; entity bench is end; architecture a of bench is {} begin \
             it : entity work.{} port map ({}); process procedure tick is begin wait for 1 ns; \
             std.textio.write(std.textio.output, {} & LF); clk <= '1'; wait for 1 ns; clk <= '0'; end; begin {} wait; end process; end;",
            self.ports().map(signal).collect::<String>(),
            self.top,
            self.ports().map(|(name, _)| format!("{name} => {name}")).collect::<Vec<_>>().join(", "),
            self.outputs.iter().map(|(name, _)| format!("to_string({name})")).collect::<Vec<_>>().join(" & "),
            self.steps(
                |(name, width), bits| if width == 1 {
                    format!("{name} <= '{bits}'; ")
                } else {
                    format!("{name} <= \"{bits}\"; ")
                },
                "tick;\n"
            ),
        );
        let (bench, library) =
            (self.scratch.write("bench.vhd", bench), format!("--workdir={}", self.scratch.path("")));
        self.tool(
            "ghdl",
            &["-c", "--std=08", &library, self.file, &bench, "-r", "bench", "--ieee-asserts=disable"],
        )
    }

    /// A line for each cycle, with all of the outputs in binary.
    fn expected(&self) -> String {
        let lines = if self.file.ends_with(".vhd") { self.ghdl() } else { self.icarus() };
        let known = lines.matches(['0', '1']).count();
        assert!(lines.lines().count() == CYCLES && known > lines.len() / 2, "{}: {lines}", self.file);
        lines
    }

    /// Where the reference has an `x`, any value will do.
    fn check(&self, design: &[&str], expected: &str) {
        let pieces = |bits: &String| {
            bits.as_bytes()
                .rchunks(128)
                .map(|piece| format!("0b{} ", String::from_utf8_lossy(piece)))
                .collect::<String>()
        };
        let vectors: String =
            self.vectors.iter().map(|vector| vector.iter().map(pieces).collect::<String>() + "\n").collect();
        let vectors = self.scratch.write("vectors", vectors);
        let run = latchwork(&[&["run", "--vectors", &vectors], design].concat()).succeeded();
        assert!(
            !run.stderr.contains("not simulated") && run.stdout.lines().count() == CYCLES,
            "{design:?}: {}",
            run.stderr
        );
        for (cycle, (line, expected)) in run.stdout.lines().zip(expected.lines()).enumerate() {
            let mut numbers = line
                .split(' ')
                .map(|number| number.parse::<u128>().unwrap_or_else(|_| panic!("{design:?}: {line}")));
            let port = |&(_, width): &(&str, usize)| {
                let pieces = (0..width)
                    .step_by(128)
                    .zip(&mut numbers)
                    .map(|(low, number)| format!("{number:00$b}", (width - low).min(128)));
                pieces.fold(String::new(), |low, high| high + &low)
            };
            let bits =
                if line.contains(' ') { self.outputs.iter().map(port).collect() } else { line.to_owned() };
            let agrees = |(ours, theirs): (char, char)| ours == theirs || !matches!(theirs, '0' | '1');
            let is_same = bits.len() == expected.len() && bits.chars().zip(expected.chars()).all(agrees);
            assert!(
                is_same,
                "{design:?}, cycle {cycle}, inputs {:?}:\n{bits}, not\n{expected}",
                self.vectors[cycle]
            );
        }
    }

    fn path(&self) -> String {
        format!("{}/{}", self.folder, self.file)
    }
}

#[test]
#[ignore = "needs Yosys, GHDL, Icarus Verilog and ../shared"]
fn the_examples_match_the_simulators_and_are_drawn_legally() {
    let files = std::fs::read_dir(format!("{ROOT}/designs/hdl")).unwrap().flatten();
    let sources = files.filter(|file| file.path().extension().is_some_and(|ending| ending != "hex"));
    assert_eq!(sources.count(), EXAMPLES.len());
    for trial in trials("designs/hdl", &EXAMPLES) {
        let saved = trial.scratch.path("saved.xml");
        let said = latchwork(&["layout", &trial.path(), "-o", &saved]).succeeded().stderr;
        assert!(!said.contains("warning"), "{said}");
        trial.check(&[&saved], &trial.expected());
        // The judge knows nothing of modules, so each is shown to it by itself.
        let text = trial.scratch.read("saved.xml");
        for (index, piece) in text.split("<module ").enumerate() {
            let body =
                if index == 0 { piece.split_once("<design>") } else { piece.split_once('>') }.unwrap().1;
            let body = body.replace("</module>", "").replace("</design>", "");
            let measures = judged(&trial.scratch.write("one.xml", format!("<design>{body}</design>")));
            assert!(
                measures["overlaps"] == 0 && measures["length"].as_u64() > Some(0),
                "{}: {measures}",
                trial.file
            );
        }
    }
}

#[test]
#[ignore = "needs Yosys, GHDL and Icarus Verilog"]
fn every_operator_and_kind_of_storage_matches_the_simulators() {
    for trial in trials("tests/data/hdl", &CORNERS) {
        trial.check(&[&trial.path(), "--top", trial.top], &trial.expected());
    }
}

#[test]
#[ignore = "needs Yosys and Icarus Verilog"]
fn netlists_of_words_and_of_gates_match_icarus() {
    const SCRIPTS: [&str; 6] = [
        "proc",
        "proc; flatten; opt; memory -nomap; opt_clean",
        "proc; opt; memory -nomap; memory_unpack; alumacc; maccmap; bmuxmap; opt_clean",
        "proc; memory -nordff; opt; techmap; opt_clean",
        // By itself, `synth` lets a write past the end of a memory wrap round.
        "proc; memory -nordff; synth -nofsm -noabc; muxcover -nodecode; abc -g gates,AOI3,OAI3,AOI4,OAI4,NMUX; opt_clean",
        "proc; memory -nordff; synth -nofsm -flatten -lut 4",
    ];
    let all = trials("designs/hdl", &EXAMPLES).into_iter().chain(trials("tests/data/hdl", &CORNERS));
    for trial in all.filter(|trial| !trial.file.ends_with(".vhd")) {
        let expected = trial.expected();
        let count = if trial.top.starts_with("wide") { 2 } else { SCRIPTS.len() };
        for (number, script) in SCRIPTS[..count].iter().enumerate() {
            let netlist = trial.scratch.path(&format!("{}-{number}.json", trial.top));
            let script = format!("hierarchy -top {}; {script}; write_json {netlist}", trial.top);
            trial.tool("yosys", &["-q", "-p", &script, trial.file]);
            trial.check(&[&netlist], &expected);
        }
    }
}
