//! Stored wires, and edits to a routed problem.

use fastrand::Rng;

use super::sheet::{SETTINGS, Sheet, segment};
use crate::geometry::{Point, Segment, Side};
use crate::route::{Edit, Metrics, Monitor, Reason, Router, Unrouted};

/// Two straight wires, far apart. Parts 0 and 1 have net 0, and parts 2 and 3 net 1.
fn two_rows() -> Sheet {
    let mut sheet = Sheet::default();
    for y in [50, 200] {
        let (left, right) = (sheet.part(20, y, 30, 20), sheet.part(300, y, 30, 20));
        sheet.link((left, 10), (right, 10));
    }
    sheet
}

#[test]
fn stored_wires_are_adopted_in_any_order_and_direction() {
    let rng = &mut Rng::with_seed(1);
    let sheet = Sheet::roomy(rng, 4, 3);
    let routes = sheet.routes(&sheet.route(SETTINGS));
    let reversed =
        |segments: &[Segment]| segments.iter().rev().map(|wire| Segment::new(wire.to, wire.from)).collect();
    let stored = routes.iter().map(|route| reversed(&route.segments)).collect();
    assert_eq!(sheet.routes(&Router::with_wires(sheet.problem.clone(), SETTINGS, stored)), routes);
}

#[test]
fn faulty_stored_wires_are_counted_and_tidied() {
    let mut sheet = two_rows();
    sheet.part(100, 40, 20, 40);
    let stored = vec![
        vec![segment((50, 60), (300, 60)), segment((200, 60), (200, 210)), segment((250, 60), (250, 300))],
        vec![segment((50, 210), (253, 210)), segment((253, 210), (253, 250))],
    ];
    let mut router = Router::with_wires(sheet.problem.clone(), SETTINGS, stored);
    let counts =
        Metrics { length: 883, bends: 1, crossings: 1, junctions: 2, cost: 1333, ..Metrics::default() };
    assert_eq!(router.metrics(), Metrics { open: 1, shorts: 1, through: 1, crowded: 1, ..counts });
    assert_eq!(router.wires(1).unrouted, [Unrouted { sink: 0, reason: Reason::NotWired }]);
    assert_eq!(router.tidy(&[0, 1], &Monitor::default()), [0, 1]);
    sheet.check(&router);
    assert_eq!(router.metrics().open, 0);
}

#[test]
fn a_part_dropped_on_a_wire_moves_that_wire_alone() {
    let mut sheet = two_rows();
    let mut router = sheet.route(SETTINGS);
    let before = sheet.routes(&router);
    let part = sheet.part(150, 45, 30, 30);
    assert_eq!(router.update(sheet.shift(part, Point::default()), &Monitor::default()), [0]);
    sheet.check(&router);
    assert!(router.update(sheet.shift(part, Point::new(0, 400)), &Monitor::default()).is_empty());
    assert_eq!(router.tidy(&[0], &Monitor::default()), [0]);
    assert_eq!(sheet.routes(&router), before);
}

#[test]
fn an_edit_that_changes_nothing_moves_nothing() {
    let mut sheet = Sheet::roomy(&mut Rng::with_seed(4), 4, 3);
    let mut router = sheet.route(SETTINGS);
    for part in 0..sheet.problem.obstacles.len() {
        assert!(router.update(sheet.shift(part, Point::default()), &Monitor::default()).is_empty());
    }
}

#[test]
fn nets_come_and_go() {
    let mut sheet = two_rows();
    let mut router = sheet.route(SETTINGS);
    let added = sheet.net(sheet.pin(0, Side::South, 10), &[sheet.pin(2, Side::North, 10)]);
    let edit = Edit {
        obstacles: Vec::new(),
        nets: vec![(0, None), (added, Some(sheet.problem.nets[added].clone()))],
    };
    assert_eq!(router.update(edit, &Monitor::default()), [0, added]);
    assert_eq!(router.wires(0).segments, []);
    assert_eq!(router.wires(added).segments, [segment((30, 70), (30, 200))]);
}

#[test]
fn a_new_pinned_segment_pushes_other_wires_aside() {
    let mut sheet = two_rows();
    let mut router = sheet.route(SETTINGS);
    sheet.problem.nets[0].pinned = vec![segment((120, 210), (220, 210))];
    let edit = Edit { obstacles: Vec::new(), nets: vec![(0, Some(sheet.problem.nets[0].clone()))] };
    assert_eq!(router.update(edit, &Monitor::default()), [0, 1]);
    sheet.check(&router);
    assert_eq!(router.metrics().open, 0);
}

#[test]
fn moving_one_sink_of_a_large_net_leaves_the_other_branches() {
    let mut sheet = Sheet::default();
    let source = sheet.part(20, 20, 30, 20);
    let parts: Vec<_> = (0..40).map(|row| sheet.part(200, 60 + 50 * row, 30, 20)).collect();
    let sinks: Vec<_> = parts.iter().map(|&part| sheet.pin(part, Side::West, 10)).collect();
    let net = sheet.net(sheet.pin(source, Side::East, 10), &sinks);
    let mut router = sheet.route(SETTINGS);
    let before = router.wires(net).segments.clone();
    router.update(sheet.shift(parts[20], Point::new(40, 5)), &Monitor::default());
    sheet.check(&router);
    // The branch itself, and the trunk on either side of it.
    assert_eq!(before.iter().filter(|old| !router.wires(net).segments.contains(old)).count(), 3);
}

#[test]
fn a_cancelled_edit_holds_and_can_be_finished() {
    let mut sheet = two_rows();
    let mut router = sheet.route(SETTINGS);
    let monitor = Monitor::default();
    monitor.cancel();
    let changed = router.update(sheet.shift(1, Point::new(0, 40)), &monitor);
    sheet.check(&router);
    assert_eq!(router.wires(0).unrouted, [Unrouted { sink: 0, reason: Reason::NotWired }]);
    router.tidy(&changed, &Monitor::default());
    assert_eq!(sheet.routes(&router), sheet.routes(&sheet.route(SETTINGS)));
}

#[test]
fn a_pinned_branch_leads_to_the_sink_by_its_end_and_not_to_the_nearest() {
    let mut sheet = Sheet::default();
    let [source, ahead, below] = [(20, 20), (200, 20), (250, 190)].map(|(x, y)| sheet.part(x, y, 30, 20));
    let sinks = [ahead, below].map(|part| sheet.pin(part, Side::West, 10));
    let net = sheet.net(sheet.pin(source, Side::East, 10), &sinks);
    sheet.problem.nets[net].pinned = vec![segment((100, 30), (100, 200))];
    let metrics = sheet.route(SETTINGS).metrics();
    assert_eq!((metrics.length, metrics.bends, metrics.open), (150 + 170 + 150, 1, 0));
}
