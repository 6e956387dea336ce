//! The register file's values, with those that this cycle reads or has just written marked.

use bevy_egui::egui::{self, Align2, RichText, Sense, TextStyle, Ui, vec2};

use super::style::{colour, tint};
use super::tooltip::value_ui;
use crate::app::document::Document;
use crate::app::flow::Playback;
use crate::logic::Value;
use crate::scene::{Ink, MONO_ADVANCE, RegisterFile, Theme};
use crate::sim::Simulator;

/// In letters: the longest name, and the spaces round it and the value.
const NAME_COLUMNS: f32 = 8.0;

#[derive(Default)]
pub struct RegistersPanel {
    is_decimal: bool,
}

impl RegistersPanel {
    pub fn ui(
        &mut self,
        ui: &mut Ui,
        document: &Document,
        simulator: &Simulator,
        playback: &Playback,
        theme: &Theme,
    ) {
        let Some(file) = document.register_file else {
            ui.weak("This design has no register file.");
            return;
        };
        ui.horizontal(|ui| self.header_ui(ui, simulator, theme));
        let letter = TextStyle::Monospace.resolve(ui.style()).size * MONO_ADVANCE;
        let longest = self.text(Value::new(1 << file.width.saturating_sub(1), file.width)).len() as f32;
        let fitting = (ui.available_width() / ((NAME_COLUMNS + longest) * letter)) as u32;
        let columns = fitting.clamp(1, 4);
        let rows = file.count().div_ceil(columns);
        let cell =
            vec2(ui.available_width() / columns as f32, ui.text_style_height(&TextStyle::Monospace).round());

        ui.spacing_mut().item_spacing.y = 0.0;
        egui::ScrollArea::vertical().auto_shrink(false).show_rows(ui, cell.y, rows as usize, |ui, range| {
            for row in range {
                let (line, _) = ui.allocate_exact_size(vec2(ui.available_width(), cell.y), Sense::hover());
                for column in 0..columns {
                    let rect = egui::Rect::from_min_size(line.min + vec2(cell.x * column as f32, 0.0), cell);
                    let rect = rect
                        .with_max_x(rect.right().min(rect.left() + (NAME_COLUMNS + longest) * letter) - 4.0);
                    let register = column * rows + row as u32;
                    let is_read = playback.has_fired(file.component) && file.is_read(register, simulator);
                    self.register_ui(ui, rect, (file, register), is_read, simulator, theme);
                }
            }
        });
    }

    fn header_ui(&mut self, ui: &mut Ui, simulator: &Simulator, theme: &Theme) {
        ui.spacing_mut().button_padding = vec2(6.0, 1.0);
        ui.selectable_value(&mut self.is_decimal, false, "Hex");
        ui.selectable_value(&mut self.is_decimal, true, "Decimal");
        ui.separator();
        ui.label(RichText::new(" read ").small().background_color(colour(theme, Ink::ReadFill)));
        ui.label(RichText::new(" just written ").small().background_color(colour(theme, Ink::WriteFill)));
        if let Some(address) = simulator.program_counter() {
            ui.separator();
            ui.monospace(format!("pc {address:08x}"));
        }
    }

    fn text(&self, value: Value) -> String {
        match (value.bits, value.signed()) {
            (_, Some(number)) if self.is_decimal => number.to_string(),
            (Some(bits), _) => format!("{bits:0digits$x}", digits = value.width.div_ceil(4) as usize),
            _ => "x".to_owned(),
        }
    }

    fn register_ui(
        &self,
        ui: &Ui,
        rect: egui::Rect,
        (file, register): (RegisterFile, u32),
        is_read: bool,
        simulator: &Simulator,
        theme: &Theme,
    ) {
        let Some(value) = file.value(register, simulator) else { return };
        if file.is_written(register, simulator) {
            ui.painter().rect_filled(rect, 3, colour(theme, Ink::WriteFill));
        } else if is_read {
            ui.painter().rect_filled(rect, 3, colour(theme, Ink::ReadFill));
        }
        let ink = match value.bits {
            None => colour(theme, Ink::Invalid),
            Some(0) => tint(theme, Ink::Text, 0.5),
            Some(_) => colour(theme, Ink::Text),
        };
        let (font, inner, name) = (
            TextStyle::Monospace.resolve(ui.style()),
            rect.shrink2(vec2(4.0, 0.0)),
            file.name(register, false),
        );
        ui.painter().text(
            inner.left_center(),
            Align2::LEFT_CENTER,
            &name,
            font.clone(),
            colour(theme, Ink::Control),
        );
        ui.painter().text(inner.right_center(), Align2::RIGHT_CENTER, self.text(value), font, ink);
        ui.interact(rect, ui.id().with(register), Sense::hover()).on_hover_ui(|ui| {
            ui.label(format!("{name}, register {register}"));
            value_ui(ui, value, theme);
        });
    }
}
