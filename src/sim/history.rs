//! Checkpoints of the whole state. Any cycle is reached by replaying from the one before it.

use crate::logic::{Incident, MemorySnapshot, Tally, Word, World};

/// The work between checkpoints, in simple operations: a few milliseconds of replay.
const WORK_BETWEEN: usize = 4_000_000;
/// Beyond this, every other checkpoint is dropped.
const MOST_BYTES: usize = 128 << 20;

struct Checkpoint {
    cycle: u64,
    values: Box<[Word]>,
    memory: MemorySnapshot,
    console: [usize; 3],
    fault: Option<Incident>,
    tally: Tally,
}

impl Checkpoint {
    fn of(values: &[Word], world: &mut World) -> Self {
        let (memory, console) = (world.memory.snapshot(), world.console.cursors());
        Self {
            cycle: world.cycle,
            values: values.into(),
            memory,
            console,
            fault: world.fault.clone(),
            tally: world.tally,
        }
    }

    fn bytes_beyond(&self, earlier: Option<&Self>) -> usize {
        size_of::<Self>() + size_of_val(&*self.values) + self.memory.bytes_beyond(earlier.map(|e| &e.memory))
    }
}

pub struct History {
    /// In order, from cycle 0.
    checkpoints: Vec<Checkpoint>,
    /// An extra one, shortly before where the last journey ended.
    foothold: Option<Checkpoint>,
    interval: u64,
    bytes: usize,
    most_bytes: usize,
}

impl History {
    pub fn starting_at(values: &[Word], world: &mut World, work_per_cycle: usize) -> Self {
        let first = Checkpoint::of(values, world);
        let interval = (WORK_BETWEEN / (work_per_cycle + 8)).max(8) as u64;
        Self {
            bytes: first.bytes_beyond(None),
            checkpoints: vec![first],
            foothold: None,
            interval,
            most_bytes: MOST_BYTES,
        }
    }

    pub fn bytes(&self) -> usize {
        self.bytes
            + self
                .foothold
                .as_ref()
                .map_or(0, |foothold| foothold.bytes_beyond(Some(self.before(foothold.cycle))))
    }

    /// Makes a short run checkpoint and thin out as a long one does.
    #[cfg(test)]
    pub fn shrink(&mut self) {
        (self.interval, self.most_bytes) = (9, 6 * self.bytes);
    }

    pub fn next_due(&self) -> u64 {
        self.checkpoints.last().map_or(0, |last| last.cycle.saturating_add(self.interval))
    }

    pub fn record_if_due(&mut self, values: &[Word], world: &mut World) {
        if world.cycle < self.next_due() {
            return;
        }
        let checkpoint = Checkpoint::of(values, world);
        self.bytes += checkpoint.bytes_beyond(self.checkpoints.last());
        self.checkpoints.push(checkpoint);
        while self.bytes > self.most_bytes && self.checkpoints.len() > 2 {
            let mut keep = false;
            self.checkpoints.retain(|_| {
                keep = !keep;
                keep
            });
            self.interval = self.interval.saturating_mul(2);
            self.recount();
        }
    }

    fn recount(&mut self) {
        let earlier = std::iter::once(None).chain(self.checkpoints.iter().map(Some));
        self.bytes =
            self.checkpoints.iter().zip(earlier).map(|(each, earlier)| each.bytes_beyond(earlier)).sum();
    }

    /// The last regular checkpoint at or before `cycle`.
    fn before(&self, cycle: u64) -> &Checkpoint {
        &self.checkpoints[self.checkpoints.partition_point(|checkpoint| checkpoint.cycle <= cycle) - 1]
    }

    pub fn last_at_or_before(&self, cycle: u64) -> u64 {
        self.before(cycle).cycle
    }

    /// Restores the checkpoint nearest before `cycle`, unless the present is nearer. Returns whether it did.
    pub fn restore_towards(&self, cycle: u64, values: &mut [Word], world: &mut World) -> bool {
        let regular = self.before(cycle);
        let foothold =
            self.foothold.as_ref().filter(|foothold| (regular.cycle..=cycle).contains(&foothold.cycle));
        let checkpoint = foothold.unwrap_or(regular);
        if (checkpoint.cycle..=cycle).contains(&world.cycle) {
            return false;
        }
        values[..checkpoint.values.len()].copy_from_slice(&checkpoint.values);
        world.cycle = checkpoint.cycle;
        world.memory.restore(&checkpoint.memory);
        world.console.restore(checkpoint.console);
        world.tally = checkpoint.tally;
        world.fault.clone_from(&checkpoint.fault);
        true
    }

    pub fn foothold_before(&self, cycle: u64) -> u64 {
        cycle.saturating_sub(self.interval.isqrt())
    }

    pub fn keep_foothold(&mut self, values: &[Word], world: &mut World) {
        if self.foothold.as_ref().is_none_or(|foothold| foothold.cycle != world.cycle) {
            self.foothold = Some(Checkpoint::of(values, world));
        }
    }

    pub fn forget_after(&mut self, cycle: u64) {
        self.checkpoints.retain(|checkpoint| checkpoint.cycle <= cycle);
        self.foothold.take_if(|foothold| foothold.cycle > cycle);
        self.recount();
    }
}
