//! Searches for the order with the fewest crossings. Effort is counted in comparisons, so the result is repeatable.

use fastrand::Rng;
use rayon::prelude::*;

use super::crossings;
use super::heights::corners_saved;
use super::keys::keys;
use super::layers::{Layers, Order};
use super::problem::Problem;
use super::sift::Sifter;
use super::strands::Strands;
use super::sweep::first_order;
use super::{Failure, Watcher};

const WORK_PER_BLOCK: u64 = 1400;
const MOST_WORK: u64 = 40_000_000;
const STAGES: u32 = 3;
const STRAIGHTENING_ROUNDS: u32 = 6;
const SWEEPS: usize = 12;
/// A search ends after so many rounds with no gain.
const IDLE_ROUNDS: u32 = 6;
/// A large drawing always gains a little somewhere. It counts only if there is a crossing less for so many items.
const ITEMS_FOR_A_GAIN: usize = 500;
/// With more items than this, there is no effort to spare for choosing among several starts.
const MOST_ITEMS_FOR_CHOICE: usize = 30_000;
/// Nor is there if the pairs of links that may cross are so many times the budget, as with few parts and many wires.
const MOST_PAIRS_FOR_CHOICE: u64 = 20;

#[derive(Clone)]
struct Search {
    order: Order,
    random: Rng,
    rounds: u32,
    idle_rounds: u32,
}

impl Search {
    /// Each round joins other strands, and so can make moves that the one before could not.
    fn round(&mut self, layers: &Layers, is_fixed: &[bool]) -> u64 {
        let (random, is_following) = (&mut self.random, !is_fixed.is_empty());
        let chance = [1.0, 0.8, 0.5, 0.9, 0.0][self.rounds as usize % 5];
        let strands = Strands::new(layers, &self.order, |link, joint| {
            let is_free = !is_following || joint.iter().all(|&end| !is_fixed[layers.terminals[end].item]);
            let most = if layers.links[link].terminals().len() == 2 { 16 } else { 6 };
            if is_free && random.f32() < chance { random.u32(1..most) } else { 0 }
        });
        let mut can_move = vec![true; strands.levels.len()];
        (0..is_fixed.len())
            .filter(|&item| is_fixed[item])
            .for_each(|item| can_move[strands.of_item[item]] = false);
        let mut movers: Vec<usize> = (0..can_move.len()).filter(|&strand| can_move[strand]).collect();
        random.shuffle(&mut movers);
        let mut sifter = Sifter::new(layers, &strands, &self.order);
        let gain: i32 =
            movers.into_iter().map(|strand| sifter.sift(strand, !is_following && random.bool())).sum();
        sifter.store(&mut self.order);
        let is_idle = gain as usize <= if is_following { 0 } else { layers.items.len() / ITEMS_FOR_A_GAIN };
        (self.rounds, self.idle_rounds) = (self.rounds + 1, if is_idle { self.idle_rounds + 1 } else { 0 });
        sifter.work
    }

    /// The strands are the wires that will be straight. They stay so as they drift, and more may come into line.
    fn straighten(&mut self, layers: &Layers) {
        let (keys, random) = (keys(layers, &self.order), &mut self.random);
        let extents = crossings::extents(layers, &keys);
        let strands = Strands::new(layers, &self.order, |link, joint| {
            match corners_saved(extents[link], joint, &keys) {
                0 => 0,
                saved => saved << 8 | random.u32(..16),
            }
        });
        let mut sifter = Sifter::new(layers, &strands, &self.order);
        (0..strands.levels.len()).for_each(|strand| _ = sifter.sift(strand, random.bool()));
        sifter.store(&mut self.order);
    }

    fn go_on(&mut self, layers: &Layers, is_fixed: &[bool], budget: u64, report: impl Fn(f32) -> bool) {
        let mut work = 0;
        while work < budget && self.idle_rounds < IDLE_ROUNDS && report(work as f32 / budget as f32) {
            work += self.round(layers, is_fixed);
        }
    }
}

fn budget(layers: &Layers) -> u64 {
    (WORK_PER_BLOCK * layers.block_count as u64).min(MOST_WORK)
}

/// Several starts compete. After each stage the worse half drops out, and the others share its effort.
pub fn fresh(layers: &Layers, watcher: &Watcher) -> Result<Order, Failure> {
    let pairs: u64 = layers.channels.iter().map(|links| (links.len() as u64).pow(2)).sum();
    let has_choice =
        layers.items.len() <= MOST_ITEMS_FOR_CHOICE && pairs <= MOST_PAIRS_FOR_CHOICE * budget(layers);
    // Several starts share the cores. One alone gets less effort, so that it takes about as long.
    let (stages, starts, effort) =
        if has_choice { (STAGES, 1 << STAGES, budget(layers)) } else { (1, 1, budget(layers) / 2) };
    let mut searches: Vec<Search> = (0..starts)
        .into_par_iter()
        .map(|seed| {
            let mut random = Rng::with_seed(seed);
            Search { order: first_order(layers, SWEEPS, &mut random), random, rounds: 0, idle_rounds: 0 }
        })
        .collect();
    for stage in 0..stages {
        let each = effort / u64::from(stages) / searches.len() as u64;
        let report = |share: f32| watcher((stage as f32 + share) / stages as f32);
        searches.par_iter_mut().for_each(|search| search.go_on(layers, &[], each, report));
        report(1.0).then_some(()).ok_or(Failure::Cancelled)?;
        if searches.len() > 1 {
            let totals: Vec<u64> =
                searches.par_iter().map(|search| crossings::total(layers, &search.order)).collect();
            let mut ranked: Vec<_> = totals.into_iter().zip(searches).collect();
            ranked.sort_by_key(|&(total, _)| total);
            ranked.truncate(ranked.len() / 2);
            searches = ranked.into_iter().map(|(_, search)| search).collect();
        }
    }
    let mut best = searches.swap_remove(0);
    (0..STRAIGHTENING_ROUNDS).for_each(|_| best.straighten(layers));
    Ok(best.order)
}

/// Old blocks keep their order. `wishes` has the old `y` of each item that had one.
pub fn following(
    problem: &Problem,
    layers: &Layers,
    wishes: &[Option<i32>],
    watcher: &Watcher,
) -> Result<Order, Failure> {
    let middle = |item: usize| f64::from(problem.blocks.get(item).map_or(0, |block| block.size.y)) / 2.0;
    let mut keys: Vec<Option<f64>> =
        (0..wishes.len()).map(|item| Some(f64::from(wishes[item]?) + middle(item))).collect();
    // The others go to the mean of their nearest neighbours that have a place.
    let neighbours = |item: usize| {
        let links = layers.items[item]
            .terminals
            .iter()
            .flatten()
            .map(|&own| &layers.links[layers.terminals[own].link]);
        links.flat_map(|link| link.terminals()).map(|terminal| layers.terminals[terminal].item)
    };
    let mut is_queued: Vec<bool> = keys.iter().map(Option::is_some).collect();
    let mut queue: std::collections::VecDeque<usize> =
        (0..keys.len()).filter(|&item| is_queued[item]).collect();
    let mut is_spread = vec![false; layers.links.len()];
    while let Some(item) = queue.pop_front() {
        if keys[item].is_none() {
            let known: Vec<f64> = neighbours(item).filter_map(|other| keys[other]).collect();
            keys[item] = Some(known.iter().sum::<f64>() / known.len() as f64);
        }
        for link in layers.items[item].terminals.iter().flatten().map(|&own| layers.terminals[own].link) {
            let terminals = layers.links[link].terminals().filter(|_| !is_spread[link]);
            let others = terminals.map(|terminal| layers.terminals[terminal].item);
            queue.extend(others.filter(|&other| !std::mem::replace(&mut is_queued[other], true)));
            is_spread[link] = true;
        }
    }
    let mut keys: Vec<f64> = keys.into_iter().map(|key| key.unwrap_or(f64::MAX)).collect();
    for lane in layers.block_count..keys.len() {
        keys[lane] = layers.items[lane].lane_before.map_or(keys[lane], |before| keys[before]);
    }
    let is_fixed: Vec<bool> =
        (0..keys.len()).map(|item| !layers.is_lane(item) && wishes[item].is_some()).collect();
    let mut search =
        Search { order: layers.order_by(&keys), random: Rng::with_seed(0), rounds: 0, idle_rounds: 0 };
    search.go_on(layers, &is_fixed, budget(layers), watcher);
    watcher(1.0).then_some(search.order).ok_or(Failure::Cancelled)
}
