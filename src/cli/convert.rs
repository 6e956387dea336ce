//! `latchwork convert`: replaces an old design's bus components by routed wires.

use super::route::{Arguments, route_and_save};
use super::{Failure, Outcome};
use crate::circuit::Circuit;
use crate::convert::remove_buses;
use crate::project::Project;

pub fn run(arguments: &Arguments) -> Outcome {
    let project =
        Project::inspect(&arguments.design).and_then(Project::without_errors).map_err(Failure::Input)?;
    let mut design = project.design;
    design.apply(remove_buses(&design, &project.circuit));
    let circuit = Circuit::resolve(&design).0;
    route_and_save(design, circuit, arguments)
}
