//! Goes through one file's statements: its labels, sections and bytes.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::expression::{Cursor, Expression, Form, Surroundings, Value, is_numeric_label};
use super::lexer::{Kind, Statement, Token, keyword, past_labels};
use super::macros::Macros;
use super::object::{Chunk, Field, Gap, Object, Symbol, Unit};
use super::slots::OwnSlots;
use super::{Dialect, ENOUGH_PROBLEMS, ENOUGH_WARNINGS, Options, Outcome, Place, Problem, nearest, refuse};
use crate::diagnostic::Source;
use crate::logic::Memory;
use crate::mips::ENTRY_LABELS;

/// The rest of the memory is left for the stack and the heap.
const MOST_BYTES: usize = Memory::MAX_MEBIBYTES << 18;
/// GNU gives these sections this alignment, whatever is in them.
const USUAL_ALIGNMENT: (u32, [&str; 3]) = (16, [".text", ".data", ".bss"]);
const TITLE_HINT: &str = "if it is a title or a note, start it with `#`";

/// What `.set` switches.
#[derive(Clone, Copy)]
pub struct Switches {
    pub reorders: bool,
    pub may_use_at: bool,
    /// Compilers turn this off round the delay slots that they fill.
    pub expects_macros: bool,
}

pub struct Reader<'a> {
    pub object: &'a mut Object,
    pub sources: &'a mut Vec<Arc<Source>>,
    pub problems: &'a mut Vec<Problem>,
    pub dialect: Dialect,
    pub options: &'a Options<'a>,
    pub macros: Macros,
    pub switches: Switches,
    pub pushed_switches: Vec<Switches>,
    /// The one being filled, and the one before it.
    pub chunk: usize,
    pub previous_chunk: usize,
    /// The statement in the user's own text, outside any macro.
    pub statement: Place,
    /// The labels with nothing after them yet. They move along when what follows is aligned.
    pub fresh_labels: Vec<Rc<str>>,
    pub aligns_data: bool,
    /// The directive that a line of bare values continues.
    pub last_data: Option<Token>,
    pub own_slots: OwnSlots,
    /// How many the pseudo-instructions have made.
    pub inner_labels: usize,
    /// How often each numeric label has been defined.
    numeric_labels: FxHashMap<Rc<str>, u32>,
}

impl Surroundings for Reader<'_> {
    fn dialect(&self) -> Dialect {
        self.dialect
    }

    fn meaning(&self, word: &Rc<str>) -> Form {
        if &**word == "." {
            return Form::Known(self.here());
        }
        if is_numeric_label(word) {
            let (digits, way) = word.split_at(word.len() - 1);
            let count = self.numeric_labels.get(digits).unwrap_or(&0) + u32::from(way == "f");
            return Form::Name(format!("{digits} {count}").into());
        }
        // A name that is set again later keeps its present value here.
        match self.unit().symbols.get(word) {
            Some(Symbol {
                value: Expression { form: known @ Form::Known(_), .. }, is_label: false, ..
            }) => known.clone(),
            _ => Form::Name(word.clone()),
        }
    }
}

impl<'a> Reader<'a> {
    pub fn new(
        object: &'a mut Object,
        sources: &'a mut Vec<Arc<Source>>,
        problems: &'a mut Vec<Problem>,
        dialect: Dialect,
        options: &'a Options<'a>,
    ) -> Self {
        let statement = Place { file: object.units.len() - 1, ..Place::default() };
        let mut reader = Self {
            object,
            sources,
            problems,
            dialect,
            options,
            macros: Macros::default(),
            switches: Switches { reorders: true, may_use_at: true, expects_macros: true },
            pushed_switches: Vec::new(),
            chunk: 0,
            previous_chunk: 0,
            statement,
            fresh_labels: Vec::new(),
            aligns_data: true,
            last_data: None,
            own_slots: OwnSlots::default(),
            inner_labels: 0,
            numeric_labels: FxHashMap::default(),
        };
        reader.enter(".text", None);
        reader.previous_chunk = reader.chunk;
        reader
    }

    pub fn read(mut self, statements: Vec<Statement>) {
        self.run(&statements, false);
        self.end_file();
    }

    pub fn warn(&mut self, place: Place, message: impl Into<String>, hint: impl Into<String>) {
        if self.problems.len() < ENOUGH_WARNINGS {
            self.problems.push(place.warning(message).hint(hint));
        }
    }

    /// `is_expansion` says that the statements come from a macro.
    pub fn run(&mut self, mut statements: &[Statement], is_expansion: bool) {
        while let Some((statement, rest)) = statements.split_first() {
            if self.object.is_abandoned || self.macros.is_leaving {
                return;
            }
            statements = rest;
            if !is_expansion {
                let body = Some(past_labels(statement)).filter(|body| !body.is_empty()).unwrap_or(statement);
                self.statement = body[0].place.through(body[body.len() - 1].place);
            }
            if let Err(problem) = self.statement(statement, &mut statements, is_expansion) {
                let problem = match !is_expansion && self.is_title(statement) {
                    true => self.statement.error("this line is not assembly").hint(TITLE_HINT),
                    false => self.with_comment_hint(*problem, statement[0].place),
                };
                self.problems.push(problem);
                self.current().previous = None;
            }
            self.object.is_abandoned |= self.problems.len() > ENOUGH_PROBLEMS;
        }
    }

    /// Whether a statement that cannot be read is plain text above the code, such as the author's name.
    fn is_title(&self, statement: &[Token]) -> bool {
        let keyword = keyword(statement);
        let has_label = past_labels(statement).len() < statement.len();
        let is_code =
            |token: &Token| token.text.starts_with(['$', '`']) || token.is("=") || token.is("\u{1B}");
        let unit = self.object.units.len() - 1;
        self.object
            .chunks
            .iter()
            .all(|chunk| chunk.unit != unit || (chunk.size == 0 && chunk.section == ".text"))
            && !(keyword.starts_with('.') || Self::is_mnemonic(&keyword) || statement.iter().any(is_code))
            && self.macros.names().all(|name| !name.eq_ignore_ascii_case(&keyword))
            && (statement.len() > 2 || nearest(&keyword, Self::mnemonics()).is_none() && !has_label)
            && !past_labels(statement)
                .iter()
                .skip(1)
                .filter_map(Token::word)
                .any(|word| word.starts_with('.'))
            && !statement[0].word().is_some_and(|label| has_label && ENTRY_LABELS.contains(&label))
    }

    /// To some assemblers, a `;` starts a comment.
    fn with_comment_hint(&self, problem: Problem, start: Place) -> Problem {
        let before = &self.sources[start.file].text()[..start.span.start()];
        if !before.trim_end_matches([' ', '\t']).ends_with(';') {
            return problem;
        }
        let own = problem.diagnostic.hint.clone().unwrap_or_default();
        problem.hint(format!("a `;` starts another statement, and a comment starts with `#`\n{own}"))
    }

    /// A block, such as a macro's definition, takes its statements from those `following`.
    fn statement(
        &mut self,
        statement: &[Token],
        following: &mut &[Statement],
        is_expansion: bool,
    ) -> Outcome {
        let statement = self.with_equivalents(statement)?;
        self.check_spelling(&statement);
        let mut tokens = &statement[..];
        while let [label, colon, rest @ ..] = tokens
            && label.kind == Kind::Word
            && colon.is(":")
            && (label.name().is_some() || self.dialect.is_gnu() || self.last_data.is_none())
        {
            if let Err(problem) = self.label(label)
                && self.problems.len() <= ENOUGH_PROBLEMS
            {
                self.problems.push(*problem);
            }
            tokens = rest;
        }
        let Some((first, rest)) = tokens.split_first() else { return Ok(()) };
        let mut cursor = Cursor::after(first, rest);
        if first.name().is_some() && cursor.skip("=") {
            return self.equate(first, &mut cursor);
        }
        let keyword = first.name().unwrap_or_default().to_ascii_lowercase();
        if self.block(&keyword, &mut cursor, following, is_expansion)? || self.invoke(first, rest)? {
            return Ok(());
        }
        match self.last_data.clone() {
            _ if keyword.starts_with('.') => self.directive(&keyword, first, &mut cursor),
            Some(data)
                if self.dialect == Dialect::Mars && !self.is_in_code() && !Self::is_mnemonic(&keyword) =>
            {
                self.directive(&data.text.to_ascii_lowercase(), &data, &mut Cursor::after(first, tokens))
            }
            _ => self.instruction(&keyword, first, &mut cursor),
        }
    }

    /// Warns of what other assemblers read in different ways.
    fn check_spelling(&mut self, statement: &[Token]) {
        for token in statement {
            let octal = token
                .word()
                .filter(|word| word.starts_with('0'))
                .and_then(|word| u32::from_str_radix(word, 8).ok());
            if let Some(number @ 8..) = octal.filter(|_| !self.dialect.is_gnu()) {
                let message = format!("`{}` is read as octal, so it is {number}", token.text);
                self.warn(token.place, message, "leave out the leading zero, as MARS and SPIM differ on it");
            }
            if let Some(letter) = token.unknown_escape() {
                self.warn(
                    token.place,
                    format!("`\\{letter}` is no escape, so its backslash is dropped"),
                    "write `\\\\` for a backslash",
                );
            }
        }
    }

    pub fn unit(&self) -> &Unit {
        &self.object.units[self.object.units.len() - 1]
    }

    pub fn unit_mut(&mut self) -> &mut Unit {
        let last = self.object.units.len() - 1;
        &mut self.object.units[last]
    }

    pub fn current(&mut self) -> &mut Chunk {
        &mut self.object.chunks[self.chunk]
    }

    pub fn here(&self) -> Value {
        Value { chunk: Some(self.chunk), number: self.object.chunks[self.chunk].size.into() }
    }

    pub fn is_in_code(&self) -> bool {
        matches!(self.object.chunks[self.chunk].section, ".text" | ".ktext")
    }

    /// The expression's value, if it is a number that is known by now.
    pub fn constant(&self, expression: &Expression) -> Outcome<i64> {
        expression.constant(self.unit())
    }

    pub fn label(&mut self, label: &Token) -> Outcome {
        let mut name = label.text.clone();
        if label.name().is_none() {
            if name.parse::<u32>().is_err() {
                return refuse(label.place, format!("`{name}` cannot be a label"), "start it with a letter");
            }
            let count = self.numeric_labels.entry(name.clone()).or_default();
            *count += 1;
            name = format!("{name} {count}").into();
        }
        let value = Expression { form: Form::Known(self.here()), place: label.place };
        self.define(&name, Symbol { value, is_label: true, place: label.place })?;
        self.fresh_labels.push(name);
        Ok(())
    }

    pub fn equate(&mut self, name: &Token, cursor: &mut Cursor) -> Outcome {
        let mut value = cursor.expression(self)?;
        if let Ok(known) = value.value(self.unit()) {
            value.form = Form::Known(known);
        }
        self.define(&name.text, Symbol { value, is_label: false, place: name.place })?;
        cursor.end()
    }

    fn define(&mut self, name: &Rc<str>, symbol: Symbol) -> Outcome {
        if let Some(first) = self.unit().symbols.get(name).filter(|first| first.is_label || symbol.is_label) {
            let (line, _) = self.sources[first.place.file].line_at(first.place.span.start());
            let hint = match first.place == symbol.place {
                true => "in a macro, use a numeric label such as `1:`, or add `\\@` to the name".to_owned(),
                false => format!("rename this one, or the first on line {line}"),
            };
            return refuse(symbol.place, format!("`{name}` is defined twice"), hint);
        }
        self.unit_mut().symbols.insert(name.clone(), symbol);
        Ok(())
    }

    /// Goes on with this file's last chunk of the section, or starts one.
    pub fn enter(&mut self, section: &'static str, address: Option<u32>) {
        let (unit, chunks) = (self.object.units.len() - 1, &mut self.object.chunks);
        let last = chunks.iter().rposition(|chunk| (chunk.section, chunk.unit) == (section, unit));
        let chunk = last.filter(|_| address.is_none()).unwrap_or_else(|| {
            let is_usual = self.dialect.is_gnu() && USUAL_ALIGNMENT.1.contains(&section);
            let alignment = if is_usual { USUAL_ALIGNMENT.0 } else { 1 };
            chunks.push(Chunk {
                section,
                unit,
                address,
                alignment,
                place: self.statement,
                ..Chunk::default()
            });
            chunks.len() - 1
        });
        self.switch_to(chunk);
    }

    pub fn switch_to(&mut self, chunk: usize) {
        self.previous_chunk = std::mem::replace(&mut self.chunk, chunk);
        (self.aligns_data, self.last_data) = (true, None);
        self.fresh_labels.clear();
    }

    /// Adds `count` bytes of `fill`. Zeros take no room until something follows them.
    pub fn pad(&mut self, count: i64, fill: u8) -> Outcome {
        let Some(count) =
            usize::try_from(count).ok().filter(|&count| count <= MOST_BYTES - self.object.bytes)
        else {
            let hint =
                format!("a size cannot be negative, and a program has {} MiB at most", MOST_BYTES >> 20);
            self.object.is_abandoned |= count > 0;
            return refuse(self.statement, format!("there is no room for {count} bytes"), hint);
        };
        self.object.bytes += count;
        let chunk = self.current();
        if fill != 0 {
            chunk.bytes.resize(chunk.size as usize, 0);
            chunk.bytes.resize(chunk.size as usize + count, fill);
        }
        chunk.size += count as u32;
        if count > 0 {
            self.fresh_labels.clear();
        }
        Ok(())
    }

    pub fn put(&mut self, bytes: &[u8]) -> Outcome {
        self.pad(bytes.len() as i64, 0)?;
        let chunk = self.current();
        chunk.bytes.resize(chunk.size as usize - bytes.len(), 0);
        chunk.bytes.extend(bytes);
        Ok(())
    }

    /// Adds the low `size` bytes of `bits`, and has the linker add the value of `gap`.
    pub fn put_number(&mut self, bits: u64, size: usize, gap: Option<(Field, Expression)>) -> Outcome {
        let offset = self.current().size;
        match self.dialect.is_little_endian() {
            false => self.put(&bits.to_be_bytes()[8 - size..])?,
            true => self.put(&bits.to_le_bytes()[..size])?,
        }
        self.current().gaps.extend(gap.map(|(field, value)| Gap { offset, field, value }));
        Ok(())
    }

    /// `alignment` is a power of two.
    pub fn align(&mut self, alignment: u32, fill: u8) -> Outcome {
        let (labels, chunk) = (std::mem::take(&mut self.fresh_labels), self.current());
        chunk.alignment = chunk.alignment.max(alignment);
        let count = chunk.address.unwrap_or(0).wrapping_add(chunk.size).wrapping_neg() & (alignment - 1);
        self.pad(count.into(), fill)?;
        let here = self.here();
        for label in labels.iter().filter(|_| count > 0) {
            self.unit_mut()
                .symbols
                .entry(label.clone())
                .and_modify(|symbol| symbol.value.form = Form::Known(here));
        }
        self.fresh_labels = labels;
        Ok(())
    }
}
