//! Lets the user choose a file: in the system's dialog, or by dropping it on the window.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy::tasks::futures::check_ready;
use bevy::tasks::{IoTaskPool, Task};

use super::AppSystems;
use super::commands::Command;
use super::document::{Document, OpenRequest};
use super::pace::Pace;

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
    /// Of the design, with its views.
    Copy,
}

impl Purpose {
    pub const fn title(self) -> &'static str {
        match self {
            Self::Open => "Open a design or a program",
            Self::Picture => "Export the picture as SVG or PNG",
            Self::Copy => "Save a copy of the design",
        }
    }

    fn suggestion(self, document: &Document) -> String {
        let stem = Path::new(document.design_name()).file_stem().unwrap_or_default().display();
        match self {
            Self::Open => String::new(),
            Self::Picture => format!("{stem}.svg"),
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

/// Hands a chosen file to whatever it was chosen for.
#[derive(SystemParam)]
pub struct Choices<'w> {
    opens: MessageWriter<'w, OpenRequest>,
    saves: MessageWriter<'w, SaveRequest>,
    pace: ResMut<'w, Pace>,
}

impl Choices<'_> {
    pub fn make(&mut self, purpose: Purpose, path: PathBuf) {
        if purpose == Purpose::Open {
            self.opens.write(OpenRequest::for_file(path));
        } else {
            self.saves.write(SaveRequest { purpose, path });
        }
        self.pace.animate();
    }
}

fn open_dialog(mut commands: MessageReader<Command>, document: Res<Document>, mut chooser: ResMut<Chooser>) {
    let purposes = commands.read().filter_map(|command| match command {
        Command::Open => Some(Purpose::Open),
        Command::Export => Some(Purpose::Picture),
        Command::SaveCopy => Some(Purpose::Copy),
        _ => None,
    });
    let (Some(purpose), Chooser::Closed) = (purposes.last(), &*chooser) else { return };
    let folder = document.folder().unwrap_or(Path::new("."));
    let dialog = rfd::AsyncFileDialog::new()
        .set_title(purpose.title())
        .set_directory(std::path::absolute(folder).unwrap_or_default());
    let name = purpose.suggestion(&document);
    let task = IoTaskPool::get().spawn(async move {
        let opened = Instant::now();
        let choice = match purpose {
            Purpose::Open => dialog.pick_file().await,
            Purpose::Picture | Purpose::Copy => dialog.set_file_name(name).save_file().await,
        };
        (choice.map(PathBuf::from), opened.elapsed())
    });
    *chooser = Chooser::Native(purpose, task);
}

fn await_dialog(mut chooser: ResMut<Chooser>, document: Res<Document>, mut choices: Choices) {
    let Chooser::Native(purpose, ref mut dialog) = *chooser else { return };
    choices.pace.poll();
    match check_ready(dialog) {
        Some((None, open_for)) if open_for < QUICKEST_CANCEL => {
            *chooser = Chooser::Typing(purpose, purpose.suggestion(&document));
        }
        Some((choice, _)) => {
            if let Some(path) = choice {
                choices.make(purpose, path);
            }
            *chooser = Chooser::Closed;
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
