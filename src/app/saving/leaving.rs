//! Every way of putting the design or the program away passes here, and waits until unsaved work is seen to.

use bevy::prelude::*;
use bevy::window::WindowCloseRequested;

use super::autosave::Autosave;
use super::grid_autosave::GridAutosave;
use super::program::ProgramSaving;
use super::program_autosave::ProgramAutosave;
use super::{ProgramQuestion, Question, Saving};
use crate::app::commands::Command;
use crate::app::document::{Admitted, Document, OpenRequest, Opening};
use crate::app::lab::Lab;
use crate::app::program::{Edition, Sources};
use crate::app::source::SourceView;
use crate::editor::Version;
use crate::text::Stamp;

pub struct Departure {
    /// With none, the window closes.
    requests: Vec<OpenRequest>,
    /// It is put away, and the user has not said that its edits may go.
    risks_design: bool,
    risks_program: bool,
    risks_grid: bool,
}

impl Departure {
    fn new(requests: Vec<OpenRequest>) -> Self {
        let risks_design =
            requests.is_empty() || !requests.iter().all(|it| it.is_for_program() || it.is_for_lab());
        let risks_program = requests.is_empty() || requests.iter().any(OpenRequest::is_for_program);
        let risks_grid = requests.is_empty() || requests.iter().any(OpenRequest::is_for_lab);
        Self { requests, risks_design, risks_program, risks_grid }
    }

    pub const fn discard_grid(&mut self) {
        self.risks_grid = false;
    }

    pub const fn discard_design(&mut self) {
        self.risks_design = false;
    }

    pub const fn discard_program(&mut self) {
        self.risks_program = false;
    }
}

pub fn note_departures(
    (mut commands, mut requests): (MessageReader<Command>, MessageReader<OpenRequest>),
    mut closings: MessageReader<WindowCloseRequested>,
    (mut saving, sources): (ResMut<Saving>, Res<Sources>),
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
    if matches!(requests[..], [OpenRequest::Reload]) && sources.is_loaded() {
        requests.extend(sources.paths().into_iter().map(OpenRequest::Program));
    }
    if quits || !requests.is_empty() {
        saving.departure = Some(Departure::new(if quits { Vec::new() } else { requests }));
        saving.question = None;
    }
}

pub fn depart(
    (document, source, mut opening): (Res<Document>, Res<SourceView>, ResMut<Opening>),
    (mut saving, mut autosave, lab): (ResMut<Saving>, ResMut<Autosave>, Res<Lab>),
    (sources, program, mut program_autosave): (Res<Sources>, Res<ProgramSaving>, ResMut<ProgramAutosave>),
    (mut admitted, mut exit): (MessageWriter<Admitted>, MessageWriter<AppExit>),
    mut grid_autosave: ResMut<GridAutosave>,
    mut under_way: Local<Option<(Vec<OpenRequest>, Work)>>,
) {
    let work =
        (document.version(), source.buffer.is_modified().then(|| source.buffer.stamp()), sources.edition());
    // A large file takes a while to open, and what is edited meanwhile is asked about too.
    let is_reading = matches!(*opening, Opening::Reading { .. });
    if let Some((requests, _)) = under_way.take_if(|(_, left)| !is_reading || *left != work)
        && is_reading
    {
        *opening = Opening::Idle;
        saving.departure.get_or_insert(Departure::new(requests));
    }
    if saving.question.is_some() || saving.wish.is_some() || saving.is_writing() || program.is_busy() {
        return;
    }
    let Some(departure) = saving.departure.as_ref().filter(|_| lab.saving.is_none()) else { return };
    if departure.risks_grid && lab.sheet.is_unsaved() {
        saving.question = Some(Question::UnsavedGrid(lab.sheet.name.clone()));
    } else if departure.risks_design && saving.is_unsaved(&document, &source) {
        saving.question = Some(Question::Unsaved);
    } else if departure.risks_program && sources.is_unsaved() {
        let names: Vec<_> =
            sources.files.iter().filter(|file| file.is_unsaved()).map(|it| it.short_name()).collect();
        saving.question = Some(Question::Program(ProgramQuestion::Unsaved(names.join(", "))));
    } else if let Some(Departure { requests, .. }) = saving.departure.take_if(|it| !it.requests.is_empty()) {
        *under_way = Some((requests.clone(), work));
        admitted.write(Admitted(requests));
    } else {
        saving.departure = None;
        autosave.close();
        program_autosave.close();
        grid_autosave.close();
        exit.write(AppExit::Success);
    }
}

/// The state of the design, of any text typed in the source view, and of the program.
type Work = (Version, Option<Stamp>, Edition);
