//! Lets the user choose a file: in the system's dialog, or by dropping it on the window.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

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
        .add_systems(Update, (open_dialog, await_dialog, accept_drops).chain().in_set(AppSystems::Input));
}

#[derive(Resource, Default)]
pub enum Chooser {
    #[default]
    Closed,
    /// The system's dialog gives the choice, and how long it was open.
    Native(Task<(Option<PathBuf>, Duration)>),
    /// Our own dialog, with the path typed so far.
    Typing(String),
}

fn open_dialog(mut commands: MessageReader<Command>, document: Res<Document>, mut chooser: ResMut<Chooser>) {
    if commands.read().filter(|&&command| command == Command::Open).count() == 0
        || !matches!(*chooser, Chooser::Closed)
    {
        return;
    }
    let folder = document.folder().unwrap_or(Path::new("."));
    let dialog = rfd::AsyncFileDialog::new()
        .set_title("Open a design or a program")
        .set_directory(std::path::absolute(folder).unwrap_or_default());
    *chooser = Chooser::Native(IoTaskPool::get().spawn(async move {
        let opened = Instant::now();
        (dialog.pick_file().await.map(PathBuf::from), opened.elapsed())
    }));
}

fn await_dialog(
    mut chooser: ResMut<Chooser>,
    mut requests: MessageWriter<OpenRequest>,
    mut pace: ResMut<Pace>,
) {
    let Chooser::Native(dialog) = &mut *chooser else { return };
    pace.poll();
    match check_ready(dialog) {
        Some((None, open_for)) if open_for < QUICKEST_CANCEL => *chooser = Chooser::Typing(String::new()),
        Some((choice, _)) => {
            requests.write_batch(choice.map(OpenRequest::for_file));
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
