//! Routes a whole design in the background: one that opens with no wires, or one whose settings are being tuned.

use std::sync::Arc;
use std::time::{Duration, Instant};

use bevy::prelude::*;
use bevy::tasks::futures::check_ready;
use bevy::tasks::{AsyncComputeTaskPool, Task};
use rustc_hash::FxHashSet;

use super::AppSystems;
use super::commands::Command;
use super::document::{Document, Opened};
use super::edit::{EditSystems, Edited, Mode};
use super::pace::Pace;
use super::readouts::Readouts;
use crate::design::RouterSettings;
use crate::editor::{Editor, Rerouting, Version};
use crate::geometry::Segment;
use crate::route::{Metrics, Monitor};
use crate::wiring::{Routed, Wiring};

/// A younger job may finish before a newer value is taken up, so that wires move while a slider does.
const PATIENCE: Duration = Duration::from_millis(400);
/// A shorter job gets no bar, which would push the panels about.
const LEAST_TIME_FOR_BAR: Duration = Duration::from_millis(1500);

pub fn plugin(app: &mut App) {
    app.init_resource::<Routing>()
        .add_systems(
            Update,
            (obey_commands, finish, tune).chain().after(EditSystems::Door).in_set(AppSystems::Edit),
        )
        .add_systems(Update, find_ghost.in_set(AppSystems::Entities))
        .add_systems(Update, start.run_if(on_message::<Opened>).in_set(AppSystems::Route));
}

#[derive(Resource, Default)]
pub struct Routing {
    job: Option<Job>,
    wish: Option<Wish>,
    /// The step that further values of the same slider, and their wires, become part of.
    run: Option<Version>,
    /// The drawing from before the last run.
    pub previous: Option<Outcome>,
    /// That of the last full route, with the design's version that it belongs to.
    pub latest: Option<(Version, Outcome)>,
    earlier_wires: Vec<Segment>,
    /// Those of the earlier wires that have moved.
    pub ghost: Vec<Segment>,
    pub shows_ghost: bool,
}

#[derive(Clone, Copy)]
pub struct Outcome {
    pub metrics: Metrics,
    /// None if the wires come from the file or from edits.
    pub time: Option<Duration>,
}

#[derive(Clone, Copy)]
struct Wish {
    /// Without them, the design is routed again as it is.
    settings: Option<RouterSettings>,
    begins_run: bool,
}

struct Job {
    monitor: Arc<Monitor>,
    /// It gives nothing if it is cancelled.
    task: Task<Option<(Rerouting<Routed>, Outcome)>>,
    started: Instant,
    /// Of the step that it makes. The first wires of a design make none.
    label: Option<&'static str>,
}

impl Job {
    fn start(editor: &Editor, label: Option<&'static str>) -> Self {
        let (monitor, rerouting, started) =
            (Arc::new(Monitor::default()), editor.rerouting(), Instant::now());
        let watched = monitor.clone();
        let task = AsyncComputeTaskPool::get().spawn(async move {
            let routed = rerouting.run(&watched)?;
            let (time, metrics) = (Some(started.elapsed()), routed.work.metrics());
            Some((routed, Outcome { metrics, time }))
        });
        Self { monitor, task, started, label }
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        self.monitor.cancel();
    }
}

impl Routing {
    /// From 0 to 1, while the router is at work that is worth telling of.
    pub fn progress(&self) -> Option<f32> {
        let job =
            self.job.as_ref().filter(|job| job.label.is_none() || job.started.elapsed() > LEAST_TIME_FOR_BAR);
        job.map(|job| job.monitor.progress())
    }

    /// Whether the design is still waiting for its first wires. Until then it cannot be edited.
    pub fn is_first_under_way(&self) -> bool {
        self.job.as_ref().is_some_and(|job| job.label.is_none())
    }

    pub fn cancel(&mut self) {
        (self.job, self.wish) = (None, None);
    }

    /// Replaces any value that is still waiting. Unless it `begins_run`, it is one step with the value before.
    pub fn set(&mut self, settings: RouterSettings, begins_run: bool) {
        let begins_run = begins_run || self.wish.is_some_and(|wish| wish.begins_run);
        self.wish = Some(Wish { settings: Some(settings), begins_run });
    }

    /// The settings that are waiting to be made.
    pub fn wanted(&self) -> Option<RouterSettings> {
        self.wish?.settings
    }

    fn step(&mut self, editor: &mut Editor, make: impl FnOnce(&mut Editor)) {
        let before = editor.history().version();
        make(editor);
        if editor.history().version() != before {
            if self.run == Some(before) {
                editor.join_last_steps();
            }
            self.run = Some(editor.history().version());
        }
    }

    fn remember(&mut self, editor: &Editor) {
        let known =
            self.latest.filter(|latest| latest.0 == editor.history().version()).map(|latest| latest.1);
        self.previous =
            Some(known.unwrap_or_else(|| Outcome { metrics: editor.wiring().metrics(), time: None }));
        self.earlier_wires = segments(editor.wiring()).collect();
        self.ghost.clear();
    }
}

fn segments(wiring: &Wiring) -> impl Iterator<Item = Segment> {
    wiring.wires().flat_map(|wire| wire.pieces).map(|piece| piece.segment)
}

fn start(document: Res<Document>, mut routing: ResMut<Routing>, mut pace: ResMut<Pace>) {
    let is_wanted =
        Wiring::is_missing(document.design(), document.circuit()) && document.wiring().has_wires();
    let job = is_wanted.then(|| Job::start(&document.editor, None));
    *routing = Routing { job, shows_ghost: routing.shows_ghost, ..default() };
    pace.animate();
}

fn obey_commands(mut commands: MessageReader<Command>, mode: Res<Mode>, mut routing: ResMut<Routing>) {
    for command in commands.read() {
        match command {
            Command::RouteAgain if mode.is_editing => {
                routing.wish.get_or_insert(Wish { settings: None, begins_run: true });
            }
            Command::Undo | Command::Redo if !routing.is_first_under_way() => routing.cancel(),
            _ => {}
        }
    }
}

fn tune(mut routing: ResMut<Routing>, mut document: ResMut<Document>, mut pace: ResMut<Pace>) {
    let Some(wish) = routing.wish else { return };
    let is_young = routing.job.as_ref().is_some_and(|job| job.started.elapsed() < PATIENCE);
    if is_young || routing.is_first_under_way() || document.editor.has_open_step() {
        return pace.poll();
    }
    let (editor, was_routing) = (&mut document.editor, routing.job.take().is_some());
    let old = editor.design().router_settings();
    let prices =
        |each: RouterSettings| (each.turn_penalty, each.crossover_penalty, each.min_distance, each.halo);
    let reroutes = was_routing || wish.settings.is_none_or(|new| prices(new) != prices(old));
    routing.wish = None;
    if wish.begins_run {
        routing.run = None;
        if reroutes {
            routing.remember(editor);
        }
    }
    let label = if wish.settings.is_some() { "router settings" } else { "routing" };
    let edit = wish.settings.map(|settings| editor.design().edit_router_settings(settings));
    routing.step(editor, |editor| editor.edit(label, edit));
    routing.job = reroutes.then(|| Job::start(editor, Some(label)));
    pace.animate();
}

fn finish(
    mut routing: ResMut<Routing>,
    mut document: ResMut<Document>,
    (mut readouts, mut pace): (ResMut<Readouts>, ResMut<Pace>),
) {
    let Some(job) = &mut routing.job else { return };
    let Some(result) = check_ready(&mut job.task) else { return pace.poll() };
    let (label, editor, mut is_adopted) = (job.label, &mut document.editor, false);
    routing.job = None;
    pace.animate();
    let Some((routed, outcome)) = result else { return };
    routing.step(editor, |editor| is_adopted = editor.adopt(routed, label));
    if !is_adopted {
        return readouts.say("The design changed while it was being routed, so the wires stay as they are");
    }
    routing.latest = Some((editor.history().version(), outcome));
    if editor.design().router_settings().status_messages {
        let (Metrics { length, bends, crossings, .. }, milliseconds) =
            (outcome.metrics, outcome.time.unwrap_or_default().as_millis());
        readouts.say(format!(
            "Routed in {milliseconds} ms: length {length}, bends {bends}, crossings {crossings}"
        ));
    }
}

/// Any edit or undo may put a wire back where it was.
fn find_ghost(
    edited: Res<Edited>,
    document: Res<Document>,
    mut routing: ResMut<Routing>,
    mut is_stale: Local<bool>,
) {
    *is_stale |= edited.change().is_some_and(|change| change.is_settled);
    if routing.shows_ghost && !routing.earlier_wires.is_empty() && std::mem::take(&mut *is_stale) {
        let now: FxHashSet<Segment> = segments(document.wiring()).collect();
        routing.ghost = routing.earlier_wires.iter().copied().filter(|old| !now.contains(old)).collect();
    }
}
