//! How the design is saved, reloaded and restored.

use std::hash::BuildHasher;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use bevy::prelude::*;
use rustc_hash::FxBuildHasher;

use super::{Document, OpenRequest};
use crate::app::commands::Command;
use crate::app::edit::Mode;
use crate::app::files::Purpose;
use crate::app::layout::{Raise, Tab};
use crate::app::revising::{Revised, Revising};
use crate::app::saving::{
    Contents, LoadOutcome, Loading, Rules, SaveMode, SaveWork, Snapshot, Typing, Work, WorkKind,
};
use crate::app::settings::Recent;
use crate::app::source::SourceView;
use crate::diagnostic::Source;
use crate::editor::Version;
use crate::files::{Input, Replace, has_extension};
use crate::project::{BUILT_IN, Project, UNTITLED};
use crate::store::{FileId, TrackedFile};

pub struct DesignWork;

impl Document {
    pub fn has_edits(&self, source: &SourceView, typing: &Typing) -> bool {
        self.saved != self.version()
            || source.buffer.is_modified()
            || typing.pending.is_some()
            || typing.refusal.is_some()
    }
}

/// Verilog and VHDL are followed as linked files, and so have none.
pub fn file_of(project: &Project) -> TrackedFile {
    let path = project.file().filter(|_| !project.is_synthesised_directly());
    path.map_or_else(TrackedFile::default, |path| {
        TrackedFile::new(path, path.is_file().then(|| project.text_of_file().clone()))
    })
}

pub fn obey_commands(
    mut commands: MessageReader<Command>,
    document: Res<Document>,
    mut saves: MessageWriter<SaveWork>,
) {
    for command in commands.read() {
        let mode = match command {
            Command::Save => SaveMode::Save,
            Command::SaveAs => SaveMode::SaveAs,
            Command::SaveCopy => SaveMode::Copy,
            _ => continue,
        };
        saves.write(SaveWork(document.file.id, mode));
    }
}

pub fn add_to_recent(document: Res<Document>, mut recent: ResMut<Recent>) {
    document.project().file().into_iter().for_each(|path| recent.add(path));
}

impl WorkKind for DesignWork {
    fn rules(&self) -> Rules {
        Rules {
            purpose: Purpose::SaveAs,
            article: "",
            extension: "xml",
            suits: |path| has_extension(path, &["xml"]),
            replace: Replace::Only(Input::Design),
            state_folder: "",
        }
    }

    fn list(&self, world: &World) -> Vec<Work> {
        let (document, source, typing) = (world.resource::<Document>(), world.resource(), world.resource());
        let has_edits = document.has_edits(source, typing);
        let typed = source.buffer.is_modified().then(|| source.buffer.stamp());
        vec![Work {
            file: document.file.clone(),
            name: document.design_name().to_owned(),
            owns_file: document.project().path.is_some(),
            has_edits,
            is_unsaved: has_edits || document.file.has_diverged,
            revision: FxBuildHasher.hash_one((
                document.version(),
                typed,
                typing.pending.as_ref().map(|it| &it.text),
            )),
            bytes: document.design().source().text().len(),
        }]
    }

    fn is_closed_by(&self, request: &OpenRequest) -> bool {
        !request.is_for_program() && !request.is_for_lab()
    }

    fn set_diverged(&self, world: &mut World, _: FileId, has_diverged: bool) {
        world.resource_mut::<Document>().file.has_diverged = has_diverged;
    }

    fn snapshot(&self, world: &mut World, _: FileId, path: &Path) -> Snapshot {
        let (document, source) = (world.resource::<Document>(), world.resource::<SourceView>());
        if document.editor.has_open_step() || source.is_applying() {
            return Snapshot::Later;
        }
        if source.is_refused() || source.is_overtaken(document) {
            let reason =
                "The text typed in Source is not applied. Mend and apply it, or revert it, and save again.";
            return Snapshot::Refused(reason.to_owned());
        }
        if source.buffer.is_modified() {
            world.resource_mut::<SourceView>().apply();
            return Snapshot::Later;
        }
        let (draft, version, path) = (document.editor.draft(), document.version(), path.to_owned());
        Snapshot::Ready(
            Box::new(move || draft.into_bytes_at(&path)),
            Box::new(move |world, path, text| note_saved(world, version, path, text)),
        )
    }

    fn drafts(&self, world: &World, _: FileId) -> Option<Vec<Contents>> {
        let (document, source) = (world.resource::<Document>(), world.resource::<SourceView>());
        if document.editor.has_open_step() {
            return None;
        }
        let pending = world.resource::<Typing>().pending.as_ref();
        let draft =
            document.editor.draft().with(pending.map(|it| (it.edits)(&document.editor)).unwrap_or_default());
        let mut drafts: Vec<Contents> = Vec::new();
        // A text that is typed in Source has all the edits from before the typing began.
        if !source.buffer.is_modified() || source.is_overtaken(document) || pending.is_some() {
            let path = document.project().path.clone().unwrap_or_else(|| draft.source().name().into());
            drafts.push(Box::new(move || draft.into_bytes_at(&path)));
        }
        if source.buffer.is_modified() {
            let (old, text) = (document.design().source().clone(), source.buffer.text().clone());
            drafts.push(Box::new(move || match old.with_text(text.to_string()) {
                Ok(typed) => typed.encode(text.into()),
                Err(_) => text.to_string().into_bytes(),
            }));
        }
        Some(drafts)
    }

    fn reload(&self, world: &mut World, id: FileId, text: Source) -> Loading {
        let mut revising = Revising::reload(world.resource(), move || Ok(text));
        Box::new(move |world| {
            Some(match revising.advance_in(world)? {
                Revised::Done(version, text) => {
                    let mut document = world.resource_mut::<Document>();
                    // A netlist's new picture keeps what the user has arranged, and no file holds that.
                    if document.project().netlist.is_none() || document.saved == revising.began_at() {
                        document.saved = version;
                    }
                    document.file.agree(text);
                    LoadOutcome::Done(id)
                }
                Revised::Overtaken => LoadOutcome::Overtaken,
                Revised::Refused(errors) => LoadOutcome::Refused(errors),
            })
        })
    }

    fn restore(&self, world: &mut World, id: Option<FileId>, text: Source) -> Loading {
        let built_in = BUILT_IN.iter().find(|design| design.name == text.name());
        let name = built_in.map_or(UNTITLED, |design| design.name);
        let is_base = move |document: &Document| match id {
            Some(id) => document.file.id == id,
            None => document.project().file().is_none() && document.design_name() == name,
        };
        let first_id = world.resource::<Document>().file.id;
        if !is_base(world.resource()) {
            world.write_message(
                built_in.map_or(OpenRequest::New, |design| OpenRequest::Design(design.name.into())),
            );
        }
        let text = Arc::new(if id.is_some() { text } else { text.renamed(name.to_owned()) });
        let mut revising = None;
        Box::new(move |world| {
            let document = world.resource::<Document>();
            let id = document.file.id;
            if !is_base(document) {
                // The design that it was made from is being opened first, unless another has been.
                return (id != first_id).then_some(LoadOutcome::Overtaken);
            }
            let start = || Revising::of_text("recovery", document, text.clone());
            match revising.get_or_insert_with(start).advance_in(world)? {
                Revised::Done(..) => {}
                Revised::Overtaken => {
                    revising = None;
                    return None;
                }
                // It was typed in Source and not finished, and goes back there.
                Revised::Refused(_) if text.text().contains("<design") => {
                    world.resource_scope(|world, mut source: Mut<SourceView>| {
                        source.retype(world.resource(), text.text())
                    });
                    world.write_message(Raise(Tab::Source));
                }
                Revised::Refused(errors) => return Some(LoadOutcome::Refused(errors)),
            }
            world.resource_mut::<Mode>().is_editing = true;
            Some(LoadOutcome::Done(id))
        })
    }
}

/// In another folder, the design goes on with the paths that were written for that folder.
fn note_saved(world: &mut World, version: Version, path: PathBuf, text: Arc<Source>) -> Option<Loading> {
    let mut document = world.resource_mut::<Document>();
    document.saved = version;
    document.file.agree(text.clone());
    if document.project().path.as_ref() == Some(&path) {
        return None;
    }
    document.file.path = Some(path.clone());
    let is_current = document.version() == version;
    let project = document.editor.project_mut();
    let has_moved = project.design.try_to_move(&path);
    project.path = Some(path);
    project.netlist = None;
    project.file_text = None;
    if has_moved || !is_current {
        return None;
    }
    let (id, mut revising) = (document.file.id, Revising::of_text("save as", &document, text));
    Some(Box::new(move |world| {
        if let Revised::Done(version, _) = revising.advance_in(world)? {
            world.resource_mut::<Document>().saved = version;
        }
        Some(LoadOutcome::Done(id))
    }))
}
