//! What Yosys and GHDL say, in the form of our own messages.

use rustc_hash::FxHashSet;

use crate::diagnostic::{Diagnostic, Source, Span};
use crate::hdl::sources::File;

const MOST_SHOWN: usize = 20;
/// The first is said of every `z`, and the part at fault gets a warning of its own. The second changes no result.
const NOISE: [&str; 2] = ["limited support for tri-state", "with list of registers"];

/// One line of a tool's, such as `alu.v:3: ERROR: …` or `alu.vhd:3:14:warning: …`.
struct Message<'a> {
    place: Option<(&'a Source, usize, usize)>,
    is_error: bool,
    text: &'a str,
}

fn number(text: &str) -> Option<(usize, &str)> {
    let (digits, rest) = text.split_at(text.find(|digit: char| !digit.is_ascii_digit())?);
    Some((digits.parse().ok()?, rest))
}

fn parse<'a>(line: &'a str, files: &'a [File]) -> Option<Message<'a>> {
    let placed = |file: &'a File| {
        // A file that is included is named from the source's folder.
        let own = file.path.file_name()?.to_str()?;
        let rest = line
            .strip_prefix(file.source.name())
            .or_else(|| line.trim_start_matches("./").strip_prefix(own))?;
        let (row, rest) = number(rest.strip_prefix(':')?)?;
        let (column, rest) = rest.strip_prefix([':', '.']).and_then(number).unwrap_or((0, rest));
        Some((Some((&file.source, row, column)), rest.split_once(':')?.1))
    };
    let (place, rest) = files.iter().find_map(placed).unwrap_or((None, line));
    let kinds = [("ERROR:", true), ("error:", true), ("Warning:", false), ("warning:", false)];
    match kinds.iter().find_map(|&(word, is_error)| Some((rest.split_once(word)?.1.trim(), is_error))) {
        Some((text, is_error)) => Some(Message { place, is_error, text }),
        None => place.filter(|_| !rest.starts_with("note:")).map(|_| Message {
            place,
            is_error: true,
            text: rest.trim(),
        }),
    }
}

/// From the column to the end of its word, or else the whole line.
fn span(source: &Source, row: usize, column: usize) -> Option<Span> {
    let line = source.text().lines().nth(row.checked_sub(1)?)?;
    // GHDL counts a tab as up to eight columns.
    let marked = match line.get(column.wrapping_sub(1)..).filter(|_| !line.contains('\t')) {
        Some(rest) => rest.split(|letter: char| !letter.is_alphanumeric() && letter != '_').next()?,
        None => line.trim(),
    };
    Some(Span::of(marked, source.text()))
}

/// Ready to print. If no line is known for an error, all that the tool said is shown.
pub fn errors(said: &str, files: &[File]) -> String {
    let errors = said.lines().filter_map(|line| parse(line, files)).filter(|message| message.is_error);
    let rendered = |Message { place, text, .. }: Message<'_>| match place {
        Some((source, row, column)) => Diagnostic::error(text).at(span(source, row, column)).render(source),
        None => Diagnostic::error(text).render(&files[0].source),
    };
    let errors: Vec<String> = errors.take(MOST_SHOWN).map(rendered).collect();
    if errors.is_empty() {
        let lines: Vec<&str> = said.lines().filter(|line| !line.trim().is_empty()).take(MOST_SHOWN).collect();
        return Diagnostic::error(format!("the synthesis failed:\n{}", lines.join("\n")))
            .render(&files[0].source);
    }
    errors.join("\n\n")
}

pub fn warnings(said: &str, files: &[File]) -> Vec<String> {
    let warnings = said
        .lines()
        .filter_map(|line| parse(line, files))
        .filter(|message| !message.is_error && !NOISE.iter().any(|noise| message.text.contains(noise)));
    let worded = |Message { place, text, .. }: Message<'_>| match place {
        Some((source, row, _)) => format!("{}:{row}: {text}", source.name()),
        None => text.to_owned(),
    };
    // A loop in the source gives the same warning again for each of its turns, with other numbers in it.
    let mut seen = FxHashSet::default();
    let is_new = |message: &Message<'_>| {
        let line = message.place.map(|(source, row, _)| (source.name().to_owned(), row));
        seen.insert((line, message.text.replace(|letter: char| letter.is_ascii_digit(), "")))
    };
    warnings.filter(is_new).take(MOST_SHOWN).map(worded).collect()
}

/// The name of a file that Yosys could not open, and whether that was to be included.
pub fn missing_file(said: &str) -> Option<(&str, bool)> {
    let between = |start: &str, end: &str| Some(said.split_once(start)?.1.split_once(end)?.0);
    let included = between("Can't open include file `", "'!").map(|name| (name, true));
    included.or_else(|| Some((between("Can not open file `", "` for ")?, false)))
}
