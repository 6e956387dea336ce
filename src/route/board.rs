//! Obstacles, nets and wires as they stand, and views of them in which some nets are redrawn.

use std::collections::BTreeMap;

use super::cost::{Prices, Score};
use super::index::{Index, Item, Kind};
use super::problem::{
    COORDINATE_LIMIT, Edit, Net, NetId, Obstacle, ObstacleId, Pin, Reason, Route, Settings,
};
use super::shapes::{Bounds, Heading, Run};
use super::tree;
use crate::geometry::Point;

const LARGEST_HALO: i32 = 1000;
const MOST_SCANNED_ITEMS: usize = 200;
const LARGEST_SMALL_NET: usize = 16;

/// A pin in the form that the search uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Terminal {
    pub at: Point,
    pub outward: Heading,
    pub obstacle: Option<ObstacleId>,
}

impl From<&Pin> for Terminal {
    fn from(pin: &Pin) -> Self {
        Self { at: pin.at, outward: pin.side.into(), obstacle: Some(pin.obstacle) }
    }
}

/// A net in a form that does not depend on the order in which it was written.
#[derive(Clone, Debug)]
pub struct Signal {
    pub id: NetId,
    pub net: Net,
    /// The pins that are on the sheet, sorted, one to a point. Empty if the source is not among them.
    pub terminals: Vec<Terminal>,
    pub pinned: Vec<Run>,
}

impl Signal {
    fn new(id: NetId, net: Net) -> Self {
        let is_on_sheet =
            |pin: &&Pin| [pin.at.x, pin.at.y].iter().all(|v| (0..=COORDINATE_LIMIT).contains(v));
        let mut pins: Vec<&Pin> = net.sinks.iter().filter(is_on_sheet).collect();
        pins.sort_unstable_by_key(|pin| (pin.at, pin.side));
        pins.insert(pins.partition_point(|pin| pin.at < net.source.at), &net.source);
        pins.dedup_by_key(|pin| pin.at);
        if pins.len() < 2 || !is_on_sheet(&&net.source) {
            pins.clear();
        }
        let terminals = pins.into_iter().map(Terminal::from).collect();
        let pinned = tree::merged(net.pinned.iter().copied().filter_map(Run::of).collect());
        Self { id, net, terminals, pinned }
    }

    pub fn source(&self) -> Terminal {
        Terminal::from(&self.net.source)
    }

    /// Whether the net has too many pins to be rerouted for the sake of neatness alone.
    pub fn is_large(&self) -> bool {
        self.terminals.len() > LARGEST_SMALL_NET
    }

    pub fn has_pin_at(&self, point: Point) -> bool {
        self.terminals.binary_search_by_key(&point, |terminal| terminal.at).is_ok()
    }

    /// The terminals that lie within the area's range of x.
    pub fn terminals_near(&self, area: Bounds) -> &[Terminal] {
        let first = self.terminals.partition_point(|terminal| terminal.at < area.corner());
        &self.terminals[first..self.terminals.partition_point(|terminal| terminal.at <= area.far_corner())]
    }

    /// Sorts nets by geometry, small ones first, so that no result depends on their ids.
    pub fn rank(&self) -> impl Ord + use<> {
        let points: Vec<Point> = self.terminals.iter().map(|terminal| terminal.at).collect();
        let extent = points.iter().map(|&point| Bounds::only(point)).reduce(Bounds::union);
        (extent.map_or(0, Bounds::half_perimeter), self.net.source.at, points)
    }
}

/// The wires of one net.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Wiring {
    /// Sorted, with no two on one line touching.
    pub runs: Vec<Run>,
    /// The terminals that have no wire.
    pub missing: Vec<(Terminal, Reason)>,
}

impl Wiring {
    /// The runs and the pinned segments, with whatever they leave out marked as not wired.
    pub fn partial(signal: &Signal, mut runs: Vec<Run>) -> Self {
        runs.extend(&signal.pinned);
        let runs = tree::merged(runs);
        let bare = signal.terminals.iter().filter(|terminal| tree::runs_at(&runs, terminal.at).count() == 0);
        Self { missing: bare.map(|terminal| (*terminal, Reason::NotWired)).collect(), runs }
    }

    /// The wires that `route` was published from.
    pub fn drawn_as(signal: &Signal, route: &Route) -> Self {
        let mut wiring = Self::partial(signal, route.segments.iter().copied().filter_map(Run::of).collect());
        let reasons: BTreeMap<Point, Reason> = (route.unrouted.iter())
            .filter_map(|open| Some((signal.net.sinks.get(open.sink)?.at, open.reason)))
            .collect();
        for (terminal, reason) in &mut wiring.missing {
            *reason = *reasons.get(&terminal.at).or(reasons.values().next()).unwrap_or(reason);
        }
        wiring
    }
}

#[derive(Clone, Debug)]
pub struct Board {
    pub settings: Settings,
    pub prices: Prices,
    pub index: Index,
    obstacles: Vec<Option<(Obstacle, Item)>>,
    signals: Vec<Option<Signal>>,
    wirings: Vec<Wiring>,
}

impl Board {
    /// A board with no wires but the pinned ones.
    pub fn new(sheet: impl Into<Edit>, settings: Settings) -> Self {
        let settings = settings.clamped();
        let mut board = Self {
            settings,
            prices: Prices::new(settings),
            index: Index::default(),
            obstacles: Vec::new(),
            signals: Vec::new(),
            wirings: Vec::new(),
        };
        let Edit { obstacles, nets } = sheet.into();
        obstacles.into_iter().for_each(|(id, obstacle)| board.set_obstacle(id, obstacle));
        nets.into_iter().for_each(|(id, net)| board.set_net(id, net));
        board
    }

    /// The edit that puts these obstacles and nets on an empty board.
    pub fn sheet(&self) -> Edit {
        Edit {
            obstacles: self.obstacles.iter().map(|slot| slot.map(|(given, _)| given)).enumerate().collect(),
            nets: self.signals().map(|signal| (signal.id, Some(signal.net.clone()))).collect(),
        }
    }

    pub fn obstacle(&self, id: ObstacleId) -> Option<Item> {
        self.obstacles.get(id)?.map(|(_, item)| item)
    }

    pub fn signal(&self, id: NetId) -> Option<&Signal> {
        self.signals.get(id)?.as_ref()
    }

    pub fn signals(&self) -> impl Iterator<Item = &Signal> {
        self.signals.iter().flatten()
    }

    /// Those of the nets that exist, once each, in the order of [`Signal::rank`].
    pub fn ranked(&self, nets: impl IntoIterator<Item = NetId>) -> Vec<NetId> {
        let mut signals: Vec<&Signal> = nets.into_iter().filter_map(|id| self.signal(id)).collect();
        signals.sort_by_cached_key(|signal| (signal.rank(), signal.id));
        signals.dedup_by_key(|signal| signal.id);
        signals.into_iter().map(|signal| signal.id).collect()
    }

    pub fn wiring(&self, id: NetId) -> &Wiring {
        static EMPTY: Wiring = Wiring { runs: Vec::new(), missing: Vec::new() };
        self.wirings.get(id).unwrap_or(&EMPTY)
    }

    pub fn set_obstacle(&mut self, id: ObstacleId, obstacle: Option<Obstacle>) {
        self.obstacles.resize(self.obstacles.len().max(id + 1), None);
        let item = obstacle.map(|Obstacle { rect, halo }| {
            let halo = halo.map_or(self.settings.halo, |halo| halo.clamp(1, LARGEST_HALO));
            Item::new(Kind::Obstacle, Bounds::clipped(rect), halo, id)
        });
        if let Some((_, old)) = std::mem::replace(&mut self.obstacles[id], obstacle.zip(item)) {
            self.index.remove(old);
        }
        if let Some(new) = item {
            self.index.insert(new);
        }
    }

    /// Replaces a net, and leaves it with no wires but the pinned ones.
    pub fn set_net(&mut self, id: NetId, net: Option<Net>) {
        let count = self.signals.len().max(id + 1);
        self.signals.resize(count, None);
        self.wirings.resize(count, Wiring::default());
        let signal = net.map(|net| Signal::new(id, net));
        let wiring = signal.as_ref().map(|signal| Wiring::partial(signal, Vec::new())).unwrap_or_default();
        let old = self.items(id, &self.wirings[id]);
        self.signals[id] = signal;
        self.exchange(&old, &self.items(id, &wiring));
        self.wirings[id] = wiring;
    }

    pub fn set_wiring(&mut self, id: NetId, wiring: Wiring) {
        let [old, new] = [&self.wirings[id], &wiring].map(|wiring| self.items(id, wiring));
        self.exchange(&old, &new);
        self.wirings[id] = wiring;
    }

    /// Most of a net usually stays, so only the difference goes to the index.
    fn exchange(&mut self, old: &[Item], new: &[Item]) {
        old.iter().filter(|item| new.binary_search(item).is_err()).for_each(|item| self.index.remove(*item));
        new.iter().filter(|item| old.binary_search(item).is_err()).for_each(|item| self.index.insert(*item));
    }

    /// What a net with these wires shows to the others. Sorted.
    pub fn items(&self, id: NetId, wiring: &Wiring) -> Vec<Item> {
        let item = |kind, bounds| Item::new(kind, bounds, self.settings.min_distance, id);
        let mut items: Vec<Item> = wiring.runs.iter().map(|run| item(Kind::Wire, run.bounds())).collect();
        for (Terminal { at, outward, .. }, _) in &wiring.missing {
            items.push(item(Kind::Stub, Bounds::between(*at, outward.advance(*at, self.settings.halo + 1))));
        }
        for Terminal { at, .. } in self.signal(id).iter().flat_map(|signal| &signal.terminals) {
            if !tree::runs_at(&wiring.runs, *at).any(|run| wiring.runs[run].ends().contains(at)) {
                items.push(item(Kind::Pin, Bounds::only(*at)));
            }
        }
        items.sort_unstable();
        items.dedup();
        items
    }

    /// The score of some nets if they had these wires, with each meeting between them counted once.
    pub fn score<'a>(&self, wirings: impl Iterator<Item = (NetId, &'a Wiring)> + Clone) -> Score {
        let mut view = View::without(self, wirings.clone().map(|(id, _)| id).collect());
        let mut total = Score::default();
        let mut wirings = wirings.peekable();
        while let Some((id, wiring)) = wirings.next() {
            total =
                total + self.signal(id).map(|signal| Score::of(&view, signal, wiring)).unwrap_or_default();
            if wirings.peek().is_some() {
                view.draw(id, wiring);
            }
        }
        total
    }

    pub fn current_score(&self, nets: &[NetId]) -> Score {
        self.score(nets.iter().map(|&id| (id, self.wiring(id))))
    }
}

/// A private draft over the board, so that many threads can try changes at once.
pub struct View<'a> {
    pub board: &'a Board,
    hidden: Vec<NetId>,
    drawn: Vec<Item>,
    /// Nets drawn with too many items to scan.
    indexed: Vec<(NetId, Index)>,
}

impl<'a> View<'a> {
    pub fn without(board: &'a Board, hidden: Vec<NetId>) -> Self {
        Self { board, hidden, drawn: Vec::new(), indexed: Vec::new() }
    }

    /// Shows one of the hidden nets with these wires.
    pub fn draw(&mut self, id: NetId, wiring: &Wiring) {
        self.erase(id);
        let items = self.board.items(id, wiring);
        if items.len() <= MOST_SCANNED_ITEMS {
            self.drawn.extend(items);
        } else {
            let mut index = Index::default();
            items.into_iter().for_each(|item| index.insert(item));
            self.indexed.push((id, index));
        }
    }

    pub fn erase(&mut self, id: NetId) {
        self.drawn.retain(|item| item.owner() != id);
        self.indexed.retain(|(other, _)| *other != id);
    }

    pub fn visit(&self, area: Bounds, mut visitor: impl FnMut(&Item)) {
        self.board.index.visit(area, |item| {
            if item.is_obstacle() || !self.hidden.contains(&item.owner()) {
                visitor(item);
            }
        });
        self.indexed.iter().for_each(|(_, index)| index.visit(area, &mut visitor));
        self.drawn.iter().filter(|item| item.zone().touches(area)).for_each(visitor);
    }

    /// Visits what concerns a wire of `signal`. A point shared by two pins goes to the first wire there.
    pub fn visit_as(&self, signal: &Signal, area: Bounds, mut visitor: impl FnMut(&Item)) {
        self.visit(area, |item| {
            let mut item = *item;
            let is_covered = |terminal: &Terminal| item.bounds.overlaps(Bounds::only(terminal.at));
            match item.kind {
                Kind::Obstacle if signal.terminals_near(item.bounds).iter().any(is_covered) => {
                    item.kind = Kind::Cover;
                }
                Kind::Pin if signal.has_pin_at(item.bounds.corner()) => return,
                _ => {}
            }
            visitor(&item);
        });
    }
}
