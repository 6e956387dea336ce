//! Syntax colours, a line at a time, and marks for problems.

use std::ops::Range;

pub struct Mark {
    pub places: Range<usize>,
    /// Or else a warning.
    pub is_error: bool,
    pub message: String,
    pub hint: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    Plain,
    Punctuation,
    /// A tag, or an instruction.
    Keyword,
    /// An attribute, or a register.
    Name,
    Value,
    Comment,
    Label,
}

/// Gives the token of each character of a line. The state is 0 at the start of the text, and carries
/// on to the next line whatever is left open.
pub type Highlighter = fn(line: &[char], state: &mut u8) -> Vec<Token>;

const IN_TEXT: u8 = 0;
const IN_COMMENT: u8 = 1;
const IN_TAG_NAME: u8 = 2;
const IN_TAG: u8 = 3;

/// Within a value, the state is its quote.
pub fn xml(line: &[char], state: &mut u8) -> Vec<Token> {
    let mut tokens = Vec::with_capacity(line.len());
    while let rest @ [letter, ..] = &line[tokens.len()..] {
        let (token, length, next) = match (*state, *letter) {
            (IN_COMMENT, _) if rest.starts_with(&['-', '-', '>']) => (Token::Comment, 3, IN_TEXT),
            (IN_COMMENT, _) => (Token::Comment, 1, IN_COMMENT),
            _ if rest.starts_with(&['<', '!', '-', '-']) => (Token::Comment, 4, IN_COMMENT),
            // No value may hold one, so a missing quote spoils only its own tag.
            (_, '<') => (Token::Punctuation, 1, IN_TAG_NAME),
            (IN_TEXT, _) => (Token::Plain, 1, IN_TEXT),
            (IN_TAG_NAME | IN_TAG, '>') => (Token::Punctuation, 1, IN_TEXT),
            (IN_TAG_NAME | IN_TAG, '/' | '?' | '=') => (Token::Punctuation, 1, *state),
            (IN_TAG_NAME | IN_TAG, ' ' | '\t') => (Token::Plain, 1, IN_TAG),
            (IN_TAG_NAME | IN_TAG, '"' | '\'') => (Token::Value, 1, *letter as u8),
            (IN_TAG_NAME, _) => (Token::Keyword, 1, IN_TAG_NAME),
            (IN_TAG, _) => (Token::Name, 1, IN_TAG),
            (quote, _) => (Token::Value, 1, if *letter == char::from(quote) { IN_TAG } else { quote }),
        };
        tokens.extend(std::iter::repeat_n(token, length));
        *state = next;
    }
    if *state == IN_TAG_NAME {
        *state = IN_TAG;
    }
    tokens
}
