//! A part's ports with their connections, and a wire.

use bevy_egui::egui::{self, Button, Color32, RichText, Ui};

use super::field::{Field, opposite};
use super::{Inspector, heading, note, row};
use crate::app::commands::Command;
use crate::app::entities::Port;
use crate::app::ui::style::zoomed;
use crate::circuit::{PortId, SignalId};
use crate::design::{ComponentId, Direction};
use crate::editor::{disconnected, pinned_segments, port_switched, unpin};

/// A clock-like signal can have many thousands of readers.
const MOST_LISTED: usize = 40;
/// In points: the two switches after a port's field, and the list before them.
const SWITCHES_WIDTH: f32 = 74.0;
const COLOURS: [[u8; 3]; 6] = [
    [0xD3, 0x2F, 0x2F],
    [0xE0, 0x7B, 0x00],
    [0x2E, 0x8B, 0x3D],
    [0x00, 0x8C, 0x99],
    [0x1E, 0x63, 0xD6],
    [0x8E, 0x3F, 0xC4],
];

fn bits(width: u32) -> String {
    format!("{width} bit{}", if width == 1 { "" } else { "s" })
}

impl Inspector<'_, '_> {
    pub(super) fn ports_ui(&mut self, ui: &mut Ui, component: ComponentId) {
        let part = self.document.circuit()[component].part.clone();
        for (direction, title) in [(Direction::In, "Inputs"), (Direction::Out, "Outputs")] {
            if !part.ports(direction).is_empty() {
                ui.separator();
                ui.horizontal(|ui| {
                    note(ui, title);
                    ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                        note(ui, "shown, wired")
                    });
                });
            }
            for index in 0..part.ports(direction).len() {
                self.port_ui(ui, Port { direction, id: PortId { component, index } });
            }
        }
    }

    fn port_ui(&mut self, ui: &mut Ui, port @ Port { direction, id }: Port) {
        let circuit = self.document.circuit();
        let (node, spec) = (&circuit[id.component], circuit.port(direction, id).clone());
        let (driver, hint) = match direction {
            Direction::In => {
                (node.drivers[id.index].map(|signal| circuit.signal_name(signal)), "open".to_owned())
            }
            Direction::Out => match &circuit[node.signal(id.index)].readers[..] {
                [] => (None, "not read".to_owned()),
                [only] => (None, format!("to {}", circuit.port_name(Direction::In, *only))),
                all => (None, format!("to {} inputs", all.len())),
            },
        };
        let (place, is_drawn) = (node.place(direction, id.index), !node.drawings.is_empty());
        let (field, before) =
            (Field::Connection(direction, id), place.map_or((false, false), |at| (at.visible, at.routed)));
        let (mut label, mut switches) = (RichText::new(&*spec.name), before);
        if self.selection.port == Some(port) {
            label = label.background_color(ui.visuals().selection.bg_fill);
        }
        let label = row(ui, label, |ui| {
            ui.spacing_mut().item_spacing.x = 3.0;
            ui.spacing_mut().interact_size.x = 0.0;
            let width = ui.available_width() - zoomed(ui, SWITCHES_WIDTH);
            self.fields.ui(ui, field.clone(), &driver.unwrap_or_default(), &hint, width).on_hover_text(
                format!("Type the name of an {}, as Part:port, to connect it", opposite(direction).noun()),
            );
            ui.menu_button("⏷", |ui| self.partners_ui(ui, port))
                .response
                .on_hover_text("Choose a port of the same width");
            ui.add_enabled(is_drawn, egui::Checkbox::without_text(&mut switches.0))
                .on_hover_text("Show the port");
            ui.add_enabled(is_drawn, egui::Checkbox::without_text(&mut switches.1))
                .on_hover_text("Draw wires to it");
        });
        label.on_hover_text(bits(spec.width));
        self.fields.refusal_ui(ui, |other| *other == field);
        if switches != before {
            self.door.submit(move |desk| {
                let (design, circuit) = (desk.editor.design(), desk.editor.circuit());
                let edit = (circuit
                    .node(id.component)
                    .filter(|node| id.index < node.part.ports(direction).len()))
                .and_then(|_| port_switched(design, circuit, (direction, id), switches.0, switches.1));
                desk.editor.edit("port switch", edit);
                Ok(())
            });
        }
    }

    /// The ports that fit: for an output, only open inputs.
    fn partners_ui(&mut self, ui: &mut Ui, Port { direction, id }: Port) {
        let (circuit, towards) = (self.document.circuit(), opposite(direction));
        let all = circuit.nodes().flat_map(|(component, node)| {
            let is_free = move |&index: &usize| towards == Direction::Out || node.drivers[index].is_none();
            (0..node.part.ports(towards).len()).filter(is_free).map(move |index| PortId { component, index })
        });
        let fitting =
            all.filter(|&other| circuit.port(towards, other).width == circuit.port(direction, id).width);
        let names: Vec<String> =
            fitting.take(MOST_LISTED).map(|other| circuit.port_name(towards, other)).collect();
        egui::ScrollArea::vertical().max_height(260.0).show(ui, |ui| {
            for name in &names {
                if ui.button(name).clicked() {
                    Field::Connection(direction, id).submit(&mut self.door, name.clone(), self.aids.grid());
                }
            }
            match names.len() {
                0 => note(ui, "No free port has the same width."),
                MOST_LISTED => note(ui, "Type the name of any other."),
                _ => {}
            }
        });
    }

    pub(super) fn wire_ui(&mut self, ui: &mut Ui, signal: SignalId) {
        let (design, circuit) = (self.document.design(), self.document.circuit());
        let (name, readers) = (circuit.signal_name(signal), &circuit[signal].readers);
        let listed: Vec<_> = readers
            .iter()
            .take(MOST_LISTED)
            .map(|&port| (port, circuit.port_name(Direction::In, port)))
            .collect();
        let (unlisted, pins) = (readers.len() - listed.len(), pinned_segments(design, Some(&name)).len());
        ui.label(format!("{name}, {}", bits(circuit.width(signal))));
        if let Some(wire) = self.document.wiring().wire_of(circuit, signal) {
            heading(ui, "Colour");
            self.colour_ui(ui, wire.colour);
        }
        heading(ui, "Readers");
        for (port, reader) in listed {
            ui.horizontal(|ui| {
                if ui.button("×").on_hover_text("Disconnect it").clicked() {
                    self.door.submit(move |desk| {
                        let is_there =
                            |&signal: &SignalId| desk.editor.circuit()[signal].readers.contains(&port);
                        desk.selection.signal.filter(is_there).ok_or("That is gone")?;
                        let edits = disconnected(desk.editor, &[port]);
                        desk.editor.edit("disconnect", edits);
                        Ok(())
                    });
                }
                ui.add(egui::Label::new(reader).truncate());
            });
        }
        if unlisted > 0 {
            note(ui, &format!("and {unlisted} more"));
        }
        ui.separator();
        if pins == 0 {
            note(ui, "The router places it. Drag it sideways to pin a stretch.");
        } else if ui.button("Unpin the whole wire").on_hover_text(Command::UnpinWire.entry().help).clicked() {
            self.door.submit(move |desk| {
                let edit = unpin(desk.editor.design(), &name, None);
                desk.editor.edit("unpin", [edit]);
                Ok(())
            });
        }
    }

    /// A drag in the picker is one step to undo.
    fn colour_ui(&mut self, ui: &mut Ui, old: Option<[u8; 3]>) {
        let mut new = old;
        ui.horizontal_wrapped(|ui| {
            if ui.add(Button::new("Usual").selected(old.is_none())).clicked() {
                new = None;
            }
            for colour @ [red, green, blue] in COLOURS {
                let stroke = (if old == Some(colour) { 2.0 } else { 0.0 }, ui.visuals().text_color());
                let swatch = Button::new("").fill(Color32::from_rgb(red, green, blue)).stroke(stroke);
                if ui.add(swatch.min_size(egui::vec2(20.0, 18.0))).clicked() {
                    new = Some(colour);
                }
            }
            let mut picked = old.unwrap_or([0x80; 3]);
            if ui.color_edit_button_srgb(&mut picked).on_hover_text("Any other colour").changed() {
                new = Some(picked);
            }
        });
        if new != old {
            let joins = std::mem::replace(&mut *self.is_picking_colour, true);
            self.door.submit(move |desk| {
                let before = desk.editor.history().version();
                desk.editor.colour_wire(desk.selection.signal.ok_or("No wire is selected")?, new)?;
                if joins && desk.editor.history().version() != before {
                    desk.editor.join_last_steps();
                }
                Ok(())
            });
        }
        *self.is_picking_colour &= ui.input(|input| input.pointer.primary_down());
    }
}
