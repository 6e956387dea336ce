//! Between a design and the placer: gives parts their places, and the design its wires.

mod dress;
mod follow;
mod group;
mod room;
mod synthesised;

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

pub use self::follow::{Old, together};
use self::group::Group;
use self::room::Room;
pub use self::synthesised::{following, modules_placed, reimported};
use crate::circuit::{Circuit, Node};
use crate::convert::remove_buses;
use crate::design::{Component, ComponentId, Design, Edit, MAX_COORDINATE};
use crate::geometry::{Point, Rect, Segment};
use crate::parts::Role;
use crate::place::{self, Watcher};
pub use crate::place::{Failure, Heading, Levelling, Method, Settings, Terminals};
use crate::progress::{Progress, Stage};
use crate::project::Project;
use crate::route::Monitor;
use crate::wiring::{Wiring, pinned, stored_segments};

/// The parts that get new places. Pinned ones never do.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Scope {
    /// Those at the origin, and those that have no graphic.
    Unplaced,
    All,
    Only(BTreeSet<ComponentId>),
}

impl std::fmt::Display for Failure {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Cancelled => f.write_str("the layout was cancelled"),
            Self::TooLarge => write!(f, "the drawing would not fit on a sheet of {MAX_COORDINATE} units"),
        }
    }
}

/// Components keep their ids, and signals their numbers.
#[derive(Clone)]
pub struct Arranged {
    /// Its stored wires are still the old ones.
    pub design: Design,
    pub circuit: Circuit,
    pub wiring: Wiring,
    pub moved: Vec<ComponentId>,
    heading: Heading,
}

impl Arranged {
    /// Of the parts that were moved.
    pub fn levels(&self) -> usize {
        let corners = self.moved.iter().filter_map(|&id| extent(&self.circuit[id])).map(Rect::origin);
        corners
            .map(|corner| if self.heading == Heading::Down { corner.y } else { corner.x })
            .collect::<BTreeSet<_>>()
            .len()
    }

    /// Round all parts and wires.
    pub fn bounds(&self) -> Rect {
        let pieces = self.wiring.wires().flat_map(|wire| wire.pieces).map(|piece| piece.segment.bounds());
        self.circuit
            .nodes()
            .filter_map(|(_, node)| extent(node))
            .chain(pieces)
            .reduce(Rect::union)
            .unwrap_or_default()
    }

    /// The design with its new wires.
    pub fn into_design(mut self) -> Design {
        self.design.apply(self.wiring.edits(&self.design, &self.circuit));
        self.design
    }
}

/// The box round all of a part's graphics.
pub fn extent(node: &Node) -> Option<Rect> {
    node.drawings.iter().map(|drawing| drawing.rect).reduce(Rect::union)
}

fn is_at_origin(node: &Node) -> bool {
    node.drawings
        .first()
        .is_some_and(|drawing| drawing.rect.origin() == Point::default() && !drawing.is_pinned)
}

/// Whether there would be nothing to see but a heap. One part may well be meant to be at the origin.
pub fn is_needed(circuit: &Circuit) -> bool {
    let is_blank = circuit.id_count() > 0 && circuit.nodes().all(|(_, node)| node.drawings.is_empty());
    !circuit.has_buses
        && (is_blank || circuit.nodes().filter(|(_, node)| is_at_origin(node)).nth(1).is_some())
}

/// The project as it is, or laid out if that [is needed](is_needed).
pub fn completed(mut project: Project, watcher: &Watcher) -> Result<Project, Failure> {
    let (is_replaced, outdated) = (synthesised::is_replaced(&project), project.synthesis.outdated.take());
    let modules = modules_placed(&project.design, outdated.as_ref(), Settings::default(), watcher)?;
    if modules.is_none() && !is_needed(&project.circuit) {
        return Ok(project);
    }
    project.design.apply(modules);
    let (design, circuit) = (&project.design, &project.circuit);
    let heaped: BTreeSet<ComponentId> =
        circuit.nodes().filter(|(_, node)| is_at_origin(node)).map(|(id, _)| id).collect();
    let scope = if heaped.is_empty() { Scope::Unplaced } else { Scope::Only(heaped) };
    let drawn = match is_needed(circuit) {
        true if is_replaced => {
            synthesised::in_place_of(outdated.as_ref(), (design, circuit), Settings::default(), watcher)?
        }
        true => arrange(design, circuit, &scope, Settings::default(), watcher)?.into_design(),
        false => design.clone(),
    };
    Ok(project.redrawn(&drawn))
}

/// A bus component would be laid out as a part, so it becomes a wire first. The other components keep their ids.
pub fn without_buses(mut project: Project) -> Project {
    if project.circuit.nodes().any(|(_, node)| node.part.role == Role::Bus)
        && project.design.nets().is_empty()
    {
        project.design.apply(remove_buses(&project.design, &project.circuit));
        project.circuit = Circuit::resolve(&project.design).0;
    }
    project
}

/// [`completed`] as a stage of opening. An error is ready to print.
pub fn completed_for_opening(project: Project, progress: &Progress) -> Result<Project, String> {
    as_stage(progress, |watcher| completed(project, watcher))
}

/// Runs a layout as a stage of opening. An error is ready to print.
pub fn as_stage<T>(
    progress: &Progress,
    job: impl FnOnce(&Watcher) -> Result<T, Failure>,
) -> Result<T, String> {
    const STEPS: usize = 1000;
    let watcher = |share: f32| {
        progress.begin(Stage::Placing, STEPS);
        progress.advance((share * STEPS as f32) as usize);
        true
    };
    job(&watcher).map_err(|failure| format!("error: {failure}"))
}

/// Lays out the parts in `scope`. The others stay, and so do their wires, unless they are in the way.
pub fn arrange(
    design: &Design,
    circuit: &Circuit,
    scope: &Scope,
    settings: Settings,
    watcher: &Watcher,
) -> Result<Arranged, Failure> {
    let sheet = Sheet::new(design, circuit, scope, settings.heading);
    let groups = match scope {
        Scope::Only(_) if !sheet.loose.iter().any(|&id| is_at_origin(&sheet.circuit[id])) => {
            vec![sheet.loose.clone()]
        }
        _ => group::split(&sheet.circuit, &sheet.loose),
    };
    let (count, mut placed) = (groups.len() as f32, Vec::new());
    for (done, members) in groups.into_iter().enumerate() {
        let group = Group::new(&sheet.circuit, members);
        let layout =
            place::lay_out(&group.problem, settings, &|share| watcher((done as f32 + share) / count))?;
        placed.push((group, layout));
    }
    sheet.finish(placed, matches!(scope, Scope::Only(_)))
}

/// A design whose loose parts have their symbols and ports, and lack only their places.
struct Sheet {
    design: Design,
    circuit: Circuit,
    /// In order.
    loose: Vec<ComponentId>,
    heading: Heading,
}

impl Sheet {
    fn new(design: &Design, circuit: &Circuit, scope: &Scope, heading: Heading) -> Self {
        let is_loose = |&(id, node): &(ComponentId, &Node)| match (node.drawings.first(), scope) {
            (Some(drawing), _) if drawing.is_pinned => false,
            (drawing, Scope::Only(chosen)) => drawing.is_some() && chosen.contains(&id),
            (None, _) => {
                design.component(id).is_some_and(|component| !dress::is_meant_to_be_unseen(component))
            }
            (Some(_), scope) => *scope == Scope::All || is_at_origin(node),
        };
        let loose: Vec<ComponentId> = circuit.nodes().filter(is_loose).map(|(id, _)| id).collect();
        let mut sheet = Self { design: design.clone(), circuit: circuit.clone(), loose, heading };
        for &id in &sheet.loose {
            dress::dress(&mut sheet.design, &mut sheet.circuit, id, heading);
        }
        sheet
    }

    /// Finds room for each group, and wires everything up.
    fn finish(mut self, groups: Vec<(Group, place::Layout)>, stays_near: bool) -> Result<Arranged, Failure> {
        let (mut room, mut wires) = (Room::among(&self.circuit, &self.loose), FxHashMap::default());
        let is_alone = room.is_empty();

        let is_sure = is_alone && groups.iter().all(|(group, _)| group.is_regular);
        for (group, layout) in groups {
            let Some(bounds) = group.bounds(&layout) else { continue };
            let wanted = match is_alone {
                true => None,
                false => group
                    .old_corner(&self.circuit)
                    .filter(|_| stays_near)
                    .map(|corner| corner - bounds.origin()),
            };
            let wanted = wanted.or_else(|| group.pull(&layout));
            let offset = room.take(bounds, wanted.unwrap_or_else(|| room.below(bounds)));
            if bounds.right().max(bounds.bottom()) > MAX_COORDINATE - offset.x.max(offset.y) {
                return Err(Failure::TooLarge);
            }
            group.put(&layout, offset, &mut self.design, &mut self.circuit);
            let shifted = |segment: Segment| Segment::new(segment.from + offset, segment.to + offset);
            for (signal, wire) in group.signals.iter().zip(layout.wires) {
                wires.extend(signal.map(|signal| {
                    (self.circuit.signal_name(signal), wire.into_iter().map(shifted).collect())
                }));
            }
        }
        Ok(self.wired(&wires, is_sure))
    }

    /// Wires that are not `given` are the stored ones, if none of their ends has moved. The router finds the rest.
    fn wired(self, given: &FxHashMap<String, Vec<Segment>>, is_sure: bool) -> Arranged {
        let Self { mut design, circuit, loose, heading } = self;
        let signals = loose.iter().flat_map(|&id| circuit[id].signals());
        let disturbed: BTreeSet<String> = signals.map(|signal| circuit.signal_name(signal)).collect();
        let pins = design.edit_each_extra(pinned::KIND, |pin| {
            (!disturbed.contains(pinned::source(pin))).then(|| pin.clone())
        });
        design.apply([pins]);
        let mut wiring = Wiring::with_wires(&design, &circuit, |name, net| match given.get(name) {
            Some(wire) => wire.clone(),
            None if disturbed.contains(name) => Vec::new(),
            None => stored_segments(&design, name, net),
        });
        if !is_sure {
            wiring.mend(&Monitor::default());
        }
        wiring.take_replaced();
        Arranged { design, circuit, wiring, moved: loose, heading }
    }
}

/// Replaces a component by one that is only drawn differently.
fn redraw(design: &mut Design, circuit: &mut Circuit, id: ComponentId, component: Component) {
    design.apply([Edit::Component(id, Some(component))]);
    circuit.redraw(design, id);
}
