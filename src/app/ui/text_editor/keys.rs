//! Typing, and the keys of the editor.

use bevy_egui::egui::{Event, EventFilter, Id, ImeEvent, Key, Modifiers, Ui};

use super::{Activity, TextEditor};
use crate::app::commands::Command;
use crate::text::{Buffer, Motion};

impl TextEditor {
    /// `page` is the number of lines in sight.
    pub(super) fn obey_keys(
        &mut self,
        ui: &Ui,
        id: Id,
        buffer: &mut Buffer,
        page: isize,
        activity: &mut Activity,
    ) {
        if ui.memory(|memory| memory.top_modal_layer().is_some()) {
            return ui.memory_mut(|memory| memory.surrender_focus(id));
        }
        let filter = EventFilter { tab: true, horizontal_arrows: true, vertical_arrows: true, escape: false };
        ui.memory_mut(|memory| memory.set_focus_lock_filter(id, filter));
        for event in ui.input(|input| input.events.clone()) {
            match event {
                Event::Text(text) | Event::Paste(text) | Event::Ime(ImeEvent::Commit(text)) => {
                    buffer.insert(&text)
                }
                Event::Copy | Event::Cut if !buffer.selection().is_empty() => {
                    ui.ctx().copy_text(buffer.selected_text());
                    if event == Event::Cut {
                        buffer.insert("");
                    }
                }
                Event::Key { key: Key::F, pressed: true, modifiers, .. } if modifiers.command => {
                    self.open_find(buffer)
                }
                Event::Key { key: Key::F3, pressed: true, modifiers, .. } => match &mut self.finder {
                    Some(finder) => finder.go_on(buffer, modifiers.shift),
                    None => self.open_find(buffer),
                },
                Event::Key { key, pressed: true, modifiers, .. } => {
                    activity.passed_on = obey(key, modifiers, buffer, page).or(activity.passed_on);
                }
                _ => {}
            }
        }
    }
}

fn obey(key: Key, modifiers: Modifiers, buffer: &mut Buffer, page: isize) -> Option<Command> {
    let Modifiers { shift, command, alt, .. } = modifiers;
    let [left, right] =
        if command || alt { [Motion::WordLeft, Motion::WordRight] } else { [Motion::Left, Motion::Right] };
    match key {
        Key::ArrowLeft => buffer.go(left, shift),
        Key::ArrowRight => buffer.go(right, shift),
        Key::ArrowUp => buffer.go(Motion::Lines(-1), shift),
        Key::ArrowDown => buffer.go(Motion::Lines(1), shift),
        Key::PageUp => buffer.go(Motion::Lines(-page), shift),
        Key::PageDown => buffer.go(Motion::Lines(page), shift),
        Key::Home => buffer.go(if command { Motion::Start } else { Motion::LineStart }, shift),
        Key::End => buffer.go(if command { Motion::End } else { Motion::LineEnd }, shift),
        Key::Backspace => buffer.delete(left),
        Key::Delete => buffer.delete(right),
        Key::Enter if !command => buffer.break_line(),
        Key::Tab if !command && !alt => buffer.indent(!shift),
        Key::A if command => buffer.select(0..usize::MAX),
        Key::Z if command && !shift => return (!buffer.undo()).then_some(Command::Undo),
        Key::Z | Key::Y if command => return (!buffer.redo()).then_some(Command::Redo),
        _ => {}
    }
    None
}
