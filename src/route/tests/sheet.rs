//! Builds problems, and checks drawings by brute force.

use std::collections::BTreeSet;

use fastrand::Rng;
use rustc_hash::FxHashSet;

use crate::geometry::{Point, Rect, Segment, Side};
use crate::route::{Edit, Monitor, Net, NetId, Obstacle, ObstacleId, Pin, Problem, Route, Router, Settings};

pub const SETTINGS: Settings =
    Settings { turn_penalty: 350, crossover_penalty: 100, min_distance: 5, halo: 5 };

#[derive(Clone, Debug, Default)]
pub struct Sheet {
    pub problem: Problem,
}

pub fn segment(from: (i32, i32), to: (i32, i32)) -> Segment {
    Segment::new(Point::new(from.0, from.1), Point::new(to.0, to.1))
}

pub fn random_settings(rng: &mut Rng) -> Settings {
    let mut penalty = || if rng.bool() { rng.i32(Settings::PENALTIES) } else { 0 };
    let (turn_penalty, crossover_penalty) = (penalty(), penalty());
    Settings { turn_penalty, crossover_penalty, min_distance: rng.i32(3..=8), halo: rng.i32(3..=10) }
}

impl Sheet {
    pub fn part(&mut self, x: i32, y: i32, width: i32, height: i32) -> ObstacleId {
        self.problem.obstacles.push(Obstacle { rect: Rect::new(x, y, width, height), halo: None });
        self.problem.obstacles.len() - 1
    }

    /// A pin this far along a side, from its top or left end.
    pub fn pin(&self, obstacle: ObstacleId, side: Side, offset: i32) -> Pin {
        let rect = self.problem.obstacles[obstacle].rect;
        let at = match side {
            Side::West => Point::new(rect.x, rect.y + offset),
            Side::East => Point::new(rect.right(), rect.y + offset),
            Side::North => Point::new(rect.x + offset, rect.y),
            Side::South => Point::new(rect.x + offset, rect.bottom()),
        };
        Pin { at, side, obstacle }
    }

    pub fn net(&mut self, source: Pin, sinks: &[Pin]) -> NetId {
        self.problem.nets.push(Net { source, sinks: sinks.to_vec(), pinned: Vec::new() });
        self.problem.nets.len() - 1
    }

    /// A net from the east of one part to the west of another, each at an offset.
    pub fn link(&mut self, from: (ObstacleId, i32), to: (ObstacleId, i32)) -> NetId {
        self.net(self.pin(from.0, Side::East, from.1), &[self.pin(to.0, Side::West, to.1)])
    }

    /// Parts on a jittered grid with pins on every side, and room for every wire.
    pub fn roomy(rng: &mut Rng, columns: i32, rows: i32) -> Self {
        let mut sheet = Self::default();
        let mut pins = Vec::new();
        for cell in 0..columns * rows {
            let (x, y) = (80 + cell % columns * 180 + rng.i32(0..50), 80 + cell / columns * 180);
            let part = sheet.part(x, y + rng.i32(0..50), rng.i32(40..60), rng.i32(40..60));
            pins.extend(Side::ALL.into_iter().flat_map(|side| [10, 30].map(|at| sheet.pin(part, side, at))));
        }
        rng.shuffle(&mut pins);
        pins.truncate(pins.len() / 3);
        sheet.join_at_random(rng, pins);
        sheet
    }

    /// Parts thrown on top of each other and against the sheet's edge, with pins anywhere on them.
    pub fn chaotic(rng: &mut Rng) -> Self {
        let mut sheet = Self::default();
        let (mut pins, grid) = (Vec::new(), [1, 5, 10][rng.usize(..3)]);
        let mut snapped = |most: i32| rng.i32(0..=most) / grid * grid;
        for _ in 0..14 {
            let (width, height) = (snapped(60), snapped(60));
            let part = sheet.part(snapped(200), snapped(200), width, height);
            let sides = Side::ALL.into_iter().zip([height, height, width, width]);
            pins.extend(sides.map(|(side, length)| sheet.pin(part, side, snapped(length))));
        }
        rng.shuffle(&mut pins);
        pins.truncate(36);
        sheet.join_at_random(rng, pins);
        sheet
    }

    fn join_at_random(&mut self, rng: &mut Rng, mut pins: Vec<Pin>) {
        while pins.len() >= 2 {
            let group = pins.split_off(pins.len().saturating_sub(rng.usize(2..=4)));
            self.net(group[0], &group[1..]);
        }
    }

    /// Moves a part with its pins, and returns that as an edit.
    pub fn shift(&mut self, part: ObstacleId, offset: Point) -> Edit {
        let obstacle = &mut self.problem.obstacles[part];
        (obstacle.rect.x, obstacle.rect.y) = (obstacle.rect.x + offset.x, obstacle.rect.y + offset.y);
        let mut edit = Edit { obstacles: vec![(part, Some(*obstacle))], nets: Vec::new() };
        for (id, net) in self.problem.nets.iter_mut().enumerate() {
            let pins = net.sinks.iter_mut().chain([&mut net.source]).filter(|pin| pin.obstacle == part);
            if pins.map(|pin| pin.at = pin.at + offset).count() > 0 {
                edit.nets.push((id, Some(net.clone())));
            }
        }
        edit
    }

    /// Routes, and checks that the result is legal.
    pub fn route(&self, settings: Settings) -> Router {
        let router = Router::route(self.problem.clone(), settings, &Monitor::default()).unwrap();
        self.check(&router);
        router
    }

    pub fn routes(&self, router: &Router) -> Vec<Route> {
        (0..self.problem.nets.len()).map(|id| router.wires(id).clone()).collect()
    }

    pub fn check(&self, router: &Router) {
        let routes = self.routes(router);
        for (id, (net, route)) in self.problem.nets.iter().zip(&routes).enumerate() {
            check_tree(net, route);
            self.check_obstacles(net, route);
            routes[..id].iter().for_each(|other| check_apart(route, other));
        }
        let metrics = router.metrics();
        assert_eq!((metrics.shorts, metrics.through), (0, 0));
    }

    /// Whether unit steps lead from the front of the source to the front of a sink. For chaotic sheets.
    pub fn can_reach(&self, net: &Net, sink: Pin) -> bool {
        let walls: Vec<Rect> = self.walls(net).collect();
        let step = |from: Point, side: Side| {
            let to = from + side.outward();
            let is_open = !walls.iter().any(|wall| wall.overlaps(Rect::spanning(from, to)));
            let is_on_wall = |wall: &Rect| wall.width * wall.height == 0 && wall.contains(to);
            (is_open && Rect::new(0, 0, 280, 280).contains(to) && !walls.iter().any(is_on_wall)).then_some(to)
        };
        let mut seen = FxHashSet::from_iter([net.source.at, sink.at]);
        let mut waiting = Vec::from_iter(step(net.source.at, net.source.side));
        let front = step(sink.at, sink.side);
        while let Some(point) = waiting.pop() {
            if Some(point) == front {
                return true;
            } else if seen.insert(point) {
                waiting.extend(Side::ALL.into_iter().filter_map(|side| step(point, side)));
            }
        }
        false
    }

    /// The obstacles that cover none of the net's pins.
    fn walls(&self, net: &Net) -> impl Iterator<Item = Rect> {
        let pins = || net.sinks.iter().chain([&net.source]).map(|pin| Rect::spanning(pin.at, pin.at));
        self.problem
            .obstacles
            .iter()
            .map(|obstacle| obstacle.rect)
            .filter(move |rect| !pins().any(|pin| rect.overlaps(pin)))
    }

    fn check_obstacles(&self, net: &Net, route: &Route) {
        for wall in self.walls(net) {
            assert_eq!(
                route.segments.iter().find(|segment| wall.overlaps(segment.bounds())),
                None,
                "in {wall:?}"
            );
        }
    }
}

fn check_tree(net: &Net, route: &Route) {
    let mut reached = BTreeSet::from([net.source.at]);
    for &Segment { from, to } in &route.segments {
        assert!((from.x == to.x) != (from.y == to.y), "{from:?} to {to:?} is not orthogonal");
        assert!(to.x >= 0 && to.y >= 0, "{to:?} is off the sheet");
        assert!(reached.contains(&from), "nothing feeds {from:?} in {net:?} {route:?}");
        assert!(reached.insert(to), "a loop closes at {to:?} in {net:?} {route:?}");
        let goes_on = route.segments.iter().any(|next| next.from == to);
        let is_needed = goes_on || net.sinks.iter().any(|sink| sink.at == to) || !net.pinned.is_empty();
        assert!(is_needed, "loose end at {to:?}");
    }
    for (sink, pin) in net.sinks.iter().enumerate() {
        let is_reported = route.unrouted.iter().any(|unrouted| unrouted.sink == sink);
        assert_ne!(reached.contains(&pin.at), is_reported, "{pin:?}");
    }
}

/// Two nets may meet only where both go straight on.
fn check_apart(a: &Route, b: &Route) {
    let mut meetings = BTreeSet::new();
    for (a, b) in a.segments.iter().flat_map(|a| b.segments.iter().map(move |b| (a, b))) {
        if a.bounds().grown(1).overlaps(b.bounds()) {
            assert_ne!(a.is_horizontal(), b.is_horizontal(), "{a:?} shares a stretch with {b:?}");
            let (flat, upright) = if a.is_horizontal() { (a, b) } else { (b, a) };
            meetings.insert(Point::new(upright.from.x, flat.from.y));
        }
    }
    for point in meetings {
        let ends = a.segments.iter().chain(&b.segments).flat_map(|segment| [segment.from, segment.to]);
        assert_eq!(ends.filter(|&end| end == point).count(), 0, "a wire ends on another at {point:?}");
    }
}
