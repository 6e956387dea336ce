//! Components, ports, captions and wire segments as entities of plain data. Tiles draw them.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use super::AppSystems;
use super::document::{Document, Opened, Rewired};
use super::index::{Footprint, FromAfar, Index};
use super::view::View;
use crate::circuit::{Circuit, PortId};
use crate::design::{ComponentId, Direction};
use crate::geometry::{self, Point};
use crate::parts::Symbol;
use crate::scene::{Contents, Ink, Label, Scene, Shape, Stretch};
use crate::wiring::Wiring;

/// Labels and arrowheads reach this far beyond the boxes and lines of a usual design.
const DESIGN_MARGIN: f32 = 6.0;

pub fn plugin(app: &mut App) {
    let opened = (despawn_all, spawn_parts).chain().run_if(on_message::<Opened>);
    let rewired = (replace_wires, measure).chain().run_if(on_message::<Rewired>);
    app.add_systems(Update, (opened, rewired).chain().in_set(AppSystems::Entities));
}

#[derive(Component, Clone, Copy, Debug, PartialEq)]
pub struct Part(pub ComponentId);

#[derive(Component, Clone, Copy, Debug, PartialEq)]
pub struct Port {
    pub direction: Direction,
    pub id: PortId,
}

/// An index into the design's captions.
#[derive(Component, Clone, Copy)]
pub struct Caption(usize);

#[derive(Component, Clone, Copy)]
pub struct WireSegment(pub Stretch);

#[derive(Component, Clone, Copy)]
pub struct ValueLabel(pub Label);

pub fn position(point: Point) -> Vec2 {
    Vec2::new(point.x as f32, point.y as f32)
}

pub fn area(rect: geometry::Rect) -> Rect {
    Rect { min: position(rect.origin()), max: position(Point::new(rect.right(), rect.bottom())) }
}

fn boxed(rect: geometry::Rect, from_afar: FromAfar) -> Footprint {
    Footprint { from: area(rect).min, to: area(rect).max, from_afar }
}

fn despawn_all(mut commands: Commands, placed: Query<Entity, With<Footprint>>, mut index: ResMut<Index>) {
    index.clear();
    placed.iter().for_each(|entity| commands.entity(entity).despawn());
}

/// The entities of a design but for its wires, worked out away from the frame and ready to spawn.
#[derive(Default)]
pub struct PartBundles {
    parts: Vec<(Part, Footprint)>,
    ports: Vec<(Port, Footprint)>,
    captions: Vec<(Caption, Footprint)>,
}

impl PartBundles {
    pub fn of(circuit: &Circuit) -> Self {
        let (mut parts, mut ports) = (Vec::new(), Vec::new());
        for (component, node) in circuit.nodes() {
            let drawings = &node.drawings;
            let Some(rect) = drawings.iter().map(|drawing| drawing.rect).reduce(geometry::Rect::union) else {
                continue;
            };
            let is_solid =
                drawings.iter().all(|drawing| !matches!(drawing.symbol, Symbol::Bus { .. } | Symbol::Label));
            parts.push((
                Part(component),
                boxed(rect, if is_solid { FromAfar::Block } else { FromAfar::Nothing }),
            ));
            for direction in [Direction::In, Direction::Out] {
                ports.extend((0..node.part.ports(direction).len()).filter_map(|index| {
                    let at = position(node.place(direction, index).filter(|place| place.visible)?.at);
                    Some((
                        Port { direction, id: PortId { component, index } },
                        Footprint { from: at, to: at, from_afar: FromAfar::Nothing },
                    ))
                }));
            }
        }
        let captions = circuit.captions.iter().enumerate();
        let captions = captions
            .map(|(index, caption)| (Caption(index), boxed(caption.rect, FromAfar::Nothing)))
            .collect();
        Self { parts, ports, captions }
    }
}

pub struct WireBundles(Vec<(WireSegment, Footprint)>);

impl WireBundles {
    pub fn of(scene: Scene<'_>, wiring: &Wiring) -> Self {
        let segment = |stretch: Stretch| {
            let from_afar = FromAfar::Line(if stretch.is_air { Ink::Unrouted } else { stretch.strand.ink });
            (
                WireSegment(stretch),
                Footprint {
                    from: position(stretch.segment.from),
                    to: position(stretch.segment.to),
                    from_afar,
                },
            )
        };
        Self(scene.stretches(wiring).into_iter().map(segment).collect())
    }
}

fn spawn_parts(mut commands: Commands, mut document: ResMut<Document>) {
    let PartBundles { parts, ports, captions } =
        std::mem::take(&mut document.bypass_change_detection().unspawned_parts);
    commands.spawn_batch(parts);
    commands.spawn_batch(ports);
    commands.spawn_batch(captions);
}

fn replace_wires(
    mut commands: Commands,
    old: Query<Entity, With<WireSegment>>,
    mut document: ResMut<Document>,
) {
    old.iter().for_each(|entity| commands.entity(entity).despawn());
    let ready = document.bypass_change_detection().unspawned_wires.take();
    commands.spawn_batch(ready.unwrap_or_else(|| WireBundles::of(document.scene(), &document.wiring)).0);
}

fn measure(footprints: Query<&Footprint>, mut view: ResMut<View>) {
    let boxes = footprints.iter().map(|footprint| Rect::from_corners(footprint.from, footprint.to));
    view.set_design(boxes.reduce(|all, one| all.union(one)).unwrap_or_default().inflate(DESIGN_MARGIN));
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
