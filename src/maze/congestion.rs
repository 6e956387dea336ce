//! Where wires are likely to crowd, before any is laid.

use super::grid::{Cell, Frame, Grid, Layer};

/// The wire that each cell can expect, if every net spreads its length evenly over the box round its pins.
pub fn demand(grid: &Grid) -> Layer<f32> {
    let whole = grid.frame();
    // Each box is noted at its corners, and running sums fill it in.
    let mut sums = Layer::new(whole, 0.0_f64);
    for pins in grid.nets.iter().filter(|pins| pins.len() > 1) {
        let frame = Frame::around(pins.iter().copied()).grown(1, whole);
        let (share, Frame { first, last }) = (f64::from(frame.span()) / frame.area() as f64, frame);
        for (x, sign) in [(first.x, 1.0), (last.x + 1, -1.0)] {
            for (y, sign) in [(first.y, sign), (last.y + 1, -sign)] {
                if whole.holds(Cell::new(x, y)) {
                    sums[Cell::new(x, y)] += sign * share;
                }
            }
        }
    }
    for cell in whole.cells().filter(|cell| cell.x > 0) {
        sums[cell] += sums[Cell::new(cell.x - 1, cell.y)];
    }
    for cell in whole.cells().filter(|cell| cell.y > 0) {
        sums[cell] += sums[Cell::new(cell.x, cell.y - 1)];
    }
    sums.map(|&sum| sum.max(0.0) as f32)
}
