//! Steps and runs the simulation.
//!
//! A frame gives the simulator a millisecond. If more cycles are due, it is lent to another thread while
//! the frame is drawn and taken back before the next, so running fast never holds up a frame.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use bevy::prelude::*;

use super::AppSystems;
use super::commands::Command;
use super::journey::{Ending, Journey};
use super::pace::Pace;
use crate::sim::{HaltDetector, Simulator, Watch};

/// In cycles a second.
pub const SPEEDS: [f64; 14] =
    [0.1, 0.25, 0.5, 1.0, 2.0, 4.0, 10.0, 30.0, 100.0, 1e3, 1e4, 1e5, 1e6, f64::INFINITY];
const FIRST_SPEED: usize = 5;
/// From this speed upwards, frames follow each other without a wait.
const FLUENT_SPEED: f64 = 10.0;
const TIME_PER_FRAME: Duration = Duration::from_millis(1);
/// A design with more operations to a cycle could overrun that time, and runs only between frames.
const MOST_WORK_IN_FRAME: usize = 50_000;
/// In operations: a few milliseconds. A longer replay is done between frames.
const MOST_WORK_REPLAYED_AT_ONCE: u64 = 10_000_000;
/// A simulator that falls further behind than this does not try to catch up.
const LONGEST_BACKLOG_SECONDS: f64 = 0.5;

pub fn plugin(app: &mut App) {
    app.init_resource::<Clock>()
        .add_message::<Request>()
        .add_systems(First, take_back)
        .add_systems(
            Update,
            (obey_commands, obey_requests, tick).chain().in_set(ClockSystems).in_set(AppSystems::Simulate),
        )
        .add_systems(Update, count_steps.after(ClockSystems).in_set(AppSystems::Simulate))
        .add_systems(Last, lend);
}

#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ClockSystems;

#[derive(Message)]
pub enum Request {
    GoTo(u64),
    /// At the console.
    Type(Vec<u8>),
}

/// The simulation of the open design. It is there for every system from `PreUpdate` to `PostUpdate`.
#[derive(Resource)]
pub struct Machine(pub Simulator);

#[derive(Resource)]
pub struct Clock {
    pub is_running: bool,
    /// An index into [`SPEEDS`].
    pub speed: usize,
    is_held_up: bool,
    /// While it is there, the run goes at full speed, and ends if the design comes to a standstill.
    rush: Option<Arc<Mutex<HaltDetector>>>,
    cycles_due: f64,
    /// Run stops in a cycle in which this holds.
    pub breakpoint: Option<Arc<Watch>>,
    /// It goes as fast as it can, whatever the speed.
    journey: Option<Journey>,
    /// The latest cycle that history reaches.
    explored: u64,
    replay: Option<Replay>,
    /// What the clock is doing, or why it stopped.
    pub status: String,
}

/// The way back to where the simulation was before an edit.
#[derive(Clone, Copy)]
struct Replay {
    goal: u64,
    was_running: bool,
    /// Where a fault ended it early. If the next edit mends that, it goes on to the goal.
    stuck_at: Option<u64>,
}

impl Default for Clock {
    fn default() -> Self {
        Self {
            is_running: false,
            speed: FIRST_SPEED,
            is_held_up: false,
            rush: None,
            cycles_due: 0.0,
            breakpoint: None,
            journey: None,
            explored: 0,
            replay: None,
            status: String::new(),
        }
    }
}

impl Clock {
    /// Whether there is anything for Pause to stop.
    pub const fn is_busy(&self) -> bool {
        self.is_running || self.journey.is_some()
    }

    /// The latest cycle that the run has reached.
    pub const fn explored(&self) -> u64 {
        self.explored
    }

    /// Whether cycles go by too fast to be read.
    pub fn is_hurrying(&self) -> bool {
        self.journey.is_some() || (self.is_running && self.rate() > FLUENT_SPEED)
    }

    /// In cycles a second.
    pub const fn rate(&self) -> f64 {
        if self.rush.is_some() { f64::INFINITY } else { SPEEDS[self.speed] }
    }

    pub fn set_out(&mut self, journey: Journey, purpose: String) {
        self.stop();
        (self.journey, self.status) = (Some(journey), purpose + ". Esc stops.");
    }

    pub fn stop(&mut self) {
        (self.is_running, self.journey, self.cycles_due) = (false, None, 0.0);
        (self.replay, self.rush, self.is_held_up) = (None, None, false);
        self.status.clear();
    }

    /// Takes a simulator that was made anew, from cycle 0 to where the old one was.
    pub fn replay(&mut self, simulator: &mut Simulator, cycle: u64) {
        let unfinished =
            self.replay.filter(|replay| replay.stuck_at.is_none_or(|stuck_at| stuck_at == cycle));
        let (goal, was_running) =
            unfinished.map_or((cycle, self.is_running), |replay| (replay.goal, replay.was_running));
        self.start_afresh();
        self.set_out(Journey::To { cycle: goal, explored: 0 }, format!("Replaying to cycle {goal}"));
        self.replay = Some(Replay { goal, was_running, stuck_at: None });
        if goal.saturating_mul(simulator.work_per_cycle() as u64 + 1) <= MOST_WORK_REPLAYED_AT_ONCE {
            simulator.seek(goal);
            self.account(0, simulator.cycle(), Some(Ending::Arrived));
        }
    }

    /// For a simulator with no history.
    pub fn start_afresh(&mut self) {
        self.stop();
        self.explored = 0;
    }

    /// For when typing or a poke has changed what comes after `cycle`.
    pub fn forget_future(&mut self, cycle: u64) {
        // Any other journey counts on the old one.
        if self.journey.as_ref().is_some_and(|journey| !matches!(journey, Journey::Until { .. })) {
            self.stop();
        }
        // What stood still may now move.
        self.rush.iter_mut().for_each(|detector| *detector = Arc::default());
        self.explored = cycle;
    }

    /// Whether a run will go on when the program has its input.
    pub const fn is_held_up(&self) -> bool {
        self.is_held_up
    }

    /// What there is to do from `now`.
    fn work(&self, now: u64) -> Option<Journey> {
        let last = now.saturating_add(self.cycles_due as u64);
        let condition = self.breakpoint.clone();
        let run = || {
            (last > now).then(|| match self.rush.clone() {
                Some(detector) => Journey::ToEnd { condition, detector },
                None => Journey::Until { condition, last },
            })
        };
        self.journey.clone().or_else(run)
    }

    fn account(&mut self, from: u64, to: u64, ending: Option<Ending>) {
        self.explored = self.explored.max(to);
        if self.is_running {
            self.cycles_due -= to.saturating_sub(from) as f64;
        }
        let status = match (ending, self.is_running) {
            (None, _) | (Some(Ending::Arrived), true) => return,
            (Some(Ending::Held), true) => "Stopped at a breakpoint.",
            (Some(Ending::Standstill), _) => "Stopped, as nothing changes any more.",
            (Some(Ending::Astray), _) => "Stopped, as the run has left the program.",
            (Some(Ending::NeverHeld), _) => "That happened in no earlier cycle.",
            (Some(_), false) => "",
        };
        let replay = self.replay.filter(|replay| replay.stuck_at.is_none());
        self.stop();
        status.clone_into(&mut self.status);
        match replay {
            Some(replay) if to < replay.goal => {
                self.replay = Some(Replay { stuck_at: Some(to), was_running: false, ..replay })
            }
            Some(replay) => self.is_running = replay.was_running,
            None => {}
        }
    }
}

/// Single steps are taken by `flow::playback`, which times them.
fn obey_commands(
    mut commands: MessageReader<Command>,
    mut clock: ResMut<Clock>,
    mut machine: ResMut<Machine>,
) {
    for command in commands.read() {
        if matches!(command, Command::Reset | Command::StepBack | Command::Step | Command::Stop) {
            clock.stop();
        }
        match command {
            Command::Reset => {
                machine.0.reset();
                clock.start_afresh();
            }
            Command::RunOrPause => {
                let was_busy = clock.is_busy();
                clock.stop();
                clock.is_running = !was_busy;
            }
            Command::RunToEnd => {
                clock.stop();
                (clock.is_running, clock.rush) = (true, Some(Arc::default()));
            }
            Command::Slower => clock.speed = clock.speed.saturating_sub(1),
            Command::Faster => clock.speed = (clock.speed + 1).min(SPEEDS.len() - 1),
            _ => {}
        }
    }
}

fn obey_requests(
    mut requests: MessageReader<Request>,
    mut clock: ResMut<Clock>,
    mut machine: ResMut<Machine>,
) {
    for request in requests.read() {
        match request {
            &Request::GoTo(cycle) => {
                let journey = Journey::To { cycle, explored: clock.explored };
                clock.set_out(journey, format!("Going to cycle {cycle}"));
            }
            Request::Type(keys) => {
                machine.0.type_keys(keys);
                clock.forget_future(machine.0.cycle());
            }
        }
    }
}

pub fn tick(
    time: Res<Time<Real>>,
    mut clock: ResMut<Clock>,
    mut machine: ResMut<Machine>,
    mut pace: ResMut<Pace>,
    mut was_running: Local<bool>,
) {
    let awaits_input = machine.0.ending() == Some(crate::logic::Ending::AwaitsInput);
    // A run that input has held up goes on when that is typed.
    clock.is_running |= clock.is_held_up && !awaits_input;
    clock.is_held_up = awaits_input && (clock.is_running || clock.is_held_up);
    clock.is_running &= !machine.0.is_stopped();
    if !clock.is_running && !clock.is_held_up {
        clock.rush = None;
    }
    let has_just_started = !std::mem::replace(&mut *was_running, clock.is_running);
    let speed = clock.rate();
    clock.cycles_due = match (clock.is_running, has_just_started) {
        (false, _) => 0.0,
        (true, true) => 1.0,
        (true, false) => {
            (clock.cycles_due + speed * time.delta_secs_f64()).min(1.0 + speed * LONGEST_BACKLOG_SECONDS)
        }
    };
    if clock.is_running && speed < FLUENT_SPEED {
        pace.poll();
    } else if clock.is_busy() {
        pace.animate();
    }
    let (from, started) = (machine.0.cycle(), Instant::now());
    let is_light = machine.0.work_per_cycle() <= MOST_WORK_IN_FRAME;
    if let Some(work) = clock.work(from).filter(|work| is_light && !work.has_long_strides()) {
        let ending = work.pursue(&mut machine.0, || started.elapsed() >= TIME_PER_FRAME);
        clock.account(from, machine.0.cycle(), ending);
    }
}

fn count_steps(machine: Res<Machine>, mut clock: ResMut<Clock>) {
    clock.explored = clock.explored.max(machine.0.cycle());
}

#[derive(Resource)]
struct Loan {
    /// A thread of its own, as the task pool may be busy routing.
    thread: JoinHandle<(Machine, Option<Ending>)>,
    from: u64,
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
    let Some(from) = world.get_resource::<Machine>().map(|machine| machine.0.cycle()) else { return };
    if let Some(work) = world.resource::<Clock>().work(from)
        && let Some(mut machine) = world.remove_resource::<Machine>()
    {
        let is_recalled = Arc::new(AtomicBool::new(false));
        let recall = Recall(is_recalled.clone());
        let thread = std::thread::spawn(move || {
            let ending = work.pursue(&mut machine.0, || is_recalled.load(Ordering::Relaxed));
            (machine, ending)
        });
        world.insert_resource(Loan { thread, from, recall });
    }
}

fn take_back(world: &mut World) {
    let Some(Loan { thread, from, recall }) = world.remove_resource() else { return };
    drop(recall);
    let (machine, ending) = thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
    world.resource_mut::<Clock>().account(from, machine.0.cycle(), ending);
    world.insert_resource(machine);
}
