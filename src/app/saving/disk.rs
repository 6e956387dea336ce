//! Writes the design to its file, and follows what others write there.

use std::path::PathBuf;

use bevy::prelude::*;
use bevy::tasks::futures::check_ready;
use bevy::tasks::{AsyncComputeTaskPool, IoTaskPool, Task};

use super::{Question, Saving};
use crate::app::commands::Command;
use crate::app::document::{Document, Opening};
use crate::app::files::{Asker, Purpose, SaveRequest};
use crate::app::pace::Waker;
use crate::app::readouts::Readouts;
use crate::app::revising::{Revised, Reviser, Revising};
use crate::app::settings::{Home, Recent};
use crate::app::source::SourceView;
use crate::diagnostic::Source;
use crate::editor::Version;
use crate::store::{self, OnDisk, Refusal, Watcher};

/// A save that has not begun.
pub enum Wish {
    Save,
    Ask {
        is_copy: bool,
    },
    /// The user is choosing a name.
    Asking,
    Write(Target),
    /// What was typed in the source view is being applied first.
    Applying(Target),
}

#[derive(Clone)]
pub struct Target {
    path: PathBuf,
    /// The design keeps the file that it has.
    is_copy: bool,
    overwrites: bool,
}

impl Wish {
    pub const fn write(path: PathBuf, is_copy: bool, overwrites: bool) -> Self {
        Self::Write(Target { path, is_copy, overwrites })
    }

    fn for_choice(path: &std::path::Path, is_copy: bool, document: &Document) -> Result<Self, String> {
        if let Some(own) = document.project().path.as_ref().filter(|own| store::is_same_file(own, path)) {
            return Ok(Self::write(own.clone(), false, false));
        }
        match path.extension() {
            // The dialog has asked about a file of this name.
            Some(extension) if extension.eq_ignore_ascii_case("xml") => {
                Ok(Self::write(path.into(), is_copy, true))
            }
            None if !path.is_dir() => Ok(Self::write(path.with_extension("xml"), is_copy, false)),
            _ => Err(format!("{} must end in .xml", path.display())),
        }
    }
}

pub enum Job {
    Writing(Target, Version, Task<Result<Source, Refusal>>),
    Comparing(Task<OnDisk>),
    Reloading(Revising),
}

impl Saving {
    /// Whatever was to follow the save is called off too.
    fn give_up(&mut self, reason: String, readouts: &mut Readouts) {
        (self.wish, self.departure) = (None, None);
        readouts.report(Err(reason));
    }
}

pub fn note_wishes(
    (mut commands, mut requests): (MessageReader<Command>, MessageReader<SaveRequest>),
    (document, mut saving, mut readouts): (Res<Document>, ResMut<Saving>, ResMut<Readouts>),
    mut asker: Asker,
) {
    for command in commands.read().filter(|_| !asker.is_open()) {
        saving.wish = Some(match command {
            Command::Save => Wish::Save,
            Command::SaveAs => Wish::Ask { is_copy: false },
            Command::SaveCopy => Wish::Ask { is_copy: true },
            _ => continue,
        });
    }
    for SaveRequest { purpose, path } in
        requests.read().filter(|it| matches!(it.purpose, Purpose::SaveAs | Purpose::Copy))
    {
        match Wish::for_choice(path, *purpose == Purpose::Copy, &document) {
            Ok(wish) => saving.wish = Some(wish),
            Err(reason) => saving.give_up(reason, &mut readouts),
        }
    }
    match (&saving.wish, &document.project().path) {
        // The save that is under way may give the design its name.
        (Some(Wish::Save), None) if saving.is_writing() => {}
        (Some(Wish::Save), Some(path)) => saving.wish = Some(Wish::write(path.clone(), false, false)),
        (Some(wish @ (Wish::Save | Wish::Ask { .. })), _) => {
            let is_copy = matches!(wish, Wish::Ask { is_copy: true });
            asker.open(if is_copy { Purpose::Copy } else { Purpose::SaveAs }, &document);
            saving.wish = Some(Wish::Asking);
        }
        (Some(Wish::Asking), _) if !asker.is_open() => (saving.wish, saving.departure) = (None, None),
        _ => {}
    }
}

pub fn start(
    (document, opening): (Res<Document>, Res<Opening>),
    (mut saving, mut source, mut readouts): (ResMut<Saving>, ResMut<SourceView>, ResMut<Readouts>),
) {
    if saving.job.is_some() || saving.question.is_some() || document.editor.has_open_step() {
        return;
    }
    let is_opening = matches!(*opening, Opening::Reading { .. });
    if let Some(wish @ (Wish::Write(target) | Wish::Applying(target))) = &saving.wish {
        let (target, has_applied) = (target.clone(), matches!(wish, Wish::Applying(_)));
        if is_opening {
            saving.give_up("Another file is being opened.".to_owned(), &mut readouts);
        } else if source.is_applying() {
            saving.wish = Some(Wish::Applying(target));
        } else if !source.buffer.is_modified() {
            (saving.job, saving.wish) = (Some(write(target, &document, &saving)), None);
        } else if has_applied || source.is_overtaken(&document) {
            let reason =
                "The text typed in Source is not applied. Mend and apply it, or revert it, and save again.";
            saving.give_up(reason.to_owned(), &mut readouts);
        } else {
            source.apply();
        }
    } else if let Some(path) = document.project().file().map(PathBuf::from).filter(|_| !is_opening) {
        if std::mem::take(&mut saving.wants_reload) {
            saving.job = Some(Job::Reloading(Revising::reload(&document, move || Source::read(&path))));
        } else if saving.watcher.as_ref().is_some_and(Watcher::take_touch) {
            let known = saving.on_disk.clone();
            let task = IoTaskPool::get().spawn(async move { store::compare(&path, known.as_deref()) });
            saving.job = Some(Job::Comparing(task));
        }
    }
}

fn write(target: Target, document: &Document, saving: &Saving) -> Job {
    let Target { path, overwrites, .. } = target.clone();
    let known = saving.on_disk.clone().filter(|_| document.project().path.as_ref() == Some(&path));
    let draft = document.editor.draft();
    let task = AsyncComputeTaskPool::get()
        .spawn(async move { store::save(&path, draft.into_bytes_at(&path), known.as_deref(), overwrites) });
    Job::Writing(target, document.version(), task)
}

pub fn finish(
    (mut document, source, mut opening): (ResMut<Document>, Res<SourceView>, ResMut<Opening>),
    (mut saving, mut readouts, mut recent): (ResMut<Saving>, ResMut<Readouts>, ResMut<Recent>),
    (mut reviser, home, waker): (Reviser, Res<Home>, Waker),
) {
    let saving = &mut *saving;
    let mut cannot_read =
        |errors: &str| *opening = Opening::failed(document.design_name().to_owned(), errors);
    match &mut saving.job {
        None => return,
        Some(Job::Writing(target, version, task)) => {
            let Some(outcome) = check_ready(task) else { return };
            let (Target { path, is_copy, .. }, version) = (target.clone(), *version);
            match outcome {
                Ok(text) => {
                    readouts.report(Ok(format!("Saved {}", path.display())));
                    recent.add(&path);
                    if !is_copy {
                        saving.agree_with_file(version, text.into());
                    }
                    if !is_copy && document.project().path.as_ref() != Some(&path) {
                        saving.watch(&path, &home, &waker);
                        let project = document.editor.project_mut();
                        (project.path, project.netlist, project.file_text) = (Some(path), None, None);
                    }
                }
                Err(Refusal::Changed) => saving.question = Some(Question::Overwrite { path, is_copy }),
                Err(Refusal::Failed(reason)) => saving.give_up(reason, &mut readouts),
            }
        }
        Some(Job::Comparing(task)) => match check_ready(task) {
            None => return,
            Some(OnDisk::Same) => saving.has_diverged = false,
            Some(OnDisk::Missing) => {
                saving.has_diverged = saving.has_existed;
                if saving.has_existed {
                    readouts.say(format!(
                        "{} is no longer on disk. Save keeps the design",
                        document.design_name()
                    ));
                }
            }
            Some(OnDisk::Other(Err(reason))) => cannot_read(&reason),
            Some(OnDisk::Other(Ok(_))) if saving.has_edits(&document, &source) => saving.ask_about_change(),
            Some(OnDisk::Other(Ok(text))) => {
                saving.job = Some(Job::Reloading(Revising::reload(&document, move || Ok(text))));
                return;
            }
        },
        Some(Job::Reloading(revising)) => match reviser.advance(revising) {
            None => return,
            Some(Revised::Done(version, text)) => {
                // A netlist's new picture keeps what the user has arranged, and no file holds that.
                let keeps_edits = document.project().netlist.is_some() && saving.saved != revising.began_at();
                saving.agree_with_file(if keeps_edits { saving.saved } else { version }, text);
                readouts.say(format!("Reloaded {}, which has changed on disk", document.design_name()));
                if matches!(*opening, Opening::Failed { .. }) {
                    *opening = Opening::Idle;
                }
            }
            Some(Revised::Overtaken) => saving.ask_about_change(),
            Some(Revised::Refused(errors)) => cannot_read(&errors),
        },
    }
    saving.job = None;
}

impl Saving {
    /// If another question is up, the next save asks instead.
    fn ask_about_change(&mut self) {
        self.has_diverged = true;
        if self.wish.is_none() {
            self.question.get_or_insert(Question::ChangedOnDisk);
        }
    }
}
