//! Gives the window its icon.

use bevy::ecs::system::NonSendMarker;
use bevy::prelude::*;
use bevy::window::WindowCreated;
use bevy::winit::WINIT_WINDOWS;

use crate::scene::{ICON_SIDE, icon_pixels};

pub fn plugin(app: &mut App) {
    app.add_systems(Update, set_icon.run_if(on_message::<WindowCreated>));
}

/// The windows belong to the main thread.
fn set_icon(_: NonSendMarker) {
    let icon =
        icon_pixels().and_then(|pixels| winit::window::Icon::from_rgba(pixels, ICON_SIDE, ICON_SIDE).ok());
    WINIT_WINDOWS
        .with_borrow(|all| all.windows.values().for_each(|window| window.set_window_icon(icon.clone())));
}
