//! Follows what other programs write to the files that are open.

use std::path::PathBuf;

use bevy::prelude::*;
use bevy::tasks::futures::check_ready;
use bevy::tasks::{IoTaskPool, Task};

use super::{Answer, LoadOutcome, Loading, Question, Record, Saving};
use crate::app::document::Opening;
use crate::app::pace::Waker;
use crate::app::readouts::Readouts;
use crate::app::settings::Home;
use crate::store::{self, OnDisk, Watcher};

#[derive(Default)]
pub struct Follower {
    watcher: Option<(PathBuf, Watcher)>,
    job: Option<Job>,
    change: Change,
}

enum Job {
    Comparing(Task<OnDisk>),
    Reloading(Loading),
    /// The work catches up with its own save.
    Settling(Loading),
}

/// A change on disk that clashes with unsaved edits.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Change {
    #[default]
    None,
    ToAsk,
    Asked,
    /// The user wants the file's text.
    Accepted,
}

impl Follower {
    pub const fn is_busy(&self) -> bool {
        self.job.is_some()
    }

    /// The work has been saved, and `rest` is what it still has to do.
    pub fn settle(&mut self, rest: Option<Loading>) {
        self.job = rest.map(Job::Settling);
        self.change = Change::None;
    }
}

pub fn obey(saving: &mut Saving, answer: Answer) {
    for record in saving.records.iter_mut().filter(|record| record.follower.change == Change::Asked) {
        record.follower.change = if answer == Answer::Yes { Change::Accepted } else { Change::None };
    }
}

pub fn follow(world: &mut World) {
    world.resource_scope(|world, mut saving: Mut<Saving>| {
        for index in 0..saving.records.len() {
            let is_free = saving.is_free();
            let is_saving = saving.is_saving(saving.records[index].id());
            let is_opening = matches!(world.resource::<Opening>(), Opening::Reading { .. });
            let record = &mut saving.records[index];
            watch(world, record);
            advance(world, record);
            if !is_saving && !is_opening && !record.follower.is_busy() {
                compare_if_touched(record);
            }
            if is_free && matches!(record.follower.change, Change::ToAsk | Change::Asked) {
                record.follower.change = Change::Asked;
                saving.question = Some(Question::ChangedOnDisk(record.work.name.clone()));
            }
        }
    });
}

/// Nothing is watched while a picture is taken or frames are measured.
fn watch(world: &mut World, record: &mut Record) {
    let wanted = record.work.file.path.as_ref().filter(|_| world.resource::<Home>().0.is_some());
    if wanted != record.follower.watcher.as_ref().map(|(path, _)| path) {
        record.follower.watcher =
            wanted.map(|path| (path.clone(), Watcher::start(path.clone(), Waker::of(world))));
    }
}

fn compare_if_touched(record: &mut Record) {
    let Follower { watcher: Some((path, watcher)), job, change } = &mut record.follower else { return };
    if *change == Change::Accepted || (*change == Change::None && watcher.take_touch()) {
        let (path, known) = (path.clone(), record.work.file.on_disk.clone());
        *job = Some(Job::Comparing(
            IoTaskPool::get().spawn(async move { store::compare(&path, known.as_deref()) }),
        ));
    }
}

fn advance(world: &mut World, record: &mut Record) {
    match &mut record.follower.job {
        Some(Job::Comparing(task)) => {
            let Some(on_disk) = check_ready(task) else { return };
            record.follower.job = None;
            react(world, record, on_disk);
        }
        Some(Job::Reloading(loading)) => {
            let Some(outcome) = loading(world) else { return };
            record.follower.job = None;
            report_reload(world, record, outcome);
        }
        Some(Job::Settling(loading)) => {
            let Some(_) = loading(world) else { return };
            record.follower.job = None;
        }
        None => {}
    }
}

fn react(world: &mut World, record: &mut Record, on_disk: OnDisk) {
    let Record { kind, work, follower, .. } = record;
    let is_accepted = std::mem::take(&mut follower.change) == Change::Accepted;
    match on_disk {
        OnDisk::Same if work.file.has_diverged => kind.set_diverged(world, work.file.id, false),
        OnDisk::Missing if work.file.on_disk.is_some() => {
            kind.set_diverged(world, work.file.id, true);
            world
                .resource_mut::<Readouts>()
                .say(format!("{} is no longer on disk. Save writes it anew", work.name));
        }
        OnDisk::Same | OnDisk::Missing => {}
        OnDisk::Other(Err(reason)) => report_reload(world, record, LoadOutcome::Refused(reason)),
        OnDisk::Other(Ok(_)) if work.has_edits && !is_accepted => {
            report_reload(world, record, LoadOutcome::Overtaken)
        }
        OnDisk::Other(Ok(text)) => {
            follower.job = Some(Job::Reloading(kind.reload(world, work.file.id, text)))
        }
    }
}

fn report_reload(world: &mut World, record: &mut Record, outcome: LoadOutcome) {
    let name = record.work.name.clone();
    match outcome {
        LoadOutcome::Done(_) => {
            world.resource_mut::<Readouts>().say(format!("Reloaded {name}, which has changed on disk"));
            world.resource_mut::<Opening>().forget_failure();
        }
        LoadOutcome::Overtaken => {
            record.kind.set_diverged(world, record.id(), true);
            record.follower.change = Change::ToAsk;
        }
        LoadOutcome::Refused(errors) => *world.resource_mut() = Opening::failed(name, &errors),
    }
}
