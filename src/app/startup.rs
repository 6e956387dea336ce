//! Turns a window that cannot be opened into one line of text.
//!
//! Bevy panics when there is no display or no graphics driver. Until the first frames are drawn,
//! a panic is therefore kept quiet and reported as an error.

use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

use bevy::diagnostic::FrameCount;
use bevy::prelude::*;
use bevy::render::error_handler::{RenderErrorHandler, RenderErrorPolicy};

const FRAMES_OF_STARTUP: u32 = 2;
const WAY_OUT: &str = "`latchwork run` simulates without a window";

/// The first reason for which the window gave up. It outlives the app.
#[derive(Resource, Clone, Default)]
pub struct Failure(Arc<OnceLock<String>>);

impl Failure {
    pub fn report(&self, reason: String) {
        self.0.get_or_init(|| reason);
    }
}

/// Builds an app and runs it until it exits.
pub fn run_guarded(build: impl FnOnce(&mut App)) -> Result<(), String> {
    let failure = Failure::default();
    let is_open = Arc::new(AtomicBool::new(false));
    let (usual_hook, hook_failure, hook_is_open) = (panic::take_hook(), failure.clone(), is_open.clone());
    panic::set_hook(Box::new(move |panic| {
        if hook_is_open.load(Ordering::Relaxed) {
            usual_hook(panic);
        } else {
            let file = panic.location().map_or("", |location| location.file());
            hook_failure.report(explain(file, panic.payload_as_str().unwrap_or_default()));
        }
    }));

    let outcome = panic::catch_unwind(AssertUnwindSafe(|| {
        let mut app = App::new();
        build(&mut app);
        app.insert_resource(failure.clone())
            .insert_resource(RenderErrorHandler(|error, world, _| {
                let reason =
                    format!("the graphics driver failed ({:?}: {})", error.ty, one_line(&error.description));
                world.resource::<Failure>().report(format!("{reason}; {WAY_OUT}"));
                world.write_message(AppExit::error());
                RenderErrorPolicy::StopRendering
            }))
            .add_systems(First, move |frames: Res<FrameCount>| {
                is_open.fetch_or(frames.0 >= FRAMES_OF_STARTUP, Ordering::Relaxed);
            })
            .run()
    }));
    match (failure.0.get(), outcome) {
        (Some(reason), _) => Err(reason.clone()),
        (None, Ok(AppExit::Success)) => Ok(()),
        (None, _) => Err("the window closed after an error".to_owned()),
    }
}

/// `file` is where in the source the panic came from.
fn explain(file: &str, message: &str) -> String {
    let cause = if message.contains("event loop") {
        "there is no display".to_owned()
    } else if file.contains("bevy_render") || file.contains("wgpu") {
        "there is no usable graphics driver (Vulkan, Metal or DirectX 12)".to_owned()
    } else {
        one_line(message)
    };
    format!("cannot open a window: {cause}; {WAY_OUT}")
}

fn one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ").trim_end_matches('.').to_owned()
}
