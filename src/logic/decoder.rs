//! Finds the first of a list of bit patterns that a key fits, by a tree of table look-ups.

/// Fits every key that has `bits` in the places of `care`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pattern {
    pub care: u32,
    pub bits: u32,
}

impl Pattern {
    pub fn fits(self, key: u32) -> bool {
        key & self.care == self.bits
    }
}

#[derive(Clone, Copy, Debug)]
enum Node {
    Row(u32),
    Branch {
        shift: u8,
        mask: u8,
        first_child: u32,
    },
    /// Tries the patterns from this one on. Some tables have no small tree.
    Scan(u32),
}

#[derive(Debug)]
pub struct Decoder {
    patterns: Vec<Pattern>,
    nodes: Vec<Node>,
}

impl Decoder {
    pub fn new(patterns: Vec<Pattern>) -> Self {
        let rows: Vec<u32> = (0..patterns.len() as u32).collect();
        let mut decoder = Self { patterns, nodes: vec![Node::Row(0)] };
        decoder.nodes[0] = decoder.node(&rows, 0, &mut (1 << 22));
        decoder
    }

    /// `rows` all fit the bits that were `examined` on the way here.
    fn node(&mut self, rows: &[u32], examined: u32, effort: &mut usize) -> Node {
        let Some(&first) = rows.first() else { return Node::Row(self.patterns.len() as u32) };
        let open = self.patterns[first as usize].care & !examined;
        if open == 0 {
            return Node::Row(first);
        }
        let length = (open << open.leading_zeros()).leading_ones().min(8);
        let shift = 32 - open.leading_zeros() - length;
        let (children, mask) = (1 << length, (1u32 << length) - 1);
        let Some(left) = effort.checked_sub(children * (rows.len() + 8)) else { return Node::Scan(first) };
        *effort = left;
        let first_child = self.nodes.len();
        self.nodes.resize(first_child + children, Node::Row(0));
        for field in 0..=mask {
            let fits = |&row: &u32| {
                let Pattern { care, bits } = self.patterns[row as usize];
                (bits ^ field << shift) & care & mask << shift == 0
            };
            let remaining: Vec<u32> = rows.iter().copied().filter(fits).collect();
            self.nodes[first_child + field as usize] =
                self.node(&remaining, examined | mask << shift, effort);
        }
        Node::Branch { shift: shift as u8, mask: mask as u8, first_child: first_child as u32 }
    }

    /// The index of the first pattern that fits, or else the number of patterns.
    #[inline]
    pub fn row(&self, key: u32) -> u32 {
        let mut node = self.nodes[0];
        loop {
            match node {
                Node::Row(row) => return row,
                Node::Branch { shift, mask, first_child } => {
                    node = self.nodes[(first_child + (key >> shift & u32::from(mask))) as usize];
                }
                Node::Scan(first) => {
                    let rest = self.patterns[first as usize..].iter();
                    return first + rest.take_while(|pattern| !pattern.fits(key)).count() as u32;
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_trying_each_pattern_in_turn() {
        let mut random = fastrand::Rng::with_seed(1);
        for rows in [0, 1, 5, 40, 300] {
            let mut pattern = || {
                let care = random.u32(..) & random.u32(..);
                Pattern { care, bits: random.u32(..) & care }
            };
            let patterns: Vec<Pattern> = (0..rows).map(|_| pattern()).collect();
            let decoder = Decoder::new(patterns.clone());
            for key in (0..3000).map(|_| random.u32(..)).chain(patterns.iter().map(|pattern| pattern.bits)) {
                let expected = patterns.iter().position(|pattern| pattern.fits(key)).unwrap_or(rows);
                assert_eq!(decoder.row(key) as usize, expected);
            }
        }
    }
}
