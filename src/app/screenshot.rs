//! `--screenshot`: saves the window once the picture is complete, then quits.

use std::path::PathBuf;

use bevy::prelude::*;
use bevy::render::view::screenshot::{Screenshot, ScreenshotCaptured};
use bevy::window::CursorOptions;
use tiny_skia::{IntSize, Pixmap};

use super::pace::Pace;
use super::startup::Failure;
use crate::files::{self, Replace, WriteError};

pub fn plugin(path: PathBuf) -> impl Plugin {
    move |app: &mut App| {
        app.insert_resource(Request { path: path.clone(), is_taken: false }).add_systems(First, take);
        app.add_systems(Startup, ignore_pointer);
    }
}

/// Wherever the pointer happens to be, the picture is the same.
fn ignore_pointer(mut cursors: Query<&mut CursorOptions>) {
    cursors.iter_mut().for_each(|mut cursor| cursor.hit_test = false);
}

#[derive(Resource)]
struct Request {
    path: PathBuf,
    is_taken: bool,
}

fn take(mut commands: Commands, mut request: ResMut<Request>, mut pace: ResMut<Pace>) {
    if !request.is_taken && pace.is_at_rest() {
        request.is_taken = true;
        commands.spawn(Screenshot::primary_window()).observe(save);
    }
    if request.is_taken {
        pace.animate();
    }
}

fn save(
    captured: On<ScreenshotCaptured>,
    request: Res<Request>,
    failure: Res<Failure>,
    mut exit: MessageWriter<AppExit>,
) {
    let written = encode(&captured.image)
        .map_err(|reason| WriteError::failed(&request.path, std::io::Error::other(reason)))
        .and_then(|png| files::write(&request.path, &png, Replace::NoInput));
    if let Err(error) = written {
        failure.report(error.to_string());
    }
    exit.write(AppExit::Success);
}

fn encode(image: &Image) -> Result<Vec<u8>, String> {
    let mut pixels =
        image.clone().try_into_dynamic().map_err(|error| error.to_string())?.into_rgba8().into_raw();
    pixels.chunks_mut(4).for_each(|pixel| pixel[3] = u8::MAX);
    let pixmap =
        IntSize::from_wh(image.width(), image.height()).and_then(|size| Pixmap::from_vec(pixels, size));
    pixmap.ok_or("the window is empty")?.encode_png().map_err(|error| error.to_string())
}
