//! Reads a solution, and checks it against its grid.

use rustc_hash::FxHashSet;
use serde::Deserialize;
use serde_json::value::RawValue;

use super::grid::{Cell, Grid, Layer, Owner};
use super::solution::{Link, Solution, Tree};
use crate::diagnostic::{Diagnostic, Quoting, Source, Span};

#[derive(Deserialize)]
struct File<'a> {
    #[serde(borrow)]
    nets: Vec<&'a RawValue>,
}

#[derive(Deserialize)]
struct Net {
    index: usize,
    cells: Vec<[u16; 2]>,
}

impl Solution {
    pub fn read(source: &Source, grid: &Grid) -> Result<Self, Diagnostic> {
        let whole = &*source.visible_text(Quoting::Double);
        let malformed = |error, part| Diagnostic::of_json("this is no solution", &error, part, whole);
        let file: File = serde_json::from_str(whole).map_err(|error| malformed(error, whole))?;
        let (mut owners, mut trees) = (grid.owners(), vec![None; grid.nets.len()]);
        for text in file.nets.iter().map(|raw| raw.get()) {
            let net: Net = serde_json::from_str(text).map_err(|error| malformed(error, text))?;
            let refuse = |fault: String| {
                let start = &text[..text.ceil_char_boundary(1)];
                Diagnostic::error(format!("net {} {fault}", net.index)).at(Span::of(start, whole))
            };
            match trees.get_mut(net.index) {
                None => return Err(refuse(format!("is not among the grid's {}", grid.nets.len()))),
                Some(Some(_)) => return Err(refuse("comes twice".to_owned())),
                Some(tree) => *tree = Some(net.tree(grid, &mut owners).map_err(refuse)?),
            }
        }
        Ok(Self { trees: trees.into_iter().map(Option::unwrap_or_default).collect() })
    }
}

impl Net {
    fn tree(&self, grid: &Grid, owners: &mut Layer<Owner>) -> Result<Tree, String> {
        let mut left = FxHashSet::default();
        for cell in self.cells.iter().map(|&[x, y]| Cell::new(x, y)) {
            if !grid.frame().holds(cell) {
                return Err(format!("leaves the grid at {cell}"));
            }
            if !owners[cell].admits(self.index) {
                let other =
                    owners[cell].as_net().map_or("an obstacle".to_owned(), |net| format!("net {net}"));
                return Err(format!("runs into {other} at {cell}"));
            }
            owners[cell] = Owner::net(self.index);
            left.insert(cell);
        }
        let (mut tree, source) = (Tree::new(), grid.nets[self.index][0]);
        let mut open = Vec::from_iter(left.remove(&source).then_some(Link::root(source)));
        while let Some(link) = open.pop() {
            tree.push(link);
            let onward = grid.frame().neighbours(link.cell).filter(|next| left.remove(next));
            open.extend(onward.map(|cell| Link { cell, parent: link.cell }));
        }
        left.iter()
            .min()
            .map_or(Ok(tree), |cell| Err(format!("has {cell}, which is not joined to its source")))
    }
}
