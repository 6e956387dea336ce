//! Rules for which net goes first.

use crate::maze::grid::{Cell, Frame, Grid, Layer};
use crate::maze::method::Order;

/// Ties keep the order of the file.
pub fn sorted(grid: &Grid, rule: Order) -> Vec<usize> {
    let mut order: Vec<usize> = (0..grid.nets.len()).collect();
    let frame = |net: usize| Frame::around(grid.nets[net].iter().copied());
    match rule {
        Order::File => {}
        Order::Shortest => order.sort_by_cached_key(|&net| frame(net).span()),
        Order::Longest => order.sort_by_cached_key(|&net| u32::MAX - frame(net).span()),
        Order::FewestPins => {
            let mut in_row = Layer::new(grid.frame(), 0_u16);
            grid.nets.iter().flatten().for_each(|&pin| in_row[pin] = 1);
            for cell in grid.frame().cells().filter(|cell| cell.x > 0) {
                in_row[cell] += in_row[Cell::new(cell.x - 1, cell.y)];
            }
            order.sort_by_cached_key(|&net| {
                let Frame { first, last } = frame(net);
                let before = |y| first.x.checked_sub(1).map_or(0, |x| in_row[Cell::new(x, y)]);
                let inside =
                    (first.y..=last.y).map(|y| usize::from(in_row[Cell::new(last.x, y)] - before(y)));
                inside.sum::<usize>() - grid.nets[net].len()
            });
        }
    }
    order
}
