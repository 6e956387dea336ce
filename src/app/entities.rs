//! Components, ports, captions and wire segments as entities of plain data. Tiles draw them.

use bevy::ecs::query::QueryItem;
use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use rustc_hash::FxHashMap;

use super::AppSystems;
use super::document::{Document, Opened};
use super::edit::{Edited, Mode, is_editing};
use super::index::{Footprint, FromAfar, Index};
use super::view::View;
use crate::circuit::{Circuit, Node, PortId, SignalId};
use crate::design::{ComponentId, Direction, MAX_COORDINATE};
use crate::editor::Change;
use crate::geometry::{self, Point};
use crate::parts::Symbol;
use crate::scene::{Contents, Ink, Label, Scene, Shape, Stretch};
use crate::wiring::Wire;

/// Labels and arrowheads reach this far beyond the boxes and lines of a usual design.
const DESIGN_MARGIN: f32 = 6.0;
/// What is shown of a design with nothing in it.
const EMPTY_SHEET: Rect = Rect { min: Vec2::ZERO, max: Vec2::new(560.0, 380.0) };

pub fn plugin(app: &mut App) {
    let systems = (follow_opening.run_if(on_message::<Opened>), follow_edits, list_owners.run_if(is_editing));
    app.add_systems(Update, systems.chain().in_set(AppSystems::Entities));
}

#[derive(Component, Clone, Copy, Debug, PartialEq)]
pub struct Part(pub ComponentId);

#[derive(Component, Clone, Copy, Debug, PartialEq, Eq)]
pub struct Port {
    pub direction: Direction,
    pub id: PortId,
}

/// An index into the design's captions.
#[derive(Component, Clone, Copy)]
pub struct Caption(pub usize);

#[derive(Component, Clone, Copy)]
pub struct WireSegment(pub Stretch);

#[derive(Component, Clone, Copy)]
pub struct ValueLabel(pub Label);

pub fn position(point: Point) -> Vec2 {
    Vec2::new(point.x as f32, point.y as f32)
}

pub fn nearest_point(position: Vec2) -> Point {
    let position =
        position.round().as_ivec2().clamp(IVec2::splat(-MAX_COORDINATE), IVec2::splat(2 * MAX_COORDINATE));
    Point::new(position.x, position.y)
}

pub fn area(rect: geometry::Rect) -> Rect {
    Rect { min: position(rect.origin()), max: position(Point::new(rect.right(), rect.bottom())) }
}

fn boxed(rect: geometry::Rect, from_afar: FromAfar) -> Footprint {
    Footprint { from: area(rect).min, to: area(rect).max, from_afar }
}

/// Entities that are ready to spawn. Those of a whole design are worked out away from the frame.
#[derive(Default)]
pub struct Bundles {
    parts: Vec<(Part, Footprint)>,
    ports: Vec<(Port, Footprint)>,
    captions: Vec<(Caption, Footprint)>,
    wires: Vec<(WireSegment, Footprint)>,
}

impl Bundles {
    pub fn of_parts(circuit: &Circuit) -> Self {
        let mut bundles = Self::default();
        circuit.nodes().for_each(|(id, node)| bundles.add_part(id, node));
        bundles.add_captions(circuit);
        bundles
    }

    pub fn of_wires(scene: Scene<'_>, wires: impl Iterator<Item = Wire>) -> Self {
        let segment = |stretch: Stretch| {
            let from_afar = FromAfar::Line(if stretch.is_air { Ink::Unrouted } else { stretch.strand.ink });
            let (from, to) = (position(stretch.segment.from), position(stretch.segment.to));
            (WireSegment(stretch), Footprint { from, to, from_afar })
        };
        Self { wires: wires.flat_map(|wire| scene.stretches_of(&wire)).map(segment).collect(), ..default() }
    }

    pub fn with_wires_of(self, other: Self) -> Self {
        Self { wires: other.wires, ..self }
    }

    fn add_part(&mut self, component: ComponentId, node: &Node) {
        let drawings = &node.drawings;
        let Some(rect) = drawings.iter().map(|drawing| drawing.rect).reduce(geometry::Rect::union) else {
            return;
        };
        let is_solid =
            drawings.iter().all(|drawing| !matches!(drawing.symbol, Symbol::Bus { .. } | Symbol::Label));
        self.parts
            .push((Part(component), boxed(rect, if is_solid { FromAfar::Block } else { FromAfar::Nothing })));
        self.ports.extend(node.places().filter(|(.., place)| place.visible).map(
            |(direction, index, place)| {
                let (port, at) = (Port { direction, id: PortId { component, index } }, position(place.at));
                (port, Footprint { from: at, to: at, from_afar: FromAfar::Nothing })
            },
        ));
    }

    fn add_captions(&mut self, circuit: &Circuit) {
        let captions = circuit.captions.iter().enumerate();
        self.captions.extend(
            captions.map(|(index, caption)| (Caption(index), boxed(caption.rect, FromAfar::Nothing))),
        );
    }

    fn bounds(&self) -> Option<Rect> {
        let footprints = (self.parts.iter().map(|part| part.1))
            .chain(self.captions.iter().map(|caption| caption.1))
            .chain(self.wires.iter().map(|wire| wire.1));
        extent(footprints)
    }

    pub fn spawn(self, world: &mut World) {
        world.spawn_batch(self.parts);
        world.spawn_batch(self.ports);
        world.spawn_batch(self.captions);
        world.spawn_batch(self.wires);
    }
}

fn extent(footprints: impl Iterator<Item = Footprint>) -> Option<Rect> {
    let boxes = footprints.map(|footprint| Rect::from_corners(footprint.from, footprint.to));
    Some(boxes.reduce(|all, one| all.union(one))?.inflate(DESIGN_MARGIN))
}

/// What an entity stands for a piece of.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Owner {
    Component(ComponentId),
    Signal(SignalId),
    Captions,
}

/// Finds the entities that an edit outdates. A design that is only looked at never has one.
#[derive(Resource, Default)]
struct Owned(FxHashMap<Owner, Vec<Entity>>);

type Owners = AnyOf<(&'static Part, &'static Port, &'static WireSegment, &'static Caption)>;

fn owner_of(entity: QueryItem<'_, '_, Owners>) -> Owner {
    match entity {
        (Some(part), ..) => Owner::Component(part.0),
        (_, Some(port), ..) => Owner::Component(port.id.component),
        (_, _, Some(wire), _) => Owner::Signal(wire.0.strand.signal),
        _ => Owner::Captions,
    }
}

fn list_owners(world: &mut World) {
    if !world.contains_resource::<Owned>() {
        let mut owned = Owned::default();
        for (entity, owners) in world.query::<(Entity, Owners)>().iter(world) {
            owned.0.entry(owner_of(owners)).or_default().push(entity);
        }
        world.insert_resource(owned);
    }
}

/// Returns the box round the new ones.
fn replace_all(world: &mut World) -> Option<Rect> {
    world.resource_mut::<Index>().clear();
    world.remove_resource::<Owned>();
    for entity in world.query_filtered::<Entity, With<Footprint>>().iter(world).collect::<Vec<_>>() {
        world.despawn(entity);
    }
    let mut document = world.resource_mut::<Document>();
    let bundles = document.bypass_change_detection().unspawned.take().unwrap_or_else(|| {
        let wires = Bundles::of_wires(document.scene(), document.wiring().wires());
        Bundles::of_parts(document.circuit()).with_wires_of(wires)
    });
    let bounds = bundles.bounds();
    bundles.spawn(world);
    bounds
}

fn follow_opening(world: &mut World) {
    let bounds = replace_all(world);
    world.resource_mut::<View>().set_design(bounds.unwrap_or(EMPTY_SHEET));
}

/// Returns the box round the new ones.
fn replace_changed(world: &mut World, change: &Change) -> Option<Rect> {
    list_owners(world);
    let document = world.resource::<Document>();
    let circuit = document.circuit();
    let wires = change.signals.iter().filter_map(|&signal| document.wiring().wire_of(circuit, signal));
    let mut bundles = Bundles::of_wires(document.scene(), wires);
    for (id, node) in change.components.iter().filter_map(|&id| Some((id, circuit.node(id)?))) {
        bundles.add_part(id, node);
    }
    if change.has_captions {
        bundles.add_captions(circuit);
    }
    let bounds = bundles.bounds();
    world.resource_scope(|world, mut owned: Mut<Owned>| {
        let owners = (change.components.iter().map(|&id| Owner::Component(id)))
            .chain(change.signals.iter().map(|&signal| Owner::Signal(signal)))
            .chain(change.has_captions.then_some(Owner::Captions));
        let mut old: FxHashMap<Owner, Vec<Entity>> =
            owners.filter_map(|owner| owned.0.remove_entry(&owner)).collect();
        let mut keep = |owner: Owner, entity: Entity| owned.0.entry(owner).or_default().push(entity);
        for wire in bundles.wires {
            // Most of a long wire stays as it was, and so do its tiles.
            let owner = Owner::Signal(wire.0.0.strand.signal);
            let is_same =
                |entity: &mut Entity| world.get::<WireSegment>(*entity).is_some_and(|old| old.0 == wire.0.0);
            let same = old.get_mut(&owner).and_then(|entities| entities.extract_if(.., is_same).next());
            keep(owner, same.unwrap_or_else(|| world.spawn(wire).id()));
        }
        bundles.parts.into_iter().for_each(|part| keep(Owner::Component(part.0.0), world.spawn(part).id()));
        for port in bundles.ports {
            keep(Owner::Component(port.0.id.component), world.spawn(port).id());
        }
        bundles.captions.into_iter().for_each(|caption| keep(Owner::Captions, world.spawn(caption).id()));
        for entity in old.into_values().flatten() {
            world.despawn(entity);
        }
    });
    bounds
}

fn follow_edits(world: &mut World) {
    world.resource_scope(|world, edited: Mut<Edited>| {
        let Some(change) = edited.change() else { return };
        let bounds = if change.is_everywhere {
            replace_all(world)
        } else if change.is_settled {
            replace_changed(world, change);
            extent(world.query_filtered::<&Footprint, Without<ValueLabel>>().iter(world).copied())
        } else {
            let before = world.resource::<View>().design();
            Some(replace_changed(world, change).map_or(before, |changed| changed.union(before)))
        };
        let (bounds, is_editing) = (bounds.unwrap_or(EMPTY_SHEET), world.resource::<Mode>().is_editing);
        let has_moved = !change.components.is_empty() || change.has_captions;
        let mut view = world.resource_mut::<View>();
        if is_editing && has_moved {
            view.keep_still();
        }
        view.set_design(bounds);
    });
}

/// Turns entities into shapes.
#[derive(SystemParam)]
pub struct Drawn<'w, 's> {
    document: Res<'w, Document>,
    items: Query<'w, 's, AnyOf<(&'static Part, &'static Caption, &'static WireSegment)>>,
    labels: Query<'w, 's, &'static ValueLabel>,
}

impl Drawn<'_, '_> {
    pub fn shapes(&self, entities: &[Entity], shows_control: bool) -> Vec<Shape> {
        let labels = self.labels.iter_many(entities).map(|label| label.0).collect();
        let mut contents = Contents { labels, ..default() };
        for (part, caption, wire) in self.items.iter_many(entities) {
            contents.components.extend(part.map(|part| part.0));
            contents.captions.extend(caption.map(|caption| caption.0));
            contents.stretches.extend(wire.map(|wire| wire.0));
        }
        self.document.scene().shapes(contents, shows_control)
    }
}
