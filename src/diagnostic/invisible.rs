//! Characters that cannot be seen. They come with text that is pasted from slides, PDFs and web pages.

use std::borrow::Cow;

use super::Span;

/// Which parts of a text are data, whose characters must stay as they are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Quoting {
    None,
    /// Strings in double quotes, as in JSON, Verilog and VHDL.
    Double,
    Toml,
    Xml,
}

/// The name of a character that looks like a space or like nothing. Readers take these as white space.
fn blank_name(letter: char) -> Option<&'static str> {
    Some(match letter {
        '\u{A0}' | '\u{2007}' | '\u{202F}' => "a non-breaking space",
        '\u{200B}' | '\u{180E}' => "a zero-width space",
        '\u{200C}' | '\u{200D}' | '\u{2060}' => "a zero-width joining mark",
        '\u{FEFF}' => "a byte-order mark",
        '\u{AD}' => "a soft hyphen",
        '\u{200E}' | '\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => {
            "a writing-direction mark"
        }
        '\u{1A}' => "the end-of-file mark of DOS",
        _ if letter.is_whitespace() && !letter.is_ascii() => "a typographic space",
        _ => return None,
    })
}

/// Whether it is white space, or is read as that.
pub fn is_blank(letter: char) -> bool {
    letter.is_whitespace() || blank_name(letter).is_some()
}

/// Such as "a zero-width space (U+200B)", for a character that the user cannot see.
pub fn describe_invisible(letter: char) -> Option<String> {
    let name = match letter {
        '\u{1B}' => "the start of a terminal's colour code",
        _ if letter.is_control() && !is_blank(letter) => "a control character",
        _ => blank_name(letter)?,
    };
    Some(format!("{name} (U+{:04X})", u32::from(letter)))
}

/// Puts as many spaces for each blank character as it has bytes, so that places in the text stay true.
pub fn blank_invisible(text: &str, quoting: Quoting) -> Cow<'_, str> {
    let is_replaced = |letter: char| blank_name(letter).is_some();
    if (text.is_ascii() && !text.contains('\u{1A}')) || !text.contains(is_replaced) {
        return Cow::Borrowed(text);
    }
    let pieces: Vec<&str> = match quoting {
        Quoting::None => vec![text],
        Quoting::Double => outside_strings(text, &["\""], None),
        Quoting::Toml => outside_strings(text, &["\"\"\"", "'''", "\"", "'"], Some('#')),
        Quoting::Xml => outside_values(text).collect(),
    };
    let mut blanked = String::with_capacity(text.len());
    for piece in pieces {
        blanked.push_str(&text[blanked.len()..Span::of(piece, text).start()]);
        for letter in piece.chars() {
            match is_replaced(letter) {
                true => blanked.extend(std::iter::repeat_n(' ', letter.len_utf8())),
                false => blanked.push(letter),
            }
        }
    }
    blanked.push_str(&text[blanked.len()..]);
    Cow::Owned(blanked)
}

/// The stretches of text between its strings. A string in single quote marks ends with its line at the latest.
fn outside_strings<'a>(text: &'a str, quotes: &[&str], comment: Option<char>) -> Vec<&'a str> {
    let mut pieces = Vec::new();
    let (mut start, mut at) = (0, 0);
    while let Some(letter) = text[at..].chars().next() {
        let rest = &text[at..];
        if let Some(quote) = quotes.iter().find(|&quote| rest.starts_with(quote)) {
            pieces.push(&text[start..at]);
            at += quote.len() + string_length(&rest[quote.len()..], quote);
            start = at;
        } else if comment == Some(letter) {
            at += rest.find(['\n', '\r']).unwrap_or(rest.len());
        } else {
            at += letter.len_utf8();
        }
    }
    pieces.push(&text[start..]);
    pieces
}

/// Of what follows an opening quote, with the closing one.
fn string_length(text: &str, quote: &str) -> usize {
    let mut letters = text.char_indices();
    while let Some((at, letter)) = letters.next() {
        match letter {
            _ if text[at..].starts_with(quote) => return at + quote.len(),
            '\n' | '\r' if quote.len() == 1 => return at,
            '\\' if quote.starts_with('"') => drop(letters.next()),
            _ => {}
        }
    }
    text.len()
}

/// The stretches of XML between its attributes' values.
pub(super) fn outside_values(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let (end, closer) = match text.find(['"', '\'', '<']).map(|start| text.split_at(start)) {
            None => (text.len(), None),
            Some((before, rest)) if rest.starts_with("<!--") => {
                (before.len() + rest.find("-->").unwrap_or(rest.len()), None)
            }
            Some((before, rest)) => (
                before.len() + 1,
                rest.chars()
                    .next()
                    .filter(|&sign| sign != '<' && before.trim_end_matches(is_blank).ends_with('=')),
            ),
        };
        let (piece, rest) = text.split_at(end);
        text = closer.and_then(|quote| rest.split_once(quote)).map_or(rest, |(_, after)| after);
        (!piece.is_empty()).then_some(piece)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn data_in_quotes_keeps_its_characters_and_nothing_moves() {
        // `~` stands for a non-breaking space, which has two bytes.
        for (quoting, text, blanked) in [
            (Quoting::None, "a~\"b~\"", "a  \"b  \""),
            (Quoting::Double, "8'h~\"\\\"~\"~\"open\n~", "8'h  \"\\\"~\"  \"open\n  "),
            (Quoting::Toml, "a~=~'~' # it's~\nb=\"\"\"\n~\"\"\"~", "a  =  '~' # it's  \nb=\"\"\"\n~\"\"\"  "),
            (Quoting::Xml, "~<a~b=~\"~\"/><!--'~-->", "  <a  b=  \"~\"/><!--'  -->"),
        ] {
            let [text, blanked] = [text, blanked].map(|text| text.replace('~', "\u{A0}"));
            assert_eq!(blank_invisible(&text, quoting), blanked);
        }
    }
}
