//! The docked panels. The canvas is one of them, with nothing painted on it so that the picture shows.

mod placing;
mod viewer;

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use egui_dock::{DockState, Node, NodeIndex, TabIndex};

use self::placing::Needs;
pub use self::viewer::place_canvas;
use self::viewer::{give_all_to_canvas, show};
use super::layout::{layout_of, state_of};
use super::{Screen, UiSystems, has_panels};
use crate::app::AppSystems;
use crate::app::clock::Machine;
use crate::app::commands::Command;
use crate::app::document::Document;
use crate::app::edit::Mode;
use crate::app::hover::PartClicked;
pub use crate::app::layout::Tab;
use crate::app::layout::{Activity, Layout, Layouts, Raise};
use crate::app::presenting::Presentation;
use crate::logic::Ending;
use crate::parts::Role;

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
}

#[derive(Resource)]
pub struct Dock {
    state: DockState<Tab>,
    /// What the layout is for.
    suited: Option<Needs>,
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
}

/// Each activity has a layout of its own. Only a processor has code and registers to show.
fn suit_activity(
    (mode, document, layouts): (Res<Mode>, Res<Document>, Res<Layouts>),
    (window, presentation, machine): (Single<&Window>, Res<Presentation>, Res<Machine>),
    mut dock: ResMut<Dock>,
) {
    let activity = match (mode.is_editing, document.is_processor()) {
        (true, _) => Activity::Editing,
        (false, true) => Activity::SimulatingProcessor,
        (false, false) => Activity::Simulating,
    };
    let needs = Needs {
        activity,
        has_console: !mode.is_editing && document.has_console(),
        is_pipeline: !mode.is_editing && !machine.0.stage_names().is_empty(),
    };
    if dock.suited.replace(needs) == Some(needs) {
        return;
    }
    let room = window.size() / presentation.text_scale;
    dock.seen = None;
    match layouts.0.get(&activity) {
        Some(layout) => dock.state = state_of(layout),
        None => dock.lay_out_as_usual(needs, room),
    }
    if !mode.is_editing {
        dock.set_shown(Tab::Console, needs.has_console, room);
    }
}

fn reset(mut commands: MessageReader<Command>, mut dock: ResMut<Dock>, mut layouts: ResMut<Layouts>) {
    if commands.read().filter(|&&command| command == Command::ResetLayout).count() > 0
        && let Some(Needs { activity, .. }) = dock.suited.take()
    {
        layouts.0.remove(&activity);
    }
}

fn remember(mut screen: Screen, mut dock: ResMut<Dock>, mut layouts: ResMut<Layouts>) {
    let Some((Needs { activity, .. }, now)) = dock.suited.zip(layout_of(&dock.state, &screen.context()))
    else {
        return;
    };
    if dock.seen.replace(now.clone()).is_some_and(|seen| seen != now) {
        layouts.0.insert(activity, now);
    }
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
