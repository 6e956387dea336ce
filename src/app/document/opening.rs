//! Reads designs and programs in the background.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use bevy::prelude::*;
use bevy::tasks::futures::check_ready;
use bevy::tasks::{AsyncComputeTaskPool, Task, block_on};
use bevy::winit::{EventLoopProxyWrapper, WinitUserEvent};

use super::{Document, Loaded};
use crate::app::edit::Mode;
use crate::app::pace::Pace;
use crate::app::program::{Choice, Sources};
use crate::app::revising::Model;
use crate::app::saving::Saving;
use crate::circuit::is_hdl;
use crate::diagnostic::Source;
use crate::files::has_extension;
use crate::progress::{Progress, Stage};
use crate::project::{Project, UNTITLED};
use crate::{layout, netlist};

#[derive(Message, Clone)]
pub enum OpenRequest {
    /// A file or a built-in name.
    Design(PathBuf),
    /// A built-in design that the user has not asked for by name, and must agree to.
    ProposedDesign(&'static str),
    /// For the open design. Sources that come together are linked.
    Program(PathBuf),
    /// A program with no file.
    Text(Arc<Source>),
    Reload,
    /// An empty design.
    New,
    /// For the router lab: a file, the name of an example, or a new grid.
    Grid(Option<PathBuf>),
}

/// Requests that came together, and that may go ahead without the loss of unsaved work.
#[derive(Message)]
pub struct Admitted(pub Vec<OpenRequest>);

impl OpenRequest {
    pub const fn is_for_program(&self) -> bool {
        matches!(self, Self::Program(_) | Self::Text(_))
    }

    pub const fn is_for_lab(&self) -> bool {
        matches!(self, Self::Grid(_))
    }

    pub const fn proposed_design(&self) -> Option<&'static str> {
        if let Self::ProposedDesign(name) = self { Some(name) } else { None }
    }

    pub fn confirm(&mut self) {
        if let Some(name) = self.proposed_design() {
            *self = Self::Design(name.into());
        }
    }

    pub fn for_file(path: PathBuf) -> Self {
        if crate::maze::is_infile(&path) {
            return Self::Grid(Some(path));
        }
        if has_extension(&path, &["xml"]) || netlist::Format::of(&path).is_some() || is_hdl(&path) {
            Self::Design(path)
        } else {
            Self::Program(path)
        }
    }
}

#[derive(Resource, Default)]
pub enum Opening {
    #[default]
    Idle,
    Reading {
        name: String,
        progress: Arc<Progress>,
        job: Task<Result<Loaded, String>>,
    },
    Failed {
        name: String,
        problems: Vec<String>,
    },
}

impl Opening {
    /// `errors` are as the command line prints them.
    pub fn failed(name: String, errors: &str) -> Self {
        Self::Failed { name, problems: errors.split("\n\n").map(String::from).collect() }
    }

    /// Something has opened since, so the errors are out of date.
    pub fn forget_failure(&mut self) {
        if matches!(self, Self::Failed { .. }) {
            *self = Self::Idle;
        }
    }

    /// Starts `read` in the background. The window is woken when it is done.
    fn start(
        name: String,
        window: Option<&EventLoopProxyWrapper>,
        read: impl FnOnce(&Progress) -> Result<Loaded, String> + Send + 'static,
    ) -> Self {
        let progress = Arc::new(Progress::default());
        let (watched, window) = (progress.clone(), window.map(|proxy| (**proxy).clone()));
        let job = AsyncComputeTaskPool::get().spawn(async move {
            let outcome = read(&watched);
            watched.begin(Stage::Done, 0);
            if let Some(window) = window {
                // This fails only if the window has closed.
                window.send_event(WinitUserEvent::WakeUp).ok();
            }
            outcome
        });
        Self::Reading { name, progress, job }
    }
}

/// Opens a design that would keep the window waiting. It gives none if the design has errors.
pub type Opener = Box<dyn FnOnce(&Progress) -> Option<Project> + Send>;

/// Replaces the document when `open` is done, at `cycle`. If that fails, the window closes.
pub fn open_first(app: &mut App, open: Opener, cycle: u64) {
    let has_failed = Arc::new(AtomicBool::new(false));
    let failure = has_failed.clone();
    let name = app.world().resource::<Document>().design_name().to_owned();
    let opening = Opening::start(name, app.world().get_resource(), move |progress| {
        let project = open(progress);
        failure.store(project.is_none(), Ordering::Relaxed);
        Ok(Loaded::new(project.ok_or_else(String::new)?, cycle, progress))
    });
    let close = move |mut exit: MessageWriter<AppExit>| {
        if has_failed.load(Ordering::Relaxed) {
            exit.write(AppExit::error());
        }
    };
    app.insert_resource(opening).add_systems(Last, close);
}

/// Files that are dropped together are a design and its program. A design by itself keeps the program.
pub fn start_reading(
    mut requests: MessageReader<Admitted>,
    (document, sources, saving): (Res<Document>, Res<Sources>, Res<Saving>),
    window: Option<Res<EventLoopProxyWrapper>>,
    mut opening: ResMut<Opening>,
) {
    let (mut design, mut paths, mut text, mut is_new) = (None, Vec::new(), None, false);
    let (mut model, mut top) = (None, None);
    for request in requests.read().flat_map(|admitted| admitted.0.clone()) {
        match request {
            OpenRequest::Design(path) => design = Some(path),
            OpenRequest::Program(path) => paths.push(path),
            OpenRequest::Text(source) => text = Some(source),
            OpenRequest::New => is_new = true,
            OpenRequest::Grid(_) | OpenRequest::ProposedDesign(_) => {}
            OpenRequest::Reload => {
                let path = document.project().file().map(PathBuf::from);
                // Edits that the user has given up are not to live on in the picture.
                let follows = document.project().netlist.is_some() && !saving.shows_unsaved;
                model = follows.then(|| Model::of(&document));
                top = document.project().top().map(str::to_owned);
                is_new = path.is_none() && document.design_name() == UNTITLED;
                design = Some(path.unwrap_or_else(|| document.design_name().into()));
            }
        }
    }
    let (program, choice) = match (text, paths.first()) {
        (Some(source), _) => (source.name().to_owned(), Choice::Text(source)),
        (None, Some(first)) => (first.display().to_string(), sources.choice_of(paths)),
        (None, None) if is_new || design.is_some() => (String::new(), sources.choice()),
        (None, None) => return,
    };
    let window = window.as_deref();
    *opening = match design {
        _ if is_new => {
            let choice = sources.choice();
            let read =
                move |progress: &Progress| Loaded::with_program(Project::empty(None), choice, progress);
            Opening::start(UNTITLED.to_owned(), window, read)
        }
        Some(design) => Opening::start(design.display().to_string(), window, move |progress| {
            let project = Project::inspect_top(&design, top.as_deref(), progress)?.readable()?;
            let project = match model {
                Some(model) => model.lead(project, progress)?,
                None => layout::completed_for_opening(project, progress)?,
            };
            Loaded::with_program(project, choice, progress)
        }),
        None => {
            let open = document.project().clone();
            let read =
                move |_: &Progress| Ok(Loaded::Program(Box::new(choice.load_into(Project::clone(&open))?)));
            Opening::start(program, window, read)
        }
    };
}

pub fn finish_reading(
    mut commands: Commands,
    mut opening: ResMut<Opening>,
    mut mode: ResMut<Mode>,
    mut pace: ResMut<Pace>,
) {
    let Opening::Reading { name, progress, job } = &mut *opening else { return };
    // The job wakes the window an instant before it hands over its result.
    let outcome = if progress.stage() == Stage::Done { Some(block_on(job)) } else { check_ready(job) };
    let Some(outcome) = outcome else { return pace.poll_slowly() };
    pace.animate();
    *opening = match outcome {
        Ok(loaded) => {
            mode.is_editing |= loaded.is_unfinished();
            commands.queue(|world: &mut World| loaded.install(world));
            Opening::Idle
        }
        Err(errors) => Opening::failed(std::mem::take(name), &errors),
    };
}
