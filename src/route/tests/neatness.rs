//! Small drawings whose best form is known.

use super::sheet::{SETTINGS, Sheet, segment};
use crate::geometry::{Point, Segment, Side};
use crate::route::{Monitor, Router, Settings};

/// The x of each upright segment of a net.
fn uprights(router: &Router, net: usize) -> Vec<i32> {
    router
        .wires(net)
        .segments
        .iter()
        .filter(|segment| !segment.is_horizontal())
        .map(|segment| segment.from.x)
        .collect()
}

#[test]
fn a_step_is_centred_whatever_the_penalties() {
    let mut sheet = Sheet::default();
    let (left, right) = (sheet.part(20, 20, 30, 20), sheet.part(150, 80, 30, 20));
    let net = sheet.link((left, 10), (right, 10));
    for settings in [SETTINGS, Settings::default()] {
        let wanted =
            [segment((50, 30), (100, 30)), segment((100, 30), (100, 90)), segment((100, 90), (150, 90))];
        assert_eq!(sheet.route(settings).wires(net).segments, wanted);
    }
}

#[test]
fn sinks_share_one_trunk() {
    let mut sheet = Sheet::default();
    let source = sheet.part(20, 140, 30, 20);
    let parts = [20, 80, 200, 260].map(|y| sheet.part(200, y, 30, 20));
    let net =
        sheet.net(sheet.pin(source, Side::East, 10), &parts.map(|part| sheet.pin(part, Side::West, 10)));
    let router = sheet.route(SETTINGS);
    let metrics = router.metrics();
    assert_eq!((metrics.bends, metrics.junctions), (2, 3));
    assert_eq!(uprights(&router, net), [190; 4]);
}

#[test]
fn parallel_wires_are_ordered_and_spread_evenly() {
    let mut sheet = Sheet::default();
    let (left, right) = (sheet.part(20, 20, 30, 100), sheet.part(190, 200, 30, 100));
    let nets = [10, 20, 30, 40, 50, 60].map(|offset| sheet.link((left, offset), (right, offset)));
    let router = sheet.route(SETTINGS);
    assert_eq!(router.metrics().crossings, 0);
    assert_eq!(nets.map(|net| uprights(&router, net)[0]), [170, 150, 130, 110, 90, 70]);
}

#[test]
fn a_wide_bus_has_no_crossings_even_while_it_is_dragged() {
    let mut sheet = Sheet::default();
    let (left, right) = (sheet.part(20, 20, 30, 340), sheet.part(380, 400, 30, 340));
    for bit in 1..=32 {
        sheet.link((left, 10 * bit), (right, 10 * bit));
    }
    let mut router = sheet.route(SETTINGS);
    let counts =
        |router: &Router| (router.metrics().bends, router.metrics().crossings, router.metrics().crowded);
    assert_eq!(counts(&router), (64, 0, 0));
    router.update(sheet.shift(right, Point::new(-7, 13)), &Monitor::default());
    assert_eq!(counts(&router), (64, 0, 0));
}

#[test]
fn a_channel_is_filled_to_its_last_track() {
    let mut sheet = Sheet::default();
    let (left, right) = (sheet.part(20, 0, 30, 900), sheet.part(85, 0, 30, 900));
    for offset in [10, 20, 30, 40, 50, 60] {
        sheet.link((left, offset), (right, offset + 200));
    }
    let metrics = sheet.route(SETTINGS).metrics();
    assert_eq!((metrics.open, metrics.crowded, metrics.bends), (0, 0, 12));
}

#[test]
fn an_overfull_channel_is_crowded_but_never_shorted() {
    let mut sheet = Sheet::default();
    let (left, right) = (sheet.part(20, 0, 30, 5000), sheet.part(68, 0, 30, 5000));
    for offset in [10, 20, 30, 40, 50, 60] {
        sheet.link((left, offset), (right, offset + 200));
    }
    let metrics = sheet.route(SETTINGS).metrics();
    assert_eq!(metrics.open, 0);
    assert!(metrics.crowded > 0);
}

#[test]
fn wires_that_swap_rows_get_a_dogleg() {
    let mut sheet = Sheet::default();
    let (left, right) = (sheet.part(20, 20, 30, 80), sheet.part(120, 20, 30, 80));
    sheet.link((left, 20), (right, 60));
    sheet.link((left, 60), (right, 20));
    let metrics = sheet.route(SETTINGS).metrics();
    assert_eq!((metrics.open, metrics.crowded, metrics.bends, metrics.crossings), (0, 0, 6, 1));
}

#[test]
fn penalties_trade_a_crossing_for_a_detour() {
    let mut sheet = Sheet::default();
    let (left, right) = (sheet.part(20, 100, 20, 20), sheet.part(200, 100, 20, 20));
    let (top, bottom) = (sheet.part(110, 60, 20, 20), sheet.part(110, 140, 20, 20));
    sheet.link((left, 10), (right, 10));
    sheet.net(sheet.pin(top, Side::South, 10), &[sheet.pin(bottom, Side::North, 10)]);
    let count = |turn_penalty, crossover_penalty| {
        let metrics = sheet.route(Settings { turn_penalty, crossover_penalty, ..SETTINGS }).metrics();
        (metrics.bends, metrics.crossings)
    };
    assert_eq!([count(0, 0), count(0, 500), count(350, 500)], [(0, 1), (4, 0), (0, 1)]);
}

#[test]
fn an_obstacle_keeps_its_own_halo() {
    let mut sheet = Sheet::default();
    let (left, right) = (sheet.part(20, 100, 20, 20), sheet.part(300, 100, 20, 20));
    let middle = sheet.part(150, 90, 40, 80);
    let net = sheet.link((left, 10), (right, 10));
    let top =
        |sheet: &Sheet| sheet.route(SETTINGS).wires(net).segments.iter().map(|segment| segment.to.y).min();
    assert_eq!(top(&sheet), Some(80));
    sheet.problem.obstacles[middle].halo = Some(30);
    assert_eq!(top(&sheet), Some(55));
}

#[test]
fn a_pinned_segment_stays_and_is_used() {
    let mut sheet = Sheet::default();
    let (left, right) = (sheet.part(20, 20, 30, 40), sheet.part(250, 120, 30, 40));
    let nets = [10, 30].map(|offset| sheet.link((left, offset), (right, offset)));
    for pinned in [segment((70, 30), (70, 130)), segment((100, 300), (200, 300)), segment((50, 30), (90, 30))]
    {
        sheet.problem.nets[nets[0]].pinned = vec![pinned];
        let router = sheet.route(SETTINGS);
        let segments = &router.wires(nets[0]).segments;
        let holds = |wire: &Segment| wire.bounds().union(pinned.bounds()) == wire.bounds();
        assert!(segments.iter().any(holds), "{segments:?}");
        assert!(segments.windows(2).all(|pair| pair[0].to == pair[1].from), "{segments:?}");
        assert_eq!((router.metrics().open, router.metrics().crowded), (0, 0));
    }
}
