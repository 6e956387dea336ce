//! Saving: the file is read again and compared with the model, and only the differences are patched.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::module::ATTRIBUTES;
use super::patch::{Gap, Patches, Tag};
use super::read::{Reader, SECTIONS, holder};
use super::tags::{
    component_tag, extra_tag, graphic_tag, module_head, module_tag, net_tag, port_tag, property_tag,
    simulator_tag,
};
use super::xml::{self, Element};
use super::{Component, Design, Extra, Graphic, Module, Net, Origin, PortName, PortTag, Properties};
use crate::diagnostic::{Quoting, Span};

impl Design {
    /// The file with all edits in it, in its own encoding.
    pub fn to_bytes(&self) -> Vec<u8> {
        self.source.encode(self.to_text())
    }

    pub fn to_text(&self) -> String {
        let text = self.source.text();
        let mut writer = Writer { patches: Patches::new(text), reader: Reader::default() };
        let visible = self.source.visible_text(Quoting::Xml);
        let (mut body, mut elements) = (Body::of(self), Vec::new());
        let document = xml::parse(&visible, |element| {
            elements.extend(body.visit(&mut writer, element));
        });
        let Some(root) = document.root else { return text.to_owned() };

        let mut instructions: Vec<Vec<&Element<'_>>> = vec![Vec::new(); elements.len() + 1];
        let spans: Vec<Span> = elements.iter().map(|element| element.span).collect();
        for instruction in &document.instructions {
            instructions[holder(&spans, instruction.span).unwrap_or(spans.len())].push(instruction);
        }
        // A module that was read from another text has no element here, whatever its places say.
        let is_native = |module: &&Module| Arc::ptr_eq(&module.design.source, &self.source);
        let mut natives = Unwritten::new(self.modules.iter().filter(is_native), |module| module.origin);
        for (element, instructions) in elements.into_iter().zip(&instructions) {
            writer.module(element, instructions, &mut natives);
        }
        let new_modules = natives.rest().chain(self.modules.iter().filter(|module| !is_native(module)));
        body.finish(&mut writer, &root, &instructions[spans.len()], new_modules.map(module_tag).collect());
        writer.patches.finish()
    }
}

/// The children of `<design>` or of a `<module>`, as they are being compared with the model.
struct Body<'d, 'a> {
    design: &'d Design,
    components: Unwritten<'d, Component>,
    captions: Unwritten<'d, Graphic>,
    stored_nets: FxHashMap<PortName, Vec<Net>>,
    net_elements: Vec<(PortName, Element<'a>)>,
    simulators: Vec<Element<'a>>,
    routers: Vec<Element<'a>>,
    gaps: [Option<Gap>; SECTIONS.len()],
}

impl<'d, 'a> Body<'d, 'a> {
    fn of(design: &'d Design) -> Self {
        let components = Unwritten::new(design.components().map(|(_, each)| each), |each| each.origin);
        let captions = Unwritten::new(design.captions.iter(), |caption| caption.origin);
        let (stored_nets, net_elements, simulators, routers, gaps) = Default::default();
        Self { design, components, captions, stored_nets, net_elements, simulators, routers, gaps }
    }

    /// Hands a module back, as its instructions are not known yet.
    fn visit(&mut self, writer: &mut Writer<'_>, element: Element<'a>) -> Option<Element<'a>> {
        if let Some(section) = SECTIONS.iter().position(|&name| name == element.name) {
            self.gaps[section..].fill(Some(writer.patches.after(&element)));
        }
        match element.name {
            "component" => writer.component(&element, &mut self.components),
            "gfx" => writer.graphic(&element, &mut self.captions),
            "simulator" => self.simulators.push(element),
            "router" => self.routers.push(element),
            "net" => {
                let (source, net) = writer.reader.net(&element)?;
                self.stored_nets.entry(source.clone()).or_default().push(net);
                self.net_elements.push((source, Element { attributes: vec![], children: vec![], ..element }));
            }
            "module" => return Some(element),
            _ => {}
        }
        None
    }

    fn finish(
        self,
        writer: &mut Writer<'_>,
        parent: &Element<'_>,
        instructions: &[&Element<'_>],
        new_modules: Vec<Tag>,
    ) {
        let Self { design, components, captions, mut stored_nets, net_elements, simulators, routers, gaps } =
            self;
        let mut extras = Unwritten::new(design.extras.iter(), |extra| extra.origin);
        instructions.iter().for_each(|instruction| writer.extra(instruction, &mut extras));
        stored_nets.retain(|source, stored| design.nets.get(source) == Some(stored));
        for (_, element) in net_elements.iter().filter(|(source, _)| !stored_nets.contains_key(source)) {
            writer.patches.remove(element);
        }
        let new_nets = design.nets.iter().filter(|(source, _)| !stored_nets.contains_key(*source));
        let additions: [Box<dyn Iterator<Item = Tag>>; SECTIONS.len()] = [
            Box::new(writer.section(&simulators, &design.simulator, simulator_tag()).into_iter()),
            Box::new(components.rest().map(component_tag)),
            Box::new(captions.rest().map(graphic_tag).chain(extras.rest().map(extra_tag))),
            Box::new(writer.section(&routers, &design.router, Tag::new("router", [])).into_iter()),
            Box::new(new_nets.flat_map(|(source, nets)| nets.iter().map(|net| net_tag(source, net)))),
            Box::new(new_modules.into_iter()),
        ];
        let mut homeless = Vec::new();
        for (gap, tags) in gaps.iter().zip(additions) {
            match gap {
                Some(gap) => writer.patches.insert(gap, tags),
                None => homeless.extend(tags),
            }
        }
        writer.patches.append(parent, None, homeless);
    }
}

/// Items of the model, each to be matched with the element that it came from.
struct Unwritten<'d, T> {
    items: Vec<Option<&'d T>>,
    by_origin: FxHashMap<Span, usize>,
}

impl<'d, T> Unwritten<'d, T> {
    fn new(items: impl Iterator<Item = &'d T>, origin: fn(&T) -> Origin) -> Self {
        let items: Vec<_> = items.map(Some).collect();
        // Of an item and its copies, the first keeps the element.
        let placed = items.iter().enumerate().rev().filter_map(|(i, item)| Some((origin((*item)?).0?, i)));
        Self { by_origin: placed.collect(), items }
    }

    fn take(&mut self, origin: Origin) -> Option<&'d T> {
        self.items[*self.by_origin.get(&origin.0?)?].take()
    }

    fn rest(self) -> impl Iterator<Item = &'d T> {
        self.items.into_iter().flatten()
    }
}

struct Writer<'a> {
    patches: Patches<'a>,
    reader: Reader,
}

impl Writer<'_> {
    fn module(
        &mut self,
        mut element: Element<'_>,
        instructions: &[&Element<'_>],
        modules: &mut Unwritten<'_, Module>,
    ) {
        let Some(name) = element.attribute("name") else { return };
        let Some(module) = modules.take(Origin(Some(name.value_span))) else {
            return self.patches.discard(&element);
        };
        let wanted = module_head(module).attributes;
        for (name, value) in &wanted {
            if element.attribute(name).is_none_or(|old| old.value != *value) {
                self.patches.set_attribute(&element, name, value);
            }
        }
        let is_unwanted = |name: &str| ATTRIBUTES.contains(&name) && wanted.iter().all(|each| each.0 != name);
        for attribute in element.attributes.iter().filter(|attribute| is_unwanted(attribute.name)) {
            self.patches.remove_attribute(attribute);
        }
        let mut body = Body::of(&module.design);
        for child in std::mem::take(&mut element.children) {
            body.visit(self, child);
        }
        body.finish(self, &element, instructions, Vec::new());
    }

    fn component(&mut self, element: &Element<'_>, components: &mut Unwritten<'_, Component>) {
        let Some(old) = self.reader.component(element) else { return };
        let Some(new) = components.take(old.origin) else { return self.patches.remove(element) };
        if *new == old {
            return;
        }
        self.attributes(element, &component_tag(&old), &component_tag(new));
        let mut graphics = Unwritten::new(new.graphics.iter(), |graphic| graphic.origin);
        element.children_named("gfx").for_each(|child| self.graphic(child, &mut graphics));
        let mut ports = Unwritten::new(new.ports.iter(), |port| port.origin);
        element.children_named("port").for_each(|child| self.port(child, &mut ports));
        let mut added: Vec<Tag> = graphics.rest().map(graphic_tag).collect();
        added.extend(self.properties(std::slice::from_ref(element), &new.properties));
        added.extend(ports.rest().map(port_tag));
        self.append(element, added);
    }

    fn graphic(&mut self, element: &Element<'_>, graphics: &mut Unwritten<'_, Graphic>) {
        let Some(old) = self.reader.graphic(element) else { return };
        let Some(new) = graphics.take(old.origin) else { return self.patches.remove(element) };
        self.attributes(element, &graphic_tag(&old), &graphic_tag(new));
        let added = self.properties(std::slice::from_ref(element), &new.properties);
        self.append(element, added);
    }

    fn port(&mut self, element: &Element<'_>, ports: &mut Unwritten<'_, PortTag>) {
        let Some(old) = self.reader.port(element) else { return };
        match ports.take(old.origin) {
            Some(new) => self.attributes(element, &port_tag(&old), &port_tag(new)),
            None => self.patches.remove(element),
        }
    }

    fn extra(&mut self, instruction: &Element<'_>, extras: &mut Unwritten<'_, Extra>) {
        let old = self.reader.extra(instruction);
        match extras.take(old.origin) {
            Some(new) if *new == old => {}
            Some(new) => self.patches.replace(instruction, &extra_tag(new)),
            None => self.patches.remove(instruction),
        }
    }

    fn attributes(&mut self, element: &Element<'_>, old: &Tag, new: &Tag) {
        for ((name, old), (_, new)) in old.attributes.iter().zip(&new.attributes) {
            if old != new {
                self.patches.set_attribute(element, name, new);
            }
        }
    }

    /// Patches a section that holds only properties. Returns it whole if it is needed and the file lacks it.
    fn section(&mut self, elements: &[Element<'_>], properties: &Properties, empty: Tag) -> Option<Tag> {
        let added = self.properties(elements, properties);
        match elements.last() {
            Some(element) => {
                self.append(element, added);
                None
            }
            None => (!added.is_empty()).then(|| empty.with(added)),
        }
    }

    /// Patches the `<property>` children of `parents`, and returns those that are new.
    fn properties(&mut self, parents: &[Element<'_>], properties: &Properties) -> Vec<Tag> {
        let wanted: FxHashMap<&str, &str> =
            properties.iter().map(|p| (p.name.as_str(), p.value.as_str())).collect();
        let mut written: FxHashSet<&str> = FxHashSet::default();
        // Backwards, as the last of a repeated name is the one that counts.
        for element in parents.iter().flat_map(|parent| parent.children_named("property")).rev() {
            let unwanted =
                || element.attributes.iter().filter(|attribute| !wanted.contains_key(attribute.name));
            if !element.attributes.is_empty() && unwanted().count() == element.attributes.len() {
                self.patches.remove(element);
                continue;
            }
            unwanted().for_each(|attribute| self.patches.remove_attribute(attribute));
            for attribute in &element.attributes {
                if let Some((name, value)) = wanted.get_key_value(attribute.name)
                    && written.insert(name)
                    && attribute.value != *value
                {
                    self.patches.set_value(attribute, value);
                }
            }
        }
        properties.iter().filter(|p| !written.contains(p.name.as_str())).map(property_tag).collect()
    }

    fn append(&mut self, parent: &Element<'_>, tags: Vec<Tag>) {
        let gap = parent.children.last().map(|child| self.patches.after(child));
        self.patches.append(parent, gap, tags);
    }
}
