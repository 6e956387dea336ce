//! Finds a signal that two things drive. It looks at the netlist as the source wrote it, because optimising joins
//! the two, and the fault then seems to be theirs or goes unseen.

use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::Bit;
use super::json::{Cell, Flow, Module, Netlist};
use super::names::plain_module_name;
use super::scan;
use super::sources::Sources;
use crate::diagnostic::{Diagnostic, Span};

/// What Yosys's `insbuf` puts in place of each plain assignment.
const BUFFER: &str = "$_BUF_";
const MAX_LINES: usize = 8;

/// Each driver of a net is a cell, with the place of the bit in its output.
type Drivers<'a> = FxHashMap<Bit, Vec<(&'a Cell, usize)>>;

/// The error is ready to print.
pub fn check(netlist: &Netlist, sources: &Sources) -> Result<(), String> {
    for (title, module) in &netlist.modules {
        let drivers = drivers_of(module);
        if drivers.values().all(|all| all.len() < 2) {
            continue;
        }
        let mut live: Vec<Bit> = live_nets(module, &drivers).into_iter().collect();
        live.sort_unstable();
        let inouts = module.ports.iter().filter(|(_, port)| port.direction == Flow::Inout);
        let inouts: FxHashSet<&Bit> = inouts.flat_map(|(_, port)| &port.bits).collect();
        let conflicts = live.into_iter().filter(|net| !inouts.contains(net) && is_conflict(*net, &drivers));
        if let Some(error) =
            conflicts.into_iter().find_map(|net| report(title, module, net, &drivers, sources))
        {
            return Err(error);
        }
    }
    Ok(())
}

fn ports(cell: &Cell, flow: Flow) -> impl Iterator<Item = &Vec<Bit>> {
    let is_wanted =
        move |name: &String| cell.port_directions.get(name).copied().unwrap_or(Flow::Input) == flow;
    cell.connections.iter().filter(move |(name, _)| is_wanted(name)).map(|(_, bits)| bits)
}

fn drivers_of(module: &Module) -> Drivers<'_> {
    let mut drivers = Drivers::default();
    for (_, cell) in &module.cells {
        for (place, &net) in ports(cell, Flow::Output).flat_map(|bits| bits.iter().enumerate()) {
            drivers.entry(net).or_default().extend(net.is_net().then_some((cell, place)));
        }
    }
    drivers
}

/// Those that something depends on. A loop's counter that two blocks share is not among them.
fn live_nets(module: &Module, drivers: &Drivers<'_>) -> FxHashSet<Bit> {
    let outputs = module.ports.iter().filter(|(_, port)| port.direction == Flow::Output);
    let kept_cells = module
        .cells
        .iter()
        .filter(|(_, cell)| cell.attributes.flag("keep") || cell.kind.starts_with("$memwr"));
    let mut open: Vec<Bit> =
        outputs.flat_map(|(_, port)| &port.bits).copied().chain(module.kept_bits()).collect();
    open.extend(kept_cells.flat_map(|(_, cell)| ports(cell, Flow::Input)).flatten());
    let (mut live, mut followed) = (FxHashSet::default(), FxHashSet::default());
    while let Some(net) = open.pop() {
        for &(cell, _) in drivers.get(&net).filter(|_| live.insert(net)).into_iter().flatten() {
            if followed.insert(std::ptr::from_ref(cell)) {
                open.extend(ports(cell, Flow::Input).flatten());
            }
        }
    }
    live
}

/// Drivers that can let go of the net, and one assignment that is written twice, are no conflict.
fn is_conflict(net: Bit, drivers: &Drivers<'_>) -> bool {
    let all = &drivers[&net];
    if all.len() < 2 {
        return false;
    }
    let mut firm = all.iter().filter(|&&(cell, place)| !can_float(cell, place, drivers));
    let Some(&(first, _)) = firm.next() else { return false };
    firm.any(|&(other, _)| !is_alike(first, other, drivers, 8))
}

/// Whether a `z` or an `x` can get through to this bit of the cell's output.
fn can_float(cell: &Cell, place: usize, drivers: &Drivers<'_>) -> bool {
    let (mut open, mut seen) = (vec![(cell, place)], FxHashSet::default());
    while let Some((cell, place)) = open.pop() {
        let passed: &[&str] = match cell.kind.as_str() {
            "$tribuf" => return true,
            BUFFER | "$pos" => &["A"],
            "$mux" | "$pmux" => &["A", "B"],
            _ => &[],
        };
        let width = cell.port("Y").len().max(1);
        for &bit in passed.iter().flat_map(|port| cell.port(port).iter().skip(place).step_by(width)) {
            if bit == Bit::Any {
                return true;
            }
            open.extend(drivers.get(&bit).filter(|_| seen.insert(bit)).into_iter().flatten());
        }
    }
    false
}

/// Whether two cells do the same to the same nets, looking `depth` cells back at most.
fn is_alike(one: &Cell, other: &Cell, drivers: &Drivers<'_>, depth: u32) -> bool {
    let only_driver = |net: &Bit| drivers.get(net).filter(|all| all.len() == 1).map(|all| all[0]);
    let inputs = |cell| ports(cell, Flow::Input).flatten();
    // The bits of one wide output lead to the same pair of cells, which is compared once.
    let mut compared = FxHashSet::default();
    let is_same = |(a, b): (&Bit, &Bit)| {
        a == b
            || only_driver(a).zip(only_driver(b)).is_some_and(|((a, place), (b, other_place))| {
                let is_new = compared.insert([a, b].map(std::ptr::from_ref));
                place == other_place && depth > 0 && (!is_new || is_alike(a, b, drivers, depth - 1))
            })
    };
    one.kind == other.kind
        && inputs(one).count() == inputs(other).count()
        && inputs(one).zip(inputs(other)).all(is_same)
}

/// `None` for a net that the source has no name for.
fn report(
    title: &str,
    module: &Module,
    net: Bit,
    drivers: &Drivers<'_>,
    sources: &Sources,
) -> Option<String> {
    let (name, declaration) =
        module.netnames.iter().find(|(name, each)| !name.contains('$') && each.bits.contains(&net))?;
    let problem =
        Diagnostic::error(format!("in `{}`, `{name}` has more than one driver", plain_module_name(title)));
    let hint = "give it its value in one `assign`, one `always` block or one instance";
    let Some((source, declared)) = declaration.attributes.place().and_then(|place| sources.line(place))
    else {
        return Some(problem.hint(hint).render(&sources.files[0].source));
    };
    let text = source.text();
    let assignments =
        scan::assignments(&text[declared.start()..], name).into_iter().map(|it| Span::of(it, text));
    let instances = drivers[&net].iter().filter(|(cell, _)| !cell.kind.starts_with('$'));
    let instances = instances.filter_map(|(cell, _)| Some(sources.line(cell.attributes.place()?)?.1));
    let mut places: Vec<Span> = assignments.chain(instances).collect();
    places.sort_unstable();
    let mut lines: Vec<String> =
        places.iter().map(|place| source.line_at(place.start()).0.to_string()).collect();
    lines.dedup();
    let hint = match lines.len() {
        2..=MAX_LINES => format!("it is driven on lines {}; {hint}", lines.join(", ")),
        _ => hint.to_owned(),
    };
    Some(problem.at(places.last().copied().unwrap_or(declared)).hint(hint).render(source))
}
