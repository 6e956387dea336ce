//! Lets egui see a chord that is pressed and let go within one frame.
//!
//! `bevy_egui` gives all keys of a frame the modifiers that are held at its end, so in a slow frame a quick
//! Ctrl+S would type an `s`.

use bevy::input::keyboard::{Key, KeyboardFocusLost, KeyboardInput};
use bevy::prelude::*;
use bevy_egui::EguiInputSet;
use bevy_egui::input::ModifierKeysState;

pub fn plugin(app: &mut App) {
    app.add_systems(
        PreUpdate,
        hold_modifiers.after(EguiInputSet::InitReading).before(EguiInputSet::FocusContext),
    );
}

fn hold_modifiers(
    (mut keys, mut losses): (MessageReader<KeyboardInput>, MessageReader<KeyboardFocusLost>),
    mut for_egui: ResMut<ModifierKeysState>,
    mut held: Local<ModifierKeysState>,
) {
    let mut at_last_press = None;
    for key in keys.read() {
        let is_pressed = key.state.is_pressed();
        match key.logical_key {
            Key::Shift => held.shift = is_pressed,
            Key::Control => held.ctrl = is_pressed,
            Key::Alt => held.alt = is_pressed,
            Key::Super | Key::Meta => held.win = is_pressed,
            _ if is_pressed => at_last_press = Some(*held),
            _ => {}
        }
    }
    if losses.read().count() > 0 {
        *held = default();
    }
    *for_egui = at_last_press.unwrap_or(*held);
}
