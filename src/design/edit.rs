//! The one door through which a design changes.

use std::mem::replace;

use super::{Component, ComponentId, Design, Extra, Graphic, Module, Net, PortName, Properties, Property};

/// A new value for one piece of the document. Applying it yields the edit that puts the old value back,
/// so no edit needs an inverse of its own.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Edit {
    /// Adds, replaces or removes a component.
    Component(ComponentId, Option<Component>),
    /// Replaces the properties of `<simulator>`.
    Connections(Properties),
    /// Replaces the graphics that belong to no component.
    Captions(Vec<Graphic>),
    Extras(Vec<Extra>),
    Modules(Vec<Module>),
    Router(Properties),
    /// Replaces the stored wires of one signal.
    Nets(PortName, Vec<Net>),
}

/// What an edit replaces.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Piece {
    Component(ComponentId),
    Connections,
    Captions,
    Extras,
    Modules,
    Router,
    Nets(PortName),
}

impl Edit {
    pub fn piece(&self) -> Piece {
        match self {
            Self::Component(id, _) => Piece::Component(*id),
            Self::Connections(_) => Piece::Connections,
            Self::Captions(_) => Piece::Captions,
            Self::Extras(_) => Piece::Extras,
            Self::Modules(_) => Piece::Modules,
            Self::Router(_) => Piece::Router,
            Self::Nets(source, _) => Piece::Nets(source.clone()),
        }
    }
}

impl Design {
    /// The edit that gives a piece the value that it has now.
    pub fn as_it_is(&self, piece: &Piece) -> Edit {
        match piece {
            Piece::Component(id) => Edit::Component(*id, self.component(*id).cloned()),
            Piece::Connections => Edit::Connections(self.simulator.clone()),
            Piece::Captions => Edit::Captions(self.captions.clone()),
            Piece::Extras => Edit::Extras(self.extras.clone()),
            Piece::Modules => Edit::Modules(self.modules.clone()),
            Piece::Router => Edit::Router(self.router.clone()),
            Piece::Nets(source) => {
                Edit::Nets(source.clone(), self.nets.get(source).cloned().unwrap_or_default())
            }
        }
    }

    /// Whether the edit would change nothing.
    pub fn already_has(&self, edit: &Edit) -> bool {
        match edit {
            Edit::Component(id, component) => self.component(*id) == component.as_ref(),
            Edit::Connections(properties) => self.simulator == *properties,
            Edit::Captions(captions) => self.captions == *captions,
            Edit::Extras(extras) => self.extras == *extras,
            Edit::Modules(modules) => self.modules == *modules,
            Edit::Router(properties) => self.router == *properties,
            Edit::Nets(source, nets) => self.nets.get(source).map_or(&[][..], Vec::as_slice) == nets,
        }
    }

    /// This id and all higher ones have never been used.
    pub fn unused_id(&self) -> ComponentId {
        ComponentId(self.components.len() as u32)
    }

    /// The edit that connects the input `target` to the output `source`, in place of any other.
    pub fn edit_connection(&self, target: &str, source: &str) -> Edit {
        let mut properties = self.simulator.clone();
        properties.set(target, source);
        Edit::Connections(properties)
    }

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
            Edit::Modules(modules) => Edit::Modules(replace(&mut self.modules, modules)),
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

    /// The edit that also makes these connections, each an input and an output.
    pub fn edit_more_connections(&self, more: impl IntoIterator<Item = (PortName, PortName)>) -> Edit {
        let more = more.into_iter().map(|(target, source)| Property::new(target, source));
        Edit::Connections(Properties::from_file(self.simulator.iter().cloned().chain(more).collect()))
    }

    /// The edit that gives the ends of all connections the names that `rename` returns, where it returns one.
    pub fn edit_port_names(&self, rename: impl Fn(&str) -> Option<PortName>) -> Edit {
        let renamed = self.simulator.iter().cloned().map(|mut property| {
            if property.name.contains(':') {
                property.name = rename(&property.name).unwrap_or(property.name);
                property.value = rename(property.value.trim()).unwrap_or(property.value);
            }
            property
        });
        Edit::Connections(Properties::from_file(renamed.collect()))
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
