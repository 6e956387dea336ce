//! Just enough of Verilog and VHDL to know what a file defines, what it uses, and which files it may name.

use super::Language;
use crate::diagnostic::is_blank;

/// In one declaration of integers.
const MAX_DECLARED: usize = 32;

/// A module, an entity, an interface or a package.
#[derive(Default)]
pub struct Unit {
    pub name: String,
    /// A test bench has none, and nor has a package.
    pub has_ports: bool,
    pub is_package: bool,
}

#[derive(Default)]
pub struct Outline<'a> {
    pub units: Vec<Unit>,
    /// A unit, and a name that it seems to instantiate or import.
    pub uses: Vec<(String, String)>,
    /// The texts in quotes, each with the task or the directive that it follows, such as `$readmemh` or `include`.
    pub strings: Vec<(&'a str, &'a str)>,
    /// The names that Verilog declares as `integer` or `int`.
    pub integers: Vec<&'a str>,
    /// The first word by which VHDL could write a file or call a program.
    pub outreach: Option<&'a str>,
}

fn is_in_word(letter: char) -> bool {
    letter.is_alphanumeric() || matches!(letter, '_' | '$')
}

pub fn is_plain_name(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_')
        && name.is_ascii()
        && name.chars().all(is_in_word)
}

/// Words, texts with their opening quote, and single signs, with no comments.
fn tokens(mut text: &str, is_vhdl: bool) -> Vec<&str> {
    let mut tokens: Vec<&str> = Vec::new();
    while let Some(first) = text.chars().next() {
        let up_to = |from: usize, ends: &[char]| text[from..].find(ends).map_or(text.len(), |end| from + end);
        let (length, skipped) = match first {
            _ if is_blank(first) => (0, first.len_utf8()),
            _ if text.starts_with(if is_vhdl { "--" } else { "//" }) => (0, up_to(0, &['\n', '\r'])),
            _ if text.starts_with("/*") => (0, text[2..].find("*/").map_or(text.len(), |end| end + 4)),
            '\'' if text.starts_with("'\"'") => (0, 3),
            '"' => (up_to(1, &['"', '\n']), 1),
            _ if is_in_word(first) => (text.find(|letter| !is_in_word(letter)).unwrap_or(text.len()), 0),
            _ => (first.len_utf8(), 0),
        };
        tokens.extend((length > 0).then_some(&text[..length]));
        text = text.get(length + skipped..).unwrap_or_default();
    }
    tokens
}

pub fn outline(text: &str, language: Language) -> Outline<'_> {
    let is_vhdl = language == Language::Vhdl;
    let tokens = tokens(text, is_vhdl);
    let words: Vec<String> =
        tokens.iter().map(|&token| if is_vhdl { token.to_lowercase() } else { token.to_owned() }).collect();
    let words: Vec<&str> = words.iter().map(String::as_str).chain([""; 4]).collect();
    let (mut outline, mut current) = (Outline::default(), "");
    for at in 0..tokens.len() {
        if let Some(text) = tokens[at].strip_prefix('"') {
            let before = tokens[at.saturating_sub(2)..at].iter().rfind(|&&token| token != "(");
            outline.strings.push((text, before.copied().unwrap_or_default()));
        }
        if !is_vhdl && matches!(tokens[at], "integer" | "int") {
            let declared = tokens[at + 1..].iter().take_while(|&&token| token == "," || is_plain_name(token));
            outline.integers.extend(declared.filter(|&&token| token != ",").take(MAX_DECLARED));
        }
        let (mut defined, mut used) = (None, None);
        match (is_vhdl, &words[at..]) {
            (true, ["entity", name, "is", rest @ ..]) => {
                defined =
                    Some((*name, rest.iter().take_while(|&&word| word != "end").any(|&word| word == "port")));
            }
            (true, ["package", name, "is", ..]) => defined = Some((*name, false)),
            (true, ["architecture", _, "of", name, ..] | ["package", "body", name, ..]) => current = name,
            (
                true,
                ["work", ".", name, ..]
                | [":", name, "port" | "generic", "map", ..]
                | [":", "component", name, ..],
            ) => used = Some(*name),
            (false, ["module" | "macromodule" | "interface" | "package", name, rest @ ..]) => {
                defined = Some((*name, !matches!(rest, [";", ..] | ["(", ")", ..])));
            }
            (false, [name, "#", ..] | [name, ":", ":", ..]) => used = Some(*name),
            (false, [name, instance, "(" | "[", ..]) if is_plain_name(instance) => used = Some(*name),
            _ => {}
        }
        if let Some((name, has_ports)) = defined.filter(|(name, _)| is_plain_name(name)) {
            current = name;
            outline.units.push(Unit { name: name.to_owned(), has_ports, is_package: words[at] == "package" });
        }
        outline.uses.extend(
            used.filter(|&name| name != current && is_plain_name(name))
                .map(|name| (current.to_owned(), name.to_owned())),
        );
    }
    outline.outreach = outreach(text).filter(|_| is_vhdl);
    outline
}

/// Where Verilog assigns to `name`, up to the end of the module in which `text` starts.
pub fn assignments<'a>(text: &'a str, name: &str) -> Vec<&'a str> {
    let tokens = tokens(text, false);
    let tokens = tokens.split(|&token| token == "endmodule").next().unwrap_or_default();
    let is_assigned = |&at: &usize| {
        let mut rest = &tokens[at + 1..];
        while let (["[", ..], Some(end)) = (rest, rest.iter().take(64).position(|&token| token == "]")) {
            rest = &rest[end + 1..];
        }
        let is_compared = at > 0 && matches!(tokens[at - 1], "(" | "=" | "&" | "|");
        matches!(rest, ["=", next, ..] if *next != "=") || (matches!(rest, ["<", "=", ..]) && !is_compared)
    };
    (0..tokens.len()).filter(|&at| tokens[at] == name).filter(is_assigned).map(|at| tokens[at]).collect()
}

/// Looks at comments and texts too, so that it cannot differ from GHDL about where those end.
fn outreach(text: &str) -> Option<&str> {
    let words: Vec<&str> = text
        .split(|letter: char| !letter.is_ascii_alphanumeric() && letter != '_')
        .filter(|word| !word.is_empty())
        .collect();
    let is = |at: usize, names: &[&str]| {
        words.get(at).is_some_and(|word| names.iter().any(|name| word.eq_ignore_ascii_case(name)))
    };
    let reaches_out = |&at: &usize| {
        is(at, &["write_mode", "append_mode", "file_open_kind"])
            || (is(at, &["attribute"]) && is(at + 1, &["foreign"]))
    };
    let old_form = || {
        let tokens = tokens(text, true);
        tokens
            .windows(2)
            .find(|pair| pair[0].eq_ignore_ascii_case("is") && pair[1].eq_ignore_ascii_case("out"))
            .map(|pair| pair[1])
    };
    (0..words.len()).find(reaches_out).map(|at| words[at]).or_else(old_form)
}
