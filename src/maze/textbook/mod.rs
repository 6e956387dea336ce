//! The textbook routers. Each takes the nets in turn, and a wire once laid is an obstacle.

mod ordering;
mod report;
mod searches;

pub use self::report::permute;
use self::searches::Field;
use super::film::Detail;
use super::grid::{Cell, Frame, Grid, Layer, Owner};
use super::method::{Method, Start};
use super::solution::{Solution, Tree, missing, without_stub};
use super::wave::Wave;

pub fn route(grid: &Grid, method: Method, wave: &mut Wave) -> (Solution, Option<String>) {
    let order = ordering::sorted(grid, method.order);
    let pass = in_turn(grid, &order, wave, |field, pins, wave| route_net(field, pins, method, wave));
    (pass.solution, (order.len() > 1).then(|| format!("Nets in the order {}", spelled(&order))))
}

fn spelled(order: &[usize]) -> String {
    const MOST: usize = 40;
    let words: Vec<String> = order.iter().take(MOST).map(usize::to_string).collect();
    words.join(" ") + if order.len() > MOST { " …" } else { "" }
}

struct Pass {
    solution: Solution,
    /// Its place in the order.
    first_failure: Option<usize>,
}

/// A net that fails is taken up again, so that it blocks no other, and gets what is left at the end.
fn in_turn(
    grid: &Grid,
    order: &[usize],
    wave: &mut Wave,
    mut route_net: impl FnMut(&Field, &[Cell], &mut Wave) -> Tree,
) -> Pass {
    let (mut owners, mut trees): (Layer<Owner>, _) = (grid.owners(), vec![Tree::new(); order.len()]);
    let (mut turns, mut first_failure) = (order.to_vec(), None);
    let mut turn = 0;
    while let Some(&net) = turns.get(turn).filter(|_| (wave.is_wanted)()) {
        let (pins, is_leftover) = (&grid.nets[net], turn >= order.len());
        wave.film.say(|| format!("Net {net}{}", if is_leftover { ", as far as it goes" } else { "" }));
        let mut tree = without_stub(route_net(&Field { owners: &owners, net }, pins, wave), pins);
        if !is_leftover && !missing(pins, &tree).is_empty() {
            wave.film.say(|| format!("Net {net} cannot be completed"));
            first_failure.get_or_insert(turn);
            turns.extend((!tree.is_empty()).then_some(net));
            tree.clear();
        }
        tree.iter().for_each(|link| owners[link.cell] = Owner::net(net));
        wave.film.replace(net, &tree);
        wave.cut(Detail::Wires);
        trees[net] = tree;
        turn += 1;
    }
    Pass { solution: Solution { trees }, first_failure }
}

fn route_net(field: &Field, pins: &[Cell], method: Method, wave: &mut Wave) -> Tree {
    let (whole, mut started) = (wave.whole, pins.to_vec());
    if method.start == Start::Outermost {
        // Doubled, so that the centre is a cell.
        let from_centre = |pin: Cell| Cell::new(2 * pin.x, 2 * pin.y).distance(whole.last);
        started.swap(0, (0..pins.len()).rev().max_by_key(|&pin| from_centre(pins[pin])).unwrap_or(0));
    }
    let pins_box = Frame::around(pins.iter().copied());
    let side = pins_box.width().max(pins_box.height()) as u32;
    let mut margin = method.frame_percent.map_or(u32::MAX, |percent| (side * percent).div_ceil(200));
    loop {
        let frame = pins_box.grown(margin, whole);
        let tree = field.grow(method.algorithm, &started, frame, wave);
        let loose = missing(pins, &tree);
        if loose.is_empty() || (frame == whole && loose[0] != pins[0]) {
            return tree;
        }
        wave.film.lift(field.net);
        if frame == whole {
            // Only what is joined to the source counts.
            started = pins.to_vec();
        } else {
            wave.film.say(|| format!("Net {}: no way within the frame, so it is enlarged", field.net));
            margin = (2 * margin).max(1);
        }
    }
}
