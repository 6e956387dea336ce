//! The menus, panels and dialogs round the canvas, drawn with egui.

mod cells;
mod code;
mod command_button;
mod comparison;
mod console;
mod context_menu;
mod cycle;
mod dialogs;
mod dock;
mod easel;
mod find;
mod flow;
mod handles;
mod inside;
mod inspector;
mod keyboard;
mod lab;
mod layout;
mod looks;
mod memory;
mod minimap;
mod notices;
mod offers;
mod overlay;
mod palette;
mod parts;
mod pipeline;
mod problems;
mod question;
mod registers;
mod router;
mod router_overlay;
mod shortcuts;
mod sketch;
mod source;
mod style;
mod text_editor;
mod timeline;
mod timing;
mod toolbar;
mod tooltip;
mod tour;
mod typing;
mod watches;
mod waveforms;
mod welcome;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::{self, LayerId, Ui, UiBuilder};
use bevy_egui::{EguiContext, EguiPlugin, EguiPrimaryContextPass, PrimaryEguiContext};

use self::dock::Tab;
use super::clock::Request;
use super::commands::{Command, KeyboardTaken};
use super::looks::Look;
use super::navigate::Pointer;
use super::pace::Pace;
use super::presenting::Presentation;

/// Bars take their room from the edges of the window in this order, and the dock gets the rest.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum UiSystems {
    Begin,
    Toolbar,
    Notices,
    Flow,
    Dock,
    /// A comparison or the router lab takes the place of the two before it.
    Comparison,
    Insides,
    /// Those that fill their own tab, with [`Screen::tab`].
    Panels,
    Tooltip,
    Overlay,
    Dialogs,
    End,
}

pub fn plugin(app: &mut App) {
    use UiSystems::{
        Begin, Comparison, Dialogs, Dock, End, Flow, Insides, Notices, Overlay, Panels, Toolbar, Tooltip,
    };
    app.add_plugins(EguiPlugin::default())
        .insert_resource(FreeArea(egui::Rect::NOTHING))
        .init_resource::<TabAreas>()
        .configure_sets(
            EguiPrimaryContextPass,
            (
                Begin, Toolbar, Notices, Flow, Dock, Comparison, Insides, Panels, Tooltip, Overlay, Dialogs,
                End,
            )
                .chain(),
        )
        .configure_sets(EguiPrimaryContextPass, (Toolbar, Flow).run_if(has_panels))
        .configure_sets(EguiPrimaryContextPass, Flow.run_if(not(super::edit::is_editing)))
        .configure_sets(EguiPrimaryContextPass, (Flow, Dock).run_if(not(super::comparing::is_comparing)))
        .configure_sets(EguiPrimaryContextPass, (Flow, Dock).run_if(not(super::lab::is_in_lab)))
        .add_plugins((
            style::plugin,
            toolbar::plugin,
            notices::plugin,
            flow::plugin,
            dock::plugin,
            tooltip::plugin,
            overlay::plugin,
            handles::plugin,
            minimap::plugin,
            dialogs::plugin,
            find::plugin,
            tour::plugin,
            welcome::plugin,
        ))
        .add_plugins((parts::plugin, inspector::plugin, problems::plugin, context_menu::plugin))
        .add_plugins((
            code::plugin,
            registers::plugin,
            memory::plugin,
            watches::plugin,
            console::plugin,
            looks::plugin,
        ))
        .add_plugins((router::plugin, router_overlay::plugin, timing::plugin, inside::plugin))
        .add_plugins((pipeline::plugin, timeline::plugin, waveforms::plugin, comparison::plugin, lab::plugin))
        .add_plugins((
            keyboard::plugin,
            typing::plugin,
            palette::plugin,
            question::plugin,
            shortcuts::plugin,
            source::plugin,
        ))
        .add_systems(EguiPrimaryContextPass, (begin.in_set(Begin), share_input.in_set(End)));
}

/// The part of the window that no bar has taken yet.
#[derive(Resource)]
struct FreeArea(egui::Rect);

/// Where the dock has left room, in this frame, for the panels that are in front.
#[derive(Resource, Default)]
struct TabAreas(Vec<TabArea>);

#[derive(Clone, Copy)]
struct TabArea {
    tab: Tab,
    layer: LayerId,
    area: egui::Rect,
    look: Look,
}

#[derive(SystemParam)]
struct Screen<'w, 's> {
    context: Single<'w, 's, &'static mut EguiContext, With<PrimaryEguiContext>>,
    free_area: ResMut<'w, FreeArea>,
    tabs: ResMut<'w, TabAreas>,
}

impl Screen<'_, '_> {
    fn context(&mut self) -> egui::Context {
        self.context.get_mut().clone()
    }

    /// Whether a docked panel is in sight.
    fn shows(&self, tab: Tab) -> bool {
        self.tabs.0.iter().any(|shown| shown.tab == tab)
    }

    /// Lets `add` fill a docked panel, if it is in sight. Its text styles have the size and weight that the user chose.
    fn tab(&mut self, tab: Tab, add: impl FnOnce(&mut Ui)) {
        if let Some(&TabArea { layer, area, look, .. }) = self.tabs.0.iter().find(|shown| shown.tab == tab) {
            let builder = UiBuilder::new().layer_id(layer).max_rect(area.shrink(4.0));
            let mut ui = Ui::new(self.context(), egui::Id::new(("panel", tab)), builder);
            ui.set_clip_rect(area);
            style::dress(&mut ui, look);
            add(&mut ui);
        }
    }

    /// Lets `add` lay panels along the edges of the free area.
    fn panels(&mut self, name: &str, add: impl FnOnce(&mut Ui)) {
        let builder = UiBuilder::new().layer_id(LayerId::background()).max_rect(self.free_area.0);
        let mut ui = Ui::new(self.context(), egui::Id::new(name), builder);
        add(&mut ui);
        self.free_area.0 = ui.available_rect_before_wrap();
    }
}

fn has_panels(presentation: Res<Presentation>) -> bool {
    !presentation.is_full_screen
}

fn to_egui(rect: Rect) -> egui::Rect {
    egui::Rect::from_min_max(rect.min.to_array().into(), rect.max.to_array().into())
}

fn from_egui(rect: egui::Rect) -> Rect {
    Rect::new(rect.min.x, rect.min.y, rect.max.x, rect.max.y)
}

fn begin(mut screen: Screen, presentation: Res<Presentation>) {
    screen.context().set_zoom_factor(presentation.text_scale);
    screen.free_area.0 = screen.context().viewport_rect();
    screen.tabs.0.clear();
}

/// Tells the canvas which input egui has taken, and sees to it that a click's command gets a frame to act in.
fn share_input(
    mut screen: Screen,
    mut commands: MessageReader<Command>,
    mut requests: MessageReader<Request>,
    mut pointer: ResMut<Pointer>,
    mut keyboard: ResMut<KeyboardTaken>,
    mut pace: ResMut<Pace>,
) {
    let context = screen.context();
    let layer = context.pointer_latest_pos().and_then(|position| context.layer_id_at(position));
    let has_dialog = context.memory(|memory| memory.top_modal_layer().is_some());
    let is_floating = |layer: LayerId| !matches!(layer.order, egui::Order::Background | egui::Order::Tooltip);
    pointer.is_covered = has_dialog || egui::Popup::is_any_open(&context) || layer.is_some_and(is_floating);
    keyboard.0 = has_dialog || context.egui_wants_keyboard_input();
    if commands.read().count() + requests.read().count() > 0 {
        pace.animate();
    }
}
