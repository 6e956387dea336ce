//! After the flight: takes hold of the part nearest the middle, drags it round and lets go.

use std::f32::consts::TAU;

use bevy::prelude::*;

use crate::app::document::Document;
use crate::app::edit::Mode;
use crate::app::entities::{Part, area};
use crate::app::index::{Footprint, FromAfar};
use crate::app::navigate::Pointer;
use crate::app::pace::Pace;
use crate::app::view::View;

/// The first has the press and the last the release.
const FRAMES: usize = 240;
/// In design units: far enough to pass over neighbours and their wires.
const RADIUS: f32 = 90.0;
const TURNS: f32 = 1.75;

#[derive(Resource, Default)]
pub enum Dragging {
    #[default]
    NotYet,
    Wanted,
    /// The picture round this place is being made.
    Aiming(Vec2),
    Holding {
        start: Vec2,
        frame: usize,
    },
    /// Or there is nothing to drag.
    Done,
}

pub fn aim(
    parts: Query<(&Part, &Footprint)>,
    document: Res<Document>,
    (mut dragging, mut mode): (ResMut<Dragging>, ResMut<Mode>),
    (mut view, mut pace): (ResMut<View>, ResMut<Pace>),
) {
    match *dragging {
        Dragging::Wanted => {
            let (middle, circuit) = (view.design().center(), document.circuit());
            let solid = parts.iter().filter(|(_, footprint)| footprint.from_afar == FromAfar::Block);
            let centres =
                solid.filter_map(|(part, _)| Some(area(circuit[part.0].drawings.first()?.rect).center()));
            let nearest = centres.min_by(|a, b| a.distance(middle).total_cmp(&b.distance(middle)));
            *dragging = nearest.map_or(Dragging::Done, Dragging::Aiming);
            mode.is_editing = true;
            view.jump(nearest.unwrap_or(middle), 1.0);
            pace.animate();
        }
        Dragging::Aiming(start) if pace.is_at_rest() => *dragging = Dragging::Holding { start, frame: 0 },
        _ => {}
    }
}

/// Stands in for the pointer, without moving the user's.
pub fn steer(
    (mut dragging, view, mut pace): (ResMut<Dragging>, Res<View>, ResMut<Pace>),
    (mut pointer, mut buttons): (ResMut<Pointer>, ResMut<ButtonInput<MouseButton>>),
) {
    let Dragging::Holding { start, frame } = &mut *dragging else { return };
    if *frame == FRAMES {
        *dragging = Dragging::Done;
        return;
    }
    let angle = TAU * TURNS * *frame as f32 / FRAMES as f32;
    let at = Some(view.window_from_design(*start + (Vec2::from_angle(angle) - Vec2::X) * RADIUS));
    let pressed_at = at.filter(|_| *frame == 0);
    *pointer = Pointer {
        pressed_in_window: pressed_at,
        in_window: at,
        on_canvas: at,
        is_dragging: true,
        is_covered: false,
        pressed_at,
    };
    *frame += 1;
    if *frame < FRAMES {
        buttons.press(MouseButton::Left)
    } else {
        buttons.release(MouseButton::Left)
    }
    pace.animate();
}
