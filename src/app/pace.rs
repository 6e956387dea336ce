//! Decides when the next frame is drawn, so that a window at rest uses no processor time.

use std::time::Duration;

use bevy::prelude::*;
use bevy::window::RequestRedraw;
use bevy::winit::{UpdateMode, WinitSettings};

/// What the panels ask for reaches the picture a frame later, and a new asset takes another.
const FRAMES_TO_SETTLE: u32 = 3;
const POLL: Duration = Duration::from_millis(50);
const SLOW_POLL: Duration = Duration::from_millis(250);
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
    /// How soon to look again.
    poll: Option<Duration>,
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
        self.poll = Some(POLL);
    }

    /// A job that needs every core wakes the window itself, so frames only show its progress.
    pub fn poll_slowly(&mut self) {
        self.poll.get_or_insert(SLOW_POLL);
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
    let poll = pace.poll.take();
    pace.was_polling = poll.is_some();
    // A window on a projector often has no focus, and must behave the same.
    let mode = UpdateMode::reactive_low_power(poll.unwrap_or(REST));
    *settings = WinitSettings { focused_mode: mode, unfocused_mode: mode };
}
