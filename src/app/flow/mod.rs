//! Values on their way through a cycle, and what is picked out on the canvas.

mod pins;
mod playback;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy::tasks::futures::check_ready;
use bevy::tasks::{AsyncComputeTaskPool, Task};

pub use self::pins::{Pins, set_format};
pub use self::playback::{CYCLE_SECONDS, Playback};
use super::AppSystems;
use super::appearance::Appearance;
use super::clock::{Clock, Machine};
use super::commands::Command;
use super::document::{Document, Restarted};
use super::edit::Mode;
use super::hover::{HoverSystems, Hovered};
use super::pace::Pace;
use super::render::is_detailed;
use super::selection::Selection;
use super::view::View;
use crate::circuit::SignalId;
use crate::flow::Path;
use crate::scene::Moment;

/// The path through a larger design would hold up a frame.
const MOST_COMPONENTS_IN_FRAME: usize = 2000;

pub fn plugin(app: &mut App) {
    app.init_resource::<Emphasis>()
        .init_resource::<Bright>()
        .init_resource::<PathSearch>()
        .add_plugins((playback::plugin, pins::plugin))
        .add_systems(Update, forget_design.run_if(on_message::<Restarted>).in_set(AppSystems::Entities))
        .add_systems(
            Update,
            (obey_commands, find_path, light).chain().after(HoverSystems).in_set(AppSystems::Pick),
        );
}

/// What is to stay bright while the rest fades.
#[derive(Resource)]
pub struct Emphasis {
    pub shows_active_path: bool,
    /// While a wire is selected, its value's origin takes the place of the active path.
    pub traces_origin: bool,
}

impl Default for Emphasis {
    fn default() -> Self {
        Self { shows_active_path: true, traces_origin: false }
    }
}

/// What that comes to in this cycle.
#[derive(Resource, Default)]
struct Bright {
    path: Option<Path>,
    /// The selected signal and the one under the pointer.
    lit: Vec<SignalId>,
}

fn forget_design(mut bright: ResMut<Bright>, mut search: ResMut<PathSearch>) {
    (*bright, *search) = default();
}

fn obey_commands(mut commands: MessageReader<Command>, mut emphasis: ResMut<Emphasis>) {
    for command in commands.read() {
        match command {
            Command::ToggleActivePath => emphasis.shows_active_path ^= true,
            Command::ToggleTrace => emphasis.traces_origin ^= true,
            _ => {}
        }
    }
}

/// The path that is being found on another thread. Until it is there, the one before stays.
#[derive(Resource, Default)]
struct PathSearch {
    job: Option<Task<Path>>,
    /// Something has changed since the last search began.
    is_due: bool,
}

/// While cycles rush by, a path would only flicker, and from afar it would not be seen.
/// While editing, it would fade what is being wired up.
fn find_path(
    (document, machine, clock): (Res<Document>, Res<Machine>, Res<Clock>),
    (emphasis, selection): (Res<Emphasis>, Res<Selection>),
    (view, mode): (Res<View>, Res<Mode>),
    (mut bright, mut search, mut pace): (ResMut<Bright>, ResMut<PathSearch>, ResMut<Pace>),
) {
    let traced = selection.signal.filter(|_| emphasis.traces_origin);
    let is_wanted = !mode.is_editing && (emphasis.shows_active_path || traced.is_some());
    if clock.is_hurrying() || !is_detailed(&view) || !is_wanted {
        *search = PathSearch { job: None, is_due: true };
        if bright.path.is_some() {
            bright.path = None;
        }
        return;
    }
    search.is_due |= machine.is_changed() || emphasis.is_changed() || selection.is_changed();
    if let Some(path) = search.job.as_mut().and_then(check_ready) {
        (bright.path, search.job) = (Some(path), None);
    }
    if search.job.is_none() && std::mem::take(&mut search.is_due) {
        let (project, snapshot) = (document.project().clone(), machine.0.snapshot());
        let find = move || match traced {
            Some(signal) => Path::behind(&project.circuit, &snapshot, signal),
            None => Path::active(&project.circuit, &snapshot),
        };
        if document.circuit().id_count() <= MOST_COMPONENTS_IN_FRAME {
            bright.path = Some(find());
        } else {
            search.job = Some(AsyncComputeTaskPool::get().spawn(async move { find() }));
        }
    }
    if search.job.is_some() {
        pace.animate();
    }
}

fn light(selection: Res<Selection>, hovered: Res<Hovered>, mut bright: ResMut<Bright>) {
    if selection.is_changed() || hovered.is_changed() || bright.is_changed() {
        bright.lit = selection.signal.into_iter().chain(hovered.signal).collect();
    }
}

/// All that says how the canvas looks now.
#[derive(SystemParam)]
pub struct Present<'w> {
    document: Res<'w, Document>,
    machine: Res<'w, Machine>,
    appearance: Res<'w, Appearance>,
    playback: Res<'w, Playback>,
    bright: Res<'w, Bright>,
    pins: Res<'w, Pins>,
}

impl Present<'_> {
    /// Whether anything but the time has changed.
    pub fn has_news(&self) -> bool {
        self.machine.is_changed()
            || self.appearance.is_changed()
            || self.bright.is_changed()
            || self.pins.is_changed()
    }

    pub fn time(&self) -> f32 {
        self.playback.time()
    }

    pub fn moment(&self) -> Moment<'_> {
        Moment {
            circuit: self.document.circuit(),
            simulator: &self.machine.0,
            schedule: self.playback.schedule(),
            theme: &self.appearance.theme,
            path: self.bright.path.as_ref(),
            lit: &self.bright.lit,
            changed: self.pins.changed(),
        }
    }
}
