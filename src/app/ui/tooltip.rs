//! Names what the pointer is over, and gives its values in hex, decimal and binary.

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::{self, LayerId, RichText, Ui};

use super::style::colour;
use super::{Screen, UiSystems};
use crate::app::appearance::Appearance;
use crate::app::chart::Occupant;
use crate::app::clock::Machine;
use crate::app::commands::Command;
use crate::app::document::Document;
use crate::app::edit::is_editing;
use crate::app::entities::{Port, area, position};
use crate::app::flow::Playback;
use crate::app::hover::{Hovered, Target};
use crate::app::inside::Insides;
use crate::app::program::Sources;
use crate::app::view::View;
use crate::circuit::{PortId, SignalId};
use crate::design::{ComponentId, Direction};
use crate::logic::Value;
use crate::parts::Role;
use crate::scene::{Ink, Scene, Theme};
use crate::sim::Simulator;

const MOST_PORTS: usize = 24;
const MOST_FORMULAS: usize = 8;
/// In place of a value that is still on its way.
pub const NOT_YET: &str = "not yet";

pub fn plugin(app: &mut App) {
    app.add_systems(
        EguiPrimaryContextPass,
        (mark, show.run_if(not(is_editing))).chain().in_set(UiSystems::Tooltip),
    );
}

/// Frames the part under the pointer and the part at fault. Wires light up through the buffer of values.
fn mark(
    mut screen: Screen,
    (document, machine, appearance): (Res<Document>, Res<Machine>, Res<Appearance>),
    (hovered, insides): (Res<Hovered>, Res<Insides>),
    view: Res<View>,
) {
    if insides.trail().next().is_some() && hovered.target.is_none() {
        return;
    }
    let place = |design: Vec2| egui::Pos2::from(view.window_from_design(design).to_array());
    let canvas =
        egui::Rect::from_min_max(view.canvas().min.to_array().into(), view.canvas().max.to_array().into());
    let painter = screen.context().layer_painter(LayerId::background()).with_clip_rect(canvas);
    let (scene, theme) = (document.scene(), &appearance.theme);
    let frame = |component: ComponentId, ink: Ink| {
        for area in scene.circuit[component].drawings.iter().map(|drawing| area(drawing.rect)) {
            let rect = egui::Rect::from_min_max(place(area.min), place(area.max)).expand(3.0);
            painter.rect_stroke(rect, 4, (2.5, colour(theme, ink)), egui::StrokeKind::Outside);
        }
    };
    if let Some(fault) = machine.0.fault() {
        frame(scene.circuit.outermost(fault.component_id), Ink::Fault);
    }
    match hovered.target {
        Some(Target::Part(component)) => frame(component, Ink::Highlight),
        Some(Target::Port(port)) => {
            if let Some(at) = scene.pin(port.direction, port.id).at {
                painter.circle_stroke(place(position(at)), 6.0, (2.5, colour(theme, Ink::Highlight)));
            }
        }
        _ => {}
    }
}

fn show(
    mut screen: Screen,
    (document, machine, appearance): (Res<Document>, Res<Machine>, Res<Appearance>),
    hovered: Res<Hovered>,
    (playback, sources): (Res<Playback>, Res<Sources>),
) {
    let Some(target) = hovered.target else { return };
    if matches!(target, Target::Part(id) if document.circuit()[id].part.role == Role::Input) {
        screen.context().set_cursor_icon(egui::CursorIcon::PointingHand);
    }
    let occupant = match target {
        Target::Part(id) => Occupant::shown_by(&document.circuit()[id], &machine.0, &sources),
        _ => None,
    };
    let (scene, theme, playback) = (document.scene(), &appearance.theme, Some(&*playback));
    match occupant {
        Some(occupant) => at_pointer(screen.context(), "", target, |ui| occupant_ui(ui, &occupant)),
        None => Report { scene, simulator: &machine.0, playback, within: "", theme }
            .show(screen.context(), target),
    }
}

fn at_pointer(context: egui::Context, within: &str, target: Target, add: impl FnOnce(&mut Ui)) {
    // An id for each target, as egui remembers a tooltip's size.
    let id = egui::Id::new(format!("{within}{target:?}"));
    egui::Tooltip::always_open(context, LayerId::background(), id, egui::PopupAnchor::Pointer)
        .gap(18.0)
        .show(|ui| {
            ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
            add(ui);
        });
}

pub struct Report<'a> {
    pub scene: Scene<'a>,
    pub simulator: &'a Simulator,
    /// Without it, every value has arrived.
    pub playback: Option<&'a Playback>,
    /// What comes before the names, inside a module.
    pub within: &'a str,
    pub theme: &'a Theme,
}

impl Report<'_> {
    pub fn show(&self, context: egui::Context, target: Target) {
        at_pointer(context, self.within, target, |ui| match target {
            Target::Part(id) => self.part_ui(ui, id),
            Target::Port(port) => self.port_ui(ui, port),
            Target::Wire(signal) => self.wire_ui(ui, signal),
        });
    }

    /// `None` until the value is there.
    fn port_value(&self, direction: Direction, port: PortId) -> Option<Value> {
        let is_there =
            self.playback.is_none_or(|playback| playback.has_reached(self.scene.circuit, direction, port));
        is_there.then(|| self.scene.pin(direction, port).tap.value(self.simulator))
    }

    fn wire_value(&self, signal: SignalId) -> Option<Value> {
        self.playback
            .is_none_or(|playback| playback.has_arrived(signal))
            .then(|| self.simulator.value(signal))
    }

    fn awaited_ui(&self, ui: &mut Ui, value: Option<Value>) {
        match value {
            Some(value) => value_ui(ui, value, self.theme),
            None => drop(ui.label("Its value has not arrived yet")),
        }
    }

    fn part_ui(&self, ui: &mut Ui, id: ComponentId) {
        let Some(component) = self.scene.design.component(id) else { return };
        title_ui(ui, &format!("{}{}", self.within, component.name), &component.class);
        let part = &self.scene.circuit[id].part;
        let ports = [Direction::In, Direction::Out].into_iter().flat_map(|direction| {
            (0..part.ports(direction).len()).map(move |index| (direction, PortId { component: id, index }))
        });
        let count = ports.clone().count();
        egui::Grid::new("ports").spacing([14.0, 2.0]).min_col_width(0.0).show(ui, |ui| {
            for heading in ["", "", "Hex", "Decimal", "Binary"] {
                ui.label(RichText::new(heading).small().weak());
            }
            ui.end_row();
            for (direction, port) in ports.take(MOST_PORTS) {
                ui.weak(direction.keyword());
                ui.label(&*self.scene.circuit.port(direction, port).name);
                if let Some(value) = self.port_value(direction, port) {
                    for text in spellings(value) {
                        ui.label(number(text, value, self.theme));
                    }
                } else {
                    ui.weak(NOT_YET);
                }
                ui.end_row();
            }
        });
        if count > MOST_PORTS {
            ui.weak(format!("and {} more ports", count - MOST_PORTS));
        }
        let is_formula = |name: &str| ["let.", "out.", "next."].iter().any(|kind| name.starts_with(kind));
        for formula in component.properties.iter().filter(|each| is_formula(&each.name)).take(MOST_FORMULAS) {
            let text = format!("{} = {}", formula.name.trim_start_matches("out."), formula.value);
            ui.add(egui::Label::new(RichText::new(text).monospace()).wrap());
        }
        let node = &self.scene.circuit[id];
        if let Some(table) = part.table.as_ref().filter(|_| self.playback.is_none_or(|it| it.has_fired(id))) {
            let row = self.simulator.active_row(node).map(|row| format!("Row {} fits", table.rows[row].0));
            ui.label(row.unwrap_or_else(|| "No row fits".to_owned()));
        }
        if node.has_inside() {
            ui.label(RichText::new("Zoom in, or double-click, to look inside").small().weak());
        }
        if part.role == Role::Input && self.within.is_empty() {
            let hint = if part.outputs[0].width == 1 { "Click to toggle" } else { "Click to set" };
            ui.label(RichText::new(hint).small().weak());
        }
    }

    fn port_ui(&self, ui: &mut Ui, port: Port) {
        let pin = self.scene.pin(port.direction, port.id);
        title_ui(
            ui,
            &self.scene.circuit.port_name(port.direction, port.id),
            &format!("{}, {}", port.direction.noun(), bits(pin.tap.width)),
        );
        if let (Direction::In, Some(signal)) = (port.direction, pin.tap.signal) {
            ui.weak(format!("from {}", self.scene.circuit.signal_name(signal)));
        }
        self.awaited_ui(ui, self.port_value(port.direction, port.id));
    }

    fn wire_ui(&self, ui: &mut Ui, signal: SignalId) {
        title_ui(
            ui,
            &format!(
                "{}{}",
                self.within,
                self.scene.circuit.signal_name(self.scene.circuit.behind_buses(signal))
            ),
            &bits(self.simulator.value(signal).width),
        );
        self.awaited_ui(ui, self.wire_value(signal));
        let hint = match (self.within, Command::PinValue.entry().keys[0]) {
            ("", key) => format!("Click to select, {key} to pin the value"),
            (_, key) => format!("{key} adds it to the watches"),
        };
        ui.label(RichText::new(hint).small().weak());
    }
}

fn occupant_ui(ui: &mut Ui, occupant: &Occupant) {
    ui.heading(&occupant.stage);
    ui.monospace(&occupant.instruction);
    ui.weak(&occupant.whence);
}

fn title_ui(ui: &mut Ui, name: &str, kind: &str) {
    ui.horizontal(|ui| {
        ui.heading(name);
        ui.weak(kind);
    });
}

fn bits(width: u32) -> String {
    format!("{width} bit{}", if width == 1 { "" } else { "s" })
}

pub fn value_ui(ui: &mut Ui, value: Value, theme: &Theme) {
    if value.bits.is_none() {
        ui.colored_label(colour(theme, Ink::Invalid), "x: no valid value in this cycle");
        return;
    }
    egui::Grid::new("value").spacing([14.0, 2.0]).show(ui, |ui| {
        for (base, text) in ["Hex", "Decimal", "Binary"].into_iter().zip(spellings(value)) {
            ui.weak(base);
            ui.label(number(text, value, theme));
            ui.end_row();
        }
    });
}

fn number(text: String, value: Value, theme: &Theme) -> RichText {
    RichText::new(text)
        .monospace()
        .color(colour(theme, if value.bits.is_some() { Ink::Text } else { Ink::Invalid }))
}

/// Hex, decimal and binary. A byte or more with its top bit set is also read as signed.
fn spellings(value: Value) -> [String; 3] {
    let Some(bits) = value.bits else { return ["x"; 3].map(String::from) };
    let decimal = match value.signed() {
        Some(signed @ ..0) if value.width >= 8 => format!("{bits} ({signed})"),
        _ => bits.to_string(),
    };
    let mut binary = format!("{bits:0digits$b}", digits = value.width as usize);
    for at in (1..binary.len()).rev().skip(7).step_by(8) {
        binary.insert(at, ' ');
    }
    [format!("0x{bits:0digits$x}", digits = value.width.div_ceil(4) as usize), decimal, binary]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_are_spelled_in_three_bases() {
        assert_eq!(spellings(Value::new(5, 3)), ["0x5", "5", "101"]);
        assert_eq!(spellings(Value::new(0x2FE, 10)), ["0x2fe", "766 (-258)", "10 11111110"]);
        assert_eq!(spellings(Value::new(0x0102, 16)), ["0x0102", "258", "00000001 00000010"]);
        assert_eq!(spellings(Value { bits: None, width: 32 }), ["x", "x", "x"]);
    }
}
