//! Offers the side files that a crash has left. One is deleted only if the user says so, or once it is restored.

use bevy::prelude::*;

use super::{Answer, LoadOutcome, Loading, Question, Saving, Work, WorkKind, folders};
use crate::app::document::Opening;
use crate::app::files::Purpose;
use crate::app::pace::Pace;
use crate::app::readouts::Readouts;
use crate::diagnostic::Source;
use crate::store::{FileId, Owner, SideFile};

#[derive(Default)]
pub struct Recovery {
    /// Yet to be offered, from the last.
    leftovers: Vec<Leftover>,
    offered: Option<Leftover>,
    chosen: Option<Leftover>,
    restoring: Vec<(SideFile, Loading)>,
    restored: Vec<(FileId, SideFile)>,
    /// The kinds whose work with no file has been looked for.
    searched: Vec<Purpose>,
}

struct Leftover {
    kind: &'static dyn WorkKind,
    file: SideFile,
    /// The open work of the same file.
    work: Option<FileId>,
}

impl Recovery {
    /// For work that has just been opened.
    pub fn look_for(&mut self, world: &World, kind: &'static dyn WorkKind, work: &Work) {
        if let Some(folders) = folders(world, kind).filter(|_| work.own_path().is_some()) {
            let files = SideFile::left_for(&work.owner(), &folders);
            self.leftovers.extend(files.into_iter().map(|file| Leftover {
                kind,
                file,
                work: Some(work.file.id),
            }));
        }
    }

    /// Nothing else would lead the user back to work that has no file.
    fn look_for_unfiled(&mut self, world: &World, kind: &'static dyn WorkKind) {
        if !self.searched.contains(&kind.rules().purpose) && kind.can_restore(world) {
            self.searched.push(kind.rules().purpose);
            let files = folders(world, kind).into_iter().flat_map(|folders| SideFile::left_unfiled(&folders));
            self.leftovers.splice(..0, files.map(|file| Leftover { kind, file, work: None }));
        }
    }

    pub fn obey(&mut self, answer: Answer) {
        let Some(offered) = self.offered.take() else { return };
        if answer == Answer::No {
            return offered.file.remove();
        }
        // Those that would take the same place stay on disk for another day.
        self.leftovers.retain(|other| {
            let is_other_file = other.work.is_some() && offered.work.is_some() && other.work != offered.work;
            other.kind.rules().purpose != offered.kind.rules().purpose || is_other_file
        });
        self.chosen = (answer == Answer::Yes).then_some(offered);
    }
}

pub fn offer(world: &mut World) {
    world.resource_scope(|world, mut saving: Mut<Saving>| {
        if !saving.is_free() || matches!(world.resource::<Opening>(), Opening::Reading { .. }) {
            return;
        }
        let Saving { recovery, kinds, records, question, .. } = &mut *saving;
        kinds.iter().for_each(|&kind| recovery.look_for_unfiled(world, kind));
        // A request to quit or to open a file has taken the last question's place.
        recovery.leftovers.extend(recovery.offered.take());
        recovery
            .leftovers
            .retain(|it| it.work.is_none_or(|id| records.iter().any(|record| record.id() == id)));
        recovery.offered = recovery.leftovers.pop();
        let Some(Leftover { kind, file, .. }) = &recovery.offered else { return };
        let (name, is_file_newer) = match &file.owner {
            Owner::Unfiled(name) => (format!("{}{name}", kind.rules().article), false),
            Owner::File(path) => {
                let changed = path.metadata().and_then(|metadata| metadata.modified()).ok();
                (path.file_name().unwrap_or_default().display().to_string(), changed > file.written())
            }
        };
        let age = file.written().and_then(|time| time.elapsed().ok()).unwrap_or_default();
        *question = Some(Question::Recover { name, age, is_file_newer });
    });
}

pub fn restore(world: &mut World) {
    world.resource_scope(|world, mut saving: Mut<Saving>| {
        if let Some(Leftover { kind, file, work }) = saving.recovery.chosen.take() {
            let name = match &file.owner {
                Owner::Unfiled(name) => name.clone(),
                Owner::File(path) => path.display().to_string(),
            };
            let loading = match file.read().and_then(|bytes| Source::decode(name, bytes)) {
                Ok(text) => kind.restore(world, work, text),
                Err(reason) => LoadOutcome::Refused(format!("error: {reason}")).at_once(),
            };
            saving.recovery.restoring.push((file, loading));
        }
        for (file, mut loading) in std::mem::take(&mut saving.recovery.restoring) {
            let Some(outcome) = loading(world) else {
                saving.recovery.restoring.push((file, loading));
                continue;
            };
            world.resource_mut::<Pace>().animate();
            match outcome {
                LoadOutcome::Done(id) => {
                    saving.recovery.restored.push((id, file));
                    world.resource_mut::<Readouts>().say("Restored the unsaved work");
                }
                LoadOutcome::Overtaken => {}
                LoadOutcome::Refused(errors) => {
                    let name = format!("the unsaved work, which is kept in {}", file.path().display());
                    *world.resource_mut() = Opening::failed(name, &errors);
                }
            }
        }
    });
}

/// Gives each side file that has been restored to the work that it became.
pub fn hand_over(mut saving: ResMut<Saving>) {
    for (id, file) in std::mem::take(&mut saving.recovery.restored) {
        if let Some(record) = saving.record(id) {
            record.autosave.adopt(file);
        }
    }
}
