//! The gates of a cell library, as far as their names leave no doubt.

use super::model::{Cell, File, Name, Reading};
use crate::diagnostic::Diagnostic;
use crate::parts::{Cover, Function, GateKind};

const OUTPUT_PINS: [&str; 7] = ["o", "y", "z", "zn", "x", "q", "out"];

pub fn unknown(file: &File<'_>, name: &str) -> Diagnostic {
    file.error(name, format!("without its library, there is no telling what `{name}` does"))
        .hint("add a `.model` of that name, or write covers instead, as ABC does after `unmap`")
}

/// `name` is such as `nand2`, `NAND2X1` or `INV_X4`.
pub fn cell<'a>(name: &str, mut pins: Vec<(Name<'a>, Name<'a>)>) -> Option<Reading<Cell<'a>>> {
    let is_output = |pin: &(Name<'_>, _)| OUTPUT_PINS.contains(&pin.0.text.to_ascii_lowercase().as_str());
    if pins.iter().filter(|pin| is_output(pin)).count() != 1 {
        return None;
    }
    let output = pins.remove(pins.iter().position(is_output)?).1;
    pins.sort_by(|one, other| one.0.text.cmp(&other.0.text));
    // Libraries group the pins of a compound gate differently, unless they are called `a`, `b` and so on.
    let is_lettered = pins.iter().enumerate().all(|(index, pin)| pin.0.text == Cover::input_name(index));
    let inputs: Vec<Name<'a>> = pins.into_iter().map(|pin| pin.1).collect();
    let name = name.to_ascii_lowercase();
    let name = without_strength(name.trim_matches('_'));
    let stem = name.trim_end_matches(|letter: char| letter.is_ascii_digit());
    let compound = |rows: &[&str], value| {
        let rows: Vec<_> = rows.iter().filter_map(|row| Cover::parse_row(row)).collect();
        (is_lettered && rows[0].len() == inputs.len()).then_some(Cover { inputs: inputs.len(), rows, value })
    };
    let cover = match (stem, &name[stem.len()..], inputs.len()) {
        ("zero" | "one" | "const", "" | "0" | "1", 0) if name != "const" => {
            return Some(Cell::logic(Function::Constant(matches!(name, "one" | "const1")), inputs, output));
        }
        ("inv" | "not" | "buf" | "buffer", _, 1) => {
            return Some(Cell::gate(GateKind::Buffer, !stem.starts_with('b'), inputs, output));
        }
        ("aoi", "21", _) => compound(&["11-", "--1"], false),
        ("aoi", "22", _) => compound(&["11--", "--11"], false),
        ("oai", "21", _) => compound(&["00-", "--0"], true),
        ("oai", "22", _) => compound(&["00--", "--00"], true),
        (_, number, count @ 2..) if number.is_empty() || number.parse() == Ok(count) => {
            let (kind, inverts) = GateKind::named(stem).filter(|gate| gate.0 != GateKind::Buffer)?;
            return Some(Cell::gate(kind, inverts, inputs, output));
        }
        _ => None,
    };
    Some(Cell::cover(cover?, inputs, output))
}

/// Without `x1`, `_x1` or `_1` at its end.
fn without_strength(name: &str) -> &str {
    let stem = name.trim_end_matches(|letter: char| letter.is_ascii_digit());
    let shorter = ["_x", "x", "_"].iter().find_map(|mark| stem.strip_suffix(mark));
    shorter.filter(|_| stem != name).unwrap_or(name)
}
