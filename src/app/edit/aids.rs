//! The grid, snapping and halos.

use std::ops::RangeInclusive;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::EditSystems;
use crate::app::commands::Command;
use crate::app::readouts::Readouts;
use crate::editor::Snapping;

/// In points: how near an object must come to pull.
const PULL: f32 = 6.0;

pub fn plugin(app: &mut App) {
    app.init_resource::<Aids>().add_systems(Update, obey_commands.in_set(EditSystems::Commands));
}

#[derive(Resource, Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Aids {
    pub shows_grid: bool,
    /// In design units.
    pub grid_size: i32,
    pub snaps_to_grid: bool,
    pub snaps_to_objects: bool,
    pub shows_halos: bool,
}

impl Default for Aids {
    fn default() -> Self {
        Self {
            shows_grid: true,
            grid_size: 10,
            snaps_to_grid: true,
            snaps_to_objects: true,
            shows_halos: true,
        }
    }
}

impl Aids {
    pub const GRID_SIZES: RangeInclusive<i32> = 2..=100;

    pub fn grid(&self) -> i32 {
        self.grid_size.clamp(*Self::GRID_SIZES.start(), *Self::GRID_SIZES.end())
    }

    pub fn snapping(&self, zoom: f32) -> Snapping {
        let reach = self.snaps_to_objects.then(|| (PULL / zoom).ceil() as i32);
        Snapping { grid: self.snaps_to_grid.then(|| self.grid()), reach }
    }
}

fn obey_commands(
    mut commands: MessageReader<Command>,
    mut aids: ResMut<Aids>,
    mut readouts: ResMut<Readouts>,
) {
    for command in commands.read() {
        let switch = match command {
            Command::ToggleGrid => &mut aids.shows_grid,
            Command::ToggleGridSnap => &mut aids.snaps_to_grid,
            Command::ToggleObjectSnap => &mut aids.snaps_to_objects,
            Command::ToggleHalos => &mut aids.shows_halos,
            _ => continue,
        };
        *switch ^= true;
        readouts.say(format!("{}: {}", command.entry().label, if *switch { "on" } else { "off" }));
    }
}
