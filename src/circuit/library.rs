//! Finds the module that an instance names, and resolves each once for each set of parameters.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Circuit, Definition, Parameters};
use crate::design::{Component, Design, Module};
use crate::diagnostic::{Diagnostic, Source, suggest};
use crate::files::{Input, has_extension};
use crate::progress::Progress;

pub const DEEPEST_NESTING: usize = 64;
/// Over all the copies that flattening makes, so that a small file cannot ask for all memory.
pub const MOST_INNER_PARTS: usize = 4_000_000;
/// Each takes a good deal more room than a part.
const MOST_DEFINITIONS: usize = 20_000;
const HDL_EXTENSIONS: [&str; 5] = ["v", "sv", "vhd", "vhdl", "json"];

/// Whether a module's `file` is one that has to be synthesised.
pub fn is_hdl(file: &Path) -> bool {
    has_extension(file, &HDL_EXTENSIONS)
}

/// A file, which is `None` for the design that is being resolved, and a module in it or all of it.
type Address = (Option<PathBuf>, Option<String>);

/// The file in which a design stands.
#[derive(Clone, Copy)]
pub struct Home<'a> {
    pub root: &'a Design,
    pub file: Option<&'a Path>,
}

#[derive(Default)]
pub struct Library {
    files: FxHashMap<PathBuf, Arc<(Design, Vec<Diagnostic>)>>,
    definitions: FxHashMap<(Address, Parameters), Arc<Definition>>,
    /// The modules that are being resolved, outermost first, with their titles.
    open: Vec<(Address, String)>,
    inner_parts: usize,
    /// A limit was passed, and has been reported.
    is_exhausted: bool,
}

impl Library {
    /// Why there is no room for an instance of this many parts, unless that has been said. Else takes the room.
    pub fn reserve(&mut self, parts: usize) -> Result<(), Option<Diagnostic>> {
        self.inner_parts = self.inner_parts.saturating_add(parts);
        if self.inner_parts <= MOST_INNER_PARTS && self.definitions.len() <= MOST_DEFINITIONS {
            return Ok(());
        }
        let problem = Diagnostic::error(format!(
            "the modules come to more than {MOST_INNER_PARTS} parts, or {MOST_DEFINITIONS} different modules"
        ));
        let is_new = !std::mem::replace(&mut self.is_exhausted, true);
        Err(is_new.then(|| problem.hint("use fewer instances, or parts that are wider than one bit")))
    }

    /// The problems inside a module are reported with its first instance.
    pub fn definition(
        &mut self,
        home: Home<'_>,
        instance: &Component,
        problems: &mut Vec<Diagnostic>,
    ) -> Option<Arc<Definition>> {
        let text = |name: &str| instance.properties.get(name).map(str::trim).filter(|text| !text.is_empty());
        let place = |name: &str| instance.properties.find(name).and_then(|property| property.value_origin.0);
        let mut found = Vec::new();
        let definition = match text("file").map(Path::new) {
            Some(file) if is_hdl(file) => match synthesised(home.root, file, text("top")) {
                Ok(module) => self.resolve(home, Some(module), instance, &mut found),
                Err(problem) => Err(problem.at(place("file"))),
            },
            Some(file) => self.in_file(home, file, text("module"), instance, &mut found),
            None => module_named(home.root, text("module")?)
                .and_then(|module| self.resolve(home, Some(module), instance, &mut found)),
        };
        let here = place("file").or(place("module")).or(instance.origin.0);
        let definition = definition.map_err(|problem| found.push(problem)).ok();
        let placed = |problem: Diagnostic| {
            let span = problem.span.or(here);
            problem.at(span).about(&instance.name)
        };
        problems.extend(found.into_iter().map(placed));
        definition
    }

    fn in_file(
        &mut self,
        home: Home<'_>,
        file: &Path,
        module: Option<&str>,
        instance: &Component,
        problems: &mut Vec<Diagnostic>,
    ) -> Result<Arc<Definition>, Diagnostic> {
        let own = Path::new(home.root.source().name());
        // A design that was saved on Windows opens everywhere.
        let path = own.parent().unwrap_or(own).join(file.to_string_lossy().replace('\\', "/"));
        let missing =
            |reason: String| Diagnostic::error(reason).hint("give the module's path from this file's folder");
        // A device or a pipe might never end.
        let identity = path.canonicalize().ok().filter(|path| path.is_file());
        let identity =
            identity.ok_or_else(|| missing(format!("there is no module file {}", path.display())))?;
        if own.canonicalize().is_ok_and(|own| own == identity) {
            let module = module.map(|name| module_named(home.root, name)).transpose()?;
            return match module {
                Some(module) => self.resolve(home, Some(module), instance, problems),
                None => Err(recursion(&[&title_of(own, None); 2].map(String::as_str))),
            };
        }
        let is_new = !self.files.contains_key(&identity);
        if is_new {
            let read = Design::parse(Source::read(&path, Input::Module).map_err(missing)?);
            self.files.insert(identity.clone(), Arc::new(read));
        }
        let read = self.files[&identity].clone();
        let (root, mut inner) = (&read.0, if is_new { read.1.clone() } else { Vec::new() });
        let module = module.map(|name| module_named(root, name)).transpose();
        let other = Home { root, file: Some(&identity) };
        let definition = module.and_then(|module| self.resolve(other, module, instance, &mut inner));
        problems.extend(inner.into_iter().map(|problem| from_afar(problem, root.source())));
        definition
    }

    /// An error is about the instance. `problems` are within `home`.
    fn resolve(
        &mut self,
        home: Home<'_>,
        module: Option<&Module>,
        instance: &Component,
        problems: &mut Vec<Diagnostic>,
    ) -> Result<Arc<Definition>, Diagnostic> {
        let name = module.map(|module| module.name.as_str());
        let address: Address = (home.file.map(Path::to_owned), name.map(str::to_owned));
        let title = title_of(Path::new(home.root.source().name()), name);
        if let Some(first) = self.open.iter().position(|(open, _)| *open == address) {
            let ring: Vec<&str> =
                self.open[first..].iter().map(|(_, title)| title.as_str()).chain([&*title]).collect();
            return Err(recursion(&ring));
        }
        if self.open.len() == DEEPEST_NESTING {
            let problem = Diagnostic::error(format!("modules are nested more than {DEEPEST_NESTING} deep"));
            return Err(problem.hint("inline some of them"));
        }
        let (design, mut found) = (module.map_or(home.root, |module| &module.design), Vec::new());
        let key = (address, parameters(design, instance, &title, &mut found)?);
        if let Some(known) = self.definitions.get(&key) {
            return Ok(known.clone());
        }
        let design = module.map_or_else(|| home.root.clone(), |module| home.root.standalone(module));
        // What is left unresolved past a limit is empty, and the limit has been reported.
        let design = if self.is_exhausted { design.blank_sibling() } else { design };
        self.open.push((key.0.clone(), title.clone()));
        let (circuit, inner) = Circuit::resolve_in(&design, key.1.clone(), home, self, &Progress::default());
        self.open.pop();
        problems.extend(found.into_iter().chain(inner));
        let definition =
            Arc::new(Definition::new(title, home.file.map(Path::to_owned), name, design, circuit));
        self.definitions.insert(key, definition.clone());
        Ok(definition)
    }
}

fn title_of(file: &Path, module: Option<&str>) -> String {
    module.map_or_else(|| file.file_name().unwrap_or_default().to_string_lossy().into_owned(), str::to_owned)
}

fn recursion(ring: &[&str]) -> Diagnostic {
    Diagnostic::error(format!("a module contains itself: {}", ring.join(" -> ")))
        .hint("remove one of these instances")
}

fn module_named<'a>(root: &'a Design, name: &str) -> Result<&'a Module, Diagnostic> {
    root.module(name).ok_or_else(|| {
        let hint = suggest(name, root.modules().iter().map(|module| module.name.as_str()));
        Diagnostic::error(format!("there is no module `{name}`")).hint(hint)
    })
}

fn synthesised<'a>(root: &'a Design, file: &Path, top: Option<&str>) -> Result<&'a Module, Diagnostic> {
    let text = |module: &'a Module, name: &str| module.attributes.get(name).unwrap_or_default().trim();
    let fits = |module: &&'a Module| {
        Path::new(text(module, "source")) == file && text(module, "top") == top.unwrap_or_default()
    };
    root.modules().iter().find(fits).ok_or_else(|| {
        Diagnostic::error(format!("{} has not been synthesised", file.display()))
            .hint("open and save this design where the file and Yosys are at hand")
    })
}

fn parameters(
    design: &Design,
    instance: &Component,
    title: &str,
    problems: &mut Vec<Diagnostic>,
) -> Result<Parameters, Diagnostic> {
    let mut given = Vec::new();
    let mut places = Vec::new();
    for property in instance.properties.iter() {
        if let Some(name) = property.name.strip_prefix("param.") {
            let value = Parameters::default().evaluate(&property.value).map_err(|_| {
                Diagnostic::error(format!("`{}` cannot be `{}`", property.name, property.value))
                    .at(property.value_origin.0)
                    .hint("give a number, or `${N}` for a parameter of this design")
            });
            given.push((name, value?));
            places.push(property.name_origin.0);
        }
    }
    let parameters = Parameters::of(design, &given, problems);
    match given.iter().zip(places).find(|((name, _), _)| parameters.get(name).is_none()) {
        Some(((name, _), place)) => {
            let problem = Diagnostic::error(format!("`param.{name}` is no parameter of `{title}`"));
            Err(problem.at(place).hint(suggest(name, parameters.names())))
        }
        None => Ok(parameters),
    }
}

/// A problem in another file says where it is in words, and is shown at the instance.
fn from_afar(problem: Diagnostic, source: &Source) -> Diagnostic {
    let line = problem.span.map(|span| format!(":{}", source.line_at(span.start()).0));
    let message = format!("{}{}: {}", source.name(), line.unwrap_or_default(), problem.message);
    Diagnostic { message, span: None, ..problem }
}
