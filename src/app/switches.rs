//! A click on a switch gives it another value, from this cycle on.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use super::AppSystems;
use super::clock::{Clock, ClockSystems, Machine};
use super::document::{Document, Restarted};
use super::flow::Playback;
use super::hover::PartClicked;
use super::pace::Pace;
use super::watches::compiled;
use crate::design::ComponentId;
use crate::logic::mask;
use crate::parts::Role;

pub fn plugin(app: &mut App) {
    app.init_resource::<Dial>().add_systems(Update, obey.before(ClockSystems).in_set(AppSystems::Simulate));
}

/// The question for the value of a switch with several bits.
#[derive(Resource, Default)]
pub struct Dial {
    pub switch: Option<ComponentId>,
    /// An expression.
    pub text: String,
    pub is_entered: bool,
    pub complaint: Option<String>,
}

#[derive(SystemParam)]
struct Switches<'w> {
    document: Res<'w, Document>,
    machine: ResMut<'w, Machine>,
    clock: ResMut<'w, Clock>,
    playback: ResMut<'w, Playback>,
    pace: ResMut<'w, Pace>,
}

impl Switches<'_> {
    fn set(&mut self, switch: ComponentId, bits: u128) {
        self.machine.0.set_input(switch, bits);
        self.clock.forget_future(self.machine.0.cycle());
        if !self.clock.is_busy() {
            self.playback.replay();
        }
        self.pace.animate();
    }

    /// A negative number is taken in two's complement.
    fn bits_of(&mut self, text: &str, switch: ComponentId) -> Result<u128, String> {
        let (circuit, simulator) = (self.document.circuit(), &mut self.machine.0);
        let width = circuit[switch].part.outputs[0].width;
        let value = simulator.evaluate(&*compiled(simulator, circuit, text)?);
        let (bits, signed) =
            value.bits.zip(value.signed()).ok_or(format!("`{text}` has no value in this cycle"))?;
        match () {
            () if bits <= mask(width) => Ok(bits),
            () if signed >> (width - 1) == -1 => Ok(signed as u128 & mask(width)),
            () => Err(format!("`{text}` does not fit in {width} bits")),
        }
    }
}

fn obey(
    (mut clicks, mut restarts): (MessageReader<PartClicked>, MessageReader<Restarted>),
    mut switches: Switches,
    mut dial: ResMut<Dial>,
) {
    if restarts.read().count() > 0 {
        *dial = Dial::default();
        return clicks.clear();
    }
    for &PartClicked(id) in clicks.read() {
        let node = switches.document.circuit().node(id).filter(|node| node.part.role == Role::Input);
        let Some(value) = node.map(|node| switches.machine.0.value(node.signal(0))) else { continue };
        let bits = value.bits.unwrap_or(0);
        if value.width == 1 {
            switches.set(id, bits ^ 1);
        } else {
            *dial = Dial { switch: Some(id), text: format!("{bits:#x}"), ..default() };
        }
    }
    if let (Some(switch), true) = (dial.switch, std::mem::take(&mut dial.is_entered)) {
        match switches.bits_of(dial.text.trim(), switch) {
            Ok(bits) => {
                switches.set(switch, bits);
                *dial = Dial::default();
            }
            Err(reason) => dial.complaint = Some(reason),
        }
    }
}
