//! Where a panel goes that the user has not placed.

use bevy::prelude::*;
use egui_dock::{DockState, Node, NodeIndex};

use super::{Dock, Tab};
use crate::app::layout::Activity;

/// A window at least this wide for its height gets its panels at the side, and any other below.
const WIDE: f32 = 1.5;
/// The code needs the lesser for its machine words, and the greater for its comments.
const SIDE_WIDTHS: [f32; 2] = [500.0, 680.0];
/// A window this high has room for the console by itself.
const TALL: f32 = 900.0;
/// A window this high has room for a pipeline's chart below its picture.
const TALL_FOR_CHART: f32 = 740.0;
/// Of the menus, the toolbar and the bar below the canvas.
const BARS_HEIGHT: f32 = 95.0;
const STATE_HEIGHT: f32 = 260.0;
const CONSOLE_HEIGHT: f32 = 150.0;
const EDITING_SIDE_WIDTH: f32 = 340.0;
/// Of the height of the canvas.
const SOURCE_SHARE: f32 = 0.45;
const CHART_SHARE: f32 = 0.36;
const BOTTOM_HEIGHT: f32 = 290.0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Needs {
    pub activity: Activity,
    pub has_console: bool,
    pub is_pipeline: bool,
}

impl Tab {
    /// These share one place, as tabs.
    const fn shows_state(self) -> bool {
        !matches!(self, Self::Canvas | Self::Code | Self::Parts) && !self.is_wide()
    }

    /// These open below the canvas, and share one place there.
    const fn is_wide(self) -> bool {
        matches!(self, Self::Source | Self::Pipeline | Self::Waveforms)
    }
}

impl Dock {
    pub(super) fn lay_out_as_usual(&mut self, needs: Needs, room: Vec2) {
        self.state = match needs.activity {
            Activity::Editing => layout_for_editing(room.x),
            _ => DockState::new(vec![Tab::Canvas]),
        };
        if needs.activity != Activity::SimulatingProcessor {
            return;
        }
        for tab in [Tab::Code, Tab::Registers, Tab::Memory, Tab::Watches] {
            self.set_shown(tab, true, room);
        }
        let is_wide = room.x >= WIDE * room.y;
        if needs.has_console && room.y >= TALL && is_wide {
            self.make_room_for_console(room.y - BARS_HEIGHT);
        }
        let height = room.y - if is_wide { 0.0 } else { BOTTOM_HEIGHT };
        self.set_shown(Tab::Pipeline, needs.is_pipeline && height >= TALL_FOR_CHART, room);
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
    pub(super) fn set_shown(&mut self, tab: Tab, is_shown: bool, window: Vec2) {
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

fn layout_for_editing(width: f32) -> DockState<Tab> {
    let mut state = DockState::new(vec![Tab::Canvas]);
    let (tree, share) = (state.main_surface_mut(), (1.0 - EDITING_SIDE_WIDTH / width).max(0.6));
    let [_, side] = tree.split_right(NodeIndex::root(), share, vec![Tab::Parts]);
    tree.split_below(side, 0.42, vec![Tab::Inspector, Tab::Router, Tab::Problems]);
    state
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pipeline_gets_its_chart_where_the_picture_still_has_room() {
        let has_chart = |is_pipeline, width, height| {
            let mut dock = Dock { state: DockState::new(vec![Tab::Canvas]), suited: None, seen: None };
            let needs = Needs { activity: Activity::SimulatingProcessor, has_console: true, is_pipeline };
            dock.lay_out_as_usual(needs, Vec2::new(width, height));
            dock.is_in_front(Tab::Pipeline)
        };
        assert!(
            has_chart(true, 1366.0, 768.0)
                && has_chart(true, 1920.0, 1080.0)
                && has_chart(true, 1200.0, 1100.0)
        );
        assert!(
            !has_chart(true, 1280.0, 600.0)
                && !has_chart(true, 1024.0, 768.0)
                && !has_chart(false, 1920.0, 1080.0)
        );
    }
}
