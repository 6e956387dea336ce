//! How the lab's grid is saved, reloaded and restored.

use std::path::Path;

use bevy::prelude::*;

use super::{Lab, Sheet};
use crate::app::document::OpenRequest;
use crate::app::files::Purpose;
use crate::app::saving::{Contents, LoadOutcome, Loading, Rules, Snapshot, Work, WorkKind};
use crate::diagnostic::Source;
use crate::files::{Input, Replace};
use crate::maze::{Grid, is_infile};
use crate::store::FileId;

pub struct GridWork;

fn contents(world: &World) -> Contents {
    let grid = world.resource::<Lab>().sheet.grid.clone();
    Box::new(move || grid.to_infile().into_bytes())
}

/// Has `take` put the grid that `text` describes into the lab.
fn load(world: &mut World, text: Source, take: impl FnOnce(&mut Lab, Grid, Source)) -> Loading {
    match Grid::read(text.text()) {
        Ok(grid) => {
            let mut lab = world.resource_mut::<Lab>();
            take(&mut lab, grid, text);
            LoadOutcome::Done(lab.sheet.file.id).at_once()
        }
        Err(problem) => LoadOutcome::Refused(problem.render(&text)).at_once(),
    }
}

impl Lab {
    /// As one step to undo.
    fn replace_grid(&mut self, grid: Grid) {
        self.sheet.end_stroke();
        self.edit(|old| *old = grid);
        self.sheet.end_stroke();
    }
}

impl WorkKind for GridWork {
    fn rules(&self) -> Rules {
        Rules {
            purpose: Purpose::Grid,
            article: "the grid ",
            extension: "infile",
            suits: is_infile,
            replace: Replace::Only(Input::Grid),
            state_folder: "grids",
        }
    }

    fn list(&self, world: &World) -> Vec<Work> {
        let sheet = &world.resource::<Lab>().sheet;
        vec![Work {
            file: sheet.file.clone(),
            name: sheet.name.clone(),
            owns_file: true,
            has_edits: sheet.has_edits(),
            is_unsaved: sheet.is_unsaved(),
            revision: sheet.revision,
            bytes: sheet.grid.frame().area(),
        }]
    }

    fn is_closed_by(&self, request: &OpenRequest) -> bool {
        request.is_for_lab()
    }

    fn set_diverged(&self, world: &mut World, _: FileId, has_diverged: bool) {
        world.resource_mut::<Lab>().sheet.file.has_diverged = has_diverged;
    }

    fn snapshot(&self, world: &mut World, _: FileId, _: &Path) -> Snapshot {
        let grid = world.resource::<Lab>().sheet.grid.clone();
        Snapshot::Ready(
            contents(world),
            Box::new(|world, path, text| {
                world.resource_mut::<Lab>().sheet.note_saved(grid, &path, text);
                None
            }),
        )
    }

    fn drafts(&self, world: &World, _: FileId) -> Option<Vec<Contents>> {
        Some(vec![contents(world)])
    }

    fn reload(&self, world: &mut World, _: FileId, text: Source) -> Loading {
        load(world, text, |lab, grid, text| {
            lab.replace_grid(grid);
            let path = Path::new(text.name()).to_owned();
            let grid = lab.sheet.grid.clone();
            lab.sheet.note_saved(grid, &path, text.into());
        })
    }

    fn restore(&self, world: &mut World, id: Option<FileId>, text: Source) -> Loading {
        load(world, text, |lab, grid, text| {
            match id {
                Some(_) => lab.replace_grid(grid),
                None => lab.sheet = Sheet::recovered(grid, text.name().to_owned()),
            }
            lab.is_open = true;
            lab.turn_to(false);
        })
    }
}
