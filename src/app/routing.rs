//! Routes a design that has no stored wires, on the task pool, while the window goes on working.

use std::sync::Arc;
use std::time::Instant;

use bevy::prelude::*;
use bevy::tasks::futures::check_ready;
use bevy::tasks::{AsyncComputeTaskPool, Task};

use super::AppSystems;
use super::document::{Document, Opened, Rewired};
use super::pace::Pace;
use super::readouts::Readouts;
use crate::project::Project;
use crate::route::{Cancelled, Metrics, Monitor};
use crate::wiring::Wiring;

pub fn plugin(app: &mut App) {
    app.init_resource::<Routing>()
        .add_systems(Update, (start.run_if(on_message::<Opened>), finish).chain().in_set(AppSystems::Route));
}

#[derive(Resource, Default)]
pub struct Routing(Option<Job>);

struct Job {
    monitor: Arc<Monitor>,
    task: Task<Result<Routed, Cancelled>>,
}

struct Routed {
    wiring: Wiring,
    /// What to tell the user, if the design asks for status messages.
    status: Option<String>,
}

fn route(project: &Project, monitor: &Monitor) -> Result<Routed, Cancelled> {
    let started = Instant::now();
    let wiring = Wiring::route(&project.design, &project.circuit, monitor)?;
    let milliseconds = started.elapsed().as_millis();
    let metrics = project.design.router_settings().status_messages.then(|| wiring.metrics());
    let status =
        metrics.filter(|metrics| metrics.length > 0).map(|Metrics { length, bends, crossings, .. }| {
            format!("Routed in {milliseconds} ms: length {length}, bends {bends}, crossings {crossings}")
        });
    Ok(Routed { wiring, status })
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

    pub fn cancel(&mut self) {
        self.0 = None;
    }
}

fn start(document: Res<Document>, mut routing: ResMut<Routing>) {
    let project = document.project.clone();
    routing.0 = Wiring::is_missing(&project.design, &project.circuit).then(|| {
        let monitor = Arc::new(Monitor::default());
        let watched = monitor.clone();
        let task = AsyncComputeTaskPool::get().spawn(async move { route(&project, &watched) });
        Job { monitor, task }
    });
}

fn finish(
    mut routing: ResMut<Routing>,
    mut document: ResMut<Document>,
    mut rewired: MessageWriter<Rewired>,
    (mut readouts, mut pace): (ResMut<Readouts>, ResMut<Pace>),
) {
    let Some(job) = &mut routing.0 else { return };
    let Some(outcome) = check_ready(&mut job.task) else { return pace.poll() };
    routing.0 = None;
    pace.animate();
    if let Ok(Routed { wiring, status }) = outcome {
        status.into_iter().for_each(|status| readouts.say(status));
        document.set_wiring(wiring);
        rewired.write(Rewired);
    }
}
