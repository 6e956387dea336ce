//! Making and breaking connections.

use rustc_hash::FxHashSet;

use crate::circuit::{Circuit, PortId};
use crate::design::{Design, Direction, Edit};
use crate::parts::is_name;

/// Whether two ports can be connected, in words for the user.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    Fits(String),
    /// It can be done, but is probably a mistake.
    Doubtful(String),
    Refused(String),
}

type End = (Direction, PortId);

fn output_and_input(ends: [End; 2]) -> Option<(PortId, PortId)> {
    match ends {
        [(Direction::Out, output), (Direction::In, input)]
        | [(Direction::In, input), (Direction::Out, output)] => Some((output, input)),
        _ => None,
    }
}

fn bits(width: u32) -> String {
    format!("{width} bit{}", if width == 1 { "" } else { "s" })
}

/// In a design with errors, a name may be one that no connection can hold, or that leads to another part.
fn can_be_named(circuit: &Circuit, port: PortId) -> bool {
    let name = &circuit[port.component].name;
    is_name(name) && circuit.component_named(name) == Some(port.component)
}

pub fn judge_connection(circuit: &Circuit, ends: [End; 2]) -> Verdict {
    let Some((output, input)) = output_and_input(ends) else {
        return Verdict::Refused(format!("Both are {}s", ends[0].0.noun()));
    };
    if let Some(port) = [output, input].into_iter().find(|&port| !can_be_named(circuit, port)) {
        return Verdict::Refused(format!(
            "Give {} a valid name of its own first",
            circuit[port.component].name
        ));
    }
    let (given, taken) =
        (circuit.port(Direction::Out, output).width, circuit.port(Direction::In, input).width);
    let (source, target) =
        (circuit.port_name(Direction::Out, output), circuit.port_name(Direction::In, input));
    let signal = circuit[output.component].signal(output.index);
    let replaced = match circuit[input.component].drivers[input.index] {
        Some(driver) if driver == signal => {
            return Verdict::Refused("These are connected already".to_owned());
        }
        Some(driver) => format!(", in place of {}", circuit.signal_name(driver)),
        None => String::new(),
    };
    if closes_loop(circuit, output, input) {
        Verdict::Doubtful(format!("{source} to {target} makes a loop with no register in it"))
    } else if given == taken {
        Verdict::Fits(format!("{source} to {target}, {}{replaced}", bits(given)))
    } else {
        Verdict::Doubtful(format!("{source} gives {} but {target} takes {taken}{replaced}", bits(given)))
    }
}

/// Whether the input reaches the output's component within a cycle.
fn closes_loop(circuit: &Circuit, output: PortId, input: PortId) -> bool {
    let (mut waiting, mut seen) = (vec![input], FxHashSet::default());
    while let Some(port) = waiting.pop().map(|port| circuit.consumer(port)) {
        if !circuit.port(Direction::In, port).clocked && seen.insert(port.component) {
            let node = &circuit[port.component];
            waiting.extend((0..node.part.outputs.len()).flat_map(|each| &circuit[node.signal(each)].readers));
        }
    }
    seen.contains(&circuit.producer(circuit[output.component].signal(output.index)).component)
}

/// An input has one driver, so this replaces any other.
pub fn connect(design: &Design, circuit: &Circuit, ends: [End; 2]) -> Option<Edit> {
    let (output, input) =
        output_and_input(ends).filter(|_| ends.iter().all(|end| can_be_named(circuit, end.1)))?;
    let (source, target) =
        (circuit.port_name(Direction::Out, output), circuit.port_name(Direction::In, input));
    Some(design.edit_connection(&target, &source))
}
