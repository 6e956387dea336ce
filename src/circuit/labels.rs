//! The names by which users know parts. A netlist's own names live on as the texts of the symbols.

use rustc_hash::FxHashMap;

use super::{Circuit, Node};
use crate::design::ComponentId;
use crate::parts::Role;

impl Node {
    /// What its symbol says, if that is a name, or else the component's name.
    pub fn label(&self) -> &str {
        let is_named = self.part.function.is_some()
            || matches!(self.part.role, Role::Input | Role::Output | Role::Register { .. });
        let text = self.drawings.first().map_or("", |drawing| drawing.text.trim());
        if is_named && !text.is_empty() && !text.contains('\n') { text } else { &self.name }
    }
}

/// Finds parts by their labels, or else by their names.
pub struct Labels<'a>(FxHashMap<&'a str, ComponentId>);

impl<'a> Labels<'a> {
    /// A label that several parts share leads to none of them.
    pub fn of(circuit: &'a Circuit, is_wanted: impl Fn(Role) -> bool) -> Self {
        let nodes = || circuit.nodes().filter(|(_, node)| is_wanted(node.part.role));
        let mut labelled = FxHashMap::default();
        for (id, node) in nodes() {
            labelled.entry(node.label()).and_modify(|only| *only = None).or_insert(Some(id));
        }
        let named = nodes().map(|(id, node)| (node.name.as_str(), id));
        Self(named.chain(labelled.into_iter().filter_map(|(label, id)| Some((label, id?)))).collect())
    }

    pub fn find(&self, name: &str) -> Option<ComponentId> {
        // In a symbol's text, those two characters would break the line.
        self.0.get(name).or_else(|| self.0.get(name.replace("\\n", "\\ n").as_str())).copied()
    }
}
