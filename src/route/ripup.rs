//! Rips up a net, alone or with its rivals, and proposes better wires. The board is only read.

use rustc_hash::FxHashSet;

use super::board::{Board, Signal, Terminal, View, Wiring};
use super::cost::{Cost, Score, UNLIMITED};
use super::index::{Item, Kind};
use super::monitor::Log;
use super::problem::{NetId, Reason};
use super::shapes::{Axis, Bounds, Run};
use super::spread::{Spacing, spread};
use super::steiner::{Growth, scramble};
use super::tree;

/// Nets with more terminals than this are too costly to move out of another's way.
const MOST_TERMINALS_TO_MEND: usize = 256;
/// Roughly what it takes to regrow a tree.
const WORK_PER_RUN: usize = 100;
const MOST_RIVALS: usize = 3;

/// New wires for some nets, to be taken together or not at all.
#[derive(Debug)]
pub struct Proposal {
    pub wirings: Vec<(NetId, Wiring)>,
    /// On the board as it was when the proposal was made.
    pub score: Score,
}

impl Proposal {
    pub fn nets(&self) -> Vec<NetId> {
        self.wirings.iter().map(|(id, _)| *id).collect()
    }

    pub fn is_within(&self, nets: &FxHashSet<NetId>) -> bool {
        self.wirings.iter().all(|(id, _)| nets.contains(id))
    }

    pub fn score_on(&self, board: &Board) -> Score {
        board.score(self.wirings.iter().map(|(id, wiring)| (*id, wiring)))
    }
}

/// Another net, and the places where it is in the way.
type Rival<'a> = (&'a Signal, Vec<Bounds>);

/// The ways to reroute one net.
pub struct Ripup<'a> {
    pub board: &'a Board,
    pub signal: &'a Signal,
    pub log: &'a Log<'a>,
    /// Each round tries other orders and other rivals.
    pub round: u64,
}

impl<'a> Ripup<'a> {
    /// Wires the terminals that have none, and keeps the wires that the net has.
    pub fn complete(&self) -> Option<Proposal> {
        let kept = remains(self.signal, &self.board.wiring(self.signal.id).runs, |_| true);
        self.reroute(vec![(self.signal, kept)], 0, UNLIMITED)
    }

    /// Tries a fresh tree. Returns only an improvement.
    pub fn improve_afresh(&self) -> Option<Proposal> {
        let old = self.board.current_score(&[self.signal.id]);
        if self.signal.is_large() {
            return self.mend_large(old);
        }
        let variant = if self.round == 0 { 0 } else { self.variant(0) };
        let fresh = self.reroute(vec![(self.signal, Vec::new())], variant, budget_to_beat(old));
        fresh.filter(|fresh| fresh.score.beats(old, 0))
    }

    /// Tries a fresh tree, and then each branch afresh. Returns only an improvement.
    pub fn improve_alone(&self) -> Option<Proposal> {
        let signal = self.signal;
        // What the first round tried in vain is seldom worth trying again.
        let is_first_round = self.round <= 1;
        if !is_first_round && signal.terminals.len() < 3 {
            return None;
        }
        let mut best = self.improve_afresh();
        if !is_first_round && best.is_none() {
            return None;
        }
        if signal.terminals.len() < 3 || signal.is_large() || !signal.pinned.is_empty() {
            return best;
        }
        let old = self.board.current_score(&[signal.id]);
        for terminal in &signal.terminals {
            let (wiring, score) = best
                .as_ref()
                .map_or((self.board.wiring(signal.id), old), |best| (&best.wirings[0].1, best.score));
            let kept = remains(signal, &wiring.runs, |other| other.at != terminal.at);
            let regrown = self.reroute(vec![(signal, kept)], self.variant(1), budget_to_beat(score));
            best = regrown.filter(|regrown| regrown.score.beats(score, 0)).or(best);
        }
        best
    }

    fn mend_large(&self, old: Score) -> Option<Proposal> {
        if old.is_clean() {
            return None;
        }
        let view = View::without(self.board, vec![self.signal.id]);
        let is_sound = |run: &Run| {
            let mut is_sound = true;
            view.visit_as(self.signal, run.bounds(), |item| {
                is_sound &= !self.board.prices.effect(item, run.axis, run.at).spoils(run.span);
            });
            is_sound
        };
        let sound: Vec<Run> =
            self.board.wiring(self.signal.id).runs.iter().copied().filter(is_sound).collect();
        let kept = remains(self.signal, &sound, |_| true);
        let lost = self.board.wiring(self.signal.id).runs.len().saturating_sub(kept.len());
        self.log.spend(lost * WORK_PER_RUN);
        if self.log.is_spent() {
            return None;
        }
        self.reroute(vec![(self.signal, kept)], 0, UNLIMITED).filter(|mended| mended.score.beats(old, 0))
    }

    /// Lets the net go before some that it crosses. Returns only an improvement.
    pub fn improve_with_rivals(&self) -> Option<Proposal> {
        if self.board.wiring(self.signal.id).runs.len() < 2 || self.signal.is_large() {
            return None;
        }
        let mut rivals = self.rivals(self.board.wiring(self.signal.id), false);
        rivals.retain(|(rival, _)| !rival.is_large());
        if rivals.is_empty() {
            return None;
        }
        let choice = scramble(self.signal.net.source.at).wrapping_add(self.round) % rivals.len() as u64;
        rivals.rotate_left(choice as usize);
        rivals.truncate(1 + (self.variant(3) >> 63) as usize);
        self.go_first(&rivals)
    }

    /// Lets the net go before those that crowd it or shut it in. Returns only an improvement.
    pub fn mend_with_rivals(&self) -> Option<Proposal> {
        let mut rivals = self.rivals(self.board.wiring(self.signal.id), true);
        rivals.retain(|(rival, _)| rival.terminals.len() <= MOST_TERMINALS_TO_MEND);
        if rivals.is_empty() || self.signal.terminals.len() > MOST_TERMINALS_TO_MEND {
            return None;
        }
        rivals.sort_by_key(|(rival, _)| scramble((self.round, rival.net.source.at)));
        rivals.truncate(MOST_RIVALS);
        self.go_first(&rivals)
    }

    /// Gives the net these wires, and reroutes the nets that they disturb. Returns only an improvement.
    pub fn insist_on(&self, wiring: Wiring) -> Option<Proposal> {
        let rivals = self.rivals(&wiring, true);
        if rivals.len() > MOST_RIVALS || rivals.iter().any(|(rival, _)| rival.is_large()) {
            return None;
        }
        self.go_before(wiring.runs, &rivals)
    }

    /// Rips up this net and its rivals where they meet, and routes this net first.
    fn go_first(&self, rivals: &[Rival]) -> Option<Proposal> {
        let everywhere: Vec<Bounds> = rivals.iter().flat_map(|(_, places)| places).copied().collect();
        self.go_before(self.cut(self.signal, &everywhere), rivals)
    }

    /// What can be kept of a net that is ripped up in these places.
    fn cut(&self, signal: &Signal, places: &[Bounds]) -> Vec<Run> {
        let is_clear = |run: &&Run| !places.iter().any(|place| place.touches(run.bounds()));
        let runs: Vec<Run> = self.board.wiring(signal.id).runs.iter().filter(is_clear).copied().collect();
        remains(signal, &runs, |_| true)
    }

    fn go_before(&self, kept: Vec<Run>, rivals: &[Rival]) -> Option<Proposal> {
        let mut plan = vec![(self.signal, kept)];
        plan.extend(rivals.iter().map(|(rival, places)| (*rival, self.cut(rival, places))));
        let old = self.board.current_score(&plan.iter().map(|(signal, _)| signal.id).collect::<Vec<_>>());
        self.reroute(plan, self.variant(2), budget_to_beat(old)).filter(|new| new.score.beats(old, 0))
    }

    /// The nets in this one's way, in rank order.
    fn rivals(&self, wiring: &Wiring, faults_only: bool) -> Vec<Rival<'a>> {
        let board = self.board;
        let mut meetings: Vec<(NetId, Bounds)> = Vec::new();
        let mut look = |area: Bounds, is_in_the_way: &dyn Fn(&Item) -> bool| {
            board.index.visit(area, |item| {
                if item.kind == Kind::Wire && item.owner() != self.signal.id && is_in_the_way(item) {
                    let zone = item.zone();
                    let [low, high] = [area.corner(), area.far_corner()].map(|corner| zone.nearest(corner));
                    meetings.push((item.owner(), Bounds::between(low, high).grown(item.clearance.into())));
                }
            });
        };
        let reach = board.settings.halo + 2 * board.settings.min_distance;
        for run in &wiring.runs {
            let effect = |item: &_| board.prices.effect(item, run.axis, run.at);
            look(run.bounds(), &|item| {
                effect(item).spoils(run.span) || (!faults_only && effect(item).toll_on(run.span).is_some())
            });
        }
        for (terminal, _) in
            wiring.missing.iter().filter(|(_, reason)| matches!(reason, Reason::BlockedBy(_)))
        {
            look(Bounds::only(terminal.at).grown(reach << (self.round % 3)), &|_| true);
        }
        let places =
            |id| meetings.iter().filter(|meeting| meeting.0 == id).map(|meeting| meeting.1).collect();
        let ranked = board.ranked(meetings.iter().map(|meeting| meeting.0));
        ranked.into_iter().filter_map(|id| Some((board.signal(id)?, places(id)))).collect()
    }

    fn variant(&self, purpose: u64) -> u64 {
        // The low byte picks the root, so that successive rounds start from successive terminals.
        scramble((self.round, purpose, self.signal.net.source.at)) << 8 | self.round
    }

    /// Regrows the nets in order from what is kept of them. Gives up once they cost `budget` in all.
    fn reroute(&self, plan: Vec<(&Signal, Vec<Run>)>, variant: u64, budget: Cost) -> Option<Proposal> {
        let board = self.board;
        let mut view = View::without(board, plan.iter().map(|(signal, _)| signal.id).collect());
        let mut wirings: Vec<(NetId, Wiring)> =
            plan.iter().map(|(signal, kept)| (signal.id, Wiring::partial(signal, kept.clone()))).collect();
        wirings[1..].iter().for_each(|(id, wiring)| view.draw(*id, wiring));
        let score =
            |wirings: &[(NetId, Wiring)]| board.score(wirings.iter().map(|(id, wiring)| (*id, wiring)));
        for (slot, (signal, kept)) in plan.into_iter().enumerate() {
            if slot > 0 && self.log.is_spent() {
                return None;
            }
            view.erase(signal.id);
            let left = if budget < UNLIMITED { budget - score(&wirings).cost } else { UNLIMITED };
            let grown = Growth { view: &view, signal, variant, log: self.log }.grow(kept, left)?;
            wirings[slot].1 = settled(&mut view, signal, grown);
            if slot == 0 && wirings.len() > 1 && !self.gains_by_going_first(&mut view, &wirings[0].1) {
                return None;
            }
        }
        Some(Proposal { score: score(&wirings), wirings })
    }

    /// If it does not, its rivals have no more room than they had, and need not be searched.
    fn gains_by_going_first(&self, view: &mut View, new: &Wiring) -> bool {
        let (id, old) = (self.signal.id, self.board.wiring(self.signal.id));
        view.erase(id);
        let is_better = Score::of(view, self.signal, new).beats(Score::of(view, self.signal, old), 0);
        view.draw(id, new);
        is_better || (new != old && !self.board.current_score(&[id]).is_clean())
    }
}

/// Draws new wires, moved off the edges that the search hugs so that later wires can pass on either side.
fn settled(view: &mut View, signal: &Signal, mut wiring: Wiring) -> Wiring {
    view.draw(signal.id, &wiring);
    for axis in [Axis::Y, Axis::X] {
        if let Some((_, moved)) = spread(view, &[(signal, &wiring)], axis, Spacing::OnTracks).pop() {
            wiring = moved;
            view.draw(signal.id, &wiring);
        }
    }
    wiring
}

/// The part of `runs` that a tree can be regrown from. A net with pinned runs is regrown from those.
pub fn remains(signal: &Signal, runs: &[Run], keeps_pin: impl Fn(&Terminal) -> bool) -> Vec<Run> {
    if signal.pinned.is_empty() { tree::salvage(runs, signal, keeps_pin) } else { Vec::new() }
}

/// While a net is illegal or incomplete, no price is too high.
fn budget_to_beat(score: Score) -> Cost {
    if score.illegal + score.missing == 0 { score.cost } else { UNLIMITED }
}
