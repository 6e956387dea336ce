//! Loops with no register in them.
//!
//! Some are none at all: one bit of a word feeds the next, or one port of a memory addresses another. Their parts are
//! taken apart. What then still loops is a latch or an oscillator, and is not simulated.

use super::graph::{Bit, Graph, Kind, Node, Pin};

pub fn untangle(graph: &mut Graph) {
    let tangled = on_loops(graph);
    if !tangled.contains(&true) {
        return;
    }
    let nodes = std::mem::take(&mut graph.nodes).into_iter().zip(tangled);
    graph.nodes =
        nodes.flat_map(|(node, is_tangled)| if is_tangled { apart(node) } else { vec![node] }).collect();
    let drivers = drivers(graph);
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
                    give_up(&mut graph.nodes[node]);
                }
                Some(driver) => path.extend([(node, next + 1), (driver, 0)]),
                None => {}
            }
        }
    }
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

fn give_up(node: &mut Node) {
    let reason = "is on a loop with no register in it, such as a latch";
    (node.kind, node.text) = (Kind::Placeholder, node.word.to_owned());
    node.properties = vec![("reason".to_owned(), reason.to_owned())];
}
