//! Every way of putting the design away passes here, and waits until its unsaved work is seen to.

use bevy::prelude::*;
use bevy::window::WindowCloseRequested;

use super::autosave::Autosave;
use super::{Question, Saving};
use crate::app::commands::Command;
use crate::app::document::{Admitted, Document, OpenRequest, Opening};
use crate::app::source::SourceView;
use crate::editor::Version;
use crate::text::Stamp;

pub struct Departure {
    /// With none, the window closes.
    requests: Vec<OpenRequest>,
    discards: bool,
}

impl Departure {
    const fn new(requests: Vec<OpenRequest>) -> Self {
        Self { requests, discards: false }
    }

    pub const fn discard_work(&mut self) {
        self.discards = true;
    }
}

pub fn note_departures(
    (mut commands, mut requests): (MessageReader<Command>, MessageReader<OpenRequest>),
    mut closings: MessageReader<WindowCloseRequested>,
    mut admitted: MessageWriter<Admitted>,
    mut saving: ResMut<Saving>,
) {
    let mut requests: Vec<OpenRequest> = requests.read().cloned().collect();
    let mut quits = closings.read().count() > 0;
    for command in commands.read() {
        match command {
            Command::Quit => quits = true,
            Command::New => requests.push(OpenRequest::New),
            Command::Reload => requests.push(OpenRequest::Reload),
            _ => {}
        }
    }
    if quits || requests.iter().any(|request| !matches!(request, OpenRequest::Program(_))) {
        saving.departure = Some(Departure::new(if quits { Vec::new() } else { requests }));
        saving.question = None;
    } else if !requests.is_empty() {
        admitted.write(Admitted(requests));
    }
}

pub fn depart(
    (document, source, mut opening): (Res<Document>, Res<SourceView>, ResMut<Opening>),
    (mut saving, mut autosave): (ResMut<Saving>, ResMut<Autosave>),
    (mut admitted, mut exit): (MessageWriter<Admitted>, MessageWriter<AppExit>),
    mut under_way: Local<Option<(Vec<OpenRequest>, Work)>>,
) {
    let work = (document.version(), source.buffer.is_modified().then(|| source.buffer.stamp()));
    // A large file takes a while to open, and what is edited meanwhile is asked about too.
    let is_reading = matches!(*opening, Opening::Reading { .. });
    if let Some((requests, _)) = under_way.take_if(|(_, left)| !is_reading || *left != work)
        && is_reading
    {
        *opening = Opening::Idle;
        saving.departure.get_or_insert(Departure::new(requests));
    }
    if saving.question.is_some() || saving.wish.is_some() || saving.is_writing() {
        return;
    }
    let is_saved = !saving.is_unsaved(&document, &source);
    match saving.departure.take_if(|departure| departure.discards || is_saved) {
        Some(Departure { requests, .. }) if requests.is_empty() => {
            autosave.close();
            exit.write(AppExit::Success);
        }
        Some(Departure { requests, .. }) => {
            *under_way = Some((requests.clone(), work));
            admitted.write(Admitted(requests));
        }
        None => saving.question = saving.departure.is_some().then_some(Question::Unsaved),
    }
}

/// The state of the design, and of any text typed in the source view.
type Work = (Version, Option<Stamp>);
