//! Improvements that need no search: swapping the tracks of tangled wires, and sliding a jog away.

use super::board::{Board, Signal, Wiring};
use super::index::Kind;
use super::problem::NetId;
use super::ripup::{Proposal, Ripup};
use super::shapes::{Run, Span};
use super::spread::{is_free_to_slide, moved};
use super::tree;

/// How many of the wires that a run's branches cross are tried, nearest first.
const MOST_PARTNERS: usize = 6;

impl Ripup<'_> {
    /// The best swap between one of the net's runs and a parallel one that it is tangled with.
    pub fn swap_tracks(&self) -> Option<Proposal> {
        let (board, signal) = (self.board, self.signal);
        let runs = &board.wiring(signal.id).runs;
        let sliders = runs.iter().filter(|&&run| !signal.is_large() && is_free_to_slide(signal, run));
        let swaps =
            sliders.flat_map(|&run| self.partners(run).into_iter().map(move |partner| (run, partner)));
        let gains = swaps.filter_map(|(run, (other, other_id))| {
            let wirings = vec![
                (signal.id, slid(board, signal, run, other.at)?),
                (other_id, slid(board, board.signal(other_id)?, other, run.at)?),
            ];
            self.log.spend(wirings.iter().map(|(_, wiring)| wiring.runs.len()).sum());
            let score = board.score(wirings.iter().map(|(id, wiring)| (*id, wiring)));
            let old = board.current_score(&[signal.id, other_id]);
            score.beats(old, 0).then_some((old.cost - score.cost, Proposal { wirings, score }))
        });
        gains.max_by_key(|(gain, _)| *gain).map(|(_, proposal)| proposal)
    }

    /// Slides a jog away, and reroutes the wires that are then in the way.
    pub fn straighten(&self) -> Option<Proposal> {
        let (board, signal) = (self.board, self.signal);
        let wiring = board.wiring(signal.id);
        if signal.is_large() || signal.terminals.len() < 3 || !signal.pinned.is_empty() {
            return None;
        }
        let bends = |runs: &[Run]| tree::count_ends(runs, signal).0;
        let sliders = wiring.runs.iter().copied().filter(|&run| is_free_to_slide(signal, run));
        let mut slides = sliders.flat_map(|run| next_lines(&wiring.runs, run).map(move |at| (run, at)));
        slides.find_map(|slide| {
            let mut runs = moved(wiring, [slide]).runs;
            runs.retain(|run| run.span.length() > 0);
            let straight = Wiring::partial(signal, tree::salvage(&runs, signal, |_| true));
            self.log.spend(runs.len());
            let is_whole = straight.missing.is_empty() && tree::is_plain(&straight.runs, signal);
            (is_whole && bends(&straight.runs) < bends(&wiring.runs)).then(|| self.insist_on(straight))?
        })
    }

    /// The free runs of other nets that lie beside `run` and cross its branches.
    fn partners(&self, run: Run) -> Vec<(Run, NetId)> {
        let runs = &self.board.wiring(self.signal.id).runs;
        let mut found = Vec::new();
        for branch in tree::branches(runs, run).map(|branch| runs[branch]) {
            self.board.index.visit(branch.bounds(), |item| {
                let other = item.run();
                let is_tangled = item.kind == Kind::Wire && other.axis == run.axis && other.touches(branch);
                let owner =
                    self.board.signal(item.owner()).filter(|owner| is_tangled && owner.id != self.signal.id);
                if owner.is_some_and(|owner| !owner.is_large() && is_free_to_slide(owner, other)) {
                    found.push((other, item.owner()));
                }
            });
        }
        found.sort_unstable_by_key(|&(other, _)| ((other.at - run.at).abs(), other));
        found.dedup();
        found.truncate(MOST_PARTNERS);
        found
    }
}

/// The nearest line on each side at which a branch of `run` meets another run, with no branch ending sooner.
fn next_lines(runs: &[Run], run: Run) -> impl Iterator<Item = i32> {
    let arms = || tree::branches(runs, run).map(|branch| runs[branch]);
    let lines = || arms().flat_map(|arm| tree::branches(runs, arm)).map(|other| runs[other].at);
    let nearest = [lines().filter(|&at| at < run.at).max(), lines().filter(|&at| at > run.at).min()];
    let ends: Vec<i32> = arms().flat_map(|arm| [arm.span.low, arm.span.high]).collect();
    nearest
        .into_iter()
        .flatten()
        .filter(move |&at| !ends.iter().any(|&end| Span::between(run.at, at).surrounds(end)))
}

/// The net's wires with one run at another place, if the tree keeps its shape.
fn slid(board: &Board, signal: &Signal, run: Run, at: i32) -> Option<Wiring> {
    let wiring = board.wiring(signal.id);
    let swept = run.bounds().union(Run { at, ..run }.bounds());
    let is_in_the_way = |other: &Run| {
        let zone = other.bounds().grown(board.settings.min_distance);
        *other != run && other.axis == run.axis && zone.overlaps(swept)
    };
    let is_cut_short = |branch: usize| {
        let ends = wiring.runs[branch].ends();
        ends.iter()
            .any(|&end| !run.contains(end) && swept[run.axis.other()].contains(run.axis.other().of(end)))
    };
    let is_blocked = wiring.runs.iter().any(is_in_the_way)
        || tree::branches(&wiring.runs, run).any(is_cut_short)
        || signal.pinned.iter().any(|pinned| pinned.bounds().touches(swept))
        || signal.terminals.iter().any(|terminal| swept.nearest(terminal.at) == terminal.at);
    (!is_blocked).then(|| moved(wiring, [(run, at)]))
}
