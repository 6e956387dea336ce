//! Progress, cancelling and the record of steps, shared between a routing job and its watcher.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use super::NetId;
use crate::geometry::{Point, Rect, Segment};

/// The job was cancelled through its [`Monitor`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cancelled;

/// One thing the router did. Applying the steps in order rebuilds its result.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    /// A search visited these points, in order.
    Searched { net: NetId, window: Rect, front: Vec<Point> },
    /// The net lost its wires.
    RippedUp { net: NetId },
    /// The net got these wires.
    Routed { net: NetId, segments: Vec<Segment> },
    /// The net's wires slid to these places.
    Spread { net: NetId, segments: Vec<Segment> },
}

/// Lets another thread watch and stop one routing job.
#[derive(Debug, Default)]
pub struct Monitor {
    cancelled: AtomicBool,
    done: AtomicUsize,
    total: AtomicUsize,
    steps: Option<Mutex<Vec<Step>>>,
}

impl Monitor {
    /// A monitor that also keeps every [`Step`].
    pub fn recording() -> Self {
        Self { steps: Some(Mutex::default()), ..Self::default() }
    }

    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    /// How much of the job is done, from 0 to 1.
    pub fn progress(&self) -> f32 {
        (self.done.load(Relaxed) as f32 / self.total.load(Relaxed).max(1) as f32).min(1.0)
    }

    /// The steps recorded since the last call.
    pub fn take_steps(&self) -> Vec<Step> {
        let Some(steps) = &self.steps else { return Vec::new() };
        std::mem::take(&mut steps.lock().unwrap_or_else(PoisonError::into_inner))
    }

    pub(super) fn check(&self) -> Result<(), Cancelled> {
        if self.cancelled.load(Relaxed) { Err(Cancelled) } else { Ok(()) }
    }

    pub(super) fn start(&self, total: usize) {
        self.done.store(0, Relaxed);
        self.total.store(total, Relaxed);
    }

    pub(super) fn advance(&self, amount: usize) {
        self.done.fetch_add(amount, Relaxed);
    }

    pub(super) fn finish(&self) {
        self.done.store(self.total.load(Relaxed).max(1), Relaxed);
    }

    pub(super) fn is_recording(&self) -> bool {
        self.steps.is_some()
    }

    pub(super) fn record(&self, step: impl FnOnce() -> Step) {
        if let Some(steps) = &self.steps {
            steps.lock().unwrap_or_else(PoisonError::into_inner).push(step());
        }
    }
}
