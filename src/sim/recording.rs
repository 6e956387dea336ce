//! The values of some signals over a stretch of cycles, read by going back to look.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::Simulator;

/// What was read in each cycle of a window that moves along the run.
pub struct Recording<T> {
    /// With whether each is still known to be right.
    samples: BTreeMap<u64, (T, bool)>,
}

impl<T> Default for Recording<T> {
    fn default() -> Self {
        Self { samples: BTreeMap::new() }
    }
}

impl<T> Recording<T> {
    pub fn at(&self, cycle: u64) -> Option<&T> {
        self.samples.get(&cycle).map(|(sample, _)| sample)
    }

    /// Input may have changed these cycles. They keep their samples until those are read again.
    pub fn doubt_from(&mut self, cycle: u64) {
        self.samples.range_mut(cycle..).for_each(|(_, (_, is_sure))| *is_sure = false);
    }

    /// Forgets all other cycles, and reads those that are missing or in doubt: one at least, and on until told to
    /// stop. Returns whether it is done. The simulator ends up where it was.
    pub fn fill(
        &mut self,
        simulator: &mut Simulator,
        cycles: RangeInclusive<u64>,
        read: impl Fn(&Simulator) -> T,
        should_stop: impl Fn() -> bool,
    ) -> bool {
        self.samples.retain(|cycle, _| cycles.contains(cycle));
        let (now, mut has_read, mut is_done) = (simulator.cycle(), false, true);
        for cycle in cycles {
            if self.samples.get(&cycle).is_some_and(|&(_, is_sure)| is_sure) {
                continue;
            }
            if has_read && should_stop() {
                is_done = false;
                break;
            }
            simulator.seek(cycle);
            has_read = true;
            if simulator.cycle() < cycle {
                self.samples.split_off(&cycle);
                break;
            }
            self.samples.insert(cycle, (read(simulator), true));
        }
        if has_read {
            simulator.seek(now);
        }
        is_done
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::project::Project;

    #[test]
    fn a_recording_made_in_pieces_equals_plain_stepping_and_leaves_the_cycle_alone() {
        let project = Project::open("mips".as_ref(), None).unwrap();
        let (mut stepped, mut simulator) = (project.simulator(), project.simulator());
        simulator.run(20);
        let (mut recording, mut pieces) = (Recording::default(), 1);
        while !recording.fill(&mut simulator, 5..=30, Simulator::program_counter, || true) {
            assert_eq!(simulator.cycle(), 20);
            pieces += 1;
        }
        assert_eq!((pieces, recording.at(4), recording.at(31)), (26, None, None));
        for cycle in 5..=30 {
            stepped.seek(cycle);
            assert_eq!(recording.at(cycle), Some(&stepped.program_counter()));
        }

        recording.doubt_from(29);
        assert!(recording.fill(&mut simulator, 6..=30, |_| None, || false));
        let is_known = |cycle| recording.at(cycle).map(Option::is_some);
        assert_eq!([5, 28, 29].map(is_known), [None, Some(true), Some(false)]);
    }
}
