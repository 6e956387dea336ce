//! What a gate or a cover computes, in a form that can be recognised, drawn and reasoned about.

use rustc_hash::FxHashSet;

use super::GateKind;

/// Up to this many inputs, a cover's whole truth table is looked at.
const MOST_TABULATED: usize = 12;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Function {
    Constant(bool),
    Gate(Gate),
    Cover(Cover),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Gate {
    pub kind: GateKind,
    pub inverts: bool,
    /// For each input, whether it has a bubble.
    pub inverted: Vec<bool>,
}

/// A sum of products.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Cover {
    pub inputs: usize,
    /// The value that each row asks of each input, if it asks for one.
    pub rows: Vec<Vec<Option<bool>>>,
    /// The output while some row fits.
    pub value: bool,
}

impl Gate {
    pub fn plain(kind: GateKind, inverts: bool, inputs: usize) -> Self {
        Self {
            kind: if inputs == 1 { GateKind::Buffer } else { kind },
            inverts,
            inverted: vec![false; inputs],
        }
    }

    /// The gate with the fewest bubbles whose output is `value` for this one pattern alone.
    fn detecting(pattern: Vec<bool>, value: bool) -> Self {
        let ones = pattern.iter().filter(|&&bit| bit).count();
        match (2 * ones).cmp(&pattern.len()) {
            _ if pattern.len() == 1 => Self::plain(GateKind::Buffer, pattern[0] != value, 1),
            order if order.is_gt() || (order.is_eq() && value) => Self {
                kind: GateKind::And,
                inverts: !value,
                inverted: pattern.iter().map(|bit| !bit).collect(),
            },
            _ => Self { kind: GateKind::Or, inverts: value, inverted: pattern },
        }
    }
}

impl Cover {
    /// From `0`, `1` and `-`.
    pub fn parse_row(text: &str) -> Option<Vec<Option<bool>>> {
        let literal = |letter| match letter {
            '0' | '1' => Some(Some(letter == '1')),
            '-' => Some(None),
            _ => None,
        };
        text.chars().map(literal).collect()
    }

    pub fn spelled_rows(&self) -> String {
        let letter = |literal: &Option<bool>| literal.map_or('-', |bit| if bit { '1' } else { '0' });
        self.rows.iter().map(|row| row.iter().map(letter).collect()).collect::<Vec<String>>().join(", ")
    }

    /// `a` to `z`, then `a1` and so on.
    pub fn input_name(index: usize) -> String {
        let letter = char::from(b'a' + (index % 26) as u8);
        if index < 26 { letter.into() } else { format!("{letter}{}", index / 26) }
    }

    /// Each row as a product, such as `ab'`.
    pub fn terms(&self) -> impl Iterator<Item = String> {
        self.rows.iter().map(|row| {
            let factor = |(index, bit): (usize, &Option<bool>)| {
                Some(Self::input_name(index) + if (*bit)? { "" } else { "'" })
            };
            let term: String = row.iter().enumerate().filter_map(factor).collect();
            if term.is_empty() { "1".to_owned() } else { term }
        })
    }

    /// The constant or the gate that this is, if any, with the inputs that it depends on.
    pub fn recognised(&self) -> Option<(Function, Vec<usize>)> {
        if self.rows.is_empty() || self.rows.iter().any(|row| row.iter().all(Option::is_none)) {
            return Some((Function::Constant(self.value != self.rows.is_empty()), Vec::new()));
        }
        let is_mentioned = |&input: &usize| self.rows.iter().any(|row| row[input].is_some());
        let mut used: Vec<usize> = (0..self.inputs).filter(is_mentioned).collect();
        let gate = if used.len() <= MOST_TABULATED {
            let mut table = self.table(&used);
            for place in (0..used.len()).rev() {
                let bit = 1 << place;
                if (0..table.len()).all(|pattern| table[pattern] == table[pattern ^ bit]) {
                    table =
                        (0..table.len()).filter(|pattern| pattern & bit == 0).map(|at| table[at]).collect();
                    used.remove(place);
                }
            }
            if used.is_empty() {
                return Some((Function::Constant(table[0]), used));
            }
            gate_with_table(&table, used.len())
        } else {
            self.wide_gate(&used)
        };
        Some((Function::Gate(gate?), used))
    }

    /// The output for each pattern of these inputs, with the first as the lowest bit.
    fn table(&self, used: &[usize]) -> Vec<bool> {
        let mut table = vec![!self.value; 1 << used.len()];
        for row in &self.rows {
            let bits = |wanted| -> usize {
                used.iter()
                    .enumerate()
                    .map(|(place, &input)| usize::from(row[input] == wanted) << place)
                    .sum()
            };
            let (ones, free) = (bits(Some(true)), bits(None));
            let subsets = std::iter::successors(Some(free), |&subset| Some(subset.checked_sub(1)? & free));
            subsets.for_each(|subset| table[ones | subset] = self.value);
        }
        table
    }

    fn wide_gate(&self, used: &[usize]) -> Option<Gate> {
        let pattern = |row: &Vec<Option<bool>>| used.iter().map(|&input| row[input]).collect();
        let Some(patterns) = self.rows.iter().map(pattern).collect::<Option<FxHashSet<Vec<bool>>>>() else {
            return Some(Gate::detecting(pattern(&self.forced_to_miss()?)?, !self.value));
        };
        let first: Vec<bool> = pattern(&self.rows[0])?;
        let is_odd = |pattern: &Vec<bool>| pattern.iter().fold(false, |odd, bit| odd != *bit);
        if patterns.len() == 1 {
            return Some(Gate::detecting(first, self.value));
        }
        (Some(patterns.len()) == 1_usize.checked_shl(used.len() as u32 - 1)
            && patterns.iter().all(|other| is_odd(other) == is_odd(&first)))
        .then(|| Gate::plain(GateKind::Xor, is_odd(&first) != self.value, used.len()))
    }

    /// The values that inputs must have if no row is to fit, as far as single rows force them.
    fn forced_to_miss(&self) -> Option<Vec<Option<bool>>> {
        let mut forced = vec![None; self.inputs];
        let mut rows: Vec<_> = self.rows.iter().collect();
        rows.sort_by_cached_key(|row| row.iter().flatten().count());
        for row in rows {
            if row
                .iter()
                .zip(&forced)
                .all(|(asked, has)| asked.zip(*has).is_none_or(|(a, b): (_, bool)| a == b))
            {
                let mut open =
                    (0..self.inputs).filter(|&input| row[input].is_some() && forced[input].is_none());
                let (Some(input), None) = (open.next(), open.next()) else { return None };
                forced[input] = row[input].map(|bit| !bit);
            }
        }
        Some(forced)
    }
}

fn gate_with_table(table: &[bool], inputs: usize) -> Option<Gate> {
    let detector = [true, false].into_iter().find_map(|value| {
        let mut patterns = (0..table.len()).filter(|&pattern| table[pattern] == value);
        let (Some(only), None) = (patterns.next(), patterns.next()) else { return None };
        Some(Gate::detecting((0..inputs).map(|place| only >> place & 1 == 1).collect(), value))
    });
    let is_parity =
        || (0..table.len()).all(|pattern| (table[pattern] != table[0]) == (pattern.count_ones() % 2 == 1));
    detector.or_else(|| is_parity().then(|| Gate::plain(GateKind::Xor, table[0], inputs)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn recognised(rows: &str, value: bool) -> String {
        let rows: Vec<_> = rows.split_whitespace().map(|row| Cover::parse_row(row).unwrap()).collect();
        match (Cover { inputs: rows[0].len(), rows, value }).recognised() {
            Some((Function::Gate(gate), used)) => {
                let marked = |(input, &bubble)| Cover::input_name(input) + if bubble { "'" } else { "" };
                let inputs: String = used.into_iter().zip(&gate.inverted).map(marked).collect();
                format!("{} {inputs}", gate.kind.word(gate.inverts))
            }
            other => format!("{other:?}"),
        }
    }

    #[test]
    fn a_gate_is_known_by_its_function_however_it_is_written() {
        for (rows, value, expected) in [
            ("11", true, "and ab"),
            ("0- -0", false, "and ab"),
            ("01 10 11", true, "or ab"),
            ("00", true, "nor ab"),
            ("0- 10", true, "nand ab"),
            ("10", true, "and ab'"),
            ("10", false, "or a'b"),
            ("010", true, "nor ab'c"),
            ("01 10", true, "xor ab"),
            ("001 010 100 111", false, "xnor abc"),
            ("10 00", true, "not b"),
            ("0", false, "buffer a"),
            ("1- 0-", true, "Some((Constant(true), []))"),
            ("11- 1-1 -11", true, "None"),
        ] {
            assert_eq!(recognised(rows, value), expected, "{rows}");
        }
    }

    #[test]
    fn so_is_a_gate_too_wide_for_a_truth_table() {
        let steps: String =
            (0..13).rev().map(|n| format!("{}1{} ", "0".repeat(n), "-".repeat(12 - n))).collect();
        assert_eq!(recognised(&steps, true), "or abcdefghijklm");
        assert_eq!(recognised(&steps[14..], false), "nor abcdefghijkl");
        assert_eq!(recognised(&format!("{steps} 0000000000000"), true), "None");
        assert_eq!(recognised("1111111111110", false), "nand abcdefghijklm'");
        let odd = (0..1 << 13).filter(|n: &u32| n.count_ones() % 2 == 1).map(|n| format!("{n:013b} "));
        assert_eq!(recognised(&odd.collect::<String>(), true), "xor abcdefghijklm");
    }
}
