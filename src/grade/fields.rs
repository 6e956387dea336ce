//! TOML's tables and values, read so that each mistake has its place and a hint.

use std::ops::{Range, RangeInclusive};

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::diagnostic::{Diagnostic, Span, suggest};

pub type Checked<T = ()> = Result<T, Diagnostic>;

/// A value, with the key that it stands under.
#[derive(Clone, Copy)]
pub struct Field<'a> {
    pub key: &'a str,
    key_span: Span,
    pub value: &'a DeValue<'a>,
    span: Span,
}

/// In the order of the file.
#[derive(Default)]
pub struct Table<'a>(pub Vec<Field<'a>>);

fn span(range: Range<usize>) -> Span {
    Span::new(range.start, range.end)
}

pub fn parse(text: &str) -> Checked<Spanned<DeTable<'_>>> {
    DeTable::parse(text).map_err(|error| {
        let place = error.span().unwrap_or_default();
        let (before, rest) = text.split_at_checked(place.start).unwrap_or_default();
        let line =
            format!("{}{}", before.rsplit('\n').next().unwrap_or(""), rest.lines().next().unwrap_or(""));
        let hint = match error.message() {
            _ if line.contains(['“', '”', '‘', '’']) => "type plain quotes, not a word processor's",
            _ if line.starts_with("```") => "leave out the fence that a chat or a web page puts round code",
            _ if line.contains(['–', '−']) => "type a plain `-`, not a word processor's dash",
            _ if line.contains('\u{A0}') => "this line has a no-break space; type a plain one",
            message if message.contains("duplicate") => {
                "give a key once, and start each case with `[[case]]`"
            }
            message if message.contains("escape") => "write `\\\\` for a backslash, or use single quotes",
            _ if rest.starts_with('$') => "write a register as `t0`, or in quotes as `\"$t0\"`",
            message if message.contains("key") => {
                "write `key = value`; a key such as \"array + 4\" needs quotes"
            }
            _ => "the file is TOML: text stands in quotes, a list in `[ ]`, and a comment after `#`",
        };
        Diagnostic::error(error.message()).at(span(place)).hint(hint)
    })
}

impl<'a> Table<'a> {
    pub fn new(table: &'a DeTable<'a>) -> Self {
        let fields = table.iter().map(|(key, value)| Field {
            key: key.get_ref(),
            key_span: span(key.span()),
            value: value.get_ref(),
            span: span(value.span()),
        });
        let mut fields: Vec<_> = fields.collect();
        fields.sort_by_key(|field| field.key_span);
        Self(fields)
    }

    pub fn get(&self, key: &str) -> Option<Field<'a>> {
        self.0.iter().find(|field| field.key == key).copied()
    }

    /// `elsewhere` has keys of other tables, each with a hint on where those belong.
    pub fn with_keys(self, known: &[&str], elsewhere: &[(&[&str], &str)]) -> Checked<Self> {
        let Some(field) = self.0.iter().find(|field| !known.contains(&field.key)) else { return Ok(self) };
        let key = field.key;
        Err(match elsewhere.iter().find(|(keys, _)| keys.contains(&key)) {
            Some((_, hint)) => field.key_error(format!("`{key}` does not belong here"), *hint),
            None => field.key_error(format!("there is no key `{key}`"), suggest(key, known.iter().copied())),
        })
    }
}

impl<'a> Field<'a> {
    pub fn error(self, message: impl Into<String>, hint: impl Into<String>) -> Diagnostic {
        Diagnostic::error(message).at(self.span).hint(hint)
    }

    pub fn key_error(self, message: impl Into<String>, hint: impl Into<String>) -> Diagnostic {
        self.error(message, hint).at(self.key_span)
    }

    /// Moves a problem with the value's text, or with the key's, to its place in the file.
    pub fn locate(self, problem: Diagnostic, is_in_key: bool) -> Diagnostic {
        problem.at(if is_in_key { self.key_span } else { self.span })
    }

    pub fn mismatch(self, wanted: &str, example: &str) -> Diagnostic {
        let found = match self.value {
            DeValue::String(_) => "text",
            DeValue::Integer(_) => "a whole number",
            DeValue::Float(_) => "a fraction",
            DeValue::Boolean(_) => "true or false",
            DeValue::Datetime(_) => "a date",
            DeValue::Array(_) => "a list",
            DeValue::Table(_) => "a table",
        };
        self.error(
            format!("`{}` takes {wanted}, not {found}", self.key),
            format!("write it like `{example}`"),
        )
    }

    pub fn text(self) -> Checked<&'a str> {
        self.value.as_str().ok_or_else(|| self.mismatch("text", "\"this\""))
    }

    pub fn flag(self) -> Checked<bool> {
        self.value.as_bool().ok_or_else(|| self.mismatch("true or false", "true"))
    }

    pub fn integer(self, range: RangeInclusive<i64>) -> Checked<i64> {
        let integer = self.value.as_integer().ok_or_else(|| self.mismatch("a whole number", "42"))?;
        let number = i64::from_str_radix(integer.as_str(), integer.radix()).ok();
        number.filter(|number| range.contains(number)).ok_or_else(|| {
            let hint = format!("give a number from {} to {}", range.start(), range.end());
            self.error(format!("this is out of range for `{}`", self.key), hint)
        })
    }

    pub fn choice<T: Copy>(self, choices: &[(&str, T)]) -> Checked<T> {
        let text = self.text()?;
        let chosen = choices.iter().find(|(name, _)| name.eq_ignore_ascii_case(text));
        chosen.map(|&(_, choice)| choice).ok_or_else(|| {
            let hint = suggest(text, choices.iter().map(|&(name, _)| name));
            self.error(format!("`{}` cannot be `{text}`", self.key), hint)
        })
    }

    /// The items of a list. Any other value is a list of one.
    pub fn items(self) -> Vec<Self> {
        let Some(items) = self.value.as_array() else { return vec![self] };
        items.iter().map(|item| Self { value: item.get_ref(), span: span(item.span()), ..self }).collect()
    }

    pub fn table(self, example: &str) -> Checked<Table<'a>> {
        self.value.as_table().map(Table::new).ok_or_else(|| self.mismatch("a table", example))
    }
}
