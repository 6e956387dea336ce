//! Keeps the lab's unsaved grid in a side file, and offers one that a crash has left.

use std::sync::{Arc, Weak};
use std::time::Duration;

use bevy::prelude::*;

use super::{Answer, Question, Saving};
use crate::app::lab::{Lab, Sheet};
use crate::app::pace::Pace;
use crate::app::readouts::Readouts;
use crate::app::settings::Home;
use crate::maze::Grid;
use crate::store::{Folders, Owner, SideFile};

const DELAY: Duration = Duration::from_secs(2);

#[derive(Resource, Default)]
pub struct GridAutosave {
    file: Option<SideFile>,
    /// What that holds.
    kept: Weak<Grid>,
    due: Option<Duration>,
    offered: Option<SideFile>,
    has_looked: bool,
    is_closed: bool,
}

/// A folder of their own, so that grids are not offered as designs.
fn folders(home: &Home) -> Option<Folders> {
    home.0.clone().map(|folders| Folders { state: folders.state.join("grids"), ..folders })
}

fn name_of(file: &SideFile) -> String {
    match &file.owner {
        Owner::Unfiled(name) => name.clone(),
        Owner::File(path) => path.display().to_string(),
    }
}

impl GridAutosave {
    pub fn obey(&mut self, answer: Answer, lab: &mut Lab) {
        let Some(file) = self.offered.take().filter(|_| answer != Answer::Cancel) else { return };
        let grid = file.read().ok().and_then(|bytes| Grid::read(&String::from_utf8_lossy(&bytes)).ok());
        match grid.filter(|_| answer == Answer::Yes) {
            Some(grid) => {
                (lab.sheet, lab.is_open) = (Sheet::recovered(grid, name_of(&file)), true);
                lab.turn_to(false);
                self.file = Some(file);
            }
            None => file.remove(),
        }
    }

    pub fn close(&mut self) {
        self.file.take().into_iter().for_each(SideFile::remove);
        self.is_closed = true;
    }
}

pub fn offer(home: Res<Home>, mut autosave: ResMut<GridAutosave>, mut saving: ResMut<Saving>) {
    if !std::mem::replace(&mut autosave.has_looked, true) {
        autosave.offered = folders(&home).and_then(|folders| SideFile::left_unfiled(&folders).pop());
    }
    if let Some(file) =
        autosave.offered.as_ref().filter(|_| saving.question.is_none() && saving.departure.is_none())
    {
        let age = file.written().and_then(|time| time.elapsed().ok()).unwrap_or_default();
        saving.question = Some(Question::RecoverGrid { name: name_of(file), age });
    }
}

pub fn keep(
    (home, lab, time): (Res<Home>, Res<Lab>, Res<Time<Real>>),
    (mut autosave, mut readouts, mut pace): (ResMut<GridAutosave>, ResMut<Readouts>, ResMut<Pace>),
) {
    let Sheet { grid, name, .. } = &lab.sheet;
    if !lab.sheet.is_unsaved() {
        (autosave.kept, autosave.due) = default();
        return autosave.file.take().into_iter().for_each(SideFile::remove);
    }
    let is_kept = autosave.is_closed || autosave.kept.ptr_eq(&Arc::downgrade(grid));
    let Some(folders) = folders(&home).filter(|_| !is_kept) else { return };
    let due = *autosave.due.get_or_insert(time.elapsed() + DELAY);
    if time.elapsed() < due {
        return pace.wake_in(due - time.elapsed());
    }
    (autosave.kept, autosave.due) = (Arc::downgrade(grid), None);
    match SideFile::create(Owner::Unfiled(name.clone()), &folders, grid.to_infile().as_bytes()) {
        Ok(file) => autosave.file.replace(file).into_iter().for_each(SideFile::remove),
        Err(reason) => readouts.failure = Some(reason),
    }
}
