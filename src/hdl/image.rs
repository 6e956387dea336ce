//! The files that `$readmemh` and `$readmemb` load. Yosys takes any word in them for a number, so each is read
//! here first and handed on in its plainest form.

use crate::diagnostic::{Diagnostic, Quoting, Source, Span, is_blank};

/// Logisim's `COUNT*VALUE` could else ask for all memory.
const MAX_REPEATED_WORDS: usize = 1 << 24;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Radix {
    Binary,
    Hex,
}

/// One number or `@address` on each line.
pub fn normalise(source: &Source, radix: Radix) -> Result<String, Diagnostic> {
    let text = without_comments(&source.visible_text(Quoting::None));
    let mut lines = text.split(['\n', '\r']).filter(|line| !line.trim().is_empty()).peekable();
    let header = lines.next_if(|line| is_logisim_header(line));
    let mut reader = Reader {
        source,
        text: &text,
        radix,
        is_logisim: header.is_some(),
        repeated: 0,
        plain: String::new(),
    };
    for line in lines {
        for word in line.split(|letter: char| letter.is_whitespace() || letter == ',') {
            reader.word(word, line)?;
        }
    }
    Ok(reader.plain)
}

fn is_logisim_header(line: &str) -> bool {
    let words: Vec<&str> = line.split_whitespace().collect();
    matches!(words[..], ["v2.0", "raw"] | ["v3.0", "hex", "words", "plain" | "addressed"])
}

/// Each comment becomes spaces, so that places stay true.
fn without_comments(text: &str) -> String {
    let (mut kept, mut rest) = (String::with_capacity(text.len()), text);
    while let Some(start) = rest.find(['/', '#']) {
        let (before, from_sign) = rest.split_at(start);
        kept.push_str(before);
        let length = match from_sign.strip_prefix("/*") {
            Some(inside) => inside.find("*/").map(|end| end + 4),
            None if from_sign.starts_with('#') || from_sign.starts_with("//") => {
                Some(from_sign.find(['\n', '\r']).unwrap_or(from_sign.len()))
            }
            None => None,
        };
        match length {
            Some(length) => kept.extend(std::iter::repeat_n(' ', length)),
            None => kept.push('/'),
        }
        rest = &from_sign[length.unwrap_or(1)..];
    }
    kept + rest
}

struct Reader<'a> {
    source: &'a Source,
    text: &'a str,
    radix: Radix,
    is_logisim: bool,
    repeated: usize,
    plain: String,
}

impl Reader<'_> {
    fn word(&mut self, word: &str, line: &str) -> Result<(), Diagnostic> {
        if word.is_empty() {
            return Ok(());
        }
        let span = Span::of(word, self.text);
        if self.is_joined_to_next(span) {
            return Err(Diagnostic::error("this may be one number or two").at(span).hint("type it again"));
        }
        let address = word.strip_prefix('@').or(word.strip_suffix(':').filter(|_| self.is_logisim));
        if let Some(address) = address.and_then(|address| digits(address, Radix::Hex)) {
            self.plain.extend(["@", address, "\n"]);
            return Ok(());
        }
        let run = word.split_once('*').filter(|_| self.is_logisim);
        let (count, value) =
            run.and_then(|(count, value)| Some((count.parse().ok()?, value))).unwrap_or((1, word));
        let value = digits(value, self.radix).ok_or_else(|| self.not_a_number(word, line).at(span))?;
        self.repeated = self.repeated.saturating_add(if run.is_some() { count } else { 0 });
        if self.repeated > MAX_REPEATED_WORDS / value.len().div_ceil(16) {
            return Err(Diagnostic::error("this repeats more words than a memory can have").at(span));
        }
        (0..count).for_each(|_| self.plain.extend([value, "\n"]));
        Ok(())
    }

    /// Whether only characters of no width part it from the next word, so that the two look like one.
    fn is_joined_to_next(&self, word: Span) -> bool {
        let after = &self.source.text()[word.end()..];
        let next = after.trim_start_matches(|letter: char| is_blank(letter) && !letter.is_whitespace());
        next.len() < after.len() && next.starts_with(|letter: char| letter.is_ascii_hexdigit())
    }

    fn not_a_number(&self, word: &str, line: &str) -> Diagnostic {
        let (task, kind) = match self.radix {
            Radix::Binary => ("$readmemb", "binary"),
            Radix::Hex => ("$readmemh", "hexadecimal"),
        };
        let line = line.trim().to_ascii_lowercase();
        let hint = if line.starts_with(':') {
            "this is Intel HEX; save the values as plain numbers, one on each line"
        } else if ["memory_initialization", "depth", "width"].iter().any(|start| line.starts_with(start)) {
            "this is a vendor's .coe or .mif format; keep only the values, one on each line"
        } else {
            "if this line is a title or a note, start it with `//`"
        };
        let shown = &word[..word.floor_char_boundary(40)];
        Diagnostic::error(format!("`{task}` cannot load `{shown}`, which is not a {kind} number")).hint(hint)
    }
}

/// The word without a prefix such as `0x`, if it is a number. As in Verilog, it may have `x`, `z` and `_`.
fn digits(word: &str, radix: Radix) -> Option<&str> {
    let (prefixes, base) = if radix == Radix::Hex { (["0x", "0X"], 16) } else { (["0b", "0B"], 2) };
    let is_plain =
        |rest: &&str| !rest.is_empty() && rest.chars().all(|digit| digit.is_digit(base) || digit == '_');
    let word = prefixes.iter().find_map(|prefix| word.strip_prefix(prefix)).filter(is_plain).unwrap_or(word);
    let is_digit = |digit: char| digit.is_digit(base) || "xXzZ?_".contains(digit);
    (word.chars().all(is_digit) && word.contains(|digit| digit != '_')).then_some(word)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Result<String, String> {
        let source = Source::from_text("m.hex", text);
        normalise(&source, Radix::Hex).map(|plain| plain.replace('\n', " ")).map_err(|it| it.render(&source))
    }

    #[test]
    fn comments_prefixes_and_logisims_forms_give_the_same_words() {
        for text in [
            "// rom\r1a 1a\r3c",
            "/* a\nb */ 0x1a, 0x1a,\u{A0}0x3c # end",
            "v2.0 raw\n2*1a 3c\n",
            "\u{200B}1a\n\u{FEFF}1a\n3c\u{1A}",
        ] {
            assert_eq!(read(text).as_deref(), Ok("1a 1a 3c "), "{text}");
        }
        assert_eq!(read("v3.0 hex words addressed\n10: 1a x_z").as_deref(), Ok("@10 1a x_z "));
    }

    #[test]
    fn what_is_no_number_is_refused_at_its_place() {
        for (text, complaint) in [
            ("Lab 3\n1a", "m.hex:1:1"),
            ("1a\n2g", "m.hex:2:1"),
            (":0400000001020304F2", "Intel HEX"),
            ("1\u{200B}a", "zero-width space"),
            ("1a /* 2b", "`/*`"),
            ("v2.0 raw\n99999999999*0", "more words"),
        ] {
            assert!(read(text).unwrap_err().contains(complaint), "{text}");
        }
    }
}
