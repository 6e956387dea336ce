//! Puts another text in the design's place, as one step to undo. The view and the cycle stay.

use std::sync::{Arc, OnceLock};

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy::tasks::futures::check_ready;
use bevy::tasks::{AsyncComputeTaskPool, Task};

use super::document::Document;
use super::edit::Door;
use super::pace::Pace;
use super::routing::Routing;
use crate::diagnostic::Source;
use crate::editor::{Revision, Version};
use crate::layout;
use crate::progress::Progress;
use crate::project::Project;

/// The picture that a netlist is to keep when it is read again.
pub struct Model(Arc<Project>);

impl Model {
    pub fn of(document: &Document) -> Self {
        Self(document.project().clone())
    }

    /// An error is ready to print.
    pub fn lead(&self, mut new: Project, progress: &Progress) -> Result<Project, String> {
        let Project { design, circuit, .. } = &*self.0;
        if new.is_synthesised_directly() {
            new.synthesis.outdated = Some(design.clone());
            return layout::completed_for_opening(new, progress);
        }
        let (arranged, _) = layout::as_stage(progress, |watcher| {
            layout::following((design, circuit), (&new.design, &new.circuit), watcher)
        })?;
        Ok(new.redrawn(&arranged.into_design()))
    }
}

pub struct Revising {
    label: &'static str,
    began_at: Version,
    stage: Stage,
}

enum Stage {
    Reading(Task<Result<Revision, String>>),
    /// The job at the door shares the cell until it is done or dropped.
    Queued(Arc<OnceLock<Version>>, Arc<Source>),
}

pub enum Revised {
    Done(Version, Arc<Source>),
    /// The design was edited meanwhile, and is left as it is.
    Overtaken,
    /// The errors, ready to print.
    Refused(String),
}

impl Revising {
    pub fn start(
        label: &'static str,
        document: &Document,
        read: impl FnOnce() -> Result<Source, String> + Send + 'static,
    ) -> Self {
        Self::making(label, document, || layout::reimported(Project::from_source(read()?, None).readable()?))
    }

    pub fn of_text(label: &'static str, document: &Document, text: Arc<Source>) -> Self {
        Self::start(label, document, move || Ok(text.renamed(text.name().to_owned())))
    }

    /// As [`Reviser::advance`], for a system that has the whole world.
    pub fn advance_in(&mut self, world: &mut World) -> Option<Revised> {
        let advance = |InMut(revising): InMut<Self>, mut reviser: Reviser| reviser.advance(revising);
        world.resource_mut::<Pace>().poll();
        world.run_system_cached_with(advance, self).ok()?
    }

    /// `read` gives what the design's file holds now, which may be a netlist.
    pub fn reload(
        document: &Document,
        read: impl FnOnce() -> Result<Source, String> + Send + 'static,
    ) -> Self {
        let Some(path) = document.project().netlist.clone() else {
            return Self::making("reload", document, || {
                let project = layout::reimported(Project::from_source(read()?, None).readable()?)?;
                layout::completed_for_opening(project, &Progress::default())
            });
        };
        let (model, progress) = (Model::of(document), Progress::default());
        Self::making("reload", document, move || {
            model.lead(Project::of_file(&path, read()?, &progress)?, &progress)
        })
    }

    pub const fn began_at(&self) -> Version {
        self.began_at
    }

    pub fn making(
        label: &'static str,
        document: &Document,
        make: impl FnOnce() -> Result<Project, String> + Send + 'static,
    ) -> Self {
        let wires = document.editor.wires_by_name();
        let task = AsyncComputeTaskPool::get().spawn(async move { Ok(Revision::new(make()?, &wires)) });
        Self { label, began_at: document.version(), stage: Stage::Reading(task) }
    }
}

#[derive(SystemParam)]
pub struct Reviser<'w> {
    door: Door<'w>,
    routing: Res<'w, Routing>,
}

impl Reviser<'_> {
    /// To be called in each frame until it gives the outcome.
    pub fn advance(&mut self, revising: &mut Revising) -> Option<Revised> {
        let Revising { label, began_at, .. } = *revising;
        match &mut revising.stage {
            Stage::Reading(_) if self.routing.is_first_under_way() => None,
            Stage::Reading(task) => {
                let revision = match check_ready(task)? {
                    Ok(revision) => revision,
                    Err(errors) => return Some(Revised::Refused(errors)),
                };
                let receipt = Arc::new(OnceLock::new());
                revising.stage = Stage::Queued(receipt.clone(), revision.project.text_of_file().clone());
                self.door.submit(move |desk| {
                    if desk.editor.history().version() == began_at {
                        desk.editor.replace(label, revision);
                        receipt.get_or_init(|| desk.editor.history().version());
                    }
                    Ok(())
                });
                None
            }
            Stage::Queued(receipt, _) if Arc::strong_count(receipt) > 1 => None,
            Stage::Queued(receipt, source) => Some(
                receipt.get().map_or(Revised::Overtaken, |&version| Revised::Done(version, source.clone())),
            ),
        }
    }
}
