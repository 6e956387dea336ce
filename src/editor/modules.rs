//! Which of a file's modules its components use.

use rustc_hash::FxHashSet;

use crate::design::{Component, ComponentId, Design, MODULE_CLASS, Module};

/// The module of the same file that a component is an instance of.
fn module_of<'a>(design: &'a Design, component: &Component) -> Option<&'a Module> {
    let text = |name: &str| component.properties.get(name).unwrap_or_default().trim();
    let is_it = |module: &&Module| match text("file") {
        "" => module.name == text("module"),
        file => [("source", file), ("top", text("top"))]
            .iter()
            .all(|&(name, value)| module.attributes.get(name).unwrap_or_default() == value),
    };
    design.modules().iter().find(is_it).filter(|_| component.class == MODULE_CLASS)
}

pub(super) fn is_used_besides(design: &Design, name: &str, instance: ComponentId) -> bool {
    let own = design.components().filter(|(id, _)| *id != instance);
    let mut all = own.chain(design.modules().iter().flat_map(|module| module.design.components()));
    all.any(|(_, component)| module_of(design, component).is_some_and(|module| module.name == name))
}

/// The modules of its own file that these components need, at any depth.
pub(super) fn needed_modules<'a>(
    design: &'a Design,
    components: impl Iterator<Item = &'a Component>,
) -> Vec<Module> {
    let (mut waiting, mut needed) = (Vec::from_iter(components), FxHashSet::default());
    while let Some(component) = waiting.pop() {
        if let Some(module) = module_of(design, component).filter(|module| needed.insert(&module.name)) {
            waiting.extend(module.design.components().map(|(_, component)| component));
        }
    }
    design.modules().iter().filter(|module| needed.contains(&module.name)).cloned().collect()
}
