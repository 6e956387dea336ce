//! Orders the pins that can change places, such as the inputs of a gate.

use super::crossings;
use super::keys::{Keys, Move, Sorted, key_of};
use super::layers::{LEFT, Layers, Order, RIGHT};
use super::problem::Problem;

/// Gives each pin that can swap the place where its wire crosses least.
pub fn swap(problem: &Problem, layers: &mut Layers, order: &Order) {
    let positions = layers.positions(order);
    // Doubled ranks leave room for a pin just below its fellows.
    let mut all: Vec<u64> =
        layers.terminals.iter().map(|each| key_of(positions[each.item].into(), 2 * each.rank)).collect();
    let mut sorted = Sorted::new(layers, |terminal| all[terminal]);
    for block in 0..layers.block_count {
        let key = |terminal: usize| all[terminal];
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
            let keys = |moved: Move| Keys { sorted: &sorted, key, moved };
            let sunk = Move { from: all[lower], length: 1, to: all[lower] + 1 };
            crossings::between([link(upper), link(lower)], [&keys(Move::default()), &keys(sunk)])
        };
        for end in 1..own.len() {
            let mut index = end;
            while index > 0 && cost(own[index], own[index - 1]) < cost(own[index - 1], own[index]) {
                own.swap(index - 1, index);
                index -= 1;
            }
        }
        for (index, (&terminal, place)) in own.iter().zip(places).enumerate() {
            let terminal = &mut layers.terminals[terminal];
            (terminal.offset, terminal.place, terminal.rank) =
                (place.offset, place.place, place.rank + index as u32);
        }
        let (height, own) = (u64::from(positions[block]), &layers.items[block].terminals[LEFT]);
        own.iter().for_each(|&terminal| all[terminal] = key_of(height, 2 * layers.terminals[terminal].rank));
        for &terminal in own {
            let side = layers.links[layers.terminals[terminal].link].sides[RIGHT].clone();
            sorted.sort_item(side, |terminal| all[terminal], height);
        }
    }
}
