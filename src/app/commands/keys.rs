//! Turns presses of keys into commands.

use bevy::input::keyboard::{Key, KeyboardInput};
use bevy::prelude::*;

use super::{Command, Menu, TABLE};
use crate::app::comparing::Comparing;
use crate::app::lab::Lab;
use crate::app::saving::Saving;

impl Command {
    /// Whether its key is obeyed even while a text field has the keyboard. A run can always be stopped.
    const fn works_while_typing(self) -> bool {
        use self::Command::*;
        matches!(self, Stop | New | Open | Save | SaveAs | Quit | ApplySource | ShowPalette | ShowKeys)
            || matches!(self, NewProgram | LargerText | SmallerText | UsualText | GoToCycle)
            || matches!(self.entry().menu, Menu::Panels)
    }

    /// The keys for files mean the program while that is what the user works on.
    const fn for_program(self, is_typing: bool) -> Self {
        match self {
            Self::New if is_typing => Self::NewProgram,
            Self::Save => Self::SaveProgram,
            Self::SaveAs => Self::SaveProgramAs,
            _ => self,
        }
    }

    /// Whether holding its key down gives it again and again.
    const fn repeats(self) -> bool {
        matches!(
            self,
            Self::Step
                | Self::StepBack
                | Self::Slower
                | Self::Faster
                | Self::ZoomIn
                | Self::ZoomOut
                | Self::Undo
                | Self::Redo
        )
    }
}

/// A text field or a dialog has the keyboard.
#[derive(Resource, Default)]
pub struct KeyboardTaken(pub bool);

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Modifiers {
    pub has_control: bool,
    pub has_shift: bool,
    pub has_alt: bool,
}

impl Modifiers {
    pub fn of(keys: &ButtonInput<KeyCode>) -> Self {
        // A quick chord can be pressed and let go within one frame.
        let held =
            |codes: &[KeyCode]| codes.iter().any(|&code| keys.pressed(code) || keys.just_released(code));
        Self {
            has_control: held(&[
                KeyCode::ControlLeft,
                KeyCode::ControlRight,
                KeyCode::SuperLeft,
                KeyCode::SuperRight,
            ]),
            has_shift: held(&[KeyCode::ShiftLeft, KeyCode::ShiftRight]),
            has_alt: held(&[KeyCode::AltLeft, KeyCode::AltRight]),
        }
    }
}

/// The character at this place on a US keyboard.
fn us_character(code: KeyCode) -> Option<String> {
    let sign = match code {
        KeyCode::BracketLeft => "[",
        KeyCode::BracketRight => "]",
        KeyCode::Comma => ",",
        KeyCode::Period => ".",
        _ => return format!("{code:?}").strip_prefix("Key").map(str::to_owned),
    };
    Some(sign.to_owned())
}

/// Keys go by what they type, so that `+` is `+` on every layout. A letter of another script, such as Cyrillic or
/// Greek, goes by its place. `is_latin` is whether the last letter was a Latin one.
fn key_name(press: &KeyboardInput, is_latin: &mut bool) -> String {
    /// Where Greek and the other scripts begin in Unicode.
    const BEYOND_LATIN: char = '\u{370}';
    let Key::Character(typed) = &press.logical_key else { return format!("{:?}", press.logical_key) };
    let is_other_script = typed.starts_with(|letter: char| letter >= BEYOND_LATIN && letter.is_alphabetic());
    if typed.starts_with(char::is_alphabetic) {
        *is_latin = !is_other_script;
    }
    // The Greek layout has a sign in the place of Q.
    let is_greek_q = press.key_code == KeyCode::KeyQ && typed == ";" && !*is_latin;
    us_character(press.key_code)
        .filter(|_| is_other_script || is_greek_q)
        .unwrap_or_else(|| typed.to_uppercase())
}

pub fn read_keys(
    mut presses: MessageReader<KeyboardInput>,
    held: Res<ButtonInput<KeyCode>>,
    (taken, saving, comparing): (Res<KeyboardTaken>, Res<Saving>, Res<Comparing>),
    (mut commands, mut lab): (MessageWriter<Command>, ResMut<Lab>),
    mut is_latin: Local<bool>,
) {
    let Modifiers { has_control, has_shift, .. } = Modifiers::of(&held);
    for press in presses.read().filter(|press| press.state.is_pressed()) {
        let key = key_name(press, &mut is_latin);
        let control = if has_control { "Ctrl+" } else { "" };
        let bound = |shift: &str| {
            let chord = format!("{control}{shift}{key}");
            TABLE.iter().find(|entry| entry.keys.contains(&chord.as_str()))
        };
        // Shift may be held only to reach the character.
        let entry = has_shift.then(|| bound("Shift+")).flatten().or_else(|| bound(""));
        let is_for_debugging = matches!(key.as_str(), "F4" | "F5" | "F6" | "F7" | "F8" | "F9" | "F10");
        let entry = entry.filter(|entry| !taken.0 || is_for_debugging || entry.command.works_while_typing());
        if let Some(entry) = entry.filter(|entry| !press.repeat || entry.command.repeats()) {
            if lab.is_open {
                commands.write_batch(lab.intercept(entry.command));
                continue;
            }
            let command =
                if saving.keys_mean_program { entry.command.for_program(taken.0) } else { entry.command };
            commands.write_batch(comparing.meaning(command));
        }
    }
}
