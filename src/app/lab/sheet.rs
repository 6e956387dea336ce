//! The grid that is open in the lab, with its file and its undo history.

use std::path::Path;
use std::sync::Arc;

use crate::diagnostic::Source;
use crate::files::Input;
use crate::maze::{EXAMPLES, Grid};
use crate::store::TrackedFile;

/// Of all the grids in the undo history together.
const MOST_KEPT_CELLS: usize = 1 << 28;
const NEW_SIZE: (usize, usize) = (24, 16);

pub struct Sheet {
    pub grid: Arc<Grid>,
    pub name: String,
    /// An example and a new grid have no path.
    pub file: TrackedFile,
    /// Counts the changes, undone ones too.
    pub revision: u64,
    saved: Arc<Grid>,
    past: Vec<Arc<Grid>>,
    future: Vec<Arc<Grid>>,
    /// Further edits join the last one.
    is_in_stroke: bool,
}

impl Sheet {
    /// `path` is a file or only a name.
    pub fn new(grid: Grid, path: &Path) -> Self {
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        if !path.is_file() {
            return Self::unfiled(grid, name);
        }
        // A text that gives another grid has been written since, and is then followed as a change.
        let on_disk =
            Source::read(path, Input::Grid).ok().filter(|text| Grid::read(text.text()).as_ref() == Ok(&grid));
        Self { file: TrackedFile::new(path, on_disk.map(Arc::new)), ..Self::unfiled(grid, name) }
    }

    fn unfiled(grid: Grid, name: String) -> Self {
        let grid = Arc::new(grid);
        let (file, saved) = (TrackedFile::default(), grid.clone());
        Self {
            grid,
            name,
            file,
            revision: 0,
            saved,
            past: Vec::new(),
            future: Vec::new(),
            is_in_stroke: false,
        }
    }

    pub fn first() -> Self {
        let example = &EXAMPLES[2];
        Self::unfiled(Grid::read(example.text).expect("the examples are valid"), example.name.to_owned())
    }

    pub fn blank() -> Self {
        Self::unfiled(
            Grid::empty(NEW_SIZE.0, NEW_SIZE.1).expect("that size is allowed"),
            "untitled".to_owned(),
        )
    }

    /// It is unsaved, and has no file.
    pub fn recovered(grid: Grid, name: String) -> Self {
        Self { grid: Arc::new(grid), name, ..Self::blank() }
    }

    pub fn has_edits(&self) -> bool {
        !Arc::ptr_eq(&self.grid, &self.saved)
    }

    pub fn is_unsaved(&self) -> bool {
        self.has_edits() || self.file.has_diverged
    }

    /// The file at `path` holds `grid`, as `text`.
    pub fn note_saved(&mut self, grid: Arc<Grid>, path: &Path, text: Arc<Source>) {
        self.name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        self.saved = grid;
        self.file.path = Some(path.to_owned());
        self.file.agree(text);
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
        self.revision += 1;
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
        self.revision += 1;
        self.is_in_stroke = false;
    }
}
