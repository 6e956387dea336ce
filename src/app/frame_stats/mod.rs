//! `--frame-stats`: flies a fixed path with the clock running, drags a part, writes how long the frames took,
//! and quits.

mod drag;

use std::path::PathBuf;
use std::time::{Duration, Instant};

use bevy::app::MainScheduleOrder;
use bevy::ecs::schedule::ScheduleLabel;
use bevy::prelude::*;
use bevy::window::PresentMode;
use rustc_hash::FxHashSet;
use serde::Serialize;

use self::drag::Dragging;
use super::AppSystems;
use super::clock::{Clock, Machine, SPEEDS};
use super::document::Document;
use super::pace::Pace;
use super::startup::Failure;
use super::view::View;
use crate::files::{self, Replace};

/// The path goes in, across and back. It counts frames, so every machine draws the same pictures.
const FRAMES_PER_LEG: usize = 120;
const FRAMES: usize = 3 * FRAMES_PER_LEG;
const CLOSEST_ZOOM: f32 = 4.0;
/// In design units. Any further, and one frame would have nothing in common with the next.
const LONGEST_CROSSING: f32 = 4096.0;
/// In cycles a second: enough for new values in every frame.
const CLOCK_SPEED: f64 = 100.0;

#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
struct BeforeFrame;

#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
struct AfterFrame;

/// `launched` is when the process started.
pub fn plugin(path: PathBuf, launched: Instant) -> impl Plugin {
    move |app: &mut App| {
        let mut order = app.world_mut().resource_mut::<MainScheduleOrder>();
        order.insert_before(First, BeforeFrame);
        order.insert_after(Last, AfterFrame);
        let survey = Survey {
            path: path.clone(),
            launched,
            frame_began: launched,
            take_off: None,
            updates: Vec::new(),
            frames: Vec::new(),
            drag_updates: Vec::new(),
            meshed: FxHashSet::default(),
            report: Report::default(),
        };
        app.insert_resource(survey)
            .add_systems(Startup, |mut window: Single<&mut Window>| {
                window.present_mode = PresentMode::AutoNoVsync;
            })
            .add_systems(BeforeFrame, begin_frame)
            .add_systems(PreUpdate, ignore_pointer)
            .init_resource::<Dragging>()
            .add_systems(Update, (fly, drag::aim).chain().in_set(AppSystems::Input))
            .add_systems(Update, drag::steer.after(AppSystems::Input).before(AppSystems::Edit))
            .add_systems(AfterFrame, (end_frame, count_tiles.run_if(is_flying), finish).chain());
    }
}

#[derive(Resource)]
struct Survey {
    path: PathBuf,
    launched: Instant,
    frame_began: Instant,
    /// The cycle in which the flight began.
    take_off: Option<u64>,
    updates: Vec<Duration>,
    frames: Vec<Duration>,
    drag_updates: Vec<Duration>,
    /// The corners of the tiles that have had a mesh.
    meshed: FxHashSet<IVec2>,
    report: Report,
}

#[derive(Serialize, Default)]
struct Report {
    components: usize,
    frames: usize,
    cycles: u64,
    update_ms: Spread,
    frame_ms: Spread,
    /// None if the design has no part to drag.
    drag_update_ms: Option<Spread>,
    meshes_built: usize,
    meshes_rebuilt: usize,
    most_tiles_drawn: usize,
    first_picture_ms: Option<f64>,
    ready_ms: f64,
}

#[derive(Serialize, Default, Debug, PartialEq)]
struct Spread {
    p50: f64,
    p99: f64,
    max: f64,
}

impl Spread {
    fn of(times: &mut [Duration]) -> Self {
        times.sort_unstable();
        let percentile = |percent: usize| milliseconds(times[(times.len() * percent).div_ceil(100) - 1]);
        Self { p50: percentile(50), p99: percentile(99), max: percentile(100) }
    }
}

fn milliseconds(time: Duration) -> f64 {
    time.as_micros() as f64 / 1000.0
}

/// Where it happens to rest would otherwise decide how many frames have a tooltip.
fn ignore_pointer(mut window: Single<&mut Window>) {
    if window.cursor_position().is_some() {
        window.set_cursor_position(None);
    }
}

fn begin_frame(mut survey: ResMut<Survey>) {
    let last_frame = std::mem::replace(&mut survey.frame_began, Instant::now()).elapsed();
    if survey.take_off.is_some() && survey.frames.len() < FRAMES {
        survey.frames.push(last_frame);
    }
    if survey.report.most_tiles_drawn > 0 && survey.report.first_picture_ms.is_none() {
        survey.report.first_picture_ms = Some(milliseconds(survey.launched.elapsed()));
    }
}

fn is_flying(dragging: Res<Dragging>) -> bool {
    matches!(*dragging, Dragging::NotYet)
}

fn fly(
    (mut survey, mut dragging): (ResMut<Survey>, ResMut<Dragging>),
    machine: Res<Machine>,
    (mut view, mut clock, mut pace): (ResMut<View>, ResMut<Clock>, ResMut<Pace>),
) {
    if survey.frames.len() == FRAMES {
        if matches!(*dragging, Dragging::NotYet) {
            *dragging = Dragging::Wanted;
            clock.stop();
        }
        return;
    }
    if survey.take_off.is_none() {
        if !pace.is_at_rest() {
            return;
        }
        survey.take_off = Some(machine.0.cycle());
        survey.report.ready_ms = milliseconds(survey.launched.elapsed());
        clock.speed = SPEEDS.partition_point(|&speed| speed < CLOCK_SPEED);
        clock.is_running = true;
    }
    survey.report.cycles = machine.0.cycle().saturating_sub(survey.take_off.unwrap_or_default());
    let legs = survey.updates.len() as f32 / FRAMES_PER_LEG as f32;
    let crossing = Vec2::X * (0.8 * view.design().width()).min(LONGEST_CROSSING);
    let fitted = view.fitted_zoom();
    let zoom = fitted * (CLOSEST_ZOOM / fitted).powf(legs.min(1.0));
    let along = if legs < 1.0 { -legs / 2.0 } else { 0.5 - (legs - 2.0).abs() };
    let centre = view.design().center() + crossing * along;
    view.jump(centre, zoom);
    pace.animate();
}

fn end_frame(mut survey: ResMut<Survey>, dragging: Res<Dragging>) {
    let update = survey.frame_began.elapsed();
    match *dragging {
        Dragging::NotYet if survey.take_off.is_some() => survey.updates.push(update),
        Dragging::Holding { .. } => survey.drag_updates.push(update),
        _ => {}
    }
}

type IsTile = Or<(With<Mesh2d>, With<Sprite>)>;

fn count_tiles(
    mut survey: ResMut<Survey>,
    tiles: Query<&Visibility, IsTile>,
    new_meshes: Query<&Transform, Changed<Mesh2d>>,
    mut events: MessageReader<AssetEvent<Mesh>>,
) {
    let Survey { report, meshed, take_off, .. } = &mut *survey;
    let drawn = tiles.iter().filter(|&visibility| visibility != Visibility::Hidden).count();
    report.most_tiles_drawn = report.most_tiles_drawn.max(drawn);
    let corners = new_meshes.iter().map(|corner| corner.translation.truncate().as_ivec2());
    let replaced = corners.filter(|&corner| !meshed.insert(corner)).count();
    let altered = events.read().filter(|event| matches!(event, AssetEvent::Modified { .. })).count();
    report.meshes_built = meshed.len();
    if take_off.is_some() {
        report.meshes_rebuilt += replaced + altered;
    }
}

fn finish(
    mut survey: ResMut<Survey>,
    document: Res<Document>,
    (failure, dragging): (Res<Failure>, Res<Dragging>),
    mut exit: MessageWriter<AppExit>,
) {
    let Survey { path, updates, frames, drag_updates, report, .. } = &mut *survey;
    if !matches!(*dragging, Dragging::Done) {
        return;
    }
    let has_dragged = document.editor.history().undo_label().is_some();
    report.drag_update_ms = has_dragged.then(|| Spread::of(drag_updates));
    report.components = document.circuit().nodes().count();
    report.frames = FRAMES;
    (report.update_ms, report.frame_ms) = (Spread::of(&mut updates[..FRAMES]), Spread::of(frames));
    let json = serde_json::to_string_pretty(report).map_err(|error| error.to_string());
    if let Err(reason) = json.and_then(|json| {
        files::write(path, (json + "\n").as_bytes(), Replace::NoInput).map_err(|error| error.to_string())
    }) {
        failure.report(reason);
    }
    exit.write(AppExit::Success);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn percentiles_go_by_nearest_rank() {
        let mut times: Vec<Duration> = (1..=200).rev().map(Duration::from_millis).collect();
        assert_eq!(Spread::of(&mut times), Spread { p50: 100.0, p99: 198.0, max: 200.0 });
    }
}
