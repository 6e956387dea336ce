//! The bar under the canvas that plays, holds and scrubs a cycle.

use bevy::prelude::*;

pub const fn plugin(_: &mut App) {}
