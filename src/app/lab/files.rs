//! Opens and exports what is in the lab.

use bevy::prelude::*;

use super::{Lab, Sheet};
use crate::app::appearance::Appearance;
use crate::app::commands::Command;
use crate::app::document::{Admitted, OpenRequest, Opening};
use crate::app::export::Exports;
use crate::app::files::{Purpose, SaveRequest};
use crate::app::pace::Pace;
use crate::app::saving::{SaveMode, SaveWork};
use crate::maze::Grid;
use crate::scene::channel_picture;

pub fn open(
    (mut admitted, mut requests): (MessageReader<Admitted>, MessageWriter<OpenRequest>),
    (mut lab, mut opening, mut pace): (ResMut<Lab>, ResMut<Opening>, ResMut<Pace>),
    mut saves: MessageWriter<SaveWork>,
) {
    for command in &lab.inbox {
        match command {
            Command::New => drop(requests.write(OpenRequest::Grid(None))),
            Command::Reload => drop(requests.write(OpenRequest::Grid(lab.sheet.file.path.clone()))),
            Command::Save => drop(saves.write(SaveWork(lab.sheet.file.id, SaveMode::Save))),
            Command::SaveAs => drop(saves.write(SaveWork(lab.sheet.file.id, SaveMode::SaveAs))),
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
        opening.forget_failure();
        (lab.is_open, lab.net) = (true, 0);
        lab.turn_to(false);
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
