//! Editing in the window: the mode, and the commands that need no panel.

mod actions;
mod aids;
mod arranging;
mod door;
mod drag;
mod gesture;
mod grip;
mod nudge;

use bevy::prelude::*;

pub use self::actions::{Clipboard, Site, add_part, can_act};
pub use self::aids::Aids;
pub use self::arranging::Arranging;
pub use self::door::{Desk, Door, EditQueue, Edited};
pub use self::drag::Drag;
pub use self::gesture::Gesture;
pub use self::grip::{Finder, Grip, handles};
pub use self::nudge::arrows_nudge;
use super::AppSystems;
use super::commands::Command;
use super::document::Document;
use super::entities::nearest_point;
use super::hover::LastClick;
use super::pace::Pace;
use super::selection::Selection;
use crate::editor::{Item, pinned_segments, unpin};
use crate::geometry::Point;

pub fn plugin(app: &mut App) {
    app.init_resource::<Mode>()
        .configure_sets(
            Update,
            (EditSystems::Gestures, EditSystems::Commands, EditSystems::Door)
                .chain()
                .in_set(AppSystems::Edit),
        )
        .add_plugins((actions::plugin, aids::plugin, door::plugin, gesture::plugin, nudge::plugin))
        .add_plugins(arranging::plugin)
        .add_systems(Update, (switch_mode, obey_commands).chain().in_set(EditSystems::Commands));
}

/// The order within [`AppSystems::Edit`].
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum EditSystems {
    /// These come first, while the entities still match the circuit.
    Gestures,
    /// What these hand to the [`Door`] is done in the same frame.
    Commands,
    Door,
}

/// The simulation runs in both modes. They differ in what the pointer does, and in their panels.
#[derive(Resource, Default)]
pub struct Mode {
    pub is_editing: bool,
}

pub fn is_editing(mode: Res<Mode>) -> bool {
    mode.is_editing
}

fn switch_mode(
    mut commands: MessageReader<Command>,
    (mut mode, mut selection, mut pace): (ResMut<Mode>, ResMut<Selection>, ResMut<Pace>),
) {
    for _ in commands.read().filter(|&&command| command == Command::ToggleEditing) {
        mode.is_editing ^= true;
        selection.port = None;
        pace.animate();
    }
}

fn obey_commands(
    mut commands: MessageReader<Command>,
    (mode, document, clicked): (Res<Mode>, Res<Document>, Res<LastClick>),
    mut selection: ResMut<Selection>,
    mut door: Door,
) {
    for command in commands.read() {
        match command {
            Command::Undo => door.submit(|desk| {
                let step = desk.editor.undo().ok_or("There is nothing to undo")?;
                desk.say(format!("Undid {step}"));
                Ok(())
            }),
            Command::Redo => door.submit(|desk| {
                let step = desk.editor.redo().ok_or("There is nothing to redo")?;
                desk.say(format!("Redid {step}"));
                Ok(())
            }),
            Command::SelectAll if mode.is_editing => {
                let circuit = document.circuit();
                let parts = circuit.nodes().filter(|(_, node)| !node.drawings.is_empty());
                let captions = (0..circuit.captions.len()).map(Item::Caption);
                *selection = Selection::of(parts.map(|(id, _)| Item::Part(id)).chain(captions));
            }
            Command::UnpinWire if mode.is_editing => {
                let clicked = clicked.0.map(nearest_point);
                door.submit(move |desk| unpin_wire(desk, clicked));
            }
            _ => {}
        }
    }
}

fn unpin_wire(desk: &mut Desk, clicked: Option<Point>) -> Result<(), String> {
    let (design, circuit) = (desk.editor.design(), desk.editor.circuit());
    let signal = desk.selection.signal.ok_or("Click a pinned wire first")?;
    let source = circuit.signal_name(signal);
    if pinned_segments(design, Some(&source)).is_empty() {
        return Err(format!("The wire of {source} is not pinned"));
    }
    let on_wire = desk
        .editor
        .wiring()
        .wire_of(circuit, signal)
        .zip(clicked)
        .and_then(|(wire, at)| Some(wire.pieces[wire.piece_near(at)?].segment.nearest_to(at)));
    let edit = unpin(design, &source, on_wire);
    desk.editor.edit("unpin", [edit]);
    Ok(())
}
