//! Loops with no register in them.
//!
//! Some are none at all: one bit of a word feeds the next, or one port of a memory addresses another. Their parts are
//! taken apart. What then still loops is a latch or an oscillator, and is not simulated. A loop through arithmetic
//! can only be a mistake, and is an error.

use super::graph::{Bit, Graph, Kind, Node, Pin};
use super::json::Module;
use super::names::SignalNames;

const MAX_NAMES: usize = 30;

pub fn untangle(graph: &mut Graph, module: &Module) -> Result<(), String> {
    let tangled = on_loops(graph);
    if !tangled.contains(&true) {
        return Ok(());
    }
    let nodes = std::mem::take(&mut graph.nodes).into_iter().zip(tangled);
    graph.nodes =
        nodes.flat_map(|(node, is_tangled)| if is_tangled { apart(node) } else { vec![node] }).collect();
    let (drivers, signals) = (drivers(graph), SignalNames::new(module, graph));
    // Each node is new, on the path, or done. A node that reads one on the path closes a loop.
    let (mut is_seen, mut is_on_path) = (vec![false; drivers.len()], vec![false; drivers.len()]);
    for start in 0..drivers.len() {
        let mut path = vec![(start, 0)];
        while let Some((node, next)) = path.pop() {
            if next == 0 && std::mem::replace(&mut is_seen[node], true) {
                continue;
            }
            let driver = drivers[node].get(next).copied();
            is_on_path[node] = driver.is_some();
            match driver {
                Some(driver) if is_on_path[driver] => {
                    is_on_path[node] = false;
                    // Each node on the path reads the next, so this is the way that the signal goes.
                    let behind = path.iter().rev().map(|&(each, _)| each).take_while(|&each| each != driver);
                    let rest = (driver != node).then(|| behind.chain([driver])).into_iter().flatten();
                    let ring: Vec<&Node> =
                        [node].into_iter().chain(rest).map(|it| &graph.nodes[it]).collect();
                    let names = describe(&ring, &signals, module);
                    if ring.iter().any(|node| matches!(node.kind, Kind::Adder | Kind::Arithmetic)) {
                        return Err(format!("there is a loop with no register in it{names}"));
                    }
                    give_up(&mut graph.nodes[node], &names);
                }
                Some(driver) => path.extend([(node, next + 1), (driver, 0)]),
                None => {}
            }
        }
    }
    Ok(())
}

/// Such as ": `a` -> `b` -> `a` (top.v:3)". It is empty if the source names no signal on the ring.
fn describe(ring: &[&Node], signals: &SignalNames<'_>, module: &Module) -> String {
    let name =
        |node: &&Node| node.outputs.iter().flat_map(|pin| &pin.bits).find_map(|&bit| signals.of_bit(bit));
    let mut names: Vec<&str> = ring.iter().filter_map(name).collect();
    names.dedup();
    // Starting at the same name makes the loops of all the bits of a word read alike.
    let Some(first) = (0..names.len()).min_by_key(|&at| names[at]) else { return String::new() };
    names.rotate_left(first);
    let place = module.netnames.get(names[0]).and_then(|net| net.attributes.place());
    let place = place.map(|(file, line)| format!(" ({file}:{line})")).unwrap_or_default();
    if names.len() > MAX_NAMES {
        names.splice(MAX_NAMES.., ["…"]);
    }
    format!(": `{}` -> `{}`{place}", names.join("` -> `"), names[0])
}

/// For each node, those that it reads within a cycle. A module is judged later, with its inside.
fn drivers(graph: &Graph) -> Vec<Vec<usize>> {
    let drivers = graph.drivers();
    let of = |node: &Node| {
        let pins = node.inputs.iter().filter(|pin| !pin.is_clocked && node.kind != Kind::Module);
        let mut own: Vec<usize> =
            pins.flat_map(|pin| &pin.bits).filter_map(|bit| Some(drivers.get(bit)?[0])).collect();
        own.dedup();
        own
    };
    graph.nodes.iter().map(of).collect()
}

/// The nodes that are left when all that depend on no loop, and all that no loop depends on, are taken away.
fn on_loops(graph: &Graph) -> Vec<bool> {
    let drivers = drivers(graph);
    let mut readers = vec![Vec::new(); drivers.len()];
    for (node, drivers) in drivers.iter().enumerate() {
        drivers.iter().for_each(|&driver| readers[driver].push(node));
    }
    let [after, before] = [(&drivers, &readers), (&readers, &drivers)].map(|(back, forth)| {
        let mut waiting: Vec<usize> = back.iter().map(Vec::len).collect();
        let mut free: Vec<usize> = (0..waiting.len()).filter(|&node| waiting[node] == 0).collect();
        while let Some(node) = free.pop() {
            for &next in &forth[node] {
                waiting[next] -= 1;
                free.extend((waiting[next] == 0).then_some(next));
            }
        }
        waiting
    });
    after.into_iter().zip(before).map(|(after, before)| after > 0 && before > 0).collect()
}

fn apart(node: Node) -> Vec<Node> {
    match node.kind {
        Kind::Gate | Kind::Mux => {
            let one_bit = |place: usize| {
                let mut single = node.clone();
                let pins =
                    single.inputs.iter_mut().chain(&mut single.outputs).filter(|pin| pin.name != "select");
                pins.for_each(|pin| pin.bits = Vec::<Bit>::from([pin.bits[place]]));
                single
            };
            (0..node.outputs[0].bits.len()).map(one_bit).collect()
        }
        Kind::Ram => {
            let writes = || node.inputs.iter().filter(|pin| pin.is_clocked).cloned();
            let one_port = |(address, data): (&Pin, &Pin)| Node {
                inputs: [Pin { name: "address".to_owned(), ..address.clone() }]
                    .into_iter()
                    .chain(writes())
                    .collect(),
                outputs: vec![Pin { name: "data".to_owned(), ..data.clone() }],
                ..node.clone()
            };
            node.inputs.iter().zip(&node.outputs).map(one_port).collect()
        }
        _ => vec![node],
    }
}

fn give_up(node: &mut Node, names: &str) {
    let reason = format!("is on a loop with no register in it, such as a latch{names}");
    (node.kind, node.text) = (Kind::Placeholder, node.word.to_owned());
    node.properties = vec![("reason".to_owned(), reason)];
}
