//! Keeps unsaved edits in side files, which a crash leaves behind.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use bevy::prelude::*;
use bevy::tasks::futures::check_ready;
use bevy::tasks::{AsyncComputeTaskPool, Task};

use super::{Record, Saving, folders};
use crate::app::pace::Pace;
use crate::app::readouts::Readouts;
use crate::store::SideFile;

/// From an edit to its autosave. A large design waits longer, as writing it is work.
const DELAY: Duration = Duration::from_secs(2);
const BYTES_FOR_A_SECOND_MORE: f64 = 2e6;

#[derive(Default)]
pub struct Autosave {
    slot: Arc<Mutex<Slot>>,
    /// The revision that the side files hold, or soon will.
    kept: Option<u64>,
    due: Option<Duration>,
    job: Option<Task<Result<(), String>>>,
    /// Why the last try failed. The user is told once, and it is tried again.
    failure: Option<String>,
    is_in_use: bool,
    is_closed: bool,
}

/// Shared with the job that writes.
#[derive(Default)]
struct Slot {
    files: Vec<SideFile>,
    is_abandoned: bool,
}

fn lock(slot: &Mutex<Slot>) -> MutexGuard<'_, Slot> {
    slot.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Autosave {
    pub const fn is_busy(&self) -> bool {
        self.job.is_some()
    }

    /// Takes over a side file that has been restored. It stays until the next autosave replaces it.
    pub fn adopt(&mut self, file: SideFile) {
        lock(&self.slot).files.push(file);
        self.is_in_use = true;
    }

    pub fn discard(&mut self) {
        let old = std::mem::take(self);
        let slot = std::mem::replace(&mut *lock(&old.slot), Slot { files: Vec::new(), is_abandoned: true });
        slot.files.into_iter().for_each(SideFile::remove);
    }

    /// The window is closing, and what is unsaved has been given up.
    pub fn close(&mut self) {
        self.discard();
        self.is_closed = true;
    }

    fn note_outcome(&mut self, readouts: &mut Readouts) {
        let Some(outcome) = self.job.as_mut().and_then(check_ready) else { return };
        self.job = None;
        match (outcome, self.failure.take()) {
            (Ok(()), told) => drop(readouts.failure.take_if(|shown| Some(&*shown) == told.as_ref())),
            (Err(reason), told) => {
                if told.is_none() {
                    readouts.failure.get_or_insert_with(|| reason.clone());
                }
                self.failure = told.or(Some(reason));
                self.kept = None;
            }
        }
    }
}

pub fn keep(world: &mut World) {
    world.resource_scope(|world, mut saving: Mut<Saving>| {
        saving.records.iter_mut().for_each(|record| keep_one(world, record));
    });
}

fn keep_one(world: &mut World, Record { kind, work, autosave, .. }: &mut Record) {
    if autosave.is_busy() {
        autosave.note_outcome(&mut world.resource_mut::<Readouts>());
    }
    if !work.is_unsaved && autosave.is_in_use {
        autosave.discard();
    }
    if !work.is_unsaved || autosave.is_closed || autosave.is_busy() || autosave.kept == Some(work.revision) {
        return;
    }
    let Some(folders) = folders(world, *kind) else { return };
    autosave.is_in_use = true;
    let now = world.resource::<Time<Real>>().elapsed();
    let delay = DELAY + Duration::from_secs_f64(work.bytes as f64 / BYTES_FOR_A_SECOND_MORE);
    let due = *autosave.due.get_or_insert(now + delay);
    if now < due {
        return world.resource_mut::<Pace>().wake_in(due - now);
    }
    let Some(drafts) = kind.drafts(world, work.file.id) else { return };
    autosave.kept = Some(work.revision);
    autosave.due = None;
    let (slot, owner) = (autosave.slot.clone(), work.owner());
    autosave.job = Some(AsyncComputeTaskPool::get().spawn(async move {
        let texts: Vec<Vec<u8>> = drafts.into_iter().map(|contents| contents()).collect();
        let mut slot = lock(&slot);
        let outdated = slot.files.len();
        for text in texts {
            if !slot.is_abandoned {
                slot.files.push(SideFile::create(owner.clone(), &folders, &text)?);
            }
        }
        slot.files.drain(..outdated).for_each(SideFile::remove);
        Ok(())
    }));
}
