//! The outlines of the symbols, each filling a box and facing east.

use std::f32::consts::{FRAC_PI_2, PI};

use super::shape::{Area, Spot};

/// Straight pieces in a quarter turn.
const STEPS: u8 = 12;

fn placed(area: Area, parts: impl IntoIterator<Item = (f32, f32)>) -> Vec<Spot> {
    parts.into_iter().map(|(across, down)| area.at(across, down)).collect()
}

/// Evenly spaced numbers from 0 to 1, both included.
fn sweep(steps: u8) -> impl DoubleEndedIterator<Item = f32> {
    (0..=steps).map(move |step| f32::from(step) / f32::from(steps))
}

/// How far the ALU's notch reaches in, as a part of its width.
pub const ALU_NOTCH: f32 = 0.28;

pub fn alu(area: Area) -> Vec<Spot> {
    placed(
        area,
        [(0.0, 0.0), (1.0, 0.22), (1.0, 0.78), (0.0, 1.0), (0.0, 0.59), (ALU_NOTCH, 0.5), (0.0, 0.41)],
    )
}

pub fn trapezium(area: Area) -> Vec<Spot> {
    let slant = (0.5 * area.width() / area.height().max(1.0)).min(0.25);
    placed(area, [(0.0, 0.0), (1.0, slant), (1.0, 1.0 - slant), (0.0, 1.0)])
}

pub fn triangle(area: Area) -> Vec<Spot> {
    placed(area, [(0.0, 0.0), (1.0, 0.5), (0.0, 1.0)])
}

pub fn ellipse(area: Area) -> Vec<Spot> {
    let on_circle = |part: f32| (0.5 + 0.5 * (2.0 * PI * part).cos(), 0.5 + 0.5 * (2.0 * PI * part).sin());
    placed(area, sweep(6 * STEPS).skip(1).map(on_circle))
}

pub fn and_gate(area: Area) -> Vec<Spot> {
    let radius = (0.5 * area.height() / area.width().max(1.0)).min(0.7);
    let nose = |part: f32| (1.0 - radius + radius * (PI * part).sin(), 0.5 - 0.5 * (PI * part).cos());
    placed(area, [(0.0, 1.0), (0.0, 0.0)].into_iter().chain(sweep(2 * STEPS).map(nose)))
}

pub fn or_gate(area: Area) -> Vec<Spot> {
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

/// The outline facing west.
pub fn mirrored(mut points: Vec<Spot>, area: Area) -> Vec<Spot> {
    points.iter_mut().for_each(|point| point.x = area.left + area.right - point.x);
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
