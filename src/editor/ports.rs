//! Sizes a part for its ports and its text, and gives the ports places on the grid.

use super::transform::tag_of;
use crate::circuit::PortPlace;
use crate::design::{Component, Direction, PortTag};
use crate::geometry::{Point, Rect, Side};
use crate::parts::{Drawing, Part, PortSpec, Role, Symbol, TruthTable};

/// In design units: the room for a letter of a title, and of a port's name.
const TITLE_LETTER: i32 = 8;
const TABLE_ROW: i32 = 13;
const LABEL_LETTER: i32 = 5;

/// Ports are two of these apart. A very coarse grid would make parts huge, so it is not followed.
fn unit(grid: i32) -> i32 {
    if (1..=25).contains(&grid) { rounded_up(8, grid) } else { 10 }
}

fn rounded_up(length: i32, step: i32) -> i32 {
    (length + step - 1) / step * step
}

fn letters(text: &str) -> i32 {
    text.lines().map(|line| line.chars().count().min(40) as i32).max().unwrap_or(0)
}

pub fn number_width(text: &str) -> i32 {
    rounded_up(TITLE_LETTER * letters(text) + 4, 10)
}

fn all_ports(part: &Part) -> impl Iterator<Item = (Direction, &PortSpec)> {
    let towards = |direction| part.ports(direction).iter().map(move |port| (direction, port));
    towards(Direction::In).chain(towards(Direction::Out))
}

fn usual_side(part: &Part, drawing: &Drawing, direction: Direction, port: &PortSpec) -> Side {
    match direction {
        Direction::In if port.control && part.role == Role::Mux => Side::South,
        Direction::In if port.control => Side::North,
        _ if (direction == Direction::In) != drawing.is_flipped => Side::West,
        _ => Side::East,
    }
}

const fn is_upright(side: Side) -> bool {
    matches!(side, Side::West | Side::East)
}

/// `along` counts from the side's north or west end.
fn put(tag: &mut PortTag, rect: Rect, side: Side, along: i32) {
    let at = rect.point_on(side, rect.origin() + Point::new(along, along));
    PortPlace { at, side, visible: true, routed: true }.store(tag, rect);
}

/// Gives the first box its usual size, and spaces all ports evenly about the middle of their sides.
pub fn lay_out(component: &mut Component, part: &Part, grid: i32) {
    let Some(graphic) = component.graphics.first() else { return };
    let (drawing, pitch) = (Drawing::define(graphic, &component.name, &mut Vec::new()), 2 * unit(grid));
    let sides = Side::ALL.map(|side| {
        let is_there = |&(direction, port): &_| usual_side(part, &drawing, direction, port) == side;
        all_ports(part).filter(is_there).collect::<Vec<_>>()
    });
    let [west, east, north, _] = sides.each_ref().map(|ports| {
        let longest = ports.iter().map(|(_, port)| letters(&port.name)).max().filter(|_| drawing.labels);
        (ports.len() as i32, longest.map_or(0, |letters| LABEL_LETTER * letters + 5))
    });
    let (rows, title) = (west.0.max(east.0), TITLE_LETTER * letters(&drawing.text));
    let boxed = (title + west.1 + east.1 + 16).max(60);
    let (width, height) = match drawing.symbol {
        Symbol::Constant => (number_width(&drawing.text).max(40), pitch),
        Symbol::Bus { .. } => (60, pitch),
        Symbol::Bar => (0, rows * pitch),
        Symbol::Stage => (20, (rows + 2) * pitch),
        Symbol::Gate { .. } => (40, rows.max(2) * pitch),
        Symbol::Cover => (80, rows.max(2) * pitch),
        Symbol::Table => {
            let names: Vec<&str> = all_ports(part).map(|(_, port)| &*port.name).collect();
            let lines = part.table.as_ref().map(|table| table.lines(&names)).unwrap_or_default();
            let letters = TruthTable::column_widths(&lines).iter().sum::<usize>() as i32;
            let height = rounded_up(TABLE_ROW * (lines.len() as i32 + 2), pitch).max((rows + 1) * pitch);
            (boxed.max(LABEL_LETTER * letters + west.1 + east.1 + 16), height)
        }
        Symbol::Input | Symbol::Output => {
            let bits = all_ports(part).next().map_or(1, |(_, port)| port.width);
            (crate::parts::terminal_width(&drawing.text, bits), pitch)
        }
        Symbol::Mux => (20, (rows + 1) * pitch),
        Symbol::Alu if part.role == Role::Alu => (if drawing.labels { 100 } else { 60 }, 6 * pitch),
        Symbol::Alu => (40, 4 * pitch),
        Symbol::Ellipse => (title * 5 / 4 + 10, rows.max(2) * pitch),
        Symbol::RegisterFile { .. } => (220, 9 * pitch),
        Symbol::Register | Symbol::DoubleFrame => (boxed.max(80), 2 * pitch),
        Symbol::Monitor => (100, 2 * pitch),
        Symbol::Memory => (boxed - title / 3, 5 * pitch),
        _ => (boxed, (rows + 1) * pitch),
    };
    let pitch_across = rounded_up(north.1.max(1), pitch);
    let width = rounded_up(width.max(north.0 * pitch_across), pitch).max(pitch / 4);
    let rect = Rect { width, height: height.max(rows * pitch), ..drawing.rect };
    component.graphics[0].rect = rect;
    for (side, ports) in Side::ALL.into_iter().zip(sides) {
        let (length, pitch) = match side {
            // Either side of the notch.
            _ if is_upright(side)
                && drawing.symbol == Symbol::Alu
                && ports.iter().all(|port| port.0 == Direction::In) =>
            {
                (rect.height, rect.height / ports.len().max(1) as i32)
            }
            Side::West | Side::East => (rect.height, pitch),
            Side::North | Side::South => (rect.width, pitch_across),
        };
        let first = (length - (ports.len() as i32 - 1) * pitch) / 2;
        for (row, (direction, port)) in (0..).zip(ports) {
            put(tag_of(component, direction, &port.name), rect, side, first + row * pitch);
        }
    }
}

/// Places each port that has no tag after the last on its side, or else in a gap. With no room, the box grows.
pub fn place_new(component: &mut Component, part: &Part, grid: i32) {
    let Some(graphic) = component.graphics.first() else { return };
    let (drawing, unit) = (Drawing::define(graphic, &component.name, &mut Vec::new()), unit(grid));
    let mut previous: Option<(Direction, bool, Side)> = None;
    for (direction, port) in all_ports(part) {
        let rect = &mut component.graphics[0].rect;
        let place = |tag: &PortTag| {
            let at = Point::new(tag.x.within(rect.width)?, tag.y.within(rect.height)?);
            let side = rect.nearest_side(rect.origin() + at);
            Some((side, if is_upright(side) { at.y } else { at.x }))
        };
        if let Some(tag) =
            component.ports.iter().rfind(|tag| tag.direction == direction && tag.name == port.name)
        {
            previous = place(tag).map(|(side, _)| (direction, port.control, side));
            continue;
        }
        let sibling = previous.filter(|other| (other.0, other.1) == (direction, port.control));
        let side = sibling.map_or_else(|| usual_side(part, &drawing, direction, port), |other| other.2);
        let on_side = component.ports.iter().filter_map(place).filter(|place| place.0 == side);
        let taken: Vec<i32> = on_side.map(|place| place.1).collect();
        let (start, length) =
            if is_upright(side) { (rect.y, &mut rect.height) } else { (rect.x, &mut rect.width) };
        let on_grid = |along: i32| (start + along) / unit * unit - start;
        let next = taken.iter().max().map_or(on_grid(*length / 2).max(1), |last| on_grid(last + 2 * unit));
        // A multiplexer's inputs must stay in order.
        let gaps =
            (1..=*length / unit).map(|step| on_grid(step * unit)).take_while(|_| part.role != Role::Mux);
        let mut free =
            gaps.filter(|&along| along < *length && taken.iter().all(|other| (other - along).abs() >= unit));
        let along = if next < *length { next } else { free.next().unwrap_or(next) };
        if along >= *length {
            *length = along + unit;
        }
        let rect = *rect;
        put(tag_of(component, direction, &port.name), rect, side, along);
        previous = Some((direction, port.control, side));
    }
}
