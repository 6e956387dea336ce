//! The editor's bar for finding text.

use bevy_egui::egui::text::{CCursor, CCursorRange};
use bevy_egui::egui::{Key, TextEdit, Ui};

use crate::text::{Buffer, Search, Searched};

/// A longer selection is not taken as what to find.
const LONGEST_SUGGESTION: usize = 80;
const STRETCHES_IN_A_FRAME: usize = 4;

#[derive(Default)]
pub struct Finder {
    pub query: String,
    search: Option<Search>,
    has_failed: bool,
    takes_focus: bool,
}

impl Finder {
    pub fn begin(&mut self, buffer: &Buffer) {
        let selection = buffer.selection();
        if (1..=LONGEST_SUGGESTION).contains(&selection.len())
            && buffer.line_of(selection.start) == buffer.line_of(selection.end)
        {
            self.query = buffer.selected_text();
        }
        self.takes_focus = true;
    }

    pub fn go_on(&mut self, buffer: &Buffer, is_backwards: bool) {
        let place = if is_backwards { buffer.selection().start } else { buffer.selection().end };
        self.search = Some(Search::new(&self.query, place, is_backwards));
    }

    /// Returns whether it has selected a match, and whether it is to close.
    pub fn ui(&mut self, ui: &mut Ui, buffer: &mut Buffer) -> (bool, bool) {
        let is_closed = ui.horizontal(|ui| self.bar_ui(ui, buffer)).inner;
        let Some(search) = &mut self.search else { return (false, is_closed) };
        ui.ctx().request_repaint();
        let mut steps = (0..STRETCHES_IN_A_FRAME).map(|_| search.advance(buffer.text()));
        let Some(outcome) = steps.find(|step| *step != Searched::Unfinished) else {
            return (false, is_closed);
        };
        (self.search, self.has_failed) = (None, outcome == Searched::Nowhere);
        if let Searched::Found(places) = outcome {
            buffer.select(places);
        }
        (!self.has_failed, is_closed)
    }

    fn bar_ui(&mut self, ui: &mut Ui, buffer: &Buffer) -> bool {
        let field = TextEdit::singleline(&mut self.query).code_editor().lock_focus(false).return_key(None);
        let mut field = field.hint_text("Text to find").desired_width(240.0).margin(4).show(ui);
        if std::mem::take(&mut self.takes_focus) {
            field.response.request_focus();
            let all = CCursorRange::two(CCursor::new(0), CCursor::new(self.query.chars().count()));
            field.state.cursor.set_char_range(Some(all));
            field.state.store(ui.ctx(), field.response.id);
        }
        if field.response.changed() {
            self.search = Some(Search::new(&self.query, buffer.selection().start, false));
        }
        let is_pressed = |key| ui.input(|input| input.key_pressed(key) && !input.modifiers.command);
        let is_escaped = field.response.lost_focus() && is_pressed(Key::Escape);
        if field.response.has_focus() && (is_pressed(Key::Enter) || is_pressed(Key::F3)) {
            self.go_on(buffer, ui.input(|input| input.modifiers.shift));
        }
        for (label, is_backwards) in [("Next", false), ("Previous", true)] {
            if ui.button(label).clicked() {
                self.go_on(buffer, is_backwards);
            }
        }
        let is_closed = ui.button("Close").clicked();
        if self.search.is_some() {
            ui.weak("Searching…");
        } else if self.has_failed && !self.query.is_empty() {
            ui.colored_label(ui.visuals().error_fg_color, "Not found");
        }
        is_closed || is_escaped
    }
}
