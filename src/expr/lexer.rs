//! Cuts an expression into words and signs.

use crate::diagnostic::is_blank;

/// The signs of two characters. Any other character that is in no word is a sign by itself.
const PAIRS: [&str; 8] = ["==", "!=", "<=", ">=", "<<", ">>", "&&", "||"];

pub fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '$' | '.')
}

fn word_length(text: &str) -> usize {
    text.find(|character| !is_word_character(character)).unwrap_or(text.len())
}

/// The first token of `text`, as a slice of it. It is empty at the end.
pub fn first_token(text: &str, has_ports: bool) -> &str {
    let text = text.trim_start_matches(is_blank);
    let length = match word_length(text) {
        0 if PAIRS.iter().any(|pair| text.starts_with(pair)) => 2,
        0 => text.chars().next().map_or(0, char::len_utf8),
        first if text.starts_with(|c: char| c.is_ascii_digit()) && text[first..].starts_with('\'') => {
            first + 1 + word_length(&text[first + 1..])
        }
        first if !has_ports => first,
        // `Component:port` is one word, but `7:0` and `$t0:$t1` are not.
        first => match text[first..].strip_prefix(':') {
            Some(port)
                if port.starts_with(|c: char| c.is_alphabetic() || c == '_') && !text.starts_with('$') =>
            {
                first + 1 + word_length(port)
            }
            _ => first,
        },
    };
    &text[..length]
}

/// The words of a formula that may be names.
pub fn names(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let token = first_token(text, false);
        text = &text.trim_start_matches(is_blank)[token.len()..];
        (!token.is_empty()).then_some((token, text.trim_start_matches(is_blank).starts_with('(')))
    })
    .filter(|&(token, is_called)| !is_called && token.starts_with(is_word_character))
    .map(|(token, _)| token)
}
