//! The open design and program, and the opening of others.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use bevy::prelude::*;
use bevy::tasks::futures::check_ready;
use bevy::tasks::{AsyncComputeTaskPool, Task, block_on};
use bevy::winit::{EventLoopProxyWrapper, WinitUserEvent};

use super::AppSystems;
use super::clock::{Clock, Machine};
use super::edit::{Edited, Mode};
use super::entities::Bundles;
use super::layout::{Raise, Tab};
use super::pace::Pace;
use super::program::{Choice, Sources};
use crate::circuit::Circuit;
use crate::design::Design;
use crate::diagnostic::{Diagnostic, Source};
use crate::editor::{Editor, Version};
use crate::mips::Program;
use crate::parts::Role;
use crate::progress::{Progress, Stage};
use crate::project::{Project, UNTITLED};
use crate::scene::{RegisterFile, Scene};
use crate::sim::Simulator;
use crate::wiring::Wiring;

/// More warnings than this are not worth spelling out in a bar.
pub const MOST_WARNINGS: usize = 50;

pub fn plugin(app: &mut App) {
    app.add_message::<OpenRequest>()
        .add_message::<Admitted>()
        .add_message::<Opened>()
        .add_message::<Restarted>()
        .init_resource::<Opening>()
        .add_systems(
            Update,
            (start_reading, finish_reading).chain().in_set(DocumentSystems).in_set(AppSystems::Document),
        );
}

#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct DocumentSystems;

#[derive(Resource)]
pub struct Document {
    /// Only [`AppSystems::Edit`] may edit with it. Other systems use [`super::edit::Door`].
    pub editor: Editor,
    /// Those of the design, and a warning for each connection that the router could not draw.
    pub problems: Vec<Diagnostic>,
    /// The one that the Registers panel shows.
    pub register_file: Option<RegisterFile>,
    /// The job that opened the design leaves these for the first frame.
    pub unspawned: Option<Bundles>,
}

impl Document {
    /// A job that holds on to it makes the next edit copy it.
    pub const fn project(&self) -> &Arc<Project> {
        self.editor.project()
    }

    pub fn design(&self) -> &Design {
        self.editor.design()
    }

    pub fn circuit(&self) -> &Circuit {
        self.editor.circuit()
    }

    pub const fn wiring(&self) -> &Wiring {
        self.editor.wiring()
    }

    pub fn version(&self) -> Version {
        self.editor.history().version()
    }

    pub fn scene(&self) -> Scene<'_> {
        Scene { design: self.design(), circuit: self.circuit() }
    }

    pub fn program(&self) -> Option<&Program> {
        self.project().program.as_deref()
    }

    pub fn is_processor(&self) -> bool {
        self.circuit().first_with_role(Role::InstructionMemory).is_some()
    }

    pub fn has_console(&self) -> bool {
        [Role::Console, Role::System].into_iter().any(|role| self.circuit().first_with_role(role).is_some())
    }

    pub fn design_name(&self) -> &str {
        let path = self.project().path.as_deref().and_then(Path::to_str);
        file_name(path.unwrap_or(self.design().source().name()))
    }

    pub fn program_name(&self) -> Option<&str> {
        self.program().map(|program| file_name(&program.name))
    }

    /// The program's first file. An example has none.
    fn program_path(&self) -> Option<&Path> {
        self.project().program_files.paths.first().map(PathBuf::as_path).filter(|path| path.is_file())
    }

    /// Where the user is likely to look for the next file.
    pub fn folder(&self) -> Option<&Path> {
        self.program_path().or(self.project().path.as_deref())?.parent().filter(|folder| folder.is_dir())
    }

    pub fn list_problems(&mut self) {
        let unwired = self.wiring().problems(self.design(), self.circuit());
        self.problems = self.project().problems.iter().cloned().chain(unwired).collect();
    }

    pub fn find_register_file(&mut self, simulator: &Simulator) {
        self.register_file =
            simulator.register_file().and_then(|component| self.scene().register_file(component));
    }
}

fn file_name(path: &str) -> &str {
    Path::new(path).file_name().and_then(|name| name.to_str()).unwrap_or(path)
}

#[derive(Message, Clone)]
pub enum OpenRequest {
    /// A file or a built-in name.
    Design(PathBuf),
    /// For the open design. Sources that come together are linked.
    Program(PathBuf),
    /// A program with no file.
    Text(Arc<Source>),
    Reload,
    /// An empty design.
    New,
}

/// Requests that came together, and that may go ahead without the loss of unsaved work.
#[derive(Message)]
pub struct Admitted(pub Vec<OpenRequest>);

impl OpenRequest {
    pub const fn is_for_program(&self) -> bool {
        matches!(self, Self::Program(_) | Self::Text(_))
    }

    pub fn for_file(path: PathBuf) -> Self {
        let is_design = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("xml"));
        if is_design { Self::Design(path) } else { Self::Program(path) }
    }
}

/// The document is another design.
#[derive(Message)]
pub struct Opened;

/// The simulator is a new one: for another design, another program or other logic.
#[derive(Message)]
pub struct Restarted;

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

/// All that takes time in opening, but for routing.
pub enum Loaded {
    Design {
        loaded: Box<(Editor, Simulator, Bundles)>,
        keeps_program: bool,
    },
    /// The design, the wires and the view stay.
    Program(Box<Project>),
}

impl Loaded {
    pub fn new(project: Project, cycle: u64, progress: &Progress) -> Self {
        let Project { design, circuit, .. } = &project;
        progress.begin(Stage::Wiring, 2);
        let lay_wires = || {
            let wiring = Wiring::stored(design, circuit);
            progress.begin(Stage::Drawing, 1);
            (Bundles::of_wires(Scene { design, circuit }, wiring.wires()), wiring)
        };
        let ((wires, wiring), (mut simulator, parts)) =
            rayon::join(lay_wires, || (project.simulator(), Bundles::of_parts(circuit)));
        simulator.run(cycle);
        let loaded = Box::new((Editor::new(project, wiring), simulator, parts.with_wires_of(wires)));
        Self::Design { loaded, keeps_program: false }
    }

    fn with_program(project: Project, choice: Choice, progress: &Progress) -> Result<Self, String> {
        let is_kept = matches!(choice, Choice::Kept(..));
        let mut loaded = Self::new(choice.load_into(project)?, 0, progress);
        if let Self::Design { keeps_program, .. } = &mut loaded {
            *keeps_program = is_kept;
        }
        Ok(loaded)
    }

    /// An empty or half-wired design is of use only in edit mode.
    fn is_unfinished(&self) -> bool {
        let Self::Design { loaded, .. } = self else { return false };
        loaded.0.project().has_errors() || loaded.0.design().components().next().is_none()
    }

    pub fn install(self, world: &mut World) {
        let keeps_program = matches!(self, Self::Design { keeps_program: true, .. });
        let simulator = match self {
            Self::Design { loaded, .. } => {
                let (editor, simulator, bundles) = *loaded;
                let problems = editor.project().problems.clone();
                let mut document =
                    Document { editor, problems, register_file: None, unspawned: Some(bundles) };
                if !Wiring::is_missing(document.design(), document.circuit()) {
                    document.list_problems();
                }
                document.find_register_file(&simulator);
                world.insert_resource(document);
                world.insert_resource(Edited::default());
                world.write_message(Opened);
                simulator
            }
            Self::Program(loaded) => {
                let mut document = world.resource_mut::<Document>();
                let project = document.editor.project_mut();
                project.take_program_of(*loaded);
                let simulator = project.simulator();
                world.write_message(Raise(Tab::Code));
                simulator
            }
        };
        if !keeps_program {
            let project = world.resource::<Document>().project().clone();
            world.resource_mut::<Sources>().adopt(&project);
        }
        world.insert_resource(Machine(simulator));
        world.write_message(Restarted);
        world.resource_mut::<Clock>().start_afresh();
    }
}

/// Files that are dropped together are a design and its program. A design by itself keeps the program.
fn start_reading(
    mut requests: MessageReader<Admitted>,
    (document, sources): (Res<Document>, Res<Sources>),
    window: Option<Res<EventLoopProxyWrapper>>,
    mut opening: ResMut<Opening>,
) {
    let (mut design, mut paths, mut text, mut is_new) = (None, Vec::new(), None, false);
    for request in requests.read().flat_map(|admitted| admitted.0.clone()) {
        match request {
            OpenRequest::Design(path) => design = Some(path),
            OpenRequest::Program(path) => paths.push(path),
            OpenRequest::Text(source) => text = Some(source),
            OpenRequest::New => is_new = true,
            OpenRequest::Reload => {
                let path = document.project().path.clone();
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
            let project = Project::inspect_watched(&design, progress)?.readable()?;
            Loaded::with_program(crate::layout::completed_for_opening(project, progress)?, choice, progress)
        }),
        None => {
            let open = document.project().clone();
            let read =
                move |_: &Progress| Ok(Loaded::Program(Box::new(choice.load_into(Project::clone(&open))?)));
            Opening::start(program, window, read)
        }
    };
}

fn finish_reading(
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
