//! The grid that is open in the lab, with its file and its undo history.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::maze::{EXAMPLES, Grid};

/// Of all the grids in the undo history together.
const MOST_KEPT_CELLS: usize = 1 << 28;
const NEW_SIZE: (usize, usize) = (24, 16);

pub struct Sheet {
    pub grid: Arc<Grid>,
    pub name: String,
    /// An example and a new grid have none.
    pub path: Option<PathBuf>,
    saved: Arc<Grid>,
    past: Vec<Arc<Grid>>,
    future: Vec<Arc<Grid>>,
    /// Further edits join the last one.
    is_in_stroke: bool,
}

impl Sheet {
    /// `path` is a file or only a name.
    pub fn new(grid: Grid, path: &Path) -> Self {
        let (grid, name) =
            (Arc::new(grid), path.file_name().unwrap_or_default().to_string_lossy().into_owned());
        let (path, saved) = (path.is_file().then(|| path.to_owned()), grid.clone());
        Self { grid, name, path, saved, past: Vec::new(), future: Vec::new(), is_in_stroke: false }
    }

    pub fn first() -> Self {
        let example = &EXAMPLES[2];
        let grid = Grid::read(example.text).expect("the examples are valid");
        Self { path: None, ..Self::new(grid, Path::new(example.name)) }
    }

    pub fn blank() -> Self {
        let grid = Grid::empty(NEW_SIZE.0, NEW_SIZE.1).expect("that size is allowed");
        Self { path: None, ..Self::new(grid, Path::new("untitled")) }
    }

    /// It is unsaved, and has no file.
    pub fn recovered(grid: Grid, name: String) -> Self {
        Self { grid: Arc::new(grid), name, ..Self::blank() }
    }

    pub fn is_unsaved(&self) -> bool {
        !Arc::ptr_eq(&self.grid, &self.saved)
    }

    pub fn saved_as(&mut self, path: &Path) {
        self.name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        (self.path, self.saved) = (Some(path.to_owned()), self.grid.clone());
    }

    /// The edits until [`Self::end_stroke`] are undone together. Returns whether anything changed.
    pub fn edit(&mut self, change: impl FnOnce(&mut Grid)) -> bool {
        let mut grid = Grid::clone(&self.grid);
        change(&mut grid);
        if grid == *self.grid {
            return false;
        }
        let before = std::mem::replace(&mut self.grid, Arc::new(grid));
        if !std::mem::replace(&mut self.is_in_stroke, true) {
            let most = MOST_KEPT_CELLS / before.frame().area();
            self.past.push(before);
            self.past.drain(..self.past.len().saturating_sub(most));
        }
        self.future.clear();
        true
    }

    pub const fn end_stroke(&mut self) {
        self.is_in_stroke = false;
    }

    pub const fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub const fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }

    pub fn travel(&mut self, is_forward: bool) {
        let (from, to) =
            if is_forward { (&mut self.future, &mut self.past) } else { (&mut self.past, &mut self.future) };
        to.extend(from.pop().map(|grid| std::mem::replace(&mut self.grid, grid)));
        self.is_in_stroke = false;
    }
}
