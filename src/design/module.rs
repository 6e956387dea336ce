//! A `<module>`: a design within the file, for components to be instances of.

use std::sync::Arc;

use super::{Design, Edit, Origin, Properties};

/// The kind of instruction that declares a parameter: `<?latchwork parameter="N" value="8"?>`.
pub const PARAMETER: &str = "parameter";
/// What a module that was synthesised remembers of where it came from.
pub(super) const ATTRIBUTES: [&str; 4] = ["name", "source", "top", "digest"];

#[derive(Clone, Debug)]
pub struct Module {
    pub name: String,
    /// Those of the element other than its name.
    pub attributes: Properties,
    /// Its own list of modules counts for nothing: all modules of a file are siblings.
    pub design: Arc<Design>,
    /// Its name in the file.
    pub origin: Origin,
}

impl PartialEq for Module {
    fn eq(&self, other: &Self) -> bool {
        let (one, two) = (&*self.design, &*other.design);
        let has_same_contents = || {
            one.components().map(|(_, each)| each).eq(two.components().map(|(_, each)| each))
                && (&one.simulator, &one.captions, &one.router)
                    == (&two.simulator, &two.captions, &two.router)
                && (&one.nets, &one.extras) == (&two.nets, &two.extras)
        };
        (&self.name, &self.attributes) == (&other.name, &other.attributes)
            && (Arc::ptr_eq(&self.design, &other.design) || has_same_contents())
    }
}

impl Eq for Module {}

impl Design {
    pub fn modules(&self) -> &[Module] {
        &self.modules
    }

    pub fn module(&self, name: &str) -> Option<&Module> {
        self.modules.iter().find(|module| module.name == name)
    }

    /// One of this design's modules as a design that can be resolved, because it sees its siblings.
    pub fn standalone(&self, module: &Module) -> Self {
        Self { modules: self.modules.clone(), source: self.source.clone(), ..self.rehomed(module) }
    }

    /// Places in another text would be taken for places in this one.
    fn rehomed(&self, module: &Module) -> Self {
        let mut design = (*module.design).clone();
        if !Arc::ptr_eq(&design.source, &self.source) {
            design.forget_origins();
        }
        design
    }

    /// A design with nothing in it, that belongs to the same file and has the same router settings.
    pub fn blank_sibling(&self) -> Self {
        let (components, simulator, captions, nets, extras, modules) = Default::default();
        let (source, mut router) = (self.source.clone(), self.router.clone());
        router.forget_origins();
        Self { source, components, simulator, captions, router, nets, extras, modules, complete: true }
    }

    /// The edit that adds a module, in place of any that has its name.
    pub fn edit_module(&self, module: Module) -> Edit {
        let mut modules = self.modules.clone();
        match modules.iter_mut().find(|each| each.name == module.name) {
            Some(old) => *old = module,
            None => modules.push(module),
        }
        Edit::Modules(modules)
    }

    fn forget_origins(&mut self) {
        self.components.iter_mut().flatten().for_each(super::Component::forget_origins);
        self.captions.iter_mut().for_each(super::Graphic::forget_origins);
        self.simulator.forget_origins();
        self.router.forget_origins();
        for net in self.nets.values_mut().flatten() {
            net.origin = Origin(None);
            net.pieces.iter_mut().for_each(super::Graphic::forget_origins);
        }
        for extra in &mut self.extras {
            extra.origin = Origin(None);
            extra.attributes.forget_origins();
        }
    }
}
