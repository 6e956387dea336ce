//! The menu that a right click on the canvas opens while editing.

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::{self, Button, LayerId, Popup, PopupAnchor, Ui};

use super::offers::Offers;
use super::{Screen, UiSystems};
use crate::app::commands::Command::{self, *};
use crate::app::edit::{Gesture, Grip, is_editing};
use crate::app::hover::LastClick;
use crate::app::navigate::Pointer;
use crate::app::selection::Selection;
use crate::app::view::View;

pub const ALIGNING: &[Command] = &[AlignLeft, AlignCentres, AlignRight, AlignTop, AlignMiddles, AlignBottom];
pub const DISTRIBUTING: &[Command] = &[DistributeAcross, DistributeDown];
pub const FLIPPING: &[Command] = &[FlipHorizontally, FlipVertically];

pub fn plugin(app: &mut App) {
    app.add_systems(
        EguiPrimaryContextPass,
        (open, show).chain().run_if(is_editing).in_set(UiSystems::Dialogs),
    );
}

fn id() -> egui::Id {
    egui::Id::new("canvas menu")
}

fn is_asked_for(context: &egui::Context, pointer: &Pointer) -> bool {
    pointer.on_canvas.is_some() && context.input(|input| input.pointer.secondary_clicked())
}

/// The menu is about what was clicked, so that is selected first.
fn open(
    mut screen: Screen,
    (pointer, gesture, view): (Res<Pointer>, Res<Gesture>, Res<View>),
    (mut selection, mut clicked): (ResMut<Selection>, ResMut<LastClick>),
) {
    if !is_asked_for(&screen.context(), &pointer) || gesture.drag().is_some() {
        return;
    }
    clicked.0 = pointer.on_canvas.map(|at| view.design_from_window(at));
    *selection = match gesture.aim {
        Some(Grip::Item(item) | Grip::Handle(item, _)) if selection.items.contains(&item) => return,
        Some(Grip::Item(item) | Grip::Handle(item, _)) => Selection::of([item]),
        Some(Grip::Port(port)) => Selection { port: Some(port), ..default() },
        Some(Grip::Wire(signal)) => Selection::of_wire(signal),
        None => Selection::default(),
    };
}

fn show(
    mut screen: Screen,
    (pointer, gesture, selection): (Res<Pointer>, Res<Gesture>, Res<Selection>),
    offers: Offers,
    mut commands: MessageWriter<Command>,
) {
    let context = screen.context();
    let opens = is_asked_for(&context, &pointer) && gesture.drag().is_none();
    let mut list = |ui: &mut Ui, listed: &[Command]| {
        for &command in listed {
            let label = if command == Delete && selection.items.is_empty() {
                "Disconnect".into()
            } else if command == TogglePin && offers.is_ticked(command) {
                "Unpin".into()
            } else {
                offers.label(command)
            };
            let item =
                Button::new(label).shortcut_text(command.entry().keys.first().copied().unwrap_or_default());
            if ui.add_enabled(offers.is_enabled(command), item).clicked() {
                commands.write(command);
            }
        }
    };
    let menu = Popup::new(id(), context, PopupAnchor::PointerFixed, LayerId::background())
        .kind(egui::PopupKind::Menu)
        .layout(egui::Layout::top_down_justified(egui::Align::Min))
        .style(egui::containers::menu::menu_style)
        .open_memory(opens.then_some(egui::SetOpenCommand::Bool(true)));
    menu.show(|ui| {
        ui.set_min_width(190.0);
        ui.spacing_mut().button_padding = egui::vec2(7.0, 2.0);
        if selection.is_empty() {
            list(ui, &[AddPart, AddCaption, Paste, SelectAll]);
            ui.separator();
            return list(ui, &[Undo, Redo, Arrange, RouteAgain]);
        }
        if selection.items.is_empty() {
            return list(ui, if selection.signal.is_some() { &[Delete, UnpinWire] } else { &[Delete] });
        }
        list(ui, &[Cut, Copy, Duplicate, Delete, Rename]);
        ui.separator();
        if selection.has_parts() {
            list(ui, &[Arrange, TogglePin, MakeModule]);
        }
        if offers.is_enabled(InlineModule) {
            list(ui, &[InlineModule]);
        }
        list(ui, FLIPPING);
        if selection.items.len() > 1 {
            ui.separator();
            list(ui, ALIGNING);
            list(ui, DISTRIBUTING);
        }
    });
}
