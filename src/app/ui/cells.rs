//! What registers and words of memory have in common: their formats, their marks and their editing.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::text::{CCursor, CCursorRange};
use bevy_egui::egui::{self, Align2, Button, Color32, Key, Rect, RichText, Sense, TextEdit, TextStyle, Ui};

use super::command_button::command_ui;
use super::dock::Tab;
use super::style::{colour, prose, tint};
use super::tooltip::value_ui;
use crate::app::appearance::Appearance;
use crate::app::clock::Machine;
use crate::app::commands::Command;
use crate::app::document::Document;
use crate::app::flow::Playback;
use crate::app::inspect::{Inquiry, Inspection, name_of, panel_of};
use crate::app::pace::Pace;
use crate::app::radix::{Radix, Radixes};
use crate::scene::{Ink, Theme};
use crate::sim::Cell;

struct Draft {
    cell: Cell,
    text: String,
    is_new: bool,
    /// A row that is scrolled out of sight gives its draft up.
    was_shown: bool,
}

#[derive(SystemParam)]
pub struct Cells<'w, 's> {
    pub document: Res<'w, Document>,
    pub machine: Res<'w, Machine>,
    pub playback: Res<'w, Playback>,
    appearance: Res<'w, Appearance>,
    pub inspection: ResMut<'w, Inspection>,
    pub inquiries: MessageWriter<'w, Inquiry>,
    commands: MessageWriter<'w, Command>,
    pub pace: ResMut<'w, Pace>,
    pub radixes: ResMut<'w, Radixes>,
    /// Each panel has its own.
    draft: Local<'s, Option<Draft>>,
}

impl Cells<'_, '_> {
    pub fn theme(&self) -> &Theme {
        &self.appearance.theme
    }

    /// The format, and what can be done with the selected cell if it is one of `tab`'s.
    pub fn tools_ui(&mut self, ui: &mut Ui, tab: Tab) {
        self.draft.take_if(|draft| !std::mem::take(&mut draft.was_shown));
        let radix = self.radixes.of(tab);
        let name = Radix::ALL.iter().find(|(each, _)| *each == radix).map_or("", |(_, name)| name);
        let menu = ui.menu_button(format!("{name} ⏷"), |ui| {
            for (each, name) in Radix::ALL {
                if ui.radio(each == radix, name).clicked() {
                    self.radixes.0.insert(tab, each);
                }
            }
        });
        menu.response.on_hover_text("How numbers are written");
        let selected = self.inspection.selected.filter(|&cell| panel_of(cell) == tab);
        let help = "Change the selected value, from this cycle on";
        let edit = ui.add_enabled(selected.is_some(), Button::new("Edit"));
        if let (true, Some(cell)) =
            (edit.on_hover_text(help).on_disabled_hover_text(help).clicked(), selected)
        {
            self.begin_edit(cell);
        }
        let button = Button::new("⏪ Last write");
        self.commands.write_batch(command_ui(ui, Command::BackToWrite, button, selected.is_some()));
    }

    pub fn complaint_ui(&mut self, ui: &mut Ui, tab: Tab) {
        let Some((_, reason)) = self.inspection.complaint.as_ref().filter(|(own, _)| *own == tab) else {
            return;
        };
        let label = egui::Label::new(prose(ui, reason, ui.visuals().error_fg_color)).wrap();
        if ui.add(label.sense(Sense::CLICK)).on_hover_text("Click to dismiss").clicked() {
            self.inspection.complaint = None;
        }
    }

    fn begin_edit(&mut self, cell: Cell) {
        let text = self
            .machine
            .0
            .cell(cell)
            .map(|value| self.radixes.of(panel_of(cell)).to_edit(value))
            .unwrap_or_default();
        *self.draft = Some(Draft { cell, text, is_new: true, was_shown: true });
        if let Cell::Word(address) = cell {
            self.inspection.wanted_address = Some(address);
        }
        self.pace.animate();
    }

    /// Fills `row`, and writes the value at the right of `place`. Whatever else the row shows is painted after.
    pub fn cell_ui(&mut self, ui: &mut Ui, cell: Cell, [row, place]: [Rect; 2], fill: Option<Color32>) {
        let Some(value) = self.machine.0.cell(cell) else { return };
        let theme = &self.appearance.theme;
        let is_target = self.inspection.write.as_ref().is_some_and(|(write, _)| write.cell == cell);
        let (pending, written) = (self.inspection.pending(&self.machine.0), colour(theme, Ink::WriteFill));
        let coming = pending.filter(|_| is_target).map(|write| write.value);
        // The write before the one that was asked for would be taken for it.
        let fill = fill.filter(|&fill| fill != written || pending.is_none());
        if let Some(fill) = (coming.is_some() || self.machine.0.is_poked(cell)).then_some(written).or(fill) {
            ui.painter().rect_filled(row, 3, fill);
        }
        if self.inspection.selected == Some(cell) {
            let ink = colour(theme, if is_target { Ink::Active } else { Ink::Control });
            ui.painter().rect_stroke(row, 3, (1.5, ink), egui::StrokeKind::Inside);
        }
        if self.draft.as_ref().is_some_and(|draft| draft.cell == cell) {
            return self.field_ui(ui, row.with_min_x(place.left() - 4.0));
        }
        let ink = match value.bits {
            None => colour(theme, Ink::Invalid),
            Some(0) if coming.is_none() => tint(theme, Ink::Text, 0.55),
            Some(_) => colour(theme, Ink::Text),
        };
        let (radix, font) = (self.radixes.of(panel_of(cell)), TextStyle::Monospace.resolve(ui.style()));
        let text = coming.map_or_else(|| radix.spell(value), |new| radix.spell_change(value, new));
        ui.painter().text(place.right_center(), Align2::RIGHT_CENTER, text, font, ink);
        let response = ui.interact(row, ui.id().with(cell), Sense::CLICK).on_hover_ui(|ui| {
            let name = name_of(cell, &self.document);
            ui.label(if let Cell::Register(index) = cell {
                format!("{name}, register {index}")
            } else {
                name
            });
            value_ui(ui, value, theme);
        });
        // However slowly it follows the first.
        let is_second = response.clicked() && self.inspection.selected == Some(cell);
        if response.clicked() || response.secondary_clicked() {
            self.inspection.selected = Some(cell);
            self.pace.animate();
        }
        if is_second || response.double_clicked() {
            self.begin_edit(cell);
        }
        response.context_menu(|ui| {
            if ui.add(Button::new("Go to the cycle that wrote this").shortcut_text("F4")).clicked() {
                self.commands.write(Command::BackToWrite);
            }
            if ui.add(Button::new("Change the value").shortcut_text("Double-click")).clicked() {
                self.begin_edit(cell);
            }
            if let Some(address) =
                value.low().filter(|&address| self.machine.0.memory().word(address).is_some())
                && ui.button("Show the memory that it points to").clicked()
            {
                self.inquiries.write(Inquiry::Show(format!("{address:#x}")));
                self.pace.animate();
            }
        });
    }

    pub fn is_edited(&self, cell: Cell) -> bool {
        self.draft.as_ref().is_some_and(|draft| draft.cell == cell)
    }

    fn field_ui(&mut self, ui: &mut Ui, rect: Rect) {
        let Some(draft) = &mut *self.draft else { return };
        let (id, length) = (egui::Id::new(("draft", draft.cell)), draft.text.chars().count());
        let field = TextEdit::singleline(&mut draft.text).id(id).font(TextStyle::Monospace);
        let mut inner = ui.new_child(egui::UiBuilder::new().max_rect(rect));
        let mut output =
            field.margin(egui::Margin::symmetric(2, 0)).desired_width(f32::INFINITY).show(&mut inner);
        draft.was_shown = true;
        if std::mem::take(&mut draft.is_new) {
            output.response.request_focus();
            output
                .state
                .cursor
                .set_char_range(Some(CCursorRange::two(CCursor::new(0), CCursor::new(length))));
            output.state.store(ui.ctx(), id);
        } else if let Some(Draft { cell, text, .. }) = self.draft.take_if(|_| !output.response.has_focus()) {
            let is_entered = ui.input(|input| input.key_pressed(Key::Enter)) && !text.trim().is_empty();
            self.inquiries.write_batch(is_entered.then_some(Inquiry::Set(cell, text)));
            self.pace.animate();
        }
    }
}

/// Says what the fills mean, if the line has room left for that.
pub fn legend_ui(ui: &mut Ui, entries: [(&str, Color32); 2]) {
    let letters: usize = entries.iter().map(|(text, _)| text.len() + 3).sum();
    if ui.available_size_before_wrap().x
        > letters as f32 * 0.5 * TextStyle::Small.resolve(ui.style()).size + 14.0
    {
        for (text, fill) in entries {
            ui.label(RichText::new(format!(" {text} ")).small().background_color(fill));
        }
    }
}
