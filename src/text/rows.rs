//! The rows of a view in which some lines have more rows below them.

#[derive(Default)]
pub struct Rows {
    /// Each such line, with the number of rows added below it and all before it.
    added: Vec<(usize, usize)>,
}

impl Rows {
    /// `below` has lines in their order, each with the number of rows to add.
    pub fn new(below: impl IntoIterator<Item = (usize, usize)>) -> Self {
        let running = below.into_iter().scan(0, |total, (line, count)| {
            *total += count;
            Some((line, *total))
        });
        Self { added: running.collect() }
    }

    fn added_by_first(&self, count: usize) -> usize {
        count.checked_sub(1).map_or(0, |last| self.added[last].1)
    }

    pub fn row_of(&self, line: usize) -> usize {
        line + self.added_by_first(self.added.partition_point(|&(other, _)| other < line))
    }

    /// The line that a row belongs to, and how far below that line it is.
    pub fn line_at(&self, row: usize) -> (usize, usize) {
        let passed = self.added.partition_point(|&(line, total)| line + total < row);
        let unspaced = row - self.added_by_first(passed);
        let line = self.added.get(passed).map_or(unspaced, |&(next, _)| unspaced.min(next));
        (line, unspaced - line)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_and_lines_lead_to_each_other() {
        let rows = Rows::new([(1, 2), (2, 1)]);
        assert_eq!([0, 1, 2, 3].map(|line| rows.row_of(line)), [0, 1, 4, 6]);
        let expected = [(0, 0), (1, 0), (1, 1), (1, 2), (2, 0), (2, 1), (3, 0)];
        assert_eq!(std::array::from_fn(|row| rows.line_at(row)), expected);
    }
}
