//! The wires that are plotted over time, and their values in the cycles that are in sight.

use std::ops::RangeInclusive;
use std::time::{Duration, Instant};

use bevy::prelude::*;

use super::AppSystems;
use super::clock::{Clock, Machine};
use super::commands::Command;
use super::document::{Document, Opened, Restarted};
use super::edit::Edited;
use super::hover::{HoverSystems, Hovered};
use super::pace::Pace;
use super::readouts::Readouts;
use super::selection::Selection;
use crate::circuit::{Circuit, SignalId};
use crate::logic::Value;
use crate::parts::Role;
use crate::scene::Format;
use crate::sim::{Recording, Simulator};

const TIME_PER_FRAME: Duration = Duration::from_millis(4);
const MOST_SUGGESTED: usize = 6;
const FEWEST_CYCLES: f64 = 4.0;
const MOST_CYCLES: f64 = 2000.0;
const FIRST_CYCLES: f64 = 12.0;

pub fn plugin(app: &mut App) {
    app.init_resource::<Waves>()
        .add_systems(Update, follow_design.in_set(AppSystems::Entities))
        .add_systems(Update, (obey_commands, record).chain().after(HoverSystems).in_set(AppSystems::Pick));
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Wave {
    /// Behind any buses.
    pub signal: SignalId,
    pub format: Format,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Sample {
    pub value: Value,
    pub text: String,
}

/// The cycles in sight. Those at its ends may be cut.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Span {
    pub start: f64,
    pub length: f64,
}

impl Default for Span {
    fn default() -> Self {
        Self { start: 0.0, length: FIRST_CYCLES }
    }
}

impl Span {
    pub fn cycles(self) -> RangeInclusive<u64> {
        self.start as u64..=(self.start + self.length) as u64
    }

    /// What is at `share` of the way across stays there.
    pub fn zoom(&mut self, factor: f64, share: f64) {
        let length = (self.length / factor).clamp(FEWEST_CYCLES, MOST_CYCLES);
        *self = Self { start: (self.start + (self.length - length) * share).max(0.0), length };
    }

    /// Some of the run always stays in sight.
    pub fn scroll(&mut self, cycles: f64, explored: u64) {
        self.start = (self.start + cycles).min(explored as f64 + 1.0 - self.length / 4.0).max(0.0);
    }

    /// Moves as little as it can, or centres a cycle that is far away.
    fn reveal(&mut self, cycle: u64) {
        let (cycle, length) = (cycle as f64, self.length);
        let nearest = self.start.min(cycle).max(cycle + 1.0 - length);
        let is_far = (nearest - self.start).abs() > length / 2.0;
        self.start = if is_far { (cycle - length / 2.0).floor() } else { nearest }.max(0.0);
    }
}

#[derive(Resource, Default)]
pub struct Waves {
    pub list: Vec<Wave>,
    pub span: Span,
    /// The panel sets this in each frame in which it is in sight.
    pub is_wanted: bool,
    /// Until the panel is first seen, and gets a few to start with.
    has_begun: bool,
    /// A sample for each of `recorded` in each cycle.
    recording: Recording<Vec<Sample>>,
    recorded: Vec<Wave>,
    /// The cycle that the simulator was last seen in.
    seen: Option<u64>,
}

impl Waves {
    /// Returns whether it is new.
    pub fn add(&mut self, circuit: &Circuit, signal: SignalId) -> bool {
        let signal = circuit.behind_buses(signal);
        let is_new = self.list.iter().all(|wave| wave.signal != signal);
        self.list.extend(is_new.then(|| Wave { signal, format: Format::usual(circuit, signal) }));
        is_new
    }

    pub fn sample(&self, wave: Wave, cycle: u64) -> Option<&Sample> {
        self.recording.at(cycle)?.get(self.recorded.iter().position(|&each| each == wave)?)
    }

    /// The stretches of equal values that are in sight, each with its first and last cycle.
    pub fn runs(&self, wave: Wave) -> Vec<(u64, u64, &Sample)> {
        let mut runs: Vec<(u64, u64, &Sample)> = Vec::new();
        for cycle in self.span.cycles() {
            let Some(sample) = self.sample(wave, cycle) else { continue };
            match runs.last_mut() {
                Some((_, last, same)) if *last + 1 == cycle && same.value == sample.value => *last = cycle,
                _ => runs.push((cycle, cycle, sample)),
            }
        }
        runs
    }

    fn forget_samples(&mut self) {
        (self.recording, self.seen) = (Recording::default(), None);
    }
}

/// A processor's fetch, or else the first registers.
fn suggestions(circuit: &Circuit) -> Vec<SignalId> {
    if let Some(memory) = circuit.first_with_role(Role::InstructionMemory).map(|id| &circuit[id]) {
        return memory.drivers[0].into_iter().chain([memory.signal(0)]).collect();
    }
    let registers = circuit.nodes().filter(|(_, node)| matches!(node.part.role, Role::Register { .. }));
    registers.map(|(_, node)| node.signal(0)).take(MOST_SUGGESTED).collect()
}

fn follow_design(
    (mut opened, mut restarts): (MessageReader<Opened>, MessageReader<Restarted>),
    (edited, document): (Res<Edited>, Res<Document>),
    mut waves: ResMut<Waves>,
) {
    if opened.read().count() > 0 {
        *waves = Waves::default();
    }
    if restarts.read().count() > 0 {
        waves.forget_samples();
    }
    let (Some(change), circuit) = (edited.of_logic(), document.circuit()) else { return };
    for wave in std::mem::take(&mut waves.list) {
        if change.signal_now(wave.signal, circuit).is_some_and(|signal| waves.add(circuit, signal))
            && let Some(added) = waves.list.last_mut()
            && wave.format.suits(circuit.width(added.signal))
        {
            added.format = wave.format;
        }
    }
}

/// The wire under the pointer goes before the selected one.
fn obey_commands(
    mut commands: MessageReader<Command>,
    (hovered, selection, document): (Res<Hovered>, Res<Selection>, Res<Document>),
    (mut waves, mut readouts): (ResMut<Waves>, ResMut<Readouts>),
) {
    if commands.read().filter(|&&command| command == Command::AddWaveform).count() == 0 {
        return;
    }
    let circuit = document.circuit();
    match hovered.signal.or(selection.signal) {
        None => readouts.say("Point at a wire, or click one, first"),
        Some(signal) if waves.add(circuit, signal) => {}
        Some(signal) => readouts.say(format!("{} is plotted already", circuit.signal_name(signal))),
    }
}

fn record(
    (document, clock): (Res<Document>, Res<Clock>),
    mut machine: ResMut<Machine>,
    (mut waves, mut pace): (ResMut<Waves>, ResMut<Pace>),
) {
    let waves = &mut *waves;
    if !std::mem::take(&mut waves.is_wanted) {
        return waves.forget_samples();
    }
    if !std::mem::replace(&mut waves.has_begun, true) && waves.list.is_empty() {
        for signal in suggestions(document.circuit()) {
            waves.add(document.circuit(), signal);
        }
    }
    let now = machine.0.cycle();
    let before = waves.seen.replace(now);
    if before != Some(now) {
        waves.span.reveal(now);
    }
    if machine.is_changed() {
        waves.recording.doubt_from(before.unwrap_or(0).min(now));
    }
    if waves.recorded != waves.list {
        (waves.recording, waves.recorded) = (Recording::default(), waves.list.clone());
    }
    let sample = |simulator: &Simulator, &Wave { signal, format }: &Wave| {
        let value = simulator.value(signal);
        Sample { value, text: format.spell(value, 0, simulator) }
    };
    let read = |simulator: &Simulator| waves.list.iter().map(|wave| sample(simulator, wave)).collect();
    let (first, last) = waves.span.cycles().into_inner();
    // The simulator ends up where it was.
    let (simulator, started) = (&mut machine.bypass_change_detection().0, Instant::now());
    let cycles = first..=last.min(clock.explored());
    if !waves.recording.fill(simulator, cycles, read, || started.elapsed() > TIME_PER_FRAME) {
        pace.animate();
    }
}
