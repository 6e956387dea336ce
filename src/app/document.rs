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
use super::pace::Pace;
use crate::circuit::Circuit;
use crate::design::Design;
use crate::diagnostic::Diagnostic;
use crate::editor::{Editor, Version};
use crate::mips::Program;
use crate::parts::Role;
use crate::progress::{Progress, Stage};
use crate::project::{DEMO_NAME, Project, UNTITLED};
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

    /// The program's file. The built-in demo has none.
    fn program_path(&self) -> Option<&Path> {
        self.program()
            .map(|program| Path::new(&program.name))
            .filter(|path| *path != Path::new(DEMO_NAME) || path.is_file())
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
    /// For the open design.
    Program(PathBuf),
    Reload,
    /// An empty design.
    New,
}

/// Requests that came together, and that may go ahead without the loss of unsaved work.
#[derive(Message)]
pub struct Admitted(pub Vec<OpenRequest>);

impl OpenRequest {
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
    Design(Box<(Editor, Simulator, Bundles)>),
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
        Self::Design(Box::new((Editor::new(project, wiring), simulator, parts.with_wires_of(wires))))
    }

    fn program(mut project: Project, path: &Path) -> Result<Self, String> {
        project.load_program(path)?;
        Ok(Self::Program(Box::new(project)))
    }

    /// An empty or half-wired design is of use only in edit mode.
    fn is_unfinished(&self) -> bool {
        let Self::Design(loaded) = self else { return false };
        loaded.0.project().has_errors() || loaded.0.design().components().next().is_none()
    }

    pub fn install(self, world: &mut World) {
        let simulator = match self {
            Self::Design(loaded) => {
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
                project.simulator()
            }
        };
        world.insert_resource(Machine(simulator));
        world.write_message(Restarted);
        world.resource_mut::<Clock>().start_afresh();
    }
}

/// Files that are dropped together are a design and its program.
fn start_reading(
    mut requests: MessageReader<Admitted>,
    document: Res<Document>,
    window: Option<Res<EventLoopProxyWrapper>>,
    mut opening: ResMut<Opening>,
) {
    let (mut design, mut program, mut is_new) = (None, None, false);
    for request in requests.read().flat_map(|admitted| admitted.0.clone()) {
        match request {
            OpenRequest::Design(path) => design = Some(path),
            OpenRequest::Program(path) => program = Some(path),
            OpenRequest::New => is_new = true,
            OpenRequest::Reload => {
                let path = document.project().path.clone();
                is_new = path.is_none() && document.design_name() == UNTITLED;
                design = Some(path.unwrap_or_else(|| document.design_name().into()));
                program = document.program_path().map(Path::to_owned);
            }
        }
    }
    let (window, name) = (window.as_deref(), |path: &Path| path.display().to_string());
    *opening = match (design, program) {
        _ if is_new => Opening::start(UNTITLED.to_owned(), window, |progress| {
            Ok(Loaded::new(Project::empty(None), 0, progress))
        }),
        (Some(design), program) => Opening::start(name(&design), window, move |progress| {
            Ok(Loaded::new(Project::open_to_edit(&design, program.as_deref(), progress)?, 0, progress))
        }),
        (None, Some(program)) => {
            let open = document.project().clone();
            Opening::start(name(&program), window, move |_| Loaded::program(Project::clone(&open), &program))
        }
        (None, None) => return,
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
