//! ISCAS BENCH: `INPUT(a)`, `OUTPUT(y)` and `y = NAND(a, b)`, one on each line.

use super::model::{Cell, File, Name, Reading};
use crate::diagnostic::suggest;
use crate::parts::{Cover, Function, GateKind};

const KINDS: [&str; 12] =
    ["AND", "NAND", "OR", "NOR", "XOR", "XNOR", "NOT", "BUF", "BUFF", "DFF", "MUX", "LUT"];
const MOST_LUT_INPUTS: usize = 16;

pub fn read(file: &mut File<'_>) {
    for line in file.lines().filter(|line| !line.is_empty()) {
        let reading = statement(file, line);
        file.note(reading);
    }
}

fn statement<'a>(file: &mut File<'a>, line: &'a str) -> Reading {
    let Some((output, value)) = line.split_once('=') else {
        let (word, nets) = call(file, line)?;
        match word.to_ascii_uppercase().as_str() {
            "INPUT" => file.model().inputs.extend(nets),
            "OUTPUT" => file.model().outputs.extend(nets),
            _ => {
                let problem = file.error(word, format!("expected `INPUT`, `OUTPUT` or a gate, not `{word}`"));
                return Err(problem.hint("write a gate as `y = NAND(a, b)`"));
            }
        }
        return Ok(());
    };
    let (output, value) = (net(file, output)?, value.trim());
    if let Some(bit) = ["gnd", "vdd"].iter().position(|rail| rail.eq_ignore_ascii_case(value)) {
        file.add(Cell::logic(Function::Constant(bit == 1), Vec::new(), output)?);
        return Ok(());
    }
    let (word, inputs) = call(file, value)?;
    let (kind, found) = (word.to_ascii_uppercase(), inputs.len());
    let takes = |count: usize| match found == count {
        true => Ok(()),
        false => Err(file.error(word, format!("`{word}` has {found} inputs, but takes {count}"))),
    };
    let cell = match kind.as_str() {
        "DFF" => takes(1).map(|()| Cell::latch(false, inputs, output, None))?,
        "NOT" | "INV" | "BUF" | "BUFF" => {
            takes(1)?;
            Cell::gate(GateKind::Buffer, !kind.starts_with('B'), inputs, output)?
        }
        "MUX" => {
            takes(3)?;
            let rows = ["01-", "1-1"].into_iter().filter_map(Cover::parse_row).collect();
            Cell::cover(Cover { inputs: 3, rows, value: true }, inputs, output)?
        }
        _ if kind.starts_with("LUT") => {
            let cover = lookup_table(kind[3..].trim(), found).ok_or_else(|| {
                let hint = format!(
                    "write `LUT 0x8 (a, b)`: a bit for each pattern of {MOST_LUT_INPUTS} inputs at most"
                );
                file.error(word, "this truth table does not fit its inputs").hint(hint)
            })?;
            Cell::cover(cover, inputs, output)?
        }
        _ => match GateKind::named(&kind) {
            Some((kind, inverts)) if kind != GateKind::Buffer => Cell::gate(kind, inverts, inputs, output)?,
            _ => return Err(file.error(word, format!("unknown gate `{word}`")).hint(suggest(word, KINDS))),
        },
    };
    file.add(cell);
    Ok(())
}

/// `WORD(net, net)`
fn call<'a>(file: &File<'a>, text: &'a str) -> Reading<(&'a str, Vec<Name<'a>>)> {
    let Some((word, nets)) = text.strip_suffix(')').and_then(|text| text.split_once('(')) else {
        let problem = file.error(text, "expected a word and a list of nets in brackets");
        return Err(problem.hint("write `INPUT(a)`, `OUTPUT(y)` or `y = NAND(a, b)`, one on each line"));
    };
    Ok((word.trim(), nets.split(',').map(|name| net(file, name)).collect::<Reading<_>>()?))
}

fn net<'a>(file: &File<'a>, text: &'a str) -> Reading<Name<'a>> {
    match text.trim() {
        "" => Err(file.error(text, "the name of a net is missing")),
        name if name.contains(char::is_whitespace) => {
            Err(file.error(name, format!("`{name}` is not one name")).hint("put commas between nets"))
        }
        name => Ok(file.name(name)),
    }
}

/// As ABC writes it: in hex, with the first input as the lowest bit of the pattern.
fn lookup_table(hex: &str, inputs: usize) -> Option<Cover> {
    let digits = hex.strip_prefix("0X").filter(|digits| !digits.is_empty() && inputs <= MOST_LUT_INPUTS)?;
    let mut rows = Vec::new();
    for (place, digit) in digits.chars().rev().enumerate() {
        let digit = digit.to_digit(16)?;
        for pattern in (0..4).filter(|bit| digit >> bit & 1 == 1).map(|bit| 4 * place + bit) {
            let row = (0..inputs).map(|input| Some(pattern >> input & 1 == 1));
            rows.push((pattern >> inputs == 0).then(|| row.collect())?);
        }
    }
    Some(Cover { inputs, rows, value: true })
}
