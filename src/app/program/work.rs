//! How the program's sources are saved, reloaded and restored.

use std::hash::BuildHasher;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use bevy::prelude::*;
use rustc_hash::FxBuildHasher;

use super::{SourceFile, Sources};
use crate::app::commands::Command;
use crate::app::document::{Document, OpenRequest};
use crate::app::files::Purpose;
use crate::app::pace::Waker;
use crate::app::saving::{
    Contents, LoadOutcome, Loading, Rules, SaveMode, SaveWork, Snapshot, Work, WorkKind,
};
use crate::app::settings::Home;
use crate::diagnostic::Source;
use crate::files::{Replace, has_extension};
use crate::mips::LINKED_EXTENSIONS;
use crate::store::{FileId, Watcher};
use crate::text::Stamp;

pub struct ProgramWork;

fn find(world: &World, id: FileId) -> Option<&SourceFile> {
    world.resource::<Sources>().files.iter().find(|source| source.file.id == id)
}

fn change(world: &mut World, id: FileId, change: impl FnOnce(&mut SourceFile)) -> LoadOutcome {
    let mut sources = world.resource_mut::<Sources>();
    let source = sources.files.iter_mut().find(|source| source.file.id == id);
    source.map(change).map_or(LoadOutcome::Overtaken, |()| LoadOutcome::Done(id))
}

pub fn obey_commands(
    mut commands: MessageReader<Command>,
    sources: Res<Sources>,
    mut saves: MessageWriter<SaveWork>,
) {
    for command in commands.read().filter(|_| sources.is_editable()) {
        match command {
            Command::SaveProgram => {
                let wanted = sources.files.iter().filter(|it| it.is_unsaved() || it.file.path.is_none());
                saves.write_batch(wanted.map(|source| SaveWork(source.file.id, SaveMode::Save)));
            }
            Command::SaveProgramAs => {
                // An `.include` goes on naming the old file, so that gets a copy only.
                let mode =
                    |source: &SourceFile| if source.is_given { SaveMode::SaveAs } else { SaveMode::Copy };
                saves.write_batch(sources.file().map(|source| SaveWork(source.file.id, mode(source))));
            }
            _ => {}
        }
    }
}

impl WorkKind for ProgramWork {
    fn rules(&self) -> Rules {
        Rules {
            purpose: Purpose::Program,
            article: "the program ",
            extension: "s",
            suits: |path| !has_extension(path, &LINKED_EXTENSIONS) && !has_extension(path, &["xml"]),
            // Another source that has been read may be a part of the same program.
            replace: Replace::NoInput,
            state_folder: "programs",
        }
    }

    fn list(&self, world: &World) -> Vec<Work> {
        let work = |source: &SourceFile| Work {
            file: source.file.clone(),
            name: source.short_name().to_owned(),
            owns_file: true,
            has_edits: source.buffer.is_modified(),
            is_unsaved: source.is_unsaved(),
            revision: FxBuildHasher.hash_one(source.buffer.stamp()),
            bytes: source.buffer.text().len_bytes(),
        };
        world
            .resource::<Sources>()
            .files
            .iter()
            .filter(|source| !source.buffer.is_read_only)
            .map(work)
            .collect()
    }

    fn is_closed_by(&self, request: &OpenRequest) -> bool {
        request.is_for_program()
    }

    fn set_diverged(&self, world: &mut World, id: FileId, has_diverged: bool) {
        change(world, id, |source| source.file.has_diverged = has_diverged);
    }

    fn snapshot(&self, world: &mut World, id: FileId, _: &Path) -> Snapshot {
        let Some(source) = find(world, id) else { return Snapshot::Later };
        let (text, old, stamp) =
            (source.buffer.text().to_string(), source.file.on_disk.clone(), source.buffer.stamp());
        let contents = move || {
            // The file keeps its encoding, if that can hold the text.
            let reads_back = |bytes: &Vec<u8>| {
                Source::decode(String::new(), bytes.clone()).is_ok_and(|it| it.text() == text)
            };
            let encoded = old.map(|old| old.encode(text.clone())).filter(reads_back);
            encoded.unwrap_or_else(|| text.into_bytes())
        };
        let on_saved = move |world: &mut World, path, text| {
            change(world, id, |source| source.note_saved(stamp, path, text));
            None
        };
        Snapshot::Ready(Box::new(contents), Box::new(on_saved))
    }

    fn drafts(&self, world: &World, id: FileId) -> Option<Vec<Contents>> {
        let text = find(world, id)?.buffer.text().clone();
        Some(vec![Box::new(move || text.to_string().into_bytes())])
    }

    fn reload(&self, world: &mut World, id: FileId, text: Source) -> Loading {
        let take = |source: &mut SourceFile| {
            source.buffer.replace(text.text());
            source.buffer.accept_as_unmodified();
            source.file.agree(text.into());
        };
        change(world, id, take).at_once()
    }

    fn restore(&self, world: &mut World, id: Option<FileId>, text: Source) -> Loading {
        if let Some(id) = id {
            return change(world, id, |source| source.buffer.replace(text.text())).at_once();
        }
        let (opened, name) = (world.resource::<Sources>().opened, text.name().to_owned());
        world.write_message(OpenRequest::Text(text.into()));
        Box::new(move |world| {
            let sources = Some(world.resource::<Sources>()).filter(|sources| sources.opened != opened)?;
            let restored =
                sources.files.first().filter(|source| source.name == name && source.file.path.is_none());
            Some(restored.map_or(LoadOutcome::Overtaken, |source| LoadOutcome::Done(source.file.id)))
        })
    }

    fn can_restore(&self, world: &World) -> bool {
        world.resource::<Document>().is_processor()
    }
}

impl SourceFile {
    /// `stamp` is of the text that was written, which may have been edited since.
    fn note_saved(&mut self, stamp: Stamp, path: PathBuf, text: Arc<Source>) {
        if self.file.path.as_ref() != Some(&path) {
            self.name = path.display().to_string();
            self.file.path = Some(path);
        }
        self.file.agree(text);
        if self.buffer.stamp() == stamp {
            self.buffer.accept_as_unmodified();
        } else {
            self.buffer.mark_as_modified();
        }
    }
}

/// The file of a listing or an ELF program, with the time at which it was written.
pub struct Linked {
    id: FileId,
    watcher: Watcher,
    written: Option<SystemTime>,
}

/// Such a program cannot be edited, so it is simply opened again when it has been built anew.
pub fn follow_linked(
    (sources, home, waker): (Res<Sources>, Res<Home>, Waker),
    mut requests: MessageWriter<OpenRequest>,
    mut linked: Local<Option<Linked>>,
) {
    let source = sources.file().filter(|source| source.buffer.is_read_only && home.0.is_some());
    let Some((id, path)) = source.and_then(|source| Some((source.file.id, source.file.path.as_ref()?)))
    else {
        return *linked = None;
    };
    let written = || path.metadata().and_then(|metadata| metadata.modified()).ok();
    linked.take_if(|linked| linked.id != id);
    let start = || Linked { id, watcher: Watcher::start(path.clone(), waker.alarm()), written: written() };
    let linked = linked.get_or_insert_with(start);
    if linked.watcher.take_touch()
        && std::mem::replace(&mut linked.written, written()) != linked.written
        && path.is_file()
    {
        requests.write(OpenRequest::Program(path.clone()));
    }
}
