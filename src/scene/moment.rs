//! How every shape looks in one cycle, and how that look comes about as the cycle's values travel.
//!
//! Time within a cycle is counted in logic levels. `shapes.wgsl` does for the window what
//! [`Look::colour_at`] and [`Pulse`] do for exported pictures.

use super::label::Label;
use super::live::{Condition, Course, Live, Readout};
use super::shape::Shape;
use super::theme::{Ink, Rgb, Theme};
use crate::circuit::{Circuit, SignalId};
use crate::design::ComponentId;
use crate::flow::{Path, Schedule};
use crate::logic::Value;
use crate::sim::Simulator;

/// A time by which every value has arrived.
pub const SETTLED: f32 = 1e9;
/// How much wider a wire is at the head of a pulse, in design units.
pub const PULSE_SWELL: f32 = 3.6;

/// How much of its colour a register keeps while it is 0, so that those in use stand out.
const ZERO_STRENGTH: f32 = 0.5;
/// The same for a wire that is off the path, or that its value has not reached.
const FADED_WIRE: f32 = 0.22;
const FADED_PART: f32 = 0.42;
const GLOW_STRENGTH: f32 = 0.42;

/// All that a shape's look depends on. Shapes with the same probe always look alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Probe {
    pub live: Live,
    ink: Ink,
    owner: Option<ComponentId>,
}

impl Shape {
    pub const fn probe(&self) -> Probe {
        Probe { live: self.live.at_source(), ink: self.ink, owner: self.owner }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Look {
    pub colour: Rgb,
    /// `x` is dashed as well as coloured, so that it survives a photocopier.
    pub is_dashed: bool,
    pub is_bold: bool,
    /// When it begins to look so.
    pub start: f32,
    /// Its colour until then, or `None` if it is not drawn.
    pub before: Option<Rgb>,
    pub motion: Motion,
}

/// What happens during the level that follows a look's start.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Motion {
    Still,
    /// It lights up in this colour, and cools.
    Glows(Rgb),
    /// The look spreads along a wire of this length, with or without a pulse at its head.
    Travels {
        length: f32,
        has_pulse: bool,
    },
}

impl Look {
    const fn plain(colour: Rgb) -> Self {
        Self { colour, is_dashed: false, is_bold: false, start: 0.0, before: None, motion: Motion::Still }
    }

    /// For a shape that changes all at once.
    pub(super) fn colour_at(&self, time: f32) -> Option<Rgb> {
        match self.motion {
            _ if time < self.start => self.before,
            Motion::Glows(glow) => Some(blend(glow, self.colour, (time - self.start).min(1.0))),
            _ => Some(self.colour),
        }
    }
}

pub(super) fn blend(from: Rgb, to: Rgb, part: f32) -> Rgb {
    let mix = |from: f32, to: f32| (from + (to - from) * part).round() as u8;
    std::array::from_fn(|channel| mix(from[channel].into(), to[channel].into()))
}

/// A value on its way. It has left the wire's farthest end, tail and all, when the level is over.
pub(super) struct Pulse {
    /// From the source.
    pub head: f32,
    pub tail: f32,
}

impl Pulse {
    pub fn new(length: f32, progress: f32) -> Self {
        let tail = pulse_tail(length);
        Self { head: progress * (length + tail), tail }
    }

    /// From 1 at the head to 0 at the end of the tail.
    pub fn heat(&self, distance: f32) -> f32 {
        (1.0 - (self.head - distance) / self.tail).clamp(0.0, 1.0)
    }
}

pub fn pulse_tail(length: f32) -> f32 {
    (length * 0.45).clamp(10.0, 130.0)
}

/// One cycle of a simulation, and what is to stand out in it.
#[derive(Clone, Copy)]
pub struct Moment<'a> {
    pub circuit: &'a Circuit,
    pub simulator: &'a Simulator,
    pub schedule: &'a Schedule,
    pub theme: &'a Theme,
    /// All that is not on it fades.
    pub path: Option<&'a Path>,
    /// Signals to light up.
    pub lit: &'a [SignalId],
    /// The labelled signals that had another value in the cycle before, in order.
    pub changed: &'a [SignalId],
}

impl Moment<'_> {
    /// `None` for a shape that is not drawn in this cycle.
    pub fn look(&self, Probe { live, ink, owner }: Probe) -> Option<Look> {
        let is_used = owner.zip(self.path).is_none_or(|(owner, path)| path.has_component(owner));
        let strength = if is_used { 1.0 } else { FADED_PART };
        let fires = owner.map_or(0.0, |owner| self.schedule.fires(owner) as f32);
        let plain = Look::plain(self.theme.tint(ink, strength));
        Some(match live {
            Live::Fixed if ink.is_body() => Look {
                start: fires,
                before: Some(self.theme.colour(Ink::Paper)),
                motion: if is_used {
                    Motion::Glows(self.theme.tint(Ink::Highlight, GLOW_STRENGTH))
                } else {
                    Motion::Still
                },
                ..plain
            },
            Live::Fixed => plain,
            Live::While(condition) if !condition.holds(self.circuit, self.simulator) => return None,
            Live::While(Condition::Written(_)) => plain,
            Live::While(_) => Look { start: fires, ..plain },
            Live::Wire { course, .. } => self.wire(course, ink),
            Live::Width(course) => Look::plain(self.theme.tint(ink, self.strength_of(course))),
            Live::Plate(label) => self.label(label, ink),
            Live::Readout(Readout::Label(label)) => self.label(label, ink),
            Live::Readout(readout) => {
                let colour = match (readout, readout.value(self.simulator)?.bits) {
                    (Readout::RegisterName { .. }, _) => self.theme.colour(ink),
                    (Readout::Instruction(_), None) => self.theme.tint(ink, ZERO_STRENGTH),
                    (Readout::Instruction(_), Some(address))
                        if self.simulator.is_past_end(address as u32) =>
                    {
                        self.theme.tint(ink, ZERO_STRENGTH)
                    }
                    (_, None) => self.theme.colour(Ink::Invalid),
                    (Readout::RegisterValue { .. }, Some(0)) => self.theme.tint(ink, ZERO_STRENGTH),
                    _ => self.theme.colour(ink),
                };
                // What a register file holds is there from the clock edge on.
                let is_stored =
                    matches!(readout, Readout::RegisterName { .. } | Readout::RegisterValue { .. });
                Look { start: if is_stored { 0.0 } else { fires }, ..Look::plain(colour) }
            }
        })
    }

    fn is_on_path(&self, course: Course) -> bool {
        self.path.is_none_or(|path| course.is_on(path, self.circuit))
    }

    fn strength_of(&self, course: Course) -> f32 {
        if self.is_on_path(course) { 1.0 } else { FADED_PART }
    }

    fn wire(&self, course: Course, ink: Ink) -> Look {
        let origin = |signal| self.circuit.behind_buses(signal);
        let is_bold = self.lit.iter().any(|&lit| origin(lit) == origin(course.signal));
        let is_bright = is_bold || self.is_on_path(course);
        let value = self.simulator.value(course.signal);
        let (shown, strength) = match value {
            _ if is_bold => (Ink::Highlight, 1.0),
            Value { bits: None, .. } => (Ink::Invalid, if is_bright { 1.0 } else { FADED_PART }),
            _ if !is_bright => (ink, FADED_WIRE),
            Value { bits: Some(0), width: 1 } => (ink, self.theme.low_strength),
            _ => (ink, 1.0),
        };
        Look {
            colour: self.theme.tint(shown, strength),
            is_dashed: value.bits.is_none(),
            is_bold,
            start: self.schedule.departs(course.signal) as f32,
            before: Some(if is_bold {
                self.theme.tint(shown, FADED_PART)
            } else {
                self.theme.tint(ink, FADED_WIRE)
            }),
            motion: match course.length {
                0 if is_bright => Motion::Glows(self.theme.colour(Ink::Active)),
                0 => Motion::Still,
                length => Motion::Travels { length: length as f32, has_pulse: is_bright },
            },
        }
    }

    /// A label comes when its value passes it.
    fn label(&self, label: Label, ink: Ink) -> Look {
        let Label { course, distance, .. } = label;
        let is_valid = self.simulator.value(course.signal).bits.is_some();
        let ink = match ink {
            Ink::Paper if is_valid && self.changed.binary_search(&course.signal).is_ok() => Ink::WriteFill,
            Ink::Paper => ink,
            _ if is_valid => ink,
            _ => Ink::Invalid,
        };
        let passes = (distance as f32 / Pulse::new(course.length as f32, 1.0).head).clamp(0.01, 1.0);
        Look {
            start: self.schedule.departs(course.signal) as f32 + passes,
            ..Look::plain(self.theme.colour(ink))
        }
    }
}

impl Ink {
    /// Whether it fills the body of a part.
    const fn is_body(self) -> bool {
        matches!(
            self,
            Self::PlainFill
                | Self::ArithmeticFill
                | Self::StorageFill
                | Self::ControlFill
                | Self::UnlikeFill
                | Self::AlikeFill
                | Self::GivenFill
        )
    }
}

/// Which of the signals had another value in the cycle before, in order. The simulator goes there and back.
pub fn changed_signals(simulator: &mut Simulator, signals: impl Iterator<Item = SignalId>) -> Vec<SignalId> {
    let now: Vec<(SignalId, Value)> = signals.map(|signal| (signal, simulator.value(signal))).collect();
    let cycle = simulator.cycle();
    if cycle == 0 || now.is_empty() {
        return Vec::new();
    }
    simulator.step_back();
    let mut changed: Vec<SignalId> = now
        .into_iter()
        .filter(|&(signal, value)| simulator.value(signal) != value)
        .map(|(signal, _)| signal)
        .collect();
    simulator.seek(cycle);
    changed.sort_unstable();
    changed
}
