//! Leaves the text field that has the keyboard when its text is needed, so that the text takes effect.

use std::time::Duration;

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::{self, TextEdit};

use super::{Screen, UiSystems};
use crate::app::pace::Pace;
use crate::app::saving::{FieldExit, Typing};

/// A number beside a slider takes effect after this long with no key, as the autosave cannot see it before that.
const NUMBER_PAUSE: Duration = Duration::from_secs(3);

pub fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, (leave.in_set(UiSystems::Begin), observe.in_set(UiSystems::End)));
}

/// The code editor and the console are not such fields: what is typed there counts at once.
fn focused_field(context: &egui::Context) -> Option<egui::Id> {
    context.memory(egui::Memory::focused).filter(|&id| TextEdit::load_state(context, id).is_some())
}

/// A field notices that it is left only if that happens before it is drawn.
fn leave(mut screen: Screen, typing: Res<Typing>) {
    let context = screen.context();
    if let Some(id) = focused_field(&context).filter(|_| typing.exit == FieldExit::Due) {
        context.memory_mut(|memory| memory.surrender_focus(id));
    }
}

fn observe(
    mut screen: Screen,
    (mut typing, mut pace, time): (ResMut<Typing>, ResMut<Pace>, Res<Time<Real>>),
    mut last_key: Local<Option<Duration>>,
) {
    let context = screen.context();
    let field = focused_field(&context);
    typing.has_focus = field.is_some();
    typing.exit = if typing.exit == FieldExit::Asked { FieldExit::Due } else { FieldExit::Idle };

    // egui keeps the text of a number that is being typed under its field's id.
    let is_number = field.is_some_and(|id| context.data(|data| data.get_temp::<String>(id).is_some()));
    let has_typed =
        context.input(|input| input.events.iter().any(|event| matches!(event, egui::Event::Text(_))));
    *last_key = has_typed.then(|| time.elapsed()).or(*last_key).filter(|_| is_number);
    match last_key.map(|last| NUMBER_PAUSE.saturating_sub(time.elapsed() - last)) {
        Some(Duration::ZERO) => typing.leave_field(),
        Some(wait) => pace.wake_in(wait),
        None => {}
    }
    if typing.exit != FieldExit::Idle {
        pace.animate();
    }
}
