//! What a design holds that was synthesised: all of it, or some of its modules. Each remembers its `source`, its `top`
//! and the `digest` of its files. A module that only such a one uses has just the digest.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::hierarchy::{Converter, top_of};
use super::names::Namer;
use super::sources::Sources;
use super::{Failure, json, tools};
use crate::circuit::is_hdl;
use crate::design::{
    Component, ComponentId, Design, Edit, Extra, MODULE_CLASS, Module, Origin, Properties, SOURCE,
};
use crate::diagnostic::{Diagnostic, Source};
use crate::netlist::empty_design;

const TOP: &str = "top";
const DIGEST: &str = "digest";

#[derive(Clone, Default)]
pub struct Report {
    pub problems: Vec<Diagnostic>,
    /// All that the design is synthesised from.
    pub files: Vec<PathBuf>,
    /// The design as it was, if anything has been synthesised anew.
    pub outdated: Option<Design>,
}

/// A source, as a path from the design's folder, and the top module that is asked for.
type Request = (String, String);

pub fn is_synthesised(module: &Module) -> bool {
    module.attributes.find(DIGEST).is_some()
}

fn request(properties: &Properties, file: &str) -> Option<Request> {
    let text = |name| properties.get(name).unwrap_or_default().trim().to_owned();
    Some((text(file), text(TOP))).filter(|(file, _)| is_hdl(Path::new(file)))
}

fn attributes((source, top): &Request, digest: &str) -> Properties {
    let mut attributes = Properties::default();
    let given = [(SOURCE, &**source), (TOP, top), (DIGEST, digest)]
        .into_iter()
        .filter(|(_, value)| !value.is_empty());
    given.for_each(|(name, value)| attributes.set(name, value));
    attributes
}

/// For the fuzzer: Yosys's JSON as a design, with no file behind it.
pub fn read_without_tools(source: &Source) -> Result<Design, String> {
    let (netlist, mut namer, mut design) =
        (json::read(source)?, Namer::default(), empty_design(source.name()));
    let mut modules = Converter::convert(&netlist, top_of(&netlist, "")?, &mut namer)?.modules;
    modules.pop().iter().for_each(|top| replace_parts(&mut design, &top.design));
    design.apply([Edit::Modules(modules)]);
    Ok(design)
}

/// A file as a whole design. An error is ready to print.
pub fn open(path: &Path, top: &str) -> Result<(Design, Report), String> {
    let mut design = empty_design(&path.display().to_string());
    let request = (path.file_name().unwrap_or_default().to_string_lossy().into_owned(), top.to_owned());
    let mut report = Report::default();
    match update(&mut design, path, &request, true, "", &mut report) {
        Ok(()) => report.problems.extend(unsimulated(&design)),
        Err(Failure::Absent { reason, hint }) if hint.is_empty() => return Err(format!("error: {reason}")),
        Err(Failure::Absent { reason, hint }) => {
            return Err(Diagnostic::error(reason).hint(hint).render(design.source()));
        }
        Err(Failure::Faulty(errors)) => return Err(errors),
    }
    Ok((design, Report { outdated: None, ..report }))
}

/// Synthesises what is missing, and what has changed on disk. An error is one in a source, and is ready to print.
pub fn refresh(design: &mut Design) -> Result<Report, String> {
    let mut report = Report::default();
    let whole = design.extras(SOURCE).next().map(|extra| extra.attributes.clone());
    if let Some((stored, request)) =
        whole.as_ref().and_then(|stored| Some((stored, request(stored, SOURCE)?)))
    {
        refresh_one(design, &request, true, stored.get(DIGEST), &mut report)?;
    }
    let requests: BTreeSet<Request> = all_components(design)
        .filter(|(_, component)| component.class == MODULE_CLASS)
        .filter_map(|(_, component)| request(&component.properties, "file"))
        .collect();
    for request in requests {
        let stored = design.modules().iter().find(|module| answers(module, &request));
        let digest = stored.map(|module| module.attributes.get(DIGEST).unwrap_or_default().to_owned());
        refresh_one(design, &request, false, digest.as_deref(), &mut report)?;
    }
    report.problems.extend(unsimulated(design));
    Ok(report)
}

fn answers(module: &Module, (source, top): &Request) -> bool {
    request(&module.attributes, SOURCE)
        .is_some_and(|own| Path::new(&own.0) == Path::new(source) && own.1 == *top)
}

fn refresh_one(
    design: &mut Design,
    request: &Request,
    is_whole: bool,
    stored: Option<&str>,
    report: &mut Report,
) -> Result<(), String> {
    let own = Path::new(design.source().name());
    // A design that was saved on Windows opens everywhere.
    let path = own.parent().unwrap_or(own).join(request.0.replace('\\', "/"));
    let (reason, hint) = match update(design, &path, request, is_whole, stored.unwrap_or_default(), report) {
        Ok(()) => return Ok(()),
        Err(Failure::Faulty(errors)) => return Err(errors),
        Err(Failure::Absent { reason, hint }) => (reason, Some(hint).filter(|hint| !hint.is_empty())),
    };
    let problem = match stored {
        None => Diagnostic::error(reason),
        Some(_) if hint.is_none() => {
            Diagnostic::warning(format!("{reason}; what was synthesised from it is used"))
        }
        Some(_) => {
            Diagnostic::warning(format!("{} has changed, but {reason}; its old form is used", request.0))
        }
    };
    report.problems.push(Diagnostic { hint, ..problem });
    Ok(())
}

fn update(
    design: &mut Design,
    path: &Path,
    request: &Request,
    is_whole: bool,
    stored: &str,
    report: &mut Report,
) -> Result<(), Failure> {
    report.files.push(path.to_owned());
    let sources = Sources::gather(path)?;
    report.files.extend(sources.files[1..].iter().map(|file| file.path.clone()));
    let digest = sources.digest();
    if digest == stored {
        return Ok(());
    }
    let tools::Synthesised { netlist, top, warnings } = tools::synthesise(&sources, &request.1)?;
    let mut modules = kept_modules(design, request, is_whole);
    let mut namer = Namer::default();
    modules.iter().for_each(|module| drop(namer.unique(&module.name)));
    let converted = top_of(&netlist, &top).and_then(|top| Converter::convert(&netlist, top, &mut namer));
    let Converter { modules: made, warnings: own, .. } =
        converted.map_err(|reason| tools::refusal(&sources, reason))?;
    report.problems.extend(warnings.into_iter().chain(own).map(Diagnostic::warning));
    report.outdated.get_or_insert_with(|| design.clone());

    modules.extend(
        made.into_iter()
            .map(|module| Module { attributes: attributes(&Request::default(), &digest), ..module }),
    );
    let Some(top) = modules.pop() else { return Ok(()) };
    let attributes = attributes(request, &digest);
    if is_whole {
        replace_parts(design, &top.design);
        let origin = design.extras(SOURCE).next().map_or(Origin(None), |extra| extra.origin);
        design.apply([design.edit_extras(SOURCE, [Extra { attributes, origin }])]);
    } else {
        modules.push(Module { attributes, ..top });
    }
    design.apply([Edit::Modules(modules)]);
    Ok(())
}

/// All but the answer to `request`, and the synthesised modules that nothing else uses.
fn kept_modules(design: &Design, request: &Request, is_whole: bool) -> Vec<Module> {
    let is_root = |module: &&Module| match module.attributes.find(SOURCE) {
        Some(_) => is_whole || !answers(module, request),
        None => !is_synthesised(module),
    };
    let mut kept: BTreeSet<&str> =
        design.modules().iter().filter(is_root).map(|module| module.name.as_str()).collect();
    let mut open: Vec<&Design> =
        design.modules().iter().filter(is_root).map(|module| &*module.design).collect();
    open.extend((!is_whole).then_some(design));
    while let Some(user) = open.pop() {
        let used = user
            .components()
            .filter_map(|(_, component)| design.module(component.properties.get("module")?.trim()));
        open.extend(used.filter(|module| kept.insert(&module.name)).map(|module| &*module.design));
    }
    design.modules().iter().filter(|module| kept.contains(module.name.as_str())).cloned().collect()
}

/// Captions, views and the router's settings stay.
fn replace_parts(design: &mut Design, new: &Design) {
    let mut edits: Vec<Edit> = design.components().map(|(id, _)| Edit::Component(id, None)).collect();
    edits.extend(design.nets().keys().map(|source| Edit::Nets(source.clone(), Vec::new())));
    edits.extend([design.edit_connections(|_, _| None), design.edit_extras(crate::wiring::pinned::KIND, [])]);
    let ids = (design.unused_id().0..).map(ComponentId);
    edits.extend(
        ids.zip(new.components()).map(|(id, (_, component))| Edit::Component(id, Some(component.clone()))),
    );
    design.apply(edits);
    design.apply([design.edit_more_connections(
        new.connections().map(|each| (each.target.to_owned(), each.source.to_owned())),
    )]);
}

/// Each with the name of its module, if it is in one.
fn all_components(design: &Design) -> impl Iterator<Item = (Option<&str>, &Component)> {
    let modules = design.modules().iter().map(|module| (Some(module.name.as_str()), &*module.design));
    [(None, design)]
        .into_iter()
        .chain(modules)
        .flat_map(|(name, design)| design.components().map(move |(_, component)| (name, component)))
}

/// One warning for all the parts of a module that have the same reason.
fn unsimulated(design: &Design) -> Vec<Diagnostic> {
    /// The module and the reason, the first part, and how many there are.
    type Group<'a> = ((Option<&'a str>, &'a str), &'a str, usize);
    let mut groups: Vec<Group<'_>> = Vec::new();
    let mut group_of = FxHashMap::default();
    for (module, Component { name, class, properties, .. }) in all_components(design) {
        if let Some(reason) = properties.get("reason").filter(|_| class == "latchwork.Placeholder") {
            let index = *group_of.entry((module, reason)).or_insert_with(|| {
                groups.push(((module, reason), name, 0));
                groups.len() - 1
            });
            groups[index].2 += 1;
        }
    }
    let warning = |((module, reason), first, count): Group<'_>| {
        let within = module.map(|module| format!(" in `{module}`")).unwrap_or_default();
        let problem = Diagnostic::warning(match count - 1 {
            0 => format!("`{first}`{within} is drawn but not simulated, because it {reason}"),
            more => format!(
                "`{first}` and {more} more{within} are drawn but not simulated, because each {reason}"
            ),
        });
        Diagnostic { component: module.is_none().then(|| first.to_owned()), ..problem }
    };
    groups.into_iter().map(warning).collect()
}
