//! Follows the files that modules, Verilog and VHDL come from.

use std::collections::BTreeMap;
use std::path::PathBuf;

use bevy::prelude::*;
use bevy::tasks::futures::check_ready;
use bevy::tasks::{AsyncComputeTaskPool, Task};

use crate::app::AppSystems;
use crate::app::document::{Document, DocumentSystems, Opened, Opening, Restarted};
use crate::app::pace::{Pace, Waker};
use crate::app::readouts::Readouts;
use crate::app::revising::{Revised, Reviser, Revising};
use crate::app::settings::Home;
use crate::editor::Version;
use crate::layout;
use crate::progress::Progress;
use crate::project::Project;
use crate::store::Watcher;

pub fn plugin(app: &mut App) {
    app.init_resource::<Links>()
        .add_systems(Update, (finish, start).chain().in_set(AppSystems::Document).before(DocumentSystems))
        .add_systems(
            Update,
            (forget.run_if(on_message::<Opened>), watch.run_if(on_message::<Restarted>))
                .chain()
                .in_set(AppSystems::Entities),
        );
}

#[derive(Resource, Default)]
struct Links {
    watchers: BTreeMap<PathBuf, Watcher>,
    is_due: bool,
    job: Option<Job>,
}

enum Job {
    /// An error is ready to print.
    Reading(Version, Task<Result<Option<Fresh>, String>>),
    Replacing {
        revising: Revising,
        needs_saving: bool,
    },
}

struct Fresh {
    project: Project,
    /// The design's own text has changed.
    is_synthesised: bool,
}

fn forget(mut links: ResMut<Links>) {
    *links = Links::default();
}

fn watch(document: Res<Document>, (home, waker): (Res<Home>, Waker), mut links: ResMut<Links>) {
    if home.0.is_none() {
        return;
    }
    let files = document.project().linked_files();
    // An edit may have asked for a module that is yet to be synthesised.
    links.is_due |= !files.is_empty() && document.project().has_errors();
    links.watchers.retain(|path, _| files.contains(path));
    for path in files {
        links.watchers.entry(path).or_insert_with_key(|path| Watcher::start(path.clone(), waker.alarm()));
    }
}

fn start(document: Res<Document>, mut links: ResMut<Links>, mut pace: ResMut<Pace>) {
    links.is_due |= links.watchers.values().filter(|watcher| watcher.take_touch()).count() > 0;
    if links.job.is_none() && !document.editor.has_open_step() && std::mem::take(&mut links.is_due) {
        let (open, draft) = (document.project().clone(), document.editor.draft());
        let task = AsyncComputeTaskPool::get().spawn(async move {
            let mut project = Project::from_source(draft.into_source(), None);
            project.synthesise()?;
            let is_synthesised = project.synthesis.outdated.is_some();
            if is_synthesised {
                project = layout::completed_for_opening(project, &Progress::default())?;
            }
            Ok((is_synthesised || !project.has_same_modules(&open))
                .then_some(Fresh { project, is_synthesised }))
        });
        links.job = Some(Job::Reading(document.version(), task));
    }
    if links.job.is_some() {
        pace.poll();
    }
}

fn finish(
    (mut document, mut reviser, mut links): (ResMut<Document>, Reviser, ResMut<Links>),
    (mut opening, mut readouts): (ResMut<Opening>, ResMut<Readouts>),
) {
    let Links { job, is_due, .. } = &mut *links;
    let outcome = match job {
        None => return,
        Some(Job::Reading(began_at, task)) => match check_ready(task) {
            None => return,
            Some(Ok(Some(_))) if *began_at != document.version() => Some(Revised::Overtaken),
            Some(Ok(Some(Fresh { project, is_synthesised }))) => {
                let needs_saving = is_synthesised && !document.project().is_synthesised_directly();
                let revising = Revising::making("reload", &document, || Ok(project));
                return *job = Some(Job::Replacing { revising, needs_saving });
            }
            Some(Ok(None)) => None,
            Some(Err(errors)) => Some(Revised::Refused(errors)),
        },
        Some(Job::Replacing { revising, needs_saving }) => {
            let Some(outcome) = reviser.advance(revising) else { return };
            if let Revised::Done(version, _) = outcome {
                if document.saved == revising.began_at() && !*needs_saving {
                    document.saved = version;
                }
                readouts.say("Reloaded a source that has changed on disk");
            }
            Some(outcome)
        }
    };
    *job = None;
    let name = format!("a source of {}", document.design_name());
    match outcome {
        Some(Revised::Overtaken) => *is_due = true,
        Some(Revised::Refused(errors)) => *opening = Opening::failed(name, &errors),
        _ if matches!(&*opening, Opening::Failed { name: failed, .. } if *failed == name) => {
            *opening = Opening::Idle;
        }
        _ => {}
    }
}
