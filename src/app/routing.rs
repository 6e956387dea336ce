//! Routes a whole design in the background: one that opens with no wires.

use std::sync::Arc;
use std::time::{Duration, Instant};

use bevy::prelude::*;
use bevy::tasks::futures::check_ready;
use bevy::tasks::{AsyncComputeTaskPool, Task};

use super::AppSystems;
use super::document::{Document, Opened};
use super::pace::Pace;
use super::readouts::Readouts;
use crate::editor::Rerouting;
use crate::route::{Metrics, Monitor};
use crate::wiring::{Routed, Wiring};

pub fn plugin(app: &mut App) {
    app.init_resource::<Routing>()
        .add_systems(Update, finish.in_set(AppSystems::Edit))
        .add_systems(Update, start.run_if(on_message::<Opened>).in_set(AppSystems::Route));
}

#[derive(Resource, Default)]
pub struct Routing(Option<Job>);

struct Job {
    monitor: Arc<Monitor>,
    /// It gives nothing if it is cancelled.
    task: Task<Option<(Rerouting<Routed>, Duration)>>,
}

impl Drop for Job {
    fn drop(&mut self) {
        self.monitor.cancel();
    }
}

impl Routing {
    /// From 0 to 1, while the router is at work.
    pub fn progress(&self) -> Option<f32> {
        self.0.as_ref().map(|job| job.monitor.progress())
    }

    /// Whether the design is still waiting for its first wires. Until then it cannot be edited.
    pub const fn is_first_under_way(&self) -> bool {
        self.0.is_some()
    }

    pub fn cancel(&mut self) {
        self.0 = None;
    }
}

fn start(document: Res<Document>, mut routing: ResMut<Routing>, mut pace: ResMut<Pace>) {
    let is_wanted =
        Wiring::is_missing(document.design(), document.circuit()) && document.wiring().has_wires();
    routing.0 = is_wanted.then(|| {
        let (monitor, rerouting) = (Arc::new(Monitor::default()), document.editor.rerouting());
        let watched = monitor.clone();
        let task = AsyncComputeTaskPool::get().spawn(async move {
            let started = Instant::now();
            Some((rerouting.run(&watched)?, started.elapsed()))
        });
        pace.animate();
        Job { monitor, task }
    });
}

fn finish(
    mut routing: ResMut<Routing>,
    mut document: ResMut<Document>,
    (mut readouts, mut pace): (ResMut<Readouts>, ResMut<Pace>),
) {
    let Some(job) = &mut routing.0 else { return };
    let Some(outcome) = check_ready(&mut job.task) else { return pace.poll() };
    routing.0 = None;
    pace.animate();
    let Some((routed, time)) = outcome else { return };
    if document.editor.adopt(routed, None) && document.design().router_settings().status_messages {
        let (Metrics { length, bends, crossings, .. }, milliseconds) =
            (document.wiring().metrics(), time.as_millis());
        readouts.say(format!(
            "Routed in {milliseconds} ms: length {length}, bends {bends}, crossings {crossings}"
        ));
    }
}
