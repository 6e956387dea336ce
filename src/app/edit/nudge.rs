//! Moves what is selected with the arrow keys.

use bevy::input::keyboard::KeyboardInput;
use bevy::prelude::*;

use super::{Aids, Desk, Door, EditSystems, Mode};
use crate::app::commands::{KeyboardTaken, Modifiers};
use crate::app::entities::Port;
use crate::app::selection::Selection;
use crate::editor::{moved_together, port_moved};
use crate::geometry::Point;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, read_keys.in_set(EditSystems::Commands));
}

/// Otherwise they move the picture.
pub fn arrows_nudge(mode: Res<Mode>, selection: Res<Selection>) -> bool {
    nudges(&mode, &selection)
}

fn nudges(mode: &Mode, selection: &Selection) -> bool {
    mode.is_editing && (!selection.items.is_empty() || selection.port.is_some())
}

/// A run of nudges to one selection is one step to undo.
fn read_keys(
    mut presses: MessageReader<KeyboardInput>,
    (keys, taken, aids): (Res<ButtonInput<KeyCode>>, Res<KeyboardTaken>, Res<Aids>),
    (mode, selection): (Res<Mode>, Res<Selection>),
    mut door: Door,
    mut is_in_run: Local<bool>,
) {
    *is_in_run &= !selection.is_changed();
    let stride = if Modifiers::of(&keys).has_shift { aids.grid() } else { 1 };
    let offsets =
        presses.read().filter(|press| press.state.is_pressed()).filter_map(|press| match press.key_code {
            KeyCode::ArrowLeft => Some(Point::new(-stride, 0)),
            KeyCode::ArrowRight => Some(Point::new(stride, 0)),
            KeyCode::ArrowUp => Some(Point::new(0, -stride)),
            KeyCode::ArrowDown => Some(Point::new(0, stride)),
            _ => None,
        });
    if let Some(offset) =
        offsets.reduce(|all, one| all + one).filter(|_| !taken.0 && nudges(&mode, &selection))
    {
        let joins = std::mem::replace(&mut *is_in_run, true);
        door.submit(move |desk| nudge(desk, offset, joins));
    }
}

fn nudge(desk: &mut Desk, offset: Point, joins: bool) -> Result<(), String> {
    let (design, circuit, before) =
        (desk.editor.design(), desk.editor.circuit(), desk.editor.history().version());
    let edits = match desk.selection.port {
        Some(Port { direction, id }) => {
            let place = circuit[id.component].place(direction, id.index).ok_or("This port has no place")?;
            vec![
                port_moved(design, circuit, direction, id, place.at + offset)
                    .ok_or("Another port is there")?,
            ]
        }
        None => moved_together(design, circuit, &desk.selection.items, offset),
    };
    desk.editor.edit("nudge", edits);
    if joins && desk.editor.history().version() != before {
        desk.editor.join_last_steps();
    }
    Ok(())
}
