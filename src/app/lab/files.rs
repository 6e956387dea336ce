//! Opens, saves and exports what is in the lab.

use std::path::Path;

use bevy::prelude::*;

use super::{Lab, Sheet};
use crate::app::appearance::Appearance;
use crate::app::commands::Command;
use crate::app::document::{Admitted, Document, OpenRequest, Opening};
use crate::app::export::Exports;
use crate::app::files::{Asker, Purpose, SaveRequest};
use crate::app::pace::Pace;
use crate::app::readouts::Readouts;
use crate::maze::{Grid, is_infile};
use crate::project::write_file;
use crate::scene::channel_picture;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wish {
    Save,
    Asking,
}

impl Lab {
    pub const fn ask_to_save(&mut self) {
        self.saving = Some(Wish::Save);
    }

    fn write(&mut self, path: &Path) -> Result<String, String> {
        // Another name could be a design's, or would not open as a grid again.
        if !is_infile(path) && self.sheet.path.as_deref() != Some(path) {
            return Err(format!("{} must end in .infile", path.display()));
        }
        write_file(path, self.sheet.grid.to_infile().as_bytes())?;
        self.sheet.saved_as(path);
        Ok(format!("Saved {}", path.display()))
    }
}

pub fn open(
    (mut admitted, mut requests): (MessageReader<Admitted>, MessageWriter<OpenRequest>),
    (mut lab, mut opening, mut pace): (ResMut<Lab>, ResMut<Opening>, ResMut<Pace>),
) {
    for command in &lab.inbox {
        match command {
            Command::New => drop(requests.write(OpenRequest::Grid(None))),
            Command::Reload => drop(requests.write(OpenRequest::Grid(lab.sheet.path.clone()))),
            _ => {}
        }
    }
    for request in admitted.read().flat_map(|admitted| &admitted.0) {
        pace.animate();
        let OpenRequest::Grid(path) = request else {
            (lab.is_open, lab.is_alone) = (false, false);
            continue;
        };
        lab.sheet = match path.as_deref().map(|path| (path, Grid::open(path))) {
            None => Sheet::blank(),
            Some((path, Ok(grid))) => Sheet::new(grid, path),
            Some((path, Err(errors))) => {
                *opening = Opening::failed(path.display().to_string(), &errors);
                continue;
            }
        };
        if matches!(*opening, Opening::Failed { .. }) {
            *opening = Opening::Idle;
        }
        (lab.is_open, lab.net) = (true, 0);
        lab.turn_to(false);
    }
}

pub fn save(
    mut requests: MessageReader<SaveRequest>,
    (mut lab, mut readouts, document): (ResMut<Lab>, ResMut<Readouts>, Res<Document>),
    mut asker: Asker,
    mut was_asking: Local<bool>,
) {
    for request in requests.read().filter(|request| request.purpose == Purpose::Grid) {
        readouts.report(lab.write(&request.path));
    }
    // The answer comes a frame after the dialog has closed.
    if !std::mem::replace(&mut *was_asking, asker.is_open()) && !asker.is_open() {
        lab.saving.take_if(|wish| *wish == Wish::Asking);
    }
    let saves =
        lab.saving.take_if(|wish| *wish == Wish::Save).is_some() || lab.inbox.contains(&Command::Save);
    match lab.sheet.path.clone() {
        Some(path) if saves => readouts.report(lab.write(&path)),
        _ if saves || lab.inbox.contains(&Command::SaveAs) => {
            asker.open(Purpose::Grid, &document);
            lab.saving = Some(Wish::Asking);
        }
        _ => {}
    }
}

pub fn export(
    mut requests: MessageReader<SaveRequest>,
    (lab, appearance): (Res<Lab>, Res<Appearance>),
    mut exports: ResMut<Exports>,
) {
    for request in requests.read().filter(|request| request.purpose == Purpose::Picture && lab.is_open) {
        let picture = match lab.channel.routed.as_ref().filter(|_| lab.shows_channel) {
            Some((channel, routed)) => channel_picture(channel, routed, lab.step(), &appearance.theme),
            None => lab.lanes[0].scene(&lab.sheet.grid, lab.shows_heat, &appearance.theme).picture(),
        };
        exports.start(picture, request.path.clone());
    }
}
