//! A user's text file: decoded for reading, and encoded back to the same bytes.

use std::borrow::Cow;
use std::path::Path;
use std::sync::OnceLock;

use super::Span;
use super::invisible::{Quoting, blank_invisible, outside_values};
use super::undeclared::{self, StrayLines};
use crate::files::{self, Input};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Encoding {
    Utf8,
    Utf16 { big_endian: bool },
    Latin1,
    Legacy(&'static encoding_rs::Encoding),
}

#[derive(Debug)]
pub struct Source {
    name: String,
    text: String,
    encoding: Encoding,
    byte_order_mark: bool,
    /// Of a file that is UTF-8 but for a few bytes.
    stray_lines: StrayLines,
    line_starts: OnceLock<Vec<u32>>,
    /// The number of characters before each block of bytes.
    block_starts: OnceLock<Vec<usize>>,
}

impl Source {
    pub fn from_text(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            text: text.into(),
            encoding: Encoding::Utf8,
            byte_order_mark: false,
            stray_lines: StrayLines::default(),
            line_starts: OnceLock::new(),
            block_starts: OnceLock::new(),
        }
    }

    pub fn read(path: &Path, input: Input) -> Result<Self, String> {
        Self::decode(path.display().to_string(), files::read(path, input)?)
    }

    /// Follows a byte-order mark, then an XML declaration. Other text is UTF-8, or else Windows-1252.
    pub fn decode(name: String, mut bytes: Vec<u8>) -> Result<Self, String> {
        let refuse = |reason: String| format!("cannot read {name}: {reason}");
        let (encoding, mark_length) = match bytes[..] {
            [0xEF, 0xBB, 0xBF, ..] => (Encoding::Utf8, 3),
            [0xFF, 0xFE, ..] => (Encoding::Utf16 { big_endian: false }, 2),
            [0xFE, 0xFF, ..] => (Encoding::Utf16 { big_endian: true }, 2),
            [1..=255, 0, 1..=255, 0, ..] => (Encoding::Utf16 { big_endian: false }, 0),
            [0, 1..=255, 0, 1..=255, ..] => (Encoding::Utf16 { big_endian: true }, 0),
            _ => (declared_encoding(&bytes).map_err(refuse)?, 0),
        };
        bytes.drain(..mark_length);
        let mut stray_lines = StrayLines::default();
        let (text, encoding) = match encoding {
            Encoding::Utf8 => match String::from_utf8(bytes) {
                Ok(text) => (text, encoding),
                Err(error) if mark_length > 0 || undeclared::has_utf8(error.as_bytes()) => {
                    (stray_lines.decode(error.as_bytes()), encoding)
                }
                Err(error) => {
                    (undeclared::windows_1252(error.as_bytes()), Encoding::Legacy(encoding_rs::WINDOWS_1252))
                }
            },
            Encoding::Latin1 => (latin1(&bytes), encoding),
            Encoding::Utf16 { big_endian } => {
                let codec = if big_endian { encoding_rs::UTF_16BE } else { encoding_rs::UTF_16LE };
                (decode_with(codec, &bytes).map_err(refuse)?, encoding)
            }
            Encoding::Legacy(codec) => (decode_with(codec, &bytes).map_err(refuse)?, encoding),
        };
        Ok(Self { encoding, byte_order_mark: mark_length > 0, stray_lines, ..Self::from_text(name, text) })
    }

    /// The same file with another text. It keeps its encoding, unless the text now declares another.
    pub fn with_text(&self, text: String) -> Result<Self, String> {
        let declared = declared_encoding(text.as_bytes())?;
        let is_kept = declared_encoding(self.text.as_bytes()) == Ok(declared);
        let (encoding, byte_order_mark) =
            if is_kept { (self.encoding, self.byte_order_mark) } else { (declared, false) };
        let stray_lines = self.stray_lines.clone();
        Ok(Self { encoding, byte_order_mark, stray_lines, ..Self::from_text(&self.name, text) })
    }

    pub fn renamed(&self, name: String) -> Self {
        let Self { encoding, byte_order_mark, .. } = *self;
        Self {
            encoding,
            byte_order_mark,
            stray_lines: self.stray_lines.clone(),
            ..Self::from_text(name, &self.text)
        }
    }

    /// `text` in this file's encoding. Characters that it lacks become XML character references.
    /// Those mean nothing in a name or a comment, so one there makes the whole file UTF-8.
    pub fn encode(&self, text: String) -> Vec<u8> {
        let is_narrow = matches!(self.encoding, Encoding::Latin1 | Encoding::Legacy(_));
        let lacks = |piece: &str| match self.encoding {
            Encoding::Legacy(codec) => codec.encode(piece).2,
            _ => piece.chars().any(|character| character > '\u{FF}'),
        };
        if is_narrow && lacks(&text) && outside_values(&text).any(lacks) {
            return declared_as_utf8(text).into_bytes();
        }
        let mark = self.byte_order_mark.then_some('\u{FEFF}');
        match self.encoding {
            Encoding::Utf8 if mark.is_none() => self.stray_lines.encode(text),
            Encoding::Utf8 => ["\u{FEFF}".as_bytes(), &self.stray_lines.encode(text)].concat(),
            Encoding::Utf16 { big_endian } => {
                let units = mark.map(|mark| mark as u16).into_iter().chain(text.encode_utf16());
                units.flat_map(if big_endian { u16::to_be_bytes } else { u16::to_le_bytes }).collect()
            }
            Encoding::Latin1 => {
                let mut bytes = if mark.is_some() { vec![0xEF, 0xBB, 0xBF] } else { Vec::new() };
                for character in text.chars() {
                    match u8::try_from(character) {
                        Ok(byte) => bytes.push(byte),
                        Err(_) => bytes.extend(format!("&#{};", u32::from(character)).bytes()),
                    }
                }
                bytes
            }
            Encoding::Legacy(codec) => codec.encode(&text).0.into_owned(),
        }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The text for a reader: with spaces for the invisible characters, and everything at the same offset.
    pub fn visible_text(&self, quoting: Quoting) -> Cow<'_, str> {
        blank_invisible(&self.text, quoting)
    }

    /// The text with any file that is not Unicode taken as Latin-1. Stored digests are made of this.
    pub fn latin1_text(&self) -> Cow<'_, str> {
        if self.stray_lines.is_empty() && !matches!(self.encoding, Encoding::Legacy(_)) {
            return Cow::Borrowed(&self.text);
        }
        Cow::Owned(latin1(&self.encode(self.text.clone())[3 * usize::from(self.byte_order_mark)..]))
    }

    pub fn slice(&self, span: Span) -> &str {
        self.text.get(span.start()..span.end()).unwrap_or_default()
    }

    /// The number of characters before `offset`, without counting them all each time.
    pub(super) fn characters_before(&self, offset: usize) -> usize {
        const BLOCK: usize = 1024;
        let count = |bytes: &[u8]| bytes.iter().filter(|&&byte| byte & 0xC0 != 0x80).count();
        let bytes = self.text.as_bytes();
        let starts = self.block_starts.get_or_init(|| {
            let mut starts = vec![0];
            bytes.chunks(BLOCK).for_each(|block| starts.push(starts[starts.len() - 1] + count(block)));
            starts
        });
        starts[offset / BLOCK] + count(&bytes[offset - offset % BLOCK..offset])
    }

    /// The number, from 1, and the extent of the line that holds `offset`, without its line end.
    pub fn line_at(&self, offset: usize) -> (usize, Span) {
        let starts = self.line_starts.get_or_init(|| {
            let bytes = self.text.as_bytes();
            let ends_line =
                |&i: &usize| bytes[i] == b'\n' || (bytes[i] == b'\r' && bytes.get(i + 1) != Some(&b'\n'));
            std::iter::once(0).chain((0..bytes.len()).filter(ends_line).map(|i| i as u32 + 1)).collect()
        });
        let number = starts.partition_point(|&start| start as usize <= offset);
        let start = starts[number - 1] as usize;
        let end = starts.get(number).map_or(self.text.len(), |&next| next as usize);
        (number, Span::new(start, start + self.text[start..end].trim_end_matches(['\r', '\n']).len()))
    }
}

fn latin1(bytes: &[u8]) -> String {
    bytes.iter().copied().map(char::from).collect()
}

fn decode_with(codec: &'static encoding_rs::Encoding, bytes: &[u8]) -> Result<String, String> {
    let (text, damaged) = codec.decode_without_bom_handling(bytes);
    if damaged {
        let line = text.split('\u{FFFD}').next().unwrap_or_default().matches('\n').count() + 1;
        return Err(format!("line {line} is not valid {}; save the file as UTF-8", codec.name()));
    }
    Ok(text.into_owned())
}

fn declared_label(head: &str) -> Option<&str> {
    let (_, rest) = head.trim_start().strip_prefix("<?xml")?.split("?>").next()?.split_once("encoding")?;
    rest.split(['"', '\'']).nth(1)
}

fn declared_as_utf8(mut text: String) -> String {
    if let Some(label) = declared_label(&text).map(|label| Span::of(label, &text)) {
        text.replace_range(label.start()..label.end(), "UTF-8");
    }
    text
}

fn declared_encoding(bytes: &[u8]) -> Result<Encoding, String> {
    let head = latin1(&bytes[..bytes.len().min(200)]);
    let Some(label) = declared_label(&head) else { return Ok(Encoding::Utf8) };
    match encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()) {
        // Web browsers read ISO-8859-1 as Windows-1252, but XML does not.
        Some(codec) if codec == encoding_rs::WINDOWS_1252 && !label.contains("1252") => Ok(Encoding::Latin1),
        // This covers a declaration of UTF-16 that could be read as single bytes, and so is wrong.
        Some(codec) if codec.output_encoding() == encoding_rs::UTF_8 => Ok(Encoding::Utf8),
        Some(codec) => Ok(Encoding::Legacy(codec)),
        None => Err(format!("line 1 declares the unknown encoding `{label}`; save the file as UTF-8")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn decoded(bytes: &[u8]) -> String {
        let source = Source::decode("f".into(), bytes.to_vec()).unwrap();
        assert_eq!(source.encode(source.text().to_owned()), bytes);
        source.text().to_owned()
    }

    #[test]
    fn every_encoding_comes_back_as_the_same_bytes() {
        assert_eq!(decoded("aö".as_bytes()), "aö");
        assert_eq!(decoded(b"\xEF\xBB\xBFa\xC3\xB6"), "aö");
        assert_eq!(decoded(b"a\xF6"), "aö");
        assert_eq!(decoded(b"\xFF\xFEa\0\xF6\0"), "aö");
        assert_eq!(decoded(b"\xFE\xFF\0a\0\xF6"), "aö");
        assert_eq!(decoded(b"a\0\xF6\0"), "aö");
        assert!(decoded(b"<?xml encoding='windows-1252'?>\x80").ends_with('€'));
        assert!(decoded(b"<?xml encoding='ISO-8859-1'?>\xC3\x9C").ends_with("Ã\u{9C}"));
    }

    #[test]
    fn text_that_is_not_utf8_is_windows_1252() {
        assert_eq!(decoded(b"It\x92s 5 \x80"), "It’s 5 €");
        // The last two bytes happen to be valid UTF-8.
        assert_eq!(decoded(b"\x84gro\xDF\x93"), "„groß“");
    }

    #[test]
    fn a_stray_byte_leaves_the_rest_of_a_utf8_file_alone() {
        let bytes = b"\"\xC3\xA4r\" # f\xF6r\r\n\xE2\x86\x92\n";
        assert_eq!(decoded(bytes), "\"är\" # för\r\n→\n");
        assert_eq!(decoded(b"\xEF\xBB\xBFf\xF6r"), "för");
        let source = Source::decode("f".into(), bytes.to_vec()).unwrap();
        assert_eq!(source.encode(format!("å\n{}", source.text())), [b"\xC3\xA5\n", &bytes[..]].concat());
        assert_eq!(source.latin1_text(), latin1(bytes));
    }

    #[test]
    fn characters_that_the_encoding_lacks_become_references() {
        let source = Source::decode("f".into(), b"\xF6".to_vec()).unwrap();
        assert_eq!(source.encode("<!-- a=' --><ö a='→'/>".into()), b"<!-- a=' --><\xF6 a='&#8594;'/>");
    }

    #[test]
    fn such_a_character_in_a_name_or_a_comment_makes_the_file_utf8() {
        for label in ["ISO-8859-1", "windows-1252"] {
            let head = format!("<?xml version='1.0' encoding='{label}'?>");
            let source = Source::decode("f".into(), head.clone().into()).unwrap();
            for body in ["<a b='ö' Σ:in='c'/>", "<!-- b='Σ' -->"] {
                let expected = head.replace(label, "UTF-8") + body;
                assert_eq!(decoded(&source.encode(format!("{head}{body}"))), expected);
            }
        }
    }

    #[test]
    fn another_text_keeps_the_encoding_unless_it_declares_another() {
        let source = Source::decode("f".into(), b"<?xml encoding='latin1'?>".to_vec()).unwrap();
        for (label, ending) in [("latin1", &b">\xF6"[..]), ("UTF-8", b">\xC3\xB6")] {
            let text = format!("<?xml encoding='{label}'?>ö");
            assert!(source.with_text(text.clone()).unwrap().encode(text).ends_with(ending));
        }
    }

    #[test]
    fn lines_end_in_any_of_three_ways() {
        let source = Source::from_text("f", "a\r\nbb\rc\nd");
        let lines =
            [0, 4, 6, 9].map(|offset| source.line_at(offset)).map(|(n, span)| (n, source.slice(span)));
        assert_eq!(lines, [(1, "a"), (2, "bb"), (3, "c"), (4, "d")]);
    }
}
