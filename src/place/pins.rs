//! Orders the pins that can change places, such as the inputs of a gate.

use super::crossings;
use super::layers::{LEFT, Layers, Order};
use super::problem::Problem;

/// Gives each pin that can swap the place where its wire crosses least.
pub fn swap(problem: &Problem, layers: &mut Layers, order: &Order) {
    let positions = layers.positions(order);
    for block in 0..layers.block_count {
        let can_swap =
            |&terminal: &usize| problem.blocks[block].pins[layers.terminals[terminal].place].can_swap;
        let mut own: Vec<usize> =
            layers.items[block].terminals[LEFT].iter().copied().filter(can_swap).collect();
        let places: Vec<_> = own.iter().map(|&terminal| layers.terminals[terminal]).collect();
        let link = |terminal: usize| &layers.links[layers.terminals[terminal].link];
        own.sort_by_key(|&terminal| {
            link(terminal).sides[LEFT].clone().map(|far| positions[layers.terminals[far].item]).min()
        });
        let cost = |upper: usize, lower: usize| {
            crossings::between(link(upper), link(lower), |index| {
                let terminal = layers.terminals[index];
                crossings::key_of(positions[terminal.item], 2 * terminal.rank + u32::from(index == lower))
            })
        };
        for end in 1..own.len() {
            let mut index = end;
            while index > 0 && cost(own[index], own[index - 1]) < cost(own[index - 1], own[index]) {
                own.swap(index - 1, index);
                index -= 1;
            }
        }
        for (index, (terminal, place)) in own.into_iter().zip(places).enumerate() {
            let terminal = &mut layers.terminals[terminal];
            (terminal.offset, terminal.place, terminal.rank) =
                (place.offset, place.place, place.rank + index as u32);
        }
    }
}
