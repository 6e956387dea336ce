//! From XML to the model, reporting whatever has no place in the format.

use std::collections::BTreeMap;
use std::mem::take;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::model::{X_ENDS, Y_ENDS};
use super::module::{self, PARAMETER};
use super::views::{self, NamedView};
use super::xml::{self, Attribute, Element};
use super::{
    Component, Coordinate, Design, Direction, Extra, FORMAT_VERSION, Graphic, MAX_COORDINATE, Module, Net,
    Origin, PortName, PortTag, Properties, Property, RouterSettings,
};
use crate::diagnostic::{Diagnostic, Quoting, Source, Span, suggest};
use crate::geometry::Rect;
use crate::progress::Progress;

/// The order of a design's children. A new one goes after the last of its kind or of an earlier kind.
pub(super) const SECTIONS: [&str; 6] = ["simulator", "component", "gfx", "router", "net", "module"];
const DEFAULT_SIZE: i32 = 32;
pub(super) const SIMULATOR_CLASS: &str = "syncsim.simulators.softsim.SoftSim";

impl Design {
    pub fn parse(source: impl Into<Arc<Source>>) -> (Self, Vec<Diagnostic>) {
        Self::parse_watched(source, &Progress::default())
    }

    /// Reads all that can be read, and reports the rest.
    pub fn parse_watched(source: impl Into<Arc<Source>>, progress: &Progress) -> (Self, Vec<Diagnostic>) {
        Self::parse_in_stretches(source, 1 << 20, progress)
    }

    pub(super) fn parse_in_stretches(
        source: impl Into<Arc<Source>>,
        stretch_length: usize,
        progress: &Progress,
    ) -> (Self, Vec<Diagnostic>) {
        let source: Arc<Source> = source.into();
        let text = source.visible_text(Quoting::Xml);
        let (document, stretches) = xml::parse_in_parallel(&text, stretch_length, Contents::add, progress);
        let mut contents = stretches.into_iter().reduce(Contents::followed_by).unwrap_or_default();
        let (mut reader, modules) = (take(&mut contents.reader), take(&mut contents.modules));
        let mut complete = document.complete;
        match &document.root {
            Some(root) if root.name == "design" => reader.expect(root, &[], &[]),
            root => {
                // Whatever this file is, its other faults as a design are of no interest.
                let place = root.as_ref().map_or(Span::default(), Element::name_span);
                reader.problems = vec![not_a_design(source.text(), place)];
                complete = false;
            }
        }
        if document.root.as_ref().is_some_and(|root| root.name == "design")
            || source.text().contains("<design")
        {
            reader.problems.extend(document.problems);
        }
        let mut extras = vec![Vec::new(); modules.len() + 1];
        let spans: Vec<Span> = modules.iter().map(|module| module.span).collect();
        for instruction in &document.instructions {
            extras[holder(&spans, instruction.span).unwrap_or(spans.len())].push(reader.extra(instruction));
        }
        let mut design = contents.into_design(&source, extras.pop().unwrap_or_default(), &mut reader);
        let mut names = FxHashSet::default();
        for (ModuleElement { name, attributes, origin, contents, .. }, extras) in
            modules.into_iter().zip(extras)
        {
            if !names.insert(name.clone()) {
                let problem = Diagnostic::error(format!("duplicate name: two modules are called `{name}`"));
                reader.problems.push(problem.at(origin.0).hint("rename one of them"));
            }
            let inner = Self { complete, ..contents.into_design(&source, extras, &mut reader) };
            design.modules.push(Module { name, attributes, design: Arc::new(inner), origin });
        }
        (Self { complete, ..design }, reader.problems)
    }
}

/// Which of the modules at `spans`, in the order of the file, an instruction stands in.
pub(super) fn holder(spans: &[Span], instruction: Span) -> Option<usize> {
    let index = spans.partition_point(|span| span.end() <= instruction.start());
    spans.get(index).filter(|span| span.start() < instruction.start()).map(|_| index)
}

fn not_a_design(text: &str, place: Span) -> Diagnostic {
    match text.lines().take(5).find(|line| line.contains("file format elf")) {
        Some(title) => Diagnostic::error("this is a program's listing, not a design file")
            .at(Span::of(title, text))
            .hint("name a design before the program, such as the built-in `mips`"),
        None => Diagnostic::error("this is not a design file")
            .at(place)
            .hint("a design is XML inside `<design>` and `</design>`"),
    }
}

/// The children of `<design>` in one stretch of the file.
#[derive(Default)]
struct Contents {
    reader: Reader,
    components: Vec<Option<Component>>,
    captions: Vec<Graphic>,
    simulator: Vec<Property>,
    router: Vec<Property>,
    /// Runs of nets that have the same source.
    nets: Vec<(PortName, Vec<Net>)>,
    modules: Vec<ModuleElement>,
}

struct ModuleElement {
    name: String,
    attributes: Properties,
    origin: Origin,
    span: Span,
    contents: Contents,
}

impl Contents {
    fn add(&mut self, element: Element<'_>) {
        let reader = &mut self.reader;
        match element.name {
            "component" => self.components.extend(reader.component(&element).map(Some)),
            "gfx" => self.captions.extend(reader.graphic(&element)),
            "net" => match (reader.net(&element), self.nets.last_mut()) {
                (Some((source, net)), Some((last, run))) if source == *last => run.push(net),
                (Some((source, net)), _) => self.nets.push((source, vec![net])),
                (None, _) => {}
            },
            "simulator" => self.simulator.extend(reader.simulator(&element)),
            "router" => {
                reader.expect(&element, &[], &["property"]);
                self.router.extend(reader.property_list(&element));
            }
            "module" => self.add_module(element),
            _ => reader.unknown_tag(&element, "design", &SECTIONS),
        }
    }

    fn add_module(&mut self, mut element: Element<'_>) {
        let mut contents = Self::default();
        take(&mut element.children).into_iter().for_each(|child| contents.add(child));
        self.reader.problems.append(&mut contents.reader.problems);
        self.reader.expect(&element, &module::ATTRIBUTES, &[]);
        let Some(name) = self.reader.required(&element, "name") else { return };
        let others = element.attributes.iter().filter(|attribute| attribute.name != "name");
        self.modules.push(ModuleElement {
            name: name.value.as_ref().to_owned(),
            attributes: Properties::from_file(others.map(property).collect()),
            origin: Origin(Some(name.value_span)),
            span: element.span,
            contents,
        });
    }

    fn into_design(self, source: &Arc<Source>, extras: Vec<Extra>, reader: &mut Reader) -> Design {
        let Self { components, captions, simulator, router, mut nets, .. } = self;
        // Sorted, the map is built in one pass with no searching.
        nets.sort_by(|one, other| one.0.cmp(&other.0));
        nets.dedup_by(|(source, run), (kept_source, kept)| {
            let is_same = source == kept_source;
            if is_same {
                kept.append(run);
            }
            is_same
        });
        let [simulator, router] = [simulator, router].map(Properties::from_file);
        RouterSettings::read(&router, &mut reader.problems);
        let (source, nets, modules) = (source.clone(), BTreeMap::from_iter(nets), Vec::new());
        Design { source, components, simulator, captions, router, nets, extras, modules, complete: true }
    }

    fn followed_by(mut self, next: Self) -> Self {
        self.reader.problems.extend(next.reader.problems);
        self.components.extend(next.components);
        self.captions.extend(next.captions);
        self.simulator.extend(next.simulator);
        self.router.extend(next.router);
        self.nets.extend(next.nets);
        self.modules.extend(next.modules);
        self
    }
}

#[derive(Default)]
pub(super) struct Reader {
    problems: Vec<Diagnostic>,
    /// Wires may run along the very edge, and round the outermost box.
    in_net: bool,
}

impl Reader {
    pub fn component(&mut self, element: &Element<'_>) -> Option<Component> {
        self.expect(element, &["name", "class"], &["gfx", "property", "port"]);
        let mut graphics = Vec::with_capacity(element.children_named("gfx").count());
        graphics.extend(element.children_named("gfx").filter_map(|child| self.graphic(child)));
        let mut ports = Vec::with_capacity(element.children_named("port").count());
        ports.extend(element.children_named("port").filter_map(|child| self.port(child)));
        let properties = self.properties(element);
        let (name, class) = (self.required(element, "name"), self.required(element, "class"));
        let name = name?;
        Some(Component {
            name: name.value.as_ref().to_owned(),
            class: class.map(|class| class.value.trim().to_owned()).unwrap_or_default(),
            graphics,
            properties,
            ports,
            origin: Origin(Some(name.value_span)),
            class_origin: Origin(class.map(|class| class.value_span)),
        })
    }

    pub fn graphic(&mut self, element: &Element<'_>) -> Option<Graphic> {
        self.expect(element, &["class", "x", "y", "width", "height"], &["property"]);
        let [x, y, width, height] = [("x", 0), ("y", 0), ("width", DEFAULT_SIZE), ("height", DEFAULT_SIZE)]
            .map(|(name, default)| {
                element.attribute(name).and_then(|a| self.distance(a, "")).unwrap_or(default)
            });
        let properties = self.properties(element);
        let class = self.required(element, "class")?;
        let (rect, origin) = (Rect::new(x, y, width, height), Origin(Some(class.value_span)));
        Some(Graphic { class: class.value.trim().to_owned(), rect, properties, origin })
    }

    pub fn port(&mut self, element: &Element<'_>) -> Option<PortTag> {
        self.expect(element, &["name", "type", "x", "y", "visible", "route"], &[]);
        let (x, y) = (self.coordinate(element, "x", X_ENDS), self.coordinate(element, "y", Y_ENDS));
        let [visible, route] = ["visible", "route"]
            .map(|name| element.attribute(name).and_then(|a| self.choice(a, ["yes", "no"])) != Some(1));
        let (name, kind) = (self.required(element, "name"), self.required(element, "type"));
        let direction = [Direction::In, Direction::Out][self.choice(kind?, ["in", "out"])?];
        let (name, origin) = (name?.value.as_ref().to_owned(), Origin(Some(name?.value_span)));
        Some(PortTag { name, direction, x, y, visible, route, origin })
    }

    pub fn net(&mut self, element: &Element<'_>) -> Option<(PortName, Net)> {
        self.expect(element, &["source", "targets"], &["gfx"]);
        self.in_net = true;
        let mut pieces = Vec::with_capacity(element.children.len());
        pieces.extend(element.children_named("gfx").filter_map(|child| self.graphic(child)));
        self.in_net = false;
        let targets = element.attribute("targets").map_or("", |targets| &targets.value);
        let targets =
            targets.split(',').map(str::trim).filter(|t| !t.is_empty()).map(str::to_owned).collect();
        let source = self.required(element, "source")?;
        Some((
            source.value.trim().to_owned(),
            Net { targets, pieces, origin: Origin(Some(source.value_span)) },
        ))
    }

    fn simulator(&mut self, element: &Element<'_>) -> Vec<Property> {
        self.expect(element, &["class"], &["property"]);
        if let Some(class) = element.attribute("class").filter(|class| class.value.trim() != SIMULATOR_CLASS)
        {
            let problem = Diagnostic::error(format!("unknown simulator class `{}`", class.value));
            self.problems.push(problem.at(class.value_span).hint(format!("use `{SIMULATOR_CLASS}`")));
        }
        self.property_list(element)
    }

    pub fn extra(&mut self, instruction: &Element<'_>) -> Extra {
        const KINDS: [&str; 6] =
            ["format", "pin", PARAMETER, super::SOURCE, views::KIND, super::labels::KIND];
        let attributes = Properties::from_file(instruction.attributes.iter().map(property).collect());
        let extra = Extra { attributes, origin: Origin(Some(instruction.span)) };
        if !KINDS.contains(&extra.kind()) {
            let problem = Diagnostic::warning(format!(
                "the instruction `{}` is unknown, and is only kept",
                extra.kind()
            ));
            self.problems.push(problem.at(instruction.span).hint(suggest(extra.kind(), KINDS)));
        }
        if extra.kind() == views::KIND {
            self.problems.extend(NamedView::read(&extra).err().map(|problem| problem.at(instruction.span)));
        }
        self.format_version(instruction);
        extra
    }

    fn format_version(&mut self, instruction: &Element<'_>) {
        let Some(format) = instruction.attribute("format") else { return };
        if !format.value.trim().parse().is_ok_and(|version: u32| version <= FORMAT_VERSION) {
            let problem = Diagnostic::error(format!(
                "this design is in format {}, and this release reads up to format {FORMAT_VERSION}",
                format.value
            ));
            self.problems.push(problem.at(format.value_span).hint("open it with a newer Latchwork"));
        }
    }

    fn properties(&mut self, element: &Element<'_>) -> Properties {
        Properties::from_file(self.property_list(element))
    }

    fn property_list(&mut self, element: &Element<'_>) -> Vec<Property> {
        let mut list =
            Vec::with_capacity(element.children_named("property").map(|tag| tag.attributes.len()).sum());
        for tag in element.children_named("property") {
            tag.children.iter().for_each(|child| self.unknown_tag(child, "property", &[]));
            list.extend(tag.attributes.iter().map(property));
        }
        list
    }

    fn coordinate(&mut self, element: &Element<'_>, name: &str, ends: [&str; 2]) -> Coordinate {
        let Some(attribute) = element.attribute(name) else { return Coordinate::Unplaced };
        match attribute.value.trim() {
            "-1" => Coordinate::Unplaced,
            text if text.eq_ignore_ascii_case(ends[0]) => Coordinate::Start,
            text if text.eq_ignore_ascii_case(ends[1]) => Coordinate::End,
            _ => {
                let others = format!("`{}`, `{}`, -1 or ", ends[0], ends[1]);
                self.distance(attribute, &others).map_or(Coordinate::Unplaced, Coordinate::Offset)
            }
        }
    }

    fn distance(&mut self, attribute: &Attribute<'_>, others: &str) -> Option<i32> {
        let range = if self.in_net { -2..=3 * MAX_COORDINATE } else { 0..=MAX_COORDINATE };
        let number = attribute.value.trim_ascii().parse().ok().filter(|number| range.contains(number));
        if number.is_none() {
            self.bad_value(attribute, format!("give {others}a whole number from 0 to {MAX_COORDINATE}"));
        }
        number
    }

    fn choice(&mut self, attribute: &Attribute<'_>, choices: [&str; 2]) -> Option<usize> {
        let found = choices.iter().position(|choice| choice.eq_ignore_ascii_case(attribute.value.trim()));
        if found.is_none() {
            self.bad_value(attribute, format!("give `{}` or `{}`", choices[0], choices[1]));
        }
        found
    }

    fn bad_value(&mut self, attribute: &Attribute<'_>, hint: String) {
        let problem = Diagnostic::error(format!("`{}` cannot be `{}`", attribute.name, attribute.value));
        self.problems.push(problem.at(attribute.value_span).hint(hint));
    }

    fn required<'e, 'a>(&mut self, element: &'e Element<'a>, name: &str) -> Option<&'e Attribute<'a>> {
        let attribute = element.attribute(name);
        if attribute.is_none() {
            let problem = Diagnostic::error(format!("this `<{}>` has no `{name}`", element.name));
            self.problems.push(problem.at(element.name_span()).hint(format!("add {name}=\"…\"")));
        }
        attribute
    }

    /// Reports every attribute and child of `element` that is not listed.
    fn expect(&mut self, element: &Element<'_>, attributes: &[&str], children: &[&str]) {
        for unknown in element.attributes.iter().filter(|attribute| !attributes.contains(&attribute.name)) {
            let problem =
                Diagnostic::error(format!("`<{}>` has no attribute `{}`", element.name, unknown.name));
            let hint = suggest(unknown.name, attributes.iter().copied());
            self.problems.push(problem.at(unknown.name_span).hint(hint));
        }
        for unknown in element.children.iter().filter(|child| !children.contains(&child.name)) {
            self.unknown_tag(unknown, element.name, children);
        }
    }

    fn unknown_tag(&mut self, element: &Element<'_>, parent: &str, known: &[&str]) {
        let problem = Diagnostic::error(format!("`<{}>` does not belong in `<{parent}>`", element.name));
        self.problems
            .push(problem.at(element.name_span()).hint(suggest(element.name, known.iter().copied())));
    }
}

fn property(attribute: &Attribute<'_>) -> Property {
    Property {
        name: attribute.name.to_owned(),
        value: attribute.value.as_ref().to_owned(),
        name_origin: Origin(Some(attribute.name_span)),
        value_origin: Origin(Some(attribute.value_span)),
    }
}
