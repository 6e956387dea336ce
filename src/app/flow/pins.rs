//! Values that the user has pinned to wires. They are part of the design, so they are saved and undone with it.

use bevy::prelude::*;

use crate::app::AppSystems;
use crate::app::appearance::Appearance;
use crate::app::clock::{Clock, Machine};
use crate::app::commands::Command;
use crate::app::document::{Document, Opened};
use crate::app::edit::{Door, Edited};
use crate::app::entities::{Drawn, ValueLabel, position};
use crate::app::hover::{HoverSystems, Hovered, LastClick};
use crate::app::index::{Footprint, FromAfar, Index};
use crate::app::navigate::Pointer;
use crate::app::readouts::Readouts;
use crate::app::selection::Selection;
use crate::app::view::View;
use crate::circuit::{Circuit, SignalId};
use crate::design::PinnedLabel;
use crate::geometry::Point;
use crate::logic::Value;
use crate::scene::{Area, Format, Label, Labeller, Spot, Wish, changed_signals};

/// How far from where it was pinned a label looks for room, in design units.
const SEARCH_RADIUS: f32 = 900.0;

pub fn plugin(app: &mut App) {
    app.init_resource::<Pins>().add_systems(Update, read.in_set(AppSystems::Entities)).add_systems(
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
}

fn read(
    mut opened: MessageReader<Opened>,
    edited: Res<Edited>,
    document: Res<Document>,
    mut pins: ResMut<Pins>,
) {
    if opened.read().count() > 0 || edited.of_logic().is_some() {
        *pins = Pins::default();
    } else if !edited.change().is_some_and(|change| change.is_settled) {
        return;
    }
    let circuit = document.circuit();
    let pin = |label: &PinnedLabel| {
        let (signal, format) = Format::of_pinned(circuit, label)?;
        Some(Pin { signal, format, near: label.near.map_or_else(|| source_of(circuit, signal), position) })
    };
    pins.list = document.design().pinned_labels().iter().filter_map(pin).collect();
}

fn edit_labels(
    door: &mut Door,
    step: &'static str,
    change: impl FnOnce(&mut Vec<PinnedLabel>) + Send + Sync + 'static,
) {
    door.submit(move |desk| {
        let mut labels = desk.editor.design().pinned_labels();
        change(&mut labels);
        let edit = desk.editor.design().edit_pinned_labels(&labels);
        desk.editor.edit(step, [edit]);
        Ok(())
    });
}

/// Shows a pinned value in another format.
pub fn set_format(door: &mut Door, circuit: &Circuit, signal: SignalId, format: Format) {
    let port = circuit.signal_name(signal);
    edit_labels(door, "value format", move |labels| {
        labels.iter_mut().filter(|label| label.port == port).for_each(|label| label.format = format.key());
    });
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
    (pins, mut door): (Res<Pins>, Door),
) {
    let circuit = document.circuit();
    let pointed_at = hovered.signal.zip(pointer.on_canvas.map(|at| view.design_from_window(at)));
    let selected =
        selection.signal.map(|signal| (signal, clicked.0.unwrap_or_else(|| source_of(circuit, signal))));
    let target = pointed_at.or(selected).map(|(signal, near)| (circuit.behind_buses(signal), near));
    for command in commands.read() {
        match (command, target) {
            (Command::UnpinAll, _) => edit_labels(&mut door, "unpin values", Vec::clear),
            (Command::PinValue | Command::NextFormat, Some((signal, near))) => {
                let port = circuit.signal_name(signal);
                match pins.format_of(signal) {
                    None => {
                        let (format, near) = (Format::usual(circuit, signal).key(), near.round().as_ivec2());
                        let label = PinnedLabel {
                            port,
                            format,
                            near: Some(Point::new(near.x, near.y)),
                            origin: default(),
                        };
                        edit_labels(&mut door, "pin value", |labels| labels.push(label));
                    }
                    Some(_) if *command == Command::PinValue => {
                        edit_labels(&mut door, "unpin value", move |labels| {
                            labels.retain(|it| it.port != port)
                        });
                    }
                    Some(format) => {
                        set_format(&mut door, circuit, signal, format_after(format, circuit.width(signal)))
                    }
                }
            }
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
