//! Decides when the next frame is drawn, so that a window at rest uses no processor time.

use std::time::Duration;

use bevy::prelude::*;
use bevy::window::RequestRedraw;
use bevy::winit::{UpdateMode, WinitSettings};

/// What the panels ask for reaches the picture a frame later, and a new asset takes another.
const FRAMES_TO_SETTLE: u32 = 3;
const POLL: Duration = Duration::from_millis(50);
const REST: Duration = Duration::from_secs(3600);

pub fn plugin(app: &mut App) {
    app.init_resource::<Pace>()
        .init_resource::<WinitSettings>()
        .add_message::<RequestRedraw>()
        .add_systems(Last, schedule_next_frame);
}

/// What this frame's systems need of the next one.
#[derive(Resource, Default)]
pub struct Pace {
    is_polling: bool,
    was_polling: bool,
    frames_since_animation: u32,
}

impl Pace {
    /// Something is moving: draw again at once.
    pub const fn animate(&mut self) {
        self.frames_since_animation = 0;
    }

    /// Something is being waited for: look again shortly.
    pub const fn poll(&mut self) {
        self.is_polling = true;
    }

    /// Whether the last frame showed all there is to show.
    pub const fn is_at_rest(&self) -> bool {
        self.frames_since_animation >= FRAMES_TO_SETTLE && !self.was_polling
    }
}

fn schedule_next_frame(
    mut pace: ResMut<Pace>,
    mut settings: ResMut<WinitSettings>,
    mut redraw: MessageWriter<RequestRedraw>,
) {
    if pace.frames_since_animation < FRAMES_TO_SETTLE {
        pace.frames_since_animation += 1;
        redraw.write(RequestRedraw);
    }
    pace.was_polling = std::mem::take(&mut pace.is_polling);
    // A window on a projector often has no focus, and must behave the same.
    let mode = UpdateMode::reactive_low_power(if pace.was_polling { POLL } else { REST });
    *settings = WinitSettings { focused_mode: mode, unfocused_mode: mode };
}
