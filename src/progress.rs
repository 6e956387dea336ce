//! How far the opening of a design has come, shared between the job and its watcher.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// The stages of opening, in order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Stage {
    #[default]
    Loading,
    Parsing,
    Connecting,
    /// Only parts that have no places need this.
    Placing,
    Wiring,
    Drawing,
    Done,
}

impl Stage {
    pub const fn activity(self) -> &'static str {
        match self {
            Self::Loading => "Loading the file",
            Self::Parsing => "Reading parts and wires",
            Self::Connecting => "Connecting the parts",
            Self::Placing => "Placing the parts",
            Self::Wiring => "Laying the wires",
            Self::Drawing | Self::Done => "Preparing the picture",
        }
    }

    /// Where the stage starts and ends, going by the time that it takes in a large design.
    const fn shares(self) -> (f32, f32) {
        match self {
            Self::Loading => (0.0, 0.05),
            Self::Parsing => (0.05, 0.45),
            Self::Connecting => (0.45, 0.6),
            Self::Placing => (0.6, 0.8),
            Self::Wiring => (0.8, 0.85),
            Self::Drawing => (0.85, 1.0),
            Self::Done => (1.0, 1.0),
        }
    }
}

#[derive(Debug, Default)]
pub struct Progress(Mutex<State>);

#[derive(Debug, Default)]
struct State {
    stage: Stage,
    done: usize,
    total: usize,
}

impl Progress {
    /// `total` is in whatever unit the stage counts.
    pub fn begin(&self, stage: Stage, total: usize) {
        *self.state() = State { stage, done: 0, total };
    }

    pub fn advance(&self, amount: usize) {
        self.state().done += amount;
    }

    pub fn stage(&self) -> Stage {
        self.state().stage
    }

    /// How much of the whole opening is done, from 0 to 1.
    pub fn share(&self) -> f32 {
        let State { stage, done, total } = *self.state();
        let (start, end) = stage.shares();
        start + (end - start) * (done as f32 / total.max(1) as f32).min(1.0)
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[cfg(test)]
mod tests {
    use super::Stage::{Connecting, Done, Drawing, Loading, Parsing, Wiring};
    use super::*;

    #[test]
    fn the_share_rises_from_nothing_to_all_even_if_work_is_done_twice() {
        let (progress, mut shares) = (Progress::default(), Vec::new());
        for stage in [Loading, Parsing, Connecting, Wiring, Drawing, Done] {
            progress.begin(stage, 2);
            for _ in 0..5 {
                shares.push((progress.share() * 1000.0).round());
                progress.advance(1);
            }
        }
        assert!(shares.is_sorted() && shares[5] < shares[6] && shares[6] < shares[7], "{shares:?}");
        assert_eq!((shares[0], shares[29]), (0.0, 1000.0));
    }
}
