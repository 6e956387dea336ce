//! One source: its text, and the problems, code and breakpoints that hang on its lines.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::diagnostic::Source;
use crate::mips::{CodeLine, Program};
use crate::project::EXAMPLES;
use crate::store::TrackedFile;
use crate::text::{Buffer, Lineage, Mark, Rope, Rows, Stamp};

#[derive(Clone, Default)]
pub struct Breakpoint {
    pub is_off: bool,
    /// An expression that must hold too, unless it is empty.
    pub condition: String,
    /// The condition as it was last compiled, and why it cannot be used.
    pub checked: String,
    pub error: Option<String>,
}

impl Breakpoint {
    pub const fn is_armed(&self) -> bool {
        !self.is_off && self.error.is_none()
    }
}

/// What one line became.
pub struct LineCode {
    pub words: Vec<CodeLine>,
    /// It is the one instruction that the line names.
    pub is_as_written: bool,
}

#[derive(Default)]
pub struct SourceFile {
    /// As the assembler knows it.
    pub name: String,
    pub file: TrackedFile,
    /// Or else another includes it.
    pub is_given: bool,
    pub buffer: Buffer,
    /// Of the text as it was at `marked`.
    pub marks: Vec<Mark>,
    pub marked: Stamp,
    /// By line, from 0.
    pub breakpoints: BTreeMap<usize, Breakpoint>,
    code: BTreeMap<usize, LineCode>,
    lines: FxHashMap<u32, usize>,
    /// With a row for each instruction of a line that is not as written.
    pub expanded: Rows,
    /// The text that the numbers of those lines are for.
    followed: (Rope, Stamp),
}

impl SourceFile {
    pub fn new(source: Arc<Source>, is_filed: bool, is_given: bool) -> Self {
        let file = match is_filed {
            true => TrackedFile::new(Path::new(source.name()), Some(source.clone())),
            false => {
                let is_example = EXAMPLES.iter().any(|example| example.text == source.text());
                TrackedFile { has_diverged: !is_example, ..TrackedFile::default() }
            }
        };
        Self { file, is_given, ..Self::of_text(source.name(), source.text()) }
    }

    /// The disassembly of a listing or an ELF file.
    pub fn linked(program: &Program) -> Self {
        let mut text = String::new();
        for word in program.code() {
            word.labels.iter().for_each(|label| text += &format!("{}:\n", label.replace(['\n', '\r'], " ")));
            text += &format!("  {}\n", word.text.replace(['\n', '\r'], " "));
        }
        let mut file = Self::of_text(&program.name, text.trim_end());
        file.buffer.is_read_only = true;
        Self { file: TrackedFile::new(Path::new(&program.name), None), is_given: true, ..file }
    }

    fn of_text(name: &str, text: &str) -> Self {
        let mut buffer = Buffer::default();
        buffer.load(text.into());
        Self {
            name: name.to_owned(),
            followed: (buffer.text().clone(), buffer.stamp()),
            buffer,
            ..Self::default()
        }
    }

    pub fn short_name(&self) -> &str {
        Path::new(&self.name).file_name().and_then(|name| name.to_str()).unwrap_or(&self.name)
    }

    pub fn is_blank(&self) -> bool {
        self.buffer.text().chars().all(char::is_whitespace)
    }

    pub fn is_unsaved(&self) -> bool {
        (self.buffer.is_modified() || self.file.has_diverged)
            && (self.file.path.is_some() || !self.is_blank())
    }

    pub fn code_at(&self, line: usize) -> Option<&LineCode> {
        self.code.get(&line)
    }

    pub fn line_of(&self, address: u32) -> Option<usize> {
        self.lines.get(&address).copied()
    }

    /// `words` come with their lines in `text`, which the user may have edited since.
    pub(super) fn set_code(&mut self, text: &Rope, words: Vec<(usize, CodeLine)>) {
        let lineage = Lineage::between(text, self.buffer.text());
        self.code.clear();
        for (line, word) in words {
            let Some(now) = lineage.line_now(line) else { continue };
            let code = self.code.entry(now).or_insert(LineCode { words: Vec::new(), is_as_written: false });
            code.is_as_written =
                code.words.is_empty() && (self.buffer.is_read_only || names(text, line, &word));
            code.words.push(word);
        }
        self.index_code();
    }

    fn index_code(&mut self) {
        let places = self
            .code
            .iter()
            .flat_map(|(&line, code)| code.words.iter().map(move |word| (word.address, line)));
        self.lines = places.collect();
        let expanded = self.code.iter().filter(|(_, code)| !code.is_as_written);
        self.expanded = Rows::new(expanded.map(|(&line, code)| (line, code.words.len())));
    }

    /// Moves the code and the breakpoints along with their lines. Returns whether the text had been edited.
    pub fn follow_edits(&mut self) -> bool {
        if self.followed.1 == self.buffer.stamp() {
            return false;
        }
        let lineage = Lineage::between(&self.followed.0, self.buffer.text());
        self.followed = (self.buffer.text().clone(), self.buffer.stamp());
        self.code = moved(std::mem::take(&mut self.code), &lineage);
        self.breakpoints = moved(std::mem::take(&mut self.breakpoints), &lineage);
        self.index_code();
        true
    }

    pub(super) fn take_breakpoints_of(&mut self, old: &Self) {
        self.breakpoints =
            moved(old.breakpoints.clone(), &Lineage::between(&old.followed.0, self.buffer.text()));
    }

    /// Where a breakpoint for this line goes: a label or a comment stands for the next instruction.
    pub fn line_to_break_at(&self, line: usize) -> usize {
        let next = self.code.range(line..).next().map(|(&line, _)| line);
        next.filter(|_| !self.breakpoints.contains_key(&line)).unwrap_or(line)
    }

    pub fn toggle_breakpoint(&mut self, line: usize) {
        let line = self.line_to_break_at(line);
        if self.breakpoints.remove(&line).is_none() {
            self.breakpoints.insert(line, Breakpoint::default());
        }
    }

    /// The first address of each stretch of code that a line became.
    pub fn entries_of(&self, line: usize) -> Vec<u32> {
        let words = self.code_at(line).map_or(&[][..], |code| &code.words);
        let stretches = words.chunk_by(|one, next| one.address.wrapping_add(4) == next.address);
        stretches.map(|stretch| stretch[0].address).collect()
    }
}

fn moved<T>(by_line: BTreeMap<usize, T>, lineage: &Lineage) -> BTreeMap<usize, T> {
    by_line.into_iter().filter_map(|(line, item)| Some((lineage.line_now(line)?, item))).collect()
}

/// Whether a line has the instruction's own mnemonic in it.
fn names(text: &Rope, line: usize, word: &CodeLine) -> bool {
    let line: String =
        text.get_line(line).iter().flat_map(|line| line.chars()).take_while(|&it| it != '#').collect();
    let mnemonic = word.text.split(' ').next().unwrap_or_default();
    line.split([' ', '\t', ':', ';', '\n', '\r']).any(|written| written.eq_ignore_ascii_case(mnemonic))
}
