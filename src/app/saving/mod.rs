//! Keeps the user's work: saves it, autosaves it, follows its file, and asks before any of it is lost.
//!
//! Designs, programs and grids all go through the same code here. Each describes itself as a [`WorkKind`].

mod autosave;
mod follow;
mod leaving;
mod links;
mod recovery;
mod save;
mod title;
mod typing;
mod work;

use std::path::PathBuf;
use std::time::Duration;

use bevy::prelude::*;

use self::autosave::Autosave;
use self::follow::Follower;
use self::leaving::Departure;
use self::recovery::Recovery;
use self::save::Save;
pub use self::save::{SaveMode, SaveWork};
pub use self::typing::{FieldExit, PendingEdit, Typing};
pub use self::work::{Contents, LoadOutcome, Loading, Rules, Snapshot, Work, WorkKind};
use super::AppSystems;
use super::document::DocumentSystems;
use super::pace::Pace;
use super::settings::Home;
use crate::files::Input;
use crate::store::{FileId, Folders};

pub fn plugin(app: &mut App) {
    let systems = (
        (list_work, obey_answer, save::queue, save::ask_for_name).chain(),
        (save::write, follow::follow, recovery::restore, list_work, recovery::hand_over).chain(),
        (leaving::note_departures, leaving::depart, recovery::offer, autosave::keep).chain(),
    );
    app.init_resource::<Saving>()
        .init_resource::<Typing>()
        .add_message::<Answer>()
        .add_message::<SaveWork>()
        .add_plugins(links::plugin)
        .add_systems(Update, systems.chain().in_set(AppSystems::Document).before(DocumentSystems))
        .add_systems(Update, (title::show_state, keep_pace).in_set(AppSystems::Draw));
}

/// Has a feature's work kept. The kinds are asked about in the order in which they are added.
pub fn add_work_kind(app: &mut App, kind: &'static dyn WorkKind) {
    app.world_mut().get_resource_or_init::<Saving>().kinds.push(kind);
}

/// What the user must decide before anything else.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Question {
    /// Yes saves what has this name, and no discards it.
    Unsaved(String),
    /// Yes takes the file's text.
    ChangedOnDisk(String),
    /// Yes writes over the file, and no asks for another name. The file has been read as `input`, or else the
    /// user has not seen its text.
    Overwrite { path: PathBuf, input: Option<Input> },
    /// Yes restores what a crash has left, and no deletes it.
    Recover { name: String, age: Duration, is_file_newer: bool },
    /// Yes closes the user's design, which cannot run an example, and opens the built-in one.
    ReplaceDesign { own: String, built_in: String },
}

#[derive(Message, Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    Yes,
    No,
    Cancel,
}

#[derive(Resource, Default)]
pub struct Saving {
    pub question: Option<Question>,
    /// Whether the design has unsaved work, as of the last frame.
    pub shows_unsaved: bool,
    /// The user is typing in the program, or that alone has unsaved work.
    pub keys_mean_program: bool,
    kinds: Vec<&'static dyn WorkKind>,
    records: Vec<Record>,
    /// Only the first is under way.
    saves: Vec<Save>,
    departure: Option<Departure>,
    recovery: Recovery,
}

/// What is being done for one piece of open work.
struct Record {
    kind: &'static dyn WorkKind,
    work: Work,
    follower: Follower,
    autosave: Autosave,
}

impl Record {
    const fn id(&self) -> FileId {
        self.work.file.id
    }
}

impl Saving {
    fn record(&mut self, id: FileId) -> Option<&mut Record> {
        self.records.iter_mut().find(|record| record.id() == id)
    }

    /// Whether a question may be asked now.
    const fn is_free(&self) -> bool {
        self.question.is_none() && self.departure.is_none() && self.saves.is_empty()
    }
}

/// Where a kind's side files go. There is no such place while a picture is taken or frames are measured.
fn folders(world: &World, kind: &dyn WorkKind) -> Option<Folders> {
    let folders = world.resource::<Home>().0.clone()?;
    Some(Folders { state: folders.state.join(kind.rules().state_folder), ..folders })
}

/// Brings the records up to date. The side files of work that has been closed go with it.
fn list_work(world: &mut World) {
    world.resource_scope(|world, mut saving: Mut<Saving>| {
        let mut old = std::mem::take(&mut saving.records);
        for kind in saving.kinds.clone() {
            for work in kind.list(world) {
                let record = match old.iter().position(|record| record.id() == work.file.id) {
                    Some(index) => Record { work, ..old.swap_remove(index) },
                    None => {
                        saving.recovery.look_for(world, kind, &work);
                        Record { kind, work, follower: default(), autosave: default() }
                    }
                };
                saving.records.push(record);
            }
        }
        old.iter_mut().for_each(|record| record.autosave.discard());
    });
}

fn obey_answer(mut answers: MessageReader<Answer>, mut saving: ResMut<Saving>) {
    for &answer in answers.read() {
        match saving.question.take() {
            Some(Question::Unsaved(_) | Question::ReplaceDesign { .. }) => leaving::obey(&mut saving, answer),
            Some(Question::ChangedOnDisk(_)) => follow::obey(&mut saving, answer),
            Some(Question::Overwrite { .. }) => save::obey(&mut saving, answer),
            Some(Question::Recover { .. }) => saving.recovery.obey(answer),
            None => {}
        }
    }
}

fn keep_pace(saving: Res<Saving>, mut pace: ResMut<Pace>, mut was_busy: Local<bool>) {
    let is_waiting = saving.question.is_none() && (saving.departure.is_some() || !saving.saves.is_empty());
    let is_busy = (is_waiting && !saving.is_choosing_name())
        || saving.records.iter().any(|record| record.follower.is_busy() || record.autosave.is_busy());
    if is_busy {
        pace.poll();
    }
    if std::mem::replace(&mut *was_busy, is_busy) && !is_busy {
        pace.animate();
    }
}
