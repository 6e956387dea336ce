//! Values on their way through a cycle, and what is picked out on the canvas.

use bevy::prelude::*;

use crate::circuit::SignalId;
use crate::design::ComponentId;

pub fn plugin(app: &mut App) {
    app.init_resource::<Selection>().init_resource::<Emphasis>();
}

/// What was last clicked.
#[derive(Resource, Default, Debug, PartialEq, Eq)]
pub struct Selection {
    pub signal: Option<SignalId>,
    pub component: Option<ComponentId>,
}

/// What stays bright while the rest fades.
#[derive(Resource, Default)]
pub struct Emphasis {
    pub shows_active_path: bool,
    pub traces_origin: bool,
}
