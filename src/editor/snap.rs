//! Snapping a drag to the grid and to other objects, and the guide lines that show why.

use super::item::{Item, Items};
use super::transform::Handle;
use crate::circuit::{Circuit, PortId, PortPlace};
use crate::design::Direction;
use crate::geometry::{Point, Rect, Segment, Side};

#[derive(Clone, Copy, Debug, Default)]
pub struct Snapping {
    /// The distance between its points.
    pub grid: Option<i32>,
    /// How near an object must come to pull, in design units.
    pub reach: Option<i32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Guide {
    pub segment: Segment,
    /// It joins two connected ports, whose wire can now be straight.
    pub straightens: bool,
}

/// A point of what is dragged, and a point that it may line up with.
#[derive(Clone, Copy, Debug)]
struct Magnet {
    /// Whether the two get the same `y`, or else the same `x`.
    is_level: bool,
    /// Where it was before the drag.
    moving: Point,
    fixed: Point,
    straightens: bool,
}

impl Magnet {
    /// The offset along its axis at which the two are in line.
    const fn pull(self) -> i32 {
        if self.is_level { self.fixed.y - self.moving.y } else { self.fixed.x - self.moving.x }
    }
}

/// All that a drag can snap to.
#[derive(Default)]
pub struct Magnets(Vec<Magnet>);

const fn is_level(side: Side) -> bool {
    matches!(side, Side::West | Side::East)
}

fn edge_points(rect: Rect, is_level: bool) -> [Point; 3] {
    [-1, 0, 1].map(|edge| if is_level { Handle(0, edge) } else { Handle(edge, 0) }.on(rect))
}

impl Magnets {
    /// Edges to edges, and middles to middles.
    pub fn add_boxes(&mut self, moving: Rect, neighbours: &[Rect]) {
        for (&neighbour, is_level) in neighbours.iter().flat_map(|rect| [(rect, true), (rect, false)]) {
            let (moving, fixed) = (edge_points(moving, is_level), edge_points(neighbour, is_level));
            for (own, other) in [(1, 1), (0, 0), (2, 2), (0, 2), (2, 0)] {
                self.0.push(Magnet {
                    is_level,
                    moving: moving[own],
                    fixed: fixed[other],
                    straightens: false,
                });
            }
        }
    }

    /// The edges that a handle moves, to the edges of others.
    pub fn add_handle(&mut self, handle: Handle, rect: Rect, neighbours: &[Rect]) {
        for (is_level, edge) in
            [(false, handle.0), (true, handle.1)].into_iter().filter(|&(_, edge)| edge != 0)
        {
            let moving = edge_points(rect, is_level)[(edge + 1) as usize];
            for [start, _, end] in neighbours.iter().map(|&rect| edge_points(rect, is_level)) {
                self.0.extend([start, end].map(|fixed| Magnet {
                    is_level,
                    moving,
                    fixed,
                    straightens: false,
                }));
            }
        }
    }

    /// The ports of the items, to the ports outside them that they are wired to.
    pub fn add_wires(&mut self, circuit: &Circuit, items: &Items) {
        for component in items.iter().filter_map(|item| item.part()) {
            for (direction, index, own) in circuit[component].places().filter(|(.., place)| place.routed) {
                let outside =
                    partners(circuit, direction, PortId { component, index }).filter(|(port, other)| {
                        !items.contains(&Item::Part(port.component))
                            && is_level(other.side) == is_level(own.side)
                    });
                let is_level = is_level(own.side);
                self.0.extend(outside.map(|(_, other)| Magnet {
                    is_level,
                    moving: own.at,
                    fixed: other.at,
                    straightens: true,
                }));
            }
        }
    }

    /// A port that is now on `side`, to those that it is wired to, to the others of its part and to its middle.
    pub fn add_port(
        &mut self,
        circuit: &Circuit,
        (direction, port): (Direction, PortId),
        moving: Point,
        side: Side,
    ) {
        let (node, is_level) = (&circuit[port.component], is_level(side));
        let wired = partners(circuit, direction, port).map(|(_, other)| (other.at, true));
        let opposite = node.places().filter(|&(way, index, other)| {
            (way, index) != (direction, port.index)
                && other.side != side
                && self::is_level(other.side) == is_level
        });
        let middle = node.drawings.first().map(|drawing| (drawing.rect.centre(), false));
        let all = wired.chain(opposite.map(|(.., other)| (other.at, false))).chain(middle);
        self.0.extend(all.map(|(fixed, straightens)| Magnet { is_level, moving, fixed, straightens }));
    }

    /// The offset that a drag by `offset` snaps to. On each axis a straight wire goes before an edge, and an edge
    /// before the grid, which takes `anchor` to one of its points.
    pub fn snap(&self, anchor: Point, offset: Point, snapping: Snapping) -> (Point, Vec<Guide>) {
        let along = |is_level: bool, anchor: i32, offset: i32| {
            let miss = |magnet: &Magnet| (magnet.pull() - offset).abs();
            let near = self.0.iter().filter(|magnet| {
                magnet.is_level == is_level && snapping.reach.is_some_and(|reach| miss(magnet) <= reach)
            });
            let best = near.min_by_key(|magnet| {
                (!magnet.straightens, miss(magnet), magnet.moving.manhattan(magnet.fixed))
            });
            let on_grid =
                snapping.grid.map(|grid| (anchor + offset + grid / 2).div_euclid(grid) * grid - anchor);
            (best.map(|magnet| magnet.pull()).or(on_grid).unwrap_or(offset), best)
        };
        let ((x, upright), (y, level)) = (along(false, anchor.x, offset.x), along(true, anchor.y, offset.y));
        let snapped = Point::new(x, y);
        let guide = |magnet: &Magnet| Guide {
            segment: Segment::new(magnet.moving + snapped, magnet.fixed),
            straightens: magnet.straightens,
        };
        (snapped, upright.into_iter().chain(level).map(guide).collect())
    }
}

/// The routed ports at the other ends of a port's connections.
fn partners(
    circuit: &Circuit,
    direction: Direction,
    port: PortId,
) -> impl Iterator<Item = (PortId, PortPlace)> {
    let node = &circuit[port.component];
    let (other_way, others) = match direction {
        Direction::In => (
            Direction::Out,
            node.drivers[port.index].map_or(&[][..], |signal| std::slice::from_ref(&circuit[signal].source)),
        ),
        Direction::Out => (Direction::In, &circuit[node.signal(port.index)].readers[..]),
    };
    let placed =
        move |&other: &PortId| Some((other, circuit[other.component].place(other_way, other.index)?));
    others.iter().filter_map(placed).filter(|(_, place)| place.routed)
}
