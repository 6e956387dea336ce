//! Lets the user choose a file: in the system's dialog, or by dropping it on the window.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy::tasks::futures::check_ready;
use bevy::tasks::{IoTaskPool, Task};
use bevy::winit::EventLoopProxyWrapper;

use super::AppSystems;
use super::commands::Command;
use super::comparing::CompareRequest;
use super::document::{Document, OpenRequest};
use super::pace::Pace;
use super::program::AddFile;

/// Nobody cancels a dialog this quickly, so an earlier answer means that the system has none.
const QUICKEST_CANCEL: Duration = Duration::from_millis(500);

pub fn plugin(app: &mut App) {
    app.init_resource::<Chooser>()
        .add_message::<SaveRequest>()
        .add_systems(Update, (open_dialog, await_dialog, accept_drops).chain().in_set(AppSystems::Input));
}

/// What a file is chosen for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Open,
    Picture,
    SaveAs,
    Copy,
    /// To save one of the program's sources.
    Program,
    AddFile,
    Compare,
    /// To save the router lab's grid.
    Grid,
}

impl Purpose {
    pub const fn writes(self) -> bool {
        !matches!(self, Self::Open | Self::AddFile | Self::Compare)
    }

    pub const fn title(self) -> &'static str {
        match self {
            Self::Open => "Open a design, a netlist, a program or a grid",
            Self::Picture => "Export the picture as SVG or PNG",
            Self::SaveAs => "Save the design",
            Self::Copy => "Save a copy of the design",
            Self::Program => "Save the program",
            Self::Compare => "Compare with a design or a netlist",
            Self::AddFile => "Add a source to the program",
            Self::Grid => "Save the grid",
        }
    }

    /// A design is saved beside the last one, wherever its program is.
    fn folder(self, document: &Document) -> Option<&Path> {
        match (self, document.project().file()) {
            (Self::SaveAs | Self::Copy | Self::Compare, Some(path)) => {
                path.parent().filter(|folder| folder.is_dir())
            }
            _ => document.folder(),
        }
    }

    fn suggestion(self, document: &Document) -> String {
        let stem = Path::new(document.design_name()).file_stem().unwrap_or_default().display();
        match self {
            Self::Open | Self::AddFile | Self::Compare => String::new(),
            Self::Program => {
                let name = Path::new(document.program_name().unwrap_or("untitled"));
                if name.extension().is_some() {
                    name.display().to_string()
                } else {
                    format!("{}.s", name.display())
                }
            }
            Self::Picture => format!("{stem}.svg"),
            Self::Grid => "grid.infile".to_owned(),
            Self::SaveAs => format!("{stem}.xml"),
            Self::Copy => format!("{stem}-copy.xml"),
        }
    }
}

#[derive(Message)]
pub struct SaveRequest {
    pub purpose: Purpose,
    pub path: PathBuf,
}

#[derive(Resource, Default)]
pub enum Chooser {
    #[default]
    Closed,
    /// The system's dialog gives the choice, and how long it was open.
    Native(Purpose, Task<(Option<PathBuf>, Duration)>),
    /// Our own dialog, with the path typed so far.
    Typing(Purpose, String),
}

impl Chooser {
    fn typing(purpose: Purpose, document: &Document) -> Self {
        let folder = purpose.folder(document).filter(|_| purpose.writes() && purpose != Purpose::Picture);
        let path = folder.unwrap_or(Path::new("")).join(purpose.suggestion(document));
        Self::Typing(purpose, path.display().to_string())
    }
}

/// Hands a chosen file to whatever it was chosen for.
#[derive(SystemParam)]
pub struct Choices<'w> {
    opens: MessageWriter<'w, OpenRequest>,
    saves: MessageWriter<'w, SaveRequest>,
    comparisons: MessageWriter<'w, CompareRequest>,
    additions: MessageWriter<'w, AddFile>,
    pace: ResMut<'w, Pace>,
}

impl Choices<'_> {
    pub fn make(&mut self, purpose: Purpose, path: PathBuf) {
        match purpose {
            Purpose::Open => drop(self.opens.write(OpenRequest::for_file(path))),
            Purpose::Compare => drop(self.comparisons.write(CompareRequest(path))),
            Purpose::AddFile => drop(self.additions.write(AddFile(path))),
            _ => drop(self.saves.write(SaveRequest { purpose, path })),
        }
        self.pace.animate();
    }
}

#[derive(SystemParam)]
pub struct Asker<'w> {
    chooser: ResMut<'w, Chooser>,
    window: Option<Res<'w, EventLoopProxyWrapper>>,
}

impl Asker<'_> {
    pub fn is_open(&self) -> bool {
        !matches!(*self.chooser, Chooser::Closed)
    }

    pub fn open(&mut self, purpose: Purpose, document: &Document) {
        if self.is_open() {
            return;
        }
        if self.window.is_none() {
            *self.chooser = Chooser::typing(purpose, document);
            return;
        }
        let folder = purpose.folder(document).unwrap_or(Path::new("."));
        let dialog = rfd::AsyncFileDialog::new()
            .set_title(purpose.title())
            .set_directory(std::path::absolute(folder).unwrap_or_default());
        let name = purpose.suggestion(document);
        let task = IoTaskPool::get().spawn(async move {
            let opened = Instant::now();
            let choice = if purpose.writes() {
                dialog.set_file_name(name).save_file().await
            } else {
                dialog.pick_file().await
            };
            (choice.map(PathBuf::from), opened.elapsed())
        });
        *self.chooser = Chooser::Native(purpose, task);
    }
}

fn open_dialog(mut commands: MessageReader<Command>, document: Res<Document>, mut asker: Asker) {
    for command in commands.read() {
        match command {
            Command::Open => asker.open(Purpose::Open, &document),
            Command::AddFile => asker.open(Purpose::AddFile, &document),
            Command::Compare => asker.open(Purpose::Compare, &document),
            Command::Export => asker.open(Purpose::Picture, &document),
            _ => {}
        }
    }
}

fn await_dialog(mut chooser: ResMut<Chooser>, document: Res<Document>, mut choices: Choices) {
    let Chooser::Native(purpose, ref mut dialog) = *chooser else { return };
    choices.pace.poll();
    match check_ready(dialog) {
        Some((None, open_for)) if open_for < QUICKEST_CANCEL => {
            *chooser = Chooser::typing(purpose, &document);
        }
        Some((choice, _)) => {
            if let Some(path) = choice {
                choices.make(purpose, path);
            }
            *chooser = Chooser::Closed;
            choices.pace.animate();
        }
        None => {}
    }
}

fn accept_drops(mut drops: MessageReader<FileDragAndDrop>, mut requests: MessageWriter<OpenRequest>) {
    for drop in drops.read() {
        if let FileDragAndDrop::DroppedFile { path_buf, .. } = drop {
            requests.write(OpenRequest::for_file(path_buf.clone()));
        }
    }
}
