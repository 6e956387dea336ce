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
use super::commands::Command;
use super::entities::{PartBundles, WireBundles};
use super::pace::Pace;
use crate::mips::Program;
use crate::parts::Role;
use crate::progress::{Progress, Stage};
use crate::project::Project;
use crate::scene::{RegisterFile, Scene};
use crate::sim::Simulator;
use crate::wiring::Wiring;

/// More warnings than this are not worth spelling out in a bar.
pub const MOST_WARNINGS: usize = 50;

pub fn plugin(app: &mut App) {
    app.add_message::<OpenRequest>()
        .add_message::<Opened>()
        .add_message::<Rewired>()
        .init_resource::<Opening>()
        .add_systems(
            Update,
            (reload, start_reading, finish_reading, title_window.run_if(resource_changed::<Document>))
                .chain()
                .in_set(AppSystems::Document),
        );
}

#[derive(Resource)]
pub struct Document {
    /// Shared with background jobs.
    pub project: Arc<Project>,
    pub wiring: Wiring,
    /// Ready to print.
    pub warnings: Vec<String>,
    /// The one that the Registers panel shows.
    pub register_file: Option<RegisterFile>,
    /// The job that opened the design leaves these for the first frame.
    pub unspawned_parts: PartBundles,
    pub unspawned_wires: Option<WireBundles>,
}

impl Document {
    pub fn scene(&self) -> Scene<'_> {
        Scene { design: &self.project.design, circuit: &self.project.circuit }
    }

    pub fn program(&self) -> Option<&Program> {
        self.project.program.as_deref()
    }

    pub fn is_processor(&self) -> bool {
        self.project.circuit.first_with_role(Role::InstructionMemory).is_some()
    }

    pub fn has_console(&self) -> bool {
        self.project.circuit.first_with_role(Role::Console).is_some()
    }

    pub fn design_name(&self) -> &str {
        file_name(self.project.design.source().name())
    }

    pub fn program_name(&self) -> Option<&str> {
        self.program().map(|program| file_name(&program.name))
    }

    /// The program's file. The built-in demo has none.
    fn program_path(&self) -> Option<&Path> {
        self.program()
            .map(|program| Path::new(&program.name))
            .filter(|path| self.project.path.is_some() || path.is_file())
    }

    /// Where the user is likely to look for the next file.
    pub fn folder(&self) -> Option<&Path> {
        self.program_path().or(self.project.path.as_deref())?.parent().filter(|folder| folder.is_dir())
    }

    /// Adds a warning for each connection that has no wire.
    pub fn set_wiring(&mut self, wiring: Wiring) {
        let Scene { design, circuit } = self.scene();
        let problems = wiring.problems(design, circuit);
        let warnings: Vec<String> =
            problems.iter().take(MOST_WARNINGS).map(|problem| problem.render(design.source())).collect();
        self.warnings.extend(warnings);
        (self.wiring, self.unspawned_wires) = (wiring, None);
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
}

impl OpenRequest {
    pub fn for_file(path: PathBuf) -> Self {
        let is_design = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("xml"));
        if is_design { Self::Design(path) } else { Self::Program(path) }
    }
}

/// The document is another design.
#[derive(Message)]
pub struct Opened;

/// The document has other wires.
#[derive(Message)]
pub struct Rewired;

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
        let mut loaded = Loaded::new(project.ok_or_else(String::new)?, progress);
        loaded.simulator.run(cycle);
        Ok(loaded)
    });
    let close = move |mut exit: MessageWriter<AppExit>| {
        if has_failed.load(Ordering::Relaxed) {
            exit.write(AppExit::error());
        }
    };
    app.insert_resource(opening).add_systems(Last, close);
}

/// All that takes time in opening, but for routing.
pub struct Loaded {
    project: Project,
    pub simulator: Simulator,
    /// `None` when only the program is new, so that the wires and the view stay.
    drawing: Option<(Wiring, PartBundles, WireBundles)>,
}

impl Loaded {
    pub fn new(project: Project, progress: &Progress) -> Self {
        let Project { design, circuit, .. } = &project;
        progress.begin(Stage::Wiring, 2);
        let lay_wires = || {
            let wiring = Wiring::stored(design, circuit);
            progress.begin(Stage::Drawing, 1);
            (WireBundles::of(Scene { design, circuit }, &wiring), wiring)
        };
        let ((wires, wiring), (simulator, parts)) =
            rayon::join(lay_wires, || (project.simulator(), PartBundles::of(circuit)));
        Self { simulator, drawing: Some((wiring, parts, wires)), project }
    }

    fn with_program(mut project: Project, path: &Path) -> Result<Self, String> {
        project.load_program(path)?;
        Ok(Self { simulator: project.simulator(), drawing: None, project })
    }

    pub fn install(self, world: &mut World) {
        let Self { project, simulator, drawing } = self;
        let (project, mut warnings) = (Arc::new(project), Vec::new());
        warnings.extend(project.program_warnings.iter().cloned());
        if let Some((wiring, unspawned_parts, wires)) = drawing {
            let scene = Scene { design: &project.design, circuit: &project.circuit };
            let register_file =
                simulator.register_file().and_then(|component| scene.register_file(component));
            warnings.extend(
                project
                    .problems
                    .iter()
                    .take(MOST_WARNINGS)
                    .map(|problem| problem.render(project.design.source())),
            );
            world.insert_resource(Document {
                project,
                wiring,
                warnings,
                register_file,
                unspawned_parts,
                unspawned_wires: Some(wires),
            });
            world.write_message(Opened);
            world.write_message(Rewired);
        } else {
            let mut document = world.resource_mut::<Document>();
            (document.project, document.warnings) = (project, warnings);
        }
        world.insert_resource(Machine(simulator));
        world.resource_mut::<Clock>().start_afresh();
    }
}

fn reload(mut commands: MessageReader<Command>, mut requests: MessageWriter<OpenRequest>) {
    requests.write_batch(
        commands.read().filter(|&&command| command == Command::Reload).map(|_| OpenRequest::Reload),
    );
}

/// Files that are dropped together are a design and its program.
fn start_reading(
    mut requests: MessageReader<OpenRequest>,
    document: Res<Document>,
    window: Option<Res<EventLoopProxyWrapper>>,
    mut opening: ResMut<Opening>,
) {
    let (mut design, mut program) = (None, None);
    for request in requests.read().cloned() {
        match request {
            OpenRequest::Design(path) => design = Some(path),
            OpenRequest::Program(path) => program = Some(path),
            OpenRequest::Reload => {
                design = Some(document.project.path.clone().unwrap_or_else(|| document.design_name().into()));
                program = document.program_path().map(Path::to_owned);
            }
        }
    }
    let Some(name) = design.as_ref().or(program.as_ref()).map(|path| path.display().to_string()) else {
        return;
    };
    let open = document.project.clone();
    *opening = Opening::start(name, window.as_deref(), move |progress| match design {
        Some(design) => {
            Ok(Loaded::new(Project::open_watched(&design, program.as_deref(), progress)?, progress))
        }
        None => Loaded::with_program(Project::clone(&open), &program.unwrap_or_default()),
    });
}

fn finish_reading(mut commands: Commands, mut opening: ResMut<Opening>, mut pace: ResMut<Pace>) {
    let Opening::Reading { name, progress, job } = &mut *opening else { return };
    // The job wakes the window an instant before it hands over its result.
    let outcome = if progress.stage() == Stage::Done { Some(block_on(job)) } else { check_ready(job) };
    let Some(outcome) = outcome else { return pace.poll_slowly() };
    pace.animate();
    *opening = match outcome {
        Ok(loaded) => {
            commands.queue(|world: &mut World| loaded.install(world));
            Opening::Idle
        }
        Err(errors) => Opening::Failed {
            name: std::mem::take(name),
            problems: errors.split("\n\n").map(String::from).collect(),
        },
    };
}

fn title_window(document: Res<Document>, mut window: Single<&mut Window>) {
    let program = document.program_name().map(|name| format!(", {name}")).unwrap_or_default();
    window.title = format!("{}{program} - Latchwork", document.design_name());
}
