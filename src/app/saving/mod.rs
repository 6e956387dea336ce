//! Keeps the user's work: saves it, autosaves it, follows its file, and asks before any of it is lost.

mod autosave;
mod disk;
mod grid_autosave;
mod leaving;
mod links;
mod program;
mod program_autosave;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use bevy::prelude::*;

use self::autosave::Autosave;
use self::disk::{Job, Wish};
use self::grid_autosave::GridAutosave;
use self::leaving::Departure;
pub use self::program::ProgramQuestion;
use self::program::ProgramSaving;
use self::program_autosave::ProgramAutosave;
use super::AppSystems;
use super::comparing::Comparing;
use super::document::{Document, DocumentSystems, Opened};
use super::edit::Mode;
use super::lab::Lab;
use super::pace::{Pace, Waker};
use super::program::Sources;
use super::settings::{Home, Recent};
use super::source::SourceView;
use crate::diagnostic::Source;
use crate::editor::Version;
use crate::store::Watcher;

pub fn plugin(app: &mut App) {
    let systems = (
        obey_answer,
        (disk::note_wishes, disk::finish, disk::start).chain(),
        (program::save, program::follow_files, program_autosave::restore).chain(),
        (leaving::note_departures, leaving::depart).chain(),
        (autosave::offer, autosave::restore, autosave::keep).chain(),
        (program_autosave::offer, program_autosave::keep).chain(),
        (grid_autosave::offer, grid_autosave::keep).chain(),
    );
    app.init_resource::<Saving>()
        .init_resource::<Autosave>()
        .init_resource::<ProgramSaving>()
        .init_resource::<ProgramAutosave>()
        .init_resource::<GridAutosave>()
        .add_message::<Answer>()
        .add_plugins(links::plugin)
        .add_systems(Update, systems.chain().in_set(AppSystems::Document).before(DocumentSystems))
        .add_systems(
            Update,
            (begin, autosave::begin).run_if(on_message::<Opened>).in_set(AppSystems::Entities),
        )
        .add_systems(Update, (show_state, keep_pace).in_set(AppSystems::Draw));
}

/// What the user must decide before anything else.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Question {
    /// Yes saves it, and no discards it.
    Unsaved,
    /// The same for the router lab's grid, with its name.
    UnsavedGrid(String),
    /// Yes takes the file's text.
    ChangedOnDisk,
    /// Yes writes over a file whose text the user has not seen, and no asks for another name.
    Overwrite {
        path: PathBuf,
        is_copy: bool,
    },
    /// Yes restores what a crash has left, and no deletes it.
    Recover {
        name: String,
        age: Duration,
        is_file_newer: bool,
    },
    RecoverGrid {
        name: String,
        age: Duration,
    },
    Program(ProgramQuestion),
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
    /// As of the last frame.
    pub shows_unsaved: bool,
    /// The user is typing in the program, or that alone has unsaved work.
    pub keys_mean_program: bool,
    saved: Version,
    /// What the file held when it was last read or written.
    on_disk: Option<Arc<Source>>,
    /// The file has been deleted or changed since, and the design has not followed.
    has_diverged: bool,
    has_existed: bool,
    watcher: Option<Watcher>,
    /// One at a time, so that our own save is never taken for someone else's.
    job: Option<Job>,
    wish: Option<Wish>,
    wants_reload: bool,
    departure: Option<Departure>,
}

impl Saving {
    /// With a star if there is unsaved work.
    pub fn marked_name(&self, document: &Document) -> String {
        format!("{}{}", document.design_name(), if self.shows_unsaved { "*" } else { "" })
    }

    pub const fn is_writing(&self) -> bool {
        matches!(self.job, Some(Job::Writing(..)))
    }

    fn has_edits(&self, document: &Document, source: &SourceView) -> bool {
        self.saved != document.version() || source.buffer.is_modified()
    }

    fn is_unsaved(&self, document: &Document, source: &SourceView) -> bool {
        self.has_diverged || self.has_edits(document, source)
    }

    fn agree_with_file(&mut self, version: Version, text: Arc<Source>) {
        (self.saved, self.on_disk) = (version, Some(text));
        (self.has_diverged, self.has_existed) = (false, true);
    }

    /// Not while a picture is taken or frames are measured.
    fn watch(&mut self, path: &Path, home: &Home, waker: &Waker) {
        self.watcher = home.0.is_some().then(|| Watcher::start(path.to_owned(), waker.alarm()));
    }
}

fn begin(
    document: Res<Document>,
    (home, waker): (Res<Home>, Waker),
    mut saving: ResMut<Saving>,
    mut recent: ResMut<Recent>,
) {
    *saving = Saving::default();
    let Some(path) = document.project().file() else { return };
    (saving.on_disk, saving.has_existed) = (Some(document.project().text_of_file().clone()), path.is_file());
    // Verilog and VHDL are followed as linked files.
    if !document.project().is_synthesised_directly() {
        saving.watch(path, &home, &waker);
    }
    recent.add(path);
}

fn obey_answer(
    mut answers: MessageReader<Answer>,
    mut saving: ResMut<Saving>,
    (mut autosave, mut grid_autosave, mut lab): (ResMut<Autosave>, ResMut<GridAutosave>, ResMut<Lab>),
    (mut sources, mut program, mut program_autosave): (
        ResMut<Sources>,
        ResMut<ProgramSaving>,
        ResMut<ProgramAutosave>,
    ),
) {
    for &answer in answers.read() {
        let Some(question) = saving.question.take() else { continue };
        match (question, answer) {
            (Question::Recover { .. }, _) => autosave.obey(answer),
            (Question::RecoverGrid { .. }, _) => grid_autosave.obey(answer, &mut lab),
            (Question::ChangedOnDisk, _) => saving.wants_reload = answer == Answer::Yes,
            (Question::Program(question), _) => match (question, answer) {
                (ProgramQuestion::Recover { .. }, _) => program_autosave.obey(answer),
                (ProgramQuestion::ChangedOnDisk(_), _) => program.obey_about_change(answer, &mut sources),
                (ProgramQuestion::Overwrite(path), _) => {
                    saving.departure.take_if(|_| answer == Answer::Cancel);
                    program.obey_about_overwriting(answer, path);
                }
                (ProgramQuestion::Unsaved(_), Answer::Yes) => program.save_all(&sources),
                (ProgramQuestion::Unsaved(_), Answer::No) => {
                    saving.departure.iter_mut().for_each(Departure::discard_program)
                }
                (ProgramQuestion::Unsaved(_), Answer::Cancel) => saving.departure = None,
            },
            (_, Answer::Cancel) => saving.departure = None,
            (Question::UnsavedGrid(_), Answer::Yes) => lab.ask_to_save(),
            (Question::UnsavedGrid(_), Answer::No) => {
                saving.departure.iter_mut().for_each(Departure::discard_grid)
            }
            (Question::Unsaved, Answer::Yes) => saving.wish = Some(Wish::Save),
            (Question::Unsaved, Answer::No) => {
                saving.departure.iter_mut().for_each(Departure::discard_design)
            }
            (Question::Overwrite { path, is_copy }, Answer::Yes) => {
                saving.wish = Some(Wish::write(path, is_copy, true));
            }
            (Question::Overwrite { is_copy, .. }, Answer::No) => saving.wish = Some(Wish::Ask { is_copy }),
        }
    }
}

fn show_state(
    (document, source, lab): (Res<Document>, Res<SourceView>, Res<Lab>),
    (sources, mode, comparing): (Res<Sources>, Res<Mode>, Res<Comparing>),
    mut saving: ResMut<Saving>,
    mut window: Single<&mut Window>,
) {
    saving.shows_unsaved = saving.is_unsaved(&document, &source);
    let is_only_work = sources.is_unsaved() && !saving.shows_unsaved && !mode.is_editing;
    saving.keys_mean_program = sources.is_editable() && (sources.has_focus || is_only_work);
    let program = sources
        .marked_name()
        .filter(|_| sources.is_loaded() || sources.is_unsaved())
        .map(|name| format!(", {name}"))
        .unwrap_or_default();
    let title = match comparing.stage.as_ref().map(|stage| &stage.pair.names) {
        _ if lab.is_open => format!("{} - Latchwork", lab.title()),
        Some([first, second]) => format!("{first} and {second} - Latchwork"),
        None => format!("{}{program} - Latchwork", saving.marked_name(&document)),
    };
    if window.title != title {
        window.title = title;
    }
}

fn keep_pace(
    saving: Res<Saving>,
    autosave: Res<Autosave>,
    mut pace: ResMut<Pace>,
    mut was_busy: Local<bool>,
) {
    let is_wishing =
        saving.wish.as_ref().is_some_and(|wish| !matches!(wish, Wish::Asking)) && saving.question.is_none();
    let is_busy = saving.job.is_some() || is_wishing || autosave.is_busy();
    if is_busy {
        pace.poll();
    }
    if std::mem::replace(&mut *was_busy, is_busy) && !is_busy {
        pace.animate();
    }
}
