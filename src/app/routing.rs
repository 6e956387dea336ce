//! Routes a design that has no stored wires, on the task pool, while the window goes on working.

use std::sync::Arc;

use bevy::prelude::*;
use bevy::tasks::futures::check_ready;
use bevy::tasks::{AsyncComputeTaskPool, Task};

use super::AppSystems;
use super::document::{Document, Opened, Rewired};
use super::pace::Pace;
use crate::route::{Cancelled, Monitor};
use crate::wiring::Wiring;

pub fn plugin(app: &mut App) {
    app.init_resource::<Routing>()
        .add_systems(Update, (start.run_if(on_message::<Opened>), finish).chain().in_set(AppSystems::Route));
}

#[derive(Resource, Default)]
pub struct Routing(Option<Job>);

struct Job {
    monitor: Arc<Monitor>,
    task: Task<Result<Wiring, Cancelled>>,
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
        let task = AsyncComputeTaskPool::get()
            .spawn(async move { Wiring::route(&project.design, &project.circuit, &watched) });
        Job { monitor, task }
    });
}

fn finish(
    mut routing: ResMut<Routing>,
    mut document: ResMut<Document>,
    mut rewired: MessageWriter<Rewired>,
    mut pace: ResMut<Pace>,
) {
    let Some(job) = &mut routing.0 else { return };
    let Some(outcome) = check_ready(&mut job.task) else { return pace.poll() };
    routing.0 = None;
    pace.animate();
    if let Ok(wiring) = outcome {
        document.set_wiring(wiring);
        rewired.write(Rewired);
    }
}
