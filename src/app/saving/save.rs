//! Writes work to its file, in the background, and asks for a name where it has none.

use std::path::{Path, PathBuf};

use bevy::prelude::*;
use bevy::tasks::futures::check_ready;
use bevy::tasks::{AsyncComputeTaskPool, Task};

use super::work::OnSaved;
use super::{Answer, Question, Record, Saving, Snapshot, Typing, typing};
use crate::app::document::{Document, Opening};
use crate::app::files::{Asker, Purpose, SaveRequest};
use crate::app::readouts::Readouts;
use crate::app::settings::Recent;
use crate::diagnostic::Source;
use crate::files::{self, Replace};
use crate::store::{self, FileId, Refusal};

/// Asks for work to be saved.
#[derive(Message, Clone, Copy)]
pub struct SaveWork(pub FileId, pub SaveMode);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SaveMode {
    Save,
    SaveAs,
    /// The work keeps the file that it has.
    Copy,
}

pub struct Save {
    id: FileId,
    is_copy: bool,
    step: Step,
}

enum Step {
    Begin,
    AskForName,
    ChoosingName,
    Write(Target),
    Writing(Target, Task<Result<Source, Refusal>>, OnSaved),
}

#[derive(Clone)]
struct Target {
    path: PathBuf,
    /// The user has agreed to lose what the file holds.
    overwrites: bool,
    replace: Replace,
}

impl Target {
    fn own(path: &Path) -> Self {
        Self { path: path.to_owned(), overwrites: false, replace: Replace::AnyInput }
    }

    fn chosen(path: &Path, record: &Record) -> Result<Self, String> {
        let rules = record.kind.rules();
        let is_whole = path.extension().is_some() || path.is_dir();
        let path = if is_whole { path.to_owned() } else { path.with_extension(rules.extension) };
        match record.work.own_path().filter(|own| files::is_same_file(own, &path)) {
            Some(own) => Ok(Self::own(own)),
            None if path.is_dir() || !(rules.suits)(&path) => {
                Err(format!("{} must end in .{}", path.display(), rules.extension))
            }
            // The dialog has asked about a file of the name that was typed, but not about one with an ending added.
            None => Ok(Self { path, overwrites: is_whole, replace: rules.replace }),
        }
    }
}

impl Saving {
    pub fn is_writing(&self) -> bool {
        self.saves.first().is_some_and(|save| matches!(save.step, Step::Writing(..)))
    }

    pub(super) fn is_choosing_name(&self) -> bool {
        self.saves.first().is_some_and(|save| matches!(save.step, Step::ChoosingName))
    }

    pub(super) fn is_saving(&self, id: FileId) -> bool {
        self.saves.iter().any(|save| save.id == id)
    }

    pub(super) fn add_save(&mut self, SaveWork(id, mode): SaveWork) {
        let step = if mode == SaveMode::Save { Step::Begin } else { Step::AskForName };
        self.saves.push(Save { id, is_copy: mode == SaveMode::Copy, step });
    }

    /// Whatever was to follow the save is called off too.
    fn call_off(&mut self) {
        self.saves.clear();
        self.departure = None;
    }
}

pub fn obey(saving: &mut Saving, answer: Answer) {
    match (saving.saves.first_mut().map(|save| &mut save.step), answer) {
        (Some(Step::Write(target)), Answer::Yes) => {
            target.overwrites = true;
            target.replace = Replace::AnyInput;
        }
        (Some(step), Answer::No) => *step = Step::AskForName,
        _ => saving.call_off(),
    }
}

pub fn queue(
    mut requests: MessageReader<SaveWork>,
    mut saving: ResMut<Saving>,
    mut typing: ResMut<Typing>,
    asker: Asker,
) {
    for &request in requests.read().filter(|_| !asker.is_open()) {
        saving.add_save(request);
        typing.leave_field();
    }
}

pub fn ask_for_name(
    mut choices: MessageReader<SaveRequest>,
    (mut saving, mut readouts): (ResMut<Saving>, ResMut<Readouts>),
    (document, mut asker): (Res<Document>, Asker),
) {
    let choices: Vec<&SaveRequest> = choices.read().collect();
    let Saving { saves, records, question: None, .. } = &mut *saving else { return };
    let Some(save) = saves.first_mut() else { return };
    let Some(record) = records.iter().find(|record| record.id() == save.id) else { return saving.call_off() };
    let purpose = if save.is_copy { Purpose::Copy } else { record.kind.rules().purpose };
    match (&save.step, record.work.own_path(), choices.iter().rfind(|choice| choice.purpose == purpose)) {
        (Step::Begin, Some(path), _) => save.step = Step::Write(Target::own(path)),
        (Step::Begin | Step::AskForName, ..) => {
            asker.open(purpose, &document);
            save.step = Step::ChoosingName;
        }
        (Step::ChoosingName, _, Some(choice)) => match Target::chosen(&choice.path, record) {
            Ok(target) => {
                save.is_copy &= record.work.own_path() != Some(&target.path);
                save.step = Step::Write(target);
            }
            Err(reason) => {
                saving.call_off();
                readouts.report(Err(reason));
            }
        },
        (Step::ChoosingName, ..) if !asker.is_open() => saving.call_off(),
        _ => {}
    }
}

pub fn write(world: &mut World) {
    world.resource_scope(|world, mut saving: Mut<Saving>| {
        let outcome = match saving.saves.first().map(|save| &save.step) {
            Some(Step::Write(_)) if saving.question.is_none() => start(world, &mut saving),
            Some(Step::Writing(..)) => finish(world, &mut saving),
            _ => Ok(()),
        };
        if let Err(reason) = outcome {
            saving.call_off();
            world.resource_mut::<Readouts>().report(Err(reason));
        }
    });
}

fn start(world: &mut World, saving: &mut Saving) -> Result<(), String> {
    let save = &mut saving.saves[0];
    let record = saving.records.iter().find(|record| record.id() == save.id);
    let (Step::Write(target), Some(record)) = (&save.step, record) else { return Ok(()) };
    if matches!(world.resource::<Opening>(), Opening::Reading { .. }) {
        return Err("Another file is being opened.".to_owned());
    }
    // One job at a time has the file, so that our own save is never taken for someone else's.
    if record.follower.is_busy() || !typing::is_applied(world) {
        return Ok(());
    }
    let (contents, on_saved) = match record.kind.snapshot(world, save.id, &target.path) {
        Snapshot::Ready(contents, on_saved) => (contents, on_saved),
        Snapshot::Later => return Ok(()),
        Snapshot::Refused(reason) => return Err(reason),
    };
    let Target { path, overwrites, replace } = target.clone();
    let known = record.work.file.on_disk.clone().filter(|_| record.work.own_path() == Some(&path));
    let task = AsyncComputeTaskPool::get()
        .spawn(async move { store::save(&path, contents(), known.as_deref(), overwrites, replace) });
    save.step = Step::Writing(target.clone(), task, on_saved);
    Ok(())
}

fn finish(world: &mut World, saving: &mut Saving) -> Result<(), String> {
    let Save { id, is_copy, ref mut step } = saving.saves[0];
    let Step::Writing(_, task, _) = step else { return Ok(()) };
    let Some(outcome) = check_ready(task) else { return Ok(()) };
    let Step::Writing(target, _, on_saved) = std::mem::replace(step, Step::Begin) else { return Ok(()) };
    let path = target.path.clone();
    let text = match outcome {
        Ok(text) => text,
        Err(Refusal::Failed(reason)) => return Err(reason),
        Err(refusal) => {
            let input = if let Refusal::IsInput(input) = refusal { Some(input) } else { None };
            *step = Step::Write(target);
            saving.question = Some(Question::Overwrite { path, input });
            return Ok(());
        }
    };
    saving.saves.remove(0);
    world.resource_mut::<Readouts>().report(Ok(format!("Saved {}", path.display())));
    let Some(record) = saving.record(id) else { return Ok(()) };
    if !is_copy {
        record.follower.settle(on_saved(world, path.clone(), text.into()));
    }
    if id != world.resource::<Document>().file.id {
        return Ok(());
    }
    world.resource_mut::<Recent>().add(&path);
    match &world.resource::<Typing>().refusal {
        Some(reason) => {
            Err(format!("What is typed in the Inspector: {reason}. The rest of the design is saved."))
        }
        None => Ok(()),
    }
}
