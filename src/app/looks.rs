//! The size and the weight of each panel's text.

use std::collections::BTreeMap;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::AppSystems;
use super::commands::Command;
use super::layout::Tab;
use super::readouts::Readouts;

const PERCENTS: [u32; 10] = [70, 85, 100, 115, 130, 150, 175, 200, 250, 300];

pub fn plugin(app: &mut App) {
    app.init_resource::<Looks>()
        .init_resource::<LastPointedAt>()
        .add_systems(Update, obey_commands.in_set(AppSystems::Document));
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Look {
    pub percent: u32,
    pub bold: bool,
}

impl Default for Look {
    fn default() -> Self {
        Self { percent: 100, bold: false }
    }
}

impl Look {
    pub fn larger(self) -> Self {
        Self { percent: PERCENTS.into_iter().find(|&it| it > self.percent).unwrap_or(self.percent), ..self }
    }

    pub fn smaller(self) -> Self {
        Self { percent: PERCENTS.into_iter().rfind(|&it| it < self.percent).unwrap_or(self.percent), ..self }
    }
}

/// Those that the user has changed.
#[derive(Resource, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Looks(pub BTreeMap<Tab, Look>);

impl Looks {
    /// The settings file may hold any number.
    pub fn of(&self, tab: Tab) -> Look {
        let look = self.0.get(&tab).copied().unwrap_or_default();
        Look { percent: look.percent.clamp(PERCENTS[0], PERCENTS[PERCENTS.len() - 1]), ..look }
    }

    pub fn set(&mut self, tab: Tab, look: Look) {
        self.0.insert(tab, look);
        self.0.retain(|_, look| *look != Look::default());
    }
}

/// The panel that the commands are for.
#[derive(Resource)]
pub struct LastPointedAt(pub Tab);

impl Default for LastPointedAt {
    fn default() -> Self {
        Self(Tab::Code)
    }
}

fn obey_commands(
    mut commands: MessageReader<Command>,
    (mut looks, panel): (ResMut<Looks>, Res<LastPointedAt>),
    mut readouts: ResMut<Readouts>,
) {
    for command in commands.read() {
        let old = looks.of(panel.0);
        let look = match command {
            Command::LargerPanelText => old.larger(),
            Command::SmallerPanelText => old.smaller(),
            Command::BoldPanelText => Look { bold: !old.bold, ..old },
            _ => continue,
        };
        looks.set(panel.0, look);
        readouts.say(format!(
            "{} at {}%{}",
            panel.0.name(),
            look.percent,
            if look.bold { ", bold" } else { "" }
        ));
    }
}
