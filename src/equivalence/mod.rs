//! Which parts of two designs do the same, and whether their outputs do.

use crate::circuit::Circuit;
use crate::design::{ComponentId, Design};

/// How like some part of the other design a part is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Likeness {
    #[default]
    None,
    Functional,
    Structural,
}

#[derive(Clone, Default)]
pub struct Options {}

impl Options {
    /// For when only the pairs matter.
    pub fn quick() -> Self {
        Self {}
    }
}

pub struct Comparison {
    /// For the old design and for the new, by the index of the component.
    pub likeness: [Vec<Likeness>; 2],
    /// Each an old part and the new one that should stand in its place. No part is in two.
    pub pairs: Vec<(ComponentId, ComponentId)>,
}

pub fn compare(old: (&Design, &Circuit), new: (&Design, &Circuit), _: &Options) -> Comparison {
    let class = |design: &Design, id| design.component(id).map(|component| component.class.clone());
    let pairs = new.1.nodes().filter_map(|(id, node)| Some((old.1.component_named(&node.name)?, id)));
    let pairs = pairs.filter(|&(one, other)| class(old.0, one) == class(new.0, other)).collect();
    Comparison { likeness: [old.1, new.1].map(|circuit| vec![Likeness::None; circuit.id_count()]), pairs }
}
