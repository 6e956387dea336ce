//! What holds for every placement.

use fastrand::Rng;

use super::sheet::{SETTINGS, Sheet, random_settings};
use crate::geometry::{Point, Segment};
use crate::route::{Cancelled, Monitor, Reason, Router, Step};

#[test]
fn roomy_placements_are_routed_in_full_and_uncrowded() {
    for seed in 0..30 {
        let rng = &mut Rng::with_seed(seed);
        let metrics = Sheet::roomy(rng, 4, 3).route(random_settings(rng)).metrics();
        assert_eq!((metrics.open, metrics.crowded), (0, 0), "seed {seed}");
    }
}

#[test]
fn chaotic_placements_are_legal_and_explain_what_is_missing() {
    let (mut sinks, mut missing) = (0, 0);
    for seed in 1000..1040 {
        let rng = &mut Rng::with_seed(seed);
        let sheet = Sheet::chaotic(rng);
        let routes = sheet.routes(&sheet.route(random_settings(rng)));
        let unrouted: Vec<_> = routes.iter().flat_map(|route| &route.unrouted).collect();
        assert!(unrouted.iter().all(|unrouted| unrouted.reason != Reason::NotWired), "seed {seed}");
        sinks += sheet.problem.nets.iter().map(|net| net.sinks.len()).sum::<usize>();
        missing += unrouted.len();
    }
    assert!(missing > 0 && missing * 4 < sinks, "{missing} of {sinks} sinks have no wire");
}

#[test]
fn a_sink_is_walled_in_only_if_a_flood_fill_cannot_reach_it() {
    let mut walled = 0;
    for seed in 0..10 {
        let sheet = Sheet::chaotic(&mut Rng::with_seed(seed));
        for net in &sheet.problem.nets {
            let mut alone = sheet.clone();
            alone.problem.nets = vec![net.clone()];
            for unrouted in &alone.route(SETTINGS).wires(0).unrouted {
                let sink = net.sinks[unrouted.sink];
                assert!(!alone.can_reach(net, sink), "seed {seed}: {unrouted:?} of {net:?}");
                walled += 1;
            }
        }
    }
    assert!(walled > 0);
}

#[test]
fn edits_keep_wires_legal_and_report_exactly_what_changed() {
    for seed in 0..10 {
        let rng = &mut Rng::with_seed(seed);
        let mut sheet = if seed % 2 == 0 { Sheet::roomy(rng, 4, 3) } else { Sheet::chaotic(rng) };
        let mut router = sheet.route(random_settings(rng));
        for _ in 0..25 {
            let before = sheet.routes(&router);
            let reach = [2, 20, 150][rng.usize(..3)];
            let offset = Point::new(rng.i32(-reach..=reach), rng.i32(-reach..=reach));
            let edit = sheet.shift(rng.usize(..sheet.problem.obstacles.len()), offset);
            let changed = router.update(edit, &Monitor::default());
            sheet.check(&router);
            let differing: Vec<_> = (0..before.len()).filter(|&id| before[id] != *router.wires(id)).collect();
            assert_eq!(changed, differing, "seed {seed}");
        }
    }
}

#[test]
fn the_thread_count_changes_nothing() {
    let sheet = Sheet::roomy(&mut Rng::with_seed(1), 6, 5);
    let on_threads = |count| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(count).build().unwrap();
        pool.install(|| sheet.routes(&sheet.route(SETTINGS)))
    };
    assert_eq!(on_threads(1), on_threads(5));
}

#[test]
fn the_order_of_nets_and_sinks_changes_nothing() {
    for seed in 0..6 {
        let rng = &mut Rng::with_seed(seed);
        let mut sheet = if seed % 2 == 0 { Sheet::roomy(rng, 4, 3) } else { Sheet::chaotic(rng) };
        let wires = |sheet: &Sheet| {
            let routes = sheet.routes(&sheet.route(SETTINGS));
            let mut wires: Vec<Vec<Segment>> = routes.into_iter().map(|route| route.segments).collect();
            wires.sort();
            wires
        };
        let first = wires(&sheet);
        rng.shuffle(&mut sheet.problem.nets);
        sheet.problem.nets.iter_mut().for_each(|net| net.sinks.reverse());
        assert_eq!(first, wires(&sheet), "seed {seed}");
    }
}

#[test]
fn the_recorded_steps_rebuild_the_result() {
    let sheet = Sheet::roomy(&mut Rng::with_seed(2), 4, 3);
    let monitor = Monitor::recording();
    let router = Router::route(sheet.problem.clone(), SETTINGS, &monitor).unwrap();
    let mut replayed = vec![Vec::new(); sheet.problem.nets.len()];
    let (mut searched, mut ripped) = (0, 0);
    for step in monitor.take_steps() {
        match step {
            Step::Searched { window, front, .. } => {
                assert!(front.iter().all(|&point| window.contains(point)));
                searched += front.len();
            }
            Step::RippedUp { net } => ripped += std::mem::take(&mut replayed[net]).len(),
            Step::Routed { net, segments } | Step::Spread { net, segments } => replayed[net] = segments,
        }
    }
    assert!(searched > 0 && ripped > 0);
    let routes = sheet.routes(&router);
    assert!(routes.iter().map(|route| &route.segments).eq(&replayed));
    assert_eq!(routes, sheet.routes(&sheet.route(SETTINGS)));
    assert_eq!(monitor.progress(), 1.0);
}

#[test]
fn a_cancelled_route_gives_no_result() {
    let monitor = Monitor::default();
    monitor.cancel();
    let problem = Sheet::roomy(&mut Rng::with_seed(3), 4, 3).problem;
    assert_eq!(Router::route(problem, SETTINGS, &monitor).err(), Some(Cancelled));
    assert!(monitor.progress() < 1.0);
}
