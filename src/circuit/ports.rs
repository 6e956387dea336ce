//! Where each port is drawn: where the file says, or else spread evenly in the gaps.

use super::Node;
use crate::design::{Component, Coordinate, Direction, PortTag};
use crate::diagnostic::Diagnostic;
use crate::geometry::{Point, Rect, Side};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PortPlace {
    pub at: Point,
    pub side: Side,
    pub visible: bool,
    /// Whether connections to this port get a wire.
    pub routed: bool,
}

impl PortPlace {
    /// Writes this place into the tag of a port on `rect`.
    pub fn store(self, tag: &mut PortTag, rect: Rect) {
        let offset = self.at - rect.origin();
        (tag.x, tag.y) = match self.side {
            Side::West => (Coordinate::Start, Coordinate::Offset(offset.y)),
            Side::East => (Coordinate::End, Coordinate::Offset(offset.y)),
            Side::North => (Coordinate::Offset(offset.x), Coordinate::Start),
            Side::South => (Coordinate::Offset(offset.x), Coordinate::End),
        };
    }
}

/// A port that is yet to be placed.
struct Unplaced {
    direction: Direction,
    index: usize,
    side: Side,
    visible: bool,
    routed: bool,
}

/// Where buses are the wires, an unplaced port is not shown, but symbols still need to know where it is.
pub fn place(
    node: &Node,
    component: &Component,
    spacing: i32,
    has_buses: bool,
) -> [Vec<Option<PortPlace>>; 2] {
    let Some(drawing) = node.drawings.first() else { return Default::default() };
    let (rect, flipped) = (drawing.rect, drawing.is_flipped);
    let mut unplaced = Vec::new();
    let mut places = [Direction::In, Direction::Out].map(|direction| {
        let ports = node.part.ports(direction).iter().enumerate();
        let places = ports.map(|(index, port)| {
            let tag = component.ports.iter().rfind(|tag| tag.direction == direction && tag.name == port.name);
            let (x, y) = tag.map_or((Coordinate::Unplaced, Coordinate::Unplaced), |tag| (tag.x, tag.y));
            let (visible, routed) = tag.map_or((true, true), |tag| (tag.visible, tag.route));
            let named_side = match (x, y) {
                (Coordinate::Start, _) => Some(Side::West),
                (Coordinate::End, _) => Some(Side::East),
                (_, Coordinate::Start) => Some(Side::North),
                (_, Coordinate::End) => Some(Side::South),
                _ => None,
            };
            if let Some((x, y)) = x.within(rect.width).zip(y.within(rect.height)) {
                let at = rect.origin() + Point::new(x, y);
                let side = named_side.unwrap_or_else(|| rect.nearest_side(at));
                return Some(PortPlace { at, side, visible, routed });
            }
            let side = named_side.unwrap_or(match direction {
                Direction::In if has_buses && port.control => Side::North,
                _ if (direction == Direction::In) != flipped => Side::West,
                _ => Side::East,
            });
            if visible || routed {
                let (visible, routed) = (visible && !has_buses, routed && !has_buses);
                unplaced.push(Unplaced { direction, index, side, visible, routed });
            }
            None
        });
        places.collect::<Vec<_>>()
    });
    // First the wanted side, then the one for overflow, and then both again, however tightly.
    for (overflow, spacing) in [(false, spacing), (true, spacing), (false, 1), (true, 1), (false, 0)] {
        for side in Side::ALL {
            let wants = |port: &Unplaced| match port.direction {
                _ if !overflow => port.side == side,
                Direction::In => side == Side::North,
                Direction::Out => side == Side::South,
            };
            let count = unplaced.iter().filter(|port| wants(port)).count();
            if count == 0 {
                continue;
            }
            let taken =
                places.iter().flatten().flatten().filter(|p| p.side == side && (p.visible || p.routed));
            let mut points = spread(rect, side, taken.map(|place| place.at), count, spacing).into_iter();
            unplaced.retain(|port| {
                let Some(at) = wants(port).then(|| points.next()).flatten() else { return true };
                places[port.direction as usize][port.index] =
                    Some(PortPlace { at, side, visible: port.visible, routed: port.routed });
                false
            });
        }
    }
    places
}

pub fn outside_their_box(component: &Component) -> impl Iterator<Item = Diagnostic> {
    component.ports.iter().filter_map(|tag| {
        let Rect { width, height, .. } = component.graphics.first()?.rect;
        let is_outside = tag.x.within(width)? > width || tag.y.within(height)? > height;
        (is_outside && (tag.visible || tag.route)).then(|| {
            Diagnostic::warning(format!("the port `{}:{}` lies outside its box", component.name, tag.name))
                .at(tag.origin.0)
                .hint(format!("`x` and `y` count from the box's corner, up to {width} and {height}"))
                .about(&component.name)
        })
    })
}

/// Up to `count` points on a side, as far from each other and from the `taken` ones as can be.
fn spread(
    rect: Rect,
    side: Side,
    taken: impl Iterator<Item = Point>,
    count: usize,
    spacing: i32,
) -> Vec<Point> {
    let upright = matches!(side, Side::West | Side::East);
    let (start, end) = if upright { (rect.y, rect.bottom()) } else { (rect.x, rect.right()) };
    let mut bounds: Vec<i32> = taken.map(|at| if upright { at.y } else { at.x }.clamp(start, end)).collect();
    bounds.extend([start, end]);
    bounds.sort_unstable();
    let mut gaps: Vec<(i32, i32, i32)> =
        bounds.windows(2).map(|pair| (pair[0], pair[1] - pair[0], 0)).collect();
    for _ in 0..count {
        let room = |&(_, length, ports): &(i32, i32, i32)| length / (ports + 2);
        match gaps.iter_mut().rev().max_by_key(|gap| room(gap)) {
            Some(gap) if room(gap) >= spacing => gap.2 += 1,
            _ => break,
        }
    }
    let along = gaps.into_iter().flat_map(|(start, length, ports)| {
        (1..=ports)
            .map(move |port| start + (i64::from(length) * i64::from(port) / i64::from(ports + 1)) as i32)
    });
    along.map(|along| rect.point_on(side, Point::new(along, along))).collect()
}

#[cfg(test)]
mod tests {
    use crate::circuit::Circuit;
    use crate::design::{ComponentId, Design, Direction};
    use crate::diagnostic::Source;

    fn places(height: i32, tags: &str, direction: Direction) -> Vec<(i32, i32)> {
        let text = format!(
            "<design><component name='m' class='mips.MuxPart'><property width='3'/>{tags}\
             <gfx class='mips.MuxComponent' x='0' y='0' width='30' height='{height}'/></component></design>"
        );
        let (circuit, _) = Circuit::resolve(&Design::parse(Source::from_text("f", text)).0);
        (0..)
            .map_while(|index| circuit[ComponentId(0)].place(direction, index))
            .map(|p| (p.at.x, p.at.y))
            .collect()
    }

    #[test]
    fn unplaced_ports_are_spread_evenly_in_the_gaps() {
        assert_eq!(places(50, "", Direction::In), [(0, 10), (0, 20), (0, 30), (0, 40)]);
        assert_eq!(places(50, "", Direction::Out), [(30, 25)]);
        let placed = "<port name='select' type='in' x='west' y='60'/>";
        assert_eq!(places(100, placed, Direction::In), [(0, 60), (0, 20), (0, 40), (0, 80)]);
    }

    #[test]
    fn inputs_go_north_when_the_west_is_full() {
        assert_eq!(places(9, "", Direction::In), [(0, 3), (0, 6), (10, 0), (20, 0)]);
    }
}
