//! The one door through which a design changes.

use std::mem::replace;

use super::{Component, ComponentId, Design, Extra, Graphic, Net, PortName, Properties};

/// A new value for one piece of the document. Applying it yields the edit that puts the old value back,
/// so no edit needs an inverse of its own.
#[derive(Clone, Debug)]
pub enum Edit {
    /// Adds, replaces or removes a component.
    Component(ComponentId, Option<Component>),
    /// Replaces the properties of `<simulator>`.
    Connections(Properties),
    /// Replaces the graphics that belong to no component.
    Captions(Vec<Graphic>),
    Extras(Vec<Extra>),
    Router(Properties),
    /// Replaces the stored wires of one signal.
    Nets(PortName, Vec<Net>),
}

impl Design {
    /// Applies a transaction, and returns the one that undoes it.
    pub fn apply(&mut self, transaction: impl IntoIterator<Item = Edit>) -> Vec<Edit> {
        let mut undo: Vec<Edit> = transaction.into_iter().map(|edit| self.swap(edit)).collect();
        undo.reverse();
        undo
    }

    fn swap(&mut self, edit: Edit) -> Edit {
        match edit {
            Edit::Component(id, component) => {
                if self.components.len() <= id.index() {
                    self.components.resize(id.index() + 1, None);
                }
                Edit::Component(id, replace(&mut self.components[id.index()], component))
            }
            Edit::Connections(properties) => Edit::Connections(replace(&mut self.simulator, properties)),
            Edit::Captions(captions) => Edit::Captions(replace(&mut self.captions, captions)),
            Edit::Extras(extras) => Edit::Extras(replace(&mut self.extras, extras)),
            Edit::Router(properties) => Edit::Router(replace(&mut self.router, properties)),
            Edit::Nets(source, nets) => {
                let old = if nets.is_empty() {
                    self.nets.remove(&source)
                } else {
                    self.nets.insert(source.clone(), nets)
                };
                Edit::Nets(source, old.unwrap_or_default())
            }
        }
    }

    /// The edit that gives each connected input the source that `rewire` returns for it, or none.
    pub fn edit_connections(&self, mut rewire: impl FnMut(&str, &str) -> Option<PortName>) -> Edit {
        let mut properties = self.simulator.clone();
        properties.retain_mut(|property| {
            !property.name.contains(':')
                || rewire(&property.name, property.value.trim())
                    .map(|source| property.value = source)
                    .is_some()
        });
        Edit::Connections(properties)
    }
}
