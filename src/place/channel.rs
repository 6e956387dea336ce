//! Gives the links of one channel their tracks: legal by the constraints between them, and with few crossings.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use super::layers::{LEFT, RIGHT};
use super::problem::PITCH;

/// Wires side by side are at least this far apart.
pub const CLEARANCE: i32 = PITCH / 2;
/// The cost of two wires on top of each other.
const FORBIDDEN: i64 = 1 << 32;
const MOST_PASSES: usize = 8;

/// A vertical stretch of a link.
#[derive(Clone, Debug)]
pub struct Trunk {
    /// An index into what [`route`] was given.
    pub link: usize,
    /// The `y` of its branches to each side, sorted.
    pub branches: [Vec<i32>; 2],
    /// Where a dogleg joins it to the link's other trunk. It is among the branches.
    pub jog: Option<i32>,
    pub top: i32,
    pub bottom: i32,
    /// From the left. A straight wire needs none.
    pub track: usize,
}

impl Trunk {
    fn new(link: usize, mut branches: [Vec<i32>; 2], jog: Option<i32>) -> Self {
        branches.iter_mut().for_each(|side| side.sort_unstable());
        let all = || branches.iter().flatten().copied();
        let (top, bottom) = (all().min().unwrap_or(0), all().max().unwrap_or(0));
        Self { link, branches, jog, top, bottom, track: 0 }
    }

    fn branches_within(&self, side: usize, top: i32, bottom: i32) -> usize {
        let branches = &self.branches[side];
        branches.partition_point(|&y| y <= bottom) - branches.partition_point(|&y| y < top)
    }

    /// Whether a branch to the right would lie on one of `other`'s to the left, were this the left of the two.
    fn runs_into(&self, other: &Self) -> bool {
        let lies_on = |&y: &i32| self.branches_within(RIGHT, y - CLEARANCE + 1, y + CLEARANCE - 1) > 0;
        other.branches[LEFT].iter().any(lies_on)
    }

    fn cost_left_of(&self, other: &Self) -> i64 {
        if self.link == other.link {
            return if self.jog.is_some_and(|jog| self.branches[RIGHT] == [jog]) { 0 } else { FORBIDDEN };
        }
        let crossings = self.branches_within(RIGHT, other.top, other.bottom)
            + other.branches_within(LEFT, self.top, self.bottom);
        crossings as i64 + if self.runs_into(other) { FORBIDDEN } else { 0 }
    }
}

/// For each trunk, those that cannot share its track, and how much more it costs on their left than on their right.
type Rivals = Vec<Vec<(u32, i64)>>;

fn rivals(trunks: &[Trunk], mut compare: impl FnMut(usize, usize) -> i64) -> Rivals {
    let mut from_top: Vec<usize> =
        (0..trunks.len()).filter(|&index| trunks[index].top < trunks[index].bottom).collect();
    from_top.sort_by_key(|&index| trunks[index].top);
    let mut rivals = vec![Vec::new(); trunks.len()];
    for (rank, &one) in from_top.iter().enumerate() {
        for &other in
            from_top[rank + 1..].iter().take_while(|&&other| trunks[other].top < trunks[one].bottom + PITCH)
        {
            let difference = compare(one, other);
            rivals[one].push((other as u32, difference));
            rivals[other].push((one as u32, -difference));
        }
    }
    rivals
}

/// The trunks that close a cycle of constraints. Without them there is none.
fn conflicts(trunks: &[Trunk]) -> Vec<usize> {
    let tall = || trunks.iter().enumerate().filter(|(_, trunk)| trunk.top < trunk.bottom);
    let mut rights: Vec<(i32, usize)> =
        tall().flat_map(|(index, trunk)| trunk.branches[RIGHT].iter().map(move |&y| (y, index))).collect();
    rights.sort_unstable();
    let mut right_of = vec![Vec::new(); trunks.len()];
    for (index, &y) in tall().flat_map(|(index, trunk)| trunk.branches[LEFT].iter().map(move |y| (index, y)))
    {
        let near = rights[rights.partition_point(|&(other, _)| other <= y - CLEARANCE)..].iter();
        let near = near.take_while(|&&(other, _)| other < y + CLEARANCE).map(|&(_, other)| other);
        right_of[index].extend(near.filter(|&other| other != index));
    }
    let (mut is_seen, mut is_open, mut found) =
        (vec![false; trunks.len()], vec![false; trunks.len()], Vec::new());
    for root in 0..trunks.len() {
        let mut path = Vec::from_iter((!is_seen[root]).then_some(root));
        while let Some(&trunk) = path.last() {
            (is_seen[trunk], is_open[trunk]) = (true, true);
            match right_of[trunk].pop() {
                Some(other) if !is_seen[other] => path.push(other),
                Some(other) if !is_open[other] => {}
                closing => {
                    found.extend(closing.map(|_| trunk));
                    is_open[trunk] = false;
                    path.pop();
                }
            }
        }
    }
    found
}

/// Splits trunks into one for the left and one for the right. Neither can then be in a cycle.
fn add_doglegs(trunks: &mut Vec<Trunk>) {
    let split = conflicts(trunks);
    let all = trunks.iter().filter(|_| !split.is_empty()).flat_map(|trunk| trunk.branches.iter().flatten());
    let mut taken: BTreeSet<i32> = all.copied().collect();
    for index in split {
        let Trunk { link, branches: [left, right], top, bottom, .. } = trunks[index].clone();
        let middle = (top + bottom) / 2 / CLEARANCE * CLEARANCE;
        let places = (0..).flat_map(|steps| [middle + steps * CLEARANCE, middle - steps * CLEARANCE]);
        let is_free =
            |&y: &i32| y >= CLEARANCE && taken.range(y - CLEARANCE + 1..y + CLEARANCE).next().is_none();
        let jog = places.into_iter().find(is_free).unwrap_or(middle);
        taken.insert(jog);
        trunks[index] = Trunk::new(link, [left, vec![jog]], Some(jog));
        trunks.push(Trunk::new(link, [vec![jog], right], Some(jog)));
    }
}

/// From the left: those that gain most there come first, as far as the constraints allow.
fn first_sequence(rivals: &Rivals) -> Vec<usize> {
    let is_constraint = |difference: i64| difference.abs() > FORBIDDEN / 2;
    let score = |trunk: usize| {
        rivals[trunk].iter().map(|rival| rival.1).filter(|&each| !is_constraint(each)).sum::<i64>()
    };
    let mut waiting: Vec<usize> =
        rivals.iter().map(|own| own.iter().filter(|rival| rival.1 > FORBIDDEN / 2).count()).collect();
    let free = (0..rivals.len()).filter(|&trunk| waiting[trunk] == 0);
    let mut ready: BinaryHeap<_> = free.map(|trunk| Reverse((score(trunk), trunk))).collect();
    let mut sequence = Vec::with_capacity(rivals.len());
    while let Some(Reverse((_, trunk))) = ready.pop() {
        sequence.push(trunk);
        for other in
            rivals[trunk].iter().filter(|rival| rival.1 < -FORBIDDEN / 2).map(|rival| rival.0 as usize)
        {
            waiting[other] -= 1;
            ready.extend((waiting[other] == 0).then(|| Reverse((score(other), other))));
        }
    }
    sequence
}

/// Moves each trunk to its best place in the sequence. Returns whether any gained.
fn improve(sequence: &mut [usize], rivals: &Rivals, pass: usize) -> bool {
    let mut ranks = vec![0; rivals.len()];
    sequence.iter().enumerate().for_each(|(rank, &trunk)| ranks[trunk] = rank);
    let (mut has_gained, mut passed) = (false, Vec::new());
    for trunk in 0..rivals.len() {
        let from = ranks[trunk];
        passed.clear();
        passed.extend(
            rivals[trunk]
                .iter()
                .filter(|rival| rival.1 != 0)
                .map(|&(other, cost)| (ranks[other as usize], cost)),
        );
        passed.sort_unstable();
        let (before, after) = passed.split_at(passed.partition_point(|&(rank, _)| rank < from));
        let (mut best, mut to) = (0, from);
        let mut walk = |others: &mut dyn Iterator<Item = &(usize, i64)>, sign: i64| {
            let mut change = 0;
            for &(rank, cost) in others {
                change += sign * cost;
                if change > FORBIDDEN / 2 {
                    break;
                }
                if change < best || change == best && (trunk + pass).is_multiple_of(2) {
                    (best, to) = (change, rank);
                }
            }
        };
        walk(&mut before.iter().rev(), 1);
        walk(&mut after.iter(), -1);
        if to < from {
            sequence[to..=from].rotate_right(1)
        } else {
            sequence[from..=to].rotate_left(1)
        }
        (from.min(to)..=from.max(to)).for_each(|rank| ranks[sequence[rank]] = rank);
        has_gained |= best < 0;
    }
    has_gained
}

/// Each link is the `y` of its terminals on the left and on the right. Returns the trunks and the number of tracks.
pub fn route(links: impl Iterator<Item = [Vec<i32>; 2]>) -> (Vec<Trunk>, usize) {
    let mut trunks: Vec<Trunk> =
        links.enumerate().map(|(link, branches)| Trunk::new(link, branches, None)).collect();
    add_doglegs(&mut trunks);
    let rivals = rivals(&trunks, |one, other| {
        trunks[one].cost_left_of(&trunks[other]) - trunks[other].cost_left_of(&trunks[one])
    });
    let mut sequence = first_sequence(&rivals);
    let mut passes = 0;
    while passes < MOST_PASSES && improve(&mut sequence, &rivals, passes) {
        passes += 1;
    }
    // Each takes the first free track to the right of those that it must follow, as in the left-edge method.
    let (mut is_placed, mut tracks) = (vec![false; trunks.len()], 0);
    for index in
        sequence.into_iter().filter(|&index| trunks[index].top < trunks[index].bottom).collect::<Vec<_>>()
    {
        let placed = || rivals[index].iter().filter(|rival| is_placed[rival.0 as usize]);
        let least = placed()
            .filter(|rival| rival.1 > 0)
            .map(|rival| trunks[rival.0 as usize].track + 1)
            .max()
            .unwrap_or(0);
        let mut is_taken = vec![false; tracks + 1];
        placed().for_each(|rival| is_taken[trunks[rival.0 as usize].track] = true);
        let track = (least..tracks).find(|&track| !is_taken[track]).unwrap_or(tracks);
        (trunks[index].track, is_placed[index], tracks) = (track, true, tracks.max(track + 1));
    }
    (trunks, tracks)
}
