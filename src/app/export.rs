//! Saves the picture as SVG or PNG, as it is now: with its theme, its active path and its pinned values.

use std::path::{Path, PathBuf};

use bevy::prelude::*;
use bevy::tasks::futures::check_ready;
use bevy::tasks::{AsyncComputeTaskPool, Task};

use super::AppSystems;
use super::appearance::Appearance;
use super::document::Document;
use super::entities::ValueLabel;
use super::files::{Purpose, SaveRequest};
use super::flow::Present;
use super::lab::Lab;
use super::pace::Pace;
use super::readouts::Readouts;
use crate::files::{self, Replace};
use crate::scene::Picture;

/// Pixels to a design unit: enough for a slide or a page.
const PNG_SCALE: f32 = 3.0;

pub fn plugin(app: &mut App) {
    app.init_resource::<Exports>().add_systems(Update, (start, finish).chain().in_set(AppSystems::Draw));
}

#[derive(Resource, Default)]
pub struct Exports(Vec<Task<Result<String, String>>>);

impl Exports {
    pub fn start(&mut self, picture: Picture, path: PathBuf) {
        self.0.push(AsyncComputeTaskPool::get().spawn(async move { write(&picture, &path) }));
    }
}

fn start(
    mut requests: MessageReader<SaveRequest>,
    (document, appearance, present): (Res<Document>, Res<Appearance>, Present),
    (labels, lab): (Query<&ValueLabel>, Res<Lab>),
    mut exports: ResMut<Exports>,
) {
    for request in requests.read().filter(|request| request.purpose == Purpose::Picture && !lab.is_open) {
        let mut shapes = document.scene().figure(document.wiring(), appearance.shows_control, false);
        shapes.extend(labels.iter().flat_map(|label| label.0.shapes()));
        let picture = Picture::new(&shapes, &present.moment(), present.time());
        exports.start(picture, request.path.clone());
    }
}

fn write(picture: &Picture, path: &Path) -> Result<String, String> {
    let bytes = match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
        Some("svg") => picture.to_svg().into_bytes(),
        Some("png") => picture.to_png(picture.png_scale(PNG_SCALE))?,
        _ => return Err(format!("{} must end in .svg or .png", path.display())),
    };
    files::write(path, &bytes, Replace::NoInput).map_err(|error| error.to_string())?;
    Ok(format!("Saved {}", path.display()))
}

fn finish(mut exports: ResMut<Exports>, mut readouts: ResMut<Readouts>, mut pace: ResMut<Pace>) {
    exports.0.retain_mut(|export| {
        let Some(outcome) = check_ready(export) else {
            pace.poll();
            return true;
        };
        readouts.report(outcome);
        pace.animate();
        false
    });
}
