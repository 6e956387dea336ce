//! The sheet of all keys and gestures.

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::{self, Align, Layout, RichText, Ui};

use super::dialogs::modal_of_width;
use super::{Screen, UiSystems};
use crate::app::commands::{Command, Menu, TABLE};

const COLUMN_WIDTH: f32 = 290.0;
const COLUMN_GAP: f32 = 26.0;
const MOST_COLUMNS: usize = 4;
const ROW_HEIGHT: f32 = 16.0;
const VIEWING: &[(&str, &str)] = &[
    ("Move the picture", "Drag, arrows"),
    ("Zoom", "Wheel, pinch"),
    ("Zoom to a region", "Shift+drag"),
    ("Show values", "Point"),
];
const EDITING: &[(&str, &str)] = &[
    ("Select", "Click, drag on paper"),
    ("Add to the selection", "Shift+click"),
    ("Move the picture", "Right or middle drag"),
    ("Move", "Drag a part"),
    ("Move on one axis", "Shift+drag"),
    ("Move without snapping", "Alt+drag"),
    ("Nudge; by the grid", "Arrows; with Shift"),
    ("Resize", "Drag a handle"),
    ("Connect", "Drag port to port"),
    ("Move a port", "Ctrl+drag it"),
    ("Pin a wire", "Drag it sideways"),
    ("Call a drag off", "Escape"),
];

/// A title, and rows of what is done and how.
type Group = (&'static str, Vec<(&'static str, String)>);

pub fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, show.in_set(UiSystems::Dialogs));
}

fn groups() -> Vec<Group> {
    let gestures = [("Mouse", VIEWING), ("Mouse in edit mode", EDITING)].map(|(title, rows)| {
        (title, rows.iter().map(|&(effect, input)| (effect, input.to_owned())).collect())
    });
    let menus = Menu::ALL.map(|(menu, title)| {
        let entries = TABLE.iter().filter(|entry| entry.menu == menu && !entry.keys.is_empty());
        (title, entries.map(|entry| (entry.label, entry.keys.join("  or  "))).collect())
    });
    gestures.into_iter().chain(menus).collect()
}

/// The longest groups are dealt out first, each to the shortest column. Within a column, they keep their order.
fn in_columns(groups: &[Group], count: usize) -> Vec<Vec<usize>> {
    let height = |index: &usize| groups[*index].1.len() + 2;
    let mut longest_first: Vec<usize> = (0..groups.len()).collect();
    longest_first.sort_by_key(|index| std::cmp::Reverse(height(index)));
    let mut columns = vec![Vec::new(); count];
    for index in longest_first {
        if let Some(column) = columns.iter_mut().min_by_key(|column| column.iter().map(height).sum::<usize>())
        {
            column.push(index);
            column.sort_unstable();
        }
    }
    columns.sort();
    columns
}

fn show(mut screen: Screen, mut commands: MessageReader<Command>, mut is_open: Local<bool>) {
    *is_open ^= commands.read().filter(|&&command| command == Command::ShowKeys).count() > 0;
    if !*is_open {
        return;
    }
    let (room, pitch) = (screen.context().viewport_rect().size(), COLUMN_WIDTH + COLUMN_GAP);
    let count = (((room.x - 48.0) / pitch) as usize).clamp(1, MOST_COLUMNS);
    *is_open = !modal_of_width(&mut screen, "Keys and gestures", count as f32 * pitch, |ui| {
        let (groups, tallest) = (groups(), room.y * 0.92 - 116.0);
        ui.spacing_mut().scroll = egui::style::ScrollStyle::solid();
        egui::ScrollArea::vertical().max_height(tallest).min_scrolled_height(tallest).show(ui, |ui| {
            ui.spacing_mut().item_spacing = egui::vec2(COLUMN_GAP, 0.0);
            ui.columns(count, |columns| {
                for (ui, column) in columns.iter_mut().zip(in_columns(&groups, count)) {
                    column.into_iter().for_each(|index| group_ui(ui, &groups[index]));
                }
            });
        });
        if ui.button("Close").clicked() {
            ui.close();
        }
    });
}

fn group_ui(ui: &mut Ui, (title, rows): &Group) {
    ui.spacing_mut().item_spacing.x = 4.0;
    ui.spacing_mut().interact_size.y = ROW_HEIGHT;
    ui.label(RichText::new(*title).color(ui.visuals().hyperlink_color));
    ui.add(egui::Separator::default().spacing(5.0));
    for (effect, input) in rows {
        let size = egui::vec2(ui.available_width(), ROW_HEIGHT);
        ui.allocate_ui_with_layout(size, Layout::right_to_left(Align::Center), |ui| {
            ui.label(RichText::new(input).size(13.0).weak());
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                ui.add(egui::Label::new(RichText::new(*effect).size(13.0)).truncate());
            });
        });
    }
    ui.add_space(10.0);
}
