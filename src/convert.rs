//! Turns an old design, whose wires are bus components, into one with direct connections and placed ports.
//!
//! An old file does not say where its ports are. That is read off the picture: a port goes where a line of
//! one of its signal's buses meets its component's box.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::circuit::{Circuit, PortId, PortPlace, SignalId};
use crate::design::{Component, ComponentId, Design, Direction, Edit, PortTag, RouterSettings};
use crate::geometry::{Point, Rect, Segment, Side};
use crate::parts::{BusLine, Drawing, Role, Symbol};

/// Old lines were drawn by eye, and may stop this far short of a box.
const REACH: i32 = 6;
/// Two boxes this close were joined by touching, with no bus.
const ABUTTING: i32 = 12;
/// For a design that has no `<router>`, whose defaults would give a maze of bends.
const TIDY: (i32, i32) = (350, 100);

type Port = (Direction, PortId);

/// The transaction that removes the buses and places the ports. What was not drawn stays undrawn.
pub fn remove_buses(design: &Design, circuit: &Circuit) -> Vec<Edit> {
    let is_bus = |port: PortId| circuit[port.component].part.role == Role::Bus;
    let mut edits = vec![design.edit_connections(|target, _| {
        let target = circuit.find_port(Direction::In, target).filter(|&target| !is_bus(target))?;
        Some(circuit.signal_name(circuit.behind_buses(circuit[target.component].drivers[target.index]?)))
    })];
    let mut picture = Picture::of(circuit);
    if circuit.has_buses {
        picture.trim_labels(design);
        picture.place_ports();
    }
    let mut captions = design.captions().to_vec();
    for (id, component) in design.components() {
        if circuit[id].part.role == Role::Bus {
            let graphics = component.graphics.iter().zip(&circuit[id].drawings);
            let labels = graphics.filter(|(_, drawing)| !matches!(drawing.symbol, Symbol::Bus { .. }));
            captions.extend(labels.map(|(graphic, _)| graphic.clone()));
            edits.push(Edit::Component(id, None));
        } else if circuit.has_buses && !component.graphics.is_empty() {
            edits.push(Edit::Component(id, Some(picture.redrawn(component, id))));
        }
    }
    edits.push(Edit::Captions(captions));
    let settings = design.router_settings();
    if (settings.turn_penalty, settings.crossover_penalty) == (0, 0) {
        edits.push(design.edit_router_settings(RouterSettings {
            turn_penalty: TIDY.0,
            crossover_penalty: TIDY.1,
            ..settings
        }));
    }
    edits
}

/// The old drawing.
struct Picture<'a> {
    circuit: &'a Circuit,
    /// For each signal that does not come out of a bus: the lines of all the buses that carry it.
    lines: FxHashMap<SignalId, Vec<Segment>>,
    boxes: FxHashMap<ComponentId, Rect>,
    places: FxHashMap<Port, PortPlace>,
    taken: FxHashSet<Point>,
}

impl<'a> Picture<'a> {
    fn of(circuit: &'a Circuit) -> Self {
        let mut lines: FxHashMap<SignalId, Vec<Segment>> = FxHashMap::default();
        for (_, bus) in circuit.nodes().filter(|(_, node)| node.part.role == Role::Bus) {
            lines
                .entry(circuit.behind_buses(bus.signal(0)))
                .or_default()
                .extend(bus.drawings.iter().filter_map(centre_line));
        }
        let boxes =
            circuit.nodes().filter_map(|(id, node)| Some((id, node.drawings.first()?.rect))).collect();
        // Ports that have wires already stay where they are.
        let mut places = FxHashMap::default();
        for (component, node) in circuit.nodes().filter(|(_, node)| node.part.role != Role::Bus) {
            for direction in [Direction::In, Direction::Out] {
                places.extend((0..node.part.ports(direction).len()).filter_map(|index| {
                    let place = node.place(direction, index).filter(|place| place.routed)?;
                    Some(((direction, PortId { component, index }), place))
                }));
            }
        }
        let taken = places.values().map(|place: &PortPlace| place.at).collect();
        Self { circuit, lines, boxes, places, taken }
    }

    /// The component with its trimmed box and its ports.
    fn redrawn(&self, component: &Component, id: ComponentId) -> Component {
        let (mut component, node) = (component.clone(), &self.circuit[id]);
        let (old_tags, rect) = (std::mem::take(&mut component.ports), self.boxes[&id]);
        component.graphics[0].rect = rect;
        for direction in [Direction::In, Direction::Out] {
            for (index, port) in node.part.ports(direction).iter().enumerate() {
                let old = old_tags.iter().rfind(|tag| tag.direction == direction && tag.name == port.name);
                let mut tag = old.cloned().unwrap_or_else(|| PortTag::unplaced(&port.name, direction));
                let found = self.places.get(&(direction, PortId { component: id, index })).copied();
                if tag.is_placed() {
                    tag.route |= found.is_some();
                    component.ports.push(tag);
                    continue;
                }
                // An undrawn input keeps a place too, so that a mux can still show that it has chosen it.
                if let Some(place) =
                    found.or(node.place(direction, index).filter(|_| node.part.role == Role::Mux))
                {
                    place.store(&mut tag, rect);
                }
                (tag.visible, tag.route) = (found.is_some_and(|place| place.visible), found.is_some());
                component.ports.push(tag);
            }
        }
        component
    }

    /// A number has no border, so its box was often left reaching over wires and other parts. It is cut back.
    fn trim_labels(&mut self, design: &Design) {
        let circuit = self.circuit;
        let is_bare = |drawing: &Drawing| matches!(drawing.symbol, Symbol::Constant | Symbol::Label);
        let drawings =
            circuit.nodes().flat_map(|(id, node)| node.drawings.iter().map(move |drawing| (id, drawing)));
        let solids: Vec<_> = drawings.filter(|(_, drawing)| !is_bare(drawing)).collect();
        let grid = Grid::of(solids.iter().map(|(_, drawing)| drawing.rect));
        for (id, component) in design.components() {
            let node = &circuit[id];
            // A port that has its place would move with the box.
            if !node.drawings.first().is_some_and(is_bare)
                || node.has_routed_port()
                || component.ports.iter().any(PortTag::is_placed)
            {
                continue;
            }
            let mut trimmed = node.drawings[0].rect;
            let near = grid.near(trimmed).into_iter().map(|index| solids[index]);
            for (_, other) in near.filter(|&(owner, _)| owner != id) {
                let solid = centre_line(other).map_or(other.rect, Segment::bounds);
                if trimmed.overlaps(solid) {
                    let margin = if centre_line(other).is_some() { 2 } else { REACH };
                    trimmed = largest_part_outside(trimmed, solid.grown(margin)).unwrap_or(trimmed);
                }
            }
            self.boxes.insert(id, trimmed);
        }
    }

    fn place_ports(&mut self) {
        let circuit = self.circuit;
        let readers =
            circuit.nodes().filter(|(_, node)| node.part.role != Role::Bus).flat_map(|(component, node)| {
                node.drivers
                    .iter()
                    .enumerate()
                    .filter_map(move |(index, driver)| Some((PortId { component, index }, (*driver)?)))
            });
        let mut connections: Vec<(PortId, SignalId)> = readers.collect();
        // Those with a bus of their own choose first.
        connections.sort_by_key(|&(_, driver)| circuit.behind_buses(driver) == driver);
        for (target, driver) in connections {
            self.place_connection(target, driver);
        }
    }

    fn rect(&self, port: PortId) -> Option<Rect> {
        self.boxes.get(&port.component).copied()
    }

    /// Places both ends if the old picture showed the connection.
    fn place_connection(&mut self, target: PortId, driver: SignalId) -> Option<()> {
        let circuit = self.circuit;
        let signal = circuit.behind_buses(driver);
        let source = circuit[signal].source;
        let (from, to) = (self.rect(source)?, self.rect(target)?);
        let own_lines: Vec<Segment> = match signal == driver {
            true => Vec::new(),
            false => {
                circuit[circuit[driver].source.component].drawings.iter().filter_map(centre_line).collect()
            }
        };
        let steers = circuit.port(Direction::In, target).control;
        let all_lines = self.lines.get(&signal).map_or(&[][..], Vec::as_slice);
        let input = (self.places.get(&(Direction::In, target)).copied())
            .or_else(|| self.meeting(to, &own_lines, Direction::In))
            .or_else(|| self.meeting(to, all_lines, Direction::In).filter(|_| !steers));
        let output = self
            .places
            .get(&(Direction::Out, source))
            .copied()
            .or_else(|| self.meeting(from, all_lines, Direction::Out));
        let (output, input) = match (output, input) {
            (Some(output), Some(input)) => (output, input),
            (_, None) if self.has_wire_from(target.component, signal) => return None,
            _ if !own_lines.is_empty() || (abut(from, to) && !steers) => {
                let usual = circuit[target.component].place(Direction::In, target.index);
                let usual_output = circuit[source.component].place(Direction::Out, source.index);
                let output = output.unwrap_or_else(|| self.facing(from, to, input.or(usual_output)));
                (
                    output,
                    input.unwrap_or_else(|| {
                        self.facing(to, from, usual.filter(|_| self.is_mux(target)).or(Some(output)))
                    }),
                )
            }
            _ => return None,
        };
        for (port, place) in [((Direction::Out, source), output), ((Direction::In, target), input)] {
            self.taken.insert(place.at);
            self.places.insert(port, place);
        }
        Some(())
    }

    /// Whether another input of the component shows this signal already.
    fn has_wire_from(&self, component: ComponentId, signal: SignalId) -> bool {
        self.circuit[component].drivers.iter().enumerate().any(|(index, driver)| {
            driver.is_some_and(|driver| self.circuit.behind_buses(driver) == signal)
                && self.places.contains_key(&(Direction::In, PortId { component, index }))
        })
    }

    fn is_mux(&self, port: PortId) -> bool {
        self.circuit[port.component].part.role == Role::Mux
    }

    /// The free point on the edge of `rect` at which one of `lines` arrives most exactly.
    fn meeting(&self, rect: Rect, lines: &[Segment], direction: Direction) -> Option<PortPlace> {
        let ends = lines.iter().flat_map(|line| [(line.from, line.to), (line.to, line.from)]);
        let meetings = ends.filter_map(|(near, far)| {
            let side = match (near.y == far.y, far < near) {
                (true, true) => Side::West,
                (true, false) => Side::East,
                (false, true) => Side::North,
                (false, false) => Side::South,
            };
            let at = rect.point_on(side, near);
            let outward =
                |point: Point| (point - at).x * side.outward().x + (point - at).y * side.outward().y;
            let aims_at_box = if near.y == far.y { at.y == near.y } else { at.x == near.x };
            let arrives =
                aims_at_box && outward(far) > 0 && outward(near) <= REACH && rect.grown(REACH).contains(near);
            let usual_side = if direction == Direction::In { Side::West } else { Side::East };
            (arrives && !self.taken.contains(&at))
                .then(|| (outward(near).max(0), side != usual_side, shown(at, side)))
        });
        meetings.min_by_key(|&(gap, unusual, _)| (gap, unusual)).map(|(.., place)| place)
    }

    /// A free point on the side of `rect` that faces `other`, as nearly in line with `towards` as can be.
    fn facing(&self, rect: Rect, other: Rect, towards: Option<PortPlace>) -> PortPlace {
        let gaps = [
            (rect.x - other.right(), Side::West),
            (other.x - rect.right(), Side::East),
            (rect.y - other.bottom(), Side::North),
            (other.y - rect.bottom(), Side::South),
        ];
        let side = gaps.into_iter().max_by_key(|&(gap, _)| gap).map_or(Side::West, |(_, side)| side);
        let wanted = towards.map_or(other.centre(), |place| place.at);
        let offsets = (0..=rect.width.max(rect.height).min(256)).flat_map(|step| [3 * step, -3 * step]);
        let mut points = offsets.map(|offset| rect.point_on(side, wanted + Point::new(offset, offset)));
        shown(points.find(|at| !self.taken.contains(at)).unwrap_or(rect.point_on(side, wanted)), side)
    }
}

/// Finds the boxes near a place without looking at them all.
#[derive(Default)]
struct Grid {
    cells: FxHashMap<(i32, i32), Vec<usize>>,
    /// Those that would fill too many cells.
    vast: Vec<usize>,
    count: usize,
}

impl Grid {
    fn of(rects: impl Iterator<Item = Rect>) -> Self {
        let mut grid = Self::default();
        for (index, rect) in rects.enumerate() {
            match Self::cells_under(rect) {
                Some(cells) => cells.for_each(|cell| grid.cells.entry(cell).or_default().push(index)),
                None => grid.vast.push(index),
            }
            grid.count += 1;
        }
        grid
    }

    fn cells_under(rect: Rect) -> Option<impl Iterator<Item = (i32, i32)>> {
        const CELL_SIZE: i32 = 128;
        const MOST_CELLS: usize = 256;
        let columns = rect.x / CELL_SIZE..rect.right() / CELL_SIZE + 1;
        let rows = rect.y / CELL_SIZE..rect.bottom() / CELL_SIZE + 1;
        (columns.len().saturating_mul(rows.len()) <= MOST_CELLS)
            .then(|| columns.flat_map(move |column| rows.clone().map(move |row| (column, row))))
    }

    /// In order, the indices of all boxes that may overlap `rect`.
    fn near(&self, rect: Rect) -> Vec<usize> {
        let Some(cells) = Self::cells_under(rect) else { return (0..self.count).collect() };
        let mut found: Vec<usize> =
            cells.filter_map(|cell| self.cells.get(&cell)).flatten().chain(&self.vast).copied().collect();
        found.sort_unstable();
        found.dedup();
        found
    }
}

fn shown(at: Point, side: Side) -> PortPlace {
    PortPlace { at, side, visible: true, routed: true }
}

fn abut(a: Rect, b: Rect) -> bool {
    let [wide, tall] = [(ABUTTING, 0), (0, ABUTTING)]
        .map(|(x, y)| Rect::new(a.x - x, a.y - y, a.width + 2 * x, a.height + 2 * y));
    wide.overlaps(b) || tall.overlaps(b)
}

/// The line of a straight piece of bus.
fn centre_line(drawing: &Drawing) -> Option<Segment> {
    let (Symbol::Bus { line, .. }, rect) = (drawing.symbol, drawing.rect) else { return None };
    let sides = match line {
        BusLine::Horizontal | BusLine::ArrowLeft | BusLine::ArrowRight => [Side::West, Side::East],
        BusLine::Vertical | BusLine::ArrowUp | BusLine::ArrowDown => [Side::North, Side::South],
        BusLine::FromTopLeft | BusLine::FromBottomLeft => return None,
    };
    let [from, to] = sides.map(|side| rect.point_on(side, rect.centre()));
    (from != to).then_some(Segment::new(from, to))
}

/// The largest box within `rect` that keeps clear of `solid`, if it can still hold a number.
fn largest_part_outside(rect: Rect, solid: Rect) -> Option<Rect> {
    const SMALLEST: i32 = 8;
    let parts = [
        Rect { width: solid.x - rect.x, ..rect },
        Rect { height: solid.y - rect.y, ..rect },
        Rect { x: solid.right(), width: rect.right() - solid.right(), ..rect },
        Rect { y: solid.bottom(), height: rect.bottom() - solid.bottom(), ..rect },
    ];
    let usable = parts.into_iter().filter(|part| part.width.min(part.height) >= SMALLEST);
    usable.max_by_key(|part| i64::from(part.width) * i64::from(part.height))
}
