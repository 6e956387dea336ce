//! What each kind of drag does to the design.

use bevy::prelude::*;

use super::grip::{Finder, Grip};
use crate::app::commands::Modifiers;
use crate::app::entities::{Port, area, nearest_point};
use crate::app::selection::Selection;
use crate::design::Direction;
use crate::editor::{
    Editor, Guide, Handle, Item, Items, Magnets, PinDrag, Snapping, Verdict, bounds, connect,
    judge_connection, moved_together, nearest_on_outline, port_moved, resized,
};
use crate::geometry::{self, Point};
use crate::scene::{OVERHANG, Scene};

/// In points: how far off a box may be, for a drag to line up with it.
const NEIGHBOURHOOD: f32 = 320.0;
/// With more of them pulling, a drag would snap everywhere.
const MOST_NEIGHBOURS: usize = 12;
/// In points: how near a new wire must come to a port.
const PORT_PULL: f32 = 14.0;

/// Where the pointer has dragged from and to, in the design.
pub struct Hand<'a, 'w, 's> {
    pub from: Vec2,
    pub to: Vec2,
    pub zoom: f32,
    pub snapping: Snapping,
    pub keeps_axis: bool,
    pub finder: &'a Finder<'w, 's>,
}

impl Hand<'_, '_, '_> {
    fn offset(&self) -> Point {
        nearest_point(self.to - self.from)
    }

    /// The boxes nearest to `rect`, but for those of the `dragged` items.
    fn neighbours(&self, editor: &Editor, rect: geometry::Rect, dragged: &Items) -> Vec<geometry::Rect> {
        if self.snapping.reach.is_none() {
            return Vec::new();
        }
        let items = self.finder.items_near(scene(editor), area(rect).inflate(NEIGHBOURHOOD / self.zoom));
        let others = items.into_iter().filter(|item| !dragged.contains(item));
        let mut boxes: Vec<_> = others.filter_map(|item| item.bounds(editor.design())).collect();
        boxes.sort_by_key(|other| (other.centre().manhattan(rect.centre()), other.origin()));
        boxes.truncate(MOST_NEIGHBOURS);
        boxes
    }
}

fn scene(editor: &Editor) -> Scene<'_> {
    Scene { design: editor.design(), circuit: editor.circuit() }
}

pub enum Drag {
    /// Selects what it encloses, beside what was `kept`.
    Band {
        kept: Items,
    },
    Move {
        items: Items,
        rect: geometry::Rect,
    },
    Resize {
        item: Item,
        handle: Handle,
        rect: geometry::Rect,
    },
    /// A port along its box, with the last place at which it was in no other's way.
    Slide {
        port: Port,
        free: Point,
    },
    Connect {
        from: Port,
        to: Option<(Port, Verdict)>,
    },
    Pin(PinDrag),
}

impl Drag {
    /// A port is wired up, unless it is selected or Ctrl is held.
    pub fn begin(
        editor: &Editor,
        grip: Option<Grip>,
        selection: &Selection,
        at: Vec2,
        held: Modifiers,
    ) -> Option<Self> {
        let (design, circuit) = (editor.design(), editor.circuit());
        Some(match grip {
            None => Self::Band { kept: if held.has_shift { selection.items.clone() } else { Items::new() } },
            Some(Grip::Item(_)) => {
                Self::Move { items: selection.items.clone(), rect: bounds(design, &selection.items)? }
            }
            Some(Grip::Handle(item, handle)) => Self::Resize { item, handle, rect: item.bounds(design)? },
            Some(Grip::Port(port)) if held.has_control || selection.port == Some(port) => Self::Slide {
                port,
                free: circuit[port.id.component].place(port.direction, port.id.index)?.at,
            },
            Some(Grip::Port(from)) => Self::Connect { from, to: None },
            Some(Grip::Wire(signal)) => Self::Pin(PinDrag::new(
                design,
                circuit,
                &editor.wiring().wire_of(circuit, signal)?,
                nearest_point(at),
            )?),
        })
    }

    /// Brings the design to where the hand is, and returns the lines that show what it has snapped to.
    pub fn follow(&mut self, hand: &Hand, editor: &mut Editor, selection: &mut Selection) -> Vec<Guide> {
        match self {
            Self::Band { kept } => {
                let band = Rect::from_corners(hand.from, hand.to);
                let is_inside = |item: &Item| {
                    item.bounds(editor.design()).is_some_and(|rect| band.union(area(rect)) == band)
                };
                let inside = hand.finder.items_near(scene(editor), band).into_iter().filter(is_inside);
                *selection = Selection::of(inside.chain(kept.iter().copied()));
                Vec::new()
            }
            Self::Move { items, rect } => shift(hand, editor, items, *rect),
            Self::Resize { item, handle, rect } => resize(hand, editor, *item, *handle, *rect),
            Self::Slide { port, free } => slide(hand, editor, *port, free),
            Self::Connect { from, to } => {
                let target = target_of(hand, editor, *from);
                if target != to.as_ref().map(|(port, _)| *port) {
                    *to = target.map(|port| (port, judge_connection(editor.circuit(), ends(*from, port))));
                }
                Vec::new()
            }
            Self::Pin(pin) => {
                let (offset, _) = Magnets::default().snap(pin.segment.from, hand.offset(), hand.snapping);
                if pin.fits(editor.design(), editor.circuit(), offset) {
                    editor.restage(|design, _| vec![pin.pinned(design, offset)]);
                }
                Vec::new()
            }
        }
    }

    /// Returns what to tell the user.
    pub fn finish(self, editor: &mut Editor) -> Option<String> {
        match self {
            Self::Band { .. } | Self::Connect { to: None, .. } => {}
            Self::Move { .. } => editor.commit("move"),
            Self::Resize { .. } => editor.commit("resize"),
            Self::Slide { .. } => editor.commit("port move"),
            Self::Pin(_) => editor.commit("pin"),
            Self::Connect { to: Some((_, Verdict::Refused(reason))), .. } => return Some(reason),
            Self::Connect { from, to: Some((to, verdict)) } => {
                editor.edit("connect", connect(editor.design(), editor.circuit(), ends(from, to)));
                if let Verdict::Doubtful(doubt) = verdict {
                    return Some(doubt);
                }
            }
        }
        None
    }
}

const fn ends(one: Port, other: Port) -> [(Direction, crate::circuit::PortId); 2] {
    [(one.direction, one.id), (other.direction, other.id)]
}

/// The port that a new wire would end at. An input can also be dropped on the wire that is to feed it.
fn target_of(hand: &Hand, editor: &Editor, from: Port) -> Option<Port> {
    let port = hand.finder.port_at(scene(editor), hand.to, (PORT_PULL / hand.zoom).min(OVERHANG), |_| false);
    match port {
        Some((port, _)) => (port != from).then_some(port),
        None if from.direction == Direction::In => {
            let signal = hand.finder.wire_at(hand.to, hand.zoom)?;
            Some(Port { direction: Direction::Out, id: editor.circuit()[signal].source })
        }
        None => None,
    }
}

fn shift(hand: &Hand, editor: &mut Editor, items: &Items, rect: geometry::Rect) -> Vec<Guide> {
    let (offset, mut guides) = (hand.offset(), Vec::new());
    let neighbours = hand.neighbours(editor, rect.shifted(offset), items);
    editor.restage(|design, circuit| {
        let (mut magnets, mut snapped) = (Magnets::default(), offset);
        magnets.add_wires(circuit, items);
        magnets.add_boxes(rect, &neighbours);
        (snapped, guides) = magnets.snap(rect.origin(), snapped, hand.snapping);
        if hand.keeps_axis {
            snapped = if offset.x.abs() > offset.y.abs() {
                Point::new(snapped.x, 0)
            } else {
                Point::new(0, snapped.y)
            };
            guides.clear();
        }
        moved_together(design, circuit, items, snapped)
    });
    guides
}

fn resize(hand: &Hand, editor: &mut Editor, item: Item, handle: Handle, rect: geometry::Rect) -> Vec<Guide> {
    let mut magnets = Magnets::default();
    magnets.add_handle(
        handle,
        rect,
        &hand.neighbours(editor, handle.dragged(rect, hand.offset()), &[item].into()),
    );
    let offset = Point::new(hand.offset().x * handle.0.abs(), hand.offset().y * handle.1.abs());
    let (offset, guides) = magnets.snap(handle.on(rect), offset, hand.snapping);
    editor.restage(|design, _| resized(design, item, handle.dragged(rect, offset)).into_iter().collect());
    guides
}

fn slide(hand: &Hand, editor: &mut Editor, Port { direction, id }: Port, free: &mut Point) -> Vec<Guide> {
    let mut guides = Vec::new();
    editor.restage(|design, circuit| {
        let Some(rect) = circuit[id.component].drawings.first().map(|drawing| drawing.rect) else {
            return Vec::new();
        };
        let (side, at) = nearest_on_outline(rect, nearest_point(hand.to));
        let mut magnets = Magnets::default();
        magnets.add_port(circuit, (direction, id), at, side);
        let offset;
        (offset, guides) = magnets.snap(at, Point::default(), hand.snapping);
        // Only along the side, and from just outside it so that the side stays the same.
        let wanted = rect.point_on(side, at + offset) + side.outward();
        let edit = port_moved(design, circuit, direction, id, wanted).inspect(|_| *free = wanted);
        edit.or_else(|| port_moved(design, circuit, direction, id, *free)).into_iter().collect()
    });
    guides
}
