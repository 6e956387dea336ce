//! Where the simulator is headed, and the getting there in pieces short enough to be called off.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use crate::sim::{Cell, HaltDetector, Reached, Simulator, Watch, Write};

/// About how long the simulator runs before it looks whether it should stop.
const BATCH_TIME: Duration = Duration::from_micros(200);

#[derive(Clone)]
pub enum Journey {
    /// Up to `explored`, history has checkpoints to jump to.
    To { cycle: u64, explored: u64 },
    /// To the next cycle in which the condition holds, but no further than `last`.
    Until { condition: Option<Arc<Watch>>, last: u64 },
    /// The same with no last cycle, but no further than a standstill.
    ToEnd { condition: Option<Arc<Watch>>, detector: Arc<Mutex<HaltDetector>> },
    /// To the last earlier cycle in which the condition held, or else to `origin` again.
    Back { condition: Arc<Watch>, origin: u64 },
    /// To the last write to the cell, or else to `origin` again. It leaves the answer in `found`.
    ToWrite { cell: Cell, origin: u64, found: Arc<OnceLock<Option<Write>>> },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// At the last cycle, or at a fault before it.
    Arrived,
    Held,
    NeverHeld,
    Standstill,
    /// It fetches from where there is no memory.
    Astray,
}

impl Journey {
    /// Whether its pieces are too long to be done within a frame.
    pub const fn has_long_strides(&self) -> bool {
        !matches!(self, Self::Until { .. } | Self::ToEnd { .. })
    }

    /// Goes at least a little way, and on until it ends or is told to stop.
    pub fn pursue(&self, simulator: &mut Simulator, should_stop: impl Fn() -> bool) -> Option<Ending> {
        let mut batch = 1;
        loop {
            let started = Instant::now();
            let ending = self.stride(simulator, batch);
            if ending.is_some() || should_stop() {
                return ending;
            }
            batch = if started.elapsed() < BATCH_TIME { batch * 2 } else { batch.div_ceil(2) };
        }
    }

    fn stride(&self, simulator: &mut Simulator, batch: u64) -> Option<Ending> {
        let now = simulator.cycle();
        let last = match self {
            Self::To { cycle, explored } => {
                simulator.seek(now.saturating_add(batch).max(*explored).min(*cycle));
                *cycle
            }
            Self::Until { condition, last } => {
                let cycles = batch.min(last.saturating_sub(now));
                match condition {
                    Some(condition) if simulator.run_until(condition, cycles) => return Some(Ending::Held),
                    Some(_) => {}
                    None => simulator.run(cycles),
                }
                *last
            }
            // A condition on the cycle may come to hold while all else stands still.
            Self::ToEnd { condition: Some(condition), .. } if condition.reads_cycle => {
                return Self::Until { condition: Some(condition.clone()), last: u64::MAX }
                    .stride(simulator, batch);
            }
            Self::ToEnd { condition, detector } => {
                let mut detector = detector.lock().unwrap_or_else(PoisonError::into_inner);
                match simulator.run_to_halt(&mut detector, condition.as_deref(), batch) {
                    Some(Reached::Condition) => return Some(Ending::Held),
                    Some(Reached::Halt) if !simulator.is_stopped() => return Some(Ending::Standstill),
                    Some(Reached::UnmappedCode) => return Some(Ending::Astray),
                    _ => u64::MAX,
                }
            }
            Self::ToWrite { cell, origin, found } => {
                let write = simulator.run_back_to_write(*cell);
                let ending = match write {
                    Some(_) => Ending::Held,
                    None if simulator.cycle() > 0 => return None,
                    None => {
                        simulator.seek(*origin);
                        Ending::NeverHeld
                    }
                };
                found.get_or_init(|| write);
                return Some(ending);
            }
            Self::Back { origin, .. } if now == 0 => {
                simulator.seek(*origin);
                return Some(Ending::NeverHeld);
            }
            Self::Back { condition, .. } => {
                return simulator.run_back_until(condition).then_some(Ending::Held);
            }
        };
        (simulator.cycle() >= last || simulator.is_stopped()).then_some(Ending::Arrived)
    }
}
