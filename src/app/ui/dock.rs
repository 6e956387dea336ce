//! The docked panels. The canvas is one of them, with nothing painted on it so that the picture shows.

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::{self, Ui, WidgetText};
use egui_dock::{DockArea, DockState, Node, NodeIndex, TabIndex, TabViewer};

use super::layout::{layout_of, state_of};
use super::{Screen, TabArea, UiSystems, has_panels, style};
use crate::app::AppSystems;
use crate::app::appearance::Appearance;
use crate::app::clock::Machine;
use crate::app::commands::Command;
use crate::app::document::Document;
use crate::app::edit::Mode;
use crate::app::hover::PartClicked;
pub use crate::app::layout::Tab;
use crate::app::layout::{Activity, Layout, Layouts, Raise};
use crate::app::looks::Looks;
use crate::app::pace::Pace;
use crate::app::presenting::Presentation;
use crate::app::program::Sources;
use crate::app::saving::Saving;
use crate::app::view::View;
use crate::logic::Ending;
use crate::parts::Role;
use crate::scene::{Ink, Theme};

/// A window at least this wide for its height gets its panels at the side, and any other below.
const WIDE: f32 = 1.5;
/// The code needs the lesser for its machine words, and the greater for its comments.
const SIDE_WIDTHS: [f32; 2] = [500.0, 680.0];
/// A window this high has room for the console by itself.
const TALL: f32 = 900.0;
/// Of the menus, the toolbar and the bar below the canvas.
const BARS_HEIGHT: f32 = 95.0;
const STATE_HEIGHT: f32 = 260.0;
const CONSOLE_HEIGHT: f32 = 150.0;
const EDITING_SIDE_WIDTH: f32 = 340.0;
/// Of the height of the canvas.
const SOURCE_SHARE: f32 = 0.45;
const CHART_SHARE: f32 = 0.36;
const BOTTOM_HEIGHT: f32 = 290.0;

pub fn plugin(app: &mut App) {
    app.insert_resource(Dock { state: DockState::new(vec![Tab::Canvas]), suited: None, seen: None })
        .add_systems(
            Update,
            (suit_text, reset, suit_activity, toggle, call_console, reveal, reveal_waveforms)
                .chain()
                .in_set(AppSystems::Draw),
        )
        .add_systems(
            EguiPrimaryContextPass,
            ((show, remember).chain().run_if(has_panels), give_all_to_canvas.run_if(not(has_panels)))
                .in_set(UiSystems::Dock),
        );
}

impl Tab {
    pub const fn toggled_by(command: Command) -> Option<Self> {
        match command {
            Command::ToggleCode => Some(Self::Code),
            Command::ToggleRegisters => Some(Self::Registers),
            Command::ToggleMemory => Some(Self::Memory),
            Command::ToggleWatches => Some(Self::Watches),
            Command::ToggleConsole => Some(Self::Console),
            Command::ToggleParts => Some(Self::Parts),
            Command::ToggleInspector => Some(Self::Inspector),
            Command::ToggleRouter => Some(Self::Router),
            Command::ToggleProblems => Some(Self::Problems),
            Command::ToggleSource => Some(Self::Source),
            Command::TogglePipeline => Some(Self::Pipeline),
            Command::ToggleWaveforms => Some(Self::Waveforms),
            _ => None,
        }
    }

    /// These share one place, as tabs.
    const fn shows_state(self) -> bool {
        !matches!(self, Self::Canvas | Self::Code | Self::Parts) && !self.is_wide()
    }

    /// These open below the canvas, and share one place there.
    const fn is_wide(self) -> bool {
        matches!(self, Self::Source | Self::Pipeline | Self::Waveforms)
    }
}

#[derive(Resource)]
pub struct Dock {
    state: DockState<Tab>,
    /// What the layout is for, and whether the design has a console.
    suited: Option<(Activity, bool)>,
    /// The layout as it was last drawn. If it comes to differ, the user has changed it.
    seen: Option<Layout>,
}

impl Dock {
    pub fn has(&self, tab: Tab) -> bool {
        self.state.find_tab(&tab).is_some()
    }

    fn is_in_front(&self, tab: Tab) -> bool {
        self.state.iter_leaves().any(|(_, leaf)| leaf.tabs.get(leaf.active.0) == Some(&tab))
    }

    pub fn bring_up(&mut self, tab: Tab, window: Vec2) {
        self.set_shown(tab, true, window);
        for (_, leaf) in self.state.iter_leaves_mut() {
            leaf.active = leaf.tabs.iter().position(|&other| other == tab).map_or(leaf.active, TabIndex);
        }
    }

    /// Below the registers. The room comes from the code above them.
    fn make_room_for_console(&mut self, height: f32) {
        let (tree, both) = (self.state.main_surface_mut(), STATE_HEIGHT + CONSOLE_HEIGHT);
        let Some((node, _)) = tree.find_tab(&Tab::Registers) else { return };
        if let Some(Node::Vertical(split)) = node.parent().map(|parent| &mut tree[parent]) {
            split.fraction = 1.0 - both / height;
        }
        tree.split_below(node, STATE_HEIGHT / both, vec![Tab::Console]);
    }

    /// A new panel shares the room of another, or else takes some from the canvas.
    fn set_shown(&mut self, tab: Tab, is_shown: bool, window: Vec2) {
        match (self.state.find_tab(&tab), is_shown) {
            (Some(path), false) => drop(self.state.remove_tab(path)),
            (None, true) => {
                let is_akin = |other: &Tab| {
                    tab.shows_state() && other.shows_state() || tab.is_wide() && other.is_wide()
                };
                let shared = self.state.iter_leaves_mut().find(|(_, leaf)| leaf.tabs.iter().any(is_akin));
                if let Some((_, leaf)) = shared {
                    return leaf.tabs.push(tab);
                }
                let tree = self.state.main_surface_mut();
                let canvas = tree.find_tab(&Tab::Canvas).map(|(node, _)| node);
                let other = tree
                    .find_tab_from(|other| *other != Tab::Canvas && !other.is_wide())
                    .map(|(node, _)| node);
                let (tabs, root) = (vec![tab], NodeIndex::root());
                if tab.is_wide() {
                    let share = if tab == Tab::Source { SOURCE_SHARE } else { CHART_SHARE };
                    tree.split_below(canvas.unwrap_or(root), 1.0 - share, tabs);
                    return;
                }
                match (other.filter(|&node| Some(node) != canvas), window.x >= WIDE * window.y) {
                    (Some(node), true) => {
                        tree.split_below(node, (1.0 - STATE_HEIGHT / (window.y - BARS_HEIGHT)).max(0.5), tabs)
                    }
                    (Some(node), false) => tree.split_right(node, 0.5, tabs),
                    (None, true) => {
                        let width = (0.355 * window.x).clamp(SIDE_WIDTHS[0], SIDE_WIDTHS[1]);
                        tree.split_right(root, (1.0 - width / window.x).max(0.6), tabs)
                    }
                    (None, false) => tree.split_below(root, (1.0 - BOTTOM_HEIGHT / window.y).max(0.6), tabs),
                };
            }
            _ => {}
        }
    }
}

/// Each activity has a layout of its own. Only a processor has code and registers to show.
fn suit_activity(
    (mode, document, layouts): (Res<Mode>, Res<Document>, Res<Layouts>),
    (window, presentation): (Single<&Window>, Res<Presentation>),
    mut dock: ResMut<Dock>,
) {
    let activity = match (mode.is_editing, document.is_processor()) {
        (true, _) => Activity::Editing,
        (false, true) => Activity::SimulatingProcessor,
        (false, false) => Activity::Simulating,
    };
    let wanted = (activity, !mode.is_editing && document.has_console());
    if dock.suited.replace(wanted) == Some(wanted) {
        return;
    }
    let (room, kept) = (window.size() / presentation.text_scale, layouts.0.get(&activity));
    dock.seen = None;
    dock.state = match kept {
        Some(layout) => state_of(layout),
        None if mode.is_editing => layout_for_editing(room.x),
        None => DockState::new(vec![Tab::Canvas]),
    };
    if kept.is_none() && activity == Activity::SimulatingProcessor {
        for tab in [Tab::Code, Tab::Registers, Tab::Memory, Tab::Watches] {
            dock.set_shown(tab, true, room);
        }
        if wanted.1 && room.y >= TALL && room.x >= WIDE * room.y {
            dock.make_room_for_console(room.y - BARS_HEIGHT);
        }
    }
    if !mode.is_editing {
        dock.set_shown(Tab::Console, wanted.1, room);
    }
}

fn reset(mut commands: MessageReader<Command>, mut dock: ResMut<Dock>, mut layouts: ResMut<Layouts>) {
    if commands.read().filter(|&&command| command == Command::ResetLayout).count() > 0
        && let Some((activity, _)) = dock.suited.take()
    {
        layouts.0.remove(&activity);
    }
}

fn remember(mut screen: Screen, mut dock: ResMut<Dock>, mut layouts: ResMut<Layouts>) {
    let Some(((activity, _), now)) = dock.suited.zip(layout_of(&dock.state, &screen.context())) else {
        return;
    };
    if dock.seen.replace(now.clone()).is_some_and(|seen| seen != now) {
        layouts.0.insert(activity, now);
    }
}

fn layout_for_editing(width: f32) -> DockState<Tab> {
    let mut state = DockState::new(vec![Tab::Canvas]);
    let (tree, share) = (state.main_surface_mut(), (1.0 - EDITING_SIDE_WIDTH / width).max(0.6));
    let [_, side] = tree.split_right(NodeIndex::root(), share, vec![Tab::Parts]);
    tree.split_below(side, 0.42, vec![Tab::Inspector, Tab::Router, Tab::Problems]);
    state
}

/// The panels beside the canvas grow and shrink with their text, up to half of the window.
fn suit_text(presentation: Res<Presentation>, mut dock: ResMut<Dock>, mut suited: Local<Option<f32>>) {
    let growth =
        presentation.text_scale / suited.replace(presentation.text_scale).unwrap_or(presentation.text_scale);
    let (tree, root) = (dock.state.main_surface_mut(), NodeIndex::root());
    if growth != 1.0
        && tree.find_tab(&Tab::Canvas).is_some_and(|(node, _)| node == root.left())
        && let Node::Horizontal(split) | Node::Vertical(split) = &mut tree[root]
    {
        split.fraction = (1.0 - (1.0 - split.fraction) * growth).max(0.5);
    }
}

/// A panel that is behind another comes to the front first.
fn toggle(mut commands: MessageReader<Command>, window: Single<&Window>, mut dock: ResMut<Dock>) {
    for tab in commands.read().filter_map(|&command| Tab::toggled_by(command)) {
        if dock.is_in_front(tab) {
            dock.set_shown(tab, false, window.size());
        } else {
            dock.bring_up(tab, window.size());
        }
    }
}

fn reveal_waveforms(mut commands: MessageReader<Command>, window: Single<&Window>, mut dock: ResMut<Dock>) {
    if commands.read().filter(|&&command| command == Command::AddWaveform).count() > 0 {
        dock.bring_up(Tab::Waveforms, window.size());
    }
}

/// When the program comes to wait for input, or ends having printed something.
fn call_console(machine: Res<Machine>, mut raises: MessageWriter<Raise>, mut was_wanted: Local<bool>) {
    let has_output = !machine.0.console().output().is_empty();
    let is_wanted = machine.0.ending().is_some_and(|ending| has_output || ending == Ending::AwaitsInput);
    raises.write_batch(
        (!std::mem::replace(&mut *was_wanted, is_wanted) && is_wanted).then_some(Raise(Tab::Console)),
    );
}

fn reveal(
    (mut clicks, mut raises): (MessageReader<PartClicked>, MessageReader<Raise>),
    (document, mode): (Res<Document>, Res<Mode>),
    window: Single<&Window>,
    mut dock: ResMut<Dock>,
) {
    for &Raise(tab) in raises.read().filter(|_| !mode.is_editing) {
        dock.bring_up(tab, window.size());
        // That is not the user's arranging, so it is not to be kept.
        dock.seen = None;
    }
    for &PartClicked(component) in clicks.read() {
        let tab = match document.circuit()[component].part.role {
            Role::InstructionMemory => Tab::Code,
            Role::RegisterFile => Tab::Registers,
            Role::DataMemory => Tab::Memory,
            Role::Console | Role::System => Tab::Console,
            _ => continue,
        };
        dock.bring_up(tab, window.size());
    }
}

struct Viewer<'a> {
    document: &'a Document,
    saving: &'a Saving,
    sources: &'a Sources,
    looks: &'a Looks,
    has_unseen_output: bool,
    canvas: Option<egui::Rect>,
    areas: Vec<TabArea>,
}

impl TabViewer for Viewer<'_> {
    type Tab = Tab;

    fn id(&mut self, tab: &mut Tab) -> egui::Id {
        egui::Id::new(*tab)
    }

    fn title(&mut self, tab: &mut Tab) -> WidgetText {
        match (*tab, self.sources.marked_name()) {
            (Tab::Canvas, _) => self.saving.marked_name(self.document).into(),
            (Tab::Code, Some(name)) => format!("Code: {name}").into(),
            (Tab::Console, _) if self.has_unseen_output => "Console •".into(),
            (tab, _) => tab.name().into(),
        }
    }

    fn ui(&mut self, ui: &mut Ui, &mut tab: &mut Tab) {
        let (layer, area) = (ui.layer_id(), ui.clip_rect());
        match tab {
            Tab::Canvas => self.canvas = Some(area),
            _ => self.areas.push(TabArea { tab, layer, area, look: self.looks.of(tab) }),
        }
    }

    fn is_closeable(&self, tab: &Tab) -> bool {
        *tab != Tab::Canvas
    }

    fn allowed_in_windows(&self, tab: &mut Tab) -> bool {
        *tab != Tab::Canvas
    }

    fn clear_background(&self, tab: &Tab) -> bool {
        *tab != Tab::Canvas
    }

    fn scroll_bars(&self, _: &Tab) -> [bool; 2] {
        [false, false]
    }
}

fn show(
    mut screen: Screen,
    mut dock: ResMut<Dock>,
    (document, machine, appearance): (Res<Document>, Res<Machine>, Res<Appearance>),
    (sources, saving, looks): (Res<Sources>, Res<Saving>, Res<Looks>),
    (mut view, mut pace): (ResMut<View>, ResMut<Pace>),
    mut seen_output: Local<usize>,
) {
    let (theme, printed) = (&appearance.theme, machine.0.console().output().len());
    *seen_output = if dock.is_in_front(Tab::Console) { printed } else { printed.min(*seen_output) };
    let mut viewer = Viewer {
        document: &document,
        saving: &saving,
        sources: &sources,
        looks: &looks,
        has_unseen_output: printed > *seen_output,
        canvas: None,
        areas: Vec::new(),
    };
    screen.panels("dock", |ui| {
        DockArea::new(&mut dock.state)
            .style(dock_style(ui, theme))
            .show_leaf_collapse_buttons(false)
            .show_leaf_close_all_buttons(false)
            .show_inside(ui, &mut viewer);
    });
    screen.tabs.0 = viewer.areas;
    // Behind another tab, the canvas has no room at all.
    place_canvas(viewer.canvas.unwrap_or(egui::Rect::ZERO), &mut view, &mut pace);
}

fn give_all_to_canvas(screen: Screen, mut view: ResMut<View>, mut pace: ResMut<Pace>) {
    place_canvas(screen.free_area.0, &mut view, &mut pace);
}

fn place_canvas(room: egui::Rect, view: &mut View, pace: &mut Pace) {
    let canvas = Rect::new(room.min.x, room.min.y, room.max.x, room.max.y);
    if canvas != view.canvas() {
        view.set_canvas(canvas);
        pace.animate();
    }
}

fn dock_style(ui: &Ui, theme: &Theme) -> egui_dock::Style {
    let mut dock = egui_dock::Style::from_egui(ui.style());
    let line = style::tint(theme, Ink::Outline, 0.18);
    dock.main_surface_border_stroke = egui::Stroke::NONE;
    dock.separator.color_idle = line;
    dock.separator.extra = 80.0;
    dock.tab_bar.bg_fill = ui.visuals().panel_fill;
    dock.tab_bar.corner_radius = 0.into();
    dock.tab_bar.hline_color = line;
    dock.tab.tab_body.stroke = egui::Stroke::NONE;
    dock.tab.tab_body.corner_radius = 0.into();
    dock.tab.tab_body.inner_margin = 4.into();
    dock
}
