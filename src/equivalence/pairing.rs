//! Gives each part one partner, for a layout to put in its place. Pairs grow outwards from the certain ones, the
//! least doubtful first, by likeness and by neighbours that are paired already.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::Likeness;
use super::graph::mixed;
use super::likeness::Families;
use super::side::Side;
use crate::design::ComponentId;
use crate::parts::Role;

/// How many steps upstream and downstream the kinds of parts are compared.
const REACH: usize = 5;
/// Lists of neighbours or of equals that are longer than this say too little to be worth reading to the end.
const MOST_READ: usize = 32;

/// What speaks for a pair.
const STRUCTURAL: i32 = 40;
const FUNCTIONAL: i32 = 22;
const SAME_NAME: i32 = 12;
const SAME_KIND: i32 = 10;
const PAIRED_NEIGHBOUR: i32 = 8;
const NEIGHBOUR_PAIRED_ELSEWHERE: i32 = -4;
/// A lead over the next best that leaves no doubt.
const CLEAR_LEAD: i32 = 16;

#[derive(Clone, Default)]
struct Part {
    role: Option<Role>,
    kind: u32,
    /// The drivers and the readers, each sorted.
    neighbours: [Vec<usize>; 2],
    /// For those two directions, a digest of the kinds within each distance.
    surroundings: [[u64; REACH]; 2],
    namesake: Option<usize>,
    /// The part on the other side with the same surroundings, if there is just one of each.
    lookalike: Option<usize>,
    partner: Option<usize>,
}

struct Pairing<'a> {
    parts: [Vec<Part>; 2],
    families: &'a Families,
    trusts_names: bool,
    /// Each with its confidence when it was queued, and its side.
    queue: BinaryHeap<(i32, Reverse<(usize, usize)>)>,
}

/// The old part and the new, given one of them with its side.
const fn ordered(side: usize, part: usize, other: usize) -> [usize; 2] {
    if side == 0 { [part, other] } else { [other, part] }
}

/// `certain` are taken first, as far as they do not conflict.
pub fn pairs(
    sides: &[Side<'_>; 2],
    families: &Families,
    certain: impl Iterator<Item = [ComponentId; 2]>,
) -> Vec<(ComponentId, ComponentId)> {
    let parts = [0, 1].map(|side| survey(&sides[side], &sides[1 - side]));
    let mut pairing = Pairing { parts, families, trusts_names: false, queue: BinaryHeap::new() };
    certain.for_each(|pair| pairing.join(pair.map(ComponentId::index)));
    pairing.join_namesakes();
    pairing.find_lookalikes();
    for side in 0..2 {
        (0..pairing.parts[side].len()).for_each(|part| pairing.enqueue(side, part));
    }
    pairing.grow();
    // What is left of classes too large to be read.
    for [old, new] in &families.members {
        let mut new = new.iter();
        for &old in old {
            if pairing.parts[0][old].partner.is_none()
                && let Some(&new) = new.find(|&&new| pairing.may_pair([old, new]))
            {
                pairing.join([old, new]);
                pairing.enqueue_neighbours([old, new]);
                pairing.grow();
            }
        }
    }
    let partners = (0..).map(ComponentId).zip(&pairing.parts[0]);
    partners.filter_map(|(old, part)| Some((old, ComponentId(part.partner? as u32)))).collect()
}

fn survey(side: &Side<'_>, other: &Side<'_>) -> Vec<Part> {
    let circuit = side.circuit;
    let mut parts = vec![Part::default(); circuit.id_count()];
    for (id, node) in circuit.nodes() {
        let part = &mut parts[id.index()];
        (part.role, part.kind) = (Some(node.part.role), side.kinds[id.index()]);
        part.namesake = other.circuit.component_named(&node.name).map(ComponentId::index);
        for driver in node.drivers.iter().flatten().map(|&signal| circuit[signal].source.component.index()) {
            parts[id.index()].neighbours[0].push(driver);
            parts[driver].neighbours[1].push(id.index());
        }
    }
    for list in parts.iter_mut().flat_map(|part| &mut part.neighbours) {
        list.sort_unstable();
        list.dedup();
    }
    for way in 0..2 {
        let mut digests: Vec<u64> = parts.iter().map(|part| mixed(part.kind.into())).collect();
        for distance in 0..REACH {
            for part in &mut parts {
                let around =
                    part.neighbours[way].iter().fold(0, |sum, &next| digests[next].wrapping_add(sum));
                part.surroundings[way][distance] = mixed(mixed(around) ^ u64::from(part.kind));
            }
            digests = parts.iter().map(|part| part.surroundings[way][distance]).collect();
        }
    }
    parts
}

impl Pairing<'_> {
    /// Both are single, and neither is a terminal: those have been paired for good.
    fn may_pair(&self, pair: [usize; 2]) -> bool {
        self.is_open(0, pair[0]) && self.is_open(1, pair[1])
    }

    fn is_open(&self, side: usize, part: usize) -> bool {
        let part = &self.parts[side][part];
        part.partner.is_none() && !matches!(part.role, None | Some(Role::Input | Role::Output))
    }

    fn join(&mut self, [old, new]: [usize; 2]) {
        if self.parts[0][old].partner.is_none() && self.parts[1][new].partner.is_none() {
            (self.parts[0][old].partner, self.parts[1][new].partner) = (Some(new), Some(old));
        }
    }

    /// Tools reuse names for unrelated nodes, so names count only if most namesakes have namesakes as drivers.
    fn join_namesakes(&mut self) {
        let [old, new] = &self.parts;
        let named = || {
            (0..old.len())
                .filter_map(|part| Some([part, old[part].namesake?]))
                .filter(|&pair| self.may_pair(pair))
        };
        let is_confirmed = |&[one, other]: &[usize; 2]| {
            let (drivers, others) = (&old[one].neighbours[0], &new[other].neighbours[0]);
            let is_among =
                |driver: Option<usize>| driver.is_some_and(|driver| others.binary_search(&driver).is_ok());
            old[one].kind == new[other].kind
                && drivers.len() == others.len()
                && drivers.iter().all(|&driver| is_among(old[driver].partner.or(old[driver].namesake)))
        };
        let confirmed: Vec<[usize; 2]> = named().filter(is_confirmed).collect();
        self.trusts_names = 3 * confirmed.len() > 2 * named().count();
        if self.trusts_names {
            confirmed.into_iter().for_each(|pair| self.join(pair));
        }
    }

    fn find_lookalikes(&mut self) {
        let mut alike: FxHashMap<[u64; 2], [Vec<usize>; 2]> = FxHashMap::default();
        for (side, parts) in self.parts.iter().enumerate() {
            for (index, part) in parts.iter().enumerate().filter(|(_, part)| part.role.is_some()) {
                alike.entry(part.surroundings.map(|digests| digests[REACH - 1])).or_default()[side]
                    .push(index);
            }
        }
        for [old, new] in alike.values() {
            if let (&[old], &[new]) = (&old[..], &new[..]) {
                (self.parts[0][old].lookalike, self.parts[1][new].lookalike) = (Some(new), Some(old));
            }
        }
    }

    /// `None` if too little speaks for the pair.
    fn score(&self, pair: [usize; 2]) -> Option<i32> {
        let both = [&self.parts[0][pair[0]], &self.parts[1][pair[1]]];
        let [old, new] = both;
        let (mut agreeing, mut conflicting, mut alike) = (0, 0, 0);
        for way in 0..2 {
            for side in 0..2 {
                let neighbours = both[side].neighbours[way].iter().take(MOST_READ);
                for partner in neighbours.filter_map(|&next| self.parts[side][next].partner) {
                    match both[1 - side].neighbours[way].binary_search(&partner) {
                        Ok(_) => agreeing += i32::from(side == 0),
                        Err(_) => conflicting += 1,
                    }
                }
            }
            alike += old.surroundings[way].iter().zip(&new.surroundings[way]).filter(|(a, b)| a == b).count()
                as i32;
        }
        let (is_named, is_kin) = (self.trusts_names && old.namesake == Some(pair[1]), old.kind == new.kind);
        let proved = match self.families.between(pair) {
            Likeness::Structural => STRUCTURAL,
            Likeness::Functional => FUNCTIONAL,
            _ => 0,
        };
        let is_plausible = match is_kin {
            true => {
                is_named || old.lookalike == Some(pair[1]) || (agreeing > 0 && conflicting <= 2 * agreeing)
            }
            false => old.role == new.role && (is_named || (agreeing > 1 && conflicting < agreeing)),
        };
        (proved > 0 || is_plausible).then_some(
            proved
                + SAME_NAME * i32::from(is_named)
                + SAME_KIND * i32::from(is_kin)
                + PAIRED_NEIGHBOUR * agreeing
                + NEIGHBOUR_PAIRED_ELSEWHERE * conflicting
                + alike,
        )
    }

    /// The parts that might be its partner, each with its score, the best first.
    fn candidates(&self, side: usize, index: usize) -> Vec<(i32, usize)> {
        let (part, others) = (&self.parts[side][index], &self.parts[1 - side]);
        let classes = self.families.of_parts[side][index];
        let equals =
            [classes.structural, classes.functional].map(|class| &self.families.members[class][1 - side]);
        let nearby = (0..2).flat_map(|way| {
            let neighbours = part.neighbours[way].iter().take(MOST_READ);
            neighbours
                .filter_map(move |&next| Some(&others[self.parts[side][next].partner?].neighbours[1 - way]))
        });
        let listed =
            equals.into_iter().chain(nearby).filter(|list| list.len() <= 4 * MOST_READ).flatten().copied();
        let mut all: Vec<usize> = listed
            .chain(part.namesake)
            .chain(part.lookalike)
            .filter(|&other| self.is_open(1 - side, other))
            .collect();
        all.sort_unstable();
        all.dedup();
        let scored =
            all.into_iter().filter_map(|other| Some((self.score(ordered(side, index, other))?, other)));
        let mut scored: Vec<_> = scored.collect();
        scored.sort_by_key(|&(score, other)| (Reverse(score), other.abs_diff(index)));
        scored
    }

    /// The confidence in a part's best partner, and that partner.
    fn choice(&self, side: usize, part: usize) -> Option<(i32, usize)> {
        let own = self.is_open(side, part).then(|| self.candidates(side, part))?;
        let &(score, best) = own.first()?;
        let rival = self.candidates(1 - side, best).into_iter().find(|&(_, rival)| rival != part);
        let next_best = own.get(1).into_iter().chain(&rival).map(|other| other.0).max().unwrap_or(0);
        let lead = (score - next_best).min(CLEAR_LEAD);
        // A part that wants what another has a better claim to waits until the last.
        Some((if lead < 0 { lead - 1000 } else { 4 * lead + score.min(STRUCTURAL) }, best))
    }

    fn enqueue(&mut self, side: usize, part: usize) {
        self.queue.extend(self.choice(side, part).map(|(confidence, _)| (confidence, Reverse((side, part)))));
    }

    fn enqueue_neighbours(&mut self, pair: [usize; 2]) {
        for (side, part) in pair.into_iter().enumerate() {
            self.parts[side][part].neighbours.concat().into_iter().for_each(|next| self.enqueue(side, next));
        }
    }

    fn grow(&mut self) {
        while let Some((queued, entry @ Reverse((side, part)))) = self.queue.pop() {
            match self.choice(side, part) {
                Some((confidence, _)) if confidence < queued => self.queue.push((confidence, entry)),
                Some((_, other)) => {
                    self.join(ordered(side, part, other));
                    self.enqueue_neighbours(ordered(side, part, other));
                }
                None => {}
            }
        }
    }
}
