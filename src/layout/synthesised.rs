//! Places for what has been synthesised, after the drawing that it replaces.

use std::sync::Arc;

use super::{
    Arranged, Failure, Old, Scope, Settings, arrange, completed_for_opening, is_at_origin, is_needed,
};
use crate::circuit::Circuit;
use crate::design::{Design, Edit, Module};
use crate::place::Watcher;
use crate::progress::Progress;
use crate::project::Project;
use crate::wiring::Wiring;
use crate::{equivalence, hdl};

/// Lays a design out like an old one. Also returns how many parts have found their old ones.
pub fn following(
    old: (&Design, &Circuit),
    new: (&Design, &Circuit),
    watcher: &Watcher,
) -> Result<(Arranged, usize), Failure> {
    let mut pairs = equivalence::compare(old, new, &equivalence::Options::quick()).pairs;
    pairs.retain(|&(one, other)| old.1.node(one).is_some() && new.1.node(other).is_some());
    let wiring = Wiring::stored(old.0, old.1);
    Ok((Old { circuit: old.1, wiring: &wiring, pairs: &pairs }.lead(new.0, new.1, watcher)?, pairs.len()))
}

/// Lays out all of a design, like `old` if that has been laid out.
pub(super) fn in_place_of(
    old: Option<&Design>,
    new: (&Design, &Circuit),
    settings: Settings,
    watcher: &Watcher,
) -> Result<Design, Failure> {
    let old = old
        .map(|old| (old, Circuit::resolve(old).0))
        .filter(|(_, circuit)| circuit.id_count() > 0 && !is_needed(circuit));
    let arranged = match &old {
        Some((design, circuit)) => following((design, circuit), new, watcher)?.0,
        None => arrange(new.0, new.1, &Scope::All, settings, watcher)?,
    };
    Ok(arranged.into_design())
}

/// The edit that lays out the synthesised modules that are new, each like its namesake in `old`.
pub fn modules_placed(
    design: &Design,
    old: Option<&Design>,
    settings: Settings,
    watcher: &Watcher,
) -> Result<Option<Edit>, Failure> {
    let is_new = |module: &Module| {
        let mut graphics =
            module.design.components().flat_map(|(_, component)| &component.graphics).peekable();
        hdl::is_synthesised(module)
            && graphics.peek().is_some()
            && graphics.all(|graphic| graphic.rect.origin() == Default::default())
    };
    let placed = |module: &Module| {
        if !is_new(module) {
            return Ok(module.clone());
        }
        let (own, old) =
            (design.standalone(module), old.and_then(|old| Some(old.standalone(old.module(&module.name)?))));
        let mut own = in_place_of(old.as_ref(), (&own, &Circuit::resolve(&own).0), settings, watcher)?;
        own.apply([Edit::Modules(Vec::new())]);
        Ok(Module { design: Arc::new(own), ..module.clone() })
    };
    let any = design.modules().iter().any(is_new);
    any.then(|| design.modules().iter().map(placed).collect::<Result<_, _>>().map(Edit::Modules)).transpose()
}

/// Whether all of the design has been synthesised anew.
pub(super) fn is_replaced(project: &Project) -> bool {
    project.synthesis.outdated.is_some() && project.circuit.nodes().all(|(_, node)| is_at_origin(node))
}

/// The project with its Verilog and VHDL synthesised again and laid out like before, if that has changed on disk or
/// has been added. An error is ready to print.
pub fn reimported(mut project: Project) -> Result<Project, String> {
    project.synthesise()?;
    match project.synthesis.outdated {
        Some(_) => completed_for_opening(project, &Progress::default()),
        None => Ok(project),
    }
}
