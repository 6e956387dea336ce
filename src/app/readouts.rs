//! Short messages that show over the canvas for a moment, and fade.

use bevy::prelude::*;

use super::AppSystems;
use super::pace::Pace;

const ZOOM_SECONDS: f32 = 1.2;
const MESSAGE_SECONDS: f32 = 3.5;
const FADE_SECONDS: f32 = 0.4;

pub fn plugin(app: &mut App) {
    app.init_resource::<Readouts>().add_systems(Update, fade.in_set(AppSystems::Draw));
}

#[derive(Default)]
pub struct Readout {
    pub text: String,
    seconds_left: f32,
    /// The time step of its first frame passed before it was shown.
    is_new: bool,
}

impl Readout {
    pub fn opacity(&self) -> f32 {
        (self.seconds_left / FADE_SECONDS).clamp(0.0, 1.0)
    }
}

#[derive(Resource, Default)]
pub struct Readouts {
    pub zoom: Readout,
    pub message: Readout,
    /// A part of the design that is framed for as long as the message shows.
    pub subject: Option<Rect>,
    /// Why a file was not written. It stays until it is dismissed.
    pub failure: Option<String>,
}

impl Readouts {
    pub fn show_zoom(&mut self, zoom: f32) {
        self.zoom = Readout { text: percentage(zoom), seconds_left: ZOOM_SECONDS, is_new: true };
    }

    pub fn say(&mut self, text: impl Into<String>) {
        self.message = Readout { text: text.into(), seconds_left: MESSAGE_SECONDS, is_new: true };
        self.subject = None;
    }

    /// Tells how the writing of a file went.
    pub fn report(&mut self, outcome: Result<String, String>) {
        self.message = Readout::default();
        self.failure = outcome.map(|text| self.say(text)).err();
    }
}

pub fn percentage(zoom: f32) -> String {
    let percent = zoom * 100.0;
    format!("{percent:.*}%", usize::from(percent < 9.5 && (percent - percent.round()).abs() > 0.05))
}

fn fade(time: Res<Time<Real>>, mut readouts: ResMut<Readouts>, mut pace: ResMut<Pace>) {
    let Readouts { zoom, message, .. } = &mut *readouts;
    for readout in [zoom, message].into_iter().filter(|readout| readout.seconds_left > 0.0) {
        if !std::mem::take(&mut readout.is_new) {
            readout.seconds_left -= time.delta_secs();
        }
        if readout.seconds_left > FADE_SECONDS { pace.poll() } else { pace.animate() }
    }
}
