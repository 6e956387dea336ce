//! Keeps unsaved sources in side files, and offers those that a crash has left.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use bevy::prelude::*;
use bevy::tasks::futures::check_ready;
use bevy::tasks::{IoTaskPool, Task, block_on};

use super::{Answer, ProgramQuestion, Question, Saving};
use crate::app::document::{Document, OpenRequest, Opening};
use crate::app::pace::Pace;
use crate::app::program::{Edition, SourceFile, Sources};
use crate::app::readouts::Readouts;
use crate::app::settings::Home;
use crate::diagnostic::Source;
use crate::store::{Folders, Owner, SideFile};

const DELAY: Duration = Duration::from_secs(2);

#[derive(Resource, Default)]
pub struct ProgramAutosave {
    files: Vec<SideFile>,
    /// What they hold, or soon will.
    kept: Option<Edition>,
    due: Option<Duration>,
    job: Option<Task<Vec<Result<SideFile, String>>>>,
    has_complained: bool,
    /// Yet to be offered, from the last.
    leftovers: Vec<SideFile>,
    /// The number of the program that was opened, and those of its files that leftovers were looked for.
    searched: (usize, Vec<PathBuf>),
    has_offered_unfiled: bool,
    chosen: Option<SideFile>,
    is_closed: bool,
}

/// A folder of their own, so that programs with no file are not offered as designs.
fn folders(home: &Home) -> Option<Folders> {
    home.0.clone().map(|folders| Folders { state: folders.state.join("programs"), ..folders })
}

fn owner_of(file: &SourceFile) -> Owner {
    file.path.clone().map_or_else(|| Owner::Unfiled(file.short_name().to_owned()), Owner::File)
}

impl ProgramAutosave {
    pub fn obey(&mut self, answer: Answer) {
        match (self.leftovers.pop(), answer) {
            (Some(offered), Answer::No) => offered.remove(),
            (Some(offered), Answer::Yes) => {
                // The others of its kind stay on disk for another day.
                let is_rival = |other: &SideFile| match (&other.owner, &offered.owner) {
                    (Owner::File(one), Owner::File(other)) => one == other,
                    _ => true,
                };
                self.leftovers.retain(|other| !is_rival(other));
                self.chosen = Some(offered);
            }
            _ => self.leftovers.clear(),
        }
    }

    pub fn close(&mut self) {
        self.discard();
        self.is_closed = true;
    }

    fn discard(&mut self) {
        let written = self.job.take().map(block_on).into_iter().flatten().flatten();
        self.files.drain(..).chain(written).for_each(SideFile::remove);
        (self.kept, self.due) = (None, None);
    }
}

pub fn offer(
    (home, sources, document, opening): (Res<Home>, Res<Sources>, Res<Document>, Res<Opening>),
    (mut autosave, mut saving): (ResMut<ProgramAutosave>, ResMut<Saving>),
) {
    let is_free = saving.question.is_none() && saving.departure.is_none() && autosave.chosen.is_none();
    let Some(folders) = folders(&home).filter(|_| is_free && !matches!(*opening, Opening::Reading { .. }))
    else {
        return;
    };
    if autosave.searched.0 != sources.opened {
        autosave.searched = (sources.opened, Vec::new());
        autosave.leftovers.clear();
        if document.is_processor() && !std::mem::replace(&mut autosave.has_offered_unfiled, true) {
            autosave.leftovers = SideFile::left_unfiled(&folders);
        }
    }
    for path in sources.files.iter().filter_map(|file| file.path.as_ref()) {
        if !autosave.searched.1.contains(path) {
            autosave.searched.1.push(path.clone());
            autosave.leftovers.extend(SideFile::left_for(&Owner::File(path.clone()), &folders));
        }
    }
    let Some(file) = autosave.leftovers.last() else { return };
    let (name, is_file_newer) = match &file.owner {
        Owner::Unfiled(name) => (format!("the program {name}"), false),
        Owner::File(path) => {
            let changed = path.metadata().and_then(|metadata| metadata.modified()).ok();
            (path.file_name().unwrap_or_default().display().to_string(), changed > file.written())
        }
    };
    let age = file.written().and_then(|time| time.elapsed().ok()).unwrap_or_default();
    saving.question = Some(Question::Program(ProgramQuestion::Recover { name, age, is_file_newer }));
}

pub fn restore(
    (mut autosave, mut sources, mut readouts): (ResMut<ProgramAutosave>, ResMut<Sources>, ResMut<Readouts>),
    mut requests: MessageWriter<OpenRequest>,
) {
    let Some(side) = autosave.chosen.take() else { return };
    let text = match side.read() {
        Ok(bytes) => String::from_utf8_lossy(&bytes).into_owned(),
        Err(reason) => return readouts.say(format!("Not restored: {reason}")),
    };
    if let Owner::Unfiled(name) = &side.owner {
        requests.write(OpenRequest::Text(Arc::new(Source::from_text(name, text))));
    } else if let Some(file) = sources.files.iter_mut().find(|file| owner_of(file) == side.owner) {
        file.buffer.replace(&text);
    } else {
        return;
    }
    readouts.say("Restored the unsaved work");
    // It stands until the next autosave takes its place.
    autosave.files.push(side);
}

pub fn keep(
    (home, sources): (Res<Home>, Res<Sources>),
    (mut autosave, mut readouts): (ResMut<ProgramAutosave>, ResMut<Readouts>),
    (time, mut pace): (Res<Time<Real>>, ResMut<Pace>),
) {
    let Some(folders) = folders(&home).filter(|_| !autosave.is_closed) else { return };
    if let Some(outcomes) = autosave.job.as_mut().and_then(check_ready) {
        autosave.job = None;
        let failure = outcomes.iter().find_map(|outcome| outcome.as_ref().err().cloned());
        if failure.is_none() {
            autosave.files.drain(..).for_each(SideFile::remove);
        }
        autosave.files.extend(outcomes.into_iter().flatten());
        if !std::mem::replace(&mut autosave.has_complained, failure.is_some()) {
            readouts.failure = readouts.failure.take().or(failure);
        }
    }
    if !sources.is_unsaved() {
        if autosave.kept.is_some() || autosave.due.is_some() {
            autosave.discard();
        }
        return;
    }
    if autosave.job.is_some() {
        return pace.poll();
    }
    if autosave.kept == Some(sources.edition()) {
        return;
    }
    let due = *autosave.due.get_or_insert(time.elapsed() + DELAY);
    if time.elapsed() < due {
        return pace.wake_in(due - time.elapsed());
    }
    let unsaved = sources.files.iter().filter(|file| file.is_unsaved());
    let texts: Vec<_> = unsaved.map(|file| (owner_of(file), file.buffer.text().to_string())).collect();
    (autosave.kept, autosave.due) = (Some(sources.edition()), None);
    autosave.job = Some(IoTaskPool::get().spawn(async move {
        texts.into_iter().map(|(owner, text)| SideFile::create(owner, &folders, text.as_bytes())).collect()
    }));
    pace.poll();
}
