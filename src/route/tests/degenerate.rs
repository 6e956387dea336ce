//! Input that no tidy drawing would have.

use super::sheet::{SETTINGS, Sheet, segment};
use crate::geometry::{Point, Rect, Side};
use crate::route::{Edit, Monitor, Obstacle, Pin, Reason, Router, Settings};

fn reasons(router: &Router, net: usize) -> Vec<(usize, Reason)> {
    router.wires(net).unrouted.iter().map(|unrouted| (unrouted.sink, unrouted.reason)).collect()
}

/// Four overlapping walls round a square room. Returns the west one.
fn room(sheet: &mut Sheet, x: i32, y: i32, size: i32) -> usize {
    sheet.part(x, y, size, 10);
    sheet.part(x, y + size - 10, size, 10);
    sheet.part(x + size - 10, y, 10, size);
    sheet.part(x, y, 10, size)
}

#[test]
fn a_walled_in_sink_names_the_wall_and_is_wired_once_it_goes() {
    for size in [120, 100_000] {
        let mut sheet = Sheet::default();
        let (source, free) = (sheet.part(20, 20, 30, 20), sheet.part(100, 20, 30, 20));
        let wall = room(&mut sheet, 200, 100, size);
        let shut = sheet.part(250, 150, 20, 20);
        let sinks = [free, shut].map(|part| sheet.pin(part, Side::West, 10));
        let net = sheet.net(sheet.pin(source, Side::East, 10), &sinks);
        let mut router = sheet.route(SETTINGS);
        assert_eq!(reasons(&router, net), [(1, Reason::WalledIn(wall))]);
        let edit = Edit { obstacles: vec![(wall, None)], nets: Vec::new() };
        assert_eq!(router.update(edit, &Monitor::default()), [net]);
        assert_eq!(reasons(&router, net), []);
    }
}

#[test]
fn a_walled_in_source_reaches_only_its_own_room() {
    let mut sheet = Sheet::default();
    let walls = room(&mut sheet, 200, 100, 150);
    let parts = [(230, 130), (290, 190), (20, 20)].map(|(x, y)| sheet.part(x, y, 20, 20));
    let sinks = [parts[1], parts[2]].map(|part| sheet.pin(part, Side::West, 10));
    let net = sheet.net(sheet.pin(parts[0], Side::East, 10), &sinks);
    let found = reasons(&sheet.route(SETTINGS), net);
    assert!(matches!(found[..], [(1, Reason::WalledIn(wall))] if wall <= walls), "{found:?}");
}

#[test]
fn a_shared_pin_goes_to_one_net_and_the_other_names_it() {
    let mut sheet = Sheet::default();
    let parts = [(20, 20), (20, 200), (150, 20)].map(|(x, y)| sheet.part(x, y, 30, 20));
    let nets = [parts[0], parts[1]].map(|part| sheet.link((part, 10), (parts[2], 10)));
    let router = sheet.route(SETTINGS);
    assert_eq!(reasons(&router, nets[0]), []);
    assert_eq!(reasons(&router, nets[1]), [(0, Reason::SharedPin(nets[0]))]);
}

#[test]
fn facing_pins_are_joined_across_the_narrowest_gaps() {
    for (gap, offset) in [(0, 10), (1, 10), (1, 11), (1, 17), (2, 13), (3, 2)] {
        let mut sheet = Sheet::default();
        let (left, right) = (sheet.part(20, 20, 30, 20), sheet.part(50 + gap, 20, 30, 20));
        sheet.link((left, 10), (right, offset));
        let metrics = sheet.route(SETTINGS).metrics();
        assert_eq!((metrics.open, metrics.length), (0, (gap + (offset - 10).abs()) as u64));
    }
}

#[test]
fn a_covered_pin_is_reached_through_its_cover() {
    let mut sheet = Sheet::default();
    let (left, right) = (sheet.part(20, 20, 30, 20), sheet.part(150, 20, 30, 20));
    sheet.part(135, 10, 20, 40);
    let net = sheet.link((left, 10), (right, 10));
    assert_eq!(sheet.route(SETTINGS).wires(net).segments, [segment((50, 30), (150, 30))]);
}

#[test]
fn wires_stay_on_the_sheet() {
    for (x, leftmost) in [(20, Some(10)), (3, Some(2)), (1, Some(0)), (0, None), (-5, None)] {
        let mut sheet = Sheet::default();
        let (sink, source) = (sheet.part(x, 20, 30, 20), sheet.part(100, 100, 30, 20));
        let net = sheet.link((source, 10), (sink, 10));
        let router = sheet.route(SETTINGS);
        assert_eq!(router.wires(net).segments.iter().map(|segment| segment.to.x).min(), leftmost);
        assert_eq!(reasons(&router, net) == [(0, Reason::OutOfBounds)], leftmost.is_none());
    }
}

#[test]
fn huge_distances_and_boxes_cost_no_more_bends() {
    let mut sheet = Sheet::default();
    let (left, right) = (sheet.part(20, 5_000_000, 30, 20), sheet.part(10_000_000, 5_000_100, 30, 20));
    sheet.part(1_000_000, 1_000_000, 8_000_000, 8_000_000);
    sheet.link((left, 10), (right, 10));
    let metrics = sheet.route(SETTINGS).metrics();
    assert_eq!((metrics.open, metrics.bends), (0, 4));
}

#[test]
fn values_out_of_range_are_refused_or_clamped() {
    let mut sheet = Sheet::default();
    let (left, right) = (sheet.part(20, 20, 30, 20), sheet.part(150, 20, 30, 20));
    for rect in [Rect::new(i32::MAX, i32::MIN, i32::MAX, i32::MIN), Rect::new(400, 400, -10, i32::MAX)] {
        sheet.problem.obstacles.push(Obstacle { rect, halo: Some(i32::MIN) });
    }
    let far = Pin { at: Point::new(i32::MAX, i32::MIN), side: Side::East, obstacle: 99 };
    let net = sheet.net(sheet.pin(left, Side::East, 10), &[sheet.pin(right, Side::West, 10), far]);
    sheet.problem.nets[net].pinned = vec![segment((0, 0), (9, 9)), segment((i32::MIN, 3), (i32::MAX, 3))];
    let (lost, lonely) = (sheet.net(far, &[sheet.pin(right, Side::East, 10)]), sheet.net(far, &[]));
    let settings =
        Settings { turn_penalty: i32::MAX, crossover_penalty: -1, min_distance: 0, halo: i32::MAX };
    let router = Router::route(sheet.problem, settings, &Monitor::default()).unwrap();
    assert_eq!(router.wires(net).segments, [segment((50, 30), (150, 30))]);
    assert_eq!(reasons(&router, net), [(1, Reason::OutOfBounds)]);
    assert_eq!(reasons(&router, lost), [(0, Reason::OutOfBounds)]);
    assert_eq!(reasons(&router, lonely), []);
}

#[test]
fn an_empty_problem_has_an_empty_drawing() {
    assert_eq!(Sheet::default().route(SETTINGS).metrics().cost, 0);
}
