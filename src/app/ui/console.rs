//! What the program has printed up to this cycle, and the keys typed to it.

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::text::LayoutJob;
use bevy_egui::egui::{self, Event, EventFilter, ImeEvent, Key, RichText, Sense, TextFormat, TextStyle, Ui};

use super::dock::Tab;
use super::keyboard::input_method_ui;
use super::style::{colour, letter_width};
use super::{Screen, UiSystems};
use crate::app::appearance::Appearance;
use crate::app::clock::{Clock, Machine, Request};
use crate::app::document::Document;
use crate::logic::{Ending, Voice};
use crate::scene::{Ink, Theme};
use crate::sim::Simulator;

/// The output is broken into rows in every frame, so only its end is shown.
const MOST_BYTES: usize = 1 << 18;
const TAB_STOP: usize = 8;

pub fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, show.in_set(UiSystems::Panels));
}

/// The console takes the keyboard when a run waits for input, and gives it back when the run rests.
#[derive(Default)]
struct Focus {
    was_held_up: bool,
    is_borrowed: bool,
}

fn show(
    mut screen: Screen,
    (document, machine, clock): (Res<Document>, Res<Machine>, Res<Clock>),
    (appearance, mut requests): (Res<Appearance>, MessageWriter<Request>),
    mut focus: Local<Focus>,
) {
    let (id, simulator) = (egui::Id::new("console"), &machine.0);
    let is_waiting = simulator.ending() == Some(Ending::AwaitsInput);
    screen.tab(Tab::Console, |ui| {
        if !document.has_console() {
            return drop(ui.weak("This design has no console."));
        }
        if !std::mem::replace(&mut focus.was_held_up, clock.is_held_up()) && clock.is_held_up() {
            focus.is_borrowed = true;
            ui.memory_mut(|memory| memory.request_focus(id));
        } else if !is_waiting
            && !clock.is_busy()
            && !clock.is_held_up()
            && std::mem::take(&mut focus.is_borrowed)
        {
            ui.memory_mut(|memory| memory.surrender_focus(id));
        }
        let typed = console_ui(ui, id, simulator, &appearance.theme);
        requests.write_batch((!typed.is_empty()).then_some(Request::Type(typed)));
    });
}

/// Returns the keys that were typed.
fn console_ui(ui: &mut Ui, id: egui::Id, simulator: &Simulator, theme: &Theme) -> Vec<u8> {
    let (rect, has_focus) = (ui.available_rect_before_wrap(), ui.memory(|memory| memory.has_focus(id)));
    let had_focus = ui.memory(|memory| memory.had_focus_last_frame(id));
    ui.painter().rect_filled(rect.expand(2.0), 3, colour(theme, Ink::Paper));
    let (hint, ink) = match (simulator.ending(), has_focus) {
        (Some(Ending::Exited(code)), _) => (format!("The program has exited with code {code}."), Ink::Note),
        (Some(Ending::AwaitsInput), true) => {
            ("The program waits for you to type. Esc leaves.".into(), Ink::Active)
        }
        (Some(Ending::AwaitsInput), false) => {
            ("The program waits for input. Click here to type.".into(), Ink::Active)
        }
        (None, true) => ("Keys reach the program as it runs. Esc leaves.".into(), Ink::Note),
        (None, false) => ("Click here to type.".into(), Ink::Note),
    };
    ui.add(egui::Label::new(RichText::new(hint).small().color(colour(theme, ink))).truncate());
    let caret = output_ui(ui, simulator, has_focus, theme);
    // The scroll bar keeps its strip.
    let response = ui.interact(rect.with_max_x(rect.right() - 12.0), id, Sense::click());
    if response.clicked() {
        response.request_focus();
    }
    response.context_menu(|ui| {
        if ui.button("Copy the output").clicked() {
            ui.ctx().copy_text(text_of(simulator.console().output()));
        }
    });
    if !has_focus {
        return Vec::new();
    }
    input_method_ui(ui, caret.unwrap_or(rect.with_min_y(rect.bottom())));
    let frame = (1.5, colour(theme, Ink::Control));
    ui.painter().rect_stroke(rect.expand(2.0), 3, frame, egui::StrokeKind::Inside);
    let filter = EventFilter { tab: true, horizontal_arrows: true, vertical_arrows: true, escape: false };
    ui.memory_mut(|memory| memory.set_focus_lock_filter(id, filter));
    // The key that started the run was not meant for the program.
    ui.input(|input| input.events.iter().filter(|_| had_focus).flat_map(keys).collect())
}

/// UTF-8 where the bytes are that, and Latin-1 elsewhere.
fn text_of(bytes: &[u8]) -> String {
    let chunks = bytes.utf8_chunks();
    chunks
        .flat_map(|chunk| chunk.valid().chars().chain(chunk.invalid().iter().copied().map(char::from)))
        .collect()
}

fn rows(screen: &[(u8, Voice)], columns: usize) -> Vec<Vec<(char, Voice)>> {
    let (mut rows, mut row) = (Vec::new(), Vec::new());
    for run in screen.chunk_by(|one, next| one.1 == next.1) {
        for letter in text_of(&run.iter().map(|&(byte, _)| byte).collect::<Vec<_>>()).chars() {
            if letter == '\n' || (row.len() >= columns && !letter.is_control()) {
                rows.push(std::mem::take(&mut row));
            }
            if letter == '\t' {
                row.resize((row.len() + 1).next_multiple_of(TAB_STOP), (' ', run[0].1));
            } else if !letter.is_control() {
                row.push((letter, run[0].1));
            }
        }
    }
    rows.push(row);
    rows
}

/// Returns the caret, if that is in sight.
fn output_ui(ui: &mut Ui, simulator: &Simulator, has_caret: bool, theme: &Theme) -> Option<egui::Rect> {
    let mut caret = None;
    let hidden = simulator.console().output().len().saturating_sub(MOST_BYTES);
    if hidden > 0 {
        ui.weak(format!("The first {hidden} characters are not shown."));
    }
    let columns = ((ui.available_width() / letter_width(ui)) as usize).saturating_sub(2).max(1);
    let rows = rows(&simulator.console().screen(simulator.cycle(), hidden), columns);
    let (height, font) =
        (ui.text_style_height(&TextStyle::Monospace), TextStyle::Monospace.resolve(ui.style()));
    ui.spacing_mut().item_spacing.y = 0.0;
    let area = egui::ScrollArea::vertical().auto_shrink(false).min_scrolled_height(0.0).stick_to_bottom(true);
    area.show_rows(ui, height, rows.len(), |ui, range| {
        for index in range {
            let mut job = LayoutJob::default();
            for run in rows[index].chunk_by(|one, next| one.1 == next.1) {
                let ink = colour(theme, if run[0].1 == Voice::Printed { Ink::Text } else { Ink::Control });
                let underline = egui::Stroke::new(if run[0].1 == Voice::Waiting { 1.0 } else { 0.0 }, ink);
                let format = TextFormat { underline, ..TextFormat::simple(font.clone(), ink) };
                job.append(&run.iter().map(|&(letter, _)| letter).collect::<String>(), 0.0, format);
            }
            let (rect, _) = ui.allocate_exact_size(egui::vec2(ui.available_width(), height), Sense::hover());
            let (galley, ink) = (ui.painter().layout_job(job), colour(theme, Ink::Text));
            if has_caret && index + 1 == rows.len() {
                let x = rect.left() + galley.size().x + 1.0;
                ui.painter().vline(x, rect.y_range(), (2.0, ink));
                caret = Some(rect.with_min_x(x).with_max_x(x + 1.0));
            }
            ui.painter().galley(rect.min, galley, ink);
        }
    });
    caret
}

/// A letter of Latin-1 is one byte, so that a program which reads one key gets it whole. Any other is its UTF-8.
fn keys(event: &Event) -> Vec<u8> {
    match event {
        Event::Text(text) | Event::Paste(text) | Event::Ime(ImeEvent::Commit(text)) => {
            let bytes = |key: char| {
                u8::try_from(key).map_or_else(|_| key.to_string().into_bytes(), |byte| vec![byte])
            };
            text.chars().flat_map(bytes).collect()
        }
        Event::Key { key: Key::Enter, pressed: true, .. } => vec![b'\n'],
        Event::Key { key: Key::Tab, pressed: true, .. } => vec![b'\t'],
        Event::Key { key: Key::Backspace, pressed: true, .. } => vec![8],
        _ => Vec::new(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_wrap_and_have_tab_stops_and_either_encoding() {
        let screen = b"a\tb\r\n\xC3\xA5\xE50123456789\n".map(|byte| (byte, Voice::Printed));
        let texts: Vec<String> =
            rows(&screen, 10).iter().map(|row| row.iter().map(|it| it.0).collect()).collect();
        assert_eq!(texts, ["a       b", "åå01234567", "89", ""]);
    }
}
