//! The command palette: any command, by some letters of its name.

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::{self, Button, Key, Modifiers, RichText, Ui};

use super::dialogs::{field_ui, modal};
use super::offers::Offers;
use super::{Screen, UiSystems};
use crate::app::commands::{Command, Entry, Menu, TABLE};
use crate::text::closeness;

const ROW_HEIGHT: f32 = 26.0;
const MOST_ROWS: f32 = 12.0;

pub fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, show.in_set(UiSystems::Dialogs));
}

#[derive(Default)]
struct Palette {
    query: String,
    chosen: usize,
}

fn menu_title(entry: &Entry) -> &'static str {
    Menu::ALL.iter().find(|(menu, _)| *menu == entry.menu).map_or("", |(_, title)| title)
}

/// A match in the label goes before one that needs the menu's title too, and that before one in the help.
fn matching(query: &str) -> Vec<&'static Entry> {
    let query = query.trim().to_lowercase();
    let rank = |entry: &Entry| {
        let in_menu = || closeness(&query, &format!("{} {}", menu_title(entry), entry.label));
        let length = if query.is_empty() { 0 } else { entry.label.len() };
        (closeness(&query, entry.label).map(|score| (0, -score, length)))
            .or_else(|| in_menu().map(|score| (1, -score, 0)))
            .or_else(|| entry.help.to_lowercase().contains(&query).then_some((2, 0, 0)))
    };
    let mut ranked: Vec<_> = TABLE.iter().filter_map(|entry| Some((rank(entry)?, entry))).collect();
    ranked.sort_by_key(|&(rank, _)| rank);
    ranked.into_iter().map(|(_, entry)| entry).collect()
}

fn show(
    mut screen: Screen,
    mut commands: ParamSet<(MessageReader<Command>, MessageWriter<Command>)>,
    mut offers: Offers,
    mut dialog: Local<Option<Palette>>,
) {
    if commands.p0().read().filter(|&&command| command == Command::ShowPalette).count() > 0 {
        *dialog = dialog.is_none().then(Palette::default);
    }
    let Some(palette) = &mut *dialog else { return };
    let mut choice = None;
    if modal(&mut screen, "Commands", |ui| choice = palette.ui(ui, &offers)) || choice.is_some() {
        commands.p1().write_batch(choice.and_then(|command| offers.lab.intercept(command)));
        *dialog = None;
    }
}

impl Palette {
    fn ui(&mut self, ui: &mut Ui, offers: &Offers) -> Option<Command> {
        let [up, down] = [Key::ArrowUp, Key::ArrowDown]
            .map(|key| ui.input_mut(|input| input.count_and_consume_key(Modifiers::NONE, key)));
        let is_typed = field_ui(ui, &mut self.query, "Some letters of a command").changed();
        let mut entries = matching(&self.query);
        entries.retain(|entry| entry.command != Command::ShowPalette);
        if is_typed {
            self.chosen = 0;
        }
        self.chosen = (self.chosen + down).saturating_sub(up).min(entries.len().saturating_sub(1));
        let Some(chosen) = entries.get(self.chosen) else {
            ui.weak("No command has such a name.");
            return None;
        };
        let is_entered = ui.input(|input| input.key_pressed(Key::Enter));
        let mut choice = (is_entered && offers.is_enabled(chosen.command)).then_some(chosen.command);
        let tallest = (MOST_ROWS * ROW_HEIGHT).min(ui.ctx().viewport_rect().height() * 0.5);
        egui::ScrollArea::vertical().max_height(tallest).min_scrolled_height(tallest).animated(false).show(
            ui,
            |ui| {
                ui.spacing_mut().item_spacing.y = 0.0;
                for (index, entry) in entries.iter().enumerate() {
                    let tick = if offers.is_ticked(entry.command) { "  ✓" } else { "" };
                    let words = (
                        RichText::new(format!("{}:", menu_title(entry))).weak(),
                        format!("{}{tick}", offers.label(entry.command)),
                    );
                    let row = Button::selectable(index == self.chosen, words)
                        .shortcut_text(entry.keys.join("  or  "))
                        .min_size(egui::vec2(ui.available_width(), ROW_HEIGHT));
                    let row = ui.add_enabled(offers.is_enabled(entry.command), row);
                    if index == self.chosen && (is_typed || up + down > 0 || ui.is_sizing_pass()) {
                        row.scroll_to_me(None);
                    }
                    choice = row.clicked().then_some(entry.command).or(choice);
                }
            },
        );
        ui.weak(format!(
            "{}{}",
            chosen.help,
            if offers.is_enabled(chosen.command) { "" } else { ". Not possible now" }
        ));
        choice
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_command_comes_first_for_its_own_name() {
        for entry in TABLE {
            assert_eq!(matching(entry.label)[0].label, entry.label);
        }
        assert_eq!(matching("").len(), TABLE.len());
        assert_eq!(matching("panels src")[0].command, Command::ToggleSource);
        assert!(matching("xml").iter().any(|entry| entry.command == Command::ToggleSource));
    }
}
