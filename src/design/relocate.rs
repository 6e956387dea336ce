//! Keeps the paths in a design true when it is saved in another folder.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Component, Design, Edit, Module, Properties};

/// The class whose property `file` is a path from the design's folder.
pub const MODULE_CLASS: &str = "latchwork.Module";

/// The attribute with the file that a module was synthesised from, and the kind of instruction for a whole design.
pub const SOURCE: &str = "source";

/// The property of a memory that names its program, from the design's folder.
const PROGRAM: &str = "filename";

/// The property of a component that is a path, if it has one. A program that is not there is left as it is named,
/// as SyncSim's designs name one that the user is to put beside them.
fn path_property(component: &Component, folder: &Path) -> Option<&'static str> {
    if component.class == MODULE_CLASS {
        return component.properties.get("file").map(|_| "file");
    }
    let program = component.properties.get(PROGRAM)?;
    folder.join(program.trim().replace('\\', "/")).is_file().then_some(PROGRAM)
}

fn folder_of(file: &Path) -> Option<PathBuf> {
    std::path::absolute(file).ok()?.parent()?.canonicalize().ok()
}

/// `path`, which starts from the folder `old`, as it is from `new`.
fn rebased(path: &str, old: &Path, new: &Path) -> String {
    let (mut old, mut path) = (old, path.trim());
    while let Some((above, rest)) = old.parent().zip(path.strip_prefix("../")) {
        (old, path) = (above, rest);
    }
    let target = old.join(path);
    let shared = target.components().zip(new.components()).take_while(|(one, other)| one == other).count();
    if shared == 0 || Path::new(path).is_absolute() {
        return target.display().to_string();
    }
    let down = target.components().skip(shared).map(|step| step.as_os_str().to_string_lossy());
    new.components().skip(shared).map(|_| "..".into()).chain(down).collect::<Vec<_>>().join("/")
}

impl Design {
    /// The file with all edits in it, for saving at `path`.
    pub fn to_bytes_at(&self, path: &Path) -> Vec<u8> {
        let edits = self.relocation_to(path);
        if edits.is_empty() {
            return self.to_bytes();
        }
        let mut moved = self.clone();
        moved.apply(edits);
        moved.to_bytes()
    }

    /// Makes `path` the file that paths start from, if none of them would have to change. Returns whether it has.
    pub fn try_to_move(&mut self, path: &Path) -> bool {
        if !self.relocation_to(path).is_empty() {
            return false;
        }
        let renamed = Arc::new(self.source.renamed(path.display().to_string()));
        for module in
            self.modules.iter_mut().filter(|module| Arc::ptr_eq(&module.design.source, &self.source))
        {
            Arc::make_mut(&mut module.design).source = renamed.clone();
        }
        self.source = renamed;
        true
    }

    /// The edits that make each path true for a file at `path`.
    fn relocation_to(&self, path: &Path) -> Vec<Edit> {
        let folders = folder_of(Path::new(self.source.name())).zip(folder_of(path));
        let Some((old, new)) = folders.filter(|(old, new)| old != new) else { return Vec::new() };
        let rebase = |properties: &Properties, name: &str| {
            let (mut moved, path) =
                (properties.clone(), properties.get(name).filter(|path| !path.trim().is_empty())?);
            moved.set(name, rebased(&path.replace('\\', "/"), &old, &new));
            Some(moved)
        };
        let edits_of = |design: &Self| -> Vec<Edit> {
            let edit = |(id, component): (_, &Component)| {
                let properties = rebase(&component.properties, path_property(component, &old)?)?;
                Some(Edit::Component(id, Some(Component { properties, ..component.clone() })))
            };
            design.components().filter_map(edit).collect()
        };
        let module = |module: &Module| {
            let mut design = (*module.design).clone();
            design.apply(edits_of(&module.design));
            let attributes = rebase(&module.attributes, SOURCE).unwrap_or_else(|| module.attributes.clone());
            Module { attributes, design: Arc::new(design), ..module.clone() }
        };
        let mut edits = edits_of(self);
        if self.extras(SOURCE).next().is_some() {
            edits.push(self.edit_each_extra(SOURCE, |extra| {
                let attributes =
                    rebase(&extra.attributes, SOURCE).unwrap_or_else(|| extra.attributes.clone());
                Some(super::Extra { attributes, origin: extra.origin })
            }));
        }
        edits.push(Edit::Modules(self.modules.iter().map(module).collect()));
        edits.retain(|edit| !self.already_has(edit));
        edits
    }
}
