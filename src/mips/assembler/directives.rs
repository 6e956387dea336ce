//! Sections, room, names and switches.

use std::ops::RangeInclusive;

use super::data::data_size;
use super::expression::{Cursor, Expression, Form, Piece};
use super::lexer::{Kind, Token};
use super::operands::{GP, SP};
use super::reader::Reader;
use super::{Dialect, Outcome, refuse};
use crate::diagnostic::suggest;
use crate::mips::register_number;

pub const SECTIONS: [&str; 8] = [".text", ".rodata", ".data", ".sdata", ".sbss", ".bss", ".ktext", ".kdata"];
/// What compilers write for debuggers and linkers.
const IGNORED: [&str; 30] = [
    ".list",
    ".nolist",
    ".title",
    ".sbttl",
    ".verstamp",
    ".livereg",
    ".bgnb",
    ".endb",
    ".stabs",
    ".stabn",
    ".protected",
    ".internal",
    ".file",
    ".loc",
    ".size",
    ".end",
    ".aent",
    ".frame",
    ".mask",
    ".fmask",
    ".ident",
    ".module",
    ".nan",
    ".abicalls",
    ".option",
    ".gnu_attribute",
    ".reloc",
    ".insn",
    ".hidden",
    ".addrsig",
];
const WELL_KNOWN: [&str; 18] = [
    ".text", ".data", ".ktext", ".kdata", ".globl", ".word", ".half", ".byte", ".ascii", ".asciiz", ".space",
    ".align", ".equ", ".eqv", ".set", ".macro", ".include", ".section",
];
const GREATEST_ALIGNMENT: i64 = 16;
const MOST_CHUNKS: usize = 2000;

impl Reader<'_> {
    pub fn directive(&mut self, keyword: &str, token: &Token, cursor: &mut Cursor) -> Outcome {
        // Notes for debuggers have directives and expressions of their own.
        if self.current().section.is_empty() && (data_size(keyword).is_some() || keyword.ends_with("leb128"))
        {
            return Ok(());
        }
        if let Some(size) = data_size(keyword) {
            self.data(keyword, size, cursor)?;
            self.end_code(self.chunk);
            self.last_data = Some(token.clone());
            return Ok(());
        }
        match keyword {
            ".rdata" => self.enter(".rodata", None),
            _ if SECTIONS.contains(&keyword) => {
                let address = (!cursor.rest.is_empty())
                    .then(|| self.number(cursor, 0..=u32::MAX.into()))
                    .transpose()?;
                // In GNU a small number names a subsection.
                let address = address.filter(|&address| self.dialect == Dialect::Mars || address > 0x100);
                if self.object.chunks.len() > MOST_CHUNKS {
                    return self.give_up("too many sections have addresses of their own");
                }
                self.enter(section_for(keyword, ""), address.map(|address| address as u32));
            }
            ".section" | ".pushsection" => {
                let name = cursor.take_if(|name| name.kind != Kind::Mark).map_or("", |name| &name.text);
                let flags = std::mem::take(&mut cursor.rest).iter().find(|token| token.kind == Kind::Text);
                self.enter(section_for(name, flags.map_or("", |flags| &flags.text)), None);
            }
            ".previous" | ".popsection" => self.switch_to(self.previous_chunk),
            ".globl" | ".global" | ".weak" => {
                while cursor.has_more() {
                    self.unit_mut().globals.insert(cursor.name()?.text.clone());
                }
            }
            ".local" => drop(self.unit_mut().locals.insert(cursor.name()?.text.clone())),
            ".type" | ".ent" => {
                let name = cursor.name()?.text.clone();
                let is_function =
                    std::mem::take(&mut cursor.rest).iter().any(|token| &*token.text == "function");
                self.unit_mut().functions.extend((is_function || keyword == ".ent").then_some(name));
            }
            ".comm" | ".lcomm" | ".extern" => self.common(keyword, cursor)?,
            ".equ" | ".equiv" | ".set" => {
                let name = cursor.name()?;
                if cursor.skip(",") || keyword != ".set" {
                    return self.equate(name, cursor);
                }
                self.switch(name)?;
                cursor.rest = &[];
            }
            ".space" | ".skip" | ".zero" => {
                let count = self.constant(&cursor.expression(self)?)?;
                let fill = self.fill(cursor)?;
                self.pad(count, fill)?;
            }
            ".fill" => {
                let count = self.constant(&cursor.expression(self)?)?;
                let size = if cursor.skip(",") { self.number(cursor, 1..=8)? } else { 1 };
                let value = if cursor.skip(",") { self.constant(&cursor.expression(self)?)? } else { 0 };
                (0..count).try_for_each(|_| self.put_number(value as u64, size as usize, None))?;
            }
            ".align" | ".p2align" | ".balign" => {
                let alignment = match keyword {
                    ".balign" => {
                        (self.number(cursor, 0..=1 << GREATEST_ALIGNMENT)? as u32).next_power_of_two()
                    }
                    _ => 1 << self.number(cursor, 0..=GREATEST_ALIGNMENT)?,
                };
                let fill = self.fill(cursor)?;
                self.aligns_data = alignment > 1 || keyword != ".align";
                self.align(alignment, fill)?;
                cursor.rest = &[];
            }
            ".org" => {
                let goal = cursor.expression(self)?;
                let count = goal.value(self.unit())?.number.saturating_sub(self.here().number);
                if count < 0 {
                    return refuse(
                        goal.place,
                        "`.org` cannot go backwards",
                        "it counts from the start of the section",
                    );
                }
                let fill = self.fill(cursor)?;
                self.pad(count, fill)?;
            }
            ".cpload" | ".cprestore" | ".cpadd" if !self.is_in_code() => cursor.rest = &[],
            ".cpload" => {
                let gp = Expression { form: Form::Name("_gp".into()), place: token.place };
                self.upper(GP, &gp.piece(Piece::High))?;
                self.immediate("addiu", GP, GP, &gp.piece(Piece::Low))?;
                (self.object.uses_gp, cursor.rest) = (true, &[]);
            }
            ".cprestore" => self.immediate("sw", GP, SP, &cursor.expression(self)?)?,
            ".cpadd" => {
                let register = cursor.name()?;
                let number = register_number(&register.text).unwrap_or(0);
                self.three("addu", number, number, GP)?;
            }
            ".err" | ".error" => {
                let text = cursor.text().unwrap_or_else(|_| b"the source asks for an error here".to_vec());
                return refuse(
                    token.place,
                    String::from_utf8_lossy(&text),
                    "see the condition round this line",
                );
            }
            _ if IGNORED.contains(&keyword) || keyword.starts_with(".cfi_") => cursor.rest = &[],
            _ => {
                return refuse(
                    token.place,
                    format!("there is no directive `{}`", token.text),
                    suggest(keyword, WELL_KNOWN),
                );
            }
        }
        cursor.end()
    }

    pub fn number(&self, cursor: &mut Cursor, range: RangeInclusive<i64>) -> Outcome<i64> {
        let expression = cursor.expression(self)?;
        match self.constant(&expression)? {
            number if range.contains(&number) => Ok(number),
            number => {
                let hint = format!("give a number from {} to {}", range.start(), range.end());
                refuse(expression.place, format!("{number} is out of range"), hint)
            }
        }
    }

    fn fill(&self, cursor: &mut Cursor) -> Outcome<u8> {
        let is_given = cursor.skip(",") && cursor.rest.first().is_some_and(|next| !next.is(","));
        Ok(if is_given { self.number(cursor, -128..=255)? as u8 } else { 0 })
    }

    /// Room that starts as zeros. GNU's `.extern` gives no size, and takes none.
    fn common(&mut self, keyword: &str, cursor: &mut Cursor) -> Outcome {
        let name = cursor.name()?;
        cursor.skip(",");
        if keyword == ".extern" && (cursor.rest.is_empty() || self.dialect.is_gnu()) {
            cursor.rest = &[];
            return Ok(());
        }
        let size = self.constant(&cursor.expression(self)?)?;
        let alignment = if cursor.skip(",") { self.number(cursor, 0..=1 << GREATEST_ALIGNMENT)? } else { 4 };
        if self
            .object
            .units
            .iter()
            .any(|unit| unit.commons.contains(&name.text) && unit.globals.contains(&name.text))
        {
            return Ok(());
        }
        let (chunk, previous_chunk, is_local) =
            (self.chunk, self.previous_chunk, self.unit().locals.contains(&name.text));
        self.enter(".bss", None);
        self.align((alignment as u32).next_power_of_two(), 0)?;
        self.label(name)?;
        self.pad(size, 0)?;
        self.switch_to(chunk);
        self.previous_chunk = previous_chunk;
        self.unit_mut().commons.insert(name.text.clone());
        self.unit_mut().globals.extend((keyword != ".lcomm" && !is_local).then(|| name.text.clone()));
        Ok(())
    }

    fn switch(&mut self, name: &Token) -> Outcome {
        match &*name.text {
            "reorder" | "noreorder" => self.switches.reorders = &*name.text == "reorder",
            "at" | "noat" => self.switches.may_use_at = &*name.text == "at",
            "macro" | "nomacro" => self.switches.expects_macros = &*name.text == "macro",
            "push" => self.pushed_switches.push(self.switches),
            "pop" => self.switches = self.pushed_switches.pop().unwrap_or(self.switches),
            "nomips16" | "nomicromips" | "volatile" | "novolatile" | "nobopt" | "nomove" | "arch"
            | "softfloat" => {}
            other if other.starts_with("mips") && other != "mips16" => {}
            other if self.dialect == Dialect::Mars => {
                self.warn(name.place, format!("`.set {other}` is ignored, as in MARS"), "remove it");
            }
            other => {
                let hint = suggest(other, ["reorder", "noreorder", "at", "noat", "push", "pop"]);
                return refuse(name.place, format!("`.set` has no switch `{other}`"), hint);
            }
        }
        Ok(())
    }
}

/// The section that the contents of `name` go to, or none for notes that are not loaded.
fn section_for(name: &str, flags: &str) -> &'static str {
    let is_kin =
        |known: &&str| name.strip_prefix(known).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'));
    SECTIONS.into_iter().find(is_kin).unwrap_or(match flags {
        _ if name == ".rdata" => ".rodata",
        _ if flags.contains('x') => ".text",
        _ if flags.contains('a') => ".data",
        _ if [".mdebug", ".note", ".debug", ".comment", ".gnu", ".llvm"]
            .iter()
            .any(|note| name.starts_with(note)) =>
        {
            ""
        }
        _ => ".data",
    })
}
