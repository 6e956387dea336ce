//! Gives egui the time of day.
//!
//! Bevy's time is that of the last frame's drawing. After a rest, a press would be dated before the rest and its
//! release after it, and egui would take the click for a long hold.

use std::time::Instant;

use bevy::prelude::*;
use bevy_egui::{EguiInput, EguiPreUpdateSet};

pub fn plugin(app: &mut App) {
    let started = Instant::now();
    let tell_time = move |mut inputs: Query<&mut EguiInput>| {
        inputs.iter_mut().for_each(|mut input| input.time = Some(started.elapsed().as_secs_f64()));
    };
    app.add_systems(
        PreUpdate,
        tell_time.after(EguiPreUpdateSet::ProcessInput).before(EguiPreUpdateSet::BeginPass),
    );
}
