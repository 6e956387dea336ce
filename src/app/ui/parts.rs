//! The Parts panel: the catalogue, to search and to drag from.

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::{self, Key, Modifiers, RichText, Sense, Ui, UiBuilder, vec2};

use super::dock::Tab;
use super::overlay::painter;
use super::sketch::Sketch;
use super::style::{shade_fields, zoomed};
use super::{Screen, UiSystems};
use crate::app::appearance::Appearance;
use crate::app::commands::Command;
use crate::app::edit::{Door, Mode, Site, add_part};
use crate::app::entities::position;
use crate::editor::new_part;
use crate::parts::{Class, Part, catalogue};
use crate::scene::Theme;

/// In points.
const ROW_HEIGHT: f32 = 40.0;
const PICTURE_WIDTH: f32 = 52.0;
/// Each class is in the first group that has the start of its name.
const GROUPS: [(&str, &[&str]); 10] = [
    (
        "Storage",
        &["latchwork.Register", "latchwork.Ram", "latchwork.InstructionMemory", "latchwork.DataMemory"],
    ),
    ("Values", &["latchwork.Constant", "latchwork.Input", "latchwork.Output", "latchwork.Monitor"]),
    ("Your own", &["latchwork.Table", "latchwork.Formula", "latchwork.Module", "latchwork.Placeholder"]),
    (
        "Processor",
        &[
            "latchwork.Stage",
            "latchwork.Forward",
            "latchwork.Hazard",
            "latchwork.System",
            "latchwork.Coprocessor",
            "latchwork.Timer",
            "latchwork.Console",
        ],
    ),
    ("Bits and buses", &["latchwork.Split", "latchwork.Join", "latchwork.Shift", "latchwork.Extend"]),
    ("Logic and arithmetic", &["latchwork."]),
    ("SyncSim pipeline", &["mips.pipe."]),
    ("SyncSim devices", &["mips.extended."]),
    ("SyncSim MIPS", &["mips."]),
    ("SyncSim counter", &[""]),
];

pub fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, show.in_set(UiSystems::Panels));
}

struct Entry {
    class: &'static Class<Part>,
    group: &'static str,
    sketch: Sketch,
}

#[derive(Default)]
struct Palette {
    /// The grid that the sketches are made for.
    grid: i32,
    entries: Vec<Entry>,
    query: String,
    /// Among those that are listed.
    chosen: usize,
    wants_focus: bool,
}

/// What the user does with an entry.
enum Use {
    Add,
    Drag,
    Drop,
}

fn show(
    mut screen: Screen,
    mut commands: ParamSet<(MessageReader<Command>, MessageWriter<Command>)>,
    (site, mode, appearance): (Site, Res<Mode>, Res<Appearance>),
    mut door: Door,
    mut palette: Local<Palette>,
) {
    let (mut used, theme, grid) = (None, &appearance.theme, site.aids.grid());
    screen.tab(Tab::Parts, |ui| {
        palette.suit(grid);
        shade_fields(ui);
        if !mode.is_editing {
            ui.weak("Press E to edit the design.");
            ui.disable();
        }
        used = palette.ui(ui, theme);
    });
    // The field takes the keyboard from the next frame, so that the key which asked for it is not typed into it.
    if commands.p0().read().filter(|&&command| command == Command::AddPart).count() > 0 && mode.is_editing {
        (palette.wants_focus, palette.query, palette.chosen) = (true, String::new(), 0);
        commands.p1().write_batch((!screen.shows(Tab::Parts)).then_some(Command::ToggleParts));
    }
    let Some((Entry { class, sketch, .. }, action)) =
        used.map(|(index, action)| (&palette.entries[index], action))
    else {
        return;
    };
    match (action, site.pointed_at()) {
        (Use::Add, _) => add_part(&mut door, class, site.landing(None), grid),
        (Use::Drop, at @ Some(_)) => add_part(&mut door, class, site.landing(at), grid),
        (Use::Drag, at @ Some(_)) => {
            let corner = site.view.window_from_design(position(site.landing(at).offset(sketch.rect)));
            let mut painter = painter(&mut screen, &site.view);
            painter.set_opacity(0.7);
            sketch.paint(&painter, theme, corner.to_array().into(), site.view.zoom());
        }
        (Use::Drag | Use::Drop, None) => {}
    }
}

impl Palette {
    fn suit(&mut self, grid: i32) {
        if std::mem::replace(&mut self.grid, grid) == grid {
            return;
        }
        let entry = |class: &'static Class<Part>| {
            let group =
                GROUPS.iter().find(|(_, starts)| starts.iter().any(|start| class.name.starts_with(start)));
            let sketch = Sketch::of(new_part(class, &class.title(), grid));
            Entry { class, group: group.map_or("", |group| group.0), sketch }
        };
        self.entries = catalogue().map(entry).collect();
        let groups: Vec<&str> = self.entries.iter().map(|entry| entry.group).collect();
        self.entries.sort_by_key(|entry| groups.iter().position(|&group| group == entry.group));
    }

    fn ui(&mut self, ui: &mut Ui, theme: &Theme) -> Option<(usize, Use)> {
        let id = ui.id().with("search");
        let has_focus = ui.memory(|memory| memory.has_focus(id));
        let count = |key| {
            if has_focus {
                ui.input_mut(|input| input.count_and_consume_key(Modifiers::NONE, key))
            } else {
                0
            }
        };
        let [up, down] = [Key::ArrowUp, Key::ArrowDown].map(count);
        let field = egui::TextEdit::singleline(&mut self.query).id(id).hint_text("Search  (I)");
        let field = ui.add(field.desired_width(f32::INFINITY).margin(4));
        if std::mem::take(&mut self.wants_focus) {
            field.request_focus();
        }
        let listed = search(self.entries.iter().map(|entry| entry.class), &self.query);
        let start = if field.changed() { 0 } else { self.chosen };
        self.chosen = (start + down).saturating_sub(up).min(listed.len().saturating_sub(1));
        let is_entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        let mut used = listed.get(self.chosen).filter(|_| is_entered).map(|&index| (index, Use::Add));
        let is_searching = !self.query.trim().is_empty();
        if used.is_some() {
            (self.query, self.chosen) = (String::new(), 0);
        }
        egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            let mut group = "";
            for (row, &index) in listed.iter().enumerate() {
                let entry = &self.entries[index];
                if !is_searching && std::mem::replace(&mut group, entry.group) != entry.group {
                    ui.add_space(4.0);
                    ui.label(RichText::new(group).small().weak());
                }
                let is_chosen = has_focus && row == self.chosen;
                let response = entry.ui(ui, theme, is_chosen, is_searching);
                if is_chosen && (up + down > 0 || field.changed()) {
                    response.scroll_to_me(None);
                }
                let is_called_off = ui.input(|input| input.key_pressed(Key::Escape));
                match () {
                    () if response.clicked() => used = Some((index, Use::Add)),
                    () if response.drag_stopped() && !is_called_off => used = Some((index, Use::Drop)),
                    () if response.dragged() => {
                        ui.ctx().set_cursor_icon(egui::CursorIcon::Grabbing);
                        used = Some((index, Use::Drag));
                    }
                    () => {}
                }
            }
            if listed.is_empty() {
                ui.weak("No part has that in its name or its help.");
            }
        });
        used
    }
}

impl Entry {
    fn ui(&self, ui: &mut Ui, theme: &Theme, is_chosen: bool, shows_group: bool) -> egui::Response {
        let (_, rect) = ui.allocate_space(vec2(ui.available_width(), zoomed(ui, ROW_HEIGHT)));
        let response = ui.interact(rect, ui.id().with(self.class.name), Sense::CLICK | Sense::DRAG);
        if !ui.is_rect_visible(rect) {
            return response;
        }
        if is_chosen || response.hovered() {
            let visuals = ui.visuals();
            let fill =
                if is_chosen { visuals.selection.bg_fill } else { visuals.widgets.inactive.weak_bg_fill };
            ui.painter().rect_filled(rect, 4, fill);
        }
        let (picture, words) = rect.split_left_right_at_x(rect.left() + PICTURE_WIDTH);
        self.sketch.paint_within(ui.painter(), theme, picture.shrink(5.0));
        let help = self.class.help.replace('`', "");
        let group = if shows_group && !self.class.name.starts_with("latchwork.") {
            format!("  ({})", self.group)
        } else {
            String::new()
        };
        let mut words = ui.new_child(UiBuilder::new().max_rect(words.shrink(3.0)));
        for line in [RichText::new(self.class.title() + &group), RichText::new(&help).small().weak()] {
            words.add(egui::Label::new(line).truncate().show_tooltip_when_elided(false));
        }
        response.on_hover_cursor(egui::CursorIcon::Grab).on_hover_ui(|ui| {
            ui.set_max_width(340.0);
            ui.monospace(self.class.name);
            ui.label(help);
        })
    }
}

/// The indices of the classes that have every word. Our own come first, and within those the best titles.
fn search<'a>(classes: impl Iterator<Item = &'a Class<Part>>, query: &str) -> Vec<usize> {
    let query = query.to_lowercase();
    let (words, joined) = (query.split_whitespace(), query.replace(' ', ""));
    let rank = |class: &Class<Part>| {
        let helps = class.properties.iter().map(|spec| spec.help);
        let all =
            [class.name, class.help].into_iter().chain(helps).collect::<Vec<_>>().join(" ").to_lowercase();
        let title = class.title().to_lowercase();
        // Few would think to type the short form.
        let is_named = title.contains(&joined) || (title == "mux" && "multiplexer".starts_with(&joined));
        let order =
            (!is_named, !class.name.starts_with("latchwork."), title != joined, !title.starts_with(&joined));
        (is_named || words.clone().all(|word| all.contains(word))).then_some(order)
    };
    let mut ranked: Vec<_> =
        classes.enumerate().filter_map(|(index, class)| Some((rank(class)?, index))).collect();
    ranked.sort_unstable();
    ranked.into_iter().map(|(_, index)| index).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_search_puts_the_likeliest_part_first() {
        let classes: Vec<_> = catalogue().collect();
        let first = |query| search(catalogue(), query).first().map(|&index| classes[index].name);
        assert_eq!(first("reg"), Some("latchwork.Register"));
        assert_eq!(first("Register file"), Some("latchwork.RegisterFile"));
        assert_eq!(first("multiplexer"), Some("latchwork.Mux"));
        assert_eq!(first("nand"), Some("latchwork.Gate"));
        assert_eq!(first("mips.mux"), Some("mips.MuxPart"));
        assert_eq!(first("teapot"), None);
        assert_eq!(search(catalogue(), " ").len(), classes.len());
    }
}
