//! Zooms to a region that is dragged out, after `Z` or with Shift held.

use bevy::prelude::*;
use bevy_pancam::{PanCam, PanCamSystems};

use super::AppSystems;
use super::commands::Command;
use super::edit::Mode;
use super::navigate::Pointer;
use super::readouts::Readouts;
use super::viewed::Viewed;

/// In points. Anything smaller was a click.
const SMALLEST_REGION: f32 = 8.0;

pub fn plugin(app: &mut App) {
    app.init_resource::<RegionTool>().add_systems(
        Update,
        (obey_commands, drag).chain().before(PanCamSystems).in_set(AppSystems::Navigate),
    );
}

#[derive(Resource, Default)]
pub struct RegionTool {
    /// The next drag marks a region.
    pub is_armed: bool,
    /// Where the drag began and where it is, in the window.
    pub corners: Option<(Vec2, Vec2)>,
}

fn obey_commands(
    mut commands: MessageReader<Command>,
    mut tool: ResMut<RegionTool>,
    mut readouts: ResMut<Readouts>,
) {
    for command in commands.read() {
        match command {
            Command::ZoomToRegion if !tool.is_armed => {
                tool.is_armed = true;
                readouts.say("Drag over the region to zoom to");
            }
            Command::ZoomToRegion | Command::Stop => *tool = RegionTool::default(),
            _ => {}
        }
    }
}

fn drag(
    (buttons, keys): (Res<ButtonInput<MouseButton>>, Res<ButtonInput<KeyCode>>),
    (pointer, mode): (Res<Pointer>, Res<Mode>),
    mut tool: ResMut<RegionTool>,
    mut viewed: Viewed,
    mut pan_cam: Single<&mut PanCam>,
) {
    let is_wanted =
        tool.is_armed || (!mode.is_editing && keys.any_pressed([KeyCode::ShiftLeft, KeyCode::ShiftRight]));
    if is_wanted && buttons.just_pressed(MouseButton::Left) {
        tool.corners = pointer.on_canvas.map(|at| (at, at));
    }
    let Some((from, to)) = &mut tool.corners else { return };
    let view = viewed.get_mut();
    pan_cam.enabled = false;
    *to = pointer.in_window.map_or(*to, |at| at.max(view.canvas().min).min(view.canvas().max));
    if !buttons.pressed(MouseButton::Left) {
        if (*to - *from).abs().max_element() >= SMALLEST_REGION {
            let region = Rect::from_corners(view.design_from_window(*from), view.design_from_window(*to));
            view.frame(region);
        }
        *tool = RegionTool::default();
    }
}
