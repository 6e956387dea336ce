//! Steps and runs the simulation.
//!
//! A frame gives the simulator a millisecond. If more cycles are due, it is lent to another thread while
//! the frame is drawn and taken back before the next, so running fast never holds up a frame.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use bevy::prelude::*;

use super::AppSystems;
use super::commands::Command;

use super::pace::Pace;
use crate::sim::Simulator;

/// In cycles a second.
pub const SPEEDS: [f64; 12] = [0.5, 1.0, 2.0, 4.0, 10.0, 30.0, 100.0, 1e3, 1e4, 1e5, 1e6, f64::INFINITY];
const FIRST_SPEED: usize = 3;
/// From this speed upwards, frames follow each other without a wait.
const FLUENT_SPEED: f64 = 10.0;
const TIME_PER_FRAME: Duration = Duration::from_millis(1);
/// About how long the simulator runs before it looks whether it should stop.
const BATCH_TIME: Duration = Duration::from_micros(200);
/// A simulator that falls further behind than this does not try to catch up.
const LONGEST_BACKLOG_SECONDS: f64 = 0.5;

pub fn plugin(app: &mut App) {
    app.init_resource::<Clock>()
        .add_systems(First, take_back)
        .add_systems(Update, (obey_commands, tick).chain().in_set(AppSystems::Simulate))
        .add_systems(Last, lend);
}

/// The simulation of the open design. It is there for every system from `PreUpdate` to `PostUpdate`.
#[derive(Resource)]
pub struct Machine(pub Simulator);

#[derive(Resource)]
pub struct Clock {
    pub is_running: bool,
    /// An index into [`SPEEDS`].
    pub speed: usize,
    cycles_due: f64,
}

impl Default for Clock {
    fn default() -> Self {
        Self { is_running: false, speed: FIRST_SPEED, cycles_due: 0.0 }
    }
}

fn obey_commands(
    mut commands: MessageReader<Command>,
    mut clock: ResMut<Clock>,
    mut machine: ResMut<Machine>,
) {
    for command in commands.read() {
        match command {
            Command::Reset => machine.0.reset(),
            Command::StepBack => machine.0.step_back(),
            Command::Step => machine.0.step(),
            Command::RunOrPause => clock.is_running ^= true,
            Command::Slower => clock.speed = clock.speed.saturating_sub(1),
            Command::Faster => clock.speed = (clock.speed + 1).min(SPEEDS.len() - 1),
            _ => {}
        }
        clock.is_running &= !matches!(command, Command::Reset | Command::StepBack | Command::Step);
    }
}

fn tick(
    time: Res<Time<Real>>,
    mut clock: ResMut<Clock>,
    mut machine: ResMut<Machine>,
    mut pace: ResMut<Pace>,
    mut was_running: Local<bool>,
) {
    clock.is_running &= machine.0.fault().is_none();
    let has_just_started = !std::mem::replace(&mut *was_running, clock.is_running);
    if !clock.is_running {
        clock.cycles_due = 0.0;
        return;
    }
    let speed = SPEEDS[clock.speed];
    clock.cycles_due = if has_just_started {
        1.0
    } else {
        (clock.cycles_due + speed * time.delta_secs_f64()).min(1.0 + speed * LONGEST_BACKLOG_SECONDS)
    };
    if clock.cycles_due >= 1.0 {
        let started = Instant::now();
        clock.cycles_due -= run(&mut machine.0, clock.cycles_due, || started.elapsed() >= TIME_PER_FRAME);
    }
    if speed >= FLUENT_SPEED { pace.animate() } else { pace.poll() }
}

/// Runs the whole cycles of `due`, unless told to stop or stopped by a fault. Returns how many it ran.
fn run(simulator: &mut Simulator, due: f64, should_stop: impl Fn() -> bool) -> f64 {
    let first = simulator.cycle();
    let last = first.saturating_add(due as u64);
    let mut batch = 1;
    while simulator.cycle() < last && simulator.fault().is_none() && !should_stop() {
        let started = Instant::now();
        simulator.run(batch.min(last - simulator.cycle()));
        batch = if started.elapsed() < BATCH_TIME { batch * 2 } else { batch.div_ceil(2) };
    }
    (simulator.cycle() - first) as f64
}

#[derive(Resource)]
struct Loan {
    /// A thread of its own, as the task pool may be busy routing.
    thread: JoinHandle<(Machine, f64)>,
    recall: Recall,
}

/// Stops the thread when it is dropped, as it is when the window closes.
struct Recall(Arc<AtomicBool>);

impl Drop for Recall {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

fn lend(world: &mut World) {
    let due = world.resource::<Clock>().cycles_due;
    if due >= 1.0
        && let Some(mut machine) = world.remove_resource::<Machine>()
    {
        let is_recalled = Arc::new(AtomicBool::new(false));
        let recall = Recall(is_recalled.clone());
        let thread = std::thread::spawn(move || {
            let cycles = run(&mut machine.0, due, || is_recalled.load(Ordering::Relaxed));
            (machine, cycles)
        });
        world.insert_resource(Loan { thread, recall });
    }
}

fn take_back(world: &mut World) {
    let Some(Loan { thread, recall }) = world.remove_resource() else { return };
    drop(recall);
    let (machine, cycles) = thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
    world.insert_resource(machine);
    world.resource_mut::<Clock>().cycles_due -= cycles;
}
