//! A layout that runs in the background, tells how far it has come, and is called off when it is dropped.

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::{Duration, Instant};

use bevy::tasks::futures::check_ready;
use bevy::tasks::{AsyncComputeTaskPool, Task};

use crate::place::Watcher;

/// A shorter one gets no bar, which would push the panels about.
const LEAST_TIME_FOR_BAR: Duration = Duration::from_millis(700);

pub struct Errand<T> {
    task: Task<T>,
    /// The bits of a number from 0 to 1.
    share: Arc<AtomicU32>,
    started: Instant,
}

impl<T: Send + 'static> Errand<T> {
    pub fn start(work: impl FnOnce(&Watcher) -> T + Send + 'static) -> Self {
        let share = Arc::new(AtomicU32::new(0));
        let watched = Arc::downgrade(&share);
        let watcher = move |done: f32| {
            watched.upgrade().map(|share| share.store(done.to_bits(), Ordering::Relaxed)).is_some()
        };
        let task = AsyncComputeTaskPool::get().spawn(async move { work(&watcher) });
        Self { task, share, started: Instant::now() }
    }

    /// It is given once.
    pub fn outcome(&mut self) -> Option<T> {
        check_ready(&mut self.task)
    }

    /// From 0 to 1, if it takes long enough to be worth telling of.
    pub fn progress(&self) -> Option<f32> {
        (self.started.elapsed() > LEAST_TIME_FOR_BAR)
            .then(|| f32::from_bits(self.share.load(Ordering::Relaxed)))
    }
}
