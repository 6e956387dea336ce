//! `latchwork convert`: replaces an old design's bus components by routed wires.

use super::Outcome;
use super::route::{Arguments, route_and_save};
use crate::circuit::Circuit;
use crate::convert::remove_buses;

pub fn run(arguments: &Arguments) -> Outcome {
    let project = arguments.open()?;
    let project = if project.netlist.is_some() { super::layout::completed(project)? } else { project };
    let mut design = project.design;
    design.apply(remove_buses(&design, &project.circuit));
    let circuit = Circuit::resolve(&design).0;
    route_and_save(design, circuit, arguments)
}
