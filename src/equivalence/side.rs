//! One of the two designs, with a number for each kind of part.

use rustc_hash::FxHashMap;

use crate::circuit::{Circuit, Labels, Node};
use crate::design::{Component, ComponentId, Design};
use crate::parts::{Function, Role, part_class};

pub struct Side<'a> {
    pub circuit: &'a Circuit,
    /// By component. Parts of either design that do the same to their inputs have the same.
    pub kinds: Vec<u32>,
}

/// The inputs or the outputs of both designs: each with its partner, if it has one.
pub type Terminals = Vec<[Option<ComponentId>; 2]>;

impl<'a> Side<'a> {
    pub fn both(designs: [(&Design, &'a Circuit); 2]) -> [Self; 2] {
        let mut numbers = FxHashMap::default();
        designs.map(|(design, circuit)| {
            let mut kinds = vec![0; circuit.id_count()];
            for (id, component) in
                circuit.all_nodes().filter_map(|(id, _)| Some((id, circuit.component(design, id)?)))
            {
                let next = numbers.len() as u32;
                kinds[id.index()] = *numbers.entry(description(&component, &circuit[id])).or_insert(next);
            }
            Self { circuit, kinds }
        })
    }
}

/// For gates and covers, it leaves out what depends on the order of the inputs.
fn description(component: &Component, node: &Node) -> String {
    let part = &node.part;
    let width = part.outputs.iter().chain(&part.inputs).next().map_or(0, |port| port.width);
    match part.function.as_deref() {
        Some(Function::Gate(gate)) => {
            let bubbles = gate.inverted.iter().filter(|&&bubble| bubble).count();
            format!("{} {} {bubbles} {width}", gate.kind.word(gate.inverts), part.inputs.len())
        }
        Some(Function::Cover(cover)) => {
            let literals = cover.rows.iter().flatten().flatten().count();
            format!("cover {} {} {literals} {}", cover.inputs, cover.rows.len(), cover.value)
        }
        _ if part.role == Role::Input => format!("input {width}"),
        _ => {
            let specs = part_class(&component.class).map_or(&[][..], |class| class.properties);
            let mut values = Vec::new();
            for spec in specs {
                let given = component.properties.iter().filter(|property| spec.covers(&property.name));
                let before = values.len();
                values.extend(given.map(|property| (property.name.as_str(), property.value.trim())));
                values
                    .extend(spec.default.filter(|_| values.len() == before).map(|value| (spec.name, value)));
            }
            // A memory of SyncSim's takes its role from its name.
            format!("{:?} {:?} {values:?}", component.class, part.role)
        }
    }
}

/// By name. The rest pair by position, unless some have paired by name and the numbers left over differ.
pub fn pair_terminals(circuits: [&Circuit; 2], is_wanted: fn(Role) -> bool) -> Terminals {
    let [old, mut new] = circuits.map(|circuit| {
        circuit.nodes().filter(|(_, node)| is_wanted(node.part.role)).map(|(id, _)| id).collect::<Vec<_>>()
    });
    let (labels, mut is_taken) = (Labels::of(circuits[1], is_wanted), vec![false; circuits[1].id_count()]);
    let mut pairs: Terminals = Vec::new();
    for id in old {
        let node = &circuits[0][id];
        let namesake = circuits[1].component_named(&node.name).filter(|&other| {
            is_wanted(circuits[1][other].part.role) && circuits[1][other].label() == node.label()
        });
        let partner = namesake.or_else(|| labels.find(node.label()));
        pairs
            .push([Some(id), partner.filter(|other| !std::mem::replace(&mut is_taken[other.index()], true))]);
    }
    new.retain(|id| !is_taken[id.index()]);
    let single = pairs.iter().filter(|pair| pair[1].is_none()).count();
    let by_position = single == new.len() || single == pairs.len();
    let mut rest = new.into_iter();
    for pair in pairs.iter_mut().filter(|pair| by_position && pair[1].is_none()) {
        pair[1] = rest.next();
    }
    pairs.extend(rest.map(|id| [None, Some(id)]));
    pairs
}
