//! The outlines of the symbols, each filling its box.

use std::f32::consts::{FRAC_PI_2, PI};

use super::shape::{Area, Spot};
use crate::geometry::Rect;
use crate::parts::{Drawing, GateKind, Symbol};

/// Straight pieces in a quarter turn.
const STEPS: u8 = 12;

/// The space between an XOR gate and its arc, as a part of its width.
pub const XOR_GAP: f32 = 0.14;
const BUBBLE: f32 = 7.0;

pub const INPUT_BUBBLE: f32 = 6.0;

/// The part of its box that a symbol fills while it faces east.
pub fn filled(drawing: &Drawing) -> Area {
    let Rect { x, y, width, height } = drawing.rect;
    let rect = if drawing.is_turned { Rect::new(y, x, height, width) } else { drawing.rect };
    let (area, inset) = (Area::from(rect), f32::from(drawing.inset));
    let bubbles = if drawing.has_bubbles { INPUT_BUBBLE.min(area.width() / 4.0) } else { 0.0 };
    let along = if matches!(drawing.symbol, Symbol::Gate { .. }) { 0.0 } else { inset };
    Area { left: area.left + bubbles, ..area }.grown(-along, -inset)
}

pub fn of(drawing: &Drawing) -> Vec<Spot> {
    let area = filled(drawing);
    let points = match drawing.symbol {
        Symbol::Alu => alu(area),
        Symbol::Ellipse => ellipse(area),
        Symbol::Mux => trapezium(area),
        Symbol::Gate { kind, inverts } => {
            let (body, _) = gate_body(area, inverts);
            match kind {
                GateKind::And => and_gate(body),
                GateKind::Or => or_gate(body),
                GateKind::Xor => or_gate(body.part([XOR_GAP, 1.0], [0.0, 1.0])),
                GateKind::Buffer => triangle(body),
            }
        }
        _ => area.corners(),
    };
    facing(drawing, points)
}

/// A gate's box without its bubble, and the bubble's diameter.
pub fn gate_body(area: Area, inverts: bool) -> (Area, f32) {
    let bubble = if inverts { BUBBLE.min(area.width() / 4.0).min(area.height() / 2.0) } else { 0.0 };
    (Area { right: area.right - bubble, ..area }, bubble)
}

fn placed(area: Area, parts: impl IntoIterator<Item = (f32, f32)>) -> Vec<Spot> {
    parts.into_iter().map(|(across, down)| area.at(across, down)).collect()
}

/// Evenly spaced numbers from 0 to 1, both included.
fn sweep(steps: u8) -> impl DoubleEndedIterator<Item = f32> {
    (0..=steps).map(move |step| f32::from(step) / f32::from(steps))
}

/// How far the ALU's notch reaches in, as a part of its width.
pub const ALU_NOTCH: f32 = 0.28;

fn alu(area: Area) -> Vec<Spot> {
    placed(
        area,
        [(0.0, 0.0), (1.0, 0.22), (1.0, 0.78), (0.0, 1.0), (0.0, 0.59), (ALU_NOTCH, 0.5), (0.0, 0.41)],
    )
}

fn trapezium(area: Area) -> Vec<Spot> {
    let slant = (0.5 * area.width() / area.height().max(1.0)).min(0.25);
    placed(area, [(0.0, 0.0), (1.0, slant), (1.0, 1.0 - slant), (0.0, 1.0)])
}

fn triangle(area: Area) -> Vec<Spot> {
    placed(area, [(0.0, 0.0), (1.0, 0.5), (0.0, 1.0)])
}

pub fn ellipse(area: Area) -> Vec<Spot> {
    let on_circle = |part: f32| (0.5 + 0.5 * (2.0 * PI * part).cos(), 0.5 + 0.5 * (2.0 * PI * part).sin());
    placed(area, sweep(6 * STEPS).skip(1).map(on_circle))
}

fn and_gate(area: Area) -> Vec<Spot> {
    let radius = (0.5 * area.height() / area.width().max(1.0)).min(0.7);
    let nose = |part: f32| (1.0 - radius + radius * (PI * part).sin(), 0.5 - 0.5 * (PI * part).cos());
    placed(area, [(0.0, 1.0), (0.0, 0.0)].into_iter().chain(sweep(2 * STEPS).map(nose)))
}

fn or_gate(area: Area) -> Vec<Spot> {
    let flank = |part: f32| {
        (0.2 + 0.8 * (FRAC_PI_2 * 0.75 * part).sin() / (FRAC_PI_2 * 0.75).sin(), 0.5 * part * part)
    };
    let lower = sweep(STEPS).rev().skip(1).map(flank).map(|(across, down)| (across, 1.0 - down));
    let mut points = placed(area, sweep(STEPS).map(flank).chain(lower));
    points.extend(or_back(area).into_iter().rev());
    points
}

/// The hollow side of an OR gate, from the top down.
pub fn or_back(area: Area) -> Vec<Spot> {
    placed(area, sweep(STEPS).map(|down| (0.8 * down * (1.0 - down), down)))
}

/// Points of a symbol that faces east, turned the way that the drawing faces.
pub fn facing(drawing: &Drawing, mut points: Vec<Spot>) -> Vec<Spot> {
    if drawing.is_flipped {
        let area = Area::from(drawing.rect);
        let ends = if drawing.is_turned { area.top + area.bottom } else { area.left + area.right };
        points.iter_mut().for_each(|point| point.x = ends - point.x);
    }
    if drawing.is_turned {
        points.iter_mut().for_each(|point| *point = Spot::new(point.y, point.x));
    }
    points
}

/// The first place at which a ray meets the outline.
pub fn first_hit(outline: &[Spot], from: Spot, direction: Spot) -> Option<Spot> {
    let cross = |a: Spot, b: Spot| a.x * b.y - a.y * b.x;
    let reach = |(&start, &end): (&Spot, &Spot)| {
        let slant = cross(direction, end - start);
        let (along_ray, along_edge) =
            (cross(start - from, end - start) / slant, cross(start - from, direction) / slant);
        (along_ray > -0.01 && (-0.001..=1.001).contains(&along_edge)).then_some(along_ray)
    };
    let nearest = outline.iter().zip(outline.iter().cycle().skip(1)).filter_map(reach).reduce(f32::min)?;
    Some(from + direction * nearest)
}
