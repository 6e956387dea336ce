//! Between the dock's own state and the layouts that are kept.

use bevy_egui::egui::{self, pos2, vec2};
use egui_dock::{DockState, Node, NodeIndex, Split, Surface, TabIndex, Tree};

use crate::app::layout::{Layout, Pane, Tab};

pub fn layout_of(state: &DockState<Tab>, context: &egui::Context) -> Option<Layout> {
    let floating = state.iter_surfaces_indexed().filter_map(|(index, surface)| {
        let Surface::Window(tree, _) = surface else { return None };
        // The dock keeps no record of where its windows are. egui does, under this name.
        let frame = context.memory(|memory| memory.area_rect(format!("window {index:?}")))?;
        let size = frame.size() - egui::Frame::window(&context.global_style()).total_margin().sum();
        let place = [frame.left(), frame.top(), size.x, size.y].map(|number| number.round() as i32);
        Some((place, pane_of(tree, NodeIndex::root())?))
    });
    let docked = pane_of(state.main_surface(), NodeIndex::root())?;
    Some(Layout { docked, floating: floating.collect() }).filter(Layout::is_sound)
}

fn pane_of(tree: &Tree<Tab>, index: NodeIndex) -> Option<Pane> {
    match tree.iter().nth(index.0)? {
        Node::Empty => None,
        Node::Leaf(leaf) => Some(Pane::Tabs { tabs: leaf.tabs.clone(), front: leaf.active.0 }),
        node @ (Node::Vertical(split) | Node::Horizontal(split)) => Some(Pane::Split {
            is_stacked: node.is_vertical(),
            share: split.fraction,
            panes: Box::new([pane_of(tree, index.left())?, pane_of(tree, index.right())?]),
        }),
    }
}

/// The layout must be sound.
pub fn state_of(layout: &Layout) -> DockState<Tab> {
    let mut state = DockState::new(vec![Tab::Canvas]);
    fill(state.main_surface_mut(), NodeIndex::root(), &layout.docked);
    for (place, pane) in &layout.floating {
        let (surface, [x, y, width, height]) = (state.add_window(vec![Tab::Canvas]), place.map(|n| n as f32));
        fill(&mut state[surface], NodeIndex::root(), pane);
        if let Some(window) = state.get_window_state_mut(surface) {
            window.set_position(pos2(x, y)).set_size(vec2(width, height));
        }
    }
    state
}

/// Replaces the leaf at `index`.
fn fill(tree: &mut Tree<Tab>, index: NodeIndex, pane: &Pane) {
    match pane {
        Pane::Tabs { tabs, front } => {
            if let Node::Leaf(leaf) = &mut tree[index] {
                (leaf.tabs, leaf.active) = (tabs.clone(), TabIndex(*front));
            }
        }
        Pane::Split { is_stacked, share, panes } => {
            let side = if *is_stacked { Split::Below } else { Split::Right };
            let halves = tree.split(index, side, *share, Node::leaf(Tab::Canvas));
            halves.into_iter().zip(&**panes).for_each(|(half, pane)| fill(tree, half, pane));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_layout_comes_back_as_it_was() {
        let mut state = DockState::new(vec![Tab::Canvas]);
        let tree = state.main_surface_mut();
        let [canvas, _] = tree.split_left(NodeIndex::root(), 0.25, vec![Tab::Parts, Tab::Router]);
        tree.split_below(canvas, 0.6, vec![Tab::Source]);
        tree.set_active_tab(NodeIndex::root().left(), 1).unwrap();
        let context = egui::Context::default();
        let layout = layout_of(&state, &context).unwrap();
        let restored = state_of(&layout);
        assert_eq!(restored.find_tab(&Tab::Source), state.find_tab(&Tab::Source));
        assert_eq!(layout_of(&restored, &context), Some(layout));
    }
}
