//! The stretch of the run that the pipeline chart shows.

use bevy::prelude::*;

use super::AppSystems;
use super::clock::{Clock, Machine};
use crate::sim::Chart;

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
