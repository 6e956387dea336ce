//! Cuts a source into statements of tokens, and drops its comments.

use std::rc::Rc;

use super::directives::SECTIONS;
use super::{ENOUGH_PROBLEMS, Place, Problem};
use crate::diagnostic::{Source, Span, is_blank};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A name, a register or a number.
    Word,
    /// In double quotes, which the text leaves out.
    Text,
    /// In single quotes, which the text leaves out.
    Letter,
    Mark,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    pub text: Rc<str>,
    pub place: Place,
    /// Whether white space comes before it.
    pub is_spaced: bool,
}

/// It has at least one token.
pub type Statement = Vec<Token>;

impl Token {
    pub fn is(&self, mark: &str) -> bool {
        self.kind == Kind::Mark && *self.text == *mark
    }

    pub fn word(&self) -> Option<&str> {
        (self.kind == Kind::Word).then_some(&self.text)
    }

    /// A word that is no number.
    pub fn name(&self) -> Option<&str> {
        self.word().filter(|word| !word.starts_with(|first: char| first.is_ascii_digit()))
    }

    /// What is between the quotes, with its escapes resolved.
    pub fn bytes(&self) -> Vec<u8> {
        let (mut bytes, mut rest) = (Vec::new(), self.text.bytes().peekable());
        while let Some(byte) = rest.next() {
            let Some(escape) = (byte == b'\\').then(|| rest.next()).flatten() else {
                bytes.push(byte);
                continue;
            };
            let mut digits = |radix: u32, first: u32| {
                let is_digit = |digit: &u8| char::from(*digit).is_digit(radix);
                let digits = std::iter::from_fn(|| char::from(rest.next_if(is_digit)?).to_digit(radix));
                digits.take(2).fold(first, |number, digit| number * radix + digit) as u8
            };
            bytes.push(match escape {
                b'n' => b'\n',
                b't' => b'\t',
                b'r' => b'\r',
                b'a' => 7,
                b'b' => 8,
                b'v' => 11,
                b'f' => 12,
                b'e' => 27,
                b'x' => digits(16, 0),
                b'0'..=b'7' => digits(8, u32::from(escape - b'0')),
                _ => escape,
            });
        }
        bytes
    }

    /// The first character in quotes that a backslash means nothing before.
    pub fn unknown_escape(&self) -> Option<char> {
        let mut letters = matches!(self.kind, Kind::Text | Kind::Letter).then(|| self.text.chars())?;
        let mut escapes =
            std::iter::from_fn(|| letters.find(|&letter| letter == '\\').and_then(|_| letters.next()));
        escapes.find(|&letter| !"ntrabvfex01234567\\\"'".contains(letter))
    }
}

const PAIRS: [&str; 9] = ["<<", ">>", "<=", ">=", "==", "!=", "<>", "&&", "||"];

fn is_in_word(letter: char) -> bool {
    letter.is_alphanumeric() || matches!(letter, '_' | '.' | '$')
}

fn is_section(word: &str) -> bool {
    SECTIONS.iter().chain(&[".rdata"]).any(|section| section.eq_ignore_ascii_case(word))
}

/// The length of the quoted text after an opening quote, if it ends on its line.
fn quoted_length(text: &str, quote: char) -> Option<usize> {
    let mut is_escaped = false;
    let mut line = text.char_indices().take_while(|&(_, letter)| !matches!(letter, '\n' | '\r'));
    let end = line.find(|&(_, letter)| {
        let was_escaped = is_escaped;
        is_escaped = letter == '\\' && !was_escaped;
        letter == quote && !was_escaped
    });
    end.map(|(length, _)| length)
}

/// The token that `rest` starts with: its kind, its text and its whole length.
fn first_token(rest: &str, first: char) -> Result<(Kind, &str, usize), (&'static str, &'static str)> {
    let inner = &rest[first.len_utf8()..];
    match first {
        '"' => match quoted_length(inner, '"') {
            Some(length) => Ok((Kind::Text, &inner[..length], length + 2)),
            None => Err(("this text has no closing `\"`", "end it on the same line; `\\n` is a line break")),
        },
        '\'' => {
            match (
                quoted_length(&inner[..inner.floor_char_boundary(5)], '\'').filter(|&length| length > 0),
                inner.chars().next(),
            ) {
                (Some(length), Some(letter)) if letter == '\\' || length == letter.len_utf8() => {
                    Ok((Kind::Letter, &inner[..length], length + 2))
                }
                _ if inner.starts_with("''") => Ok((Kind::Letter, &inner[..1], 3)),
                // GNU needs no closing quote.
                (_, Some(letter)) if letter.is_ascii_graphic() && !inner[1..].starts_with(is_in_word) => {
                    Ok((Kind::Letter, &inner[..1], 2))
                }
                _ => Err(("single quotes hold one character", "put text in double quotes")),
            }
        }
        '“' | '”' | '‘' | '’' => {
            Err(("this is a word processor's quote", "type a plain `\"` or `'`"))
        }
        '–' | '—' | '−' => Err(("this is a word processor's dash", "type a plain `-`")),
        _ if is_in_word(first) => {
            let length = rest.find(|letter| !is_in_word(letter)).unwrap_or(rest.len());
            Ok((Kind::Word, &rest[..length], length))
        }
        _ => {
            let length = PAIRS.iter().find(|pair| rest.starts_with(**pair)).map_or(first.len_utf8(), |_| 2);
            Ok((Kind::Mark, &rest[..length], length))
        }
    }
}

/// A line end or a `;` ends a statement. A line that cannot be read is reported, and only its label is kept.
pub fn statements(
    source: &Source,
    file: usize,
    most_tokens: usize,
    problems: &mut Vec<Problem>,
) -> Vec<Statement> {
    let (text, mut at, mut is_spaced) = (source.text(), 0, true);
    let (mut all, mut count): (Vec<Statement>, _) = (vec![Vec::new()], 0);
    while let (Some(first), Some(statement)) = (text[at..].chars().next(), all.last_mut()) {
        let rest = &text[at..];
        let place = |length: usize| Place { file, span: Span::new(at, at + length) };
        let line_length = || rest.find(['\n', '\r']).unwrap_or(rest.len());
        // The reader will say that it is too much.
        if count > most_tokens || problems.len() > ENOUGH_PROBLEMS {
            break;
        }
        let was_spaced = std::mem::replace(&mut is_spaced, true);
        at += match first {
            '\n' | '\r' | ';' => {
                if !statement.is_empty() {
                    all.push(Vec::new());
                }
                1
            }
            _ if is_blank(first) => first.len_utf8(),
            // MARS takes a colon after a section's directive, which would else be a label.
            ':' if matches!(past_labels(statement), [word] if word.word().is_some_and(is_section)) => 1,
            _ if first == '#' || rest.starts_with("//") => line_length(),
            _ if rest.starts_with("/*") => {
                rest[2..].find("*/").map(|length| length + 4).unwrap_or_else(|| {
                    problems.push(place(2).error("this comment never ends").hint("close it with `*/`"));
                    rest.len()
                })
            }
            _ => match first_token(rest, first) {
                Ok((kind, text, length)) => {
                    statement.push(Token {
                        kind,
                        text: text.into(),
                        place: place(length),
                        is_spaced: was_spaced,
                    });
                    (is_spaced, count) = (false, count + 1);
                    length
                }
                Err((message, hint)) => {
                    problems.push(place(first.len_utf8()).error(message).hint(hint));
                    statement.truncate(statement.len() - past_labels(statement).len());
                    line_length()
                }
            },
        };
    }
    all.retain(|statement| !statement.is_empty());
    all
}

pub fn past_labels(mut tokens: &[Token]) -> &[Token] {
    while let [label, colon, rest @ ..] = tokens
        && label.kind == Kind::Word
        && colon.is(":")
    {
        tokens = rest;
    }
    tokens
}

/// The statement's mnemonic or directive, in lower case.
pub fn keyword(tokens: &[Token]) -> String {
    past_labels(tokens).first().and_then(Token::word).unwrap_or_default().to_ascii_lowercase()
}
