//! Values that the user has pinned to wires.

use bevy::prelude::*;

use crate::app::AppSystems;
use crate::app::appearance::Appearance;
use crate::app::clock::{Clock, Machine};
use crate::app::commands::Command;
use crate::app::document::{Document, Opened};
use crate::app::edit::Edited;
use crate::app::entities::{Drawn, ValueLabel, position};
use crate::app::hover::{HoverSystems, Hovered, LastClick};
use crate::app::index::{Footprint, FromAfar, Index};
use crate::app::navigate::Pointer;
use crate::app::readouts::Readouts;
use crate::app::selection::Selection;
use crate::app::view::View;
use crate::circuit::{Circuit, SignalId};
use crate::logic::Value;
use crate::scene::{Area, Format, Label, Labeller, Spot, Wish, changed_signals};

/// How far from where it was pinned a label looks for room, in design units.
const SEARCH_RADIUS: f32 = 900.0;

pub fn plugin(app: &mut App) {
    app.init_resource::<Pins>()
        .add_systems(Update, follow_signals.in_set(AppSystems::Entities))
        .add_systems(Update, unpin_all.run_if(on_message::<Opened>).in_set(AppSystems::Entities))
        .add_systems(
            Update,
            (obey_commands, place, mark_changes).chain().after(HoverSystems).in_set(AppSystems::Pick),
        );
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Pin {
    /// Behind any buses.
    signal: SignalId,
    format: Format,
    near: Vec2,
}

#[derive(Resource, Default)]
pub struct Pins {
    list: Vec<Pin>,
    /// The list that the labels were placed for.
    placed: Vec<Pin>,
    changed: Vec<SignalId>,
}

impl Pins {
    pub fn changed(&self) -> &[SignalId] {
        &self.changed
    }

    pub fn format_of(&self, signal: SignalId) -> Option<Format> {
        self.list.iter().find(|pin| pin.signal == signal).map(|pin| pin.format)
    }

    pub fn set_format(&mut self, signal: SignalId, format: Format) {
        self.list.iter_mut().filter(|pin| pin.signal == signal).for_each(|pin| pin.format = format);
    }
}

fn unpin_all(mut pins: ResMut<Pins>) {
    *pins = Pins::default();
}

fn follow_signals(edited: Res<Edited>, document: Res<Document>, mut pins: ResMut<Pins>) {
    let (Some(change), circuit) = (edited.of_logic(), document.circuit()) else { return };
    let follow = |pin: &Pin| {
        let signal = circuit.behind_buses(change.signal_now(pin.signal, circuit)?);
        let format = if pin.format.suits(circuit.width(signal)) { pin.format } else { Format::Hex };
        Some(Pin { signal, format, ..*pin })
    };
    *pins = Pins { list: pins.list.iter().filter_map(follow).collect(), ..default() };
}

fn format_after(format: Format, width: u32) -> Format {
    let later =
        Format::ALL.into_iter().map(|(format, _)| format).skip_while(|&other| other != format).skip(1);
    later.into_iter().find(|format| format.suits(width)).unwrap_or(Format::Hex)
}

/// The wire under the pointer goes before the selected one.
fn obey_commands(
    mut commands: MessageReader<Command>,
    (hovered, pointer, view): (Res<Hovered>, Res<Pointer>, Res<View>),
    (selection, clicked): (Res<Selection>, Res<LastClick>),
    document: Res<Document>,
    mut pins: ResMut<Pins>,
) {
    let circuit = document.circuit();
    let pointed_at = hovered.signal.zip(pointer.on_canvas.map(|at| view.design_from_window(at)));
    let selected =
        selection.signal.map(|signal| (signal, clicked.0.unwrap_or_else(|| source_of(circuit, signal))));
    let target = pointed_at.or(selected).map(|(signal, near)| (circuit.behind_buses(signal), near));
    for command in commands.read() {
        match (command, target) {
            (Command::UnpinAll, _) => pins.list.clear(),
            (Command::PinValue | Command::NextFormat, Some((signal, near))) => match pins.format_of(signal) {
                None => pins.list.push(Pin { signal, format: Format::usual(circuit, signal), near }),
                Some(_) if *command == Command::PinValue => pins.list.retain(|pin| pin.signal != signal),
                Some(format) => pins.set_format(signal, format_after(format, circuit.width(signal))),
            },
            _ => {}
        }
    }
}

fn source_of(circuit: &Circuit, signal: SignalId) -> Vec2 {
    let drawings = &circuit[circuit[signal].source.component].drawings;
    drawings.first().map(|drawing| position(drawing.rect.centre())).unwrap_or_default()
}

/// Places all labels anew when the pins or the wires have changed. Those that stay put keep their entities.
fn place(
    mut commands: Commands,
    edited: Res<Edited>,
    (document, appearance, index): (Res<Document>, Res<Appearance>, Res<Index>),
    drawn: Drawn,
    old: Query<(Entity, &ValueLabel)>,
    (mut pins, mut readouts): (ResMut<Pins>, ResMut<Readouts>),
) {
    if edited.change().is_none() && !appearance.is_changed() && pins.list == pins.placed {
        return;
    }
    let Pins { list, placed, .. } = &mut *pins;
    let earlier = std::mem::replace(placed, list.clone());
    let (circuit, mut labels) = (document.circuit(), Vec::<Label>::new());
    for pin @ &Pin { signal, format, near } in &*list {
        let place_near = |near: Vec2| {
            let Rect { min, max } = Rect::from_center_half_size(near, Vec2::splat(SEARCH_RADIUS));
            let mut around = index.within(Rect { min, max });
            around.retain(|&entity| !old.contains(entity));
            let shapes = drawn.shapes(&around, appearance.shows_control);
            let mut labeller = Labeller::new(circuit, &shapes);
            labeller.room = Some(Area { left: min.x, top: min.y, right: max.x, bottom: max.y });
            labels.iter().for_each(|&label| labeller.avoid(label));
            let (columns, near) = (format.columns(circuit.width(signal)), Some(Spot::new(near.x, near.y)));
            labeller.place(Wish { signal, format, columns, near, is_optional: false }, None)
        };
        // The wire may have moved far away since.
        let label = place_near(near).or_else(|| place_near(source_of(circuit, signal)));
        if label.is_none() && !earlier.contains(pin) {
            readouts.say(format!("There is no place for the value of {}", circuit.signal_name(signal)));
        }
        labels.extend(label);
    }
    for (entity, _) in old.iter().filter(|(_, label)| !labels.contains(&label.0)) {
        commands.entity(entity).despawn();
    }
    for label in labels.into_iter().filter(|label| old.iter().all(|(_, kept)| kept.0 != *label)) {
        let area = label.extent();
        let (from, to) = (Vec2::new(area.left, area.top), Vec2::new(area.right, area.bottom));
        commands.spawn((ValueLabel(label), Footprint { from, to, from_afar: FromAfar::Nothing }));
    }
}

/// The labelled signals in order, with their values in one cycle.
#[derive(Default)]
struct Seen {
    cycle: u64,
    signals: Vec<SignalId>,
    values: Vec<Value>,
}

fn mark_changes(
    labels: Query<&ValueLabel>,
    clock: Res<Clock>,
    mut machine: ResMut<Machine>,
    mut pins: ResMut<Pins>,
    (mut was_hurrying, mut seen): (Local<bool>, Local<Seen>),
) {
    let has_changed_pace = std::mem::replace(&mut *was_hurrying, clock.is_hurrying()) != clock.is_hurrying();
    if !(has_changed_pace || machine.is_changed() || pins.is_changed()) {
        return;
    }
    // The simulator ends up where it was.
    let simulator = &mut machine.bypass_change_detection().0;
    let mut signals: Vec<SignalId> =
        labels.iter().map(|label| label.0.course.signal).filter(|_| !clock.is_hurrying()).collect();
    signals.sort_unstable();
    let values = signals.iter().map(|&signal| simulator.value(signal)).collect();
    let before = std::mem::replace(&mut *seen, Seen { cycle: simulator.cycle(), signals, values });
    // Going back to look takes a large design longer than a frame, and after a step there is no need.
    pins.changed = if before.cycle + 1 == seen.cycle && before.signals == seen.signals {
        let pairs = before.signals.into_iter().zip(before.values);
        pairs.filter(|&(signal, value)| simulator.value(signal) != value).map(|(signal, _)| signal).collect()
    } else {
        changed_signals(simulator, seen.signals.iter().copied())
    };
}
