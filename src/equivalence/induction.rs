//! Finds the latches that are equal in every cycle. All start equal; a set of equalities that holds again after a
//! clock edge, given that it held before, holds for ever. Classes are split until they are such a set.

use super::graph::{Classes, Graph, Literal, patterns};
use super::machine::Machine;
use super::prover::{Budget, Proof, Prover};
use super::sweep::sweep;

/// Random states are tried until this many rounds in a row have split nothing.
const QUIET_ROUNDS: usize = 8;
/// For the search for states that split a class, which leaves hard cases to the sweep.
const FEW_CONFLICTS: u32 = 30;
/// With the budget spent, structure alone may finish the proof, if it does so within this much work.
const SPARE_WORK: usize = 1_000_000;

/// The machine with all latches and nodes merged that have been proved equal. `classes` are the candidates.
pub fn reduce(machine: &Machine, mut classes: Classes, conflicts: u32, budget: &mut Budget) -> Machine {
    let mut spare = SPARE_WORK;
    loop {
        split_by_simulation(machine, &mut classes, budget);
        let mut reduced = assuming(machine, &classes);
        if split_by_search(&reduced, &mut classes, budget) {
            continue;
        }
        if !is_all_shared(&reduced) && !budget.is_spent() {
            let (graph, map) = sweep(&reduced.graph, conflicts, budget);
            reduced = reduced.moved_to(graph, &map);
        }
        if !classes.split(|latch| reduced.latches[latch].next.number()) {
            return reduced;
        }
        if budget.is_spent() {
            spare = spare.saturating_sub(machine.graph.nodes.len());
            if spare == 0 {
                classes.split(|latch| latch as u64);
            }
        }
    }
}

fn assuming(machine: &Machine, classes: &Classes) -> Machine {
    let (mut graph, latches) = (Graph::new(), machine.latch_of_nodes());
    let map = graph.adopt_all(&machine.graph, |node, map| {
        let first =
            latches[node].map(|latch| classes.first[latch]).filter(|&first| Some(first) != latches[node])?;
        Some(machine.latches[first].now.through(map))
    });
    machine.moved_to(graph, &map)
}

/// Whether structure alone has given every signal an equal on the other side.
fn is_all_shared(machine: &Machine) -> bool {
    let [old, new] = machine.signals.each_ref().map(|signals| {
        let mut bits: Vec<Literal> = signals.iter().flatten().copied().collect();
        bits.sort_unstable();
        bits
    });
    old == new
}

fn split_by_simulation(machine: &Machine, classes: &mut Classes, budget: &mut Budget) {
    let (latches, mut words, mut quiet) = (machine.latch_of_nodes(), Vec::new(), 0);
    for round in 0.. {
        if quiet == QUIET_ROUNDS || !machine.has_state() || budget.is_spent() {
            return;
        }
        machine.graph.simulate(&mut words, |node| match latches[node].map(|latch| classes.first[latch]) {
            Some(0) => 0,
            Some(first) => patterns(machine.latches[first].now.node(), round),
            None => patterns(node, round),
        });
        quiet = if classes.split(|latch| machine.latches[latch].next.value(&words)) { 0 } else { quiet + 1 };
        budget.spend(words.len());
    }
}

/// `machine` assumes the classes. Returns whether any was split.
fn split_by_search(machine: &Machine, classes: &mut Classes, budget: &mut Budget) -> bool {
    let (mut prover, mut words, mut has_split) = (Prover::new(), Vec::new(), false);
    for latch in 0..machine.latches.len() {
        let pair = [latch, classes.first[latch]].map(|latch| machine.latches[latch].next);
        if prover.compare(&machine.graph, pair, FEW_CONFLICTS, budget) == Proof::Differ {
            machine.graph.simulate(&mut words, |node| prover.patterns_near_witness(node, latch));
            has_split |= classes.split(|latch| machine.latches[latch].next.value(&words));
            budget.spend(words.len());
        }
    }
    budget.spend(8 * machine.graph.nodes.len());
    has_split
}
