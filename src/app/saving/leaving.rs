//! Every way of closing work passes here, and waits until what is unsaved has been seen to.

use bevy::prelude::*;
use bevy::window::WindowCloseRequested;

use super::{Answer, Question, Record, SaveMode, SaveWork, Saving, Typing, typing};
use crate::app::commands::Command;
use crate::app::document::{Admitted, Document, OpenRequest, Opening};
use crate::app::files::Purpose;
use crate::app::program::Sources;
use crate::store::FileId;

#[derive(Default)]
pub struct Departure {
    /// With none, the window closes.
    requests: Vec<OpenRequest>,
    /// The work that the question is about, and that whose edits the user has given up.
    asked: Vec<FileId>,
    discarded: Vec<FileId>,
}

impl Departure {
    fn closes(&self, record: &Record) -> bool {
        self.requests.is_empty() || self.requests.iter().any(|request| record.kind.is_closed_by(request))
    }
}

pub fn obey(saving: &mut Saving, answer: Answer) {
    let Some(departure) = &mut saving.departure else { return };
    let asked = std::mem::take(&mut departure.asked);
    match answer {
        Answer::Yes if asked.is_empty() => departure.requests.iter_mut().for_each(OpenRequest::confirm),
        Answer::Yes => asked.into_iter().for_each(|id| saving.add_save(SaveWork(id, SaveMode::Save))),
        Answer::No if !asked.is_empty() => departure.discarded.extend(asked),
        Answer::No | Answer::Cancel => saving.departure = None,
    }
}

pub fn note_departures(
    (mut commands, mut requests): (MessageReader<Command>, MessageReader<OpenRequest>),
    mut closings: MessageReader<WindowCloseRequested>,
    (mut saving, mut typing, sources): (ResMut<Saving>, ResMut<Typing>, Res<Sources>),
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
        saving.departure =
            Some(Departure { requests: if quits { Vec::new() } else { requests }, ..default() });
        // A save that waits for its answer keeps its question.
        saving.question.take_if(|question| !matches!(question, Question::Overwrite { .. }));
        typing.leave_field();
    }
}

/// Requests that are being carried out, with the revision of each piece of work that they close.
type UnderWay = (Vec<OpenRequest>, Vec<(FileId, u64)>);

pub fn depart(world: &mut World, mut under_way: Local<Option<UnderWay>>) {
    world.resource_scope(|world, mut saving: Mut<Saving>| {
        let Saving { records, departure, question, saves, .. } = &mut *saving;
        // A large file takes a while to open, and what is edited meanwhile is asked about too.
        let is_reading = matches!(world.resource::<Opening>(), Opening::Reading { .. });
        let is_edited = |&(id, revision): &(FileId, u64)| {
            records.iter().any(|record| record.id() == id && record.work.revision != revision)
        };
        if let Some((requests, _)) =
            under_way.take_if(|(_, closed)| !is_reading || closed.iter().any(is_edited))
            && is_reading
        {
            *world.resource_mut() = Opening::Idle;
            departure.get_or_insert(Departure { requests, ..default() });
        }
        let is_ready = question.is_none() && saves.is_empty() && typing::is_applied(world);
        let Some(leaving) = departure.as_mut().filter(|_| is_ready) else { return };
        *question = next_question(world.resource(), records, leaving);
        let Some(leaving) = departure.take_if(|_| question.is_none()) else { return };
        if leaving.requests.is_empty() {
            records.iter_mut().for_each(|record| record.autosave.close());
            world.write_message(AppExit::Success);
        } else {
            let closed = records.iter().filter(|record| leaving.closes(record));
            *under_way =
                Some((leaving.requests.clone(), closed.map(|it| (it.id(), it.work.revision)).collect()));
            world.write_message(Admitted(leaving.requests));
        }
    });
}

/// All the unsaved work of one kind is asked about at once.
fn next_question(document: &Document, records: &[Record], departure: &mut Departure) -> Option<Question> {
    if let Some(built_in) = departure.requests.iter().find_map(OpenRequest::proposed_design) {
        departure.asked.clear();
        return Some(Question::ReplaceDesign {
            own: document.design_name().to_owned(),
            built_in: built_in.into(),
        });
    }
    let is_at_risk =
        |it: &&Record| it.work.is_unsaved && departure.closes(it) && !departure.discarded.contains(&it.id());
    let first: Purpose = records.iter().find(is_at_risk)?.kind.rules().purpose;
    let at_risk: Vec<&Record> =
        records.iter().filter(is_at_risk).filter(|it| it.kind.rules().purpose == first).collect();
    departure.asked = at_risk.iter().map(|record| record.id()).collect();
    let names: Vec<&str> = at_risk.iter().map(|record| record.work.name.as_str()).collect();
    Some(Question::Unsaved(names.join(", ")))
}
