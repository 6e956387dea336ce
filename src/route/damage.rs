//! Applies an edit to the board, and removes just the wires that it spoils.

use std::collections::BTreeMap;

use super::board::{Board, Signal, Terminal, View, Wiring};
use super::index::{Item, Kind};
use super::problem::{Edit, Net, NetId, ObstacleId, Reason};
use super::ripup::remains;
use super::shapes::{Bounds, Run};
use super::tree;

/// What an edit did.
#[derive(Default)]
pub struct Damage {
    /// Nets that were replaced, added or removed.
    pub edited: Vec<NetId>,
    /// Other nets that lost wires.
    pub displaced: Vec<NetId>,
    obstacles: Vec<ObstacleId>,
    /// Where something was before the edit, or is now.
    areas: Vec<Bounds>,
}

impl Damage {
    pub fn inflict(board: &mut Board, edit: Edit) -> Self {
        let mut damage = Self::default();
        let mut arrivals = Vec::new();
        for (id, obstacle) in edit.obstacles {
            let old = board.obstacle(id);
            board.set_obstacle(id, obstacle);
            let new = board.obstacle(id);
            if new != old {
                damage.obstacles.push(id);
                damage.areas.extend(old.iter().chain(&new).map(Item::zone));
                arrivals.extend(new);
            }
        }
        // The wires that each affected net might keep.
        let mut survivors: BTreeMap<NetId, Vec<Run>> = BTreeMap::new();
        for (id, net) in edit.nets {
            if board.signal(id).map(|signal| &signal.net) == net.as_ref() {
                continue;
            }
            let before: Vec<Item> = board.signal(id).map(|signal| claims(board, signal)).unwrap_or_default();
            survivors.entry(id).or_insert_with(|| carried_along(board, id, net.as_ref()));
            board.set_net(id, net);
            let after = board.signal(id).map(|signal| claims(board, signal)).unwrap_or_default();
            arrivals.extend(after.into_iter().filter(|item| before.binary_search(item).is_err()));
            damage.edited.push(id);
        }
        for arrival in &arrivals {
            board.index.visit(arrival.zone(), |item| {
                if item.kind == Kind::Wire
                    && !survivors.contains_key(&item.owner())
                    && spoils(board, arrival, item.owner(), item.run())
                {
                    survivors.insert(item.owner(), board.wiring(item.owner()).runs.clone());
                    damage.displaced.push(item.owner());
                }
            });
        }
        for id in board.ranked(survivors.keys().copied()) {
            let (Some(signal), Some(mut runs)) = (board.signal(id), survivors.remove(&id)) else { continue };
            runs.retain(|&run| {
                !arrivals.iter().any(|arrival| spoils(board, arrival, id, run))
                    && is_legal(board, signal, run)
            });
            let wiring = Wiring::partial(signal, remains(signal, &runs, |_| true));
            board.set_wiring(id, wiring);
        }
        damage
    }

    /// Removes these nets' illegal wires, and whatever then leads nowhere.
    pub fn strip(board: &mut Board, nets: &[NetId]) {
        for id in board.ranked(nets.iter().copied()) {
            let Some(signal) = board.signal(id) else { continue };
            let mut runs = board.wiring(id).runs.clone();
            runs.retain(|&run| is_legal(board, signal, run));
            let wiring = Wiring::partial(signal, remains(signal, &runs, |_| true));
            board.set_wiring(id, wiring);
        }
    }

    /// Whether the edit may have opened a way to a terminal that could not be reached.
    pub fn may_free(&self, board: &Board, id: NetId) -> bool {
        const NEAR: i32 = 200;
        let Some(source) = board.signal(id).map(|signal| signal.net.source.at) else { return false };
        let is_near = |point| self.areas.iter().any(|area| area.grown(NEAR).touches(Bounds::only(point)));
        board.wiring(id).missing.iter().any(|&(terminal, reason)| match reason {
            Reason::WalledIn(wall) => {
                self.obstacles.contains(&wall) || is_near(terminal.at) || is_near(source)
            }
            Reason::SharedPin(net) => self.edited.contains(&net),
            Reason::BlockedBy(net) => {
                self.edited.contains(&net)
                    || self.displaced.contains(&net)
                    || is_near(terminal.at)
                    || is_near(source)
            }
            Reason::OutOfBounds | Reason::NotWired => false,
        })
    }
}

/// The wires that a net's new form starts from. They move with it when all of its pins move as one.
fn carried_along(board: &Board, id: NetId, new: Option<&Net>) -> Vec<Run> {
    let Some((old, new)) = board.signal(id).map(|signal| &signal.net).zip(new) else { return Vec::new() };
    if !old.pinned.is_empty() {
        return Vec::new();
    }
    let offset = old.offset_to(new).unwrap_or_default();
    board.wiring(id).runs.iter().filter_map(|run| run.shifted(offset)).collect()
}

/// What a net needs whatever its wires are: its pins, their stubs and its pinned runs. Sorted.
fn claims(board: &Board, signal: &Signal) -> Vec<Item> {
    board.items(signal.id, &Wiring::partial(signal, Vec::new()))
}

fn spoils(board: &Board, arrival: &Item, net: NetId, run: Run) -> bool {
    (arrival.is_obstacle() || arrival.owner() != net)
        && board.prices.effect(arrival, run.axis, run.at).spoils(run.span)
}

/// Whether the run is blocked by nothing, and leaves each pin on it the right way.
fn is_legal(board: &Board, signal: &Signal, run: Run) -> bool {
    let mut is_legal = tree::pins_on(signal, run).all(|pin| run.contains(pin.outward.advance(pin.at, 1)));
    View::without(board, vec![signal.id]).visit_as(signal, run.bounds(), |item| {
        let is_on_item = |pin: &Terminal| item.kind == Kind::Wire && item.run().contains(pin.at);
        is_legal &= !board.prices.effect(item, run.axis, run.at).blocks(run.span)
            && !tree::pins_on(signal, run).any(is_on_item);
    });
    is_legal && run.at >= 0 && run.span.low >= 0
}
