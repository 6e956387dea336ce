use std::collections::{HashMap, HashSet};

use clap::ValueEnum;

use super::channel::{Channel, Rule};
use super::examples::Example;
use super::*;

/// `#` is an obstacle, a capital a source, and the same small letter its sink.
fn drawn(rows: &[&str]) -> Grid {
    let mut grid = Grid::empty(rows[0].len(), rows.len()).unwrap();
    let letter = |cell: Cell| rows[usize::from(cell.y)].as_bytes()[usize::from(cell.x)];
    grid.frame().cells().for_each(|cell| grid.obstacles[cell] = letter(cell) == b'#');
    let whole = grid.frame();
    let all = |wanted: u8| whole.cells().filter(move |&cell| letter(cell) == wanted);
    let nets =
        (b'A'..=b'Z').map(|source| all(source).chain(all(source.to_ascii_lowercase())).collect::<Vec<_>>());
    grid.nets = nets.filter(|pins| !pins.is_empty()).collect();
    grid
}

fn random_grid(seed: u64, nets: usize, most_pins: usize) -> Grid {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut grid = Grid::empty(random.usize(1..24), random.usize(2..16)).unwrap();
    let mut cells: Vec<Cell> = grid.frame().cells().collect();
    random.shuffle(&mut cells);
    for _ in 0..nets {
        let pins = cells.split_off(cells.len().saturating_sub(random.usize(most_pins.min(2)..=most_pins)));
        grid.nets.extend((!pins.is_empty()).then_some(pins));
    }
    let share = random.usize(..45);
    cells.iter().take(cells.len() * share / 100).for_each(|&cell| grid.obstacles[cell] = true);
    grid
}

/// The distance of each cell from the net's source, with `walls` as further obstacles.
fn distances(grid: &Grid, net: usize, walls: &HashSet<Cell>) -> HashMap<Cell, usize> {
    let is_free = |cell: Cell| {
        !grid.obstacles[cell] && !walls.contains(&cell) && grid.pin_at(cell).is_none_or(|pin| pin.0 == net)
    };
    let (mut found, mut queue) = (HashMap::from([(grid.nets[net][0], 0)]), vec![grid.nets[net][0]]);
    for index in 0.. {
        let Some(&cell) = queue.get(index) else { break };
        for next in grid.frame().neighbours(cell).filter(|&next| is_free(next)) {
            if !found.contains_key(&next) {
                found.insert(next, found[&cell] + 1);
                queue.push(next);
            }
        }
    }
    found
}

fn assert_legal(grid: &Grid, solution: &Solution) {
    let mut taken = HashSet::new();
    for (net, tree) in solution.trees.iter().enumerate().filter(|(_, tree)| !tree.is_empty()) {
        let own: HashSet<Cell> = tree.iter().map(|link| link.cell).collect();
        let walls = grid.frame().cells().filter(|cell| !own.contains(cell)).collect();
        assert_eq!(
            distances(grid, net, &walls).into_keys().collect::<HashSet<_>>(),
            own,
            "{}",
            grid.to_infile()
        );
        assert!(tree.iter().all(|link| taken.insert(link.cell)), "{}", grid.to_infile());
        assert!(tree.iter().all(|link| own.contains(&link.parent) && link.cell.distance(link.parent) <= 1));
    }
}

fn wires_of(solution: &Solution, is_counted: impl Fn(usize) -> bool) -> HashSet<Cell> {
    let trees = solution.trees.iter().enumerate().filter(|(net, _)| is_counted(*net));
    trees.flat_map(|(_, tree)| tree).map(|link| link.cell).collect()
}

fn methods() -> Vec<Method> {
    let plain = Algorithm::value_variants().iter().map(|&algorithm| Method::of(algorithm));
    let varied = plain.clone().filter(|method| method.algorithm.is_single_pass()).flat_map(|method| {
        [
            Method { start: Start::Outermost, order: Order::FewestPins, ..method },
            Method { frame_percent: Some(0), order: Order::Longest, ..method },
            Method { frame_percent: Some(20), start: Start::Outermost, order: Order::Shortest, ..method },
        ]
    });
    plain.chain(varied).collect()
}

fn example(name: &str) -> Grid {
    Grid::open(name.as_ref()).unwrap()
}

#[test]
fn lee_double_fan_out_and_a_star_find_equally_short_paths() {
    let mut found = 0;
    for grid in (0..600).map(|seed| random_grid(seed, 1, 2)) {
        let shortest =
            distances(&grid, 0, &HashSet::new()).get(&grid.nets[0][1]).map_or(0, |steps| steps + 1);
        found += usize::from(shortest > 0);
        use Algorithm::*;
        for algorithm in [Lee, DoubleFanOut, AStar, Report, Negotiated] {
            assert_eq!(route(&grid, Method::of(algorithm)).score.wire_cells, shortest, "{algorithm:?}");
        }
    }
    assert!((300..590).contains(&found), "{found}");
}

#[test]
fn every_algorithm_reaches_every_sink_that_can_be_reached() {
    for grid in (0..150).map(|seed| random_grid(seed, 1, if seed % 5 == 0 { 30 } else { 5 })) {
        let reached = distances(&grid, 0, &HashSet::new());
        let sinks = grid.nets[0][1..].iter().filter(|sink| reached.contains_key(sink)).count();
        for method in methods() {
            let run = route(&grid, method);
            assert_legal(&grid, &run.solution);
            assert_eq!(run.score.connected_sinks, sinks, "{method:?}\n{}", grid.to_infile());
        }
    }
}

#[test]
fn a_loose_sink_has_no_free_way_until_its_blockers_are_gone() {
    let mut blamed = 0;
    for grid in (0..25).map(|seed| random_grid(seed, 4, 3)) {
        for method in methods() {
            let Run { solution, blames, score, .. } = route(&grid, method);
            assert_legal(&grid, &solution);
            assert_eq!(blames.len(), score.total_nets - score.complete_nets);
            for Blame { net, loose, walled_in, blockers } in blames {
                let now = distances(&grid, net, &wires_of(&solution, |other| other != net));
                let freed =
                    distances(&grid, net, &wires_of(&solution, |it| it != net && !blockers.contains(&it)));
                assert!(loose.iter().all(|sink| !now.contains_key(sink)), "{method:?}\n{}", grid.to_infile());
                assert!(loose.iter().all(|sink| freed.contains_key(sink) != walled_in.contains(sink)));
                blamed += blockers.len();
            }
        }
    }
    assert!(blamed > 100);
}

#[test]
fn the_default_is_at_least_as_good_as_every_other() {
    for grid in (100..130).map(|seed| random_grid(seed, 5, 4)) {
        let reach = |score: Score| (score.complete_nets, score.connected_sinks);
        let best = methods()[1..].iter().map(|&method| reach(route(&grid, method).score)).max().unwrap();
        assert!(reach(route(&grid, Method::of(Algorithm::Negotiated)).score) >= best, "{}", grid.to_infile());
    }
}

#[test]
fn a_tree_takes_less_wire_than_a_path_to_each_sink() {
    let grid = drawn(&["..a..", ".....", "A...a", ".....", "..a.."]);
    assert_eq!(route(&grid, Method::of(Algorithm::Negotiated)).score.wire_cells, 9);
    let wire = |algorithm| route(&example("steiner"), Method::of(algorithm)).score.wire_cells;
    assert!(
        wire(Algorithm::Negotiated) <= wire(Algorithm::Lee) && wire(Algorithm::Lee) < wire(Algorithm::Report)
    );
}

#[test]
fn one_net_gives_way_to_two_and_is_told_who_blocks_it() {
    let grid = drawn(&["#B#C#", "A...a", "#b#c#"]);
    let run = route(&grid, Method::of(Algorithm::Negotiated));
    assert_eq!((run.score.complete_nets, run.score.wire_cells), (2, 6));
    assert_eq!(run.blames[0].to_string(), "Net 0 is blocked by nets 1 and 2");
    let walled = route(&drawn(&["A.a#a"]), Method::of(Algorithm::Negotiated));
    assert_eq!(walled.blames[0].to_string(), "Net 0 is cut off from (4, 0) by obstacles and pins");
    assert_eq!(walled.score.connected_sinks, 1);
}

#[test]
fn orders_are_permuted_up_to_the_bound() {
    let grid = drawn(&["..B..", ".A.a.", "..b..", "....."]);
    let report = |most_orders| route(&grid, Method { most_orders, ..Method::of(Algorithm::Report) });
    assert!(report(1).score.is_complete());
    let grid = drawn(&["#B#..", "A...a", ".b...", "....."]);
    let report = |most_orders| route(&grid, Method { most_orders, ..Method::of(Algorithm::Report) });
    assert_eq!(
        report(1).remark.unwrap(),
        "Nets in the order 0 1, the best of 1 tried; the bound on orders is reached"
    );
    assert_eq!(report(9).remark.unwrap(), "Nets in the order 1 0, the best of 2 tried");
    assert!(report(9).score.is_complete());
}

#[test]
fn the_ordering_rules_sort_by_length_and_by_pins_in_the_box() {
    let grid = drawn(&["A......", "..B.b..", ".....a.", "C.....c"]);
    let order = |order| route(&grid, Method { order, ..Method::of(Algorithm::Lee) }).remark.unwrap();
    assert!(order(Order::Shortest).ends_with("1 2 0") && order(Order::Longest).ends_with("0 2 1"));
    assert!(order(Order::FewestPins).ends_with("1 2 0") && order(Order::File).ends_with("0 1 2"));
}

#[test]
fn each_refinement_visits_fewer_cells_than_lee() {
    let mut grid = Grid::empty(61, 61).unwrap();
    grid.nets = vec![vec![Cell::new(30, 30), Cell::new(55, 34)]];
    let (lee, visited) = (Method::of(Algorithm::Lee), |method| route(&grid, method).visited);
    for method in [
        Method { start: Start::Outermost, ..lee },
        Method { frame_percent: Some(20), ..lee },
        Method::of(Algorithm::DoubleFanOut),
        Method::of(Algorithm::Soukup),
        Method::of(Algorithm::AStar),
    ] {
        assert!(visited(method) * 4 < visited(lee) * 3, "{method:?}");
    }
}

#[test]
fn a_weighted_wire_keeps_to_the_wall() {
    let grid = drawn(&[".........", "A.......a", ".........", ".........", "........."]);
    let wire = wires_of(&route(&grid, Method::of(Algorithm::Weighted)).solution, |_| true);
    assert!(wire.contains(&Cell::new(4, 0)));
}

#[test]
fn a_film_changes_nothing_ends_in_the_solution_and_winds_back() {
    for (grid, method) in
        ["gates", "crossing"].iter().flat_map(|name| methods().into_iter().map(|it| (example(name), it)))
    {
        let (filmed, plain) = (route_while(&grid, method, Film::on(), &|| true), route(&grid, method));
        assert_eq!(filmed.solution, plain.solution, "{method:?}");
        let (film, mut shot) = (&filmed.film, Shot::default());
        (0..=film.steps() / 2).for_each(|step| film.seek(&mut shot, step));
        let halfway = shot.clone();
        film.seek(&mut shot, usize::MAX);
        assert_eq!((&shot.trees, shot.visits.len()), (&plain.solution.trees, 0));
        film.seek(&mut shot, halfway.step);
        assert_eq!(shot, halfway);
    }
}

#[test]
fn lees_film_shows_one_front_and_then_one_cell_a_step() {
    let run = route_while(&drawn(&["A..", "..a"]), Method::of(Algorithm::Lee), Film::on(), &|| true);
    let at = |step| {
        let mut shot = Shot::default();
        run.film.seek(&mut shot, step);
        (shot.visits.iter().map(|visit| visit.number).collect::<Vec<_>>(), shot.trees.concat().len())
    };
    assert_eq!([at(1), at(2), at(4)], [(vec![1, 1], 0), (vec![1, 1, 2, 2], 0), (vec![1, 1, 2, 2, 3], 1)]);
}

#[test]
fn the_examples_teach_what_they_say() {
    for Example { name, text, .. } in EXAMPLES {
        let grid = example(name);
        assert_eq!(grid.to_infile(), text);
        assert_eq!(
            route(&grid, Method::of(Algorithm::Negotiated)).score.is_complete(),
            name != "crossing",
            "{name}"
        );
    }
    assert!(!route(&example("gates"), Method::of(Algorithm::Report)).score.is_complete());
}

#[test]
fn demand_is_each_nets_length_spread_over_its_box() {
    let heat = demand(&drawn(&[".......", ".A.a...", ".......", "......."]));
    assert_eq!(
        [heat[Cell::new(0, 0)], heat[Cell::new(4, 2)], heat[Cell::new(5, 2)], heat[Cell::new(2, 3)]],
        [0.4, 0.4, 0.0, 0.0]
    );
}

fn random_channel(seed: u64) -> Channel {
    let mut random = fastrand::Rng::with_seed(seed);
    let (columns, nets) = (random.usize(1..16), random.usize(2..9));
    let mut row = || (0..columns).map(|_| format!("{} ", random.usize(..nets))).collect::<String>();
    Channel::read(&row(), &row()).unwrap()
}

#[test]
fn left_edge_needs_as_many_tracks_as_the_density() {
    for channel in (0..300).map(random_channel) {
        assert_eq!(channel.assign(Rule::LeftEdge).tracks, channel.density());
    }
}

#[test]
fn doglegs_route_every_channel_with_no_two_nets_touching() {
    for channel in (0..500).map(random_channel) {
        let routed = channel.assign(Rule::Doglegs);
        assert!(routed.is_sound() && routed.placed.len() == routed.trunks.len());
        let (mut across, mut down) = (HashMap::new(), HashMap::<_, Vec<usize>>::new());
        for trunk in &routed.trunks {
            for column in trunk.left()..=trunk.right() {
                assert_eq!(*across.entry((column, trunk.track)).or_insert(trunk.net), trunk.net);
            }
            trunk
                .columns
                .iter()
                .for_each(|&at| down.entry((at, trunk.net)).or_default().push(trunk.track.unwrap() + 1));
        }
        let mut taken = HashSet::new();
        for ((column, net), mut rows) in down {
            let pins = channel.columns.get(column).copied().unwrap_or_default();
            rows.extend(
                [0, routed.tracks + 1].into_iter().zip(pins).filter(|it| it.1 == Some(net)).map(|it| it.0),
            );
            assert!(
                (*rows.iter().min().unwrap()..=*rows.iter().max().unwrap())
                    .all(|row| taken.insert((column, row)))
            );
        }
    }
}

#[test]
fn a_cycle_is_named_and_a_bad_row_explained() {
    let channel = Channel::read("a b", "b,a").unwrap();
    let verdict = |rule| channel.assign(rule).verdict(&channel);
    assert!(verdict(Rule::Constrained).contains("a above b above a"));
    assert!(verdict(Rule::LeftEdge).ends_with("Short circuits: 1, as where b must lie above a"));
    assert_eq!(verdict(Rule::Doglegs), "Tracks: 3. Density: 2. Columns added for doglegs: 1");
    assert!(Channel::read("1 2", "1").unwrap_err().contains("2 columns and the bottom row 1"));
}
