//! The time within a cycle. The simulator settles a cycle at once; this says how much of it is shown so far.

use bevy::prelude::*;

use crate::app::AppSystems;
use crate::app::clock::{self, Clock, ClockSystems, Machine};
use crate::app::commands::Command;
use crate::app::document::{Document, Restarted};
use crate::app::pace::Pace;
use crate::circuit::{Circuit, PortId, SignalId};
use crate::design::{ComponentId, Direction};
use crate::flow::Schedule;
use crate::parts::Role;
use crate::scene::SETTLED;
use crate::sim::{Simulator, Watch};

/// How long a step's values take to travel.
pub const CYCLE_SECONDS: [f32; 8] = [10.0, 7.0, 5.0, 3.0, 2.0, 1.0, 0.5, 0.0];
const FIRST_SPEED: usize = 3;
/// Going back is only a rewind, and nobody wants to wait for it.
const REWIND_HASTE: f32 = 3.0;
/// Above this many cycles a second, a running clock shows each cycle at once.
const FASTEST_ANIMATED_CLOCK: f64 = 2.0;
/// The part of a running clock's period in which values travel. For the rest, the result stands.
const TRAVELLING_SHARE: f32 = 0.85;

pub fn plugin(app: &mut App) {
    app.init_resource::<Playback>()
        .add_systems(Update, reschedule.run_if(on_message::<Restarted>).in_set(AppSystems::Entities))
        .add_systems(
            Update,
            (follow_clock, advance, obey_commands)
                .chain()
                .after(clock::tick)
                .in_set(ClockSystems)
                .in_set(AppSystems::Simulate),
        );
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Motion {
    Held,
    Forwards,
    /// At the clock edge, the simulator steps back.
    Backwards,
}

#[derive(Resource)]
pub struct Playback {
    /// An index into [`CYCLE_SECONDS`].
    pub speed: usize,
    schedule: Schedule,
    /// In logic levels since the clock edge.
    level: f32,
    motion: Motion,
    /// It has only now begun to move. The frame before may be long ago, as a window at rest draws none.
    is_starting: bool,
    /// The cycle that this is about.
    cycle: u64,
}

impl Default for Playback {
    fn default() -> Self {
        Self {
            speed: FIRST_SPEED,
            schedule: Schedule::default(),
            level: 0.0,
            motion: Motion::Held,
            is_starting: false,
            cycle: 0,
        }
    }
}

impl Playback {
    pub const fn schedule(&self) -> &Schedule {
        &self.schedule
    }

    pub const fn level(&self) -> f32 {
        self.level
    }

    pub fn levels(&self) -> f32 {
        self.schedule.levels() as f32
    }

    pub fn is_moving(&self) -> bool {
        self.motion != Motion::Held
    }

    fn is_settled(&self) -> bool {
        self.level >= self.levels()
    }

    pub fn time(&self) -> f32 {
        if self.is_settled() { SETTLED } else { self.level }
    }

    /// Whether the value has gone all the way along its wire.
    pub fn has_arrived(&self, signal: SignalId) -> bool {
        self.time() >= self.schedule.departs(signal) as f32 + 1.0
    }

    pub fn has_fired(&self, component: ComponentId) -> bool {
        self.time() >= self.schedule.fires(component) as f32
    }

    /// Whether the port has its value for this cycle yet.
    pub fn has_reached(&self, circuit: &Circuit, direction: Direction, port: PortId) -> bool {
        match direction {
            Direction::In => self.time() >= self.schedule.arrives(circuit, port) as f32,
            Direction::Out => self.has_fired(port.component),
        }
    }

    /// Whether all the ports that the watch names have their values yet.
    pub fn can_answer(&self, circuit: &Circuit, watch: &Watch) -> bool {
        watch.ports.iter().all(|&(direction, port)| self.has_reached(circuit, direction, port))
    }

    /// The word that a memory with no clock, as SyncSim's is, stores later in this cycle.
    pub fn awaited_store(&self, circuit: &Circuit, simulator: &Simulator) -> Option<u32> {
        let (_, address) = simulator.memory().last_store.filter(|&(cycle, _)| cycle == simulator.cycle())?;
        let memory = circuit.first_with_role(Role::DataMemory)?;
        let is_clocked = circuit[memory].part.inputs.iter().any(|input| input.clocked);
        (!is_clocked && !self.has_fired(memory)).then_some(address & !3)
    }

    pub fn hold_at(&mut self, level: f32) {
        (self.level, self.motion) = (level.clamp(0.0, self.levels()), Motion::Held);
    }

    /// Lets the values of this cycle travel again.
    pub fn replay(&mut self) {
        self.play_from(0.0);
    }

    fn settle(&mut self) {
        self.hold_at(self.levels());
    }

    fn is_instant(&self) -> bool {
        CYCLE_SECONDS[self.speed] == 0.0
    }

    fn play_from(&mut self, level: f32) {
        (self.level, self.motion, self.is_starting) = (level, Motion::Forwards, true);
        if self.is_instant() {
            self.settle();
        }
    }

    /// Whether there was a next cycle.
    fn enter_next(&mut self, simulator: &mut Simulator) -> bool {
        simulator.step();
        std::mem::replace(&mut self.cycle, simulator.cycle()) != simulator.cycle()
    }

    fn enter_previous(&mut self, simulator: &mut Simulator) {
        simulator.step_back();
        self.cycle = simulator.cycle();
        self.settle();
    }

    /// During a rewind, it undoes the step back that is not yet taken.
    fn step(&mut self, simulator: &mut Simulator) {
        if self.motion == Motion::Backwards {
            self.play_from(self.level);
        } else if self.enter_next(simulator) {
            self.play_from(0.0);
        }
    }

    fn step_back(&mut self, simulator: &mut Simulator) {
        if self.motion == Motion::Backwards || self.is_instant() {
            self.enter_previous(simulator);
        }
        if simulator.cycle() > 0 && !self.is_instant() {
            (self.motion, self.is_starting) = (Motion::Backwards, true);
        }
    }

    fn next_level(&mut self, simulator: &mut Simulator) {
        if !self.is_settled() {
            self.hold_at(self.level.floor() + 1.0);
        } else if self.enter_next(simulator) {
            self.hold_at(0.0);
        }
    }

    fn previous_level(&mut self, simulator: &mut Simulator) {
        if self.level == 0.0 && simulator.cycle() > 0 {
            self.enter_previous(simulator);
        } else {
            self.hold_at(self.level.ceil() - 1.0);
        }
    }

    fn play_or_hold(&mut self) {
        match self.motion {
            Motion::Held => self.play_from(if self.is_settled() { 0.0 } else { self.level }),
            _ => self.hold_at(self.level),
        }
    }
}

fn reschedule(document: Res<Document>, mut playback: ResMut<Playback>) {
    playback.schedule = Schedule::of(document.circuit());
    playback.settle();
}

/// A slow clock's cycles are played. Any other jump shows its result at once.
fn follow_clock(machine: Res<Machine>, clock: Res<Clock>, mut playback: ResMut<Playback>) {
    if std::mem::replace(&mut playback.cycle, machine.0.cycle()) == machine.0.cycle() {
        return;
    }
    if clock.is_running && clock.rate() <= FASTEST_ANIMATED_CLOCK {
        playback.play_from(0.0);
    } else {
        playback.settle();
    }
}

fn advance(
    time: Res<Time<Real>>,
    clock: Res<Clock>,
    mut machine: ResMut<Machine>,
    mut playback: ResMut<Playback>,
    mut pace: ResMut<Pace>,
) {
    if !playback.is_moving() {
        return;
    }
    pace.animate();
    if std::mem::take(&mut playback.is_starting) {
        return;
    }
    let seconds =
        if clock.is_running { TRAVELLING_SHARE / clock.rate() as f32 } else { CYCLE_SECONDS[playback.speed] };
    let stride = playback.levels() * time.delta_secs() / seconds.max(f32::EPSILON);
    playback.level += if playback.motion == Motion::Forwards { stride } else { -stride * REWIND_HASTE };
    match playback.motion {
        Motion::Forwards if playback.is_settled() => playback.settle(),
        Motion::Backwards if playback.level <= 0.0 => playback.enter_previous(&mut machine.0),
        _ => {}
    }
}

fn obey_commands(
    mut commands: MessageReader<Command>,
    mut clock: ResMut<Clock>,
    mut machine: ResMut<Machine>,
    mut playback: ResMut<Playback>,
    mut pace: ResMut<Pace>,
) {
    for command in commands.read() {
        if matches!(command, Command::PreviousLevel | Command::PlayOrHold | Command::NextLevel) {
            clock.stop();
        }
        match command {
            Command::Reset => playback.settle(),
            Command::Step => playback.step(&mut machine.0),
            Command::StepBack => playback.step_back(&mut machine.0),
            Command::NextLevel => playback.next_level(&mut machine.0),
            Command::PreviousLevel => playback.previous_level(&mut machine.0),
            Command::PlayOrHold => playback.play_or_hold(),
            Command::FlowSlower => playback.speed = playback.speed.saturating_sub(1),
            Command::FlowFaster => playback.speed = (playback.speed + 1).min(CYCLE_SECONDS.len() - 1),
            _ => continue,
        }
        pace.animate();
    }
}
