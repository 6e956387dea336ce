//! Progress, cancelling and the record of steps, shared between a routing job and its watcher.

use std::cell::{Cell, RefCell};
use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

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
    stage: Mutex<Stage>,
    steps: Option<Mutex<Vec<Step>>>,
}

/// A part of a job, which takes a range of per cent.
#[derive(Debug, Default)]
struct Stage {
    share: Range<u8>,
    done: usize,
    total: usize,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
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
        let Stage { share, done, total } = &*lock(&self.stage);
        let fraction = (*done as f32 / (*total).max(1) as f32).min(1.0);
        (f32::from(share.start) + fraction * share.len() as f32) / 100.0
    }

    /// The steps recorded since the last call.
    pub fn take_steps(&self) -> Vec<Step> {
        let Some(steps) = &self.steps else { return Vec::new() };
        std::mem::take(&mut lock(steps))
    }

    pub(super) fn check(&self) -> Result<(), Cancelled> {
        if self.cancelled.load(Relaxed) { Err(Cancelled) } else { Ok(()) }
    }

    pub(super) fn begin_stage(&self, share: Range<u8>, total: usize) {
        *lock(&self.stage) = Stage { share, done: 0, total };
    }

    pub(super) fn advance(&self, amount: usize) {
        lock(&self.stage).done += amount;
    }

    pub(super) fn finish(&self) {
        self.begin_stage(100..100, 0);
    }

    pub(super) fn is_recording(&self) -> bool {
        self.steps.is_some()
    }

    pub(super) fn record(&self, step: impl FnOnce() -> Step) {
        if let Some(steps) = &self.steps {
            lock(steps).push(step());
        }
    }
}

/// What one task has done. It is kept aside so that steps reach the monitor in a fixed order.
pub struct Log<'a> {
    pub monitor: &'a Monitor,
    /// In steps of search. Unlike time, this is the same on every machine.
    pub work: Cell<usize>,
    pub steps: RefCell<Vec<Step>>,
    /// Beyond this much work, the task does only what it must.
    allowance: usize,
}

impl<'a> Log<'a> {
    pub fn new(monitor: &'a Monitor, allowance: usize) -> Self {
        Self { monitor, work: Cell::new(0), steps: RefCell::default(), allowance }
    }

    pub fn spend(&self, work: usize) {
        self.work.update(|spent| spent + work);
    }

    /// How many steps one search may spend on being exact.
    pub fn patience(&self) -> usize {
        (self.allowance / 4).clamp(400, 800)
    }

    pub fn is_spent(&self) -> bool {
        self.work.get() >= self.allowance
    }
}
