//! Writes the program's sources to their files, and follows what others write there.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use bevy::prelude::*;

use super::{Answer, Question, Saving};
use crate::app::commands::Command;
use crate::app::document::{Document, OpenRequest, Opening};
use crate::app::files::{Asker, Purpose, SaveRequest};
use crate::app::pace::{Pace, Waker};
use crate::app::program::{SourceFile, Sources};
use crate::app::readouts::Readouts;
use crate::app::settings::Home;
use crate::diagnostic::Source;
use crate::mips::{LINKED_EXTENSIONS, has_extension};
use crate::store::{self, OnDisk, Refusal, Watcher};

/// As those about the design. Each names a source.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ProgramQuestion {
    Unsaved(String),
    ChangedOnDisk(String),
    Overwrite(PathBuf),
    Recover { name: String, age: Duration, is_file_newer: bool },
}

enum Step {
    Save,
    Ask,
    Asking,
    Write { path: PathBuf, overwrites: bool },
}

#[derive(Resource, Default)]
pub struct ProgramSaving {
    /// The names of the files to save, from the last, each with what is to be done next.
    errands: Vec<(String, Step)>,
    /// The file that a question about a change is about, and its new text.
    changed: Option<(String, Arc<Source>)>,
    /// When the file of a linked program was written, for the program that was opened as that number.
    linked: (usize, Option<SystemTime>),
}

impl ProgramSaving {
    pub const fn is_busy(&self) -> bool {
        !self.errands.is_empty()
    }

    pub fn save_all(&mut self, sources: &Sources) {
        let wanted = sources.files.iter().filter(|file| file.is_unsaved() || file.path.is_none());
        self.errands = wanted.rev().map(|file| (file.name.clone(), Step::Save)).collect();
    }

    pub fn obey_about_change(&mut self, answer: Answer, sources: &mut Sources) {
        let Some((name, text)) = self.changed.take().filter(|_| answer == Answer::Yes) else { return };
        sources.files.iter_mut().filter(|file| file.name == name).for_each(|file| reload(file, text.clone()));
    }

    pub fn obey_about_overwriting(&mut self, answer: Answer, path: PathBuf) {
        match (self.errands.last_mut(), answer) {
            (Some((_, step)), Answer::Yes) => *step = Step::Write { path, overwrites: true },
            (Some((_, step)), Answer::No) => *step = Step::Ask,
            _ => self.errands.clear(),
        }
    }
}

fn reload(file: &mut SourceFile, text: Arc<Source>) {
    file.buffer.replace(text.text());
    file.agree_with_disk(text);
}

fn step_for_choice(path: &Path, file: &SourceFile) -> Result<Step, String> {
    if let Some(own) = file.path.clone().filter(|own| store::is_same_file(own, path)) {
        Ok(Step::Write { path: own, overwrites: false })
    } else if path.is_dir() || has_extension(path, &LINKED_EXTENSIONS) || has_extension(path, &["xml"]) {
        Err(format!("{} is no name for assembly; let it end in .s", path.display()))
    } else if path.extension().is_none() {
        Ok(Step::Write { path: path.with_extension("s"), overwrites: false })
    } else {
        // The dialog has asked about a file of this name.
        Ok(Step::Write { path: path.into(), overwrites: true })
    }
}

fn write(file: &mut SourceFile, path: &Path, overwrites: bool) -> Result<(), Refusal> {
    let text = file.buffer.text().to_string();
    // The file keeps its encoding, if that can hold the text.
    let reads_back =
        |bytes: &Vec<u8>| Source::decode(String::new(), bytes.clone()).is_ok_and(|it| it.text() == text);
    let encoded = file.on_disk.as_ref().map(|old| old.encode(text.clone())).filter(reads_back);
    let is_own = file.path.as_deref() == Some(path);
    let known = file.on_disk.as_deref().filter(|_| is_own);
    let written = store::save(path, encoded.unwrap_or(text.into_bytes()), known, overwrites)?;
    // An `.include` goes on naming the old file, so that gets a copy only.
    if !is_own && file.is_given {
        (file.name, file.path, file.watcher) = (path.display().to_string(), Some(path.into()), None);
    }
    if is_own || file.is_given {
        file.agree_with_disk(written.into());
    }
    Ok(())
}

pub fn save(
    (mut commands, mut requests): (MessageReader<Command>, MessageReader<SaveRequest>),
    (mut sources, document): (ResMut<Sources>, Res<Document>),
    (mut saving, mut own, mut readouts): (ResMut<Saving>, ResMut<ProgramSaving>, ResMut<Readouts>),
    (mut asker, mut pace): (Asker, ResMut<Pace>),
) {
    for command in commands.read().filter(|_| sources.is_editable() && !asker.is_open()) {
        match command {
            Command::SaveProgram => own.save_all(&sources),
            Command::SaveProgramAs => {
                own.errands = sources.file().map(|file| (file.name.clone(), Step::Ask)).into_iter().collect();
            }
            _ => {}
        }
    }
    let chosen = requests.read().filter(|request| request.purpose == Purpose::Program).last();
    let Some((name, step)) = own.errands.last_mut().filter(|_| saving.question.is_none()) else { return };
    let Some(file) = sources.files.iter_mut().find(|file| file.name == *name) else {
        return own.errands.clear();
    };
    // `None` when the file is written. An error with no reason is the user's own cancelling.
    let next = match (&*step, file.path.clone(), chosen) {
        (Step::Save, Some(path), _) => Ok(Some(Step::Write { path, overwrites: false })),
        (Step::Save | Step::Ask, ..) => {
            asker.open(Purpose::Program, &document);
            Ok(Some(Step::Asking))
        }
        (Step::Asking, _, Some(chosen)) => step_for_choice(&chosen.path, file).map(Some).map_err(Some),
        (Step::Asking, ..) if asker.is_open() => return,
        (Step::Asking, ..) => Err(None),
        (Step::Write { path, overwrites }, ..) => match write(file, path, *overwrites) {
            Ok(()) => {
                readouts.report(Ok(format!("Saved {}", path.display())));
                Ok(None)
            }
            Err(Refusal::Changed) => {
                saving.question = Some(Question::Program(ProgramQuestion::Overwrite(path.clone())));
                return pace.animate();
            }
            Err(Refusal::Failed(reason)) => Err(Some(reason)),
        },
    };
    pace.animate();
    match next {
        Ok(Some(next)) => *step = next,
        Ok(None) => drop(own.errands.pop()),
        Err(reason) => {
            own.errands.clear();
            saving.departure = None;
            reason.into_iter().for_each(|reason| readouts.report(Err(reason)));
        }
    }
}

pub fn follow_files(
    (mut sources, home, waker): (ResMut<Sources>, Res<Home>, Waker),
    (mut saving, mut own): (ResMut<Saving>, ResMut<ProgramSaving>),
    (mut readouts, mut opening): (ResMut<Readouts>, ResMut<Opening>),
    mut requests: MessageWriter<OpenRequest>,
) {
    let opened = sources.opened;
    for file in sources.files.iter_mut().filter(|_| home.0.is_some()) {
        let Some(path) = file.path.clone() else { continue };
        let written = || path.metadata().and_then(|metadata| metadata.modified()).ok();
        if own.linked.0 != opened {
            own.linked = (opened, written());
        }
        let watcher = file.watcher.get_or_insert_with(|| Watcher::start(path.clone(), waker.alarm()));
        if saving.question.is_some() || own.is_busy() || !watcher.take_touch() {
            continue;
        }
        if file.buffer.is_read_only {
            if std::mem::replace(&mut own.linked.1, written()) != own.linked.1 && path.is_file() {
                requests.write(OpenRequest::Program(path));
            }
            continue;
        }
        match store::compare(&path, file.on_disk.as_deref()) {
            OnDisk::Same => file.has_diverged = false,
            OnDisk::Missing => {
                file.has_diverged = true;
                readouts.say(format!("{} is no longer on disk. Save writes it anew", file.short_name()));
            }
            OnDisk::Other(Err(reason)) => *opening = Opening::failed(file.name.clone(), &reason),
            OnDisk::Other(Ok(text)) if file.buffer.is_modified() => {
                (file.has_diverged, own.changed) = (true, Some((file.name.clone(), text.into())));
                saving.question =
                    Some(Question::Program(ProgramQuestion::ChangedOnDisk(file.short_name().into())));
            }
            OnDisk::Other(Ok(text)) => {
                reload(file, text.into());
                readouts.say(format!("Reloaded {}, which has changed on disk", file.short_name()));
            }
        }
    }
}
