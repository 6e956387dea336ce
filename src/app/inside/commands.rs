//! The keys and the double click that lead into a module and out of it.

use std::time::Duration;

use bevy::prelude::*;

use super::{Insides, Way};
use crate::app::AppSystems;
use crate::app::commands::Command;
use crate::app::document::Document;
use crate::app::edit::{Mode, is_editing};
use crate::app::hover::{Hovered, REACH, Target};
use crate::app::layout::{Raise, Tab};
use crate::app::navigate::{NavigateSystems, Pointer};
use crate::app::pace::Pace;
use crate::app::readouts::Readouts;
use crate::app::selection::Selection;
use crate::app::view::View;
use crate::app::watches::Watches;

const DOUBLE_CLICK: Duration = Duration::from_millis(450);

pub fn plugin(app: &mut App) {
    let systems = (double_click.run_if(not(is_editing)), obey, add_watch).chain();
    app.add_systems(Update, systems.before(NavigateSystems::Commands).in_set(AppSystems::Navigate));
}

/// The way to the innermost module under the pointer.
fn aim(insides: &Insides, hovered: &Hovered, document: &Document) -> Option<Way> {
    match (insides.pointed(), hovered.target) {
        (Some((frame, Some(Target::Part(id)))), _) if frame.sheet.drawn.circuit[id].has_inside() => {
            Some([&frame.way[..], &[id]].concat())
        }
        (Some((frame, _)), _) => Some(frame.way.clone()),
        (_, Some(Target::Part(id))) => document.circuit().node(id)?.has_inside().then(|| vec![id]),
        _ => None,
    }
}

fn double_click(
    (buttons, pointer, time): (Res<ButtonInput<MouseButton>>, Res<Pointer>, Res<Time<Real>>),
    (insides, hovered, document): (Res<Insides>, Res<Hovered>, Res<Document>),
    mut commands: MessageWriter<Command>,
    (mut last, mut is_due): (Local<Option<(Duration, Vec2)>>, Local<bool>),
) {
    if let Some(at) = pointer.pressed_at {
        let is_near = |(then, there): (Duration, Vec2)| {
            time.elapsed() - then < DOUBLE_CLICK && there.distance(at) <= REACH
        };
        *is_due = last.replace((time.elapsed(), at)).is_some_and(is_near);
    }
    *is_due &= last.zip(pointer.on_canvas).is_some_and(|((_, there), at)| there.distance(at) <= REACH);
    // Nothing is pointed at while the button is down.
    let is_over = !buttons.pressed(MouseButton::Left) && !buttons.just_released(MouseButton::Left);
    if is_over && std::mem::take(&mut *is_due) && aim(&insides, &hovered, &document).is_some() {
        commands.write(Command::OpenModule);
    }
}

fn obey(
    mut commands: MessageReader<Command>,
    (document, hovered, selection): (Res<Document>, Res<Hovered>, Res<Selection>),
    (mut insides, mut view, mode): (ResMut<Insides>, ResMut<View>, Res<Mode>),
    (mut pace, mut readouts): (ResMut<Pace>, ResMut<Readouts>),
) {
    for command in commands.read() {
        match command {
            Command::OpenModule if !mode.is_editing => {
                let selected = selection.component().filter(|&id| document.circuit()[id].has_inside());
                match aim(&insides, &hovered, &document).or(selected.map(|id| vec![id])) {
                    Some(way) => {
                        insides.stay_closed = false;
                        insides.fly_to(&way, &document, &mut view);
                    }
                    None => readouts.say("Point at a module or an ALU first"),
                }
            }
            Command::CloseModule => {
                let Some(mut way) = insides.trail().last().map(|frame| frame.way.clone()) else { continue };
                way.pop();
                insides.fly_to(&way, &document, &mut view);
            }
            Command::ToggleInsides => insides.stay_closed ^= true,
            Command::Fit | Command::Centre => insides.rise_to(0, &mut view),
            _ => continue,
        }
        pace.animate();
    }
}

fn add_watch(
    mut commands: MessageReader<Command>,
    insides: Res<Insides>,
    (mut watches, mut raises): (ResMut<Watches>, MessageWriter<Raise>),
) {
    for _ in commands.read().filter(|&&command| command == Command::PinValue) {
        if let Some((frame, Some(Target::Wire(signal)))) = insides.pointed() {
            watches.add(format!("{}.{}", frame.name, frame.sheet.drawn.circuit.signal_name(signal)), false);
            raises.write(Raise(Tab::Watches));
        }
    }
}
