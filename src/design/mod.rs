//! The document: what a design file says, its edits, and lossless XML.
//!
//! The model holds names and properties as text and judges none of them; `circuit` does that.

mod edit;
mod extras;
mod labels;
mod model;
mod module;
mod outline;
mod patch;
mod read;
mod relocate;
mod router_settings;
mod tags;
mod views;
mod write;
mod xml;

use std::collections::BTreeMap;
use std::sync::Arc;

pub use edit::{Edit, Piece};
pub use extras::Extra;
pub use labels::PinnedLabel;
pub use model::{
    Component, Coordinate, Direction, Graphic, Net, Origin, PortName, PortTag, Properties, Property,
};
pub use module::{Module, PARAMETER};
pub use outline::{Landmark, outline};
pub use relocate::{MODULE_CLASS, SOURCE};
pub use router_settings::{Crossover, RouterSettings};
#[cfg(feature = "gui")]
pub use views::NamedView;

use crate::diagnostic::Source;

/// The newest file format that this release reads and the one that it writes.
pub const FORMAT_VERSION: u32 = 1;
/// The largest coordinate or size in a file.
pub const MAX_COORDINATE: i32 = 10_000_000;

/// Stays the same while its component is edited, and is never given to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ComponentId(pub u32);

impl ComponentId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Debug)]
pub struct Design {
    /// The file as it was read. Saving patches this text.
    source: Arc<Source>,
    components: Vec<Option<Component>>,
    /// The properties of `<simulator>`. Those named `Component:port` are the connections.
    simulator: Properties,
    captions: Vec<Graphic>,
    router: Properties,
    nets: BTreeMap<PortName, Vec<Net>>,
    extras: Vec<Extra>,
    modules: Vec<Module>,
    /// False when broken XML hid part of the file.
    complete: bool,
}

/// An input and the output that drives it, each as `Component:port`.
#[derive(Clone, Copy, Debug)]
pub struct Connection<'a> {
    pub target: &'a str,
    pub source: &'a str,
    pub property: &'a Property,
}

impl Design {
    pub fn source(&self) -> &Arc<Source> {
        &self.source
    }

    pub fn is_complete(&self) -> bool {
        self.complete
    }

    pub fn components(&self) -> impl Iterator<Item = (ComponentId, &Component)> + Clone {
        (0..).map(ComponentId).zip(&self.components).filter_map(|(id, slot)| Some((id, slot.as_ref()?)))
    }

    pub fn component(&self, id: ComponentId) -> Option<&Component> {
        self.components.get(id.index())?.as_ref()
    }

    pub fn connections(&self) -> impl Iterator<Item = Connection<'_>> {
        self.simulator.iter().filter(|property| property.name.contains(':')).map(|property| Connection {
            target: &property.name,
            source: property.value.trim(),
            property,
        })
    }

    /// The properties of `<simulator>` that are not connections.
    pub fn simulator_options(&self) -> impl Iterator<Item = &Property> {
        self.simulator.iter().filter(|property| !property.name.contains(':'))
    }

    /// Graphics that belong to no component.
    pub fn captions(&self) -> &[Graphic] {
        &self.captions
    }

    /// The stored wires, by the output that drives them.
    pub fn nets(&self) -> &BTreeMap<PortName, Vec<Net>> {
        &self.nets
    }
}

#[cfg(test)]
mod tests;
