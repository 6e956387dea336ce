//! What the pointer would take hold of while editing.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use crate::app::appearance::Appearance;
use crate::app::entities::{Caption, Part, Port, WireSegment, area, position};
use crate::app::index::Index;
use crate::app::selection::Selection;
use crate::circuit::{PortId, SignalId};
use crate::design::{ComponentId, Design};
use crate::editor::{Handle, Item};
use crate::scene::{OVERHANG, Scene, Spot};

/// In points: how near the pointer must come.
const REACH: f32 = 6.0;
/// In points. Handles stand off the box, which leaves its outline to the ports.
const HANDLE_DISTANCE: f32 = 8.0;
/// In points. A shorter side has no handle in its middle.
const LEAST_SIDE_WITH_HANDLE: f32 = 14.0;
/// In design units. From far away, ports would leave nothing of a small part to take hold of.
const FURTHEST_FROM_PORT: f32 = 6.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grip {
    Handle(Item, Handle),
    Port(Port),
    Wire(SignalId),
    Item(Item),
}

/// The handles of the one selected item, each with its place in the design.
pub fn handles(
    design: &Design,
    selection: &Selection,
    zoom: f32,
) -> impl Iterator<Item = (Grip, Vec2)> + use<> {
    let selected = selection.only_item().and_then(|item| Some((item, area(item.bounds(design)?))));
    selected.into_iter().flat_map(move |(item, rect)| {
        let has_middle = (rect.size() * zoom).cmpge(Vec2::splat(LEAST_SIDE_WITH_HANDLE));
        let shown = move |handle: &Handle| (handle.0 != 0 || has_middle.x) && (handle.1 != 0 || has_middle.y);
        Handle::ALL.into_iter().filter(shown).map(move |handle| {
            let outwards = Vec2::new(handle.0 as f32, handle.1 as f32);
            (
                Grip::Handle(item, handle),
                rect.center() + outwards * (rect.half_size() + HANDLE_DISTANCE / zoom),
            )
        })
    })
}

/// Finds things by place, among those that are shown.
#[derive(SystemParam)]
pub struct Finder<'w, 's> {
    index: Res<'w, Index>,
    appearance: Res<'w, Appearance>,
    boxes: Query<'w, 's, AnyOf<(&'static Part, &'static Caption)>>,
    wires: Query<'w, 's, &'static WireSegment>,
}

impl Finder<'_, '_> {
    /// Those that are in the area or close to it.
    pub fn items_near(&self, scene: Scene<'_>, area: Rect) -> Vec<Item> {
        let item = |found: (Option<&Part>, Option<&Caption>)| match found {
            (Some(&Part(id)), _) => {
                (self.appearance.shows_control || !scene.is_control_part(id)).then_some(Item::Part(id))
            }
            (_, caption) => caption.map(|caption| Item::Caption(caption.0)),
        };
        self.boxes.iter_many(self.index.boxes_within(area)).filter_map(item).collect()
    }

    /// The port nearest to a place, and how far it is. A hidden one counts only on a part that `shows_all`.
    pub fn port_at(
        &self,
        scene: Scene<'_>,
        at: Vec2,
        reach: f32,
        shows_all: impl Fn(ComponentId) -> bool,
    ) -> Option<(Port, f32)> {
        let parts = self.items_near(scene, Rect { min: at, max: at }).into_iter().filter_map(Item::part);
        let ports = parts.flat_map(|component| {
            let shows_all = shows_all(component);
            let places = scene.circuit[component].places();
            places.filter(move |(.., place)| shows_all || place.visible || place.routed).map(
                move |(direction, index, place)| {
                    (Port { direction, id: PortId { component, index } }, position(place.at).distance(at))
                },
            )
        });
        ports.filter(|&(_, distance)| distance <= reach).min_by(|a, b| a.1.total_cmp(&b.1))
    }

    pub fn wire_at(&self, at: Vec2, zoom: f32) -> Option<SignalId> {
        let stretches = self.wires.iter_many(self.index.within(Rect { min: at, max: at })).map(|wire| wire.0);
        let shown = stretches.filter(|stretch| self.appearance.shows_control || !stretch.strand.is_control);
        let spot = Spot::new(at.x, at.y);
        let measured = shown.map(|stretch| {
            (
                stretch.strand.signal,
                spot.distance_to_line(stretch.segment.from.into(), stretch.segment.to.into()),
            )
        });
        let near = measured.filter(|&(_, distance)| distance <= (REACH / zoom).min(OVERHANG));
        near.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(signal, _)| signal)
    }

    /// Handles and ports go before boxes, the smallest box before those round it, and boxes before wires.
    pub fn grip_at(&self, scene: Scene<'_>, selection: &Selection, at: Vec2, zoom: f32) -> Option<Grip> {
        let reach = REACH / zoom;
        let handles = handles(scene.design, selection, zoom).map(|(grip, place)| (grip, place.distance(at)));
        let port =
            self.port_at(scene, at, reach.min(FURTHEST_FROM_PORT), |id| selection.component() == Some(id));
        let spots = port.map(|(port, distance)| (Grip::Port(port), distance)).into_iter().chain(handles);
        let spot = spots.filter(|&(_, distance)| distance <= reach).min_by(|a, b| a.1.total_cmp(&b.1));

        let items = self.items_near(scene, Rect { min: at, max: at });
        let smallest_within = |margin: f32| {
            let boxes = items.iter().flat_map(|&item| {
                item.graphics(scene.design).iter().map(move |graphic| (item, area(graphic.rect)))
            });
            let hits = boxes.filter(|(_, rect)| rect.inflate(margin).contains(at));
            hits.min_by(|a, b| a.1.size().element_product().total_cmp(&b.1.size().element_product()))
                .map(|(item, _)| Grip::Item(item))
        };
        (spot.map(|(grip, _)| grip))
            .or_else(|| smallest_within(0.0))
            .or_else(|| self.wire_at(at, zoom).map(Grip::Wire))
            .or_else(|| smallest_within(reach / 2.0))
    }
}
