//! How the picture looks: its theme, and which layers are shown.

use bevy::prelude::*;

use super::AppSystems;
use super::commands::Command;
use super::index::Index;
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

fn obey_commands(mut commands: MessageReader<Command>, mut appearance: ResMut<Appearance>) {
    for _ in commands.read().filter(|&&command| command == Command::ToggleControl) {
        appearance.shows_control ^= true;
    }
}

fn redraw(mut index: ResMut<Index>) {
    index.change_everywhere();
}
