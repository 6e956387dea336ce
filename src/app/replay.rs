//! Records how the router would find the wires, and plays that back. The design stays as it is.

use std::collections::BTreeMap;
use std::sync::Arc;

use bevy::prelude::*;
use bevy::tasks::futures::check_ready;
use bevy::tasks::{AsyncComputeTaskPool, Task};

use super::AppSystems;
use super::commands::Command;
use super::document::{Document, Opened};
use super::edit::{Edited, Mode};
use super::pace::Pace;
use super::readouts::Readouts;
use crate::geometry::Segment;
use crate::route::{Monitor, NetId, Step};

/// A record holds every point of every search.
const MOST_WIRES: usize = 2000;
const LEAST_STEPS_A_SECOND: f32 = 5.0;
const LONGEST_SECONDS: f32 = 60.0;
const LONGEST_FRAME_SECONDS: f32 = 0.1;

pub fn plugin(app: &mut App) {
    app.init_resource::<Replay>().add_systems(Update, (obey_commands, play).chain().in_set(AppSystems::Draw));
}

#[derive(Resource, Default)]
pub struct Replay {
    recording: Option<Recording>,
    pub steps: Vec<Step>,
    /// How many steps are done, and how much of the next.
    pub position: f32,
    pub is_playing: bool,
}

struct Recording(Arc<Monitor>, Task<()>);

impl Drop for Recording {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

impl Replay {
    pub fn is_on(&self) -> bool {
        self.recording.is_some() || !self.steps.is_empty()
    }

    /// The step that is under way, and how much of it is done.
    pub fn current(&self) -> Option<(&Step, f32)> {
        Some((self.steps.get(self.position as usize)?, self.position.fract()))
    }

    /// The wires that the finished steps have left.
    pub fn wires(&self) -> BTreeMap<NetId, &[Segment]> {
        let mut wires = BTreeMap::new();
        for step in self.steps.iter().take(self.position as usize) {
            match step {
                Step::Routed { net, segments } | Step::Spread { net, segments } => {
                    wires.insert(*net, &segments[..])
                }
                Step::RippedUp { net } => wires.remove(net),
                Step::Searched { .. } => None,
            };
        }
        wires
    }
}

fn obey_commands(
    (mut commands, mut openings): (MessageReader<Command>, MessageReader<Opened>),
    (document, mode, edited): (Res<Document>, Res<Mode>, Res<Edited>),
    (mut replay, mut readouts): (ResMut<Replay>, ResMut<Readouts>),
) {
    let command =
        commands.read().filter(|each| matches!(each, Command::ReplayRouting | Command::Stop)).last();
    let is_outdated = openings.read().count() > 0 || edited.change().is_some() || !mode.is_editing;
    if replay.is_on() && (is_outdated || command.is_some()) {
        *replay = Replay::default();
    } else if command == Some(&Command::ReplayRouting) && mode.is_editing {
        if document.wiring().wire_count() > MOST_WIRES {
            return readouts.say(format!("A replay can show {MOST_WIRES} wires at most"));
        }
        let (monitor, rerouting) = (Arc::new(Monitor::recording()), document.editor.rerouting());
        let watched = monitor.clone();
        let task = AsyncComputeTaskPool::get().spawn(async move { drop(rerouting.run(&watched)) });
        replay.recording = Some(Recording(monitor, task));
    }
}

fn play(mut replay: ResMut<Replay>, time: Res<Time<Real>>, mut pace: ResMut<Pace>) {
    if let Some(Recording(monitor, task)) = &mut replay.recording {
        if check_ready(task).is_none() {
            return pace.poll();
        }
        *replay = Replay { steps: monitor.take_steps(), is_playing: true, ..default() };
    }
    if replay.is_playing {
        let count = replay.steps.len() as f32;
        let rate = LEAST_STEPS_A_SECOND.max(count / LONGEST_SECONDS);
        replay.position = count.min(replay.position + rate * time.delta_secs().min(LONGEST_FRAME_SECONDS));
        replay.is_playing = replay.position < count;
        pace.animate();
    }
}
