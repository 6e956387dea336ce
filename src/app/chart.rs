//! The stretch of the run that the pipeline chart shows, and what is in a stage.

use bevy::prelude::*;

use super::AppSystems;
use super::clock::{Clock, Machine};
use super::program::Sources;
use crate::circuit::Node;
use crate::parts::Symbol;
use crate::sim::{Chart, Simulator};

pub fn plugin(app: &mut App) {
    app.init_resource::<Charted>().add_systems(Update, follow.in_set(AppSystems::Pick));
}

#[derive(Resource, Default)]
pub struct Charted {
    /// The panel sets this in each frame in which it is in sight, to how many instructions it has room for.
    pub room: Option<usize>,
    /// The last cycle that is shown.
    pub last: u64,
    pub chart: Chart,
    /// The cycle that the simulator was in, and the `last` and the room that the chart was made for.
    made: Option<(u64, u64, usize)>,
}

impl Charted {
    pub fn is_due(&self) -> bool {
        self.made.map(|(_, last, rows)| (last, Some(rows))) != Some((self.last, self.room))
    }
}

/// The chart stays put while all the instructions of the current cycle are in sight.
fn follow(clock: Res<Clock>, mut machine: ResMut<Machine>, mut charted: ResMut<Charted>) {
    let Some(rows) = charted.room.take() else {
        charted.made = None;
        return;
    };
    let (now, stages) = (machine.0.cycle(), machine.0.stage_names().len().max(1));
    if charted.made.is_none_or(|(cycle, ..)| cycle != now) {
        let slack = rows.saturating_sub(stages) as u64;
        charted.last = charted.last.clamp(now, now.saturating_add(slack));
    }
    charted.last = charted.last.min(clock.explored());
    let wanted = (now, charted.last, rows);
    if charted.made.replace(wanted) != Some(wanted) || machine.is_changed() {
        // Stalls aside, each cycle starts a row. Those that are cut off at the start have no room.
        let first = charted.last.saturating_sub(2 * (rows + stages) as u64);
        // The simulator ends up where it was.
        charted.chart = machine.bypass_change_detection().0.chart(first..=charted.last);
    }
}

/// What a stage's heading stands for, in words.
pub struct Occupant {
    pub stage: String,
    pub instruction: String,
    pub whence: String,
}

impl Occupant {
    /// `None` unless the part shows an instruction.
    pub fn shown_by(node: &Node, simulator: &Simulator, sources: &Sources) -> Option<Self> {
        let drawing = node.drawings.iter().find(|drawing| drawing.symbol == Symbol::Instruction)?;
        node.drivers.first()?;
        let (instruction, whence) = match simulator.input_value(node, 0).low() {
            None => ("bubble".to_owned(), "No instruction is in this stage".to_owned()),
            Some(address) => {
                let whence = match sources.place_of(address) {
                    Some(place) => format!("At {address:#010x}, from {}", sources.describe(place)),
                    None if simulator.is_past_end(address) => {
                        format!("Fetched from {address:#010x}, after the program's last instruction")
                    }
                    None => format!("At {address:#010x}"),
                };
                (simulator.caption_at(address), whence)
            }
        };
        let stage = if drawing.text.is_empty() { node.name.clone() } else { drawing.text.replace('\n', " ") };
        Some(Self { stage, instruction, whence })
    }
}
