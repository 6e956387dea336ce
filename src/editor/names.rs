//! Making up names for components, and changing them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Editor;
use super::create::keep_symbols_in_step;
use super::pinning::edit_pins;
use crate::circuit::Circuit;
use crate::design::{Component, ComponentId, Design, Edit, PortName};
use crate::parts::is_name;

pub const GONE: &str = "That part is gone";

/// Hands out valid names that no component has.
pub struct Namer<'a> {
    editor: &'a Editor,
    given: FxHashSet<String>,
    last_numbers: FxHashMap<String, u32>,
}

impl<'a> Namer<'a> {
    pub fn new(editor: &'a Editor) -> Self {
        Self { editor, given: FxHashSet::default(), last_numbers: FxHashMap::default() }
    }

    /// `wish` itself if it is free, or else with a new number at its end.
    pub fn name(&mut self, wish: &str) -> String {
        let valid = |letter: char| if letter.is_alphanumeric() { letter } else { '_' };
        let mut name: String =
            if wish.is_empty() { "Part".into() } else { wish.chars().map(valid).collect() };
        let stem = name.trim_end_matches(|letter: char| letter.is_ascii_digit()).to_owned();
        let number = self.last_numbers.entry(stem.clone()).or_insert(1);
        while self.editor.circuit().component_named(&name).is_some() || self.given.contains(&name) {
            *number += 1;
            name = format!("{stem}{number}");
        }
        self.given.insert(name.clone());
        name
    }
}

/// The component that a port's name leads to. Of two with one name, that is the first.
pub fn owner(circuit: &Circuit, port: &str) -> Option<ComponentId> {
    circuit.component_named(port.split_once(':')?.0)
}

/// The name of the same port on another component.
pub fn port_of(component: &str, port: &str) -> PortName {
    format!("{component}:{}", port.split_once(':').map_or("", |(_, port)| port))
}

/// The same part under another name.
pub fn with_name(old: &Component, name: &str) -> Component {
    let mut new = Component { name: name.to_owned(), ..old.clone() };
    // SyncSim's memory goes by its name, where that says which one it is.
    if old.class == "mips.MemoryPart" && matches!(old.name.as_str(), "InstructionMemory" | "DataMemory") {
        new.properties.set("name", &old.name);
    }
    keep_symbols_in_step(old, &mut new);
    new
}

/// Connections and pinned wires follow.
pub fn renamed(design: &Design, circuit: &Circuit, id: ComponentId, name: &str) -> Result<Vec<Edit>, String> {
    let (old, name) = (design.component(id).ok_or(GONE)?, name.trim());
    if name == old.name {
        return Ok(Vec::new());
    }
    if !is_name(name) {
        return Err("A name is made of letters, digits and _. The symbol's text may be anything".into());
    }
    if circuit.component_named(name).is_some() {
        return Err(format!("Another part is called {name}"));
    }
    let follow = |port: &str| (owner(circuit, port) == Some(id)).then(|| port_of(name, port));
    Ok(vec![
        Edit::Component(id, Some(with_name(old, name))),
        design.edit_port_names(follow),
        edit_pins(design, |source, corners| Some((follow(source).unwrap_or_else(|| source.into()), corners)))
            .with_labels(|port| follow(port).or_else(|| Some(port.into()))),
    ])
}
