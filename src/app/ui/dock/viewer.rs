//! Draws the dock, and tells the canvas and the panels where their room is.

use bevy::prelude::*;
use bevy_egui::egui::{self, Ui, WidgetText};
use egui_dock::{DockArea, TabViewer};

use super::{Dock, Tab};
use crate::app::appearance::Appearance;
use crate::app::clock::Machine;
use crate::app::document::Document;
use crate::app::looks::Looks;
use crate::app::pace::Pace;
use crate::app::program::Sources;
use crate::app::saving::Saving;
use crate::app::ui::{Screen, TabArea, from_egui, style};
use crate::app::view::View;
use crate::scene::{Ink, Theme};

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

pub(super) fn show(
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

pub(super) fn give_all_to_canvas(screen: Screen, mut view: ResMut<View>, mut pace: ResMut<Pace>) {
    place_canvas(screen.free_area.0, &mut view, &mut pace);
}

pub fn place_canvas(room: egui::Rect, view: &mut View, pace: &mut Pace) {
    let canvas = from_egui(room);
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
