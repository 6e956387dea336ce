//! Corrects what `bevy_egui` makes of the keyboard: quick chords, dead keys and input methods.

use bevy::input::keyboard::{Key, KeyboardFocusLost, KeyboardInput};
use bevy::prelude::*;
use bevy_egui::egui::{self, Event, ImeEvent, Ui};
use bevy_egui::input::ModifierKeysState;
use bevy_egui::{EguiInputSet, EguiPrimaryContextPass};

use super::{Screen, UiSystems};

pub fn plugin(app: &mut App) {
    app.add_systems(
        PreUpdate,
        (hold_modifiers, use_composed_text)
            .after(EguiInputSet::InitReading)
            .before(EguiInputSet::FocusContext),
    )
    .add_systems(EguiPrimaryContextPass, follow_input_method.in_set(UiSystems::Begin));
}

/// `bevy_egui` types a key's own character, and not the one that it makes after a dead key.
fn use_composed_text(mut keys: MessageMutator<KeyboardInput>) {
    for key in keys.read().filter(|key| key.state.is_pressed()) {
        let is_typing_key = matches!(key.logical_key, Key::Character(_) | Key::Space | Key::Dead(_));
        match key.text.as_ref().filter(|text| is_typing_key && !text.contains(char::is_control)) {
            Some(text) if text != " " => key.logical_key = Key::Character(text.clone()),
            _ => {}
        }
    }
}

fn preedit_id() -> egui::Id {
    egui::Id::new("preedit")
}

/// Keeps the text that an input method is composing. What it commits with nothing composed, as X11 does after a dead
/// key, becomes plain typing, because egui's own fields would drop it.
fn follow_input_method(mut screen: Screen, mut is_composing: Local<bool>) {
    let context = screen.context();
    let mut preedit = None;
    context.input_mut(|input| {
        for event in &mut input.events {
            let Event::Ime(ime) = event else { continue };
            preedit = Some(if let ImeEvent::Preedit(text) = ime { text.clone() } else { String::new() });
            match ime {
                ImeEvent::Enabled | ImeEvent::Preedit(_) => *is_composing = true,
                ImeEvent::Commit(text) if !*is_composing => *event = Event::Text(std::mem::take(text)),
                ImeEvent::Commit(_) | ImeEvent::Disabled => *is_composing = false,
            }
        }
    });
    if let Some(text) = preedit {
        context.data_mut(|data| data.insert_temp(preedit_id(), text));
    }
}

/// For a widget of ours that has the keyboard: turns the input method on, and shows what it composes at the cursor.
pub fn input_method_ui(ui: &Ui, cursor: egui::Rect) {
    // The list of candidates opens beside `rect`.
    ui.output_mut(|output| output.ime = Some(egui::output::IMEOutput { rect: cursor, cursor_rect: cursor }));
    let Some(text) = ui.data(|data| data.get_temp::<String>(preedit_id())).filter(|text| !text.is_empty())
    else {
        return;
    };
    let (painter, colour) = (ui.painter(), ui.visuals().strong_text_color());
    let galley = painter.layout_no_wrap(text, egui::TextStyle::Monospace.resolve(ui.style()), colour);
    let area = egui::Rect::from_min_size(cursor.min, galley.size());
    painter.rect_filled(area, 0, ui.visuals().extreme_bg_color);
    painter.galley(area.min, galley, colour);
    painter.hline(area.x_range(), area.bottom(), (1.0, colour));
}

/// `bevy_egui` gives all keys of a frame the modifiers that are held at its end, so in a slow frame a quick Ctrl+S
/// would type an `s`.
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
