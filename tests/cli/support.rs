//! Runs the binary, and makes designs and programs for it.

use std::fmt::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use serde_json::Value;

pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");

#[derive(Debug)]
pub struct Finished {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Finished {
    #[track_caller]
    pub fn expect_status(self, status: i32) -> Self {
        assert_eq!(self.status, status, "{}{}", self.stdout, self.stderr);
        self
    }

    #[track_caller]
    pub fn succeeded(self) -> Self {
        self.expect_status(0)
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).expect("standard output is JSON")
    }
}

pub fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_latchwork"));
    command.args(arguments).env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").stdin(Stdio::null());
    command
}

pub fn finish(command: &mut Command) -> Finished {
    let output = command.output().unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Finished {
        status: output.status.code().unwrap_or(-1),
        stdout: text(&output.stdout),
        stderr: text(&output.stderr),
    }
}

pub fn latchwork(arguments: &[&str]) -> Finished {
    finish(&mut command(arguments))
}

pub fn sample(name: &str) -> String {
    std::fs::read_to_string(format!("{ROOT}/tests/data/samples/{name}")).expect("the sample is text")
}

/// A file in the shared material beside the project.
pub fn shared(path: &str) -> String {
    let path = format!("{ROOT}/../shared/{path}");
    assert!(Path::new(&path).exists(), "{path} is missing");
    path
}

/// The outside judge's measures of a legal drawing.
#[track_caller]
pub fn judged(design: &str) -> Value {
    finish(Command::new("python3").args(["-B", &shared("tools/score_wires.py"), design, "--explain"]))
        .succeeded()
        .json()
}

pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().expect("a temporary folder"))
    }

    pub fn path(&self, name: &str) -> String {
        self.0.path().join(name).to_string_lossy().into_owned()
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> String {
        std::fs::write(self.path(name), content).expect("a writable folder");
        self.path(name)
    }

    pub fn read(&self, name: &str) -> String {
        String::from_utf8_lossy(&std::fs::read(self.path(name)).expect("the file exists")).into_owned()
    }

    /// A listing with `code` at address 0, and 64 bytes of `.data` at 0x1000.
    pub fn program(&self, code: &[u32]) -> String {
        self.listing(code, false)
    }

    pub fn listing(&self, code: &[u32], little_endian: bool) -> String {
        let order = if little_endian { "little" } else { "big" };
        let in_order = |word: &u32| if little_endian { word.swap_bytes() } else { *word };
        let mut text = format!("p.elf:     file format elf32-trad{order}mips\nSections:\n");
        let sections = [(".text", 0, code), (".data", 0x1000, &[0; 16][..])];
        for (name, address, words) in sections {
            let _ = writeln!(
                text,
                "  0 {name} {:08x} {address:08x} {address:08x} 00010000 2**4",
                4 * words.len()
            );
        }
        for (name, address, words) in sections {
            let _ = writeln!(text, "Contents of section {name}:");
            for (row, words) in words.chunks(4).enumerate() {
                let words: Vec<String> = words.iter().map(|word| format!("{:08x}", in_order(word))).collect();
                let _ = writeln!(text, " {:04x} {}  ....", address + 16 * row, words.join(" "));
            }
        }
        self.write("program.objdump", text)
    }
}

/// A design from `target=source` pairs, and components as `name class property=value …`, one on each line.
pub fn design(connections: &str, components: &str) -> String {
    let attributes = |words: &mut dyn Iterator<Item = &str>| -> String {
        let pairs = words.filter_map(|word| word.split_once('='));
        pairs.map(|(name, value)| format!("<property {name}=\"{}\" />", value.replace('~', " "))).collect()
    };
    let mut text =
        format!("<design>\n<simulator>{}</simulator>\n", attributes(&mut connections.split_whitespace()));
    for mut words in components.lines().map(str::split_whitespace) {
        if let (Some(name), Some(class)) = (words.next(), words.next()) {
            let _ = writeln!(
                text,
                "<component name=\"{name}\" class=\"{class}\">{}</component>",
                attributes(&mut words)
            );
        }
    }
    text + "</design>\n"
}

/// One column of a trace.
pub fn column(trace: &str, name: &str) -> Vec<String> {
    let mut rows = trace.lines().map(|line| line.split(',').collect::<Vec<_>>());
    let index = rows.next().and_then(|header| header.iter().position(|&column| column == name));
    rows.map(|row| row[index.expect("the trace has this column")].to_owned()).collect()
}

pub const fn immediate(opcode: u32, rt: u32, rs: u32, value: i32) -> u32 {
    opcode << 26 | rs << 21 | rt << 16 | (value as u32 & 0xFFFF)
}

pub const fn special(function: u32, rd: u32, rs: u32, rt: u32) -> u32 {
    rs << 21 | rt << 16 | rd << 11 | function
}

/// `b .`
pub const HALT: u32 = 0x1000_FFFF;

pub fn shared_netlists() -> Vec<String> {
    let folders = ["bench", "blif"].map(|format| std::fs::read_dir(shared(&format!("netlists/{format}"))));
    let files = folders.into_iter().flatten().flatten().flatten();
    let mut paths: Vec<String> = files.map(|file| file.path().to_string_lossy().into_owned()).collect();
    paths.sort();
    paths
}

/// What ABC prints for these commands.
pub fn abc(commands: &str) -> String {
    finish(Command::new("berkeley-abc").args(["-s", "-q", commands]).stdin(Stdio::null())).succeeded().stdout
}
