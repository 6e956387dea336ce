//! Keeps unsaved edits in a side file, and offers those that a crash has left.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use bevy::prelude::*;
use bevy::tasks::futures::check_ready;
use bevy::tasks::{AsyncComputeTaskPool, Task};

use super::{Answer, Question, Saving};
use crate::app::document::{Document, OpenRequest, Opening};
use crate::app::edit::Mode;
use crate::app::pace::Pace;
use crate::app::readouts::Readouts;
use crate::app::revising::{Revised, Reviser, Revising};
use crate::app::settings::Home;
use crate::diagnostic::Source;
use crate::editor::Version;
use crate::project::{BUILT_IN, UNTITLED};
use crate::store::{Owner, SideFile};

/// From an edit to its autosave. A large design waits longer, as writing it is work.
const DELAY: Duration = Duration::from_secs(2);
const BYTES_FOR_A_SECOND_MORE: f64 = 2e6;

#[derive(Resource, Default)]
pub struct Autosave {
    slot: Arc<Mutex<Slot>>,
    /// What the side file holds, or soon will.
    kept: Option<Version>,
    due: Option<Duration>,
    job: Option<Task<Result<(), String>>>,
    has_complained: bool,
    /// Yet to be offered, from the last.
    leftovers: Vec<SideFile>,
    has_offered_unfiled: bool,
    recovery: Option<Recovery>,
    is_closed: bool,
}

/// Shared with the job that writes.
#[derive(Default)]
struct Slot {
    file: Option<SideFile>,
    is_abandoned: bool,
}

enum Recovery {
    Chosen(SideFile),
    /// Its design is being opened first.
    Waiting(SideFile),
    Reading(SideFile, Revising),
}

fn lock(slot: &Mutex<Slot>) -> MutexGuard<'_, Slot> {
    slot.lock().unwrap_or_else(PoisonError::into_inner)
}

fn owner_of(document: &Document) -> Owner {
    let path = document.project().path.clone();
    path.map_or_else(|| Owner::Unfiled(document.design_name().to_owned()), Owner::File)
}

impl Autosave {
    pub const fn is_busy(&self) -> bool {
        self.job.is_some() || matches!(self.recovery, Some(Recovery::Chosen(_) | Recovery::Reading(..)))
    }

    pub fn obey(&mut self, answer: Answer) {
        let Some(offered) = self.leftovers.pop() else { return };
        match answer {
            Answer::No => return offered.remove(),
            Answer::Yes => self.recovery = Some(Recovery::Chosen(offered)),
            Answer::Cancel => {}
        }
        // They stay on disk for another day.
        self.leftovers.clear();
    }

    pub fn close(&mut self) {
        self.discard();
        self.is_closed = true;
    }

    fn discard(&mut self) {
        let slot = std::mem::take(&mut self.slot);
        let old = std::mem::replace(&mut *lock(&slot), Slot { file: None, is_abandoned: true });
        old.file.into_iter().for_each(SideFile::remove);
        (self.kept, self.due, self.job) = (None, None, None);
    }
}

pub fn begin(
    home: Res<Home>,
    document: Res<Document>,
    opening: Res<Opening>,
    mut autosave: ResMut<Autosave>,
) {
    autosave.discard();
    autosave.leftovers.clear();
    let owner = owner_of(&document);
    autosave.recovery = match autosave.recovery.take() {
        Some(Recovery::Waiting(file)) if file.owner == owner => Some(Recovery::Chosen(file)),
        _ => None,
    };
    // While a large design is read, an empty one stands in.
    let is_real = !matches!(*opening, Opening::Reading { .. });
    if let Some(folders) = home.0.as_ref().filter(|_| is_real && autosave.recovery.is_none()) {
        // Nothing else would lead the user back to these.
        if !std::mem::replace(&mut autosave.has_offered_unfiled, true) {
            autosave.leftovers = SideFile::left_unfiled(folders);
        }
        autosave.leftovers.extend(SideFile::left_for(&owner, folders));
    }
}

pub fn offer(autosave: Res<Autosave>, document: Res<Document>, mut saving: ResMut<Saving>) {
    let is_free = saving.question.is_none() && saving.departure.is_none();
    let Some(file) = autosave.leftovers.last().filter(|_| is_free) else { return };
    let (name, is_file_newer) = match &file.owner {
        Owner::Unfiled(name) => (name.clone(), false),
        Owner::File(path) => {
            let changed = path.metadata().and_then(|metadata| metadata.modified()).ok();
            (document.design_name().to_owned(), changed > file.written())
        }
    };
    let age = file.written().and_then(|time| time.elapsed().ok()).unwrap_or_default();
    saving.question = Some(Question::Recover { name, age, is_file_newer });
}

pub fn restore(
    (mut autosave, document, mut opening): (ResMut<Autosave>, Res<Document>, ResMut<Opening>),
    (mut mode, mut readouts): (ResMut<Mode>, ResMut<Readouts>),
    (mut reviser, mut requests): (Reviser, MessageWriter<OpenRequest>),
) {
    autosave.recovery = match autosave.recovery.take() {
        Some(Recovery::Chosen(file)) if file.owner == owner_of(&document) => {
            let (bytes, name) = (file.read(), document.design().source().name().to_owned());
            let read = move || Source::decode(name, bytes?);
            Some(Recovery::Reading(file, Revising::start("recovery", &document, read)))
        }
        Some(Recovery::Chosen(mut file)) => {
            let built_in =
                BUILT_IN.iter().find(|design| file.owner == Owner::Unfiled(design.name.to_owned()));
            requests
                .write(built_in.map_or(OpenRequest::New, |design| OpenRequest::Design(design.name.into())));
            file.owner = Owner::Unfiled(built_in.map_or(UNTITLED, |design| design.name).into());
            Some(Recovery::Waiting(file))
        }
        Some(Recovery::Reading(file, mut revising)) => match reviser.advance(&mut revising) {
            None => Some(Recovery::Reading(file, revising)),
            Some(Revised::Overtaken) => Some(Recovery::Chosen(file)),
            Some(Revised::Refused(errors)) => {
                *opening =
                    Opening::failed(format!("The unsaved work on {}", document.design_name()), &errors);
                None
            }
            Some(Revised::Done(version, _)) => {
                autosave.discard();
                lock(&autosave.slot).file = Some(file);
                (autosave.kept, mode.is_editing) = (Some(version), true);
                readouts.say("Restored the unsaved work");
                None
            }
        },
        other => other,
    };
}

pub fn keep(
    (home, document, saving): (Res<Home>, Res<Document>, Res<Saving>),
    (mut autosave, mut readouts): (ResMut<Autosave>, ResMut<Readouts>),
    (time, mut pace): (Res<Time<Real>>, ResMut<Pace>),
) {
    let Some(folders) = home.0.as_ref().filter(|_| !autosave.is_closed) else { return };
    if let Some(outcome) = autosave.job.as_mut().and_then(check_ready) {
        autosave.job = None;
        if !std::mem::replace(&mut autosave.has_complained, outcome.is_err()) {
            readouts.failure = readouts.failure.take().or(outcome.err());
        }
    }
    let version = document.version();
    if saving.saved == version && !saving.has_diverged {
        if autosave.kept.is_some() || autosave.due.is_some() {
            autosave.discard();
        }
        return;
    }
    if autosave.kept == Some(version) || autosave.job.is_some() {
        return;
    }
    let more = document.design().source().text().len() as f64 / BYTES_FOR_A_SECOND_MORE;
    let due = *autosave.due.get_or_insert(time.elapsed() + DELAY + Duration::from_secs_f64(more));
    if time.elapsed() < due {
        return pace.wake_in(due - time.elapsed());
    }
    if document.editor.has_open_step() {
        return;
    }
    let (draft, owner, folders) = (document.editor.draft(), owner_of(&document), folders.clone());
    let slot = autosave.slot.clone();
    (autosave.kept, autosave.due) = (Some(version), None);
    autosave.job = Some(AsyncComputeTaskPool::get().spawn(async move {
        let bytes = draft.into_bytes();
        let mut slot = lock(&slot);
        if !slot.is_abandoned {
            slot.file
                .replace(SideFile::create(owner, &folders, &bytes)?)
                .into_iter()
                .for_each(SideFile::remove);
        }
        Ok(())
    }));
}
