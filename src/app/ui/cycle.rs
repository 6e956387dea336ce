//! The cycle count, which can be edited to go to another cycle.

use bevy_egui::egui::text::{CCursor, CCursorRange};
use bevy_egui::egui::{self, FontId, TextEdit, Ui};

use crate::scene::MONO_ADVANCE;

const FONT_SIZE: f32 = 18.0;
const FEWEST_LETTERS: usize = 7;

#[derive(Default)]
pub struct CycleField {
    /// What is being typed. Meanwhile the field does not follow the clock.
    draft: Option<String>,
}

impl CycleField {
    /// Returns the cycle that was entered.
    pub fn ui(&mut self, ui: &mut Ui, cycle: u64, takes_focus: bool) -> Option<u64> {
        let was_editing = self.draft.is_some();
        let mut text = self.draft.take().unwrap_or_else(|| grouped(cycle));
        let width = (text.len().clamp(FEWEST_LETTERS, 26) + 1) as f32 * FONT_SIZE * MONO_ADVANCE;
        let error_colour = parse(&text).is_none().then(|| ui.visuals().error_fg_color);
        let field = TextEdit::singleline(&mut text).font(FontId::monospace(FONT_SIZE));
        let mut output = field.text_color_opt(error_colour).desired_width(width).show(ui);
        let id = output.response.id;
        let is_entered =
            output.response.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter));
        let entered = parse(&text).filter(|_| is_entered);
        if takes_focus || (is_entered && entered.is_none()) {
            output.response.request_focus();
        }
        if output.response.has_focus() {
            if !was_editing || output.response.clicked() && text == grouped(cycle) {
                let all = CCursorRange::two(CCursor::new(0), CCursor::new(text.chars().count()));
                output.state.cursor.set_char_range(Some(all));
                output.state.store(ui.ctx(), id);
            }
            self.draft = Some(text);
        }
        entered
    }
}

fn parse(text: &str) -> Option<u64> {
    text.replace([',', '_', ' '], "").parse().ok()
}

pub fn grouped(number: u64) -> String {
    match number / 1000 {
        0 => number.to_string(),
        thousands => format!("{},{:03}", grouped(thousands), number % 1000),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_count_reads_back_and_anything_else_is_refused() {
        assert_eq!(parse(&grouped(12_003_004)), Some(12_003_004));
        assert_eq!(["", "-1", "1.5", "ten", "99999999999999999999"].map(parse), [None; 5]);
    }
}
