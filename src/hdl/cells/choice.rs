//! A choice among many values. Yosys breaks a `case` into comparisons, and here it is put together again.

use super::Lowering;
use super::logic::operands;
use crate::hdl::graph::{Bit, Bits, Kind, Node, PIECE, constant, field, spelled};
use crate::hdl::json::Cell;

/// Nets, and the level that each must have.
type Pattern = Vec<(Bit, bool)>;
/// A pattern, and the value that it chooses.
type Row = (Pattern, Bits);

/// The most bits that a table looks at.
const WIDEST_KEY: usize = 32;
/// The most bits that steer a multiplexer with no table before it.
const WIDEST_SELECT: usize = 5;
const MOST_ROWS: usize = 1000;
/// How many cells back a condition is followed.
const DEEPEST: usize = 6;

impl Lowering<'_> {
    /// The word of `words` that `index` numbers.
    pub(super) fn indexed(&mut self, words: &[Bit], index: &[Bit], width: usize) -> Bits {
        if index.is_empty() || words.len() <= width {
            return field(words, 0, width);
        }
        if index.len() > WIDEST_SELECT {
            let (low, high) = index.split_at(WIDEST_SELECT);
            let chosen: Bits = words
                .chunks(width << WIDEST_SELECT)
                .flat_map(|some| self.indexed(some, low, width))
                .collect();
            return self.indexed(&chosen, high, width);
        }
        let row = |number: usize| {
            let pattern = index.iter().enumerate().map(|(place, &bit)| (bit, number >> place & 1 == 1));
            (pattern.collect(), field(words, number * width, width))
        };
        self.choose(&(0..1 << index.len()).map(row).collect::<Vec<Row>>(), vec![Bit::Any; width])
    }

    pub(super) fn case(&mut self, cell: &Cell, width: usize) -> Bits {
        let branches = || {
            cell.port("S")
                .iter()
                .enumerate()
                .map(|(at, &select)| (select, field(cell.port("B"), at * width, width)))
        };
        let otherwise = field(cell.port("A"), 0, width);
        let rows = |(select, value): (Bit, Bits)| {
            self.patterns(select, DEEPEST).into_iter().map(move |pattern| (pattern, value.clone()))
        };
        let rows: Vec<Row> = branches().flat_map(rows).collect();
        if key_of(&rows).len() <= WIDEST_KEY && rows.len() <= MOST_ROWS {
            return self.choose(&rows, otherwise);
        }
        let rows: Vec<Row> = branches().map(|(select, value)| (vec![(select, true)], value)).collect();
        rows.chunks(WIDEST_KEY).fold(otherwise, |otherwise, rows| self.choose(rows, otherwise))
    }

    /// The bit is 1 just when one of these fits.
    fn patterns(&self, bit: Bit, depth: usize) -> Vec<Pattern> {
        let itself = || vec![vec![(bit, true)]];
        let Some(cell) = self.conditions.get(&bit).filter(|_| depth > 0) else { return itself() };
        let (a, b) = (cell.port("A"), cell.port("B"));
        let any = |bits: &[Bit]| bits.iter().flat_map(|&bit| self.patterns(bit, depth - 1)).collect();
        match cell.kind.as_str() {
            "$eq" if !b.iter().any(Bit::is_net) => {
                let [a, b] = operands(cell, a.len().max(b.len()));
                vec![a.into_iter().zip(b).map(|(bit, level)| (bit, level == Bit::One)).collect()]
            }
            "$logic_not" => vec![a.iter().map(|&bit| (bit, false)).collect()],
            "$not" => vec![vec![(cell.bit("A"), false)]],
            "$reduce_or" | "$reduce_bool" if depth + 1 >= DEEPEST => any(a),
            "$or" => any(&[cell.bit("A"), cell.bit("B")]),
            _ => itself(),
        }
    }

    /// A multiplexer, a table, or a table that steers a multiplexer.
    fn choose(&mut self, rows: &[Row], otherwise: Bits) -> Bits {
        let key = key_of(rows);
        let mut rows: Vec<(String, &Bits)> = rows
            .iter()
            .filter_map(|(pattern, value)| Some((spelled_pattern(pattern, &key)?, value)))
            .collect();
        if otherwise.iter().all(|&bit| bit == Bit::Any)
            && let Some((_, last)) = rows.last()
        {
            rows.push(("-".repeat(key.len()), last));
        } else {
            rows.push(("-".repeat(key.len()), &otherwise));
        }
        let mut values: Vec<&[Bit]> = Vec::new();
        for (_, value) in &rows {
            if !values.contains(&value.as_slice()) {
                values.push(value);
            }
        }
        if key.is_empty() || values.len() == 1 {
            return values[0].to_vec();
        }
        let is_constant = values.iter().all(|value| constant(value).is_some()) && otherwise.len() <= PIECE;
        if !is_constant && key.len() <= WIDEST_SELECT && 2 * values.len() > 1 << key.len() {
            let choice = |number: usize| {
                let fits =
                    |(place, digit)| digit == b'-' || usize::from(digit == b'1') == number >> place & 1;
                let row = rows.iter().find(|(pattern, _)| pattern.bytes().rev().enumerate().all(fits));
                row.map_or(values[0], |(_, value)| value.as_slice())
            };
            return self.graph.mux(&key, &(0..1 << key.len()).map(choice).collect::<Vec<_>>());
        }
        let mut table = Node::new(Kind::Table, "case").saying("case").input("in", &key);
        for (number, (pattern, value)) in rows.iter().enumerate() {
            let index = || values.iter().position(|each| each == value).unwrap_or(0) as u128;
            let result = constant(value).filter(|_| is_constant).unwrap_or_else(index);
            let name = if number + 1 == rows.len() { "other".to_owned() } else { format!("case{number}") };
            table = table.with(format!("row.{name}"), format!("{pattern} : {}", spelled(result)));
        }
        if is_constant {
            return self.graph.add(table, "out", otherwise.len());
        }
        let select = self.graph.add(table, "out", values.len().next_power_of_two().ilog2() as usize);
        self.graph.mux(&select, &values)
    }
}

/// The nets that the rows look at. The longest pattern has them in the order of their signal.
fn key_of(rows: &[Row]) -> Bits {
    let patterns = || rows.iter().map(|(pattern, _)| pattern);
    let mut key = Bits::new();
    for &(bit, _) in patterns().max_by_key(|pattern| pattern.len()).into_iter().chain(patterns()).flatten() {
        if bit.is_net() && key.len() <= WIDEST_KEY && !key.contains(&bit) {
            key.push(bit);
        }
    }
    key
}

/// As in a table's row, unless it can never fit.
fn spelled_pattern(pattern: &Pattern, key: &[Bit]) -> Option<String> {
    let mut digits = vec!['-'; key.len()];
    for &(bit, level) in pattern {
        let digit = if level { '1' } else { '0' };
        let holds = match key.iter().position(|&each| each == bit) {
            Some(place) => [digit, '-'].contains(&std::mem::replace(&mut digits[place], digit)),
            None => (bit == Bit::One) == level,
        };
        holds.then_some(())?;
    }
    Some(digits.into_iter().rev().collect())
}
