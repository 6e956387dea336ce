//! Turns presses, moves and releases of the left button into selections and drags.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use super::door::STILL_ROUTING;
use super::drag::{Drag, Hand};
use super::grip::{Finder, Grip};
use super::{Aids, EditSystems, Mode};
use crate::app::AppSystems;
use crate::app::commands::{Command, Modifiers};
use crate::app::document::{Document, Restarted};
use crate::app::hover::LastClick;
use crate::app::navigate::Pointer;
use crate::app::pace::Pace;
use crate::app::readouts::Readouts;
use crate::app::region::RegionTool;
use crate::app::routing::Routing;
use crate::app::selection::Selection;
use crate::app::view::View;
use crate::editor::{Editor, Guide, Snapping};

/// In points. A press that moves less is a click.
const LEAST_DRAG: f32 = 4.0;
/// In points. A drag that comes this near the canvas's edge moves the picture along.
const SCROLLING_MARGIN: f32 = 12.0;
/// In points a second, for each point that the pointer is past that.
const SCROLLING_RATE: f32 = 14.0;
const FASTEST_SCROLLING: f32 = 900.0;
const LONGEST_STEP_SECONDS: f32 = 0.05;

pub fn plugin(app: &mut App) {
    app.init_resource::<Gesture>()
        .add_systems(Update, (escape, press, scroll, follow).chain().in_set(EditSystems::Gestures))
        .add_systems(Update, forget.run_if(on_message::<Restarted>).in_set(AppSystems::Entities))
        .add_systems(Update, aim.in_set(AppSystems::Pick));
}

#[derive(Resource, Default)]
pub struct Gesture {
    /// What a press would take hold of.
    pub aim: Option<Grip>,
    hold: Option<Hold>,
    /// In this frame, by Escape.
    pub was_called_off: bool,
}

/// The button is down.
struct Hold {
    grip: Option<Grip>,
    /// Where in the design it went down, and where it is.
    from: Vec2,
    to: Vec2,
    modifiers: Modifiers,
    /// The selection before the press.
    before: Selection,
    drag: Option<Drag>,
    guides: Vec<Guide>,
}

impl Gesture {
    /// With where it began and where it is.
    pub fn drag(&self) -> Option<(&Drag, Vec2, Vec2)> {
        let hold = self.hold.as_ref()?;
        Some((hold.drag.as_ref()?, hold.from, hold.to))
    }

    pub fn guides(&self) -> &[Guide] {
        self.hold.as_ref().map_or(&[], |hold| &hold.guides)
    }

    pub(super) fn call_off(&mut self, editor: &mut Editor) {
        if self.hold.take().is_some() {
            editor.abort();
        }
    }
}

fn forget(mut gesture: ResMut<Gesture>, document: Res<Document>) {
    // A drag that has moved something goes on if only the program is new.
    if !document.editor.has_open_step() {
        *gesture = Gesture::default();
    }
}

fn escape(
    mut commands: MessageReader<Command>,
    mode: Res<Mode>,
    (mut gesture, mut document, mut selection): (ResMut<Gesture>, ResMut<Document>, ResMut<Selection>),
) {
    let is_pressed = commands.read().filter(|&&command| command == Command::Stop).count() > 0;
    gesture.was_called_off = gesture.hold.is_some() && (is_pressed || !mode.is_editing);
    if gesture.was_called_off {
        if let Some(Hold { before, drag: Some(Drag::Band { .. }), .. }) = &gesture.hold {
            *selection = before.clone();
        }
        gesture.call_off(&mut document.editor);
    }
}

#[derive(SystemParam)]
struct Canvas<'w, 's> {
    pointer: Res<'w, Pointer>,
    keys: Res<'w, ButtonInput<KeyCode>>,
    view: Res<'w, View>,
    mode: Res<'w, Mode>,
    finder: Finder<'w, 's>,
}

fn aim(canvas: Canvas, document: Res<Document>, selection: Res<Selection>, mut gesture: ResMut<Gesture>) {
    let Canvas { pointer, view, mode, finder, .. } = &canvas;
    let at = pointer.on_canvas.filter(|_| mode.is_editing && !pointer.is_dragging);
    gesture.aim = at.and_then(|at| {
        finder.grip_at(document.scene(), &selection, view.design_from_window(at), view.zoom())
    });
}

fn press(
    canvas: Canvas,
    (document, region): (Res<Document>, Res<RegionTool>),
    (mut gesture, mut selection, mut clicked): (ResMut<Gesture>, ResMut<Selection>, ResMut<LastClick>),
) {
    let Canvas { pointer, keys, view, mode, finder } = &canvas;
    let is_free =
        mode.is_editing && !region.is_armed && gesture.hold.is_none() && !document.editor.has_unseen_logic();
    let Some(at) = pointer.pressed_at.filter(|_| is_free).map(|at| view.design_from_window(at)) else {
        return;
    };
    let (modifiers, before) = (Modifiers::of(keys), selection.clone());
    let grip = finder.grip_at(document.scene(), &selection, at, view.zoom());
    match grip {
        Some(Grip::Item(item)) if modifiers.has_shift => {
            *selection = Selection::of(before.items.iter().copied().chain([item]))
        }
        Some(Grip::Item(item)) if !before.items.contains(&item) => *selection = Selection::of([item]),
        Some(Grip::Wire(signal)) => *selection = Selection::of_wire(signal),
        _ => {}
    }
    clicked.0 = Some(at);
    gesture.hold = Some(Hold { grip, from: at, to: at, modifiers, before, drag: None, guides: Vec::new() });
}

fn scroll(
    (gesture, pointer, time): (Res<Gesture>, Res<Pointer>, Res<Time<Real>>),
    (mut view, mut pace): (ResMut<View>, ResMut<Pace>),
) {
    let Some(at) = pointer.in_window.filter(|_| gesture.drag().is_some()) else { return };
    let calm = view.canvas().inflate(-SCROLLING_MARGIN);
    let speed = ((at - at.max(calm.min).min(calm.max)) * SCROLLING_RATE).clamp_length_max(FASTEST_SCROLLING);
    if speed != Vec2::ZERO {
        let offset = speed * time.delta_secs().min(LONGEST_STEP_SECONDS) / view.zoom();
        view.pan(offset);
        pace.animate();
    }
}

fn follow(
    canvas: Canvas,
    (buttons, aids, routing): (Res<ButtonInput<MouseButton>>, Res<Aids>, Res<Routing>),
    (mut gesture, mut document, mut selection): (ResMut<Gesture>, ResMut<Document>, ResMut<Selection>),
    (mut readouts, mut clicked): (ResMut<Readouts>, ResMut<LastClick>),
) {
    let Canvas { pointer, keys, view, finder, .. } = &canvas;
    let Some(hold) = &mut gesture.hold else { return };
    let to = pointer
        .in_window
        .map_or(hold.to, |at| view.design_from_window(at.max(view.canvas().min).min(view.canvas().max)));
    let modifiers = Modifiers::of(keys);
    let has_news = (to, modifiers) != (hold.to, hold.modifiers);
    if hold.drag.is_none() && hold.from.distance(to) * view.zoom() >= LEAST_DRAG {
        if hold.grip.is_some() && routing.is_first_under_way() {
            gesture.hold = None;
            return readouts.say(STILL_ROUTING);
        }
        hold.drag = Drag::begin(&document.editor, hold.grip, &selection, hold.from, hold.modifiers);
    }
    hold.to = to;
    if let Some(drag) = hold.drag.as_mut().filter(|_| has_news) {
        hold.modifiers = modifiers;
        let snapping = if modifiers.has_alt { Snapping::default() } else { aids.snapping(view.zoom()) };
        let hand = Hand {
            from: hold.from,
            to,
            zoom: view.zoom(),
            snapping,
            keeps_axis: modifiers.has_shift,
            finder,
        };
        hold.guides = drag.follow(&hand, &mut document.editor, &mut selection);
    }
    if buttons.pressed(MouseButton::Left) {
        return;
    }
    match gesture.hold.take() {
        Some(Hold { drag: Some(drag), .. }) => {
            clicked.0 = Some(to);
            drag.finish(&mut document.editor).into_iter().for_each(|words| readouts.say(words));
        }
        Some(Hold { grip, modifiers, before, .. }) => click(grip, modifiers, before, &mut selection),
        None => {}
    }
}

fn click(grip: Option<Grip>, modifiers: Modifiers, before: Selection, selection: &mut Selection) {
    match grip {
        Some(Grip::Item(item)) if !modifiers.has_shift => *selection = Selection::of([item]),
        Some(Grip::Item(item)) if before.items.contains(&item) => {
            selection.items.retain(|&other| other != item)
        }
        Some(Grip::Port(port)) => *selection = Selection { port: Some(port), ..default() },
        None if !modifiers.has_shift => *selection = Selection::default(),
        _ => {}
    }
}
