//! How the picture looks: its theme, and which layers are shown.

use bevy::prelude::*;

use super::AppSystems;
use super::commands::Command;
use super::index::Index;
use super::readouts::Readouts;
use crate::scene::Theme;

pub fn plugin(app: &mut App) {
    app.add_systems(
        Update,
        (obey_commands, redraw.run_if(resource_changed::<Appearance>)).chain().in_set(AppSystems::Document),
    );
}

#[derive(Resource, Clone)]
pub struct Appearance {
    pub theme: Theme,
    pub shows_control: bool,
}

fn obey_commands(
    mut commands: MessageReader<Command>,
    mut appearance: ResMut<Appearance>,
    mut readouts: ResMut<Readouts>,
) {
    for command in commands.read() {
        match command {
            Command::ToggleControl => appearance.shows_control ^= true,
            Command::NextTheme => {
                let present = Theme::ALL.iter().position(|(_, theme)| *theme == appearance.theme);
                let (name, theme) =
                    Theme::ALL[present.map_or(0, |index| index + 1) % Theme::ALL.len()].clone();
                appearance.theme = theme;
                readouts.say(format!("Theme: {name}"));
            }
            _ => {}
        }
    }
}

fn redraw(mut index: ResMut<Index>) {
    index.change_everywhere();
}
