//! Finds the whole numbers that keep some distances and cost least in others. Levels and coordinates are both that.
//!
//! It is the dual of a minimum-cost flow, and is solved exactly by the network simplex method.

const UNBREAKABLE: i32 = i32::MAX / 2;
const NONE: u32 = u32::MAX;

/// A variable and a constant that is added to it.
pub type Term = (usize, i32);

/// `to` should be at least `from + gap`, and each unit that it falls short costs `weight`.
#[derive(Clone, Copy)]
struct Rule {
    from: u32,
    to: u32,
    gap: i32,
    weight: i32,
}

#[derive(Default)]
pub struct Tension {
    guesses: Vec<i32>,
    rules: Vec<Rule>,
}

impl Tension {
    /// A good guess saves time, and decides between equally good answers.
    pub fn variable(&mut self, guess: i32) -> usize {
        self.guesses.push(guess);
        self.guesses.len() - 1
    }

    /// `high` is at least `low + gap`. Such rules must form no cycle.
    pub fn require(&mut self, low: usize, high: usize, gap: i32) {
        self.prefer(low, high, gap, UNBREAKABLE);
    }

    pub fn prefer(&mut self, low: usize, high: usize, gap: i32, weight: i32) {
        if low != high {
            self.rules.push(Rule { from: low as u32, to: high as u32, gap, weight });
        }
    }

    /// Each unit from the least of the terms to the greatest costs `weight`.
    pub fn shorten(&mut self, terms: &[Term], weight: i32) {
        let guesses = terms.iter().map(|&(variable, offset)| self.guesses[variable] + offset);
        match *terms {
            [] | [_] => {}
            [(one, first), (other, second)] => {
                self.prefer(one, other, first - second, weight);
                self.prefer(other, one, second - first, weight);
            }
            _ => {
                let bounds = [guesses.clone().min(), guesses.max()];
                let [least, most] = bounds.map(|bound| self.variable(bound.unwrap_or(0)));
                for &(variable, offset) in terms {
                    self.require(least, variable, -offset);
                    self.require(variable, most, offset);
                }
                self.prefer(most, least, 0, weight);
            }
        }
    }

    /// Only differences matter, so all of the answer may be shifted.
    pub fn solve(self) -> Vec<i32> {
        let (count, mut network) = (self.guesses.len(), Network::new(self));
        while let Some(arc) = network.most_stretched() {
            network.pivot(arc);
        }
        let values = &network.values[..count];
        let least = values.iter().copied().min().unwrap_or(0);
        values.iter().map(|value| (value - least).min(i64::from(i32::MAX / 2)) as i32).collect()
    }
}

/// One direction of a rule. The other is its neighbour: `index ^ 1`.
#[derive(Clone, Copy)]
struct Arc {
    to: u32,
    gap: i32,
    room: i32,
}

/// A variable's place in the tree of tight rules.
#[derive(Clone, Copy)]
struct Link {
    /// The arc to its parent.
    up: u32,
    depth: u32,
    first_child: u32,
    /// Its siblings.
    before: u32,
    after: u32,
}

struct Network {
    /// The root's is last.
    values: Vec<i64>,
    arcs: Vec<Arc>,
    tree: Vec<Link>,
    /// The arcs of the rules come first. The others hang each variable from the root, and never carry flow.
    rule_count: usize,
    next_rule: usize,
    stack: Vec<u32>,
}

impl Network {
    fn new(Tension { guesses, rules }: Tension) -> Self {
        let root = guesses.len() as u32;
        let hangers = (0..root).map(|from| Rule { from, to: root, gap: 0, weight: UNBREAKABLE });
        let both = |Rule { from, to, gap, weight }| {
            [Arc { to, gap, room: weight }, Arc { to: from, gap: -gap, room: 0 }]
        };
        let (values, order) = meeting_requirements(&guesses, &rules);
        let mut network = Self {
            values: values.into_iter().chain([0]).collect(),
            arcs: rules.iter().copied().chain(hangers).flat_map(both).collect(),
            tree: vec![
                Link { up: NONE, depth: 0, first_child: NONE, before: NONE, after: NONE };
                root as usize + 1
            ],
            rule_count: rules.len(),
            next_rule: 0,
            stack: Vec::new(),
        };
        network.plant(&rules, &order);
        network
    }

    /// Starts the tree with the requirements that are tight. A long chain would else be joined up one pivot at a time.
    fn plant(&mut self, rules: &[Rule], order: &[u32]) {
        let mut ups: Vec<usize> = (0..order.len()).map(|variable| 2 * (rules.len() + variable)).collect();
        for (index, rule) in rules.iter().enumerate().rev() {
            if rule.weight == UNBREAKABLE && self.slack(2 * index) == 0 {
                ups[rule.from as usize] = 2 * index;
            }
        }
        for variable in order.iter().rev().map(|&variable| variable as usize) {
            self.attach(variable, ups[variable]);
            self.tree[variable].depth = self.tree[self.parent(variable)].depth + 1;
        }
    }

    fn slack(&self, arc: usize) -> i64 {
        let (Arc { to, gap, .. }, from) = (self.arcs[arc], self.arcs[arc ^ 1].to);
        self.values[to as usize] - self.values[from as usize] - i64::from(gap)
    }

    fn parent(&self, variable: usize) -> usize {
        self.arcs[self.tree[variable].up as usize].to as usize
    }

    /// The arc with room that falls shortest, in the next block of rules that has one.
    fn most_stretched(&mut self) -> Option<usize> {
        let (block, mut best) = (self.rule_count.isqrt() / 2 + 8, (0, None));
        let mut left = self.rule_count;
        while left > 0 && best.1.is_none() {
            let end = self.rule_count.min(self.next_rule + block);
            for rule in self.next_rule..end {
                let slack = self.slack(2 * rule);
                let arc = 2 * rule + usize::from(slack > 0);
                if slack.abs() > best.0 && self.arcs[arc].room > 0 {
                    best = (slack.abs(), Some(arc));
                }
            }
            (left, self.next_rule) = (left.saturating_sub(end - self.next_rule), end % self.rule_count);
        }
        best.1
    }

    fn push(&mut self, arc: usize, amount: i32) {
        self.arcs[arc].room -= amount;
        self.arcs[arc ^ 1].room += amount;
    }

    /// Sends flow round the cycle that `entering` closes, and takes the last arc that fills up out of the tree. That
    /// choice keeps the method from going round in circles.
    fn pivot(&mut self, entering: usize) {
        let ends = [entering ^ 1, entering].map(|arc| self.arcs[arc].to as usize);
        // The flow goes down the tree to the first end, and up from the second.
        let arc_at =
            |network: &Self, variable: usize, side: usize| network.tree[variable].up as usize ^ (1 - side);
        let (mut at, mut tightest) = (ends, [(i32::MAX, 0); 2]);
        while at[0] != at[1] {
            let side = usize::from(self.tree[at[1]].depth > self.tree[at[0]].depth);
            let room = self.arcs[arc_at(self, at[side], side)].room;
            if room < tightest[side].0 || side == 1 && room == tightest[side].0 {
                tightest[side] = (room, at[side]);
            }
            at[side] = self.parent(at[side]);
        }
        let amount = self.arcs[entering].room.min(tightest[0].0).min(tightest[1].0);
        let is_full = self.arcs[entering].room == amount;
        if amount > 0 {
            self.push(entering, amount);
            for (side, mut variable) in ends.into_iter().enumerate() {
                while variable != at[0] {
                    self.push(arc_at(self, variable, side), amount);
                    variable = self.parent(variable);
                }
            }
        }
        match (tightest[1].0 == amount, is_full) {
            (true, _) => self.regraft(ends[1], entering ^ 1, tightest[1].1),
            (false, true) => {}
            (false, false) => self.regraft(ends[0], entering, tightest[0].1),
        }
    }

    /// Cuts the tree above `cut`, hangs that piece from `arc` by `top`, and shifts it until the arc is tight.
    fn regraft(&mut self, top: usize, mut arc: usize, cut: usize) {
        let (shift, mut variable) = (self.slack(arc), top);
        loop {
            let (parent, up) = (self.parent(variable), self.tree[variable].up as usize);
            self.detach(variable);
            self.attach(variable, arc);
            if variable == cut {
                break;
            }
            (variable, arc) = (parent, up ^ 1);
        }
        self.tree[top].depth = self.tree[self.parent(top)].depth + 1;
        self.stack.push(top as u32);
        while let Some(variable) = self.stack.pop() {
            self.values[variable as usize] += shift;
            let Link { depth, first_child: mut child, .. } = self.tree[variable as usize];
            while child != NONE {
                self.stack.push(child);
                self.tree[child as usize].depth = depth + 1;
                child = self.tree[child as usize].after;
            }
        }
    }

    fn detach(&mut self, variable: usize) {
        let (Link { before, after, .. }, parent) = (self.tree[variable], self.parent(variable));
        match before {
            NONE => self.tree[parent].first_child = after,
            _ => self.tree[before as usize].after = after,
        }
        if after != NONE {
            self.tree[after as usize].before = before;
        }
    }

    fn attach(&mut self, variable: usize, up: usize) {
        let after = std::mem::replace(&mut self.tree[self.arcs[up].to as usize].first_child, variable as u32);
        self.tree[variable] = Link { up: up as u32, before: NONE, after, ..self.tree[variable] };
        if after != NONE {
            self.tree[after as usize].before = variable as u32;
        }
    }
}

/// The guesses, raised as far as is required, and the variables in an order in which all requirements lead forwards.
fn meeting_requirements(guesses: &[i32], rules: &[Rule]) -> (Vec<i64>, Vec<u32>) {
    let mut required: Vec<Rule> = rules.iter().copied().filter(|rule| rule.weight == UNBREAKABLE).collect();
    required.sort_by_key(|rule| rule.from);
    let (mut values, mut waiting): (Vec<i64>, _) =
        (guesses.iter().copied().map(i64::from).collect(), vec![0; guesses.len()]);
    required.iter().for_each(|rule| waiting[rule.to as usize] += 1);
    let mut ready: Vec<u32> =
        (0..guesses.len() as u32).filter(|&variable| waiting[variable as usize] == 0).collect();
    let mut order = Vec::with_capacity(guesses.len());
    while let Some(from) = ready.pop() {
        order.push(from);
        let own = &required[required.partition_point(|rule| rule.from < from)..];
        for rule in own.iter().take_while(|rule| rule.from == from) {
            let to = rule.to as usize;
            values[to] = values[to].max(values[from as usize] + i64::from(rule.gap));
            waiting[to] -= 1;
            ready.extend((waiting[to] == 0).then_some(rule.to));
        }
    }
    debug_assert!(waiting.iter().all(|&count| count == 0), "the requirements form a cycle");
    (values, order)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cost(rules: &[Rule], values: &[i32]) -> i64 {
        let shortfall =
            |rule: &Rule| (values[rule.from as usize] + rule.gap - values[rule.to as usize]).max(0);
        rules.iter().map(|rule| i64::from(shortfall(rule)) * i64::from(rule.weight)).sum()
    }

    #[test]
    fn no_choice_of_small_numbers_is_cheaper() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..200 {
            let mut tension = Tension::default();
            (0..4).for_each(|_| _ = tension.variable(random.i32(-20..20)));
            for _ in 0..9 {
                let (one, other, gap) = (random.usize(..4), random.usize(..4), random.i32(-2..=2));
                match random.u8(..4) {
                    0 => tension.require(one.min(other), one.max(other), gap),
                    _ => tension.prefer(one, other, gap, random.i32(1..5)),
                }
            }
            let rules = tension.rules.clone();
            let every = (0..13 * 13 * 13).map(|all| [6, all % 13, all / 13 % 13, all / 169]);
            assert_eq!(Some(cost(&rules, &tension.solve())), every.map(|values| cost(&rules, &values)).min());
        }
    }
}
