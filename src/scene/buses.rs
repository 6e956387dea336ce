//! An old design's buses are loose lines with no direction. This finds the way that a signal takes through them.

use rustc_hash::FxHashMap;

use super::live::Course;
use super::shape::{Area, Spot};
use super::wires::{bus_ends, is_arrow};
use crate::circuit::{Circuit, SignalId};
use crate::design::ComponentId;
use crate::parts::{Role, Symbol};

/// The search is quadratic, so a signal with more lines than this lights up all at once instead.
const MOST_LINES: usize = 400;

/// How a signal passes through one line.
#[derive(Clone, Copy)]
pub struct Passage {
    /// Where on the line it comes in.
    pub entry: Spot,
    /// From the source to there.
    pub distance: f32,
    /// As in [`Course`].
    pub length: i32,
    pub readers: u64,
}

/// By component and the index of its drawing.
pub type Passages = FxHashMap<(ComponentId, usize), Passage>;

struct Line {
    key: (ComponentId, usize),
    ends: [Spot; 2],
    is_arrow: bool,
    /// How far it is from the source or from the lines that are already reached.
    gap: f32,
    parent: Option<usize>,
    passage: Passage,
}

impl Line {
    fn nearest(&self, spot: Spot) -> Spot {
        spot.nearest_on_line(self.ends[0], self.ends[1])
    }

    /// An arrow is entered at its tail alone.
    fn doors(&self) -> &[Spot] {
        &self.ends[..if self.is_arrow { 1 } else { 2 }]
    }

    fn offer(&mut self, gap: f32, entry: Spot, distance: f32, parent: Option<usize>) {
        if gap < self.gap {
            (self.gap, self.parent) = (gap, parent);
            self.passage = Passage { entry, distance, ..self.passage };
        }
    }

    fn distance_to(&self, spot: Spot) -> f32 {
        self.passage.distance + self.passage.entry.distance(spot)
    }
}

/// For all the buses that carry `origin`.
pub fn passages(circuit: &Circuit, origin: SignalId) -> Passages {
    let buses = family(circuit, origin);
    let mut lines: Vec<Line> = buses.iter().flat_map(|&bus| lines_of(circuit, bus)).collect();
    if lines.len() > MOST_LINES {
        return Passages::default();
    }
    for line in &mut lines {
        for door in line.doors().to_vec() {
            line.offer(gap_to(circuit, circuit[origin].source.component, door), door, 0.0, None);
        }
    }
    spread(&mut lines);
    buses.iter().for_each(|&bus| mark_readers(circuit, bus, &mut lines));
    let ends = lines.iter().flat_map(|line| line.ends.map(|end| line.distance_to(end)));
    let length = ends.fold(0.0, f32::max).ceil() as i32;
    lines.into_iter().map(|line| (line.key, Passage { length, ..line.passage })).collect()
}

fn family(circuit: &Circuit, origin: SignalId) -> Vec<ComponentId> {
    let (mut buses, mut waiting) = (Vec::new(), vec![origin]);
    while let Some(signal) = waiting.pop() {
        for reader in &circuit[signal].readers {
            let node = &circuit[reader.component];
            if node.part.role == Role::Bus && node.signal(0) != origin {
                buses.push(reader.component);
                waiting.push(node.signal(0));
            }
        }
    }
    buses
}

fn lines_of(circuit: &Circuit, bus: ComponentId) -> impl Iterator<Item = Line> {
    circuit[bus].drawings.iter().enumerate().filter_map(move |(index, drawing)| {
        let Symbol::Bus { line, .. } = drawing.symbol else { return None };
        let ends = bus_ends(drawing.rect, line);
        let passage = Passage { entry: ends[0], distance: 0.0, length: 0, readers: 0 };
        Some(Line { key: (bus, index), ends, is_arrow: is_arrow(line), gap: f32::MAX, parent: None, passage })
    })
}

/// From a spot to the nearest graphic of a component.
fn gap_to(circuit: &Circuit, component: ComponentId, spot: Spot) -> f32 {
    let gap = |area: Area| {
        spot.distance(Spot::new(spot.x.max(area.left).min(area.right), spot.y.max(area.top).min(area.bottom)))
    };
    circuit[component].drawings.iter().map(|drawing| gap(drawing.rect.into())).fold(f32::MAX, f32::min)
}

/// Reaches the lines one by one, always across the smallest gap.
fn spread(lines: &mut [Line]) {
    let mut waiting: Vec<usize> = (0..lines.len()).collect();
    while let Some(next) =
        (0..waiting.len()).min_by(|&a, &b| lines[waiting[a]].gap.total_cmp(&lines[waiting[b]].gap))
    {
        let reached = waiting.remove(next);
        for &other in &waiting {
            let Ok([from, to]) = lines.get_disjoint_mut([reached, other]) else { continue };
            let mut contacts: Vec<[Spot; 2]> =
                to.doors().iter().map(|&door| [from.nearest(door), door]).collect();
            if !to.is_arrow {
                contacts.extend(from.ends.map(|end| [end, to.nearest(end)]));
            }
            for [exit, entry] in contacts {
                to.offer(exit.distance(entry), entry, from.distance_to(exit), Some(reached));
            }
        }
    }
}

/// Notes, on the lines of one bus, which of its readers each leads to. A line that leads to none counts for all.
fn mark_readers(circuit: &Circuit, bus: ComponentId, lines: &mut [Line]) {
    let own: Vec<usize> = (0..lines.len()).filter(|&index| lines[index].key.0 == bus).collect();
    for (number, reader) in circuit[circuit[bus].signal(0)].readers.iter().enumerate() {
        let gap = |index: usize| {
            let exits = lines[index].ends.into_iter().filter(|&end| end != lines[index].passage.entry);
            exits.map(|end| gap_to(circuit, reader.component, end)).fold(f32::MAX, f32::min)
        };
        let mut next = own
            .iter()
            .copied()
            .min_by(|&a, &b| gap(a).total_cmp(&gap(b)))
            .filter(|&last| gap(last) < f32::MAX);
        while let Some(index) = next {
            if lines[index].key.0 == bus {
                lines[index].passage.readers |= Course::bit_of(number);
            }
            next = lines[index].parent;
        }
    }
    for index in own {
        let readers = &mut lines[index].passage.readers;
        *readers = if *readers == 0 { u64::MAX } else { *readers };
    }
}
