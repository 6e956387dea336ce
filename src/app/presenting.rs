//! What a lecturer switches on for the hall: full screen, larger text and a spotlight.

use bevy::prelude::*;
use bevy::window::WindowMode;

use super::AppSystems;
use super::clock::Clock;
use super::commands::{Command, KeyboardTaken};
use super::pace::Pace;
use super::readouts::{Readouts, percentage};
use super::region::RegionTool;
use super::selection::Selection;

const TEXT_SCALES: [f32; 8] = [0.8, 1.0, 1.25, 1.5, 1.75, 2.0, 2.5, 3.0];
/// In points. Text grows no further than leaves this much room for the menus and the toolbar.
const LEAST_ROOM: Vec2 = Vec2::new(640.0, 480.0);

pub fn plugin(app: &mut App) {
    app.init_resource::<Presentation>()
        .add_systems(Update, (escape, obey_commands, suit_window).chain().in_set(AppSystems::Document));
}

#[derive(Resource)]
pub struct Presentation {
    /// The canvas has the whole screen.
    pub is_full_screen: bool,
    pub has_spotlight: bool,
    pub has_minimap: bool,
    pub has_timeline: bool,
    /// Logical pixels to a point. The panels and the view are laid out in points.
    pub text_scale: f32,
    /// What `text_scale` becomes when the window has room.
    pub wanted_text_scale: f32,
}

impl Default for Presentation {
    fn default() -> Self {
        Self {
            is_full_screen: false,
            has_spotlight: false,
            has_minimap: true,
            has_timeline: true,
            text_scale: 1.0,
            wanted_text_scale: 1.0,
        }
    }
}

/// The greatest scale, up to `wanted`, that the window has room for.
fn scale_within(window: &Window, wanted: f32) -> f32 {
    let most = (window.size() / LEAST_ROOM).min_element().max(1.0).min(wanted);
    TEXT_SCALES.into_iter().rfind(|&scale| scale <= most).unwrap_or(TEXT_SCALES[0])
}

/// Escape ends one thing at a time, and the full screen last of all.
fn escape(
    mut commands: MessageReader<Command>,
    (clock, keyboard): (Res<Clock>, Res<KeyboardTaken>),
    (region, selection): (Res<RegionTool>, Res<Selection>),
    mut presentation: ResMut<Presentation>,
) {
    let is_pressed = commands.read().filter(|&&command| command == Command::Stop).count() > 0;
    let is_marking = region.is_armed || region.corners.is_some();
    let is_taken = clock.is_busy() || keyboard.0 || is_marking || !selection.is_empty();
    if is_pressed && !is_taken && !std::mem::take(&mut presentation.has_spotlight) {
        presentation.is_full_screen = false;
    }
}

fn obey_commands(
    mut commands: MessageReader<Command>,
    window: Single<&Window>,
    mut presentation: ResMut<Presentation>,
    mut readouts: ResMut<Readouts>,
) {
    for command in commands.read() {
        let now = presentation.text_scale;
        let mut wanted = None;
        match command {
            Command::Present => {
                presentation.is_full_screen ^= true;
                if presentation.is_full_screen {
                    readouts.say("F11 or P brings the panels back");
                }
            }
            // The field for it is in the toolbar.
            Command::GoToCycle => presentation.is_full_screen = false,
            Command::ToggleSpotlight => presentation.has_spotlight ^= true,
            Command::ToggleMinimap => presentation.has_minimap ^= true,
            Command::ToggleTimeline => presentation.has_timeline ^= true,
            Command::LargerText => wanted = TEXT_SCALES.into_iter().find(|&scale| scale > now),
            Command::SmallerText => wanted = TEXT_SCALES.into_iter().rfind(|&scale| scale < now),
            Command::UsualText => wanted = Some(1.0),
            _ => {}
        }
        if let Some(wanted) = wanted {
            let scale = scale_within(&window, wanted);
            (presentation.text_scale, presentation.wanted_text_scale) = (scale, scale);
            let limit = if scale < wanted { ", the most that this window has room for" } else { "" };
            readouts.say(format!("Text at {}{limit}", percentage(scale)));
        }
    }
}

fn suit_window(
    mut window: Single<&mut Window>,
    mut presentation: ResMut<Presentation>,
    mut pace: ResMut<Pace>,
) {
    let scale = scale_within(&window, presentation.wanted_text_scale);
    if scale != presentation.text_scale {
        presentation.text_scale = scale;
    }
    if presentation.is_full_screen == (window.mode == WindowMode::Windowed) {
        window.mode = if presentation.is_full_screen {
            WindowMode::BorderlessFullscreen(MonitorSelection::Current)
        } else {
            WindowMode::Windowed
        };
    }
    if presentation.is_changed() {
        pace.animate();
    }
}
