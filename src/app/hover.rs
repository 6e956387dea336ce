//! Finds the part, port or wire under the pointer.

use bevy::prelude::*;

use super::AppSystems;
use super::appearance::Appearance;
use super::document::Document;
use super::edit::{Mode, is_editing};
use super::entities::{Part, Port, ValueLabel, WireSegment, area, position};
use super::index::Index;
use super::inside::Insides;
use super::navigate::Pointer;
use super::pace::Pace;
use super::selection::Selection;
use super::view::View;
use crate::circuit::SignalId;
use crate::design::ComponentId;
use crate::editor::Item;
use crate::parts::Symbol;
use crate::scene::{OVERHANG, Scene, Spot, bus_ends};

/// How near the pointer must come to a wire or a port, in logical pixels.
pub const REACH: f32 = 5.0;

pub fn plugin(app: &mut App) {
    app.init_resource::<Hovered>().init_resource::<LastClick>().add_message::<PartClicked>().add_systems(
        Update,
        (pick, click.run_if(not(is_editing))).chain().in_set(HoverSystems).in_set(AppSystems::Pick),
    );
}

#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct HoverSystems;

/// Where in the design.
#[derive(Resource, Default)]
pub struct LastClick(pub Option<Vec2>);

#[derive(Message)]
pub struct PartClicked(pub ComponentId);

/// A press that moves further than it could reach is a drag.
fn click(
    buttons: Res<ButtonInput<MouseButton>>,
    (pointer, hovered): (Res<Pointer>, Res<Hovered>),
    (mut clicks, mut pace): (MessageWriter<PartClicked>, ResMut<Pace>),
    (view, mut selection, mut clicked): (Res<View>, ResMut<Selection>, ResMut<LastClick>),
    mut pressed_at: Local<Option<Vec2>>,
) {
    if buttons.just_pressed(MouseButton::Left) {
        *pressed_at = pointer.on_canvas;
    }
    *pressed_at = pressed_at.filter(|&from| pointer.on_canvas.is_some_and(|to| from.distance(to) <= REACH));
    if buttons.just_released(MouseButton::Left) && pressed_at.take().is_some() {
        let component = match hovered.target {
            Some(Target::Part(component)) => Some(component),
            Some(Target::Port(port)) => Some(port.id.component),
            _ => None,
        };
        clicks.write_batch(component.map(PartClicked));
        pace.animate();
        selection
            .set_if_neq(Selection { signal: hovered.signal, ..Selection::of(component.map(Item::Part)) });
        clicked.0 = pointer.on_canvas.map(|at| view.design_from_window(at));
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Target {
    Port(Port),
    Wire(SignalId),
    Part(ComponentId),
}

#[derive(Resource, Default, Debug, PartialEq)]
pub struct Hovered {
    pub target: Option<Target>,
    /// The signal to light up.
    pub signal: Option<SignalId>,
}

/// Something under the pointer. Labels and ports go before parts and parts before wires; then the least `cost` wins.
struct Hit {
    rank: u8,
    cost: f32,
    hovered: Hovered,
}

struct Probe<'a> {
    scene: Scene<'a>,
    at: Vec2,
    reach: f32,
    shows_control: bool,
}

impl Probe<'_> {
    fn near(&self, rank: u8, [from, to]: [Spot; 2], target: Target, signal: Option<SignalId>) -> Option<Hit> {
        let cost = Spot::new(self.at.x, self.at.y).distance_to_line(from, to);
        (cost <= self.reach).then_some(Hit { rank, cost, hovered: Hovered { target: Some(target), signal } })
    }

    fn port(&self, port: Port) -> Option<Hit> {
        let pin = self.scene.pin(port.direction, port.id);
        let is_shown = self.shows_control || !self.scene.is_control_part(port.id.component);
        // From far away, ports would leave nothing of a small part to point at.
        let is_near = is_shown && position(pin.at?).distance(self.at) <= REACH;
        self.near(0, [pin.at?.into(); 2], Target::Port(port), pin.tap.signal).filter(|_| is_near)
    }

    fn wire(&self, WireSegment(stretch): &WireSegment) -> Option<Hit> {
        let (ends, signal) =
            ([stretch.segment.from, stretch.segment.to].map(Spot::from), stretch.strand.signal);
        self.near(2, ends, Target::Wire(signal), Some(signal))
            .filter(|_| self.shows_control || !stretch.strand.is_control)
    }

    fn label(&self, ValueLabel(label): &ValueLabel) -> Option<Hit> {
        let (area, signal) = (label.area(), label.course.signal);
        let hovered = Hovered { target: Some(Target::Wire(signal)), signal: Some(signal) };
        Rect::new(area.left, area.top, area.right, area.bottom).contains(self.at).then_some(Hit {
            rank: 0,
            cost: 0.0,
            hovered,
        })
    }

    fn part(&self, component: ComponentId) -> Option<Hit> {
        if !self.shows_control && self.scene.is_control_part(component) {
            return None;
        }
        let hits = self.scene.circuit[component].drawings.iter().filter_map(|drawing| {
            if let Symbol::Bus { line, .. } = drawing.symbol {
                let signal = self.scene.pins(component).last().and_then(|pin| pin.tap.signal);
                return self.near(
                    2,
                    bus_ends(drawing.rect, line),
                    signal.map_or(Target::Part(component), Target::Wire),
                    signal,
                );
            }
            let (area, hovered) =
                (area(drawing.rect), Hovered { target: Some(Target::Part(component)), signal: None });
            area.contains(self.at).then(|| Hit { rank: 1, cost: area.size().element_product(), hovered })
        });
        best(hits)
    }
}

fn best(hits: impl Iterator<Item = Hit>) -> Option<Hit> {
    hits.min_by(|a, b| a.rank.cmp(&b.rank).then(a.cost.total_cmp(&b.cost)))
}

type Pickable = AnyOf<(&'static Port, &'static WireSegment, &'static ValueLabel, &'static Part)>;

fn pick(
    (pointer, view, appearance): (Res<Pointer>, Res<View>, Res<Appearance>),
    document: Res<Document>,
    (index, insides): (Res<Index>, Res<Insides>),
    items: Query<Pickable>,
    (mode, mut hovered): (Res<Mode>, ResMut<Hovered>),
) {
    let hit =
        pointer.on_canvas.filter(|_| !pointer.is_dragging && insides.pointed().is_none()).and_then(|at| {
            let (at, reach) = (view.design_from_window(at), (REACH / view.zoom()).min(OVERHANG));
            let probe = Probe { scene: document.scene(), at, reach, shows_control: appearance.shows_control };
            best(items.iter_many(index.within(Rect { min: at, max: at })).filter_map(|item| match item {
                (Some(port), ..) => probe.port(*port),
                (_, Some(wire), ..) => probe.wire(wire),
                (_, _, Some(label), _) => probe.label(label),
                (.., part) => probe.part(part?.0),
            }))
        });
    // While editing, parts and ports have marks of their own.
    let hit = hit.filter(|hit| !mode.is_editing || matches!(hit.hovered.target, Some(Target::Wire(_))));
    hovered.set_if_neq(hit.map(|hit| hit.hovered).unwrap_or_default());
}
