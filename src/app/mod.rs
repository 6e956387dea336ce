//! The window. Each feature is one small plugin, and [`AppSystems`] orders a frame.

mod appearance;
mod chart;
mod clock;
mod commands;
mod comparing;
mod document;
mod edit;
mod entities;
mod errand;
mod export;
mod files;
mod find;
mod flight;
mod flow;
mod frame_stats;
mod hover;
mod icon;
mod index;
mod inside;
mod inspect;
mod journey;
mod lab;
mod layout;
mod looks;
mod navigate;
mod pace;
mod presenting;
mod problems;
mod program;
mod radix;
mod readouts;
mod region;
mod render;
mod replay;
mod revising;
mod routing;
mod saving;
mod screenshot;
mod selection;
mod settings;
mod source;
mod startup;
mod switches;
#[cfg(test)]
mod tests;
mod tour;
mod transition;
mod ui;
mod view;
mod viewed;
mod watches;
mod waves;

use std::path::PathBuf;
use std::time::Instant;

use bevy::app::PanicHandlerPlugin;
use bevy::ecs::schedule::SingleThreadedExecutor;
use bevy::log::LogPlugin;
use bevy::prelude::*;
use bevy::render::RenderPlugin;
use bevy::render::pipelined_rendering::PipelinedRenderingPlugin;
use bevy::window::{WindowResizeConstraints, WindowResolution};

use self::appearance::Appearance;
pub use self::comparing::Compared;
use self::comparing::Comparing;
use self::document::Loaded;
pub use self::document::Opener;
use self::presenting::Presentation;
use self::view::View;
use crate::maze::Lesson;
use crate::project::Project;
use crate::scene::Theme;
use crate::store::Folders;

const USUAL_SIZE: (u32, u32) = (1366, 768);
const SMALLEST_SIZE: (u32, u32) = (320, 240);

/// What the window starts with.
pub struct Launch {
    pub project: Project,
    /// Gives the real project once the window is up. Until then, an empty one stands in.
    pub opener: Option<Opener>,
    /// Is shown in place of the project.
    pub compared: Option<Compared>,
    /// Opens the router lab in place of the project.
    pub lesson: Option<Lesson>,
    /// In logical pixels.
    pub size: Option<(u32, u32)>,
    pub cycle: u64,
    /// Without it, the design is fitted to the window.
    pub zoom_percent: Option<f32>,
    /// Saves the window there and quits.
    pub screenshot: Option<PathBuf>,
    /// Measures a flight, writes the figures there and quits. With it, when the process started.
    pub frame_stats: Option<(PathBuf, Instant)>,
    pub show_control: bool,
    /// Without it, the one in the settings.
    pub theme: Option<Theme>,
    pub is_full_screen: bool,
    pub is_editing: bool,
    /// Nothing was asked for, so a new user is shown what there is.
    pub may_welcome: bool,
    /// Where settings and unsaved work are kept. Without them, neither is.
    pub folders: Option<Folders>,
}

/// The stages of `Update`, in order. The panels are drawn after them all.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum AppSystems {
    /// Keys, pointer and dialogs become commands and requests.
    Input,
    /// The only stage in which the design is edited.
    Edit,
    /// The simulator and the selection catch up with the edits.
    Follow,
    /// Designs and programs are opened.
    Document,
    Route,
    /// The entities follow the document.
    Entities,
    Simulate,
    Navigate,
    Pick,
    /// Tiles and values follow all of the above.
    Draw,
}

/// Opens the window, and returns when it is closed.
pub fn run(launch: Launch) -> Result<(), String> {
    startup::run_guarded(|app| {
        let (width, height) = launch.size.unwrap_or(USUAL_SIZE);
        let (min_width, min_height) = (SMALLEST_SIZE.0.min(width) as f32, SMALLEST_SIZE.1.min(height) as f32);
        let window = Window {
            title: "Latchwork".to_owned(),
            // The desktop entry is found by it.
            name: Some("latchwork".to_owned()),
            resolution: WindowResolution::new(width, height),
            resize_constraints: WindowResizeConstraints { min_width, min_height, ..default() },
            ..default()
        };
        let mut plugins = DefaultPlugins
            .set(task_pools())
            .set(WindowPlugin { primary_window: Some(window), close_when_requested: false, ..default() })
            .set(RenderPlugin { synchronous_pipeline_compilation: true, ..default() })
            // Drawing a frame behind the logic would make dragging lag.
            .disable::<PipelinedRenderingPlugin>()
            .disable::<PanicHandlerPlugin>();
        if std::env::var_os("RUST_LOG").is_none() {
            plugins = plugins.disable::<LogPlugin>();
        }
        app.add_plugins(plugins);
        if let Some(path) = launch.screenshot.clone() {
            app.add_plugins(screenshot::plugin(path));
        }
        if let Some((path, launched)) = launch.frame_stats.clone() {
            app.add_plugins(frame_stats::plugin(path, launched));
        }
        add_logic(app, launch);
        app.add_plugins((render::driver_plugin, ui::plugin, icon::plugin));
        // The systems are tiny, and handing them between threads costs more than running them.
        for (_, schedule) in app.world_mut().resource_mut::<Schedules>().iter_mut() {
            schedule.set_executor(SingleThreadedExecutor::new());
        }
    })
}

/// On few cores Bevy has one thread for long jobs, and routing would keep the far-zoom images waiting.
fn task_pools() -> TaskPoolPlugin {
    let mut pools = TaskPoolPlugin::default();
    pools.task_pool_options.async_compute.min_threads = 3;
    pools
}

/// Everything that works without a display.
fn add_logic(app: &mut App, launch: Launch) {
    use AppSystems::{Document, Draw, Edit, Entities, Follow, Input, Navigate, Pick, Route, Simulate};
    let stages = (Input, Edit, Follow, Document, Route, Entities, Simulate, Navigate, Pick, Draw);
    app.configure_sets(Update, stages.chain())
        .add_plugins((pace::plugin, commands::plugin, files::plugin, document::plugin, routing::plugin))
        .add_plugins((appearance::plugin, index::plugin, entities::plugin, clock::plugin))
        .add_plugins((navigate::plugin, hover::plugin, flow::plugin, watches::plugin, render::plugin))
        .add_plugins((readouts::plugin, region::plugin, find::plugin, selection::plugin, edit::plugin))
        .add_plugins((chart::plugin, waves::plugin, switches::plugin, comparing::plugin, inside::plugin))
        .add_plugins((presenting::plugin, problems::plugin, replay::plugin, tour::plugin, export::plugin))
        .add_plugins((
            settings::plugin,
            saving::plugin,
            source::plugin,
            program::plugin,
            inspect::plugin,
            looks::plugin,
            lab::plugin,
        ));

    let (width, height) = launch.size.unwrap_or(USUAL_SIZE);
    app.insert_resource(View::new(Rect::new(0.0, 0.0, width as f32, height as f32)))
        .insert_resource(Appearance { theme: Theme::LIGHT, shows_control: launch.show_control })
        .insert_resource(settings::Home(launch.folders));
    settings::load(app.world_mut(), launch.theme);
    let mut welcome = app.world_mut().resource_mut::<settings::Welcome>();
    welcome.is_open = launch.may_welcome && !welcome.is_seen;
    Loaded::new(launch.project, launch.cycle, &default()).install(app.world_mut());
    if let Some(opener) = launch.opener {
        document::open_first(app, opener, launch.cycle);
    }
    if let Some(compared) = launch.compared {
        let comparing = Comparing::of(compared, app.world());
        app.insert_resource(comparing);
    }
    if let Some(lesson) = launch.lesson {
        app.insert_resource(lab::Lab::of(lesson));
    }
    app.world_mut().resource_mut::<Presentation>().is_full_screen = launch.is_full_screen;
    app.world_mut().resource_mut::<edit::Mode>().is_editing = launch.is_editing;
    if let Some(percent) = launch.zoom_percent {
        app.world_mut().resource_mut::<View>().centre_at_zoom(percent / 100.0);
    }
}
