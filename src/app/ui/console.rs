//! What the program has printed up to this cycle, and the keys typed to it.

use bevy_egui::egui::{self, Event, EventFilter, Key, Sense, TextStyle, Ui};

use super::style::colour;
use crate::app::document::Document;
use crate::scene::{Ink, MONO_ADVANCE, Theme};
use crate::sim::Simulator;

/// The output is broken into rows in every frame, so only its end is shown.
const MOST_BYTES: usize = 1 << 18;

/// Returns the keys that were typed.
pub fn console_ui(ui: &mut Ui, document: &Document, simulator: &Simulator, theme: &Theme) -> Vec<u8> {
    if !document.has_console() {
        ui.weak("This design has no console.");
        return Vec::new();
    }
    let (id, rect) = (egui::Id::new("console"), ui.available_rect_before_wrap());
    let has_focus = ui.memory(|memory| memory.has_focus(id));
    let hint =
        if has_focus { "Keys reach the program as it runs. Esc leaves." } else { "Click here to type." };
    ui.label(egui::RichText::new(hint).small().weak());
    output_ui(ui, simulator.console().output(), has_focus);
    // The scroll bar keeps its strip.
    let response = ui.interact(rect.with_max_x(rect.right() - 12.0), id, Sense::click());
    if response.clicked() {
        response.request_focus();
    }
    if !has_focus {
        return Vec::new();
    }
    let frame = (1.5, colour(theme, Ink::Control));
    ui.painter().rect_stroke(rect.expand(2.0), 3, frame, egui::StrokeKind::Inside);
    let filter = EventFilter { tab: true, horizontal_arrows: true, vertical_arrows: true, escape: false };
    ui.memory_mut(|memory| memory.set_focus_lock_filter(id, filter));
    ui.input(|input| input.events.iter().flat_map(keys).collect())
}

fn output_ui(ui: &mut Ui, output: &[u8], has_caret: bool) {
    let hidden = output.len().saturating_sub(MOST_BYTES);
    if hidden > 0 {
        ui.weak(format!("The first {hidden} characters are not shown."));
    }
    let letter = TextStyle::Monospace.resolve(ui.style()).size * MONO_ADVANCE;
    let rows = rows(&output[hidden..], ((ui.available_width() / letter) as usize).saturating_sub(2).max(1));
    let height = ui.text_style_height(&TextStyle::Monospace);
    ui.spacing_mut().item_spacing.y = 0.0;
    let area = egui::ScrollArea::vertical().auto_shrink(false).stick_to_bottom(true);
    area.show_rows(ui, height, rows.len(), |ui, range| {
        for index in range {
            let letters = rows[index].iter().map(|&byte| if byte == b'\t' { ' ' } else { char::from(byte) });
            let caret = (has_caret && index + 1 == rows.len()).then_some('_');
            let text: String = letters.filter(|letter| !letter.is_control()).chain(caret).collect();
            ui.add(egui::Label::new(egui::RichText::new(text).monospace()).extend());
        }
    });
}

fn rows(output: &[u8], columns: usize) -> Vec<&[u8]> {
    let lines = output.split(|&byte| byte == b'\n');
    lines.flat_map(|line| line.chunks(columns).chain(line.is_empty().then_some(line))).collect()
}

/// The console speaks Latin-1, and other letters are left out.
fn keys(event: &Event) -> Vec<u8> {
    match event {
        Event::Text(text) | Event::Paste(text) => {
            text.chars().filter_map(|key| key.try_into().ok()).collect()
        }
        Event::Key { key: Key::Enter, pressed: true, .. } => vec![b'\n'],
        Event::Key { key: Key::Tab, pressed: true, .. } => vec![b'\t'],
        Event::Key { key: Key::Backspace, pressed: true, .. } => vec![8],
        _ => Vec::new(),
    }
}
