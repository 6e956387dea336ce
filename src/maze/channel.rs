//! Channel routing: nets between two rows of pins, with trunks on horizontal tracks and branches on a second layer.

use std::collections::BTreeSet;

use clap::ValueEnum;

pub const MOST_COLUMNS: usize = 200;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum Rule {
    /// Left edge, heeding only which trunks overlap
    LeftEdge,
    /// Left edge, with a top pin's trunk above that of the pin below it
    #[default]
    Constrained,
    /// Constrained left edge, and a net may change track
    Doglegs,
}

impl Rule {
    pub const fn title(self) -> &'static str {
        match self {
            Self::LeftEdge => "Plain left edge",
            Self::Constrained => "Constrained left edge",
            Self::Doglegs => "Left edge with doglegs",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Channel {
    pub names: Vec<String>,
    /// The net at the top and at the bottom of each column.
    pub columns: Vec<[Option<usize>; 2]>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Trunk {
    pub net: usize,
    /// The net's name, with a letter if it has several trunks.
    pub name: String,
    /// Where branches join it, from the left.
    pub columns: Vec<usize>,
    /// From the top. It has none if it waits in or behind a cycle.
    pub track: Option<usize>,
}

impl Trunk {
    pub fn left(&self) -> usize {
        self.columns[0]
    }

    pub fn right(&self) -> usize {
        self.columns[self.columns.len() - 1]
    }

    /// Whether the two cannot share a track. Those of one net may meet end to end.
    pub fn overlaps(&self, other: &Self) -> bool {
        let (left, right) = (self.left().max(other.left()), self.right().min(other.right()));
        left < right || (left == right && self.net != other.net)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Assignment {
    pub trunks: Vec<Trunk>,
    /// The vertical constraints: the first trunk must lie above the second.
    pub above: BTreeSet<(usize, usize)>,
    /// The trunks in the order in which they got their tracks.
    pub placed: Vec<usize>,
    /// Trunks that must each lie above the next, and the last above the first.
    pub cycle: Vec<usize>,
    /// With any that doglegs have added on the right.
    pub columns: usize,
    pub tracks: usize,
}

impl Channel {
    /// A row is names with spaces or commas between them. `0`, `-` and `.` mean no pin.
    pub fn read(top: &str, bottom: &str) -> Result<Self, String> {
        let rows = [top, bottom].map(|row| {
            row.split(|letter: char| crate::diagnostic::is_blank(letter) || letter == ',')
                .filter(|word| !word.is_empty())
                .collect::<Vec<_>>()
        });
        let [above, below] = [rows[0].len(), rows[1].len()];
        if above != below {
            return Err(format!(
                "the top row has {above} columns and the bottom row {below}; write 0 for no pin"
            ));
        }
        if !(1..=MOST_COLUMNS).contains(&above) {
            return Err(format!("a channel has 1 to {MOST_COLUMNS} columns, and this has {above}"));
        }
        let mut names: Vec<&str> =
            rows.concat().into_iter().filter(|word| !matches!(*word, "0" | "-" | ".")).collect();
        names.sort_by_key(|name| (name.len(), *name));
        names.dedup();
        let net = |word: &str| names.iter().position(|name| *name == word);
        let columns = rows[0].iter().zip(&rows[1]).map(|(top, bottom)| [net(top), net(bottom)]).collect();
        Ok(Self { names: names.into_iter().map(String::from).collect(), columns })
    }

    fn whole_trunks(&self) -> impl Iterator<Item = Trunk> {
        let trunk = |net| {
            let columns =
                (0..self.columns.len()).filter(|&at| self.columns[at].contains(&Some(net))).collect();
            Trunk { net, name: String::new(), columns, track: None }
        };
        (0..self.names.len()).map(trunk).filter(|trunk| trunk.columns.len() > 1)
    }

    /// The most nets that pass one column. No routing has fewer tracks.
    pub fn density(&self) -> usize {
        let trunks: Vec<Trunk> = self.whole_trunks().collect();
        let passing = |column| trunks.iter().filter(|it| (it.left()..=it.right()).contains(&column)).count();
        (0..self.columns.len()).map(passing).max().unwrap_or(0)
    }

    pub fn assign(&self, rule: Rule) -> Assignment {
        let (mut trunks, mut columns): (Vec<Trunk>, _) = (self.whole_trunks().collect(), self.columns.len());
        if rule == Rule::Doglegs {
            let pieces = |whole: &Trunk| -> Vec<Trunk> {
                whole
                    .columns
                    .windows(2)
                    .map(|ends| Trunk { columns: ends.to_vec(), ..whole.clone() })
                    .collect()
            };
            trunks = trunks.iter().flat_map(pieces).collect();
            while let Some(&first) = cycle(trunks.len(), &self.constraints(&trunks)).first() {
                self.add_dogleg(first, &mut trunks, &mut columns);
            }
        }
        trunks.sort_by_key(|trunk| (trunk.left(), trunk.right(), trunk.net));
        self.name(&mut trunks);
        let (above, none) = (self.constraints(&trunks), BTreeSet::new());
        let heeded = if rule == Rule::LeftEdge { &none } else { &above };
        let (placed, cycle) = (left_edge(&mut trunks, heeded), cycle(trunks.len(), heeded));
        let tracks = trunks.iter().filter_map(|trunk| trunk.track).max().map_or(0, |last| last + 1);
        Assignment { trunks, above, placed, cycle, columns, tracks }
    }

    /// Cuts a trunk with two pins at an empty column. Each half then has one pin, so no cycle can pass it.
    fn add_dogleg(&self, index: usize, trunks: &mut Vec<Trunk>, columns: &mut usize) {
        let (left, right) = (trunks[index].left(), trunks[index].right());
        let is_empty =
            |at: &usize| self.columns[*at] == [None; 2] && trunks.iter().all(|it| !it.columns.contains(at));
        let nearest =
            (0..self.columns.len()).filter(is_empty).min_by_key(|at| at.abs_diff(left) + at.abs_diff(right));
        let jog = nearest.unwrap_or(*columns);
        *columns = (*columns).max(jog + 1);
        let half = |end: usize| Trunk { columns: vec![end.min(jog), end.max(jog)], ..trunks[index].clone() };
        let halves = [half(left), half(right)];
        trunks.splice(index..=index, halves);
    }

    fn name(&self, trunks: &mut [Trunk]) {
        for (net, name) in self.names.iter().enumerate() {
            let own: Vec<&mut Trunk> = trunks.iter_mut().filter(|trunk| trunk.net == net).collect();
            let count = own.len();
            for (index, trunk) in own.into_iter().enumerate() {
                trunk.name = match count {
                    1 => name.clone(),
                    2..=26 => format!("{name}{}", char::from(b'a' + index as u8)),
                    _ => format!("{name}.{}", index + 1),
                };
            }
        }
    }

    fn constraints(&self, trunks: &[Trunk]) -> BTreeSet<(usize, usize)> {
        let mut above = BTreeSet::new();
        for (column, &[top, bottom]) in self.columns.iter().enumerate().filter(|(_, pins)| pins[0] != pins[1])
        {
            let joined = |net: Option<usize>| {
                (0..trunks.len())
                    .filter(move |&it| Some(trunks[it].net) == net && trunks[it].columns.contains(&column))
            };
            above.extend(joined(top).flat_map(|upper| joined(bottom).map(move |lower| (upper, lower))));
        }
        above
    }
}

/// Fills one track after another from the left, with the trunks that have nothing left to go above them.
fn left_edge(trunks: &mut [Trunk], above: &BTreeSet<(usize, usize)>) -> Vec<usize> {
    let mut placed: Vec<usize> = Vec::new();
    for track in 0..trunks.len() {
        let (mut waits, start) = (vec![false; trunks.len()], placed.len());
        above.iter().for_each(|&(upper, lower)| waits[lower] |= trunks[upper].track.is_none());
        for index in 0..trunks.len() {
            let fits = placed[start..].last().is_none_or(|&last| !trunks[last].overlaps(&trunks[index]));
            if trunks[index].track.is_none() && !waits[index] && fits {
                trunks[index].track = Some(track);
                placed.push(index);
            }
        }
    }
    placed
}

/// One cycle of the constraints, or nothing.
fn cycle(count: usize, above: &BTreeSet<(usize, usize)>) -> Vec<usize> {
    let mut left: Vec<(usize, usize)> = above.iter().copied().collect();
    loop {
        let (mut leads_on, before) = (vec![false; count], left.len());
        left.iter().for_each(|&(upper, _)| leads_on[upper] = true);
        left.retain(|&(_, lower)| leads_on[lower]);
        if left.len() == before {
            break;
        }
    }
    let (mut walk, mut next) = (Vec::new(), left.first().map(|edge| edge.0));
    while let Some(trunk) = next {
        if let Some(start) = walk.iter().position(|&seen| seen == trunk) {
            return walk.split_off(start);
        }
        walk.push(trunk);
        next = left.iter().find(|edge| edge.0 == trunk).map(|edge| edge.1);
    }
    walk
}

impl Assignment {
    /// The constraints that the tracks break. There the branches of two nets overlap.
    pub fn shorts(&self) -> impl Iterator<Item = (usize, usize)> {
        self.above.iter().copied().filter(|&(upper, lower)| {
            self.trunks[upper]
                .track
                .zip(self.trunks[lower].track)
                .is_some_and(|(upper, lower)| upper >= lower)
        })
    }

    pub fn is_sound(&self) -> bool {
        self.cycle.is_empty() && self.shorts().next().is_none()
    }

    pub fn verdict(&self, channel: &Channel) -> String {
        let name = |trunk: &usize| self.trunks[*trunk].name.as_str();
        if let Some(first) = self.cycle.first() {
            let names: Vec<&str> = self.cycle.iter().chain([first]).map(name).collect();
            return format!(
                "The constraints form a cycle, {}, which only a dogleg can break",
                names.join(" above ")
            );
        }
        let mut words = format!("Tracks: {}. Density: {}", self.tracks, channel.density());
        if self.columns > channel.columns.len() {
            words += &format!(". Columns added for doglegs: {}", self.columns - channel.columns.len());
        }
        if let Some((upper, lower)) = self.shorts().next() {
            let (upper, lower, count) = (name(&upper), name(&lower), self.shorts().count());
            words += &format!(". Short circuits: {count}, as where {upper} must lie above {lower}");
        }
        words
    }
}
