//! Decides when the next frame is drawn, so that a window at rest uses no processor time.

use std::time::Duration;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy::window::RequestRedraw;
use bevy::winit::{EventLoopProxyWrapper, UpdateMode, WinitSettings, WinitUserEvent};

/// What the panels ask for reaches the picture a frame later, and a new asset takes another.
const FRAMES_TO_SETTLE: u32 = 3;
const POLL: Duration = Duration::from_millis(50);
const SLOW_POLL: Duration = Duration::from_millis(250);
const REST: Duration = Duration::from_secs(3600);

pub fn plugin(app: &mut App) {
    app.init_resource::<Pace>()
        .init_resource::<WinitSettings>()
        .add_message::<RequestRedraw>()
        .add_systems(Last, schedule_next_frame.in_set(PaceSystems));
}

#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PaceSystems;

/// Lets another thread ask for a frame.
#[derive(SystemParam)]
pub struct Waker<'w>(Option<Res<'w, EventLoopProxyWrapper>>);

impl Waker<'_> {
    pub fn alarm(&self) -> impl Fn() + Send + use<> {
        alarm(self.0.as_deref())
    }

    /// The same for a system that has the whole world.
    pub fn of(world: &World) -> impl Fn() + Send + use<> {
        alarm(world.get_resource())
    }
}

fn alarm(proxy: Option<&EventLoopProxyWrapper>) -> impl Fn() + Send + use<> {
    let window = proxy.map(|proxy| (**proxy).clone());
    move || {
        // This fails only if the window has closed.
        window.as_ref().and_then(|window| window.send_event(WinitUserEvent::WakeUp).ok());
    }
}

/// What this frame's systems need of the next one.
#[derive(Resource, Default)]
pub struct Pace {
    /// How soon to look again.
    poll: Option<Duration>,
    wake: Option<Duration>,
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

    /// Something is due by then, and there is nothing to show meanwhile.
    pub fn wake_in(&mut self, wait: Duration) {
        self.wake = Some(self.wake.map_or(wait, |other| other.min(wait)));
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
    // In whole seconds, since a wait that differs from the last one makes Bevy draw at once.
    let wake = pace.wake.take().map(|wait| Duration::from_secs(wait.as_secs() + 1));
    let poll = pace.poll.take();
    pace.was_polling = poll.is_some();
    // A window on a projector often has no focus, and must behave the same.
    let mode = UpdateMode::reactive_low_power(poll.or(wake).unwrap_or(REST));
    *settings = WinitSettings { focused_mode: mode, unfocused_mode: mode };
}
