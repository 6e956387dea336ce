//! The commands that add, delete, copy and arrange things.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::EguiClipboard;

use super::{Aids, Desk, Door, EditSystems, Mode};
use crate::app::commands::Command;
use crate::app::document::Document;
use crate::app::entities::{Port, nearest_point};
use crate::app::hover::LastClick;
use crate::app::navigate::Pointer;
use crate::app::readouts::Readouts;
use crate::app::selection::Selection;
use crate::app::view::View;
use crate::design::Direction;
use crate::editor::{self, Axis, Edge, Item, Landing};
use crate::geometry::{self, Point};
use crate::inside::Drawn;
use crate::parts::{Class, Part};

pub fn plugin(app: &mut App) {
    app.add_systems(Update, obey_commands.in_set(EditSystems::Commands));
}

/// Whether an editing command has something to act on. Other commands give `None`.
pub fn can_act(command: Command, mode: &Mode, selection: &Selection, document: &Document) -> Option<bool> {
    let count = selection.items.len();
    let has_subject = match command {
        Command::Paste | Command::AddPart | Command::AddCaption => true,
        Command::Cut | Command::Copy | Command::Duplicate => count > 0,
        Command::Delete => !selection.is_empty(),
        Command::Rename => count == 1 || selection.port.is_some(),
        Command::RouteAgain | Command::ReplayRouting => document.wiring().has_wires(),
        Command::Arrange | Command::ArrangeRightwards | Command::ArrangeDownwards => {
            document.circuit().nodes().next().is_some()
        }
        Command::TogglePin | Command::MakeModule => selection.has_parts(),
        Command::InlineModule => {
            selection.component().is_some_and(|id| document.circuit()[id].instance().is_some())
        }
        Command::StoreWires => !document.editor.stores_wires(),
        _ => count >= Arrangement::of(command)?.least_items(),
    };
    Some(mode.is_editing && has_subject)
}

#[derive(Clone, Copy)]
enum Arrangement {
    Align(Axis, Edge),
    Distribute(Axis),
    Flip(Axis),
}

impl Arrangement {
    const fn of(command: Command) -> Option<Self> {
        Some(match command {
            Command::AlignLeft => Self::Align(Axis::Horizontal, Edge::Start),
            Command::AlignCentres => Self::Align(Axis::Horizontal, Edge::Middle),
            Command::AlignRight => Self::Align(Axis::Horizontal, Edge::End),
            Command::AlignTop => Self::Align(Axis::Vertical, Edge::Start),
            Command::AlignMiddles => Self::Align(Axis::Vertical, Edge::Middle),
            Command::AlignBottom => Self::Align(Axis::Vertical, Edge::End),
            Command::DistributeAcross => Self::Distribute(Axis::Horizontal),
            Command::DistributeDown => Self::Distribute(Axis::Vertical),
            Command::FlipHorizontally => Self::Flip(Axis::Horizontal),
            Command::FlipVertically => Self::Flip(Axis::Vertical),
            _ => return None,
        })
    }

    const fn least_items(self) -> usize {
        match self {
            Self::Flip(_) => 1,
            Self::Align(..) => 2,
            Self::Distribute(_) => 3,
        }
    }

    fn make(self, desk: &mut Desk) -> Result<(), String> {
        let (design, circuit, items) = (desk.editor.design(), desk.editor.circuit(), &desk.selection.items);
        let (label, edits) = match self {
            Self::Align(axis, edge) => ("align", editor::aligned(design, circuit, items, axis, edge)),
            Self::Distribute(axis) => ("distribute", editor::distributed(design, circuit, items, axis)),
            Self::Flip(axis) => ("flip", editor::flipped(design, circuit, items, axis)),
        };
        desk.editor.edit(label, edits);
        Ok(())
    }
}

/// Says where new things go.
#[derive(SystemParam)]
pub struct Site<'w> {
    pub view: Res<'w, View>,
    pub aids: Res<'w, Aids>,
    pub pointer: Res<'w, Pointer>,
    clicked: Res<'w, LastClick>,
}

impl Site<'_> {
    /// At a place in the design, or else in the middle of what is in sight.
    pub fn landing(&self, chosen: Option<Vec2>) -> Landing {
        let visible = self.view.visible();
        Landing {
            centre: nearest_point(chosen.unwrap_or(visible.center())),
            sight: geometry::Rect::spanning(nearest_point(visible.min), nearest_point(visible.max)),
            grid: if self.aids.snaps_to_grid { self.aids.grid() } else { 1 },
            is_chosen: chosen.is_some(),
        }
    }

    pub fn pointed_at(&self) -> Option<Vec2> {
        self.pointer.on_canvas.map(|at| self.view.design_from_window(at))
    }

    /// While the pointer is on a menu, the last click stands for it.
    fn at_pointer(&self) -> Landing {
        self.landing(self.pointed_at().or(self.clicked.0.filter(|&at| self.view.visible().contains(at))))
    }
}

/// A part that is dragged to its place goes exactly there. Any other finds a free spot.
pub fn add_part(door: &mut Door, class: &'static Class<Part>, landing: Landing, grid: i32) {
    door.submit(move |desk| {
        let place = |rect| {
            if landing.is_chosen { landing.offset(rect) } else { landing.free_offset(desk.editor, rect) }
        };
        let (id, edit) = editor::part_added(desk.editor, class, grid, place);
        desk.editor.edit("new part", [edit]);
        desk.select([Item::Part(id)]);
        Ok(())
    });
}

/// The system's clipboard, or where there is none, what was last copied here.
#[derive(SystemParam)]
pub struct Clipboard<'w, 's> {
    system: Option<ResMut<'w, EguiClipboard>>,
    own: Local<'s, String>,
}

impl Clipboard<'_, '_> {
    fn set(&mut self, text: String) {
        if let Some(system) = &mut self.system {
            system.set_text(&text);
        }
        *self.own = text;
    }

    pub fn get(&mut self) -> String {
        self.system.as_mut().and_then(|system| system.get_text()).unwrap_or_else(|| self.own.clone())
    }
}

fn obey_commands(
    mut commands: MessageReader<Command>,
    (mode, document, selection): (Res<Mode>, Res<Document>, Res<Selection>),
    (site, mut clipboard, mut readouts): (Site, Clipboard, ResMut<Readouts>),
    mut door: Door,
) {
    for &command in commands.read().filter(|&&each| can_act(each, &mode, &selection, &document) == Some(true))
    {
        let copy = || editor::copied(document.design(), document.circuit(), &selection.items);
        match command {
            Command::Copy => {
                clipboard.set(copy());
                let count = selection.items.len();
                readouts.say(format!("Copied {count} item{}", if count == 1 { "" } else { "s" }));
            }
            Command::Cut => {
                clipboard.set(copy());
                door.submit(|desk| delete(desk, "cut", None));
            }
            Command::Paste => {
                let (text, landing) = (clipboard.get(), site.at_pointer());
                door.submit(move |desk| paste(desk, "paste", &text, &landing));
            }
            Command::Duplicate => {
                let (text, mut landing) = (copy(), site.landing(None));
                landing.centre =
                    editor::bounds(document.design(), &selection.items).unwrap_or(landing.sight).centre();
                door.submit(move |desk| paste(desk, "duplicate", &text, &landing));
            }
            Command::Delete => {
                let clicked = site.clicked.0.map(nearest_point);
                door.submit(move |desk| delete(desk, "delete", clicked));
            }
            Command::AddCaption => {
                let landing = site.at_pointer();
                door.submit(move |desk| {
                    let (item, edit) = editor::caption_added(desk.editor, &landing);
                    desk.editor.edit("new caption", [edit]);
                    desk.select([item]);
                    Ok(())
                });
            }
            Command::TogglePin => door.submit(|desk| {
                let (circuit, items) = (desk.editor.circuit(), &desk.selection.items);
                let label = if editor::has_loose_part(circuit, items) { "pin" } else { "unpin" };
                desk.editor.edit(label, editor::pins_toggled(desk.editor.design(), circuit, items));
                Ok(())
            }),
            Command::MakeModule => {
                let grid = site.aids.grid();
                door.submit(move |desk| {
                    let (id, edits) =
                        editor::made_module(desk.editor, &desk.selection.items, "module", grid)?;
                    desk.editor.edit("make module", edits);
                    desk.select([Item::Part(id)]);
                    Ok(())
                });
            }
            Command::InlineModule => {
                let grid = site.aids.grid();
                door.submit(move |desk| inline(desk, grid));
            }
            Command::StoreWires => door.submit(|desk| {
                desk.editor.store_wires("store wires")?;
                desk.say("The wires are now saved with the design");
                Ok(())
            }),
            _ => {
                if let Some(arrangement) = Arrangement::of(command) {
                    door.submit(move |desk| arrangement.make(desk));
                }
            }
        }
    }
}

fn inline(desk: &mut Desk, grid: i32) -> Result<(), String> {
    let selected =
        desk.selection.component().and_then(|id| Some((id, desk.editor.circuit()[id].instance()?)));
    let (id, instance) = selected.ok_or("Select a module first")?;
    let drawn = Drawn::of(&instance.definition)?;
    let (items, edits) = editor::inlined(desk.editor, id, &drawn.design, grid)?;
    desk.editor.edit("inline", edits);
    desk.select(items);
    Ok(())
}

fn paste(desk: &mut Desk, label: &str, text: &str, landing: &Landing) -> Result<(), String> {
    let (items, edits) = editor::pasted(desk.editor, text, landing)?;
    desk.editor.edit(label, edits);
    desk.select(items);
    Ok(())
}

fn delete(desk: &mut Desk, label: &str, clicked: Option<Point>) -> Result<(), String> {
    let circuit = desk.editor.circuit();
    let inputs = match (desk.selection.port, desk.selection.signal) {
        (Some(Port { direction: Direction::In, id }), _) => {
            circuit[id.component].drivers[id.index].map(|_| id).into_iter().collect()
        }
        (Some(Port { id, .. }), _) => circuit[circuit[id.component].signal(id.index)].readers.clone(),
        (_, Some(signal)) => editor::branch_readers(desk.editor, signal, clicked),
        (None, None) => {
            let edits = editor::removed(desk.editor, &desk.selection.items);
            desk.editor.edit(label, edits);
            desk.select([]);
            return Ok(());
        }
    };
    let words = match inputs[..] {
        [] => return Err("No connection is there to delete".into()),
        [input] => format!("Disconnected {}", circuit.port_name(Direction::In, input)),
        _ => format!("Disconnected {} inputs", inputs.len()),
    };
    let edits = editor::disconnected(desk.editor, &inputs);
    desk.editor.edit("disconnect", edits);
    desk.select([]);
    desk.say(words);
    Ok(())
}
