use super::*;
use crate::geometry::{Point, Rect, Side};
use crate::route::{self, Metrics, Router};

fn gate(inputs: i32) -> Block {
    let pin = |offset, side| Pin { offset, side, can_swap: side == Side::West, is_clocked: false };
    let height = 20 * inputs.max(1);
    let pins = (0..inputs).map(|row| pin(Point::new(0, 10 + 20 * row), Side::West));
    let pins = [pin(Point::new(40, height / 2), Side::East)].into_iter().chain(pins).collect();
    Block { size: Point::new(40, height), pins, ..Block::default() }
}

/// Each block reads those that are listed for it.
fn gates(reads: &[&[usize]]) -> Problem {
    let blocks = reads.iter().map(|read| gate(read.len() as i32)).collect();
    let mut nets: Vec<Net> = (0..reads.len())
        .map(|block| Net { source: End { block, pin: 0 }, sinks: vec![], wish: vec![] })
        .collect();
    for (block, read) in reads.iter().enumerate() {
        read.iter().zip(1..).for_each(|(&source, pin)| nets[source].sinks.push(End { block, pin }));
    }
    nets.retain(|net| !net.sinks.is_empty());
    Problem { blocks, nets }
}

/// Boxes of any size, off the grid, with pins on all sides and wired anyhow.
fn chaos(random: &mut fastrand::Rng) -> Problem {
    let (mut problem, mut ends) = (Problem::default(), Vec::new());
    for block in 0..random.usize(1..25) {
        let rect = Rect::new(0, 0, random.i32(20..70), random.i32(20..70));
        let mut pins = Vec::new();
        for side in Side::ALL {
            let along = |row: i32| 3 + 7 * row;
            let offsets =
                (0..random.i32(0..3)).map(|row| rect.point_on(side, Point::new(along(row), along(row))));
            pins.extend(offsets.map(|offset| Pin {
                offset,
                side,
                can_swap: side == Side::West,
                is_clocked: random.u8(..5) == 0,
            }));
        }
        ends.extend((0..pins.len()).map(|pin| End { block, pin }));
        let kind = [Kind::Plain, Kind::Plain, Kind::Input, Kind::Output][random.usize(..4)];
        problem.blocks.push(Block {
            size: Point::new(rect.width, rect.height),
            pins,
            kind,
            ..Block::default()
        });
    }
    random.shuffle(&mut ends);
    while ends.len() > 1 {
        let sinks = ends.split_off(ends.len() - random.usize(1..ends.len().min(5)));
        problem.nets.push(Net { source: ends.pop().unwrap(), sinks, wish: Vec::new() });
    }
    problem
}

/// By the router, which shares no code with the placer.
fn judged(problem: &Problem, layout: &Layout) -> Metrics {
    let boxes = problem.blocks.iter().zip(&layout.blocks);
    let rects: Vec<Rect> =
        boxes.map(|(block, placed)| Rect::spanning(placed.corner, placed.corner + block.size)).collect();
    for (index, rect) in rects.iter().enumerate() {
        assert!(rect.x >= 0 && rect.y >= 0 && !rects[..index].iter().any(|other| other.overlaps(*rect)));
    }
    let pin = |End { block, pin }| {
        let place = problem.blocks[block].pins[layout.blocks[block].places[pin]];
        route::Pin { at: layout.blocks[block].corner + place.offset, side: place.side, obstacle: block }
    };
    let net = |net: &Net| route::Net {
        source: pin(net.source),
        sinks: net.sinks.iter().copied().map(pin).collect(),
        pinned: vec![],
    };
    let obstacles = rects.iter().map(|&rect| route::Obstacle { rect, halo: None }).collect();
    let sheet = route::Problem { obstacles, nets: problem.nets.iter().map(net).collect() };
    let settings = route::Settings { min_distance: CLEARANCE, ..Default::default() };
    let metrics = Router::with_wires(sheet, settings, layout.wires.clone()).metrics();
    assert_eq!([metrics.open, metrics.shorts, metrics.through, metrics.crowded], [0; 4], "{problem:?}");
    metrics
}

fn laid_out(problem: &Problem, settings: Settings) -> Layout {
    lay_out(problem, settings, &|_| true).unwrap()
}

fn columns(layout: &Layout) -> Vec<usize> {
    let mut all: Vec<i32> = layout.blocks.iter().map(|block| block.corner.x).collect();
    all.sort_unstable();
    all.dedup();
    layout.blocks.iter().map(|block| all.binary_search(&block.corner.x).unwrap()).collect()
}

#[test]
fn any_problem_is_drawn_legally_with_any_settings_and_when_it_follows_nonsense() {
    let mut random = fastrand::Rng::with_seed(3);
    for round in 0..160 {
        let mut problem = chaos(&mut random);
        let settings = Settings {
            heading: [Heading::Right, Heading::Down][round % 2],
            levelling: [Levelling::Short, Levelling::Asap, Levelling::Alap, Levelling::Even][round / 2 % 4],
            terminals: [Terminals::Near, Terminals::Edge][round / 8 % 2],
            method: [Method::Sifting, Method::Displacement][round / 16 % 2],
        };
        judged(&problem, &laid_out(&problem, settings));

        let other = chaos(&mut random);
        let pairs: Vec<[usize; 2]> =
            (0..problem.blocks.len().min(other.blocks.len())).map(|block| [block; 2]).collect();
        let [first, second] = lay_out_together([&problem, &other], &pairs, settings, &|_| true).unwrap();
        judged(&problem, &first);
        judged(&other, &second);

        for block in &mut problem.blocks {
            block.wish = random.bool().then(|| Point::new(random.i32(0..400), random.i32(0..400)));
        }
        judged(&problem, &laid_out(&problem, settings));
    }
}

#[test]
fn each_levelling_puts_a_part_with_slack_where_it_says() {
    let mut problem = gates(&[&[], &[0], &[1], &[2], &[0], &[3, 4], &[5], &[], &[7, 2]]);
    (problem.blocks[0].kind, problem.blocks[7].kind, problem.blocks[6].kind) =
        (Kind::Input, Kind::Input, Kind::Output);
    let levels = |levelling, terminals| {
        columns(&laid_out(&problem, Settings { levelling, terminals, ..Settings::default() }))
    };
    assert_eq!(levels(Levelling::Asap, Terminals::Edge), [0, 1, 2, 3, 1, 4, 5, 0, 3]);
    assert_eq!(levels(Levelling::Alap, Terminals::Edge), [0, 1, 2, 3, 3, 4, 5, 0, 4]);
    assert_eq!(levels(Levelling::Asap, Terminals::Near), [0, 1, 2, 3, 1, 4, 5, 2, 3]);
    assert_eq!(levels(Levelling::Even, Terminals::Edge)[8], 3);
    assert_eq!(levels(Levelling::Short, Terminals::Near)[7..], [2, 3]);
}

#[test]
fn a_cycle_is_broken_at_its_register_and_a_pipeline_is_not() {
    let mut problem = gates(&[&[2], &[0], &[1], &[2]]);
    for register in [1, 3] {
        problem.blocks[register].pins[1].is_clocked = true;
    }
    assert_eq!(
        columns(&laid_out(&problem, Settings { levelling: Levelling::Asap, ..Settings::default() })),
        [2, 0, 1, 2]
    );
}

#[test]
fn a_shuffled_tree_has_no_crossing_and_a_chain_no_bend() {
    let reads: Vec<Vec<usize>> =
        (0..127).map(|node| if node < 63 { vec![2 * node + 2, 2 * node + 1] } else { vec![] }).collect();
    let place = |node: usize| node * 37 % 127;
    let mut shuffled = vec![Vec::new(); 127];
    (0..127).for_each(|node| shuffled[place(node)] = reads[node].iter().map(|&read| place(read)).collect());
    let tree = gates(&shuffled.iter().map(Vec::as_slice).collect::<Vec<_>>());
    assert_eq!(judged(&tree, &laid_out(&tree, Settings::default())).crossings, 0);
    let chain = gates(&[&[], &[0], &[1], &[2]]);
    assert_eq!(judged(&chain, &laid_out(&chain, Settings::default())).bends, 0);
}

#[test]
fn two_wires_that_change_places_get_a_dogleg() {
    let (trunks, tracks) = channel::route([[vec![10], vec![20]], [vec![20], vec![10]]].into_iter());
    let jogs: Vec<_> = trunks.iter().map(|trunk| (trunk.jog, trunk.track)).collect();
    assert_eq!((tracks, jogs), (3, vec![(None, 1), (Some(15), 0), (Some(15), 2)]));
}

#[test]
fn displacement_puts_a_block_at_the_mean_of_its_sources() {
    let mut problem = gates(&[&[], &[], &[], &[], &[], &[0, 4]]);
    problem.blocks[..5].iter_mut().for_each(|block| block.kind = Kind::Input);
    let layout = laid_out(&problem, Settings::of(Method::Displacement));
    assert_eq!(layout.blocks[5].corner.y + 20, layout.blocks[2].corner.y + 10);
}

#[test]
fn a_block_put_into_a_wire_gets_a_new_level_and_no_other_moves_up_or_down() {
    let old = laid_out(&gates(&[&[], &[], &[0, 1], &[2]]), Settings::default());
    let mut problem = gates(&[&[], &[], &[0, 1], &[4], &[2]]);
    problem.blocks.iter_mut().zip(&old.blocks).for_each(|(block, placed)| block.wish = Some(placed.corner));
    let new = laid_out(&problem, Settings::default());
    assert_eq!(columns(&new), [0, 0, 1, 3, 2]);
    assert!(old.blocks.iter().zip(&new.blocks).all(|(old, new)| old.corner.y == new.corner.y));
}

#[test]
fn of_two_crossed_pairs_one_is_kept_and_signals_still_flow_forwards() {
    let chain = gates(&[&[], &[0], &[1], &[2]]);
    let pairs = [[0, 0], [1, 2], [2, 1], [3, 3]];
    let [one, other] = lay_out_together([&chain, &chain], &pairs, Settings::default(), &|_| true).unwrap();
    assert_eq!([columns(&one), columns(&other)], [[0, 1, 2, 3]; 2]);
    assert_eq!(
        pairs.iter().filter(|pair| one.blocks[pair[0]].corner == other.blocks[pair[1]].corner).count(),
        3
    );
}

#[test]
fn a_very_long_chain_needs_no_stack_and_a_watcher_can_stop_it() {
    let reads: Vec<Vec<usize>> =
        (0..30_000_usize).map(|block| Vec::from_iter(block.checked_sub(1))).collect();
    let chain = gates(&reads.iter().map(Vec::as_slice).collect::<Vec<_>>());
    assert_eq!(lay_out(&chain, Settings::default(), &|_| false), Err(Failure::Cancelled));
}

/// Gates on a few nets that many of them share.
fn on_shared_nets(random: &mut fastrand::Rng) -> Problem {
    let reads: Vec<Vec<usize>> = (0..120)
        .map(|block| match block {
            0..4 => Vec::new(),
            _ => (0..random.usize(1..5))
                .map(|_| if random.u8(..4) > 0 { random.usize(..4) } else { random.usize(..block) })
                .collect(),
        })
        .collect();
    gates(&reads.iter().map(Vec::as_slice).collect::<Vec<_>>())
}

#[test]
fn long_links_are_counted_as_if_each_terminal_were_looked_at() {
    let mut random = fastrand::Rng::with_seed(3);
    let problem = on_shared_nets(&mut random);
    let layers = Layers::new(&problem, &levels::assign(&problem, Settings::default()));
    assert!(layers.links.iter().any(|link| link.terminals().len() > 20));
    // Even heights are taken, and an item is moved to an odd one.
    let mut heights: Vec<u64> = (0..layers.items.len() as u64).map(|index| 2 * index).collect();
    random.shuffle(&mut heights);
    let key = |terminal: usize| {
        keys::key_of(heights[layers.terminals[terminal].item], layers.terminals[terminal].rank)
    };
    let sorted = keys::Sorted::new(&layers, key);
    for side in layers.links.iter().flat_map(|link| &link.sides).filter(|side| !side.is_empty()) {
        for _ in 0..20 {
            let mover = layers.terminals[random.usize(side.clone())].item;
            let moved = keys::Move::of_item(heights[mover], 2 * random.u64(..heights.len() as u64) + 1);
            let keys = keys::Keys { sorted: &sorted, key, moved };
            let mut all: Vec<u64> = side.clone().map(|terminal| keys.of(terminal)).collect();
            all.sort_unstable();
            assert_eq!(keys.span(side.clone()), (all[0], all[all.len() - 1]));
            let (first, last) = (all[random.usize(..all.len())], all[all.len() - 1] + random.u64(..2));
            let count = |range: std::ops::Range<u64>| {
                all.iter().filter(|key| first < last && range.contains(key)).count() as i32
            };
            let expected = [count(first..first + 1), count(first + 1..last), count(last..last + 1)];
            assert_eq!(keys.within(side.clone(), (first, last)), expected);
        }
    }
}

#[test]
fn the_total_misses_no_pair_of_links() {
    let mut random = fastrand::Rng::with_seed(5);
    for round in 0..40 {
        let problem = if round % 2 == 0 { chaos(&mut random) } else { on_shared_nets(&mut random) };
        let layers = Layers::new(&problem, &levels::assign(&problem, Settings::default()));
        let order = sweep::first_order(&layers, 1, &mut random);
        let all = keys::keys(&layers, &order);
        let key = |terminal: usize| all[terminal];
        let keys = keys::Keys { sorted: &keys::Sorted::new(&layers, key), key, moved: keys::Move::default() };
        let mut expected = 0;
        for channel in &layers.channels {
            for (index, &one) in channel.iter().enumerate() {
                for &other in &channel[..index] {
                    expected +=
                        crossings::between([one, other].map(|link| &layers.links[link]), [&keys; 2]) as u64;
                }
            }
        }
        assert_eq!(crossings::total(&layers, &order), expected, "round {round}");
    }
}
