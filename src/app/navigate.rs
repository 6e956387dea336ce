//! Pan and zoom: the pointer and the keys move the [`View`], and the camera follows it.

use bevy::camera::CameraProjection;
use bevy::input::gestures::PinchGesture;
use bevy::input::mouse::{MouseScrollUnit, MouseWheel};
use bevy::prelude::*;
use bevy::window::WindowEvent;
use bevy_pancam::{DirectionKeys, PanCam, PanCamPlugin, PanCamSystems};

use super::AppSystems;
use super::commands::{Command, KeyboardTaken};
use super::document::Opened;
use super::edit::{Mode, arrows_nudge};
use super::pace::Pace;
use super::presenting::Presentation;
use super::readouts::Readouts;
use super::view::View;
use super::viewed::Viewed;

const ZOOM_PER_WHEEL_LINE: f32 = 1.2;
const PIXELS_PER_WHEEL_LINE: f32 = 50.0;
/// In pixels a second.
const ARROW_KEY_SPEED: f32 = 700.0;
/// The first frame after a rest has the whole rest as its time step.
const FIRST_STEP_SECONDS: f32 = 0.02;
/// Of a held arrow key.
const LONGEST_STEP_SECONDS: f32 = 0.08;
/// The strip along the canvas's edge belongs to the handles that resize the panels.
const EDGE: f32 = 3.0;
pub const GRAB_BUTTONS: [MouseButton; 3] = [MouseButton::Left, MouseButton::Middle, MouseButton::Right];

pub fn plugin(app: &mut App) {
    app.add_plugins(PanCamPlugin)
        .init_resource::<Pointer>()
        .configure_sets(Update, PanCamSystems.in_set(AppSystems::Navigate))
        .add_systems(Startup, spawn_camera)
        .add_systems(Update, (track_pointer, track_presses).chain().in_set(AppSystems::Input))
        .add_systems(
            Update,
            (
                follow_drag,
                refit.run_if(on_message::<Opened>),
                zoom_by_wheel,
                pan_by_keys.run_if(not(arrows_nudge)),
                obey_commands.in_set(NavigateSystems::Commands),
                glide.in_set(NavigateSystems::Glide),
                place_camera.in_set(NavigateSystems::Camera),
            )
                .chain()
                .after(PanCamSystems)
                .in_set(AppSystems::Navigate),
        );
}

#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum NavigateSystems {
    Commands,
    Glide,
    Camera,
}

/// The pointer as the canvas sees it.
#[derive(Resource, Default)]
pub struct Pointer {
    /// In points.
    pub in_window: Option<Vec2>,
    /// Its place in the window, while it is over the canvas.
    pub on_canvas: Option<Vec2>,
    /// A button went down on the canvas and is still held.
    pub is_dragging: bool,
    /// A menu or dialog lies between it and the canvas.
    pub is_covered: bool,
    /// Where on the canvas the left button went down in this frame. In a slow frame, it may have moved on since.
    pub pressed_at: Option<Vec2>,
    /// The same, anywhere in the window.
    pub pressed_in_window: Option<Vec2>,
}

/// Where the view last put the camera. Any difference from that is a drag.
#[derive(Component, Default)]
struct Placed(Vec3);

fn spawn_camera(mut commands: Commands) {
    // PanCam drags. Its own zoom is not eased, and in and out do not cancel.
    let pan_cam = PanCam {
        grab_buttons: GRAB_BUTTONS.to_vec(),
        move_keys: DirectionKeys::NONE,
        mouse_wheel_sensitivity: 0.0,
        pinch_gesture_sensitivity: 0.0,
        zoom_to_cursor: false,
        ..default()
    };
    commands.spawn((Name::new("Camera"), pan_cam, Placed::default()));
}

fn track_pointer(
    window: Single<&Window>,
    buttons: Res<ButtonInput<MouseButton>>,
    (view, presentation): (Res<View>, Res<Presentation>),
    mode: Res<Mode>,
    mut pointer: ResMut<Pointer>,
    mut pan_cam: Single<&mut PanCam>,
) {
    let canvas = view.canvas().inflate(-EDGE);
    pointer.in_window = window.cursor_position().map(|at| at / presentation.text_scale);
    pointer.on_canvas = pointer.in_window.filter(|&at| canvas.contains(at) && !pointer.is_covered);
    if buttons.any_just_pressed(GRAB_BUTTONS) {
        pointer.is_dragging = pointer.on_canvas.is_some();
    }
    pointer.is_dragging &= buttons.any_pressed(GRAB_BUTTONS);
    // While editing, the left button takes hold of things.
    pan_cam.enabled = pointer.is_dragging && !(mode.is_editing && buttons.pressed(MouseButton::Left));
}

fn track_presses(
    mut events: MessageReader<WindowEvent>,
    buttons: Res<ButtonInput<MouseButton>>,
    (view, presentation): (Res<View>, Res<Presentation>),
    mut pointer: ResMut<Pointer>,
    mut last_seen: Local<Option<Vec2>>,
) {
    let mut pressed_at = pointer.in_window;
    for event in events.read() {
        match event {
            WindowEvent::CursorMoved(moved) => *last_seen = Some(moved.position / presentation.text_scale),
            WindowEvent::MouseButtonInput(input)
                if input.button == MouseButton::Left && input.state.is_pressed() =>
            {
                pressed_at = last_seen.or(pressed_at);
            }
            _ => {}
        }
    }
    let is_ours = buttons.just_pressed(MouseButton::Left) && !pointer.is_covered;
    pointer.pressed_in_window = pressed_at.filter(|_| is_ours);
    pointer.pressed_at = pointer.pressed_in_window.filter(|&at| view.canvas().inflate(-EDGE).contains(at));
}

fn follow_drag(camera: Single<(&Transform, &Placed)>, mut viewed: Viewed) {
    let (transform, placed) = *camera;
    let moved = transform.translation - placed.0;
    if moved != Vec3::ZERO {
        viewed.follow_camera(Vec2::new(moved.x, -moved.y));
    }
}

fn refit(mut view: ResMut<View>) {
    view.forget_moves();
}

fn zoom_by_wheel(
    mut wheel: MessageReader<MouseWheel>,
    mut pinches: MessageReader<PinchGesture>,
    pointer: Res<Pointer>,
    mut viewed: Viewed,
) {
    let lines = |turn: &MouseWheel| match turn.unit {
        MouseScrollUnit::Line => Vec2::new(turn.x, turn.y),
        MouseScrollUnit::Pixel => Vec2::new(turn.x, turn.y) / PIXELS_PER_WHEEL_LINE,
    };
    let turned: Vec2 = wheel.read().map(lines).sum();
    let pinched: f32 = pinches.read().map(|pinch| pinch.0).filter(|amount| amount.is_finite()).sum();
    let Some(anchor) = viewed.pointed_at(&pointer) else { return };
    // Fingers never move quite straight, so only the main direction counts.
    if turned.x.abs() > turned.y.abs() {
        let offset = Vec2::NEG_X * turned.x * PIXELS_PER_WHEEL_LINE / viewed.get().zoom();
        viewed.get_mut().pan(offset);
    } else if turned.y != 0.0 || pinched != 0.0 {
        viewed.get_mut().zoom_by(ZOOM_PER_WHEEL_LINE.powf(turned.y) * pinched.exp(), anchor);
    }
}

fn pan_by_keys(
    keys: Res<ButtonInput<KeyCode>>,
    taken: Res<KeyboardTaken>,
    time: Res<Time<Real>>,
    mut viewed: Viewed,
    mut pace: ResMut<Pace>,
) {
    let held = |key| f32::from(keys.pressed(key) || keys.just_pressed(key));
    let direction = Vec2::new(
        held(KeyCode::ArrowRight) - held(KeyCode::ArrowLeft),
        held(KeyCode::ArrowDown) - held(KeyCode::ArrowUp),
    );
    if direction != Vec2::ZERO && !taken.0 {
        let view = viewed.get_mut();
        let distance = ARROW_KEY_SPEED * time.delta_secs().min(LONGEST_STEP_SECONDS) / view.zoom();
        view.pan(direction * distance);
        pace.animate();
    }
}

fn obey_commands(mut commands: MessageReader<Command>, mut viewed: Viewed) {
    for command in commands.read() {
        let (unit, view) = (viewed.unit(), viewed.get_mut());
        let (middle, design) = (view.canvas().center(), view.design());
        match command {
            Command::ZoomIn => view.zoom_step(true),
            Command::ZoomOut => view.zoom_step(false),
            Command::ActualSize => view.zoom_to(unit.recip(), middle),
            Command::Fit => view.fit(),
            Command::Centre => view.centre_on(design.center()),
            _ => {}
        }
    }
}

fn glide(
    time: Res<Time<Real>>,
    mut viewed: Viewed,
    mut readouts: ResMut<Readouts>,
    mut pace: ResMut<Pace>,
    mut was_gliding: Local<bool>,
) {
    if viewed.get().is_gliding() {
        let (unit, view) = (viewed.unit(), viewed.get_mut());
        let (zoom, is_flying) = (view.zoom(), view.is_flying());
        view.glide(if *was_gliding { time.delta_secs() } else { time.delta_secs().min(FIRST_STEP_SECONDS) });
        if view.zoom() != zoom && !is_flying {
            readouts.show_zoom(view.zoom() * unit);
        }
        pace.animate();
    }
    *was_gliding = viewed.get().is_gliding();
}

/// The camera covers the whole window and the panels are painted over it, which needs one pass.
fn place_camera(
    (view, presentation): (Res<View>, Res<Presentation>),
    window: Single<&Window>,
    camera: Single<(&mut Transform, &mut Projection, &mut Placed)>,
) {
    let (mut transform, mut projection, mut placed) = camera.into_inner();
    let middle = view.design_from_window(window.size() / presentation.text_scale / 2.0);
    placed.0 = Vec3::new(middle.x, -middle.y, 0.0);
    transform.translation = placed.0;
    if let Projection::Orthographic(projection) = &mut *projection {
        projection.scale = (view.zoom() * presentation.text_scale).recip();
        projection.update(window.width(), window.height());
    }
}
