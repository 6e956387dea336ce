//! A truth table that stands in the design file, such as a control unit.

use crate::diagnostic::suggest;
use crate::logic::{MAX_WIDTH, Pattern, Value, mask, parse_integer};
use crate::parts::Class;
use crate::parts::part::{Effect, Part, Role, port};
use crate::parts::settings::{Settings, is_name, items, optional, parse_count, required};

pub static TABLE: Class<Part> = Class {
    name: "latchwork.Table",
    help: "Puts out the first row that fits its inputs. An `x` on any input makes every output `x`.",
    properties: &[
        required(
            "inputs",
            &[("inputs", "a:1, b:1")],
            "Names and widths, such as `op:6, funct:6`, of 32 bits together at most.",
        ),
        required("outputs", &[("outputs", "count:2")], "Names and widths."),
        required(
            "row.*",
            &[("row.both", "1 1 : 2")],
            "A row, such as `row.lw=\"100011 - : 1 x add\"`. An input is binary with `-` for a bit that does not \
             matter, one `-` for all, or a name. An output is a number, `x` or a name.",
        ),
        optional(
            "names.*",
            "",
            "Names for the values 0, 1 and so on of one port, such as `names.ALUOp=\"add, sub\"`.",
        ),
        optional("last", "", "Values for the last outputs, for the rows that leave those out."),
        optional(
            "otherwise",
            "x",
            "What holds when no row fits: `x`, `stop` (fatal), or `unknown-instruction` (fatal, and named so).",
        ),
    ],
    graphic: "latchwork.Table",
    define: table,
};

/// A table as it is written, for showing.
#[derive(Clone, Debug, Default)]
pub struct TruthTable {
    /// Each row's name, and its words for the inputs and then the outputs.
    pub rows: Vec<(String, Vec<String>)>,
    patterns: Vec<Pattern>,
}

impl TruthTable {
    const MOST_ROWS_SHOWN: usize = 64;

    /// The words to draw: a line of the ports' names, and then each row with its own name first.
    pub fn lines<'a>(&'a self, ports: &[&'a str]) -> Vec<Vec<&'a str>> {
        let rows = self.rows.iter().take(Self::MOST_ROWS_SHOWN);
        let rows = rows.map(|(name, words)| [name].into_iter().chain(words).map(String::as_str).collect());
        let rest = (self.rows.len() > Self::MOST_ROWS_SHOWN).then(|| vec!["…"]);
        [[&[""], ports].concat()].into_iter().chain(rows).chain(rest).collect()
    }

    /// In letters, with a space beside each column.
    pub fn column_widths(lines: &[Vec<&str>]) -> Vec<usize> {
        let widest =
            |column| lines.iter().filter_map(|line| Some(line.get::<usize>(column)?.chars().count())).max();
        (0..).map_while(widest).map(|letters| letters + 1).collect()
    }

    /// The row that fits these values of the inputs.
    pub fn active_row(&self, inputs: &[Value]) -> Option<usize> {
        let key = key_of(inputs)?;
        self.patterns.iter().position(|pattern| (key ^ pattern.bits) & pattern.care == 0)
    }
}

fn key_of(inputs: &[Value]) -> Option<u32> {
    inputs.iter().try_fold(0, |key: u32, value| Some(key.unbounded_shl(value.width) | value.low()?))
}

struct Column {
    name: String,
    width: u32,
    value_names: Vec<String>,
}

impl Column {
    fn named_value(&self, word: &str) -> Option<u32> {
        self.value_names.iter().position(|name| name == word).map(|value| value as u32)
    }

    fn pattern(&self, word: &str) -> Result<Pattern, String> {
        if let Some(bits) = self.named_value(word) {
            return Ok(Pattern { care: mask(self.width) as u32, bits });
        }
        let is_binary =
            word.len() == self.width as usize && word.bytes().all(|digit| b"01-".contains(&digit));
        if !is_binary && word != "-" {
            return Err(self.hint(word, &format!("{} of `0`, `1` and `-`", self.width)));
        }
        let collect =
            |wanted: fn(u8) -> bool| word.bytes().fold(0, |bits, digit| bits << 1 | u32::from(wanted(digit)));
        Ok(Pattern { care: collect(|digit| digit != b'-'), bits: collect(|digit| digit == b'1') })
    }

    fn value(&self, word: &str) -> Result<Option<u128>, String> {
        match self.named_value(word).map(u128::from).or_else(|| parse_integer(word)) {
            Some(value) if value <= mask(self.width) || !value <= mask(self.width - 1) => Ok(Some(value)),
            None if word.eq_ignore_ascii_case("x") => Ok(None),
            _ => Err(self.hint(word, &format!("`x` or a number of {} bits", self.width))),
        }
    }

    fn hint(&self, word: &str, form: &str) -> String {
        match &self.value_names[..] {
            [] => format!("`{}` takes {form}, not `{word}`", self.name),
            names => format!(
                "`{}` has no value `{word}`; {}",
                self.name,
                suggest(word, names.iter().map(String::as_str))
            ),
        }
    }
}

/// Names and widths, such as `op:6, funct:6`.
pub(super) fn parse_ports(text: &str, most_bits: u32) -> Result<Vec<(String, u32)>, String> {
    let mut ports: Vec<(String, u32)> = Vec::new();
    for item in items(text) {
        let (name, width) = item.split_once(':').map_or((item, "1"), |(name, width)| (name.trim(), width));
        if !is_name(name) || ports.iter().any(|(earlier, _)| earlier == name) {
            return Err("give each port a name of its own and a width, such as `op:6, funct:6`".to_owned());
        }
        let width = parse_count(width, &(1..=MAX_WIDTH)).map_err(|hint| format!("for `{name}`, {hint}"))?;
        ports.push((name.to_owned(), width));
        if ports.iter().map(|(_, width)| width).sum::<u32>() > most_bits {
            return Err(format!("the widths may add up to {most_bits} at most"));
        }
    }
    if ports.is_empty() {
        Err("list names and widths, such as `op:6, funct:6`".to_owned())
    } else {
        Ok(ports)
    }
}

fn columns(settings: &mut Settings<'_>, property: &str, most_bits: u32) -> Option<Vec<Column>> {
    let ports = settings.parsed(property, |text| parse_ports(text, most_bits))?.into_iter();
    let mut columns: Vec<_> =
        ports.map(|(name, width)| Column { name, width, value_names: Vec::new() }).collect();
    for column in &mut columns {
        let property = format!("names.{}", column.name);
        column.value_names = items(settings.text(&property)).map(str::to_owned).collect();
        if column.value_names.len().saturating_sub(1) as u128 > mask(column.width) {
            settings.refuse(&property, format!("{} bits have fewer values than that", column.width));
        }
    }
    Some(columns)
}

type Row = (Pattern, Vec<Option<u128>>);

fn parse_row(text: &str, last: &[&str], inputs: &[Column], outputs: &[Column]) -> Result<Row, String> {
    let (given, results) = text.split_once(':').ok_or("put a `:` between the inputs and the outputs")?;
    let [given, mut results] = [given, results].map(|side| side.split_whitespace().collect::<Vec<_>>());
    if results.len() + last.len() == outputs.len() {
        results.extend(last);
    }
    if (given.len(), results.len()) != (inputs.len(), outputs.len()) {
        return Err(format!(
            "give {} inputs before the `:` and {} outputs after it",
            inputs.len(),
            outputs.len()
        ));
    }
    let mut key = Pattern { care: 0, bits: 0 };
    for (column, word) in inputs.iter().zip(given) {
        let Pattern { care, bits } = column.pattern(word)?;
        key = Pattern {
            care: key.care.unbounded_shl(column.width) | care,
            bits: key.bits.unbounded_shl(column.width) | bits,
        };
    }
    Ok((key, outputs.iter().zip(results).map(|(column, word)| column.value(word)).collect::<Result<_, _>>()?))
}

fn table(settings: &mut Settings<'_>) -> Part {
    let (inputs, outputs) = (columns(settings, "inputs", 32), columns(settings, "outputs", 4096));
    let (mut rows, mut written): (Vec<Row>, Vec<_>) = Default::default();
    if let Some((inputs, outputs)) = inputs.as_ref().zip(outputs.as_ref()) {
        let last: Vec<&str> = settings.text("last").split_whitespace().collect();
        for row in settings.starting_with("row.") {
            match parse_row(&row.value, &last, inputs, outputs) {
                Ok(parsed) => {
                    let words = row.value.split([':', ' ', '\t', '\n']).filter(|word| !word.is_empty());
                    let words = words.chain(last.iter().copied()).take(inputs.len() + outputs.len());
                    written.push((row.name["row.".len()..].to_owned(), words.map(str::to_owned).collect()));
                    rows.push(parsed);
                }
                Err(hint) => settings.refuse(&row.name, hint),
            }
        }
        let ports = inputs.iter().chain(outputs).map(|column| column.name.as_str());
        for names in settings.starting_with("names.") {
            let port = &names.name["names.".len()..];
            if !ports.clone().any(|name| name == port) {
                settings.refuse(
                    &names.name,
                    format!("there is no port `{port}`; {}", suggest(port, ports.clone())),
                );
            }
        }
    }
    let otherwise = settings.choice(
        "otherwise",
        &[
            ("x", None),
            ("stop", Some(("no-row", "no row of the table fits its inputs"))),
            ("unknown-instruction", Some(("unknown-instruction", "unknown instruction"))),
        ],
    );
    let [inputs, outputs] = [inputs, outputs].map(|columns| {
        columns.into_iter().flatten().map(|column| port(column.name, column.width)).collect::<Vec<_>>()
    });
    let widths: Vec<u32> = outputs.iter().map(|output| output.width).collect();
    let patterns: Vec<Pattern> = rows.iter().map(|row| row.0).collect();
    let table = TruthTable { rows: written, patterns: patterns.clone() };
    let mut part = Part::new(inputs, outputs, move |logic, inputs| {
        let key = logic.join(&inputs.iter().rev().copied().collect::<Vec<_>>());
        let (row, site) = (logic.decode(key, rows.iter().map(|row| row.0).collect()), logic.site(0));
        if let Some((kind, message)) = otherwise {
            logic.trap(row, rows.len() as u32, move |_, world| {
                world.fail(site, kind, None, message.to_owned())
            });
        }
        let output = |(index, &width): (usize, &u32)| {
            logic.lookup(row, width, &rows.iter().map(|row| row.1[index]).chain([None]).collect::<Vec<_>>())
        };
        widths.iter().enumerate().map(output).collect::<Vec<_>>()
    });
    part.table = Some(Box::new(table));
    part.role(Role::Control)
        .heeding(move |input, effect, values| effect != Effect::State && decides(&patterns, input, values))
}

/// Whether the row that fits examines `input`, or an earlier row is ruled out first by that input.
fn decides(patterns: &[Pattern], input: usize, values: &[Value]) -> bool {
    let Some(key) = key_of(values) else { return values[input].bits.is_none() };
    let below: u32 = values[input + 1..].iter().map(|value| value.width).sum();
    let field = (mask(values[input].width) as u32) << below;
    for pattern in patterns {
        match (key ^ pattern.bits) & pattern.care {
            0 => return pattern.care & field != 0,
            differing if 1 << differing.ilog2() & field != 0 => return true,
            _ => {}
        }
    }
    false
}
