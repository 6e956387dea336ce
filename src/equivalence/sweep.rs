//! SAT sweeping: from the inputs on, nodes that simulation cannot tell apart are merged if that can be proved.

use super::graph::{Classes, Graph, Literal, Node, patterns};
use super::prover::{Budget, Proof, Prover};

const RANDOM_ROUNDS: usize = 64;

/// The smaller graph, and what each node has become in it. `conflicts` is the allowance for each proof.
pub fn sweep(graph: &Graph, conflicts: u32, budget: &mut Budget) -> (Graph, Vec<Literal>) {
    let count = graph.nodes.len();
    let (mut classes, mut words) = (Classes::together(count), Vec::new());
    // So that a node and its opposite fall into one class.
    graph.simulate(&mut words, |node| patterns(node, 0));
    let phases: Vec<u64> = words.iter().map(|word| (word & 1).wrapping_neg()).collect();
    for round in 0..if budget.is_spent() { 0 } else { RANDOM_ROUNDS } {
        graph.simulate(&mut words, |node| patterns(node, round));
        classes.split(|node| words[node] ^ phases[node]);
    }

    let (mut reduced, mut map, mut prover) =
        (Graph::new(), Vec::<Literal>::with_capacity(count), Prover::new());
    // For each node of the smaller graph, what it has been merged into.
    let mut merged = vec![Literal::ZERO];
    let mut round = RANDOM_ROUNDS;
    for (index, node) in graph.nodes.iter().enumerate() {
        let own = reduced.adopt(node, &map);
        if own.node() == merged.len() {
            merged.push(own);
            while classes.first[index] != index && matches!(node, Node::And(..)) {
                let first = classes.first[index];
                let twin = map[first] ^ (phases[first] != phases[index]);
                match prover.compare(&reduced, [own, twin], conflicts, budget) {
                    Proof::Same => merged[own.node()] = twin,
                    Proof::Unknown => {}
                    Proof::Differ => {
                        round += 1;
                        graph.simulate(&mut words, |node| match map.get(node) {
                            Some(free) => prover.patterns_near_witness(free.node(), round),
                            None => patterns(node, round),
                        });
                        classes.split(|node| words[node] ^ phases[node]);
                        budget.spend(count);
                    }
                }
                // The class also stays whole if the case rests on values that an opaque part may never have.
                if classes.first[index] == first {
                    break;
                }
            }
        }
        map.push(own.through(&merged));
    }
    (reduced, map)
}
