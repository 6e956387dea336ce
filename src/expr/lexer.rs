//! Cuts an expression into words and signs.

/// The signs of two characters. Any other character that is in no word is a sign by itself.
const PAIRS: [&str; 8] = ["==", "!=", "<=", ">=", "<<", ">>", "&&", "||"];

pub fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '$' | '.')
}

fn word_length(text: &str) -> usize {
    text.find(|character| !is_word_character(character)).unwrap_or(text.len())
}

/// The first token of `text`, as a slice of it. It is empty at the end.
pub fn first_token(text: &str) -> &str {
    let text = text.trim_start();
    let length = match word_length(text) {
        0 if PAIRS.iter().any(|pair| text.starts_with(pair)) => 2,
        0 => text.chars().next().map_or(0, char::len_utf8),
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
